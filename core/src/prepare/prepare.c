/* The options Robust, Serial and Ordinal, applied to the screened table. Either some columns are
 * ordinal, and their attenuated correlations stand for the data (items.c); or the rows are cleaned
 * (clean.c), and rewritten as
 *
 *   centre + sqrt(weight) (filtered row - its mean)
 *
 * which have the weighted covariance; or neither is needed. */
#include "prepare/internal.h"

/* The centre is the weighted mean before the filter. */
static ppca_status apply_weights(ppca_run *run, const ppca_plan *plan, ppca_cleaning *cleaning,
                                 ppca_analysed_data *out) {
  const ppca_fitted_rows *rows = &cleaning->rows;
  const size_t n = rows->view.matrix->rows;
  double *root = ppca_doubles(run, n), *centre = ppca_zeros(run, plan->total);
  ppca_summary *summary = NULL;
  out->series = rows->view;
  out->series.matrix = cleaning->table.view.matrix;
  out->series_mean = centre;
  PPCA_TRY(ppca_summary_of(run, &out->series, true, &summary));
  if (cleaning->filter.length == 1 || cleaning->filter.differences)
    out->series.matrix = NULL;
  for (size_t i = 0; i < n; i++)
    root[i] = rows->count[i] > 0 ? sqrt(rows->view.weight[i] / rows->count[i]) : 0;
  for (size_t j = 0; j < rows->view.p; j++) {
    const size_t column = rows->view.columns[j];
    const double mean = plan->centred ? rows->mean[column] : 0;
    centre[column] = plan->centred ? summary[column].mean : 0;
    double *x = cleaning->values + column * n;
    for (size_t i = 0; i < n; i++)
      x[i] = centre[column] + root[i] * (x[i] - mean);
  }
  return PPCA_OK;
}

/* The difference after a gap holds all the noise that the gap's steps have gathered, and is left
 * out. A column that has little else, such as a quarterly one among monthly ones, keeps them. */
static void blank_steps_after_gaps(double *x, size_t n) {
  size_t observed = 0, after_gaps = 0;
  for (size_t t = 1; t < n; t++) {
    observed += !isnan(x[t]);
    after_gaps += !isnan(x[t]) && isnan(x[t - 1]);
  }
  for (size_t t = n - 1; t > 0 && 2 * after_gaps <= observed; t--)
    x[t] = isnan(x[t - 1]) ? NAN : x[t];
}

/* With `filled`, the missing cells keep their conditional means. */
static ppca_status rewrite_rows(ppca_run *run, const ppca_plan *plan, ppca_cleaning *cleaning,
                                bool filled, ppca_analysed_data *out) {
  const bool reweighed = isfinite(cleaning->nu) || cleaning->filter.length > 1;
  const bool rewritten = reweighed || filled;
  out->changed |= rewritten;
  if (rewritten && cleaning->filter.length == 1) {
    PPCA_TRY(
        ppca_own_table(run, &cleaning->table, reweighed ? PPCA_DENSE_STORAGE : PPCA_SAME_STORAGE));
    cleaning->values = cleaning->table.values;
  }
  if (reweighed)
    PPCA_TRY(apply_weights(run, plan, cleaning, out));
  if (!filled)
    ppca_remove_imputed(&cleaning->imputed, cleaning->values);
  const ppca_view *view = &cleaning->table.view;
  const size_t n = view->matrix->rows;
  const bool walks_with_gaps = cleaning->filter.differences && cleaning->imputed.count > 0;
  for (size_t j = 0; !filled && walks_with_gaps && j < view->p; j++)
    blank_steps_after_gaps(cleaning->values + view->columns[j] * n, n);
  if (!rewritten)
    return PPCA_OK;
  ppca_matrix *matrix = ppca_scratch(run, 1, sizeof *matrix);
  PPCA_TRY(ppca_allocated(run));
  *matrix = *cleaning->table.view.matrix;
  matrix->values = cleaning->values;
  out->table = (ppca_table){cleaning->table.view, out->table.summary, .values = cleaning->values};
  out->table.view.matrix = matrix;
  if (reweighed)
    ppca_view_reweigh(&out->table.view, cleaning->rows.count);
  return filled || cleaning->imputed.count == 0 ? PPCA_OK : ppca_summarise_table(run, &out->table);
}

ppca_status ppca_prepare(ppca_run *run, const ppca_plan *plan, const ppca_screened *screened,
                         ppca_analysed_data *preparation) {
  const ppca_table *table = &screened->table;
  ppca_prepared *record = &preparation->record;
  *preparation = (ppca_analysed_data){screened->record, .table = *table, .changed = plan->weighted};
  if (!table->view.matrix || !(plan->for_choose || ppca_plan_prepares(plan)))
    return PPCA_OK;
  if (plan->ordinal != PPCA_STEP_OFF && plan->serial != PPCA_STEP_ON)
    PPCA_TRY(ppca_prepare_items(run, plan, screened, preparation));

  /* Wild cells must not make complete data into a kind that is refused, or far slower. */
  const bool filled =
      table->missing && screened->missing == 0 &&
      (run->options->missing == PPCA_MISSING_ERROR || table->view.p >= table->view.rows);
  const bool asked = plan->robust != PPCA_STEP_OFF || plan->serial != PPCA_STEP_OFF;
  const bool useful = plan->for_choose || filled || plan->serial == PPCA_STEP_ON ||
                      (asked && !ppca_is_mostly_zero(table));
  if (record->ordinal_count > 0 || !useful || !ppca_can_clean(table))
    return PPCA_OK;
  ppca_cleaning *cleaning = ppca_scratch(run, 1, sizeof *cleaning);
  PPCA_TRY(ppca_allocated(run));
  const ppca_moments *moments = &screened->moments;
  PPCA_TRY(ppca_clean(run, table, moments->p == table->view.p ? moments : NULL, plan->robust,
                      plan->serial, cleaning));
  record->nu = cleaning->nu;
  record->taps = cleaning->filter.length > 1 ? cleaning->filter.length : 0;
  record->filter = cleaning->filter.coefficient;
  if (!plan->for_choose)
    return rewrite_rows(run, plan, cleaning, filled, preparation);
  preparation->cleaned = cleaning->rows.view;
  preparation->fit = &cleaning->rows.fit;
  return PPCA_OK;
}

ppca_status ppca_publish_prepared(ppca_run *run, const ppca_prepared *record, size_t p,
                                  ppca_prepared *published) {
  const size_t size = sizeof(double), levels = record->categories * record->ordinal_count;
  *published = *record;
  published->wild = ppca_output_copy(run, record->wild, 2 * record->wild_count, sizeof(size_t));
  published->limits = ppca_output_copy(run, record->limits, 2 * p, size);
  published->filter = ppca_output_copy(run, record->filter, record->taps, size);
  published->ordinal =
      ppca_output_copy(run, record->ordinal, record->ordinal_count, sizeof(size_t));
  published->values = ppca_output_copy(run, record->values, levels, size);
  published->thresholds = ppca_output_copy(run, record->thresholds, levels, size);
  published->fixed = ppca_output_copy(run, record->fixed, p * record->fixed_count, size);
  return ppca_allocated(run);
}
