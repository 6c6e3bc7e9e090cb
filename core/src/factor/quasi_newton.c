/* Limited-memory BFGS on the loadings and the noise variances together, built on scoring steps and
 * projected onto the bounds of the variances.
 *
 * Profiling the loadings out would take fewer steps, but each would be an eigenproblem, which is
 * slow to solve when the k-th value lies among those of the noise. */
#include "factor/internal.h"

#include <string.h>

enum {
  MEMORY = 5,       /* steps that are remembered; more save little */
  MOST_TRIALS = 12, /* along one direction */
  MOST_STEPS = 5000 /* clear factors take ten, and ones that fit noise a few hundred */
};

/* A variance falls by at most this factor in a step: a leap to the floor would change the basin. */
static const double steepest_fall = 8;

/* A trial that fails is shortened by this factor. */
static const double shortening = 3;

/* A step is remembered if it took at least this share off the slope. */
static const double least_bend = 1e-3;

typedef struct Memory {
  double *step, *change; /* of the parameters, and of the gradient */
  double curvature, weight;
} Memory;

typedef struct Descent {
  ppca_surface surface;
  size_t first, length; /* where the variances start among the parameters, and end */
  double *floor, *ceiling;
  ppca_point here, trial;
  double *direction;         /* uphill */
  Memory memory[MEMORY + 1]; /* newest first; the last is spare */
  size_t remembered, steps;
} Descent;

static ppca_status prepare(ppca_run *run, const ppca_operator *covariance, const ppca_noise *noise,
                           const ppca_factors *fit, Descent *d) {
  const size_t p = covariance->p, first = p * fit->k, length = first + noise->s;
  *d = (Descent){.first = first,
                 .length = length,
                 .floor = ppca_doubles(run, noise->s),
                 .ceiling = ppca_doubles(run, noise->s),
                 .direction = ppca_doubles(run, length)};
  for (size_t m = 0; m <= MEMORY; m++)
    d->memory[m] = (Memory){ppca_doubles(run, length), ppca_doubles(run, length), 0, 0};
  PPCA_TRY(ppca_surface_init(run, covariance, noise, fit->k, fit->psi, &d->surface));
  PPCA_TRY(ppca_point_init(run, &d->surface, &d->here));
  PPCA_TRY(ppca_point_init(run, &d->surface, &d->trial));
  for (size_t h = 0; h < fit->k; h++)
    for (size_t i = 0; i < p; i++)
      d->here.x[i + h * p] = fit->loadings[i + h * p] * d->surface.scaling[i];
  for (size_t g = 0; g < noise->s; g++) {
    d->here.x[first + g] = 1;
    d->floor[g] = noise->floor[g] / fit->psi[g];
    d->ceiling[g] = noise->ceiling[g] / fit->psi[g];
  }
  return ppca_deviance_at(run, &d->surface, &d->here);
}

static void add_scaled(size_t length, double factor, const double *restrict x, double *restrict y) {
  for (size_t i = 0; i < length; i++)
    y[i] += factor * x[i];
}

/* A variance that presses against a bound takes no part in a step. */
static void hold_at_bounds(Descent *d) {
  const double *psi = d->here.x + d->first, *gradient = d->here.gradient + d->first;
  for (size_t g = 0; g < d->length - d->first; g++)
    if (gradient[g] > 0 ? psi[g] <= d->floor[g] : psi[g] >= d->ceiling[g])
      d->direction[d->first + g] = 0;
}

/* Nocedal's two loops. Returns the fall in deviance that they predict. */
static double find_direction(Descent *d) {
  const size_t length = d->length;
  memcpy(d->direction, d->here.gradient, length * sizeof(double));
  hold_at_bounds(d);
  for (Memory *m = d->memory; m < d->memory + d->remembered; m++) {
    m->weight = ppca_dot(length, m->step, d->direction) / m->curvature;
    add_scaled(length, -m->weight, m->change, d->direction);
  }
  hold_at_bounds(d);
  ppca_scoring_step(&d->surface, &d->here, d->direction);
  for (size_t age = d->remembered; age-- > 0;) {
    const Memory *m = &d->memory[age];
    add_scaled(length, m->weight - ppca_dot(length, m->change, d->direction) / m->curvature,
               m->step, d->direction);
  }
  hold_at_bounds(d);
  return ppca_dot(length, d->here.gradient, d->direction) / 2;
}

static void place_trial(Descent *d, double share) {
  for (size_t i = 0; i < d->length; i++)
    d->trial.x[i] = d->here.x[i] - share * d->direction[i];
  const double *from = d->here.x + d->first;
  double *psi = d->trial.x + d->first;
  for (size_t g = 0; g < d->length - d->first; g++)
    psi[g] = fmin(fmax(psi[g], fmax(d->floor[g], from[g] / steepest_fall)), d->ceiling[g]);
}

