/* Settling the rank of a matrix, or of eigenvalues alone. */
#include "dependence/dependence.h"

#include "dependence/internal.h"

static bool clearly_full_rank(const ppca_items *items, const double *values, size_t rank) {
  double floor = items->tolerance * values[0];
  for (size_t i = 0; i < items->count; i++)
    floor = fmax(floor, ppca_item_floor(items, i));
  return values[rank - 1] > 4 * floor;
}

ppca_status ppca_resolve_rank(ppca_run *run, const ppca_items *items, bool grouped,
                              ppca_resolution *resolution) {
  ppca_items judged = *items;
  judged.unequal_noise = grouped;
  *resolution = (ppca_resolution){.count = items->count,
                                  .kept = ppca_sequence(run, items->count),
                                  .matrix = items->matrix,
                                  .rank = items->count - items->centred,
                                  .spectrum = resolution->spectrum};
  resolution->basis = resolution->kept;
  PPCA_TRY(ppca_find_spectrum(run, items, resolution));
  if (!clearly_full_rank(items, resolution->spectrum.values, resolution->rank))
    PPCA_TRY(ppca_find_dependence(run, &judged, &resolution->dependence));
  PPCA_TRY(resolution->dependence.count > 0 ? ppca_apply_rank_rule(run, &judged, resolution)
                                            : ppca_sharpen_spectrum(run, items, resolution));
  return ppca_resolve_near_dependence(run, &judged, resolution);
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
  *rule = run->options.rank_deficient;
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
    *rule = 2 * positive < spectrum->p ? PPCA_RANK_NOISE_FREE : PPCA_RANK_PROJECT;
  if (*rule == PPCA_RANK_PROJECT)
    spectrum->p = positive;
  ppca_warn_of_dependence(run, "the data", NULL, *rule, positive);
  return PPCA_OK;
}
