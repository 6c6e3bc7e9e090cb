/* The options, and the warnings, of a second reading of a model's data. */
#include "model/assess.h"

#include <string.h>

bool ppca_has_columns(const ppca_model *model, const size_t *columns, size_t count) {
  return count == model->used && memcmp(columns, model->columns, count * sizeof *columns) == 0;
}

/* Derived columns stay, since they tell of the gaps in their parts. */
static ppca_status repeat_columns(ppca_run *run, const ppca_model *model) {
  bool *wanted = ppca_take_zeros(run, model->p, sizeof *wanted);
  size_t count = 0, *columns = ppca_take(run, model->p, sizeof *columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < model->used; j++)
    wanted[model->columns[j]] = true;
  for (size_t d = 0; d < model->derived_count; d++)
    wanted[model->derived[d]] = true;
  for (size_t column = 0; column < model->p; column++)
    if (wanted[column])
      columns[count++] = column;
  run->options.columns = count < model->p ? columns : NULL;
  run->options.column_count = count < model->p ? count : 0;
  return PPCA_OK;
}

ppca_status ppca_repeat_decisions(ppca_run *run, const ppca_model *model) {
  ppca_options *options = &run->options;
  if (options->prepared) {
    options->ordinal_count = options->prepared->ordinal_count;
    options->ordinal_columns = options->ordinal_count > 0 ? options->prepared->ordinal : NULL;
    options->ordinal = options->ordinal_count > 0 ? PPCA_STEP_ON : PPCA_STEP_OFF;
  }
  return repeat_columns(run, model);
}

bool ppca_insist_on_columns(ppca_run *run, const ppca_model *model, const size_t *kept,
                            size_t count) {
  if (model->derived_count == 0 || ppca_has_columns(model, kept, count))
    return false;
  run->options.columns = model->columns;
  run->options.column_count = model->used;
  return true;
}

void ppca_withdraw_familiar_warnings(ppca_run *run) {
  ppca_report *report = run->report;
  ppca_remedies *remedies = run->options.remedies;
  size_t kept = 0;
  for (size_t i = 0; report && i < report->warning_count; i++) {
    const ppca_warning kind = report->warnings[i].kind;
    if (remedies)
      remedies->warnings[i] = NULL;
    if (kind == PPCA_WARNING_LOOKS_LIKE_COVARIANCE || kind == PPCA_WARNING_ZERO_ROW)
      report->warnings[kept++] = report->warnings[i];
  }
  if (report)
    report->warning_count = kept;
}
