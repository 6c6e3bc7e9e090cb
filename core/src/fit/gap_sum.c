/* This one relation is named beforehand, so it needs no more rows than a test of one variance does.
 * Were the sum free, it would vary at least as much as the columns' own noise makes it. */
#include "fit/internal.h"

#include "base/base.h"
#include "eigen/eigen.h"

/* The sum must vary less than this share of that, and be so steady by chance less often than this.
 */
static const double steady = 0.01, chance = 1e-4;

typedef struct Sums {
  double count, mean, scatter;
  bool whole; /* every value is a whole number */
} Sums;

static Sums sum_complete_rows(const ppca_view *distinct, const ppca_gaps *gaps) {
  Sums sums = {.whole = true};
  for (size_t row = 0; row < distinct->matrix->rows; row++) {
    if (gaps[row].count > 0 || ppca_weight(distinct, row) == 0)
      continue;
    double step = -sums.mean;
    for (size_t j = 0; j < distinct->p; j++) {
      const double value = ppca_element(distinct->matrix, row, distinct->columns[j]);
      sums.whole &= value == floor(value);
      step += value;
    }
    sums.count++;
    sums.mean += step / sums.count;
    sums.scatter += step * step * (1 - 1 / sums.count);
  }
  return sums;
}

/* From the sum of the variances to what the sum would have, were it as quiet as the quietest other
 * direction on the correlation scale. */
static ppca_status free_variance(ppca_run *run, const ppca_sample *sample, double *variance) {
  const size_t p = sample->p;
  const double *covariance = sample->incomplete->saturated + p;
  ppca_block *mark = run->stack;
  double *matrix = NULL, *values = ppca_doubles(run, p);
  PPCA_TRY(ppca_correlation(run, covariance, p, &matrix));
  PPCA_TRY(ppca_eigen(run, matrix, p, values, false));
  *variance *= values[1];
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_find_fixed_sum(ppca_run *run, const ppca_sample *sample, const ppca_gap_rows *rows,
                                double *sum) {
  enum { LEAST_ROWS = 3 };
  const double tie = 1 / 6.28; /* whole numbers agree as often as normal ones of this variance */
  const Sums sums = sum_complete_rows(&rows->distinct, rows->gaps);
  double variance = 0;
  for (size_t j = 0; j < sample->p; j++)
    variance += rows->survey.variance[j];
  *sum = NAN;
  if (sample->p < 3 || sums.count < LEAST_ROWS || !(sums.scatter < steady * variance * sums.count))
    return PPCA_OK;
  PPCA_TRY(free_variance(run, sample, &variance));
  const double freedom = sums.count - 1;
  const double statistic = fmax(sums.scatter, sums.whole ? tie : 0) / variance;
  if (variance > 0 && sums.scatter < steady * variance * freedom &&
      1 - ppca_chi_square_tail(statistic, freedom) < chance)
    *sum = sums.mean;
  return PPCA_OK;
}
