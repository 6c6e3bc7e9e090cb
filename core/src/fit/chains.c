/* The fits of every noise structure, for k = 0, 1, ... A model's likelihood cannot be below that of
 * a submodel, so a fit that comes out lower is started again from the submodel's. */
#include "fit/internal.h"

static ppca_status allocate_fit(ppca_run *run, const ppca_solver *solver, size_t k,
                                ppca_fitted *fit) {
  const size_t p = solver->count;
  *fit = (ppca_fitted){.solution = solver->has_loadings
                                       ? ppca_new_solution(run, p, k, NULL)
                                       : (ppca_solution){p, .psi = ppca_doubles(run, p)}};
  return ppca_allocated(run);
}

static ppca_status add_chain(ppca_run *run, const ppca_sample *sample, ppca_chains *chains,
                             size_t structure, const ppca_partition *partition) {
  ppca_lattice *lattice = chains->lattice;
  ppca_chain *chain = &chains->chain[chains->count++];
  const ppca_models models = {sample, partition, lattice->first, lattice->levels};
  *chain = (ppca_chain){.structure = structure};
  PPCA_TRY(ppca_cheapest_solver(run, &models, &chain->solver));
  if (!chain->solver.closed_form) {
    chain->fits = ppca_scratch_zeros(run, lattice->levels, sizeof *chain->fits);
    chain->ceiling = ppca_doubles(run, lattice->levels);
    return ppca_allocated(run);
  }
  for (size_t k = lattice->first; structure != PPCA_NONE && k < lattice->levels; k++) {
    lattice->loglik[ppca_model_index(lattice, k, structure)] = chain->solver.closed_form[k];
    lattice->converged[ppca_model_index(lattice, k, structure)] = true;
  }
  return allocate_fit(run, &chain->solver, 0, &chains->closed);
}

ppca_status ppca_chains_init(ppca_run *run, const ppca_sample *sample, ppca_lattice *lattice,
                             ppca_chains *chains) {
  *chains = (ppca_chains){.lattice = lattice,
                          .chain = ppca_scratch(run, lattice->distinct + 1, sizeof(ppca_chain))};
  PPCA_TRY(ppca_allocated(run));
  if (lattice->partitions[lattice->order[0]].count > 1) {
    ppca_partition *isotropic = ppca_scratch(run, 1, sizeof *isotropic);
    PPCA_TRY(ppca_allocated(run));
    PPCA_TRY(ppca_partition_from(run, NULL, NULL, sample->p, isotropic));
    PPCA_TRY(add_chain(run, sample, chains, PPCA_NONE, isotropic));
  }
  for (size_t place = 0; place < lattice->distinct; place++) {
    const size_t structure = lattice->order[place];
    PPCA_TRY(add_chain(run, sample, chains, structure, &lattice->partitions[structure]));
  }
  return PPCA_OK;
}

ppca_status ppca_chains_extend(ppca_run *run, const ppca_chains *chains, size_t from, size_t to) {
  for (const ppca_chain *chain = chains->chain; chain < chains->chain + chains->count; chain++)
    for (size_t k = from; chain->fits && k < to; k++)
      PPCA_TRY(allocate_fit(run, &chain->solver, k, &chain->fits[k]));
  return PPCA_OK;
}

void ppca_record_fit(const ppca_chains *chains, const ppca_chain *chain, size_t k) {
  ppca_lattice *lattice = chains->lattice;
  if (chain->structure == PPCA_NONE || k < lattice->first)
    return;
  const ppca_fitted *fit = &chain->fits[k];
  const size_t cell = ppca_model_index(lattice, k, chain->structure);
  lattice->loglik[cell] = fit->outcome == PPCA_FITTED ? fit->solution.loglik : NAN;
  lattice->converged[cell] = fit->solution.converged;
  lattice->heywood[cell] = fit->heywood;
}

/* The fit of the largest proper submodel of (k, own) that lies in another chain, or NULL. */
static const ppca_fitted *submodel_in(const ppca_chains *chains, const ppca_chain *other,
                                      const ppca_chain *own, size_t k) {
  if (other == own)
    return k > 0 ? &own->fits[k - 1] : NULL;
  const bool coarser =
      other == chains->chain || ppca_refines(chains->lattice, own->structure, other->structure);
  return coarser && other->fits ? &other->fits[k] : NULL;
}

bool ppca_inherits_exclusion(const ppca_chains *chains, const ppca_chain *chain, size_t k) {
  for (const ppca_chain *other = chains->chain; other <= chain; other++) {
    const ppca_fitted *submodel = submodel_in(chains, other, chain, k);
    if (submodel && submodel->outcome == PPCA_NO_MAXIMUM)
      return true;
  }
  return false;
}

static ppca_status best_submodel(ppca_run *run, ppca_chains *chains, const ppca_chain *own,
                                 size_t k, const ppca_solution **best) {
  const ppca_solver *isotropic = &chains->chain->solver;
  *best = NULL;
  if (isotropic->closed_form) {
    PPCA_TRY(isotropic->fit(run, isotropic, &(ppca_request){.k = k}, &chains->closed));
    *best = &chains->closed.solution;
  }
  for (const ppca_chain *other = chains->chain; other <= own; other++) {
    const ppca_fitted *submodel = submodel_in(chains, other, own, k);
    if (submodel && submodel->outcome == PPCA_FITTED &&
        (!*best || submodel->solution.loglik > (*best)->loglik))
      *best = &submodel->solution;
  }
  return PPCA_OK;
}

/* A fit that is worse iterates again from the submodel's. If the floors keep it lower even then,
 * the submodel's parameters are its fit. */
ppca_status ppca_settle_fit(ppca_run *run, ppca_chains *chains, const ppca_chain *chain, size_t k) {
  const ppca_solver *solver = &chain->solver;
  ppca_fitted *fit = &chain->fits[k];
  ppca_request request = {.k = k};
  if (fit->outcome != PPCA_NO_MAXIMUM)
    PPCA_TRY(best_submodel(run, chains, chain, k, &request.start));
  if (request.start) {
    const double least = request.start->loglik;
    const double tolerated = least - solver->precision - PPCA_LOGLIK_ROUNDING * fabs(least);
    if (fit->outcome == PPCA_UNFITTED || !(fit->solution.loglik >= tolerated))
      PPCA_TRY(solver->fit(run, solver, &request, fit));
    if (fit->outcome == PPCA_FITTED && !(fit->solution.loglik >= tolerated))
      PPCA_TRY(solver->evaluate(run, solver, &request, fit));
    fit->solution.loglik = fmax(fit->solution.loglik, least);
  }
  ppca_record_fit(chains, chain, k);
  return PPCA_OK;
}
