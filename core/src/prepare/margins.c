/* The location and scale of each column: its mean or zero, and its standard deviation or one. For
 * complete rows they come from the same pass as the cross-products. */
#include "prepare/internal.h"

/* The divisor of a variance is n - 1; only an uncentred covariance matrix has had n. Under
 * sampling weights a column's n may be below 2, and then the divisor is half of it. */
void ppca_set_scaling(const ppca_run *run, const ppca_plan *plan, const ppca_table *table,
                      const ppca_scaling *scaling) {
  for (size_t j = 0; j < table->view.p; j++) {
    const size_t column = table->view.columns[j];
    const ppca_summary *own = &table->summary[column];
    const bool varies = ppca_varies(own, table->view.epsilon);
    scaling->location[column] = plan->centred || !varies ? own->mean : 0;
    const double divisor = fmax(own->count - plan->centred, own->count / 2);
    scaling->scale[column] =
        run->options->standardize && varies ? sqrt(own->variance * (own->count / divisor)) : 1;
  }
}

void ppca_summarise_moments(const ppca_table *table, const ppca_moments *moments) {
  for (size_t j = 0; j < moments->p; j++)
    table->summary[table->view.columns[j]] =
        (ppca_summary){moments->n, .mean = moments->mean[j],
                       .variance = moments->scatter[j + j * moments->p] / moments->n};
}

ppca_status ppca_read_once(ppca_run *run, const ppca_plan *plan, const ppca_table *table,
                           ppca_form form, ppca_cross_products *products, bool *finite) {
  const ppca_view *view = &table->view;
  const ppca_gram *gram = &products->gram;
  *products = (ppca_cross_products){0};
  *finite = true;
  if (form == PPCA_FORM_PRODUCTS)
    return ppca_summarise(run, view, table->summary);
  if (form == PPCA_FORM_COVARIANCE) {
    PPCA_TRY(ppca_moments_of(run, view, &products->moments, finite));
    ppca_summarise_moments(table, &products->moments);
    return PPCA_OK;
  }
  PPCA_TRY(ppca_gram_of(run, view, plan->centred, run->options->standardize, &products->gram));
  *finite = gram->finite;
  for (size_t j = 0; j < view->p; j++)
    table->summary[view->columns[j]] =
        (ppca_summary){(double)gram->order, .mean = gram->mean[j], .variance = gram->variance[j]};
  return PPCA_OK;
}
