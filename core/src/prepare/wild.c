/* A cell is wild if it lies far from its column's median, and also stands apart from all the cells
 * nearer in. A long tail, a sparse count or a rare event is far, but does not stand apart. */
#include "prepare/prepare.h"

#include "base/base.h"
#include "data/data.h"

/* Far is this many times the range that leaves out `tail` of the cells at each end. For normal data
 * that is 15 standard deviations. */
static const double far = 6, tail = 0.1;

/* Apart is `jump` times as far as the cell before, or `sparse_jump` times in a column of many zeros
 * or ties, whose tail is long by nature. Few cells leave wide spaces by chance: after m cells off
 * the median, the jump must be larger by `chance` / m. */
static const double jump = 2, sparse_jump = 20, chance = 100;

enum { LANES = 8, CELLS_PER_TURN = 1 << 17 };

typedef struct Scan {
  const ppca_view *view;
  ppca_extent *extents;
  bool robust;
  size_t turns;
} Scan;

static void set_range(ppca_extent *extent, double least, double most, double epsilon) {
  const double half = most / 2 - least / 2;
  extent->varies = half > epsilon * fmax(fabs(least), fabs(most));
}

/* Settles a complete column in two quick passes, if its bulk is so wide that nothing can be far. */
static bool settle_quickly(const Scan *scan, const double *x, size_t n, ppca_extent *extent) {
  double least[LANES], most[LANES], sum[LANES] = {0};
  for (size_t lane = 0; lane < LANES; lane++)
    least[lane] = most[lane] = x[0];
  for (size_t i = 0; i < n; i += LANES)
    for (size_t lane = 0; lane < (i + LANES <= n ? LANES : n - i); lane++) {
      least[lane] = x[i + lane] < least[lane] ? x[i + lane] : least[lane];
      most[lane] = x[i + lane] > most[lane] ? x[i + lane] : most[lane];
      sum[lane] += x[i + lane];
    }
  for (size_t lane = 1; lane < LANES; lane++) {
    least[0] = fmin(least[0], least[lane]);
    most[0] = fmax(most[0], most[lane]);
    sum[0] += sum[lane];
  }
  const double mean = sum[0] / (double)n, range = most[0] - least[0];
  if (!isfinite(mean + range))
    return false;
  const double below = mean - range / far / 2, above = mean + range / far / 2;
  size_t lower = 0, upper = 0, zeros = 0;
  for (size_t i = 0; i < n; i++) {
    lower += x[i] < below;
    upper += x[i] > above;
    zeros += x[i] == 0;
  }
  if (scan->robust && (double)ppca_min(lower, upper) <= tail * (double)n)
    return false;
  const double reach = scan->robust ? (least[0] == 0 ? sparse_jump : far / 2) * range : INFINITY;
  *extent = (ppca_extent){mean - reach, mean + reach, .mean = mean, .zeros = (double)zeros};
  set_range(extent, least[0], most[0], ppca_epsilon(scan->view->matrix));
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

/* How far from the median a cell may lie. `distant` is room for as many cells. */
static double reach_of(const ppca_weighted *cells, size_t length, double median, double bulk,
                       double least_jump, ppca_weighted *distant) {
  double last = 0, before = 0;
  size_t count = 0;
  for (size_t i = 0; i < length; i++) {
    const double distance = fabs(cells[i].value - median);
    if (distance > far * bulk)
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
      return fmax(reach, far * bulk);
    last = distant[i].value;
    before += distant[i].count;
  }
}

static void set_limits(ppca_weighted *cells, size_t length, double n, ppca_weighted *room,
                       ppca_extent *extent) {
  const double outside = floor(tail * n);
  double lower = 0, upper = 0, median = 0, nonzero = 0;
  for (size_t i = 0; i < length; i++)
    nonzero += cells[i].value != 0 ? cells[i].count : 0;
  if (nonzero > outside) {
    lower = ppca_select_cell(cells, length, outside);
    upper = ppca_select_cell(cells, length, n - 1 - outside);
    median = ppca_select_cell(cells, length, floor((n - 1) / 2));
  }
  const bool sparse = lower == 0 || upper == 0 || lower == upper;
  const double reach =
      reach_of(cells, length, median, upper - lower, sparse ? sparse_jump : jump, room);
  extent->low = median - reach;
  extent->high = median + reach;
}

static void describe_tame(const ppca_weighted *cells, size_t length, double epsilon,
                          ppca_extent *extent) {
  double least = INFINITY, most = -INFINITY, sum = 0, count = 0;
  for (size_t i = 0; i < length; i++) {
    const double x = cells[i].value;
    if (ppca_is_wild(extent, x))
      continue;
    least = x < least ? x : least;
    most = x > most ? x : most;
    sum += cells[i].count * x;
    count += cells[i].count;
    extent->zeros += x == 0 ? cells[i].count : 0;
  }
  extent->mean = sum / count;
  set_range(extent, least, most, epsilon);
}

/* Counts the stored cells that are missing or wild, and lists the rows of the wild ones. */
static void count_cells(const ppca_view *view, size_t j, ppca_extent *extent, size_t *rows) {
  const ppca_matrix *matrix = view->matrix;
  const size_t column = view->columns[j], end = ppca_column_start(matrix, column + 1);
  const bool omitted = matrix->column_start && ppca_is_wild(extent, 0);
  const size_t first = omitted ? 0 : ppca_column_start(matrix, column);
  extent->wild = extent->gaps = 0;
  for (size_t at = first; at < (omitted ? matrix->rows : end); at++) {
    const size_t row = omitted ? at : ppca_row_at(matrix, column, at);
    const double x = omitted ? ppca_element(matrix, row, column) : ppca_stored(matrix, at);
    if (ppca_weight(view, row) == 0)
      continue;
    extent->gaps += isnan(x) != 0;
    if (rows && ppca_is_wild(extent, x))
      rows[extent->wild] = row;
    extent->wild += ppca_is_wild(extent, x);
  }
}

/* False if the column holds an Inf. */
static bool settle_exactly(const Scan *scan, size_t j, ppca_weighted *cells, ppca_extent *extent) {
  const size_t length = ppca_read_cells(scan->view, j, cells);
  double n = 0;
  for (size_t i = 0; i < length; i++) {
    if (isinf(cells[i].value))
      return false;
    n += cells[i].count;
  }
  *extent = (ppca_extent){-INFINITY, INFINITY, .absent = scan->view->n - n};
  if (scan->robust && length > 0)
    set_limits(cells, length, n, cells + length, extent);
  describe_tame(cells, length, ppca_epsilon(scan->view->matrix), extent);
  count_cells(scan->view, j, extent, NULL);
  return true;
}

static ppca_status scan_turn(ppca_run *run, void *context, size_t turn, double *sum) {
  (void)sum;
  const Scan *scan = context;
  const ppca_view *view = scan->view;
  const size_t rows = view->matrix->rows, end = ppca_turn_start(view->p, scan->turns, turn + 1);
  const bool plain = !view->weight && !view->matrix->column_start;
  double *room = ppca_doubles(run, rows);
  ppca_weighted *cells = ppca_take(run, 2 * (rows + 1), sizeof *cells);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = ppca_turn_start(view->p, scan->turns, turn); j < end; j++) {
    ppca_extent *extent = &scan->extents[j];
    if (plain && settle_quickly(scan, ppca_peek(view->matrix, view->columns[j], 0, rows, room),
                                rows, extent))
      continue;
    if (!settle_exactly(scan, j, cells, extent))
      return PPCA_ERROR_NONFINITE;
  }
  return ppca_poll(run);
}

