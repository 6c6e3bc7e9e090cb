/* The solver for rows with missing cells. Each model is fitted by EM on the moments or on the
 * scores, whichever costs less and is accurate, and is then tested for degeneracy. */
#include "fit/internal.h"

#include <string.h>

/* A model whose score is this far below the best has a posterior of 1e-22, and may leave this much
 * for each observed cell: its log-likelihood keeps six digits. */
static const double hopeless_deficit = 50, hopeless_tolerance = 3e-7;

/* A fit without noise is stopped near PPCA_SINGULAR_FOR_MOMENTS, or up to a step before. */
static const double noise_free_unexplained = 100 * PPCA_SINGULAR_FOR_MOMENTS;

/* How a maximisation ended. */
typedef struct Ending {
  bool degenerate;
  double least_unexplained;
} Ending;

static bool is_isotropic(const ppca_solver *solver) {
  return solver->models.partition->count == 1;
}

static ppca_status count_heywood(ppca_run *run, const ppca_solver *solver, ppca_fitted *fit) {
  return ppca_count_heywood(run, solver->models.partition,
                            solver->models.sample->incomplete->mean_square, &fit->solution,
                            &fit->heywood);
}

static ppca_em_model em_model(const ppca_solver *solver, size_t k) {
  const ppca_sample *sample = solver->models.sample;
  return (ppca_em_model){sample->incomplete->patterns, sample->spectrum.with_mean,
                         solver->models.partition, k, sample->incomplete->scores};
}

/* From `start`, or from independent variables for NULL. */
static ppca_status load(ppca_run *run, const ppca_em_model *model, const ppca_solution *start,
                        ppca_em_fit *em) {
  PPCA_TRY(ppca_em_fit_init(run, model, em));
  if (start)
    ppca_copy_solution(&em->solution, start);
  return ppca_em_evaluate(run, model, em);
}

static ppca_status maximise_on_moments(ppca_run *run, const ppca_solver *solver,
                                       const ppca_request *request, bool maximised,
                                       ppca_fitted *fit, Ending *ending) {
  const ppca_em_model model = em_model(solver, request->k);
  ppca_em_fit em;
  PPCA_TRY(load(run, &model, maximised ? &fit->solution : request->start, &em));
  if (!maximised)
    PPCA_TRY(ppca_em_iterate(run, &model, &em));
  if (request->effort != PPCA_EFFORT_NONE)
    PPCA_TRY(ppca_em_explore(run, &model, request->effort, &em));
  ppca_copy_solution(&fit->solution, &em.solution);
  *ending = (Ending){em.degenerate, em.expected.least_unexplained};
  return PPCA_OK;
}

static ppca_status maximise_from(ppca_run *run, const ppca_solver *solver,
                                 const ppca_request *request, ppca_solution *solution) {
  const ppca_scores_problem *problem = solver->models.sample->incomplete->scores;
  const ppca_partition *partition = solver->models.partition;
  const double before = request->start->loglik;
  ppca_copy_solution(solution, request->start);
  if (solution->k < request->k)
    PPCA_TRY(ppca_scores_add_factors(run, problem, request->k, solver->state, solution));
  if (request->deficit > hopeless_deficit && run->options->prune) {
    PPCA_TRY(ppca_scores_maximise(run, problem, partition,
                                  hopeless_tolerance * problem->cells->observed, solution));
    if (solution->loglik - before < request->deficit)
      return PPCA_OK;
  }
  return ppca_scores_maximise(run, problem, partition, PPCA_EM_TOLERANCE, solution);
}

/* Wide data have no unrestricted fit to degenerate towards: floors hold their variances as they
 * hold those of complete data. */
static ppca_status judge_ending(ppca_run *run, const ppca_solver *solver, ppca_fitted *fit,
                                Ending *ending) {
  const ppca_incomplete *data = solver->models.sample->incomplete;
  ppca_solution *solution = &fit->solution;
  PPCA_TRY(count_heywood(run, solver, fit));
  PPCA_TRY(ppca_least_unexplained(run, data->scores, solution, &ending->least_unexplained));
  ending->degenerate =
      !data->scores->bounded && ending->least_unexplained < PPCA_SINGULAR_FOR_SCORES;
  if (data->scores->bounded || data->wide || ending->degenerate ||
      (solution->converged && fit->heywood == 0) ||
      ending->least_unexplained >= PPCA_SUSPECT_UNEXPLAINED)
    return PPCA_OK;
  return ppca_test_degeneracy(run, data->scores, solution, &ending->degenerate);
}

