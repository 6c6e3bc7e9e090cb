/* Conditional means in the missing cells, under a principal-axis fit. A factor with the
 * eigenvalue e has the prior precision edge / (e - edge). Only what it has above the edge of the
 * noise counts as signal: otherwise a chance factor would fill the cells with itself, and grow. */
#include "incomplete/incomplete.h"
#include "prepare/internal.h"

enum { ROWS_PER_CHUNK = 256 };

static const double least_signal = 1e-9;

typedef struct Pass {
  const ppca_imputed_cells *imputed;
  const ppca_fitted_rows *rows;
  const double *scores;
  double *values;
  ppca_score_basis basis;
} Pass;

/* While the cells are listed, start[row + 1] is where a row's next one goes. */
static void list_missing(ppca_table *table, const ppca_imputed_cells *imputed) {
  const ppca_view *view = &table->view;
  size_t *next = imputed->start + 1;
  for (size_t j = 0; j < view->p; j++) {
    const size_t column = view->columns[j], end = ppca_column_start(view->matrix, column + 1);
    for (size_t at = ppca_column_start(view->matrix, column); at < end; at++) {
      if (!isnan(table->values[at]))
        continue;
      const size_t row = ppca_row_at(view->matrix, column, at);
      if (ppca_weight(view, row) == 0)
        continue;
      imputed->column[next[row]] = j;
      imputed->position[next[row]++] = at;
      table->values[at] = table->summary[column].mean;
    }
  }
}

ppca_status ppca_impute_means(ppca_run *run, ppca_table *table, ppca_imputed_cells *imputed) {
  const ppca_view *view = &table->view;
  const size_t rows = view->matrix->rows, count = ppca_missing_cells(table);
  const uint32_t *missing = NULL;
  *imputed = (ppca_imputed_cells){count,
                                  ppca_scratch_zeros(run, rows + 2, sizeof(size_t)),
                                  ppca_scratch(run, count, sizeof(size_t)),
                                  ppca_scratch(run, count, sizeof(size_t)),
                                  ppca_doubles(run, rows),
                                  0,
                                  1};
  PPCA_TRY(ppca_count_missing(run, view, &missing));
  for (size_t i = 0; i < rows; i++) {
    const size_t own = ppca_weight(view, i) > 0 ? missing[i] : 0;
    imputed->observed[i] = (double)(view->p - own);
    imputed->start[i + 2] = imputed->start[i + 1] + own;
  }
  for (size_t j = 0; j < view->p; j++) {
    const double share = table->summary[view->columns[j]].count / view->n;
    imputed->observed_share += share / (double)view->p;
    imputed->least_share = fmin(imputed->least_share, share);
  }
  list_missing(table, imputed);
  return PPCA_OK;
}

/* The workspace holds p + k x k values. */
static void set_system(const Pass *pass, size_t row, double *workspace, double *system) {
  const ppca_fitted_rows *rows = pass->rows;
  const size_t first = pass->imputed->start[row], count = pass->imputed->start[row + 1] - first;
  const size_t *missing = pass->imputed->column + first,
               *position = pass->imputed->position + first;
  for (size_t a = 0; a < count; a++)
    workspace[a] = ppca_weight(&rows->view, row) > 0
                       ? (pass->values[position[a]] - rows->mean[rows->view.columns[missing[a]]]) *
                             rows->fit.scaling[missing[a]]
                       : 0;
  ppca_set_score_system(&pass->basis, missing, count, workspace, pass->scores + row * rows->fit.k,
                        workspace + count, system);
}

/* Returns the squared change, in units of the noise. */
static double fill_row(const Pass *pass, size_t row, const double *scores, double *cells) {
  const ppca_fitted_rows *rows = pass->rows;
  const size_t first = pass->imputed->start[row], count = pass->imputed->start[row + 1] - first;
  const size_t *missing = pass->imputed->column + first,
               *position = pass->imputed->position + first;
  const double *scaling = rows->fit.scaling;
  double change = 0;
  ppca_predict_cells(&pass->basis, missing, count, scores, cells);
  for (size_t a = 0; a < count; a++) {
    const double filled =
        rows->mean[rows->view.columns[missing[a]]] + cells[a] / scaling[missing[a]];
    const double step = (filled - pass->values[position[a]]) * scaling[missing[a]];
    change += step * step;
    pass->values[position[a]] = filled;
  }
  return ppca_weight(&rows->view, row) * change;
}

