/* The sample for a given k at any shape. Its rank is not judged: the floors of the noise keep the
 * likelihood bounded. */
#include "fit/internal.h"

#include "data/data.h"

enum {
  COSTLY_ORDER = 200,       /* below this, all eigenvalues take a millisecond */
  COSTLY_ROWS = 1000,       /* of wide data; below this, their cross-products cost a few passes */
  COLUMNS_PER_COMPONENT = 8 /* with fewer, the leading eigenpairs cost as much as all */
};

bool ppca_can_skip_spectrum(const ppca_run *run, const ppca_sample *sample) {
  return !run->options.spectrum && sample->p > COSTLY_ORDER &&
         sample->k <= sample->p / COLUMNS_PER_COMPONENT;
}

bool ppca_needs_products(const ppca_run *run, const ppca_sample *sample, double rows) {
  if (sample->k == PPCA_AUTO)
    return false;
  const bool wide = ppca_sample_is_wide(sample, rows);
  if (wide && (sample->grouped || sample->n > rows || run->options.columns))
    return true;
  /* Wide data have no test of fit, so their spectrum adds nothing to a model. Tall data lose that
   * test, which the caller allows by turning the checks off. */
  const bool costly =
      wide ? rows > COSTLY_ROWS : !run->options.check && sample->p > PPCA_MAX_ITERATIVE;
  if (costly && run->options.rank_deficient == PPCA_RANK_AUTO &&
      ppca_can_skip_spectrum(run, sample) && (double)sample->k <= rows / COLUMNS_PER_COMPONENT)
    return true;
  return sample->grouped ? sample->p > PPCA_MAX_ITERATIVE
                         : fmin((double)sample->p, rows) > PPCA_MAX_ORDER;
}

void ppca_sample_products(ppca_sample *sample, double rows) {
  sample->kind = PPCA_SAMPLE_PRODUCTS;
  sample->span.rank = (size_t)fmin((double)sample->p, rows - sample->centred);
  sample->spectrum = (ppca_spectrum){sample->p, sample->n, sample->centred, NULL};
}

ppca_status ppca_sample_row_products(ppca_run *run, ppca_sample *sample, bool *finite) {
  double *mean = ppca_doubles(run, sample->p), *variance = ppca_doubles(run, sample->p);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_margins_of(run, &sample->rows, mean, variance, finite));
  if (!*finite)
    return PPCA_OK;
  size_t *kept = NULL;
  const ppca_margins margins = {mean, variance, NULL, ppca_epsilon(sample->rows.matrix), 1};
  PPCA_TRY(ppca_sample_margins(run, sample, &margins, &kept));
  if (!ppca_needs_products(run, sample, (double)sample->rows.rows))
    return PPCA_OK; /* the constant columns alone made it wide */
  ppca_sample_products(sample, (double)sample->rows.rows);
  return ppca_operator_of_rows(run, &sample->rows, sample->location, sample->scale,
                               &sample->products);
}
