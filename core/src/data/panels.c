/* The sums of y = x - shift and of y y', for dense rows. Each panel of rows is shifted and
 * multiplied while it is in the cache. */
#include "data/data.h"

#include <string.h>

typedef struct Pass {
  const ppca_view *view;
  const ppca_sums *sums;
  const ppca_simd *kernel;
  size_t height, panels, chunks;
} Pass;

/* One panel, from row `first` on. */
typedef struct Step {
  const Pass *pass;
  size_t first, count;
  const double *root; /* of the rows' counts */
  ppca_panel panel;
  double *sum;
} Step;

/* This many columns of a panel stay in the level-2 cache while the others pass by. */
enum { BAND = 96 };

/* The weighted median of a few spread rows and the heaviest one, which no single outlier moves. It
 * is exact for a constant column, whose products are then exactly zero. */
static void choose_shift(const ppca_view *view, double *shift) {
  enum { PROBES = 9 };
  const size_t rows = view->matrix->rows;
  size_t chosen[PROBES] = {0}, count = 1;
  for (size_t i = 1; view->weight && i < rows; i++)
    if (view->weight[i] > view->weight[chosen[0]])
      chosen[0] = i;
  for (size_t part = 1; part < ppca_min(PROBES, rows); part++) {
    size_t row = ppca_chunk_start(rows, PROBES, part);
    while (row < rows && (ppca_weight(view, row) == 0 || row == chosen[0]))
      row++;
    if (row < rows && row != chosen[count - 1])
      chosen[count++] = row;
  }
  for (size_t j = 0; j < view->p; j++) {
    ppca_weighted probes[PROBES];
    size_t observed = 0;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
      const ppca_weighted probe = {ppca_element(view->matrix, chosen[i], view->columns[j]),
                                   ppca_weight(view, chosen[i])};
      if (isfinite(probe.value)) {
        probes[observed++] = probe;
        total += probe.count;
      }
    }
    shift[j] = observed > 0 ? ppca_select_cell(probes, observed, total / 2) : 0;
  }
}

static ppca_status fill_band(ppca_run *run, void *context, size_t band, double *unused) {
  (void)run, (void)unused;
  const Step *step = context;
  const Pass *pass = step->pass;
  const ppca_view *view = pass->view;
  for (size_t j = band * BAND; j < ppca_min((band + 1) * BAND, view->p); j++) {
    double *out = step->panel.values + j * step->panel.lead;
    const double *in = ppca_peek(view->matrix, view->columns[j], step->first, step->count, out);
    const double shift = pass->sums->shift[j];
    step->sum[j] += view->weight ? pass->kernel->weigh(out, in, step->root, step->count, shift)
                                 : pass->kernel->shift(out, in, step->count, shift);
    for (size_t i = step->count; i < step->panel.rows; i++)
      out[i] = 0;
  }
  return PPCA_OK;
}

/* The longest bands of the triangle go first. */
static ppca_status multiply_band(ppca_run *run, void *context, size_t chunk, double *unused) {
  (void)run, (void)unused;
  const Step *step = context;
  const size_t order = step->panel.columns, first = ((order - 1) / BAND - chunk) * BAND;
  step->pass->kernel->accumulate(&step->panel, first, ppca_min(first + BAND, order),
                                 step->sum + order);
  return PPCA_OK;
}

/* A chunk that has the threads to itself shares out the bands. */
static ppca_status for_each_band(ppca_run *run, Step *step, ppca_task task, size_t work_per_cell) {
  const size_t order = step->panel.columns, bands = (order + BAND - 1) / BAND;
  const double work = (double)(step->count * order) * (double)work_per_cell;
  if (!run->call->halt)
    return ppca_parallel(run,
                         &(ppca_loop){.task = task, .context = step, .count = bands, .work = work});
  for (size_t band = 0; band < bands; band++)
    PPCA_TRY(task(run, step, band, NULL));
  return PPCA_OK;
}

static ppca_status sum_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  const ppca_view *view = pass->view;
  const size_t p = view->p, order = pass->sums->order;
  /* The extra step keeps the columns of a block out of each other's cache sets. */
  const size_t lead = pass->height + PPCA_REGISTER;
  double *values = ppca_doubles(run, order * lead), *root = ppca_doubles(run, lead);
  PPCA_TRY(ppca_allocated(run));
  memset(values + p * lead, 0, (order - p) * lead * sizeof(double));
  const size_t end = ppca_chunk_start(pass->panels, pass->chunks, chunk + 1);
  for (size_t index = ppca_chunk_start(pass->panels, pass->chunks, chunk); index < end; index++) {
    const size_t first = index * pass->height;
    const size_t count = ppca_min(pass->height, view->matrix->rows - first);
    const ppca_panel panel = {values, ppca_padded(count), order, lead};
    Step step = {pass, first, count, root, panel, sum};
    for (size_t i = 0; view->weight && i < count; i++)
      root[i] = sqrt(view->weight[first + i]);
    ppca_stage(run, "reading the data", (double)index / (double)pass->panels);
    PPCA_TRY(for_each_band(run, &step, fill_band, 16));
    if (ppca_use_gram_kernel(run, p, pass->kernel->widest))
      PPCA_TRY(for_each_band(run, &step, multiply_band, p / 4));
    else
      ppca_add_square(p, panel.rows, 1, ppca_transposed(values, lead), sum + order, order);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

ppca_status ppca_sum_panels(ppca_run *run, const ppca_view *view, const ppca_sums *sums) {
  const size_t rows = view->matrix->rows;
  /* A panel should fit a level-2 cache of 512 kB. Where none can, tall ones do better. */
  const size_t height = view->p > 96 && view->p <= 512 ? 256 : 512;
  Pass pass = {view, sums, ppca_simd_build(0), .height = ppca_min(height, ppca_padded(rows))};
  pass.panels = (rows + pass.height - 1) / pass.height;
  pass.chunks = ppca_chunks(pass.panels, view->p);
  choose_shift(view, sums->shift);
  if (pass.chunks == 1)
    return sum_chunk(run, &pass, 0, sums->total);
  return ppca_parallel(run,
                       &(ppca_loop){.task = sum_chunk,
                                    .context = &pass,
                                    .count = pass.chunks,
                                    .work = (double)rows * (double)(view->p * (view->p + 16)) / 4,
                                    .total = sums->total,
                                    .length = sums->order * (sums->order + 1),
                                    .stage = "reading the data"});
}
