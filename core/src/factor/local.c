/* A local minimum of the discrepancy, by L-BFGS or by Newton's method. The second takes over where
 * a variance near its floor leaves the first too few digits. */

#include "factor/internal.h"

/* The decrease in discrepancy at which a minimisation ends. It leaves the estimates about seven
 * digits. */
static const double final_decrease = 1e-14;

/* In log-likelihood: the predicted gain at which a rough minimisation ends, and how much it may
 * really have left, since the prediction comes from a few remembered steps. */
static const double rough_gain = 2e-3, hidden_gain = 0.5;

/* The deviance's rounding for each variable, which comes of variances at or near their floor:
 * where it starts to show in a log-likelihood, and where a minimisation cannot tell where it ends.
 */
static const double visible_rounding = 1e-10, blinding_rounding = 1e-6;

/* Of the eigenpairs, which gives the discrepancy to rounding and the loadings to about this. */
static const double leading_tolerance = 1e-9;

bool ppca_prefers_lbfgs(const ppca_run *run, const ppca_problem *problem, size_t k) {
  const bool cheaper = k < problem->p && ppca_use_quasi_newton(run, problem->p, k);
  return !problem->definite || (cheaper && problem->nuisance == 0);
}

static ppca_status by_newton(ppca_run *run, const ppca_problem *problem, ppca_local_fit *local,
                             ppca_optimum *optimum) {
  ppca_block *mark = ppca_mark(run);
  ppca_problem inverted = *problem;
  if (!problem->precision)
    PPCA_TRY(ppca_problem_invert(run, &inverted));
  local->valid = 0;
  PPCA_TRY(ppca_newton(run, &inverted, local->k, local->known, optimum));
  ppca_release(run, mark);
  return PPCA_OK;
}

static bool is_pointless(const ppca_problem *problem, const ppca_known_optima *known,
                         const ppca_factors *fit) {
  const double discrepancy = fit->deviance - problem->saturated_deviance;
  const double decrease = ppca_discrepancy_margin(problem, hidden_gain);
  return fit->converged && (discrepancy - decrease > known->cutoff ||
                            ppca_nears_known(problem, known, fit->psi, discrepancy, decrease));
}

/* Newton's method sees through the rounding that tiny variances bring. Without it, the eigenpairs
 * at least give the true discrepancy of the point that was reached. */
static ppca_status finish(ppca_run *run, const ppca_problem *problem, ppca_local_fit *local,
                          ppca_factors *fit, ppca_optimum *optimum) {
  const double rounding = isfinite(fit->deviance) ? fit->rounding / (double)problem->p : 0;
  const bool blurred = rounding > visible_rounding && !local->rough;
  optimum->converged = fit->converged && rounding <= blinding_rounding;
  if (problem->definite && (blurred || !optimum->converged))
    return by_newton(run, problem, local, optimum);
  if (!optimum->converged)
    PPCA_TRY(
        ppca_factors_profile(run, &problem->covariance, &problem->noise, leading_tolerance, fit));
  local->valid = fit->k;
  optimum->discrepancy = fit->deviance - problem->saturated_deviance;
  return PPCA_OK;
}

ppca_status ppca_local_optimum(ppca_run *run, const ppca_problem *problem, ppca_local_fit *local,
                               ppca_optimum *optimum) {
  const ppca_operator *covariance = &problem->covariance;
  const ppca_noise *noise = &problem->noise;
  if (local->own_start && problem->definite)
    ppca_classical_start(problem, local->k, optimum->psi);
  if (!ppca_prefers_lbfgs(run, problem, local->k))
    return by_newton(run, problem, local, optimum);

  ppca_factors fit = {.k = local->k, .psi = optimum->psi, .loadings = local->loadings};
  PPCA_TRY(local->own_start && !problem->definite
               ? ppca_factors_start(run, covariance, noise, &fit)
               : ppca_factors_extend(run, covariance, noise, local->valid, &fit));
  const bool has_rivals = local->known && local->known->count > 0;
  if (local->rough || has_rivals)
    PPCA_TRY(ppca_factors_minimise(run, covariance, noise,
                                   ppca_discrepancy_margin(problem, rough_gain), &fit));
  if (has_rivals && is_pointless(problem, local->known, &fit))
    fit.deviance = INFINITY;
  else if (!local->rough)
    PPCA_TRY(ppca_factors_minimise(run, covariance, noise, final_decrease, &fit));
  return finish(run, problem, local, &fit, optimum);
}

ppca_status ppca_evaluate_variances(ppca_run *run, const ppca_problem *problem, size_t k,
                                    double *loadings, ppca_optimum *point) {
  ppca_block *mark = ppca_mark(run);
  ppca_factors fit = {.k = k,
                      .psi = point->psi,
                      .loadings = loadings ? loadings : ppca_doubles(run, problem->p * k),
                      .rounding = INFINITY};
  PPCA_TRY(ppca_allocated(run));
  if (ppca_prefers_lbfgs(run, problem, k)) {
    PPCA_TRY(
        ppca_factors_profile(run, &problem->covariance, &problem->noise, leading_tolerance, &fit));
    point->discrepancy = fit.deviance - problem->saturated_deviance;
  }
  if (problem->definite && fit.rounding > visible_rounding * (double)problem->p) {
    ppca_problem inverted = *problem;
    if (!problem->precision)
      PPCA_TRY(ppca_problem_invert(run, &inverted));
    PPCA_TRY(
        ppca_profile_loadings(run, &inverted, k, point->psi, fit.loadings, &point->discrepancy));
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
