/* One panel of rows in the E-step on the moments.
 *
 * With K the precision matrix, a row's missing cells m have the conditional covariance
 * C = inv(K_mm), and the mean f = C ((K mean)_m - K_mo x_o). Its observed cells have the log
 * determinant logdet Sigma + logdet K_mm, and the quadratic form of the filled row.
 *
 * A row that is mostly missing solves for Sigma_oo instead. */
#include "incomplete/internal.h"

#include <string.h>

/* A total whose variance falls to this share is determined by those before it. */
static const double determined = 1e-10;

enum { SHORT_ROW = 32 };

typedef struct Panel {
  const ppca_stored_gaussian *gaussian;
  const ppca_cells *cells;
  const ppca_simd *loops;
  const ppca_panel_sums *sums;
  const ppca_pattern *begin, *end;
  const size_t *line; /* of each of its rows */
  size_t size;        /* of its largest system */
  double *rows;       /* stored values */
  double *solved;     /* size x rows: the right-hand sides, and then the solutions */
  /* The missing cells again, column by column: the row of each, and where it stands in `solved`. */
  size_t *column_start, *slot;
  uint32_t *row;
  double *workspace; /* for a value of each row and each total, and for two vectors of `size` */
} Panel;

static size_t row_in(const Panel *panel, const ppca_pattern *pattern) {
  return pattern->first - panel->begin->first;
}

static void index_by_column(const Panel *panel) {
  size_t *start = panel->column_start;
  for (const ppca_pattern *own = panel->begin; own < panel->end; own++)
    for (size_t a = 0; a < own->size; a++)
      start[own->cells[a] + 2] += own->rows;
  for (size_t j = 0; j < panel->cells->p; j++)
    start[j + 2] += start[j + 1];
  for (const ppca_pattern *own = panel->begin; own < panel->end; own++)
    for (size_t i = row_in(panel, own); i < row_in(panel, own) + own->rows; i++)
      for (size_t a = 0; a < own->size; a++) {
        const size_t at = start[own->cells[a] + 1]++;
        panel->row[at] = (uint32_t)i;
        panel->slot[at] = a + i * panel->size;
      }
}

static ppca_sparse_vector rows_missing(const Panel *panel, size_t j) {
  const size_t start = panel->column_start[j];
  return (ppca_sparse_vector){panel->column_start[j + 1] - start, panel->row + start,
                              .factors = panel->workspace};
}

/* By columns, so that each column of K is read once for the panel. */
static void set_right_sides(const Panel *panel) {
  const size_t lead = panel->cells->lead;
  for (size_t j = 0; j < panel->cells->p; j++) {
    const ppca_sparse_vector picks = rows_missing(panel, j);
    panel->loops->dots(&picks, lead, panel->rows, panel->gaussian->precision + j * lead,
                       panel->workspace);
    for (size_t e = 0; e < picks.count; e++)
      panel->solved[panel->slot[panel->column_start[j] + e]] =
          panel->gaussian->natural[j] - panel->workspace[e];
  }
}

/* The products of filled cells with observed ones, which cost far less than the whole row's. */
static void add_cross_products(const Panel *panel) {
  const size_t lead = panel->cells->lead;
  for (size_t j = 0; j < panel->cells->p; j++) {
    const ppca_sparse_vector picks = rows_missing(panel, j);
    for (size_t e = 0; e < picks.count; e++)
      panel->workspace[e] = panel->cells->weight[panel->line[picks.rows[e]]] *
                            panel->solved[panel->slot[panel->column_start[j] + e]];
    if (picks.count > 0)
      panel->loops->gather(&picks, lead, panel->rows, panel->sums->matrix + j * lead);
  }
}

static void take_residuals(const Panel *panel, const ppca_pattern *own, size_t i, double *out) {
  for (size_t a = 0; a < own->size; a++)
    out[a] =
        panel->rows[own->cells[a] + i * panel->cells->lead] - panel->gaussian->mean[own->cells[a]];
}

