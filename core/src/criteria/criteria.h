/* The other published rules for k, their comparison on data and in simulations, and the marginal
 * likelihood. */
#ifndef PPCA_CRITERIA_CRITERIA_H
#define PPCA_CRITERIA_CRITERIA_H

#include "base/platform.h"
#include "fit/fit.h"

/* ---- correlations.c ----
 * A sample's correlation matrix, for the criteria that start from it. */

/* Wide data have their p x p matrix formed only up to this many columns. */
enum { PPCA_WIDEST_CORRELATIONS = 2000 };

typedef struct ppca_scree {
  double *values; /* descending; at least as many as there are candidates */
  size_t count;   /* how many can be positive */
  double freedom; /* of the sample */
} ppca_scree;

/* With missing cells they are the saturated model's, if that has a fit and the rows are ample.
 * Otherwise they are those of the columns with their means filled in. */
bool ppca_uses_saturated(const ppca_analysis *analysis);

/* The complete rows whose correlations would be as noisy. */
double ppca_equivalent_rows(const ppca_analysis *analysis);

ppca_status ppca_correlations_of(ppca_run *run, const ppca_analysis *analysis, double **matrix);

/* `formed` is that matrix, or NULL. Wide rows do without it, and are always centred. */
ppca_status ppca_scree_of(ppca_run *run, const ppca_analysis *analysis, double *formed,
                          ppca_scree *scree);

/* The 95th percentile of simulated values, which it sorts. */
double ppca_upper_percentile(double *values, size_t count);

/* ---- special.c ----
 * Special functions, as logarithms, since the values overflow at ordinary sizes. */

/* The modified Bessel function of the second kind, for z > 0. */
double ppca_log_bessel_k(double order, double z);

/* The same for the orders first, first + 1, ..., into every `stride`-th place of out. */
void ppca_log_bessel_k_run(double first, size_t count, double z, double *out, size_t stride);

/* ---- normal_gamma.c ----
 * The normal-gamma criterion of Bouveyron, Latouche and Mattei: a sum of log densities, each a
 * function of one row's length. */

typedef struct ppca_ng_prior {
  double shape, precision;
  size_t p, levels;
  /* Optional: the densities on a grid of log squared lengths, from `origin` upwards. */
  double origin, *table;
} ppca_ng_prior;

/* Tabulates the densities round a typical squared length, for a prior that will see many rows.
 * Interpolation is good to about 1e-8 of a row's log density. */
ppca_status ppca_ng_tabulate(ppca_run *run, ppca_ng_prior *prior, double typical);

/* ---- table.c ----
 * The criteria for the number of components, in one table. */

/* One data set, as a criterion sees it. A simulation works some things out once for all its runs;
 * a criterion computes for itself those that are NULL. */
typedef struct ppca_case {
  const ppca_analysis *analysis;
  size_t levels;
  size_t runs;                /* for a criterion that simulates */
  const double *thresholds;   /* of parallel analysis */
  const double *row_squares;  /* squared lengths of the rows, for the normal-gamma prior */
  const ppca_ng_prior *prior; /* that prior */
} ppca_case;

/* Fills scores[0..levels), or that for each noise structure. NaN marks a k that is not scored. */
typedef ppca_status (*ppca_scorer)(ppca_run *run, const ppca_case *data, double *scores);

typedef enum ppca_verdict_rule {
  PPCA_LARGEST,
  PPCA_SMALLEST,
  PPCA_LEADING_POSITIVE,
  PPCA_LAST_POSITIVE,
  PPCA_POSTERIOR,
  PPCA_CLEAR_FACTORS /* has no scorer, since k does not follow from the scores alone */
} ppca_verdict_rule;

