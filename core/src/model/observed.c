/* The covariance of the data: of complete rows, from EM, or failing that pair by pair. */
#include "model/assess.h"

#include "model/model.h"
#include "ordinal/ordinal.h"
#include <string.h>

/* Steps that did nothing to the model's rows need not be asked of a summary. */
static ppca_status accept_summary(ppca_run *run, ppca_options *options) {
  const ppca_prepared *record = ppca_prepared_of(run);
  if (record->wild_count + record->taps + record->ordinal_count > 0 || isfinite(record->nu))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the model is of prepared rows, and moments or a covariance matrix cannot be "
                     "prepared. Pass the rows themselves");
  options->robust = options->serial = PPCA_STEP_OFF;
  return PPCA_OK;
}

/* The sample has no columns but the model's, and must have them all. */
static ppca_status check_columns(ppca_run *run, const ppca_model *model,
                                 const ppca_sample *sample) {
  for (size_t j = 0; j < model->used; j++) {
    const size_t column = model->columns[j];
    if (j < sample->p && sample->columns[j] == column)
      continue;
    const bool constant =
        !ppca_varies(&sample->preparation.table.summary[column], sample->rows.epsilon);
    ppca_advise_on_failure(run, "otherData");
    return PPCA_FAIL(
        run, constant ? PPCA_ERROR_CONSTANT : PPCA_ERROR_RANK_DEFICIENT,
        "the model uses %s, but in these data it is %s", ppca_name_column(run, column).text,
        constant ? "constant or unobserved" : "determined by others, or too seldom observed");
  }
  return PPCA_OK;
}

static ppca_status complete_covariance(ppca_run *run, const ppca_view *view, bool centred,
                                       double *covariance) {
  ppca_gramian second;
  PPCA_TRY(ppca_gramian_of_rows(run, view, centred, &second));
  memcpy(covariance, second.matrix, view->p * view->p * sizeof *covariance);
  return PPCA_OK;
}

static ppca_status pairwise_covariance(ppca_run *run, const ppca_view *view, bool centred,
                                       double *covariance) {
  ppca_item_set items;
  ppca_score_sums sums;
  const bool *ordinal = ppca_scratch_zeros(run, view->matrix->columns, sizeof(bool));
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_items_of(run, view, ordinal, &items));
  PPCA_TRY(ppca_sum_scores(run, &items, &sums));
  for (size_t j = 0; j < view->p; j++)
    for (size_t i = j; i < view->p; i++) {
      const ppca_item *a = &items.item[i], *b = &items.item[j];
      covariance[i + j * view->p] =
          (i == j ? 1 : ppca_score_correlation(&sums, i, j)) * a->sd * b->sd +
          (centred ? 0 : a->mean * b->mean);
    }
  ppca_mirror(covariance, view->p);
  return PPCA_OK;
}

static ppca_status find_covariance(ppca_run *run, const ppca_model *model,
                                   ppca_observed *observed) {
  const ppca_sample *sample = observed->sample;
  const size_t p = model->used;
  ppca_saturated saturated = {
      NAN, sample->covariance ? sample->covariance : sample->products.matrix, NULL};
  double *s = observed->covariance = ppca_doubles(run, p * p), *unit = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  if (sample->kind == PPCA_SAMPLE_INCOMPLETE) {
    PPCA_TRY(ppca_fit_saturated(run, sample, &saturated));
    observed->pairwise = !saturated.covariance;
  }
  observed->saturated = saturated;
  const double *analysed = saturated.covariance;
  ppca_block *mark = ppca_mark(run);
  if (!analysed)
    PPCA_TRY((observed->pairwise ? pairwise_covariance : complete_covariance)(
        run, &sample->rows, sample->plan.centred, s));
  ppca_release(run, mark);
  for (size_t j = 0; j < p; j++)
    unit[j] = (analysed ? sample->scale[model->columns[j]] : 1) / model->scale[model->columns[j]];
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      s[i + j * p] = (analysed ? analysed : s)[i + j * p] * (unit[i] * unit[j]);
  return PPCA_OK;
}

/* A model with unequal noise records them. An isotropic one need not, so they are those of the
 * data, carried over to the model's scale. */
static ppca_status find_null_space(ppca_run *run, const ppca_model *model,
                                   ppca_observed *observed) {
  const ppca_prepared *record = ppca_prepared_of(run);
  const ppca_sample *sample = observed->sample;
  const size_t p = model->used;
  const bool recorded = record->fixed_count > 0;
  if (!recorded && sample->plan.unequal_noise)
    return PPCA_OK;
  const size_t count = recorded ? record->fixed_count : sample->null.count;
  double *basis = ppca_doubles(run, p * count), *lengths = ppca_doubles(run, count);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < p * count; at++) {
    const size_t column = model->columns[at % p];
    basis[at] = recorded
                    ? record->fixed[column + at / p * model->p]
                    : sample->null.relations[at] * model->scale[column] / sample->scale[column];
  }
  observed->null = (ppca_null_space){p, count, basis, basis};
  return ppca_svd(run, basis, p, count, lengths, NULL);
}

ppca_status ppca_observed_of(ppca_run *run, const ppca_model *model, const ppca_input *input,
                             ppca_observed *observed) {
  *observed = (ppca_observed){.saturated.loglik = NAN};
  ppca_options options;
  ppca_run reading = ppca_nested_run(run, &options, PPCA_FAMILIAR_WARNINGS);
  PPCA_TRY(ppca_repeat_decisions(run, model, &options));
  options.check = true; /* or incomplete data get no saturated fit */
  if (input->kind != PPCA_ROWS)
    PPCA_TRY(accept_summary(run, &options));
  PPCA_TRY(ppca_sample_of(&reading, input, model->k, &observed->sample));
  if (ppca_insist_on_columns(model, observed->sample->columns, observed->sample->p, &options))
    PPCA_TRY(ppca_sample_of(&reading, input, model->k, &observed->sample));
  PPCA_TRY(check_columns(run, model, observed->sample));
  if (model->used > PPCA_MAX_ASSESSED)
    return PPCA_OK;
  PPCA_TRY(find_covariance(&reading, model, observed));
  PPCA_TRY(find_null_space(run, model, observed));
  return ppca_project_covariance(run, &observed->null, observed->covariance);
}
