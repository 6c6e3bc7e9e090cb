/* The likelihood-ratio test of continuous columns, chi-square = m F / c.
 *
 * With the correction of Bartlett (1950), m = n - 1 - (2 p + 5) / 6 - 2 k / 3 for factor analysis.
 * Isotropic noise has its own, and other noise none. Missing cells make the correction larger.
 * For normal rows c = 1, and else it is Satorra and Bentler's tr(U Gamma) over the freedom. */
#include "goodness/internal.h"

/* A Heywood case gives nearly the same U with this share of the usual uniqueness, and keeps its
 * digits. Below the second, the usual uniqueness itself is lost in the fourth moments. */
static const double least_noise = 1e-3, least_uniqueness = 1e-5;

/* A test whose mean is off by this many standard deviations rejects about twice as often. */
static const double tolerated_shift = 0.3;

/* Scaling corrects only the mean. Beyond this ratio, the weights of the chi-squares vary too much.
 */
static const double most_dispersion = 2;

/* The share of the cells that are observed. */
static double observed_share(const ppca_sample *sample) {
  double share = 0;
  for (size_t j = 0; sample->incomplete && j < sample->p; j++)
    share += sample->incomplete->count[j] / sample->n / (double)sample->p;
  return sample->incomplete ? share : 1;
}

/* What Bartlett's correction takes off n. It comes from triples of columns, which fewer rows show.
 */
static double correction_of(const ppca_sample *sample, size_t k, bool isotropic) {
  const double p = (double)sample->spectrum.p, q = p - (double)k;
  const double complete =
      isotropic ? 1 + (double)k + (2 * q + 1 + 2 / q) / 6 : 1 + (2 * p + 5) / 6 + 2 * (double)k / 3;
  return complete / pow(observed_share(sample), 3);
}

static double mean_uniqueness(const ppca_test_request *request) {
  const ppca_sample *sample = request->analysis->sample;
  double mean = 0;
  for (size_t j = 0; j < sample->p; j++)
    mean +=
        fmin(request->estimate->psi[j] / ppca_sample_variance(sample, j), 1) / (double)sample->p;
  return mean;
}

static ppca_status tangent_of(ppca_run *run, const ppca_test_request *request,
                              ppca_tangent_space *space) {
  const ppca_sample *sample = request->analysis->sample;
  const ppca_solution *estimate = request->estimate;
  const ppca_partition *noise = ppca_winning_partition(request->analysis);
  const size_t p = sample->p, d = sample->null.count;
  double *loadings = ppca_doubles(run, p * (d + estimate->k)), *psi = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < p * (d + estimate->k); at++)
    loadings[at] = at < p * d ? sample->null.directions[at] : estimate->W[at - p * d];
  const double floor = noise->count == p ? least_noise * mean_uniqueness(request) : 0;
  for (size_t j = 0; j < p; j++)
    psi[j] = fmax(estimate->psi[j], floor * ppca_sample_variance(sample, j));
  return ppca_tangent_space_of(run, p, d + estimate->k, loadings, noise, psi, NULL, space);
}

static ppca_status scale_test(ppca_run *run, const ppca_test_request *request,
                              ppca_fit_test *test) {
  const ppca_sample *sample = request->analysis->sample;
  ppca_tangent_space space;
  ppca_influence influence;
  ppca_traces traces;
  double normal = test->freedom, *fitted = NULL;
  PPCA_TRY(tangent_of(run, request, &space));
  PPCA_TRY(ppca_product_influence(run, request->analysis, &influence));
  PPCA_TRY(ppca_traces_of(run, &space, &influence, false, NULL, &traces));
  if (sample->incomplete)
    PPCA_TRY(ppca_normal_trace(run, &space, &influence, &normal));
  if (!(traces.first > 0) || mean_uniqueness(request) < least_uniqueness) {
    test->index_statistic = test->statistic = NAN;
    test->note = "The noise is too faint for a scaled test.";
    return PPCA_OK;
  }
  test->index_statistic = test->statistic *= normal / traces.first;
  test->multiplier *= normal / traces.first;
  if (!test->note && traces.second * test->freedom > most_dispersion * traces.first * traces.first)
    test->note = "A few rows sway the scaled test, so it rejects true models too often.";
  if (!request->given_model)
    return PPCA_OK;
  const double information = normal / test->freedom;
  ppca_given_model given_model = *request->given_model;
  given_model.n *= information;
  PPCA_TRY(ppca_fitted_covariance(run, sample, request->estimate, &fitted, NULL));
  return ppca_test_parameters(run, &space, &influence, fitted, &given_model,
                              sample->n * information, test);
}

/* For normal rows, what the earlier parameters lose against the present ones is chi-square too. */
static void test_normal_parameters(const ppca_test_request *request, size_t s,
                                   ppca_fit_test *test) {
  const ppca_sample *sample = request->analysis->sample;
  const double loss = fmax(request->given_model->discrepancy - request->discrepancy, 0);
  ppca_join_parameter_test(test->multiplier * loss / (1 + sample->n / request->given_model->n),
                           ppca_parameter_count(sample->spectrum.p, request->estimate->k, s), test);
}

/* What is left of the error in the statistic's mean is about the square of the correction's share.
 */
static const char *doubt_of(const ppca_sample *sample, double freedom, double share,
                            bool corrected) {
  const double rest = corrected ? 0.6 * share * share / observed_share(sample) : share;
  if (rest * sqrt(freedom / 2) <= tolerated_shift)
    return NULL;
  return "With so few rows for these columns, the test rejects true models too often.";
}

ppca_status ppca_test_likelihood_ratio(ppca_run *run, const ppca_test_request *request,
                                       ppca_fit_test *test) {
  const ppca_sample *sample = request->analysis->sample;
  const size_t s = ppca_winning_partition(request->analysis)->count;
  const double n = sample->n, correction = correction_of(sample, request->estimate->k, s == 1);
  const bool corrected = request->given_model || test->kind == PPCA_TEST_SCALED ||
                         (!request->assessing && (s == 1 || s == sample->p));
  test->multiplier = corrected ? n - correction : n - request->assessing;
  if (isnan(request->discrepancy) || (test->freedom == 0 && !request->assessing))
    return PPCA_OK;
  if (!(test->multiplier > 0)) {
    test->note = "There are too few rows for a test of fit.";
    return PPCA_OK;
  }
  test->index_statistic = test->statistic = test->multiplier * fmax(request->discrepancy, 0);
  test->note = doubt_of(sample, test->freedom, correction / n, corrected);
  if (test->kind == PPCA_TEST_SCALED && test->freedom > 0)
    return scale_test(run, request, test);
  if (request->given_model && test->kind == PPCA_TEST_NORMAL)
    test_normal_parameters(request, s, test);
  return PPCA_OK;
}
