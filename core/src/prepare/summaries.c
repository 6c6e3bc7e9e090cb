/* Input that is summarised already: a covariance matrix, its eigenvalues, or moments. Each is
 * validated, and a covariance C with divisor d becomes moments with the scatter d C. */
#include "prepare/internal.h"

ppca_status ppca_check_count(ppca_run *run, double n, const char *name) {
  if (n >= 2 && n <= 0x1p53 && n == floor(n))
    return PPCA_OK;
  return PPCA_FAIL(run, PPCA_ERROR_OPTION, "%s must be a whole number of at least 2", name);
}

/* The n that divides a given covariance into the cross-products. */
static ppca_status read_divisor(ppca_run *run, const ppca_input *input, double *divisor) {
  PPCA_TRY(ppca_check_count(run, input->n, "the number of observations"));
  *divisor = input->n - run->options->centered;
  return PPCA_OK;
}

static ppca_status read_all(ppca_run *run, const ppca_matrix *matrix, double **values) {
  *values = ppca_doubles(run, matrix->rows * matrix->columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < matrix->columns; j++)
    ppca_read(matrix, j, 0, matrix->rows, *values + j * matrix->rows);
  return PPCA_OK;
}

static ppca_status scale_finite(ppca_run *run, double *a, size_t rows, size_t columns,
                                double factor) {
  double sum = 0;
  for (size_t at = 0; at < rows * columns; at++) {
    if (isnan(a[at]))
      return PPCA_FAIL(run, PPCA_ERROR_MISSING, "row %zu, %s is NaN, which only raw data may hold",
                       at % rows + 1, ppca_name_column(run, at / rows).text);
    if (isinf(a[at]))
      return ppca_infinite_cell(run, at % rows, at / rows);
    sum += fabs(a[at] *= factor);
  }
  return isfinite(sum) ? PPCA_OK : ppca_overflow(run);
}

static void complete_triangle(double *a, size_t p) {
  const ppca_matrix matrix = {.values = a, .rows = p, .columns = p};
  if (ppca_is_blank_triangle(&matrix, p, true) && !(p > 1 && isnan(a[1])))
    ppca_mirror(a, p);
  else if (ppca_is_blank_triangle(&matrix, p, false))
    for (size_t j = 0; j < p; j++)
      for (size_t i = j + 1; i < p; i++)
        a[i + j * p] = a[j + i * p];
}

static ppca_status symmetrise(ppca_run *run, double *a, size_t p, double slack) {
  for (size_t j = 0; j < p; j++) {
    if (a[j + j * p] < 0)
      return PPCA_FAIL(run, PPCA_ERROR_COVARIANCE, "the variance of %s is negative",
                       ppca_name_column(run, j).text);
    if (a[j + j * p] > 0 && a[j + j * p] < PPCA_LEAST_VARIANCE)
      return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the variance of %s underflows",
                       ppca_name_column(run, j).text);
  }
  for (size_t j = 0; j < p; j++)
    for (size_t i = j + 1; i < p; i++) {
      const double lower = a[i + j * p], upper = a[j + i * p];
      const double bound = sqrt(a[i + i * p]) * sqrt(a[j + j * p]);
      if (fabs(lower - upper) > slack * bound)
        return PPCA_FAIL(run, PPCA_ERROR_COVARIANCE,
                         "the covariance matrix is not symmetric: entries (%zu, %zu) and (%zu, "
                         "%zu) differ",
                         i + 1, j + 1, j + 1, i + 1);
      if (fabs(lower) > 2 * bound)
        return PPCA_FAIL(run, PPCA_ERROR_COVARIANCE,
                         "columns %s and %s have a correlation beyond 1, so the covariance "
                         "matrix has a negative eigenvalue",
                         ppca_column_label(run, j).text, ppca_column_label(run, i).text);
      a[i + j * p] = a[j + i * p] = lower + (upper - lower) / 2;
    }
  return PPCA_OK;
}

static ppca_status indefinite(ppca_run *run, double value) {
  ppca_advise_on_failure(run, "leastSquares");
  return PPCA_FAIL(run, PPCA_ERROR_COVARIANCE,
                   "the covariance matrix has a negative eigenvalue (%.3g), as pairwise-complete "
                   "or coarsely rounded ones can",
                   value);
}

