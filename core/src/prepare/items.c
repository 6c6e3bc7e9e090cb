/* The option Ordinal: the attenuated polychoric correlations of ordinal/ take the place of the
 * rows. Least squares does without those, and takes the items on.
 *
 * Weights suit any columns, since they apply to whole rows. A filter destroys categories, so serial
 * and ordinal exclude each other, and a step that was insisted on wins over an automatic one. */
#include "ordinal/ordinal.h"
#include "prepare/internal.h"

/* A correlation from fewer rows is a guess, and would pass for a factor. */
static const double fewest_shared = 10;

/* Ranks and dummy codes are no independent cuts of latent variables. */
static ppca_status bar_fixed_sums(ppca_run *run, const ppca_plan *plan,
                                  const ppca_screened *screened, bool **barred) {
  const ppca_null_space *null = &screened->constraints.null;
  *barred = ppca_scratch_zeros(run, plan->total, sizeof **barred);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < null->p * null->count; at++)
    (*barred)[screened->table.view.columns[at % null->p]] |= null->relations[at] != 0;
  return PPCA_OK;
}

/* Cleans the continuous columns by themselves. Unless they turn out to matter more than the ordinal
 * ones, which sets *as_continuous, all rows get their weights. */
static ppca_status weigh_beside_items(ppca_run *run, const ppca_plan *plan, const ppca_table *table,
                                      const bool *barred, ppca_item_set *items, double *nu,
                                      bool *as_continuous) {
  const size_t p = table->view.p;
  const bool mostly_continuous = plan->ordinal == PPCA_STEP_AUTOMATIC && 2 * items->ordinal < p;
  const ppca_step serial = mostly_continuous ? plan->serial : PPCA_STEP_OFF;
  bool *continuous = ppca_scratch(run, p, sizeof *continuous);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    continuous[j] = items->item[j].categories == 0;
  ppca_table part = *table;
  PPCA_TRY(ppca_keep_columns(run, &part.view, continuous));
  if (!ppca_can_clean(&part) || (plan->robust == PPCA_STEP_OFF && serial == PPCA_STEP_OFF))
    return PPCA_OK;
  ppca_cleaning cleaning;
  PPCA_TRY(ppca_clean(run, &part, NULL, plan->robust, serial, &cleaning));
  ppca_remove_imputed(&cleaning.imputed, cleaning.table.values);
  *as_continuous = cleaning.filter.length > 1;
  if (*as_continuous || !isfinite(cleaning.nu))
    return PPCA_OK;
  ppca_view weighted = cleaning.table.view;
  double *weight = ppca_copy(run, cleaning.rows.view.weight, weighted.matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < weighted.matrix->rows; i++)
    weight[i] = weight[i] > 0 ? weight[i] : ppca_weight(&weighted, i);
  weighted.weight = weight;
  weighted.columns = table->view.columns;
  weighted.p = p;
  *nu = cleaning.nu;
  return ppca_find_items(run, &weighted, plan->wanted, barred, items);
}

static ppca_status record_items(ppca_run *run, const ppca_item_set *items,
                                const ppca_attenuated *attenuated, ppca_prepared *record) {
  size_t most = 0;
  for (size_t j = 0; j < items->view.p; j++)
    most = ppca_max(most, items->item[j].categories);
  record->categories = most;
  record->ordinal = ppca_scratch(run, items->ordinal, sizeof *record->ordinal);
  record->values = ppca_doubles(run, most * items->ordinal);
  record->thresholds = ppca_doubles(run, most * items->ordinal);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < items->view.p; j++) {
    const ppca_item *item = &items->item[j];
    if (item->categories == 0)
      continue;
    for (size_t c = 0, at = record->ordinal_count * most; c < most; c++, at++) {
      record->values[at] = c < item->categories ? item->values[c] : NAN;
      record->thresholds[at] = c < item->categories
                                   ? (item->thresholds[c] - attenuated->mean[j]) / attenuated->sd[j]
                                   : NAN;
    }
    record->ordinal[record->ordinal_count++] = items->view.columns[j];
  }
  return PPCA_OK;
}

/* Ordinal columns have mean 0 and variance 1. The others keep their own. */
static ppca_status hand_on_moments(ppca_run *run, const ppca_plan *plan, const ppca_item_set *items,
                                   const ppca_attenuated *attenuated, ppca_analysed_data *out) {
  const ppca_view *view = &items->view;
  const size_t p = view->p;
  double *mean = ppca_doubles(run, p), *sd = ppca_doubles(run, p), *scatter = attenuated->matrix;
  double *attenuation = ppca_doubles(run, view->matrix->columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    const ppca_item *item = &items->item[j];
    mean[j] = item->categories ? 0 : item->mean + item->sd * attenuated->mean[j];
    sd[j] = item->categories ? 1 : item->sd * attenuated->sd[j];
    attenuation[view->columns[j]] = plan->least_squares ? 1 : attenuated->attenuation[j];
  }
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      scatter[i + j * p] *= view->n * (sd[i] * sd[j]);
  out->moments = (ppca_moments){p, view->n, (double)view->rows, view->epsilon, mean, scatter};
  out->attenuation = attenuation;
  out->items = *items;
  out->selective = attenuated->selective;
  out->changed = true;
  out->table = (ppca_table){.view = out->table.view, .summary = out->table.summary};
  out->table.view.matrix = NULL;
  ppca_summarise_moments(&out->table, &out->moments);
  return record_items(run, items, attenuated, &out->record);
}

ppca_status ppca_prepare_items(ppca_run *run, const ppca_plan *plan, const ppca_screened *screened,
                               ppca_analysed_data *preparation) {
  const ppca_table *table = &screened->table;
  ppca_item_set items;
  bool *barred = NULL, as_continuous = false;
  double nu = INFINITY;
  PPCA_TRY(bar_fixed_sums(run, plan, screened, &barred));
  PPCA_TRY(ppca_find_items(run, &table->view, plan->wanted, barred, &items));
  if (items.ordinal > 0 && items.ordinal < table->view.p)
    PPCA_TRY(weigh_beside_items(run, plan, table, barred, &items, &nu, &as_continuous));
  if (as_continuous || items.ordinal == 0)
    return PPCA_OK;
  ppca_attenuated attenuated;
  PPCA_TRY(ppca_attenuated_of(run, &items, plan->least_squares, &attenuated));
  if (attenuated.fewest >= fmin(fewest_shared, table->view.n / 3)) {
    preparation->record.nu = nu;
    return hand_on_moments(run, plan, &items, &attenuated, preparation);
  }
  const ppca_phrase one = ppca_name_column(run, table->view.columns[attenuated.pair[0]]);
  const ppca_phrase other = ppca_name_column(run, table->view.columns[attenuated.pair[1]]);
  if (plan->ordinal == PPCA_STEP_ON)
    return PPCA_FAIL(run, PPCA_ERROR_MISSING,
                     "%s and %s are observed together in only %.0f rows, too few for a "
                     "polychoric correlation. Leave out one of them, or Ordinal",
                     one.text, other.text, attenuated.fewest);
  ppca_warn(run, PPCA_WARNING_UNPAIRED_COLUMNS,
            "%s and %s are observed together in only %.0f rows, so no column was taken as "
            "ordinal, and k may be too large",
            one.text, other.text, attenuated.fewest);
  preparation->unpaired = true;
  return PPCA_OK;
}
