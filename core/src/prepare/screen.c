/* The screen: which rows and columns count. Every entrance takes these steps, in this order:
 *
 *   1. the columns that the options list, less identifiers when factors are counted
 *   2. without constant and seldom observed columns, and empty rows; or only the complete rows
 *   3. repeated rows count once, if the options say so
 *   4. wild cells become missing, under Robust; so do codes under Ordinal, unless Robust is off
 *   5. linear relations, which show only in the raw values (relations.c)
 *   6. sampling weights
 *
 * Complete rows that need no preparation are read just once, for their cross-products. */
#include "prepare/internal.h"

/* A column is seldom observed if the others could fit its cells exactly, and they are fewer than
 * ENOUGH_CELLS, and the fullest column has FULLER times as many. Every spare factor lets a model
 * fit one more of its cells exactly, so a column with ten costs only models that are far too large.
 * The last condition spares data that have few rows altogether. */
enum { ENOUGH_CELLS = 10, FULLER = 3 };

/* Splits all columns into those that the options list, which stay in the view, and the others. */
static ppca_status keep_listed(ppca_run *run, ppca_view *view, ppca_view *others) {
  const ppca_options *options = run->options;
  const size_t total = view->p;
  *others = *view;
  others->p = options->columns ? total : 0;
  if (!options->columns)
    return PPCA_OK;
  bool *flags = ppca_scratch_zeros(run, total, sizeof *flags);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < options->column_count; i++) {
    if (options->columns[i] >= total)
      return PPCA_FAIL(run, PPCA_ERROR_SIZE, "column %zu is listed, but there are only %zu",
                       options->columns[i] + 1, total);
    flags[options->columns[i]] = true;
  }
  PPCA_TRY(ppca_keep_columns(run, view, flags));
  for (size_t j = 0; j < total; j++)
    flags[j] = !flags[j];
  return ppca_keep_columns(run, others, flags);
}

static ppca_status keep_varying(ppca_run *run, ppca_table *table) {
  bool *varies = ppca_scratch(run, table->view.p, sizeof *varies);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < table->view.p; j++)
    varies[j] = ppca_varies(&table->summary[table->view.columns[j]], table->view.epsilon);
  return ppca_keep_columns(run, &table->view, varies);
}

/* The distinct rows that show column j. */
static double distinct_cells(const ppca_table *table, size_t j) {
  const ppca_view *distinct = &table->distinct;
  double workspace[PPCA_SEGMENT], count = distinct->n;
  if (distinct->n == table->view.n)
    return table->summary[distinct->columns[j]].count;
  for (ppca_segment cells = {0};
       ppca_next_segment(distinct->matrix, distinct->columns[j], workspace, &cells);)
    for (size_t e = 0; e < cells.count; e++)
      count -= (isnan(cells.values[e]) != 0) * distinct->weight[ppca_segment_row(&cells, e)];
  return count;
}

static ppca_status leave_out_scarce(ppca_run *run, ppca_table *table) {
  const size_t p = table->view.p;
  double *cells = ppca_doubles(run, p), fullest = 0;
  bool *scarce = ppca_scratch(run, 2 * p, sizeof *scarce), *kept = scarce + p, any = false;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    cells[j] = distinct_cells(table, j);
    fullest = fmax(fullest, cells[j]);
  }
  for (size_t j = 0; j < p; j++) {
    any |= scarce[j] =
        cells[j] <= (double)p && cells[j] < ENOUGH_CELLS && FULLER * cells[j] <= fullest;
    kept[j] = !scarce[j];
  }
  if (any)
    ppca_warn(run, PPCA_WARNING_SPARSE_COLUMNS,
              "left out %s, which had too few observed values to fit",
              ppca_name_columns(run, scarce, table->view.columns, p).text);
  return ppca_keep_columns(run, &table->view, kept);
}

static ppca_status leave_out_incomplete(ppca_run *run, ppca_table *table) {
  ppca_view *view = &table->view;
  if (run->options->missing != PPCA_MISSING_DROP) {
    PPCA_TRY(ppca_keep_rows(run, view, table->missing, view->p - 1));
    return leave_out_scarce(run, table);
  }
  *view = table->complete;
  if (view->rows >= 2)
    return PPCA_OK;
  ppca_advise_on_failure(run, "keepMissing");
  return PPCA_FAIL(run, PPCA_ERROR_SIZE, "only %zu of the rows %s complete", view->rows,
                   view->rows == 1 ? "is" : "are");
}

