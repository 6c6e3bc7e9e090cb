/* Block Davidson iteration: the subspace grows by the residuals of its leading Ritz pairs.
 *
 * A projected matrix gives its eigenvalues only to the rounding of the largest. So the pairs are
 * found in tiers: those near the largest value are locked, and the search starts again without
 * them. Where values crowd so that iterating has cost as much as a whole decomposition, that is
 * made, and its vectors become the start. */

#include "eigen/internal.h"

#include <float.h>
#include <string.h>

enum {
  BLOCKS = 5,       /* in a full subspace: two of Ritz vectors, one of directions and two new */
  FEWEST_STEPS = 4, /* that iterating usually takes */
  MOST_STEPS = 2000 /* in a tier; crowded values take a few hundred */
};

/* The rounding in a product or a residual, relative to the terms that make it up. */
static const double rounding = 16 * DBL_EPSILON;

/* A tier reaches at least this far below its largest value, whatever the tolerance. */
static const double shortest_tier = 1e-2;

typedef struct Search {
  ppca_head *head;
  ppca_subspace space;
  size_t k, width;
  double tolerance;
  double *diagonal;  /* of D S D, which is scaled so that the largest is 1 */
  double outside;    /* the part of its trace that the locked vectors leave */
  double *residuals; /* p x width */
  double credit;     /* what iterating may still cost before a whole decomposition is made */
  ppca_random random;
} Search;

/* The rough pairs keep the k-th apart from the values that are not tracked, and cost little as long
 * as they fill up the lanes. */
size_t ppca_head_width(size_t p, size_t k) {
  const size_t least = k + 2 + k / 8;
  return ppca_min(p, ppca_padded(least));
}

