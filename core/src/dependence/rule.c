/* Which dependent items to leave out, and which to keep and project. */
#include "dependence/internal.h"

#include "dependence/dependence.h"

/* Flags the dependents that repeat no other item that is kept, and counts them. */
static size_t flag_distinct(const ppca_items *items, const ppca_dependence *found, bool *distinct) {
  size_t count = 0;
  for (size_t d = 0; d < found->count; d++) {
    bool copy = false;
    for (size_t b = 0; !copy && b < found->size; b++)
      copy = ppca_is_copy(items, found->basis[b], found->dependents[d]);
    for (size_t e = 0; !copy && e < d; e++)
      copy = ppca_is_copy(items, found->dependents[e], found->dependents[d]);
    count += distinct[d] = !copy;
  }
  return count;
}

/* Flags the dependents that are no more derived than their parts. Isotropic noise
 * can tell by its fit, so there only plain fixed sums are flagged. */
static void flag_shared(const ppca_dependence *found, bool grouped, bool *shared) {
  for (size_t d = 0; d < found->count; d++) {
    const ppca_relation *relation = &found->relations[d];
    const bool spread_out = !relation->stands_out && relation->parts > ppca_max(found->size / 2, 2);
    shared[d] = !found->blurred && (grouped ? relation->fixed_sum || spread_out
                                            : relation->fixed_sum && !relation->stands_out);
  }
}

/* The wrong rule makes equal noise look unequal: projection inflates it along a total, and dropping
 * shrinks it along the sum of shares. So the better isotropic fit shows which rule suits. */
static ppca_status keep_what_fits(ppca_run *run, const ppca_items *items, const bool *shared,
                                  const bool **stays, ppca_resolution *out) {
  const ppca_dependence *found = &out->dependence;
  bool *distinct = ppca_take(run, found->count, sizeof *distinct), doubtful = false;
  PPCA_TRY(ppca_allocated(run));
  const bool noise_free = flag_distinct(items, found, distinct) > out->rank;
  for (size_t d = 0; d < found->count; d++)
    doubtful |= distinct[d] && !shared[d];
  *stays = distinct;
  PPCA_TRY(ppca_keep_items(run, items, distinct, noise_free, out));
  if (noise_free || found->blurred || !doubtful)
    return PPCA_OK;
  ppca_resolution dropped = *out;
  double merit = 0, dropped_merit = 0;
  PPCA_TRY(ppca_keep_items(run, items, shared, false, &dropped));
  PPCA_TRY(ppca_isotropic_merit(run, &out->spectrum, &merit));
  PPCA_TRY(ppca_isotropic_merit(run, &dropped.spectrum, &dropped_merit));
  if (dropped_merit >= merit) {
    *out = dropped;
    *stays = shared;
  }
  return PPCA_OK;
}

static bool is_refused(const ppca_run *run, const ppca_dependence *found, bool grouped) {
  const ppca_rank_rule rule = run->options.rank_deficient;
  bool sums_only = !found->blurred;
  for (size_t d = 0; d < found->count; d++)
    sums_only &= found->relations[d].fixed_sum;
  return rule == PPCA_RANK_ERROR ||
         (grouped && (rule == PPCA_RANK_NOISE_FREE || (rule == PPCA_RANK_AUTO && !sums_only)));
}

ppca_status ppca_apply_rank_rule(ppca_run *run, const ppca_items *items, ppca_resolution *out) {
  const ppca_dependence *found = &out->dependence;
  const ppca_rank_rule rule = run->options.rank_deficient;
  const bool automatic = rule == PPCA_RANK_AUTO || rule == PPCA_RANK_DERIVED;
  bool *flags = ppca_take(run, found->count, sizeof *flags);
  const bool *stays = flags;
  PPCA_TRY(ppca_allocated(run));
  flag_shared(found, items->unequal_noise || rule == PPCA_RANK_ERROR, flags);
  if (is_refused(run, found, items->unequal_noise))
    return ppca_refuse_relations(run, items, found, flags);
  out->rank = found->size - items->centred;
  if (out->rank == 0)
    return PPCA_FAIL(run, PPCA_ERROR_CONSTANT, "the rows differ only by rounding");
  for (size_t d = 0; !automatic && d < found->count; d++)
    flags[d] = rule != PPCA_RANK_DROP;
  if (automatic && !items->unequal_noise)
    PPCA_TRY(keep_what_fits(run, items, flags, &stays, out));
  else
    PPCA_TRY(ppca_keep_items(run, items, flags, rule == PPCA_RANK_NOISE_FREE, out));
  if (out->rule == PPCA_RANK_PROJECT && !items->are_rows)
    PPCA_TRY(ppca_find_lost_directions(run, out));
  return ppca_warn_of_relations(run, items, found, stays, out->rule);
}