/* Step 2, from an up-to-date summary. Rows that go may leave a column constant, and the reverse. */
static ppca_status settle(ppca_run *run, ppca_table *table) {
  for (;;) {
    PPCA_TRY(keep_varying(run, table));
    PPCA_TRY(ppca_index_table(run, table));
    const size_t p = table->view.p, rows = table->view.rows;
    if (table->missing)
      PPCA_TRY(leave_out_incomplete(run, table));
    if (table->view.p == p && table->view.rows == rows)
      return PPCA_OK;
    PPCA_TRY(ppca_summarise(run, &table->view, table->summary));
  }
}

static ppca_status settle_again(ppca_run *run, ppca_table *table) {
  PPCA_TRY(ppca_summarise(run, &table->view, table->summary));
  return settle(run, table);
}

/* Step 3. A column may be in order only once the copies of its rows are gone. */
static ppca_status count_rows_once(ppca_run *run, const ppca_plan *plan, ppca_table *table) {
  const double n = table->view.n;
  if (table->view.p == 0 || (table->missing && table->distinct.n == n))
    return PPCA_OK;
  PPCA_TRY(ppca_discount_repeats(run, &table->view));
  if (table->view.n == n)
    return PPCA_OK;
  if (plan->for_choose)
    PPCA_TRY(ppca_leave_out_identifiers(run, &table->view));
  return settle_again(run, table);
}

/* Steps 2 to 4, on the table's columns. `listed` has those and any identifiers. */
static ppca_status screen_cells(ppca_run *run, const ppca_plan *plan, ppca_view listed,
                                ppca_screened *screened) {
  ppca_table *table = &screened->table;
  PPCA_TRY(ppca_summarise(run, &listed, table->summary));
  PPCA_TRY(
      ppca_check_cells(run, &listed, table->summary, run->options->missing != PPCA_MISSING_ERROR));
  PPCA_TRY(settle(run, table));
  const double n = table->view.n;
  if (plan->distinct)
    PPCA_TRY(count_rows_once(run, plan, table));
  screened->repeats = n - table->view.n;
  for (size_t j = 0; j < table->view.p; j++)
    if (table->summary[table->view.columns[j]].missing > 0)
      screened->missing += table->view.n - table->summary[table->view.columns[j]].count;
  ppca_view_reweigh(&listed, table->view.weight);
  const bool robust = plan->robust != PPCA_STEP_OFF;
  if (robust || (plan->ordinal != PPCA_STEP_OFF && run->options->robust != PPCA_STEP_OFF))
    PPCA_TRY(ppca_find_wild(run, &listed, table->summary, robust, robust ? NULL : plan->wanted,
                            &screened->record));
  if (screened->record.wild_count > 0) {
    PPCA_TRY(ppca_blank_wild(run, &screened->record, table));
    PPCA_TRY(settle_again(run, table));
  }
  return ppca_check_range(run, &listed, table->summary);
}

static ppca_status read_rows(ppca_run *run, const ppca_input *input, ppca_screened *screened) {
  ppca_view *view = &screened->table.view;
  PPCA_TRY(ppca_view_of(run, &input->matrix, input->frequency, view));
  if (view->rows < 2)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "at least two rows are needed, but there %s. Observations go in rows",
                     view->rows == 1 ? "is one" : "are none");
  ppca_warn_of_zero_row(run, view);
  return ppca_warn_of_covariance(run, &input->matrix, &screened->like_covariance);
}

/* The cross-products show any NaN or Inf, and then the careful steps are taken after all. */
static ppca_status screen_rows(ppca_run *run, const ppca_plan *plan, ppca_screened *screened,
                               ppca_moments *moments) {
  ppca_table *table = &screened->table;
  const ppca_view listed = table->view;
  screened->given = listed.n;
  const ppca_form form = ppca_form_of(run, plan, &listed);
  /* A Gram matrix counts each row once, and so do the means and variances that come with it. */
  const bool summarises =
      form == PPCA_FORM_COVARIANCE || (form == PPCA_FORM_GRAM && listed.n == (double)listed.rows);
  if (listed.p > 0 && summarises && !plan->for_choose && !plan->distinct &&
      !ppca_plan_prepares(plan) && !ppca_shows_missing(run, &listed)) {
    ppca_block *mark = ppca_mark(run);
    ppca_cross_products products;
    bool finite = false;
    PPCA_TRY(ppca_read_once(run, plan, table, form, &products, &finite));
    if (finite) {
      *moments = products.moments;
      screened->gram = products.gram;
      return keep_varying(run, table);
    }
    ppca_release(run, mark);
  }
  if (plan->for_choose)
    PPCA_TRY(ppca_leave_out_identifiers(run, &table->view));
  return screen_cells(run, plan, listed, screened);
}

