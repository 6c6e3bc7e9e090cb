/* Maximum likelihood from rows with cells that are missing at random. There are two E-steps:
 *
 *   on the scores    about n p k a step, for any shape (scores_*.c, fisher.c)
 *   on the moments   a p x p expected covariance, fitted as if complete (em.c, expectation.c) */
#ifndef PPCA_INCOMPLETE_INCOMPLETE_H
#define PPCA_INCOMPLETE_INCOMPLETE_H

#include "factor/factor.h"

/* ---- Likelihoods without a maximum.
 *
 * Any k + 1 rows obey an exact linear relation among k + 1 columns, so with few complete rows a fit
 * can raise its likelihood for ever by making such a relation noise-free. That shows as a variable
 * whose 1 - R^2, the part of its variance that the others leave unexplained, heads for zero. Real
 * relations do the same: near copies, or data without noise. A relation is believed if the distinct
 * rows give two equations for each of its unknowns. Otherwise the fit is degenerate. */

#define PPCA_EQUATIONS_PER_UNKNOWN 2.0

/* A floor halts a degenerate fit at about its own share of the variance. This is a hundred times
 * the default floor, which leaves space for the noise of the other variables in the relation. */
#define PPCA_SUSPECT_UNEXPLAINED 1e-4

/* The E-step on the moments inverts the covariance. Below the first of these it has lost the digits
 * of the likelihood, and that on the scores takes over, where the sample has both. Below the
 * others, the covariance is singular for the one and for the other, and a fit stops. */
#define PPCA_INEXACT_FOR_MOMENTS 1e-7
#define PPCA_SINGULAR_FOR_MOMENTS 1e-10
#define PPCA_SINGULAR_FOR_SCORES 1e-13

/* ---- scores_*.c ----
 * Maximum likelihood with missing cells through the factor scores, at about n p k a step:
 *
 *   x = mean + F t + W z + e,   z ~ N(0, I),   e ~ N(0, diag(psi))
 *
 * The nuisance loadings F are given and their scores t have infinite variance, so the likelihood is
 * that of the observed contrasts which F leaves alone. No p x p matrix is formed. */

typedef struct ppca_scores_problem {
  const ppca_cells *cells;
  bool with_mean; /* otherwise the mean of the analysed values is zero */
  size_t nuisance_count;
  const double *nuisance; /* F: p x nuisance_count, with orthonormal columns */
  bool bounded;           /* the likelihood is known to have a maximum */
  const double *distinct; /* for each observation: 1, or 0 if it repeats another */
  double constant;        /* the log-likelihood's terms without a parameter */
} ppca_scores_problem;

/* Completes a problem whose other fields are set. */
ppca_status ppca_scores_problem_init(ppca_run *run, ppca_scores_problem *problem);

/* Every solution here has psi, mean, and room in W for the k that is asked of it. */

/* Raises solution->k to k, with the leading directions of its residuals as the new loadings.
 * `leading` has space for that many, and carries what was learnt of later ones to the next call. */
ppca_status ppca_scores_add_factors(ppca_run *run, const ppca_scores_problem *problem, size_t k,
                                    ppca_eigenpairs *leading, ppca_solution *solution);

/* Iterates to a local maximum, until about `tolerance` of log-likelihood is left to gain. Stops
 * short if the covariance goes singular and the problem is not bounded. It ends with F' inv(Psi) W
 * zero, and W' inv(Psi) W diagonal and descending. */
ppca_status ppca_scores_maximise(ppca_run *run, const ppca_scores_problem *problem,
                                 const ppca_partition *partition, double tolerance,
                                 ppca_solution *solution);

/* Both of those: k components from nothing. */
ppca_status ppca_scores_fit(ppca_run *run, const ppca_scores_problem *problem,
                            const ppca_partition *partition, size_t k, ppca_solution *solution);

/* From a local maximum of unequal noise, moves to a higher one if a few other starts find one. */
ppca_status ppca_scores_search(ppca_run *run, const ppca_scores_problem *problem,
                               const ppca_partition *partition, ppca_solution *solution);

/* Sets solution->loglik, which is -Inf where it cannot be computed. */
ppca_status ppca_scores_loglik(ppca_run *run, const ppca_scores_problem *problem,
                               ppca_solution *solution);

/* The multiply-adds of one step with k components, roughly. */
double ppca_scores_step_cost(const ppca_scores_problem *problem, size_t k);

