/* The estimators 'uls' and 'dwls' in the pipeline: their sample of pairwise correlations, and their
 * one model. It has no likelihood, and so no score. */
#include "fit/internal.h"

/* A Cholesky pivot below this shows a correlation matrix that is singular but for rounding. */
static const double least_pivot = 1e-5;

static ppca_status check_pairs(ppca_run *run, const ppca_sample *sample, const double *R) {
  for (size_t at = 0; at < sample->p * sample->p; at++)
    if (isnan(R[at])) {
      ppca_advise_on_failure(run, "unknownCorrelations");
      return PPCA_FAIL(run, PPCA_ERROR_MISSING,
                       "%s and %s do not both vary in the rows that they share, so least squares "
                       "lacks their correlation",
                       ppca_name_column(run, sample->columns[at / sample->p]).text,
                       ppca_name_column(run, sample->columns[at % sample->p]).text);
    }
  if (sample->preparation.selective) {
    ppca_warn_of_skips(run);
    ppca_advise(run, "likelihood");
  }
  return PPCA_OK;
}

static ppca_status correlate_rows(ppca_run *run, ppca_sample *sample) {
  const size_t p = sample->p;
  ppca_item_set *items = &sample->preparation.items;
  ppca_latent *latent = ppca_scratch(run, 1, sizeof *latent);
  double *R = ppca_doubles(run, p * p);
  const bool *none = ppca_scratch_zeros(run, sample->plan.total, sizeof(bool));
  PPCA_TRY(ppca_allocated(run));
  if (items->ordinal == 0) {
    PPCA_TRY(ppca_summarise(run, &sample->rows, sample->preparation.table.summary));
    PPCA_TRY(ppca_items_of(run, &sample->rows, none, items));
  }
  ppca_set_scaling(run, &sample->plan, &sample->preparation.table,
                   &(ppca_scaling){sample->location, sample->scale});
  PPCA_TRY(ppca_latent_init(run, items, true, latent));
  sample->pairs = (ppca_pairs){R, NULL, latent, false};
  PPCA_TRY(ppca_latent_correlations(run, latent, R, &sample->pairs.empty_corners));
  sample->preparation.selective = ppca_skips_selectively(latent);
  PPCA_TRY(check_pairs(run, sample, R));
  if (run->options->estimator != PPCA_ESTIMATOR_DWLS)
    return PPCA_OK;
  ppca_latent_influence influence;
  PPCA_TRY(ppca_latent_influence_of(run, latent, R, false, false, &influence));
  sample->pairs.weights = influence.variance;
  ppca_inverse_variance_weights(influence.variance, p);
  return PPCA_OK;
}

/* The correlations with the columns' own variances. Its rank counts as p, or else as 0. */
static ppca_status set_covariance(ppca_run *run, ppca_sample *sample) {
  const size_t p = sample->p;
  double *covariance = ppca_copy(run, sample->pairs.correlations, p * p),
         *sd = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  bool definite = ppca_cholesky(covariance, p);
  for (size_t j = 0; j < p; j++) {
    definite = definite && covariance[j + j * p] > least_pivot;
    sd[j] = sqrt(sample->preparation.table.summary[sample->columns[j]].variance) /
            sample->scale[sample->columns[j]];
  }
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      covariance[i + j * p] = sample->pairs.correlations[i + j * p] * sd[i] * sd[j];
  sample->rank_info.rank = definite ? p : 0;
  sample->covariance = covariance;
  return ppca_operator_of_matrix(run, covariance, p, &sample->products);
}

ppca_status ppca_sample_pairs(ppca_run *run, const ppca_screened *screened, ppca_sample *sample) {
  if (run->options->estimator == PPCA_ESTIMATOR_DWLS && sample->preparation.items.ordinal == 0)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the estimator 'dwls' is for ordinal items, but no column was taken as one. "
                     "Set Ordinal, or use 'uls'");
  if (screened->constraints.null.count > 0) {
    ppca_advise_on_failure(run, "likelihood");
    return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT,
                     "the rows have a fixed sum, which least squares cannot allow for");
  }
  sample->kind = PPCA_SAMPLE_PAIRS;
  sample->spectrum = (ppca_spectrum){sample->p, sample->n, true, NULL};
  PPCA_TRY(ppca_constrain_sample(run, &screened->constraints, sample->columns, sample->p, sample));
  double *R = NULL;
  if (sample->input->kind == PPCA_ROWS) {
    PPCA_TRY(correlate_rows(run, sample));
  } else {
    PPCA_TRY(ppca_correlation(run, ppca_screened_covariance(screened), sample->p, &R));
    sample->pairs.correlations = R;
  }
  return set_covariance(run, sample);
}

static ppca_status start_lattice(ppca_run *run, const ppca_sample *sample, ppca_lattice *lattice) {
  ppca_options options = *run->options;
  options.groups = ppca_sequence(run, sample->plan.total);
  options.structures = 1;
  PPCA_TRY(ppca_allocated(run));
  ppca_run diagonal = ppca_nested_run(run, &options, 0);
  return ppca_lattice_init(&diagonal, lattice, sample->columns, sample->p, sample->plan.total);
}

ppca_status ppca_analyse_pairs(ppca_run *run, const ppca_solution *known, ppca_analysis *analysis) {
  static const ppca_solver complete_already = {0};
  const ppca_sample *sample = analysis->sample;
  const size_t p = sample->p, k = sample->plan.k;
  const double *variance = sample->products.diagonal;
  ppca_solution solution = ppca_new_solution(run, p, k, variance);
  PPCA_TRY(start_lattice(run, sample, &analysis->lattice));
  const bool warm = known && known->W && known->count == p && known->k == k &&
                    isfinite(ppca_dot(p * k, known->W, known->W));
  for (size_t at = 0; warm && at < p * k; at++)
    solution.W[at] = known->W[at] / sqrt(variance[at % p]);
  ppca_least_squares fit = {
      p,          k,    sample->pairs.correlations, sample->pairs.weights, run->options->delta,
      solution.W, false};
  ppca_stage(run, "fitting the model", 0);
  PPCA_TRY(ppca_fit_least_squares(run, warm, &fit));
  for (size_t j = 0; j < p; j++) {
    const double uniqueness = 1 - ppca_common_variance(solution.W, p, k, j);
    const bool at_floor =
        uniqueness < fit.floor + 1e-12; /* a difference from 1 has no more digits */
    for (size_t h = 0; h < k; h++)
      solution.W[j + h * p] *= sqrt(variance[j]);
    solution.psi[j] = (at_floor ? fit.floor : uniqueness) * variance[j];
    analysis->lattice.heywood[k] += at_floor;
  }
  solution.k = k;
  solution.loglik = NAN;
  solution.converged = analysis->lattice.converged[k] = fit.converged;
  analysis->winner = k;
  analysis->solution = solution;
  analysis->solver = &complete_already;
  analysis->saturated = (ppca_saturated){NAN, sample->covariance, NULL};
  analysis->rank_info = sample->rank_info;
  return PPCA_OK;
}