/* A system is padded to the panel's size with the identity. */
static void set_up(const Panel *panel, const ppca_pattern *own, double *matrix, double *vector) {
  const size_t lead = own->on_missing ? panel->cells->lead : panel->cells->p,
               first = row_in(panel, own);
  const double *source = own->on_missing ? panel->gaussian->precision : panel->gaussian->covariance;
  for (size_t a = 0; a < own->size; matrix += ++a) {
    const double *column = source + own->cells[a] * lead;
    for (size_t b = 0; b <= a; b++)
      matrix[b] = column[own->cells[b]];
  }
  for (size_t a = own->size; a < panel->size; matrix += ++a) {
    memset(matrix, 0, a * sizeof *matrix);
    matrix[a] = 1;
  }
  for (size_t i = first; !own->on_missing && i < first + own->rows; i++)
    take_residuals(panel, own, i, panel->solved + i * panel->size);
  memcpy(vector, panel->solved + first * panel->size, panel->size * sizeof *vector);
}

static void multiply(const double *packed, size_t order, const double *v, double *out) {
  memset(out, 0, order * sizeof *out);
  ppca_add_packed_product(order, 1, packed, v, out);
}

/* The variance b'C b of total d, with its weights b on the missing cells and C b left in the
 * workspace. */
static double total_variance(const Panel *panel, const ppca_pattern *own, size_t d,
                             const double *covariance) {
  const double *weights = panel->gaussian->patterns->totals.weights + d * panel->cells->p;
  double *b = panel->workspace, *product = b + panel->size;
  for (size_t a = 0; a < own->size; a++)
    b[a] = weights[own->cells[a]];
  multiply(covariance, own->size, b, product);
  return ppca_dot(own->size, b, product);
}

/* Conditions the row's missing cells on its totals in turn. The filled row's quadratic form takes
 * in each one's residual, and the trace loses the 1 that is added back here. */
static double condition_on_totals(const Panel *panel, const ppca_pattern *own, double *covariance,
                                  double *filled) {
  const ppca_totals *totals = &panel->gaussian->patterns->totals;
  const size_t p = panel->cells->p, i = row_in(panel, own);
  const double *value = totals->values + panel->line[i] * totals->count;
  double *product = panel->workspace + panel->size, *first = product + panel->size, deviance = 0;
  for (size_t d = 0; d < totals->count; d++)
    first[d] = isnan(value[d]) ? 0 : total_variance(panel, own, d, covariance);
  for (size_t d = 0; d < totals->count; d++) {
    const double variance = first[d] > 0 ? total_variance(panel, own, d, covariance) : 0;
    if (!(variance > determined * first[d]))
      continue;
    const double *weights = totals->weights + d * p;
    const double residual = value[d] + ppca_dot(p, weights, panel->cells->shift) -
                            ppca_dot(p, weights, panel->rows + i * panel->cells->lead) -
                            ppca_dot(own->size, panel->workspace, filled);
    for (size_t a = 0; a < own->size; a++)
      filled[a] += product[a] * (residual / variance);
    for (size_t a = 0; a < own->size; a++)
      product[a] /= sqrt(variance);
    panel->loops->add_square(own->size, 1, -1, product, covariance);
    deviance += PPCA_LOG_2PI + log(variance) + 1;
  }
  return deviance;
}

/* The system was solved for the pattern's first row, and its inverse serves the others. */
static void solve_rows(const Panel *panel, const ppca_pattern *own, const double *inverse,
                       const double *first) {
  for (size_t i = row_in(panel, own); i < row_in(panel, own) + own->rows; i++) {
    double *side = panel->solved + i * panel->size;
    const double *solution = i == row_in(panel, own) ? first : panel->workspace;
    if (solution == panel->workspace)
      multiply(inverse, own->size, side, panel->workspace);
    if (!own->on_missing)
      *panel->sums->deviance +=
          panel->cells->weight[panel->line[i]] * ppca_dot(own->size, side, solution);
    memcpy(side, solution, own->size * sizeof *side);
  }
}

/* On the missing cells, the conditional covariance adds exactly one to the trace for each missing
 * cell. */
