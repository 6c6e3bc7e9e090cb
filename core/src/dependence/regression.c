/* The dependent columns as regressions on a basis, and which weights are more than rounding. */
#include "dependence/internal.h"

/* The rounding of a sum lets its weights stray this far from one. */
static const double sum_slack = 0.1;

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

/* A part counts if the dependent would be measurably different without it. */
void ppca_list_parts(ppca_regression *work, size_t d) {
  const ppca_dependence *found = work->found;
  const size_t size = found->rank;
  const double *w = found->combination + d * size;
  double floor = ppca_relative_rounding(work->gramian, found->dependents[d]);
  for (size_t b = 0; b < size; b++)
    floor += w[b] * w[b] * ppca_relative_rounding(work->gramian, found->basis[b]);
  work->part_count = 0;
  for (size_t b = 0; b < size; b++)
    if (w[b] * w[b] > floor * work->precision[b + b * size])
      work->parts[work->part_count++] = b;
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
