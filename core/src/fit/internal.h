/* The declarations of fit/. */
#ifndef PPCA_FIT_INTERNAL_H
#define PPCA_FIT_INTERNAL_H

#include "data/data.h"
#include "dependence/dependence.h"
#include "fit/fit.h"
#include "sbic/sbic.h"

/* ---- chains.c: The fits of a lattice's models, one chain k = 0, 1, ... for each noise structure.
 */

typedef struct ppca_chain {
  size_t structure; /* of the lattice; PPCA_NONE for isotropic noise that is no candidate */
  ppca_solver solver;
  ppca_fitted *fits; /* for each k; a closed form keeps none */
} ppca_chain;

/* The coarsest come first. Isotropic noise is always there, as a submodel of the others. */
typedef struct ppca_chains {
  ppca_lattice *lattice;
  size_t count;
  ppca_chain *chain;
  ppca_fitted closed; /* room for one fit of a closed form */
} ppca_chains;

/* Gives each structure its solver, and enters the closed forms in the lattice. */
ppca_status ppca_chains_init(ppca_run *run, const ppca_sample *sample, ppca_lattice *lattice,
                             ppca_chains *chains);

/* Makes room for the fits of from <= k < to. */
ppca_status ppca_chains_extend(ppca_run *run, const ppca_chains *chains, size_t from, size_t to);

/* Enters a chain's fit of k in the lattice, without scoring it. */
void ppca_record_fit(const ppca_chains *chains, const ppca_chain *chain, size_t k);

/* Whether a submodel with k or k - 1 components has no maximum. */
bool ppca_inherits_exclusion(const ppca_chains *chains, const ppca_chain *chain, size_t k);

/* Sees that a fit is no worse than those of its submodels, and records it. */
ppca_status ppca_settle_fit(ppca_run *run, ppca_chains *chains, const ppca_chain *chain, size_t k);

/* ---- sweep.c: The order in which models are fitted, and how much search each one gets. */

/* Fits upwards in k until no larger model can win. `saturated` bounds their log-likelihoods, or is
 * NaN. */
ppca_status ppca_sweep(ppca_run *run, ppca_chains *chains, double saturated);

/* Fits the lattice's one k. `known` is as for ppca_fit, and has the right shape. */
ppca_status ppca_fit_given_k(ppca_run *run, ppca_chains *chains, const ppca_solution *known);

/* ---- columns.c: The columns of a sample that is being built: which stay, and on what scale. */

/* The three arrays follow the sample's current columns. */
typedef struct ppca_margins {
  const double *mean, *variance;
  const double *count; /* the variance's divisor in each column, or NULL for the sample's n */
  double epsilon;
  double lost; /* standardising divides by count - lost instead */
} ppca_margins;

/* Leaves out the constant columns, and sets the location and scale of all. `kept` receives the
 * positions of those that stay. */
ppca_status ppca_sample_margins(ppca_run *run, ppca_sample *sample, const ppca_margins *margins,
                                size_t **kept);

/* Keeps the columns at these rising positions. */
ppca_status ppca_sample_keep(ppca_run *run, ppca_sample *sample, const size_t *kept, size_t count);

/* Whether that many distinct rows are too few to span the columns. */
static inline bool ppca_sample_is_wide(const ppca_sample *sample, double rows) {
  return (double)sample->p > rows - sample->centred;
}

/* Refuses wide data that cannot be swapped. */
ppca_status ppca_check_swap(ppca_run *run, const ppca_sample *sample, double rows);

/* ---- complete.c: A sample from complete rows. */

/* Of sample->rows. Unless their moments are finite, it does nothing but say so. */
ppca_status ppca_sample_complete_rows(ppca_run *run, ppca_sample *sample, bool *finite);

/* ---- eigenvalues.c: A sample that is scored from its eigenvalues alone. */

/* Takes over the sample's p descending eigenvalues, of which those up to `floor` are zero. */
ppca_status ppca_sample_spectrum(ppca_run *run, ppca_sample *sample, double *eigenvalues,
                                 double floor);

/* ---- gap_rows.c: The rows of a sample that is being built, sorted out by their gaps. */

/* All is of the sample's current columns. */
typedef struct ppca_gap_rows {
  ppca_survey survey;
  ppca_gaps *gaps;
  ppca_view complete;
  ppca_view distinct; /* the first of each set of equal rows */
} ppca_gap_rows;

/* Sets the sample's location and scale, and leaves out its constant columns and the rows that show
 * nothing, not even a derived column. To be repeated whenever its columns or values change. */
ppca_status ppca_survey_gap_rows(ppca_run *run, ppca_sample *sample, ppca_gap_rows *rows);

/* Leaves out the columns that are observed too seldom to fit, with a warning. */
ppca_status ppca_drop_thin_columns(ppca_run *run, ppca_sample *sample, ppca_gap_rows *rows);

/* ---- gap_copies.c: Columns with gaps that agree wherever both are observed. */

/* Leaves out all but the first of each set of copies. It needs no complete row. */
ppca_status ppca_drop_copies(ppca_run *run, ppca_sample *sample, const ppca_gap_rows *rows);

/* Where a derived column is a copy, its values fill the gaps of the column that stayed. The sample
 * then has a matrix of its own. */
ppca_status ppca_merge_copies(ppca_run *run, ppca_sample *sample);

/* ---- incomplete_sample.c: From the final rows and columns of a sample with gaps to what its
 * solvers work on. */

/* Completes the sample. `bounded` says that the complete rows span all that is to be fitted. */
ppca_status ppca_pose_gap_problem(ppca_run *run, ppca_sample *sample, const ppca_gap_rows *rows,
                                  bool bounded);

