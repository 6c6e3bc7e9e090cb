/* ppca-sbic: the number of components of probabilistic PCA, factor analysis and the
 * partitioned-noise models between them, by the singular BIC.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * Conventions of every function here:
 *  - Matrices are column-major. Rows are observations and columns are variables.
 *  - Indices count from 0. The sentences of a report count from 1.
 *  - Inputs are only read, and no pointer to them outlives the call.
 *  - `options` may be NULL for the defaults, and `report` may be NULL.
 *  - A result passed back through a pointer to a pointer is released with ppca_free, and is NULL
 *    after a failure. Later releases may append fields to it.
 *  - Any number of threads may call at once. */
#ifndef PPCA_SBIC_H
#define PPCA_SBIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define PPCA_API __attribute__((visibility("default")))
#else
#define PPCA_API
#endif

#define PPCA_VERSION "1.2.0"

/* In place of a count: let the library choose. */
#define PPCA_AUTO SIZE_MAX

/* ---- Failures and warnings ---- */

typedef enum ppca_status {
  PPCA_OK = 0,
  PPCA_ERROR_OPTION = 1,         /* a bad argument, or options that conflict */
  PPCA_ERROR_SIZE = 2,           /* empty input, or lengths that do not match */
  PPCA_ERROR_NONFINITE = 3,      /* Inf, or squares outside the range of a double */
  PPCA_ERROR_MISSING = 4,        /* NaN in input that must be complete */
  PPCA_ERROR_CONSTANT = 5,       /* no column varies */
  PPCA_ERROR_COVARIANCE = 6,     /* not symmetric, or clearly indefinite */
  PPCA_ERROR_RANK_DEFICIENT = 7, /* dependent columns that may not be resolved */
  PPCA_ERROR_WIDE = 8,           /* wide data, with something that needs tall data */
  PPCA_ERROR_TOO_LARGE = 9,      /* beyond a limit of doc/large-data.md */
  PPCA_ERROR_MEMORY = 10,
  PPCA_ERROR_NUMERICAL = 11, /* LAPACK did not converge */
  PPCA_CANCELLED = 12,       /* by the progress callback */
  PPCA_ERROR_BUILD = 13      /* the BLAS or LAPACK that is loaded does not fit this build */
} ppca_status;

typedef enum ppca_warning {
  PPCA_WARNING_CONSTANT_COLUMNS = 0,
  PPCA_WARNING_DEPENDENT_COLUMNS = 1,
  PPCA_WARNING_NEARLY_DEPENDENT = 2,
  PPCA_WARNING_UNEQUAL_NOISE = 3,
  PPCA_WARNING_AT_LIMIT = 4,
  PPCA_WARNING_DEGENERATE = 5,
  PPCA_WARNING_HEYWOOD = 6,
  PPCA_WARNING_NOT_CONVERGED = 7,
  PPCA_WARNING_UNPAIRED_COLUMNS = 8,
  PPCA_WARNING_LOOKS_LIKE_COVARIANCE = 9,
  PPCA_WARNING_ZERO_ROW = 10,
  PPCA_WARNING_FEW_DRAWS = 11,
  PPCA_WARNING_ASSUMPTIONS = 12,
  PPCA_WARNING_UNIDENTIFIED = 13,
  PPCA_WARNING_SPARSE_COLUMNS = 14,
  PPCA_WARNING_INDEFINITE = 15,
  PPCA_WARNING_FAILED_RUNS = 16,
  PPCA_WARNING_OTHER_DATA = 17
} ppca_warning;

enum { PPCA_TEXT_SIZE = 400, PPCA_MAX_WARNINGS = 16 };

/* What a call has to say, in sentences that name the rows and columns concerned. A call that fails
 * keeps the warnings that it had raised. */
typedef struct ppca_report {
  char error[PPCA_TEXT_SIZE]; /* empty after success */
  size_t warning_count;
  struct {
    ppca_warning kind;
    char text[PPCA_TEXT_SIZE];
  } warnings[PPCA_MAX_WARNINGS];
} ppca_report;

