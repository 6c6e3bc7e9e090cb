/* The root in rho of a score equation, by Newton's method, with bisection wherever its step leaves
 * the bracket or is not shrinking. */
#include "ordinal/internal.h"

#include <math.h>

/* Newton's error is about the square of its last step, on the scale of 1 - |rho|. */
static const double last_step = 1e-5, narrowest = 1e-11;

double ppca_solve_correlation(ppca_equation equation, const void *context, double start,
                              double limit) {
  double low = -limit, high = limit, rho = fmin(fmax(start, low), high), before = 2;
  while (high - low > narrowest) {
    const ppca_value_and_slope at = equation(context, rho);
    if (isnan(at.value) ? rho < 0 : at.value == 0 ? rho > 0 : at.value > 0)
      low = rho;
    else
      high = rho;
    double next = rho - at.value / at.slope;
    if (at.slope < 0 && fabs(next - rho) < last_step * (1 - fabs(rho)))
      return fmin(fmax(next, -limit), limit);
    if (!(at.slope < 0 && next > low && next < high && fabs(next - rho) < before / 2))
      next = (low + high) / 2;
    before = fabs(next - rho);
    rho = next;
  }
  return high == limit ? limit : low;
}
