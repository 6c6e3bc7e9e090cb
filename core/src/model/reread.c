/* The options for reading data again in the way that a model's own were read. */
#include "model/assess.h"

#include <string.h>

bool ppca_has_columns(const ppca_model *model, const size_t *columns, size_t count) {
  return count == model->used && memcmp(columns, model->columns, count * sizeof *columns) == 0;
}

/* Derived columns stay, since they tell of the missing cells in their parts. */
ppca_status ppca_repeat_decisions(ppca_run *run, const ppca_model *model, ppca_options *options) {
  bool *wanted = ppca_scratch_zeros(run, model->p, sizeof *wanted);
  size_t count = 0, *columns = ppca_scratch(run, model->p, sizeof *columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < model->used; j++)
    wanted[model->columns[j]] = true;
  for (size_t d = 0; d < model->derived_count; d++)
    wanted[model->derived[d]] = true;
  for (size_t column = 0; column < model->p; column++)
    if (wanted[column])
      columns[count++] = column;
  *options = *run->options;
  options->columns = count < model->p ? columns : NULL;
  options->column_count = count < model->p ? count : 0;
  if (options->prepared) {
    options->ordinal_count = options->prepared->ordinal_count;
    options->ordinal_columns = options->ordinal_count > 0 ? options->prepared->ordinal : NULL;
    options->ordinal = options->ordinal_count > 0 ? PPCA_STEP_ON : PPCA_STEP_OFF;
  }
  return PPCA_OK;
}

bool ppca_insist_on_columns(const ppca_model *model, const size_t *kept, size_t count,
                            ppca_options *options) {
  if (model->derived_count == 0 || ppca_has_columns(model, kept, count))
    return false;
  options->columns = model->columns;
  options->column_count = model->used;
  return true;
}
