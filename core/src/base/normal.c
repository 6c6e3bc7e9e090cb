/* The standard normal density, distribution function and quantiles. */
#include "base/base.h"

#include <math.h>

double ppca_normal_density(double x) {
  return exp(-(x * x + PPCA_LOG_2PI) / 2);
}

double ppca_normal_cdf(double x) {
  return erfc(-x * sqrt(0.5)) / 2;
}

/* Formula 26.2.22 of Abramowitz and Stegun is within 0.003, and each step of Halley's method
 * triples the correct digits. */
static double lower_quantile(double probability) {
  enum { HALLEY_STEPS = 3 };
  const double t = sqrt(-2 * log(probability));
  double x = (2.30753 + 0.27061 * t) / (1 + (0.99229 + 0.04481 * t) * t) - t;
  for (int step = 0; step < HALLEY_STEPS; step++) {
    const double newton = (ppca_normal_cdf(x) - probability) / ppca_normal_density(x);
    x -= newton / (1 + x * newton / 2);
  }
  return x;
}

double ppca_normal_quantile(double probability) {
  if (probability == 0.5)
    return 0;
  const double tail = probability < 0.5 ? probability : 1 - probability;
  const double x = tail == 0 ? -INFINITY : lower_quantile(tail);
  return probability < 0.5 ? x : -x;
}
