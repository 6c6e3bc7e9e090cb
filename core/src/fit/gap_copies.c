/* Finding copies among columns with gaps, and keeping every observation of them. */
#include "fit/internal.h"

#include "dependence/dependence.h"

#include <string.h>

/* The weights of a derived copy are this near to one and zeros. */
static const double unit_tolerance = 1e-6;

/* Some cells of one column. */
typedef struct Cells {
  size_t count, *rows;
  double *values;
} Cells;

/* The observed cells that are not zero. Two columns nearly always differ in the first few. */
static void list_telling_cells(const ppca_view *view, size_t j, Cells *list) {
  double room[PPCA_STRETCH];
  list->count = 0;
  for (ppca_stretch cells = {0}; ppca_next_stretch(view->matrix, view->columns[j], room, &cells);)
    for (size_t e = 0; e < cells.count; e++) {
      const size_t row = list->rows[list->count] = ppca_stretch_row(&cells, e);
      list->values[list->count] = cells.values[e];
      list->count += fabs(cells.values[e]) > 0 && ppca_weight(view, row) > 0;
    }
}

static bool may_be_copy(const ppca_view *view, const Cells *list, size_t j) {
  bool agrees = false;
  for (size_t e = 0; e < list->count; e++) {
    const double value = ppca_element(view->matrix, list->rows[e], view->columns[j]);
    if (!isnan(value) && value != list->values[e])
      return false;
    agrees |= !isnan(value);
  }
  return agrees;
}

static bool ever_differ(const ppca_view *view, size_t a, size_t b) {
  for (size_t row = 0; row < view->matrix->rows; row++)
    if (ppca_weight(view, row) > 0 &&
        islessgreater(ppca_element(view->matrix, row, a), ppca_element(view->matrix, row, b)))
      return true;
  return false;
}

static bool are_copies(const ppca_view *view, size_t a, size_t b, double *room) {
  if (ever_differ(view, a, b))
    return false;
  size_t count = 0;
  for (size_t row = 0; row < view->matrix->rows; row++) {
    room[count] = ppca_element(view->matrix, row, a);
    count += ppca_weight(view, row) > 0 && room[count] == ppca_element(view->matrix, row, b);
  }
  return ppca_rules_out_chance(room, count, view->p);
}

static void join(size_t *source, size_t p, size_t a, size_t b) {
  const size_t stays = ppca_min(a, b), goes = ppca_max(a, b);
  for (size_t j = 0; j < p; j++)
    source[j] = source[j] == goes ? stays : source[j];
}

/* source[j] becomes the first column that j is a copy of, directly or through others. */
static ppca_status find_sources(ppca_run *run, const ppca_view *view, size_t *source) {
  const size_t rows = view->matrix->rows;
  ppca_block *mark = run->stack;
  Cells list = {0, ppca_take(run, rows, sizeof(size_t)), ppca_doubles(run, rows)};
  double *room = ppca_doubles(run, rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t a = 0; a < view->p; a++) {
    list_telling_cells(view, a, &list);
    for (size_t b = a + 1; b < view->p; b++)
      if (source[a] != source[b] && may_be_copy(view, &list, b)) {
        if (are_copies(view, view->columns[a], view->columns[b], room))
          join(source, view->p, source[a], source[b]);
        PPCA_TRY(ppca_poll(run));
      }
    PPCA_TRY(ppca_poll(run));
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_drop_copies(ppca_run *run, ppca_sample *sample, const ppca_gap_rows *rows) {
  const size_t p = sample->p;
  size_t *source = ppca_sequence(run, p), *kept = ppca_take(run, p, sizeof *kept), count = 0;
  size_t *place = ppca_take(run, p, sizeof *place);
  bool *involved = ppca_take_zeros(run, p, sizeof(bool));
  bool *left_out = ppca_take_zeros(run, p, sizeof(bool));
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(find_sources(run, &rows->distinct, source));
  for (size_t j = 0; j < p; j++) {
    if (source[j] == j)
      kept[place[j] = count++] = j;
    else
      involved[source[j]] = involved[j] = left_out[j] = true;
  }
  if (count == p)
    return PPCA_OK;
  const ppca_phrase names = ppca_columns(run, involved, sample->columns, p);
  PPCA_TRY(ppca_refuse_dependence(run, names.text, sample->grouped));
  ppca_warn_of_dependence(run, names.text, ppca_columns(run, left_out, sample->columns, p).text,
                          PPCA_RANK_DROP, count);
  ppca_derived derived = {0, ppca_take(run, p - count, sizeof(size_t)), ppca_zeros(run, p - count),
                          ppca_zeros(run, count * (p - count))};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    if (left_out[j]) {
      derived.combination[place[source[j]] + derived.count * count] = 1;
      derived.columns[derived.count++] = sample->columns[j];
    }
  sample->derived = derived;
  sample->span.resolved = PPCA_RANK_DROP;
  return ppca_sample_keep(run, sample, kept, count);
}

/* The column of the matrix that derived column d repeats, or PPCA_NONE. */
static size_t original_of(const ppca_sample *sample, size_t d) {
  const double *weights = sample->derived.combination + d * sample->p;
  for (size_t j = 0; j < sample->p; j++) {
    if (fabs(weights[j] - 1) < unit_tolerance &&
        !ever_differ(&sample->rows, sample->columns[j], sample->derived.columns[d]))
      return sample->columns[j];
  }
  return PPCA_NONE;
}

/* Only floating-point data have gaps, and in a sparse matrix those are stored. */
static ppca_status own_matrix(ppca_run *run, ppca_sample *sample, void **values) {
  const ppca_matrix *given = sample->rows.matrix;
  const size_t size = given->type == PPCA_FLOAT ? sizeof(float) : sizeof(double);
  const size_t count =
      given->column_start ? given->column_start[given->columns] : given->rows * given->columns;
  ppca_matrix *own = ppca_take(run, 1, sizeof *own);
  *values = ppca_take(run, count, size);
  PPCA_TRY(ppca_allocated(run));
  *own = *given;
  own->values = memcpy(*values, given->values, count * size);
  sample->rows.matrix = own;
  return PPCA_OK;
}

static void fill_gaps(const ppca_matrix *matrix, size_t column, size_t copy, void *values) {
  const size_t *start = matrix->column_start;
  const size_t first = start ? start[column] : column * matrix->rows;
  for (size_t at = first; at < (start ? start[column + 1] : first + matrix->rows); at++) {
    if (!isnan(ppca_stored(matrix, at)))
      continue;
    const double value = ppca_element(matrix, start ? matrix->row_index[at] : at - first, copy);
    if (matrix->type == PPCA_FLOAT)
      ((float *)values)[at] = (float)value;
    else
      ((double *)values)[at] = value;
  }
}

ppca_status ppca_merge_copies(ppca_run *run, ppca_sample *sample) {
  void *values = NULL;
  for (size_t d = 0; d < sample->derived.count; d++) {
    const size_t original = original_of(sample, d);
    if (original != PPCA_NONE && !values)
      PPCA_TRY(own_matrix(run, sample, &values));
    if (original != PPCA_NONE)
      fill_gaps(sample->rows.matrix, original, sample->derived.columns[d], values);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}
