/* Newton's method on the taps, until the residuals are white. The filter comes from the residuals,
 * since slow factors over white noise need none. */
#include "prepare/internal.h"

#include <string.h>

/* An autocorrelation that widens the bulk by about one Tracy-Widom unit; wide data feel
 * sqrt(p / n) times less. A filter that is needed is then made this much more exact. */
static const double felt = 0.12, exactness = 4;

/* In standard errors of a pooled autocorrelation. */
static const double significant = 4;

/* The filter may cost one row in this many. Its order rises by at most so many lags at a time. */
enum { ROWS_PER_TAP = 8, NEW_LAGS = 3 };

size_t ppca_lags_needed(const ppca_filter *filter, double n) {
  return (size_t)fmin((double)ppca_min(filter->taps - 1 + NEW_LAGS, PPCA_MOST_LAGS),
                      n / ROWS_PER_TAP);
}

/* Durbin's recursion. Corrected autocorrelations need not be those of a process, so the partial
 * ones are kept inside (-1, 1). */
static ppca_filter whitening_filter(const double *autocorrelation, size_t lags) {
  const double most_partial = 0.99;
  ppca_filter filter = {lags + 1, {1}};
  double variance = 1;
  for (size_t order = 1; order <= lags; order++) {
    const ppca_filter shorter = filter;
    double partial = 0;
    for (size_t h = 0; h < order; h++)
      partial += shorter.tap[h] * autocorrelation[order - h] / variance;
    partial = fmax(-most_partial, fmin(partial, most_partial));
    for (size_t h = 1; h <= order; h++)
      filter.tap[h] -= partial * shorter.tap[order - h];
    variance *= 1 - partial * partial;
  }
  return filter;
}

/* Whether the filter can be undone: Durbin's recursion backwards finds no partial beyond 1. */
static bool is_stable(ppca_filter filter) {
  for (size_t order = filter.taps - 1; order > 0; order--) {
    const ppca_filter longer = filter;
    const double last = longer.tap[order];
    if (!(fabs(last) < 1))
      return false;
    for (size_t h = 1; h < order; h++)
      filter.tap[h] = (longer.tap[h] - last * longer.tap[order - h]) / (1 - last * last);
  }
  return true;
}

/* One filter after the other, cut off at an order; or later, if that would be unstable. */
static bool follow_with(ppca_filter *filter, const ppca_filter *more, size_t order, size_t most) {
  ppca_filter product = {order + 1, {0}};
  for (size_t h = 0; h <= most; h++)
    for (size_t g = 0; g <= h; g++)
      product.tap[h] += filter->tap[g] * more->tap[h - g];
  while (!is_stable(product))
    if (product.taps++ > most)
      return false;
  for (size_t h = 0; h <= most; h++)
    filter->tap[h] = h < product.taps ? product.tap[h] : 0;
  filter->taps = product.taps;
  return true;
}

double ppca_harmful_autocorrelation(double n, double p, bool strict) {
  return fmax(felt * fmin(sqrt(n / p), 1) / (strict ? exactness : 1), significant / sqrt(n * p));
}

bool ppca_improve_filter(ppca_filter *filter, const ppca_memory *memory, double n, double p,
                         bool insisted) {
  const bool first = filter->taps == 1;
  const double threshold = ppca_harmful_autocorrelation(n, p, insisted || !first);
  double inside = 0, beyond = 0;
  size_t order = filter->taps - 1;
  for (size_t lag = 1; lag <= memory->lags; lag++) {
    double *most = lag < filter->taps ? &inside : &beyond;
    *most = fmax(*most, fabs(memory->residual[lag]));
  }
  if (fmax(inside, beyond) <= threshold)
    return false;
  if (first) {
    /* A fit takes the slowest noise for factors, and hides it. Too strong a filter is soon undone.
     */
    const double lag_one = memory->residual[1];
    const double start[] = {1, lag_one > threshold ? fmax(lag_one, memory->whole) : lag_one};
    *filter = whitening_filter(start, 1);
    return true;
  }
  /* The order rises unless the present taps leave far more to mend. */
  for (size_t lag = filter->taps; inside < 2 * beyond && lag <= memory->lags; lag++)
    order = fabs(memory->residual[lag]) > fmax(threshold, beyond / 2) ? lag : order;
  const ppca_filter more = whitening_filter(memory->residual, order);
  return follow_with(filter, &more, order, memory->lags);
}

void ppca_apply_filter(const ppca_filter *filter, const double *x, size_t n, double *y) {
  const size_t order = filter->taps - 1;
  memset(y, 0, n * sizeof *y);
  for (size_t h = 0; h <= order; h++)
    for (size_t t = order; t < n; t++)
      y[t] += filter->tap[h] * x[t - h];
}

double ppca_unfilter(const ppca_filter *filter, const double *x, size_t t, double innovation) {
  for (size_t h = 1; h < filter->taps; h++)
    innovation -= filter->tap[h] * x[t - h];
  return innovation;
}
