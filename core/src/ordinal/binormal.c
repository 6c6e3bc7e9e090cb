/* Bivariate normal probabilities, by Gauss-Legendre quadrature of the identity of Plackett (1954):
 *
 *   Phi2(h, k; rho) - Phi(h) Phi(k) = integral from 0 to rho of phi2(h, k; r) dr */
#include "ordinal/internal.h"

enum { POINTS = 8 };

static double node(size_t i, double from, double to) {
  static const double half[] = {0.1834346424956498049, 0.5255324099163289858, 0.7966664774136267396,
                                0.9602898564975362317};
  return (from + to) / 2 + (i % 2 ? half[i / 2] : -half[i / 2]) * (to - from) / 2;
}

static double node_weight(size_t i, double from, double to) {
  static const double half[] = {0.3626837833783619830, 0.3137066458778872873, 0.2223810344533744705,
                                0.1012285362903762592};
  return half[i / 2] * fabs(to - from) / 2;
}

/* The derivative of the distribution function in rho is the density (Plackett). It is integrated
 * over the angle acos |rho|, in panels that halve as the integrand sharpens towards 0. */
void ppca_binormal_init(ppca_binormal *rule, double rho) {
  const double last = acos(fabs(rho)), widest = PPCA_TWO_PI / 12;
  double from = PPCA_TWO_PI / 4;
  rule->count = 0;
  while (from > last && rule->count < PPCA_BINORMAL_NODES) {
    const double to = fmax(last, fmax(from - widest, from / 2));
    for (size_t i = 0; i < POINTS; i++, rule->count++) {
      const double angle = node(i, from, to);
      rule->sine[rule->count] = copysign(cos(angle), rho);
      rule->scale[rule->count] = 1 / (sin(angle) * sin(angle));
      rule->weight[rule->count] = copysign(node_weight(i, from, to), rho) / PPCA_TWO_PI;
    }
    from = to;
  }
}

double ppca_binormal_excess(const ppca_binormal *rule, double h, double k) {
  const double product = h * k, mean_square = (h * h + k * k) / 2;
  double sum = 0;
  for (size_t i = 0; i < rule->count; i++)
    sum += rule->weight[i] * exp((product * rule->sine[i] - mean_square) * rule->scale[i]);
  return sum;
}

static double clamp(double value, const double range[2]) {
  return fmin(fmax(value, range[0]), range[1]);
}

/* The integral over X of P(Y in y | X). Its integrand falls away from the point of highest density,
 * so the panels start there, and double. */
double ppca_binormal_remote(double rho, const double x[2], const double y[2]) {
  const double spread = sqrt(1 - rho * rho), reach = 8;
  const double peak = clamp(rho * clamp(rho * clamp(0, x), y), x);
  double sum = 0;
  for (size_t side = 0; side < 2; side++) {
    double from = peak, width = (side ? spread : -spread) / 16;
    while (from != x[side] && fabs(from - peak) < reach) {
      const double to = clamp(from + width, x);
      for (size_t i = 0; i < POINTS; i++) {
        const double at = node(i, from, to);
        sum += node_weight(i, from, to) * ppca_normal_density(at) *
               ppca_normal_between((y[0] - rho * at) / spread, (y[1] - rho * at) / spread);
      }
      from = to;
      width *= 2;
    }
  }
  return sum;
}