/* For a program that words its own advice. Where the kind of a message does not settle what to do,
 * a static key such as "fixedSum" stands in the message's place here; elsewhere NULL. */
typedef struct ppca_remedies {
  const char *error, *warnings[PPCA_MAX_WARNINGS];
} ppca_remedies;

/* Short names, such as "rankDeficient". The strings are static. */
PPCA_API const char *ppca_status_name(ppca_status status);
PPCA_API const char *ppca_warning_name(ppca_warning warning);

/* Releases any result of this library. NULL is allowed. */
PPCA_API void ppca_free(void *result);

/* ---- Input ---- */

typedef enum ppca_type {
  PPCA_DOUBLE = 0,
  PPCA_FLOAT = 1,
  PPCA_INT8 = 2,
  PPCA_UINT8 = 3, /* also for logical data */
  PPCA_INT16 = 4,
  PPCA_UINT16 = 5,
  PPCA_INT32 = 6,
  PPCA_UINT32 = 7,
  PPCA_INT64 = 8,
  PPCA_UINT64 = 9
} ppca_type;

/* Dense when column_start is NULL. Otherwise compressed sparse columns: column j holds the entries
 * from column_start[j] up to column_start[j + 1], with rising row_index. NaN is a missing value. */
typedef struct ppca_matrix {
  const void *values;
  size_t rows, columns;
  ppca_type type;
  const size_t *column_start, *row_index;
} ppca_matrix;

/* All that the models need of complete rows. */
typedef struct ppca_moments {
  size_t p;
  double n;        /* observations */
  double rows;     /* rows that they stood in: below n when counts exceed 1 */
  double epsilon;  /* relative precision of the least precise block */
  double *mean;    /* p */
  double *scatter; /* p x p centred cross-products, both triangles */
} ppca_moments;

typedef enum ppca_input_kind {
  PPCA_ROWS = 0,
  PPCA_COVARIANCE = 1,  /* whole or one triangle; divisor n - 1, or n when not centred */
  PPCA_EIGENVALUES = 2, /* of such a matrix, in any order; isotropic selection only */
  PPCA_MOMENTS = 3
} ppca_input_kind;

/* Fields that do not belong to the kind stay zero. */
typedef struct ppca_input {
  ppca_input_kind kind;
  ppca_matrix matrix;
  const double *frequency; /* PPCA_ROWS: a non-negative whole count for each row, or NULL */
  double n;                /* PPCA_COVARIANCE and PPCA_EIGENVALUES */
  const ppca_moments *moments;
} ppca_input;

/* ---- Preparing the data ---- */

typedef enum ppca_step {
  PPCA_STEP_DEFAULT = 0, /* off, but automatic in ppca_choose and ppca_polychoric */
  PPCA_STEP_OFF = 1,
  PPCA_STEP_ON = 2,
  PPCA_STEP_AUTOMATIC = 3 /* where the data call for it */
} ppca_step;

/* What was done to the data before they were analysed. */
typedef struct ppca_prepared {
  size_t wild_count, *wild; /* wild_count x 2: the row and column of each cell taken as missing */
  double *limits;           /* p x 2: a cell outside its column's two is wild; or NULL */
  double nu;                /* of the multivariate t that weighted the rows; Inf for no weights */
  size_t taps;              /* 0 for no filter */
  double *filter;           /* taps: row t became the sum of filter[h] times row t - h */
  size_t ordinal_count, *ordinal; /* the columns taken as ordered categories */
  /* categories x ordinal_count, with NaN beyond a column's own: the value of each category, rising,
   * and its upper threshold on the standard normal scale. */
  size_t categories;
  double *values, *thresholds;
  /* p x fixed_count, orthonormal, on the scale of W. Under unequal noise, each direction that the
   * rows have lost, as to a fixed sum, acts as a factor of infinite variance with these loadings.
   */
  size_t fixed_count;
  double *fixed;
} ppca_prepared;

