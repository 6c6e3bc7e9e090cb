/* Which rows and columns of incomplete data take part. */
#include "fit/internal.h"

#include "data/data.h"

/* A column is thin if the others could fit its cells exactly, and they are fewer than ENOUGH_CELLS,
 * and the fullest column has FULLER times as many. Every spare factor lets a model fit one more of
 * its cells exactly, so a column with ten costs only models that are far too large. The last
 * condition spares data that have few rows altogether. */
enum { ENOUGH_CELLS = 10, FULLER = 3 };

static bool shows_derived(const ppca_sample *sample, size_t row) {
  for (size_t d = 0; d < sample->derived.count; d++)
    if (!isnan(ppca_element(sample->rows.matrix, row, sample->derived.columns[d])))
      return true;
  return false;
}

static ppca_status drop_empty_rows(ppca_run *run, ppca_sample *sample, const ppca_gaps *gaps) {
  double *weight = ppca_doubles(run, sample->rows.matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t row = 0; row < sample->rows.matrix->rows; row++)
    weight[row] = gaps[row].count < sample->p || shows_derived(sample, row)
                      ? ppca_weight(&sample->rows, row)
                      : 0;
  ppca_view_reweigh(&sample->rows, weight);
  return PPCA_OK;
}

ppca_status ppca_survey_gap_rows(ppca_run *run, ppca_sample *sample, ppca_gap_rows *rows) {
  const ppca_survey *survey = &rows->survey;
  PPCA_TRY(ppca_survey_of(run, &sample->rows, run->options.missing != PPCA_MISSING_ERROR,
                          &rows->survey));
  const ppca_margins margins = {survey->mean, survey->variance, survey->count,
                                ppca_epsilon(sample->rows.matrix), 1};
  size_t *kept = NULL;
  PPCA_TRY(ppca_sample_margins(run, sample, &margins, &kept));
  for (size_t j = 0; j < sample->p; j++) {
    survey->count[j] = survey->count[kept[j]];
    survey->mean[j] = survey->mean[kept[j]];
    survey->variance[j] = survey->variance[kept[j]];
  }
  PPCA_TRY(ppca_find_gaps(run, &sample->rows, &rows->gaps));
  PPCA_TRY(drop_empty_rows(run, sample, rows->gaps));
  rows->complete = rows->distinct = sample->rows;
  PPCA_TRY(ppca_keep_rows(run, &rows->complete, rows->gaps, 0));
  return run->options.missing == PPCA_MISSING_DROP
             ? PPCA_OK
             : ppca_distinct_rows(run, &sample->rows, &rows->distinct);
}

/* The distinct rows that show column j. */
static double cells_of(const ppca_view *distinct, size_t j) {
  double room[PPCA_STRETCH], count = distinct->n;
  for (ppca_stretch cells = {0};
       ppca_next_stretch(distinct->matrix, distinct->columns[j], room, &cells);)
    for (size_t e = 0; e < cells.count; e++)
      count -= (isnan(cells.values[e]) != 0) * distinct->weight[ppca_stretch_row(&cells, e)];
  return count;
}

ppca_status ppca_drop_thin_columns(ppca_run *run, ppca_sample *sample, ppca_gap_rows *rows) {
  const size_t p = sample->p;
  double *cells = ppca_doubles(run, p), fullest = 0;
  size_t *kept = ppca_take(run, p, sizeof *kept), count = 0;
  bool *thin = ppca_take(run, p, sizeof *thin);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    cells[j] = cells_of(&rows->distinct, j);
    fullest = fmax(fullest, cells[j]);
    PPCA_TRY(ppca_poll(run));
  }
  for (size_t j = 0; j < p; j++) {
    thin[j] = cells[j] <= (double)p && cells[j] < ENOUGH_CELLS && FULLER * cells[j] <= fullest;
    if (!thin[j])
      kept[count++] = j;
  }
  if (count == p)
    return PPCA_OK;
  ppca_warn(run, PPCA_WARNING_SPARSE_COLUMNS,
            "left out %s, which had too few observed values to fit",
            ppca_columns(run, thin, sample->columns, p).text);
  PPCA_TRY(ppca_sample_keep(run, sample, kept, count));
  return ppca_survey_gap_rows(run, sample, rows);
}
