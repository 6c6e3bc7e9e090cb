/* The covariance C of the factors' regression scores r, and scores with another covariance. d is
 * the prior precision of the whitened factors t.
 *
 *   Anderson and Rubin (1956):  cov(a)^-1/2 a  for a = W' Psi^-1 x, which are uncorrelated
 *   ten Berge and others (1999):  Phi^1/2 cov(b)^-1/2 b  for b = Phi^-1/2 r, which correlate by Phi
 */
#include "model/model.h"

/* Of an eigenvalue over the largest. */
static const double least_value = 1e-14;

void ppca_determinacy(const ppca_whitened_model *whitening, size_t k, double *determinacy) {
  for (size_t i = 0; i < k; i++) {
    double variance = 0;
    for (size_t h = 0; h < whitening->rank; h++)
      variance += pow(whitening->to_factors[i + h * k], 2) * ppca_score_variance(whitening, h);
    determinacy[i] = sqrt(fmin(variance, 1));
  }
}

/* The k x rank map becomes a^power times itself. */
static ppca_status premultiply(ppca_run *run, const double *a, double power, size_t k, size_t rank,
                               double *map) {
  double *copy = ppca_copy(run, a, k * k), *root = ppca_doubles(run, k * k),
         *before = ppca_copy(run, map, k * rank);
  size_t kept = 0;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_definite_power(run, copy, k, power, least_value, root, &kept));
  ppca_multiply(k, rank, k, ppca_plain(root, k), ppca_plain(before, k), map);
  return PPCA_OK;
}

/* Gives the scores of a map the covariance I. Its polar factor keeps the digits that a covariance
 * would square away. */
static ppca_status decorrelate(ppca_run *run, const ppca_whitened_model *whitening, size_t k,
                               double *map) {
  const size_t first = whitening->nuisance, loaded = whitening->rank - first;
  double *u = map + k * first, *polar = ppca_doubles(run, k * loaded);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < k * whitening->rank; at++)
    map[at] *= sqrt(ppca_score_variance(whitening, at / k));
  PPCA_TRY(ppca_polar_factor(run, u, k, loaded, polar));
  for (size_t at = 0; at < k * loaded; at++)
    u[at] = polar[at] / sqrt(ppca_score_variance(whitening, first + at / k));
  return PPCA_OK;
}

ppca_status ppca_preserve_correlations(ppca_run *run, const ppca_model *model, ppca_scoring scoring,
                                       const ppca_whitened_model *whitening, double **to_scores) {
  const size_t k = model->k, rank = whitening->rank;
  const bool anderson = scoring == PPCA_SCORE_ANDERSON;
  double *map = *to_scores = ppca_copy(run, whitening->to_factors, k * rank);
  /* W' Psi^-1 x is Phi^-1 times the factors of (1 + d) t / d. */
  PPCA_TRY(premultiply(run, model->Phi, anderson ? -1 : -0.5, k, rank, map));
  for (size_t at = k * whitening->nuisance; anderson && at < k * rank; at++)
    map[at] *= 1 + 1 / whitening->prior[at / k];
  PPCA_TRY(decorrelate(run, whitening, k, map));
  return anderson ? PPCA_OK : premultiply(run, model->Phi, 0.5, k, rank, map);
}
