/* Between a fit to the prepared data and a model of the data as they were.
 *
 * An ordinal column's loadings are divided by their attenuation. A filter is undone, or done again,
 * in units of the noise: with U an orthonormal basis of Psi^-1/2 W and C = Psi^-1/2 S Psi^-1/2,
 *
 *   gain = (tr C - tr U' C U) / (p - k),   W W' = Psi^1/2 U (U' C U - gain I) U' Psi^1/2 */
#include "prepare/internal.h"

/* The variance of a factor, in units of the noise, where the series shows none. */
static const double least_signal = 1e-6;

/* Loadings are divided by their attenuation, and the noise gives up what they gain. */
static void restore_latent(const double *attenuation, const ppca_prepared_fit *fit) {
  for (size_t j = 0; j < fit->p; j++) {
    const double a = attenuation[fit->columns[j]];
    const double common = ppca_common_variance(fit->W, fit->p, fit->k, j);
    const double most =
        common + fmax(fit->psi[j] - PPCA_LEAST_UNIQUENESS * (common + fit->psi[j]), 0);
    const double gain = common > 0 ? fmin(1 / (a * a), most / common) : 1;
    for (size_t h = 0; h < fit->k; h++)
      fit->W[j + h * fit->p] *= sqrt(gain);
    fit->psi[j] -= (gain - 1) * common;
  }
}

/* The directions of the null space, and then the k loadings, made orthonormal in units of the
 * noise. */
static ppca_status whitened_basis(ppca_run *run, const ppca_null_space *null, const double *scaling,
                                  size_t p, size_t k, const double *W, double **basis) {
  const size_t d = null->count;
  double *u = *basis = ppca_doubles(run, p * (d + k)), *lengths = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < d + k; h++) {
    const double *column = h < d ? null->directions + h * p : W + (h - d) * p;
    for (size_t j = 0; j < p; j++)
      u[j + h * p] = column[j] * scaling[j];
  }
  return ppca_basis_off_nuisance(run, u, p, d, k, lengths, NULL);
}

ppca_status ppca_resize_factors(ppca_run *run, const ppca_operator *covariance,
                                const ppca_null_space *null, size_t k, double *W, double *psi) {
  const size_t p = covariance->p, d = null->count;
  const bool noisy = psi[0] > 0 && d + k < p;
  double *scaling = ppca_doubles(run, p), *product = ppca_doubles(run, p * (d + k)), *basis = NULL;
  double *inside = ppca_doubles(run, k * k), *values = ppca_doubles(run, k), outside = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    scaling[j] = noisy ? 1 / sqrt(psi[j]) : 1;
    outside += covariance->diagonal[j] * scaling[j] * scaling[j];
  }
  PPCA_TRY(whitened_basis(run, null, scaling, p, k, W, &basis));
  PPCA_TRY(ppca_operator_apply(run, covariance, scaling, basis, d + k, product));
  outside -= ppca_dot(p * (d + k), basis, product);
  const double *axes = basis + p * d;
  const double gain = noisy ? fmax(outside / (double)(p - d - k), least_signal) : 0;
  ppca_multiply(k, k, p, ppca_transposed(axes, p), ppca_plain(product + p * d, p), inside);
  if (k > 0)
    PPCA_TRY(ppca_eigen(run, inside, k, values, true));
  ppca_multiply(p, k, k, ppca_plain(axes, p), ppca_plain(inside, k), product);
  for (size_t h = 0; h < k; h++) {
    const size_t rising = k - 1 - h;
    const double length = sqrt(fmax(values[rising] - gain, least_signal * gain));
    for (size_t j = 0; j < p; j++)
      W[j + h * p] = product[j + rising * p] * length / scaling[j];
  }
  for (size_t j = 0; j < p; j++)
    psi[j] *= gain;
  return PPCA_OK;
}

ppca_status ppca_restore_fit(ppca_run *run, const ppca_analysed_data *preparation,
                             const ppca_prepared_fit *fit) {
  if (preparation->attenuation)
    restore_latent(preparation->attenuation, fit);
  if (!preparation->series.matrix)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  ppca_view series = preparation->series;
  ppca_operator covariance;
  series.p = fit->p;
  series.columns = fit->columns;
  PPCA_TRY(ppca_operator_of_rows(run, &series, preparation->series_mean, fit->scale, &covariance));
  PPCA_TRY(ppca_resize_factors(run, &covariance, fit->null, fit->k, fit->W, fit->psi));
  ppca_release(run, mark);
  return PPCA_OK;
}