ppca_status ppca_head_init(ppca_run *run, size_t p, size_t most, ppca_head *head) {
  const size_t width = ppca_head_width(p, most);
  *head = (ppca_head){.values = ppca_zeros(run, width),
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
  const double top = space->values[0], first = space->locked ? search->head->values[0] : top;
  double own = 0;
  for (size_t i = 0; i < space->covariance->p; i++)
    own += search->diagonal[i] * v[i] * v[i];
  const double product = space->covariance->rows ? sqrt(top) * sqrt(search->outside + own)
                                                 : sqrt(search->outside) * sqrt(own);
  return rounding * (top + product + rounding * first);
}

/* How many of the wanted Ritz values the largest does not blur. */
static size_t tier_size(const Search *search) {
  const ppca_subspace *space = &search->space;
  const size_t wanted = search->k - space->locked;
  const double *leading = search->head->vectors + space->locked * space->covariance->p;
  const double reach = fmin(rounding / search->tolerance, shortest_tier);
  size_t size = space->values[0] <= noise_in(search, leading) ? wanted : 1;
  while (size < wanted && space->values[size] >= reach * space->values[0])
    size++;
  return size;
}

/* Moves to the front the residuals that the subspace should grow by, and returns how many; none if
 * the tier is finished. The first rough value must be seen to lie below the k-th. Rounding adds up
 * over the steps. */
static size_t open_residuals(const Search *search, size_t tier, size_t steps) {
  const ppca_subspace *space = &search->space;
  const size_t p = space->covariance->p, wanted = search->k - space->locked;
  const double *values = space->values, *vectors = search->head->vectors + space->locked * p;
  const double last = values[wanted - 1];
  size_t count = 0;
  bool open = false;
  for (size_t j = 0; j < search->width - space->locked; j++) {
    double *residual = search->residuals + j * p;
    if (j < tier || (j == tier && tier == wanted)) {
      const double length = sqrt(ppca_dot(p, residual, residual));
      const double allowed = fmax(search->tolerance * sqrt(values[j]) * sqrt(last),
                                  sqrt((double)steps + 1) * noise_in(search, vectors + j * p));
      if (length <= allowed)
        continue;
      open |= j < tier || values[j] + length > last;
    }
    memmove(search->residuals + count++ * p, residual, p * sizeof *residual);
  }
  return open ? count : 0;
}

/* Starts a tier from the head's vectors, with random ones for any that are missing or dependent. */
static ppca_status start_tier(ppca_run *run, Search *search) {
  enum { MOST_DRAWS = 4 };
  ppca_subspace *space = &search->space;
  const size_t p = space->covariance->p, width = search->width - space->locked;
  double *vectors = search->head->vectors + space->locked * p;
  size_t given = search->head->count - space->locked;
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
  search->head->count = search->width;
  return space->size == width ? PPCA_OK : PPCA_ERROR_NUMERICAL;
}

static ppca_status grow(ppca_run *run, Search *search, size_t count) {
  ppca_subspace *space = &search->space;
  const size_t width = search->width - space->locked;
  search->credit -= step_cost(search);
  if (search->credit < 0)
    return start_tier(run, search);
  if (space->size + count > space->capacity)
    PPCA_TRY(ppca_subspace_shrink(run, space, 2 * width, width));
  return ppca_subspace_extend(run, space, search->residuals, count);
}

static ppca_status find_tier(ppca_run *run, Search *search) {
  ppca_subspace *space = &search->space;
  ppca_head *head = search->head;
  const size_t p = space->covariance->p, width = search->width - space->locked;
  double *vectors = head->vectors + space->locked * p;
  size_t tier = 0;
  PPCA_TRY(start_tier(run, search));
  for (size_t steps = 0;; steps++) {
    ppca_subspace_pairs(space, width, vectors, search->residuals);
    tier = tier_size(search);
    const size_t count = open_residuals(search, tier, steps);
    if (count == 0 || space->locked + space->size == p)
      break;
    if (steps == MOST_STEPS) {
      head->converged = false;
      break;
    }
    PPCA_TRY(grow(run, search, count));
    PPCA_TRY(ppca_poll(run));
  }
  memcpy(head->values + space->locked, space->values, width * sizeof(double));
  for (size_t j = 0; j < tier; j++)
    for (size_t i = 0; i < p; i++)
      search->outside -= search->diagonal[i] * vectors[i + j * p] * vectors[i + j * p];
  search->outside = fmax(search->outside, 0);
  ppca_subspace_lock(space, vectors, tier);
  return PPCA_OK;
}

/* When D changes, the loadings D^-1 v stay nearly where they were. */
static void carry_over(size_t p, const double *scaling, ppca_head *head) {
  for (size_t i = 0; head->count > 0 && i < p; i++)
    head->scaling[i] = (scaling ? scaling[i] : 1) / head->scaling[i];
  for (size_t j = 0; j < head->count; j++)
    for (size_t i = 0; i < p; i++)
      head->vectors[i + j * p] *= head->scaling[i];
  for (size_t i = 0; i < p; i++)
    head->scaling[i] = scaling ? scaling[i] : 1;
}

ppca_status ppca_head_solve(ppca_run *run, const ppca_operator *covariance, const double *scaling,
                            size_t k, double tolerance, ppca_head *head) {
  const size_t p = covariance->p, width = ppca_head_width(p, k);
  head->count = ppca_min(head->count, width);
  head->converged = true;
  carry_over(p, scaling, head);
  if (k == 0)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  Search search = {.head = head,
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
    search.diagonal[i] = covariance->diagonal[i] * head->scaling[i] * head->scaling[i];
    unit = fmax(unit, search.diagonal[i]);
  }
  for (size_t i = 0; i < p; i++) {
    unit_scaling[i] = head->scaling[i] / sqrt(unit);
    search.outside += search.diagonal[i] /= unit;
  }
  while (search.space.locked < k)
    PPCA_TRY(find_tier(run, &search));
  for (size_t j = 0; j < width; j++)
    head->values[j] =
        j > 0 ? fmin(head->values[j] * unit, head->values[j - 1]) : head->values[0] * unit;
  ppca_release(run, mark);
  return PPCA_OK;
}
