/* What is done about near dependence. A sum that is fixed but for rounding is made exact, S
 * becoming P S P', and is then treated like any other. The remaining relations are reported. */
#include "dependence/internal.h"

/* The sum of all columns as a dependence, with the last column as its dependent. */
static ppca_status whole_sum(ppca_run *run, size_t order, ppca_dependence *sum) {
  size_t *columns = ppca_sequence(run, order);
  *sum = (ppca_dependence){order - 1,
                           columns,
                           1,
                           columns + order - 1,
                           .is_part = ppca_scratch(run, order, sizeof(bool)),
                           .relations = ppca_scratch(run, 1, sizeof(ppca_relation))};
  PPCA_TRY(ppca_allocated(run));
  for (size_t b = 0; b < sum->rank; b++)
    sum->is_part[b] = true;
  *sum->relations = (ppca_relation){sum->rank, .fixed_sum = true, .unweighted = true};
  return PPCA_OK;
}

/* Flags the fixed sums that share no column with an earlier one, and their members. */
static size_t flag_sums(const ppca_dependence *near, bool *is_sum, bool *members) {
  size_t count = 0;
  for (size_t d = 0; d < near->count; d++) {
    const bool *is_part = near->is_part + d * near->rank;
    is_sum[d] = near->relations[d].fixed_sum;
    for (size_t b = 0; b < near->rank; b++)
      is_sum[d] &= !(is_part[b] && members[near->basis[b]]);
    for (size_t b = 0; is_sum[d] && b < near->rank; b++)
      members[near->basis[b]] |= is_part[b];
    count += members[near->dependents[d]] = is_sum[d];
  }
  return count;
}

static ppca_status make_exact(ppca_run *run, ppca_rank_result *out) {
  ppca_gramian *kept = &out->kept;
  const size_t order = kept->count;
  ppca_null_space space = out->constraints.null;
  double *matrix = ppca_copy(run, kept->matrix, order * order);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_scale_null_space(run, &out->constraints.null, kept->labels, kept->scale,
                                 kept->unequal_noise, &space));
  PPCA_TRY(ppca_project_covariance(run, &space, matrix));
  for (size_t i = 0; i < order; i++)
    out->null_variance += ppca_diagonal_entry(kept, i) - matrix[i + i * order];
  kept->matrix = matrix;
  PPCA_TRY(ppca_find_spectrum(run, out));
  return ppca_refine_spectrum(run, out);
}

/* The near relations include the exact ones, and take their place only if those are sums too. */
static ppca_status project_sums(ppca_run *run, const ppca_dependence *near, ppca_rank_result *out) {
  const size_t order = out->kept.count, exact = order - out->rank;
  bool *is_sum = ppca_scratch(run, near->count, sizeof *is_sum);
  bool *members = ppca_scratch_zeros(run, order, sizeof *members);
  size_t *basis = ppca_scratch(run, order, sizeof *basis);
  PPCA_TRY(ppca_allocated(run));
  const size_t count = flag_sums(near, is_sum, members);
  if (count <= exact || (exact > 0 && count < near->count))
    return PPCA_OK;
  out->basis = basis;
  out->rank = 0;
  for (size_t j = 0, d = 0; j < order; j++)
    if (!(d < near->count && near->dependents[d] == j && is_sum[d++]))
      basis[out->rank++] = j;
  out->constraints.rule = PPCA_RANK_PROJECT;
  out->constraints.nearly_dependent = true;
  ppca_warn_of_rounded_sums(run, &out->kept, members, out->rank);
  PPCA_TRY(ppca_record_null_space(run, &out->kept, near, is_sum, true, out));
  return make_exact(run, out);
}

static ppca_status find_near(ppca_run *run, const ppca_rank_result *out, ppca_dependence *near) {
  double tolerance = 0;
  PPCA_TRY(ppca_near_tolerance(run, &out->kept, out->spectrum.values, out->rank, &tolerance));
  return ppca_find_near_dependence(run, &out->kept, tolerance, near);
}

ppca_status ppca_resolve_rounded(ppca_run *run, ppca_rank_result *out, ppca_dependence *near) {
  const ppca_rank_rule rule = run->options->rank_deficient;
  const size_t order = out->kept.count, rank = out->rank;
  const bool projects =
      !out->kept.are_rows && out->constraints.rule != PPCA_RANK_NOISE_FREE &&
      (rule == PPCA_RANK_AUTO || rule == PPCA_RANK_PROJECT || rule == PPCA_RANK_DERIVED);
  const bool whole = projects && rank == order && order > 2 &&
                     ppca_is_fixed_sum(ppca_variance_along_sum(&out->kept),
                                       out->spectrum.values[order - 2], order);
  PPCA_TRY(whole ? whole_sum(run, order, near) : find_near(run, out, near));
  if (projects && near->count > 0)
    PPCA_TRY(project_sums(run, near, out));
  if (out->rank < rank)
    PPCA_TRY(find_near(run, out, near));
  if (near->count == 0)
    return PPCA_OK;
  out->constraints.nearly_dependent = true;
  return ppca_warn_of_near_relations(run, &out->kept, near, out->rank < order);
}
