/* Maximum-likelihood parameters of the winner. */
#include "model/model.h"

#include "base/base.h"

ppca_status ppca_estimate(ppca_run *run, const ppca_analysis *analysis, ppca_solution *estimate,
                          double *total) {
  const ppca_sample *sample = analysis->sample;
  const ppca_solver *solver = analysis->solver;
  *estimate = analysis->solution;
  if (solver->loadings)
    PPCA_TRY(solver->loadings(run, solver, estimate));
  double noise = 0;
  for (size_t i = 0; i < sample->p; i++)
    noise += estimate->psi[i];
  /* Isotropic noise counts only in the dimensions that projected data have. */
  if (solver->closed_form && sample->span.resolved == PPCA_RANK_PROJECT && !sample->swapped)
    noise *= (double)sample->span.rank / (double)sample->p;
  *total = ppca_dot(sample->p * estimate->k, estimate->W, estimate->W) + noise;
  return PPCA_OK;
}
