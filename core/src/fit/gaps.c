/* Rows with missing cells: drop them, or resolve their dependence and prepare them for EM. */
#include "fit/internal.h"

#include "data/data.h"

#include <string.h>

static ppca_status sample_complete(ppca_run *run, ppca_sample *sample, const ppca_view *complete) {
  if (complete->rows < 2) {
    ppca_advise_on_failure(run, run->options.missing == PPCA_MISSING_DROP ? "keepGaps" : NULL);
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "only %zu of the rows %s complete", complete->rows,
                     complete->rows == 1 ? "is" : "are");
  }
  bool finite = false;
  sample->rows = *complete;
  PPCA_TRY(ppca_sample_complete_rows(run, sample, &finite));
  return finite ? PPCA_OK : ppca_overflow(run);
}

/* A sample to try other data on. It starts with nothing derived. */
static ppca_status set_aside(ppca_run *run, const ppca_sample *sample, ppca_sample *trial) {
  *trial = *sample;
  trial->derived = (ppca_derived){0};
  trial->location = ppca_copy(run, sample->location, sample->total);
  trial->scale = ppca_copy(run, sample->scale, sample->total);
  return ppca_allocated(run);
}

/* The trial's derived columns follow the sample's, which are copies of columns that the trial may
 * have left out in turn. */
static ppca_status join_derived(ppca_run *run, const ppca_sample *sample, const ppca_sample *trial,
                                ppca_derived *joined) {
  const ppca_derived *copies = &sample->derived, *later = &trial->derived;
  const size_t p = trial->p, count = copies->count + later->count;
  *joined = (ppca_derived){count, ppca_take(run, count, sizeof(size_t)), ppca_zeros(run, count),
                           ppca_zeros(run, p * count)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t d = 0; d < count; d++) {
    size_t column = joined->columns[d] =
        d < copies->count ? copies->columns[d] : later->columns[d - copies->count];
    for (size_t j = 0; d < copies->count && j < sample->p; j++)
      column = copies->combination[j + d * sample->p] == 1 ? sample->columns[j] : column;
    for (size_t j = 0; j < p; j++)
      joined->combination[j + d * p] = trial->columns[j] == column;
    for (size_t e = 0; e < later->count; e++)
      if (later->columns[e] == column) {
        memcpy(joined->combination + d * p, later->combination + e * p, p * sizeof(double));
        joined->intercept[d] = later->intercept[e];
      }
  }
  return PPCA_OK;
}

/* Takes over how the trial's dependence was resolved. Its own location and scale go with the
 * directions that it has lost. */
static ppca_status adopt(ppca_run *run, ppca_sample *sample, const ppca_sample *trial,
                         ppca_gap_rows *rows) {
  ppca_derived derived;
  PPCA_TRY(join_derived(run, sample, trial, &derived));
  sample->derived = derived;
  sample->rows.columns = sample->columns = trial->columns;
  sample->rows.p = sample->p = trial->p;
  if (trial->span.resolved != PPCA_RANK_AUTO)
    sample->span.resolved = trial->span.resolved;
  sample->span.nearly_dependent = trial->span.nearly_dependent;
  sample->lost_count = trial->lost_count;
  sample->lost = trial->lost;
  PPCA_TRY(ppca_merge_copies(run, sample));
  PPCA_TRY(ppca_survey_gap_rows(run, sample, rows));
  if (sample->lost_count > 0) {
    sample->location = trial->location;
    sample->scale = trial->scale;
  }
  return PPCA_OK;
}

/* Complete rows of full rank may still have a sum that is fixed but for rounding. */
static ppca_status look_for_rounded_sums(ppca_run *run, const ppca_sample *sample,
                                         const ppca_view *complete, ppca_finding *finding) {
  ppca_block *mark = run->stack;
  ppca_report *report = run->report;
  ppca_sample trial;
  PPCA_TRY(set_aside(run, sample, &trial));
  run->report = NULL;
  const ppca_status status = sample_complete(run, &trial, complete);
  run->report = report;
  if (status == PPCA_CANCELLED || status == PPCA_ERROR_MEMORY)
    return status;
  if (status == PPCA_OK && trial.lost_count > 0)
    *finding = PPCA_DEPENDENT;
  ppca_release(run, mark);
  return PPCA_OK;
}

