/* Finds the ordinal columns of a matrix, and the margins of all. */
#include "ordinal/ordinal.h"

typedef struct Search {
  const ppca_item_set *items;
  bool automatic;
} Search;

static ppca_status examine(ppca_run *run, void *context, size_t j, double *sum) {
  (void)run, (void)sum;
  const Search *search = context;
  ppca_item *item = &search->items->item[j];
  if (item->codebook)
    ppca_item_read(&search->items->view, j, search->automatic, item);
  return PPCA_OK;
}

static ppca_status find_ordinal(ppca_run *run, const bool *wanted, const bool *barred,
                                ppca_item_set *items) {
  const ppca_view *view = &items->view;
  if (view->p > PPCA_MAX_ITERATIVE)
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE, "ordinal data may have %d columns, not %zu",
                     PPCA_MAX_ITERATIVE, view->p);
  items->item = ppca_scratch(run, view->p, sizeof *items->item);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view->p; j++) {
    items->item[j] = (ppca_item){.attenuation = 1};
    if ((!wanted || wanted[view->columns[j]]) && !(barred && barred[view->columns[j]]))
      PPCA_TRY(ppca_item_reserve(run, !wanted, &items->item[j]));
  }
  Search search = {items, !wanted};
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = examine,
                                           .context = &search,
                                           .count = view->p,
                                           .work = 8 * (double)view->rows * (double)view->p}));
  for (size_t j = 0; j < view->p; j++)
    items->ordinal += items->item[j].categories > 0;
  return PPCA_OK;
}

/* The margins of the columns that are not ordinal. Of the wanted ones, only constants may be. */
static ppca_status summarise_rest(ppca_run *run, const bool *wanted, const bool *barred,
                                  const ppca_item_set *items) {
  ppca_view rest = items->view;
  ppca_summary *summary = NULL;
  bool *continuous = ppca_scratch(run, rest.p, sizeof *continuous);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < rest.p; j++)
    continuous[j] = items->item[j].categories == 0;
  PPCA_TRY(ppca_keep_columns(run, &rest, continuous));
  PPCA_TRY(ppca_summary_of(run, &rest, true, &summary));
  for (size_t j = 0; j < items->view.p; j++) {
    if (!continuous[j])
      continue;
    const size_t column = items->view.columns[j];
    const ppca_summary *own = &summary[column];
    const bool varies = ppca_varies(own, rest.epsilon);
    items->item[j] = (ppca_item){own->count, own->missing == 0, own->mean,
                                 varies ? sqrt(own->variance) : 0, .attenuation = 1};
    if (varies && wanted && wanted[column] && !(barred && barred[column]))
      return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                       "%s has more than %d different values, so it is not ordinal. Set "
                       "Ordinal to 'auto', or to the numbers of the ordinal columns",
                       ppca_name_column(run, column).text, PPCA_MAX_CATEGORIES);
  }
  return PPCA_OK;
}

ppca_status ppca_wanted_items(ppca_run *run, size_t columns, const bool **wanted) {
  const ppca_options *options = run->options;
  *wanted = NULL;
  if (options->ordinal_count == 0 && options->ordinal != PPCA_STEP_ON &&
      options->ordinal != PPCA_STEP_OFF)
    return PPCA_OK;
  bool *flags = ppca_scratch(run, columns, sizeof *flags);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < columns; j++)
    flags[j] = options->ordinal_count == 0 && options->ordinal == PPCA_STEP_ON;
  for (size_t i = 0; i < options->ordinal_count; i++) {
    if (options->ordinal_columns[i] >= columns)
      return PPCA_FAIL(run, PPCA_ERROR_OPTION, "Ordinal lists column %zu, but there are only %zu",
                       options->ordinal_columns[i] + 1, columns);
    flags[options->ordinal_columns[i]] = true;
  }
  *wanted = flags;
  return PPCA_OK;
}

ppca_status ppca_items_of(ppca_run *run, const ppca_view *view, const bool *wanted,
                          ppca_item_set *items) {
  *items = (ppca_item_set){.view = *view};
  PPCA_TRY(find_ordinal(run, wanted, NULL, items));
  return summarise_rest(run, wanted, NULL, items);
}

ppca_status ppca_find_items(ppca_run *run, const ppca_view *view, const bool *wanted,
                            const bool *barred, ppca_item_set *items) {
  const bool tall = view->n > (double)view->p;
  *items = (ppca_item_set){.view = *view};
  if (!wanted && (!tall || view->p > PPCA_AUTO_ITEMS))
    return PPCA_OK;
  if (!tall)
    return PPCA_FAIL(run, PPCA_ERROR_WIDE,
                     "ordinal data need more rows than columns, but there are %.0f and %zu. "
                     "Leave out Ordinal",
                     view->n, view->p);
  PPCA_TRY(find_ordinal(run, wanted, barred, items));
  if (wanted || items->ordinal > 0)
    PPCA_TRY(summarise_rest(run, wanted, barred, items));
  if (items->ordinal == 0)
    items->item = NULL;
  return PPCA_OK;
}
