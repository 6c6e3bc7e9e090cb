/* A table: the caller's rows until a cell has to change, with the summary of each column and the
 * rows sorted out by their missing cells. */
#include "data/data.h"

size_t ppca_missing_cells(const ppca_table *table) {
  size_t missing = 0;
  for (size_t j = 0; j < table->view.p; j++)
    missing += table->summary[table->view.columns[j]].missing;
  return missing;
}

bool ppca_is_mostly_zero(const ppca_table *table) {
  double zeros = 0, cells = 0;
  for (size_t j = 0; j < table->view.p; j++) {
    zeros += table->summary[table->view.columns[j]].zeros;
    cells += table->summary[table->view.columns[j]].count;
  }
  return 2 * zeros > cells;
}

ppca_status ppca_index_table(ppca_run *run, ppca_table *table) {
  table->missing = NULL;
  table->complete = table->distinct = table->view;
  if (ppca_missing_cells(table) == 0)
    return PPCA_OK;
  ppca_stage(run, "finding the missing values", 0);
  PPCA_TRY(ppca_count_missing(run, &table->view, &table->missing));
  PPCA_TRY(ppca_keep_rows(run, &table->complete, table->missing, 0));
  return ppca_distinct_rows(run, &table->view, &table->distinct);
}

ppca_status ppca_summarise_table(ppca_run *run, ppca_table *table) {
  PPCA_TRY(ppca_summarise(run, &table->view, table->summary));
  return ppca_index_table(run, table);
}

/* Moves the entries of the rows with a positive count to the front. */
static void close_up(const ppca_view *view, const double *in, double *out) {
  for (size_t i = 0; i < view->matrix->rows; i++)
    if (view->weight[i] > 0)
      *out++ = in[i];
}

const double *ppca_counted_cells(const ppca_view *view, size_t column, double *workspace) {
  const double *cells = ppca_peek(view->matrix, column, 0, view->matrix->rows, workspace);
  if (view->rows == view->matrix->rows)
    return cells;
  close_up(view, cells, workspace);
  return workspace;
}

typedef struct Copy {
  const ppca_view *view;
  size_t rows, chunks;
  double *values;
} Copy;

static ppca_status copy_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  (void)sum;
  const Copy *copy = context;
  const ppca_matrix *given = copy->view->matrix;
  const size_t end = ppca_chunk_start(given->columns, copy->chunks, chunk + 1);
  double *whole = ppca_doubles(run, copy->rows < given->rows ? given->rows : 0);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = ppca_chunk_start(given->columns, copy->chunks, chunk); j < end; j++)
    if (copy->rows < given->rows)
      close_up(copy->view, ppca_peek(given, j, 0, given->rows, whole),
               copy->values + j * copy->rows);
    else
      ppca_read(given, j, 0, given->rows, copy->values + j * copy->rows);
  return ppca_poll(run);
}

ppca_status ppca_own_table(ppca_run *run, ppca_table *table, ppca_storage storage) {
  ppca_view *view = &table->view;
  const ppca_matrix *given = view->matrix;
  const bool closing = storage == PPCA_SERIES_STORAGE && view->rows < given->rows;
  const bool dense = storage != PPCA_SAME_STORAGE || !given->column_start;
  if (table->values && !closing && dense == !given->column_start)
    return PPCA_OK;
  const size_t p = given->columns, rows = closing ? view->rows : given->rows;
  ppca_matrix *copy = ppca_scratch(run, 1, sizeof *copy);
  double *values = dense ? ppca_scratch(run, rows, p * sizeof(double))
                         : ppca_doubles(run, given->column_start[p]);
  double *counts = closing ? ppca_doubles(run, rows) : NULL;
  PPCA_TRY(ppca_allocated(run));
  *copy = dense
              ? (ppca_matrix){values, rows, p, PPCA_DOUBLE, NULL, NULL}
              : (ppca_matrix){values, rows, p, PPCA_DOUBLE, given->column_start, given->row_index};
  for (size_t at = 0; !dense && at < given->column_start[p]; at++)
    values[at] = ppca_stored(given, at);
  Copy columns = {view, rows, ppca_min(p, 32), values};
  if (dense)
    PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = copy_chunk,
                                             .context = &columns,
                                             .count = columns.chunks,
                                             .work = 16 * (double)rows * (double)p}));
  if (closing)
    close_up(view, view->weight, counts);
  table->values = values;
  view->matrix = copy;
  ppca_view_reweigh(view, closing ? counts : view->weight);
  return PPCA_OK;
}
