/* Moments of data that arrive in blocks, by the update of Chan, Golub and LeVeque (1983):
 *
 *   scatter = scatter_a + scatter_b + d d' n_a n_b / (n_a + n_b),   d = mean_a - mean_b */
#include "data/data.h"

static void absorb(ppca_moments *into, const ppca_moments *block) {
  if (block->n == 0)
    return;
  const size_t p = into->p;
  const double share = block->n / (into->n + block->n), between_weight = into->n * share;
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      into->scatter[i + j * p] +=
          block->scatter[i + j * p] +
          between_weight * ((block->mean[i] - into->mean[i]) * (block->mean[j] - into->mean[j]));
  for (size_t j = 0; j < p; j++)
    into->mean[j] += share * (block->mean[j] - into->mean[j]);
  into->n += block->n;
  into->rows += block->rows;
  into->epsilon = fmax(into->epsilon, block->epsilon);
}

static ppca_status absorb_rows(ppca_run *run, ppca_moments *into, const ppca_input *block) {
  ppca_view view;
  ppca_moments moments;
  bool finite = true;
  PPCA_TRY(ppca_view_of(run, &block->matrix, block->frequency, &view));
  if (view.rows == 0)
    return PPCA_OK;
  PPCA_TRY(ppca_moments_of(run, &view, &moments, &finite));
  if (!finite) {
    ppca_summary *summary = NULL;
    PPCA_TRY(ppca_summary_of(run, &view, run->options->missing == PPCA_MISSING_DROP, &summary));
    PPCA_TRY(ppca_keep_complete_rows(run, &view));
    if (view.rows == 0)
      return PPCA_OK;
    PPCA_TRY(ppca_moments_of(run, &view, &moments, &finite));
    if (!finite)
      return ppca_overflow(run);
  }
  if (into->n == 0)
    ppca_warn_of_zero_row(run, &view);
  absorb(into, &moments);
  return PPCA_OK;
}

/* The number of columns, or 0 for an empty block. */
static ppca_status check_block(ppca_run *run, const ppca_input *block, size_t *p) {
  if (block->kind == PPCA_MOMENTS) {
    if (block->frequency)
      return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a frequency applies to rows, not to moments");
    PPCA_TRY(ppca_check_moments(run, block->moments));
    *p = block->moments->p;
    return PPCA_OK;
  }
  if (block->kind != PPCA_ROWS)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the input must be rows or moments");
  *p = block->matrix.rows > 0 ? block->matrix.columns : 0;
  if (*p > PPCA_MAX_ORDER)
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE, "moments may have %d columns, not %zu",
                     PPCA_MAX_ORDER, *p);
  return ppca_check_matrix(run, &block->matrix);
}

ppca_status ppca_merge_blocks(ppca_run *run, const ppca_input *blocks, size_t count,
                              ppca_moments *merged) {
  size_t p = 0, *widths = ppca_scratch(run, count, sizeof *widths);
  PPCA_TRY(ppca_allocated(run));
  for (size_t b = 0; b < count; b++) {
    PPCA_TRY(check_block(run, &blocks[b], &widths[b]));
    if (p > 0 && widths[b] > 0 && widths[b] != p)
      return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                       "block %zu has %zu columns, but those before it have %zu", b + 1, widths[b],
                       p);
    p = ppca_max(p, widths[b]);
  }
  ppca_fit_blas_to(run, p);
  *merged = (ppca_moments){.p = p, .mean = ppca_zeros(run, p), .scatter = ppca_zeros(run, p * p)};
  PPCA_TRY(ppca_allocated(run));
  ppca_block *mark = ppca_mark(run);
  for (size_t b = 0; b < count; b++) {
    if (widths[b] == 0)
      continue;
    if (blocks[b].kind == PPCA_MOMENTS)
      absorb(merged, blocks[b].moments);
    else
      PPCA_TRY(absorb_rows(run, merged, &blocks[b]));
    ppca_release(run, mark);
  }
  return ppca_check_moments(run, merged);
}

static ppca_status merge(ppca_run *run, const ppca_input *blocks, size_t count,
                         ppca_moments **moments) {
  if (!moments || (count > 0 && !blocks))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  ppca_moments merged;
  PPCA_TRY(ppca_merge_blocks(run, blocks, count, &merged));
  ppca_moments *result = ppca_output(run, 1, sizeof *result);
  merged.mean = ppca_output_copy(run, merged.mean, merged.p, sizeof(double));
  merged.scatter = ppca_output_copy(run, merged.scatter, merged.p * merged.p, sizeof(double));
  PPCA_TRY(ppca_allocated(run));
  *result = merged;
  *moments = result;
  return PPCA_OK;
}

ppca_status ppca_merge_moments(const ppca_input *blocks, size_t count, const ppca_options *options,
                               ppca_moments **moments, ppca_report *report) {
  ppca_run run;
  if (moments)
    *moments = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : merge(&run, blocks, count, moments));
}