/* ---- patterns.c ----
 * Incomplete rows as the E-step on the moments needs them: sorted, so that rows with the same
 * missing cells stand together and share one small system. */

/* Columns that were left out as combinations of the others. Where such a cell is observed, it still
 * says something about the missing ones that it is made of. */
typedef struct ppca_totals {
  size_t count;
  double *weights; /* p x count, on the analysed values */
  double *values;  /* count x lines; NaN where one is missing or says nothing new */
} ppca_totals;

/* Rows order[first..first + rows - 1]. Their system is on `size` cells: the missing ones, or the
 * observed ones where those are far fewer. */
typedef struct ppca_pattern {
  size_t first, rows, size;
  const uint32_t *cells;
  bool on_missing;
} ppca_pattern;

/* The rows of a panel, whose patterns are all on the missing cells or all not. */
enum { PPCA_PANEL_ROWS = 128 };

typedef struct ppca_patterns {
  size_t p;
  double n;
  double observed; /* cells, with their rows' counts */
  bool bounded;    /* the complete rows have full rank, so every likelihood has a maximum */
  double *column_count, *mean_square; /* p: of each column's observed cells */
  const ppca_cells *cells;            /* by rows */
  ppca_totals totals;
  size_t *order, count, panels;
  ppca_pattern *pattern;
  size_t *panel_start; /* panels + 1 patterns */
  /* What never changes: the count, sums and products of the stored values in the complete rows and
   * in those whose system is on the missing cells. */
  double fixed_n, *fixed_sum, *fixed_square;
  double work; /* the multiply-adds of one E-step, roughly */
} ppca_patterns;

/* Of the rows in `cells`, and of any complete rows that it leaves out. `complete` is NULL or has
 * their moments on the analysed scale. */
ppca_status ppca_patterns_of(ppca_run *run, const ppca_cells *cells, const ppca_moments *complete,
                             const ppca_totals *totals, ppca_patterns *patterns);

/* ---- filled.c ----
 * The data as a fit completes them, where there is no saturated fit to describe them. */

/* The cross-products of the lines, with conditional means in the missing cells and the mean taken
 * off: length x length, in the lower triangle. Their eigenvalues are those of the observations'
 * scatter.
 */
ppca_status ppca_filled_products(ppca_run *run, const ppca_scores_problem *problem,
                                 const ppca_solution *solution, double *products);

/* ---- degeneracy.c ----
 * The counts behind the rule above. */

/* How many equations the distinct observations impose on an exact fit of rank k to all variables,
 * over how many unknowns it has. It is infinite where the complete ones alone outnumber the
 * variables, and so rule out a chance fit. */
ppca_status ppca_overdetermination(ppca_run *run, const ppca_scores_problem *problem, size_t k,
                                   double *ratio);

/* The least 1 - R^2 of any variable. */
ppca_status ppca_least_unexplained(ppca_run *run, const ppca_scores_problem *problem,
                                   const ppca_solution *solution, double *least);

/* Whether too few observations bear out the relations that leave some 1 - R^2 so small. */
ppca_status ppca_test_degeneracy(ppca_run *run, const ppca_scores_problem *problem,
                                 const ppca_solution *solution, bool *degenerate);

/* ---- expectation.c ----
 * The E-step on the moments: what the complete data's mean and covariance are expected to be. */

/* A Gaussian is one array: p means, then the p x p covariance. So are expected moments. */
static inline size_t ppca_gaussian_size(size_t p) {
  return p * (p + 1);
}

/* A factor model's Gaussian, in working memory, or NULL. Only its lower triangle is filled. */
double *ppca_gaussian_of(ppca_run *run, const ppca_solution *solution);

/* The log-likelihood that a maximisation may leave ungained. */
#define PPCA_EM_TOLERANCE 1e-7

/* The relative rounding of a log-likelihood. */
#define PPCA_LOGLIK_ROUNDING 1e-13

typedef struct ppca_expectation {
  double *moments; /* expected under the Gaussian, given the observed cells */
  double loglik;   /* of the observed cells; -Inf if the covariance is not positive definite */
  double least_unexplained; /* the least 1 - R^2 of any variable */
  double *precision;        /* NULL, or space for the inverse of the Gaussian's covariance */
} ppca_expectation;

/* Without `with_mean` the moments are about the Gaussian's own mean, which they repeat. Only the
 * lower triangle of its covariance is read, and the upper is filled in. */
