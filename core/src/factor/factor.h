/* Maximum likelihood for Sigma = W W' + Psi on a covariance matrix S, where Psi is diagonal and
 * constant within groups; and principal-axis factoring, which only approaches it. */
#ifndef PPCA_FACTOR_FACTOR_H
#define PPCA_FACTOR_FACTOR_H

#include "eigen/eigen.h"
#include "sbic/sbic.h"

#include <float.h>

/* ---- loadings.c ----
 * The model Sigma = W W' + Psi: its best loadings for given noise, and what they imply. */

/* Noise variances that are shared within s groups of variables. */
typedef struct ppca_noise {
  size_t s;
  const size_t *group;
  double *floor, *ceiling; /* the optimum lies between them */
  double *mean_variance;   /* the optimum for k = 0 */
  double *size;            /* variables in each group */
} ppca_noise;

/* The floors are the option delta times `reference`, or times the variances if that is NULL. */
ppca_status ppca_noise_init(ppca_run *run, const double *variance, size_t p,
                            const ppca_partition *partition, const double *reference,
                            ppca_noise *noise);

/* Brings the groups' variances between their floors and ceilings. */
void ppca_clamp_noise(const ppca_noise *noise, double *psi);

/* The caller provides psi and the loadings. */
typedef struct ppca_factors {
  size_t k;
  double *psi;      /* one for each group */
  double *loadings; /* p x k; W' Psi^-1 W is diagonal and descending */
  double deviance;  /* log det(Sigma) + trace(Sigma^-1 S) */
  double rounding;  /* a bound on that of the deviance, which grows with S_ii / psi_i */
  bool converged;
} ppca_factors;

static inline double ppca_loglik_at(double deviance, size_t p, double n) {
  return -n / 2 * ((double)p * PPCA_LOG_2PI + deviance);
}

/* The deviance of isotropic noise beside k of p eigenvalues. Of the p dimensions, the data fill
 * `span`. */
double ppca_isotropic_deviance(const double *values, size_t k, double noise, size_t p, size_t span);

/* The factor on which variable j loads most; the first of equals. */
static inline size_t ppca_dominant_factor(const double *W, size_t p, size_t k, size_t j) {
  size_t most = 0;
  for (size_t h = 1; h < k; h++)
    most = fabs(W[j + h * p]) > fabs(W[j + most * p]) ? h : most;
  return most;
}

/* The variance that p x k loadings of uncorrelated factors give variable j. */
static inline double ppca_common_variance(const double *W, size_t p, size_t k, size_t j) {
  double sum = 0;
  for (size_t h = 0; h < k; h++)
    sum += W[j + h * p] * W[j + h * p];
  return sum;
}

/* Adds W W' + diag(psi) to the lower triangle of a p x p matrix. */
void ppca_add_factor_covariance(const double *W, const double *psi, size_t p, size_t k,
                                double *sigma);

/* The deviance is a difference of terms as large as `ratios`, the sum of S_ii / psi_i. */
static inline double ppca_deviance_rounding(size_t p, double ratios) {
  return DBL_EPSILON * (16 + sqrt((double)p)) * ratios;
}

/* A start from nothing: what the principal components of the correlations leave unexplained. */
ppca_status ppca_factors_start(ppca_run *run, const ppca_operator *covariance,
                               const ppca_noise *noise, ppca_factors *fit);

/* A start from fit->psi, which is brought inside the bounds, and the first `known` loadings. */
ppca_status ppca_factors_extend(ppca_run *run, const ppca_operator *covariance,
                                const ppca_noise *noise, size_t known, ppca_factors *fit);

/* The best loadings for fit->psi as it stands, and their deviance. `tolerance` is that of
 * ppca_leading_eigenpairs. */
ppca_status ppca_factors_profile(ppca_run *run, const ppca_operator *covariance,
                                 const ppca_noise *noise, double tolerance, ppca_factors *fit);

/* ---- quasi_newton.c ---- */

/* From a start to the nearest optimum, until the deviance has less than `tolerance` to fall. */
ppca_status ppca_factors_minimise(ppca_run *run, const ppca_operator *covariance,
                                  const ppca_noise *noise, double tolerance, ppca_factors *fit);

/* ppca_factors_extend and then that, for a stored p x p covariance of n rows and a noise variance
 * for each column, until about `tolerance` of log-likelihood is left to gain. It has k >= 1. */
ppca_status ppca_factors_of_matrix(ppca_run *run, const double *matrix, size_t p, double n,
                                   size_t known, double tolerance, ppca_factors *fit);

/* ---- problem.c ----
 * A covariance and a noise partition, with what the fits of every k need of them. */

