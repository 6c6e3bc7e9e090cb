/* A copy of incomplete data, (x - location) / scale, for the E-steps. One pass counts the entries
 * of each line, and a second stores them, as in building a compressed sparse matrix. */
#include "data/data.h"

#include <string.h>

/* Rows that are read at once, so that the lines being written stay in cache. */
enum { STRIP = 128 };

typedef struct Source {
  const ppca_view *view;
  const double *location, *scale;
  bool by_column;
  size_t *place; /* of each row of the matrix among the rows used; PPCA_NONE for the others */
} Source;

/* Some cells of column j, and how they are standardised. */
typedef struct Segment {
  ppca_segment cells;
  size_t j;
  double location, inverse;
} Segment;

typedef void (*Visit)(const Source *source, Segment segment, const ppca_cells *cells);

static Segment read_segment(const Source *source, size_t j, size_t first, size_t count,
                            double *workspace) {
  const ppca_matrix *matrix = source->view->matrix;
  const size_t column = source->view->columns[j];
  const double inverse = 1 / source->scale[column];
  if (!ppca_may_stay_uncentred(source->view, column))
    return (Segment){{first, count, NULL, ppca_peek(matrix, column, first, count, workspace)},
                     j,
                     source->location[column],
                     inverse};
  const size_t start = ppca_column_start(matrix, column),
               end = ppca_column_start(matrix, column + 1);
  for (size_t at = start; at < end; at++)
    workspace[at - start] = ppca_stored(matrix, at);
  return (Segment){{0, end - start, matrix->row_index + start, workspace}, j, 0, inverse};
}

