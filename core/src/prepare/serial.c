/* One autoregressive filter for all columns. Each step fits the autocorrelations that are left in
 * the residuals by the recursion of Levinson and Durbin, and composes that with the filter so far,
 * as in the method of Cochrane and Orcutt (1949). Slow factors over white noise need no filter.
 *
 * Random walks are differenced exactly: the least that a filter leaves of them grows with n, and
 * passes for factors. */
#include "prepare/internal.h"

#include <string.h>

/* An autocorrelation that widens the bulk by about one Tracy-Widom unit; wide data feel
 * sqrt(p / n) times less. A filter that is needed is then made this much more exact. */
static const double least_harmful = 0.12, exactness = 4;

/* In standard errors of a pooled autocorrelation. */
static const double significant = 4;

/* The filter may cost one row in this many. Its order rises by at most so many lags at a time. */
enum { ROWS_PER_TAP = 8, NEW_LAGS = 3 };

/* A walk's autocorrelation falls short of 1 by about 5 / n, and seldom by more than this over n.
 * The bounds allow for some noise on a long one, and keep short stationary series out. */
static const double walk_shortfall = 12, least_shortfall = 0.01, most_shortfall = 0.15;

/* The differences of a walk have the variance ratio 1 + 2 (the sum of their autocorrelations) of
 * about 1. Those of a stationary series have 0. */
static const double least_variance_ratio = 0.5;

bool ppca_differences_rows(const double *coefficients, size_t taps) {
  double sum = 0;
  for (size_t h = 0; h < taps; h++)
    sum += coefficients[h];
  return taps > 1 && fabs(sum) < 1e-12;
}

ppca_status ppca_read_filter(ppca_run *run, ppca_filter *filter) {
  const ppca_options *options = run->options;
  double sum = 0;
  *filter = (ppca_filter){.length = ppca_min(options->taps, PPCA_MOST_LAGS + 1)};
  for (size_t h = 0; options->filter && h < filter->length; h++)
    sum += filter->coefficient[h] = options->filter[h];
  if (filter->length < options->taps || filter->coefficient[0] != 1 || !isfinite(sum))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "a filter has 1, and then up to %d finite coefficients", PPCA_MOST_LAGS);
  filter->differences = ppca_differences_rows(filter->coefficient, filter->length);
  return PPCA_OK;
}

size_t ppca_lags_needed(size_t length, double n) {
  return (size_t)fmin((double)ppca_min(length - 1 + NEW_LAGS, PPCA_MOST_LAGS), n / ROWS_PER_TAP);
}

/* Durbin's recursion. Corrected autocorrelations need not be those of a process, so the partial
 * ones are kept inside (-1, 1). */
static ppca_filter whitening_filter(const double *autocorrelation, size_t lags) {
  const double most_partial = 0.99;
  ppca_filter filter = {.length = lags + 1, .coefficient = {1}};
  double variance = 1;
  for (size_t order = 1; order <= lags; order++) {
    const ppca_filter shorter = filter;
    double partial = 0;
    for (size_t h = 0; h < order; h++)
      partial += shorter.coefficient[h] * autocorrelation[order - h] / variance;
    partial = fmax(-most_partial, fmin(partial, most_partial));
    for (size_t h = 1; h <= order; h++)
      filter.coefficient[h] -= partial * shorter.coefficient[order - h];
    variance *= 1 - partial * partial;
  }
  return filter;
}

/* Whether the filter can be undone: Durbin's recursion backwards finds no partial beyond 1. */
static bool is_stable(ppca_filter filter) {
  for (size_t order = filter.length - 1; order > 0; order--) {
    const ppca_filter longer = filter;
    const double last = longer.coefficient[order];
    if (!(fabs(last) < 1))
      return false;
    for (size_t h = 1; h < order; h++)
      filter.coefficient[h] =
          (longer.coefficient[h] - last * longer.coefficient[order - h]) / (1 - last * last);
  }
  return true;
}

/* One filter after the other, cut off at an order; or later, if that would be unstable. */
static bool follow_with(ppca_filter *filter, const ppca_filter *more, size_t order, size_t most) {
  ppca_filter product = {.length = order + 1};
  for (size_t h = 0; h <= most; h++)
    for (size_t g = 0; g <= h; g++)
      product.coefficient[h] += filter->coefficient[g] * more->coefficient[h - g];
  while (!is_stable(product))
    if (product.length++ > most)
      return false;
  for (size_t h = 0; h <= most; h++)
    filter->coefficient[h] = h < product.length ? product.coefficient[h] : 0;
  filter->length = product.length;
  return true;
}

