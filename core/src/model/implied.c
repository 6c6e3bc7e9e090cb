/* The covariance that a model implies for its data as they are analysed. A model is in the units of
 * the raw data, so this undoes what ppca_restore_fit did. */
#include "model/assess.h"
#include "model/model.h"

/* An ordinal column's loadings shrink by its attenuation, and its noise takes up the difference. */
static void attenuate(const double *attenuation, const ppca_implied *implied) {
  const size_t p = implied->model->used;
  for (size_t at = 0; at < p * implied->model->k; at++) {
    const double a = attenuation[implied->model->columns[at % p]];
    implied->psi[at % p] += (1 - a * a) * implied->W[at] * implied->W[at];
    implied->W[at] *= a;
  }
}

ppca_status ppca_implied_of(ppca_run *run, const ppca_model *model, const ppca_observed *observed,
                            ppca_implied *implied) {
  const ppca_analysed_data *preparation = &observed->sample->preparation;
  const size_t p = model->used;
  *implied = (ppca_implied){
      .model = model, .psi = ppca_doubles(run, p), .covariance = ppca_zeros(run, p * p)};
  PPCA_TRY(ppca_uncorrelated_loadings(run, model, &implied->W));
  for (size_t j = 0; j < p; j++)
    implied->psi[j] = model->psi[model->columns[j]];
  if (preparation->attenuation)
    attenuate(preparation->attenuation, implied);
  if (preparation->record.taps > 0) {
    ppca_operator filtered;
    PPCA_TRY(ppca_operator_of_matrix(run, observed->covariance, p, &filtered));
    PPCA_TRY(
        ppca_resize_factors(run, &filtered, &observed->null, model->k, implied->W, implied->psi));
  }
  ppca_add_factor_covariance(implied->W, implied->psi, p, model->k, implied->covariance);
  ppca_mirror(implied->covariance, p);
  return ppca_project_covariance(run, &observed->null, implied->covariance);
}

ppca_status ppca_implied_solution(ppca_run *run, const ppca_sample *sample,
                                  const ppca_implied *implied, ppca_solution *solution) {
  const ppca_model *model = implied->model;
  const size_t p = model->used;
  *solution = ppca_new_solution(run, p, model->k, NULL);
  solution->k = model->k;
  solution->loglik = NAN;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    const size_t column = model->columns[j];
    const double unit = model->scale[column] / sample->scale[column];
    solution->mean[j] = (model->mu[column] - sample->location[column]) / sample->scale[column];
    solution->psi[j] = implied->psi[j] * unit * unit;
    for (size_t h = 0; h < model->k; h++)
      solution->W[j + h * p] = implied->W[j + h * p] * unit;
  }
  return PPCA_OK;
}
