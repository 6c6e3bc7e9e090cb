/* Cross-products of a sparse matrix, from its stored entries alone.
 *
 * A column that is at least half zeros has mean^2 <= variance, so it keeps its digits unshifted.
 * Any other is shifted and read in full, which at most doubles its entries. */
#include "base/parallel.h"
#include "data/moments.h"

#include <string.h>

enum { HEIGHT = 2048 };

typedef struct Pass {
  const ppca_view *view;
  const ppca_sums *sums;
  size_t turns;
} Pass;

typedef struct Entry {
  size_t column;
  double value;
} Entry;

/* Rows first..first + count - 1, stored row by row. */
typedef struct Strip {
  size_t first, count;
  size_t *cursor; /* for each column, its first stored entry that is still unread */
  size_t *end;    /* for each row, the end of its entries */
  double *room;
} Strip;

static double choose_shift(const ppca_view *view, size_t column) {
  const ppca_matrix *matrix = view->matrix;
  double mass = 0, mean = 0;
  for (size_t at = matrix->column_start[column]; at < matrix->column_start[column + 1]; at++) {
    const double weight = ppca_weight(view, matrix->row_index[at]);
    mass += weight;
    if (weight > 0)
      mean += weight / mass * (ppca_stored(matrix, at) - mean);
  }
  return mass > view->n / 2 ? mean * (mass / view->n) : 0;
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

/* Advances the end of each row past its entry of column j; with `entries`, stores that too. */
static void place_column(const Pass *pass, Strip *strip, size_t j, Entry *entries) {
  const ppca_matrix *matrix = pass->view->matrix;
  const size_t column = pass->view->columns[j];
  const double shift = pass->sums->shift[j];
  if (shift != 0) {
    if (entries)
      ppca_read(matrix, column, strip->first, strip->count, strip->room);
    for (size_t i = 0; i < strip->count; i++) {
      if (entries)
        entries[strip->end[i]] = (Entry){j, strip->room[i] - shift};
      strip->end[i]++;
    }
    return;
  }
  size_t at = strip->cursor[j];
  for (; at < matrix->column_start[column + 1]; at++) {
    const size_t i = matrix->row_index[at] - strip->first;
    if (i >= strip->count)
      break;
    if (entries)
      entries[strip->end[i]] = (Entry){j, ppca_stored(matrix, at)};
    strip->end[i]++;
  }
  if (entries)
    strip->cursor[j] = at;
}

static ppca_status sum_strip(ppca_run *run, const Pass *pass, Strip *strip, double *sum) {
  const size_t p = pass->view->p, order = pass->sums->order;
  memset(strip->end, 0, strip->count * sizeof *strip->end);
  for (size_t j = 0; j < p; j++)
    place_column(pass, strip, j, NULL);
  size_t total = 0;
  for (size_t i = 0; i < strip->count; i++) {
    total += strip->end[i];
    strip->end[i] = total - strip->end[i];
  }
  ppca_block *mark = run->stack;
  Entry *entries = ppca_take(run, total, sizeof *entries);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    place_column(pass, strip, j, entries);

  for (size_t i = 0, begin = 0; i < strip->count; begin = strip->end[i++]) {
    const double weight = ppca_weight(pass->view, strip->first + i);
    for (size_t a = begin; weight > 0 && a < strip->end[i]; a++) {
      const double weighted = weight * entries[a].value;
      double *products = sum + order * (1 + entries[a].column);
      sum[entries[a].column] += weighted;
      for (size_t b = a; b < strip->end[i]; b++)
        products[entries[b].column] += weighted * entries[b].value;
    }
  }
  ppca_release(run, mark);
  return ppca_poll(run);
}

static ppca_status sum_turn(ppca_run *run, void *context, size_t turn, double *sum) {
  const Pass *pass = context;
  const ppca_view *view = pass->view;
  const size_t limit = ppca_turn_start(view->matrix->rows, pass->turns, turn + 1);
  Strip strip = {.first = ppca_turn_start(view->matrix->rows, pass->turns, turn),
                 .cursor = ppca_take(run, view->p, sizeof(size_t)),
                 .end = ppca_take(run, HEIGHT, sizeof(size_t)),
                 .room = ppca_doubles(run, HEIGHT)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view->p; j++)
    strip.cursor[j] = ppca_seek(view->matrix, view->columns[j], strip.first);
  for (; strip.first < limit; strip.first += strip.count) {
    skip_empty_rows(pass, &strip, limit);
    PPCA_TRY(sum_strip(run, pass, &strip, sum));
  }
  return PPCA_OK;
}

ppca_status ppca_sum_sparse(ppca_run *run, const ppca_view *view, const ppca_sums *sums) {
  const size_t stored = view->matrix->column_start[view->matrix->columns];
  const size_t length = sums->order * (sums->order + 1);
  Pass pass = {view, sums, ppca_turns(stored / ppca_max(length / 4, HEIGHT), view->p)};
  for (size_t j = 0; j < view->p; j++)
    sums->shift[j] = choose_shift(view, view->columns[j]);
  return ppca_parallel(run, &(ppca_loop){.task = sum_turn,
                                         .context = &pass,
                                         .count = pass.turns,
                                         .work = 100 * (double)stored,
                                         .total = sums->total,
                                         .length = length,
                                         .stage = "reading the data"});
}
