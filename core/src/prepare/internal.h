/* The parts of the screen, and the steps that clean continuous rows. */
#ifndef PPCA_PREPARE_INTERNAL_H
#define PPCA_PREPARE_INTERNAL_H

#include "prepare/prepare.h"

/* ---- summaries.c ---- */

/* The moments behind a covariance matrix or given moments, in working memory. *tolerance is their
 * error on the correlation scale. */
ppca_status ppca_read_moments(ppca_run *run, const ppca_input *input, ppca_moments *moments,
                              double *tolerance);

/* ---- margins.c ---- */

/* Gives the table's summary the means and variances of these moments of its columns. */
void ppca_summarise_moments(const ppca_table *table, const ppca_moments *moments);

/* ---- identifiers.c ---- */

/* Leaves out the columns that rise or fall in every row, by whole or by equal steps. */
ppca_status ppca_leave_out_identifiers(ppca_run *run, ppca_view *view);

/* ---- repeats.c ---- */

/* Changes the view's counts. Where whole rows cannot tie by chance, each distinct row counts once.
 * Elsewhere, as with a few coarse items, the counts lose their greatest common divisor. */
ppca_status ppca_discount_repeats(ppca_run *run, ppca_view *view);

/* ---- relations.c ---- */

/* Step 5 of the screen. `moments` are those of the table's columns, or have the size 0. */
ppca_status ppca_screen_relations(ppca_run *run, const ppca_plan *plan, ppca_moments *moments,
                                  double tolerance, ppca_screened *screened);

/* ---- residuals.c: rows held against a principal-axis fit ---- */

enum { PPCA_MOST_LAGS = 8 };

/* Pooled over the columns, from lag 0. */
typedef struct ppca_autocorrelation {
  size_t lags;
  double cells;                        /* that were pooled */
  double residual[PPCA_MOST_LAGS + 1]; /* the autocorrelations of the residuals */
  double of_rows;                      /* that of the standardised rows themselves, at lag 1 */
} ppca_autocorrelation;

/* Complete rows and their fit. */
typedef struct ppca_fitted_rows {
  ppca_view view;      /* its weights are the counts times the rows' own weights */
  const double *count; /* NULL for ones */
  double *mean;        /* for each column of the matrix */
  ppca_principal_fit fit;
} ppca_fitted_rows;

/* Sets the mean and the fit's covariance from the view. `given_moments` is NULL, or the view's
 * moments, which it uses up. */
ppca_status ppca_measure_rows(ppca_run *run, const ppca_moments *given_moments,
                              ppca_fitted_rows *rows);

/* What is NULL is not computed. Rows with count 0 get zeros. */
typedef struct ppca_residuals {
  double *scores;   /* k for each row: its coordinates on the fit's axes */
  double *distance; /* for each row: squared, from the fit that the other rows give */
  ppca_autocorrelation *autocorrelation; /* its lags are given */
} ppca_residuals;

ppca_status ppca_residuals_of(ppca_run *run, const ppca_fitted_rows *rows,
                              const ppca_residuals *residuals);

/* ---- fill.c: conditional means in the missing cells ---- */

typedef struct ppca_imputed_cells {
  size_t count, *start;      /* row i lacks the cells from start[i] up to start[i + 1] */
  size_t *column, *position; /* of each: in the view, and among the matrix's values */
  double *observed;          /* cells in each row */
  double observed_share;     /* of all cells, by their rows' counts */
  double least_share;        /* of any one column's */
} ppca_imputed_cells;

/* The lag-1 autocorrelation of dense, unweighted rows without their steps to and from filled cells,
 * given that with them. A filled cell lacks its column's own past, which would hide a random walk.
 */
double ppca_observed_autocorrelation(const ppca_imputed_cells *imputed,
                                     const ppca_fitted_rows *rows, const double *values,
                                     double filled);

/* A random walk that is filled step by step misses its next observed value. This spreads the error
 * over a long gap, as a Brownian bridge does, and moves a gap at the start to meet that value. */
