/* Near dependence, as of rounded totals and shares: a few eigenvalues of the correlation matrix lie
 * far below all the others.
 *
 * With m observations more than dimensions, the two smallest eigenvalues of a Wishart matrix pass
 * a ratio t with a chance of the order t^(-(m + 1) / 2). So few spare rows need a wider gap. */
#include "dependence/internal.h"

static const double odds_against_chance = 1e5;

/* How many values stand above the highest gap of this factor that has fewer than half below it;
 * `rank` if there is none. */
static size_t above_gap(const double *values, size_t rank, double factor) {
  size_t above = rank / 2 + 1;
  while (above < rank && values[above - 1] < factor * values[above])
    above++;
  return ppca_min(above, rank);
}

ppca_status ppca_near_tolerance(ppca_run *run, const ppca_gramian *gramian, const double *values,
                                size_t rank, double *tolerance) {
  const size_t order = gramian->count;
  const double spare = fmax(gramian->observations - 1 - (double)rank, 0);
  const double gap = fmax(PPCA_WIDE_EIGENGAP, pow(odds_against_chance, 2 / (spare + 1)));
  *tolerance = 0;
  /* Scaling changes a ratio of eigenvalues by at most the spread of the diagonal (Ostrowski). */
  if (values && above_gap(values, rank, gap / ppca_diagonal_spread(gramian->matrix, order)) == rank)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  const ppca_axes axes = {.values = ppca_doubles(run, order)};
  double *r = NULL;
  PPCA_TRY(ppca_correlation(run, gramian->matrix, order, &r));
  PPCA_TRY(ppca_principal_axes_of(run, r, order, &axes));
  const size_t above = above_gap(axes.values, rank, gap);
  if (above < rank)
    *tolerance = 2 * fmax(axes.values[above], ppca_arithmetic_tolerance(order));
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_find_near_dependence(ppca_run *run, const ppca_gramian *gramian, double tolerance,
                                      ppca_dependence *found) {
  ppca_gramian coarse = *gramian;
  coarse.rounding = NULL;
  coarse.tolerance = tolerance;
  coarse.has_eigengap = true;
  *found = (ppca_dependence){0};
  return tolerance > 0 ? ppca_find_dependence(run, &coarse, found) : PPCA_OK;
}
