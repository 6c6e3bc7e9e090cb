/* Sums over the observed cells, from the variables to the observations and back. That takes three
 * loops, over the lines and the positions within a line alternately. The positions keep their
 * vectors in a table, which the lines gather from and scatter to. */
#include "incomplete/internal.h"

#include <string.h>

/* The last plain row is a term of all the others. */
typedef struct Table {
  double *totals, *plain, *times_value;
} Table;

typedef struct Pass {
  const ppca_cells *cells;
  const ppca_data_pass *plan;
  size_t plain, times_value, totals; /* padded lengths */
  ppca_block_callback callback;
  const Table *table; /* that the lines gather from, or NULL; or that the positions work on */
  bool scatters;
  size_t panels, chunks;
} Pass;

static size_t panels_of(size_t count) {
  return (count + PPCA_PANEL_LINES - 1) / PPCA_PANEL_LINES;
}

static size_t table_size(const Pass *pass) {
  return pass->totals + pass->plain + pass->cells->length * (pass->plain + pass->times_value);
}

static Table table_in(const Pass *pass, double *memory) {
  double *plain = memory + pass->totals;
  return (Table){memory, plain, plain + (pass->cells->length + 1) * pass->plain};
}

/* Gathers from the table to the block, or scatters the other way. A line that marks its missing
 * cells takes all positions, less those. */
static void exchange(const Pass *pass, const ppca_vector_block *block, const Table *table,
                     bool gather) {
  const ppca_cells *cells = pass->cells;
  const ppca_simd *loops = ppca_simd_build(0);
  const uint32_t last = (uint32_t)cells->length;
  for (size_t i = 0; i < block->count; i++) {
    const size_t line = block->first + i;
    const bool missing = cells->marks_missing[line];
    const ppca_sparse_vector picks[] = {{missing, &last, .common = 1},
                                        ppca_line_entries(&cells->marks, line, missing ? -1 : 1),
                                        cells->dense ? (ppca_sparse_vector){0}
                                                     : ppca_line_entries(&cells->values, line, 0)};
    for (size_t part = 0; part < 3; part++) {
      const size_t width = part < 2 ? pass->plain : pass->times_value;
      double *own = (part < 2 ? block->plain : block->times_value) + i * width;
      double *shared = part < 2 ? table->plain : table->times_value;
      if (picks[part].count > 0 && gather)
        loops->gather(&picks[part], width, shared, own);
      else if (picks[part].count > 0)
        loops->scatter(&picks[part], width, own, shared);
    }
  }
}

static void exchange_dense(const Pass *pass, const ppca_vector_block *block, const Table *table,
                           bool gather) {
  const size_t length = pass->cells->length, lead = pass->cells->lead;
  if (!pass->cells->dense)
    return;
  const double *panel = pass->cells->dense + block->first * lead;
  if (gather)
    ppca_simd_build(0)->multiply(&(ppca_tile){panel, length, block->count, 1, lead},
                                 pass->times_value, table->times_value, block->times_value);
  else
    ppca_simd_build(0)->multiply(&(ppca_tile){panel, block->count, length, lead, 1},
                                 pass->times_value, block->times_value, table->times_value);
}

