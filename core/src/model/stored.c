/* Validates a caller's model, and gives its Cholesky factor of Phi, its unrotated loadings and its
 * standard deviations. */
#include "model/model.h"

#include <math.h>
#include <string.h>

static bool all_below(const size_t *indices, size_t count, size_t end) {
  for (size_t i = 0; i < count; i++)
    if (!indices || indices[i] >= end)
      return false;
  return true;
}

static bool is_sound(const ppca_model *model) {
  const size_t p = model->p, k = model->k;
  if (model->used == 0 || model->used > p || k > model->used || p > INT32_MAX ||
      !(model->columns && model->mu && model->scale && model->psi) ||
      (k > 0 && !(model->W && model->Phi && model->coeff)) ||
      (model->derived_count > 0 && !model->combination) ||
      !all_below(model->derived, model->derived_count, p))
    return false;
  for (size_t j = 0; j < model->used; j++) {
    const size_t i = model->columns[j];
    if (i >= p || (j > 0 && i <= model->columns[j - 1]) || !(model->scale[i] > 0) ||
        model->psi[i] < 0 || (model->psi[i] == 0) != ppca_is_noise_free(model) ||
        !isfinite(model->mu[i] + model->scale[i] + model->psi[i]))
      return false;
  }
  return isfinite(ppca_dot(p * k, model->W, model->W));
}

static bool is_sound_record(const ppca_prepared *record, const ppca_model *model) {
  return record->nu > 0 && (record->taps == 0 || record->filter) &&
         all_below(record->ordinal, record->ordinal_count, model->p) &&
         record->fixed_count <= model->used - model->k &&
         (record->fixed_count == 0 ||
          (record->fixed &&
           isfinite(ppca_dot(model->p * record->fixed_count, record->fixed, record->fixed))));
}

ppca_status ppca_damaged_model(ppca_run *run) {
  return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                   "the model is damaged: it needs rising columns, finite values, positive scales "
                   "and noise, a positive definite Phi, and a sound record of its preparation");
}

ppca_status ppca_check_model(ppca_run *run, const ppca_model *model) {
  if (!model)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  return is_sound(model) && is_sound_record(ppca_prepared_of(run), model) ? PPCA_OK
                                                                          : ppca_damaged_model(run);
}

ppca_status ppca_check_width(ppca_run *run, const ppca_model *model, size_t columns) {
  if (columns == model->p)
    return PPCA_OK;
  return PPCA_FAIL(run, PPCA_ERROR_SIZE, "the model has %zu columns, but the data have %zu",
                   model->p, columns);
}

const ppca_prepared *ppca_prepared_of(const ppca_run *run) {
  static const ppca_prepared nothing = {.nu = INFINITY};
  return run->options->prepared ? run->options->prepared : &nothing;
}

ppca_status ppca_root_of_phi(ppca_run *run, const ppca_model *model, double **root) {
  const size_t k = model->k;
  *root = ppca_zeros(run, k * k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < k; h++)
    memcpy(*root + h + h * k, model->Phi + h + h * k, (k - h) * sizeof(double));
  return ppca_cholesky(*root, k) ? PPCA_OK : ppca_damaged_model(run);
}

ppca_status ppca_used_rows(ppca_run *run, const ppca_model *model, const double *matrix,
                           double **rows) {
  const size_t *factors = ppca_sequence(run, model->k);
  *rows = ppca_doubles(run, model->used * model->k);
  PPCA_TRY(ppca_allocated(run));
  ppca_gather(matrix, model->p, model->columns, model->used, factors, model->k, *rows);
  return PPCA_OK;
}

/* W times a k x k matrix, on the columns used. */
static ppca_status mix_loadings(ppca_run *run, const ppca_model *model, const double *mixture,
                                double **loadings) {
  const size_t p = model->used, k = model->k;
  *loadings = ppca_doubles(run, p * k);
  ppca_block *mark = ppca_mark(run);
  double *w = NULL;
  PPCA_TRY(ppca_used_rows(run, model, model->W, &w));
  ppca_multiply(p, k, k, ppca_plain(w, p), ppca_plain(mixture, k), *loadings);
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_uncorrelated_loadings(ppca_run *run, const ppca_model *model, double **loadings) {
  double *root = NULL;
  PPCA_TRY(ppca_root_of_phi(run, model, &root));
  return mix_loadings(run, model, root, loadings);
}

/* A rotation T that belongs to the model has T^-1 T^-T = Phi. If Phi was edited, it does not. */
ppca_status ppca_unrotated_loadings(ppca_run *run, const ppca_model *model, double **loadings) {
  const size_t k = model->k;
  const double tolerance = 1e-6;
  if (!model->rotation || k == 0)
    return ppca_uncorrelated_loadings(run, model, loadings);
  double *inverse = ppca_copy(run, model->rotation, k * k), *phi = ppca_doubles(run, k * k);
  bool belongs = false;
  PPCA_TRY(ppca_invert(run, inverse, k, &belongs));
  ppca_multiply(k, k, k, ppca_plain(inverse, k), ppca_transposed(inverse, k), phi);
  for (size_t at = 0; belongs && at < k * k; at++)
    belongs = fabs(phi[at] - model->Phi[at]) < tolerance;
  return belongs ? mix_loadings(run, model, inverse, loadings)
                 : ppca_uncorrelated_loadings(run, model, loadings);
}

ppca_status ppca_model_deviations(ppca_run *run, const ppca_model *model, double **deviations) {
  const size_t p = model->used;
  *deviations = ppca_doubles(run, p);
  ppca_block *mark = ppca_mark(run);
  double *w = NULL;
  PPCA_TRY(ppca_uncorrelated_loadings(run, model, &w));
  for (size_t j = 0; j < p; j++)
    (*deviations)[j] =
        sqrt(ppca_common_variance(w, p, model->k, j) + model->psi[model->columns[j]]);
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_standardise_loadings(ppca_run *run, const ppca_model *model, double *loadings) {
  double *deviations = NULL;
  PPCA_TRY(ppca_model_deviations(run, model, &deviations));
  for (size_t at = 0; at < model->used * model->k; at++)
    loadings[at] /= deviations[at % model->used];
  return PPCA_OK;
}
