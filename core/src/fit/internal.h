/* The kinds of sample, the solvers, and the sweep over k that drives them. */
#ifndef PPCA_FIT_INTERNAL_H
#define PPCA_FIT_INTERNAL_H

#include "fit/fit.h"

/* ---- chains.c ----
 * The fits of a lattice's models, one chain k = 0, 1, ... for each noise structure. */

typedef struct ppca_chain {
  size_t structure; /* of the lattice; PPCA_NONE for isotropic noise that is no candidate */
  ppca_solver solver;
  ppca_fitted *fits; /* for each k; a closed form keeps none */
  double *ceiling;   /* in a sweep, for each k: what its log-likelihood will not pass, or NaN */
} ppca_chain;

/* The coarsest come first. Isotropic noise is always there, as a submodel of the others. */
typedef struct ppca_chains {
  ppca_lattice *lattice;
  size_t count;
  ppca_chain *chain;
  ppca_fitted closed; /* space for one fit of a closed form */
} ppca_chains;

/* Gives each structure its solver, and enters the closed forms in the lattice. */
ppca_status ppca_chains_init(ppca_run *run, const ppca_sample *sample, ppca_lattice *lattice,
                             ppca_chains *chains);

/* Makes space for the fits of from <= k < to. */
ppca_status ppca_chains_extend(ppca_run *run, const ppca_chains *chains, size_t from, size_t to);

/* Enters a chain's fit of k in the lattice, without scoring it. */
void ppca_record_fit(const ppca_chains *chains, const ppca_chain *chain, size_t k);

/* Whether a submodel with k or k - 1 components has no maximum. */
bool ppca_inherits_exclusion(const ppca_chains *chains, const ppca_chain *chain, size_t k);

/* Sees that a fit is no worse than those of its submodels, and records it. */
ppca_status ppca_settle_fit(ppca_run *run, ppca_chains *chains, const ppca_chain *chain, size_t k);

/* ---- sweep.c ----
 * The order in which models are fitted, and how much search each one gets. */

/* Fits upwards in k until no larger model can win. `saturated` bounds their log-likelihoods, or is
 * NaN. */
ppca_status ppca_sweep(ppca_run *run, ppca_chains *chains, double saturated);

/* Fits the lattice's one k. `known` is as for ppca_fit, and has the right shape. */
ppca_status ppca_fit_given_k(ppca_run *run, ppca_chains *chains, const ppca_solution *known);

/* ---- complete_sample.c and incomplete_sample.c: each completes a sample of its kind ---- */

ppca_status ppca_sample_complete(ppca_run *run, const ppca_screened *screened, ppca_sample *sample);
ppca_status ppca_sample_incomplete(ppca_run *run, const ppca_screened *screened,
                                   ppca_sample *sample);

/* From p descending eigenvalues alone, of which those up to `floor` are zero. */
ppca_status ppca_sample_spectrum(ppca_run *run, ppca_sample *sample, double *eigenvalues,
                                 double floor);

/* Whether k components are fitted at less cost on the moments than on the scores. */
bool ppca_prefers_moments(const ppca_run *run, const ppca_incomplete *data, bool isotropic,
                          size_t k);

/* Whether the E-step on the moments is accurate at a solution, or else is the only one. */
ppca_status ppca_allows_moments(ppca_run *run, const ppca_incomplete *data,
                                const ppca_solution *solution, bool *allows);

/* The problem of the sample's own columns, for rows that were swapped. */
ppca_status ppca_unswapped_problem(ppca_run *run, const ppca_sample *sample,
                                   const ppca_scores_problem **problem);

/* ---- constraints.c: what the samples of all kinds share ---- */

/* Takes on the constraints, and the columns that they are on. */
ppca_status ppca_constrain_sample(ppca_run *run, const ppca_constraints *constraints,
                                  const size_t *columns, size_t p, ppca_sample *sample);

/* Refuses wide data of so many distinct rows if they cannot be swapped. */
ppca_status ppca_check_swap(ppca_run *run, const ppca_screened *screened, const ppca_sample *sample,
                            size_t rows);

/* Refuses a given k above the limit. */
ppca_status ppca_check_k(ppca_run *run, const ppca_sample *sample, size_t limit);

/* ---- least_squares.c: the sample and the analysis of an estimator without a likelihood ---- */

ppca_status ppca_sample_pairs(ppca_run *run, const ppca_screened *screened, ppca_sample *sample);
ppca_status ppca_analyse_pairs(ppca_run *run, const ppca_solution *known, ppca_analysis *analysis);

/* ---- The solvers. Each completes a solver whose models are set. ---- */

/* The tolerance of ppca_leading_eigenpairs for principal axes that the user will see. */
#define PPCA_AXIS_TOLERANCE 1e-11

/* Isotropic noise, from the spectrum. */
ppca_status ppca_closed_form_solver(ppca_run *run, ppca_solver *solver);

/* Isotropic noise and a given k, from the leading eigenpairs of a sample without a spectrum. */
ppca_status ppca_principal_solver(ppca_run *run, ppca_solver *solver);

/* Unequal noise. */
ppca_status ppca_unequal_solver(ppca_run *run, ppca_solver *solver);

/* Any noise, with missing cells. */
ppca_status ppca_incomplete_solver(ppca_run *run, ppca_solver *solver);

/* ---- incomplete_rank.c: the eigenvalues of data with missing cells ---- */

/* That solver's `predict`. */
ppca_status ppca_predict_from_residuals(ppca_run *run, const ppca_solver *solver,
                                        const ppca_solution *fit, double *loglik);

/* Completes the sample's rank_info. The eigenvalues are the saturated fit's, or failing that those
 * of the data as the winner completes them. */
ppca_status ppca_incomplete_rank(ppca_run *run, const ppca_sample *sample,
                                 const ppca_saturated *saturated, const ppca_solution *winner,
                                 ppca_rank_info *rank_info);

#endif
