/* The declarations of data/. */
#ifndef PPCA_DATA_DATA_H
#define PPCA_DATA_DATA_H

#include "base/base.h"
#include "base/simd.h"

#include <math.h>

/* ---- matrix.c: Reading the caller's matrix, whatever its element type and storage. */

/* The largest min(n, p), and the largest p of an iterative fit. */
enum { PPCA_MAX_ORDER = 30000, PPCA_MAX_ITERATIVE = 5000 };

/* Some columns of a matrix, with a count for each row. A row with count 0 is never looked at. */
typedef struct ppca_view {
  const ppca_matrix *matrix;
  size_t p;
  const size_t *columns;
  const double *weight; /* NULL for ones */
  double n;             /* sum of the counts */
  size_t rows;          /* rows with a positive count */
} ppca_view;

static inline double ppca_weight(const ppca_view *view, size_t row) {
  return view->weight ? view->weight[row] : 1;
}

/* A generous bound on the variance that rounding to this precision leaves in a column. */
static inline double ppca_rounding(double epsilon, double mean, double variance) {
  return 2 * ((epsilon * mean) * (epsilon * mean) + epsilon * epsilon * variance);
}

static inline bool ppca_is_constant(double epsilon, double mean, double variance) {
  return variance <= ppca_rounding(epsilon, mean, variance);
}

ppca_status ppca_check_matrix(ppca_run *run, const ppca_matrix *matrix);

/* The relative precision of the elements. */
double ppca_epsilon(const ppca_matrix *matrix);

/* All columns of a checked matrix, with the caller's counts, which it validates. */
ppca_status ppca_view_of(ppca_run *run, const ppca_matrix *matrix, const double *frequency,
                         ppca_view *view);
void ppca_view_reweigh(ppca_view *view, const double *weight);

/* Rows first..first + count - 1 of a column, as doubles. */
void ppca_read(const ppca_matrix *matrix, size_t column, size_t first, size_t count, double *out);
double ppca_element(const ppca_matrix *matrix, size_t row, size_t column);

/* The same without a copy where the matrix holds dense doubles; otherwise they go to `room`. */
const double *ppca_peek(const ppca_matrix *matrix, size_t column, size_t first, size_t count,
                        double *room);

/* Sparse storage: the value at a position, and the first position of a column at or after a row. */
double ppca_stored(const ppca_matrix *matrix, size_t position);
size_t ppca_seek(const ppca_matrix *matrix, size_t column, size_t row);

/* Refuses a column whose variance is lost to underflow, and so would pass for a constant. */
ppca_status ppca_check_underflow(ppca_run *run, const ppca_matrix *matrix, size_t column,
                                 double mean, double variance);

/* ---- gram.c: Cross-products between the rows of wide data, in one pass and O(n^2) memory. */

typedef struct ppca_gram {
  size_t order, *rows;     /* the rows with a positive count; the counts themselves are ignored */
  double *matrix;          /* order x order sums over the columns that vary, both triangles */
  double *mean, *variance; /* of each column of the view; divisor order */
  bool finite;             /* as for the moments */
} ppca_gram;

/* `standardize` divides by the standard deviation, and needs `centre`. */
ppca_status ppca_gram_of(ppca_run *run, const ppca_view *view, bool centre, bool standardize,
                         ppca_gram *gram);

/* The gram's rows of one column, in `out`, which has room for all rows of the matrix. */
void ppca_gram_read(const ppca_gram *gram, const ppca_matrix *matrix, size_t column, double *out);

/* Turns cross-products of rows into those of the rows less their mean. */
ppca_status ppca_double_centre(ppca_run *run, double *a, size_t order);

/* ---- cells.c: A copy of incomplete data that is laid out for sums over the observed cells.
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
  bool *marks_gaps; /* for each line: its marks are its missing cells */
  size_t lead;      /* from one dense line to the next: a multiple of PPCA_REGISTER */
  double *dense;    /* zero in the gaps and the padding; NULL if the values are listed */
  ppca_lists values;
} ppca_cells;

/* Of (x - location) / scale, which are indexed by the matrix's columns, in the rows with a positive
 * count. Swapped, the counts are otherwise ignored, and a column may keep its location. */
ppca_status ppca_cells_of(ppca_run *run, const ppca_view *view, const double *location,
                          const double *scale, ppca_roles roles, ppca_cells *cells);

static inline ppca_picks ppca_picks_of(const ppca_lists *lists, size_t line, double common) {
  const size_t start = lists->start[line];
  return (ppca_picks){lists->start[line + 1] - start, lists->position + start,
                      lists->value ? lists->value + start : NULL, common};
}

/* The stored values of a line, in room for `lead` of them. */
void ppca_cells_read(const ppca_cells *cells, size_t line, double *out);

/* Lists the line's missing cells, or else its observed ones, and returns how many they are. */
size_t ppca_cells_list(const ppca_cells *cells, size_t line, bool gaps, uint32_t *out);

/* ---- margins.c: The mean and variance of each column of complete rows, without any cross-product.
 */

