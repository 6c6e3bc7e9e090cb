/* The bootstrap of a model's loadings. Each resample is fitted, and rotated, from the model's own
 * solution, so that all runs describe the one optimum that the model reports. */
#include "model/assess.h"
#include "model/model.h"

enum { DEFAULT_RUNS = 1000 };

/* Above this share of failures, the runs that are left are a biased selection. */
static const double few_failures = 0.05;

typedef struct Runs {
  ppca_refitter refitter;
  ppca_resampler resampler;
  size_t count, size; /* runs, and loadings in each */
  double *loadings;   /* size x count */
  bool *fitted;
} Runs;

static ppca_status make_run(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const Runs *runs = context;
  ppca_random random = ppca_random_stream(run->options->seed, index);
  ppca_input resample;
  PPCA_TRY(ppca_resample(run, &runs->resampler, &random, &resample));
  return ppca_refit(run, &runs->refitter, &resample, runs->loadings + index * runs->size,
                    &runs->fitted[index]);
}

/* The value with this share of the distribution above it; the i-th of n has i / (n + 1). */
static double quantile(const double *descending, size_t count, double above) {
  const double place = fmin(fmax(above * (double)(count + 1) - 1, 0), (double)(count - 1));
  return ppca_order_statistic(descending, count, place);
}

static void summarise(double *values, size_t count, size_t at, const ppca_intervals *result) {
  if (count < 2) {
    result->se[at] = result->lower[at] = result->upper[at] = NAN;
    return;
  }
  double mean = 0, squares = 0;
  for (size_t i = 0; i < count; i++)
    mean += values[i] / (double)count;
  for (size_t i = 0; i < count; i++)
    squares += (values[i] - mean) * (values[i] - mean);
  ppca_sort_descending(values, count);
  result->se[at] = sqrt(squares / (double)(count - 1));
  result->upper[at] = quantile(values, count, result->alpha / 2);
  result->lower[at] = quantile(values, count, 1 - result->alpha / 2);
}

static ppca_status summarise_runs(ppca_run *run, const Runs *runs, const ppca_model *model,
                                  ppca_intervals *result) {
  double *values = ppca_doubles(run, runs->count);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < runs->size; at++) {
    size_t count = 0;
    for (size_t r = 0; r < runs->count; r++)
      if (runs->fitted[r])
        values[count++] = runs->loadings[at + r * runs->size];
    summarise(values, count, model->columns[at % model->used] + at / model->used * model->p,
              result);
    result->failed = runs->count - count;
    PPCA_TRY(ppca_poll(run));
  }
  if ((double)result->failed > few_failures * (double)runs->count)
    ppca_warn(run, PPCA_WARNING_FAILED_RUNS,
              "%zu of the %zu resamples gave no fit of the model's columns, so the intervals "
              "describe only the others",
              result->failed, runs->count);
  return PPCA_OK;
}

static ppca_status check_arguments(ppca_run *run, const ppca_input *input, const ppca_model *model,
                                   ppca_intervals *const *result) {
  if (!input || !result)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  PPCA_TRY(ppca_check_model(run, model));
  if (input->kind != PPCA_ROWS)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the bootstrap resamples rows, which moments and covariances have lost. Pass "
                     "the data themselves");
  PPCA_TRY(ppca_check_matrix(run, &input->matrix));
  return ppca_check_width(run, model, input->matrix.columns);
}

/* Copies that the model did not count are not drawn either, nor are the empty rows of a series.
 * Blocks of random walks would join with jumps, so `steps` gets their prepared rows, which are what
 * the model describes. For other data it is left as it is. */
static ppca_status screen_rows(ppca_run *run, const ppca_model *model, ppca_input *input,
                               ppca_input *steps) {
  const ppca_prepared *record = ppca_prepared_of(run);
  ppca_options options;
  ppca_run reading = ppca_nested_run(run, &options, ~0U);
  ppca_plan plan;
  ppca_screened screened;
  PPCA_TRY(ppca_repeat_decisions(run, model, &options));
  PPCA_TRY(ppca_plan_of(&reading, input, model->k, false, &plan));
  PPCA_TRY(ppca_screen(&reading, input, &plan, &screened));
  input->frequency = screened.table.view.weight;
  if (!ppca_differences_rows(record->filter, record->taps))
    return PPCA_OK;
  ppca_analysed_data data;
  PPCA_TRY(ppca_prepare(&reading, &plan, &screened, &data));
  if (data.record.taps > 0)
    *steps = (ppca_input){.matrix = *data.table.view.matrix, .frequency = data.table.view.weight};
  return PPCA_OK;
}

static ppca_status bootstrap(ppca_run *run, const ppca_input *given, const ppca_model *model,
                             ppca_intervals **result) {
  PPCA_TRY(check_arguments(run, given, model, result));
  ppca_input rows = *given, *input = &rows, steps = {0};
  if ((run->options->distinct || run->options->serial >= PPCA_STEP_ON) && !run->options->weights)
    PPCA_TRY(screen_rows(run, model, input, &steps));
  const size_t cells = model->p * model->k;
  Runs runs = {.count = run->options->runs == PPCA_AUTO ? DEFAULT_RUNS : run->options->runs,
               .size = model->used * model->k};
  ppca_fit_blas_to(run, 0); /* so that not even the start depends on the threads */
  PPCA_TRY(ppca_refitter_of(run, input, model, &runs.refitter));
  if (steps.matrix.values) {
    input = &steps;
    runs.refitter.options.serial = runs.refitter.options.robust = PPCA_STEP_OFF;
  }
  PPCA_TRY(ppca_resampler_of(run, input, model, &runs.resampler));
  runs.loadings = ppca_scratch(run, runs.count, ppca_max(runs.size, 1) * sizeof(double));
  runs.fitted = ppca_scratch_zeros(run, runs.count, sizeof(bool));
  ppca_intervals *intervals = ppca_output(run, 1, sizeof *intervals);
  PPCA_TRY(ppca_allocated(run));
  *intervals = (ppca_intervals){.p = model->p,
                                .k = model->k,
                                .runs = runs.count,
                                .block = runs.resampler.block,
                                .alpha = run->options->alpha,
                                .se = ppca_output(run, cells, sizeof(double)),
                                .lower = ppca_output(run, cells, sizeof(double)),
                                .upper = ppca_output(run, cells, sizeof(double))};
  PPCA_TRY(ppca_allocated(run));
  const double p = (double)model->used, fit = p * p * ((double)input->matrix.rows + 100 * p + 1e4);
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = make_run,
                                           .context = &runs,
                                           .count = model->k > 0 ? runs.count : 0,
                                           .work = fit * (double)runs.count,
                                           .stage = "resampling"}));
  PPCA_TRY(summarise_runs(run, &runs, model, intervals));
  *result = intervals;
  return PPCA_OK;
}

ppca_status ppca_bootstrap(const ppca_input *input, const ppca_model *model,
                           const ppca_options *options, ppca_intervals **intervals,
                           ppca_report *report) {
  ppca_run run;
  if (intervals)
    *intervals = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : bootstrap(&run, input, model, intervals));
}
