/* The covariance that a model implies for its data as they are analysed. A model is in the units of
 * the raw data, so this undoes what ppca_restore_fit did. */
#include "model/assess.h"
#include "model/model.h"

#include <string.h>

/* An ordinal column's loadings shrink by its attenuation, and its noise takes up the difference. */
static void attenuate(const double *attenuation, const ppca_implied *implied) {
  const size_t p = implied->model->used;
  for (size_t at = 0; at < p * implied->model->k; at++) {
    const double a = attenuation[implied->model->columns[at % p]];
    implied->psi[at % p] += (1 - a * a) * implied->W[at] * implied->W[at];
    implied->W[at] *= a;
  }
}

/* A filter keeps the span of W and the shape of Psi. The sizes of the factors and of the noise are
 * those that the filtered rows have inside and outside that span, once whitened. */
static ppca_status refilter(ppca_run *run, const ppca_model *model, const ppca_observed *observed,
                            double *w, double *psi) {
  const size_t p = model->used;
  ppca_latent latent;
  PPCA_TRY(ppca_latent_of(run, model, &latent));
  const size_t rank = latent.rank, loaded = rank - latent.flat;
  const double *noise = latent.noise;
  double *axes = ppca_doubles(run, p * rank);
  double *product = ppca_doubles(run, p * rank), *inside = ppca_doubles(run, loaded * loaded);
  double *values = ppca_doubles(run, loaded), outside = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    outside += observed->covariance[j + j * p] / (noise[j] * noise[j]);
  for (size_t at = 0; at < p * rank; at++)
    axes[at] = latent.basis[at] / noise[at % p];
  ppca_multiply(p, rank, p, ppca_plain(observed->covariance, p), ppca_plain(axes, p), product);
  outside -= ppca_dot(p * rank, axes, product);
  const size_t skip = p * latent.flat, spanned = loaded + observed->null.count;
  const double gain = spanned < p ? fmax(outside, 0) / (double)(p - spanned) : 0;
  ppca_multiply(loaded, loaded, p, ppca_transposed(axes + skip, p), ppca_plain(product + skip, p),
                inside);
  if (loaded > 0)
    PPCA_TRY(ppca_eigen(run, inside, loaded, values, true));
  memset(w, 0, p * model->k * sizeof *w);
  ppca_multiply(p, loaded, loaded, ppca_plain(latent.basis + skip, p), ppca_plain(inside, loaded),
                w);
  for (size_t at = 0; at < p * loaded; at++)
    w[at] *= noise[at % p] * sqrt(fmax(values[at / p] - gain, 0));
  for (size_t j = 0; j < p; j++)
    psi[j] *= gain;
  return PPCA_OK;
}

ppca_status ppca_implied_of(ppca_run *run, const ppca_model *model, const ppca_observed *observed,
                            ppca_implied *implied) {
  const ppca_preparation *preparation = &observed->sample->preparation;
  const size_t p = model->used;
  *implied = (ppca_implied){
      .model = model, .psi = ppca_doubles(run, p), .covariance = ppca_zeros(run, p * p)};
  PPCA_TRY(ppca_uncorrelated_loadings(run, model, &implied->W));
  for (size_t j = 0; j < p; j++)
    implied->psi[j] = model->psi[model->columns[j]];
  if (preparation->attenuation)
    attenuate(preparation->attenuation, implied);
  if (preparation->record.taps > 0)
    PPCA_TRY(refilter(run, model, observed, implied->W, implied->psi));
  ppca_add_square(p, model->k, 1, ppca_plain(implied->W, p), implied->covariance, p);
  ppca_mirror(implied->covariance, p);
  for (size_t j = 0; j < p; j++)
    implied->covariance[j + j * p] += implied->psi[j];
  return ppca_project_covariance(run, &observed->null, implied->covariance);
}
