/* The climb to a local maximum. EM takes the long first strides, since it needs no step length.
 * Quasi-Newton steps take over when it slows: a factor that is weak, or a variance that heads for
 * its floor, would cost EM thousands. */
#include "incomplete/internal.h"

#include <float.h>
#include <string.h>

enum {
  MAX_STEPS = 2000,
  MAX_TRIALS = 8, /* of one line search; by then the step has changed by a factor 4^7 */
  QUIET_STEPS = 3 /* a single small rise may be a lull */
};

/* EM goes on while it gains this much for each observed cell. The noise is then falling by 2% a
 * step, and secants would be out of date at once. */
static const double stride = 0.01;

/* Wolfe's conditions, with the usual constants: a step must earn this share of what its slope
 * promised, and is lengthened while it keeps this share of the slope. */
static const double least_earned = 1e-4, most_slope_kept = 0.9;

/* A variance falls by at most this factor in a step, or its loadings could not follow. */
static const double steepest_fall = 10;

typedef struct Point {
  double *state;
  ppca_evaluation at;
} Point;

typedef struct Climb {
  ppca_layout layout;
  const ppca_partition *partition;
  double *floor, *sums, *counts; /* for each group */
  Point best, trial;
  double *direction; /* or the M-step from the best point, while `striding` */
  bool striding;
  ppca_fisher fisher;
  ppca_secants secants;
} Climb;

/* Gives each group the mean of its cells' variances, or its floor. */
static void pool_variances(const Climb *climb, double *state) {
  const size_t p = climb->layout.p, *group = climb->partition->group;
  const double *count = climb->layout.problem->cells->count;
  double *psi = state + ppca_variances_at(&climb->layout);
  memset(climb->sums, 0, climb->partition->count * sizeof(double));
  for (size_t j = 0; j < p; j++)
    climb->sums[group[j]] += count[j] / climb->counts[group[j]] * psi[j];
  for (size_t j = 0; j < p; j++)
    psi[j] = fmax(climb->sums[group[j]], climb->floor[group[j]]);
}

static ppca_status evaluate(ppca_run *run, Climb *climb, Point *point, bool with_update) {
  point->at.update = with_update ? climb->direction : NULL;
  return ppca_evaluate_state(run, &climb->layout, point->state, &point->at);
}

static void accept_trial(Climb *climb) {
  const Point old = climb->best;
  climb->best = climb->trial;
  climb->trial = old;
}

static ppca_status em_step(ppca_run *run, Climb *climb) {
  if (!climb->striding)
    PPCA_TRY(evaluate(run, climb, &climb->best, true));
  memcpy(climb->trial.state, climb->direction, climb->layout.size * sizeof(double));
  pool_variances(climb, climb->trial.state);
  PPCA_TRY(ppca_state_canonise(run, &climb->layout, climb->trial.state));
  PPCA_TRY(evaluate(run, climb, &climb->trial, true));
  const double rise = climb->trial.at.loglik - climb->best.at.loglik;
  climb->striding = rise > stride * climb->layout.problem->cells->observed;
  climb->secants.count = 0;
  if (rise > 0)
    accept_trial(climb);
  return PPCA_OK;
}

/* A group that presses on its floor is taken out of the gradient and the secants. */
static void hold_floors(Climb *climb) {
  const size_t at = ppca_variances_at(&climb->layout), *group = climb->partition->group;
  double *gradient = climb->best.at.gradient + at;
  memset(climb->sums, 0, climb->partition->count * sizeof(double));
  for (size_t j = 0; j < climb->layout.p; j++)
    climb->sums[group[j]] += gradient[j];
  for (size_t j = 0; j < climb->layout.p; j++)
    if (climb->best.state[at + j] <= climb->floor[group[j]] && climb->sums[group[j]] <= 0) {
      gradient[j] = 0;
      ppca_secants_hold(&climb->secants, at + j);
    }
}

static ppca_status try_length(ppca_run *run, Climb *climb, double length) {
  const size_t at = ppca_variances_at(&climb->layout);
  const double *from = climb->best.state;
  double *to = climb->trial.state;
  for (size_t i = 0; i < climb->layout.size; i++)
    to[i] = from[i] + length * climb->direction[i];
  for (size_t j = 0; j < climb->layout.p; j++)
    to[at + j] = fmax(fmax(to[at + j], from[at + j] / steepest_fall),
                      climb->floor[climb->partition->group[j]]);
  return evaluate(run, climb, &climb->trial, false);
}

