/* Pairwise-complete correlations of the columns' scores, in one pass over panels of rows. A sum
 * over the rows that show a pair is that over all rows, less that over the rows that lack one of
 * them. */
#include "ordinal/ordinal.h"

enum { HEIGHT = 512 };

typedef struct Pass {
  const ppca_score_sums *sums;
  size_t incomplete, panels, chunks;
} Pass;

/* Every block has the rows of one panel, each times the root of its weight. */
typedef struct Panel {
  size_t first, count;
  double *root;
  double *observed, *scores, *squares; /* p columns each, side by side */
  double *lacking;                     /* a column for each incomplete one */
} Panel;

static void fill_column(const Pass *pass, const Panel *panel, size_t j) {
  const ppca_view *view = &pass->sums->items->view;
  const ppca_item *item = &pass->sums->items->item[j];
  const size_t at = j * HEIGHT, count = panel->count;
  double workspace[HEIGHT], *scores = panel->scores + at;
  const double *x = ppca_peek(view->matrix, view->columns[j], panel->first, count, workspace);
  ppca_item_scores(item, x, count, scores);
  for (size_t i = 0; pass->incomplete && i < count; i++) {
    panel->observed[at + i] = isnan(x[i]) ? 0 : panel->root[i];
    panel->squares[at + i] = panel->root[i] > 0 ? panel->root[i] * scores[i] * scores[i] : 0;
  }
  for (size_t i = 0; !item->complete && i < count; i++)
    panel->lacking[pass->sums->place[j] * HEIGHT + i] = panel->root[i] - panel->observed[at + i];
  for (size_t i = 0; view->weight && i < count; i++)
    scores[i] = panel->root[i] > 0 ? panel->root[i] * scores[i] : 0;
}

static ppca_status sum_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  const ppca_view *view = &pass->sums->items->view;
  const size_t p = view->p, q = pass->incomplete;
  double *blocks = ppca_doubles(run, (3 * p + q + 1) * HEIGHT);
  double *absent = ppca_doubles(run, 3 * p * q);
  PPCA_TRY(ppca_allocated(run));
  Panel panel = {.observed = blocks,
                 .scores = blocks + p * HEIGHT,
                 .squares = blocks + 2 * p * HEIGHT,
                 .lacking = blocks + 3 * p * HEIGHT,
                 .root = blocks + (3 * p + q) * HEIGHT};
  const size_t end = ppca_chunk_start(pass->panels, pass->chunks, chunk + 1);
  for (size_t index = ppca_chunk_start(pass->panels, pass->chunks, chunk); index < end; index++) {
    panel.first = index * HEIGHT;
    panel.count = ppca_min(HEIGHT, view->matrix->rows - panel.first);
    for (size_t i = 0; i < panel.count; i++)
      panel.root[i] = view->weight ? sqrt(view->weight[panel.first + i]) : 1;
    for (size_t j = 0; j < p; j++)
      fill_column(pass, &panel, j);
    ppca_add_square(p, panel.count, 1, ppca_transposed(panel.scores, HEIGHT), sum, p);
    if (q > 0)
      ppca_multiply(3 * p, q, panel.count, ppca_transposed(blocks, HEIGHT),
                    ppca_plain(panel.lacking, HEIGHT), absent);
    for (size_t i = 0; i < 3 * p * q; i++)
      sum[p * p + i] += absent[i];
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* Scores less the score of 0 are as sparse as the data, and have the same scatter. */
static ppca_status sum_sparse(ppca_run *run, ppca_score_sums *sums) {
  ppca_view view = sums->items->view;
  ppca_matrix scored = *view.matrix;
  const size_t *start = scored.column_start;
  double *values = ppca_zeros(run, start[scored.columns]);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view.p; j++) {
    const size_t first = start[view.columns[j]], end = start[view.columns[j] + 1];
    double origin = 0;
    for (size_t at = first; at < end; at++)
      values[at] = ppca_stored(view.matrix, at);
    ppca_item_scores(&sums->items->item[j], values + first, end - first, values + first);
    if (end - first < scored.rows)
      ppca_item_scores(&sums->items->item[j], &origin, 1, &origin);
    for (size_t at = first; at < end; at++)
      values[at] -= origin;
  }
  scored.values = values;
  scored.type = PPCA_DOUBLE;
  view.matrix = &scored;
  ppca_moments moments;
  bool finite = false;
  PPCA_TRY(ppca_moments_of(run, &view, &moments, &finite));
  sums->products = moments.scatter;
  return PPCA_OK;
}

ppca_status ppca_sum_scores(ppca_run *run, const ppca_item_set *items, ppca_score_sums *sums) {
  const size_t p = items->view.p, rows = items->view.matrix->rows;
  *sums = (ppca_score_sums){.items = items, .place = ppca_scratch(run, p, sizeof(size_t))};
  PPCA_TRY(ppca_allocated(run));
  Pass pass = {sums, .panels = (rows + HEIGHT - 1) / HEIGHT};
  for (size_t j = 0; j < p; j++) {
    sums->place[j] = pass.incomplete;
    pass.incomplete += !items->item[j].complete;
  }
  if (items->view.matrix->column_start && pass.incomplete == 0)
    return sum_sparse(run, sums);
  const size_t length = p * (p + 3 * pass.incomplete);
  sums->products = ppca_zeros(run, length);
  PPCA_TRY(ppca_allocated(run));
  sums->absent = sums->products + p * p;
  pass.chunks = ppca_chunks(pass.panels, p);
  return ppca_parallel(run, &(ppca_loop){.task = sum_chunk,
                                         .context = &pass,
                                         .count = pass.chunks,
                                         .work = (double)rows * (double)(length + 32 * p) / 4,
                                         .total = sums->products,
                                         .length = length,
                                         .stage = "scoring the categories"});
}

double ppca_shared_sum(const ppca_score_sums *sums, size_t i, size_t j, size_t power) {
  const ppca_item *item = sums->items->item;
  const double whole = power == 1 ? 0 : item[i].count;
  const size_t p = sums->items->view.p;
  return item[j].complete ? whole : whole - sums->absent[(3 * sums->place[j] + power) * p + i];
}

/* A difference of sums that is below this share of them is rounding. */
static const double negligible = 1e-10;

double ppca_rows_shared(const ppca_score_sums *sums, size_t i, size_t j) {
  const double count = ppca_shared_sum(sums, i, j, 0);
  return count > negligible * sums->items->item[i].count ? count : 0;
}

double ppca_score_correlation(const ppca_score_sums *sums, size_t i, size_t j) {
  const ppca_item *item = sums->items->item;
  const double count = ppca_rows_shared(sums, i, j);
  if (count == 0 || item[i].sd == 0 || item[j].sd == 0)
    return NAN;
  const double x = ppca_shared_sum(sums, i, j, 1), y = ppca_shared_sum(sums, j, i, 1);
  const double xx = ppca_shared_sum(sums, i, j, 2) - x * x / count;
  const double yy = ppca_shared_sum(sums, j, i, 2) - y * y / count;
  const double xy = sums->products[i + j * sums->items->view.p] - x * y / count;
  if (xx <= negligible * item[i].count || yy <= negligible * item[j].count)
    return NAN;
  return fmin(fmax(xy / sqrt(xx * yy), -1), 1);
}
