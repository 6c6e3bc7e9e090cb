/* Nocedal's two loops, for a maximum. A secant without positive curvature is passed over. */
#include "incomplete/internal.h"

#include <string.h>

ppca_status ppca_secants_init(ppca_run *run, size_t size, ppca_secants *secants) {
  *secants = (ppca_secants){.size = size, .room = ppca_doubles(run, size)};
  for (size_t i = 0; i < PPCA_SECANTS; i++) {
    secants->step[i] = ppca_doubles(run, size);
    secants->fall[i] = ppca_doubles(run, size);
  }
  return ppca_allocated(run);
}

void ppca_secants_add(ppca_secants *secants, const double *from, const double *from_gradient,
                      const double *to, const double *to_gradient) {
  const size_t oldest = ppca_min(secants->count, PPCA_SECANTS - 1);
  double *step = secants->step[oldest], *fall = secants->fall[oldest];
  for (size_t i = oldest; i > 0; i--) {
    secants->step[i] = secants->step[i - 1];
    secants->fall[i] = secants->fall[i - 1];
    secants->curvature[i] = secants->curvature[i - 1];
  }
  for (size_t at = 0; at < secants->size; at++) {
    step[at] = to[at] - from[at];
    fall[at] = from_gradient[at] - to_gradient[at];
  }
  secants->step[0] = step;
  secants->fall[0] = fall;
  secants->curvature[0] = ppca_dot(secants->size, step, fall);
  secants->count = oldest + 1;
}

void ppca_secants_hold(ppca_secants *secants, size_t coordinate) {
  for (size_t i = 0; i < secants->count; i++) {
    secants->curvature[i] -= secants->step[i][coordinate] * secants->fall[i][coordinate];
    secants->step[i][coordinate] = secants->fall[i][coordinate] = 0;
  }
}

static void add_multiple(size_t size, double factor, const double *x, double *y) {
  ppca_add_product(size, 1, factor, ppca_plain(x, size), &(double){1}, y);
}

void ppca_secants_direction(const ppca_secants *secants, const ppca_fisher *fisher,
                            const double *gradient, double *direction) {
  const size_t size = secants->size;
  double *rest = memcpy(secants->room, gradient, size * sizeof *rest), share[PPCA_SECANTS] = {0};
  double scale = 1;
  if (secants->count > 0 && secants->curvature[0] > 0) {
    ppca_fisher_step(fisher, secants->fall[0], direction);
    scale = secants->curvature[0] / ppca_dot(size, secants->fall[0], direction);
  }
  for (size_t i = 0; i < secants->count; i++)
    if (secants->curvature[i] > 0) {
      share[i] = ppca_dot(size, secants->step[i], rest) / secants->curvature[i];
      add_multiple(size, -share[i], secants->fall[i], rest);
    }
  ppca_fisher_step(fisher, rest, direction);
  for (size_t at = 0; at < size; at++)
    direction[at] *= scale;
  for (size_t i = secants->count; i-- > 0;)
    if (secants->curvature[i] > 0) {
      const double back = ppca_dot(size, secants->fall[i], direction) / secants->curvature[i];
      add_multiple(size, share[i] - back, secants->step[i], direction);
    }
}