/* An eigenvalue that is negative within `slack` shows how inexact the matrix is. */
static ppca_status check_definite(ppca_run *run, double *a, size_t p, double slack,
                                  double *tolerance) {
  PPCA_TRY(symmetrise(run, a, p, slack));
  if (run->options->estimator != PPCA_ESTIMATOR_ML)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  double *r = NULL, *values = ppca_doubles(run, p);
  PPCA_TRY(ppca_correlation(run, a, p, &r));
  if (!ppca_cholesky(r, p)) {
    PPCA_TRY(ppca_correlation(run, a, p, &r));
    PPCA_TRY(ppca_eigen(run, r, p, values, false));
    if (values[0] < -slack * values[p - 1])
      return indefinite(run, values[0]);
    *tolerance = fmax(*tolerance, -4 * values[0]);
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

/* What counts as clearly wrong, relative to the largest value. */
static double slack_of(const ppca_matrix *matrix) {
  return fmax(1e-8, 100 * ppca_epsilon(matrix));
}

ppca_status ppca_read_moments(ppca_run *run, const ppca_input *input, ppca_moments *moments,
                              double *tolerance) {
  if (input->kind == PPCA_MOMENTS) {
    *moments = *input->moments;
    if (moments->rows < 2)
      return PPCA_FAIL(run, PPCA_ERROR_SIZE, "the moments hold fewer than two rows");
    moments->scatter = ppca_copy(run, moments->scatter, moments->p * moments->p);
    PPCA_TRY(ppca_allocated(run));
    /* Far from zero, the rounding of merged means enters the scatter. */
    return check_definite(run, moments->scatter, moments->p, 1e-6, tolerance);
  }
  const ppca_matrix *matrix = &input->matrix;
  const size_t p = matrix->columns;
  if (matrix->rows != p)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "a covariance matrix must be square, not %zu x %zu",
                     matrix->rows, p);
  *moments = (ppca_moments){.p = p, .n = input->n, .rows = input->n, .mean = ppca_zeros(run, p)};
  *tolerance = 4 * sqrt((double)p) * ppca_epsilon(matrix);
  double divisor = 0;
  PPCA_TRY(read_divisor(run, input, &divisor));
  PPCA_TRY(read_all(run, matrix, &moments->scatter));
  complete_triangle(moments->scatter, p);
  PPCA_TRY(scale_finite(run, moments->scatter, p, p, divisor));
  return check_definite(run, moments->scatter, p, slack_of(matrix), tolerance);
}

ppca_status ppca_read_eigenvalues(ppca_run *run, const ppca_input *input, const ppca_plan *plan,
                                  double **eigenvalues, double *floor) {
  const ppca_matrix *matrix = &input->matrix;
  const size_t p = plan->total;
  if (ppca_min(matrix->rows, matrix->columns) != 1)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "eigenvalues must be a vector, not %zu x %zu",
                     matrix->rows, matrix->columns);
  if (plan->unequal_noise || run->options->standardize)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "eigenvalues allow only isotropic noise and no standardising. Pass the data "
                     "or their covariance matrix");
  double divisor = 0, *values = NULL;
  PPCA_TRY(read_divisor(run, input, &divisor));
  PPCA_TRY(read_all(run, matrix, &values));
  PPCA_TRY(scale_finite(run, values, matrix->rows, matrix->columns, divisor / input->n));
  ppca_sort_descending(values, p);
  if (values[p - 1] < -slack_of(matrix) * values[0])
    return indefinite(run, values[p - 1] * input->n / divisor);
  if (values[0] == 0)
    return PPCA_FAIL(run, PPCA_ERROR_CONSTANT, "every eigenvalue is zero");
  if (values[0] < PPCA_LEAST_VARIANCE)
    return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the eigenvalues underflow");
  *eigenvalues = values;
  *floor = fmax((4 + sqrt((double)p)) * ppca_epsilon(matrix) * values[0], -4 * values[p - 1]);
  return PPCA_OK;
}
