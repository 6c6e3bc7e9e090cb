/* The spectrum that is scored, where only the eigenvalues show the rank. */
#include "fit/internal.h"

#include "dependence/dependence.h"

ppca_status ppca_sample_spectrum(ppca_run *run, ppca_sample *sample, double *eigenvalues,
                                 double floor) {
  const size_t p = sample->p;
  sample->swapped = ppca_sample_is_wide(sample, sample->n);
  const size_t order = sample->swapped ? (size_t)sample->n - sample->centred : p;
  if (order < p && eigenvalues[order] > floor)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the input has a rank above %zu, which %.0f observations cannot give. Check "
                     "the number of observations",
                     order, sample->n);
  const double factor = sample->swapped ? sample->n / (double)p : 1;
  sample->spectrum =
      (ppca_spectrum){order, sample->swapped ? (double)p : sample->n,
                      run->options.centered && !sample->swapped, ppca_doubles(run, order)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < order; i++)
    sample->spectrum.values[i] = eigenvalues[i] * factor;
  PPCA_TRY(ppca_resolve_spectrum(run, &sample->spectrum, floor * factor, &sample->span.resolved,
                                 &sample->span.rank));
  for (size_t i = sample->span.rank; i < p; i++)
    eigenvalues[i] = 0;
  sample->span.eigenvalues = eigenvalues;
  return PPCA_OK;
}
