/* The count, mean, variance and range of each column's observed cells, in one pass.
 *
 * A segment is summed about one of its own values, which keeps the digits of data far from zero.
 * Segments are merged by the update of Chan, Golub and LeVeque (1983):
 *
 *   scatter = scatter_a + scatter_b + (mean_a - mean_b)^2 n_a n_b / (n_a + n_b) */
#include "data/data.h"

enum { LANES = 4, CELLS_PER_CHUNK = 1 << 17 };

typedef struct Pass {
  const ppca_view *view;
  ppca_summary *summary;
  size_t chunks;
} Pass;

/* Until a column is finished, `variance` holds its scatter. */
static void merge(ppca_summary *into, const ppca_summary *part) {
  const double share = part->count / (into->count + part->count), step = part->mean - into->mean;
  into->variance += part->variance + into->count * share * step * step;
  into->mean += share * step;
  into->count += part->count;
  into->zeros += part->zeros;
  into->least = fmin(into->least, part->least);
  into->most = fmax(into->most, part->most);
}

/* In lanes, which the compiler turns into vectors. A NaN shows in the mean. */
static ppca_summary sum_unweighted(const double *x, size_t count) {
  double sum[LANES] = {0}, squares[LANES] = {0}, zeros[LANES] = {0}, least[LANES], most[LANES];
  for (size_t lane = 0; lane < LANES; lane++)
    least[lane] = most[lane] = x[0];
  for (size_t i = 0; i < count; i += LANES)
    for (size_t lane = 0; lane < (i + LANES <= count ? LANES : count - i); lane++) {
      const double value = x[i + lane], deviation = value - x[0];
      sum[lane] += deviation;
      squares[lane] += deviation * deviation;
      zeros[lane] += value == 0 ? 1 : 0;
      least[lane] = value < least[lane] ? value : least[lane];
      most[lane] = value > most[lane] ? value : most[lane];
    }
  for (size_t lane = 1; lane < LANES; lane++) {
    sum[0] += sum[lane];
    squares[0] += squares[lane];
    zeros[0] += zeros[lane];
    least[0] = least[lane] < least[0] ? least[lane] : least[0];
    most[0] = most[lane] > most[0] ? most[lane] : most[0];
  }
  const double offset = sum[0] / (double)count;
  return (ppca_summary){
      (double)count, zeros[0], x[0] + offset, squares[0] - sum[0] * offset, least[0], most[0], 0};
}

/* About the value of the heaviest row. */
static ppca_summary sum_weighted(const double *x, const double *weight, size_t count) {
  size_t heaviest = 0;
  for (size_t i = 0; i < count; i++)
    heaviest = weight[i] > weight[heaviest] ? i : heaviest;
  ppca_summary part = {.least = x[0], .most = x[0]};
  double sum = 0;
  for (size_t i = 0; i < count; i++) {
    const double deviation = x[i] - x[heaviest];
    part.count += weight[i];
    sum += weight[i] * deviation;
    part.variance += weight[i] * deviation * deviation;
    part.zeros += x[i] == 0 ? weight[i] : 0;
    part.least = x[i] < part.least ? x[i] : part.least;
    part.most = x[i] > part.most ? x[i] : part.most;
  }
  part.mean = x[heaviest] + sum / part.count;
  part.variance -= sum * (sum / part.count);
  return part;
}

static void add_segment(const ppca_view *view, const ppca_segment *cells, ppca_summary *summary) {
  ppca_summary part = {.mean = NAN};
  if (!view->weight && summary->missing == 0)
    part = sum_unweighted(cells->values, cells->count);
  if (isnan(part.mean)) {
    double x[PPCA_SEGMENT] = {0}, weight[PPCA_SEGMENT] = {0};
    size_t count = 0, missing = 0;
    for (size_t e = 0; e < cells->count; e++) {
      const double own = weight[count] = ppca_weight(view, ppca_segment_row(cells, e));
      const bool observed = !isnan(x[count] = cells->values[e]);
      count += (size_t)(own > 0) & observed;
      missing += (size_t)(own > 0) & !observed;
    }
    summary->missing += missing;
    if (count == 0)
      return;
    part = view->weight ? sum_weighted(x, weight, count) : sum_unweighted(x, count);
  }
  merge(summary, &part);
}

