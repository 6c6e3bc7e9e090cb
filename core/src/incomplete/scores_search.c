/* Other optima of unequal noise. They differ in which of several factors of like strength they
 * keep, so the starts are the principal components, and a fit with one factor more less each in
 * turn. */
#include "incomplete/incomplete.h"

#include <string.h>

/* What a trial fit may leave ungained, for each observed cell, until it has proved the best. */
static const double rough_tolerance = 1e-6;

/* One step of each exchange may cost this many multiply-adds in all: about a second of fitting. */
static const double budget = 1e8;

typedef struct Search {
  const ppca_scores_problem *problem;
  const ppca_partition *partition;
  ppca_solution *best, trial;
} Search;

static ppca_status maximise_roughly(ppca_run *run, const Search *search, ppca_solution *solution) {
  return ppca_scores_maximise(run, search->problem, search->partition,
                              rough_tolerance * search->problem->cells->observed, solution);
}

static ppca_status try_start(ppca_run *run, Search *search) {
  PPCA_TRY(maximise_roughly(run, search, &search->trial));
  if (!(search->trial.loglik > search->best->loglik + PPCA_EM_TOLERANCE))
    return PPCA_OK;
  ppca_copy_solution(search->best, &search->trial);
  return ppca_scores_maximise(run, search->problem, search->partition, PPCA_EM_TOLERANCE,
                              search->best);
}

/* The variance of factor h goes back to the noise. */
static void leave_out(const ppca_solution *larger, size_t h, ppca_solution *trial) {
  const size_t p = larger->count, k = larger->k - 1;
  ppca_solution rest = *larger;
  rest.k = k;
  ppca_copy_solution(trial, &rest);
  if (h < k)
    memcpy(trial->W + h * p, larger->W + k * p, p * sizeof(double));
  for (size_t j = 0; j < p; j++)
    trial->psi[j] += larger->W[j + h * p] * larger->W[j + h * p];
}

static ppca_status exchange(ppca_run *run, Search *search, size_t count) {
  const size_t p = search->best->count, k = search->best->k;
  ppca_solution larger = ppca_new_solution(run, p, k + 1, NULL);
  ppca_eigenpairs leading;
  PPCA_TRY(ppca_eigenpairs_init(run, p, 1, &leading));
  ppca_copy_solution(&larger, search->best);
  PPCA_TRY(ppca_scores_add_factors(run, search->problem, k + 1, &leading, &larger));
  PPCA_TRY(maximise_roughly(run, search, &larger));
  for (size_t back = 0; back < count && isfinite(larger.loglik); back++) {
    leave_out(&larger, k - back, &search->trial);
    PPCA_TRY(try_start(run, search));
  }
  return PPCA_OK;
}

ppca_status ppca_scores_search(ppca_run *run, const ppca_scores_problem *problem,
                               const ppca_partition *partition, ppca_solution *solution) {
  const size_t p = solution->count, k = solution->k, starts = run->options->starts;
  ppca_block *mark = ppca_mark(run);
  Search search = {problem, partition, solution, ppca_new_solution(run, p, k, NULL)};
  ppca_partition one_group;
  PPCA_TRY(ppca_partition_from(run, NULL, NULL, p, &one_group));
  PPCA_TRY(ppca_scores_fit(run, problem, &one_group, k, &search.trial));
  PPCA_TRY(try_start(run, &search));
  const double affordable = budget / ppca_scores_step_cost(problem, k + 1);
  const size_t count =
      (size_t)fmin(affordable, (double)ppca_min(k + 1, starts > 2 ? starts - 2 : 0));
  if (count > 0 && k + 2 + problem->nuisance_count < ppca_min(p, problem->cells->observations))
    PPCA_TRY(exchange(run, &search, count));
  ppca_release(run, mark);
  return PPCA_OK;
}
