/* Screens the columns, and copies the rows when they must change. */
#include "prepare/prepare.h"

#include "data/data.h"

ppca_status ppca_keep_columns(ppca_run *run, ppca_view *view, const bool *kept) {
  size_t count = 0, *columns = ppca_take(run, view->p, sizeof *columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view->p; j++)
    if (kept[j])
      columns[count++] = view->columns[j];
  view->columns = columns;
  view->p = count;
  return PPCA_OK;
}

size_t ppca_table_gaps(const ppca_table *table) {
  size_t gaps = 0;
  for (size_t j = 0; j < table->view.p; j++) {
    const ppca_extent *extent = &table->extent[table->view.columns[j]];
    gaps += extent->gaps + extent->wild;
  }
  return gaps;
}

/* A wild zero has no place in sparse storage to become NaN in. */
static bool can_stay_sparse(const ppca_table *table) {
  const ppca_matrix *matrix = table->view.matrix;
  bool can = table->sparse;
  for (size_t j = 0; can && j < matrix->columns; j++)
    can = table->extent[j].wild == 0 || !ppca_is_wild(&table->extent[j], 0);
  return can;
}

/* Moves the entries of the rows with a positive count to the front. */
static void close_up(const ppca_view *view, const double *in, double *out) {
  for (size_t i = 0; i < view->matrix->rows; i++)
    if (view->weight[i] > 0)
      *out++ = in[i];
}

ppca_status ppca_own_table(ppca_run *run, ppca_table *table, bool series) {
  ppca_view *view = &table->view;
  const ppca_matrix *given = view->matrix;
  const bool closing = series && view->rows < given->rows;
  const bool dense = series || !given->column_start || !can_stay_sparse(table);
  if (table->values && !closing && dense == !given->column_start)
    return PPCA_OK;
  const size_t p = given->columns, rows = closing ? view->rows : given->rows;
  ppca_matrix *copy = ppca_take(run, 1, sizeof *copy);
  double *values = dense ? ppca_take(run, given->rows, p * sizeof(double))
                         : ppca_doubles(run, given->column_start[p]);
  double *counts = closing ? ppca_doubles(run, rows) : NULL;
  PPCA_TRY(ppca_allocated(run));
  *copy = dense
              ? (ppca_matrix){values, rows, p, PPCA_DOUBLE, NULL, NULL}
              : (ppca_matrix){values, rows, p, PPCA_DOUBLE, given->column_start, given->row_index};
  for (size_t at = 0; !dense && at < given->column_start[p]; at++)
    values[at] = ppca_stored(given, at);
  for (size_t j = 0; dense && j < p; j++) {
    ppca_read(given, j, 0, given->rows, values + j * rows);
    if (closing)
      close_up(view, values + j * rows, values + j * rows);
    PPCA_TRY(ppca_poll(run));
  }
  if (closing)
    close_up(view, view->weight, counts);
  table->values = values;
  view->matrix = copy;
  ppca_view_reweigh(view, closing ? counts : view->weight);
  return PPCA_OK;
}

static ppca_status blank_wild(ppca_run *run, ppca_table *table, const ppca_prepared *record) {
  PPCA_TRY(ppca_own_table(run, table, false));
  const ppca_matrix *matrix = table->view.matrix;
  for (size_t i = 0; i < record->wild_count; i++) {
    const size_t row = record->wild[i], column = record->wild[i + record->wild_count];
    table->values[matrix->column_start ? ppca_seek(matrix, column, row)
                                       : row + column * matrix->rows] = NAN;
  }
  return PPCA_OK;
}

/* Refuses gaps, or gives their rows the count 0. Columns that are left out anyway spoil no row. */
static ppca_status exclude_gaps(ppca_run *run, ppca_view *view) {
  ppca_survey survey;
  ppca_view varying = *view;
  bool *varies = ppca_take(run, view->p, sizeof *varies);
  PPCA_TRY(ppca_survey_of(run, view, run->options.missing == PPCA_MISSING_DROP, &survey));
  for (size_t j = 0; j < view->p; j++)
    varies[j] = survey.variance[j] > 0;
  PPCA_TRY(ppca_keep_columns(run, &varying, varies));
  PPCA_TRY(ppca_keep_complete_rows(run, &varying));
  if (varying.rows < 2)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "fewer than two of the rows are complete");
  ppca_view_reweigh(view, varying.weight);
  return PPCA_OK;
}

ppca_status ppca_table_of(ppca_run *run, const ppca_view *given, bool robust, ppca_table *table,
                          ppca_prepared *record) {
  *table = (ppca_table){.view = *given};
  const ppca_view *view = &table->view;
  if (run->options.missing != PPCA_MISSING_EM)
    PPCA_TRY(exclude_gaps(run, &table->view));
  bool *varies = ppca_take(run, view->p, sizeof *varies);
  PPCA_TRY(ppca_extents_of(run, view, robust, &table->extent));
  double zeros = 0, cells = 0;
  for (size_t j = 0; j < view->p; j++) {
    const ppca_extent *extent = &table->extent[j];
    varies[j] = extent->varies;
    table->missing += extent->absent;
    zeros += varies[j] ? extent->zeros : 0;
    cells += varies[j] ? view->n - extent->absent : 0;
  }
  table->sparse = 2 * zeros > cells;
  if (robust)
    PPCA_TRY(ppca_record_wild(run, view, table->extent, record));
  if (record->wild_count > 0)
    PPCA_TRY(blank_wild(run, table, record));
  return ppca_keep_columns(run, &table->view, varies);
}
