/* The matrix of polychoric, polyserial and Pearson correlations, by two-step maximum likelihood. */
#include "ordinal/internal.h"

typedef struct Pairs {
  ppca_item_set items;
  ppca_mehler mehler; /* gives the starts */
  uint8_t **codes;    /* of each ordinal column */
  double *R;
} Pairs;

static ppca_status read_rows(ppca_run *run, const ppca_input *input, ppca_view *view) {
  if (input->kind != PPCA_ROWS)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "polychoric correlations need the rows themselves");
  PPCA_TRY(ppca_check_matrix(run, &input->matrix));
  PPCA_TRY(ppca_view_of(run, &input->matrix, input->frequency, view));
  ppca_summary *summary = NULL;
  if (run->options->missing == PPCA_MISSING_ERROR)
    PPCA_TRY(ppca_summary_of(run, view, false, &summary));
  if (run->options->missing == PPCA_MISSING_DROP)
    PPCA_TRY(ppca_keep_complete_rows(run, view));
  if (view->p == 0 || view->n < 2)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "there are %.0f usable rows of %zu columns, but at least 2 of 1 are needed",
                     view->n, view->p);
  return PPCA_OK;
}

static ppca_status encode(ppca_run *run, Pairs *pairs) {
  enum { CHUNK = 512 };
  const ppca_view *view = &pairs->items.view;
  const size_t rows = view->matrix->rows;
  double workspace[CHUNK];
  pairs->codes = ppca_scratch_zeros(run, view->p, sizeof *pairs->codes);
  uint8_t *next = ppca_scratch(run, pairs->items.ordinal, rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view->p; j++) {
    if (pairs->items.item[j].categories == 0)
      continue;
    pairs->codes[j] = next;
    for (size_t first = 0; first < rows; first += CHUNK) {
      const size_t length = ppca_min(CHUNK, rows - first);
      ppca_item_codes(&pairs->items.item[j], ppca_peek(view->matrix, j, first, length, workspace),
                      length, next + first);
    }
    next += rows;
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static ppca_status estimate(ppca_run *run, const Pairs *pairs, size_t i, size_t j, double *rho) {
  const double largest_start = 0.95;
  const ppca_item *item[2] = {&pairs->items.item[i], &pairs->items.item[j]};
  const uint8_t *codes[2] = {pairs->codes[i], pairs->codes[j]};
  *rho = ppca_latent_correlation(&pairs->mehler, i, j);
  if (isnan(*rho) || !(codes[0] || codes[1]))
    return PPCA_OK;
  const double start = fmin(fmax(*rho, -largest_start), largest_start);
  const size_t which = codes[0] ? 0 : 1;
  if (codes[0] && codes[1])
    PPCA_TRY(ppca_polychoric_pair(run, &pairs->items.view, item, codes, start, rho));
  else
    PPCA_TRY(ppca_polyserial_pair(run, &pairs->items, item[which], codes[which], which ? i : j,
                                  start, rho));
  *rho = fabs(*rho) < PPCA_LARGEST_CORRELATION ? *rho : copysign(1, *rho);
  return PPCA_OK;
}

static ppca_status fill_column(ppca_run *run, void *context, size_t j, double *sum) {
  (void)sum;
  const Pairs *pairs = context;
  const size_t p = pairs->items.view.p;
  ppca_block *mark = ppca_mark(run);
  pairs->R[j + j * p] = 1;
  for (size_t i = j + 1; i < p; i++) {
    PPCA_TRY(estimate(run, pairs, i, j, &pairs->R[i + j * p]));
    ppca_release(run, mark);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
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
              ppca_columns(run, constant, NULL, p).text);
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
  Pairs pairs;
  const bool *wanted = NULL;
  PPCA_TRY(read_rows(run, input, &view));
  PPCA_TRY(ppca_wanted_items(run, view.p, &wanted));
  PPCA_TRY(ppca_items_of(run, &view, wanted, &pairs.items));
  const size_t p = view.p;
  size_t *varying = ppca_scratch(run, p, sizeof *varying), count = 0;
  ppca_correlations *result = ppca_output(run, 1, sizeof *result);
  pairs.R = ppca_output(run, p * p, sizeof(double));
  PPCA_TRY(ppca_allocated(run));
  *result = (ppca_correlations){.p = p, .R = pairs.R};
  PPCA_TRY(leave_out_constants(run, &pairs.items, varying, &count));
  PPCA_TRY(keep_thresholds(run, &pairs.items, result));
  PPCA_TRY(ppca_mehler_of(run, &pairs.items, &pairs.mehler));
  PPCA_TRY(encode(run, &pairs));
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = fill_column,
                                           .context = &pairs,
                                           .count = p,
                                           .work = (double)(p * p) * ((double)view.rows + 2e4),
                                           .stage = "polychoric correlations"}));
  ppca_mirror(pairs.R, p);
  PPCA_TRY(warn_of_matrix(run, pairs.R, p, varying, count));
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