static ppca_status fill_chunk(ppca_run *run, void *context, size_t chunk, double *change) {
  const Pass *pass = context;
  const size_t k = pass->basis.k, size = ppca_score_system_size(k),
               end = ppca_min((chunk + 1) * ROWS_PER_CHUNK, pass->rows->view.matrix->rows);
  double *workspace = ppca_doubles(run, pass->basis.p + k * k);
  double *systems = ppca_doubles(run, ROWS_PER_CHUNK * size);
  PPCA_TRY(ppca_allocated(run));
  size_t incomplete[ROWS_PER_CHUNK] = {0}, count = 0;
  const size_t *start = pass->imputed->start;
  for (size_t at = start[chunk * ROWS_PER_CHUNK]; at < start[end]; at++)
    __builtin_prefetch(pass->values + pass->imputed->position[at]);
  for (size_t row = chunk * ROWS_PER_CHUNK; row < end; row++) {
    incomplete[count] = row;
    count += start[row] < start[row + 1];
  }
  for (size_t i = 0; i < count; i++)
    set_system(pass, incomplete[i], workspace, systems + i * size);
  PPCA_TRY(ppca_solve_scores(run, k, count, systems));
  for (size_t i = 0; i < count; i++)
    *change += fill_row(pass, incomplete[i], systems + i * size + ppca_triangle(k), workspace);
  return ppca_poll(run);
}

ppca_status ppca_impute(ppca_run *run, const ppca_imputed_cells *imputed,
                        const ppca_fitted_rows *rows, const double *scores, double *values,
                        double *change) {
  const size_t k = rows->fit.k, height = rows->view.matrix->rows;
  const double level = ppca_noise_level(&rows->fit, k);
  const double edge =
      level / imputed->observed_share * ppca_edge_of(rows->fit.n, rows->view.p, k).centre;
  double *prior = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < k; h++)
    prior[h] = 1 / fmax(1 - edge / rows->fit.values[h], least_signal) - 1;
  Pass pass = {imputed, rows, scores, values, {rows->view.p, k, rows->fit.vectors, prior, false}};
  *change = 0;
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = fill_chunk,
                                           .context = &pass,
                                           .count = (height + ROWS_PER_CHUNK - 1) / ROWS_PER_CHUNK,
                                           .work = (double)imputed->count * (double)(k * k + 32),
                                           .total = change,
                                           .length = 1,
                                           .stage = "imputing"}));
  *change /= level * rows->view.n * (double)rows->view.p;
  return PPCA_OK;
}

/* One less the autocorrelation is the mean squared step over twice the variance. */
double ppca_observed_autocorrelation(const ppca_imputed_cells *imputed,
                                     const ppca_fitted_rows *rows, const double *values,
                                     double filled) {
  const size_t n = rows->view.matrix->rows, *start = imputed->start, *column = imputed->column;
  double squares = 0;
  size_t steps = 0;
  for (size_t t = 1; t < n; t++)
    for (size_t a = start[t - 1], b = start[t]; a < start[t] || b < start[t + 1]; steps++) {
      const size_t j =
          ppca_min(a < start[t] ? column[a] : PPCA_NONE, b < start[t + 1] ? column[b] : PPCA_NONE);
      const double *x = values + rows->view.columns[j] * n + t;
      const double step = (x[0] - x[-1]) * rows->fit.scaling[j];
      squares += step * step;
      a += a < start[t] && column[a] == j;
      b += b < start[t + 1] && column[b] == j;
    }
  const double shown = 1 - (double)steps / ((double)(n - 1) * (double)rows->view.p);
  const double shortfall = 1 - filled - squares / (2 * rows->view.n * rows->fit.trace);
  return shown > 0 ? 1 - shortfall / shown : filled;
}

/* The cells from `first` up to `end` are filled. After a short gap most of the step is its own. */
static void bridge(double *x, size_t n, size_t first, size_t end) {
  const size_t long_gap = 4;
  if (end == first || end == n || (first > 0 && end - first < long_gap))
    return;
  const double error = x[end] - x[end - 1];
  for (size_t t = first; t < end; t++)
    x[t] += first == 0 ? error : error * (double)(t - first + 1) / (double)(end - first + 1);
}

ppca_status ppca_bridge_gaps(ppca_run *run, const ppca_imputed_cells *imputed,
                             const ppca_table *series) {
  const size_t n = series->view.matrix->rows, p = series->view.p, *columns = series->view.columns;
  size_t *first = ppca_scratch_zeros(run, 2 * p, sizeof *first), *end = first + p;
  PPCA_TRY(ppca_allocated(run));
  for (size_t t = 0; t < n; t++)
    for (size_t at = imputed->start[t]; at < imputed->start[t + 1]; at++) {
      const size_t j = imputed->column[at];
      if (end[j] != t) {
        bridge(series->values + columns[j] * n, n, first[j], end[j]);
        first[j] = t;
      }
      end[j] = t + 1;
    }
  for (size_t j = 0; j < p; j++)
    bridge(series->values + columns[j] * n, n, first[j], end[j]);
  return PPCA_OK;
}
