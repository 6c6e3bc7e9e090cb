/* The choice of a method for leading eigenvectors. ppca_leading_eigenpairs, in davidson.c, serves
 * any operator to any tolerance. Two cases have a shorter way, where few digits are wanted.
 *
 * If the eigenvalues d are known, a step of subspace iteration with the shift s, the middle of the
 * unwanted ones, shrinks the error by (d_k+1 - s) / (d_k - s). */
#include "eigen/internal.h"

#include <string.h>

ppca_status ppca_crowded_eigenpairs(ppca_run *run, const ppca_operator *covariance,
                                    const double *scaling, size_t k, size_t most,
                                    ppca_eigenpairs *leading, size_t *count) {
  const double tolerance = 1e-3;
  const size_t p = covariance->p;
  *count = k;
  if (!ppca_use_whole_decomposition(run, ppca_direct_cost(covariance),
                                    ppca_operator_cost(covariance, k)))
    return ppca_leading_eigenpairs(run, covariance, scaling, k, tolerance, leading);
  /* Each vector of wide rows still costs a product with them: n / 8 add a quarter to the cost. */
  const size_t cheap = covariance->matrix ? most : covariance->rows->view.rows / 8;
  *count = ppca_min(most, ppca_max(2 * k + PPCA_REGISTER, cheap));
  leading->count = 0;
  PPCA_TRY(
      ppca_direct_vectors(run, covariance, scaling, *count, leading->vectors, leading->values));
  for (double *v = leading->vectors; v < leading->vectors + p * *count; v += p)
    ppca_normalise_vector(v, p);
  return PPCA_OK;
}

/* Pivoted Cholesky of the matrix less the shift: columns that nearly span the leading vectors. That
 * matrix is indefinite, and eliminating with a small pivot would overflow. So once those have run
 * out, its own columns serve. */
static void start_span(const double *matrix, size_t order, double shift, size_t k, double *left,
                       double *span) {
  const double least_pivot = 0.05;
  for (size_t i = 0; i < order; i++)
    left[i] = matrix[i + i * order] - shift;
  for (double *column = span; column < span + k * order; column += order) {
    size_t pivot = 0;
    for (size_t i = 1; i < order; i++)
      pivot = left[i] > left[pivot] ? i : pivot;
    memcpy(column, matrix + pivot * order, order * sizeof *column);
    column[pivot] -= shift;
    if (left[pivot] > least_pivot * shift) {
      for (const double *before = span; before < column; before += order)
        for (size_t i = 0; i < order; i++)
          column[i] -= before[pivot] * before[i];
      const double inverse = 1 / sqrt(left[pivot]);
      for (size_t i = 0; i < order; i++) {
        column[i] *= inverse;
        left[i] -= column[i] * column[i];
      }
    }
    left[pivot] = -INFINITY;
  }
}

/* The constant vector of a centred matrix has the eigenvalue 0, which the shift would magnify. */
static void tidy_span(size_t order, size_t k, bool centred, double *span) {
  for (size_t h = 0; h < k; h++) {
    double *column = span + h * order, mean = 0;
    for (size_t i = 0; centred && i < order; i++)
      mean += column[i] / (double)order;
    for (size_t i = 0; centred && i < order; i++)
      column[i] -= mean;
    ppca_gram_schmidt(span, order, h, NULL);
  }
}

ppca_status ppca_leading_span(ppca_run *run, const double *matrix, size_t order,
                              const double *values, size_t rank, bool centred, size_t k,
                              double *span) {
  enum { MOST_STEPS = 6 };
  const double tolerance = 0.05, shift = (values[k] + values[rank - 1]) / 2;
  double *product = ppca_doubles(run, order * k), error = 1;
  PPCA_TRY(ppca_allocated(run));
  if (rank + centred < order || !ppca_use_subspace_iteration(run, order, k))
    return ppca_principal_axes_of(run, matrix, order, &(ppca_axes){product, k, span});
  start_span(matrix, order, shift, k, product, span);
  tidy_span(order, k, centred, span);
  for (size_t step = 0; step < MOST_STEPS && error > tolerance; step++) {
    ppca_multiply(order, k, order, ppca_plain(matrix, order), ppca_plain(span, order), product);
    for (size_t at = 0; at < order * k; at++)
      span[at] = product[at] - shift * span[at];
    tidy_span(order, k, centred, span);
    error *= (values[k] - shift) / (values[k - 1] - shift);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}
