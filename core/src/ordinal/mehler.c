/* Latent correlations from those of the normal scores, by inverting the formula of Mehler (1866):
 *
 *   corr(s_i, s_j) = sum over m >= 1 of c_im c_jm rho^m
 *
 * where c are the Hermite coefficients of each column's step function. */
#include "ordinal/internal.h"

/* This many terms give a correlation as large as `limit` to about 0.001. */
enum { TERMS = 128 };
static const double limit = 0.99;

/* A step at t has the coefficients phi(t) h_(m-1)(t) / sqrt(m), for orthonormal Hermite h. */
static void expand(const ppca_item *item, const double *root, double *coefficients) {
  coefficients[0] = item->categories == 0;
  for (size_t c = 0; c + 1 < item->categories; c++) {
    const double t = item->thresholds[c];
    double term = (item->scores[c + 1] - item->scores[c]) * ppca_normal_density(t), previous = 0;
    for (size_t m = 0; m < TERMS; m++) {
      const double next = (t * term - root[m] * previous) / root[m + 1];
      coefficients[m] += term / root[m + 1];
      previous = term;
      term = next;
    }
  }
}

ppca_status ppca_mehler_of(ppca_run *run, const ppca_item_set *items, ppca_mehler *mehler) {
  PPCA_TRY(ppca_sum_scores(run, items, &mehler->sums));
  mehler->coefficients = ppca_zeros(run, items->view.p * TERMS);
  PPCA_TRY(ppca_allocated(run));
  double root[TERMS + 1];
  for (size_t m = 0; m <= TERMS; m++)
    root[m] = sqrt((double)m);
  for (size_t j = 0; j < items->view.p; j++)
    expand(&items->item[j], root, mehler->coefficients + j * TERMS);
  return PPCA_OK;
}

ppca_value_and_slope ppca_mehler_series(const ppca_mehler *mehler, size_t i, size_t j, double rho) {
  const double *left = mehler->coefficients + i * TERMS, *right = mehler->coefficients + j * TERMS;
  ppca_value_and_slope at = {0, 0};
  double power = 1;
  for (size_t m = 0; m < TERMS && fabs(power) > 1e-13; m++) {
    const double term = left[m] * right[m] * power;
    at.value += term * rho;
    at.slope += term * (double)(m + 1);
    power *= rho;
  }
  return at;
}

typedef struct Series {
  const ppca_mehler *mehler;
  size_t i, j;
  double target;
} Series;

static ppca_value_and_slope shortfall(const void *context, double rho) {
  const Series *series = context;
  const ppca_value_and_slope at = ppca_mehler_series(series->mehler, series->i, series->j, rho);
  return (ppca_value_and_slope){series->target - at.value, -at.slope};
}

/* The correlation of the scores at rho = 1, or with `reversed` at -1: the categories are then
 * matched in order. */
static double extreme_correlation(const ppca_item *x, const ppca_item *y, bool reversed) {
  double sum = 0, x_left = x->shares[0], y_used = 0;
  for (size_t a = 0, step = 0; a < x->categories && step < y->categories;) {
    const size_t b = reversed ? y->categories - 1 - step : step;
    const double y_left = y->shares[b] - y_used, mass = fmin(x_left, y_left);
    sum += mass * x->scores[a] * y->scores[b];
    if (x_left <= y_left) {
      y_used += mass;
      x_left = ++a < x->categories ? x->shares[a] : 0;
    } else {
      x_left -= mass;
      y_used = 0;
      step++;
    }
  }
  return sum;
}

static double least_step(const ppca_item *item) {
  double least = INFINITY;
  for (size_t c = 1; c < item->categories; c++)
    least = fmin(least, item->scores[c] - item->scores[c - 1]);
  return least;
}

double ppca_mehler_correlation(const ppca_mehler *mehler, size_t i, size_t j) {
  const ppca_item *x = &mehler->sums.items->item[i], *y = &mehler->sums.items->item[j];
  const double observed = ppca_score_correlation(&mehler->sums, i, j);
  const double linear = x->attenuation * y->attenuation;
  if (isnan(observed) || x->categories == 0 || y->categories == 0)
    return observed / linear;
  /* Two rare answers often never meet, which would make rho -1. So the correlation is held half a
   * row short of the most that the margins allow. */
  const double half_row = least_step(x) * least_step(y) / 2 / ppca_rows_shared(&mehler->sums, i, j);
  const double most = fmax(fabs(extreme_correlation(x, y, observed < 0)) - half_row, 0);
  const Series series = {mehler, i, j, copysign(fmin(fabs(observed), most), observed)};
  return ppca_solve_correlation(shortfall, &series, series.target / linear, limit);
}
