/* Indices of fit, residuals and sampling adequacy. With F the model's discrepancy in the
 * population, on df degrees of freedom, and F0 and df0 those of independent columns,
 *
 *   RMSEA = sqrt(F / df)               (Steiger and Lind, 1980)
 *   CFI   = 1 - F / F0                 (Bentler, 1990)
 *   TLI   = 1 - (F / df) / (F0 / df0)  (Tucker and Lewis, 1973)
 *
 * F is estimated as (T - df) / m, from a chi-square T with the non-centrality m F. For the scaled
 * tests that gives the robust forms of Brosseau-Liard and Savalei (2014). */
#include "model/assess.h"
#include "model/model.h"

/* Each tail outside the RMSEA's interval, which by custom is one of 90%. */
static const double rmsea_tail = 0.05;

/* A variance this many times the model's, or as far below, is no sampling error. */
static const double other_units = 4;

static void add_note(ppca_assessment *result, const char *sentence) {
  ppca_append(result->note, " ", sentence);
}

/* The SRMR is Bentler's: it scales the covariances by the observed variances, and counts those too.
 * Between ordinal columns, both are in terms of the latent correlations. */
static void find_residuals(const ppca_observed *observed, const ppca_implied *implied,
                           ppca_assessment *result) {
  const size_t p = result->used, *columns = result->columns;
  const double *s = observed->covariance, *sigma = implied->covariance;
  const double *attenuation = observed->sample->preparation.attenuation;
  double squares = 0, count = 0;
  for (size_t j = 0; j < p; j++)
    for (size_t i = j; i < p; i++) {
      const double a = attenuation && i > j ? attenuation[columns[i]] * attenuation[columns[j]] : 1;
      const double found = sqrt(s[i + i * p]) * sqrt(s[j + j * p]);
      const double expected = sqrt(sigma[i + i * p]) * sqrt(sigma[j + j * p]);
      const double residual = i > j ? (s[i + j * p] / found - sigma[i + j * p] / expected) / a : 0;
      const double scaled = (s[i + j * p] - sigma[i + j * p]) / found / a;
      if (result->residuals)
        result->residuals[columns[i] + columns[j] * result->p] =
            result->residuals[columns[j] + columns[i] * result->p] = residual;
      squares += isnan(scaled) ? 0 : scaled * scaled;
      count += !isnan(scaled);
    }
  result->srmr = sqrt(squares / count);
}

/* Kaiser: the share of squared correlation, out of that and the squared partial correlation. */
static void find_adequacy(const double *s, const double *inverse, ppca_assessment *result) {
  const size_t p = result->used;
  double all_plain = 0, all_partial = 0;
  for (size_t j = 0; j < p; j++) {
    double plain = 0, partial = 0;
    for (size_t i = 0; i < p; i++)
      if (i != j) {
        plain += s[i + j * p] / s[i + i * p] * (s[i + j * p] / s[j + j * p]);
        partial +=
            inverse[i + j * p] * inverse[i + j * p] / inverse[i + i * p] / inverse[j + j * p];
      }
    result->msa[result->columns[j]] = plain / (plain + partial);
    all_plain += plain;
    all_partial += partial;
  }
  result->kmo = all_plain / (all_plain + all_partial);
  if (isnan(result->kmo))
    add_note(result, "No two columns are correlated, so there is no sampling adequacy.");
}

static void test_sphericity(double independence, ppca_assessment *result) {
  const double p = (double)result->used, count = result->n - 1 - (2 * p + 5) / 6;
  result->sphericity_df = p * (p - 1) / 2;
  result->sphericity = count * fmax(independence, 0);
  result->sphericity_p = ppca_chi_square_tail(result->sphericity, result->sphericity_df);
}

/* Missing cells lower a likelihood ratio, and m with it, by its ratio to the discrepancy of the
 * covariance alone. */
static void set_index_terms(const ppca_discrepancies *discrepancies, double df0,
                            ppca_fit_test *test) {
  const double independence = test->multiplier * discrepancies->independence;
  test->independence = discrepancies->independence_from_covariance * (1 - df0 / independence);
  if (discrepancies->independence == 0)
    test->independence = -df0 / test->multiplier;
  if (discrepancies->model != discrepancies->model_from_covariance &&
      discrepancies->model_from_covariance > 1e-9)
    test->multiplier *= fmin(discrepancies->model / discrepancies->model_from_covariance, 1);
}

