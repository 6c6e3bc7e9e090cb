/* The test of residual correlations, for least squares and for ordinal items. With e the residuals
 * less what the parameters could still absorb, T = (n - 1) e' V e is scaled and shifted to the mean
 * and variance of a chi-square (Asparouhov and Muthen, 2010):
 *
 *   freedom + (T - tr) sqrt(freedom / tr2)
 *
 * That holds for any consistent estimate (Browne, 1984). Where tables are too sparse for polychoric
 * correlations, maximum likelihood takes for e a step from the fitted ones towards them. */
#include "goodness/internal.h"

/* Above so many degrees of freedom to a row, the sample's tr2 is far too large. */
static const double most_freedom = 0.5;

typedef struct Residuals {
  const ppca_sample *sample;
  double *fitted, *loadings; /* on the correlation scale */
  double *packed;            /* e */
  const double *observed, *weights;
  bool empty_corners; /* many tables have an empty corner */
  ppca_latent latent;
  ppca_latent_influence of_rows;
  ppca_influence influence;
} Residuals;

static ppca_status read_latent(ppca_run *run, const void *context, size_t first, size_t count,
                               double *out) {
  return ppca_read_influence(run, context, first, count, out);
}

static ppca_status standardise_fit(ppca_run *run, const ppca_solution *estimate, Residuals *r) {
  const size_t p = r->sample->p;
  double *covariance = NULL;
  PPCA_TRY(ppca_fitted_covariance(run, r->sample, estimate, &covariance, &r->loadings));
  for (size_t at = 0; at < p * estimate->k; at++)
    r->loadings[at] /= sqrt(covariance[at % p * (p + 1)]);
  return ppca_correlation(run, covariance, p, &r->fitted);
}

static void set_residuals(const double *observed, Residuals *r) {
  r->observed = observed;
  ppca_pack_difference(observed, r->fitted, r->sample->p, r->packed);
}

static ppca_status residuals_of_pairs(ppca_run *run, ppca_test kind, Residuals *r) {
  const ppca_pairs *pairs = &r->sample->pairs;
  set_residuals(pairs->correlations, r);
  r->weights = pairs->weights;
  r->empty_corners = pairs->empty_corners;
  if (kind == PPCA_TEST_SCALED)
    return ppca_latent_influence_of(run, pairs->latent, r->observed, false, true, &r->of_rows);
  r->influence.normal = r->fitted;
  return PPCA_OK;
}

static ppca_status residuals_of_items(ppca_run *run, Residuals *r) {
  const size_t p = r->sample->p;
  double *observed = ppca_doubles(run, p * p);
  bool empty_corners = false;
  PPCA_TRY(ppca_latent_init(run, &r->sample->preparation.items, true, &r->latent));
  PPCA_TRY(ppca_latent_correlations(run, &r->latent, observed, &empty_corners));
  r->empty_corners = empty_corners;
  r->latent.corrected = !empty_corners; /* a model expects its empty cells */
  PPCA_TRY(ppca_latent_influence_of(run, &r->latent, empty_corners ? r->fitted : observed,
                                    empty_corners, true, &r->of_rows));
  set_residuals(observed, r);
  if (empty_corners)
    ppca_pack(r->of_rows.step, p, r->packed);
  ppca_inverse_variance_weights(r->of_rows.variance, p);
  r->weights = r->of_rows.variance;
  return PPCA_OK;
}

static ppca_status parameter_test_of(ppca_run *run, const ppca_test_request *request,
                                     const ppca_tangent_space *space, const Residuals *r,
                                     ppca_fit_test *test) {
  ppca_given_model given_model = *request->given_model;
  double *correlations = NULL;
  PPCA_TRY(ppca_correlation(run, given_model.covariance, space->p, &correlations));
  given_model.covariance = correlations;
  return ppca_test_parameters(run, space, &r->influence, r->fitted, &given_model, r->sample->n,
                              test);
}

ppca_status ppca_test_residual_moments(ppca_run *run, const ppca_test_request *request,
                                       ppca_fit_test *test) {
  const ppca_sample *sample = request->analysis->sample;
  const size_t p = sample->p;
  Residuals r = {sample, .packed = ppca_doubles(run, ppca_triangle(p))};
  r.influence = (ppca_influence){&sample->preparation.items.view,
                                 sample->plan.weighted,
                                 sample->input->frequency,
                                 read_latent,
                                 &r.of_rows,
                                 NULL};
  ppca_tangent_space space;
  ppca_traces traces;
  PPCA_TRY(standardise_fit(run, request->estimate, &r));
  PPCA_TRY(sample->plan.least_squares ? residuals_of_pairs(run, test->kind, &r)
                                      : residuals_of_items(run, &r));
  PPCA_TRY(ppca_tangent_space_of(run, p, request->estimate->k, r.loadings,
                                 ppca_winning_partition(request->analysis), NULL, r.weights,
                                 &space));
  PPCA_TRY(ppca_split_moments(run, &space, false, r.packed));
  double *precision = request->assessing ? ppca_copy(run, r.fitted, p * p) : NULL;
  PPCA_TRY(ppca_allocated(run));
  if (precision && isnan(ppca_invert_definite(precision, p)))
    precision = NULL;
  PPCA_TRY(ppca_traces_of(run, &space, &r.influence, false, precision, &traces));
  const double square = (sample->n - 1) * ppca_weighted_square(&space, r.packed);
  const double statistic =
      test->freedom + (square - traces.first) * sqrt(test->freedom / traces.second);
  if (!isfinite(statistic)) {
    test->note = "The correlations have no sampling variance that can be estimated, so there is no "
                 "test of fit.";
    return PPCA_OK;
  }
  test->statistic = fmax(statistic, 0);
  if (!r.influence.normal && test->freedom > most_freedom * sample->n)
    test->note = "With so many columns for these rows, the test rejects too seldom.";
  if (r.empty_corners) {
    test->note =
        sample->plan.least_squares
            ? "Many pairs of items have an empty cell, so the test rejects true models too often."
            : "Many pairs of items have an empty cell, so the test rejects too seldom.";
    test->index_note = "Their latent correlations are too uncertain for an RMSEA, CFI or TLI.";
  } else if (request->assessing)
    PPCA_TRY(
        ppca_estimate_discrepancy(run, p, r.observed, r.fitted, sample->n - 1, traces.bias, test));
  return request->given_model ? parameter_test_of(run, request, &space, &r, test) : PPCA_OK;
}
