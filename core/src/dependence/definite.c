/* What one Cholesky factor shows of the small eigenvalues of a correlation matrix. */
#include "dependence/dependence.h"

#include "base/base.h"
#include "eigen/eigen.h"

#include <math.h>

/* Near dependence is a gap of 1000 in the lower half of the spectrum. This leaves room for the
 * error of the estimate of the smallest eigenvalue. */
static const double widest_lower_half = 300;

/* Beyond this ratio of total variance to noise, or between columns, the trace less the leading
 * eigenvalues would lose the digits of the noise. */
static const double widest_range = 1e5;

/* By inverse iteration, which is there at once if the smallest eigenvalue stands apart. */
static double smallest_eigenvalue(const double *factor, size_t order, double *vector) {
  enum { STEPS = 4 };
  ppca_random random = ppca_random_stream(0, 0);
  ppca_normals(&random, vector, order);
  double length = sqrt(ppca_dot(order, vector, vector));
  for (size_t step = 0; step < STEPS; step++) {
    for (size_t i = 0; i < order; i++)
      vector[i] /= length;
    ppca_cholesky_solve(factor, order, vector, 1);
    length = sqrt(ppca_dot(order, vector, vector));
  }
  return 1 / length;
}

/* Eliminating a quarter of the items shifts the eigenvalues by at most that many places, and of
 * those that are left, the one a quarter down is at most their trace over its rank. */
static double median_eigenvalue_bound(const double *factor, size_t order) {
  const size_t quarter = ppca_max(order / 4, 1);
  double trace = 0;
  for (size_t j = quarter; j < order; j++)
    trace += ppca_dot(order - j, factor + j + j * order, factor + j + j * order);
  return trace / (double)quarter;
}

static bool stands_clear(const ppca_items *items, const double *factor, double *room) {
  const size_t order = items->count;
  const double smallest = smallest_eigenvalue(factor, order, room);
  double floor = 0;
  for (size_t i = 0; i < order; i++)
    floor = fmax(floor, ppca_item_floor(items, i) / items->matrix[i + i * order]);
  return smallest > widest_lower_half * floor && smallest * widest_range > 1 &&
         smallest * widest_lower_half > median_eigenvalue_bound(factor, order) &&
         ppca_diagonal_spread(items->matrix, order) < widest_range;
}

ppca_status ppca_check_definite(ppca_run *run, const ppca_items *items, bool with_unexplained,
                                ppca_definite *found) {
  const size_t order = items->count;
  double *room = ppca_doubles(run, order), *factor = NULL;
  ppca_block *mark = run->stack;
  PPCA_TRY(ppca_correlation(run, items->matrix, order, &factor));
  *found =
      (ppca_definite){ppca_cholesky(factor, order) && stands_clear(items, factor, room), 0, NULL};
  for (size_t i = 0; found->clearly && i < order; i++)
    found->logdet += 2 * log(factor[i + i * order]) + log(items->matrix[i + i * order]);
  if (found->clearly && with_unexplained) {
    PPCA_TRY(ppca_poll(run));
    ppca_cholesky_invert(factor, order);
    for (size_t i = 0; i < order; i++)
      room[i] = items->matrix[i + i * order] / factor[i + i * order];
    found->unexplained = room;
  }
  ppca_release(run, mark);
  return ppca_poll(run);
}
