/* The declarations of prepare/. */
#ifndef PPCA_PREPARE_PREPARE_H
#define PPCA_PREPARE_PREPARE_H

#include "data/data.h"
#include "factor/factor.h"
#include "ordinal/ordinal.h"

/* ---- prepare.c: The options robust, serial and ordinal, as a map from one input to another. */

/* All of it lives in working memory. The struct may be copied. */
typedef struct ppca_preparation {
  /* What to analyse. It has the columns of the caller's input, and is that input itself where
   * nothing was asked for or needed. Otherwise it is rows with NaN for gaps and wild cells, perhaps
   * with counts of 0; or, if some columns are ordinal, moments. */
  ppca_input input;
  ppca_prepared record;
  const double *attenuation; /* for each column: what its loadings were multiplied by; or NULL */
  ppca_view series;          /* if there is a filter: the rows before it, complete and weighted */
  const double *series_mean;
} ppca_preparation;

/* Input that is unsound is passed on as it is, or refused. */
ppca_status ppca_prepare(ppca_run *run, const ppca_input *input, ppca_preparation *preparation);

/* A fit to the prepared input, on the scale x / scale of some of its columns. */
typedef struct ppca_prepared_fit {
  size_t p, k;
  const size_t *columns;
  const double *scale; /* for each column of the input */
  double *W, *psi;     /* p x k, unrotated, and p */
} ppca_prepared_fit;

/* Makes it a model of the unfiltered rows, or of the latent variables of ordinal columns, on the
 * same scale. The mean needs no change. Under weights, W W' + Psi is the scatter matrix of the t.
 */
ppca_status ppca_restore_fit(ppca_run *run, const ppca_preparation *preparation,
                             const ppca_prepared_fit *fit);

/* Copies a record for p columns into the result. */
ppca_status ppca_publish_prepared(ppca_run *run, const ppca_prepared *record, size_t p,
                                  ppca_prepared *published);

/* ---- wild.c: Wild cells, such as missing-value codes, typing errors and spikes, found a column at
 * a time. */

/* One column, over the rows with a positive count. */
typedef struct ppca_extent {
  double low, high;  /* a cell outside these limits is wild */
  size_t wild, gaps; /* cells that are wild, and cells that are NaN */
  double absent;     /* the count of the rows where it is NaN */
  /* Of the cells that are neither: */
  double mean, zeros;
  bool varies;
} ppca_extent;

/* Fills an extent for each column of the view. Unless `robust`, no cell is wild. Refuses Inf. */
ppca_status ppca_extents_of(ppca_run *run, const ppca_view *view, bool robust,
                            ppca_extent **extents);

static inline bool ppca_is_wild(const ppca_extent *extent, double value) {
  return value < extent->low || value > extent->high;
}

/* Sets the record's wild cells, in the order of the columns, and its limits. */
ppca_status ppca_record_wild(ppca_run *run, const ppca_view *view, const ppca_extent *extents,
                             ppca_prepared *record);

/* ---- table.c: The rows that are being prepared: the caller's own, until a cell has to change. */

typedef struct ppca_table {
  ppca_view view;      /* the columns that vary; wild cells are NaN */
  ppca_extent *extent; /* for each column of the matrix */
  double *values;      /* those of the view's matrix once that is a copy; else NULL */
  bool sparse;         /* most cells are zero, however they are stored */
  double missing;      /* cells that were NaN as given, by their rows' counts */
} ppca_table;

/* The given view has every column of its matrix. The option `missing` is applied to it. Then, with
 * `robust`, wild cells are recorded and become NaN. */
ppca_status ppca_table_of(ppca_run *run, const ppca_view *given, bool robust, ppca_table *table,
                          ppca_prepared *record);

/* Makes the table a copy in doubles, if it is none yet. With `series` the copy is dense, and lacks
 * the rows whose count is 0. Otherwise a sparse table keeps sparse storage. */
ppca_status ppca_own_table(ppca_run *run, ppca_table *table, bool series);

/* How many cells of the view are NaN. */
size_t ppca_table_gaps(const ppca_table *table);

/* Keeps the columns that are flagged at their positions in the view. */
ppca_status ppca_keep_columns(ppca_run *run, ppca_view *view, const bool *kept);

/* ---- identifiers.c: Columns that vary, but measure nothing that factors could be counted in. */

/* Leaves out of the view the identifiers: columns that rise or fall in every row, by whole or by
 * equal steps. */
ppca_status ppca_leave_out_identifiers(ppca_run *run, ppca_view *view);

/* Keeps those of the table's columns that are also in `measures` and are observed often enough. One
 * that is seldom observed would be a few spikes among its filled cells. */
ppca_status ppca_keep_measures(ppca_run *run, const ppca_view *measures, ppca_table *table);

/* ---- repeats.c: Rows that were entered more than once. A copy is no new observation, and counting
 * it would make the noise look narrower than it is. */

/* Changes the view's counts. Where whole rows cannot tie by chance, each distinct row counts once.
 * Elsewhere, as with a few coarse items, the counts lose their greatest common divisor. */
ppca_status ppca_discount_repeats(ppca_run *run, ppca_view *view);

/* ---- residuals.c: Rows held against a rough factor fit: their scores, distances and residual
 * autocorrelations. */

enum { PPCA_MOST_LAGS = 8 };

/* Pooled over the columns, from lag 0. */
typedef struct ppca_memory {
  size_t lags;
  double residual[PPCA_MOST_LAGS + 1]; /* the autocorrelations of the residuals */
  double whole;                        /* that of the whitened rows themselves, at lag 1 */
} ppca_memory;

