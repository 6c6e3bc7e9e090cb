/* Rows are told apart by a sum of 64-bit hashes over their cells that are not zero. */
#include "data/data.h"

#include <string.h>

/* Every NaN is the same value. */
static uint64_t hash_of(size_t j, double value) {
  uint64_t bits = 1;
  if (!isnan(value))
    memcpy(&bits, &value, sizeof bits);
  return value == 0 ? 0 : ppca_mix_bits(bits + (j + 1) * PPCA_GOLDEN_GAMMA);
}

static ppca_status hash_rows(ppca_run *run, const ppca_view *view, uint64_t *hash) {
  double workspace[PPCA_SEGMENT];
  for (size_t j = 0; j < view->p; j++) {
    for (ppca_segment cells = {0};
         ppca_next_segment(view->matrix, view->columns[j], workspace, &cells);)
      for (size_t e = 0; e < cells.count; e++)
        hash[ppca_segment_row(&cells, e)] += hash_of(j, cells.values[e]);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static ppca_status count_firsts(ppca_run *run, const ppca_view *view, bool merge,
                                ppca_view *result) {
  const size_t rows = view->matrix->rows, slots = 2 * view->rows + 1;
  double *first = ppca_zeros(run, rows);
  ppca_block *mark = ppca_mark(run);
  uint64_t *hash = ppca_scratch_zeros(run, rows, sizeof *hash);
  size_t *holder = ppca_scratch_zeros(run, slots, sizeof *holder); /* a row's number from 1 */
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(hash_rows(run, view, hash));
  for (size_t row = 0; row < rows; row++) {
    if (ppca_weight(view, row) == 0)
      continue;
    size_t slot = (size_t)(hash[row] % slots);
    while (holder[slot] > 0 && hash[holder[slot] - 1] != hash[row])
      slot = (slot + 1) % slots;
    holder[slot] = holder[slot] > 0 ? holder[slot] : row + 1;
    double *count = first + holder[slot] - 1;
    *count = merge ? *count + ppca_weight(view, row) : 1;
  }
  ppca_release(run, mark);
  *result = *view;
  ppca_view_reweigh(result, first);
  return ppca_poll(run);
}

ppca_status ppca_distinct_rows(ppca_run *run, const ppca_view *view, ppca_view *distinct) {
  return count_firsts(run, view, false, distinct);
}

ppca_status ppca_merged_rows(ppca_run *run, const ppca_view *view, ppca_view *merged) {
  return count_firsts(run, view, true, merged);
}
