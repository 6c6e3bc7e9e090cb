/* The solver for unequal noise on complete data: the multistart search of factor/, with
 * loglik = saturated - n f / 2 for the discrepancy f. */
#include "fit/internal.h"

#include <string.h>

/* The log-likelihood below which a gain is nothing. */
static const double negligible = 1e-6;

typedef struct State {
  ppca_problem problem;
  ppca_search *search;
  double saturated; /* the log-likelihood at a discrepancy of zero */
  double *psi;      /* space for the groups' variances */
  /* With a given k that suits products, the last fit's loadings and the variances they are for. */
  double *loadings, *loadings_psi;
} State;

static double loglik_of(const State *state, double discrepancy) {
  return state->saturated - state->problem.n / 2 * discrepancy;
}

static void record(const ppca_solver *solver, size_t k, const ppca_optimum *optimum,
                   ppca_fitted *fit) {
  const State *state = solver->state;
  ppca_from_groups(solver->models.partition, solver->count, optimum->psi, fit->solution.psi);
  fit->outcome = PPCA_FITTED;
  fit->solution.k = k;
  fit->solution.loglik = loglik_of(state, optimum->discrepancy);
  fit->solution.converged = optimum->converged;
  fit->heywood =
      ppca_count_at_floor(state->problem.noise.floor, optimum->psi, state->problem.noise.s);
}

static void record_with_loadings(const ppca_solver *solver, size_t k, const ppca_optimum *optimum,
                                 ppca_fitted *fit) {
  const State *state = solver->state;
  record(solver, k, optimum, fit);
  if (state->loadings)
    memcpy(state->loadings_psi, optimum->psi, state->problem.noise.s * sizeof(double));
}

static ppca_status fit_one(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                           ppca_fitted *fit) {
  const State *state = solver->state;
  ppca_optimum optimum = {.psi = state->psi};
  if (request->start)
    ppca_to_groups(solver->models.partition, solver->count, request->start->psi, optimum.psi);
  PPCA_TRY(ppca_search_one(run, &state->problem, request->k, request->start != NULL,
                           request->effort, &optimum, state->loadings));
  record_with_loadings(solver, request->k, &optimum, fit);
  return PPCA_OK;
}

static ppca_status evaluate(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                            ppca_fitted *fit) {
  const State *state = solver->state;
  ppca_optimum point = {.psi = state->psi, .converged = request->start->converged};
  ppca_to_groups(solver->models.partition, solver->count, request->start->psi, point.psi);
  PPCA_TRY(ppca_evaluate_variances(run, &state->problem, request->k, state->loadings, &point));
  record_with_loadings(solver, request->k, &point, fit);
  return PPCA_OK;
}

static ppca_status find_loadings(ppca_run *run, const ppca_solver *solver,
                                 ppca_solution *solution) {
  const State *state = solver->state;
  ppca_to_groups(solver->models.partition, solver->count, solution->psi, state->psi);
  bool at_hand = state->loadings != NULL;
  for (size_t g = 0; at_hand && g < state->problem.noise.s; g++)
    at_hand = state->psi[g] == state->loadings_psi[g];
  solution->mean = ppca_zeros(run, solver->count);
  solution->W = at_hand ? state->loadings : ppca_doubles(run, solver->count * solution->k);
  PPCA_TRY(ppca_allocated(run));
  if (at_hand)
    return PPCA_OK;
  return ppca_evaluate_variances(run, &state->problem, solution->k, solution->W,
                                 &(ppca_optimum){.psi = state->psi});
}

static void record_gains(const ppca_solver *solver, ppca_fitted *fits) {
  const State *state = solver->state;
  for (size_t k = solver->models.first; k < solver->models.levels; k++) {
    const ppca_optimum *best = ppca_search_best(state->search, k);
    if (best && (fits[k].outcome == PPCA_UNFITTED ||
                 loglik_of(state, best->discrepancy) > fits[k].solution.loglik))
      record(solver, k, best, &fits[k]);
  }
}

