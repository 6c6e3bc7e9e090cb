/* What is done about near dependence: fixed sums are made exact and projected, and the rest is
 * reported. */
#include "dependence/dependence.h"

#include "dependence/internal.h"

ppca_status ppca_warn_of_near_dependence(ppca_run *run, const ppca_items *items,
                                         const double *values, size_t rank, bool *warned) {
  ppca_block *mark = run->stack;
  ppca_dependence near;
  PPCA_TRY(ppca_find_near_dependence(run, items, values, rank, &near));
  *warned |= near.count > 0;
  if (near.count > 0)
    PPCA_TRY(ppca_warn_of_near_relations(run, items, &near, rank < items->count));
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Numbers from 1 the disjoint sets of items whose sum is fixed but for rounding. */
static ppca_status find_rounded_sums(ppca_run *run, const ppca_items *items, const double *values,
                                     size_t *sum_of, size_t *count) {
  const bool whole = ppca_has_rounded_sum(items, values);
  ppca_dependence near = {0};
  *count = whole;
  for (size_t i = 0; i < items->count; i++)
    sum_of[i] = whole;
  if (!whole)
    PPCA_TRY(ppca_find_near_dependence(run, items, values, items->count, &near));
  for (size_t d = 0; d < near.count; d++) {
    const bool *is_part = near.is_part + d * near.size;
    bool fresh = near.relations[d].fixed_sum;
    for (size_t b = 0; b < near.size; b++)
      fresh &= !(is_part[b] && sum_of[near.basis[b]]);
    if (!fresh)
      continue;
    sum_of[near.dependents[d]] = ++*count;
    for (size_t b = 0; b < near.size; b++)
      sum_of[near.basis[b]] = is_part[b] ? *count : sum_of[near.basis[b]];
  }
  return PPCA_OK;
}

/* `kept` are the resolution's items, which have full rank. */
static ppca_status project_rounded_sums(ppca_run *run, ppca_items *kept, ppca_resolution *out) {
  const size_t order = kept->count;
  size_t *sum_of = ppca_take(run, order, sizeof *sum_of);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(find_rounded_sums(run, kept, out->spectrum.values, sum_of, &out->lost_count));
  if (out->lost_count == 0)
    return PPCA_OK;
  double *matrix = ppca_copy(run, kept->matrix, order * order);
  bool *members = ppca_take(run, order, sizeof *members),
       *seen = ppca_take_zeros(run, out->lost_count + 1, sizeof *seen);
  out->lost = ppca_doubles(run, order * out->lost_count);
  out->basis = ppca_take(run, order, sizeof(size_t));
  PPCA_TRY(ppca_allocated(run));
  for (size_t sum = 1; sum <= out->lost_count; sum++) {
    for (size_t i = 0; i < order; i++)
      members[i] = sum_of[i] == sum;
    PPCA_TRY(ppca_fix_sum(run, kept, members, matrix, out->lost + (sum - 1) * order));
  }
  out->rank = 0;
  for (size_t i = 0; i < order; i++) {
    members[i] = sum_of[i] > 0;
    if (!members[i] || seen[sum_of[i]])
      out->basis[out->rank++] = i;
    seen[sum_of[i]] = true;
    out->residue += ppca_item_variance(kept, i) - matrix[i + i * order];
  }
  kept->matrix = out->matrix = matrix;
  out->rule = PPCA_RANK_PROJECT;
  out->nearly_dependent = true;
  ppca_warn_of_rounded_sums(run, kept, members, out->rank);
  PPCA_TRY(ppca_orthonormalise_lost(run, out));
  PPCA_TRY(ppca_find_spectrum(run, kept, out));
  return ppca_sharpen_spectrum(run, kept, out);
}

ppca_status ppca_resolve_near_dependence(ppca_run *run, const ppca_items *items,
                                         ppca_resolution *out) {
  const ppca_rank_rule rule = run->options.rank_deficient;
  ppca_items kept = *items;
  size_t *labels = ppca_take(run, out->count, sizeof *labels);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < out->count; i++)
    labels[i] = items->labels[out->kept[i]];
  kept.count = out->count;
  kept.matrix = out->matrix;
  kept.labels = labels;
  kept.rounding = NULL;
  if (out->rank == out->count &&
      (rule == PPCA_RANK_AUTO || rule == PPCA_RANK_PROJECT || rule == PPCA_RANK_DERIVED))
    PPCA_TRY(project_rounded_sums(run, &kept, out));
  return ppca_warn_of_near_dependence(run, &kept, out->spectrum.values, out->rank,
                                      &out->nearly_dependent);
}
