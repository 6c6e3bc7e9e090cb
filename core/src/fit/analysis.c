/* From a sample to its winning model: set out the candidates, have them fitted, take the best. */
#include "fit/internal.h"

/* Anything else cannot be a solution of this one model, and is ignored. */
static bool has_shape(const ppca_solution *known, const ppca_chains *chains) {
  const ppca_solver *solver = &chains->chain[chains->count - 1].solver;
  if (!known || !known->psi || chains->lattice->structures != 1 || known->count != solver->count ||
      known->k != chains->lattice->first)
    return false;
  if (solver->models.sample->kind == PPCA_SAMPLE_INCOMPLETE &&
      !(known->mean && (known->W || known->k == 0)))
    return false;
  for (size_t i = 0; i < known->count; i++)
    if (!(known->psi[i] > 0 && isfinite(known->psi[i])))
      return false;
  return true;
}

/* The smallest k at which a candidate's chain has no maximum, or PPCA_NONE. */
static size_t first_excluded(const ppca_chains *chains) {
  for (size_t k = 0; k < chains->lattice->levels; k++)
    for (const ppca_chain *chain = chains->chain; chain < chains->chain + chains->count; chain++)
      if (chain->fits && chain->structure != PPCA_NONE && chain->fits[k].outcome == PPCA_NO_MAXIMUM)
        return k;
  return PPCA_NONE;
}

static ppca_status take_winner(ppca_run *run, const ppca_chains *chains, ppca_analysis *analysis) {
  ppca_lattice *lattice = &analysis->lattice;
  const size_t excluded = first_excluded(chains);
  ppca_lattice_score(lattice, 0, lattice->levels);
  analysis->winner = ppca_lattice_best(lattice);
  if (analysis->winner == PPCA_NONE && excluded == PPCA_NONE)
    return PPCA_ERROR_NUMERICAL;
  if (analysis->winner == PPCA_NONE)
    return PPCA_FAIL(run, PPCA_ERROR_MISSING,
                     "so many values are missing that models with k >= %zu have no maximum "
                     "likelihood",
                     excluded);
  if (excluded != PPCA_NONE)
    ppca_warn(run, PPCA_WARNING_DEGENERATE,
              "the missing values leave some models with k >= %zu without a sound maximum, "
              "and those were excluded",
              excluded);
  const size_t k = ppca_winning_k(analysis);
  analysis->solution = (ppca_solution){.count = analysis->sample->p,
                                       .k = k,
                                       .loglik = lattice->loglik[analysis->winner],
                                       .converged = true};
  for (const ppca_chain *chain = chains->chain; chain < chains->chain + chains->count; chain++)
    if (chain->structure == analysis->winner / lattice->levels) {
      analysis->solver = &chain->solver;
      analysis->solution = chain->fits ? chain->fits[k].solution : analysis->solution;
    }
  return ppca_poll(run);
}

ppca_status ppca_analyse(ppca_run *run, const ppca_sample *sample, const ppca_solution *known,
                         ppca_analysis *analysis) {
  const size_t k = sample->plan.k;
  const size_t most = sample->kind == PPCA_SAMPLE_PAIRS ? sample->p - 1
                      : sample->kind == PPCA_SAMPLE_PRODUCTS
                          ? sample->rank_info.rank - 1
                          : ppca_spectrum_limit(&sample->spectrum);
  const size_t limit = ppca_min(most, run->options->max_components);
  const bool given = k != PPCA_AUTO;
  PPCA_TRY(ppca_check_k(run, sample, limit));
  *analysis = (ppca_analysis){.sample = sample,
                              .lattice = {.shape = sample->spectrum,
                                          .levels = (given ? k : limit) + 1,
                                          .first = given ? k : 0}};
  if (sample->kind == PPCA_SAMPLE_PAIRS)
    return ppca_analyse_pairs(run, known, analysis);
  ppca_chains chains;
  PPCA_TRY(
      ppca_lattice_init(run, &analysis->lattice, sample->columns, sample->p, sample->plan.total));
  PPCA_TRY(ppca_chains_init(run, sample, &analysis->lattice, &chains));
  PPCA_TRY(ppca_fit_saturated(run, sample, &analysis->saturated));
  PPCA_TRY(given ? ppca_fit_given_k(run, &chains, has_shape(known, &chains) ? known : NULL)
                 : ppca_sweep(run, &chains, analysis->saturated.loglik));
  PPCA_TRY(take_winner(run, &chains, analysis));
  analysis->rank_info = sample->rank_info;
  if (sample->kind != PPCA_SAMPLE_INCOMPLETE)
    return PPCA_OK;
  return ppca_incomplete_rank(run, sample, &analysis->saturated, &analysis->solution,
                              &analysis->rank_info);
}