/* Whether the last factor gained less than the least that the sBIC charges for one. Those after it
 * are weaker still, so a model that is hopeless here has no successor that could win. */
static bool is_past_peak(const ppca_solver *solver, size_t k, const ppca_fitted *fits) {
  const ppca_sample *sample = solver->models.sample;
  return k >= 2 && fits[k - 1].solution.loglik - fits[k - 2].solution.loglik <
                       log(sample->n) * (double)(sample->p - k) / 4;
}

/* The last fit is a shorter way than the classical start, and is taken where it is exact already
 * or no search would follow. */
static ppca_status begin(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                         size_t end, ppca_fitted *fits) {
  const State *state = solver->state;
  const ppca_problem *problem = &state->problem;
  const ppca_optimum *last =
      request->start ? ppca_search_best(state->search, request->k - 1) : NULL;
  const bool hopeless =
      last && ppca_effort_for(run, problem->p, problem->n, request->deficit) == PPCA_EFFORT_NONE;
  const bool warm =
      last && (ppca_is_exact(problem, last->discrepancy) || (hopeless && run->options->starts > 1));
  for (size_t k = end; k-- > request->k;)
    PPCA_TRY(ppca_search_offer(run, state->search, k, warm ? last->psi : NULL,
                               hopeless && is_past_peak(solver, request->k, fits)));
  PPCA_TRY(ppca_search_flush(run, state->search));
  record_gains(solver, fits);
  return PPCA_OK;
}

static ppca_status refine(ppca_run *run, const ppca_solver *solver, const ppca_effort *effort,
                          ppca_fitted *fits, bool *advanced) {
  const State *state = solver->state;
  PPCA_TRY(ppca_search_refine(run, state->search, effort + solver->models.first, advanced));
  record_gains(solver, fits);
  return PPCA_OK;
}

static ppca_status set_up_problem(ppca_run *run, const ppca_models *models, State *state) {
  const ppca_sample *sample = models->sample;
  state->saturated = ppca_sample_saturated(sample);
  if (sample->null.count > 0)
    return ppca_problem_of_contrasts(run, &state->problem, &sample->products, sample->n,
                                     models->partition, sample->null.directions,
                                     sample->null.count);
  if (sample->spectrum.values)
    return ppca_problem_init(run, &state->problem, sample->covariance, sample->p, sample->n,
                             models->partition, NULL);
  if (!sample->partial_variance)
    state->saturated = ppca_loglik_at(0, sample->p, sample->n);
  return ppca_problem_of_products(run, &state->problem, &sample->products, sample->n,
                                  models->partition, sample->partial_variance, sample->logdet);
}

ppca_status ppca_unequal_solver(ppca_run *run, ppca_solver *solver) {
  const ppca_models *models = &solver->models;
  const size_t s = models->partition->count, k = models->sample->plan.k;
  State *state = solver->state = ppca_scratch(run, 1, sizeof *state);
  PPCA_TRY(ppca_allocated(run));
  *state = (State){.psi = ppca_doubles(run, s), .loadings_psi = ppca_zeros(run, s)};
  PPCA_TRY(set_up_problem(run, models, state));
  solver->precision = state->problem.n / 2 * ppca_discrepancy_margin(&state->problem, negligible);
  solver->fit = fit_one;
  solver->evaluate = evaluate;
  solver->loadings = find_loadings;
  if (k != PPCA_AUTO) {
    if (!ppca_prefers_lbfgs(run, &state->problem, k))
      return PPCA_OK;
    ppca_fit_blas_to(run, k); /* its threads would spin against the products' */
    state->loadings = ppca_doubles(run, solver->count * k);
    return ppca_allocated(run);
  }
  solver->begin = begin;
  solver->refine = refine;
  return ppca_search_create(run, &state->problem, models->first, models->levels, &state->search);
}
