/* Cross-products of a sparse matrix, from its stored entries alone.
 *
 * A column that is not mostly zeros is shifted and read in full, which at most doubles its entries.
 */
#include "data/data.h"

#include <string.h>

enum {
  HEIGHT = 2048, /* rows of a strip; the products are read and written once for each */
  BAND = 64      /* columns of the products that a thread takes at a time */
};

_Static_assert(PPCA_MAX_ORDER <= UINT16_MAX, "a strip numbers its columns in 16 bits");

typedef struct Pass {
  const ppca_view *view;
  const ppca_sums *sums;
  size_t chunks;
} Pass;

typedef struct Cell {
  uint32_t row, position;
} Cell;

/* Rows first..first + count - 1, stored row by row, with an index by column. */
typedef struct Strip {
  const Pass *pass;
  size_t first, count;
  size_t *cursor; /* for each column, its first stored entry that is still unread */
  size_t *end;    /* for each row, the end of its entries */
  double *values;
  uint16_t *columns;
  Cell *cells;
  size_t *first_cell; /* of each column, and their end */
  double *workspace, *sum;
} Strip;

static double choose_shift(const ppca_view *view, size_t column) {
  const ppca_matrix *matrix = view->matrix;
  double mass = 0, mean = 0;
  if (ppca_may_stay_uncentred(view, column))
    return 0;
  for (size_t at = matrix->column_start[column]; at < matrix->column_start[column + 1]; at++) {
    const double weight = ppca_weight(view, matrix->row_index[at]);
    mass += weight;
    if (weight > 0)
      mean += weight / mass * (ppca_stored(matrix, at) - mean);
  }
  return mean * (mass / view->n);
}

/* Moves the strip on to the next row that has an entry, or to `limit`. */
static void skip_empty_rows(const Pass *pass, Strip *strip, size_t limit) {
  const ppca_matrix *matrix = pass->view->matrix;
  size_t next = limit;
  for (size_t j = 0; j < pass->view->p; j++)
    if (pass->sums->shift[j] != 0)
      next = strip->first;
    else if (strip->cursor[j] < matrix->column_start[pass->view->columns[j] + 1])
      next = ppca_min(next, matrix->row_index[strip->cursor[j]]);
  strip->first = next;
  strip->count = ppca_min(HEIGHT, limit - next);
}

/* Advances the end of each row past its entry of column j, and once there is room stores that too.
 * Returns `placed`, raised by the column's entries. */
static size_t place_column(const Pass *pass, Strip *strip, size_t j, size_t placed) {
  const ppca_matrix *matrix = pass->view->matrix;
  const size_t column = pass->view->columns[j];
  const double shift = pass->sums->shift[j];
  size_t at = strip->cursor[j];
  if (shift != 0 && strip->values)
    ppca_read(matrix, column, strip->first, strip->count, strip->workspace);
  for (size_t i = 0; shift != 0 || at < matrix->column_start[column + 1]; i++, at++, placed++) {
    const size_t row = shift != 0 ? i : matrix->row_index[at] - strip->first;
    if (row >= strip->count)
      break;
    const size_t position = strip->end[row]++;
    if (!strip->values)
      continue;
    strip->values[position] = shift != 0 ? strip->workspace[row] - shift : ppca_stored(matrix, at);
    strip->columns[position] = (uint16_t)j;
    strip->cells[placed] = (Cell){(uint32_t)row, (uint32_t)position};
  }
  if (shift == 0 && strip->values)
    strip->cursor[j] = at;
  return placed;
}

/* The rows lie too far apart for the processor to guess which comes next. */
static void prefetch_row(const Strip *strip, Cell cell) {
  enum { LINE = 8, MOST = 8 * LINE };
  __builtin_prefetch(strip->columns + cell.position);
  __builtin_prefetch(strip->columns + cell.position + 4 * LINE);
  for (size_t b = cell.position; b < ppca_min(strip->end[cell.row], cell.position + MOST);
       b += LINE)
    __builtin_prefetch(strip->values + b);
}

