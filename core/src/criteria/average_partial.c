/* Velicer's minimum average partial: the mean square of the correlations that remain when k
 * principal components are partialled out. */
#include "criteria/criteria.h"

/* NaN once the components leave nothing of some column. `inverse` is workspace for p values. */
static double mean_square_partial(const double *rest, size_t p, double *inverse) {
  const double rounding = 1e-10;
  for (size_t i = 0; i < p; i++)
    inverse[i] = rest[i + i * p] > rounding ? 1 / rest[i + i * p] : NAN;
  double sum = 0;
  for (size_t j = 0; j < p; j++)
    for (size_t i = j + 1; i < p; i++)
      sum += rest[i + j * p] * rest[i + j * p] * inverse[i] * inverse[j];
  return sum / ((double)p * (double)(p - 1) / 2);
}

ppca_status ppca_score_map(ppca_run *run, const ppca_case *data, double *scores) {
  const size_t p = data->analysis->sample->p;
  const ppca_axes axes = {ppca_doubles(run, p), data->levels, ppca_doubles(run, p * data->levels)};
  double *rest = NULL, *workspace = ppca_doubles(run, p);
  PPCA_TRY(ppca_correlations_of(run, data->analysis, &rest));
  PPCA_TRY(ppca_principal_axes_of(run, rest, p, &axes));
  ppca_fit_blas_to(run, 0); /* its threads gain nothing on updates of rank one */
  for (size_t k = 0; k < data->levels; k++) {
    scores[k] = k + 1 < p ? mean_square_partial(rest, p, workspace) : NAN;
    ppca_add_square(p, 1, -axes.values[k], ppca_plain(axes.vectors + k * p, p), rest, p);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}
