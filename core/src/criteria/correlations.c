/* The correlation matrix of a sample, and its eigenvalues. */
#include "criteria/criteria.h"

ppca_status ppca_correlations_of(ppca_run *run, const ppca_sample *sample, double **matrix) {
  if (sample->kind == PPCA_SAMPLE_COVARIANCE)
    return ppca_correlation(run, sample->covariance, sample->p, matrix);
  ppca_moments moments;
  bool finite = false;
  PPCA_TRY(ppca_moments_of(run, &sample->rows, &moments, &finite));
  return ppca_correlation(run, moments.scatter, sample->p, matrix);
}

ppca_status ppca_scree_of(ppca_run *run, const ppca_sample *sample, ppca_scree *scree) {
  const bool wide = sample->kind == PPCA_SAMPLE_GRAM;
  const size_t order = wide ? sample->gram->order : sample->p;
  const ppca_axes axes = {.values = ppca_doubles(run, order)};
  const double freedom = wide ? (double)order - 1 : sample->n - sample->plan.centred;
  ppca_gram gram;
  if (wide)
    PPCA_TRY(ppca_gram_of(run, &sample->rows, true, true, &gram));
  else
    PPCA_TRY(ppca_correlations_of(run, sample, &gram.matrix));
  PPCA_TRY(ppca_principal_axes_of(run, gram.matrix, order, &axes));
  for (size_t i = 0; wide && i < order; i++)
    axes.values[i] /= freedom;
  *scree = (ppca_scree){axes.values, (size_t)fmin((double)order, freedom), freedom};
  return PPCA_OK;
}

double ppca_upper_percentile(double *values, size_t count) {
  const double place = 0.05 * (double)(count - 1);
  const size_t above = (size_t)place, below = ppca_min(above + 1, count - 1);
  ppca_sort_descending(values, count);
  return values[above] + (place - (double)above) * (values[below] - values[above]);
}