/* ---- Options ---- */

typedef enum ppca_missing {
  PPCA_MISSING_EM = 0,
  PPCA_MISSING_DROP = 1,
  PPCA_MISSING_ERROR = 2
} ppca_missing;

typedef enum ppca_rank_rule {
  PPCA_RANK_AUTO = 0,
  PPCA_RANK_DROP = 1,
  PPCA_RANK_PROJECT = 2,
  PPCA_RANK_NOISE_FREE = 3,
  PPCA_RANK_ERROR = 4,
  PPCA_RANK_DERIVED = 5 /* as PPCA_RANK_AUTO, but leaves out derived columns under any noise */
} ppca_rank_rule;

typedef enum ppca_rotation {
  PPCA_ROTATE_NONE = 0,
  PPCA_ROTATE_VARIMAX = 1,
  PPCA_ROTATE_QUARTIMAX = 2,
  PPCA_ROTATE_PROMAX = 3,
  PPCA_ROTATE_OBLIMIN = 4,
  PPCA_ROTATE_GEOMIN = 5,
  PPCA_ROTATE_EQUAMAX = 6,
  PPCA_ROTATE_PARSIMAX = 7,
  PPCA_ROTATE_BIFACTOR = 8,
  PPCA_ROTATE_TARGET = 9
} ppca_rotation;

typedef enum ppca_estimator {
  PPCA_ESTIMATOR_ML = 0,
  /* Least squares on the correlations. Both need a given k, and imply diagonal noise. */
  PPCA_ESTIMATOR_ULS = 1, /* unweighted; takes singular and indefinite matrices */
  PPCA_ESTIMATOR_DWLS = 2 /* diagonally weighted, for ordinal items */
} ppca_estimator;

typedef enum ppca_test {
  PPCA_TEST_AUTO = 0,   /* scaled for ordinal items, sampling weights and least squares of rows */
  PPCA_TEST_NORMAL = 1, /* assumes normal rows */
  PPCA_TEST_SCALED = 2  /* corrected by the rows' influence on the moments */
} ppca_test;

/* Called often, and on the calling thread only, with the current stage and the share of it that is
 * done. Return false to cancel. */