static ppca_status suits_moments(ppca_run *run, const ppca_solver *solver, size_t k,
                                 const ppca_solution *solution, bool *suits) {
  const ppca_incomplete *data = solver->models.sample->incomplete;
  *suits = ppca_prefers_moments(run, data, is_isotropic(solver), k);
  return *suits ? ppca_allows_moments(run, data, solution, suits) : PPCA_OK;
}

/* A request that starts from its own fit wants only the search. */
static ppca_status maximise(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                            ppca_fitted *fit, Ending *ending) {
  const ppca_sample *sample = solver->models.sample;
  const ppca_incomplete *data = sample->incomplete;
  const bool maximised = request->start == &fit->solution;
  bool on_moments = false;
  PPCA_TRY(suits_moments(run, solver, request->k, request->start, &on_moments));
  if (on_moments) {
    PPCA_TRY(maximise_on_moments(run, solver, request, maximised, fit, ending));
    PPCA_TRY(ppca_allows_moments(run, data, &fit->solution, &on_moments));
    if (on_moments)
      return PPCA_OK;
    PPCA_TRY(maximise_from(run, solver, &(ppca_request){.k = request->k, .start = &fit->solution},
                           &fit->solution));
  } else if (!maximised) {
    PPCA_TRY(request->start ? maximise_from(run, solver, request, &fit->solution)
                            : ppca_scores_fit(run, data->scores, solver->models.partition,
                                              request->k, &fit->solution));
  }
  PPCA_TRY(judge_ending(run, solver, fit, ending));
  if (ending->degenerate || request->effort == PPCA_EFFORT_NONE || request->k == 0)
    return PPCA_OK;
  PPCA_TRY(ppca_allows_moments(run, data, &fit->solution, &on_moments));
  if (on_moments && ppca_use_covariance_search(run, sample->p))
    return maximise_on_moments(run, solver, request, true, fit, ending);
  PPCA_TRY(ppca_scores_search(run, data->scores, solver->models.partition, &fit->solution));
  return judge_ending(run, solver, fit, ending);
}

/* A selection excludes beforehand a model whose exact fit the rule would not believe: a local
 * maximum that EM may find there has fitted most of the noise. */
static ppca_status is_underdetermined(ppca_run *run, const ppca_sample *sample, size_t k,
                                      bool *excluded) {
  const ppca_scores_problem *problem = sample->incomplete->scores;
  double ratio = 0;
  if (sample->plan.k == PPCA_AUTO && k > 0 && problem && !problem->bounded)
    PPCA_TRY(ppca_overdetermination(run, problem, k, &ratio));
  *excluded = ratio > 0 && ratio < PPCA_EQUATIONS_PER_UNKNOWN;
  return PPCA_OK;
}

/* An exact fit with more components than the data have leaves those over empty. */
static ppca_status check_rank(ppca_run *run, const ppca_sample *sample,
                              const ppca_solution *exact) {
  double *W = ppca_copy(run, exact->W, exact->count * exact->k), *sd = ppca_doubles(run, exact->k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_svd(run, W, exact->count, exact->k, sd, NULL));
  size_t rank = exact->k;
  while (pow(sd[rank - 1] / sd[0], 2) < DBL_EPSILON)
    rank--;
  return ppca_check_k(run, sample, rank);
}

/* An exact isotropic fit that the rule believes means that the data have rank k. */
static ppca_status accept_noise_free(ppca_run *run, const ppca_solver *solver, ppca_fitted *fit) {
  const ppca_sample *sample = solver->models.sample;
  const ppca_rank_rule rule = run->options->rank_deficient;
  const size_t k = fit->solution.k;
  double ratio = 0;
  if (k == 0 || rule == PPCA_RANK_DROP || rule == PPCA_RANK_PROJECT ||
      (rule != PPCA_RANK_NOISE_FREE && !ppca_is_low_rank(k, sample->spectrum.p - k)))
    return PPCA_OK;
  PPCA_TRY(ppca_overdetermination(run, sample->incomplete->scores, k, &ratio));
  if (ratio < PPCA_EQUATIONS_PER_UNKNOWN)
    return PPCA_OK;
  PPCA_TRY(ppca_refuse_dependence(run, "the columns", sample->plan.unequal_noise));
  PPCA_TRY(check_rank(run, sample, &fit->solution));
  fit->outcome = PPCA_FITTED;
  fit->solution.loglik = INFINITY;
  fit->solution.converged = true;
  memset(fit->solution.psi, 0, fit->solution.count * sizeof(double));
  return PPCA_OK;
}

