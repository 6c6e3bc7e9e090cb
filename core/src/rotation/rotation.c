/* The named rotations: the best of several seeded starts, since they too have local optima. */

#include "rotation/internal.h"

#include <math.h>
#include <string.h>

/* Sums of squares below which a column, or a row, of loadings is taken to be zero. */
static const double empty_column = 1e-14, empty_row = 1e-24;

/* Tolerances of a descent. The first leaves about nine right digits. */
static const double final_angle = 1e-10, rough_angle = 1e-3;

typedef struct Starts {
  const ppca_loadings *loadings;
  ppca_rotation_fit *results;
  double *rotations;
} Starts;

static ppca_status try_start(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const Starts *starts = context;
  const size_t k = starts->loadings->k;
  ppca_rotation_fit *result = &starts->results[index];
  ppca_random random = ppca_random_stream(0, index);
  *result = (ppca_rotation_fit){starts->rotations + index * k * k, .tolerance = final_angle};
  if (index == 0)
    ppca_identity(result->rotation, k);
  else
    PPCA_TRY(ppca_random_orthogonal(run, &random, result->rotation, k));
  return ppca_project_gradient(run, ppca_rule_of(run), starts->loadings, result);
}

/* More factors have more local optima, but each start costs more too. `step` is the work of one
 * step of a descent, and the budget that of one step of them all. */
static size_t count_starts(const ppca_rotation_rule *rule, size_t k, double step) {
  const double budget = 4e6, fewest = 4, per_factor = 12, most = 48, rugged_gain = 4;
  const double count = fmin(fmax(budget / step, fewest), fmin(per_factor * (double)(k - 1), most));
  return (size_t)(rule->rugged ? rugged_gain * count : count);
}

static ppca_status best_of_starts(ppca_run *run, const ppca_loadings *loadings,
                                  ppca_rotation_fit *best) {
  const size_t k = loadings->k;
  const double step = (double)loadings->p * (double)(k * k), tie = 1e-10;
  const size_t count = count_starts(ppca_rule_of(run), k, step);
  Starts starts = {loadings, ppca_scratch(run, count, sizeof(ppca_rotation_fit)),
                   ppca_doubles(run, count * k * k)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = try_start,
                                           .context = &starts,
                                           .count = count,
                                           .work = 500 * step * (double)count,
                                           .stage = "rotating"}));
  *best = starts.results[0];
  for (size_t i = 1; i < count; i++)
    if (starts.results[i].loss < best->loss - tie * fabs(best->loss))
      *best = starts.results[i];
  return PPCA_OK;
}

/* With Phi = R R', the reference's loadings times R are those of uncorrelated factors. If Q takes
 * the given ones nearest to these, then Q R^-1 takes them near to the reference's own. */
static ppca_status nearest_minimum(ppca_run *run, const ppca_loadings *given,
                                   const ppca_loadings *weighted, const ppca_reference *reference,
                                   ppca_rotation_fit *result) {
  const size_t p = given->p, k = given->k;
  double *goal = ppca_doubles(run, p * k), *q = ppca_doubles(run, k * k);
  *result = (ppca_rotation_fit){ppca_doubles(run, k * k), .tolerance = final_angle};
  PPCA_TRY(ppca_allocated(run));
  if (ppca_rule_of(run)->oblique) {
    ppca_multiply(p, k, k, ppca_plain(reference->loadings, p),
                  ppca_plain(reference->root, reference->k), goal);
    PPCA_TRY(ppca_procrustes(run, given, goal, q));
    ppca_multiply(k, k, k, ppca_plain(q, k), ppca_transposed(reference->root, reference->k),
                  result->rotation);
  } else {
    PPCA_TRY(ppca_procrustes(run, given, reference->loadings, result->rotation));
  }
  return ppca_project_gradient(run, ppca_rule_of(run), weighted, result);
}

/* Kaiser's normalisation gives every row the same weight. */
static ppca_status normalise(ppca_run *run, ppca_loadings *loadings) {
  const size_t p = loadings->p, k = loadings->k;
  double *a = ppca_copy(run, loadings->values, p * k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++) {
    const double communality = ppca_common_variance(a, p, k, i);
    for (size_t at = i; at < p * k; at += p)
      a[at] = communality > empty_row ? a[at] / sqrt(communality) : 0;
  }
  loadings->values = a;
  return PPCA_OK;
}