/* Fits are compared by their discrepancy: the deviance less the saturated model's. */
typedef struct ppca_problem {
  size_t p;
  double n;
  ppca_operator covariance;
  ppca_noise noise;
  bool definite; /* the covariance has an inverse; else the next two hold fallback values */
  double saturated_deviance; /* log det S + p, or 0 */
  double
      *partial_variance; /* of each group, by regression on all other variables; or its variance */
  /* For Newton's method; NULL in a problem of products. */
  double *precision; /* the inverse of the correlation matrix */
  double *root;      /* precision = root' root */
  size_t nuisance;   /* factors of infinite variance that every model has beside its k */
} ppca_problem;

/* The floors are delta times `reference`, or times the variances if that is NULL. Fails with
 * PPCA_ERROR_NUMERICAL unless the covariance, which has both triangles, is positive definite. */
ppca_status ppca_problem_init(ppca_run *run, ppca_problem *problem, const double *covariance,
                              size_t p, double n, const ppca_partition *partition,
                              const double *reference);

/* The same for a covariance that has lost `count` directions, along these p x count loadings. The
 * discrepancy is then that of the contrasts, and only Newton's method applies. */
ppca_status ppca_problem_of_contrasts(ppca_run *run, ppca_problem *problem,
                                      const ppca_operator *covariance, double n,
                                      const ppca_partition *partition, const double *nuisance,
                                      size_t count);

/* A problem that holds no p x p matrix of its own. `unexplained` has 1 / (S^-1)_ii for each
 * variable, or is NULL, and then `logdet` is not read. */
ppca_status ppca_problem_of_products(ppca_run *run, ppca_problem *problem,
                                     const ppca_operator *covariance, double n,
                                     const ppca_partition *partition, const double *unexplained,
                                     double logdet);

/* Adds what Newton's method needs to a problem with a stored, positive definite covariance. */
ppca_status ppca_problem_invert(ppca_run *run, ppca_problem *problem);

/* The discrepancy that is worth this much log-likelihood, or that rounding may hide if that is
 * more. */
double ppca_discrepancy_margin(const ppca_problem *problem, double loglik);

/* Whether a fit cannot be told from the saturated model. */
bool ppca_is_exact(const ppca_problem *problem, double discrepancy);

/* How many of the groups' variances are at or below their floor. */
size_t ppca_count_at_floor(const double *floor, const double *psi, size_t s);

typedef struct ppca_optimum {
  double *psi; /* one for each group */
  double discrepancy;
  bool converged;
} ppca_optimum;

/* What a search has found already. A minimisation that is clearly heading for one of these, or for
 * something worse than `cutoff`, is given up, and gets an infinite discrepancy. */
typedef struct ppca_known_optima {
  const ppca_optimum *optima;
  size_t count;
  double cutoff;
} ppca_known_optima;

/* Whether a minimisation at psi, with this discrepancy and at most `decrease` still to lose, is
 * about to end in a known optimum. */
bool ppca_nears_known(const ppca_problem *problem, const ppca_known_optima *known,
                      const double *psi, double discrepancy, double decrease);

/* ---- effort.c ----
 * How long to search for better optima. */

/* How hard to look at one k. */
typedef enum ppca_effort {
  PPCA_EFFORT_NONE,
  PPCA_EFFORT_NEIGHBOURS, /* the classical start, and the best fits at k - 1 and k + 1 */
  PPCA_EFFORT_FULL        /* those, then exploring until that stops paying */
} ppca_effort;

/* The effort that a model deserves when its score is `deficit` below the best. */
ppca_effort ppca_effort_for(const ppca_run *run, size_t p, double n, double deficit);

/* Starts in a row that may fail to improve the best before a k is left alone. `optima` is how many
 * distinct ones have been found. */
size_t ppca_patience(const ppca_run *run, size_t p, size_t optima);

/* The most starts with one k: the option, or without a stored matrix what the rows' size allows. */
size_t ppca_most_starts(const ppca_run *run, const ppca_problem *problem, size_t k);

/* How many starts with at most k factors may run side by side. */
size_t ppca_starts_at_once(const ppca_run *run, const ppca_problem *problem, size_t k);

/* ---- local.c ----
 * The local optimum nearest to a start, by whichever method costs less: Newton's, whose few steps
 * cost p^3 each, or a minimisation on products with k vectors. */

bool ppca_prefers_lbfgs(const ppca_run *run, const ppca_problem *problem, size_t k);

