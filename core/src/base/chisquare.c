/* Chi-square tails, from the incomplete gamma ratio Q(a, y) with a = freedom / 2 and y = x / 2. */
#include "base/base.h"

#include <float.h>
#include <math.h>

/* The sums below take steps in proportion to the standard deviation. Above this variance a normal
 * approximation is as good as their rounding. */
static const double nearly_normal = 1e10;

/* y^a e^-y / Gamma(a + 1). For a large a, Stirling's series lets the large terms cancel exactly. */
static double poisson_term(double a, double y) {
  const double stirling_from = 30;
  if (a < stirling_from)
    return exp((a > 0 ? a * log(y) : 0) - y) / tgamma(a + 1);
  const double excess = (y - a) / a, u = 1 / (a * a);
  const double remainder = (1.0 / 12 - u * (1.0 / 360 - u * (1.0 / 1260 - u / 1680))) / a;
  return exp(a * (log1p(excess) - excess) - remainder - PPCA_LOG_2PI / 2) / sqrt(a);
}

/* Below the mean, the series of 1 - Q; above it, Legendre's fraction by Lentz's method. */
static double gamma_tail(double a, double y) {
  if (y < a + 1) {
    double term = 1, sum = 1;
    for (size_t j = 1; term > DBL_EPSILON / 1024 * sum; j++) {
      term *= y / (a + (double)j);
      sum += term;
    }
    return fmax(1 - poisson_term(a, y) * sum, 0);
  }
  double fraction = y - a + 1, upper = fraction, lower = 0, change = 0;
  for (size_t step = 1; fabs(change - 1) > 4 * DBL_EPSILON; step++) {
    const double j = (double)step, numerator = j * (a - j), denominator = y - a + 1 + 2 * j;
    upper = denominator + numerator / upper;
    lower = 1 / (denominator + numerator * lower);
    change = upper * lower;
    fraction *= change;
  }
  return a * poisson_term(a, y) / fraction;
}

/* Sankaran's power of x, which has no skewness. The error falls as one over the variance. */
static double normal_tail(double x, double freedom, double noncentrality) {
  const double mean = freedom + noncentrality, spread = mean + noncentrality;
  const double power = 1 - 2.0 / 3 * (mean / spread) * (1 + noncentrality / spread);
  const double share = spread / mean / mean;
  const double z = (expm1(power * log1p((x - mean) / mean)) + power * (1 - power) * share) /
                   (power * sqrt(2 * share));
  return ppca_normal_cdf(-z);
}

/* The mean of Q(a + j, y) over a Poisson j. Upwards, each Q is the last plus a positive term. */
static double mixture_tail(double a, double y, double mean) {
  const double reach = 9 * sqrt(mean) + 30, first = fmax(floor(mean - reach), 0);
  double weight = poisson_term(first, mean), tail = gamma_tail(a + first, y);
  double rise = poisson_term(a + first, y), sum = 0;
  for (size_t step = 1; step <= (size_t)(2 * reach); step++) {
    const double next = first + (double)step;
    sum += weight * tail;
    tail += rise;
    rise *= y / (a + next);
    weight *= mean / next;
  }
  return fmin(sum, 1);
}

double ppca_noncentral_tail(double x, double freedom, double noncentrality) {
  if (isnan(x) || !(freedom > 0 && noncentrality >= 0) || isinf(freedom + noncentrality))
    return NAN;
  if (x <= 0 || isinf(x))
    return x <= 0;
  if (2 * freedom + 4 * noncentrality > nearly_normal)
    return normal_tail(x, freedom, noncentrality);
  return noncentrality > 0 ? mixture_tail(freedom / 2, x / 2, noncentrality / 2)
                           : gamma_tail(freedom / 2, x / 2);
}

double ppca_chi_square_tail(double x, double freedom) {
  return ppca_noncentral_tail(x, freedom, 0);
}

/* The tail rises with the non-centrality, so bisection finds it. */
double ppca_noncentrality(double x, double freedom, double chance) {
  const double central = ppca_chi_square_tail(x, freedom), precision = 1e-10;
  if (isnan(central) || isinf(x))
    return central + x;
  if (central >= chance)
    return 0;
  double low = 0, high = x + 1;
  while (ppca_noncentral_tail(x, freedom, high) < chance)
    high *= 2;
  while (high - low > precision * (1 + high)) {
    const double middle = (low + high) / 2;
    *(ppca_noncentral_tail(x, freedom, middle) < chance ? &low : &high) = middle;
  }
  return (low + high) / 2;
}
