/* In whitened units a row is V z + noise. Its observed part gives the posterior mean of z from
 * (I + D - Vm' Vm) z = V' y - Vm' ym, with Vm the rows of V at its holes, and D the ratios of noise
 * to signal. Only what a factor has above the edge of the noise counts as signal: otherwise a
 * chance factor would fill the gaps with itself, and grow. */
#include "prepare/internal.h"

#include <string.h>

enum { ROWS_PER_TURN = 256 };

static const double least_signal = 1e-9;

typedef struct Pass {
  const ppca_holes *holes;
  const ppca_fitted_rows *rows;
  const double *scores;
  double *values, edge;
} Pass;

/* Counts the holes of each row in `next`; or lists them, where `next` says. */
static void visit_holes(ppca_table *table, size_t *next, ppca_hole *hole) {
  const ppca_view *view = &table->view;
  for (size_t j = 0; j < view->p; j++) {
    const size_t column = view->columns[j], end = ppca_column_start(view->matrix, column + 1);
    for (size_t at = ppca_column_start(view->matrix, column); at < end; at++) {
      if (!isnan(table->values[at]))
        continue;
      const size_t row = ppca_row_at(view->matrix, column, at);
      if (ppca_weight(view, row) == 0)
        continue;
      if (hole) {
        hole[next[row]] = (ppca_hole){j, at};
        table->values[at] = table->summary[column].mean;
      }
      next[row]++;
    }
  }
}

ppca_status ppca_find_holes(ppca_run *run, ppca_table *table, ppca_holes *holes) {
  const size_t rows = table->view.matrix->rows, count = ppca_missing_cells(table);
  *holes = (ppca_holes){count, ppca_take_zeros(run, rows + 2, sizeof(size_t)),
                        ppca_take(run, count, sizeof(ppca_hole)), ppca_doubles(run, rows)};
  PPCA_TRY(ppca_allocated(run));
  visit_holes(table, holes->start + 2, NULL);
  for (size_t i = 0; i < rows; i++) {
    holes->observed[i] = (double)(table->view.p - holes->start[i + 2]);
    holes->start[i + 2] += holes->start[i + 1];
  }
  visit_holes(table, holes->start + 1, holes->hole);
  return PPCA_OK;
}

/* `room` holds k (k + 1) values, and the result is its first k. */
static void infer_scores(const Pass *pass, size_t row, double *room) {
  const ppca_fitted_rows *rows = pass->rows;
  const ppca_whitened *fit = &rows->fit;
  const size_t k = fit->k, p = rows->view.p;
  double *z = room, *precision = room + k;
  memset(room, 0, k * (k + 1) * sizeof *room);
  if (k == 0 || ppca_weight(&rows->view, row) == 0)
    return;
  for (size_t h = 0; h < k; h++) {
    z[h] = pass->scores[h + row * k];
    precision[h + h * k] = 1 / fmax(1 - pass->edge / fit->values[h], least_signal);
  }
  for (size_t at = pass->holes->start[row]; at < pass->holes->start[row + 1]; at++) {
    const ppca_hole hole = pass->holes->hole[at];
    const double *v = fit->vectors + hole.j;
    const double y = (pass->values[hole.position] - rows->mean[rows->view.columns[hole.j]]) *
                     fit->scaling[hole.j];
    for (size_t h = 0; h < k; h++) {
      z[h] -= v[h * p] * y;
      for (size_t g = h; g < k; g++)
        precision[g + h * k] -= v[g * p] * v[h * p];
    }
  }
  if (ppca_cholesky(precision, k))
    ppca_cholesky_solve(precision, k, z, 1);
  else
    memcpy(z, pass->scores + row * k, k * sizeof *z);
}

static ppca_status fill_turn(ppca_run *run, void *context, size_t turn, double *change) {
  const Pass *pass = context;
  const ppca_fitted_rows *rows = pass->rows;
  const ppca_whitened *fit = &rows->fit;
  const size_t *start = pass->holes->start;
  const size_t end = ppca_min((turn + 1) * ROWS_PER_TURN, rows->view.matrix->rows);
  double *z = ppca_doubles(run, fit->k * (fit->k + 1));
  PPCA_TRY(ppca_allocated(run));
  for (size_t row = turn * ROWS_PER_TURN; row < end; row++) {
    if (start[row] < start[row + 1])
      infer_scores(pass, row, z);
    for (size_t at = start[row]; at < start[row + 1]; at++) {
      const ppca_hole hole = pass->holes->hole[at];
      double y = 0, *cell = &pass->values[hole.position];
      for (size_t h = 0; h < fit->k; h++)
        y += fit->vectors[hole.j + h * rows->view.p] * z[h];
      const double filled = rows->mean[rows->view.columns[hole.j]] + y / fit->scaling[hole.j];
      const double step = (filled - *cell) * fit->scaling[hole.j];
      *change += ppca_weight(&rows->view, row) * step * step;
      *cell = filled;
    }
  }
  return ppca_poll(run);
}

ppca_status ppca_fill_holes(ppca_run *run, const ppca_holes *holes, const ppca_fitted_rows *rows,
                            const double *scores, double *values, double *change) {
  const size_t k = rows->fit.k, height = rows->view.matrix->rows;
  const double level = ppca_noise_level(&rows->fit, k);
  const double observed = 1 - (double)holes->count / (double)height / (double)rows->view.p;
  Pass pass = {holes, rows, scores, values,
               level / observed * ppca_edge_of(rows->fit.n, rows->view.p, k).centre};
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
