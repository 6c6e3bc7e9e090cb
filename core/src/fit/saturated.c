/* The saturated model: the unrestricted Gaussian, which bounds every other and gives the test of
 * fit. With missing cells it is fitted by EM, or after a projection as isotropic noise with one
 * component fewer than dimensions. */
#include "fit/internal.h"

/* A test of fit is about p^2 / 4 of log-likelihood or more. A costly maximisation that serves
 * nothing else may leave this share of that ungained. */
static const double test_tolerance = 1e-6;

/* Projected rows get a saturated fit only if a step of it takes fewer multiply-adds. */
static const double costly_step = 3e8;

/* Isotropic noise with k components; or for PPCA_NONE, independent variables. */
static ppca_status simple_fit(ppca_run *run, const ppca_sample *sample, size_t k,
                              ppca_solution *solution) {
  const size_t p = sample->p;
  ppca_partition one_group;
  PPCA_TRY(ppca_partition_from(run, NULL, NULL, p, &one_group));
  *solution = ppca_new_solution(run, p, k == PPCA_NONE ? 0 : k, sample->incomplete->mean_square);
  PPCA_TRY(ppca_allocated(run));
  return k == PPCA_NONE ? PPCA_OK
                        : ppca_scores_fit(run, sample->incomplete->scores, &one_group, k, solution);
}

/* With one component fewer than dimensions, isotropic noise restricts nothing. */
static ppca_status saturate_projected(ppca_run *run, const ppca_sample *sample,
                                      const double **result, double *loglik) {
  const size_t p = sample->p, k = sample->spectrum.p - 1;
  if (!sample->incomplete->scores->bounded ||
      ppca_scores_step_cost(sample->incomplete->scores, k) > costly_step)
    return PPCA_OK;
  ppca_solution solution;
  PPCA_TRY(simple_fit(run, sample, k, &solution));
  double *gaussian = ppca_gaussian_of(run, &solution);
  PPCA_TRY(ppca_allocated(run));
  ppca_mirror(gaussian + p, p);
  PPCA_TRY(ppca_project_covariance(run, &sample->null, gaussian + p));
  *result = gaussian;
  *loglik = solution.converged ? solution.loglik : NAN;
  return PPCA_OK;
}

/* Without a maximum, *loglik is NaN. */
static ppca_status saturate(ppca_run *run, const ppca_sample *sample, const double **result,
                            double *loglik) {
  const ppca_incomplete *data = sample->incomplete;
  const bool given = sample->plan.k != PPCA_AUTO;
  *result = NULL;
  *loglik = NAN;
  ppca_stage(run, "fitting the saturated model by EM", 0);

  if (!data->patterns)
    return sample->null.count > 0 ? saturate_projected(run, sample, result, loglik) : PPCA_OK;
  /* Where steps on the scores are far cheaper, they take the strong components first. */
  const bool head_start =
      given && sample->plan.k < sample->p && !ppca_prefers_moments(run, data, true, sample->plan.k);
  const double p = (double)sample->p;
  ppca_solution start;
  PPCA_TRY(simple_fit(run, sample, head_start ? sample->plan.k : PPCA_NONE, &start));
  double *gaussian = ppca_gaussian_of(run, &start);
  PPCA_TRY(ppca_allocated(run));
  *result = gaussian;
  return ppca_saturated_em(run, data->patterns, sample->spectrum.with_mean,
                           head_start && !run->options->spectrum ? test_tolerance * p * p / 4
                                                                 : PPCA_EM_TOLERANCE,
                           PPCA_AUTO, gaussian, loglik);
}

ppca_status ppca_fit_saturated(ppca_run *run, const ppca_sample *sample,
                               ppca_saturated *saturated) {
  if (sample->kind != PPCA_SAMPLE_INCOMPLETE) {
    *saturated = (ppca_saturated){ppca_sample_saturated(sample), sample->covariance, NULL};
    return PPCA_OK;
  }
  const double *gaussian = NULL;
  double loglik = NAN;
  if (sample->plan.k == PPCA_AUTO || run->options->check)
    PPCA_TRY(saturate(run, sample, &gaussian, &loglik));
  *saturated = (ppca_saturated){loglik, isnan(loglik) ? NULL : gaussian + sample->p, gaussian};
  return PPCA_OK;
}
