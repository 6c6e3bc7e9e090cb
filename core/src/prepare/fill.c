/* Conditional means in the missing cells, under a principal-axis fit. A factor with the
 * eigenvalue e has the prior precision edge / (e - edge). Only what it has above the edge of the
 * noise counts as signal: otherwise a chance factor would fill the cells with itself, and grow. */
#include "incomplete/incomplete.h"
#include "prepare/internal.h"

#include <string.h>

enum { ROWS_PER_TURN = 256 };

static const double least_signal = 1e-9;

typedef struct Pass {
  const ppca_holes *holes;
  const ppca_fitted_rows *rows;
  const double *scores;
  double *values;
  ppca_score_basis basis;
} Pass;

/* Counts the holes of each row in `next`; or lists them, where `next` says. */
static void visit_holes(ppca_table *table, size_t *next, const ppca_holes *holes) {
  const ppca_view *view = &table->view;
  for (size_t j = 0; j < view->p; j++) {
    const size_t column = view->columns[j], end = ppca_column_start(view->matrix, column + 1);
    for (size_t at = ppca_column_start(view->matrix, column); at < end; at++) {
      if (!isnan(table->values[at]))
        continue;
      const size_t row = ppca_row_at(view->matrix, column, at);
      if (ppca_weight(view, row) == 0)
        continue;
      if (holes) {
        holes->column[next[row]] = j;
        holes->position[next[row]] = at;
        table->values[at] = table->summary[column].mean;
      }
      next[row]++;
    }
  }
}

ppca_status ppca_find_holes(ppca_run *run, ppca_table *table, ppca_holes *holes) {
  const size_t rows = table->view.matrix->rows, count = ppca_missing_cells(table);
  *holes = (ppca_holes){count, ppca_take_zeros(run, rows + 2, sizeof(size_t)),
                        ppca_take(run, count, sizeof(size_t)),
                        ppca_take(run, count, sizeof(size_t)), ppca_doubles(run, rows)};
  PPCA_TRY(ppca_allocated(run));
  visit_holes(table, holes->start + 2, NULL);
  for (size_t i = 0; i < rows; i++) {
    holes->observed[i] = (double)(table->view.p - holes->start[i + 2]);
    holes->start[i + 2] += holes->start[i + 1];
  }
  visit_holes(table, holes->start + 1, holes);
  return PPCA_OK;
}

/* Returns the squared change, in units of the noise. The workspace holds p + k (k + 1) values. */
static double fill_row(const Pass *pass, size_t row, double *workspace) {
  const ppca_fitted_rows *rows = pass->rows;
  const size_t k = rows->fit.k, first = pass->holes->start[row],
               count = pass->holes->start[row + 1] - first;
  const size_t *missing = pass->holes->column + first, *position = pass->holes->position + first;
  const double *scaling = rows->fit.scaling, weight = ppca_weight(&rows->view, row);
  double *scores = memcpy(workspace, pass->scores + row * k, k * sizeof *scores),
         *cells = scores + k, change = 0;
  for (size_t a = 0; a < count; a++)
    cells[a] = weight > 0
                   ? (pass->values[position[a]] - rows->mean[rows->view.columns[missing[a]]]) *
                         scaling[missing[a]]
                   : 0;
  ppca_conditional_mean(&pass->basis, missing, count, scores, cells + count, cells);
  for (size_t a = 0; a < count; a++) {
    const double filled =
        rows->mean[rows->view.columns[missing[a]]] + cells[a] / scaling[missing[a]];
    const double step = (filled - pass->values[position[a]]) * scaling[missing[a]];
    change += weight * step * step;
    pass->values[position[a]] = filled;
  }
  return change;
}

static ppca_status fill_turn(ppca_run *run, void *context, size_t turn, double *change) {
  const Pass *pass = context;
  const size_t k = pass->basis.k,
               end = ppca_min((turn + 1) * ROWS_PER_TURN, pass->rows->view.matrix->rows);
  double *workspace = ppca_doubles(run, pass->basis.p + k * (k + 1));
  PPCA_TRY(ppca_allocated(run));
  for (size_t row = turn * ROWS_PER_TURN; row < end; row++)
    if (pass->holes->start[row] < pass->holes->start[row + 1])
      *change += fill_row(pass, row, workspace);
  return ppca_poll(run);
}

ppca_status ppca_fill_holes(ppca_run *run, const ppca_holes *holes, const ppca_fitted_rows *rows,
                            const double *scores, double *values, double *change) {
  const size_t k = rows->fit.k, height = rows->view.matrix->rows;
  const double level = ppca_noise_level(&rows->fit, k);
  const double observed = 1 - (double)holes->count / (double)height / (double)rows->view.p;
  const double edge = level / observed * ppca_edge_of(rows->fit.n, rows->view.p, k).centre;
  double *prior = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < k; h++)
    prior[h] = 1 / fmax(1 - edge / rows->fit.values[h], least_signal) - 1;
  Pass pass = {holes, rows, scores, values, {rows->view.p, k, rows->fit.vectors, prior, false}};
  *change = 0;
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = fill_turn,
                                           .context = &pass,
                                           .count = (height + ROWS_PER_TURN - 1) / ROWS_PER_TURN,
                                           .work = (double)holes->count * (double)(k * k + 32),
                                           .total = change,
                                           .length = 1,
                                           .stage = "filling the gaps"}));
  *change /= level * rows->view.n * (double)rows->view.p;
  return PPCA_OK;
}