double ppca_harmful_autocorrelation(double n, double p, bool strict) {
  return fmax(least_harmful * fmin(sqrt(n / p), 1) / (strict ? exactness : 1),
              significant / sqrt(n * p));
}

/* A pilot has fewer cells than the data that the filter is for. */
static double threshold_of(const ppca_autocorrelation *autocorrelation, double n, double p,
                           bool strict) {
  return fmax(ppca_harmful_autocorrelation(n, p, strict),
              significant / sqrt(autocorrelation->cells));
}

bool ppca_is_random_walk(const ppca_autocorrelation *autocorrelation, double n, double p) {
  return autocorrelation->lags > 0 &&
         autocorrelation->residual[1] > threshold_of(autocorrelation, n, p, false) &&
         1 - autocorrelation->of_rows <
             fmax(least_shortfall, fmin(walk_shortfall / n, most_shortfall));
}

static bool improve_stationary(ppca_filter *filter, const ppca_autocorrelation *autocorrelation,
                               double threshold) {
  const bool first = filter->length == 1;
  double inside = 0, beyond = 0;
  size_t order = filter->length - 1;
  for (size_t lag = 1; lag <= autocorrelation->lags; lag++) {
    double *most = lag < filter->length ? &inside : &beyond;
    *most = fmax(*most, fabs(autocorrelation->residual[lag]));
  }
  if (fmax(inside, beyond) <= threshold)
    return false;
  if (first) {
    /* A fit takes the slowest noise for factors, and hides it. Too strong a filter is soon undone.
     */
    const double lag_one = autocorrelation->residual[1];
    const double start[] = {1, lag_one > threshold ? fmax(lag_one, autocorrelation->of_rows)
                                                   : lag_one};
    *filter = whitening_filter(start, 1);
    return true;
  }
  /* The order rises unless the present coefficients leave far more to correct. */
  for (size_t lag = filter->length; inside < 2 * beyond && lag <= autocorrelation->lags; lag++)
    order = fabs(autocorrelation->residual[lag]) > fmax(threshold, beyond / 2) ? lag : order;
  const ppca_filter more = whitening_filter(autocorrelation->residual, order);
  return follow_with(filter, &more, order, autocorrelation->lags);
}

/* Improves the filter that follows the differencing. */
static bool improve_differenced(ppca_filter *filter, ppca_autocorrelation autocorrelation,
                                double threshold) {
  ppca_filter rest = {.length = filter->length - 1, .coefficient = {1}};
  for (size_t h = 1; h < rest.length; h++)
    rest.coefficient[h] = rest.coefficient[h - 1] + filter->coefficient[h];
  autocorrelation.lags--;
  if (!improve_stationary(&rest, &autocorrelation, threshold))
    return false;
  filter->length = rest.length + 1;
  for (size_t h = 1; h <= PPCA_MOST_LAGS; h++)
    filter->coefficient[h] = rest.coefficient[h] - rest.coefficient[h - 1];
  return true;
}

bool ppca_improve_filter(ppca_filter *filter, const ppca_autocorrelation *autocorrelation, double n,
                         double p, bool insisted) {
  if (filter->length == 1 && ppca_is_random_walk(autocorrelation, n, p)) {
    *filter = (ppca_filter){2, {1, -1}, true};
    return true;
  }
  double variance_ratio = 1;
  for (size_t lag = 1; lag <= autocorrelation->lags; lag++)
    variance_ratio += 2 * autocorrelation->residual[lag];
  const bool undone =
      filter->differences && filter->length == 2 && variance_ratio < least_variance_ratio;
  const double threshold = threshold_of(autocorrelation, n, p, insisted || filter->length > 1);
  if (filter->differences && !undone)
    return improve_differenced(filter, *autocorrelation, threshold);
  const bool changed = improve_stationary(filter, autocorrelation, threshold);
  filter->differences &= !changed;
  return changed;
}

void ppca_apply_filter(const ppca_filter *filter, const double *x, size_t n, double *y) {
  const size_t order = filter->length - 1;
  memset(y, 0, n * sizeof *y);
  for (size_t h = 0; h <= order; h++)
    for (size_t t = order; t < n; t++)
      y[t] += filter->coefficient[h] * x[t - h];
}

double ppca_unfilter(const ppca_filter *filter, const double *x, size_t t, double innovation) {
  for (size_t h = 1; h < filter->length; h++)
    innovation -= filter->coefficient[h] * x[t - h];
  return innovation;
}