ppca_status ppca_quick_varimax(ppca_run *run, const ppca_loadings *loadings, double *rotated) {
  const size_t p = loadings->p, k = loadings->k;
  ppca_loadings weighted = *loadings;
  ppca_rotation_fit result = {ppca_doubles(run, k * k), .tolerance = rough_angle};
  PPCA_TRY(normalise(run, &weighted));
  ppca_identity(result.rotation, k);
  if (k > 1)
    PPCA_TRY(ppca_project_gradient(run, ppca_rule_named(PPCA_ROTATE_VARIMAX), &weighted, &result));
  ppca_multiply(p, k, k, ppca_plain(loadings->values, p), ppca_plain(result.rotation, k), rotated);
  return PPCA_OK;
}

/* Copies the columns of `found` into the k x k rotation, the largest rotated column first. */
static ppca_status sort_columns(ppca_run *run, const ppca_loadings *active, const double *found,
                                size_t k, double *rotation) {
  const size_t p = active->p, count = active->k, placed = ppca_rule_of(run)->ordered_by_loss;
  double *rotated = ppca_doubles(run, p * count), *squares = ppca_doubles(run, count);
  PPCA_TRY(ppca_allocated(run));
  ppca_multiply(p, count, count, ppca_plain(active->values, p), ppca_plain(found, count), rotated);
  for (size_t h = 0; h < count; h++)
    squares[h] = h < placed ? INFINITY : ppca_dot(p, rotated + h * p, rotated + h * p);
  for (size_t h = 0; h < count; h++) {
    size_t place = 0;
    for (size_t other = 0; other < count; other++)
      place += squares[other] > squares[h] || (squares[other] == squares[h] && other < h);
    memcpy(rotation + place * k, found + h * count, count * sizeof *found);
  }
  return PPCA_OK;
}

/* The lowest minimum that is found, or with a reference the one nearest to it. */
static ppca_status rotate(ppca_run *run, const ppca_loadings *loadings,
                          const ppca_reference *reference, double *rotation, bool *converged) {
  const ppca_rotation_rule *rule = ppca_rule_of(run);
  const size_t p = loadings->p;
  ppca_loadings active = *loadings;
  while (active.k > 0 && ppca_dot(p, active.values + (active.k - 1) * p,
                                  active.values + (active.k - 1) * p) < empty_column)
    active.k--;
  ppca_identity(rotation, loadings->k);
  *converged = true;
  if (!rule->loss || active.k < 2)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  ppca_loadings weighted = active;
  ppca_rotation_fit found;
  const ppca_step asked = run->options->normalize;
  if (asked == PPCA_STEP_ON || (asked != PPCA_STEP_OFF && rule->normalised))
    PPCA_TRY(normalise(run, &weighted));
  PPCA_TRY(reference ? nearest_minimum(run, &active, &weighted, reference, &found)
                     : best_of_starts(run, &weighted, &found));
  if (rule->second_step)
    PPCA_TRY(rule->second_step(run, asked == PPCA_STEP_ON ? &weighted : &active, found.rotation));
  PPCA_TRY(sort_columns(run, &active, found.rotation, loadings->k, rotation));
  *converged = found.converged;
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_find_rotation(ppca_run *run, const ppca_loadings *loadings, double *rotation) {
  bool converged = true;
  PPCA_TRY(rotate(run, loadings, NULL, rotation, &converged));
  if (!converged) {
    ppca_warn(run, PPCA_WARNING_NOT_CONVERGED,
              "the rotation reached its limit of steps, so the loadings may not be the simplest, "
              "though they fit as well");
    ppca_advise(run, "rotation");
  }
  return PPCA_OK;
}

ppca_status ppca_rotate_like(ppca_run *run, const ppca_loadings *loadings,
                             const ppca_reference *reference, double *rotated, bool *converged) {
  const size_t p = loadings->p, k = loadings->k;
  double *rotation = ppca_doubles(run, k * k), *unmatched = ppca_doubles(run, p * k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(rotate(run, loadings, reference, rotation, converged));
  ppca_multiply(p, k, k, ppca_plain(loadings->values, p), ppca_plain(rotation, k), unmatched);
  return ppca_match_columns(run, &(ppca_loadings){unmatched, p, k, NULL}, reference->loadings,
                            rotated);
}

ppca_status ppca_factor_correlations(ppca_run *run, const double *rotation, size_t k, double *phi) {
  const ppca_rotation_rule *rule = ppca_rule_of(run);
  ppca_identity(phi, k);
  if (!rule->oblique && !rule->second_step)
    return PPCA_OK;
  ppca_multiply(k, k, k, ppca_transposed(rotation, k), ppca_plain(rotation, k), phi);
  if (!isnan(ppca_invert_definite(phi, k)))
    return PPCA_OK;
  ppca_advise_on_failure(run, "rotation");
  return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT, "the rotation merges some factors into one");
}
