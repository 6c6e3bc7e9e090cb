/* The sweep over k. Each model is fitted once, upwards in k, and is searched further the closer its
 * score comes to the best. The sweep stops only when a ceiling on the likelihood shows that no
 * larger model can win. That is the saturated model's, or without one follows from the residual
 * eigenvalues. */
#include "fit/internal.h"

/* Models that are begun together, for solvers that can: few where pruning may make them vain. */
enum { PRUNED_STRIDE = 2, UNPRUNED_STRIDE = 8 };

typedef struct Sweep {
  ppca_chains *chains;
  ppca_lattice *lattice;
  const ppca_chain *first, *end; /* the chains without a closed form */
  double saturated;
  size_t fitted; /* every k below this has been begun */
  bool together; /* every solver works on several k at once */
} Sweep;

static Sweep sweep_of(ppca_chains *chains, double saturated) {
  Sweep sweep = {chains,
                 chains->lattice,
                 chains->chain + (chains->chain->fits == NULL),
                 chains->chain + chains->count,
                 saturated,
                 0,
                 true};
  for (const ppca_chain *chain = sweep.first; chain < sweep.end; chain++)
    sweep.together &= chain->solver.begin != NULL;
  return sweep;
}

/* How far a model's score is below the best; 0 for one that is no candidate. */
static double deficit_of(const Sweep *sweep, const ppca_chain *chain, size_t k, size_t best) {
  const ppca_lattice *lattice = sweep->lattice;
  if (chain->structure == PPCA_NONE || k < lattice->first || best == PPCA_NONE)
    return 0;
  return ppca_log_posterior(lattice, best) -
         ppca_log_posterior(lattice, ppca_model_index(lattice, k, chain->structure));
}

/* Isotropic noise is not searched. On complete data it has no local optima; with missing cells it
 * can have, and keeps the one that it reaches. */
static ppca_effort effort_for(const ppca_run *run, const Sweep *sweep, const ppca_chain *chain,
                              size_t k, size_t best) {
  const ppca_sample *sample = chain->solver.models.sample;
  if (chain->solver.models.partition->count == 1 || k == 0 || k < sweep->lattice->first ||
      chain->fits[k].outcome != PPCA_FITTED)
    return PPCA_EFFORT_NONE;
  return ppca_effort_for(run, sample->p, sample->n, deficit_of(sweep, chain, k, best));
}

static ppca_request onward_request(const Sweep *sweep, const ppca_chain *chain, size_t k) {
  if (k == 0)
    return (ppca_request){0};
  return (ppca_request){k, &chain->fits[k - 1].solution, PPCA_EFFORT_NONE,
                        deficit_of(sweep, chain, k - 1, ppca_lattice_best(sweep->lattice))};
}

/* From the fit below, and then with the search that its score deserves. */
static ppca_status fit_alone(ppca_run *run, const Sweep *sweep, const ppca_chain *chain, size_t k) {
  const ppca_solver *solver = &chain->solver;
  ppca_fitted *fit = &chain->fits[k];
  if (ppca_inherits_exclusion(sweep->chains, chain, k)) {
    fit->outcome = PPCA_NO_MAXIMUM;
    return PPCA_OK;
  }
  ppca_request request = onward_request(sweep, chain, k);
  PPCA_TRY(solver->fit(run, solver, &request, fit));
  ppca_record_fit(sweep->chains, chain, k);
  ppca_lattice_score(sweep->lattice, k, k + 1);
  const size_t best = ppca_lattice_best(sweep->lattice);
  request = (ppca_request){k, &fit->solution, effort_for(run, sweep, chain, k, best),
                           deficit_of(sweep, chain, k, best)};
  if (request.effort != PPCA_EFFORT_NONE && run->options->starts > 1)
    PPCA_TRY(solver->fit(run, solver, &request, fit));
  return ppca_settle_fit(run, sweep->chains, chain, k);
}

static ppca_status settle(ppca_run *run, const Sweep *sweep, size_t from) {
  for (size_t k = from; k < sweep->fitted; k++)
    for (const ppca_chain *chain = sweep->first; sweep->together && chain < sweep->end; chain++)
      PPCA_TRY(ppca_settle_fit(run, sweep->chains, chain, k));
  ppca_lattice_score(sweep->lattice, from, sweep->fitted);
  return PPCA_OK;
}

/* Once a model has fallen behind, the eigenvalues that it leaves stand in for a missing bound. */
static ppca_status predict(ppca_run *run, const Sweep *sweep, const ppca_chain *chain) {
  const size_t k = sweep->fitted - 1;
  const ppca_fitted *fit = &chain->fits[k];
  for (size_t larger = 0; larger < sweep->lattice->levels; larger++)
    chain->ceiling[larger] = NAN;
  if (!run->options->prune || fit->outcome != PPCA_FITTED || isinf(fit->solution.loglik) ||
      !(deficit_of(sweep, chain, k, ppca_lattice_best(sweep->lattice)) > 0))
    return PPCA_OK;
  return chain->solver.predict(run, &chain->solver, &fit->solution, chain->ceiling);
}

static ppca_status advance(ppca_run *run, Sweep *sweep) {
  const size_t from = sweep->fitted, levels = sweep->lattice->levels;
  const size_t stride = run->options->prune ? PRUNED_STRIDE : UNPRUNED_STRIDE;
  sweep->fitted = ppca_min(from + (sweep->together ? stride : 1), levels);
  ppca_stage(run, "fitting the models", (double)from / (double)levels);
  PPCA_TRY(ppca_chains_extend(run, sweep->chains, from, sweep->fitted));
  for (const ppca_chain *chain = sweep->first; chain < sweep->end; chain++) {
    const ppca_request request = onward_request(sweep, chain, from);
    PPCA_TRY(sweep->together
                 ? chain->solver.begin(run, &chain->solver, &request, sweep->fitted, chain->fits)
                 : fit_alone(run, sweep, chain, from));
  }
  PPCA_TRY(settle(run, sweep, from));
  for (const ppca_chain *chain = sweep->first; chain < sweep->end; chain++)
    if (isnan(sweep->saturated) && chain->solver.predict)
      PPCA_TRY(predict(run, sweep, chain));
  return PPCA_OK;
}

