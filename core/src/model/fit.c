/* The public model: every column given, in the input's own units, rotated and in canonical order.
 */
#include "model/model.h"

static ppca_status allocate_model(ppca_run *run, const ppca_sample *sample, size_t k,
                                  ppca_model **model) {
  const size_t p = sample->plan.total, size = sizeof(double);
  const ppca_constraints *constraints = &sample->constraints;
  const size_t derived = constraints->derived_count;
  *model = ppca_output(run, 1, sizeof **model);
  PPCA_TRY(ppca_allocated(run));
  **model =
      (ppca_model){.p = p,
                   .k = k,
                   .used = sample->p,
                   .columns = ppca_output_copy(run, sample->columns, sample->p, sizeof(size_t)),
                   .mu = ppca_output_copy(run, sample->location, p, size),
                   .scale = ppca_output_copy(run, sample->scale, p, size),
                   .W = ppca_output(run, p * k, size),
                   .Phi = ppca_output(run, k * k, size),
                   .psi = ppca_output(run, p, size),
                   .coeff = ppca_output(run, p * k, size),
                   .derived_count = derived,
                   .derived = ppca_output_copy(run, derived ? constraints->derived : NULL, derived,
                                               sizeof(size_t)),
                   .combination = ppca_output_copy(run, derived ? constraints->combination : NULL,
                                                   sample->p * derived, size),
                   .loadings = ppca_output(run, p * k, size),
                   .uniqueness = ppca_output(run, p, size),
                   .ssloadings = ppca_output(run, k, size),
                   .explained = ppca_output(run, k, size),
                   .rotation = ppca_output(run, k * k, size),
                   .n = ppca_sample_rows(sample),
                   .pvalue = NAN,
                   .structure = ppca_output(run, p * k, size),
                   .variance = ppca_output(run, k, size),
                   .estimator = run->options->estimator};
  return ppca_allocated(run);
}

static double total_variance(const ppca_solution *estimate, size_t p) {
  double total = ppca_dot(p * estimate->k, estimate->W, estimate->W);
  for (size_t j = 0; j < p; j++)
    total += estimate->psi[j];
  return total;
}

/* A model of contrasts leaves W open along the nuisance loadings, so it is put where the data lie.
 * Any other model of projected data keeps its noise in the null space, where only rounding meets it
 * and it explains nothing. */
ppca_status ppca_estimate_of(ppca_run *run, const ppca_analysis *analysis, ppca_solution *estimate,
                             double *total) {
  const ppca_sample *sample = analysis->sample;
  const ppca_solver *solver = analysis->solver;
  const bool contrasts = ppca_fits_contrasts(sample, ppca_winning_partition(analysis));
  *estimate = analysis->solution;
  if (solver->loadings)
    PPCA_TRY(solver->loadings(run, solver, estimate));
  if (contrasts) {
    estimate->W = ppca_copy(run, estimate->W, sample->p * estimate->k);
    PPCA_TRY(ppca_allocated(run));
    PPCA_TRY(ppca_project(run, &sample->null, estimate->W, estimate->k));
  }
  *total = total_variance(estimate, sample->p);
  if (sample->null.count > 0 && !contrasts && isfinite(estimate->loglik)) {
    estimate->loglik -= sample->n / 2 * sample->null_variance / estimate->psi[0];
    *total -= solver->closed_form ? (double)sample->null.count * estimate->psi[0] : 0;
  }
  return PPCA_OK;
}