/* The problem of the sample's own columns, for rows that were swapped. */
ppca_status ppca_unswapped_problem(ppca_run *run, const ppca_sample *sample,
                                   const ppca_latent_problem **problem);

/* ---- gap_rank.c: Finding dependent columns when some cells are missing. */

/* So many rows more than columns are needed before a relation among them is believed. */
enum { PPCA_SPARE_ROWS = 10 };

/* The exact relations among the columns of some complete rows. */
typedef struct ppca_view_rank {
  bool judged; /* every column varies there; otherwise nothing is found */
  const double *mean;
  ppca_items items;
  ppca_dependence found;
} ppca_view_rank;

ppca_status ppca_relations_in(ppca_run *run, const ppca_view *view, ppca_view_rank *rank);

typedef enum ppca_finding { PPCA_UNDECIDED, PPCA_FULL_RANK, PPCA_DEPENDENT } ppca_finding;

/* What the complete rows show about the rank of all. */
ppca_status ppca_judge_rank(ppca_run *run, const ppca_sample *sample, const ppca_gap_rows *rows,
                            ppca_finding *finding);

/* Whether it is no accident that others among so many columns predict these values of one. Sorts
 * them. */
bool ppca_rules_out_chance(double *values, size_t count, size_t columns);

/* ---- gap_relations.c: Exact relations among columns that are seldom all observed together, such
 * as items and totals. */

/* For a sample whose saturated climb has been made. If relations are found, `moments` are those of
 * that Gaussian, in the input's units, changed just enough to obey them exactly. */
ppca_status ppca_find_hidden_relations(ppca_run *run, const ppca_sample *sample,
                                       const ppca_gap_rows *rows, ppca_moments *moments,
                                       bool *found);

/* ---- gap_saturated.c: The unrestricted Gaussian of a sample with gaps. */

/* Fits it, in working memory. Without a maximum, *loglik is NaN and *result is where the climb
 * ended; that is NULL where none could be made. */
ppca_status ppca_saturate(ppca_run *run, const ppca_sample *sample, const double **result,
                          double *loglik);

/* ---- gap_sum.c: A sum of all columns that is fixed, shown by only a few complete rows. */

/* For a sample whose saturated climb has been made. *sum is in the input's units, or NaN. */
ppca_status ppca_find_fixed_sum(ppca_run *run, const ppca_sample *sample, const ppca_gap_rows *rows,
                                double *sum);

/* ---- gaps.c: A sample from rows with missing cells. */

ppca_status ppca_sample_incomplete_rows(ppca_run *run, ppca_sample *sample);

/* ---- products.c: A sample that is known by products with its covariance, which is never
 * decomposed. */

/* Whether a fit must go this way, given that many distinct rows: where the shape has no saturated
 * model or no spectrum, or where unequal noise could not afford them. */
bool ppca_needs_products(const ppca_run *run, const ppca_sample *sample, double rows);

/* Whether a fit should do without the eigenvalues of a covariance of full rank. */
bool ppca_can_skip_spectrum(const ppca_run *run, const ppca_sample *sample);

/* Of sample->rows. Unless they are finite, it does nothing but say so. */
ppca_status ppca_sample_row_products(ppca_run *run, ppca_sample *sample, bool *finite);

/* Completes a sample whose `products` are set. */
void ppca_sample_products(ppca_sample *sample, double rows);

/* ---- summaries.c: A sample from input that has been summarised already. */

ppca_status ppca_sample_covariance(ppca_run *run, const ppca_input *input, ppca_sample *sample);
ppca_status ppca_sample_eigenvalues(ppca_run *run, const ppca_input *input, ppca_sample *sample);
ppca_status ppca_sample_given_moments(ppca_run *run, const ppca_input *input, ppca_sample *sample);

/* ---- tall.c: A sample from moments. */

/* Consumes the moments. `tolerance` is the error of the scatter on the correlation scale, and
 * `divisor` turns its diagonal into the variances that standardise. */
ppca_status ppca_sample_moments(ppca_run *run, ppca_sample *sample, ppca_moments *moments,
                                double tolerance, double divisor);

/* ---- complete_solver.c: The solvers for complete data. Each completes a solver whose models are
 * set. */

/* The tolerance of ppca_head_solve for principal axes that the user will see. */
#define PPCA_AXIS_TOLERANCE 1e-11

/* The cheapest of those below. */
ppca_status ppca_complete_solver(ppca_run *run, ppca_solver *solver);

/* Isotropic noise, from the spectrum. */
ppca_status ppca_closed_form_solver(ppca_run *run, ppca_solver *solver);

/* Isotropic noise and a given k, from the leading eigenpairs of a sample without a spectrum. */
ppca_status ppca_principal_solver(ppca_run *run, ppca_solver *solver);

/* Unequal noise. */
ppca_status ppca_unequal_solver(ppca_run *run, ppca_solver *solver);

/* ---- incomplete_solver.c: The solver for data with missing cells, and what its fits show about
 * them. */

/* Completes a solver whose models are set. */
ppca_status ppca_incomplete_solver(ppca_run *run, ppca_solver *solver);

/* ---- incomplete_span.c ---- */

ppca_status ppca_incomplete_saturated(ppca_run *run, const ppca_sample *sample,
                                      ppca_saturated *saturated);

/* Completes the sample's span. The eigenvalues are the saturated fit's, or failing that those of
 * the data as the winner completes them. */
ppca_status ppca_incomplete_span(ppca_run *run, const ppca_sample *sample,
                                 const ppca_saturated *saturated, const ppca_solution *winner,
                                 ppca_span *span);

#endif
