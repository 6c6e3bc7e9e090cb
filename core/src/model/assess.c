/* Indices of fit, residuals and sampling adequacy. With T = (n - 1) F for the model, on df degrees
 * of freedom, and T0 and df0 for independent columns,
 *
 *   RMSEA = sqrt(max(T - df, 0) / (df (n - 1)))      (Steiger and Lind, 1980)
 *   CFI   = 1 - max(T - df, 0) / max(T0 - df0, T - df)   (Bentler, 1990)
 *   TLI   = (T0 / df0 - T / df) / (T0 / df0 - 1)     (Tucker and Lewis, 1973) */
#include "model/assess.h"
#include "model/model.h"

#include <stdio.h>
#include <string.h>

/* Each tail outside the RMSEA's interval, which by custom is one of 90%. */
static const double rmsea_tail = 0.05;

/* A variance this many times the model's, or as far below, is no sampling error. */
static const double other_units = 4;

static void add_note(ppca_assessment *result, const char *sentence) {
  const size_t length = strlen(result->note);
  if (length + 1 + strlen(sentence) < sizeof result->note)
    (void)snprintf(result->note + length, sizeof result->note - length, "%s%s", length ? " " : "",
                   sentence);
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
      result->residuals[columns[i] + columns[j] * result->p] = residual;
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

static void find_indices(const ppca_discrepancies *discrepancies, ppca_assessment *result) {
  const double count = result->n - 1, df = result->dfe, t = count * fmax(discrepancies->model, 0);
  const double df0 = result->sphericity_df, t0 = count * discrepancies->independence;
  const double excess = fmax(t - df, 0), worst = fmax(excess, t0 - df0);
  result->chisq = t;
  if (!isnan(t0))
    result->cfi = worst > 0 ? 1 - excess / worst : 1;
  if (df <= 0) {
    add_note(result, "The model has no degrees of freedom left, so it has no test, RMSEA or TLI.");
    return;
  }
  result->pvalue = ppca_chi_square_tail(t, df);
  result->rmsea = sqrt(excess / df / count);
  result->rmsea_ci[0] = sqrt(ppca_noncentrality(t, df, rmsea_tail) / df / count);
  result->rmsea_ci[1] = sqrt(ppca_noncentrality(t, df, 1 - rmsea_tail) / df / count);
  result->tli = (t0 / df0 - t / df) / (t0 / df0 - 1);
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
           "singular, and only the residuals and the SRMR apply.";
  if (!discrepancies->inverse)
    return "The columns are linearly dependent in these rows, so the correlations are singular, "
           "and only the residuals and the SRMR apply.";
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

static ppca_status compare(ppca_run *run, const ppca_model *model, const ppca_observed *observed,
                           ppca_assessment *result) {
  ppca_implied implied;
  ppca_discrepancies discrepancies;
  ppca_partition noise;
  PPCA_TRY(ppca_partition_from(run, run->options->groups, model->columns, model->used, &noise));
  PPCA_TRY(ppca_implied_of(run, model, observed, &implied));
  PPCA_TRY(ppca_discrepancies_of(run, observed, &implied, &discrepancies));
  find_residuals(observed, &implied, result);
  if (obstacle(observed, &discrepancies, result))
    add_note(result, obstacle(observed, &discrepancies, result));
  if (discrepancies.inverse) {
    find_adequacy(observed->covariance, discrepancies.inverse, result);
    test_sphericity(discrepancies.independence, result);
  }
  if (!isnan(discrepancies.model)) {
    result->dfe = ppca_freedom(model->used - observed->null.count, model->k, noise.count);
    find_indices(&discrepancies, result);
  }
  if (noise.count == model->used && observed->null.count == 0)
    check_units(observed, &implied, result);
  return PPCA_OK;
}

static double *keep_unknown(ppca_run *run, size_t count) {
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
      .residuals = observed->covariance ? keep_unknown(run, model->p * model->p) : NULL,
      .msa = keep_unknown(run, model->p)};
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
  if (assessment->residuals)
    PPCA_TRY(compare(run, model, &observed, assessment));
  else
    add_note(assessment, "There are over 5000 columns, which is too many to compare every pair.");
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