typedef bool (*ppca_progress)(void *data, const char *stage, double done);

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order of the fields is released */
typedef struct ppca_options {
  size_t size;                   /* set by ppca_options_init, so that the struct can grow */
  bool centered;                 /* true: estimate the mean */
  bool standardize;              /* false */
  bool prune;                    /* true: leave hopeless models unfitted */
  ppca_missing missing;          /* PPCA_MISSING_EM */
  ppca_rank_rule rank_deficient; /* PPCA_RANK_AUTO */
  ppca_rotation rotation;        /* PPCA_ROTATE_NONE */
  size_t max_components;         /* PPCA_AUTO: as many as the data allow */
  /* The noise structures: p x structures labels. Variables with one label share a variance.
   * NULL means isotropic noise, and a check of whether that suits the data. */
  const size_t *groups;
  size_t structures;
  /* Positive weights, a row for each k from 0, in one column or one for each structure.
   * NULL is uniform. */
  const double *prior;
  size_t prior_rows, prior_columns;
  double delta;  /* 1e-6: a noise variance stays above delta times its column's */
  size_t starts; /* PPCA_AUTO: caps the starts that one model is searched from */
  /* Criteria to compare or simulate, by name. NULL gives the function's default. */
  const char *const *methods;
  size_t method_count;
  double shape, precision; /* a and phi of the method "ng"; 0 when not set */
  size_t runs;             /* PPCA_AUTO: 200 for parallel analysis, otherwise 1000 */
  size_t draws;            /* 7000 */
  uint64_t seed;           /* 0 */
  ppca_progress progress;  /* NULL */
  void *progress_data;

  ppca_remedies *remedies;  /* NULL; if set, it is filled beside the report */
  const char *const *names; /* NULL, or a UTF-8 name for each column, for the report */
  size_t name_count;
  ppca_step robust;  /* wild cells become missing, and rows get the weights of a t */
  ppca_step serial;  /* rows are in time order, and are filtered to white noise */
  ppca_step ordinal; /* columns are ordered categories of latent normal variables */
  bool check;        /* true: after a selection, warn if the data break its assumptions */
  /* true. With false, a fit of a given k may leave its selection's eigenvalues NULL. */
  bool spectrum;
  const size_t *ordinal_columns; /* NULL; if set, just these columns are ordinal */
  size_t ordinal_count;
  const size_t *columns; /* NULL; if set, a fit of a given k leaves out all others */
  size_t column_count;
  const double *target; /* of PPCA_ROTATE_TARGET: p x k loadings, NaN where one is free */
  size_t target_rows, target_columns;
  double alpha; /* 0.05: bootstrap intervals cover 1 - alpha */
  /* NULL. For functions that use a model: its selection's record of how the data were prepared. */
  const ppca_prepared *prepared;
  /* NULL. Likewise its fixed_sums, without which each sum has the weights of its direction. */
  const double *fixed_sums;
  bool distinct; /* false, but true in ppca_choose: rows that are copies of others do not count */
  /* NULL. For ppca_fit with `serial`: the filter of a choice that gave complete rows no weights,
   * which spares the search for both. */
  const double *filter;
  size_t taps;
  ppca_estimator estimator; /* PPCA_ESTIMATOR_ML; for ppca_fit and the functions that use a model */
  ppca_test test;           /* PPCA_TEST_AUTO; likewise */
  /* NULL, or a positive sampling weight for each row, on any scale. The number of observations is
   * then Kish's effective one. It turns `distinct` off. */
  const double *weights;
  size_t weight_count;
  ppca_step normalize; /* Kaiser's normalisation; PPCA_STEP_DEFAULT leaves it to the rotation */
} ppca_options;

/* Fills in the defaults: ppca_options_init(&options, sizeof options). */
PPCA_API void ppca_options_init(ppca_options *options, size_t size);

/* ---- Moments ---- */

/* Merges blocks of kind PPCA_ROWS or PPCA_MOMENTS; empty ones are ignored. A NaN is an error
 * unless options->missing is PPCA_MISSING_DROP. */
PPCA_API ppca_status ppca_merge_moments(const ppca_input *blocks, size_t count,
                                        const ppca_options *options, ppca_moments **moments,
                                        ppca_report *report);

/* ---- Selecting ---- */

/* Where an iterative fit ended, on the columns and the scale that were analysed. Its one use is
 * to be handed to ppca_fit. */
typedef struct ppca_solution {
  size_t count, k; /* columns and components */
  double loglik;
  bool converged;
  double *psi;      /* count, or NULL after a closed-form fit */
  double *mean, *W; /* count, and count x k; NULL unless values were missing */
} ppca_solution;

typedef struct ppca_selection {
  size_t k, structure;       /* the winner */
  size_t levels, structures; /* every table is levels x structures, and row j has j components */
  /* NaN, with posterior 0, for a model that was pruned or has no maximum. */
  double *scores, *loglik, *bic, *posterior;
  bool *saturated, *converged;
  size_t *heywood; /* noise variances at their floor */
  double n;
  size_t p;                /* columns given */
  size_t used, *columns;   /* the columns analysed */
  size_t *groups;          /* p x structures, numbered from 1; 0 for a column that was left out */
  double *eigenvalues;     /* used, descending, of the covariance; NULL if a fit needed none */
  size_t rank;             /* of that covariance */
  ppca_rank_rule resolved; /* what was done about a low rank; PPCA_RANK_AUTO for nothing */
  bool swapped;            /* wide data, scored with rows and columns exchanged */
  bool incomplete;         /* fitted by EM */
  ppca_solution solution;  /* the winner's */
  ppca_prepared prepared;
  /* p x prepared.fixed_count: the weights of the sums that are fixed, on the scale of W. */
  double *fixed_sums;
} ppca_selection;

