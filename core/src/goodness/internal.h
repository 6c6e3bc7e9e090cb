/* The parts of the one correction that every scaled test has. A statistic n e' V e of the residual
 * moments e is a sum of chi-squares, whose weights are the eigenvalues of U Gamma (Satorra and
 * Bentler, 1994). Gamma is the covariance of the rows' influences on the moments, and U is V less
 * what the parameters absorb. Only two traces of U Gamma are needed.
 *
 * V is diagonal throughout. For maximum likelihood it is 1 / (psi_i psi_j), which gives the same U
 * as the inverse covariance does. A symmetric matrix is packed by the columns of its lower
 * triangle. */
#ifndef PPCA_GOODNESS_INTERNAL_H
#define PPCA_GOODNESS_INTERNAL_H

#include "goodness/goodness.h"

/* ---- tangent.c: the changes of the moments that the parameters can make ---- */

typedef struct ppca_tangent_space {
  size_t p, rank;
  const ppca_partition *noise;
  double *unit;         /* p: V_ij is (unit_i unit_j)^2 times weight_ratio_ij */
  double *weight_ratio; /* p x p, or NULL for ones */
  double *root;         /* packed: the roots of V, with half of V on the diagonal */
  double *basis;        /* p x rank: orthonormal, of the loadings times the units */
  double
      *inverse; /* of the cross-products of the noise variances' directions, apart from the basis */
} ppca_tangent_space;

/* V is `weights` off the diagonal; or 1 / (psi_i psi_j); or with neither, ones. */
ppca_status ppca_tangent_space_of(ppca_run *run, size_t p, size_t rank, const double *loadings,
                                  const ppca_partition *noise, const double *psi,
                                  const double *weights, ppca_tangent_space *space);

/* The p x p matrix P = I - B B', for the basis B. */
void ppca_complement_projection(const ppca_tangent_space *space, double *projection);

/* Replaces packed moments by their residual from the space; or if `within`, by their part in it. */
ppca_status ppca_split_moments(ppca_run *run, const ppca_tangent_space *space, bool within,
                               double *moments);

/* e' V e for packed e. */
double ppca_weighted_square(const ppca_tangent_space *space, const double *moments);

void ppca_pack(const double *matrix, size_t p, double *packed);
void ppca_pack_difference(const double *a, const double *b, size_t p, double *packed); /* a - b */
void ppca_unpack(const double *packed, size_t p, double *matrix);

/* ---- traces.c ---- */

/* The source of Gamma. */
typedef struct ppca_influence {
  const ppca_view *rows;
  bool has_sampling_weights; /* their weights are the counts times sampling weights */
  const double *frequency;   /* then those counts, or NULL for ones */
  /* Writes count x packed influences. */
  ppca_status (*read)(ppca_run *run, const void *context, size_t first, size_t count, double *out);
  const void *context;
  const double *normal; /* in place of rows: the p x p covariance of normal ones */
} ppca_influence;

typedef struct ppca_traces {
  double first, second; /* of U Gamma, and of its square */
  double bias;          /* n times the expected tr (precision e)^2 / 2 of the residuals e */
} ppca_traces;

/* Whether the traces are exact, not estimated from random probes. */
bool ppca_traces_are_exact(size_t p, size_t rows);

/* The rows that decide that: a row with a count costs as much as its copies would. */
static inline size_t ppca_rows_to_trace(const ppca_view *rows) {
  return (size_t)fmin(fmax(rows->n, (double)rows->rows), 1e9);
}

/* Multiply-adds. */
double ppca_traces_cost(size_t p, size_t rows);

/* With `within`, V - U takes the place of U. The bias needs a p x p precision, which may be NULL.
 */
ppca_status ppca_traces_of(ppca_run *run, const ppca_tangent_space *space,
                           const ppca_influence *influence, bool within, const double *precision,
                           ppca_traces *traces);

/* ---- products.c: the influence of continuous rows on their covariance ---- */

/* For an analysis with a saturated covariance. */
ppca_status ppca_product_influence(ppca_run *run, const ppca_analysis *analysis,
                                   ppca_influence *influence);

/* The first trace that normal rows with the same missing cells would have, on average. */
ppca_status ppca_normal_trace(ppca_run *run, const ppca_tangent_space *space,
                              const ppca_influence *influence, double *trace);

/* ---- likelihood_ratio.c and residuals.c: the two statistics ---- */

ppca_status ppca_test_likelihood_ratio(ppca_run *run, const ppca_test_request *request,
                                       ppca_fit_test *test);
ppca_status ppca_test_residual_moments(ppca_run *run, const ppca_test_request *request,
                                       ppca_fit_test *test);

/* ---- parameters.c: the test of an earlier model's parameters ---- */

/* Adds its chi-square to that of the structure, unless it is so small that the rows must overlap
 * with the model's own. It would then only dilute the test. */
void ppca_join_parameter_test(double statistic, double freedom, ppca_fit_test *test);

/* Finds that chi-square for a scaled test, and joins it. `fitted` and `given_model` are on the
 * scale of the space, and n is the number of rows that the influences stand for. */
ppca_status ppca_test_parameters(ppca_run *run, const ppca_tangent_space *space,
                                 const ppca_influence *influence, const double *fitted,
                                 const ppca_given_model *given_model, double n,
                                 ppca_fit_test *test);

/* ---- indices.c ---- */

/* Sets the test's index statistic, multiplier and independence, from observed and fitted
 * correlations. */
ppca_status ppca_estimate_discrepancy(ppca_run *run, size_t p, const double *observed,
                                      const double *fitted, double n, double bias,
                                      ppca_fit_test *test);

#endif
