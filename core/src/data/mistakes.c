/* Warnings for a header read as zeros, and for a covariance matrix passed as rows. */
#include "data/data.h"

static bool row_is_zero(const ppca_matrix *matrix, size_t row) {
  for (size_t j = 0; j < matrix->columns; j++)
    if (ppca_element(matrix, row, j) != 0)
      return false;
  return true;
}

static bool holds_counts(const ppca_matrix *matrix) {
  for (size_t at = 0, end = ppca_stored_count(matrix); at < end; at++) {
    const double value = ppca_stored(matrix, at);
    if (value < 0 || value > floor(value))
      return false;
  }
  return true;
}

void ppca_warn_of_zero_row(ppca_run *run, const ppca_view *view) {
  const ppca_matrix *matrix = view->matrix;
  if (matrix->columns < 2 || matrix->rows < 2 || ppca_weight(view, 0) == 0 ||
      !row_is_zero(matrix, 0))
    return;
  for (size_t i = 1; i < matrix->rows; i++)
    if (row_is_zero(matrix, i))
      return;
  if (!holds_counts(matrix))
    ppca_warn(run, PPCA_WARNING_ZERO_ROW,
              "row 1 is all zeros and no other row is, which is how csvread reads a header");
}

static bool is_symmetric(const ppca_matrix *matrix, size_t p, double tolerance) {
  for (size_t j = 0; j < p; j++) {
    const double pivot = ppca_element(matrix, j, j);
    for (size_t i = j; i < p; i++)
      if (!(fabs(ppca_element(matrix, i, j) - ppca_element(matrix, j, i)) <=
            tolerance * sqrt(pivot) * sqrt(ppca_element(matrix, i, i))))
        return false;
  }
  return true;
}

static bool is_padding(const ppca_matrix *matrix, size_t p, bool above) {
  const size_t fewest = 4;
  return p >= fewest && ppca_is_blank_triangle(matrix, p, above);
}

ppca_status ppca_warn_of_covariance(ppca_run *run, const ppca_matrix *matrix, bool *warned) {
  enum { ENOUGH = 1000 }; /* the leading block of this order speaks for the whole */
  const size_t p = ppca_min(matrix->columns, ENOUGH);
  const double tolerance = sqrt(ppca_epsilon(matrix));
  if (matrix->rows != matrix->columns)
    return PPCA_OK;
  const bool lower = is_padding(matrix, p, true), upper = !lower && is_padding(matrix, p, false);
  if (!lower && !upper && !is_symmetric(matrix, p, tolerance))
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  double *a = ppca_doubles(run, p * p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    ppca_read(matrix, j, 0, p, a + j * p);
    a[j + j * p] = isnan(a[j + j * p]) ? 1 : a[j + j * p] * (1 + tolerance) + 1e-300;
  }
  if (upper)
    ppca_transpose(a, p);
  *warned = ppca_cholesky(a, p);
  if (*warned)
    ppca_warn(run, PPCA_WARNING_LOOKS_LIKE_COVARIANCE,
              "the data are %sa symmetric positive semi-definite matrix, but were taken as %zu "
              "observations",
              lower || upper ? "one triangle of " : "", matrix->rows);
  ppca_release(run, mark);
  return PPCA_OK;
}
