/* The caller's matrix: reading it in any type and storage, the margins of its columns, its missing
 * cells, and its cross-products. */
#ifndef PPCA_DATA_DATA_H
#define PPCA_DATA_DATA_H

#include "base/tuning.h"

#include "base/simd.h"
#include <math.h>

/* ---- matrix.c ----
 * Reading the caller's matrix, whatever its element type and storage. */

/* The largest min(n, p), and the largest p of an iterative fit. */
enum { PPCA_MAX_ORDER = 30000, PPCA_MAX_ITERATIVE = 5000 };

/* Some columns of a matrix, with a count for each row. A row with count 0 enters no estimate. */
typedef struct ppca_view {
  const ppca_matrix *matrix;
  size_t p;
  const size_t *columns;
  const double *weight; /* NULL for ones */
  double n;             /* sum of the counts */
  size_t rows;          /* rows with a positive count */
  double epsilon;       /* the relative precision that the values came in */
} ppca_view;

static inline double ppca_weight(const ppca_view *view, size_t row) {
  return view->weight ? view->weight[row] : 1;
}

/* A generous bound on the variance that rounding to this precision leaves in a column. */
static inline double ppca_rounding_variance(double epsilon, double mean, double variance) {
  return 2 * ((epsilon * mean) * (epsilon * mean) + epsilon * epsilon * variance);
}

static inline bool ppca_is_constant(double epsilon, double mean, double variance) {
  return isfinite(variance + mean * mean) &&
         variance <= ppca_rounding_variance(epsilon, mean, variance);
}

ppca_status ppca_check_matrix(ppca_run *run, const ppca_matrix *matrix);

/* The relative precision of the elements. */
double ppca_epsilon(const ppca_matrix *matrix);

/* All columns of a checked matrix, with the caller's counts, which it validates. */
ppca_status ppca_view_of(ppca_run *run, const ppca_matrix *matrix, const double *frequency,
                         ppca_view *view);
void ppca_view_reweigh(ppca_view *view, const double *weight);

/* A variance below this, or above its reciprocal, leaves no room for products of variances. */
#define PPCA_LEAST_VARIANCE 1e-280

/* Whether a triangle of the leading p x p block was not given: all above the diagonal, or all
 * below, is zero, or all is NaN. */
bool ppca_is_blank_triangle(const ppca_matrix *matrix, size_t p, bool above);

/* Keeps the columns that are flagged at their positions in the view. */
ppca_status ppca_keep_columns(ppca_run *run, ppca_view *view, const bool *kept);

/* Reading down a column in any storage. A segment has some
 * of the cells that may be other than zero: consecutive ones of a dense column, or stored ones of a
 * sparse column. Their rows are listed, or else run on from `first`. */
enum { PPCA_SEGMENT = 512 };
typedef struct ppca_segment {
  size_t first, count;
  const size_t *rows;
  const double *values;
} ppca_segment;

/* Moves on from a segment, which is zeroed at first; false at the end of the column. `workspace`
 * holds PPCA_SEGMENT values. */
bool ppca_next_segment(const ppca_matrix *matrix, size_t column, double *workspace,
                       ppca_segment *cells);

static inline size_t ppca_segment_row(const ppca_segment *cells, size_t e) {
  return cells->rows ? cells->rows[e] : cells->first + e;
}

/* The count of the rows in which a sparse column stores nothing, and so is zero. */
double ppca_unstored(const ppca_view *view, size_t column);

/* Whether that is half the count or more. The column then has mean^2 <= variance, and its products
 * keep their digits uncentred. */
static inline bool ppca_may_stay_uncentred(const ppca_view *view, size_t column) {
  return 2 * ppca_unstored(view, column) >= view->n;
}

/* Rows first..first + count - 1 of a column, as doubles. */
void ppca_read(const ppca_matrix *matrix, size_t column, size_t first, size_t count, double *out);
double ppca_element(const ppca_matrix *matrix, size_t row, size_t column);

/* The same without a copy where the matrix holds dense doubles; otherwise they go to `workspace`.
 */
const double *ppca_peek(const ppca_matrix *matrix, size_t column, size_t first, size_t count,
                        double *workspace);

