/* Choosing among the solvers, by the kind of sample and by cost. */
#include "fit/fit.h"

#include "fit/internal.h"

ppca_status ppca_cheapest_solver(ppca_run *run, const ppca_models *models, ppca_solver *solver) {
  *solver = (ppca_solver){.models = *models, .count = models->sample->p};
  if (models->sample->kind == PPCA_SAMPLE_INCOMPLETE)
    return ppca_incomplete_solver(run, solver);
  return ppca_complete_solver(run, solver);
}

ppca_status ppca_fit_saturated(ppca_run *run, const ppca_sample *sample,
                               ppca_saturated *saturated) {
  if (sample->kind == PPCA_SAMPLE_INCOMPLETE)
    return ppca_incomplete_saturated(run, sample, saturated);
  *saturated = (ppca_saturated){ppca_sample_saturated(sample), sample->covariance};
  return PPCA_OK;
}

ppca_status ppca_find_span(ppca_run *run, const ppca_sample *sample,
                           const ppca_saturated *saturated, const ppca_solution *winner,
                           ppca_span *span) {
  *span = sample->span;
  if (sample->kind == PPCA_SAMPLE_INCOMPLETE)
    return ppca_incomplete_span(run, sample, saturated, winner, span);
  return PPCA_OK;
}