ppca_status ppca_bridge_gaps(ppca_run *run, const ppca_imputed_cells *imputed,
                             const ppca_table *series);

/* Lists the NaN cells of a table that owns its values, and fills them with the columns' means. */
ppca_status ppca_impute_means(ppca_run *run, ppca_table *table, ppca_imputed_cells *imputed);

/* `values` are those of the fitted rows' matrix, and `scores` come from ppca_residuals_of. *change
 * is the mean square change of the filled cells, in units of the noise. */
ppca_status ppca_impute(ppca_run *run, const ppca_imputed_cells *imputed,
                        const ppca_fitted_rows *rows, const double *scores, double *values,
                        double *change);

/* ---- serial.c: one autoregressive filter for all columns ---- */

/* Row t becomes the sum of coefficient[h] times row t - h, with coefficient[0] = 1. */
typedef struct ppca_filter {
  size_t length;
  double coefficient[PPCA_MOST_LAGS + 1];
  bool differences; /* it has the factor 1 - B, for the lag B */
} ppca_filter;

/* The filter of the options, which it validates. */
ppca_status ppca_read_filter(ppca_run *run, ppca_filter *filter);

/* Whether n x p rows, which have no filter yet, look like random walks. */
bool ppca_is_random_walk(const ppca_autocorrelation *autocorrelation, double n, double p);

/* One step towards the filter that leaves the residuals of n x p rows white, unless they are white
 * enough. If `insisted` it acts on less. Returns whether the filter changed. */
bool ppca_improve_filter(ppca_filter *filter, const ppca_autocorrelation *autocorrelation, double n,
                         double p, bool insisted);

/* One column. The first length - 1 values have no past, and become 0. */
void ppca_apply_filter(const ppca_filter *filter, const double *x, size_t n, double *y);

/* The value at t >= length - 1 that the filter would turn into `innovation`. */
double ppca_unfilter(const ppca_filter *filter, const double *x, size_t t, double innovation);

/* ---- tails.c: the weights of a multivariate t ---- */

/* Each row's count times its weight (nu + p) / (nu + distance), with the counts' sum. Returns the
 * root mean square change of the weights, relative to those that `weight` held. Repeated outliers
 * would add up to a component, so there the weights of far rows fall faster, and *effective
 * receives the effective sample size. */
double ppca_weigh_rows(const ppca_distances *distances, const ppca_tails *tails, double *weight,
                       double *effective);

/* ---- pilot.c: a few columns of very wide data, which show the filter at a fraction of the cost
 * ---- */

/* A dense copy of them. Its p is 0 unless the table is that wide. */
ppca_status ppca_pilot_of(ppca_run *run, const ppca_table *table, ppca_table *pilot);

/* ---- clean.c: filling, weighting and filtering in turn ---- */

typedef struct ppca_cleaning {
  ppca_table table; /* its missing cells are filled */
  ppca_imputed_cells imputed;
  ppca_filter filter;
  double nu;
  ppca_fitted_rows rows; /* filtered and weighted */
  double *values;        /* of those rows, if they are a copy */
} ppca_cleaning;

/* The table needs two columns and four rows. If it owns its values, they are filled in place. A
 * filter in the options is taken as it is, without a fit, if the rows are complete and enough for
 * it; otherwise one is sought afresh. `given_moments` is NULL,
 * or the table's moments, which it uses up. */
ppca_status ppca_clean(ppca_run *run, const ppca_table *table, const ppca_moments *given_moments,
                       ppca_step robust, ppca_step serial, ppca_cleaning *cleaning);

/* Makes the missing cells NaN again, in the table or in the filtered rows. */
void ppca_remove_imputed(const ppca_imputed_cells *imputed, double *values);

/* ---- items.c: the option Ordinal ---- */

/* Where it takes some columns as ordinal, it completes the preparation. */
ppca_status ppca_prepare_items(ppca_run *run, const ppca_plan *plan, const ppca_screened *screened,
                               ppca_analysed_data *preparation);

static inline bool ppca_can_clean(const ppca_table *table) {
  return table->view.p >= 2 && table->view.rows >= 4;
}

#endif
