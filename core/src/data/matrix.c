/* Checking the caller's matrix, and reading its elements as doubles. */
#include "data/data.h"

#include <float.h>
#include <string.h>

static bool well_formed(const ppca_matrix *matrix) {
  const size_t *start = matrix->column_start;
  if ((unsigned)matrix->type > PPCA_UINT64)
    return false;
  if (!start)
    return matrix->values || matrix->rows == 0 || matrix->columns == 0;
  if (start[matrix->columns] > 0 && !(matrix->values && matrix->row_index))
    return false;
  for (size_t j = 0; j < matrix->columns; j++) {
    if (start[j + 1] < start[j] || start[j + 1] > start[matrix->columns])
      return false;
    for (size_t at = start[j]; at < start[j + 1]; at++)
      if (matrix->row_index[at] >= matrix->rows ||
          (at > start[j] && matrix->row_index[at] <= matrix->row_index[at - 1]))
        return false;
  }
  return true;
}

ppca_status ppca_check_matrix(ppca_run *run, const ppca_matrix *matrix) {
  if (matrix->columns > INT32_MAX)
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE, "%zu columns are more than BLAS can index",
                     matrix->columns);
  if (!well_formed(matrix))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the matrix has a bad type, pointer or sparse index");
  return PPCA_OK;
}

double ppca_epsilon(const ppca_matrix *matrix) {
  return matrix->type == PPCA_FLOAT ? FLT_EPSILON : DBL_EPSILON;
}

void ppca_view_reweigh(ppca_view *view, const double *weight) {
  view->weight = weight;
  view->rows = weight ? 0 : view->matrix->rows;
  view->n = (double)view->rows;
  for (size_t i = 0; weight && i < view->matrix->rows; i++) {
    view->n += weight[i];
    view->rows += weight[i] > 0;
  }
}

ppca_status ppca_view_of(ppca_run *run, const ppca_matrix *matrix, const double *frequency,
                         ppca_view *view) {
  const double largest = 0x1p53;
  for (size_t i = 0; frequency && i < matrix->rows; i++)
    if (!(frequency[i] >= 0 && frequency[i] <= largest && frequency[i] == floor(frequency[i])))
      return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                       "the frequency of row %zu is %g, but must be a non-negative whole count, "
                       "not a sampling weight",
                       i + 1, frequency[i]);
  *view = (ppca_view){.matrix = matrix,
                      .p = matrix->columns,
                      .columns = ppca_sequence(run, matrix->columns),
                      .epsilon = ppca_epsilon(matrix)};
  ppca_view_reweigh(view, frequency);
  return ppca_allocated(run);
}

ppca_status ppca_keep_columns(ppca_run *run, ppca_view *view, const bool *kept) {
  if (!memchr(kept, false, view->p))
    return PPCA_OK;
  size_t count = 0, *columns = ppca_scratch(run, view->p, sizeof *columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view->p; j++)
    if (kept[j])
      columns[count++] = view->columns[j];
  view->columns = columns;
  view->p = count;
  return PPCA_OK;
}

#define CONVERT(tag, element)                                                                      \
  case tag:                                                                                        \
    for (size_t i = 0; i < count; i++)                                                             \
      out[i] = (double)((const element *)matrix->values)[position + i];                            \
    break

static void convert(const ppca_matrix *matrix, size_t position, size_t count,
                    double *restrict out) {
  switch (matrix->type) {
    CONVERT(PPCA_DOUBLE, double);
    CONVERT(PPCA_FLOAT, float);
    CONVERT(PPCA_INT8, int8_t);
    CONVERT(PPCA_UINT8, uint8_t);
    CONVERT(PPCA_INT16, int16_t);
    CONVERT(PPCA_UINT16, uint16_t);
    CONVERT(PPCA_INT32, int32_t);
    CONVERT(PPCA_UINT32, uint32_t);
    CONVERT(PPCA_INT64, int64_t);
    CONVERT(PPCA_UINT64, uint64_t);
  }
}

