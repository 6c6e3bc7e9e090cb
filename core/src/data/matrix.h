/* Reading the caller's matrix, whatever its element type and storage. */
#ifndef PPCA_MATRIX_H
#define PPCA_MATRIX_H

#include "base/run.h"

#include <math.h>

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

#endif