/* Sparse storage: the value at a position, and the first position of a column at or after a row. */
double ppca_stored(const ppca_matrix *matrix, size_t position);
size_t ppca_seek(const ppca_matrix *matrix, size_t column, size_t row);

/* Refuses a column whose variance is lost to underflow, and so would pass for a constant. */
ppca_status ppca_check_underflow(ppca_run *run, const ppca_matrix *matrix, size_t column,
                                 double mean, double variance);

/* ---- sampling.c: sampling weights ---- */

/* Refuses those of the options unless there is a positive one for each of so many rows. */
ppca_status ppca_check_weights(ppca_run *run, size_t rows);

/* Multiplies the view's counts by them, on the scale where they add up to Kish's effective n. */
ppca_status ppca_apply_weights(ppca_run *run, ppca_view *view);

/* ---- gram.c ----
 * Cross-products between the rows of wide data, in one pass and O(n^2) memory. */

typedef struct ppca_gram {
  size_t order, *rows;     /* the rows with a positive count; the counts themselves are ignored */
  double *matrix;          /* order x order sums over the columns that vary, both triangles */
  double *mean, *variance; /* of each column of the view; divisor order */
  bool finite;             /* as for the moments */
} ppca_gram;

/* `standardize` divides by the standard deviation, and needs `centre`. */
ppca_status ppca_gram_of(ppca_run *run, const ppca_view *view, bool centre, bool standardize,
                         ppca_gram *gram);

/* Turns cross-products of rows into those of the rows less their mean. */
ppca_status ppca_double_centre(ppca_run *run, double *a, size_t order);

/* ---- cells.c ----
 * A copy of incomplete data that is laid out for sums over the observed cells.
 *
 * The matrix is cut into lines, which are its rows or its columns. A line marks its missing cells,
 * or its observed ones if they are fewer. Its values are dense, or listed too. */

/* Line l holds the entries from start[l] up to start[l + 1]. */
typedef struct ppca_lists {
  size_t *start;
  uint32_t *position;
  double *value;
} ppca_lists;

/* Lines should be the shorter side of the matrix. */
typedef enum ppca_roles {
  PPCA_BY_ROWS,    /* the rows are the observations, and the lines */
  PPCA_BY_COLUMNS, /* the rows are the observations, but the columns are the lines */
  PPCA_SWAPPED     /* the columns are the observations, and the lines */
} ppca_roles;

typedef struct ppca_cells {
  size_t observations, p;
  double *weight;     /* the count of each observation */
  double n, observed; /* observations and observed cells, with those counts */

  /* For each variable, over its observed cells. A stored value is the analysed one plus `shift`,
   * which spares a sparse column from being centred. */
  double *count, *shift;
  double *stored_square;      /* the sum of the stored values' squares */
  double *mean, *mean_square; /* of the analysed values */

  bool by_variable; /* a line is a variable, not an observation */
  size_t lines, length;
  ppca_lists marks;
  bool *marks_missing; /* for each line: its marks are its missing cells */
  size_t lead;         /* from one dense line to the next: a multiple of PPCA_REGISTER */
  double *dense; /* zero in the missing cells and the padding; NULL if the values are listed */
  ppca_lists values;
} ppca_cells;

/* Of (x - location) / scale, which are indexed by the matrix's columns, in the rows with a positive
 * count. Swapped, the counts are otherwise ignored, and a column may keep its location. */
ppca_status ppca_cells_of(ppca_run *run, const ppca_view *view, const double *location,
                          const double *scale, ppca_roles roles, ppca_cells *cells);

static inline ppca_sparse_vector ppca_line_entries(const ppca_lists *lists, size_t line,
                                                   double common) {
  const size_t start = lists->start[line];
  return (ppca_sparse_vector){lists->start[line + 1] - start, lists->position + start,
                              lists->value ? lists->value + start : NULL, common, NULL};
}

static inline size_t ppca_missing_in(const ppca_cells *cells, size_t line) {
  const size_t marks = ppca_line_entries(&cells->marks, line, 0).count;
  return cells->marks_missing[line] ? marks : cells->length - marks;
}

