/* Cross-products of dense data. Each panel of rows is prepared and multiplied while in cache. */
#include "base/linalg.h"
#include "base/parallel.h"
#include "data/kernel.h"
#include "data/moments.h"

#include <string.h>

typedef struct Pass {
  const ppca_view *view;
  const ppca_sums *sums;
  const ppca_kernel *kernel;
  size_t height, panels, turns;
} Pass;

static size_t round_up(size_t count, size_t step) {
  return (count + step - 1) / step * step;
}

/* The weighted mean of a few spread rows and the heaviest one. It is exact for a constant column,
 * whose products are then exactly zero. */
static void choose_shift(const ppca_view *view, double *shift) {
  enum { PROBES = 8 };
  const size_t rows = view->matrix->rows;
  size_t heaviest = 0;
  for (size_t i = 1; view->weight && i < rows; i++)
    if (view->weight[i] > view->weight[heaviest])
      heaviest = i;
  for (size_t j = 0; j < view->p; j++) {
    const double anchor = ppca_element(view->matrix, heaviest, view->columns[j]);
    double sum = 0, mass = ppca_weight(view, heaviest);
    for (size_t probe = 1; probe < PROBES; probe++) {
      const size_t row = ppca_min(ppca_turn_start(rows, PROBES, probe), rows - 1);
      const double weight = ppca_weight(view, row);
      if (weight > 0)
        sum += weight * (ppca_element(view->matrix, row, view->columns[j]) - anchor);
      mass += weight;
    }
    shift[j] = anchor + sum / mass;
  }
}

static double shift_weighted(double *out, const double *in, const double *root, size_t count,
                             double shift) {
  double sum = 0;
  for (size_t i = 0; i < count; i++) {
    out[i] = root[i] > 0 ? root[i] * (in[i] - shift) : 0;
    sum += root[i] * out[i];
  }
  return sum;
}

static void fill_panel(const Pass *pass, size_t first, ppca_panel *panel, double *root,
                       double *sum) {
  const ppca_view *view = pass->view;
  const size_t count = ppca_min(pass->height, view->matrix->rows - first);
  panel->rows = round_up(count, PPCA_PANEL_ROW_STEP);
  for (size_t i = 0; view->weight && i < count; i++)
    root[i] = sqrt(view->weight[first + i]);
  for (size_t j = 0; j < view->p; j++) {
    double *out = panel->values + j * panel->lead;
    const double *in = ppca_peek(view->matrix, view->columns[j], first, count, out);
    const double shift = pass->sums->shift[j];
    sum[j] += view->weight ? shift_weighted(out, in, root, count, shift)
                           : pass->kernel->shift(out, in, count, shift);
    for (size_t i = count; i < panel->rows; i++)
      out[i] = 0;
  }
}

static ppca_status sum_turn(ppca_run *run, void *context, size_t turn, double *sum) {
  const Pass *pass = context;
  const size_t p = pass->view->p, order = pass->sums->order;
  /* The extra step keeps the columns of a block out of each other's cache sets. */
  ppca_panel panel = {.columns = order, .lead = pass->height + PPCA_PANEL_ROW_STEP};
  panel.values = ppca_doubles(run, (order + 1) * panel.lead);
  PPCA_TRY(ppca_allocated(run));
  memset(panel.values + p * panel.lead, 0, (order - p) * panel.lead * sizeof(double));
  const size_t end = ppca_turn_start(pass->panels, pass->turns, turn + 1);
  for (size_t index = ppca_turn_start(pass->panels, pass->turns, turn); index < end; index++) {
    fill_panel(pass, index * pass->height, &panel, panel.values + order * panel.lead, sum);
    if (p <= pass->kernel->widest)
      pass->kernel->accumulate(&panel, sum + order);
    else
      ppca_add_square(p, panel.rows, 1, ppca_transposed(panel.values, panel.lead), sum + order,
                      order);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

ppca_status ppca_sum_panels(ppca_run *run, const ppca_view *view, const ppca_sums *sums) {
  const size_t rows = view->matrix->rows;
  /* A panel should fit a level-2 cache of 512 kB. Where none can, dsyrk does better on tall ones.
   */
  const size_t height = view->p > 96 && view->p <= 512 ? 256 : 512;
  Pass pass = {view, sums, ppca_kernel_variant(0),
               .height = ppca_min(height, round_up(rows, PPCA_PANEL_ROW_STEP))};
  pass.panels = (rows + pass.height - 1) / pass.height;
  pass.turns = ppca_turns(pass.panels, view->p);
  choose_shift(view, sums->shift);
  return ppca_parallel(run,
                       &(ppca_loop){.task = sum_turn,
                                    .context = &pass,
                                    .count = pass.turns,
                                    .work = (double)rows * (double)(view->p * (view->p + 16)) / 4,
                                    .total = sums->total,
                                    .length = sums->order * (sums->order + 1),
                                    .stage = "reading the data"});
}
