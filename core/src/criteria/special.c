/* The Bessel function of the normal-gamma prior, on a logarithmic scale. */
#include "criteria/criteria.h"

#include <math.h>

/* The trapezoid rule on the half integral of exp(nu t - z cosh t), outwards from its peak at
 * asinh(nu / z). With h = hypot(nu, z), the exponent at a distance d has fallen by
 * nu (e^d - 1 - d) + (h - nu)(cosh d - 1), in which nothing cancels. */
double ppca_log_bessel_k(double order, double z) {
  enum { MAX_NODES = 5000 };
  const double nu = fabs(order), h = hypot(nu, z), rest = z * (z / (h + nu));
  const double step = fmin(0.2, 0.5 / sqrt(h)), deep_enough = 40;
  double sum = 1;
  for (int side = -1; side <= 1; side += 2) {
    double fall = 0;
    for (int node = 1; node < MAX_NODES && fall < deep_enough; node++) {
      const double d = side * node * step, half = sinh(d / 2);
      fall = nu * (expm1(d) - d) + 2 * rest * half * half;
      sum += exp(-fall);
    }
  }
  return nu * asinh(nu / z) - h + log(sum * step / 2);
}

/* K(nu + 1) = K(nu - 1) + 2 nu K(nu) / z is stable away from nu = 0, in both directions. */
void ppca_log_bessel_k_run(double first, size_t count, double z, double *out, size_t stride) {
  if (count == 0)
    return;
  const size_t start = (size_t)fmax(fmin(floor(-first), (double)count - 2), 0);
  out[start * stride] = ppca_log_bessel_k(first + (double)start, z);
  if (count == 1)
    return;
  out[(start + 1) * stride] = ppca_log_bessel_k(first + (double)start + 1, z);
  const double seed = exp(out[(start + 1) * stride] - out[start * stride]);
  double ratio = seed;
  for (size_t i = start + 1; i + 1 < count; i++) {
    ratio = 1 / ratio + 2 * (first + (double)i) / z;
    out[(i + 1) * stride] = out[i * stride] + log(ratio);
  }
  ratio = 1 / seed;
  for (size_t i = start; i > 0; i--) {
    ratio = 1 / ratio - 2 * (first + (double)i) / z;
    out[(i - 1) * stride] = out[i * stride] + log(ratio);
  }
}
