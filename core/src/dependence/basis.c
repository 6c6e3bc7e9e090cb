/* The rank is the number of eigenvalues of the correlation matrix that rounding cannot explain. */
#include "dependence/internal.h"

/* Centred columns always sum to zero. Adding one constant to all their cross-products, as a shared
 * extra feature would, removes that dependence and keeps every other. */
static ppca_status without_centring(ppca_run *run, const ppca_gramian *gramian,
                                    const double **matrix) {
  const size_t count = gramian->count;
  *matrix = gramian->matrix;
  if (!gramian->double_centred)
    return PPCA_OK;
  double *a = ppca_copy(run, gramian->matrix, count * count), trace = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < count; i++)
    trace += a[i + i * count];
  for (size_t i = 0; i < count * count; i++)
    a[i] += trace / (double)(count * count);
  *matrix = a;
  return PPCA_OK;
}

/* Cholesky's method in the given order, passing over each column whose pivot is not positive. */
static ppca_status eliminate(ppca_run *run, double *a, size_t order, ppca_dependence *found) {
  enum { BLOCK = 64 };
  double row[BLOCK];
  for (size_t first = 0; first < order; first += BLOCK) {
    const size_t end = ppca_min(first + BLOCK, order);
    for (size_t j = first; j < end; j++) {
      double *column = a + j + j * order;
      for (size_t i = first; i < j; i++)
        row[i - first] = a[j + i * order];
      ppca_add_product(order - j, j - first, -1, ppca_plain(a + j + first * order, order), row,
                       column);
      const double factor = *column > 0 ? 1 / sqrt(*column) : 0;
      for (size_t i = 0; i < order - j; i++)
        column[i] *= factor;
      if (factor > 0)
        found->basis[found->rank++] = j;
      else
        found->dependents[found->count++] = j;
    }
    if (end < order)
      ppca_add_square(order - end, end - first, -1, ppca_plain(a + end + first * order, order),
                      a + end + end * order, order);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* Above this multiple of the floor, the least eigenvalue that counts is clear of those that do not.
 */
static const double sharp_edge = 100;

/* Where it is not, those below this multiple are too uncertain to have their logarithms scored. */
static const double least_trusted = 25;

/* A combination v is null when v' R v <= v' N v, with N the diagonal of floors. This is R - N, and
 * the largest of those floors. */
static ppca_status less_floors(ppca_run *run, const ppca_gramian *gramian, double **a,
                               double *largest) {
  PPCA_TRY(ppca_correlation(run, gramian->matrix, gramian->count, a));
  for (size_t i = 0; i < gramian->count; i++) {
    const bool zero = gramian->matrix[i + i * gramian->count] == 0; /* as a wide row can be */
    const double floor = zero ? 0 : ppca_relative_rounding(gramian, i);
    (*a)[i + i * gramian->count] -= zero ? 2 : floor;
    *largest = fmax(*largest, floor);
  }
  return PPCA_OK;
}

/* The best conditioned basis of this rank, for when the one from left to right comes out short. */
static ppca_status pivot(ppca_run *run, const ppca_gramian *gramian, size_t rank,
                         ppca_dependence *found) {
  const size_t order = gramian->count;
  size_t *pivots = ppca_scratch(run, order, sizeof *pivots);
  bool *in_basis = ppca_scratch_zeros(run, order, sizeof *in_basis), definite = false;
  double *a = NULL;
  PPCA_TRY(ppca_correlation(run, gramian->matrix, order, &a));
  PPCA_TRY(ppca_pivoted_cholesky(run, a, order, pivots, &definite));
  for (size_t i = 0; i < rank; i++)
    in_basis[pivots[i]] = true;
  ppca_split_basis(in_basis, order, found);
  found->in_order = false;
  return PPCA_OK;
}

/* At least one. */
static size_t count_above(const double *ascending, size_t order, double level) {
  size_t count = 1;
  while (count < order && ascending[order - 1 - count] > level)
    count++;
  return count;
}

static ppca_status find_basis(ppca_run *run, const ppca_gramian *gramian, ppca_dependence *found) {
  const size_t order = gramian->count;
  double *a = NULL, floor = 0;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(less_floors(run, gramian, &a, &floor));
  PPCA_TRY(eliminate(run, a, order, found));
  ppca_release(run, mark);
  if (found->count == 0)
    return PPCA_OK;
  double *ascending = ppca_doubles(run, order);
  PPCA_TRY(less_floors(run, gramian, &a, &floor));
  PPCA_TRY(ppca_eigen(run, a, order, ascending, false));
  size_t rank = count_above(ascending, order, 0);
  if (!gramian->has_eigengap && ascending[order - rank] < sharp_edge * floor) {
    floor *= least_trusted;
    rank = count_above(ascending, order, floor);
    found->no_eigengap = ascending[order - rank] < sharp_edge * floor;
  }
  if (found->rank != rank || found->no_eigengap)
    PPCA_TRY(pivot(run, gramian, rank, found));
  ppca_release(run, mark);
  return ppca_poll(run);
}

ppca_status ppca_find_dependence(ppca_run *run, const ppca_gramian *gramian,
                                 ppca_dependence *found) {
  const size_t order = gramian->count;
  *found = (ppca_dependence){.basis = ppca_scratch(run, order, sizeof(size_t)),
                             .dependents = ppca_scratch(run, order, sizeof(size_t)),

                             .in_order = true};
  ppca_gramian affine = *gramian;
  PPCA_TRY(without_centring(run, gramian, &affine.matrix));
  PPCA_TRY(find_basis(run, &affine, found));
  const bool exchange = !found->no_eigengap && run->options->rank_deficient != PPCA_RANK_DROP;
  return found->count > 0 ? ppca_find_relations(run, &affine, exchange, found) : PPCA_OK;
}
