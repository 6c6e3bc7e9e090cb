/* The correlation matrix of a sample, and its eigenvalues. */
#include "criteria/criteria.h"

/* A pair's correlation is as noisy as the rows that show both columns make it. */
static double paired_rows(const ppca_sample *sample) {
  double inverse = 0;
  for (size_t j = 0; j < sample->p; j++)
    inverse += sample->n / sample->incomplete->count[j] / (double)sample->p;
  return floor(sample->n / (inverse * inverse) + 0.5);
}

/* With fewer rows to a column, the saturated fit is noisier still. */
bool ppca_uses_saturated(const ppca_analysis *analysis) {
  const ppca_sample *sample = analysis->sample;
  const double ample = 10;
  return sample->incomplete && analysis->saturated.covariance &&
         paired_rows(sample) >= ample * (double)sample->p;
}

/* Means in the missing cells shrink the correlations, and leave them the noise of all rows. */
double ppca_equivalent_rows(const ppca_analysis *analysis) {
  return ppca_uses_saturated(analysis) ? paired_rows(analysis->sample)
                                       : ppca_sample_rows(analysis->sample);
}

static ppca_status fill_with_means(ppca_run *run, const ppca_sample *sample, ppca_view *rows) {
  ppca_table table = {sample->rows, sample->preparation.table.summary, .values = NULL};
  if (sample->incomplete)
    PPCA_TRY(ppca_own_table(run, &table, PPCA_DENSE_STORAGE));
  *rows = table.view;
  for (size_t j = 0; table.values && j < rows->p; j++) {
    double *x = table.values + rows->columns[j] * rows->matrix->rows;
    for (size_t i = 0; i < rows->matrix->rows; i++)
      x[i] = isnan(x[i]) ? table.summary[rows->columns[j]].mean : x[i];
  }
  return PPCA_OK;
}

ppca_status ppca_correlations_of(ppca_run *run, const ppca_analysis *analysis, double **matrix) {
  const ppca_sample *sample = analysis->sample;
  if (sample->kind == PPCA_SAMPLE_COVARIANCE)
    return ppca_correlation(run, sample->covariance, sample->p, matrix);
  if (ppca_uses_saturated(analysis))
    return ppca_correlation(run, analysis->saturated.covariance, sample->p, matrix);
  const bool centred = sample->plan.centred || sample->swapped; /* as the scree of wide rows is */
  ppca_view rows;
  ppca_gramian second;
  PPCA_TRY(fill_with_means(run, sample, &rows));
  PPCA_TRY(ppca_gramian_of_rows(run, &rows, centred, &second));
  return ppca_correlation(run, second.matrix, sample->p, matrix);
}

ppca_status ppca_scree_of(ppca_run *run, const ppca_analysis *analysis, double *formed,
                          ppca_scree *scree) {
  const ppca_sample *sample = analysis->sample;
  const bool wide = sample->swapped && sample->rows.matrix;
  const size_t order = wide ? sample->rows.rows : sample->p;
  const ppca_axes axes = {.values = ppca_doubles(run, order)};
  const double freedom =
      wide ? (double)order - 1 : ppca_equivalent_rows(analysis) - sample->plan.centred;
  ppca_view rows;
  ppca_gram gram = {.matrix = formed};
  if (wide) {
    PPCA_TRY(fill_with_means(run, sample, &rows));
    PPCA_TRY(ppca_gram_of(run, &rows, true, true, &gram));
  } else if (!formed)
    PPCA_TRY(ppca_correlations_of(run, analysis, &gram.matrix));
  PPCA_TRY(ppca_principal_axes_of(run, gram.matrix, order, &axes));
  for (size_t i = 0; wide && i < order; i++)
    axes.values[i] /= freedom;
  *scree = (ppca_scree){axes.values, (size_t)fmin((double)order, freedom), freedom};
  return PPCA_OK;
}

double ppca_upper_percentile(double *values, size_t count) {
  ppca_sort_descending(values, count);
  return ppca_order_statistic(values, count, 0.05 * (double)(count - 1));
}
