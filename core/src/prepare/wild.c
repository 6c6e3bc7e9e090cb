/* Wild cells, such as missing-value codes, typing errors and spikes, found a column at a time.
 *
 * A cell is wild if it lies far from its column's median, and also stands apart from all the cells
 * nearer in. A long tail, a sparse count or a rare event is far, but does not stand apart. The
 * codes and filled means that ordinal/codes.c finds on short scales are wild too. */
#include "prepare/internal.h"

/* Far is this many times the range that leaves out `tail` of the cells at each end. For normal data
 * that is 15 standard deviations. */
static const double far_out = 6, tail = 0.1;

/* Apart is `jump` times as far as the cell before, or `sparse_jump` times in a column of many zeros
 * or ties, whose tail is long by nature. Few cells leave wide spaces by chance: after m cells off
 * the median, the jump must be larger by `chance` / m. */
static const double jump = 2, sparse_jump = 20, chance = 100;

enum { CELLS_PER_CHUNK = 1 << 17 };

typedef struct Scan {
  const ppca_view *view;
  const ppca_summary *summary;
  bool far;
  ppca_answers answers;
  size_t *count; /* of the wild cells of each column */
  size_t chunks;
} Scan;

static void narrow_limits(const Scan *scan, size_t column, double centre, double reach) {
  scan->answers.low[column] = fmax(scan->answers.low[column], centre - reach);
  scan->answers.high[column] = fmin(scan->answers.high[column], centre + reach);
}

/* If so many cells lie a twelfth of the range to either side of the mean, nothing can be far, and
 * the limits for new rows come from the mean and the range. This is part of the rule, and the same
 * in any storage. A short column with gaps always gets those from its quantiles. */
static bool has_short_tails(const Scan *scan, size_t column) {
  const ppca_summary *own = &scan->summary[column];
  const double range = own->most - own->least, step = range / far_out / 2;
  const double long_column = 1e4;
  if (!isfinite(own->mean + range) || (own->missing > 0 && own->count < long_column))
    return false;
  double workspace[PPCA_SEGMENT];
  const double below = own->mean - step, above = own->mean + step, needed = tail * own->count;
  const double zeros = ppca_unstored(scan->view, column);
  double lower = below > 0 ? zeros : 0, upper = above < 0 ? zeros : 0;
  for (ppca_segment cells = {0}; fmin(lower, upper) <= needed;) {
    if (!ppca_next_segment(scan->view->matrix, column, workspace, &cells))
      return false;
    for (size_t e = 0; e < cells.count; e++) {
      const double weight = ppca_weight(scan->view, ppca_segment_row(&cells, e));
      lower += cells.values[e] < below ? weight : 0;
      upper += cells.values[e] > above ? weight : 0;
    }
  }
  narrow_limits(scan, column, own->mean, (own->least == 0 ? sparse_jump : far_out / 2) * range);
  return true;
}

/* Sorts positive distances, and returns how many entries stand for them. No jump fits inside an
 * octave, so of many cells only each octave's least, with the count, and its most are kept. */
static size_t sort_distances(ppca_weighted *distant, size_t count) {
  enum { OCTAVES = 64, FEW = 4 * OCTAVES };
  double least = INFINITY, most = 0;
  for (size_t i = 0; i < count; i++) {
    least = distant[i].value < least ? distant[i].value : least;
    most = distant[i].value > most ? distant[i].value : most;
  }
  if (count < FEW || !(most < ldexp(least, OCTAVES - 2))) {
    ppca_sort_cells(distant, count);
    return count;
  }
  ppca_weighted ends[OCTAVES][2] = {0};
  const int first = ilogb(least);
  for (size_t i = 0; i < count; i++) {
    const double value = distant[i].value;
    ppca_weighted *end = ends[ilogb(value) - first];
    end[0].value = end[0].count > 0 && end[0].value < value ? end[0].value : value;
    end[1].value = end[1].value > value ? end[1].value : value;
    end[0].count += distant[i].count;
  }
  size_t kept = 0;
  for (size_t at = 0; at < 2 * (size_t)OCTAVES; at++)
    if (ends[at / 2][0].count > 0)
      distant[kept++] = ends[at / 2][at % 2];
  return kept;
}

/* How far from the median a cell may lie. `distant` is workspace for as many cells. */
static double reach_of(const ppca_weighted *cells, size_t length, double median, double range,
                       double least_jump, ppca_weighted *distant) {
  double last = 0, before = 0;
  size_t count = 0;
  for (size_t i = 0; i < length; i++) {
    const double distance = fabs(cells[i].value - median);
    if (distance > far_out * range)
      distant[count++] = (ppca_weighted){distance, cells[i].count};
    else if (distance > 0) {
      last = distance > last ? distance : last;
      before += cells[i].count;
    }
  }
  count = sort_distances(distant, count);
  for (size_t i = 0;; i++) {
    const double reach = before > 0 ? last * (least_jump + chance / before) : INFINITY;
    if (i == count || distant[i].value > reach)
      return fmax(reach, far_out * range);
    last = distant[i].value;
    before += distant[i].count;
  }
}