double ppca_stored(const ppca_matrix *matrix, size_t position) {
  if (matrix->type == PPCA_DOUBLE)
    return ((const double *)matrix->values)[position];
  double value = 0;
  convert(matrix, position, 1, &value);
  return value;
}

size_t ppca_seek(const ppca_matrix *matrix, size_t column, size_t row) {
  size_t low = matrix->column_start[column], high = matrix->column_start[column + 1];
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (matrix->row_index[middle] < row)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void ppca_read(const ppca_matrix *matrix, size_t column, size_t first, size_t count, double *out) {
  if (!matrix->column_start) {
    convert(matrix, first + column * matrix->rows, count, out);
    return;
  }
  memset(out, 0, count * sizeof *out);
  const size_t end = matrix->column_start[column + 1];
  for (size_t at = ppca_seek(matrix, column, first);
       at < end && matrix->row_index[at] < first + count; at++)
    out[matrix->row_index[at] - first] = ppca_stored(matrix, at);
}

const double *ppca_peek(const ppca_matrix *matrix, size_t column, size_t first, size_t count,
                        double *workspace) {
  if (matrix->type == PPCA_DOUBLE && !matrix->column_start)
    return (const double *)matrix->values + first + column * matrix->rows;
  ppca_read(matrix, column, first, count, workspace);
  return workspace;
}

double ppca_element(const ppca_matrix *matrix, size_t row, size_t column) {
  double workspace = 0;
  return *ppca_peek(matrix, column, row, 1, &workspace);
}

bool ppca_next_segment(const ppca_matrix *matrix, size_t column, double *workspace,
                       ppca_segment *cells) {
  const size_t *start = matrix->column_start, first = cells->first + cells->count;
  const size_t length = start ? start[column + 1] - start[column] : matrix->rows;
  *cells = (ppca_segment){first, ppca_min(PPCA_SEGMENT, length - first), NULL, workspace};
  if (cells->count == 0)
    return false;
  const size_t position = ppca_column_start(matrix, column) + first;
  cells->rows = start ? matrix->row_index + position : NULL;
  if (matrix->type == PPCA_DOUBLE)
    cells->values = (const double *)matrix->values + position;
  else
    convert(matrix, position, cells->count, workspace);
  return true;
}

double ppca_unstored(const ppca_view *view, size_t column) {
  const size_t *start = view->matrix->column_start;
  if (!start || !view->weight)
    return start ? view->n - (double)(start[column + 1] - start[column]) : 0;
  double count = view->n;
  size_t rows = view->rows;
  for (size_t at = start[column]; at < start[column + 1]; at++) {
    const double weight = view->weight[view->matrix->row_index[at]];
    count -= weight;
    rows -= weight > 0;
  }
  return rows > 0 ? fmax(count, 0) : 0;
}

bool ppca_is_blank_triangle(const ppca_matrix *matrix, size_t p, bool above) {
  bool missing = true, zeros = true;
  for (size_t j = 0; j < p && (missing || zeros); j++)
    for (size_t i = j + 1; i < p; i++) {
      const double value = above ? ppca_element(matrix, j, i) : ppca_element(matrix, i, j);
      missing &= isnan(value) != 0;
      zeros &= value == 0;
    }
  return missing || zeros;
}

ppca_status ppca_check_underflow(ppca_run *run, const ppca_matrix *matrix, size_t column,
                                 double mean, double variance) {
  const double tiny = 1e-120;
  if (variance >= PPCA_LEAST_VARIANCE || fabs(mean) >= tiny || matrix->type != PPCA_DOUBLE)
    return PPCA_OK;
  const size_t end = ppca_column_start(matrix, column + 1);
  for (size_t at = ppca_column_start(matrix, column); at < end; at++) {
    const double value = ppca_stored(matrix, at);
    if (value != 0 && fabs(value) < tiny)
      return PPCA_FAIL(run, PPCA_ERROR_NONFINITE,
                       "%s holds values such as %g, whose squares underflow",
                       ppca_name_column(run, column).text, value);
  }
  return PPCA_OK;
}
