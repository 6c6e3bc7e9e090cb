/* Residual diagnostics for a selected model. They run on a subsample first, and on more rows only
 * if that misses a component, or if the last component is in doubt. */
#include "diagnose/internal.h"

/* A first pass takes this share of the rows (of the columns, for wide data), within these bounds.
 */
enum { FIRST_SHARE = 32, LEAST_FIRST = 256, MOST_FIRST = 4096 };

/* A second pass is held to this much work. A cell costs its reading, and one for each component. */
enum { SECOND_WORK = 1 << 25, READING = 12 };

static ppca_status seek_wild_cells(ppca_run *run, ppca_diagnostics *diagnostics) {
  const ppca_sample *sample = diagnostics->analysis->sample;
  /* Preparation has removed them, or has changed the values that would be named. */
  const ppca_prepared *record = &sample->preparation.record;
  if (diagnostics->searched || !sample->rows.matrix || record->limits || record->taps > 0)
    return PPCA_OK;
  diagnostics->searched = true;
  return ppca_find_wild_cells(run, &sample->rows, &diagnostics->wild);
}

static bool rows_are_odd(const ppca_residual_tests *tests) {
  return tests->misses_component || tests->heavy || tests->high_leverage_row != PPCA_NONE;
}

static ppca_status test_subsample(ppca_run *run, const ppca_sample *sample, size_t most,
                                  ppca_diagnostics *diagnostics, bool *whole) {
  const double *unit = diagnostics->components.unit;
  ppca_residual_tests *tests = &diagnostics->tests;
  ppca_block *mark = ppca_mark(run);
  ppca_subsample subsample = {.whole = true};
  if (sample->rows.matrix)
    PPCA_TRY(ppca_subsample_of(run, sample, unit, most, &subsample));
  const bool peaked = sample->rows.matrix && ppca_may_be_wild(sample, &subsample, unit);
  if (diagnostics->sample)
    PPCA_TRY(ppca_test_residuals(run, &diagnostics->components,
                                 sample->rows.matrix ? &subsample : NULL, tests));
  ppca_release(run, mark);
  *whole = subsample.whole;
  if (peaked || rows_are_odd(tests) || tests->high_leverage_column != PPCA_NONE)
    PPCA_TRY(seek_wild_cells(run, diagnostics));
  return PPCA_OK;
}

static ppca_status examine(ppca_run *run, const ppca_sample *sample,
                           ppca_diagnostics *diagnostics) {
  const ppca_components *components = &diagnostics->components;
  const size_t rows = sample->rows.matrix ? sample->rows.rows : 1;
  const bool wide = sample->kind == PPCA_SAMPLE_GRAM;
  const size_t length = wide ? sample->p : rows, breadth = wide ? sample->rows.rows : sample->p;
  const size_t first_pass = ppca_min(ppca_max(length / FIRST_SHARE, LEAST_FIRST), MOST_FIRST);
  const size_t second_pass = SECOND_WORK / breadth / (READING + components->count);
  bool whole = false;
  PPCA_TRY(test_subsample(run, sample,
                          ppca_use_subsample(run) ? first_pass : ppca_max(second_pass, first_pass),
                          diagnostics, &whole));
  /* Of wide data, a first pass has seen every row already. */
  const bool doubtful =
      diagnostics->sample && !wide && components->gap < PPCA_WIDE_GAP &&
      (components->statistic > PPCA_TRACY_WIDOM_CRITICAL || diagnostics->tests.heavy);
  if (!whole && diagnostics->wild.count == 0 && (diagnostics->tests.misses_component || doubtful))
    PPCA_TRY(test_subsample(run, sample, ppca_max(second_pass, first_pass), diagnostics, &whole));
  return PPCA_OK;
}

/* Whether a complete sample has the winner's components, with some noise beside them. */
static bool shows_components(const ppca_diagnostics *diagnostics, const ppca_sample *sample) {
  const ppca_analysis *analysis = diagnostics->analysis;
  return diagnostics->k > 0 && sample->spectrum.values && diagnostics->k < sample->spectrum.p &&
         sample->spectrum.values[sample->spectrum.p - 1] > 0 && sample->p == analysis->sample->p &&
         sample->rank_info.resolved == analysis->rank_info.resolved &&
         !analysis->rank_info.nearly_dependent &&
         (sample->kind == PPCA_SAMPLE_GRAM
              ? diagnostics->isotropic && sample->rank_info.resolved == PPCA_RANK_AUTO
              : !sample->swapped);
}

static ppca_status find_components(ppca_run *run, const ppca_sample *sample,
                                   ppca_diagnostics *diagnostics) {
  double *unit = diagnostics->isotropic ? NULL : ppca_doubles(run, sample->p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; unit && j < sample->p; j++)
    unit[j] = sqrt(diagnostics->analysis->solution.psi[j]);
  diagnostics->sample = sample;
  return ppca_components_of(run, sample, unit, diagnostics->k, &diagnostics->components);
}

static void renumber(const size_t *rows, ppca_residual_tests *tests) {
  tests->farthest_row = rows[tests->farthest_row];
  if (tests->high_leverage_row != PPCA_NONE)
    tests->high_leverage_row = rows[tests->high_leverage_row];
}

ppca_status ppca_run_diagnostics(ppca_run *run, const ppca_analysis *analysis,
                                 ppca_diagnostics *diagnostics) {
  const ppca_sample *given = analysis->sample, *sample = given;
  const size_t *rows = NULL;
  *diagnostics = (ppca_diagnostics){
      analysis, ppca_winning_k(analysis), ppca_winning_partition(analysis)->count == 1,
      .tests = {.high_leverage_column = PPCA_NONE, .high_leverage_row = PPCA_NONE}};

  if (given->kind == PPCA_SAMPLE_INCOMPLETE) {
    PPCA_TRY(seek_wild_cells(run, diagnostics));
    if (diagnostics->wild.count > 0 || diagnostics->k == 0)
      return PPCA_OK;
    PPCA_TRY(ppca_completed_sample(run, given, &analysis->solution, &sample, &rows));
  }
  if (!sample || (sample->kind != PPCA_SAMPLE_COVARIANCE && sample->kind != PPCA_SAMPLE_GRAM))
    return PPCA_OK;
  if (shows_components(diagnostics, sample))
    PPCA_TRY(find_components(run, sample, diagnostics));
  PPCA_TRY(examine(run, sample, diagnostics));
  if (rows)
    renumber(rows, &diagnostics->tests);
  if (diagnostics->wild.count > 0)
    diagnostics->sample = NULL;
  if (diagnostics->sample && given->rows.matrix &&
      (ppca_may_be_coarse(diagnostics) || rows_are_odd(&diagnostics->tests)))
    PPCA_TRY(ppca_find_items(run, &given->rows, NULL, NULL, &diagnostics->items));
  return PPCA_OK;
}
