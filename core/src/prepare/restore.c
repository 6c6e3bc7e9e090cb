/* From a fit to the prepared data back to a model of the data as they were. */
#include "prepare/internal.h"

/* A latent variable keeps this share of its variance as noise, as in R's factanal. */
static const double least_uniqueness = 0.005;

/* The variance of a factor, in units of the noise, where the series shows none. */
static const double least_signal = 1e-6;

/* Loadings are divided by their attenuation, and the noise gives up what they gain. */
static void restore_latent(const double *attenuation, const ppca_prepared_fit *fit) {
  for (size_t j = 0; j < fit->p; j++) {
    const double a = attenuation[fit->columns[j]];
    double common = 0;
    for (size_t h = 0; h < fit->k; h++)
      common += fit->W[j + h * fit->p] * fit->W[j + h * fit->p];
    const double most = common + fmax(fit->psi[j] - least_uniqueness * (common + fit->psi[j]), 0);
    const double gain = common > 0 ? fmin(1 / (a * a), most / common) : 1;
    for (size_t h = 0; h < fit->k; h++)
      fit->W[j + h * fit->p] *= sqrt(gain);
    fit->psi[j] -= (gain - 1) * common;
  }
}

/* A filter keeps the span of W and the shape of Psi, but scales each factor, and the noise, by a
 * gain of its own. In whitened units, the series' covariance inside and outside that span gives
 * them back. */
static ppca_status restore_series(ppca_run *run, const ppca_preparation *preparation,
                                  const ppca_prepared_fit *fit) {
  const size_t p = fit->p, k = fit->k;
  ppca_view series = preparation->series;
  series.p = p;
  series.columns = fit->columns;
  ppca_operator covariance;
  double *scaling = ppca_doubles(run, p), *axes = ppca_doubles(run, p * k);
  double *product = ppca_doubles(run, p * k), *inside = ppca_doubles(run, k * k);
  double *values = ppca_doubles(run, k), outside = 0;
  PPCA_TRY(ppca_operator_of_rows(run, &series, preparation->series_mean, fit->scale, &covariance));
  const bool noisy = fit->psi[0] > 0 && k < p;
  for (size_t j = 0; j < p; j++) {
    scaling[j] = noisy ? 1 / sqrt(fit->psi[j]) : 1;
    outside += covariance.diagonal[j] * scaling[j] * scaling[j];
  }
  for (size_t h = 0; h < k; h++)
    for (size_t j = 0; j < p; j++)
      axes[j + h * p] = fit->W[j + h * p] * scaling[j];
  PPCA_TRY(ppca_svd(run, axes, p, k, values, NULL));
  PPCA_TRY(ppca_operator_apply(run, &covariance, scaling, axes, k, product));
  ppca_multiply(k, k, p, ppca_transposed(axes, p), ppca_plain(product, p), inside);
  if (k > 0)
    PPCA_TRY(ppca_eigen(run, inside, k, values, true));
  ppca_multiply(p, k, k, ppca_plain(axes, p), ppca_plain(inside, k), product);
  for (size_t h = 0; h < k; h++)
    outside -= values[h];
  const double gain = noisy ? fmax(outside / (double)(p - k), least_signal) : 0;
  for (size_t h = 0; h < k; h++) {
    const size_t rising = k - 1 - h;
    const double length = sqrt(fmax(values[rising] - gain, least_signal * gain));
    for (size_t j = 0; j < p; j++)
      fit->W[j + h * p] = product[j + rising * p] * length / scaling[j];
  }
  for (size_t j = 0; j < p; j++)
    fit->psi[j] *= gain;
  return PPCA_OK;
}

ppca_status ppca_restore_fit(ppca_run *run, const ppca_preparation *preparation,
                             const ppca_prepared_fit *fit) {
  if (preparation->attenuation)
    restore_latent(preparation->attenuation, fit);
  if (preparation->record.taps == 0)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(restore_series(run, preparation, fit));
  ppca_release(run, mark);
  return PPCA_OK;
}
