/* The discrepancy F = log det Sigma + tr(Sigma^-1 S) - log det S - p, of a model and of independent
 * columns. With missing cells it is twice the log-likelihood ratio against the saturated model,
 * over n. */
#include "model/assess.h"

#include "model/model.h"

#include <string.h>

/* A nuisance direction gets the same variance in both matrices, and so adds nothing to the
 * discrepancy. *root is NULL unless the result is definite. */
static ppca_status root_of(ppca_run *run, const ppca_observed *observed, const double *matrix,
                           size_t p, double **root) {
  double *a = ppca_copy(run, matrix, p * p), variance = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    variance += observed->covariance[j + j * p] / (double)p;
  ppca_add_square(p, observed->null.count, variance, ppca_plain(observed->null.directions, p), a,
                  p);
  *root = ppca_cholesky(a, p) ? a : NULL;
  for (size_t j = 1; j < p; j++)
    memset(a + j * p, 0, j * sizeof *a);
  return ppca_poll(run);
}

/* With S = C C' and Sigma = L L', F = |L^-1 C|^2 - 2 log det (L^-1 C) - p. */
static ppca_status discrepancy(ppca_run *run, const ppca_observed *observed,
                               const ppca_implied *implied, double *discrepancy) {
  const size_t p = implied->model->used;
  ppca_block *mark = ppca_mark(run);
  double *c = NULL, *l = NULL;
  PPCA_TRY(root_of(run, observed, observed->covariance, p, &c));
  PPCA_TRY(root_of(run, observed, implied->covariance, p, &l));
  if (c && l) {
    ppca_forward_solve(l, p, c, p);
    *discrepancy = 0;
    for (size_t j = 0; j < p; j++) {
      const double *column = c + j + j * p, excess = *column * *column - 1;
      *discrepancy += excess - 2 * log(*column) + ppca_dot(p - j - 1, column + 1, column + 1);
    }
  }
  ppca_release(run, mark);
  return ppca_poll(run);
}

/* Of these parameters, on the sample's scale; or for NULL of the best independent columns. */
static ppca_status incomplete_discrepancy(ppca_run *run, const ppca_observed *observed,
                                          const ppca_solution *parameters, double *discrepancy) {
  const ppca_sample *sample = observed->sample;
  const size_t k = parameters ? parameters->k : 0;
  const ppca_partition diagonal = {sample->p, ppca_sequence(run, sample->p)};
  const ppca_request request = {.k = k, .start = parameters};
  ppca_fitted fit = {.solution = ppca_new_solution(run, sample->p, k, NULL)};
  fit.solution.k = k;
  ppca_solver solver;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_cheapest_solver(run, &(ppca_models){sample, &diagonal, k, k + 1}, &solver));
  PPCA_TRY((parameters ? solver.evaluate : solver.fit)(run, &solver, &request, &fit));
  *discrepancy = ppca_discrepancy_of(sample, &observed->saturated, &fit.solution);
  return PPCA_OK;
}

/* As for complete rows, the means are not judged. On the model's own rows its mean is the best one,
 * and on others the saturated model's is close to that. */
static ppca_status discrepancy_at_best_mean(ppca_run *run, const ppca_observed *observed,
                                            const ppca_implied *implied, double *discrepancy) {
  ppca_solution parameters;
  double other = NAN;
  PPCA_TRY(ppca_implied_solution(run, observed->sample, implied, &parameters));
  PPCA_TRY(incomplete_discrepancy(run, observed, &parameters, discrepancy));
  if (observed->saturated.mean) {
    memcpy(parameters.mean, observed->saturated.mean, observed->sample->p * sizeof(double));
    PPCA_TRY(incomplete_discrepancy(run, observed, &parameters, &other));
  }
  *discrepancy = fmin(*discrepancy, other);
  return PPCA_OK;
}

/* Rounding can leave a singular matrix definite, so the sample's judgement of the rank decides. */
static bool spans_columns(const ppca_observed *observed) {
  const ppca_sample *sample = observed->sample;
  return !observed->pairwise && sample->rank_info.rank + observed->null.count >= sample->p;
}

ppca_status ppca_discrepancies_of(ppca_run *run, const ppca_observed *observed,
                                  const ppca_implied *implied, ppca_discrepancies *discrepancies) {
  const ppca_model *model = implied->model;
  const bool missing = observed->sample->kind == PPCA_SAMPLE_INCOMPLETE;
  *discrepancies = (ppca_discrepancies){NAN, NAN, NAN, NAN, NULL};
  if (!spans_columns(observed))
    return PPCA_OK;
  if (!ppca_is_noise_free(model))
    PPCA_TRY(discrepancy(run, observed, implied, &discrepancies->model_from_covariance));
  discrepancies->model = discrepancies->model_from_covariance;
  if (missing && !ppca_is_noise_free(model))
    PPCA_TRY(discrepancy_at_best_mean(run, observed, implied, &discrepancies->model));
  if (observed->null.count > 0)
    return PPCA_OK;
  PPCA_TRY(ppca_correlation(run, observed->covariance, model->used, &discrepancies->inverse));
  discrepancies->independence = discrepancies->independence_from_covariance =
      0 - ppca_invert_definite(discrepancies->inverse, model->used);
  if (isnan(discrepancies->independence))
    discrepancies->inverse = NULL;
  else if (missing)
    PPCA_TRY(incomplete_discrepancy(run, observed, NULL, &discrepancies->independence));
  return PPCA_OK;
}