/* If the complete rows are noise-free, the others have nothing to add. */
static ppca_status resolve_on_complete_rows(ppca_run *run, ppca_sample *sample,
                                            ppca_gap_rows *rows) {
  ppca_sample trial;
  PPCA_TRY(set_aside(run, sample, &trial));
  PPCA_TRY(sample_complete(run, &trial, &rows->complete));
  if (trial.span.resolved != PPCA_RANK_NOISE_FREE) {
    PPCA_TRY(adopt(run, sample, &trial, rows));
    return ppca_pose_gap_problem(run, sample, rows, true);
  }
  ppca_derived derived;
  PPCA_TRY(join_derived(run, sample, &trial, &derived));
  ppca_warn(run, PPCA_WARNING_DEPENDENT_COLUMNS,
            "only the %zu complete rows of %zu were used, since they fix the model exactly",
            rows->complete.rows, sample->rows.rows);
  *sample = trial;
  sample->derived = derived;
  return PPCA_OK;
}

/* With too few complete rows, the saturated fit shows where to look. A fit that wants no test goes
 * without, unless a step is as cheap as one of its own. */
static ppca_status resolve_on_saturated_fit(ppca_run *run, ppca_sample *sample,
                                            ppca_gap_rows *rows) {
  PPCA_TRY(ppca_pose_gap_problem(run, sample, rows, false));
  if (sample->k != PPCA_AUTO && !run->options.check &&
      !ppca_prefers_moments(sample->incomplete, true, sample->k))
    return PPCA_OK;
  ppca_incomplete *fitted = ppca_take(run, 1, sizeof *fitted);
  PPCA_TRY(ppca_allocated(run));
  *fitted = *sample->incomplete;
  PPCA_TRY(ppca_saturate(run, sample, &fitted->saturated, &fitted->saturated_loglik));
  sample->incomplete = fitted;
  ppca_moments moments;
  bool found = false;
  PPCA_TRY(ppca_find_hidden_relations(run, sample, rows, &moments, &found));
  if (!found)
    return PPCA_OK;
  ppca_sample trial;
  PPCA_TRY(set_aside(run, sample, &trial));
  PPCA_TRY(ppca_sample_moments(run, &trial, &moments, 0, moments.n - 1));
  if (trial.span.resolved == PPCA_RANK_NOISE_FREE)
    return PPCA_OK;
  PPCA_TRY(adopt(run, sample, &trial, rows));
  return ppca_pose_gap_problem(run, sample, rows, false);
}

/* Copies need no complete row to be seen, and once merged they may complete many. */
static ppca_status judge(ppca_run *run, ppca_sample *sample, ppca_gap_rows *rows,
                         ppca_finding *finding) {
  PPCA_TRY(ppca_judge_rank(run, sample, rows, finding));
  if (*finding == PPCA_UNDECIDED)
    PPCA_TRY(ppca_drop_copies(run, sample, rows));
  if (sample->derived.count > 0) {
    PPCA_TRY(ppca_merge_copies(run, sample));
    PPCA_TRY(ppca_survey_gap_rows(run, sample, rows));
    PPCA_TRY(ppca_judge_rank(run, sample, rows, finding));
  }
  return *finding == PPCA_FULL_RANK && rows->complete.rows >= sample->p + PPCA_SPARE_ROWS
             ? look_for_rounded_sums(run, sample, &rows->complete, finding)
             : PPCA_OK;
}

static ppca_status sample_tall(ppca_run *run, ppca_sample *sample, ppca_gap_rows *rows) {
  ppca_finding finding = PPCA_UNDECIDED;
  PPCA_TRY(judge(run, sample, rows, &finding));
  if (finding == PPCA_FULL_RANK)
    return ppca_pose_gap_problem(run, sample, rows, true);
  if (finding == PPCA_DEPENDENT)
    return resolve_on_complete_rows(run, sample, rows);
  PPCA_TRY(resolve_on_saturated_fit(run, sample, rows));
  return rows->complete.rows > 0
             ? PPCA_OK
             : ppca_warn_of_unpaired(run, &sample->rows,
                                     "the penalties of the sBIC are only approximate");
}

ppca_status ppca_sample_incomplete_rows(ppca_run *run, ppca_sample *sample) {
  ppca_gap_rows rows;
  ppca_stage(run, "finding the missing values", 0);
  PPCA_TRY(ppca_survey_gap_rows(run, sample, &rows));
  if (run->options.missing == PPCA_MISSING_EM && rows.complete.rows < sample->rows.rows)
    PPCA_TRY(ppca_drop_thin_columns(run, sample, &rows));
  if (run->options.missing != PPCA_MISSING_EM || rows.complete.rows == sample->rows.rows)
    return sample_complete(run, sample, &rows.complete);
  if (ppca_sample_is_wide(sample, sample->rows.n) || sample->p > PPCA_MAX_ITERATIVE)
    return ppca_pose_gap_problem(run, sample, &rows, false);
  return sample_tall(run, sample, &rows);
}
