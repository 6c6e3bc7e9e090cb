/* The covariance W W' + Psi that the tests compare the data with. */
#include "goodness/goodness.h"

ppca_status ppca_fitted_covariance(ppca_run *run, const ppca_sample *sample,
                                   const ppca_solution *solution, double **covariance,
                                   double **loadings) {
  const size_t p = sample->p, k = solution->k;
  double *W = ppca_copy(run, solution->W, p * k), *psi = ppca_copy(run, solution->psi, p);
  double *sigma = *covariance = ppca_zeros(run, p * p);
  PPCA_TRY(ppca_allocated(run));
  const ppca_analysed_data latent = {.attenuation = sample->preparation.attenuation};
  PPCA_TRY(ppca_restore_fit(
      run, &latent,
      &(ppca_prepared_fit){p, k, sample->columns, sample->scale, &sample->null, W, psi}));
  ppca_add_factor_covariance(W, psi, p, k, sigma);
  ppca_mirror(sigma, p);
  if (loadings)
    *loadings = W;
  return ppca_project_covariance(run, &sample->null, sigma);
}
