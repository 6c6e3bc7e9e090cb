/* The diagnostics of a selection, and the sequential test behind the count of clear factors. */
#ifndef PPCA_DIAGNOSE_INTERNAL_H
#define PPCA_DIAGNOSE_INTERNAL_H

#include "diagnose/diagnose.h"
#include "ordinal/ordinal.h"

/* ---- components.c ----
 * The components that a selection has counted, in units of the fitted noise. */

/* An eigenvalue that is this many times the next is no part of a continuum. */
#define PPCA_WIDE_GAP 1.5

/* They belong to the covariance of the columns, or for wide data to that of the rows. */
typedef struct ppca_components {
  const ppca_sample *sample; /* complete */
  const double *unit;        /* p: the noise's standard deviations; NULL if they are equal */
  size_t order;
  const double *matrix;
  ppca_spectrum spectrum;
  double noise;     /* the mean of the eigenvalues after the k-th */
  double gap;       /* the k-th eigenvalue over the next */
  double statistic; /* of that next one over the edge of pure noise, in Tracy-Widom units */

  /* The leading ones: all k, unless they are much of a wide spectrum. An observation x has the
   * scores weights' x, which have unit variance, and the fitted values loadings * scores. */
  size_t count;
  double *weights, *loadings; /* order x count */
} ppca_components;

/* For k >= 1 and a sample with a covariance or a gram. */
ppca_status ppca_components_of(ppca_run *run, const ppca_sample *sample, const double *unit,
                               size_t k, ppca_components *components);

/* The share of variable i that lies in the span of the components. */
double ppca_leverage(const ppca_components *components, size_t i);

/* ---- subsample.c ----
 * A dense copy of part of a sample's rows, for a look that costs far less than reading them all. */

/* Centred and scaled values, in evenly spread runs of consecutive rows; or, of wide data, in the
 * Gram matrix's rows and evenly spread columns. It has no row whose count is 0. */
typedef struct ppca_subsample {
  size_t height, width;
  size_t *rows, *columns; /* of the matrix, and as positions in the sample */
  double *values, *count; /* height x width, and each row's count */
  bool all_rows, whole;   /* no row was passed over; nor any column */
} ppca_subsample;

/* About `most` rows, or columns of wide data. `unit`, if not NULL, further divides each column. */
ppca_status ppca_subsample_of(ppca_run *run, const ppca_sample *sample, const double *unit,
                              size_t most, ppca_subsample *subsample);

/* ---- completion.c ---- */

/* A complete sample in place of an incomplete one: its missing cells are drawn from the fitted
 * model, so that what fits the model still does. NULL if too few cells are observed to tell. */
ppca_status ppca_completed_sample(ppca_run *run, const ppca_sample *sample,
                                  const ppca_solution *fit, const ppca_sample **completed,
                                  const size_t **rows);

/* ---- residual_tests.c ----
 * Signs, in the residuals and leverages of the counted components, that an assumption is broken.
 * Each is rare where the model holds. */

typedef struct ppca_residual_tests {
  bool uneven;                 /* the columns' residual variances differ */
  size_t high_leverage_column; /* the position of a column that may be a component by itself, or
                                  PPCA_NONE */

  /* These need rows. */
  bool serial;
  size_t lag; /* if so, the first at which the residuals are correlated */
  double autocorrelation;
  bool heavy; /* the residuals of some rows are far larger than those of others */
  size_t farthest_row;
  double farthest;          /* its distance, over the root mean square */
  size_t high_leverage_row; /* a row that is a component by itself, or PPCA_NONE */
  bool misses_component; /* a component has far less variance in the subsample than in the whole */
} ppca_residual_tests;

/* Overwrites the subsample, which is NULL if the sample has no rows. */
ppca_status ppca_test_residuals(ppca_run *run, const ppca_components *components,
                                const ppca_subsample *subsample, ppca_residual_tests *tests);

/* ---- wild_cells.c ----
 * Wild cells, such as codes for missing values, in data that were not prepared for them. */

/* Whether a complete sample may have any, in the subsample or outside it. `unit` is the
 * subsample's. */
bool ppca_may_be_wild(const ppca_sample *sample, const ppca_subsample *subsample,
                      const double *unit);

typedef struct ppca_wild_cells {
  size_t count;
  size_t row, column; /* of an example: the first of the commonest value */
  double value;
  size_t equal; /* cells with that value */
} ppca_wild_cells;

ppca_status ppca_find_wild_cells(ppca_run *run, const ppca_view *view, ppca_wild_cells *cells);

/* ---- diagnostics.c ----
 * The evidence on a selection's assumptions. */

/* Noise of known, equal variances passes this Tracy-Widom statistic once in about forty samples. */
#define PPCA_TRACY_WIDOM_CRITICAL 1.5

typedef struct ppca_diagnostics {
  const ppca_analysis *analysis;
  size_t k;
  bool isotropic; /* the winner's noise */
  bool searched;  /* for wild cells */
  ppca_wild_cells wild;

  /* The sample, with any missing cells drawn. NULL where its components were not examined: after
   * wild cells, for k = 0, and for input that does not show them. */
  const ppca_sample *sample;
  ppca_components components;
  ppca_residual_tests tests; /* its rows are the caller's */
  ppca_item_set items;       /* not sought if the last component stands far above the rest */
} ppca_diagnostics;

ppca_status ppca_run_diagnostics(ppca_run *run, const ppca_analysis *analysis,
                                 ppca_diagnostics *diagnostics);

/* Whether coarse items could have set the last component as far above the next eigenvalue. */
static inline bool ppca_may_be_coarse(const ppca_diagnostics *diagnostics) {
  const double coarse_gap = 4;
  return !diagnostics->isotropic || diagnostics->components.gap < coarse_gap;
}

