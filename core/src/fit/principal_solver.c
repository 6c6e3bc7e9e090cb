/* Probabilistic PCA with a given k, from the leading eigenpairs (d, V) and the trace:
 *
 *   psi = (trace - sum d) / (p - k),   W = V (D - psi I)^1/2 */
#include "fit/internal.h"

/* The likelihood errs by the square of this. It serves until the axes themselves are wanted, which
 * they seldom are when some other noise structure competes. */
static const double rough_tolerance = 1e-4;

/* The variance that rounding alone leaves off the axes: that of the data, and that of a stored
 * matrix's trace or of the rows' residuals. */
static double rounding_of(const ppca_sample *sample) {
  const double arithmetic = 64 * DBL_EPSILON;
  const double epsilon = sample->rows.matrix ? sample->rows.epsilon : DBL_EPSILON;
  double sum = 0;
  for (size_t j = 0; j < sample->p; j++) {
    const size_t column = sample->columns[j];
    const double variance = sample->products.diagonal[j];
    sum += ppca_rounding_variance(epsilon, sample->location[column] / sample->scale[column],
                                  variance) +
           variance * (sample->products.rows ? arithmetic * arithmetic : arithmetic);
  }
  return sum;
}

/* The k components have left no noise. */
static ppca_status report_low_rank(ppca_run *run, const ppca_sample *sample,
                                   const ppca_eigenpairs *leading) {
  const double rounding = rounding_of(sample);
  size_t rank = sample->plan.k;
  while (rank > 1 && leading->values[rank - 1] <= rounding)
    rank--;
  if (sample->plan.unequal_noise) {
    ppca_advise_on_failure(run, "none");
    return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT,
                     "the data have rank %zu, so %zu factors leave no noise to estimate. Use fewer "
                     "factors, or isotropic noise",
                     rank, sample->plan.k);
  }
  if (rank < sample->plan.k)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "k is %zu, but these data have rank %zu",
                     sample->plan.k, rank);
  ppca_warn(run, PPCA_WARNING_DEPENDENT_COLUMNS, "took the data to be noise-free, with rank %zu",
            rank);
  ppca_advise(run, "noiseFree");
  return PPCA_OK;
}

static ppca_status solve(ppca_run *run, const ppca_solver *solver, double tolerance,
                         ppca_solution *solution) {
  const ppca_sample *sample = solver->models.sample;
  const size_t p = sample->p, k = solution->k;
  ppca_eigenpairs *leading = solver->state;
  double trailing = 0;
  PPCA_TRY(ppca_leading_eigenpairs(run, &sample->products, NULL, k, tolerance, leading));
  PPCA_TRY(ppca_trailing_sum(run, &sample->products, k, leading, &trailing));
  const bool noise_free = trailing <= rounding_of(sample);
  if (noise_free)
    PPCA_TRY(report_low_rank(run, sample, leading));
  const double psi = noise_free ? 0 : trailing / (double)(p - k);
  const double deviance = ppca_isotropic_deviance(leading->values, k, psi, p, p);
  for (size_t i = 0; i < p; i++)
    solution->psi[i] = psi;
  solution->loglik = ppca_loglik_at(deviance, p, sample->n);
  solution->converged = leading->converged;
  return PPCA_OK;
}

/* The optimum is unique, so a start changes nothing. */
static ppca_status fit_noise(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                             ppca_fitted *fit) {
  fit->outcome = PPCA_FITTED;
  fit->solution.k = request->k;
  return solve(run, solver,
               solver->models.sample->plan.unequal_noise ? rough_tolerance : PPCA_AXIS_TOLERANCE,
               &fit->solution);
}

static ppca_status find_loadings(ppca_run *run, const ppca_solver *solver,
                                 ppca_solution *solution) {
  const ppca_eigenpairs *leading = solver->state;
  if (solver->models.sample->plan.unequal_noise)
    PPCA_TRY(solve(run, solver, PPCA_AXIS_TOLERANCE, solution));
  solution->mean = ppca_zeros(run, solver->count);
  solution->W = ppca_copy(run, leading->vectors, solver->count * solution->k);
  PPCA_TRY(ppca_allocated(run));
  ppca_isotropic_solution(leading->values, solution->psi[0], solution);
  return PPCA_OK;
}

ppca_status ppca_principal_solver(ppca_run *run, ppca_solver *solver) {
  solver->state = ppca_scratch(run, 1, sizeof(ppca_eigenpairs));
  PPCA_TRY(ppca_allocated(run));
  ppca_fit_blas_to(run, solver->models.levels); /* its threads would spin against the products' */
  solver->fit = solver->evaluate = fit_noise;
  solver->loadings = find_loadings;
  return ppca_eigenpairs_init(run, solver->count, solver->models.levels - 1, solver->state);
}
