/* Treats the rows, and hands on what is left to analyse as ordinary input. */
#include "prepare/prepare.h"

#include "base/base.h"
#include "data/data.h"

/* Ordinal columns have mean 0 and variance 1. The others keep their own. */
static ppca_status hand_on_moments(ppca_run *run, const ppca_table *table,
                                   const ppca_treatment *treatment, ppca_preparation *out) {
  const ppca_view *view = &treatment->items.view;
  const size_t p = view->p, total = view->matrix->columns;
  ppca_moments *moments = ppca_take(run, 1, sizeof *moments);
  double *mean = ppca_doubles(run, total), *scatter = ppca_zeros(run, total * total);
  double *attenuation = ppca_doubles(run, total), *sd = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t column = 0; column < total; column++) {
    mean[column] = isnan(table->extent[column].mean) ? 0 : table->extent[column].mean;
    attenuation[column] = 1;
  }
  for (size_t j = 0; j < p; j++) {
    const ppca_item *item = &treatment->items.item[j];
    mean[view->columns[j]] = item->categories ? 0 : item->mean;
    sd[j] = item->categories ? 1 : item->sd;
    attenuation[view->columns[j]] = treatment->attenuated.attenuation[j];
  }
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      scatter[view->columns[i] + view->columns[j] * total] =
          view->n * treatment->attenuated.matrix[i + j * p] * (sd[i] * sd[j]);
  *moments =
      (ppca_moments){total, view->n, (double)view->rows, ppca_epsilon(view->matrix), mean, scatter};
  out->input = (ppca_input){.kind = PPCA_MOMENTS, .moments = moments};
  out->attenuation = attenuation;
  return PPCA_OK;
}

/* A row becomes centre + sqrt(weight) (row - mean), where the centre is the unfiltered mean. */
static ppca_status apply_weights(ppca_run *run, ppca_cleaning *cleaning, ppca_preparation *out) {
  const ppca_fitted_rows *rows = &cleaning->rows;
  const size_t n = rows->view.matrix->rows;
  const bool centred = run->options.centered || run->options.standardize;
  double *root = ppca_doubles(run, n), *centre = ppca_zeros(run, rows->view.matrix->columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < n; i++)
    root[i] = rows->count[i] > 0 ? sqrt(rows->view.weight[i] / rows->count[i]) : 0;
  out->series = rows->view;
  out->series.matrix = cleaning->table->view.matrix;
  out->series_mean = centre;
  for (size_t j = 0; j < rows->view.p; j++) {
    const size_t column = rows->view.columns[j];
    const double mean = centred ? rows->mean[column] : 0;
    centre[column] = centred ? ppca_column_mean(&out->series, column) : 0;
    double *x = cleaning->values + column * n;
    for (size_t i = 0; i < n; i++)
      x[i] = centre[column] + root[i] * (x[i] - mean);
  }
  return PPCA_OK;
}

static ppca_status hand_on_rows(ppca_run *run, ppca_table *table, ppca_treatment *treatment,
                                bool filled, ppca_preparation *out) {
  ppca_cleaning *cleaning = &treatment->cleaning;
  const bool changed = treatment->cleaned && ppca_rows_changed(cleaning);
  if (!changed && out->record.wild_count == 0)
    return PPCA_OK;
  if (cleaning->filter.taps <= 1) {
    PPCA_TRY(ppca_own_table(run, table, false));
    cleaning->values = table->values;
  }
  if (changed)
    PPCA_TRY(apply_weights(run, cleaning, out));
  if (!filled)
    ppca_reopen_holes(&cleaning->holes, cleaning->values);
  out->input.matrix = *table->view.matrix;
  out->input.matrix.values = cleaning->values;
  out->input.frequency = changed ? cleaning->rows.count : table->view.weight;
  return PPCA_OK;
}

ppca_status ppca_prepare(ppca_run *run, const ppca_input *input, ppca_preparation *preparation) {
  if (!input)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the input is NULL");
  *preparation = (ppca_preparation){.input = *input, .record = {.nu = INFINITY}};
  ppca_plan plan;
  if (input->kind != PPCA_ROWS)
    return ppca_check_summary(run);
  PPCA_TRY(ppca_check_matrix(run, &input->matrix));
  PPCA_TRY(ppca_plan_of(run, input->matrix.columns, PPCA_STEP_OFF, &plan));
  if (plan.robust == PPCA_STEP_OFF && plan.serial == PPCA_STEP_OFF && plan.ordinal == PPCA_STEP_OFF)
    return PPCA_OK;

  ppca_view view;
  ppca_matrix *matrix = ppca_take(run, 1, sizeof *matrix);
  PPCA_TRY(ppca_allocated(run));
  *matrix = input->matrix;
  PPCA_TRY(ppca_view_of(run, matrix, input->frequency, &view));
  const size_t order = ppca_min(matrix->rows, view.p);
  if (view.rows < 2 || order == 0 || order > PPCA_MAX_ORDER)
    return PPCA_OK;
  ppca_fit_blas_to(run, order);

  ppca_table table;
  ppca_treatment treatment;
  PPCA_TRY(ppca_table_of(run, &view, plan.robust != PPCA_STEP_OFF, &table, &preparation->record));
  /* Wild cells must not make complete data into a kind that is refused. */
  plan.filled = preparation->record.wild_count > 0 && (run->options.missing == PPCA_MISSING_ERROR ||
                                                       (table.missing == 0 && view.p >= view.rows));
  PPCA_TRY(ppca_treat(run, &table, &plan, &treatment, &preparation->record));
  return treatment.items.ordinal > 0
             ? hand_on_moments(run, &table, &treatment, preparation)
             : hand_on_rows(run, &table, &treatment, plan.filled, preparation);
}

ppca_status ppca_publish_prepared(ppca_run *run, const ppca_prepared *record, size_t p,
                                  ppca_prepared *published) {
  const size_t size = sizeof(double), levels = record->categories * record->ordinal_count;
  *published = *record;
  published->wild = ppca_keep_copy(run, record->wild, 2 * record->wild_count, sizeof(size_t));
  published->limits = ppca_keep_copy(run, record->limits, 2 * p, size);
  published->filter = ppca_keep_copy(run, record->filter, record->taps, size);
  published->ordinal = ppca_keep_copy(run, record->ordinal, record->ordinal_count, sizeof(size_t));
  published->values = ppca_keep_copy(run, record->values, levels, size);
  published->thresholds = ppca_keep_copy(run, record->thresholds, levels, size);
  published->fixed = ppca_keep_copy(run, record->fixed, p * record->fixed_count, size);
  return ppca_allocated(run);
}