ppca_status ppca_extents_of(ppca_run *run, const ppca_view *view, bool robust,
                            ppca_extent **extents) {
  const size_t cells = ppca_column_start(view->matrix, view->matrix->columns);
  Scan scan = {view, *extents = ppca_take(run, view->p, sizeof **extents), robust,
               ppca_min(cells / CELLS_PER_TURN + 1, view->p)};
  PPCA_TRY(ppca_allocated(run));
  const ppca_status status = ppca_parallel(run, &(ppca_loop){.task = scan_turn,
                                                             .context = &scan,
                                                             .count = scan.turns,
                                                             .work = 8 * (double)cells,
                                                             .stage = "screening the columns"});
  ppca_survey survey; /* names the cell, which a worker cannot */
  if (status == PPCA_ERROR_NONFINITE)
    PPCA_TRY(ppca_survey_of(run, view, true, &survey));
  return status;
}

ppca_status ppca_record_wild(ppca_run *run, const ppca_view *view, const ppca_extent *extents,
                             ppca_prepared *record) {
  const size_t total = view->matrix->columns;
  size_t count = 0;
  for (size_t j = 0; j < view->p; j++)
    count += extents[j].wild;
  record->wild_count = count;
  record->wild = ppca_take(run, 2 * count, sizeof *record->wild);
  record->limits = ppca_doubles(run, 2 * total);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < 2 * total; at++)
    record->limits[at] = at < total ? -INFINITY : INFINITY;
  for (size_t j = 0, listed = 0; j < view->p; j++) {
    ppca_extent extent = extents[j];
    record->limits[view->columns[j]] = extent.low;
    record->limits[view->columns[j] + total] = extent.high;
    if (extent.wild > 0)
      count_cells(view, j, &extent, record->wild + listed);
    for (size_t i = 0; i < extent.wild; i++)
      record->wild[count + listed++] = view->columns[j];
  }
  return PPCA_OK;
}