static ppca_status refine(ppca_run *run, const Sweep *sweep, bool *advanced) {
  const size_t levels = sweep->lattice->levels, best = ppca_lattice_best(sweep->lattice);
  ppca_effort *effort = ppca_scratch(run, levels, sizeof *effort);
  PPCA_TRY(ppca_allocated(run));
  for (const ppca_chain *chain = sweep->first; chain < sweep->end; chain++) {
    for (size_t k = 0; k < levels; k++)
      effort[k] = effort_for(run, sweep, chain, k, best);
    PPCA_TRY(chain->solver.refine(run, &chain->solver, effort, chain->fits, advanced));
  }
  return settle(run, sweep, 0);
}

/* Whether a chain has no model left that could win, once those below `fitted` are scored. */
static bool is_exhausted(const ppca_run *run, const Sweep *sweep, const ppca_chain *chain,
                         size_t fitted) {
  const ppca_fitted *last = &chain->fits[fitted - 1];
  if (chain->structure == PPCA_NONE || last->outcome == PPCA_NO_MAXIMUM ||
      last->solution.loglik == INFINITY)
    return true;
  if (!run->options->prune || fitted <= sweep->lattice->first)
    return false;
  return ppca_lattice_exhausted(sweep->lattice, chain->structure, fitted, chain->ceiling);
}

static bool can_stop(const ppca_run *run, const Sweep *sweep, size_t fitted) {
  if (fitted == sweep->lattice->levels)
    return true;
  bool stop = fitted > 0;
  for (const ppca_chain *chain = sweep->first; stop && chain < sweep->end; chain++)
    stop = is_exhausted(run, sweep, chain, fitted);
  return stop;
}

/* Fits that ran ahead of the bound are forgotten, so the result does not show the stride. */
static void forget_surplus(const ppca_run *run, const Sweep *sweep) {
  const size_t last = sweep->fitted - 1;
  if (!sweep->together || !can_stop(run, sweep, last))
    return;
  for (const ppca_chain *chain = sweep->first; chain < sweep->end; chain++) {
    chain->fits[last].outcome = PPCA_UNFITTED;
    ppca_record_fit(sweep->chains, chain, last);
  }
}

ppca_status ppca_sweep(ppca_run *run, ppca_chains *chains, double saturated) {
  Sweep sweep = sweep_of(chains, saturated);
  if (sweep.first == sweep.end)
    return PPCA_OK;
  for (const ppca_chain *chain = sweep.first; chain < sweep.end; chain++)
    for (size_t k = 0; k < sweep.lattice->levels; k++)
      chain->ceiling[k] = saturated;
  ppca_lattice_score(sweep.lattice, 0, sweep.lattice->levels);
  for (bool advanced = true; advanced;) {
    advanced = false;
    while (!can_stop(run, &sweep, sweep.fitted))
      PPCA_TRY(advance(run, &sweep));
    if (sweep.together)
      PPCA_TRY(refine(run, &sweep, &advanced));
  }
  forget_surplus(run, &sweep);
  return PPCA_OK;
}

/* A known solution that has its own log-likelihood on these data belongs to them. */
static ppca_status try_known(ppca_run *run, const ppca_chain *chain, const ppca_solution *known,
                             bool *taken) {
  const double absolute = 1e-5, relative = 1e-10;
  ppca_fitted *fit = &chain->fits[known->k];
  PPCA_TRY(chain->solver.evaluate(run, &chain->solver,
                                  &(ppca_request){.k = known->k, .start = known}, fit));
  *taken = fit->outcome == PPCA_FITTED &&
           fabs(fit->solution.loglik - known->loglik) <= absolute + relative * fabs(known->loglik);
  return PPCA_OK;
}

ppca_status ppca_fit_given_k(ppca_run *run, ppca_chains *chains, const ppca_solution *known) {
  const Sweep sweep = sweep_of(chains, NAN);
  const size_t k = sweep.lattice->first;
  if (sweep.first == sweep.end)
    return PPCA_OK;
  const ppca_chain *candidate = sweep.end - 1;
  const bool is_start = known && isnan(known->loglik);
  bool taken = false;
  ppca_stage(run, "fitting the model", 0);
  PPCA_TRY(ppca_chains_extend(run, chains, k, k + 1));
  if (known && !is_start)
    PPCA_TRY(try_known(run, candidate, known, &taken));
  if (taken)
    return ppca_settle_fit(run, chains, candidate, k);
  if (candidate->solver.by_steps && !is_start)
    return ppca_sweep(run, chains, NAN);
  for (const ppca_chain *chain = is_start ? candidate : sweep.first; chain < sweep.end; chain++) {
    const bool search = run->options->starts > 1 && chain->solver.models.partition->count > 1;
    const ppca_request request = {k, is_start ? known : NULL,
                                  search ? PPCA_EFFORT_FULL : PPCA_EFFORT_NONE, 0};
    chain->fits[k].outcome = PPCA_NO_MAXIMUM;
    if (!ppca_inherits_exclusion(chains, chain, k))
      PPCA_TRY(chain->solver.fit(run, &chain->solver, &request, &chain->fits[k]));
    PPCA_TRY(ppca_settle_fit(run, chains, chain, k));
  }
  return PPCA_OK;
}
