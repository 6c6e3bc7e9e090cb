/* The block method of Davidson (1975): the subspace grows by the residuals of its leading Ritz
 * pairs.
 *
 * A projected matrix gives its eigenvalues only to the rounding of the largest. So the pairs are
 * found in deflation stages: those near the largest value are locked, and the search starts again
 * without them. Where values crowd so that iterating has cost as much as a whole decomposition,
 * that is made, and its vectors become the start. */

#include "eigen/internal.h"

#include <float.h>
#include <string.h>

enum {
  BLOCKS = 5,       /* in a full subspace: two of Ritz vectors, one of directions and two new */
  FEWEST_STEPS = 4, /* that iterating usually takes */
  MOST_STEPS = 2000 /* in a stage; crowded values take a few hundred */
};

/* The rounding in a product or a residual, relative to the terms that make it up. */
static const double rounding = 16 * DBL_EPSILON;

/* A stage reaches at least this far below its largest value, whatever the tolerance. */
static const double shortest_stage = 1e-2;

typedef struct Search {
  ppca_eigenpairs *leading;
  ppca_subspace space;
  size_t k, width;
  double tolerance;
  double *diagonal;  /* of D S D, which is scaled so that the largest is 1 */
  double outside;    /* the part of its trace that the locked vectors leave */
  double *residuals; /* p x width */
  double credit;     /* what iterating may still cost before a whole decomposition is made */
  ppca_random random;
} Search;

/* How many pairs are held when k <= p are wanted. The spare ones keep the k-th apart from the
 * values that are not tracked, and cost little as long as they fill up a block. */
static size_t block_width(size_t p, size_t k) {
  const size_t least = k + 2 + k / 8;
  return ppca_min(p, ppca_padded(least));
}

ppca_status ppca_eigenpairs_init(ppca_run *run, size_t p, size_t most, ppca_eigenpairs *leading) {
  const size_t width = block_width(p, most);
  *leading = (ppca_eigenpairs){.values = ppca_zeros(run, width),
                               .vectors = ppca_doubles(run, p * width),
                               .scaling = ppca_doubles(run, p)};
  return ppca_allocated(run);
}

static double step_cost(const Search *search) {
  const double dense_work = 64; /* on the subspace, over p width^2 */
  const double p = (double)search->space.covariance->p, width = (double)search->width;
  const double order = fmin(p, (BLOCKS - 1) * width);
  return ppca_operator_cost(search->space.covariance, search->width) +
         dense_work * p * width * width + ppca_decomposition_cost(order);
}

/* What rounding leaves in the residual of a unit vector v. Stored entries err in proportion to the
 * roots of their two variances; rows err only on one side of the product. */
static double noise_in(const Search *search, const double *v) {
  const ppca_subspace *space = &search->space;
  const double top = space->values[0], first = space->locked ? search->leading->values[0] : top;
  double own = 0;
  for (size_t i = 0; i < space->covariance->p; i++)
    own += search->diagonal[i] * v[i] * v[i];
  const double product = space->covariance->rows ? sqrt(top) * sqrt(search->outside + own)
                                                 : sqrt(search->outside) * sqrt(own);
  return rounding * (top + product + rounding * first);
}

/* How many of the wanted Ritz values the largest does not blur. */
static size_t stage_size(const Search *search) {
  const ppca_subspace *space = &search->space;
  const size_t wanted = search->k - space->locked;
  const double *leading = search->leading->vectors + space->locked * space->covariance->p;
  const double reach = fmin(rounding / search->tolerance, shortest_stage);
  size_t size = space->values[0] <= noise_in(search, leading) ? wanted : 1;
  while (size < wanted && space->values[size] >= reach * space->values[0])
    size++;
  return size;
}

/* Moves to the front the residuals that the subspace should grow by, and returns how many; none if
 * the stage is finished. The first spare value must be seen to lie below the k-th. Rounding adds up
 * over the steps. */
static size_t open_residuals(const Search *search, size_t stage, size_t steps) {
  const ppca_subspace *space = &search->space;
  const size_t p = space->covariance->p, wanted = search->k - space->locked;
  const double *values = space->values, *vectors = search->leading->vectors + space->locked * p;
  const double last = values[wanted - 1];
  size_t count = 0;
  bool open = false;
  for (size_t j = 0; j < search->width - space->locked; j++) {
    double *residual = search->residuals + j * p;
    if (j < stage || (j == stage && stage == wanted)) {
      const double length = sqrt(ppca_dot(p, residual, residual));
      const double allowed = fmax(search->tolerance * sqrt(values[j]) * sqrt(last),
                                  sqrt((double)steps + 1) * noise_in(search, vectors + j * p));
      if (length <= allowed)
        continue;
      open |= j < stage || values[j] + length > last;
    }
    memmove(search->residuals + count++ * p, residual, p * sizeof *residual);
  }
  return open ? count : 0;
}

/* Starts a stage from the vectors at hand, with random ones for any that are missing or dependent.
 */
