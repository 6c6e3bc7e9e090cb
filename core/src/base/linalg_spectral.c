/* Eigenvalues and singular values, with their vectors. Divide and conquer, and Jacobi's method, now
 * and then fail to converge. The QR iteration then starts again from a copy. */
#include "base/blas.h"
#include "base/tuning.h"

#include <math.h>
#include <string.h>

/* Some LAPACK routines answer a NaN by ending the process. */
static bool all_finite(const double *a, size_t rows, size_t columns, bool lower) {
  bool finite = true;
  for (size_t j = 0; j < columns; j++)
    for (size_t i = lower ? j : 0; i < rows; i++)
      finite &= isfinite(a[i + j * rows]) != 0;
  return finite;
}

/* The workspaces are counted here, because LAPACK's own count wraps round without a word. Each is
 * the documented need, plus space for blocked reductions with blocks of up to this many columns. */
enum { BLOCK = 64 };

size_t ppca_eigen_workspace(size_t order, bool vectors) {
  return 1 + (6 + BLOCK) * order + (vectors ? 2 * order * order : 0);
}

/* dgesdd keeps a copy of the matrix and three squares. From a height of 11/6 of the width it starts
 * with a QR factorisation, whose triangle is a fourth; that is allowed for from 3/2. */
size_t ppca_svd_workspace(size_t rows, size_t columns) {
  const size_t squares = 2 * rows >= 3 * columns ? 4 : 3;
  return (rows + squares * columns + 7 + 3 * BLOCK) * columns;
}

static ppca_status check_workspace(ppca_run *run, size_t capacity, size_t rows, size_t columns) {
  if (capacity > ppca_lapack_limit())
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE,
                     "decomposing a %zu x %zu matrix needs more workspace than this LAPACK can "
                     "count with its 32-bit integers",
                     rows, columns);
  return PPCA_OK;
}

ppca_status ppca_eigen(ppca_run *run, double *a, size_t order, double *values, bool vectors) {
  const size_t capacity = ppca_eigen_workspace(order, vectors), integer_capacity = 3 + 5 * order;
  PPCA_TRY(check_workspace(run, capacity, order, order));
  if (!all_finite(a, order, order, true))
    return PPCA_ERROR_NUMERICAL;
  ppca_block *mark = ppca_mark(run);
  double *work = ppca_doubles(run, capacity);
  lapack_int *integers = ppca_scratch(run, integer_capacity, sizeof *integers);
  const double *copy = ppca_copy(run, a, vectors ? order * order : 0);
  PPCA_TRY(ppca_allocated(run));
  lapack_int info = 1;
  if (!vectors || ppca_use_fast_drivers(run)) /* for values alone, both drivers are one method */
    info = LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, vectors ? 'V' : 'N', 'L', count_of(order), a,
                               lead_of(order), values, work, count_of(capacity), integers,
                               count_of(integer_capacity));
  if (info != 0 && vectors)
    info = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', count_of(order),
                              memcpy(a, copy, order * order * sizeof *a), lead_of(order), values,
                              work, count_of(capacity));
  ppca_release(run, mark);
  return info == 0 ? PPCA_OK : PPCA_ERROR_NUMERICAL;
}

/* An SVD as ppca_svd describes it. Each sets *info as LAPACK does. */
typedef struct Decomposition {
  double *a, *values, *v;
  size_t rows, columns;
  bool wants_v; /* otherwise v is only space */
} Decomposition;

static ppca_status by_division(ppca_run *run, const Decomposition *d, lapack_int *info) {
  const lapack_int m = count_of(d->rows), n = count_of(d->columns);
  double asked = 0;
  lapack_int *integers = ppca_scratch(run, 8 * d->columns, sizeof *integers);
  PPCA_TRY(ppca_allocated(run));
  LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'O', m, n, d->a, m, d->values, NULL, 1, d->v, n, &asked, -1,
                      integers);
  /* The query is known not to wrap round, unless this LAPACK wants more than the reference. */
  const size_t capacity = asked >= 1 ? (size_t)asked : SIZE_MAX;
  PPCA_TRY(check_workspace(run, capacity, d->rows, d->columns));
  double *work = ppca_doubles(run, capacity);
  PPCA_TRY(ppca_allocated(run));
  *info = LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'O', m, n, d->a, m, d->values, NULL, 1, d->v, n,
                              work, count_of(capacity), integers);
  ppca_transpose(d->v, d->columns);
  return PPCA_OK;
}