/* Scores every number of components under every noise structure. */
PPCA_API ppca_status ppca_select(const ppca_input *input, const ppca_options *options,
                                 ppca_selection **selection, ppca_report *report);

/* The learning coefficient of k components and s noise variances in p dimensions, when the truth
 * has r components; NaN for r > k. Its multiplicity is 1. */
PPCA_API double ppca_learning_coefficient(double p, double k, double r, double s);

/* Any partially ordered family of models, in any order. */
typedef struct ppca_family {
  size_t count;
  double n;
  const double *loglik;       /* count */
  const double *lambda;       /* count x count: (i, j) is NaN unless model j lies in model i */
  const double *multiplicity; /* like lambda, or NULL for ones */
  const double *prior;        /* count, or NULL for uniform */
} ppca_family;

/* The sBIC of each model. scores and posterior have room for family->count values. */
PPCA_API ppca_status ppca_sbic_solve(const ppca_family *family, double *scores, double *posterior,
                                     ppca_report *report);

/* The same with options, of which it reads the progress callback. */
PPCA_API ppca_status ppca_sbic_solve_with(const ppca_family *family, const ppca_options *options,
                                          double *scores, double *posterior, ppca_report *report);

/* ---- Choosing on untidy data ---- */

/* The terms of a candidate's score, which doc/choosing.md lists. */
enum { PPCA_CHOICE_TERMS = 10 };

typedef struct ppca_choice {
  size_t k;        /* the most probable number of factors */
  size_t detected; /* all factors above the noise, and at least k */
  bool close;      /* k has a probability under 0.7 */
  bool noise_free; /* the data have rank k, and leave no noise to fit */
  size_t rival;    /* the second most probable k */
  /* For each factor tried: how far it stands above the noise, in Tracy-Widom units, and the
   * probability of that many factors less the largest of any other number. */
  size_t tried;
  double *excess, *margin;
  size_t leading;
  double *eigenvalues, *edges; /* leading: descending, and what noise alone would reach in each */
  double n, missing;           /* observations, and cells that were NaN */
  double repeats;        /* observations that only repeated another row, and were not counted */
  size_t p;              /* columns given */
  size_t used, *columns; /* the columns analysed */
  size_t fixed_sums;     /* directions that the rows have lost, as to a fixed sum */
  ppca_prepared prepared;
  size_t candidates;   /* the numbers of factors from 0 that were scored */
  double *probability; /* of each */
  double *terms;       /* candidates x PPCA_CHOICE_TERMS, without their weights */
  /* The fewest candidates that hold 0.8 of the probability, the most probable first. */
  size_t plausible_count, *plausible;
  size_t coarse; /* columns that look like ordinal items, but were taken as continuous */
} ppca_choice;

/* A probability for each number of factors, for any input but eigenvalues. Unlike the sBIC's, its
 * rule may improve between releases. It settles the columns itself, and ignores that option. */
PPCA_API ppca_status ppca_choose(const ppca_input *input, const ppca_options *options,
                                 ppca_choice **choice, ppca_report *report);

typedef struct ppca_correlations {
  size_t p;
  double *R; /* p x p, as estimated: it may be indefinite */
  /* Column j has the thresholds from start[j] up to start[j + 1]: none unless it is ordinal. */
  size_t *start;
  double *thresholds;
} ppca_correlations;

/* Polychoric, tetrachoric and polyserial correlations of rows, by two-step maximum likelihood. */
PPCA_API ppca_status ppca_polychoric(const ppca_input *input, const ppca_options *options,
                                     ppca_correlations **correlations, ppca_report *report);

/* ---- Models ---- */

