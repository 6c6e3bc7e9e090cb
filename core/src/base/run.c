/* The start and end of a call, the defaults of its options, and its progress. */
#include "base/tuning.h"

#include <math.h>
#include <string.h>

static const ppca_options defaults = {.size = sizeof(ppca_options),
                                      .centered = true,
                                      .prune = true,
                                      .max_components = PPCA_AUTO,
                                      .delta = 1e-6,
                                      .starts = PPCA_AUTO,
                                      .runs = PPCA_AUTO,
                                      .draws = 7000,
                                      .check = true,
                                      .spectrum = true,
                                      .alpha = 0.05};

void ppca_options_init(ppca_options *options, size_t size) {
  if (!options || size < sizeof options->size)
    return;
  memset(options, 0, size);
  memcpy(options, &defaults, ppca_min(size, sizeof defaults));
  options->size = size;
}

static const char *fault_in(const ppca_options *options) {
  if ((unsigned)options->missing > PPCA_MISSING_ERROR ||
      (unsigned)options->rank_deficient > PPCA_RANK_DERIVED ||
      (unsigned)options->rotation > PPCA_ROTATE_TARGET ||
      (unsigned)options->estimator > PPCA_ESTIMATOR_DWLS ||
      (unsigned)options->test > PPCA_TEST_SCALED ||
      (unsigned)options->normalize > PPCA_STEP_AUTOMATIC ||
      (unsigned)options->robust > PPCA_STEP_AUTOMATIC ||
      (unsigned)options->serial > PPCA_STEP_AUTOMATIC ||
      (unsigned)options->ordinal > PPCA_STEP_AUTOMATIC)
    return "an option holds a value outside its enumeration";
  if (!(options->delta > 0 && options->delta < 1))
    return "delta must lie between 0 and 1";
  if (!(options->alpha > 0 && options->alpha < 1))
    return "alpha must lie between 0 and 1";
  if (options->starts == 0 || options->runs == 0 || options->draws < 2)
    return "starts and runs must be at least 1, and draws at least 2";
  if ((options->groups != NULL) != (options->structures > 0))
    return "groups and structures must be set together";
  if ((options->methods != NULL) != (options->method_count > 0))
    return "methods and method_count must be set together";
  if ((options->name_count > 0 && !options->names) ||
      (options->ordinal_count > 0 && !options->ordinal_columns))
    return "names and ordinal_columns must be set if their counts are";
  if (!(options->shape >= 0 && options->precision >= 0) ||
      isinf(options->shape + options->precision))
    return "shape and precision must be positive and finite";
  return NULL;
}

ppca_status ppca_begin(ppca_run *run, const ppca_options *options, ppca_report *report) {
  *run = (ppca_run){.options = &run->outermost.options,
                    .report = report,
                    .call = &run->outermost,
                    .outermost = {.options = defaults, .stage = ""}};
  if (report) {
    report->error[0] = '\0';
    report->warning_count = 0;
  }
  const char *mismatch = ppca_blas_mismatch();
  if (mismatch)
    return PPCA_FAIL(run, PPCA_ERROR_BUILD, "%s", mismatch);
  PPCA_TRY(ppca_read_switches(run));
  if (!options)
    return PPCA_OK;
  if (options->size < offsetof(ppca_options, progress_data) + sizeof options->progress_data)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the options were not filled by ppca_options_init");
  memcpy(&run->outermost.options, options, ppca_min(options->size, sizeof defaults));
  if (run->options->remedies)
    *run->options->remedies = (ppca_remedies){0};
  const char *fault = fault_in(run->options);
  return fault ? PPCA_FAIL(run, PPCA_ERROR_OPTION, "%s", fault) : PPCA_OK;
}

ppca_status ppca_finish(ppca_run *run, ppca_status status) {
  ppca_release(run, NULL);
  if (run->call->holds_blas)
    ppca_blas_resume(run->call->blas_hold);
  if (status != PPCA_OK)
    ppca_discard_result(run);
  if (status == PPCA_ERROR_MEMORY)
    ppca_explain(run, "there is not enough memory");
  else if (status == PPCA_ERROR_NUMERICAL)
    ppca_explain(run, "a matrix factorisation failed");
  else if (status == PPCA_CANCELLED)
    ppca_explain(run, "the call was interrupted");
  else if (status != PPCA_OK && run->report && run->report->error[0] == '\0')
    ppca_explain(run, "a step failed with the status '%s'", ppca_status_name(status));
  return status;
}

void ppca_stage(ppca_run *run, const char *stage, double done) {
  if (run->call->halt)
    return; /* a task speaks for the loop that it is part of */
  run->call->stage = stage;
  run->call->done = done;
}

ppca_status ppca_poll(ppca_run *run) {
  const ppca_options *options = &run->call->options;
  if (options->progress &&
      !options->progress(options->progress_data, run->call->stage, run->call->done))
    return PPCA_CANCELLED;
  return run->call->halt ? (ppca_status)atomic_load(run->call->halt) : PPCA_OK;
}
