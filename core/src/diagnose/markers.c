/* Kaiser's varimax, one plane at a time. Only each column's largest loading is wanted, so a few
 * sweeps from the principal axes are enough. */
#include "diagnose/internal.h"

enum { MOST_SWEEPS = 20 };
static const double settled_angle = 3e-3;

/* Returns the size of the angle. */
static double turn_plane(double *x, double *y, size_t p) {
  double a = 0, b = 0, c = 0, d = 0;
  for (size_t i = 0; i < p; i++) {
    const double u = x[i] * x[i] - y[i] * y[i], v = 2 * x[i] * y[i];
    a += u;
    b += v;
    c += u * u - v * v;
    d += 2 * u * v;
  }
  const double angle = atan2(d - 2 * a * b / (double)p, c - (a * a - b * b) / (double)p) / 4;
  const double cosine = cos(angle), sine = sin(angle);
  for (size_t i = 0; i < p; i++) {
    const double turned = cosine * x[i] + sine * y[i];
    y[i] = cosine * y[i] - sine * x[i];
    x[i] = turned;
  }
  return fabs(angle);
}

/* Each column's loadings have length one, so neither its units nor its noise matter. */
static void normalised_loadings(const ppca_whitened *fit, size_t k, double *loadings) {
  const size_t p = fit->covariance.p;
  const double level = ppca_noise_level(fit, k);
  for (size_t i = 0; i < p; i++) {
    double square = 0;
    for (size_t at = i; at < p * k; at += p) {
      loadings[at] = fit->vectors[at] * sqrt(fmax(fit->values[at / p] - level, 0));
      square += loadings[at] * loadings[at];
    }
    for (size_t at = i; square > 0 && at < p * k; at += p)
      loadings[at] /= sqrt(square);
  }
}

ppca_status ppca_fewest_markers(ppca_run *run, const ppca_whitened *fit, size_t k, size_t *fewest) {
  const size_t p = fit->covariance.p;
  ppca_block *mark = ppca_mark(run);
  double *loadings = ppca_doubles(run, p * k), angle = INFINITY;
  size_t *markers = ppca_take_zeros(run, k, sizeof *markers);
  PPCA_TRY(ppca_allocated(run));
  normalised_loadings(fit, k, loadings);
  for (size_t sweep = 0; sweep < MOST_SWEEPS && angle > settled_angle; sweep++) {
    angle = 0;
    for (size_t h = 1; h < k; h++)
      for (size_t g = 0; g < h; g++)
        angle = fmax(angle, turn_plane(loadings + h * p, loadings + g * p, p));
    PPCA_TRY(ppca_poll(run));
  }
  for (size_t i = 0; k > 0 && i < p; i++) {
    size_t own = 0;
    for (size_t h = 1; h < k; h++)
      own = fabs(loadings[i + h * p]) > fabs(loadings[i + own * p]) ? h : own;
    markers[own]++;
  }
  *fewest = p;
  for (size_t h = 0; h < k; h++)
    *fewest = ppca_min(*fewest, markers[h]);
  ppca_release(run, mark);
  return PPCA_OK;
}
