/* Means and centred cross-products, by the shifted one-pass formula (Chan, Golub and LeVeque,
 * 1983). With y = x - shift, for a shift near the mean,
 *
 *   mean = shift + sum(y) / n,   scatter = sum(y y') - sum(y) sum(y)' / n */
#include "data/data.h"

ppca_status ppca_moments_of(ppca_run *run, const ppca_view *view, ppca_moments *moments,
                            bool *finite) {
  const size_t p = view->p, step = PPCA_PANEL_COLUMN_STEP, order = (p + step - 1) / step * step;
  const ppca_sums sums = {order, ppca_doubles(run, p), ppca_zeros(run, order * (order + 1))};
  PPCA_TRY(ppca_allocated(run));
  const ppca_matrix *matrix = view->matrix;
  const bool stored_only = matrix->column_start &&
                           ppca_use_stored_entries(run, (double)ppca_stored_count(matrix),
                                                   (double)matrix->rows * (double)matrix->columns);
  PPCA_TRY((stored_only ? ppca_sum_sparse : ppca_sum_panels)(run, view, &sums));

  /* The scatter is packed in place, and the shift becomes the mean. */
  const double *sum = sums.total;
  double *scatter = sums.total + order, trace = 0;
  for (size_t j = 0; j < p; j++) {
    const double offset = sum[j] / view->n;
    for (size_t i = j; i < p; i++)
      scatter[i + j * p] = scatter[i + j * order] - sum[i] * offset;
    sums.shift[j] += offset;
    trace += scatter[j + j * p] + sums.shift[j] * sums.shift[j];
  }
  ppca_mirror(scatter, p);
  *moments = (ppca_moments){p, view->n, (double)view->rows, view->epsilon, sums.shift, scatter};
  *finite = isfinite(trace);
  for (size_t j = 0; *finite && j < p; j++)
    PPCA_TRY(ppca_check_underflow(run, view->matrix, view->columns[j], moments->mean[j],
                                  scatter[j + j * p] / view->n));
  return PPCA_OK;
}

ppca_status ppca_check_moments(ppca_run *run, const ppca_moments *moments) {
  if (!moments || (moments->p > 0 && !(moments->mean && moments->scatter)))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the moments are NULL");
  const size_t p = moments->p;
  if (p > PPCA_MAX_ORDER)
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE, "moments may have %d columns, not %zu",
                     PPCA_MAX_ORDER, p);
  if (!(moments->rows >= 0 && moments->rows <= moments->n && isfinite(moments->n) &&
        moments->n == floor(moments->n) && moments->epsilon >= 0 && moments->epsilon < 1))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the moments have a bad count or precision");
  for (size_t j = 0; j < p; j++) {
    bool finite = isfinite(moments->mean[j] * moments->mean[j]);
    for (size_t i = 0; i < p; i++)
      finite &= isfinite(moments->scatter[i + j * p]) != 0;
    if (!finite)
      return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the moments of %s are not finite",
                       ppca_name_column(run, j).text);
  }
  return PPCA_OK;
}
