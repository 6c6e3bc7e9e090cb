/* The first two steps of every call that analyses data:
 *
 *   screen   settles which rows and columns count, and the linear relations among those columns
 *   prepare  applies Robust, Serial and Ordinal to them
 *
 * All of it lives in working memory. */
#ifndef PPCA_PREPARE_PREPARE_H
#define PPCA_PREPARE_PREPARE_H

#include "dependence/dependence.h"
#include "factor/factor.h"
#include "ordinal/ordinal.h"

/* ---- plan.c: what a call asks of the data ---- */

typedef struct ppca_plan {
  size_t total; /* columns given */
  size_t k;     /* the components that will be fitted, or PPCA_AUTO for a selection */
  /* For ppca_choose: identifiers are left out too, and missing cells are filled. */
  bool for_choose;
  bool centred;                      /* the location is the mean */
  bool unequal_noise;                /* some noise structure is not isotropic */
  ppca_step robust, serial, ordinal; /* none is PPCA_STEP_DEFAULT */
  const bool *wanted;                /* the ordinal columns, unless they are left to the data */
  bool weighted;                     /* by sampling weights */
  bool distinct;                     /* copies of rows do not count */
  bool least_squares;                /* the estimator is no likelihood */
} ppca_plan;

/* Validates the input's kind and size, and the options that go with it. */
ppca_status ppca_plan_of(ppca_run *run, const ppca_input *input, size_t k, bool for_choose,
                         ppca_plan *plan);

static inline bool ppca_plan_prepares(const ppca_plan *plan) {
  return plan->robust != PPCA_STEP_OFF || plan->serial != PPCA_STEP_OFF ||
         plan->ordinal != PPCA_STEP_OFF || plan->weighted;
}

/* Whether that many rows are too few to span p columns. */
static inline bool ppca_is_wide(const ppca_plan *plan, size_t p, size_t rows) {
  return p + plan->centred > rows;
}

/* How the second moments of complete data are held. */
typedef enum ppca_form {
  PPCA_FORM_COVARIANCE, /* p x p */
  PPCA_FORM_GRAM,       /* n x n, between wide rows */
  PPCA_FORM_PRODUCTS    /* not at all: the rows multiply a few vectors at a time */
} ppca_form;

ppca_form ppca_form_of(const ppca_run *run, const ppca_plan *plan, const ppca_view *view);

/* ---- summaries.c: input that is summarised already ---- */

/* Refuses a number of observations, which the message calls by this name, that no sample has. */
ppca_status ppca_check_count(ppca_run *run, double n, const char *name);

/* The descending eigenvalues, with divisor n. Those up to *floor are rounding. */
ppca_status ppca_read_eigenvalues(ppca_run *run, const ppca_input *input, const ppca_plan *plan,
                                  double **values, double *floor);

/* ---- margins.c: the location and scale of each column ---- */

/* The analysed values are (x - location) / scale. Both have an entry for each column given. */
typedef struct ppca_scaling {
  double *location, *scale;
} ppca_scaling;

/* Sets those of the table's columns from its summary. */
void ppca_set_scaling(const ppca_run *run, const ppca_plan *plan, const ppca_table *table,
                      const ppca_scaling *scaling);

/* Cross-products in one of the forms. What is not formed has the size 0. */
typedef struct ppca_cross_products {
  ppca_moments moments;
  ppca_gram gram;
} ppca_cross_products;

/* One pass over rows that should be complete. Unless *finite is false, it also gives the table's
 * summary its means and variances. */
ppca_status ppca_read_once(ppca_run *run, const ppca_plan *plan, const ppca_table *table,
                           ppca_form form, ppca_cross_products *products, bool *finite);

/* ---- screen.c ---- */

typedef struct ppca_screened {
  ppca_table table; /* the rows and columns that count; without a matrix unless the input is rows */
  ppca_scaling scaling;
  ppca_constraints constraints;
  bool bounded;         /* the complete rows span what all rows do */
  bool like_covariance; /* the rows look like a covariance matrix */
  double given;         /* the sum of the rows' counts, before any row was left out */
  double missing;       /* cells that were NaN as given, by their rows' counts */
  double repeats;       /* observations that only repeated another row */
  ppca_prepared record; /* of the wild cells */
  /* What was formed on the way, and serves again if the table is analysed as it is. */
  ppca_gram gram;
  ppca_moments moments; /* for ppca_prepare, which uses them up; else their p is 0 */
  ppca_gramian covariance;
  ppca_rank_result rank_result; /* of that covariance; its rank is 0 if there is none */
  const struct ppca_patterns *patterns;
} ppca_screened;

/* The covariance that the screen formed, of the columns that it kept; or NULL. */
static inline const double *ppca_screened_covariance(const ppca_screened *screened) {
  return screened->rank_result.rank > 0 ? screened->rank_result.kept.matrix
                                        : screened->covariance.matrix;
}

/* The columns that the screen kept, but with a far better observed multiple in the place of any
 * that has one. */
ppca_status ppca_fullest_columns(ppca_run *run, const ppca_input *input,
                                 const ppca_screened *screened, const size_t **columns);