static void add_pattern(const Panel *panel, const ppca_pattern *own, double *inverse,
                        double logdet) {
  const size_t first = row_in(panel, own), size = own->size;
  double total = 0;
  for (size_t i = first; i < first + own->rows; i++)
    total += panel->cells->weight[panel->line[i]];
  *panel->sums->deviance += total * (logdet - (own->on_missing ? (double)size : 0));
  const double keep = own->on_missing ? total : -total;
  for (size_t i = first; i < first + own->rows; i++) {
    const double *solution = panel->solved + i * panel->size;
    const double weight = panel->cells->weight[panel->line[i]];
    panel->loops->add_square(size, i == first ? keep : 1, weight, solution, inverse);
    for (size_t a = 0; a < size; a++)
      panel->sums->vector[own->cells[a]] += weight * solution[a];
  }
  for (size_t a = 0; a < size; inverse += ++a) {
    double *column = panel->sums->matrix + own->cells[a] * panel->cells->lead;
    inverse[a] /= 2;
    for (size_t b = 0; b <= a; b++)
      column[own->cells[b]] += inverse[b];
  }
}

static ppca_status solve_patterns(ppca_run *run, const Panel *panel) {
  enum { BATCH = PPCA_REGISTER };
  const size_t size = panel->size, step = ppca_triangle(size);
  double logdet[BATCH];
  size_t rank[BATCH];
  ppca_systems systems = {.order = size,
                          .matrices = ppca_doubles(run, BATCH * step),
                          .vectors = ppca_doubles(run, BATCH * size),
                          .matrix_step = step,
                          .vector_step = size,
                          .logdet = logdet,
                          .rank = rank};
  PPCA_TRY(ppca_allocated(run));
  for (const ppca_pattern *batch = panel->begin; batch < panel->end; batch += systems.count) {
    systems.count = ppca_min(BATCH, (size_t)(panel->end - batch));
    for (size_t b = 0; b < systems.count; b++)
      set_up(panel, batch + b, systems.matrices + b * step, systems.vectors + b * size);
    PPCA_TRY(ppca_solve_systems(run, &systems));
    for (size_t b = 0; b < systems.count; b++) {
      double *inverse = systems.matrices + b * step, *solution = systems.vectors + b * size;
      if (batch[b].on_missing && panel->gaussian->patterns->totals.count > 0)
        logdet[b] += condition_on_totals(panel, batch + b, inverse, solution);
      solve_rows(panel, batch + b, inverse, solution);
      add_pattern(panel, batch + b, inverse, rank[b] == size ? logdet[b] : INFINITY);
    }
  }
  return PPCA_OK;
}

ppca_status ppca_e_step_panel(ppca_run *run, const ppca_stored_gaussian *gaussian, size_t index,
                              const ppca_panel_sums *sums) {
  const ppca_patterns *patterns = gaussian->patterns;
  const ppca_cells *cells = patterns->cells;
  const ppca_pattern *begin = patterns->pattern + patterns->panel_start[index];
  const ppca_pattern *last = patterns->pattern + patterns->panel_start[index + 1] - 1;
  const size_t rows = last->first + last->rows - begin->first, size = last->size;
  ppca_block *mark = ppca_mark(run);
  const Panel panel = {gaussian,
                       cells,
                       ppca_simd_build(0),
                       sums,
                       begin,
                       last + 1,
                       .line = patterns->order + begin->first,
                       .size = size,
                       .rows = ppca_doubles(run, rows * cells->lead),
                       .solved = ppca_zeros(run, rows * size),
                       .column_start = ppca_scratch_zeros(run, cells->p + 2, sizeof(size_t)),
                       .slot = ppca_scratch(run, rows * size, sizeof(size_t)),
                       .row = ppca_scratch(run, rows * size, sizeof(uint32_t)),
                       .workspace = ppca_doubles(run, rows + 2 * size + patterns->totals.count)};
  PPCA_TRY(ppca_allocated(run));
  /* The rows lie far apart, and a short one is over before the processor would fetch ahead. */
  for (size_t i = 0; cells->dense && i < rows; i++)
    for (size_t at = 0; at < ppca_min(cells->lead, SHORT_ROW); at += PPCA_REGISTER)
      __builtin_prefetch(cells->dense + panel.line[i] * cells->lead + at);
  for (size_t i = 0; i < rows; i++)
    ppca_cells_read(cells, panel.line[i], panel.rows + i * cells->lead);
  if (begin->on_missing) {
    index_by_column(&panel);
    set_right_sides(&panel);
  }
  PPCA_TRY(solve_patterns(run, &panel));
  if (begin->on_missing)
    add_cross_products(&panel);
  ppca_release(run, mark);
  return ppca_poll(run);
}