static ppca_status lines_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  const size_t size = PPCA_PANEL_LINES * (pass->plain + pass->times_value);
  double *workspace = ppca_doubles(run, size);
  PPCA_TRY(ppca_allocated(run));
  ppca_vector_block block = {
      0,  0, workspace, workspace + PPCA_PANEL_LINES * pass->plain, pass->plain, pass->times_value,
      sum};
  const size_t end = ppca_chunk_start(pass->panels, pass->chunks, chunk + 1);
  for (size_t panel = ppca_chunk_start(pass->panels, pass->chunks, chunk); panel < end; panel++) {
    block.first = panel * PPCA_PANEL_LINES;
    block.count = ppca_min(PPCA_PANEL_LINES, pass->cells->lines - block.first);
    memset(workspace, 0, size * sizeof *workspace);
    if (pass->table) {
      exchange(pass, &block, pass->table, true);
      exchange_dense(pass, &block, pass->table, true);
    }
    PPCA_TRY(pass->callback(run, pass->plan->context, &block));
    if (pass->scatters) {
      const Table sums = table_in(pass, sum);
      exchange(pass, &block, &sums, false);
      exchange_dense(pass, &block, &sums, false);
    }
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* Scatters to `sums`, or only adds to its totals. */
static ppca_status pass_lines(ppca_run *run, Pass pass, ppca_block_callback callback,
                              const Table *from, const Table *sums, bool scatters) {
  const double work = ppca_pass_cost(pass.cells, pass.plan) / (from && scatters ? 1 : 2);
  const size_t length = scatters ? table_size(&pass) : pass.totals;
  pass.callback = callback;
  pass.table = from;
  pass.scatters = scatters;
  pass.panels = panels_of(pass.cells->lines);
  pass.chunks = ppca_chunks_within(pass.panels, work, length);
  PPCA_TRY(ppca_parallel(
      run, &(ppca_loop){lines_chunk, &pass, pass.chunks, work, sums->totals, length, NULL}));
  double *all = sums->plain + pass.cells->length * pass.plain;
  for (double *row = sums->plain; scatters && row < all; row += pass.plain)
    for (size_t at = 0; at < pass.plain; at++)
      row[at] += all[at];
  return PPCA_OK;
}

static ppca_status positions_chunk(ppca_run *run, void *context, size_t panel, double *sum) {
  const Pass *pass = context;
  const size_t first = panel * PPCA_PANEL_LINES;
  const ppca_vector_block block = {first,
                                   ppca_min(PPCA_PANEL_LINES, pass->cells->length - first),
                                   pass->table->plain + first * pass->plain,
                                   pass->table->times_value + first * pass->times_value,
                                   pass->plain,
                                   pass->times_value,
                                   sum};
  return pass->callback(run, pass->plan->context, &block);
}

/* Leaves the sum of the plain rows in the last. */
static ppca_status pass_positions(ppca_run *run, Pass pass, ppca_block_callback callback,
                                  const Table *table, double *totals) {
  const size_t length = pass.cells->length;
  pass.callback = callback;
  pass.table = table;
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){positions_chunk, &pass, panels_of(length),
                                           (double)length * pass.plan->work, totals, pass.totals,
                                           NULL}));
  double *all = memset(table->plain + length * pass.plain, 0, pass.plain * sizeof *all);
  for (const double *row = table->plain; row < all; row += pass.plain)
    for (size_t at = 0; at < pass.plain; at++)
      all[at] += row[at];
  return PPCA_OK;
}

double ppca_pass_cost(const ppca_cells *cells, const ppca_data_pass *plan) {
  const double lines = (double)cells->lines, marks = (double)cells->marks.start[cells->lines];
  const double values =
      cells->dense ? lines * (double)cells->length : 3 * (double)cells->values.start[cells->lines];
  return 4 * (marks + lines) * (double)ppca_padded(plan->plain) +
         2 * values * (double)ppca_padded(plan->times_value) +
         (lines + (double)cells->length) * plan->work;
}

ppca_status ppca_run_pass(ppca_run *run, const ppca_cells *cells, const ppca_data_pass *plan) {
  const Pass pass = {cells, plan, ppca_padded(plan->plain), ppca_padded(plan->times_value),
                     .totals = ppca_padded(plan->total_count + 1)};
  ppca_block *mark = ppca_mark(run);
  double *summed = ppca_zeros(run, table_size(&pass));
  double *coefficients = cells->by_variable ? summed : ppca_zeros(run, table_size(&pass));
  PPCA_TRY(ppca_allocated(run));
  const Table sums = table_in(&pass, summed), variables = table_in(&pass, coefficients);
  if (cells->by_variable) {
    PPCA_TRY(pass_lines(run, pass, plan->accumulate, NULL, &sums, true));
    PPCA_TRY(pass_positions(run, pass, plan->posterior, &sums, sums.totals));
    PPCA_TRY(pass_lines(run, pass, plan->update, &sums, &sums, false));
  } else {
    PPCA_TRY(pass_positions(run, pass, plan->accumulate, &variables, sums.totals));
    PPCA_TRY(pass_lines(run, pass, plan->posterior, &variables, &sums, true));
    PPCA_TRY(pass_positions(run, pass, plan->update, &sums, sums.totals));
  }
  for (size_t at = 0; at < plan->total_count; at++)
    plan->totals[at] = sums.totals[at];
  ppca_release(run, mark);
  return PPCA_OK;
}
