/* Weights suit any columns, since they apply to whole rows. A filter destroys categories, so serial
 * and ordinal exclude each other, and a step that was insisted on wins over an automatic one. */
#include "prepare/prepare.h"

/* A correlation from fewer rows is a guess, and would pass for a factor. */
static const double fewest_shared = 10;

static ppca_step resolve(ppca_step step, ppca_step usual) {
  return step == PPCA_STEP_DEFAULT ? usual : step;
}

ppca_status ppca_plan_of(ppca_run *run, size_t columns, ppca_step usual, ppca_plan *plan) {
  const ppca_options *options = &run->options;
  *plan = (ppca_plan){resolve(options->robust, usual), resolve(options->serial, usual),
                      resolve(options->ordinal, usual), NULL, false};
  if (plan->ordinal == PPCA_STEP_ON || options->ordinal_count > 0) {
    plan->ordinal = PPCA_STEP_ON;
    PPCA_TRY(ppca_wanted_items(run, columns, &plan->wanted));
  }
  return PPCA_OK;
}

ppca_status ppca_check_summary(ppca_run *run) {
  const ppca_options *options = &run->options;
  const bool ordinal = options->ordinal == PPCA_STEP_ON || options->ordinal_count > 0;
  const char *step = options->robust == PPCA_STEP_ON   ? "Robust"
                     : options->serial == PPCA_STEP_ON ? "Serial"
                     : ordinal                         ? "Ordinal"
                                                       : NULL;
  if (step)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "%s needs the rows themselves, not their covariance or moments", step);
  return PPCA_OK;
}

static bool can_clean(const ppca_table *table) {
  return table->view.p >= 2 && table->view.rows >= 4;
}

/* Cleans the continuous columns by themselves. Unless they turn out to matter more than the ordinal
 * ones, which sets *prevail, all rows get their weights. */
static ppca_status weigh_beside_items(ppca_run *run, ppca_table *table, const ppca_plan *plan,
                                      ppca_item_set *items, double *nu, bool *prevail) {
  const size_t p = table->view.p;
  const bool yielding = plan->ordinal == PPCA_STEP_AUTOMATIC && 2 * items->ordinal < p;
  const ppca_step serial = yielding ? plan->serial : PPCA_STEP_OFF;
  bool *continuous = ppca_take(run, p, sizeof *continuous);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    continuous[j] = items->item[j].categories == 0;
  ppca_table part = *table;
  PPCA_TRY(ppca_keep_columns(run, &part.view, continuous));
  *prevail = yielding && plan->filled && ppca_table_gaps(&part) > 0;
  if (*prevail || !can_clean(&part) || (plan->robust == PPCA_STEP_OFF && serial == PPCA_STEP_OFF))
    return PPCA_OK;

  ppca_cleaning cleaning;
  PPCA_TRY(ppca_clean(run, &part, plan->robust, serial, &cleaning));
  ppca_reopen_holes(&cleaning.holes, part.values);
  *prevail = cleaning.filter.taps > 1;
  if (*prevail || !isfinite(cleaning.nu))
    return PPCA_OK;
  ppca_view weighted = part.view;
  double *weight = ppca_copy(run, cleaning.rows.view.weight, weighted.matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < weighted.matrix->rows; i++)
    weight[i] = weight[i] > 0 ? weight[i] : ppca_weight(&part.view, i);
  weighted.weight = weight;
  weighted.columns = table->view.columns;
  weighted.p = p;
  *nu = cleaning.nu;
  return ppca_find_items(run, &weighted, plan->wanted, items);
}

static ppca_status record_items(ppca_run *run, const ppca_item_set *items, ppca_prepared *record) {
  size_t most = 0;
  for (size_t j = 0; j < items->view.p; j++)
    most = ppca_max(most, items->item[j].categories);
  record->categories = most;
  record->ordinal = ppca_take(run, items->ordinal, sizeof *record->ordinal);
  record->values = ppca_doubles(run, most * items->ordinal);
  record->thresholds = ppca_doubles(run, most * items->ordinal);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < items->view.p; j++) {
    const ppca_item *item = &items->item[j];
    if (item->categories == 0)
      continue;
    for (size_t c = 0, at = record->ordinal_count * most; c < most; c++, at++) {
      record->values[at] = c < item->categories ? item->values[c] : NAN;
      record->thresholds[at] = c < item->categories ? item->thresholds[c] : NAN;
    }
    record->ordinal[record->ordinal_count++] = items->view.columns[j];
  }
  return PPCA_OK;
}

static ppca_status treat_items(ppca_run *run, ppca_table *table, const ppca_plan *plan,
                               ppca_treatment *treatment, ppca_prepared *record) {
  ppca_item_set *items = &treatment->items;
  if (plan->serial == PPCA_STEP_ON && plan->ordinal == PPCA_STEP_ON)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "filtered rows have no categories, so Serial and Ordinal exclude each other");
  if (plan->ordinal == PPCA_STEP_OFF || plan->serial == PPCA_STEP_ON || table->view.p == 0)
    return PPCA_OK;
  PPCA_TRY(ppca_find_items(run, &table->view, plan->wanted, items));
  bool prevail = false;
  if (items->ordinal > 0 && items->ordinal < table->view.p)
    PPCA_TRY(weigh_beside_items(run, table, plan, items, &record->nu, &prevail));
  if (prevail)
    items->ordinal = 0;
  if (items->ordinal == 0)
    return PPCA_OK;
  const ppca_attenuated *attenuated = &treatment->attenuated;
  PPCA_TRY(ppca_attenuated_of(run, items, &treatment->attenuated));
  if (attenuated->fewest >= fmin(fewest_shared, table->view.n / 3))
    return record_items(run, items, record);
  const ppca_phrase one = ppca_column(run, table->view.columns[attenuated->pair[0]]);
  const ppca_phrase other = ppca_column(run, table->view.columns[attenuated->pair[1]]);
  if (plan->ordinal == PPCA_STEP_ON)
    return PPCA_FAIL(run, PPCA_ERROR_MISSING,
                     "%s and %s are observed together in only %.0f rows, too few for a "
                     "polychoric correlation. Leave out one of them, or Ordinal",
                     one.text, other.text, attenuated->fewest);
  ppca_warn(run, PPCA_WARNING_UNPAIRED_COLUMNS,
            "%s and %s are observed together in only %.0f rows, so no column was taken as "
            "ordinal, and k may be too large",
            one.text, other.text, attenuated->fewest);
  items->ordinal = 0;
  record->nu = INFINITY;
  return PPCA_OK;
}

ppca_status ppca_treat(ppca_run *run, ppca_table *table, const ppca_plan *plan,
                       ppca_treatment *treatment, ppca_prepared *record) {
  *treatment = (ppca_treatment){0};
  PPCA_TRY(treat_items(run, table, plan, treatment, record));
  const bool asked = plan->robust != PPCA_STEP_OFF || plan->serial != PPCA_STEP_OFF;
  const bool useful = plan->filled || plan->serial == PPCA_STEP_ON || (asked && !table->sparse);
  treatment->cleaned = treatment->items.ordinal == 0 && useful && can_clean(table);
  if (!treatment->cleaned)
    return PPCA_OK;
  ppca_cleaning *cleaning = &treatment->cleaning;
  PPCA_TRY(ppca_clean(run, table, plan->robust, plan->serial, cleaning));
  record->nu = cleaning->nu;
  record->taps = cleaning->filter.taps > 1 ? cleaning->filter.taps : 0;
  record->filter = ppca_copy(run, cleaning->filter.tap, record->taps);
  return ppca_allocated(run);
}
