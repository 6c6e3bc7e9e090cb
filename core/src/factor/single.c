/* The whole search for one k, which also fits k - 1 and k + 1 for the starts that they give. */
#include "factor/factor.h"

#include <string.h>

/* A covariance known only by its products, if it allows fewer starts, spends all on k itself. */
enum { STARTS_WITH_NEIGHBOURS = 8 };

ppca_status ppca_search_one(ppca_run *run, const ppca_problem *problem, size_t k, bool warm,
                            ppca_effort effort, ppca_optimum *best, double *loadings) {
  const size_t first = k > 0 ? k - 1 : 0, starts = ppca_most_starts(run, problem, k);
  const bool alone = effort != PPCA_EFFORT_FULL || starts == 1 || k == 0 ||
                     (!problem->definite && starts < STARTS_WITH_NEIGHBOURS);
  ppca_block *mark = ppca_mark(run);
  ppca_effort efforts[3];
  for (size_t i = 0; i < 3; i++)
    efforts[i] = alone && first + i != k ? PPCA_EFFORT_NONE : effort;
  ppca_search *search = NULL;
  bool advanced = false;
  PPCA_TRY(ppca_search_create(run, problem, first, ppca_min(k + 2, problem->p), &search));
  PPCA_TRY(ppca_search_offer(run, search, k, warm ? best->psi : NULL, false));
  if (alone && effort == PPCA_EFFORT_FULL)
    PPCA_TRY(ppca_search_flush(run, search)); /* exploring needs a fit to set out from */
  PPCA_TRY(ppca_search_refine(run, search, efforts, &advanced));
  const ppca_optimum *found = ppca_search_best(search, k);
  if (!found)
    return PPCA_ERROR_NUMERICAL;
  memcpy(best->psi, found->psi, problem->noise.s * sizeof(double));
  if (loadings && ppca_search_loadings(search, k))
    memcpy(loadings, ppca_search_loadings(search, k), problem->p * k * sizeof(double));
  else if (loadings)
    PPCA_TRY(ppca_evaluate_variances(run, problem, k, loadings, best));
  best->discrepancy = found->discrepancy;
  best->converged = found->converged;
  ppca_release(run, mark);
  return PPCA_OK;
}
