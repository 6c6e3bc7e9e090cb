/* Products, and the factorisations that solve and invert. LAPACKE's _work routines allocate nothing
 * and do not scan for NaN. */
#include "base/blas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static enum CBLAS_TRANSPOSE form_of(ppca_operand a) {
  return a.transposed ? CblasTrans : CblasNoTrans;
}

/* A square matrix that fits in memory has an order that BLAS can count, but a long one may not. */
static bool beyond_blas(size_t a, size_t b, size_t c) {
  const size_t largest = ppca_max(a, ppca_max(b, c));
  return largest > INT32_MAX && largest > ppca_lapack_limit();
}

static lapack_int next_part(size_t count, size_t done) {
  return count_of(ppca_min(count - done, INT32_MAX));
}

static double element(ppca_operand a, size_t row, size_t column) {
  return a.values[a.transposed ? column + row * a.lead : row + column * a.lead];
}

static double product_element(ppca_operand a, ppca_operand b, size_t row, size_t column,
                              size_t inner) {
  double sum = 0;
  for (size_t h = 0; h < inner; h++)
    sum += element(a, row, h) * element(b, h, column);
  return sum;
}

/* c = alpha a b, added to c if `add`. */
static void product(size_t rows, size_t columns, size_t inner, double alpha, ppca_operand a,
                    ppca_operand b, bool add, double *c, size_t lead) {
  if (beyond_blas(rows, columns, inner) || beyond_blas(a.lead, b.lead, lead))
    for (size_t j = 0; j < columns; j++)
      for (size_t i = 0; i < rows; i++)
        c[i + j * lead] = (add ? c[i + j * lead] : 0) + alpha * product_element(a, b, i, j, inner);
  else if (rows > 0 && columns > 0 && inner > 0)
    cblas_dgemm(CblasColMajor, form_of(a), form_of(b), count_of(rows), count_of(columns),
                count_of(inner), alpha, a.values, lead_of(a.lead), b.values, lead_of(b.lead), add,
                c, lead_of(lead));
}

void ppca_multiply(size_t rows, size_t columns, size_t inner, ppca_operand a, ppca_operand b,
                   double *c) {
  if (inner == 0)
    memset(c, 0, rows * columns * sizeof *c);
  product(rows, columns, inner, 1, a, b, false, c, rows);
}

void ppca_add_multiply(size_t rows, size_t columns, size_t inner, double alpha, ppca_operand a,
                       ppca_operand b, double *c, size_t lead) {
  product(rows, columns, inner, alpha, a, b, true, c, lead);
}

void ppca_add_product(size_t rows, size_t columns, double alpha, ppca_operand a, const double *x,
                      double *y) {
  if (beyond_blas(rows, columns, a.lead))
    for (size_t i = 0; i < rows; i++)
      y[i] += alpha * product_element(a, ppca_plain(x, columns), i, 0, columns);
  else if (rows > 0 && columns > 0)
    cblas_dgemv(CblasColMajor, form_of(a), count_of(a.transposed ? columns : rows),
                count_of(a.transposed ? rows : columns), alpha, a.values, lead_of(a.lead), x, 1, 1,
                y, 1);
}

void ppca_add_square(size_t order, size_t inner, double alpha, ppca_operand a, double *c,
                     size_t lead) {
  const ppca_operand flipped = {a.values, a.lead, !a.transposed};
  if (beyond_blas(inner, a.lead, lead))
    for (size_t j = 0; j < order; j++)
      for (size_t i = j; i < order; i++)
        c[i + j * lead] += alpha * product_element(a, flipped, i, j, inner);
  else if (order > 0 && inner > 0)
    cblas_dsyrk(CblasColMajor, CblasLower, form_of(a), count_of(order), count_of(inner), alpha,
                a.values, lead_of(a.lead), 1, c, lead_of(lead));
}

double ppca_dot(size_t count, const double *x, const double *y) {
  double sum = 0;
  for (size_t done = 0; done < count; done += INT32_MAX)
    sum += cblas_ddot(next_part(count, done), x + done, 1, y + done, 1);
  return sum;
}

double ppca_normalise_vector(double *x, size_t count) {
  const double length = sqrt(ppca_dot(count, x, x)), inverse = length > 0 ? 1 / length : 0;
  for (size_t i = 0; i < count; i++)
    x[i] *= inverse;
  return length;
}

