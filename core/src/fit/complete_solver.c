/* Which solver fits complete data at the least cost. */
#include "fit/internal.h"

ppca_status ppca_complete_solver(ppca_run *run, ppca_solver *solver) {
  if (solver->models.partition->count > 1)
    return ppca_unequal_solver(run, solver);
  return solver->models.sample->spectrum.values ? ppca_closed_form_solver(run, solver)
                                                : ppca_principal_solver(run, solver);
}