/* Moves to the trial if it is lower. Where rounding hides that, the slopes at both ends tell. */
static bool accept_trial(Descent *d) {
  const double rise = d->trial.deviance - d->here.deviance;
  if (!(rise <= d->here.rounding))
    return false;
  Memory newest = d->memory[MEMORY];
  for (size_t i = 0; i < d->length; i++) {
    newest.step[i] = d->trial.x[i] - d->here.x[i];
    newest.change[i] = newest.step[i] != 0 ? d->trial.gradient[i] - d->here.gradient[i] : 0;
  }
  const double slope = ppca_dot(d->length, newest.step, d->here.gradient);
  newest.curvature = ppca_dot(d->length, newest.step, newest.change);
  if (rise > -d->here.rounding && !(slope + newest.curvature / 2 < 0))
    return false;
  if (newest.curvature > least_bend * fabs(slope)) {
    memmove(d->memory + 1, d->memory, MEMORY * sizeof newest);
    d->memory[0] = newest;
    d->remembered = ppca_min(d->remembered + 1, MEMORY);
  }
  const ppca_point old = d->here;
  d->here = d->trial;
  d->trial = old;
  return true;
}

static ppca_status search_line(ppca_run *run, Descent *d, bool *moved) {
  double share = 1;
  *moved = false;
  for (size_t trial = 0; trial < MOST_TRIALS && !*moved; trial++, d->steps++) {
    place_trial(d, share);
    PPCA_TRY(ppca_deviance_at(run, &d->surface, &d->trial));
    *moved = accept_trial(d);
    share /= shortening;
  }
  return PPCA_OK;
}

/* The memory may mislead, so only a plain scoring step can end the descent. Once the promised fall
 * is all rounding, a few more steps may still sharpen the estimates. */
static ppca_status descend(ppca_run *run, Descent *d, double tolerance, bool *converged) {
  enum { BLIND_STEPS = 30 };
  size_t blind = 0;
  *converged = false;
  while (d->steps < MOST_STEPS && !*converged) {
    const double promise = find_direction(d);
    const bool hidden = promise < d->here.rounding;
    bool moved = false;
    if (promise > tolerance && !(hidden && blind++ >= BLIND_STEPS))
      PPCA_TRY(search_line(run, d, &moved));
    if (moved)
      continue;
    *converged = d->remembered == 0 && (hidden || promise <= tolerance);
    if (d->remembered == 0)
      break;
    d->remembered = 0;
  }
  return PPCA_OK;
}

/* Restores the units, and turns the loadings so that W' Psi^-1 W is diagonal and descending. */
static ppca_status report(ppca_run *run, const Descent *d, ppca_factors *fit) {
  const ppca_surface *surface = &d->surface;
  const ppca_noise *noise = surface->noise;
  const size_t p = surface->p, k = surface->k;
  const double *psi = d->here.x + d->first;
  double *turn = ppca_zeros(run, k * k), *lengths = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < p; i++) {
      surface->weighted[i + h * p] = d->here.x[i + h * p] / sqrt(psi[noise->group[i]]);
      surface->sum[i + h * p] = d->here.x[i + h * p] / surface->scaling[i];
    }
  ppca_add_square(k, p, -1, ppca_transposed(surface->weighted, p), turn, k);
  PPCA_TRY(ppca_eigen(run, turn, k, lengths, true));
  ppca_multiply(p, k, k, ppca_plain(surface->sum, p), ppca_plain(turn, k), fit->loadings);
  fit->deviance = d->here.deviance;
  for (size_t g = 0; g < noise->s; g++) {
    fit->deviance += noise->size[g] * log(fit->psi[g]);
    fit->psi[g] = psi[g] > d->floor[g] ? psi[g] * fit->psi[g] : noise->floor[g];
  }
  fit->rounding = d->here.rounding;
  return PPCA_OK;
}

ppca_status ppca_factors_descend(ppca_run *run, const ppca_operator *covariance,
                                 const ppca_noise *noise, double tolerance, ppca_factors *fit) {
  ppca_block *mark = ppca_mark(run);
  Descent d;
  PPCA_TRY(prepare(run, covariance, noise, fit, &d));
  fit->converged = false;
  if (isfinite(d.here.deviance))
    PPCA_TRY(descend(run, &d, tolerance, &fit->converged));
  PPCA_TRY(report(run, &d, fit));
  ppca_release(run, mark);
  return PPCA_OK;
}