double ppca_gram_schmidt(double *a, size_t length, size_t known, double *values) {
  double *next = a + known * length;
  for (size_t j = 0; j < known; j++) {
    const double shared = ppca_dot(length, a + j * length, next);
    for (size_t i = 0; i < length; i++)
      next[i] -= shared * a[i + j * length];
    if (values)
      values[known] -= shared * values[j];
  }
  const double left = ppca_normalise_vector(next, length);
  if (values && left > 0)
    values[known] /= left;
  return left;
}

void ppca_identity(double *a, size_t order) {
  memset(a, 0, order * order * sizeof *a);
  for (size_t i = 0; i < order; i++)
    a[i + i * order] = 1;
}

void ppca_mirror(double *a, size_t order) {
  enum { TILE = 32 };
  for (size_t first = 0; first < order; first += TILE)
    for (size_t i = first + 1; i < order; i++)
      for (size_t j = first; j < ppca_min(first + TILE, i); j++)
        a[j + i * order] = a[i + j * order];
}

void ppca_transpose(double *a, size_t order) {
  for (size_t j = 0; j < order; j++)
    for (size_t i = j + 1; i < order; i++) {
      const double lower = a[i + j * order];
      a[i + j * order] = a[j + i * order];
      a[j + i * order] = lower;
    }
}

void ppca_gather(const double *a, size_t lead, const size_t *rows, size_t row_count,
                 const size_t *columns, size_t column_count, double *out) {
  for (size_t j = 0; j < column_count; j++)
    for (size_t i = 0; i < row_count; i++)
      out[i + j * row_count] = a[rows[i] + columns[j] * lead];
}

bool ppca_cholesky(double *a, size_t order) {
  if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', count_of(order), a, lead_of(order)) != 0)
    return false;
  /* OpenBLAS lets a NaN through, and it spreads to the last pivot. */
  return order == 0 || isfinite(a[order * order - 1]);
}

double ppca_cholesky_logdet(const double *factor, size_t order) {
  double sum = 0;
  for (size_t i = 0; i < order; i++)
    sum += log(factor[i + i * order]);
  return 2 * sum;
}

void ppca_cholesky_solve(const double *factor, size_t order, double *b, size_t columns) {
  for (size_t done = 0; done < columns; done += INT32_MAX)
    LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', count_of(order), next_part(columns, done), factor,
                        lead_of(order), b + done * order, lead_of(order));
}

void ppca_cholesky_invert(double *factor, size_t order) {
  LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', count_of(order), factor, lead_of(order));
  ppca_mirror(factor, order);
}

double ppca_invert_definite(double *a, size_t order) {
  if (order == 1) { /* the commonest pattern of missing cells */
    *a = 1 / *a;
    return *a > 0 && isfinite(*a) ? -log(*a) : NAN;
  }
  if (!ppca_cholesky(a, order))
    return NAN;
  const double logdet = ppca_cholesky_logdet(a, order);
  ppca_cholesky_invert(a, order);
  return logdet;
}

void ppca_forward_solve(const double *factor, size_t order, double *b, size_t columns) {
  for (size_t done = 0; done < columns; done += INT32_MAX)
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, count_of(order),
                next_part(columns, done), 1, factor, lead_of(order), b + done * order,
                lead_of(order));
}

ppca_status ppca_pivoted_cholesky(ppca_run *run, double *a, size_t order, size_t *pivots,
                                  bool *definite) {
  ppca_block *mark = ppca_mark(run);
  double *work = ppca_doubles(run, 2 * order);
  lapack_int *chosen = ppca_scratch(run, order, sizeof *chosen), rank = 0;
  PPCA_TRY(ppca_allocated(run));
  *definite = LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'L', count_of(order), a, lead_of(order), chosen,
                                  &rank, 0, work) == 0;
  for (size_t i = 0; i < order; i++)
    pivots[i] = (size_t)chosen[i] - 1;
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_invert(ppca_run *run, double *a, size_t order, bool *regular) {
  ppca_block *mark = ppca_mark(run);
  double *work = ppca_doubles(run, order + 1);
  lapack_int *pivots = ppca_scratch(run, order, sizeof *pivots);
  PPCA_TRY(ppca_allocated(run));
  const lapack_int n = count_of(order), lead = lead_of(order);
  *regular = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, a, lead, pivots) == 0 &&
             LAPACKE_dgetri_work(LAPACK_COL_MAJOR, n, a, lead, pivots, work, lead) == 0;
  ppca_release(run, mark);
  return PPCA_OK;
}

static int descending(const void *left, const void *right) {
  const double a = *(const double *)left, b = *(const double *)right;
  return (a < b) - (a > b);
}

void ppca_sort_descending(double *values, size_t count) {
  qsort(values, count, sizeof *values, descending);
}
