/* The public model: every column given, in the input's own units, rotated and in canonical order.
 */
#include "base/linalg.h"
#include "missing/patterns.h"
#include "model/model.h"
#include "model/rotation.h"

#include <string.h>

static ppca_status allocate_model(ppca_run *run, const ppca_sample *sample, size_t k,
                                  ppca_model **model) {
  const size_t p = sample->total, size = sizeof(double);
  const ppca_derived *derived = &sample->derived;
  *model = ppca_keep(run, 1, sizeof **model);
  PPCA_TRY(ppca_allocated(run));
  **model = (ppca_model){
      .p = p,
      .k = k,
      .used = sample->p,
      .columns = ppca_keep_copy(run, sample->columns, sample->p, sizeof(size_t)),
      .mu = ppca_keep_copy(run, sample->location, p, size),
      .scale = ppca_keep_copy(run, sample->scale, p, size),
      .W = ppca_keep(run, p * k, size),
      .Phi = ppca_keep(run, k * k, size),
      .psi = ppca_keep(run, p, size),
      .coeff = ppca_keep(run, p * k, size),
      .derived_count = derived->count,
      .derived = ppca_keep_copy(run, derived->columns, derived->count, sizeof(size_t)),
      .combination = ppca_keep_copy(run, derived->combination, sample->p * derived->count, size),
      .loadings = ppca_keep(run, p * k, size),
      .uniqueness = ppca_keep(run, p, size),
      .ssloadings = ppca_keep(run, k, size),
      .explained = ppca_keep(run, k, size),
      .rotation = ppca_keep(run, k * k, size),
      .n = ppca_sample_rows(sample)};
  return ppca_allocated(run);
}

/* The mean, and the log-likelihood with the Jacobian of the scaling. */
static void restore_units(const ppca_sample *sample, const ppca_solution *estimate,
                          ppca_model *model) {
  model->loglik = estimate->loglik;
  for (size_t j = 0; j < sample->p; j++) {
    const size_t column = sample->columns[j];
    const double observed = sample->patterns ? sample->patterns->column_count[j] : model->n;
    model->mu[column] += model->scale[column] * estimate->mean[j];
    model->loglik -= observed * log(model->scale[column]);
  }
  for (size_t d = 0; d < model->derived_count; d++) {
    double mean = sample->derived.intercept[d];
    for (size_t j = 0; j < sample->p; j++)
      mean += model->combination[j + d * sample->p] * model->mu[sample->columns[j]];
    model->mu[model->derived[d]] = mean;
  }
}

static void negate(double *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    values[i] = 0 - values[i];
}

/* Makes the entry of largest magnitude positive, and returns whether that changed the sign. */
static bool orient(double *column, size_t count) {
  size_t largest = 0;
  for (size_t i = 1; i < count; i++)
    if (fabs(column[i]) > fabs(column[largest]))
      largest = i;
  const bool flip = column[largest] < 0;
  if (flip)
    negate(column, count);
  return flip;
}

static void scatter(const ppca_model *model, const double *packed, size_t count, double *out) {
  for (size_t h = 0; h < count; h++)
    for (size_t j = 0; j < model->used; j++)
      out[model->columns[j] + h * model->p] = packed[j + h * model->used];
}

static ppca_status find_axes(ppca_run *run, const ppca_solution *estimate, double total,
                             ppca_model *model) {
  const size_t p = model->used, k = model->k;
  ppca_block *mark = run->stack;
  double *axes = ppca_copy(run, estimate->W, p * k), *lengths = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_svd(run, axes, p, k, lengths, NULL));
  for (size_t h = 0; h < k; h++) {
    double variance = lengths[h] * lengths[h];
    for (size_t j = 0; j < p; j++)
      variance += axes[j + h * p] * axes[j + h * p] * estimate->psi[j];
    model->explained[h] = 100 * (variance / total);
    orient(axes + h * p, p);
  }
  scatter(model, axes, k, model->coeff);
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status find_loadings(ppca_run *run, const ppca_solution *estimate, ppca_model *model) {
  const size_t p = model->used, k = model->k;
  double *variance = ppca_copy(run, estimate->psi, p), *loadings = ppca_doubles(run, p * k);
  double *rotated = ppca_doubles(run, p * k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < k; h++) {
    orient(estimate->W + h * p, p);
    for (size_t j = 0; j < p; j++)
      variance[j] += estimate->W[j + h * p] * estimate->W[j + h * p];
  }
  for (size_t at = 0; at < p * k; at++)
    loadings[at] = estimate->W[at] / sqrt(variance[at % p]);
  PPCA_TRY(ppca_rotate(run, loadings, p, k, model->rotation));
  ppca_multiply(p, k, k, ppca_plain(estimate->W, p), ppca_plain(model->rotation, k), rotated);
  for (size_t h = 0; h < k; h++) {
    if (orient(rotated + h * p, p))
      negate(model->rotation + h * k, k);
    for (size_t j = 0; j < p; j++)
      loadings[j + h * p] = rotated[j + h * p] / sqrt(variance[j]);
    model->ssloadings[h] = ppca_dot(p, loadings + h * p, loadings + h * p);
  }
  for (size_t j = 0; j < p; j++)
    model->uniqueness[model->columns[j]] = estimate->psi[j] / variance[j];
  scatter(model, estimate->psi, 1, model->psi);
  scatter(model, rotated, k, model->W);
  scatter(model, loadings, k, model->loadings);
  return ppca_factor_correlations(run, model->rotation, k, model->Phi);
}

static ppca_status fit(ppca_run *run, const ppca_input *input, size_t k, const ppca_solution *known,
                       ppca_model **result) {
  if (!result)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  if (input && input->kind == PPCA_EIGENVALUES)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "eigenvalues give no loadings. Pass the data or their covariance matrix");
  ppca_contest contest;
  PPCA_TRY(ppca_sample_of(run, input, &contest.sample));
  PPCA_TRY(ppca_hold_contest(run, &contest, k, known));
  PPCA_TRY(ppca_warn_of_fit(run, &contest));
  if (!contest.fixed)
    PPCA_TRY(ppca_warn_of_choice(run, &contest));

  ppca_solution estimate;
  ppca_model *model = NULL;
  double total = 0;
  PPCA_TRY(ppca_estimate(run, &contest, &estimate, &total));
  PPCA_TRY(allocate_model(run, &contest.sample, estimate.k, &model));
  restore_units(&contest.sample, &estimate, model);
  PPCA_TRY(find_axes(run, &estimate, total, model));
  PPCA_TRY(find_loadings(run, &estimate, model));
  ppca_test_fit(&contest, model);
  PPCA_TRY(ppca_publish_selection(run, &contest, &model->selection));
  *result = model;
  return PPCA_OK;
}

ppca_status ppca_fit(const ppca_input *input, const ppca_options *options, size_t k,
                     const ppca_solution *known, ppca_model **model, ppca_report *report) {
  ppca_run run;
  if (model)
    *model = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : fit(&run, input, k, known, model));
}
