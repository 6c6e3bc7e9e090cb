/* Whether equal rows are copies, or only alike by chance. Among m distinct rows, independent
 * columns that tie with the chances q_j would give m^2 / 2 prod(q_j) equal pairs. */
#include "prepare/internal.h"

/* Rows cannot tie by chance if independent columns would give fewer ties than this. */
static const double rare = 1e-3;

/* Columns that tie this often are no evidence in tall data: many people answer every item alike. */
static const double coarse = 0.05;

enum { PROBES = 1000 };

/* The chance that two of these values tie. It uses them up: the first few different ones are taken
 * out with their equals, which leaves nothing of an item to sort. */
static double chance_of_tie(double *values, size_t count) {
  const double pairs = fmax((double)count * (double)count, 1);
  double different = 0;
  for (size_t taken = 0; taken < PPCA_AUTO_CATEGORIES && count > 0; taken++) {
    const double value = values[0];
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
      values[left] = values[i];
      left += values[left] != value ? 1 : 0;
    }
    different += 2 * (double)(count - left) * (double)left;
    count = left;
  }
  ppca_sort_descending(values, count);
  for (size_t i = 0, larger = 0; i < count; i++) {
    larger = values[i] < values[larger] ? i : larger;
    different += 2 * (double)larger;
  }
  return 1 - different / pairs;
}

/* From evenly spread distinct rows. A missing cell counts as a tie, since gaps come in patterns. */
static bool ties_by_chance(const ppca_view *view, const double *count, size_t distinct) {
  const size_t step = (distinct + PROBES - 1) / PROBES;
  size_t probe[PROBES], probes = 0;
  for (size_t i = 0, seen = 0; i < view->matrix->rows; i++)
    if (count[i] > 0 && seen++ % step == 0)
      probe[probes++] = i;
  double expected = (double)distinct * (double)distinct / 2, values[PROBES];
  for (size_t j = 0; j < view->p && expected >= rare; j++) {
    size_t observed = 0;
    for (size_t i = 0; i < probes; i++) {
      values[observed] = ppca_element(view->matrix, probe[i], view->columns[j]);
      observed += !isnan(values[observed]);
    }
    const double tie = chance_of_tie(values, observed), shown = (double)observed / (double)probes;
    expected *= tie < coarse || view->p > distinct ? 1 - shown * (1 - tie) : 1;
  }
  return expected >= rare;
}

static double common_divisor(const double *count, size_t rows) {
  double divisor = 0;
  for (size_t i = 0; i < rows && divisor != 1; i++)
    for (double rest = count[i]; rest > 0;) {
      const double next = fmod(divisor, rest);
      divisor = rest;
      rest = next;
    }
  return divisor;
}

/* One continuous column mostly shows that all rows differ, at a fraction of the cost. */
static ppca_status merge_equal_rows(ppca_run *run, const ppca_view *view, ppca_view *merged) {
  ppca_view first = *view;
  first.p = 1;
  PPCA_TRY(ppca_merged_rows(run, &first, merged));
  return merged->rows < view->rows ? ppca_merged_rows(run, view, merged) : PPCA_OK;
}

ppca_status ppca_discount_repeats(ppca_run *run, ppca_view *view) {
  const size_t rows = view->matrix->rows;
  ppca_block *mark = ppca_mark(run);
  ppca_view merged;
  PPCA_TRY(merge_equal_rows(run, view, &merged));
  const bool repeated = (double)merged.rows < view->n;
  const bool once = repeated && !ties_by_chance(view, merged.weight, merged.rows);
  const double divisor = repeated ? common_divisor(merged.weight, rows) : 1;
  if (!once && divisor == 1) {
    ppca_release(run, mark);
    return PPCA_OK;
  }
  double *count = ppca_doubles(run, rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < rows; i++)
    count[i] = once ? merged.weight[i] > 0 : merged.weight[i] / divisor;
  ppca_view_reweigh(view, count);
  return PPCA_OK;
}
