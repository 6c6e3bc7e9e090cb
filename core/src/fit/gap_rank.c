/* Dependence among columns with gaps: judged on the complete rows, and checked on the others. */
#include "fit/internal.h"

#include "base/base.h"
#include "data/data.h"

/* A squared residual this many times its rounding breaks a relation, even among 1e9 rows. */
static const double far_beyond = 1e4;

/* Whether the incomplete rows obey dependent d wherever all its parts are observed. */
static bool relation_holds(const ppca_view *view, const ppca_gaps *gaps, const ppca_view_rank *rank,
                           size_t d) {
  const ppca_dependence *found = &rank->found;
  const ppca_items *items = &rank->items;
  const double *mean = rank->mean;
  const size_t j = found->dependents[d];
  const double *weights = found->combination + d * found->size;
  for (size_t row = 0; row < view->matrix->rows; row++) {
    if (gaps[row].count == 0 || ppca_weight(view, row) == 0)
      continue;
    double residual = ppca_element(view->matrix, row, view->columns[j]) - mean[j];
    double floor = ppca_item_floor(items, j);
    for (size_t b = 0; b < found->size; b++) {
      const size_t i = found->basis[b];
      if (!found->is_part[b + d * found->size])
        continue;
      residual -= weights[b] * (ppca_element(view->matrix, row, view->columns[i]) - mean[i]);
      floor += weights[b] * weights[b] * ppca_item_floor(items, i);
    }
    if (residual * residual > far_beyond * floor)
      return false;
  }
  return true;
}

ppca_status ppca_relations_in(ppca_run *run, const ppca_view *view, ppca_view_rank *rank) {
  const size_t p = view->p;
  ppca_moments moments;
  double *rounding = ppca_doubles(run, p);
  PPCA_TRY(ppca_moments_of(run, view, &moments, &rank->judged));
  for (size_t j = 0; j < p; j++) {
    const double variance = moments.scatter[j + j * p] / moments.n;
    rank->judged &= !ppca_is_constant(moments.epsilon, moments.mean[j], variance);
    rounding[j] = ppca_rounding(moments.epsilon, moments.mean[j], variance);
  }
  for (size_t i = 0; i < p * p; i++)
    moments.scatter[i] /= moments.n;
  rank->mean = moments.mean;
  rank->items =
      (ppca_items){p, moments.scatter, rounding,
                   .tolerance = ppca_arithmetic_tolerance(p) + ppca_summing_tolerance(moments.n)};
  rank->found = (ppca_dependence){0};
  return rank->judged ? ppca_find_dependence(run, &rank->items, &rank->found) : PPCA_OK;
}

ppca_status ppca_judge_rank(ppca_run *run, const ppca_sample *sample, const ppca_gap_rows *rows,
                            ppca_finding *finding) {
  ppca_view complete = rows->distinct;
  ppca_block *mark = run->stack;
  *finding = PPCA_UNDECIDED;
  PPCA_TRY(ppca_keep_rows(run, &complete, rows->gaps, 0));
  ppca_view_rank rank = {0};
  if (complete.rows > sample->p)
    PPCA_TRY(ppca_relations_in(run, &complete, &rank));
  bool holds = complete.rows >= sample->p + PPCA_SPARE_ROWS;
  for (size_t d = 0; holds && d < rank.found.count; d++) {
    holds = relation_holds(&rows->distinct, rows->gaps, &rank, d);
    PPCA_TRY(ppca_poll(run));
  }
  if (rank.judged && (rank.found.count == 0 || holds))
    *finding = rank.found.count == 0 ? PPCA_FULL_RANK : PPCA_DEPENDENT;
  ppca_release(run, mark);
  return PPCA_OK;
}

/* There must be LEAST_ROWS values, as hard to guess as LEAST_TOSSES tosses of a coin and two more
 * for each doubling of the columns. Two of all the columns then agree by chance in one table of
 * 8000. */
bool ppca_rules_out_chance(double *values, size_t count, size_t columns) {
  enum { LEAST_ROWS = 20, LEAST_TOSSES = 12 };
  double tosses = 0;
  ppca_sort_descending(values, count);
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && values[end] == values[first])
      end++;
    tosses += (double)(end - first) * log2((double)count / (double)(end - first));
  }
  return count >= LEAST_ROWS && tosses >= LEAST_TOSSES + 2 * log2((double)columns);
}