/* Every trial that rises becomes the best point, and a longer one goes on from there. */
static ppca_status search_line(ppca_run *run, Climb *climb, double slope, bool *moved) {
  const size_t size = climb->layout.size;
  double length = 1;
  *moved = false;
  for (size_t trial = 0; trial < MAX_TRIALS; trial++) {
    PPCA_TRY(try_length(run, climb, length));
    const double rise = climb->trial.at.loglik - climb->best.at.loglik;
    if (!(rise > least_earned * length * slope)) {
      if (*moved || length * slope < climb->best.at.rounding)
        break;
      length *= fmax(length * slope / (2 * (length * slope - rise)), 0.1); /* a parabola's peak */
      continue;
    }
    *moved = true;
    accept_trial(climb);
    const double kept = ppca_dot(size, climb->best.at.gradient, climb->direction);
    if (kept <= most_slope_kept * slope) {
      ppca_secants_add(&climb->secants, climb->trial.state, climb->trial.at.gradient,
                       climb->best.state, climb->best.at.gradient);
      break;
    }
    length *= 4;
  }
  return PPCA_OK;
}

static ppca_status newton_step(ppca_run *run, Climb *climb, double *promise) {
  hold_floors(climb);
  ppca_secants_direction(&climb->secants, &climb->fisher, climb->best.at.gradient,
                         climb->direction);
  const double slope = ppca_dot(climb->layout.size, climb->best.at.gradient, climb->direction);
  bool moved = false;
  if (slope > 0 && slope < climb->best.at.rounding)
    return PPCA_OK;
  if (slope > 0)
    PPCA_TRY(search_line(run, climb, slope, &moved));
  *promise = moved ? slope / 2 : 0;
  return moved ? PPCA_OK : em_step(run, climb);
}

static ppca_status ascend(ppca_run *run, Climb *climb, double tolerance, bool *converged) {
  size_t quiet = 0, step = 0;
  for (; step < MAX_STEPS && quiet < QUIET_STEPS; step++) {
    const double before = climb->best.at.loglik;
    double promise = 0;
    PPCA_TRY(ppca_fisher_at(run, climb->best.state, &climb->fisher));
    if (!climb->layout.problem->bounded &&
        ppca_state_least_share(&climb->layout, climb->best.state, climb->fisher.precision) <
            PPCA_NOISELESS_SHARE)
      break;
    PPCA_TRY(climb->striding ? em_step(run, climb) : newton_step(run, climb, &promise));
    const double rise = fmax(climb->best.at.loglik - before, promise);
    quiet = rise < tolerance / QUIET_STEPS + climb->best.at.rounding ? quiet + 1 : 0;
  }
  *converged = quiet == QUIET_STEPS;
  return PPCA_OK;
}

/* Isotropic noise has no floor but that of the arithmetic. */
static ppca_status prepare(ppca_run *run, Climb *climb, const ppca_solution *start) {
  const ppca_layout *layout = &climb->layout;
  const ppca_cells *cells = layout->problem->cells;
  const size_t s = climb->partition->count;
  climb->floor = ppca_doubles(run, s);
  climb->sums = ppca_doubles(run, s);
  climb->counts = ppca_zeros(run, s);
  climb->best.state = ppca_state_of(run, layout, start);
  climb->best.at.gradient = ppca_doubles(run, layout->size);
  climb->trial.state = ppca_doubles(run, layout->size);
  climb->trial.at.gradient = ppca_doubles(run, layout->size);
  climb->direction = ppca_doubles(run, layout->size);
  PPCA_TRY(ppca_fisher_init(run, layout, climb->partition, &climb->fisher));
  PPCA_TRY(ppca_secants_init(run, layout->size, &climb->secants));
  ppca_group_floors(climb->partition, layout->p, cells->mean_square,
                    s > 1 ? run->options->delta : 64 * DBL_EPSILON, climb->floor);
  for (size_t j = 0; j < layout->p; j++)
    climb->counts[climb->partition->group[j]] += cells->count[j];
  pool_variances(climb, climb->best.state);
  return evaluate(run, climb, &climb->best, true);
}

ppca_status ppca_latent_climb(ppca_run *run, const ppca_latent_problem *problem,
                              const ppca_partition *partition, double tolerance,
                              ppca_solution *solution) {
  Climb climb = {ppca_layout_of(problem, solution->k), partition, .striding = true};
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(prepare(run, &climb, solution));
  solution->converged = false;
  if (isfinite(climb.best.at.loglik)) {
    PPCA_TRY(ascend(run, &climb, tolerance, &solution->converged));
    PPCA_TRY(ppca_state_canonise(run, &climb.layout, climb.best.state));
  }
  ppca_state_store(&climb.layout, climb.best.state, solution);
  solution->loglik = climb.best.at.loglik;
  ppca_release(run, mark);
  return PPCA_OK;
}
