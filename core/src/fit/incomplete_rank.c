/* The eigenvalues of data with missing cells: those that a result reports, and those that say
 * whether a sweep may stop. */
#include "fit/internal.h"

/* The noise that a noise-free model is given where a density is needed, over the variance. */
static const double trace_of_noise = PPCA_SINGULAR_FOR_MOMENTS;

static ppca_status expected_covariance(ppca_run *run, const ppca_sample *sample,
                                       const ppca_solution *winner, const double **covariance) {
  double *gaussian = ppca_gaussian_of(run, winner);
  ppca_expectation expected = {.moments = ppca_zeros(run, ppca_gaussian_size(sample->p))};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_e_step(run, sample->incomplete->patterns, sample->spectrum.with_mean, gaussian,
                       &expected));
  *covariance = (isfinite(expected.loglik) ? expected.moments : gaussian) + sample->p;
  return PPCA_OK;
}

static ppca_status filled_covariance(ppca_run *run, const ppca_sample *sample,
                                     const ppca_solution *winner, const double **covariance) {
  const size_t order = sample->incomplete->scores->cells->length;
  const double n = sample->swapped ? (double)order : sample->n;
  double *products = ppca_doubles(run, order * order);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_filled_products(run, sample->incomplete->scores, winner, products));
  ppca_mirror(products, order);
  for (size_t at = 0; at < order * order; at++)
    products[at] /= n;
  *covariance = products;
  return PPCA_OK;
}

/* *expected says whether it has the conditional variances of the missing cells. */
static ppca_status completed_covariance(ppca_run *run, const ppca_sample *sample,
                                        const ppca_solution *winner, const double **covariance,
                                        bool *expected) {
  const ppca_incomplete *data = sample->incomplete;
  const double *square = sample->swapped ? data->scores->cells->mean_square : data->mean_square;
  ppca_solution noisy = *winner;
  noisy.psi = ppca_copy(run, winner->psi, winner->count);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; isinf(winner->loglik) && i < winner->count; i++)
    noisy.psi[i] = trace_of_noise * square[i];
  PPCA_TRY(ppca_allows_moments(run, data, &noisy, expected));
  return (*expected ? expected_covariance : filled_covariance)(run, sample, &noisy, covariance);
}

ppca_status ppca_incomplete_rank(ppca_run *run, const ppca_sample *sample,
                                 const ppca_saturated *saturated, const ppca_solution *winner,
                                 ppca_rank_info *rank_info) {
  const ppca_incomplete *data = sample->incomplete;
  const size_t p = sample->p,
               order = data->patterns || saturated->covariance ? p : data->scores->cells->length;
  if (isinf(winner->loglik)) {
    rank_info->resolved = PPCA_RANK_NOISE_FREE;
    rank_info->rank = winner->k;
    ppca_warn_of_dependence(run, "the columns", rank_info->resolved, rank_info->rank);
  }
  if (!saturated->covariance && sample->plan.k != PPCA_AUTO &&
      (!run->options->spectrum || order > PPCA_MAX_ITERATIVE))
    return PPCA_OK;
  const double *covariance = saturated->covariance;
  bool definite = data->patterns != NULL;
  if (!covariance)
    PPCA_TRY(completed_covariance(run, sample, winner, &covariance, &definite));
  const ppca_axes axes = {.values = ppca_zeros(run, ppca_max(p, order))};
  const size_t *all = ppca_sequence(run, p);
  PPCA_TRY(ppca_allocated(run));
  rank_info->eigenvalues = axes.values;
  PPCA_TRY(ppca_principal_axes_of(run, covariance, order, &axes));
  for (size_t i = 0; i < order; i++)
    axes.values[i] = i < rank_info->rank ? fmax(axes.values[i], 0) : 0;
  if (rank_info->rank < p || !definite)
    return PPCA_OK;
  return ppca_refine_axes(run, covariance, p, all, p, &axes);
}

/* With a share s of the cells observed, the completed covariance C shows only s^2 of the way from
 * the fitted Sigma to the data. So the closed form of PPCA is applied to the eigenvalues of
 *
 *   Psi^-1/2 (Sigma + (C - Sigma) / s^2) Psi^-1/2
 *
 * for the n s^2 rows that show a pair of columns. Its sampling error spreads those eigenvalues, and
 * so errs towards going on; what it takes below a thousandth of the noise is put back there. */
ppca_status ppca_predict_from_residuals(ppca_run *run, const ppca_solver *solver,
                                        const ppca_solution *fit, double *loglik) {
  const double least_value = 1e-3;
  const ppca_sample *sample = solver->models.sample;
  const ppca_scores_problem *problem = sample->incomplete->scores;
  if (!problem || problem->cells->by_variable)
    return PPCA_OK;
  const ppca_cells *cells = problem->cells;
  const size_t p = cells->p, levels = solver->models.levels;
  const double share = pow(cells->observed / (cells->n * (double)p), 2);
  ppca_block *mark = ppca_mark(run);
  double *matrix = ppca_doubles(run, p * p), *fitted = ppca_gaussian_of(run, fit);
  const ppca_spectrum spectrum = {sample->spectrum.p, cells->n * share,
                                  .values = ppca_doubles(run, p)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_filled_products(run, problem, fit, matrix));
  for (size_t j = 0; j < p; j++) {
    matrix[j + j * p] += (cells->n - cells->count[j]) * fit->psi[j];
    for (size_t i = j, at = j + j * p; i < p; i++, at++)
      matrix[at] = (fitted[p + at] + (matrix[at] / cells->n - fitted[p + at]) / share) /
                   (sqrt(fit->psi[i]) * sqrt(fit->psi[j]));
  }
  ppca_mirror(matrix, p);
  PPCA_TRY(ppca_principal_axes_of(run, matrix, p, &(ppca_axes){.values = spectrum.values}));
  for (size_t i = 0; i < p; i++)
    spectrum.values[i] = fmax(spectrum.values[i], least_value);
  ppca_isotropic_loglik(&spectrum, levels, loglik);
  const double offset = fit->loglik - loglik[fit->k];
  for (size_t k = 0; k < levels; k++)
    loglik[k] += offset;
  ppca_release(run, mark);
  return PPCA_OK;
}
