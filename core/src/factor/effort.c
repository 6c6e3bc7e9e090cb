/* How many starts a model gets, from how far its score lies below the best and what a start costs.
 */
#include "factor/factor.h"

/* A local optimum costs a discrepancy of up to about 0.1, which is 0.05 n in log-likelihood, or a
 * few units when n is small. A model that is further behind cannot be made to win. */
static const double reach_at_small_n = 20, reach_per_row = 0.05;

enum {
  ALWAYS_SEARCHED = 16, /* variables, up to which a full search of every k takes no time */
  ALWAYS_CHECKED = 200, /* and up to which the neighbours' starts are cheap enough for every k */
  /* Patience is this over p, since starts grow costly while rival optima grow rare, but lies
   * between the next two. */
  PATIENCE_TIMES_P = 1600,
  LEAST_PATIENCE = 8,
  MOST_PATIENCE = 48,
  FEWEST_STARTS = 2,    /* without a matrix: one that ignores the columns' units, and another */
  STEPS_PER_START = 60, /* between the ten of clear factors and the hundreds of doubtful ones */
  STEP_OVERHEAD = 500   /* of a step beside its product, for each loading */
};

/* What the starts of one k may, without a stored matrix, cost, in multiply-adds: about a second of
 * one core. */
static const double search_budget = 4e10;

/* The doubles that starts running side by side may hold, which is a gigabyte; and the p x p
 * matrices that one of them holds, by Newton's method or by products that turn to a whole
 * decomposition. */
static const double workspace_budget = 0x1p27, newton_matrices = 14, product_matrices = 4;

/* Without pruning, every score is wanted for its own sake. */
ppca_effort ppca_effort_for(const ppca_run *run, size_t p, double n, double deficit) {
  if (!run->options->prune || deficit < reach_at_small_n + reach_per_row * n ||
      p <= ALWAYS_SEARCHED)
    return PPCA_EFFORT_FULL;
  return p <= ALWAYS_CHECKED ? PPCA_EFFORT_NEIGHBOURS : PPCA_EFFORT_NONE;
}

/* Half as many when all starts have ended in one optimum. */
size_t ppca_patience(const ppca_run *run, size_t p, size_t optima) {
  if (run->options->starts != PPCA_AUTO)
    return run->options->starts;
  const size_t usual = ppca_min(ppca_max(PATIENCE_TIMES_P / p, LEAST_PATIENCE), MOST_PATIENCE);
  return optima > 1 ? usual : usual / 2;
}

size_t ppca_most_starts(const ppca_run *run, const ppca_problem *problem, size_t k) {
  if (run->options->starts != PPCA_AUTO || problem->definite)
    return run->options->starts;
  const double step = ppca_operator_cost(&problem->covariance, k + 1) +
                      STEP_OVERHEAD * (double)(problem->p * (k + 1));
  return (size_t)fmax(search_budget / (STEPS_PER_START * step), FEWEST_STARTS);
}

/* Without a stored matrix, the rows are best read by all threads for one start. */
size_t ppca_starts_at_once(const ppca_run *run, const ppca_problem *problem, size_t k) {
  const double matrices = ppca_prefers_lbfgs(run, problem, k) ? product_matrices : newton_matrices;
  const double p = (double)problem->p;
  return problem->covariance.matrix ? (size_t)fmax(workspace_budget / (matrices * p * p), 1) : 1;
}