static ppca_status summarise_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  (void)sum;
  const Pass *pass = context;
  const ppca_view *view = pass->view;
  const size_t end = ppca_chunk_start(view->p, pass->chunks, chunk + 1);
  double workspace[PPCA_SEGMENT];
  for (size_t j = ppca_chunk_start(view->p, pass->chunks, chunk); j < end; j++) {
    const size_t column = view->columns[j];
    const double zeros = ppca_unstored(view, column);
    ppca_summary own = {.least = INFINITY, .most = -INFINITY};
    for (ppca_segment cells = {0}; ppca_next_segment(view->matrix, column, workspace, &cells);)
      add_segment(view, &cells, &own);
    if (zeros > 0)
      merge(&own, &(ppca_summary){.count = zeros, .zeros = zeros});
    own.mean = own.count > 0 ? own.mean : NAN;
    own.variance = own.count > 0 && !(own.variance < 0) ? own.variance / own.count : 0;
    pass->summary[column] = own;
  }
  return ppca_poll(run);
}

ppca_status ppca_summarise(ppca_run *run, const ppca_view *view, ppca_summary *summary) {
  const size_t cells = ppca_column_start(view->matrix, view->matrix->columns);
  Pass pass = {view, summary, ppca_min(cells / CELLS_PER_CHUNK + 1, view->p)};
  return ppca_parallel(run, &(ppca_loop){.task = summarise_chunk,
                                         .context = &pass,
                                         .count = pass.chunks,
                                         .work = 16 * (double)cells,
                                         .stage = "reading the data"});
}

ppca_status ppca_overflow(ppca_run *run) {
  return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the squares of the values overflow");
}

ppca_status ppca_infinite_cell(ppca_run *run, size_t row, size_t column) {
  return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "row %zu, %s is infinite", row + 1,
                   ppca_name_column(run, column).text);
}

static ppca_status name_bad_cell(ppca_run *run, const ppca_view *view, size_t column,
                                 bool allow_missing) {
  double workspace[PPCA_SEGMENT];
  for (ppca_segment cells = {0}; ppca_next_segment(view->matrix, column, workspace, &cells);)
    for (size_t e = 0; e < cells.count; e++) {
      const size_t row = ppca_segment_row(&cells, e);
      if (ppca_weight(view, row) > 0 && isinf(cells.values[e]))
        return ppca_infinite_cell(run, row, column);
      if (ppca_weight(view, row) > 0 && isnan(cells.values[e]) && !allow_missing)
        return PPCA_FAIL(run, PPCA_ERROR_MISSING, "row %zu, %s is NaN", row + 1,
                         ppca_name_column(run, column).text);
    }
  return PPCA_OK;
}

ppca_status ppca_check_cells(ppca_run *run, const ppca_view *view, const ppca_summary *summary,
                             bool allow_missing) {
  for (size_t j = 0; j < view->p; j++) {
    const ppca_summary *own = &summary[view->columns[j]];
    if (own->least == -INFINITY || own->most == INFINITY || (own->missing > 0 && !allow_missing))
      PPCA_TRY(name_bad_cell(run, view, view->columns[j], allow_missing));
  }
  return PPCA_OK;
}

ppca_status ppca_check_range(ppca_run *run, const ppca_view *view, const ppca_summary *summary) {
  for (size_t j = 0; j < view->p; j++) {
    const size_t column = view->columns[j];
    const ppca_summary *own = &summary[column];
    if (own->count > 0 && !isfinite(own->variance + own->mean * own->mean))
      return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the squares of %s overflow",
                       ppca_name_column(run, column).text);
    PPCA_TRY(ppca_check_underflow(run, view->matrix, column, own->mean, own->variance));
  }
  return PPCA_OK;
}

ppca_status ppca_summary_of(ppca_run *run, const ppca_view *view, bool allow_missing,
                            ppca_summary **summary) {
  *summary = ppca_scratch(run, view->matrix->columns, sizeof **summary);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_summarise(run, view, *summary));
  PPCA_TRY(ppca_check_cells(run, view, *summary, allow_missing));
  return ppca_check_range(run, view, *summary);
}
