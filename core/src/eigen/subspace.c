/* The Rayleigh-Ritz method: the eigenpairs of V' A V, for an orthonormal basis V that grows by
 * blocks and is cut back when it is full (Stathopoulos, 2007). */
#include "eigen/internal.h"

#include <string.h>

/* A unit vector that projection leaves shorter than this holds nothing but rounding. */
static const double least_length = 1e-14;

/* The same for an eigenvalue of the cosines between vectors, which is known to 1e-16. */
static const double least_spread = 1e-13;

/* A pass that magnifies no squared length by more than this leaves the vectors orthonormal. */
static const double harmless_growth = 20;

/* block -= basis basis' block */
static ppca_status project_out(ppca_run *run, const double *basis, size_t length, size_t known,
                               double *block, size_t count) {
  ppca_block *mark = ppca_mark(run);
  double *overlap = ppca_doubles(run, known * count);
  PPCA_TRY(ppca_allocated(run));
  ppca_multiply(known, count, length, ppca_transposed(basis, length), ppca_plain(block, length),
                overlap);
  ppca_add_multiply(length, count, known, -1, ppca_plain(basis, length), ppca_plain(overlap, known),
                    block, length);
  ppca_release(run, mark);
  return PPCA_OK;
}

/* a = a mix, with mix count x kept, a few rows at a time. */
static ppca_status combine(ppca_run *run, double *a, size_t length, size_t count, const double *mix,
                           size_t kept) {
  enum { HEIGHT = 2048 };
  ppca_block *mark = ppca_mark(run);
  double *part = ppca_doubles(run, ppca_min(HEIGHT, length) * kept);
  PPCA_TRY(ppca_allocated(run));
  for (size_t first = 0; first < length; first += HEIGHT) {
    const size_t height = ppca_min(HEIGHT, length - first);
    ppca_multiply(height, kept, count, ppca_plain(a + first, length), ppca_plain(mix, count), part);
    for (size_t j = 0; j < kept; j++)
      memcpy(a + first + j * length, part + j * height, height * sizeof *a);
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Turns a block onto the principal axes of its cosines (Stathopoulos and Wu's SVQB). */
static ppca_status whiten(ppca_run *run, double *block, size_t length, size_t *count,
                          double *growth) {
  const size_t m = *count;
  double *cosines = ppca_zeros(run, m * m), *inverse = ppca_doubles(run, m);
  double *spread = ppca_doubles(run, m), most = 0;
  PPCA_TRY(ppca_allocated(run));
  ppca_add_square(m, length, 1, ppca_transposed(block, length), cosines, m);
  for (size_t j = 0; j < m; j++) {
    const double norm = sqrt(cosines[j + j * m]);
    inverse[j] = norm > least_length ? 1 / norm : 0;
    most = fmax(most, inverse[j]);
  }
  for (size_t j = 0; j < m; j++)
    for (size_t i = j; i < m; i++)
      cosines[i + j * m] *= inverse[i] * inverse[j];
  PPCA_TRY(ppca_eigen(run, cosines, m, spread, true));
  size_t dropped = 0;
  while (dropped < m && spread[dropped] < least_spread)
    dropped++;
  for (size_t j = dropped; j < m; j++)
    for (size_t i = 0; i < m; i++)
      cosines[i + j * m] *= inverse[i] / sqrt(spread[j]);
  *count = m - dropped;
  *growth = dropped < m ? most * most / spread[dropped] : 0;
  return combine(run, block, length, m, cosines + dropped * m, *count);
}

/* The first `known` columns of a are orthonormal. Makes the next *count so too, and lowers *count
 * by those that add no direction. */
static ppca_status orthonormalise(ppca_run *run, double *a, size_t length, size_t known,
                                  size_t *count) {
  enum { MOST_PASSES = 4 };
  ppca_block *mark = ppca_mark(run);
  double *block = a + known * length, growth = INFINITY;
  for (double *column = block; column < block + *count * length; column += length)
    ppca_normalise_vector(column, length);
  for (size_t pass = 0; pass < MOST_PASSES && *count != 0 && growth > harmless_growth; pass++) {
    PPCA_TRY(project_out(run, a, length, known, block, *count));
    PPCA_TRY(whiten(run, block, length, count, &growth));
  }
  *count = growth > harmless_growth ? 0 : ppca_min(*count, length - known);
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_subspace_init(ppca_run *run, const ppca_operator *covariance,
                               const double *scaling, size_t capacity, size_t lockable,
                               ppca_subspace *space) {
  *space = (ppca_subspace){.covariance = covariance,
                           .scaling = scaling,
                           .capacity = capacity,
                           .basis = ppca_doubles(run, covariance->p * (lockable + capacity)),
                           .images = ppca_doubles(run, covariance->p * capacity),
                           .projected = ppca_doubles(run, capacity * capacity),
                           .values = ppca_doubles(run, capacity),
                           .ritz = ppca_doubles(run, capacity * capacity),
                           .earlier_ritz = ppca_doubles(run, capacity * capacity)};
  return ppca_allocated(run);
}

static double *active_basis(const ppca_subspace *space) {
  return space->basis + space->locked * space->covariance->p;
}

/* The eigenpairs of minus the projection, which LAPACK then gives in the order that is wanted. */
static ppca_status find_ritz_pairs(ppca_run *run, ppca_subspace *space) {
  const size_t m = space->size;
  for (size_t j = 0; j < m; j++)
    for (size_t i = j; i < m; i++)
      space->ritz[i + j * m] = -space->projected[j + i * space->capacity];
  PPCA_TRY(ppca_eigen(run, space->ritz, m, space->values, true));
  for (size_t j = 0; j < m; j++)
    space->values[j] = fmax(0 - space->values[j], 0);
  return PPCA_OK;
}

ppca_status ppca_subspace_extend(ppca_run *run, ppca_subspace *space, const double *vectors,
                                 size_t count) {
  const size_t p = space->covariance->p, old = space->size;
  double *block = active_basis(space) + old * p, *images = space->images + old * p;
  memcpy(block, vectors, p * count * sizeof *block);
  PPCA_TRY(orthonormalise(run, space->basis, p, space->locked + old, &count));
  PPCA_TRY(ppca_operator_apply(run, space->covariance, space->scaling, block, count, images));
  PPCA_TRY(project_out(run, space->basis, p, space->locked, images, count));
  space->size += count;
  double *columns = space->projected + old * space->capacity;
  memset(columns, 0, count * space->capacity * sizeof *columns);
  ppca_add_multiply(space->size, count, p, 1, ppca_transposed(active_basis(space), p),
                    ppca_plain(images, p), columns, space->capacity);
  space->earlier_size = old;
  memcpy(space->earlier_ritz, space->ritz, old * old * sizeof(double));
  return find_ritz_pairs(run, space);
}

ppca_status ppca_subspace_shrink(ppca_run *run, ppca_subspace *space, size_t count, size_t moving) {
  const size_t p = space->covariance->p, m = space->size, earlier = space->earlier_size;
  ppca_block *mark = ppca_mark(run);
  moving = ppca_min(moving, earlier);
  double *mix = ppca_zeros(run, m * (count + moving)), *turned = ppca_doubles(run, m * moving);
  PPCA_TRY(ppca_allocated(run));
  memcpy(mix, space->ritz, m * count * sizeof *mix);
  for (size_t j = 0; j < moving; j++)
    memcpy(mix + (count + j) * m, space->earlier_ritz + j * earlier, earlier * sizeof *mix);
  PPCA_TRY(orthonormalise(run, mix, m, count, &moving));
  space->size = count + moving;
  PPCA_TRY(combine(run, active_basis(space), p, m, mix, space->size));
  PPCA_TRY(combine(run, space->images, p, m, mix, space->size));

  /* The new projection is diagonal, but for the directions: there it is T' diag(values) T, with T
   * their coordinates on the Ritz vectors. */
  ppca_multiply(m, moving, m, ppca_transposed(space->ritz, m), ppca_plain(mix + count * m, m),
                turned);
  for (size_t j = 0; j < moving; j++)
    for (size_t i = 0; i < m; i++)
      turned[i + j * m] *= sqrt(space->values[i]);
  memset(space->projected, 0, space->size * space->capacity * sizeof(double));
  for (size_t j = 0; j < count; j++)
    space->projected[j + j * space->capacity] = space->values[j];
  ppca_add_multiply(moving, moving, m, 1, ppca_transposed(turned, m), ppca_plain(turned, m),
                    space->projected + count * (space->capacity + 1), space->capacity);
  ppca_identity(space->ritz, space->size);
  ppca_release(run, mark);
  return PPCA_OK;
}

void ppca_subspace_pairs(const ppca_subspace *space, size_t count, double *vectors,
                         double *residuals) {
  const size_t p = space->covariance->p, m = space->size;
  const ppca_operand ritz = ppca_plain(space->ritz, m);
  ppca_multiply(p, count, m, ppca_plain(active_basis(space), p), ritz, vectors);

  ppca_multiply(p, count, m, ppca_plain(space->images, p), ritz, residuals);
  for (size_t j = 0; j < count; j++)
    for (size_t i = 0; i < p; i++)
      residuals[i + j * p] -= space->values[j] * vectors[i + j * p];
}

void ppca_subspace_lock(ppca_subspace *space, const double *vectors, size_t count) {
  memcpy(active_basis(space), vectors, space->covariance->p * count * sizeof *vectors);
  space->locked += count;
  space->size = 0;
}
