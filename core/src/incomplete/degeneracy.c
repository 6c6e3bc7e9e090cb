/* The test for a degenerate fit: equations against unknowns.
 *
 * An observation is an equation for the relation that predicts variable j as far as it predicts j
 * as well as a complete one would: by its 1 - leverage over theirs. Summed over the variables of an
 * exact fit, that is its observed cells less k. */

#include "incomplete/internal.h"

/* Variables whose 1 - R^2 is within this factor of the least are taken to be in its relation. */
static const double same_relation = 10;

ppca_status ppca_overdetermination(ppca_run *run, const ppca_scores_problem *problem, size_t k,
                                   double *ratio) {
  const ppca_cells *cells = problem->cells;
  ppca_block *mark = ppca_mark(run);
  double *shown = ppca_zeros(run, cells->observations), everywhere = 0, equations = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t line = 0; line < cells->lines; line++) {
    const bool missing = cells->marks_missing[line];
    const ppca_sparse_vector marks = ppca_line_entries(&cells->marks, line, missing ? -1 : 1);
    if (!cells->by_variable)
      shown[line] = (double)(cells->p - ppca_missing_in(cells, line));
    everywhere += cells->by_variable && missing;
    for (size_t e = 0; cells->by_variable && e < marks.count; e++)
      shown[marks.rows[e]] += marks.common;
  }
  const size_t scores = k + problem->nuisance_count;
  double complete = 0;
  for (size_t i = 0; i < cells->observations; i++) {
    equations += problem->distinct[i] * fmax(everywhere + shown[i] - (double)scores, 0);
    complete += everywhere + shown[i] == (double)cells->p ? problem->distinct[i] : 0;
  }
  *ratio = complete > (double)cells->p
               ? INFINITY
               : equations / ((double)(k + 1) * (double)(cells->p - scores));
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status find_least(ppca_run *run, const ppca_layout *layout, const double *state,
                              double *precision, double *least) {
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_state_precisions(run, layout, state, precision));
  *least = ppca_state_least_unexplained(layout, state, precision);
  return PPCA_OK;
}

ppca_status ppca_least_unexplained(ppca_run *run, const ppca_scores_problem *problem,
                                   const ppca_solution *solution, double *least) {
  const ppca_layout layout = ppca_layout_of(problem, solution->k);
  ppca_block *mark = ppca_mark(run);
  const double *state = ppca_state_of(run, &layout, solution);
  PPCA_TRY(find_least(run, &layout, state, ppca_doubles(run, layout.p), least));
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_test_degeneracy(ppca_run *run, const ppca_scores_problem *problem,
                                 const ppca_solution *solution, bool *degenerate) {
  const ppca_layout layout = ppca_layout_of(problem, solution->k);
  ppca_block *mark = ppca_mark(run);
  const double *state = ppca_state_of(run, &layout, solution);
  double *precision = ppca_doubles(run, layout.p), least = 0;
  ppca_evaluation evaluation = {.residual_df = ppca_doubles(run, layout.p),
                                .weight = problem->distinct};
  PPCA_TRY(find_least(run, &layout, state, precision, &least));
  PPCA_TRY(ppca_evaluate_state(run, &layout, state, &evaluation));
  const double suspect = fmax(PPCA_SUSPECT_UNEXPLAINED, same_relation * least);
  const double needed = PPCA_EQUATIONS_PER_UNKNOWN * (double)(solution->k + 1);
  *degenerate = false;
  for (size_t j = 0; j < layout.p; j++)
    *degenerate |= ppca_state_unexplained(&layout, state, j, precision[j]) < suspect &&
                   !(evaluation.residual_df[j] >= needed * precision[j] * solution->psi[j]);
  ppca_release(run, mark);
  return PPCA_OK;
}