static void find_indices(const ppca_fit_test *test, ppca_assessment *result) {
  const double p = (double)result->used, df0 = p * (p - 1) / 2, df = test->freedom,
               t = test->index_statistic;
  const double estimate = (t - df) / test->multiplier, excess = fmax(estimate, 0),
               worst = fmax(excess, test->independence);
  result->chisq = test->statistic;
  result->dfe = df;
  if (!isnan(estimate + test->independence))
    result->cfi = worst > 0 ? 1 - excess / worst : 1;
  if (df <= 0) {
    add_note(result, "The model has no degrees of freedom left, so it has no test, RMSEA or TLI.");
    return;
  }
  result->pvalue = ppca_chi_square_tail(test->statistic, df);
  if (!isfinite(estimate))
    return;
  result->rmsea = sqrt(excess / df);
  result->rmsea_ci[0] = sqrt(ppca_noncentrality(t, df, rmsea_tail) / df / test->multiplier);
  result->rmsea_ci[1] = sqrt(ppca_noncentrality(t, df, 1 - rmsea_tail) / df / test->multiplier);
  result->tli = 1 - estimate / df / (test->independence / df0);
}

static const char *obstacle(const ppca_observed *observed, const ppca_discrepancies *discrepancies,
                            const ppca_assessment *result) {
  if (observed->pairwise)
    return "With these missing values the saturated model cannot be fitted, so only the residuals "
           "and the "
           "SRMR apply, from the rows that show each pair.";
  if (observed->null.count > 0 && !isnan(discrepancies->model))
    return "The rows have a fixed sum, so their columns cannot be independent: CFI, TLI, sampling "
           "adequacy and Bartlett's test do not apply.";
  if (!discrepancies->inverse && result->n <= (double)result->used)
    return "There are too few rows for so many columns (wide data), so the correlations are "
           "singular, and of the indices of fit only the residuals and the SRMR apply.";
  if (!discrepancies->inverse)
    return "The columns are linearly dependent in these rows, so the correlations are singular, "
           "and of the indices of fit only the residuals and the SRMR apply.";
  return isnan(discrepancies->model)
             ? "The model is noise-free, so it has no test, RMSEA, CFI or TLI."
             : NULL;
}

/* A model with a noise variance for each column reproduces the variances of its own data. */
static void check_units(const ppca_observed *observed, const ppca_implied *implied,
                        ppca_assessment *result) {
  for (size_t at = 0; at < result->used * result->used; at += result->used + 1)
    if (fabs(log(observed->covariance[at] / implied->covariance[at])) > log(other_units)) {
      add_note(result, "Some variances are far from the model's, which counts as misfit: check "
                       "that the data are in the units that it was fitted in.");
      return;
    }
}

static ppca_status test_model(ppca_run *run, const ppca_observed *observed,
                              const ppca_implied *implied, const ppca_discrepancies *discrepancies,
                              ppca_assessment *result) {
  const bool residuals =
      ppca_lacks_likelihood_ratio(run, observed->sample) && !ppca_is_noise_free(implied->model);
  const double p = (double)result->used;
  ppca_fit_test test = ppca_unknown_test(PPCA_TEST_NORMAL);
  if (!residuals)
    add_note(result, obstacle(observed, discrepancies, result));
  if (!residuals && isnan(discrepancies->model))
    return PPCA_OK;
  PPCA_TRY(ppca_retest(run, observed, implied, discrepancies, &test, &result->new_rows));
  if (test.overlapping)
    add_note(result, "These rows are not the model's own, but agree with it more closely than new "
                     "ones would. So the test is of its structure alone, fitted again.");
  else if (result->new_rows)
    add_note(result, "These are new rows for the model, so the test is of its parameters too, and "
                     "allows for their error. It is too lenient if many were among its own.");
  add_note(result, test.note);
  add_note(result, test.index_note);
  if (!residuals)
    set_index_terms(discrepancies, p * (p - 1) / 2, &test);
  result->test = test.kind;
  find_indices(&test, result);
  return PPCA_OK;
}

