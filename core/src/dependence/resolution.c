/* The cross-products, eigenvalues and lost directions of the items that stay. */
#include "dependence/dependence.h"

#include "base/base.h"
#include "data/data.h"
#include "eigen/eigen.h"

ppca_status ppca_find_spectrum(ppca_run *run, const ppca_items *items, ppca_resolution *out) {
  const ppca_axes axes = {.values = ppca_doubles(run, out->count)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_plain_axes(run, out->matrix, out->count, &axes));
  out->spectrum.values = axes.values;
  out->spectrum.p = out->rule == PPCA_RANK_NOISE_FREE ? out->count - items->centred : out->rank;
  return PPCA_OK;
}

ppca_status ppca_sharpen_spectrum(ppca_run *run, const ppca_items *items,
                                  const ppca_resolution *out) {
  double *values = out->spectrum.values;
  if (!items->centred)
    PPCA_TRY(ppca_sharpen_axes(run, out->matrix, out->count, out->basis, out->rank,
                               &(ppca_axes){.values = values}));
  for (size_t i = 1; i < out->count; i++)
    if (i >= out->rank || !(values[i] > 0))
      values[i] = i < out->rank ? fmin(values[i - 1], DBL_EPSILON * values[0]) : 0;
  return PPCA_OK;
}

ppca_status ppca_keep_items(ppca_run *run, const ppca_items *items, const bool *stays,
                            bool noise_free, ppca_resolution *out) {
  const ppca_dependence *found = &out->dependence;
  out->kept = ppca_take(run, items->count, sizeof(size_t));
  out->basis = ppca_take(run, found->size, sizeof(size_t));
  PPCA_TRY(ppca_allocated(run));
  out->count = 0;
  for (size_t j = 0, b = 0, d = 0; j < items->count; j++) {
    const bool in_basis = b < found->size && found->basis[b] == j;
    if (in_basis)
      out->basis[b++] = out->count;
    if (in_basis || stays[d++])
      out->kept[out->count++] = j;
  }
  out->rule = out->count > found->size ? PPCA_RANK_PROJECT : PPCA_RANK_DROP;
  out->rule = noise_free ? PPCA_RANK_NOISE_FREE : out->rule;
  double *matrix = ppca_doubles(run, out->count * out->count);
  PPCA_TRY(ppca_allocated(run));
  ppca_gather(items->matrix, items->count, out->kept, out->count, out->kept, out->count, matrix);
  if (items->centred)
    PPCA_TRY(ppca_double_centre(run, matrix, out->count));
  out->matrix = matrix;
  PPCA_TRY(ppca_find_spectrum(run, items, out));
  return ppca_sharpen_spectrum(run, items, out);
}

ppca_status ppca_orthonormalise_lost(ppca_run *run, const ppca_resolution *out) {
  double *lengths = ppca_doubles(run, out->lost_count);
  PPCA_TRY(ppca_allocated(run));
  return ppca_svd(run, out->lost, out->count, out->lost_count, lengths, NULL);
}

ppca_status ppca_find_lost_directions(ppca_run *run, ppca_resolution *out) {
  const ppca_dependence *found = &out->dependence;
  out->lost = ppca_zeros(run, out->count * (out->count - found->size));
  PPCA_TRY(ppca_allocated(run));
  for (size_t d = 0, place = 0; d < found->count; d++) {
    while (place + 1 < out->count && out->kept[place] < found->dependents[d])
      place++;
    if (out->kept[place] != found->dependents[d])
      continue;
    double *direction = out->lost + out->lost_count++ * out->count;
    direction[place] = 1;
    for (size_t b = 0; b < found->size; b++)
      direction[out->basis[b]] = -found->combination[b + d * found->size];
  }
  return ppca_orthonormalise_lost(run, out);
}