/* Complete rows and their fit. */
typedef struct ppca_fitted_rows {
  ppca_view view;      /* its weights are the counts times the rows' own weights */
  const double *count; /* NULL for ones */
  double *mean;        /* for each column of the matrix */
  ppca_whitened fit;
} ppca_fitted_rows;

/* Sets the mean and the fit's covariance from the view. */
ppca_status ppca_measure_rows(ppca_run *run, ppca_fitted_rows *rows);

/* What is NULL is not computed. Rows with count 0 get zeros. */
typedef struct ppca_residuals {
  double *scores;      /* k for each row: its coordinates on the whitened axes */
  double *distance;    /* for each row: squared, from the fit that the other rows give */
  ppca_memory *memory; /* its lags are given */
} ppca_residuals;

ppca_status ppca_residuals_of(ppca_run *run, const ppca_fitted_rows *rows,
                              const ppca_residuals *residuals);

/* ---- fill.c: Missing cells, filled with their conditional means under the rough fit. A filled
 * cell has no noise, so the noise stays independent between the columns, and the count of factors
 * stands. */

typedef struct ppca_hole {
  size_t j, position; /* its column in the view, and its place among the matrix's values */
} ppca_hole;

typedef struct ppca_holes {
  size_t count, *start; /* row i has the holes from start[i] up to start[i + 1] */
  ppca_hole *hole;
  double *observed; /* cells in each row */
} ppca_holes;

/* Lists the NaN cells of a table that owns its values, and fills them with the columns' means. */
ppca_status ppca_find_holes(ppca_run *run, ppca_table *table, ppca_holes *holes);

/* `values` are those of the fitted rows' matrix, and `scores` come from ppca_residuals_of. *change
 * is the mean square change of the filled cells, in units of the noise. */
ppca_status ppca_fill_holes(ppca_run *run, const ppca_holes *holes, const ppca_fitted_rows *rows,
                            const double *scores, double *values, double *change);

/* ---- serial.c: Serial rows: one autoregressive filter for all columns, which keeps W and the
 * shape of Psi. */

/* Row t becomes the sum of tap[h] times row t - h, with tap[0] = 1. */
typedef struct ppca_filter {
  size_t taps;
  double tap[PPCA_MOST_LAGS + 1];
} ppca_filter;

/* How many lags of the filtered rows' residuals the next step needs. */
size_t ppca_lags_needed(const ppca_filter *filter, double n);

/* One step towards the filter that leaves the residuals of n x p rows white, unless they are white
 * enough. With `keen` it acts on less. Returns whether the filter changed. */
bool ppca_improve_filter(ppca_filter *filter, const ppca_memory *memory, double n, double p,
                         bool keen);

/* One column. The first taps - 1 values have no past, and become 0. */
void ppca_apply_filter(const ppca_filter *filter, const double *x, size_t n, double *y);

/* The value at t >= taps - 1 that the filter would turn into `innovation`. */
double ppca_unfilter(const ppca_filter *filter, const double *x, size_t t, double innovation);

/* ---- clean.c: Continuous rows, filled, weighted and filtered until they look like a sample from a
 * factor model. Each of the three needs a rough fit, and changes it, so they take turns. */

typedef struct ppca_cleaning {
  ppca_table *table; /* its gaps are filled */
  ppca_holes holes;
  ppca_filter filter;
  double nu;
  double lag_one;        /* the residual autocorrelation before any filter, if that was examined */
  ppca_fitted_rows rows; /* filtered and weighted */
  double *values;        /* of those rows, if they are a copy */
} ppca_cleaning;

/* Neither step may be PPCA_STEP_DEFAULT. The table needs two columns and three rows. */
ppca_status ppca_clean(ppca_run *run, ppca_table *table, ppca_step robust, ppca_step serial,
                       ppca_cleaning *cleaning);

static inline bool ppca_rows_changed(const ppca_cleaning *cleaning) {
  return isfinite(cleaning->nu) || cleaning->filter.taps > 1;
}

/* Makes the holes NaN again, in the table or in the filtered rows. */
void ppca_reopen_holes(const ppca_holes *holes, double *values);

/* ---- treat.c: The steps of preparation, put together: which of them a table gets, and in what
 * order. */

typedef struct ppca_plan {
  ppca_step robust, serial, ordinal; /* none is PPCA_STEP_DEFAULT */
  const bool *wanted;                /* the ordinal columns, unless they are left to the data */
  bool filled;                       /* the caller needs continuous rows without gaps */
} ppca_plan;

/* The plan of the run's options for so many columns. `usual` stands in for a default. */
ppca_status ppca_plan_of(ppca_run *run, size_t columns, ppca_step usual, ppca_plan *plan);

/* For input other than rows: refuses it if the options insist on a step. */
ppca_status ppca_check_summary(ppca_run *run);

/* Either some columns are ordinal, and the attenuated matrix stands for the data; or the rows are
 * cleaned; or neither was needed. */
typedef struct ppca_treatment {
  ppca_item_set items;
  ppca_attenuated attenuated;
  bool cleaned;
  ppca_cleaning cleaning;
} ppca_treatment;

/* Adds nu, the filter and the ordinal columns to the record. The treatment must stay in place. */
ppca_status ppca_treat(ppca_run *run, ppca_table *table, const ppca_plan *plan,
                       ppca_treatment *treatment, ppca_prepared *record);

#endif
