/* Complete rows go to the cross-products of the rows if they are wide, and otherwise to those of
 * the columns, unless the fit must do without either. */
#include "fit/internal.h"

#include "data/data.h"
#include "fit/fit.h"

ppca_status ppca_sample_complete_rows(ppca_run *run, ppca_sample *sample, bool *finite) {
  const ppca_view *view = &sample->rows;
  sample->n = view->n;
  if (ppca_needs_products(run, sample, (double)view->rows)) {
    PPCA_TRY(ppca_sample_row_products(run, sample, finite));
    if (!*finite || sample->kind == PPCA_SAMPLE_PRODUCTS)
      return PPCA_OK;
  }
  if (ppca_sample_is_wide(sample, (double)view->rows)) {
    ppca_gram *gram = ppca_take(run, 1, sizeof *gram);
    PPCA_TRY(ppca_allocated(run));
    PPCA_TRY(ppca_gram_of(run, view, sample->centred, run->options.standardize, gram));
    *finite = gram->finite;
    if (!*finite)
      return PPCA_OK;
    PPCA_TRY(ppca_sample_wide_rows(run, sample, gram));
    if (sample->swapped)
      return PPCA_OK;
  }
  ppca_moments moments;
  PPCA_TRY(ppca_moments_of(run, view, &moments, finite));
  return *finite ? ppca_sample_moments(run, sample, &moments, 0, moments.n - 1) : PPCA_OK;
}
