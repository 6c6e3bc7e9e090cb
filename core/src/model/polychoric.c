/* ppca_polychoric: the correlations of ordinal/latent.c for the caller's rows, with their warnings.
 */
#include "prepare/prepare.h"

static ppca_status apply_missing_rule(ppca_run *run, ppca_view *view) {
  return run->options->missing == PPCA_MISSING_DROP ? ppca_keep_complete_rows(run, view) : PPCA_OK;
}

/* Codes and filled means become missing, as in the screen. */
static ppca_status blank_codes(ppca_run *run, const bool *wanted, ppca_view *view) {
  ppca_table table = {.view = *view};
  ppca_prepared record = {0};
  PPCA_TRY(ppca_summary_of(run, view, run->options->missing != PPCA_MISSING_ERROR, &table.summary));
  PPCA_TRY(ppca_find_wild(run, view, table.summary, false, wanted, &record));
  if (record.wild_count == 0)
    return PPCA_OK;
  const size_t column = record.wild[record.wild_count];
  ppca_warn(run, PPCA_WARNING_ASSUMPTIONS,
            "cells that stand apart from their scales (%zu), such as %g in %s, were taken as "
            "missing. If they are answers, number the categories without gaps",
            record.wild_count, ppca_element(view->matrix, record.wild[0], column),
            ppca_name_column(run, column).text);
  PPCA_TRY(ppca_blank_wild(run, &record, &table));
  *view = table.view;
  return apply_missing_rule(run, view);
}

static ppca_status read_rows(ppca_run *run, const ppca_input *input, const bool **wanted,
                             ppca_view *view) {
  if (input->kind != PPCA_ROWS)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "polychoric correlations need the rows themselves");
  PPCA_TRY(ppca_check_matrix(run, &input->matrix));
  PPCA_TRY(ppca_view_of(run, &input->matrix, input->frequency, view));
  PPCA_TRY(ppca_wanted_items(run, view->p, wanted));
  PPCA_TRY(apply_missing_rule(run, view));
  if (view->p > 0 && view->rows > 0)
    PPCA_TRY(blank_codes(run, *wanted, view));
  if (view->p == 0 || view->n < 2)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "there are %.0f usable rows of %zu columns, but at least 2 of 1 are needed",
                     view->n, view->p);
  if (!run->options->weights)
    return PPCA_OK;
  const uint32_t *missing = NULL;
  PPCA_TRY(ppca_check_weights(run, input->matrix.rows));
  PPCA_TRY(ppca_count_missing(run, view, &missing));
  PPCA_TRY(ppca_keep_rows(run, view, missing, view->p - 1));
  return ppca_apply_weights(run, view);
}

/* Gives the positions of the columns that vary. */
static ppca_status leave_out_constants(ppca_run *run, const ppca_item_set *items, size_t *varying,
                                       size_t *count) {
  const size_t p = items->view.p;
  bool *constant = ppca_scratch(run, p, sizeof *constant);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    constant[j] = items->item[j].sd == 0;
    varying[*count] = j;
    *count += !constant[j];
  }
  if (*count == 0)
    return PPCA_FAIL(run, PPCA_ERROR_CONSTANT, "no column varies");
  if (*count < p)
    ppca_warn(run, PPCA_WARNING_CONSTANT_COLUMNS,
              "the correlations of %s are NaN, for want of two different values",
              ppca_name_columns(run, constant, NULL, p).text);
  return PPCA_OK;
}

static ppca_status warn_of_matrix(ppca_run *run, const double *R, size_t p, const size_t *varying,
                                  size_t count) {
  const double rounding = 1e-12 * (double)count;
  double *matrix = ppca_doubles(run, count * count), *values = ppca_doubles(run, count);
  PPCA_TRY(ppca_allocated(run));
  ppca_gather(R, p, varying, count, varying, count, matrix);
  size_t unknown = 0, first = 0, extreme = 0;
  for (size_t at = count * count; at-- > 0;) {
    unknown += isnan(matrix[at]) != 0;
    first = isnan(matrix[at]) ? at : first;
    extreme += fabs(matrix[at]) == 1;
  }
  if (unknown > 0) {
    ppca_warn(run, PPCA_WARNING_UNPAIRED_COLUMNS,
              "%zu of the correlations are NaN, such as that of columns %s and %s, which do not "
              "both vary in the rows that they share",
              unknown / 2, ppca_column_label(run, varying[first / count]).text,
              ppca_column_label(run, varying[first % count]).text);
    ppca_advise(run, "unknownCorrelations");
    return PPCA_OK;
  }
  PPCA_TRY(ppca_eigen(run, matrix, count, values, false));
  if (values[0] < -rounding)
    ppca_warn(run, PPCA_WARNING_INDEFINITE,
              "the correlation matrix is indefinite: its smallest eigenvalue is %.3g%s", values[0],
              extreme > count ? ", and empty cells put some correlations at 1 or -1" : "");
  return PPCA_OK;
}

static ppca_status keep_thresholds(ppca_run *run, const ppca_item_set *items,
                                   ppca_correlations *result) {
  size_t *start = result->start = ppca_output(run, result->p + 1, sizeof *start);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < result->p; j++)
    start[j + 1] = start[j] + ppca_max(items->item[j].categories, 1) - 1;
  result->thresholds = ppca_output(run, start[result->p], sizeof(double));
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < result->p; j++)
    for (size_t at = start[j]; at < start[j + 1]; at++)
      result->thresholds[at] = items->item[j].thresholds[at - start[j]];
  return PPCA_OK;
}

static ppca_status correlate(ppca_run *run, const ppca_input *input, ppca_correlations **out) {
  if (!input || !out)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  ppca_view view;
  ppca_item_set items;
  ppca_latent latent;
  const bool *wanted = NULL;
  PPCA_TRY(read_rows(run, input, &wanted, &view));
  PPCA_TRY(ppca_items_of(run, &view, wanted, &items));
  const size_t p = view.p;
  size_t *varying = ppca_scratch(run, p, sizeof *varying), count = 0;
  ppca_correlations *result = ppca_output(run, 1, sizeof *result);
  double *R = ppca_output(run, p * p, sizeof(double));
  PPCA_TRY(ppca_allocated(run));
  *result = (ppca_correlations){.p = p, .R = R};
  PPCA_TRY(leave_out_constants(run, &items, varying, &count));
  PPCA_TRY(keep_thresholds(run, &items, result));
  PPCA_TRY(ppca_latent_init(run, &items, false, &latent));
  bool empty_corners = false;
  PPCA_TRY(ppca_latent_correlations(run, &latent, R, &empty_corners));
  if (ppca_skips_selectively(&latent))
    ppca_warn_of_skips(run);
  PPCA_TRY(warn_of_matrix(run, R, p, varying, count));
  *out = result;
  return PPCA_OK;
}

ppca_status ppca_polychoric(const ppca_input *input, const ppca_options *options,
                            ppca_correlations **correlations, ppca_report *report) {
  ppca_run run;
  if (correlations)
    *correlations = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : correlate(&run, input, correlations));
}
