/* The two-loop recursion of Nocedal (1980), from the initial inverse Hessian
 *
 *   H = M (s' y) / (y' M y)
 *
 * with M the preconditioner and (s, y) the newest pair. Steps are projected onto the bounds, and a
 * variance that presses against one takes no part. */
#include "base/lbfgs.h"

#include <math.h>
#include <string.h>

enum { MOST_TRIALS = 10 }; /* along one direction */

/* A variance falls by at most this factor in a step: its loadings could not follow, and a leap to
 * the floor would change the basin. */
static const double largest_fall = 8;

/* A pair is kept if its step took this share off the slope. A step that took less than the second,
 * which is Wolfe's constant, is followed by a longer one. */
static const double least_curvature = 1e-3, enough_curvature = 0.1;

ppca_status ppca_lbfgs_init(ppca_run *run, const ppca_objective *objective, size_t depth,
                            ppca_lbfgs *lbfgs) {
  const size_t size = objective->size;
  *lbfgs =
      (ppca_lbfgs){.objective = *objective,
                   .current = {.x = ppca_doubles(run, size), .gradient = ppca_doubles(run, size)},
                   .trial = {.x = ppca_doubles(run, size), .gradient = ppca_doubles(run, size)},
                   .direction = ppca_doubles(run, size),
                   .depth = depth};
  for (size_t i = 0; i < depth; i++)
    lbfgs->pairs[i] = (ppca_lbfgs_pair){ppca_doubles(run, size), ppca_doubles(run, size), 0};
  return ppca_allocated(run);
}

static void add_scaled(size_t size, double factor, const double *restrict x, double *restrict y) {
  for (size_t i = 0; i < size; i++)
    y[i] += factor * x[i];
}

static void hold_at_bounds(const ppca_lbfgs *lbfgs) {
  const ppca_objective *objective = &lbfgs->objective;
  const size_t first = objective->size - objective->variances;
  const double *psi = lbfgs->current.x + first, *gradient = lbfgs->current.gradient + first;
  for (size_t g = 0; g < objective->variances; g++)
    if (gradient[g] > 0 ? psi[g] <= objective->floor[g]
                        : objective->ceiling && psi[g] >= objective->ceiling[g])
      lbfgs->direction[first + g] = 0;
}

static double initial_scale(const ppca_lbfgs *lbfgs) {
  const ppca_objective *objective = &lbfgs->objective;
  if (lbfgs->count == 0)
    return 1;
  double *product = memcpy(lbfgs->trial.x, lbfgs->pairs->change, objective->size * sizeof *product);
  objective->precondition(objective->context, &lbfgs->current, product);
  return lbfgs->pairs->curvature / ppca_dot(objective->size, lbfgs->pairs->change, product);
}

double ppca_lbfgs_direction(ppca_lbfgs *lbfgs) {
  const ppca_objective *objective = &lbfgs->objective;
  const size_t size = objective->size;
  const double scale = initial_scale(lbfgs);
  double *direction = memcpy(lbfgs->direction, lbfgs->current.gradient, size * sizeof *direction);
  double weight[PPCA_MOST_PAIRS];
  hold_at_bounds(lbfgs);
  for (size_t i = 0; i < lbfgs->count; i++) {
    weight[i] = ppca_dot(size, lbfgs->pairs[i].step, direction) / lbfgs->pairs[i].curvature;
    add_scaled(size, -weight[i], lbfgs->pairs[i].change, direction);
  }
  hold_at_bounds(lbfgs);
  objective->precondition(objective->context, &lbfgs->current, direction);
  for (size_t at = 0; at < size; at++)
    direction[at] *= scale;
  for (size_t i = lbfgs->count; i-- > 0;) {
    const ppca_lbfgs_pair *pair = &lbfgs->pairs[i];
    add_scaled(size, weight[i] - ppca_dot(size, pair->change, direction) / pair->curvature,
               pair->step, direction);
  }
  hold_at_bounds(lbfgs);
  return ppca_dot(size, lbfgs->current.gradient, direction) / 2;
}

static void place_trial(const ppca_lbfgs *lbfgs, double length) {
  const ppca_objective *objective = &lbfgs->objective;
  const size_t first = objective->size - objective->variances;
  const double *from = lbfgs->current.x;
  double *to = lbfgs->trial.x;
  for (size_t i = 0; i < objective->size; i++)
    to[i] = from[i] - length * lbfgs->direction[i];
  for (size_t g = 0, i = first; g < objective->variances; g++, i++) {
    to[i] = fmax(to[i], fmax(objective->floor[g], from[i] / largest_fall));
    to[i] = objective->ceiling ? fmin(to[i], objective->ceiling[g]) : to[i];
  }
}

