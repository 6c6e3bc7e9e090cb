/* A kurtosis test for wild cells in a subsample, and the count and commonest value of those that
 * prepare/wild.c then finds. */
#include "diagnose/internal.h"

/* Wild cells that hold much of a column's variance, and so could make a component, give it a
 * kurtosis of 8 or more. */
static const double peaked = 7;

/* If such a cell is not in the subsample, that has much less than the column's variance. */
static const double least_share = 0.6;

/* In lanes, which the compiler can turn into vectors. */
static void sum_powers(const double *x, const double *weight, size_t count, double *second,
                       double *fourth) {
  enum { LANES = 8 };
  double squares[LANES] = {0}, fourths[LANES] = {0};
  size_t i = 0;
  for (; i + LANES <= count; i += LANES)
    for (size_t lane = 0; lane < LANES; lane++) {
      const double square = x[i + lane] * x[i + lane];
      squares[lane] += weight[i + lane] * square;
      fourths[lane] += weight[i + lane] * square * square;
    }
  for (size_t lane = 0; lane < LANES; lane++) {
    const double square = i + lane < count ? x[i + lane] * x[i + lane] : 0;
    const double term = i + lane < count ? weight[i + lane] * square : 0;
    *second += squares[lane] + term;
    *fourth += fourths[lane] + term * square;
  }
}

bool ppca_may_be_wild(const ppca_sample *sample, const ppca_subsample *subsample,
                      const double *unit) {
  double height = 0;
  for (size_t i = 0; i < subsample->height; i++)
    height += subsample->count[i];

  for (size_t c = 0; c < subsample->width; c++) {
    double second = 0, fourth = 0;
    sum_powers(subsample->values + c * subsample->height, subsample->count, subsample->height,
               &second, &fourth);
    const double variance = second / height * (unit ? unit[c] * unit[c] : 1);
    if (!(fourth * height < peaked * second * second) ||
        (!subsample->all_rows && variance < least_share * ppca_sample_variance(sample, c)))
      return true;
  }
  return false;
}

ppca_status ppca_find_wild_cells(ppca_run *run, const ppca_view *view, ppca_wild_cells *cells) {
  ppca_summary *summary = NULL;
  ppca_prepared record = {0};
  PPCA_TRY(ppca_summary_of(run, view, true, &summary));
  PPCA_TRY(ppca_find_wild(run, view, summary, true, NULL, &record));
  size_t count = 0, *rows = record.wild, *columns = record.wild + record.wild_count;
  /* Filled means lie inside the limits, and make no component. */
  for (size_t i = 0; i < record.wild_count; i++) {
    const double value = ppca_element(view->matrix, rows[i], columns[i]);
    rows[count] = rows[i];
    columns[count] = columns[i];
    count += value < record.limits[columns[i]] ||
             value > record.limits[columns[i] + view->matrix->columns];
  }
  *cells = (ppca_wild_cells){.count = count};
  double *values = ppca_doubles(run, count);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < count; i++)
    values[i] = ppca_element(view->matrix, rows[i], columns[i]);
  ppca_sort_descending(values, count);
  for (size_t i = 0, equal = 0; i < count; i++) {
    equal = i > 0 && values[i] == values[i - 1] ? equal + 1 : 1;
    if (equal > cells->equal || (equal == cells->equal && fabs(values[i]) > fabs(cells->value)))
      *cells = (ppca_wild_cells){.count = count, .value = values[i], .equal = equal};
  }
  for (size_t i = count; i-- > 0;)
    if (ppca_element(view->matrix, rows[i], columns[i]) == cells->value) {
      cells->row = rows[i];
      cells->column = columns[i];
    }
  return PPCA_OK;
}