typedef struct ppca_local_fit {
  size_t k;
  bool own_start; /* ignore the variances given, and start as the method likes to */
  bool rough;     /* the model cannot win, so its last digits are not worth having */
  const ppca_known_optima *known; /* may be NULL */
  /* Space for p x k loadings, if k suits products. The first `valid` belong to the variances: going
   * in, they shorten the way; coming out, they are all k or none. */
  double *loadings;
  size_t valid;
} ppca_local_fit;

/* Minimises from optimum->psi. */
ppca_status ppca_local_optimum(ppca_run *run, const ppca_problem *problem, ppca_local_fit *local,
                               ppca_optimum *optimum);

/* The discrepancy of these variances as they stand, and unless NULL their best p x k loadings. */
ppca_status ppca_evaluate_variances(ppca_run *run, const ppca_problem *problem, size_t k,
                                    double *loadings, ppca_optimum *point);

/* ---- profile.c ----
 * The likelihood of partitioned noise with the loadings profiled out.
 *
 * With (e, V) the eigenpairs of Psi^-1/2 S Psi^-1/2, up to k values above 1 are the leading ones,
 * which the loadings absorb. The trailing ones give the discrepancy:
 *
 *   f = sum(e - log e - 1),   loglik = saturated - n f / 2
 *
 * The code works with gamma = 1 / e, the eigenvalues of Psi^1/2 S^-1 Psi^1/2: a variance at its
 * floor then gives a tiny leading value instead of a huge one that would blur the trailing ones. */

typedef struct ppca_profile {
  double *psi;             /* s */
  double *gamma, *vectors; /* ascending, so the leading ones come first */
  size_t leading;
  double discrepancy;
} ppca_profile;

ppca_status ppca_profile_init(ppca_run *run, const ppca_problem *problem, ppca_profile *profile);

/* Fills in the profile at its psi. */
ppca_status ppca_profile_at(ppca_run *run, const ppca_problem *problem, size_t k,
                            ppca_profile *profile);

/* The best p x k loadings for these group variances, in canonical order, and their discrepancy. */
ppca_status ppca_profile_loadings(ppca_run *run, const ppca_problem *problem, size_t k,
                                  const double *psi, double *loadings, double *discrepancy);

/* Derivatives in the relative steps d, where psi becomes psi (1 + d). In these coordinates the
 * discrepancy is nearly quadratic all the way down to the floor. Matrices are s x s lower
 * triangles. */
typedef struct ppca_derivatives {
  double *gradient;
  double *fisher;  /* the expected Hessian, which is positive semi-definite */
  double *hessian; /* may be NULL */
} ppca_derivatives;

/* The Hessian's coupling of leading and trailing pairs is approximated to `tolerance`; 0 makes it
 * exact. */
ppca_status ppca_derivatives_at(ppca_run *run, const ppca_problem *problem,
                                const ppca_profile *profile, double tolerance,
                                const ppca_derivatives *derivatives);

/* ---- newton.c ----
 * The local optimum of the noise variances nearest to a start, by Newton's method. */

/* Minimises from optimum->psi, which is first brought inside the bounds. `known` may be NULL. */
ppca_status ppca_newton(ppca_run *run, const ppca_problem *problem, size_t k,
                        const ppca_known_optima *known, ppca_optimum *optimum);

/* ---- search.c ----
 * The search for the global optimum of one noise structure, over several k at once. Starts run in
 * batches whose make-up and order do not depend on the number of threads. */

typedef struct ppca_search ppca_search;

/* A search over first <= k < end, in working memory. */
ppca_status ppca_search_create(ppca_run *run, const ppca_problem *problem, size_t first, size_t end,
                               ppca_search **search);

/* Queues a start: these variances, or the classical start for NULL. The option `starts` caps them.
 * `rough` is as in ppca_local_fit. */
ppca_status ppca_search_offer(ppca_run *run, ppca_search *search, size_t k, const double *psi,
                              bool rough);

/* Runs what is queued. */
ppca_status ppca_search_flush(ppca_run *run, ppca_search *search);

/* Spends effort[k - first] on each k. *advanced says whether any start was still to be made. */
ppca_status ppca_search_refine(ppca_run *run, ppca_search *search, const ppca_effort *effort,
                               bool *advanced);

/* NULL before the first start at that k. */
const ppca_optimum *ppca_search_best(const ppca_search *search, size_t k);

/* The p x k loadings of that fit, or NULL if they are not at hand. */
const double *ppca_search_loadings(const ppca_search *search, size_t k);

/* ---- single.c ---- */

/* The whole search for one k, and unless NULL the p x k loadings of the best fit. With `warm`,
 * best->psi is a start too. */