/* The slopes along the step, at its start and at its end. */
static void measure_step(const ppca_lbfgs *lbfgs, double *before, double *after) {
  double *step = lbfgs->pairs[lbfgs->depth - 1].step;
  for (size_t i = 0; i < lbfgs->objective.size; i++)
    step[i] = lbfgs->trial.x[i] - lbfgs->current.x[i];
  *before = ppca_dot(lbfgs->objective.size, step, lbfgs->current.gradient);
  *after = ppca_dot(lbfgs->objective.size, step, lbfgs->trial.gradient);
}

/* The step that was measured has taken the place of the oldest. */
static void keep_pair(ppca_lbfgs *lbfgs, double curvature) {
  ppca_lbfgs_pair newest = lbfgs->pairs[lbfgs->depth - 1];
  for (size_t i = 0; i < lbfgs->objective.size; i++)
    newest.change[i] =
        newest.step[i] != 0 ? lbfgs->trial.gradient[i] - lbfgs->current.gradient[i] : 0;
  newest.curvature = curvature;
  memmove(lbfgs->pairs + 1, lbfgs->pairs, (lbfgs->depth - 1) * sizeof newest);
  lbfgs->pairs[0] = newest;
  lbfgs->count++;
}

void ppca_lbfgs_accept(ppca_lbfgs *lbfgs) {
  const ppca_iterate old = lbfgs->current;
  lbfgs->current = lbfgs->trial;
  lbfgs->trial = old;
}

/* A trial is taken if it is lower. Where rounding hides that, the slopes at both ends tell. */
ppca_status ppca_lbfgs_search(ppca_run *run, ppca_lbfgs *lbfgs, bool *moved) {
  const ppca_objective *objective = &lbfgs->objective;
  double length = 1, before = 0, after = 0;
  *moved = false;
  lbfgs->count = ppca_min(lbfgs->count, lbfgs->depth - 1);
  for (size_t trial = 0; trial < MOST_TRIALS; trial++) {
    place_trial(lbfgs, length);
    PPCA_TRY(objective->evaluate(run, objective->context, &lbfgs->trial));
    lbfgs->evaluations++;
    measure_step(lbfgs, &before, &after);
    const double rise = lbfgs->trial.value - lbfgs->current.value,
                 rounding = lbfgs->current.rounding;
    if (!(rise <= rounding && (rise < -rounding || before + after < 0))) {
      if (*moved)
        break;
      length *= fmin(fmax(before / (2 * (before - rise)), 0.1), 0.5); /* to a parabola's minimum */
      continue;
    }
    const bool far_enough =
        after - before > enough_curvature * fabs(before) || length < 1 || rise > -rounding;
    if (far_enough && after - before > least_curvature * fabs(before))
      keep_pair(lbfgs, after - before);
    ppca_lbfgs_accept(lbfgs);
    *moved = true;
    if (far_enough)
      break;
    length *= 4;
  }
  return PPCA_OK;
}

/* The pairs may mislead, so only a plain scoring step can end the iteration. Once the predicted
 * decrease is all rounding, a few more steps may still sharpen the estimates. */
ppca_status ppca_lbfgs_minimise(ppca_run *run, ppca_lbfgs *lbfgs, double tolerance,
                                bool *converged) {
  /* Clear factors take ten steps, and ones that fit noise a few hundred. */
  enum { MOST_STEPS = 5000, STEPS_IN_ROUNDING = 30 };
  size_t in_rounding = 0;
  while (lbfgs->evaluations < MOST_STEPS && !*converged) {
    const double predicted = ppca_lbfgs_direction(lbfgs);
    const bool hidden = predicted < lbfgs->current.rounding, plain = lbfgs->count == 0;
    bool moved = false;
    if (predicted > tolerance && !(hidden && in_rounding++ >= STEPS_IN_ROUNDING))
      PPCA_TRY(ppca_lbfgs_search(run, lbfgs, &moved));
    if (moved)
      continue;
    *converged = plain && (hidden || predicted <= tolerance);
    if (plain)
      break;
    lbfgs->count = 0;
  }
  return PPCA_OK;
}
