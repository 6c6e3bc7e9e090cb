/* The first three steps of a selection or a fit: screen, prepare, sample. */
#include "fit/internal.h"

#include <string.h>

/* As many components as the data have dimensions, but fewer than columns, leave no noise. */
static ppca_status allow_exact_fit(ppca_run *run, ppca_sample *sample) {
  ppca_spectrum *spectrum = &sample->spectrum;
  if (sample->plan.unequal_noise || !spectrum->values || sample->plan.k != spectrum->p ||
      sample->plan.k != sample->rank_info.rank || sample->plan.k >= sample->p)
    return PPCA_OK;
  double *values = ppca_zeros(run, spectrum->p + 1);
  PPCA_TRY(ppca_allocated(run));
  spectrum->values = memcpy(values, spectrum->values, spectrum->p++ * sizeof *values);
  sample->rank_info.resolved = PPCA_RANK_NOISE_FREE;
  return PPCA_OK;
}

static ppca_status sample_eigenvalues(ppca_run *run, ppca_sample *sample) {
  double *values = NULL, floor = 0;
  PPCA_TRY(ppca_read_eigenvalues(run, sample->input, &sample->plan, &values, &floor));
  sample->kind = PPCA_SAMPLE_EIGENVALUES;
  sample->p = sample->plan.total;
  sample->columns = ppca_sequence(run, sample->p);
  sample->n = sample->input->n;
  sample->preparation.record.nu = INFINITY;
  return ppca_sample_spectrum(run, sample, values, floor);
}

static ppca_status sample_data(ppca_run *run, ppca_sample *sample) {
  ppca_screened *screened = ppca_scratch(run, 1, sizeof *screened);
  const ppca_table *table = &sample->preparation.table;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_screen(run, sample->input, &sample->plan, screened));
  PPCA_TRY(ppca_prepare(run, &sample->plan, screened, &sample->preparation));
  sample->rows = table->view;
  sample->p = table->view.p;
  sample->columns = table->view.columns;
  sample->n = table->view.n;
  sample->location = screened->scaling.location;
  sample->scale = screened->scaling.scale;
  /* A total of items is no combination of their latent variables. */
  if (sample->preparation.attenuation)
    screened->constraints.derived_count = 0;
  if (sample->plan.least_squares)
    return ppca_sample_pairs(run, screened, sample);
  return (table->missing ? ppca_sample_incomplete : ppca_sample_complete)(run, screened, sample);
}

ppca_status ppca_sample_of(ppca_run *run, const ppca_input *input, size_t k,
                           const ppca_sample **result) {
  ppca_sample *sample = ppca_scratch_zeros(run, 1, sizeof *sample);
  PPCA_TRY(ppca_allocated(run));
  *result = sample;
  sample->input = input;
  PPCA_TRY(ppca_plan_of(run, input, k, false, &sample->plan));
  PPCA_TRY((input->kind == PPCA_EIGENVALUES ? sample_eigenvalues : sample_data)(run, sample));
  return allow_exact_fit(run, sample);
}
