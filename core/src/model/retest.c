/* The test of a given model. It is fitted again from where it stands. If that leaves its covariance
 * as it was, the rows are its own; otherwise the test is of its structure on these rows, and of the
 * change. */
#include "model/assess.h"
#include "model/model.h"

/* On new rows, a covariance moves by about sqrt(2 / n) of its columns' deviations. Its own rows may
 * have been rounded, and move it by up to this many times 1 / sqrt(n). */
static const double unmoved = 0.15;

static bool has_moved(const double *before, const double *after, size_t p, double n) {
  for (size_t at = 0; at < p * p; at++)
    if (fabs(after[at] - before[at]) * sqrt(n) >
        unmoved * sqrt(before[at % p * (p + 1)]) * sqrt(before[at / p * (p + 1)]))
      return true;
  return false;
}

/* It is silent, and fails only for want of memory or if cancelled. */
static ppca_status fit_again(ppca_run *run, const ppca_observed *observed,
                             const ppca_solution *start, ppca_analysis *analysis,
                             ppca_solution *estimate, bool *fitted) {
  ppca_options options = *run->options;
  options.starts = 1;
  options.check = options.spectrum = false;
  options.prior = NULL;
  options.max_components = PPCA_AUTO;
  ppca_run again = ppca_silent_run(run, &options);
  double total = 0;
  ppca_status status = ppca_analyse(&again, observed->sample, start, analysis);
  if (status == PPCA_OK)
    status = ppca_estimate_of(&again, analysis, estimate, &total);
  *fitted = status == PPCA_OK;
  if (observed->sample->incomplete)
    analysis->saturated = observed->saturated;
  return ppca_is_fatal(status) ? status : PPCA_OK;
}

ppca_status ppca_retest(ppca_run *run, const ppca_observed *observed, const ppca_implied *implied,
                        const ppca_discrepancies *discrepancies, ppca_fit_test *test,
                        bool *new_rows) {
  const ppca_sample *sample = observed->sample;
  const double own_n = implied->model->n;
  ppca_solution given, estimate;
  ppca_analysis analysis;
  double *before = NULL, *after = NULL;
  bool fitted = false;
  PPCA_TRY(ppca_implied_solution(run, sample, implied, &given));
  for (size_t j = 0; observed->saturated.mean && j < sample->p; j++)
    given.mean[j] = observed->saturated.mean[j];
  PPCA_TRY(fit_again(run, observed, &given, &analysis, &estimate, &fitted));
  if (!fitted) {
    test->note = "The model's structure has no fit on these rows, so there is no test.";
    return PPCA_OK;
  }
  PPCA_TRY(ppca_fitted_covariance(run, sample, &given, &before, NULL));
  PPCA_TRY(ppca_fitted_covariance(run, sample, &estimate, &after, NULL));
  *new_rows = (own_n > 0 && fabs(sample->n - own_n) > 1e-9 * own_n) ||
              has_moved(before, after, sample->p, sample->n);
  const ppca_given_model given_model = {before, own_n > 0 ? own_n : INFINITY, discrepancies->model};
  const double refitted = ppca_discrepancy_of(sample, &analysis.saturated, &analysis.solution);
  ppca_options options = *run->options;
  options.check = true;
  ppca_run testing = ppca_nested_run(run, &options, 0);
  return ppca_test_fit(&testing,
                       &(ppca_test_request){&analysis, &estimate,
                                            *new_rows ? refitted : discrepancies->model, true,
                                            *new_rows ? &given_model : NULL},
                       test);
}