/* Fills in p of each; the divisor is the view's n. A NaN, an Inf or an overflow shows in *finite.
 */
ppca_status ppca_margins_of(ppca_run *run, const ppca_view *view, double *mean, double *variance,
                            bool *finite);

/* ---- mistakes.c: Signs that a matrix is not what its owner takes it for. */

/* A header that was read as a row of zeros. */
void ppca_warn_of_zero_row(ppca_run *run, const ppca_view *view);

/* A covariance matrix that was passed as data. */
ppca_status ppca_warn_of_covariance(ppca_run *run, const ppca_matrix *matrix, bool *warned);

/* ---- moments.c: From rows to means and cross-products, in one pass. */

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

/* ---- summary.c: The slow, careful look at data whose moments came out as NaN or Inf. */

/* Some cells of a column that may be other than zero: all of a dense one's, in stretches, or a
 * sparse one's stored entries. Their rows are listed, or else run on from `first`. */
enum { PPCA_STRETCH = 512 };

typedef struct ppca_stretch {
  size_t first, count;
  const size_t *rows;
  const double *values;
} ppca_stretch;

/* Moves on from a stretch, which is zeroed at first; false at the end of the column. `room` holds
 * PPCA_STRETCH values. */
bool ppca_next_stretch(const ppca_matrix *matrix, size_t column, double *room, ppca_stretch *cells);

static inline size_t ppca_stretch_row(const ppca_stretch *cells, size_t e) {
  return cells->rows ? cells->rows[e] : cells->first + e;
}

/* Whether a look for NaN is worth making before the cross-products, and finds one. */
bool ppca_shows_gaps(const ppca_view *view);

/* For each column of a view, over its observed cells. */
typedef struct ppca_survey {
  double *count;
  double *mean;     /* NaN if there are none */
  double *variance; /* divisor count */
} ppca_survey;

/* Refuses Inf and overflow, and NaN unless it is allowed, naming the cell. */
ppca_status ppca_survey_of(ppca_run *run, const ppca_view *view, bool allow_missing,
                           ppca_survey *survey);

ppca_status ppca_overflow(ppca_run *run);
ppca_status ppca_infinite_cell(ppca_run *run, size_t row, size_t column);

/* The missing cells of each row of the matrix, among the view's columns. */
typedef struct ppca_gaps {
  uint32_t count;

} ppca_gaps;

ppca_status ppca_find_gaps(ppca_run *run, const ppca_view *view, ppca_gaps **gaps);

/* Sets the count of every row with more than `most` missing cells to zero. */
ppca_status ppca_keep_rows(ppca_run *run, ppca_view *view, const ppca_gaps *gaps, size_t most);
ppca_status ppca_keep_complete_rows(ppca_run *run, ppca_view *view);

/* ---- distinct.c: Which rows repeat others. A repeat adds weight to a likelihood, but no equation
 * to an exact fit, so all that judges rank or collapse counts distinct rows. */

/* The view with the count 1 for the first of each set of equal rows, and 0 for the rest. */
ppca_status ppca_distinct_rows(ppca_run *run, const ppca_view *view, ppca_view *distinct);

/* The same, but that first row has the counts of them all. */
ppca_status ppca_merged_rows(ppca_run *run, const ppca_view *view, ppca_view *merged);

/* ---- observed.c: Which columns are observed together. */

enum { PPCA_BITS = 64 };

/* For each column of a view, `words` words with a bit for each row of the matrix. It is set where
 * the row has a positive count and shows the column. */
typedef struct ppca_seen {
  size_t words;
  uint64_t *bits;
} ppca_seen;

ppca_status ppca_seen_of(ppca_run *run, const ppca_view *view, ppca_seen *seen);

/* Warns of columns that are never observed in the same row. */
ppca_status ppca_warn_of_unpaired(ppca_run *run, const ppca_view *view, const char *consequence);

/* ---- quantile.c: The cells of one column as a weighted sample, and its quantiles. */

typedef struct ppca_weighted {
  double value, count;
} ppca_weighted;

/* The observed cells of column j in rows with a positive count. The zeros that sparse storage omits
 * come as one cell. `cells` has room for one more than the matrix has rows. Returns how many. */
size_t ppca_read_cells(const ppca_view *view, size_t j, ppca_weighted *cells);

/* The weighted mean of a complete column of the matrix. */
double ppca_column_mean(const ppca_view *view, size_t column);

/* The least value that has a count above `rank` at or below it. Reorders the cells. */
double ppca_select_cell(ppca_weighted *cells, size_t length, double rank);

void ppca_sort_cells(ppca_weighted *cells, size_t length);

/* A column's stored values lie at the positions from ppca_column_start(j) up to that of j + 1. */
static inline size_t ppca_column_start(const ppca_matrix *matrix, size_t column) {
  return matrix->column_start ? matrix->column_start[column] : column * matrix->rows;
}

static inline size_t ppca_row_at(const ppca_matrix *matrix, size_t column, size_t position) {
  return matrix->column_start ? matrix->row_index[position] : position - column * matrix->rows;
}

#endif