/* A start with fewer components gets zeros for the rest. */
static ppca_status record(ppca_run *run, const ppca_solver *solver, size_t k, bool degenerate,
                          ppca_fitted *fit) {
  ppca_solution *solution = &fit->solution;
  memset(solution->W + solution->k * solution->count, 0,
         (k - solution->k) * solution->count * sizeof(double));
  solution->k = k;
  fit->outcome = degenerate || isinf(solution->loglik) ? PPCA_NO_MAXIMUM : PPCA_FITTED;
  return count_heywood(run, solver, fit);
}

static ppca_status fit_one(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                           ppca_fitted *fit) {
  const ppca_incomplete *data = solver->models.sample->incomplete;
  Ending ending = {false, 1};
  fit->outcome = PPCA_NO_MAXIMUM;
  PPCA_TRY(is_underdetermined(run, solver->models.sample, request->k, &ending.degenerate));
  if (ending.degenerate)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(maximise(run, solver, request, fit, &ending));
  const bool exact = ending.degenerate && ending.least_unexplained < noise_free_unexplained &&
                     fit->solution.k == request->k && is_isotropic(solver) && data->scores;
  PPCA_TRY(record(run, solver, request->k, ending.degenerate, fit));
  if (exact)
    PPCA_TRY(accept_noise_free(run, solver, fit));
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status evaluate(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                            ppca_fitted *fit) {
  const ppca_incomplete *data = solver->models.sample->incomplete;
  ppca_block *mark = ppca_mark(run);
  ppca_copy_solution(&fit->solution, request->start);
  bool on_moments = false;
  PPCA_TRY(suits_moments(run, solver, request->k, request->start, &on_moments));
  if (on_moments) {
    const ppca_em_model model = em_model(solver, request->k);
    ppca_em_fit em;
    PPCA_TRY(load(run, &model, request->start, &em));
    fit->solution.loglik = em.solution.loglik;
  } else {
    PPCA_TRY(ppca_scores_loglik(run, data->scores, &fit->solution));
  }
  ppca_release(run, mark);
  return record(run, solver, request->k, false, fit);
}

/* The swapped roles only choose k: the model is the ordinary one. */
static ppca_status unswap(ppca_run *run, const ppca_solver *solver, ppca_solution *solution) {
  const ppca_sample *sample = solver->models.sample;
  const size_t p = sample->p, k = solution->k;
  const bool noise_free = solution->loglik == INFINITY;
  const ppca_scores_problem *problem = NULL;
  *solution = ppca_new_solution(run, p, k, NULL);
  PPCA_TRY(ppca_unswapped_problem(run, sample, &problem));
  PPCA_TRY(ppca_scores_fit(run, problem, solver->models.partition, k, solution));
  if (noise_free) {
    solution->loglik = INFINITY;
    memset(solution->psi, 0, p * sizeof(double));
  }
  return PPCA_OK;
}

/* The contrasts leave the mean and W open along the nuisance loadings, so they are put where the
 * data lie. An isotropic model is then used with its noise in all directions. */
static ppca_status unproject(ppca_run *run, const ppca_solver *solver, ppca_solution *solution) {
  const ppca_sample *sample = solver->models.sample;

  solution->mean = ppca_copy(run, solution->mean, sample->p);
  solution->W = ppca_copy(run, solution->W, sample->p * solution->k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_project(run, &sample->null, solution->mean, 1));
  PPCA_TRY(ppca_project(run, &sample->null, solution->W, solution->k));
  if (ppca_fits_contrasts(sample, solver->models.partition) || isinf(solution->loglik))
    return PPCA_OK;
  ppca_scores_problem whole = *sample->incomplete->scores;
  whole.nuisance_count = 0;
  PPCA_TRY(ppca_scores_problem_init(run, &whole));
  return ppca_scores_loglik(run, &whole, solution);
}

ppca_status ppca_incomplete_solver(ppca_run *run, ppca_solver *solver) {
  const ppca_sample *sample = solver->models.sample;
  const ppca_incomplete *data = sample->incomplete;
  const size_t first = solver->models.first;
  solver->count = sample->swapped ? data->scores->cells->p : sample->p;
  solver->has_loadings = true;
  solver->by_steps = ppca_prefers_moments(run, data, is_isotropic(solver), first);
  solver->precision = 100 * PPCA_EM_TOLERANCE;
  solver->fit = fit_one;
  solver->evaluate = evaluate;
  solver->predict = ppca_predict_from_residuals;
  if (sample->swapped || sample->null.count > 0)
    solver->loadings = sample->swapped ? unswap : unproject;
  solver->state = ppca_scratch(run, 1, sizeof(ppca_eigenpairs));
  PPCA_TRY(ppca_allocated(run));
  return ppca_eigenpairs_init(run, solver->count, 1, solver->state);
}
