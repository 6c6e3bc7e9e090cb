/* Which rows show which columns, as bits, so that a set of columns is settled 64 rows at a time. */
#include "data/data.h"

#include <string.h>

/* Dense data are only sampled, by the first rows of some columns: a look at all would cost complete
 * data a second read, and missing cells so rare that it misses them show in the cross-products. */
bool ppca_shows_missing(const ppca_run *run, const ppca_view *view) {
  enum { SAMPLED_COLUMNS = 100 };
  const size_t order = ppca_min(view->p, view->rows);
  if (view->matrix->type > PPCA_FLOAT || !ppca_use_missing_probe(run, order))
    return false;
  double workspace[PPCA_SEGMENT];
  const bool whole = view->matrix->column_start || order > PPCA_MAX_ITERATIVE;
  for (size_t j = 0; j < view->p; j += whole ? 1 : 1 + view->p / SAMPLED_COLUMNS)
    for (ppca_segment cells = {0};
         (whole || cells.count == 0) &&
         ppca_next_segment(view->matrix, view->columns[j], workspace, &cells);)
      for (size_t e = 0; e < cells.count; e++)
        if (isnan(cells.values[e]) && ppca_weight(view, ppca_segment_row(&cells, e)) > 0)
          return true;
  return false;
}

ppca_status ppca_count_missing(ppca_run *run, const ppca_view *view, const uint32_t **missing) {
  uint32_t *counts = ppca_scratch_zeros(run, view->matrix->rows, sizeof *counts);
  PPCA_TRY(ppca_allocated(run));
  double workspace[PPCA_SEGMENT];
  for (size_t j = 0; j < view->p; j++) {
    for (ppca_segment cells = {0};
         ppca_next_segment(view->matrix, view->columns[j], workspace, &cells);)
      for (size_t e = 0; e < cells.count; e++)
        counts[ppca_segment_row(&cells, e)] += isnan(cells.values[e]) != 0;
    PPCA_TRY(ppca_poll(run));
  }
  *missing = counts;
  return PPCA_OK;
}

ppca_status ppca_keep_rows(ppca_run *run, ppca_view *view, const uint32_t *missing, size_t most) {
  const size_t rows = view->matrix->rows;
  size_t first = 0;
  while (first < rows && (missing[first] <= most || ppca_weight(view, first) == 0))
    first++;
  if (first == rows)
    return PPCA_OK;
  double *weight = ppca_doubles(run, rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < rows; i++)
    weight[i] = missing[i] <= most ? ppca_weight(view, i) : 0;
  ppca_view_reweigh(view, weight);
  return PPCA_OK;
}

ppca_status ppca_keep_complete_rows(ppca_run *run, ppca_view *view) {
  const uint32_t *missing = NULL;
  PPCA_TRY(ppca_count_missing(run, view, &missing));
  return ppca_keep_rows(run, view, missing, 0);
}

static void clear_missing(const ppca_view *view, size_t j, uint64_t *observed) {
  double workspace[PPCA_SEGMENT];
  for (ppca_segment cells = {0};
       ppca_next_segment(view->matrix, view->columns[j], workspace, &cells);)
    for (size_t e = 0; e < cells.count; e++) {
      const size_t row = ppca_segment_row(&cells, e);
      observed[row / PPCA_BITS] &= ~((uint64_t)(isnan(cells.values[e]) != 0) << row % PPCA_BITS);
    }
}

ppca_status ppca_observed_bits_of(ppca_run *run, const ppca_view *view,
                                  ppca_observed_bits *observed) {
  const size_t rows = view->matrix->rows, words = rows / PPCA_BITS + 1;
  *observed =
      (ppca_observed_bits){words, ppca_scratch_zeros(run, words * (view->p + 1), sizeof(uint64_t))};
  PPCA_TRY(ppca_allocated(run));
  uint64_t *used = observed->bits + words * view->p;
  for (size_t row = 0; row < rows; row++)
    used[row / PPCA_BITS] |= (uint64_t)(ppca_weight(view, row) > 0) << row % PPCA_BITS;
  for (size_t j = 0; j < view->p; j++) {
    clear_missing(view, j, memcpy(observed->bits + j * words, used, words * sizeof *used));
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static bool meet(const uint64_t *a, const uint64_t *b, size_t words) {
  for (size_t word = 0; word < words; word++)
    if (a[word] & b[word])
      return true;
  return false;
}

ppca_status ppca_warn_of_unpaired(ppca_run *run, const ppca_view *view, const char *consequence) {
  const size_t p = view->p;
  ppca_block *mark = ppca_mark(run);
  ppca_observed_bits observed;
  PPCA_TRY(ppca_observed_bits_of(run, view, &observed));
  size_t unpaired = 0, example = SIZE_MAX;
  for (size_t j = 0; j < p; j++) {
    for (size_t i = 0; i < j; i++)
      if (!meet(observed.bits + i * observed.words, observed.bits + j * observed.words,
                observed.words)) {
        unpaired++;
        example = ppca_min(example, j + i * p);
      }
    PPCA_TRY(ppca_poll(run));
  }
  if (unpaired > 0)
    ppca_warn(run, PPCA_WARNING_UNPAIRED_COLUMNS,
              "columns %s and %s are never observed in the same row (such pairs: %zu), so %s",
              ppca_column_label(run, view->columns[example / p]).text,
              ppca_column_label(run, view->columns[example % p]).text, unpaired, consequence);
  ppca_release(run, mark);
  return PPCA_OK;
}
