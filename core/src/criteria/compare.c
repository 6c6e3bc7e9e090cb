/* Several criteria on one data set. */
#include "criteria/criteria.h"
#include "model/model.h"

/* Why a criterion cannot judge this sample, or NULL. */
static const char *obstacle(const ppca_criterion *criterion, const ppca_sample *sample) {
  const unsigned traits = criterion->traits;
  if (traits & PPCA_NEEDS_TRUTH)
    return "needs the true covariance, so it is for simulations only";
  if (sample->kind == PPCA_SAMPLE_INCOMPLETE &&
      !(traits & (PPCA_ANY_MODEL | PPCA_READS_INPUT | PPCA_OF_CORRELATIONS)))
    return "needs complete rows. Drop those with missing values";
  if (traits & PPCA_NEEDS_MATRIX && sample->kind == PPCA_SAMPLE_EIGENVALUES)
    return "needs more than eigenvalues. Pass the data or their covariance matrix";
  if ((traits & PPCA_NEEDS_ROWS || (traits & PPCA_NEEDS_WIDE_ROWS && sample->swapped)) &&
      !sample->rows.matrix)
    return "needs the rows themselves. Pass the data";
  return ppca_shape_obstacle(criterion, sample->p, sample->n - sample->plan.centred);
}

static size_t runs_of(const ppca_run *run) {
  return run->options->runs == PPCA_AUTO ? PPCA_PARALLEL_RUNS : run->options->runs;
}

/* Whether it would take more than some seconds. */
static bool is_slow(const ppca_run *run, const ppca_criterion *criterion,
                    const ppca_sample *sample) {
  enum { FEW_COLUMNS = 50, FEW_FITS = 200 };
  const unsigned traits = criterion->traits;
  const double p = (double)sample->p, order = fmin(p, sample->n), most_work = 1e11;
  const bool iterative = sample->incomplete || sample->plan.unequal_noise;
  return (traits & PPCA_NEEDS_SQUARE && sample->swapped) ||
         (traits & PPCA_SLOW && sample->p > FEW_COLUMNS) ||
         (traits & PPCA_SIMULATES && (double)runs_of(run) * p * order * order > most_work) ||
         (traits & PPCA_NEEDS_EVERY_FIT && iterative &&
          fmin(order, (double)run->options->max_components) > FEW_FITS);
}

static bool is_offered(const ppca_run *run, const ppca_criterion *criterion) {
  const bool settings = run->options->shape > 0 && run->options->precision > 0;
  return !run->options->methods && !(criterion->traits & PPCA_NEEDS_TRUTH) &&
         (settings || !(criterion->traits & PPCA_NEEDS_SETTINGS));
}

static bool is_default(const ppca_run *run, const ppca_criterion *criterion,
                       const ppca_sample *sample) {
  return is_offered(run, criterion) && !obstacle(criterion, sample) &&
         !is_slow(run, criterion, sample);
}

/* Names the criteria without a verdict that are `slow`, or else those that do not apply. */
static void note_left_out(const ppca_run *run, const ppca_sample *sample, bool slow,
                          ppca_comparison *comparison) {
  char names[PPCA_TEXT_SIZE] = "";
  for (size_t i = 0; ppca_criterion_at(i); i++) {
    const ppca_criterion *criterion = ppca_criterion_at(i);
    bool absent = is_offered(run, criterion);
    for (size_t v = 0; v < comparison->count; v++)
      absent &= comparison->verdicts[v].method != criterion->name;
    if (absent && slow == (!obstacle(criterion, sample) && is_slow(run, criterion, sample)))
      ppca_append(names, ", ", criterion->name);
  }
  if (names[0] == '\0')
    return;
  ppca_append(comparison->note, " ",
              slow ? "Left out as too slow, unless Methods names them:"
                   : "Left out as unfit for these data:");
  ppca_append(comparison->note, " ", names);
  ppca_append(comparison->note, "", ".");
}

static void write_note(const ppca_run *run, const ppca_analysis *analysis, unsigned traits,
                       ppca_comparison *comparison) {
  if (analysis->sample->incomplete && traits & PPCA_OF_CORRELATIONS)
    ppca_append(comparison->note, " ",
                ppca_uses_saturated(analysis) ? "The rules on correlations use those that EM "
                                                "estimates from every observed value, with as many "
                                                "rows as show a typical pair."
                                              : "The rules on correlations use those of the "
                                                "columns with their means in the missing cells.");
  note_left_out(run, analysis->sample, true, comparison);
  note_left_out(run, analysis->sample, false, comparison);
}

static ppca_status complete_methods(ppca_run *run, const ppca_sample *sample,
                                    ppca_method_set *methods) {
  for (size_t i = 0; i < methods->count; i++)
    if (obstacle(methods->criteria[i], sample))
      return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the method '%s' %s", methods->criteria[i]->name,
                       obstacle(methods->criteria[i], sample));
  for (size_t i = 0; ppca_criterion_at(i); i++)
    if (is_default(run, ppca_criterion_at(i), sample))
      ppca_add_method(methods, ppca_criterion_at(i));
  return PPCA_OK;
}

/* A criterion that nobody named is left out if it refuses the data. */
static ppca_status add_verdict(ppca_run *run, const ppca_criterion *criterion,
                               const ppca_case *data, ppca_comparison *comparison) {
  const size_t columns = ppca_score_columns(criterion, data);
  ppca_verdict *verdict = &comparison->verdicts[comparison->count];
  *verdict = (ppca_verdict){criterion->name, 0, data->levels, columns,
                            ppca_output(run, data->levels * columns, sizeof(double))};
  PPCA_TRY(ppca_allocated(run));
  const ppca_status status = ppca_judge(run, criterion, data, verdict->scores, &verdict->k);
  comparison->count += status == PPCA_OK;
  if (status == PPCA_OK || ppca_is_fatal(status) || run->options->methods ||
      !(criterion->traits & (PPCA_READS_INPUT | PPCA_SLOW)))
    return status;
  ppca_explain(run, "%s", "");
  ppca_advise_on_failure(run, NULL);
  return PPCA_OK;
}

static ppca_status compare(ppca_run *run, const ppca_input *input, ppca_comparison **result) {
  if (!result)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  ppca_method_set methods;
  ppca_analysis analysis;
  PPCA_TRY(ppca_named_methods(run, &methods));
  const ppca_sample *sample = NULL;
  PPCA_TRY(ppca_sample_of(run, input, PPCA_AUTO, &sample));
  PPCA_TRY(complete_methods(run, sample, &methods));
  ppca_options options = *run->options;
  options.prune &= !(methods.traits & PPCA_NEEDS_EVERY_FIT);
  ppca_run fitting = ppca_nested_run(run, &options, 0);
  PPCA_TRY(ppca_analyse(&fitting, sample, NULL, &analysis));
  PPCA_TRY(ppca_warn_of_fit(run, &analysis, NULL));

  ppca_comparison *comparison = ppca_output(run, 1, sizeof *comparison);
  ppca_verdict *verdicts = ppca_output(run, methods.count, sizeof *verdicts);
  PPCA_TRY(ppca_allocated(run));
  const ppca_case data = {
      .analysis = &analysis, .levels = analysis.lattice.levels, .runs = runs_of(run)};
  *comparison = (ppca_comparison){.verdicts = verdicts};
  for (size_t i = 0; i < methods.count; i++)
    PPCA_TRY(add_verdict(run, methods.criteria[i], &data, comparison));
  write_note(run, &analysis, methods.traits, comparison);
  PPCA_TRY(ppca_publish_selection(run, &analysis, &comparison->selection));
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
