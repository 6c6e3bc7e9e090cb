/* Sampling weights w, for rows with the counts c. They are scaled to add up to the effective sample
 * size of Kish (1965),
 *
 *   n = (sum c w)^2 / sum c w^2 */
#include "data/data.h"

ppca_status ppca_check_weights(ppca_run *run, size_t rows) {
  const ppca_options *options = run->options;
  if (options->weight_count != rows)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "there are %zu weights for %zu rows",
                     options->weight_count, rows);
  for (size_t i = 0; i < rows; i++)
    if (!(options->weights[i] > 0 && isfinite(options->weights[i]))) {
      ppca_advise_on_failure(run, "positiveWeights");
      return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                       "the weight of row %zu is %g, but must be positive and finite", i + 1,
                       options->weights[i]);
    }
  return PPCA_OK;
}

ppca_status ppca_apply_weights(ppca_run *run, ppca_view *view) {
  const double *given = run->options->weights, fewest = 3;
  const size_t rows = view->matrix->rows;
  double *weight = ppca_doubles(run, rows), largest = 0, sum = 0, squares = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < rows; i++)
    largest = ppca_weight(view, i) > 0 ? fmax(largest, given[i]) : largest;
  for (size_t i = 0; i < rows; i++) {
    const double relative = ppca_weight(view, i) > 0 ? given[i] / largest : 0;
    sum += weight[i] = ppca_weight(view, i) * relative;
    squares += weight[i] * relative;
  }
  if (!(sum * sum >= fewest * squares))
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "the weights are so unequal that the rows count as only %.1f observations",
                     sum * sum / squares);
  for (size_t i = 0; i < rows; i++)
    weight[i] *= sum / squares;
  ppca_view_reweigh(view, weight);
  return PPCA_OK;
}
