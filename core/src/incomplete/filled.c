/* The cross-products of the data with conditional means in the missing cells. Such a cell is its
 * variable's coefficients times its observation's posterior scores. */

#include "incomplete/internal.h"

#include <string.h>

enum { HEIGHT = 128 }; /* lines that are multiplied at once */

typedef struct Job {
  const ppca_layout *layout;
  const double *state, *scores;
  size_t chunks;
} Job;

static double inner(const Job *job, size_t line, size_t position, size_t first, size_t end) {
  const bool by_variable = job->layout->problem->cells->by_variable;
  const double *own = job->state + (by_variable ? line : position) * job->layout->width;
  const double *scores = job->scores + (by_variable ? position : line) * job->layout->width;
  return ppca_short_dot(own + first, scores + first, end - first);
}

static void fill_line(const Job *job, size_t line, uint32_t *missing, double *out) {
  const ppca_cells *cells = job->layout->problem->cells;
  const size_t width = job->layout->width, count = ppca_cells_list(cells, line, true, missing);
  ppca_cells_read(cells, line, out);
  for (size_t e = 0; e < count; e++)
    out[missing[e]] = inner(job, line, missing[e], 0, width);
  for (size_t position = 0; position < cells->length; position++) {
    const double weight = cells->weight[cells->by_variable ? position : line];
    out[position] -= inner(job, line, position, 0, job->layout->nuisance) +
                     inner(job, line, position, width - 1, width);
    out[position] *= weight == 1 ? 1 : sqrt(weight);
  }
}

static ppca_status sum_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Job *job = context;
  const ppca_cells *cells = job->layout->problem->cells;
  double *panel = ppca_doubles(run, cells->lead * HEIGHT);
  uint32_t *missing = ppca_scratch(run, cells->length, sizeof *missing);
  PPCA_TRY(ppca_allocated(run));
  for (size_t first = chunk * HEIGHT; first < cells->lines; first += job->chunks * HEIGHT) {
    const size_t count = ppca_min(HEIGHT, cells->lines - first);
    for (size_t i = 0; i < count; i++)
      fill_line(job, first + i, missing, panel + i * cells->lead);
    ppca_add_square(cells->length, count, 1, ppca_plain(panel, cells->lead), sum, cells->length);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

ppca_status ppca_filled_products(ppca_run *run, const ppca_scores_problem *problem,
                                 const ppca_solution *solution, double *products) {
  const ppca_cells *cells = problem->cells;
  const ppca_layout layout = ppca_layout_of(problem, solution->k);
  const size_t size = cells->length * cells->length;
  const double work = (double)cells->lines * (double)size / 2;
  ppca_block *mark = ppca_mark(run);
  ppca_evaluation evaluation = {.scores = ppca_doubles(run, layout.width * cells->observations)};
  Job job = {&layout, ppca_state_of(run, &layout, solution), evaluation.scores,
             ppca_chunks_within(cells->lines / HEIGHT, work, size)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_evaluate_state(run, &layout, job.state, &evaluation));
  memset(products, 0, size * sizeof *products);
  PPCA_TRY(
      ppca_parallel(run, &(ppca_loop){sum_chunk, &job, job.chunks, work, products, size, NULL}));
  ppca_release(run, mark);
  return PPCA_OK;
}
