/* A factor model's problem: the bounds of its variances, the inverse of the correlation matrix, and
 * the tolerances of the discrepancy
 *
 *   f = log det Sigma + tr(Sigma^-1 S) - log det S - p */
#include "factor/factor.h"

/* The rounding of a discrepancy, for each variable. */
static const double discrepancy_rounding = 1e-14;

/* A log-likelihood this close to the saturated one leaves nothing to search for. */
static const double exact_loglik = 1e-6;

/* A variance this close to its floor has been there, and was only rescaled since. */
static const double floor_rounding = 1e-9;

/* Variances that differ by less than this share of what is unexplained lie in one basin. */
static const double same_basin = 0.02;

static ppca_status set_up(ppca_run *run, ppca_problem *problem, const ppca_operator *covariance,
                          double n, const ppca_partition *partition, const double *reference) {
  *problem = (ppca_problem){.p = covariance->p,
                            .n = n,
                            .covariance = *covariance,
                            .partial_variance = ppca_zeros(run, partition->count)};
  return ppca_noise_init(run, covariance->diagonal, covariance->p, partition, reference,
                         &problem->noise);
}

static void average_unexplained(ppca_problem *problem, const double *unexplained) {
  for (size_t i = 0; i < problem->p; i++)
    problem->partial_variance[problem->noise.group[i]] += unexplained[i];
  for (size_t g = 0; g < problem->noise.s; g++)
    problem->partial_variance[g] /= problem->noise.size[g];
}

ppca_status ppca_problem_invert(ppca_run *run, ppca_problem *problem) {
  const size_t p = problem->p;
  problem->root = ppca_doubles(run, p * p);
  PPCA_TRY(ppca_correlation(run, problem->covariance.matrix, p, &problem->precision));
  if (!ppca_cholesky(problem->precision, p))
    return PPCA_ERROR_NUMERICAL;
  ppca_identity(problem->root, p);
  ppca_forward_solve(problem->precision, p, problem->root, p);
  ppca_cholesky_invert(problem->precision, p);
  return PPCA_OK;
}

/* As the variance along U grows, the inverse of R + U U' tends to root' (I - G G') root, where
 * `root` is that of any finite variance, and G an orthonormal basis of root U. */
static ppca_status invert_contrasts(ppca_run *run, ppca_problem *problem, const double *nuisance) {
  const size_t p = problem->p, d = problem->nuisance;
  double *u = ppca_copy(run, nuisance, p * d), *lengths = ppca_doubles(run, d);
  double *along = ppca_doubles(run, d * p), *factor = NULL;
  problem->root = ppca_doubles(run, p * p);
  PPCA_TRY(ppca_correlation(run, problem->covariance.matrix, p, &factor));
  for (size_t at = 0; at < p * d; at++)
    u[at] /= sqrt(problem->covariance.diagonal[at % p]);
  PPCA_TRY(ppca_svd(run, u, p, d, lengths, NULL));
  ppca_add_square(p, d, 1, ppca_plain(u, p), factor, p);
  if (!ppca_cholesky(factor, p))
    return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT,
                     "the dependent columns differ too much in size to be projected");
  ppca_identity(problem->root, p);
  ppca_forward_solve(factor, p, problem->root, p);
  ppca_forward_solve(factor, p, u, d);
  PPCA_TRY(ppca_svd(run, u, p, d, lengths, NULL));
  ppca_multiply(d, p, p, ppca_transposed(u, p), ppca_plain(problem->root, p), along);
  ppca_add_multiply(p, p, d, -1, ppca_plain(u, p), ppca_plain(along, d), problem->root, p);
  ppca_multiply(p, p, p, ppca_transposed(problem->root, p), ppca_plain(problem->root, p), factor);
  problem->precision = factor;
  return PPCA_OK;
}

ppca_status ppca_problem_of_contrasts(ppca_run *run, ppca_problem *problem,
                                      const ppca_operator *covariance, double n,
                                      const ppca_partition *partition, const double *nuisance,
                                      size_t count) {
  /* Projection takes a share of each variance with it, so the noise may exceed what is left. */
  const double headroom = 4;
  const size_t p = covariance->p;
  double *unexplained = ppca_doubles(run, p);
  PPCA_TRY(set_up(run, problem, covariance, n, partition, NULL));
  problem->nuisance = count;
  problem->definite = true;
  PPCA_TRY(invert_contrasts(run, problem, nuisance));
  for (size_t i = 0; i < p; i++) {
    double *ceiling = &problem->noise.ceiling[problem->noise.group[i]];
    unexplained[i] =
        covariance->diagonal[i] / fmax(problem->precision[i + i * p], 1 / (double)(p * p));
    *ceiling = fmax(*ceiling, headroom * fmax(unexplained[i], covariance->diagonal[i]));
  }
  average_unexplained(problem, unexplained);
  return PPCA_OK;
}

ppca_status ppca_problem_init(ppca_run *run, ppca_problem *problem, const double *covariance,
                              size_t p, double n, const ppca_partition *partition,
                              const double *reference) {
  ppca_operator stored;
  double *unexplained = ppca_doubles(run, p);
  PPCA_TRY(ppca_operator_of_matrix(run, covariance, p, &stored));
  PPCA_TRY(set_up(run, problem, &stored, n, partition, reference));
  PPCA_TRY(ppca_problem_invert(run, problem));
  for (size_t i = 0; i < p; i++) {
    if (!(stored.diagonal[i] > 0))
      return PPCA_ERROR_NUMERICAL;
    unexplained[i] = stored.diagonal[i] / problem->precision[i + i * p];
    problem->saturated_deviance += 1 + log(stored.diagonal[i]) - 2 * log(problem->root[i + i * p]);
  }
  problem->definite = true;
  average_unexplained(problem, unexplained);
  return PPCA_OK;
}

ppca_status ppca_problem_of_products(ppca_run *run, ppca_problem *problem,
                                     const ppca_operator *covariance, double n,
                                     const ppca_partition *partition, const double *unexplained,
                                     double logdet) {
  PPCA_TRY(set_up(run, problem, covariance, n, partition, NULL));
  problem->definite = unexplained != NULL;
  problem->saturated_deviance = unexplained ? logdet + (double)problem->p : 0;
  average_unexplained(problem, unexplained ? unexplained : covariance->diagonal);
  return PPCA_OK;
}

double ppca_discrepancy_margin(const ppca_problem *problem, double loglik) {
  return fmax(2 * loglik / problem->n, discrepancy_rounding * (double)problem->p);
}

bool ppca_is_exact(const ppca_problem *problem, double discrepancy) {
  return problem->definite && discrepancy < ppca_discrepancy_margin(problem, exact_loglik);
}

size_t ppca_count_at_floor(const double *floor, const double *psi, size_t s) {
  size_t count = 0;
  for (size_t g = 0; g < s; g++)
    count += psi[g] <= floor[g] * (1 + floor_rounding);
  return count;
}

static bool nearby(const ppca_problem *problem, const double *a, const double *b) {
  for (size_t g = 0; g < problem->noise.s; g++)
    if (fabs(a[g] - b[g]) > same_basin * problem->partial_variance[g])
      return false;
  return true;
}

bool ppca_nears_known(const ppca_problem *problem, const ppca_known_optima *known,
                      const double *psi, double discrepancy, double decrease) {
  for (const ppca_optimum *other = known->optima; other < known->optima + known->count; other++)
    if (other->converged && discrepancy >= other->discrepancy &&
        discrepancy - decrease <= other->discrepancy && nearby(problem, psi, other->psi))
      return true;
  return false;
}