/* `cells` has space for twice the column's. */
static void set_limits(const Scan *scan, size_t j, ppca_weighted *cells) {
  const size_t length = ppca_read_cells(scan->view, j, cells), column = scan->view->columns[j];
  const ppca_quantiles quantiles = ppca_quantiles_of(cells, length, tail, cells + length);
  const bool sparse =
      quantiles.lower == 0 || quantiles.upper == 0 || quantiles.lower == quantiles.upper;
  const double reach = reach_of(cells, length, quantiles.median, quantiles.upper - quantiles.lower,
                                sparse ? sparse_jump : jump, cells + length);
  narrow_limits(scan, column, quantiles.median, reach);
}

/* Counts a column's wild cells, and unless `rows` is NULL lists their rows. */
static size_t list_wild(const Scan *scan, size_t column, size_t *rows) {
  const ppca_matrix *matrix = scan->view->matrix;
  const double low = scan->answers.low[column], high = scan->answers.high[column];
  if (scan->summary[column].least >= low && scan->summary[column].most <= high &&
      !scan->answers.whole[column])
    return 0;
  const bool all_rows = matrix->column_start && (low > 0 || high < 0);
  const size_t end = all_rows ? matrix->rows : ppca_column_start(matrix, column + 1);
  size_t count = 0;
  for (size_t at = all_rows ? 0 : ppca_column_start(matrix, column); at < end; at++) {
    const size_t row = all_rows ? at : ppca_row_at(matrix, column, at);
    const double x = all_rows ? ppca_element(matrix, row, column) : ppca_stored(matrix, at);
    if (ppca_weight(scan->view, row) == 0 || !ppca_is_no_answer(&scan->answers, column, x))
      continue;
    if (rows)
      rows[count] = row;
    count++;
  }
  return count;
}

static ppca_status scan_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  (void)sum;
  const Scan *scan = context;
  const ppca_view *view = scan->view;
  const size_t end = ppca_chunk_start(view->p, scan->chunks, chunk + 1);
  ppca_weighted *cells = ppca_scratch(run, 2 * (view->matrix->rows + 1), sizeof *cells);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = ppca_chunk_start(view->p, scan->chunks, chunk); j < end; j++) {
    if (scan->far && !has_short_tails(scan, view->columns[j]))
      set_limits(scan, j, cells);
    scan->count[j] = list_wild(scan, view->columns[j], NULL);
  }
  return ppca_poll(run);
}

ppca_status ppca_find_wild(ppca_run *run, const ppca_view *view, const ppca_summary *summary,
                           bool far, const bool *wanted, ppca_prepared *record) {
  const size_t total = view->matrix->columns, cells = ppca_stored_count(view->matrix);
  size_t count = 0, *counts = ppca_scratch(run, view->p, sizeof *counts);
  Scan scan = {view, summary, far, .count = counts,
               .chunks = ppca_min(cells / CELLS_PER_CHUNK + 1, view->p)};
  PPCA_TRY(ppca_answers_init(run, total, &scan.answers));
  PPCA_TRY(ppca_find_codes(run, view, summary, wanted, &scan.answers));
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = scan_chunk,
                                           .context = &scan,
                                           .count = scan.chunks,
                                           .work = 8 * (double)cells,
                                           .stage = "screening the columns"}));
  for (size_t j = 0; j < view->p; j++)
    count += counts[j];
  record->limits = far || count > 0 ? scan.answers.low : NULL;
  record->wild_count = count;
  record->wild = ppca_scratch(run, 2 * count, sizeof *record->wild);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0, listed = 0; j < view->p; j++) {
    if (counts[j] > 0)
      list_wild(&scan, view->columns[j], record->wild + listed);
    for (size_t i = 0; i < counts[j]; i++)
      record->wild[count + listed++] = view->columns[j];
  }
  return PPCA_OK;
}

/* A wild zero has no place in sparse storage to become NaN in. */
ppca_status ppca_blank_wild(ppca_run *run, const ppca_prepared *record, ppca_table *table) {
  const size_t count = record->wild_count, *rows = record->wild, *columns = rows + count;
  bool stays_sparse = ppca_is_mostly_zero(table);
  for (size_t i = 0; stays_sparse && i < count; i++)
    stays_sparse = ppca_element(table->view.matrix, rows[i], columns[i]) != 0;
  PPCA_TRY(ppca_own_table(run, table, stays_sparse ? PPCA_SAME_STORAGE : PPCA_DENSE_STORAGE));
  const ppca_matrix *matrix = table->view.matrix;
  for (size_t i = 0; i < count; i++)
    table->values[matrix->column_start ? ppca_seek(matrix, columns[i], rows[i])
                                       : rows[i] + columns[i] * matrix->rows] = NAN;
  return PPCA_OK;
}