static ppca_status by_jacobi(ppca_run *run, const Decomposition *d, lapack_int *info) {
  const lapack_int m = count_of(d->rows), n = count_of(d->columns);
  const size_t capacity = 6 + d->rows + d->columns;
  double *work = ppca_zeros(run, capacity);
  PPCA_TRY(ppca_allocated(run));
  *info = LAPACKE_dgesvj_work(LAPACK_COL_MAJOR, 'G', 'U', d->wants_v ? 'V' : 'N', m, n, d->a, m,
                              d->values, 0, d->v, n, work, count_of(capacity));
  for (size_t i = 0; i < d->columns; i++)
    d->values[i] *= work[0];
  return PPCA_OK;
}

static ppca_status by_qr(ppca_run *run, const Decomposition *d, lapack_int *info) {
  const lapack_int m = count_of(d->rows), n = count_of(d->columns);
  const size_t capacity = d->rows + (5 + BLOCK) * d->columns;
  double *work = ppca_doubles(run, capacity), unused = 0;
  PPCA_TRY(ppca_allocated(run));
  *info = LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'O', 'S', m, n, d->a, m, d->values, &unused, 1,
                              d->v, n, work, count_of(capacity));
  ppca_transpose(d->v, d->columns);
  return PPCA_OK;
}

static ppca_status decompose(ppca_run *run, Decomposition d, bool jacobi) {
  const size_t size = d.rows * d.columns;
  if (d.columns == 0)
    return PPCA_OK;
  PPCA_TRY(check_workspace(
      run, jacobi ? d.rows + (5 + BLOCK) * d.columns : ppca_svd_workspace(d.rows, d.columns),
      d.rows, d.columns));
  if (!all_finite(d.a, d.rows, d.columns, false))
    return PPCA_ERROR_NUMERICAL;
  ppca_block *mark = ppca_mark(run);
  const double *copy = ppca_copy(run, d.a, size);
  d.v = d.v ? d.v : ppca_doubles(run, d.columns * d.columns);
  PPCA_TRY(ppca_allocated(run));
  lapack_int info = 1;
  if (ppca_use_fast_drivers(run))
    PPCA_TRY((jacobi ? by_jacobi : by_division)(run, &d, &info));
  if (info != 0) {
    memcpy(d.a, copy, size * sizeof *copy);
    PPCA_TRY(by_qr(run, &d, &info));
  }
  ppca_release(run, mark);
  return info == 0 ? PPCA_OK : PPCA_ERROR_NUMERICAL;
}

ppca_status ppca_svd(ppca_run *run, double *a, size_t rows, size_t columns, double *values,
                     double *v) {
  return decompose(run, (Decomposition){a, values, v, rows, columns, v != NULL}, false);
}

ppca_status ppca_jacobi_svd(ppca_run *run, double *a, size_t rows, size_t columns, double *values,
                            double *v) {
  return decompose(run, (Decomposition){a, values, v, rows, columns, v != NULL}, true);
}

ppca_status ppca_polar_factor(ppca_run *run, double *a, size_t rows, size_t columns, double *out) {
  double *v = ppca_doubles(run, columns * columns), *values = ppca_doubles(run, columns);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_svd(run, a, rows, columns, values, v));
  ppca_multiply(rows, columns, columns, ppca_plain(a, rows), ppca_transposed(v, columns), out);
  return PPCA_OK;
}

ppca_status ppca_definite_power(ppca_run *run, double *a, size_t order, double power, double least,
                                double *out, size_t *rank) {
  ppca_block *mark = ppca_mark(run);
  double *values = ppca_doubles(run, order);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_eigen(run, a, order, values, true));
  *rank = 0;
  for (size_t h = 0; h < order; h++) {
    const bool kept = values[h] > least * values[order - 1];
    const double root = kept ? pow(values[h], power / 2) : 0;
    *rank += kept;
    for (size_t i = 0; i < order; i++) {
      a[i + h * order] *= root;
      out[i + h * order] = 0;
    }
  }
  ppca_add_square(order, order, 1, ppca_plain(a, order), out, order);
  ppca_mirror(out, order);
  ppca_release(run, mark);
  return PPCA_OK;
}
