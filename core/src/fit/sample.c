/* The one entrance for data. */
#include "fit/fit.h"

#include "base/base.h"
#include "data/data.h"
#include "fit/internal.h"
#include "sbic/sbic.h"

#include <string.h>

static ppca_status sample_rows(ppca_run *run, const ppca_input *input, ppca_sample *sample) {
  PPCA_TRY(ppca_view_of(run, &input->matrix, input->frequency, &sample->rows));
  sample->has_rows = true;
  if (sample->rows.rows < 2)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "at least two rows are needed, but there %s. Observations go in rows",
                     sample->rows.rows == 1 ? "is one" : "are none");
  ppca_warn_of_zero_row(run, &sample->rows);
  PPCA_TRY(ppca_warn_of_covariance(run, &input->matrix, &sample->like_covariance));
  bool finite = false;
  if (!ppca_shows_gaps(&sample->rows))
    PPCA_TRY(ppca_sample_complete_rows(run, sample, &finite));
  return finite ? PPCA_OK : ppca_sample_incomplete_rows(run, sample);
}

/* The number of variables, once the input is known to be sound. */
static ppca_status measure(ppca_run *run, const ppca_input *input, size_t *total, size_t *order) {
  if (!input || (unsigned)input->kind > PPCA_MOMENTS)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the input is NULL, or of an unknown kind");
  if (input->frequency && input->kind != PPCA_ROWS)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a frequency applies to rows of data only");
  if (input->kind == PPCA_MOMENTS) {
    PPCA_TRY(ppca_check_moments(run, input->moments));
    *total = *order = input->moments->p;
  } else {
    const size_t rows = input->matrix.rows, columns = input->matrix.columns;
    PPCA_TRY(ppca_check_matrix(run, &input->matrix));
    *total = input->kind == PPCA_EIGENVALUES ? ppca_max(rows, columns) : columns;
    *order = ppca_min(rows, columns);
    if (input->kind == PPCA_EIGENVALUES && *order == 1)
      *order = input->n < (double)*total && input->n > 0 ? (size_t)input->n : *total;
  }
  if (*order == 0)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "the input is empty");
  return PPCA_OK;
}

/* A fit of a given k to rows forms no square matrix, and has no such limit. */
static ppca_status check_limits(ppca_run *run, const ppca_input *input, const ppca_sample *sample,
                                size_t order) {
  const bool selecting = sample->k == PPCA_AUTO;
  if (order > PPCA_MAX_ORDER && (selecting || input->kind != PPCA_ROWS)) {
    ppca_advise_on_failure(run, input->kind == PPCA_ROWS ? "giveK" : NULL);
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE,
                     "the smaller of n and p is %zu, and the limit is %d", order, PPCA_MAX_ORDER);
  }
  if (selecting && sample->grouped && sample->total > PPCA_MAX_ITERATIVE) {
    ppca_advise_on_failure(run, "choose");
    return PPCA_FAIL(
        run, PPCA_ERROR_TOO_LARGE,
        "there are %zu columns, and the limit of a selection is %d unless the noise is isotropic",
        sample->total, PPCA_MAX_ITERATIVE);
  }
  return PPCA_OK;
}

static ppca_status mark_omitted(ppca_run *run, ppca_sample *sample) {
  const ppca_options *options = &run->options;
  bool *omitted = ppca_take(run, sample->total, sizeof *omitted);
  PPCA_TRY(ppca_allocated(run));
  if (options->columns && sample->k == PPCA_AUTO)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a list of columns goes with a given k only");
  for (size_t j = 0; j < sample->total; j++)
    omitted[j] = options->columns != NULL;
  for (size_t i = 0; options->columns && i < options->column_count; i++) {
    if (options->columns[i] >= sample->total)
      return PPCA_FAIL(run, PPCA_ERROR_SIZE, "column %zu is listed, but there are only %zu",
                       options->columns[i] + 1, sample->total);
    omitted[options->columns[i]] = false;
  }
  sample->omitted = omitted;
  return PPCA_OK;
}

static ppca_status warn_of_constants(ppca_run *run, const ppca_sample *sample) {
  bool *flags = ppca_take(run, sample->total, sizeof *flags), any = false;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < sample->total; j++)
    any |= flags[j] = sample->constant[j] && !sample->omitted[j];
  if (any)
    ppca_warn(run, PPCA_WARNING_CONSTANT_COLUMNS,
              "left out %s, which never varied or had no observed value",
              ppca_columns(run, flags, NULL, sample->total).text);
  return PPCA_OK;
}

/* As many components as the data have dimensions, but fewer than columns, leave no noise. */
static ppca_status allow_exact_fit(ppca_run *run, ppca_sample *sample) {
  ppca_spectrum *spectrum = &sample->spectrum;
  if (sample->grouped || !spectrum->values || sample->k != spectrum->p ||
      sample->k != sample->span.rank || sample->k >= sample->p)
    return PPCA_OK;
  double *values = ppca_zeros(run, spectrum->p + 1);
  PPCA_TRY(ppca_allocated(run));
  spectrum->values = memcpy(values, spectrum->values, spectrum->p++ * sizeof *values);
  sample->span.resolved = PPCA_RANK_NOISE_FREE;
  return PPCA_OK;
}

ppca_status ppca_sample_of(ppca_run *run, const ppca_input *input, size_t k,
                           const ppca_sample **result) {
  static ppca_status (*const routes[])(ppca_run *, const ppca_input *, ppca_sample *) = {
      sample_rows, ppca_sample_covariance, ppca_sample_eigenvalues, ppca_sample_given_moments};
  size_t total = 0, order = 0;
  PPCA_TRY(measure(run, input, &total, &order));
  ppca_sample *sample = ppca_take(run, 1, sizeof *sample);
  PPCA_TRY(ppca_allocated(run));
  *sample = (ppca_sample){.k = k,
                          .input = input,
                          .total = total,
                          .p = total,
                          .centred = run->options.centered || run->options.standardize,
                          .grouped = ppca_wants_groups(&run->options, total)};
  PPCA_TRY(check_limits(run, input, sample, order));
  ppca_fit_blas_to(run, order);
  sample->columns = ppca_sequence(run, total);
  sample->location = ppca_zeros(run, total);
  sample->scale = ppca_doubles(run, total);
  sample->constant = ppca_take_zeros(run, total, sizeof(bool));
  PPCA_TRY(mark_omitted(run, sample));
  /* The one place where a step may change the rows, or put another matrix in their place. */
  PPCA_TRY(ppca_prepare(run, input, &sample->preparation));
  const ppca_input *prepared = &sample->preparation.input;
  const ppca_status status = routes[prepared->kind](run, prepared, sample);
  if (status != PPCA_ERROR_CONSTANT)
    PPCA_TRY(warn_of_constants(run, sample));
  *result = sample;
  return status ? status : allow_exact_fit(run, sample);
}
