/* The sum of all columns, and the direction that any fixed sum removes.
 *
 * That one relation is named beforehand, so it needs less evidence than one that is searched for.
 * Were the sum free, it would vary at least as much as the columns' own noise makes it. */
#include "dependence/internal.h"

/* The noise of wide data is not known. It is taken to be at least this share of the variance. */
static const double least_wide_noise = 3e-4;

double ppca_variance_along_sum(const ppca_gramian *gramian) {
  const size_t order = gramian->count;
  double variance = 0, length = 0;
  for (size_t j = 0; j < order; j++) {
    const double scale = ppca_scale_of(gramian, j);
    for (size_t i = 0; i < order; i++)
      variance += gramian->matrix[i + j * order] * ppca_scale_of(gramian, i) * scale;
    length += scale * scale;
  }
  return variance / length;
}

/* A model with p - 1 components leaves one direction short too. The chance that it lies close
 * enough to the sum to pass a ratio t is about t^(-(p - 1) / 2), so few columns need a larger one.
 */
bool ppca_is_fixed_sum(double variance, double least, size_t order) {
  const double odds = 1000, least_ratio = 3;
  return order > 2 && variance * fmax(pow(odds, 2 / (double)(order - 1)), least_ratio) < least;
}

ppca_row_sums ppca_sum_complete_rows(const ppca_table *table) {
  const ppca_view *view = table->missing ? &table->distinct : &table->view;
  ppca_row_sums sums = {.whole = true};
  for (size_t row = 0; row < view->matrix->rows; row++) {
    if ((table->missing && table->missing[row] > 0) || ppca_weight(view, row) == 0)
      continue;
    double step = -sums.mean;
    for (size_t j = 0; j < view->p; j++) {
      const double value = ppca_element(view->matrix, row, view->columns[j]);
      sums.whole &= value == floor(value);
      step += value;
    }
    sums.count++;
    sums.mean += step / sums.count;
    sums.scatter += step * step * (1 - 1 / sums.count);
  }
  return sums;
}

/* Whether the members of a sum are shares: in the units in which they add up, they are positive,
 * their means differ by more than sampling error, and their spread grows with their size. The slope
 * of log sd on log mean is 1 for shares of amounts and 1/2 for shares of counts. It must pass half
 * of that, and twice its standard error. */
static bool are_shares(const double *weights, const double *mean, const double *sd, size_t p,
                       double n) {
  double count = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0, sampling = 0;
  for (size_t j = 0; j < p; j++) {
    if (weights[j] == 0)
      continue;
    if (!(mean[j] > 0))
      return false;
    const double dx = log(weights[j] * mean[j]) - x, dy = log(weights[j] * sd[j]) - y;
    const double kept = 1 - 1 / ++count;
    x += dx / count;
    y += dy / count;
    xx += kept * dx * dx;
    xy += kept * dx * dy;
    yy += kept * dy * dy;
    sampling += (sd[j] / mean[j]) * (sd[j] / mean[j]) / n;
  }
  return xx > 4 * sampling && xy > xx / 4 && xy * xy * (count - 2) > 4 * (xx * yy - xy * xy);
}

/* Dividing by a sum takes away a multiple of the means. Subtracting it takes the same from each
 * member, in the units in which they add up. Both follow any later change of a column's unit. */
void ppca_direction_of_sum(const double *weights, const double *mean, const double *sd, size_t p,
                           double n, double *direction) {
  const bool shares = are_shares(weights, mean, sd, p, n);
  for (size_t j = 0; j < p; j++)
    direction[j] = weights[j] == 0 ? 0 : shares ? mean[j] : 1 / weights[j];
}

ppca_status ppca_find_wide_sum(ppca_run *run, const ppca_table *table, const ppca_gramian *gramian,
                               ppca_constraints *constraints) {
  const size_t p = table->view.p;
  double *ones = ppca_doubles(run, p), *mean = ppca_doubles(run, p);
  double *sd = ppca_doubles(run, p), *direction = ppca_doubles(run, p), typical = 0, length = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    const ppca_summary *summary = &table->summary[table->view.columns[j]];
    ones[j] = 1;
    mean[j] = summary->mean;
    sd[j] = sqrt(summary->variance);
    typical += summary->variance;
    length += gramian->matrix ? ppca_scale_of(gramian, j) * ppca_scale_of(gramian, j) : 0;
  }
  const ppca_row_sums sums = gramian->matrix ? (ppca_row_sums){0} : ppca_sum_complete_rows(table);
  const double variance = gramian->matrix  ? length * ppca_variance_along_sum(gramian)
                          : sums.count > 2 ? sums.scatter / (sums.count - 1)
                                           : INFINITY;
  if (!ppca_is_fixed_sum(variance, least_wide_noise * typical, p))
    return PPCA_OK;
  ppca_direction_of_sum(ones, mean, sd, p, table->view.n, direction);
  *constraints = (ppca_constraints){
      .rule = PPCA_RANK_PROJECT, .null = {p, 1, ones, direction}, .centre = mean};
  return PPCA_OK;
}