/* ---- diagnosis.c ----
 * The assumption, if any, whose failure has probably made a selection's k wrong. */

/* Those of the rows come first, since they can give the signs of those of the covariance. */
typedef enum ppca_cause {
  PPCA_CAUSE_NONE = 0,
  PPCA_CAUSE_WILD_CELLS,
  PPCA_CAUSE_OUTLYING_ROW,
  PPCA_CAUSE_SERIAL_ROWS,
  PPCA_CAUSE_HEAVY_TAILS,
  PPCA_CAUSE_UNEQUAL_NOISE, /* factor analysis wins with `factors` */
  PPCA_CAUSE_EQUAL_FIT,     /* it fits as well with `factors`, which the sBIC does not reward */
  PPCA_CAUSE_COARSE_ITEMS,
  PPCA_CAUSE_MINOR_FACTORS,
  PPCA_CAUSE_CONTINUUM /* of minor factors, too long to count the clear ones */
} ppca_cause;

typedef struct ppca_diagnosis {
  ppca_cause cause;
  ppca_wild_cells wild;
  ppca_residual_tests tests; /* its rows are those of the caller */
  size_t factors;            /* clear ones; PPCA_NONE if they were not counted */
  size_t minor;              /* further ones above the noise */
  size_t items;              /* ordinal columns */
} ppca_diagnosis;

/* The run must have no report, and options for plain isotropic samples. Someone who has `insisted`
 * on equal noise by name is not told of other noise. */
ppca_status ppca_diagnose(ppca_run *run, const ppca_analysis *analysis, bool insisted,
                          ppca_diagnosis *diagnosis);

/* ---- unequal_noise.c ----
 * Whether factor analysis explains the data with fewer factors than an isotropic model needs. */

typedef struct ppca_rival {
  size_t factors; /* PPCA_NONE if there is no such model */
  bool wins;      /* its BIC beats every isotropic sBIC; otherwise it only fits about as well */
} ppca_rival;

/* For a sample with a covariance of full rank. Without `fit`, it takes one eigendecomposition, and
 * finds only a rival that wins with room to spare. */
ppca_status ppca_find_rival(ppca_run *run, const ppca_sample *sample, size_t k, bool fit,
                            ppca_rival *rival);

/* ---- markers.c ----
 * A factor's markers: the columns that load more on it than on any other, after varimax. */

typedef struct ppca_markers {
  double fewest;     /* markers of any factor */
  double weakest;    /* sum of the squared loadings of a factor's markers */
  double simplicity; /* the mean share of a column's communality that its own factor has */
} ppca_markers;

/* Of p x k loadings on the correlation scale, with k >= 1. */
ppca_status ppca_markers_of(ppca_run *run, const double *loadings, size_t p, size_t k,
                            ppca_markers *markers);

/* ---- sequential.c ----
 * For j = 0, 1, ... fitted factors, what they explain, and what the next eigenvalue looks like. */

/* Above this Tracy-Widom statistic a factor is detectable. Fitting each column's noise lowers the
 * statistic, so that noise passes it about twice in a hundred times. */
#define PPCA_DETECTABLE 0.75

typedef struct ppca_test_step {
  /* Of the next factor. */
  double value, edge; /* its eigenvalue and the edge of pure noise, over the mean of those left */
  double statistic;   /* the difference, in Tracy-Widom units */
  double gap;         /* the logarithm of its ratio to the next eigenvalue */
  double strength;    /* the variance along it, counted in columns */
  double spread;      /* over how many columns: 1 / sum v^4, for its eigenvector v */
  /* Of the fit. */
  double communality; /* the mean share of a column's variance that it explains */
  bool rotated;       /* and so has markers */
  ppca_markers markers;
  bool exact; /* it leaves nothing but rounding */
  size_t known;
  double *spectrum; /* known: all its leading eigenvalues, in the unit of `value` */
} ppca_test_step;

typedef struct ppca_sequential_test {
  size_t steps, detected; /* one step follows the first that is not detectable, where one can */
  ppca_test_step *step;
  bool items;  /* most columns are ordinal */
  double edge; /* of the eigenvalues of a correlation matrix of pure noise */
} ppca_sequential_test;

/* The covariance whose factors are counted. */
typedef struct ppca_factor_input {
  ppca_operator covariance;  /* of the columns used; only its p, if there are too few rows */
  double n;                  /* the observations that count */
  size_t nuisance;           /* leading factors that only stand for fixed sums */
  const double *variance;    /* the diagonal without those factors, if there are any */
  bool items;                /* most columns are ordinal */
  ppca_principal_fit *first; /* a principal-axis fit of that covariance, or NULL if none was made */
} ppca_factor_input;

/* Fills all of a zeroed choice that the covariance decides, in working memory. *wanted is the k
 * that it would be without the limit `most`; or PPCA_NONE if large factors run on beyond the count.
 */
ppca_status ppca_count_factors(ppca_run *run, const ppca_factor_input *counted, size_t most,
                               ppca_choice *choice, size_t *wanted);

/* ---- terms.c and probability.c ----
 * A score for each number of factors, and its softmax. */

/* test->steps x PPCA_CHOICE_TERMS. */
void ppca_score_terms(const ppca_sequential_test *test, double *terms);

/* Sets the probabilities and all that follows from them. The arguments are as above. */
ppca_status ppca_weigh_candidates(ppca_run *run, const ppca_sequential_test *test, size_t most,
                                  ppca_choice *choice, size_t *wanted);

bool ppca_is_plausible(const ppca_choice *choice, size_t k);

#endif