static ppca_status start_stage(ppca_run *run, Search *search) {
  enum { MOST_DRAWS = 4 };
  ppca_subspace *space = &search->space;
  const size_t p = space->covariance->p, width = search->width - space->locked;
  double *vectors = search->leading->vectors + space->locked * p;
  size_t given = search->leading->count - space->locked;
  if (search->credit < FEWEST_STEPS * step_cost(search)) {
    PPCA_TRY(ppca_direct_vectors(run, space->covariance, space->scaling, search->width,
                                 search->residuals, NULL));
    memcpy(vectors, search->residuals + space->locked * p, p * width * sizeof *vectors);
    search->credit = INFINITY;
    given = width;
  }
  space->size = 0;
  for (size_t draw = 0; draw < MOST_DRAWS && space->size < width; draw++, given = 0) {
    const size_t count = width - space->size;
    ppca_normals(&search->random, vectors + given * p, (count - given) * p);
    PPCA_TRY(ppca_subspace_extend(run, space, vectors, count));
  }
  search->leading->count = search->width;
  return space->size == width ? PPCA_OK : PPCA_ERROR_NUMERICAL;
}

static ppca_status grow(ppca_run *run, Search *search, size_t count) {
  ppca_subspace *space = &search->space;
  const size_t width = search->width - space->locked;
  search->credit -= step_cost(search);
  if (search->credit < 0)
    return start_stage(run, search);
  if (space->size + count > space->capacity)
    PPCA_TRY(ppca_subspace_shrink(run, space, 2 * width, width));
  return ppca_subspace_extend(run, space, search->residuals, count);
}

static ppca_status find_stage(ppca_run *run, Search *search) {
  ppca_subspace *space = &search->space;
  ppca_eigenpairs *leading = search->leading;
  const size_t p = space->covariance->p, width = search->width - space->locked;
  double *vectors = leading->vectors + space->locked * p;
  size_t stage = 0;
  PPCA_TRY(start_stage(run, search));
  for (size_t steps = 0;; steps++) {
    ppca_subspace_pairs(space, width, vectors, search->residuals);
    stage = stage_size(search);
    const size_t count = open_residuals(search, stage, steps);
    if (count == 0 || space->locked + space->size == p)
      break;
    if (steps == MOST_STEPS) {
      leading->converged = false;
      break;
    }
    PPCA_TRY(grow(run, search, count));
    PPCA_TRY(ppca_poll(run));
  }
  memcpy(leading->values + space->locked, space->values, width * sizeof(double));
  for (size_t j = 0; j < stage; j++)
    for (size_t i = 0; i < p; i++)
      search->outside -= search->diagonal[i] * vectors[i + j * p] * vectors[i + j * p];
  search->outside = fmax(search->outside, 0);
  ppca_subspace_lock(space, vectors, stage);
  return PPCA_OK;
}

/* When D changes, the loadings D^-1 v stay nearly where they were. */
static void carry_over(size_t p, const double *scaling, ppca_eigenpairs *leading) {
  for (size_t i = 0; leading->count > 0 && i < p; i++)
    leading->scaling[i] = (scaling ? scaling[i] : 1) / leading->scaling[i];
  for (size_t j = 0; j < leading->count; j++)
    for (size_t i = 0; i < p; i++)
      leading->vectors[i + j * p] *= leading->scaling[i];
  for (size_t i = 0; i < p; i++)
    leading->scaling[i] = scaling ? scaling[i] : 1;
}

ppca_status ppca_leading_eigenpairs(ppca_run *run, const ppca_operator *covariance,
                                    const double *scaling, size_t k, double tolerance,
                                    ppca_eigenpairs *leading) {
  const size_t p = covariance->p, width = block_width(p, k);
  leading->count = ppca_min(leading->count, width);
  leading->converged = true;
  carry_over(p, scaling, leading);
  if (k == 0)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  Search search = {.leading = leading,
                   .k = k,
                   .width = width,
                   .tolerance = tolerance,
                   .diagonal = ppca_doubles(run, p),
                   .residuals = ppca_doubles(run, p * width),
                   .credit = ppca_direct_cost(covariance),
                   .random = ppca_random_stream(k, 0)};
  double *unit_scaling = ppca_doubles(run, p), unit = DBL_MIN;
  PPCA_TRY(ppca_subspace_init(run, covariance, unit_scaling, BLOCKS * width, k, &search.space));
  for (size_t i = 0; i < p; i++) {
    search.diagonal[i] = covariance->diagonal[i] * leading->scaling[i] * leading->scaling[i];
    unit = fmax(unit, search.diagonal[i]);
  }
  for (size_t i = 0; i < p; i++) {
    unit_scaling[i] = leading->scaling[i] / sqrt(unit);
    search.outside += search.diagonal[i] /= unit;
  }
  while (search.space.locked < k)
    PPCA_TRY(find_stage(run, &search));
  for (size_t j = 0; j < width; j++)
    leading->values[j] =
        j > 0 ? fmin(leading->values[j] * unit, leading->values[j - 1]) : leading->values[0] * unit;
  ppca_release(run, mark);
  return PPCA_OK;
}
