/* Margins and missing cells, column by column, for data that are not all finite. */
#include "data/data.h"

bool ppca_next_stretch(const ppca_matrix *matrix, size_t column, double *room,
                       ppca_stretch *cells) {
  const size_t *start = matrix->column_start, first = cells->first + cells->count;
  const size_t length = start ? start[column + 1] - start[column] : matrix->rows;
  *cells = (ppca_stretch){first, ppca_min(PPCA_STRETCH, length - first), NULL, room};
  if (cells->count == 0)
    return false;
  if (!start) {
    cells->values = ppca_peek(matrix, column, first, cells->count, room);
    return true;
  }
  cells->rows = matrix->row_index + start[column] + first;
  for (size_t e = 0; e < cells->count; e++)
    room[e] = ppca_stored(matrix, start[column] + first + e);
  return true;
}

/* Dense data are only sampled, a few rows of each column: a look at all would cost complete data a
 * second read, and gaps so rare that it misses them show in the cross-products. */
bool ppca_shows_gaps(const ppca_view *view) {
  enum { COSTLY_ORDER = 100 }; /* from here on the cross-products take ten reads or more */
  if (view->matrix->type > PPCA_FLOAT || ppca_min(view->p, view->rows) < COSTLY_ORDER)
    return false;
  double room[PPCA_STRETCH];
  const bool whole =
      view->matrix->column_start || ppca_min(view->p, view->rows) > PPCA_MAX_ITERATIVE;
  for (size_t j = 0; j < view->p; j += whole ? 1 : 1 + view->p / COSTLY_ORDER)
    for (ppca_stretch cells = {0}; (whole || cells.count == 0) &&
                                   ppca_next_stretch(view->matrix, view->columns[j], room, &cells);)
      for (size_t e = 0; e < cells.count; e++)
        if (isnan(cells.values[e]) && ppca_weight(view, ppca_stretch_row(&cells, e)) > 0)
          return true;
  return false;
}

ppca_status ppca_overflow(ppca_run *run) {
  return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the squares of the values overflow");
}

ppca_status ppca_infinite_cell(ppca_run *run, size_t row, size_t column) {
  return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "row %zu, %s is infinite", row + 1,
                   ppca_column(run, column).text);
}

/* West's weighted form of Welford's update, about the first value. */
typedef struct Running {
  double count, anchor, mean, scatter;
} Running;

static inline void add_value(Running *sums, double value, double weight) {
  sums->anchor = sums->count > 0 ? sums->anchor : value;
  const double step = value - sums->anchor - sums->mean, share = weight / (sums->count + weight);
  sums->scatter += sums->count * share * step * step;
  sums->mean += share * step;
  sums->count += weight;
}

static ppca_status add_column(ppca_run *run, const ppca_view *view, size_t column,
                              bool allow_missing, Running *result) {
  double room[PPCA_STRETCH], unstored = view->n;
  size_t stored = 0;
  Running sums = {.anchor = NAN};
  for (ppca_stretch cells = {0}; ppca_next_stretch(view->matrix, column, room, &cells);)
    for (size_t e = 0; e < cells.count; e++) {
      const size_t row = ppca_stretch_row(&cells, e);
      const double weight = ppca_weight(view, row), value = cells.values[e];
      unstored -= weight;
      stored += weight > 0;
      if (weight == 0 || (isnan(value) && allow_missing))
        continue;
      if (isnan(value))
        return PPCA_FAIL(run, PPCA_ERROR_MISSING, "row %zu, column %s is NaN", row + 1,
                         ppca_column_label(run, column).text);
      if (isinf(value))
        return ppca_infinite_cell(run, row, column);
      add_value(&sums, value, weight);
    }
  if (stored < view->rows && unstored > 0)
    add_value(&sums, 0, unstored);
  *result = sums;
  return PPCA_OK;
}

static ppca_status survey_column(ppca_run *run, const ppca_view *view, size_t j, bool allow_missing,
                                 ppca_survey *survey) {
  const size_t column = view->columns[j];
  Running sums = {0};
  PPCA_TRY(add_column(run, view, column, allow_missing, &sums));
  const double count = sums.count, scatter = sums.scatter;
  survey->count[j] = count;
  survey->mean[j] = sums.anchor + sums.mean;
  survey->variance[j] = count > 0 ? scatter / count : 0;
  if (count > 0 && !isfinite(scatter + survey->mean[j] * survey->mean[j]))
    return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the squares of %s overflow",
                     ppca_column(run, column).text);
  return ppca_check_underflow(run, view->matrix, column, survey->mean[j], survey->variance[j]);
}

ppca_status ppca_survey_of(ppca_run *run, const ppca_view *view, bool allow_missing,
                           ppca_survey *survey) {
  *survey = (ppca_survey){ppca_doubles(run, view->p), ppca_doubles(run, view->p),
                          ppca_doubles(run, view->p)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view->p; j++) {
    PPCA_TRY(survey_column(run, view, j, allow_missing, survey));
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

ppca_status ppca_find_gaps(ppca_run *run, const ppca_view *view, ppca_gaps **gaps) {
  ppca_gaps *found = ppca_take_zeros(run, view->matrix->rows, sizeof *found);
  PPCA_TRY(ppca_allocated(run));
  double room[PPCA_STRETCH];
  for (size_t j = 0; j < view->p; j++) {
    for (ppca_stretch cells = {0}; ppca_next_stretch(view->matrix, view->columns[j], room, &cells);)
      for (size_t e = 0; e < cells.count; e++)
        found[ppca_stretch_row(&cells, e)].count += isnan(cells.values[e]) != 0;
    PPCA_TRY(ppca_poll(run));
  }
  *gaps = found;
  return PPCA_OK;
}

ppca_status ppca_keep_rows(ppca_run *run, ppca_view *view, const ppca_gaps *gaps, size_t most) {
  double *weight = ppca_doubles(run, view->matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < view->matrix->rows; i++)
    weight[i] = gaps[i].count <= most ? ppca_weight(view, i) : 0;
  ppca_view_reweigh(view, weight);
  return PPCA_OK;
}

ppca_status ppca_keep_complete_rows(ppca_run *run, ppca_view *view) {
  ppca_gaps *gaps = NULL;
  PPCA_TRY(ppca_find_gaps(run, view, &gaps));
  return ppca_keep_rows(run, view, gaps, 0);
}