ppca_status ppca_e_step(ppca_run *run, const ppca_patterns *patterns, bool with_mean,
                        double *gaussian, ppca_expectation *expectation);

/* ---- solution.c ---- */

/* With no factor yet, space for k, a mean of zero, and these noise variances unless NULL. */
ppca_solution ppca_new_solution(ppca_run *run, size_t p, size_t k, const double *psi);

/* Into the arrays that `to` has. */
void ppca_copy_solution(ppca_solution *to, const ppca_solution *from);

/* ---- em.c ----
 * EM on the moments: each step fills them in, and fits them as if the data were complete. */

typedef struct ppca_em_model {
  const ppca_patterns *patterns;
  bool with_mean;
  const ppca_partition *partition;
  size_t k;
  /* The rows, which must bear out a nearly singular fit. Needed unless the patterns are bounded. */
  const ppca_scores_problem *rows;
} ppca_em_model;

typedef struct ppca_em_fit {
  ppca_solution solution;    /* W has space for the model's k */
  ppca_expectation expected; /* under that solution */
  size_t heywood;
  bool degenerate; /* the covariance went singular: the likelihood has no maximum */
} ppca_em_fit;

/* Allocates a fit, and sets it to independent variables with the observed variances. */
ppca_status ppca_em_fit_init(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit);
void ppca_em_fit_copy(ppca_em_fit *to, const ppca_em_fit *from);

/* How many groups have their variance at its floor. Isotropic noise has none. */
ppca_status ppca_count_heywood(ppca_run *run, const ppca_partition *partition,
                               const double *mean_square, const ppca_solution *solution,
                               size_t *count);

/* Recomputes the expectation, the log-likelihood and the count of variances at their floor. */
ppca_status ppca_em_evaluate(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit);

/* The M-step: the model's fit to the given moments, searched for with this effort from the fit's
 * present variances. It does not evaluate. *gain, if not NULL, is what the search added to the
 * expected log-likelihood. PPCA_ERROR_NUMERICAL means that the moments are singular. */
ppca_status ppca_m_step(ppca_run *run, const ppca_em_model *model, const double *moments,
                        ppca_effort effort, ppca_em_fit *fit, double *gain);

/* Iterates from an evaluated fit, of this model or a smaller one, to a local maximum. */
ppca_status ppca_em_iterate(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit);

/* From a local maximum, iterates on from any better optimum of the completed data. */
ppca_status ppca_em_explore(ppca_run *run, const ppca_em_model *model, ppca_effort effort,
                            ppca_em_fit *fit);

/* ---- saturated.c ----
 * The unrestricted Gaussian's maximum likelihood with missing cells. */

/* Iterates from `gaussian` until about `tolerance` is left to gain, in at most so many steps, and
 * leaves the maximum there. If none is found, *loglik is NaN, and it leaves the last point that it
 * reached. */
ppca_status ppca_saturated_em(ppca_run *run, const ppca_patterns *patterns, bool with_mean,
                              double tolerance, size_t most, double *gaussian, double *loglik);

/* A first estimate, at no further cost: the covariance of the stored values, zeros and all. */
void ppca_zero_filled_gaussian(const ppca_patterns *patterns, double *gaussian);

/* ---- row.c: one row at a time, in units of the noise. Its missing cells are listed, rising. ----
 */

typedef struct ppca_score_basis {
  size_t p, k;
  const double *vectors; /* U: p x k, orthonormal */
  const double *prior;   /* k precisions of the scores */
  bool exact;            /* the results are the user's, and need all their digits */
} ppca_score_basis;

/* The lower triangle of U_o' U_o. */
void ppca_observed_information(const ppca_score_basis *basis, const size_t *missing, size_t count,
                               double *information);

/* The missing cells of U t. */
void ppca_predict_cells(const ppca_score_basis *basis, const size_t *missing, size_t count,
                        const double *scores, double *cells);

/* The conditional mean of the scores solves a system: a packed matrix, and then a vector. */
static inline size_t ppca_score_system_size(size_t k) {
  return ppca_triangle(k) + k;
}

/* `cells` has any values in the missing cells, and `scores` U' y for the row with those. The
 * workspace holds k x k values. */
void ppca_set_score_system(const ppca_score_basis *basis, const size_t *missing, size_t count,
                           const double *cells, const double *scores, double *workspace,
                           double *system);

/* Consecutive systems, whose vectors become the conditional means. */
ppca_status ppca_solve_scores(ppca_run *run, size_t k, size_t count, double *systems);

#endif