/* A model is of the unfiltered rows, and of the latent variables behind ordinal columns. */
static ppca_status undo_preparation(ppca_run *run, const ppca_sample *sample,
                                    ppca_solution *estimate, double *total) {
  const size_t p = sample->p, k = estimate->k;
  if (sample->preparation.record.taps == 0 && !sample->preparation.attenuation)
    return PPCA_OK;
  estimate->W = ppca_copy(run, estimate->W, p * k);
  estimate->psi = ppca_copy(run, estimate->psi, p);
  PPCA_TRY(ppca_allocated(run));
  const ppca_prepared_fit fit = {
      p, k, sample->columns, sample->scale, &sample->null, estimate->W, estimate->psi};
  PPCA_TRY(ppca_restore_fit(run, &sample->preparation, &fit));
  if (sample->preparation.record.taps > 0)
    PPCA_TRY(ppca_project(run, &sample->null, estimate->W, k));
  *total = total_variance(estimate, p);
  return PPCA_OK;
}

/* The mean, and the log-likelihood with the Jacobian of the scaling. */
static void restore_units(const ppca_sample *sample, const ppca_solution *estimate,
                          ppca_model *model) {
  model->loglik = estimate->loglik;
  for (size_t j = 0; j < sample->p; j++) {
    const size_t column = sample->columns[j];
    const double observed =
        sample->kind == PPCA_SAMPLE_INCOMPLETE ? sample->incomplete->count[j] : model->n;
    model->mu[column] += model->scale[column] * estimate->mean[j];
    model->loglik -= observed * log(model->scale[column]);
  }
  for (size_t d = 0; d < model->derived_count; d++) {
    double mean = sample->constraints.intercept[d];
    for (size_t j = 0; j < sample->p; j++)
      mean += model->combination[j + d * sample->p] * model->mu[sample->columns[j]];
    model->mu[model->derived[d]] = mean;
  }
}

static void record_test(const ppca_fit_test *test, ppca_model *model) {
  model->test = test->kind;
  model->note = test->note ? test->note : "";
  model->chisq = test->statistic;
  model->dfe = test->freedom;
  model->pvalue = ppca_chi_square_tail(model->chisq, model->dfe);
}

ppca_status ppca_fit_model(ppca_run *run, const ppca_input *input, size_t k, bool tested,
                           const ppca_solution *known, ppca_model **result) {
  if (!result)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  if (input && input->kind == PPCA_EIGENVALUES)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "eigenvalues give no loadings. Pass the data or their covariance matrix");
  ppca_analysis analysis;
  const ppca_sample *sample = NULL;
  PPCA_TRY(ppca_sample_of(run, input, k, &sample));
  PPCA_TRY(ppca_analyse(run, sample, known, &analysis));

  ppca_solution estimate;
  ppca_model *model = NULL;
  ppca_fit_test test = ppca_unknown_test(PPCA_TEST_NORMAL);
  double total = 0;
  PPCA_TRY(ppca_estimate_of(run, &analysis, &estimate, &total));
  const double discrepancy = ppca_discrepancy_of(sample, &analysis.saturated, &analysis.solution);
  if (tested)
    PPCA_TRY(ppca_test_fit(
        run, &(ppca_test_request){&analysis, &estimate, discrepancy, false, NULL}, &test));
  PPCA_TRY(undo_preparation(run, sample, &estimate, &total));
  PPCA_TRY(ppca_warn_of_fit(run, &analysis, sample->preparation.attenuation ? &estimate : NULL));
  if (k == PPCA_AUTO)
    PPCA_TRY(ppca_warn_of_choice(run, &analysis));
  PPCA_TRY(allocate_model(run, sample, estimate.k, &model));
  restore_units(sample, &estimate, model);
  PPCA_TRY(ppca_find_axes(run, &estimate, total, model));
  PPCA_TRY(ppca_find_loadings(run, &estimate, model));
  record_test(&test, model);
  PPCA_TRY(ppca_publish_selection(run, &analysis, &model->selection));
  *result = model;
  return PPCA_OK;
}

ppca_status ppca_fit(const ppca_input *input, const ppca_options *options, size_t k,
                     const ppca_solution *known, ppca_model **model, ppca_report *report) {
  ppca_run run;
  if (model)
    *model = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : ppca_fit_model(&run, input, k, true, known, model));
}
