/* Several criteria on one data set. */
#include "criteria/criteria.h"

/* Why a criterion cannot judge this sample, or NULL. */
static const char *obstacle(const ppca_criterion *criterion, const ppca_sample *sample) {
  const unsigned traits = criterion->traits;
  if (traits & PPCA_NEEDS_TRUTH)
    return "needs the true covariance, so it is for simulations only";
  if (sample->patterns && !(traits & PPCA_ANY_MODEL))
    return "needs complete rows. Drop those with missing values";
  if (traits & PPCA_NEEDS_MATRIX && !sample->covariance && !sample->gram)
    return "needs more than eigenvalues. Pass the data or their covariance matrix";
  if ((traits & PPCA_NEEDS_ROWS || (traits & PPCA_NEEDS_WIDE_ROWS && sample->swapped)) &&
      !sample->rows.matrix)
    return "needs the rows themselves. Pass the data";
  return NULL;
}

static ppca_status complete_lineup(ppca_run *run, const ppca_sample *sample, ppca_lineup *lineup) {
  for (size_t i = 0; i < lineup->count; i++)
    if (obstacle(lineup->criteria[i], sample))
      return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the method '%s' %s", lineup->criteria[i]->name,
                       obstacle(lineup->criteria[i], sample));
  const bool settings = run->options.shape > 0 && run->options.precision > 0;
  for (size_t i = 0; !run->options.methods && ppca_criterion_at(i); i++) {
    const ppca_criterion *criterion = ppca_criterion_at(i);
    if (!obstacle(criterion, sample) && (settings || !(criterion->traits & PPCA_NEEDS_SETTINGS)))
      ppca_enlist(lineup, criterion);
  }
  return PPCA_OK;
}

static ppca_status compare(ppca_run *run, const ppca_input *input, ppca_comparison **result) {
  if (!result)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  ppca_lineup lineup;
  ppca_contest contest;
  PPCA_TRY(ppca_named_lineup(run, &lineup));
  PPCA_TRY(ppca_sample_of(run, input, &contest.sample));
  PPCA_TRY(complete_lineup(run, &contest.sample, &lineup));
  if (lineup.traits & PPCA_NEEDS_EVERY_FIT)
    run->options.prune = false;
  PPCA_TRY(ppca_hold_contest(run, &contest, PPCA_AUTO, NULL));
  PPCA_TRY(ppca_warn_of_fit(run, &contest));

  ppca_comparison *comparison = ppca_keep(run, 1, sizeof *comparison);
  ppca_verdict *verdicts = ppca_keep(run, lineup.count, sizeof *verdicts);
  PPCA_TRY(ppca_allocated(run));
  const ppca_case data = {.contest = &contest, .levels = contest.lattice.levels};
  for (size_t i = 0; i < lineup.count; i++) {
    const ppca_criterion *criterion = lineup.criteria[i];
    const size_t columns = criterion->traits & PPCA_ANY_MODEL ? contest.lattice.structures : 1;
    verdicts[i] = (ppca_verdict){criterion->name, 0, data.levels, columns,
                                 ppca_keep(run, data.levels * columns, sizeof(double))};
    PPCA_TRY(ppca_allocated(run));
    PPCA_TRY(ppca_judge(run, criterion, &data, verdicts[i].scores, &verdicts[i].k));
  }
  *comparison = (ppca_comparison){.count = lineup.count, .verdicts = verdicts};
  PPCA_TRY(ppca_publish_selection(run, &contest, &comparison->selection));
  *result = comparison;
  return PPCA_OK;
}

ppca_status ppca_compare(const ppca_input *input, const ppca_options *options,
                         ppca_comparison **comparison, ppca_report *report) {
  ppca_run run;
  if (comparison)
    *comparison = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : compare(&run, input, comparison));
}
