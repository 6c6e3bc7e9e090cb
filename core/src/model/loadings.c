/* A fit's principal axes and its rotated loadings, each with a definite sign. */
#include "model/model.h"
#include "rotation/rotation.h"

#include <math.h>

static void negate(double *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    values[i] = 0 - values[i];
}

/* Makes the entry of largest magnitude positive, and returns whether that changed the sign. Of
 * entries that differ by rounding alone, the first counts. */
static bool orient(double *column, size_t count) {
  size_t largest = 0;
  for (size_t i = 1; i < count; i++)
    if (fabs(column[i]) > fabs(column[largest]) * (1 + 1e-9))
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

ppca_status ppca_find_axes(ppca_run *run, const ppca_solution *estimate, double total,
                           ppca_model *model) {
  const size_t p = model->used, k = model->k;
  ppca_block *mark = ppca_mark(run);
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

/* A target with values other than 0 gives a column its sign. Returns whether that changed. */
static bool orient_to(double *column, const double *target, size_t count) {
  const bool oriented = orient(column, count);
  double agreement = 0;
  for (size_t i = 0; target && i < count; i++)
    agreement += isnan(target[i]) ? 0 : target[i] * column[i];
  if (agreement < 0)
    negate(column, count);
  return oriented != (agreement < 0);
}

/* From the unrotated W and the columns' standard deviations, both on the columns used. */
static ppca_status rotate_loadings(ppca_run *run, const ppca_model *model, const double *w,
                                   const double *deviations, const ppca_rotated *out) {
  const size_t p = model->used, k = model->k;
  double *loadings = ppca_doubles(run, p * k), *rotated = ppca_doubles(run, p * k);
  const double *target = NULL;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_target_of(run, model, &target));
  for (size_t at = 0; at < p * k; at++)
    loadings[at] = w[at] / deviations[at % p];
  PPCA_TRY(ppca_find_rotation(run, &(ppca_loadings){loadings, p, k, target}, out->rotation));
  ppca_multiply(p, k, k, ppca_plain(w, p), ppca_plain(out->rotation, k), rotated);
  for (size_t h = 0; h < k; h++) {
    if (orient_to(rotated + h * p, target ? target + h * p : NULL, p))
      negate(out->rotation + h * k, k);
    for (size_t j = 0; j < p; j++)
      loadings[j + h * p] = rotated[j + h * p] / deviations[j];
    out->ssloadings[h] = ppca_dot(p, loadings + h * p, loadings + h * p);
  }
  scatter(model, rotated, k, out->W);
  scatter(model, loadings, k, out->loadings);
  PPCA_TRY(ppca_factor_correlations(run, out->rotation, k, out->Phi));
  ppca_multiply(model->p, k, k, ppca_plain(out->loadings, model->p), ppca_plain(out->Phi, k),
                out->structure);
  for (size_t h = 0; h < k; h++)
    out->variance[h] =
        ppca_dot(model->p, out->loadings + h * model->p, out->structure + h * model->p) / (double)p;
  return PPCA_OK;
}

ppca_status ppca_find_loadings(ppca_run *run, const ppca_solution *estimate, ppca_model *model) {
  const size_t p = model->used, k = model->k;
  double *deviations = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < k; h++)
    orient(estimate->W + h * p, p);
  for (size_t j = 0; j < p; j++) {
    const double variance = ppca_common_variance(estimate->W, p, k, j) + estimate->psi[j];
    model->uniqueness[model->columns[j]] = estimate->psi[j] / variance;
    deviations[j] = sqrt(variance);
  }
  scatter(model, estimate->psi, 1, model->psi);
  return rotate_loadings(run, model, estimate->W, deviations,
                         &(ppca_rotated){model->p, k, model->W, model->Phi, model->loadings,
                                         model->structure, model->ssloadings, model->rotation,
                                         model->variance});
}

static ppca_status rotate_model(ppca_run *run, const ppca_model *model, ppca_rotated **result) {
  if (!result)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  PPCA_TRY(ppca_check_model(run, model));
  const size_t p = model->p, k = model->k, size = sizeof(double);
  double *w = NULL, *deviations = NULL;
  ppca_fit_blas_to(run, k);
  PPCA_TRY(ppca_unrotated_loadings(run, model, &w));
  PPCA_TRY(ppca_model_deviations(run, model, &deviations));
  ppca_rotated *rotated = ppca_output(run, 1, sizeof *rotated);
  PPCA_TRY(ppca_allocated(run));
  *rotated = (ppca_rotated){.p = p,
                            .k = k,
                            .W = ppca_output(run, p * k, size),
                            .Phi = ppca_output(run, k * k, size),
                            .loadings = ppca_output(run, p * k, size),
                            .structure = ppca_output(run, p * k, size),
                            .ssloadings = ppca_output(run, k, size),
                            .rotation = ppca_output(run, k * k, size),
                            .variance = ppca_output(run, k, size)};
  PPCA_TRY(rotate_loadings(run, model, w, deviations, rotated));
  *result = rotated;
  return PPCA_OK;
}

ppca_status ppca_rotate(const ppca_model *model, const ppca_options *options,
                        ppca_rotated **rotated, ppca_report *report) {
  ppca_run run;
  if (rotated)
    *rotated = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : rotate_model(&run, model, rotated));
}