/* For any input but eigenvalues. */
ppca_status ppca_screen(ppca_run *run, const ppca_input *input, const ppca_plan *plan,
                        ppca_screened *screened);

/* ---- relations.c ---- */

/* Gives the finder the covariance of a table's columns, from moments that it uses up. */
ppca_status ppca_covariance_of(ppca_run *run, const ppca_plan *plan, const ppca_view *view,
                               const ppca_scaling *scaling, const ppca_moments *moments,
                               ppca_gramian *covariance);
ppca_status ppca_resolve_covariance(ppca_run *run, const ppca_plan *plan, const ppca_view *view,
                                    const ppca_gramian *covariance, ppca_rank_result *rank_result);

/* ---- serial.c, tails.c and wild.c: the tests, which diagnose/ runs on a subsample ---- */

/* Whether a filter takes differences: its coefficients then sum to zero. */
bool ppca_differences_rows(const double *coefficients, size_t taps);

/* How many lags of the residuals are examined, after a filter of this length; 1 is no filter. */
size_t ppca_lags_needed(size_t length, double n);

/* The autocorrelation of n x p residuals beyond which it is significant, and could pass for a
 * factor. With `strict`, a smaller one counts. */
double ppca_harmful_autocorrelation(double n, double p, bool strict);

/* Squared distances of rows from a fit, each a chi-square variable if the rows are normal. */
typedef struct ppca_distances {
  size_t rows;
  double p;
  const double *distance;
  const double *count;    /* NULL for ones */
  const double *observed; /* how many cells each row shows; NULL for all p */
  double least_nu;
} ppca_distances;

typedef struct ppca_tails {
  double nu;    /* Inf if the distances vary no more than normal ones */
  double scale; /* of the distances */
  bool heavy;   /* they vary significantly more than normal ones */
  bool harmful; /* they vary enough to pass for factors */
  bool echoing; /* the caller's: a filter has repeated each outlier in the rows after it */
} ppca_tails;

ppca_tails ppca_tails_of(const ppca_distances *distances);

/* Sets the record's wild cells, in the order of the columns, and its limits. They are the codes and
 * filled means of the `wanted` columns, or of all for NULL; and with `far`, the cells far out. */
ppca_status ppca_find_wild(ppca_run *run, const ppca_view *view, const ppca_summary *summary,
                           bool far, const bool *wanted, ppca_prepared *record);

/* Makes the record's wild cells NaN, in a copy that the table then owns. */
ppca_status ppca_blank_wild(ppca_run *run, const ppca_prepared *record, ppca_table *table);

/* ---- prepare.c ---- */

typedef struct ppca_analysed_data {
  ppca_prepared record;
  /* What to analyse: the screened table; or, if it has `changed`, its rows weighted and filtered;
   * or, if some columns are ordinal, only `moments`. */
  ppca_table table;
  bool changed;
  bool unpaired; /* it has warned of columns that are seldom observed together */
  ppca_moments moments;
  const double *attenuation; /* for each column: what its loadings were multiplied by; or NULL */
  ppca_item_set items;       /* with that: the rows, and the margins of their columns */
  bool selective;            /* answers are skipped according to other answers */
  ppca_view series; /* if a filter is to be undone: the rows before it, complete and weighted */
  const double *series_mean;
  /* For ppca_choose, the rows are not rewritten. These are the filled and filtered ones with their
   * weights, and the fit that was made of them; or that is NULL. */
  ppca_view cleaned;
  ppca_principal_fit *fit;
} ppca_analysed_data;

ppca_status ppca_prepare(ppca_run *run, const ppca_plan *plan, const ppca_screened *screened,
                         ppca_analysed_data *preparation);

/* Copies a record for p columns into the result. */
ppca_status ppca_publish_prepared(ppca_run *run, const ppca_prepared *record, size_t p,
                                  ppca_prepared *published);

/* ---- restore.c: between a model of the prepared data and one of the data as they were ---- */

/* A latent variable keeps this share of its variance as noise, as in R's factanal. */
#define PPCA_LEAST_UNIQUENESS 0.005

/* A fit to the prepared input, on the scale x / scale of some of its columns. */
typedef struct ppca_prepared_fit {
  size_t p, k;
  const size_t *columns;
  const double *scale; /* for each column of the input */
  const ppca_null_space *null;
  double *W, *psi; /* p x k, unrotated, and p */
} ppca_prepared_fit;

/* A filter keeps the span of W and the shape of Psi, but scales each factor, and the noise, by a
 * gain of its own. This gives them the sizes that they have in another covariance, apart from the
 * directions of `null`. */
ppca_status ppca_resize_factors(ppca_run *run, const ppca_operator *covariance,
                                const ppca_null_space *null, size_t k, double *W, double *psi);

/* Makes it a model of the unfiltered rows, or of the latent variables of ordinal columns, on the
 * same scale. Random walks have no covariance, and keep the model of their innovations. The mean
 * needs no change. Under weights, W W' + Psi is the scatter matrix of the t.
 */
ppca_status ppca_restore_fit(ppca_run *run, const ppca_analysed_data *preparation,
                             const ppca_prepared_fit *fit);

#endif