/* (x - mu) / scale has covariance W Phi W' + diag(psi) on the listed columns. The others have rows
 * of zeros. Functions that use a model read the fields up to `combination`. */
typedef struct ppca_model {
  size_t p, k;
  size_t used, *columns;
  double *mu, *scale; /* p; mu is NaN for a column that was never observed */
  double *W, *Phi;    /* p x k and k x k */
  double *psi;        /* p; all zero in a noise-free model */
  double *coeff;      /* p x k orthonormal principal axes of W Phi W' */
  /* Dependent columns that were left out: x(derived) - mu = combination' (x(columns) - mu). */
  size_t derived_count, *derived;
  double *combination; /* used x derived_count */

  double *loadings, *uniqueness; /* W and psi on the correlation scale */
  double *ssloadings;            /* k sums of squared loadings */
  double *explained;             /* k percentages of the total variance */
  double *rotation;              /* k x k: W is the unrotated W times this */
  double n;                      /* observations */
  double loglik;                 /* in the data's own units; NaN after least squares */
  double chisq, dfe;             /* the test against the saturated model, or NaN */
  ppca_selection *selection;     /* the models that were compared; released with the model */
  double pvalue;                 /* of that test, or NaN */
  double *structure;             /* p x k correlations of the columns with the factors */
  double *variance;              /* k shares of the standardised variance: diag(Phi L' L) / used */
  ppca_estimator estimator;
  ppca_test test;   /* the one that was made; never PPCA_TEST_AUTO */
  const char *note; /* a static sentence on why the test is NaN or in doubt, or "" */
} ppca_model;

/* Fits k components under the best of the noise structures; PPCA_AUTO selects k too.
 * `known`, if not NULL, is the solution of an earlier selection under the one structure given now.
 * If it has the same likelihood on this input, it is the fit and no search is made. With a NaN
 * likelihood it is the first start of the search. */
PPCA_API ppca_status ppca_fit(const ppca_input *input, const ppca_options *options, size_t k,
                              const ppca_solution *known, ppca_model **model, ppca_report *report);

typedef enum ppca_scoring {
  PPCA_SCORE_REGRESSION = 0, /* the posterior mean */
  PPCA_SCORE_BARTLETT = 1,   /* weighted least squares */
  PPCA_SCORE_PROJECTION = 2, /* onto coeff */
  PPCA_SCORE_ANDERSON = 3,   /* Anderson and Rubin's, which are uncorrelated */
  PPCA_SCORE_TENBERGE = 4    /* ten Berge's, which have the correlations Phi */
} ppca_scoring;

/* Buffers of the caller, one row for each row of data. What is NULL is not computed. */
typedef struct ppca_row_results {
  ppca_scoring scoring;
  double *scores;   /* rows x k */
  double *denoised; /* rows x p */
  double *filled;   /* rows x p: the data, with conditional means in place of NaN */
  double *logpdf;   /* rows: log density of the observed cells */
} ppca_row_results;

/* Applies a model to rows in their original units, at O(pk) a complete row. */
PPCA_API ppca_status ppca_apply(const ppca_model *model, const ppca_matrix *data,
                                const ppca_options *options, const ppca_row_results *results,
                                ppca_report *report);

/* The fields of a model that depend on its rotation. */
typedef struct ppca_rotated {
  size_t p, k;
  double *W, *Phi, *loadings, *structure, *ssloadings, *rotation, *variance;
} ppca_rotated;

/* The rotation that the options name, without fitting again. It reads model->rotation too, unless
 * that is NULL. */
PPCA_API ppca_status ppca_rotate(const ppca_model *model, const ppca_options *options,
                                 ppca_rotated **rotated, ppca_report *report);