ppca_status ppca_search_one(ppca_run *run, const ppca_problem *problem, size_t k, bool warm,
                            ppca_effort effort, ppca_optimum *best, double *loadings);

/* ---- least_squares.c ---- */

typedef struct ppca_least_squares {
  size_t p, k;
  const double *correlations; /* p x p, both triangles; it may be indefinite */
  const double *weights;      /* likewise, or NULL for ones. The diagonal is not read. */
  double floor;               /* of the uniquenesses */
  double *loadings;           /* p x k. With L' L diagonal and descending, once they are fitted. */
  bool converged;
} ppca_least_squares;

/* The best of a few starts, as the option `starts` allows. With `warm`, the loadings are the first.
 */
ppca_status ppca_fit_least_squares(ppca_run *run, bool warm, ppca_least_squares *fit);

/* ---- principal_axis.c ----
 * A covariance matrix S in units of its noise: the leading eigenpairs of Psi^-1/2 S Psi^-1/2, where
 * Psi is estimated beside k factors. */

/* The most factors that are looked for, and how many eigenvalues beyond the k-th are kept known. */
enum { PPCA_MOST_FACTORS = 100, PPCA_LOOK_AHEAD = 8 };

typedef struct ppca_principal_fit {
  ppca_operator covariance; /* with a positive diagonal. It may change between solves. */
  double n;                 /* the observations behind it */
  size_t k, most;           /* factors, and the most that there is workspace for */
  double *scaling;          /* Psi^-1/2 */
  double *proposal;         /* the scaling of the next step */
  size_t known;
  double *values, *vectors; /* known, descending; p x known, orthonormal */
  double trace;
  bool regressed; /* the noise that regression leaves has been tried as a start */
  ppca_eigenpairs leading;
} ppca_principal_fit;

/* Allocates it. The caller then sets the covariance and n. */
ppca_status ppca_principal_fit_init(ppca_run *run, size_t p, size_t most, ppca_principal_fit *fit);

/* No factor: all variance is noise. */
ppca_status ppca_fit_no_factors(ppca_run *run, ppca_principal_fit *fit);

/* Makes sure that the eigenpairs beyond the j-th are known. */
ppca_status ppca_look_beyond(ppca_run *run, ppca_principal_fit *fit, size_t j);

/* Iterates the noise beside k factors, whose eigenpairs must be known. */
ppca_status ppca_refit_noise(ppca_run *run, ppca_principal_fit *fit, size_t k);

/* The steps that it takes in any case. */
size_t ppca_least_steps(size_t p);

/* The mean of the eigenvalues that follow the first j. */
double ppca_noise_level(const ppca_principal_fit *fit, size_t j);

/* Psi^-1/2 W for the first k factors: p x k. */
void ppca_whitened_loadings(const ppca_principal_fit *fit, size_t k, double *loadings);

/* The logarithm of the ratio of the j-th eigenvalue to the next. */
static inline double ppca_eigengap(const ppca_principal_fit *fit, size_t j) {
  return log(fit->values[j - 1] / fit->values[j]);
}

/* The mean of the few gaps after that one, or 0 if there are none. */
double ppca_following_gaps(const ppca_principal_fit *fit, size_t j);

/* How many of the known eigenvalues the rows can make positive. */
static inline size_t ppca_known_rank(const ppca_principal_fit *fit) {
  return (size_t)fmin((double)fit->known, fit->n - 1);
}

/* Whether the eigenvalues after the j-th lie within twice the edge of pure noise. */
bool ppca_rest_is_near_noise(const ppca_principal_fit *fit, size_t j);

/* Whether they are all rounding. */
bool ppca_leaves_nothing(const ppca_principal_fit *fit, size_t j);

/* The largest eigenvalue of pure noise beside j factors, over the noise level: the centre and the
 * scale of its Tracy-Widom law. */
typedef struct ppca_edge {
  double centre, scale;
} ppca_edge;

ppca_edge ppca_edge_of(double n, size_t p, size_t j);

/* How far an eigenvalue, over the noise, stands above that edge in units of the scale. */
static inline double ppca_above_edge(ppca_edge edge, double ratio) {
  return (ratio - edge.centre) / edge.scale;
}

/* The same for eigenvalue j + 1 of a fit. */
double ppca_tracy_widom(const ppca_principal_fit *fit, size_t j);

/* Moves k on, past at most so many gaps, among the factors that stand well above the edge, and fits
 * the noise beside them. It goes on from the present k and scaling, or starts afresh if `known` is
 * 0. */
ppca_status ppca_fit_principal_axes(ppca_run *run, ppca_principal_fit *fit, size_t most_eigengaps);

#endif
