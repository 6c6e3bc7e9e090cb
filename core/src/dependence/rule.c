/* The option rank_deficient, applied to exact relations: which dependent columns are left out, and
 * which are kept and projected. doc/options.md has the table of its values. */
#include "dependence/internal.h"

static bool is_copy(const ppca_gramian *gramian, size_t i, size_t j) {
  return ppca_diagonal_entry(gramian, i) + ppca_diagonal_entry(gramian, j) -
             2 * gramian->matrix[i + j * gramian->count] <=
         ppca_rounding_of(gramian, i) + ppca_rounding_of(gramian, j);
}

/* Flags the dependents that repeat no other column that is kept, and counts them. */
static size_t flag_distinct(const ppca_gramian *gramian, const ppca_dependence *found,
                            bool *distinct) {
  size_t count = 0;
  for (size_t d = 0; d < found->count; d++) {
    bool copy = false;
    for (size_t b = 0; !copy && b < found->rank; b++)
      copy = is_copy(gramian, found->basis[b], found->dependents[d]);
    for (size_t e = 0; !copy && e < d; e++)
      copy = is_copy(gramian, found->dependents[e], found->dependents[d]);
    count += distinct[d] = !copy;
  }
  return count;
}

/* Flags the dependents that are no more derived than their parts. Isotropic noise
 * can tell by its fit, so there only plain fixed sums are flagged. */
static void flag_shared(const ppca_dependence *found, bool unequal_noise, bool *shared) {
  for (size_t d = 0; d < found->count; d++) {
    const ppca_relation *relation = &found->relations[d];
    const bool spread_out =
        !relation->clearly_derived && relation->parts > ppca_max(found->rank / 2, 2);
    shared[d] =
        !found->no_eigengap && (unequal_noise ? relation->fixed_sum || spread_out
                                              : relation->unweighted && !relation->clearly_derived);
  }
}

/* The wrong rule makes equal noise look unequal: projection inflates it along a total, and dropping
 * shrinks it along the sum of shares. So unless a column is plainly derived from three or more, the
 * better isotropic fit shows which rule suits. `stays` comes in with the shared dependents. */
static ppca_status keep_what_fits(ppca_run *run, const ppca_gramian *gramian,
                                  const ppca_dependence *found, bool **stays,
                                  ppca_rank_result *out) {
  bool *shared = *stays, *distinct = ppca_scratch(run, found->count, sizeof *distinct);
  PPCA_TRY(ppca_allocated(run));
  const bool noise_free = ppca_is_low_rank(out->rank, flag_distinct(gramian, found, distinct));
  bool doubtful = false;
  for (size_t d = 0; d < found->count; d++) {
    distinct[d] &=
        noise_free || !(found->relations[d].clearly_derived && found->relations[d].parts > 2);
    doubtful |= distinct[d] && !shared[d];
  }
  *stays = distinct;
  PPCA_TRY(ppca_keep_vectors(run, gramian, found, distinct, noise_free, out));
  if (noise_free || found->no_eigengap || !doubtful)
    return PPCA_OK;
  ppca_rank_result dropped = *out;
  double score = 0, dropped_score = 0;
  PPCA_TRY(ppca_keep_vectors(run, gramian, found, shared, false, &dropped));
  PPCA_TRY(ppca_best_isotropic_score(run, &out->spectrum, &score));
  PPCA_TRY(ppca_best_isotropic_score(run, &dropped.spectrum, &dropped_score));
  if (gramian->unprepared || dropped_score >= score) {
    *out = dropped;
    *stays = shared;
  }
  return PPCA_OK;
}

/* Where half the directions are null, or fade into rounding, the data are low in noise, and only
 * multiples of other columns are left out; unless all are multiples of one. Exactly half will do,
 * since the count can reach that. */
static ppca_status keep_for_choose(ppca_run *run, const ppca_gramian *gramian,
                                   const ppca_dependence *found, bool **stays,
                                   ppca_rank_result *out) {
  bool *distinct = ppca_scratch(run, found->count, sizeof *distinct);
  PPCA_TRY(ppca_allocated(run));
  flag_distinct(gramian, found, distinct);
  size_t count = 0;
  for (size_t d = 0; d < found->count; d++)
    count += distinct[d] =
        found->rank == 1 || (distinct[d] && (found->no_eigengap || found->relations[d].parts > 1));
  const bool noise_free = found->no_eigengap || ppca_is_low_rank(out->rank, count + 1);
  *stays = noise_free ? distinct : *stays;
  return ppca_keep_vectors(run, gramian, found, *stays, noise_free, out);
}

static bool is_refused(const ppca_run *run, const ppca_dependence *found, bool unequal_noise) {
  bool sums_only = !found->no_eigengap;
  for (size_t d = 0; d < found->count; d++)
    sums_only &= found->relations[d].fixed_sum;
  return ppca_forbids_dependence(run, unequal_noise, sums_only);
}

ppca_status ppca_apply_rank_rule(ppca_run *run, const ppca_gramian *gramian,
                                 const ppca_dependence *found, ppca_purpose purpose,
                                 ppca_rank_result *out) {
  const ppca_rank_rule rule = run->options->rank_deficient;
  const bool automatic = rule == PPCA_RANK_AUTO || rule == PPCA_RANK_DERIVED;
  bool *stays = ppca_scratch(run, found->count, sizeof *stays);
  PPCA_TRY(ppca_allocated(run));
  flag_shared(found, gramian->unequal_noise || gramian->unprepared || rule == PPCA_RANK_ERROR,
              stays);
  if (is_refused(run, found, gramian->unequal_noise))
    return ppca_refuse_relations(run, gramian, found, stays);
  out->rank = found->rank - gramian->double_centred;
  if (out->rank == 0)
    return PPCA_FAIL(run, PPCA_ERROR_CONSTANT, "the rows differ only by rounding");
  for (size_t d = 0; !automatic && d < found->count; d++)
    stays[d] = rule != PPCA_RANK_DROP;
  if (purpose == PPCA_FOR_CHOOSE)
    PPCA_TRY(keep_for_choose(run, gramian, found, &stays, out));
  else if (automatic && !gramian->unequal_noise)
    PPCA_TRY(keep_what_fits(run, gramian, found, &stays, out));
  else
    PPCA_TRY(ppca_keep_vectors(run, gramian, found, stays, rule == PPCA_RANK_NOISE_FREE, out));
  if (!gramian->are_rows)
    PPCA_TRY(ppca_record_derived(run, gramian, found, stays, out));
  if (!gramian->are_rows && out->constraints.rule == PPCA_RANK_PROJECT)
    PPCA_TRY(ppca_record_null_space(run, gramian, found, stays, false, out));
  return ppca_warn_of_relations(run, gramian, found, stays, out->constraints.rule);
}
