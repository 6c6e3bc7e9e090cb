/* The dependent columns as regressions on a basis, and which weights are more than rounding. */
#include "dependence/internal.h"

#include <string.h>

/* The rounding of a sum lets its weights stray this far from one. */
static const double sum_slack = 0.1;

/* A relation's own parts leave at most this many times its rounding. */
static const double rounding_slack = 10;

/* Regressions on the parts alone are not made where they would take more multiplications. */
static const double most_work = 1e10;

void ppca_split_basis(const bool *in_basis, size_t order, ppca_dependence *found) {
  found->rank = found->count = 0;
  for (size_t i = 0; i < order; i++)
    if (in_basis[i])
      found->basis[found->rank++] = i;
    else
      found->dependents[found->count++] = i;
}

/* Regresses the dependents on the basis. One at the edge of rounding needs its diagonal raised. */
ppca_status ppca_regress(const ppca_regression *work) {
  const ppca_dependence *found = work->found;
  const size_t order = work->gramian->count, size = found->rank;
  double ridge = 0;
  do {
    if (ridge > 1)
      return PPCA_ERROR_NUMERICAL;
    ppca_gather(work->correlation, order, found->basis, size, found->basis, size, work->precision);
    for (size_t b = 0; b < size; b++)
      work->precision[b + b * size] += ridge;
    ridge = fmax(10 * ridge, DBL_EPSILON);
  } while (!ppca_cholesky(work->precision, size));
  ppca_gather(work->correlation, order, found->basis, size, found->dependents, found->count,
              found->combination);
  ppca_cholesky_solve(work->precision, size, found->combination, found->count);
  ppca_cholesky_invert(work->precision, size);
  return PPCA_OK;
}

/* The variance that rounding may leave in relation d. */
static double rounding_of_relation(const ppca_regression *work, size_t d) {
  const ppca_dependence *found = work->found;
  const double *w = found->combination + d * found->rank;
  double variance = ppca_relative_rounding(work->gramian, found->dependents[d]);
  for (size_t b = 0; b < found->rank; b++)
    variance += w[b] * w[b] * ppca_relative_rounding(work->gramian, found->basis[b]);
  return variance;
}

/* A part counts if the dependent would be measurably different without it. */
void ppca_list_parts(ppca_regression *work, size_t d) {
  const size_t size = work->found->rank;
  const double *w = work->found->combination + d * size, floor = rounding_of_relation(work, d);
  work->part_count = 0;
  for (size_t b = 0; b < size; b++)
    if (w[b] * w[b] > floor * work->precision[b + b * size])
      work->parts[work->part_count++] = b;
}

ppca_status ppca_regress_on_parts(ppca_run *run, const ppca_regression *work, size_t d) {
  const ppca_dependence *found = work->found;
  const size_t order = work->gramian->count, size = found->rank, m = work->part_count;
  if (m == 0 || m == size || (double)found->count * pow((double)m, 3) > most_work)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  size_t *parts = ppca_scratch(run, m, sizeof *parts);
  double *factor = ppca_doubles(run, m * m), *cross = ppca_doubles(run, 2 * m), *own = cross + m;
  PPCA_TRY(ppca_allocated(run));
  for (size_t a = 0; a < m; a++) {
    parts[a] = found->basis[work->parts[a]];
    own[a] = cross[a] = work->correlation[parts[a] + found->dependents[d] * order];
  }
  ppca_gather(work->correlation, order, parts, m, parts, m, factor);
  const bool definite = ppca_cholesky(factor, m);
  if (definite)
    ppca_cholesky_solve(factor, m, own, 1);
  if (definite && 1 - ppca_dot(m, own, cross) <= rounding_slack * rounding_of_relation(work, d)) {
    double *w = memset(found->combination + d * size, 0, size * sizeof *w);
    for (size_t a = 0; a < m; a++)
      w[work->parts[a]] = own[a];
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

double ppca_input_weight(const ppca_regression *work, size_t d, size_t b) {
  const ppca_gramian *gramian = work->gramian;
  const size_t i = work->found->basis[b], j = work->found->dependents[d];
  return work->found->combination[b + d * work->found->rank] *
         (sqrt(ppca_diagonal_entry(gramian, j)) * ppca_scale_of(gramian, j)) /
         (sqrt(ppca_diagonal_entry(gramian, i)) * ppca_scale_of(gramian, i));
}

size_t ppca_parts_of_weight(const ppca_regression *work, size_t d, double weight) {
  size_t count = 0;
  for (size_t a = 0; a < work->part_count; a++)
    count += fabs(ppca_input_weight(work, d, work->parts[a]) / weight - 1) < sum_slack;
  return count;
}
