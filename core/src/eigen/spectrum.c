/* All eigenvalues of a covariance matrix, the small ones to full relative accuracy. Where the
 * columns' scales differ widely they are the squared singular values of a pivoted Cholesky factor
 * (Demmel and Veselic, 1992). */
#include "eigen/eigen.h"

#include <math.h>
#include <string.h>

ppca_status ppca_principal_axes_of(ppca_run *run, const double *matrix, size_t order,
                                   const ppca_axes *axes) {
  ppca_block *mark = ppca_mark(run);
  double *a = ppca_copy(run, matrix, order * order), *ascending = ppca_doubles(run, order);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_eigen(run, a, order, ascending, axes->k > 0));
  for (size_t i = 0; i < order; i++)
    axes->values[i] = ascending[order - 1 - i];
  for (size_t j = 0; j < axes->k; j++)
    memcpy(axes->vectors + j * order, a + (order - 1 - j) * order, order * sizeof *a);
  ppca_release(run, mark);
  return PPCA_OK;
}

double ppca_diagonal_spread(const double *matrix, size_t order) {
  double least = INFINITY, most = 0;
  for (size_t i = 0; i < order; i++) {
    least = fmin(least, matrix[i + i * order]);
    most = fmax(most, matrix[i + i * order]);
  }
  return most / least;
}

ppca_status ppca_correlation(ppca_run *run, const double *matrix, size_t order, double **out) {
  double *r = ppca_doubles(run, order * order), *inverse = ppca_doubles(run, order);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < order; i++)
    inverse[i] = matrix[i + i * order] > 0 ? 1 / sqrt(matrix[i + i * order]) : 0;
  for (size_t j = 0; j < order; j++) {
    for (size_t i = 0; i < order; i++)
      r[i + j * order] = matrix[i + j * order] * inverse[i] * inverse[j];
    r[j + j * order] = 1;
  }
  *out = r;
  return PPCA_OK;
}

/* The order x rank factor F of matrix = F F', by Cholesky's method with pivoting. Its columns are
 * graded, so its singular values are well determined. NULL if the basis is not definite. */
static ppca_status graded_factor(ppca_run *run, const double *matrix, size_t order,
                                 const size_t *basis, size_t rank, double **factor) {
  double *f = ppca_doubles(run, order * rank), *solved = ppca_doubles(run, order * rank);
  double *triangle = ppca_doubles(run, rank * rank);
  size_t *pivots = ppca_scratch(run, rank, sizeof *pivots), *all = ppca_sequence(run, order);
  PPCA_TRY(ppca_allocated(run));
  bool definite = false;
  /* A basis at the edge of rounding needs its diagonal raised a little. */
  const double ridges[] = {0, 1e-15, 1e-13, 1e-11, 1e-8};
  for (size_t attempt = 0; !definite && attempt < sizeof ridges / sizeof *ridges; attempt++) {
    ppca_gather(matrix, order, basis, rank, basis, rank, triangle);
    for (size_t i = 0; i < rank; i++)
      triangle[i + i * rank] *= 1 + ridges[attempt];
    PPCA_TRY(ppca_pivoted_cholesky(run, triangle, rank, pivots, &definite));
  }
  *factor = definite ? f : NULL;
  if (!definite)
    return PPCA_OK;
  for (size_t i = 0; i < rank; i++)
    pivots[i] = basis[pivots[i]];
  ppca_gather(matrix, order, pivots, rank, all, order, solved);
  if (rank < order)
    ppca_forward_solve(triangle, rank, solved, order);
  for (size_t j = 0; j < rank; j++) {
    for (size_t i = 0; i < order; i++)
      f[i + j * order] = solved[j + i * rank];
    for (size_t i = 0; i < rank; i++)
      f[pivots[i] + j * order] = i >= j ? triangle[i + j * rank] : 0;
  }
  return PPCA_OK;
}

ppca_status ppca_refine_axes(ppca_run *run, const double *matrix, size_t order, const size_t *basis,
                             size_t rank, const ppca_axes *axes) {
  /* Ranges of eigenvalues up to which each method keeps ten digits of the smallest. */
  const double plain_range = 1e6, svd_range = 1e12, mixed_scales = 100;
  double *values = axes->values;
  for (size_t i = rank; i < order; i++)
    values[i] = 0;
  const double smallest = values[rank - 1];
  if (smallest * plain_range > values[0] ||
      (smallest > 0 && ppca_diagonal_spread(matrix, order) < mixed_scales))
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  double *factor = NULL;
  PPCA_TRY(graded_factor(run, matrix, order, basis, rank, &factor));
  if (!factor)
    return PPCA_ERROR_NUMERICAL;
  PPCA_TRY((smallest * svd_range > values[0] ? ppca_svd : ppca_jacobi_svd)(run, factor, order, rank,
                                                                           values, NULL));
  for (size_t i = 0; i < rank; i++)
    values[i] *= values[i];
  if (axes->k > 0)
    memcpy(axes->vectors, factor, order * axes->k * sizeof *factor);
  ppca_release(run, mark);
  return PPCA_OK;
}

/* The values are the reciprocals of those of S^-1 scaled to a unit diagonal (Harris, 1962). */
ppca_status ppca_image_spectrum(ppca_run *run, const double *matrix, size_t order, double least,
                                double *unexplained, double *values, bool *usable) {
  double *precision = NULL;
  PPCA_TRY(ppca_correlation(run, matrix, order, &precision));
  *usable = !isnan(ppca_invert_definite(precision, order));
  for (size_t i = 0; *usable && i < order; i++) {
    unexplained[i] = matrix[i + i * order] / precision[i + i * order];
    *usable = precision[i + i * order] * least < 1;
  }
  if (!*usable)
    return PPCA_OK;
  PPCA_TRY(ppca_correlation(run, precision, order, &precision));
  PPCA_TRY(ppca_eigen(run, precision, order, values, false));
  for (size_t i = 0; i < order; i++)
    values[i] = 1 / values[i];
  return PPCA_OK;
}