static ppca_status walk(ppca_run *run, const Source *source, Visit visit, const ppca_cells *cells) {
  const size_t rows = source->view->matrix->rows;
  const size_t height = source->by_column || source->view->matrix->column_start ? rows : STRIP;
  ppca_block *mark = ppca_mark(run);
  double *workspace = ppca_doubles(run, height);
  PPCA_TRY(ppca_allocated(run));
  for (size_t first = 0; first < rows; first += height)
    for (size_t j = 0; j < source->view->p; j++) {
      visit(source, read_segment(source, j, first, ppca_min(height, rows - first), workspace),
            cells);
      if (j % STRIP == 0 || height > STRIP * STRIP)
        PPCA_TRY(ppca_poll(run));
    }
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Line l is counted at start[l + 2]. Summed up, start[l + 1] is then where to put its next entry,
 * and is its end once it is filled. */
static void count_segment(const Source *source, Segment segment, const ppca_cells *cells) {
  size_t *restrict missing = cells->marks.start + 2, *restrict values = cells->values.start + 2;
  for (size_t e = 0; e < segment.cells.count; e++) {
    const size_t row = source->place[ppca_segment_row(&segment.cells, e)];
    const size_t line = source->by_column ? segment.j : row,
                 is_missing = isnan(segment.cells.values[e]) != 0;
    if (row == PPCA_NONE)
      continue;
    missing[line] += is_missing;
    values[line] += 1 - is_missing;
  }
}

static void store_segment(const Source *source, Segment segment, const ppca_cells *cells) {
  const ppca_lists marks = cells->marks, values = cells->values;
  const size_t lead = cells->lead;
  for (size_t e = 0; e < segment.cells.count; e++) {
    const size_t row = source->place[ppca_segment_row(&segment.cells, e)];
    const size_t line = source->by_column ? segment.j : row;
    const size_t position = source->by_column ? row : segment.j;
    const double value = (segment.cells.values[e] - segment.location) * segment.inverse;
    if (row == PPCA_NONE)
      continue;
    if (isnan(value)) {
      marks.position[marks.start[line + 1]++] = (uint32_t)position;
    } else if (cells->dense) {
      cells->dense[position + line * lead] = value;
    } else {
      values.position[values.start[line + 1]] = (uint32_t)position;
      values.value[values.start[line + 1]++] = value;
    }
  }
}

static ppca_status allocate_entries(ppca_run *run, ppca_cells *cells) {
  for (size_t line = 0; line < cells->lines; line++) {
    cells->marks.start[line + 2] += cells->marks.start[line + 1];
    cells->values.start[line + 2] += cells->values.start[line + 1];
  }
  const size_t values = cells->values.start[cells->lines + 1];
  cells->marks.position = ppca_scratch(run, cells->marks.start[cells->lines + 1], sizeof(uint32_t));
  if (!ppca_use_value_lists(run, (double)values, (double)cells->lines * (double)cells->length)) {
    cells->dense = ppca_zeros(run, cells->lines * cells->lead);
  } else {
    cells->values.position = ppca_scratch(run, values, sizeof(uint32_t));
    cells->values.value = ppca_doubles(run, values);
  }
  return ppca_allocated(run);
}

/* Until it is finished, `count` is of the missing cells and `mean` is a sum of stored values. */
static void measure_line(const ppca_cells *cells, size_t line) {
  const ppca_sparse_vector missing = ppca_line_entries(&cells->marks, line, 0);
  const size_t first = cells->dense ? line * cells->lead : cells->values.start[line];
  const size_t count = cells->dense ? cells->length : cells->values.start[line + 1] - first;
  const double *values = (cells->dense ? cells->dense : cells->values.value) + first;
  const bool own = cells->by_variable;
  for (size_t e = 0; e < missing.count; e++)
    cells->count[own ? line : missing.rows[e]] += cells->weight[own ? missing.rows[e] : line];
  for (size_t e = 0; e < count; e++) {
    const size_t position = cells->dense ? e : cells->values.position[first + e];
    const size_t j = own ? line : position;
    const double term = cells->weight[own ? position : line] * values[e];
    cells->mean[j] += term;
    cells->stored_square[j] += term * values[e];
  }
}

static void finish_margins(ppca_cells *cells) {
  for (size_t j = 0; j < cells->p; j++) {
    const double count = cells->count[j] = cells->n - cells->count[j], shift = cells->shift[j];
    const double mean = cells->mean[j] / count;
    cells->observed += count;
    cells->mean[j] = mean - shift;
    cells->mean_square[j] = cells->stored_square[j] / count + shift * (shift - 2 * mean);
  }
}

/* The positions below `length` that are not among the rising ones picked. */
static size_t list_others(ppca_sparse_vector picks, size_t length, uint32_t *out) {
  size_t count = 0;
  for (size_t position = 0, e = 0; position < length; position++) {
    if (e < picks.count && picks.rows[e] == position)
      e++;
    else
      out[count++] = (uint32_t)position;
  }
  return count;
}

/* Where most of a line is missing, its observed cells take the place of its missing cells. */
static ppca_status mark_the_fewer(ppca_run *run, const ppca_cells *cells) {
  const ppca_lists *marks = &cells->marks;
  uint32_t *observed = ppca_scratch(run, cells->length, sizeof *observed);
  PPCA_TRY(ppca_allocated(run));
  for (size_t line = 0, from = 0; line < cells->lines; line++) {
    const ppca_sparse_vector missing = {marks->start[line + 1] - from,
                                        .rows = marks->position + from};
    const bool few = cells->marks_missing[line] = 2 * missing.count <= cells->length;
    const size_t count = few ? missing.count : list_others(missing, cells->length, observed);
    memmove(marks->position + marks->start[line], few ? missing.rows : observed,
            count * sizeof *observed);
    from += missing.count;
    marks->start[line + 1] = marks->start[line] + count;
  }
  return PPCA_OK;
}

static ppca_status allocate(ppca_run *run, const ppca_view *view, ppca_roles roles,
                            ppca_cells *cells) {
  const bool swapped = roles == PPCA_SWAPPED;
  const size_t p = swapped ? view->rows : view->p, observations = swapped ? view->p : view->rows;
  const size_t lines = roles == PPCA_BY_ROWS ? view->rows : view->p;
  const size_t length = roles == PPCA_BY_ROWS ? view->p : view->rows;
  *cells = (ppca_cells){.observations = observations,
                        .p = p,
                        .weight = ppca_doubles(run, observations),
                        .n = swapped ? (double)observations : view->n,
                        .count = ppca_zeros(run, p),
                        .shift = ppca_zeros(run, p),
                        .stored_square = ppca_zeros(run, p),
                        .mean = ppca_zeros(run, p),
                        .mean_square = ppca_doubles(run, p),
                        .by_variable = roles == PPCA_BY_COLUMNS,
                        .lines = lines,
                        .length = length,
                        .marks.start = ppca_scratch_zeros(run, lines + 2, sizeof(size_t)),
                        .marks_missing = ppca_scratch(run, lines, sizeof(bool)),
                        .lead = ppca_padded(length),
                        .values.start = ppca_scratch_zeros(run, lines + 2, sizeof(size_t))};
  return ppca_allocated(run);
}

ppca_status ppca_cells_of(ppca_run *run, const ppca_view *view, const double *location,
                          const double *scale, ppca_roles roles, ppca_cells *cells) {
  const Source source = {view, location, scale, roles != PPCA_BY_ROWS,
                         ppca_scratch(run, view->matrix->rows, sizeof(size_t))};
  PPCA_TRY(allocate(run, view, roles, cells));
  for (size_t row = 0, used = 0; row < view->matrix->rows; row++) {
    source.place[row] = ppca_weight(view, row) > 0 ? used++ : PPCA_NONE;
    if (source.place[row] != PPCA_NONE && roles != PPCA_SWAPPED)
      cells->weight[used - 1] = ppca_weight(view, row);
  }
  for (size_t j = 0; j < view->p; j++) {
    if (roles == PPCA_SWAPPED)
      cells->weight[j] = 1;
    else if (ppca_may_stay_uncentred(view, view->columns[j]))
      cells->shift[j] = location[view->columns[j]] / scale[view->columns[j]];
  }
  PPCA_TRY(walk(run, &source, count_segment, cells));
  PPCA_TRY(allocate_entries(run, cells));
  PPCA_TRY(walk(run, &source, store_segment, cells));
  for (size_t line = 0; line < cells->lines; line++)
    measure_line(cells, line);
  finish_margins(cells);
  return mark_the_fewer(run, cells);
}

void ppca_cells_read(const ppca_cells *cells, size_t line, double *out) {
  if (cells->dense) {
    memcpy(out, cells->dense + line * cells->lead, cells->lead * sizeof *out);
    return;
  }
  const ppca_lists *values = &cells->values;
  memset(out, 0, cells->lead * sizeof *out);
  for (size_t at = values->start[line]; at < values->start[line + 1]; at++)
    out[values->position[at]] = values->value[at];
}

size_t ppca_cells_list(const ppca_cells *cells, size_t line, bool missing, uint32_t *out) {
  const ppca_sparse_vector marks = ppca_line_entries(&cells->marks, line, 0);
  if (cells->marks_missing[line] != missing)
    return list_others(marks, cells->length, out);
  memcpy(out, marks.rows, marks.count * sizeof *out);
  return marks.count;
}