enum {
  PPCA_ANY_MODEL = 1,       /* scores every noise structure, with or without missing values */
  PPCA_NEEDS_EVERY_FIT = 2, /* pruning might hide its winner */
  PPCA_NEEDS_MATRIX = 4,    /* eigenvalues are not enough */
  PPCA_NEEDS_ROWS = 8,
  PPCA_NEEDS_WIDE_ROWS = 16,    /* rows, but only when the data are wide */
  PPCA_NEEDS_SETTINGS = 32,     /* the options shape and precision */
  PPCA_NEEDS_TRUTH = 64,        /* sets its prior from the population, so only for simulations */
  PPCA_ASSUMES_FULL_RANK = 128, /* and there takes p - 1 for the true number */
  PPCA_NEEDS_SQUARE = 256,      /* the p x p correlations, even of wide data */
  PPCA_NEEDS_SCREE = 512,       /* more eigenvalues than Onatski's window */
  PPCA_SLOW = 1024,             /* is in the default comparison only of few columns */
  PPCA_READS_INPUT = 2048, /* itself: it takes missing values, and may refuse on its own grounds */
  PPCA_OF_CORRELATIONS = 4096, /* and so takes missing values too */
  PPCA_SIMULATES = 8192        /* an eigendecomposition in each run */
};

typedef struct ppca_criterion {
  const char *name;
  ppca_scorer score;
  ppca_verdict_rule choice;
  unsigned traits;
} ppca_criterion;

enum { PPCA_MAX_CRITERIA = 16 };

typedef struct ppca_method_set {
  size_t count;
  const ppca_criterion *criteria[PPCA_MAX_CRITERIA];
  unsigned traits; /* of any of them */
} ppca_method_set;

/* NULL past the last. */
const ppca_criterion *ppca_criterion_at(size_t index);
void ppca_add_method(ppca_method_set *methods, const ppca_criterion *criterion);

/* The criteria that the options name, each once. Checks that their settings are given. */
ppca_status ppca_named_methods(ppca_run *run, ppca_method_set *methods);

/* Why a criterion cannot judge p columns with this many degrees of freedom, or NULL. */
const char *ppca_shape_obstacle(const ppca_criterion *criterion, size_t p, double freedom);

/* One for each noise structure if it scores them all, and else one. */
size_t ppca_score_columns(const ppca_criterion *criterion, const ppca_case *data);

/* Scores a case into `scores`, which has space for every cell of the lattice, and chooses k. */
ppca_status ppca_judge(ppca_run *run, const ppca_criterion *criterion, const ppca_case *data,
                       double *scores, size_t *k);

ppca_status ppca_judge_clear_factors(ppca_run *run, const ppca_case *data, double *scores,
                                     size_t *k);
ppca_status ppca_score_minka(ppca_run *run, const ppca_case *data, double *scores);
ppca_status ppca_score_pesel(ppca_run *run, const ppca_case *data, double *scores);
ppca_status ppca_score_gcv(ppca_run *run, const ppca_case *data, double *scores);
ppca_status ppca_score_parallel(ppca_run *run, const ppca_case *data, double *scores);
ppca_status ppca_score_ekc(ppca_run *run, const ppca_case *data, double *scores);
ppca_status ppca_score_map(ppca_run *run, const ppca_case *data, double *scores);
ppca_status ppca_score_nest(ppca_run *run, const ppca_case *data, double *scores);
ppca_status ppca_score_onatski(ppca_run *run, const ppca_case *data, double *scores);
ppca_status ppca_score_normal_gamma(ppca_run *run, const ppca_case *data, double *scores);

/* The 95th percentiles of the `levels` largest correlation eigenvalues of p independent columns
 * with this many degrees of freedom. */
ppca_status ppca_parallel_thresholds(ppca_run *run, size_t p, double freedom, size_t runs,
                                     size_t levels, double *thresholds);
enum { PPCA_PARALLEL_RUNS = 200 };

/* Onatski's rule takes the slope of this many eigenvalues, among which the smallest never is. */
enum { PPCA_ONATSKI_WINDOW = 5 };

#endif
