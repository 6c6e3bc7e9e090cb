/* Checking the target of a rotation. */
#include "rotation/rotation.h"

#include <math.h>

static ppca_status check_shape(ppca_run *run, const ppca_model *model) {
  const ppca_options *options = run->options;
  if (!options->target && model->k > 0)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the target rotation needs a Target: %zu x %zu loadings, with NaN where one "
                     "is free",
                     model->p, model->k);
  if (model->k > 0 && (options->target_rows != model->p || options->target_columns != model->k))
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "the Target is %zu x %zu, but the loadings are %zu x %zu",
                     options->target_rows, options->target_columns, model->p, model->k);
  for (size_t at = 0; at < model->p * model->k; at++)
    if (isinf(options->target[at] * options->target[at]))
      return PPCA_FAIL(
          run, PPCA_ERROR_OPTION,
          "the Target is too large for %s. It holds loadings, or NaN where one is free",
          ppca_name_column(run, at % model->p).text);
  return PPCA_OK;
}

/* An oblique factor can mix with each of the k - 1 others, so it takes that many values to fix. */
static void warn_if_open(ppca_run *run, const double *target, size_t p, size_t k) {
  for (size_t h = 0; h < k; h++) {
    size_t specified = 0;
    for (size_t j = 0; j < p; j++)
      specified += !isnan(target[j + h * p]);
    if (specified < k - 1) {
      ppca_warn(run, PPCA_WARNING_UNIDENTIFIED,
                "the Target specifies %zu of the loadings on factor %zu, and it takes %zu to fix a "
                "factor, so other rotations meet it equally well",
                specified, h + 1, k - 1);
      ppca_advise(run, "target");
      return;
    }
  }
}

ppca_status ppca_target_of(ppca_run *run, const ppca_model *model, const double **target) {
  const size_t p = model->used, k = model->k;
  *target = NULL;
  if (run->options->rotation != PPCA_ROTATE_TARGET)
    return run->options->target
               ? PPCA_FAIL(run, PPCA_ERROR_OPTION, "a Target goes with the rotation 'target' only")
               : PPCA_OK;
  PPCA_TRY(check_shape(run, model));
  double *rows = ppca_doubles(run, p * k);
  const size_t *factors = ppca_sequence(run, k);
  PPCA_TRY(ppca_allocated(run));
  ppca_gather(run->options->target, model->p, model->columns, p, factors, k, rows);
  warn_if_open(run, rows, p, k);
  *target = rows;
  return PPCA_OK;
}
