/* Which solver fits a sample's models at the least cost. */
#include "fit/internal.h"

ppca_status ppca_cheapest_solver(ppca_run *run, const ppca_models *models, ppca_solver *solver) {
  *solver = (ppca_solver){.models = *models, .count = models->sample->p};
  if (models->sample->kind == PPCA_SAMPLE_INCOMPLETE)
    return ppca_incomplete_solver(run, solver);
  if (models->partition->count > 1)
    return ppca_unequal_solver(run, solver);
  return models->sample->spectrum.values ? ppca_closed_form_solver(run, solver)
                                         : ppca_principal_solver(run, solver);
}
