/* Leaving out constant columns, and the location and scale of the others. */
#include "fit/internal.h"

ppca_status ppca_sample_keep(ppca_run *run, ppca_sample *sample, const size_t *kept, size_t count) {
  if (count == sample->p)
    return PPCA_OK;
  size_t *columns = ppca_take(run, count, sizeof *columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < count; i++)
    columns[i] = sample->columns[kept[i]];
  sample->rows.columns = sample->columns = columns;
  sample->rows.p = sample->p = count;
  return PPCA_OK;
}

ppca_status ppca_sample_margins(ppca_run *run, ppca_sample *sample, const ppca_margins *margins,
                                size_t **kept) {
  size_t count = 0, *varying = ppca_take(run, sample->p, sizeof *varying);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < sample->p; j++) {
    const size_t column = sample->columns[j];
    const double mean = margins->mean[j], variance = margins->variance[j];
    const double n = margins->count ? margins->count[j] : sample->n;
    const bool constant = isnan(mean) || ppca_is_constant(margins->epsilon, mean, variance);
    sample->constant[column] = constant;
    sample->location[column] = constant || sample->centred ? mean : 0;
    sample->scale[column] =
        run->options.standardize && !constant ? sqrt(variance * (n / (n - margins->lost))) : 1;
    if (!constant && !sample->omitted[column])
      varying[count++] = j;
  }
  if (count == 0)
    return PPCA_FAIL(run, PPCA_ERROR_CONSTANT, "no column varies");
  *kept = varying;
  return ppca_sample_keep(run, sample, varying, count);
}

ppca_status ppca_check_swap(ppca_run *run, const ppca_sample *sample, double rows) {
  if (sample->grouped) {
    ppca_advise_on_failure(run, sample->like_covariance ? "looksLikeCovariance" : "choose");
    return PPCA_FAIL(run, PPCA_ERROR_WIDE,
                     "%zu columns need more than %.0f rows unless the noise is isotropic",
                     sample->p, rows);
  }
  if (sample->n > rows)
    return PPCA_FAIL(run, PPCA_ERROR_WIDE,
                     "%zu columns need more than %.0f distinct rows when some count is above 1. "
                     "Use each row once, or fewer columns",
                     sample->p, rows);
  return PPCA_OK;
}
