/* Full rank without eigenvalues: what one Cholesky factor of the correlation matrix shows of its
 * small ones. It must rule out all that near.c and fixed_sum.c could find from the spectrum. */
#include "dependence/internal.h"

#include <math.h>

/* Beyond this ratio of total variance to noise, or between columns, the trace less the leading
 * eigenvalues would lose the digits of the noise. */
static const double widest_range = 1e5;

/* By inverse iteration, which is there at once if the smallest eigenvalue stands apart. */
static double smallest_eigenvalue(const double *factor, size_t order, double *vector) {
  enum { STEPS = 4 };
  ppca_random random = ppca_random_stream(0, 0);
  ppca_normals(&random, vector, order);
  double length = ppca_normalise_vector(vector, order);
  for (size_t step = 0; step < STEPS; step++) {
    ppca_cholesky_solve(factor, order, vector, 1);
    length = ppca_normalise_vector(vector, order);
  }
  return 1 / length;
}

/* Eliminating a quarter of the columns shifts the eigenvalues by at most that many places, and of
 * those that are left, the one a quarter down is at most their trace over its rank. */
static double median_eigenvalue_bound(const double *factor, size_t order) {
  const size_t quarter = ppca_max(order / 4, 1);
  double trace = 0;
  for (size_t j = quarter; j < order; j++)
    trace += ppca_dot(order - j, factor + j + j * order, factor + j + j * order);
  return trace / (double)quarter;
}

/* By interlacing, the second smallest eigenvalue of the covariance is at most the trace of what the
 * other columns leave of the last two. */
static double second_smallest_bound(const ppca_gramian *gramian, const double *factor) {
  const size_t order = gramian->count;
  double trace = 0;
  for (size_t j = order > 2 ? order - 2 : 0; j < order; j++)
    for (size_t i = j; i < order; i++)
      trace += factor[i + j * order] * factor[i + j * order] * ppca_diagonal_entry(gramian, i);
  return trace;
}

static bool stands_clear(const ppca_gramian *gramian, const double *factor, double *workspace) {
  const size_t order = gramian->count;
  const double smallest = smallest_eigenvalue(factor, order, workspace);
  double floor = 0;
  for (size_t i = 0; i < order; i++)
    floor = fmax(floor, ppca_relative_rounding(gramian, i));
  return smallest > PPCA_WIDE_EIGENGAP * floor && smallest * widest_range > 1 &&
         smallest * PPCA_WIDE_EIGENGAP > median_eigenvalue_bound(factor, order) &&
         ppca_diagonal_spread(gramian->matrix, order) < widest_range &&
         !ppca_is_fixed_sum(ppca_variance_along_sum(gramian),
                            second_smallest_bound(gramian, factor), order);
}

ppca_status ppca_resolve_definite(ppca_run *run, ppca_rank_result *rank_result, bool *clear) {
  const ppca_gramian *gramian = &rank_result->kept;
  const size_t order = gramian->count;
  double *workspace = ppca_doubles(run, order), *factor = NULL;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(ppca_correlation(run, gramian->matrix, order, &factor));
  *clear = ppca_cholesky(factor, order) && stands_clear(gramian, factor, workspace);
  rank_result->spectrum.p = order;
  rank_result->logdet = *clear ? ppca_cholesky_logdet(factor, order) : 0;
  for (size_t i = 0; *clear && i < order; i++)
    rank_result->logdet += log(ppca_diagonal_entry(gramian, i));
  if (*clear && gramian->unequal_noise) {
    PPCA_TRY(ppca_poll(run));
    ppca_cholesky_invert(factor, order);
    for (size_t i = 0; i < order; i++)
      workspace[i] = ppca_diagonal_entry(gramian, i) / factor[i + i * order];
    rank_result->partial_variance = workspace;
  }
  ppca_release(run, mark);
  return ppca_poll(run);
}
