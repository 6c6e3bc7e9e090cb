/* The finder of linear relations. Most matrices have full rank by a wide margin, which their
 * eigenvalues show at no further cost. Otherwise exact relations are settled first, and then those
 * that rounding has made inexact. */
#include "dependence/internal.h"

static ppca_status resolve(ppca_run *run, const ppca_gramian *gramian, ppca_purpose purpose,
                           ppca_rank_result *out, ppca_dependence *near) {
  const double margin = 4;
  *out =
      (ppca_rank_result){.kept = *gramian,
                         .rank = gramian->count - gramian->double_centred,
                         .basis = ppca_sequence(run, gramian->count),
                         .spectrum = {.n = out->spectrum.n, .with_mean = out->spectrum.with_mean}};
  *near = (ppca_dependence){0};
  bool clear = false;
  if (purpose == PPCA_FOR_DETERMINANT)
    PPCA_TRY(ppca_resolve_definite(run, out, &clear));
  if (clear)
    return PPCA_OK;
  ppca_dependence exact = {0};
  PPCA_TRY(ppca_find_spectrum(run, out));
  const double *values = out->spectrum.values;
  if (!(values[out->rank - 1] > margin * ppca_rank_tolerance(gramian, values[0])))
    PPCA_TRY(ppca_find_dependence(run, gramian, &exact));
  PPCA_TRY(exact.count > 0 ? ppca_apply_rank_rule(run, gramian, &exact, purpose, out)
                           : ppca_refine_spectrum(run, out));
  if (purpose == PPCA_FOR_CHOOSE && out->constraints.rule == PPCA_RANK_NOISE_FREE)
    return PPCA_OK;
  return ppca_resolve_rounded(run, out, near);
}

/* Two columns that are only nearly the same may be good measures of one factor, and stay. */
static ppca_status leave_out_rounded_totals(ppca_run *run, const ppca_dependence *near,
                                            ppca_rank_result *out) {
  size_t count = 0, *kept = ppca_scratch(run, out->kept.count, sizeof *kept);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0, d = 0; j < out->kept.count; j++) {
    const ppca_relation *own =
        d < near->count && near->dependents[d] == j ? &near->relations[d++] : NULL;
    if (!own || own->parts < 2 || own->fixed_sum)
      kept[count++] = j;
  }
  if (count == out->kept.count)
    return PPCA_OK;
  ppca_gramian rest;
  ppca_dependence remaining;
  PPCA_TRY(ppca_sub_gramian(run, &out->kept, kept, count, &rest));
  return resolve(run, &rest, PPCA_FOR_CHOOSE, out, &remaining);
}

ppca_status ppca_resolve_rank(ppca_run *run, const ppca_gramian *gramian, ppca_purpose purpose,
                              ppca_rank_result *rank_result) {
  ppca_dependence near;
  PPCA_TRY(resolve(run, gramian, purpose, rank_result, &near));
  return purpose == PPCA_FOR_CHOOSE ? leave_out_rounded_totals(run, &near, rank_result) : PPCA_OK;
}

ppca_status ppca_resolve_spectrum(ppca_run *run, ppca_spectrum *spectrum, double floor,
                                  ppca_rank_rule *rule, size_t *rank) {
  size_t positive = spectrum->p;
  while (positive > 1 && spectrum->values[positive - 1] <= floor)
    spectrum->values[--positive] = 0;
  *rank = positive;
  *rule = PPCA_RANK_AUTO;
  if (positive == spectrum->p)
    return PPCA_OK;
  *rule = run->options->rank_deficient;
  if (*rule == PPCA_RANK_ERROR) {
    ppca_advise_on_failure(run, "anyRank");
    return ppca_refuse_dependence(run, "the data", false);
  }
  if (*rule == PPCA_RANK_DROP)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the rank is %zu of %zu, but this input does not show what to drop. Pass the "
                     "data themselves",
                     positive, spectrum->p);
  if (*rule == PPCA_RANK_AUTO || *rule == PPCA_RANK_DERIVED)
    *rule = ppca_is_low_rank(positive, spectrum->p - positive) ? PPCA_RANK_NOISE_FREE
                                                               : PPCA_RANK_PROJECT;
  if (*rule == PPCA_RANK_PROJECT)
    spectrum->p = positive;
  ppca_warn_of_dependence(run, "the data", *rule, positive);
  return PPCA_OK;
}
