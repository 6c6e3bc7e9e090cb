/* From the dependents and their regressions to the columns that are analysed, their eigenvalues,
 * and the constraints in the input's units. */
#include "dependence/internal.h"

ppca_status ppca_find_spectrum(ppca_run *run, ppca_rank_result *out) {
  const size_t count = out->kept.count;
  const ppca_axes axes = {.values = ppca_doubles(run, count)};
  PPCA_TRY(ppca_allocated(run));
  out->spectrum.values = axes.values;
  out->spectrum.p =
      out->constraints.rule == PPCA_RANK_NOISE_FREE ? count - out->kept.double_centred : out->rank;
  return ppca_principal_axes_of(run, out->kept.matrix, count, &axes);
}

ppca_status ppca_refine_spectrum(ppca_run *run, const ppca_rank_result *out) {
  double *values = out->spectrum.values;
  if (!out->kept.double_centred)
    PPCA_TRY(ppca_refine_axes(run, out->kept.matrix, out->kept.count, out->basis, out->rank,
                              &(ppca_axes){.values = values}));
  for (size_t i = 1; i < out->kept.count; i++)
    if (i >= out->rank || !(values[i] > 0))
      values[i] = i < out->rank ? fmin(values[i - 1], DBL_EPSILON * values[0]) : 0;
  return PPCA_OK;
}

ppca_status ppca_keep_vectors(ppca_run *run, const ppca_gramian *gramian,
                              const ppca_dependence *found, const bool *stays, bool noise_free,
                              ppca_rank_result *out) {
  size_t count = 0, *kept = ppca_scratch(run, gramian->count, sizeof *kept);
  out->basis = ppca_scratch(run, found->rank, sizeof(size_t));
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0, b = 0, d = 0; j < gramian->count; j++) {
    const bool in_basis = b < found->rank && found->basis[b] == j;
    if (in_basis)
      out->basis[b++] = count;
    if (in_basis || stays[d++])
      kept[count++] = j;
  }
  out->constraints.rule = noise_free            ? PPCA_RANK_NOISE_FREE
                          : count > found->rank ? PPCA_RANK_PROJECT
                                                : PPCA_RANK_DROP;
  PPCA_TRY(ppca_sub_gramian(run, gramian, kept, count, &out->kept));
  PPCA_TRY(ppca_find_spectrum(run, out));
  return ppca_refine_spectrum(run, out);
}

/* The weight of basis column b in dependent d, in the input's units. */
static double weight_of(const ppca_gramian *gramian, const ppca_dependence *found, size_t d,
                        size_t b) {
  return found->combination[b + d * found->rank] * ppca_scale_of(gramian, found->dependents[d]) /
         ppca_scale_of(gramian, found->basis[b]);
}

ppca_status ppca_record_derived(ppca_run *run, const ppca_gramian *gramian,
                                const ppca_dependence *found, const bool *stays,
                                ppca_rank_result *out) {
  ppca_constraints *constraints = &out->constraints;
  const size_t p = out->kept.count, most = gramian->count - p;
  if (most == 0)
    return PPCA_OK;
  constraints->derived = ppca_scratch(run, most, sizeof(size_t));
  constraints->intercept = ppca_doubles(run, most);
  constraints->combination = ppca_zeros(run, p * most);
  PPCA_TRY(ppca_allocated(run));
  for (size_t d = 0; d < found->count; d++) {
    if (stays[d])
      continue;
    const size_t at = constraints->derived_count++, j = found->dependents[d];
    double *weights = constraints->combination + at * p;
    for (size_t b = 0; b < found->rank; b++)
      weights[out->basis[b]] = weight_of(gramian, found, d, b);
    constraints->derived[at] = gramian->labels[j];
    constraints->intercept[at] = gramian->mean[j] - ppca_dot(p, weights, out->kept.mean);
  }
  return PPCA_OK;
}

/* A relation that is no sum is taken for an orthogonal projection, as of a cleaned signal. */
ppca_status ppca_record_null_space(ppca_run *run, const ppca_gramian *gramian,
                                   const ppca_dependence *found, const bool *stays, bool rounded,
                                   ppca_rank_result *out) {
  const size_t p = out->kept.count, count = p - out->rank;
  double *relations = ppca_zeros(run, p * count), *directions = ppca_doubles(run, p * count);
  size_t *place = ppca_scratch(run, gramian->count, sizeof *place);
  double *sd = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    sd[j] = sqrt(ppca_diagonal_entry(&out->kept, j)) * ppca_scale_of(&out->kept, j);
  for (size_t i = 0, j = 0; j < p; i++) {
    place[i] = j;
    j += gramian->labels[i] == out->kept.labels[j];
  }
  out->constraints.null = (ppca_null_space){p, count, relations, directions};
  out->constraints.centre = out->kept.mean;
  for (size_t d = 0; d < found->count; d++) {
    const ppca_relation *relation = &found->relations[d];
    if (!stays[d])
      continue;
    relations[place[found->dependents[d]]] = 1;
    for (size_t b = 0; b < found->rank; b++)
      if (!relation->fixed_sum || found->is_part[b + d * found->rank])
        relations[place[found->basis[b]]] =
            rounded && relation->unweighted ? 1 : -weight_of(gramian, found, d, b);
    for (size_t j = 0; j < p; j++)
      directions[j] = relations[j];
    if (relation->fixed_sum)
      ppca_direction_of_sum(relations, out->kept.mean, sd, p, gramian->n, directions);
    relations += p;
    directions += p;
  }
  return PPCA_OK;
}