/* Each cell of column j multiplies the rest of its row. Returns the sum of the column. */
static double sum_column(const Strip *strip, size_t j, double *restrict products) {
  const ppca_view *view = strip->pass->view;
  const double *restrict values = strip->values;
  const uint16_t *restrict columns = strip->columns;
  double total = 0;
  for (size_t c = strip->first_cell[j]; c < strip->first_cell[j + 1]; c++) {
    const Cell cell = strip->cells[c];
    const double weight = ppca_weight(view, strip->first + cell.row);
    if (weight == 0)
      continue;
    if (view->p > BAND && c + 1 < strip->first_cell[view->p])
      prefetch_row(strip, strip->cells[c + 1]);
    const double weighted = weight * values[cell.position];
    const size_t end = strip->end[cell.row];
    total += weighted;
#pragma GCC unroll 4
    for (size_t b = cell.position; b < end; b++)
      products[columns[b]] += weighted * values[b];
  }
  return total;
}

/* Millions of equal terms would all round the same way, so a column with many is summed apart. */
static ppca_status sum_band(ppca_run *run, void *context, size_t band, double *unused) {
  (void)unused;
  const Strip *strip = context;
  const size_t p = strip->pass->view->p;
  double *part = ppca_zeros(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = band * BAND; j < ppca_min((band + 1) * BAND, p); j++) {
    double *products = strip->sum + strip->pass->sums->order * (1 + j);
    const bool apart = (strip->first_cell[j + 1] - strip->first_cell[j]) * BAND > p - j;
    strip->sum[j] += sum_column(strip, j, apart ? part : products);
    for (size_t i = j; apart && i < p; i++) {
      products[i] += part[i];
      part[i] = 0;
    }
  }
  return PPCA_OK;
}

static ppca_status sum_strip(ppca_run *run, const Pass *pass, Strip *strip) {
  const size_t p = pass->view->p;
  memset(strip->end, 0, strip->count * sizeof *strip->end);
  strip->values = NULL;
  for (size_t j = 0; j < p; j++)
    strip->first_cell[j + 1] = place_column(pass, strip, j, strip->first_cell[j]);
  size_t total = 0;
  double work = 0;
  for (size_t i = 0; i < strip->count; i++) {
    work += 4 * (double)(strip->end[i] * strip->end[i]);
    total += strip->end[i];
    strip->end[i] = total - strip->end[i];
  }
  ppca_block *mark = ppca_mark(run);
  strip->values = ppca_doubles(run, total);
  strip->columns = ppca_scratch(run, total, sizeof *strip->columns);
  strip->cells = ppca_scratch(run, total, sizeof *strip->cells);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    place_column(pass, strip, j, strip->first_cell[j]);
  PPCA_TRY(ppca_parallel(
      run, &(ppca_loop){
               .task = sum_band, .context = strip, .count = (p + BAND - 1) / BAND, .work = work}));
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status sum_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  const ppca_view *view = pass->view;
  const size_t limit = ppca_chunk_start(view->matrix->rows, pass->chunks, chunk + 1);
  Strip strip = {.pass = pass,
                 .sum = sum,
                 .first_cell = ppca_scratch_zeros(run, view->p + 1, sizeof(size_t)),
                 .first = ppca_chunk_start(view->matrix->rows, pass->chunks, chunk),
                 .cursor = ppca_scratch(run, view->p, sizeof(size_t)),
                 .end = ppca_scratch(run, HEIGHT, sizeof(size_t)),
                 .workspace = ppca_doubles(run, HEIGHT)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view->p; j++)
    strip.cursor[j] = ppca_seek(view->matrix, view->columns[j], strip.first);
  for (; strip.first < limit; strip.first += strip.count) {
    skip_empty_rows(pass, &strip, limit);
    ppca_stage(run, "reading the data", (double)strip.first / (double)limit);
    PPCA_TRY(sum_strip(run, pass, &strip));
  }
  return PPCA_OK;
}

ppca_status ppca_sum_sparse(ppca_run *run, const ppca_view *view, const ppca_sums *sums) {
  const size_t stored = ppca_stored_count(view->matrix);
  const size_t length = sums->order * (sums->order + 1);
  Pass pass = {view, sums, ppca_chunks(stored / ppca_max(length / 4, HEIGHT), view->p)};
  for (size_t j = 0; j < view->p; j++)
    sums->shift[j] = choose_shift(view, view->columns[j]);
  if (pass.chunks == 1) /* which then has the threads to itself */
    return sum_chunk(run, &pass, 0, sums->total);
  return ppca_parallel(run, &(ppca_loop){.task = sum_chunk,
                                         .context = &pass,
                                         .count = pass.chunks,
                                         .work = 100 * (double)stored,
                                         .total = sums->total,
                                         .length = length,
                                         .stage = "reading the data"});
}
