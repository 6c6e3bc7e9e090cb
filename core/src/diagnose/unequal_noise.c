/* Factor analysis with j < k factors, held against the isotropic winner. It wins if its BIC beats
 * every isotropic sBIC, and fits as well if its likelihood ratio is within chance. */
#include "diagnose/internal.h"

/* A fit needs the log-likelihood to this much, and is slow beyond this many factors. */
static const double loglik_tolerance = 0.05;
enum { MOST_FITTED = 20 };

/* Standard deviations by which an equally good fit may fall short. */
static const double chance_spread = 1.5;

/* Among few columns, chance often gives factor analysis a smaller lead than this. */
static const double winning_margin = 1;

/* Lower bounds on the log-likelihood of every number of factors, less the saturated one. Noise in
 * proportion to what the other columns leave unexplained is isotropic after rescaling. */
static ppca_status bound_factor_models(ppca_run *run, const ppca_sample *sample,
                                       double *unexplained, double *loglik) {
  const size_t p = sample->p;
  ppca_spectrum spectrum = sample->spectrum;
  bool usable = false;
  spectrum.values = ppca_doubles(run, p);
  PPCA_TRY(
      ppca_image_spectrum(run, sample->covariance, p, 0, unexplained, spectrum.values, &usable));
  if (!usable)
    return PPCA_ERROR_NUMERICAL;
  ppca_isotropic_loglik(&spectrum, p, loglik);
  for (size_t j = 0; j < p; j++)
    loglik[j] -= loglik[p - 1];
  return PPCA_OK;
}

static ppca_status fit_factors(ppca_run *run, const ppca_sample *sample, const double *unexplained,
                               size_t factors, double *loglik) {
  const size_t p = sample->p;
  ppca_factors fit = {factors, ppca_copy(run, unexplained, p),
                      .loadings = ppca_doubles(run, p * factors)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; factors == 0 && i < p; i++)
    fit.deviance += log(sample->covariance[i + i * p]) + 1;
  if (factors > 0)
    PPCA_TRY(
        ppca_factors_of_matrix(run, sample->covariance, p, sample->n, 0, loglik_tolerance, &fit));
  *loglik = ppca_loglik_at(fit.deviance, p, sample->n) - ppca_saturated_loglik(&sample->spectrum);
  return PPCA_OK;
}

/* A model with more factors than this would fit well whether it were true or not. */
static size_t most_testable(size_t p, size_t factors) {
  while (factors > 0 && (2 * factors >= p || ppca_degrees_of_freedom(p, factors, p) <= (double)p))
    factors--;
  return factors;
}

/* One noisy column costs either model about p parameters, so the sBIC cannot tell them apart, and
 * short scales are alike. Then twice the difference of their log-likelihoods is that of two
 * chi-squares on about p degrees of freedom. */
static bool fits_as_well(const ppca_sample *sample, size_t k, double isotropic, size_t factors,
                         double loglik) {
  const size_t p = sample->p;
  const double spared = ppca_parameter_count(p, k, 1) - ppca_parameter_count(p, factors, p);
  return loglik - isotropic + spared / 2 > -chance_spread * sqrt((double)p);
}

ppca_status ppca_find_rival(ppca_run *run, const ppca_sample *sample, size_t k, bool fit,
                            ppca_rival *rival) {
  const ppca_spectrum *spectrum = &sample->spectrum;
  const size_t p = sample->p;
  double *loglik = ppca_doubles(run, p), *isotropic = ppca_doubles(run, p), target = 0;
  double *unexplained = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_best_isotropic_score(run, spectrum, &target));
  target += winning_margin;
  PPCA_TRY(bound_factor_models(run, sample, unexplained, loglik));
  ppca_isotropic_loglik(spectrum, p, isotropic);
  size_t best = 0;
  for (size_t j = 1; j < k; j++)
    if (loglik[j] - ppca_bic_penalty(spectrum, j, p) >
        loglik[best] - ppca_bic_penalty(spectrum, best, p))
      best = j;
  const size_t testable = most_testable(p, k - 1);
  *rival = (ppca_rival){PPCA_NONE, false};
  for (size_t j = 0; j < k && !rival->wins; j++) {
    /* The bounds are loosest for few factors, so the best of them may lie well past the best fit.
     */
    if (j != best && !(fit && (j == testable || j == testable + 1)))
      continue;
    const double penalty = ppca_bic_penalty(spectrum, j, p);
    if (fit && j <= MOST_FITTED && loglik[best] - ppca_bic_penalty(spectrum, best, p) <= target)
      PPCA_TRY(fit_factors(run, sample, unexplained, j, &loglik[j]));
    if (loglik[j] - penalty > target)
      *rival = (ppca_rival){j, true};
    else if (fit && j <= testable && rival->factors == PPCA_NONE &&
             fits_as_well(sample, k, isotropic[k] - isotropic[p - 1], j, loglik[j]))
      rival->factors = j;
  }
  return PPCA_OK;
}