static ppca_status read_summary(ppca_run *run, const ppca_input *input, ppca_table *table,
                                ppca_moments *moments, double *tolerance) {
  PPCA_TRY(ppca_read_moments(run, input, moments, tolerance));
  table->view = (ppca_view){.p = moments->p,
                            .columns = ppca_sequence(run, moments->p),
                            .n = moments->n,
                            .rows = (size_t)fmin(moments->rows, 0x1p53),
                            .epsilon = moments->epsilon};
  PPCA_TRY(ppca_allocated(run));
  ppca_summarise_moments(table, moments);
  return PPCA_OK;
}

/* From the moments of the columns of `all` to those of the view's, in place. */
static ppca_status narrow_moments(ppca_run *run, const ppca_view *all, const ppca_view *view,
                                  ppca_moments *moments) {
  if (moments->p == 0 || moments->p == view->p)
    return PPCA_OK;
  size_t *kept = ppca_scratch(run, view->p, sizeof *kept);
  double *mean = ppca_doubles(run, view->p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0, j = 0; j < view->p; i++)
    if (all->columns[i] == view->columns[j]) {
      mean[j] = moments->mean[i];
      kept[j++] = i;
    }
  ppca_gather(moments->scatter, moments->p, kept, view->p, kept, view->p, moments->scatter);
  moments->p = view->p;
  moments->mean = mean;
  return PPCA_OK;
}

static ppca_status warn_of_constants(ppca_run *run, const ppca_view *listed,
                                     const ppca_table *table) {
  if (table->view.p == 0)
    return PPCA_FAIL(run, PPCA_ERROR_CONSTANT, "no column varies");
  if (table->view.p == listed->p)
    return PPCA_OK;
  bool *constant = ppca_scratch(run, listed->p, sizeof *constant), any = false;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < listed->p; j++)
    any |= constant[j] = !ppca_varies(&table->summary[listed->columns[j]], listed->epsilon);
  if (any)
    ppca_warn(run, PPCA_WARNING_CONSTANT_COLUMNS,
              "left out %s, which never varied or had no observed value",
              ppca_name_columns(run, constant, listed->columns, listed->p).text);
  return PPCA_OK;
}

/* A model has a mean for every column, whatever those that were not listed hold. */
static ppca_status summarise_others(ppca_run *run, ppca_view others, const ppca_table *table) {
  if (others.p == 0 || !others.matrix)
    return PPCA_OK;
  ppca_view_reweigh(&others, table->view.weight);
  PPCA_TRY(ppca_summarise(run, &others, table->summary));
  for (size_t j = 0; j < others.p; j++) {
    ppca_summary *own = &table->summary[others.columns[j]];
    if (!isfinite(own->mean + own->variance))
      *own = (ppca_summary){.mean = NAN};
  }
  return PPCA_OK;
}

/* What was formed on the way is of the unweighted rows. */
static ppca_status weigh_rows(ppca_run *run, const ppca_plan *plan, ppca_screened *screened) {
  PPCA_TRY(ppca_apply_weights(run, &screened->table.view));
  PPCA_TRY(ppca_summarise_table(run, &screened->table));
  ppca_set_scaling(run, plan, &screened->table, &screened->scaling);
  screened->rank_result.rank = 0;
  screened->covariance.matrix = NULL;
  screened->moments.p = 0;
  return PPCA_OK;
}

ppca_status ppca_screen(ppca_run *run, const ppca_input *input, const ppca_plan *plan,
                        ppca_screened *screened) {
  const bool has_rows = input->kind == PPCA_ROWS;
  *screened =
      (ppca_screened){.table.summary = ppca_scratch(run, plan->total, sizeof(ppca_summary)),
                      .scaling = {ppca_doubles(run, plan->total), ppca_doubles(run, plan->total)},
                      .record.nu = INFINITY};
  PPCA_TRY(ppca_allocated(run));
  ppca_table *table = &screened->table;
  ppca_moments moments = {0};
  double tolerance = 0;
  PPCA_TRY(has_rows ? read_rows(run, input, screened)
                    : read_summary(run, input, table, &moments, &tolerance));
  const ppca_table all = *table;
  ppca_view others;
  PPCA_TRY(keep_listed(run, &table->view, &others));
  const ppca_view listed = table->view;
  PPCA_TRY(has_rows ? screen_rows(run, plan, screened, &moments) : keep_varying(run, table));
  PPCA_TRY(warn_of_constants(run, &listed, table));
  PPCA_TRY(summarise_others(run, others, table));
  ppca_set_scaling(run, plan, &all, &screened->scaling);
  PPCA_TRY(narrow_moments(run, has_rows ? &listed : &all.view, &table->view, &moments));
  PPCA_TRY(ppca_screen_relations(run, plan, &moments, tolerance, screened));
  return plan->weighted ? weigh_rows(run, plan, screened) : PPCA_OK;
}