/* The stored values of a line, with space for `lead` of them. */
void ppca_cells_read(const ppca_cells *cells, size_t line, double *out);

/* Lists the line's missing cells, or else its observed ones, and returns how many they are. */
size_t ppca_cells_list(const ppca_cells *cells, size_t line, bool missing, uint32_t *out);

/* ---- mistakes.c ----
 * Signs that a matrix is not what its owner takes it for. */

/* A header that was read as a row of zeros. */
void ppca_warn_of_zero_row(ppca_run *run, const ppca_view *view);

/* A covariance matrix that was passed as data. */
ppca_status ppca_warn_of_covariance(ppca_run *run, const ppca_matrix *matrix, bool *warned);

/* ---- moments.c ----
 * From rows to means and cross-products, in one pass. */

/* Weighted sums of x - shift and of its products. */
typedef struct ppca_sums {
  size_t order;  /* at least p; the rest is padding */
  double *shift; /* p: near enough to the mean that the products keep their digits */
  double *total; /* order sums, then the order x order lower triangle of products */
} ppca_sums;

/* Each fills in shift and adds to a zeroed total. */
ppca_status ppca_sum_panels(ppca_run *run, const ppca_view *view, const ppca_sums *sums);
ppca_status ppca_sum_sparse(ppca_run *run, const ppca_view *view, const ppca_sums *sums);

/* The moments of a view with at least one row, in working memory. A NaN, an Inf or an overflow
 * in the data shows in *finite. */
ppca_status ppca_moments_of(ppca_run *run, const ppca_view *view, ppca_moments *moments,
                            bool *finite);

/* Validates the caller's moments, all but the definiteness of the scatter. */
ppca_status ppca_check_moments(ppca_run *run, const ppca_moments *moments);

/* Merges blocks of rows or moments into working memory. */
ppca_status ppca_merge_blocks(ppca_run *run, const ppca_input *blocks, size_t count,
                              ppca_moments *merged);

/* ---- summary.c: the margins of each column, and the errors for values that cannot be used ---- */

/* Over the observed cells of the rows that count, each with its row's count. */
typedef struct ppca_summary {
  double count, zeros;
  double mean, variance; /* divisor count; the mean is NaN if no cell is observed */
  double least, most;
  size_t missing; /* cells, without their counts */
} ppca_summary;

static inline bool ppca_varies(const ppca_summary *summary, double epsilon) {
  return summary->count > 0 && !ppca_is_constant(epsilon, summary->mean, summary->variance);
}

/* `summary` has an entry for each column of the matrix. Those of the view are filled. */
ppca_status ppca_summarise(ppca_run *run, const ppca_view *view, ppca_summary *summary);

/* The first refuses Inf, and NaN unless it is allowed; the second, squares that leave the range of
 * a double. Both name the place. */
ppca_status ppca_check_cells(ppca_run *run, const ppca_view *view, const ppca_summary *summary,
                             bool allow_missing);
ppca_status ppca_check_range(ppca_run *run, const ppca_view *view, const ppca_summary *summary);

/* All three, in working memory. */
ppca_status ppca_summary_of(ppca_run *run, const ppca_view *view, bool allow_missing,
                            ppca_summary **summary);

ppca_status ppca_overflow(ppca_run *run);
ppca_status ppca_infinite_cell(ppca_run *run, size_t row, size_t column);

/* ---- distinct.c ----
 * Which rows repeat others. A repeat adds weight to a likelihood, but no equation to an exact fit,
 * so the rank and the degeneracy of incomplete data are judged by their distinct rows. */

/* The view with the count 1 for the first of each set of equal rows, and 0 for the rest. */
ppca_status ppca_distinct_rows(ppca_run *run, const ppca_view *view, ppca_view *distinct);

/* The same, but that first row has the counts of them all. */
ppca_status ppca_merged_rows(ppca_run *run, const ppca_view *view, ppca_view *merged);

/* ---- observed.c ----
 * Which columns are observed together. */

enum { PPCA_BITS = 64 };

/* For each column of a view, `words` words with a bit for each row of the matrix. It is set where
 * the row has a positive count and shows the column. */
