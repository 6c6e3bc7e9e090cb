/* Kaiser's method: turn each pair of columns through its best angle, until none moves. */
#include "base/linalg.h"
#include "model/rotation.h"

#include <math.h>

/* With z = x + iy, the criterion varies as the real part of e^(-4i angle) times
 * sum z^4 - gamma (sum z^2)^2 / p. */
static double best_angle(const double *x, const double *y, size_t p, double gamma) {
  double u_sum = 0, v_sum = 0, real = 0, imaginary = 0, size = 0;
  for (size_t i = 0; i < p; i++) {
    const double u = x[i] * x[i] - y[i] * y[i], v = 2 * x[i] * y[i];
    u_sum += u;
    v_sum += v;
    real += u * u - v * v;
    imaginary += 2 * u * v;
    size += u * u + v * v;
  }
  real -= gamma * (u_sum * u_sum - v_sum * v_sum) / (double)p;
  imaginary -= gamma * 2 * u_sum * v_sum / (double)p;
  const double rounding = 1e-13 * size;
  return fabs(imaginary) <= rounding && real >= -rounding ? 0 : atan2(imaginary, real) / 4;
}

static void turn(double *x, double *y, size_t count, double angle) {
  const double c = cos(angle), s = sin(angle);
  for (size_t i = 0; i < count; i++) {
    const double old = x[i];
    x[i] = c * old + s * y[i];
    y[i] = c * y[i] - s * old;
  }
}

ppca_status ppca_orthomax(ppca_run *run, const ppca_loadings *loadings, double *rotation,
                          double *loss) {
  enum { MAX_SWEEPS = 2000 };
  const size_t p = loadings->p, k = loadings->k;
  double *a = ppca_doubles(run, p * k), largest = 1;
  PPCA_TRY(ppca_allocated(run));
  ppca_multiply(p, k, k, ppca_plain(loadings->values, p), ppca_plain(rotation, k), a);
  for (size_t sweep = 0; sweep < MAX_SWEEPS && largest > 1e-10; sweep++) {
    largest = 0;
    for (size_t x = 0; x < k; x++) {
      for (size_t y = x + 1; y < k; y++) {
        const double angle = best_angle(a + x * p, a + y * p, p, loadings->gamma);
        turn(a + x * p, a + y * p, p, angle);
        turn(rotation + x * k, rotation + y * k, k, angle);
        largest = fmax(largest, fabs(angle));
      }
      PPCA_TRY(ppca_poll(run));
    }
  }
  *loss = 0;
  for (const double *column = a; column < a + p * k; column += p) {
    const double squares = ppca_dot(p, column, column);
    *loss += loadings->gamma * squares * squares / (double)p;
    for (size_t i = 0; i < p; i++)
      *loss -= column[i] * column[i] * column[i] * column[i];
  }
  return PPCA_OK;
}