/* How well a model fits, and whether the data suit factoring. What does not apply is NaN. */
typedef struct ppca_assessment {
  size_t p, k;
  size_t used, *columns;
  double n;
  double chisq, dfe, pvalue; /* on the model's own rows, (n - 1) times the misfit, or that scaled */
  double rmsea, rmsea_ci[2], cfi, tli, srmr;
  /* p x p observed less fitted correlations: NaN for a column left out, NULL above 5000 columns. */
  double *residuals;
  double kmo, *msa; /* Kaiser's sampling adequacy, overall and of each column */
  double sphericity, sphericity_df, sphericity_p; /* Bartlett's test */
  char note[PPCA_TEXT_SIZE];                      /* why some are NaN or in doubt, or empty */
  ppca_estimator estimator;
  ppca_test test;
  bool new_rows; /* they are not those that the model was fitted to */
  /* Of the sum of the standardised columns, with reversed ones flipped. */
  double alpha, omega_total, omega_hierarchical;
  double *scale_omega; /* k: of the sum of the columns that load most on each factor */
  double *determinacy; /* k: the correlation of each factor with its regression score */
} ppca_assessment;

/* The options carry the model's noise structure and estimator. It reads model->n too: for rows
 * other than the model's own, the test allows for the error of estimates from so many, or none for
 * 0. */
PPCA_API ppca_status ppca_assess(const ppca_model *model, const ppca_input *input,
                                 const ppca_options *options, ppca_assessment **assessment,
                                 ppca_report *report);

typedef struct ppca_intervals {
  size_t p, k;
  size_t runs, failed; /* resamples, and those among them that gave no fit */
  size_t block;        /* consecutive rows that were drawn together */
  double alpha;
  double *se, *lower, *upper; /* p x k, of the loadings */
} ppca_intervals;

/* Resamples the rows, and refits under the options, which should be the model's. The result does
 * not depend on the number of threads. */
PPCA_API ppca_status ppca_bootstrap(const ppca_input *input, const ppca_model *model,
                                    const ppca_options *options, ppca_intervals **intervals,
                                    ppca_report *report);

/* ---- Other criteria ---- */

/* The names "sbic", "bic", "aic" and so on, by index; NULL past the last. */
PPCA_API const char *ppca_method_name(size_t index);

typedef struct ppca_verdict {
  const char *method;
  size_t k;
  size_t rows, columns;
  /* Row j has j components. For "parallel" it is the margin of eigenvalue j + 1. */
  double *scores;
} ppca_verdict;

typedef struct ppca_comparison {
  size_t count;
  ppca_verdict *verdicts;
  ppca_selection *selection; /* released with the comparison */
  /* On which correlations missing values were judged, and what the default left out; or empty. */
  char note[PPCA_TEXT_SIZE];
} ppca_comparison;

/* By default, every criterion that applies to the input and would not take long; "ng" only if its
 * prior is set. */
PPCA_API ppca_status ppca_compare(const ppca_input *input, const ppca_options *options,
                                  ppca_comparison **comparison, ppca_report *report);

typedef struct ppca_tally {
  const char *method;
  size_t *k;       /* the choice in each run */
  double correct;  /* share of runs with k = r */
  double distance; /* mean of |k - r| */
} ppca_tally;

typedef struct ppca_simulation {
  size_t r; /* eigenvalues above the smallest */
  size_t runs, count;
  ppca_tally *tallies;
} ppca_simulation;

/* Applies criteria, by default "sbic" and "bic", to Gaussian samples of size n from a population
 * with p positive eigenvalues. The result does not depend on the number of threads. */
PPCA_API ppca_status ppca_simulate(const double *eigenvalues, size_t p, double n,
                                   const ppca_options *options, ppca_simulation **simulation,
                                   ppca_report *report);

/* The log marginal likelihood of zero-mean PPCA with k components, averaged over draws of standard
 * normal loadings and an Exp(1) noise variance. The input is rows or moments. */
PPCA_API ppca_status ppca_evidence(const ppca_input *input, const ppca_options *options, size_t k,
                                   double *log_evidence, double *standard_error,
                                   ppca_report *report);

#ifdef __cplusplus
}
#endif

#endif