typedef struct ppca_observed_bits {
  size_t words;
  uint64_t *bits;
} ppca_observed_bits;

ppca_status ppca_observed_bits_of(ppca_run *run, const ppca_view *view,
                                  ppca_observed_bits *observed);

/* Whether a look for NaN is worth making before the cross-products, and finds one. */
bool ppca_shows_missing(const ppca_run *run, const ppca_view *view);

/* How many cells each row of the matrix lacks, among the view's columns. */
ppca_status ppca_count_missing(ppca_run *run, const ppca_view *view, const uint32_t **missing);

/* Sets the count of every row that lacks more than `most` cells to zero. */
ppca_status ppca_keep_rows(ppca_run *run, ppca_view *view, const uint32_t *missing, size_t most);
ppca_status ppca_keep_complete_rows(ppca_run *run, ppca_view *view);

/* Warns of columns that are never observed in the same row. */
ppca_status ppca_warn_of_unpaired(ppca_run *run, const ppca_view *view, const char *consequence);

/* ---- quantile.c ----
 * The cells of one column as a weighted sample, and its quantiles. */

typedef struct ppca_weighted {
  double value, count;
} ppca_weighted;

/* The observed cells of column j in rows with a positive count. The zeros that sparse storage omits
 * come as one cell. `cells` has space for one more than the matrix has rows. Returns how many. */
size_t ppca_read_cells(const ppca_view *view, size_t j, ppca_weighted *cells);

/* The least value that has a count above `rank` at or below it. Reorders the cells. */
double ppca_select_cell(ppca_weighted *cells, size_t length, double rank);

/* The median, and the range that leaves out a share `tail` of the count at each end. */
typedef struct ppca_quantiles {
  double lower, median, upper;
} ppca_quantiles;

/* `workspace` holds as many cells. All is zero for none. */
ppca_quantiles ppca_quantiles_of(const ppca_weighted *cells, size_t length, double tail,
                                 ppca_weighted *workspace);

void ppca_sort_cells(ppca_weighted *cells, size_t length);

/* A column's stored values lie at the positions from ppca_column_start(j) up to that of j + 1. */
static inline size_t ppca_column_start(const ppca_matrix *matrix, size_t column) {
  return matrix->column_start ? matrix->column_start[column] : column * matrix->rows;
}

static inline size_t ppca_stored_count(const ppca_matrix *matrix) {
  return ppca_column_start(matrix, matrix->columns);
}

static inline size_t ppca_row_at(const ppca_matrix *matrix, size_t column, size_t position) {
  return matrix->column_start ? matrix->row_index[position] : position - column * matrix->rows;
}

/* ---- table.c: rows with what is known of their columns and missing cells ---- */

typedef struct ppca_table {
  ppca_view view;
  ppca_summary *summary; /* for each column of the matrix */
  double *values;        /* those of the view's matrix once that is a copy; else NULL */
  /* Only where cells are missing: how many in each row, the complete rows, and the first of each
   * set of equal rows. */
  const uint32_t *missing;
  ppca_view complete, distinct;
} ppca_table;

/* How many cells of the view are NaN, according to the summary. */
size_t ppca_missing_cells(const ppca_table *table);

/* Whether most of its observed cells are zero, however they are stored. */
bool ppca_is_mostly_zero(const ppca_table *table);

/* Brings the rest of a table up to date with its view: all of it, or what follows the summary. */
ppca_status ppca_summarise_table(ppca_run *run, ppca_table *table);
ppca_status ppca_index_table(ppca_run *run, ppca_table *table);

/* A column's cells in the rows with a positive count. The workspace has space for all rows. */
const double *ppca_counted_cells(const ppca_view *view, size_t column, double *workspace);

typedef enum ppca_storage {
  PPCA_SAME_STORAGE,
  PPCA_DENSE_STORAGE,
  PPCA_SERIES_STORAGE /* dense, and without the rows whose count is 0 */
} ppca_storage;

/* Makes the matrix a copy in doubles, whose values may be changed, unless it is such a copy. */
ppca_status ppca_own_table(ppca_run *run, ppca_table *table, ppca_storage storage);

#endif
