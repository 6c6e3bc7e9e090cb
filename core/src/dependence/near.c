/* Near dependence shows as a few eigenvalues far below all the others. */
#include "dependence/internal.h"

#include "base/base.h"
#include "dependence/dependence.h"
#include "eigen/eigen.h"

/* Noise alone leaves no such ratio between neighbouring eigenvalues. */
static const double wide_gap = 1000;

/* How many values stand above the highest gap of this factor that has fewer than half below it;
 * `rank` if there is none. */
static size_t above_gap(const double *values, size_t rank, double factor) {
  size_t above = rank / 2 + 1;
  while (above < rank && values[above - 1] < factor * values[above])
    above++;
  return ppca_min(above, rank);
}

ppca_status ppca_find_near_dependence(ppca_run *run, const ppca_items *items, const double *values,
                                      size_t rank, ppca_dependence *found) {
  const size_t order = items->count;
  *found = (ppca_dependence){0};
  /* Scaling changes a ratio of eigenvalues by at most the spread of the diagonal (Ostrowski). */
  if (above_gap(values, rank, wide_gap / ppca_diagonal_spread(items->matrix, order)) == rank)
    return PPCA_OK;
  const ppca_axes axes = {.values = ppca_doubles(run, order)};
  ppca_block *mark = run->stack;
  double *r = NULL;
  PPCA_TRY(ppca_correlation(run, items->matrix, order, &r));
  PPCA_TRY(ppca_plain_axes(run, r, order, &axes));
  ppca_release(run, mark);
  const size_t above = above_gap(axes.values, rank, wide_gap);
  if (above == rank)
    return PPCA_OK;
  /* To a coarser eye, all that lies below the gap is exact dependence. */
  ppca_items coarse = *items;
  coarse.rounding = NULL;
  coarse.tolerance = 2 * fmax(axes.values[above], ppca_arithmetic_tolerance(order));
  return ppca_find_dependence(run, &coarse, found);
}

/* A model with p - 1 components leaves one direction short too. The chance that it lies close
 * enough to the sum to pass a ratio t is about t^(-(p - 1) / 2), so few items need a larger one. */
bool ppca_has_rounded_sum(const ppca_items *items, const double *values) {
  const double odds = 1000, least_ratio = 3;
  const size_t order = items->count;
  if (order < 3)
    return false;
  double variance = 0, length = 0;
  for (size_t j = 0; j < order; j++) {
    const double scale = ppca_item_scale(items, j);
    for (size_t i = 0; i < order; i++)
      variance += items->matrix[i + j * order] * ppca_item_scale(items, i) * scale;
    length += scale * scale;
  }
  return variance / length * fmax(pow(odds, 2 / (double)(order - 1)), least_ratio) <
         values[order - 2];
}

/* With v the weights of the sum and u = 1 / (m v) on its m members, y becomes y - u v' y. */
ppca_status ppca_fix_sum(ppca_run *run, const ppca_items *items, const bool *members,
                         double *matrix, double *direction) {
  const size_t order = items->count;
  double *pull = ppca_zeros(run, order), *u = ppca_zeros(run, order), m = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < order; i++) {
    direction[i] = members[i] ? ppca_item_scale(items, i) : 0;
    m += members[i];
  }
  ppca_add_product(order, order, 1, ppca_plain(matrix, order), direction, pull);
  const double variance = ppca_dot(order, direction, pull);
  for (size_t i = 0; i < order; i++) {
    u[i] = members[i] ? 1 / (m * direction[i]) : 0;
    pull[i] -= variance / 2 * u[i];
  }
  for (size_t j = 0; j < order; j++)
    for (size_t i = 0; i < order; i++)
      matrix[i + j * order] -= u[i] * pull[j] + pull[i] * u[j];
  return PPCA_OK;
}