static ppca_status compare(ppca_run *run, const ppca_model *model, const ppca_observed *observed,
                           ppca_assessment *result) {
  const ppca_sample *sample = observed->sample;
  ppca_implied implied;
  ppca_discrepancies discrepancies;
  ppca_partition noise;
  PPCA_TRY(ppca_partition_from(run, run->options->groups, model->columns, model->used, &noise));
  PPCA_TRY(ppca_implied_of(run, model, observed, &implied));
  PPCA_TRY(ppca_discrepancies_of(run, observed, &implied, &discrepancies));
  find_residuals(observed, &implied, result);
  PPCA_TRY(test_model(run, observed, &implied, &discrepancies, result));
  if (discrepancies.inverse)
    find_adequacy(observed->covariance, discrepancies.inverse, result);
  else if (sample->plan.least_squares)
    add_note(result,
             "The correlations are singular or indefinite, so there is no sampling adequacy.");
  /* Polychoric correlations are noisier than Bartlett's test allows. */
  if (discrepancies.inverse && !(sample->plan.least_squares && sample->preparation.attenuation))
    test_sphericity(discrepancies.independence, result);
  if (noise.count == model->used && observed->null.count == 0)
    check_units(observed, &implied, result);
  return PPCA_OK;
}

static double *output_nans(ppca_run *run, size_t count) {
  double *values = ppca_output(run, count, sizeof *values);
  for (size_t i = 0; values && i < count; i++)
    values[i] = NAN;
  return values;
}

static ppca_status new_assessment(ppca_run *run, const ppca_model *model,
                                  const ppca_observed *observed, ppca_assessment **made) {
  ppca_assessment *a = *made = ppca_output(run, 1, sizeof *a);
  PPCA_TRY(ppca_allocated(run));
  *a = (ppca_assessment){
      .p = model->p,
      .k = model->k,
      .used = model->used,
      .columns = ppca_output_copy(run, model->columns, model->used, sizeof(size_t)),
      .n = ppca_sample_rows(observed->sample),
      .residuals = model->p <= PPCA_MAX_ASSESSED ? output_nans(run, model->p * model->p) : NULL,
      .msa = output_nans(run, model->p),
      .estimator = run->options->estimator,
      .test = PPCA_TEST_NORMAL,
      .scale_omega = output_nans(run, model->k),
      .determinacy = output_nans(run, model->k)};
  a->alpha = a->omega_total = a->omega_hierarchical = NAN;
  a->chisq = a->dfe = a->pvalue = a->rmsea = a->rmsea_ci[0] = a->rmsea_ci[1] = NAN;
  a->cfi = a->tli = a->srmr = a->kmo = a->sphericity = a->sphericity_df = a->sphericity_p = NAN;
  return ppca_allocated(run);
}

static ppca_status assess(ppca_run *run, const ppca_model *model, const ppca_input *input,
                          ppca_assessment **result) {
  if (!input || !result || (input->kind == PPCA_MOMENTS && !input->moments))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  if (input->kind == PPCA_EIGENVALUES)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "eigenvalues give no correlations. Pass the data or their covariance matrix");
  if (run->options->structures > 1)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the options must hold the model's noise groups alone");
  PPCA_TRY(ppca_check_model(run, model));
  PPCA_TRY(ppca_check_width(
      run, model, input->kind == PPCA_MOMENTS ? input->moments->p : input->matrix.columns));
  ppca_observed observed;
  ppca_assessment *assessment = NULL;
  PPCA_TRY(ppca_observed_of(run, model, input, &observed));
  PPCA_TRY(new_assessment(run, model, &observed, &assessment));
  if (observed.covariance)
    PPCA_TRY(compare(run, model, &observed, assessment));
  if (!assessment->residuals)
    add_note(assessment,
             observed.covariance
                 ? "There are over 5000 columns, so the residuals are not listed."
                 : "There are over 5000 columns, which is too many to compare every pair.");
  PPCA_TRY(ppca_find_reliability(run, model, &observed, assessment));
  *result = assessment;
  return PPCA_OK;
}

ppca_status ppca_assess(const ppca_model *model, const ppca_input *input,
                        const ppca_options *options, ppca_assessment **assessment,
                        ppca_report *report) {
  ppca_run run;
  if (assessment)
    *assessment = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : assess(&run, model, input, assessment));
}
