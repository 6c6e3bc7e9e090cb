/* Projected Newton, damped towards Fisher scoring where the misfit is not convex. */
#include "factor/newton.h"

#include "base/linalg.h"

#include <math.h>
#include <string.h>

typedef struct Descent {
  const ppca_problem *problem;
  size_t k;
  ppca_profile here, trial;
  ppca_slopes slopes;
  bool scoring;           /* the Fisher matrix stands in for the Hessian */
  double damping;         /* how much of it is added */
  double *model, *factor; /* s x s */
  double *step, *lower, *upper, *right_side;
  size_t *free;
  bool *fixed;
} Descent;

static const double least_damping = 1e-7, most_damping = 1e9;

double ppca_misfit_margin(const ppca_problem *problem, double loglik) {
  return fmax(2 * loglik / problem->n, 1e-14 * (double)problem->p);
}

/* Whether two sets of variances differ by little, against what each group leaves unexplained. */
static bool nearby(const ppca_problem *problem, const double *a, const double *b) {
  for (size_t g = 0; g < problem->s; g++)
    if (fabs(a[g] - b[g]) > 0.02 * problem->unexplained[g])
      return false;
  return true;
}

static ppca_status prepare(ppca_run *run, Descent *d) {
  const size_t s = d->problem->s;
  d->slopes =
      (ppca_slopes){ppca_doubles(run, s), ppca_doubles(run, s * s), ppca_doubles(run, s * s)};
  d->model = ppca_doubles(run, s * s);
  d->factor = ppca_doubles(run, s * s);
  d->step = ppca_doubles(run, s);
  d->lower = ppca_doubles(run, s);
  d->upper = ppca_doubles(run, s);
  d->right_side = ppca_doubles(run, s);
  d->free = ppca_take(run, s, sizeof(size_t));
  d->fixed = ppca_take(run, s, sizeof(bool));
  PPCA_TRY(ppca_profile_init(run, d->problem, &d->here));
  return ppca_profile_init(run, d->problem, &d->trial);
}

/* A variance may drop to its floor only once it is small: a leap there would change the basin. */
static void set_bounds(Descent *d) {
  const ppca_problem *problem = d->problem;
  for (size_t g = 0; g < problem->s; g++) {
    const double psi = d->here.psi[g];
    const double least = psi > 0.2 * problem->unexplained[g] ? psi / 8 : 0;
    d->lower[g] = fmax(least, problem->floor[g]) / psi - 1;
    d->upper[g] = problem->ceiling[g] / psi - 1;
  }
}

static void build_model(Descent *d) {
  const size_t s = d->problem->s;
  const double *fisher = d->slopes.fisher, *curvature = d->scoring ? fisher : d->slopes.hessian;
  for (size_t j = 0; j < s; j++) {
    for (size_t i = j; i < s; i++)
      d->model[i + j * s] = curvature[i + j * s] + d->damping * fisher[i + j * s];
    /* The Fisher matrix itself is singular in a saturated model. */
    d->model[j + j * s] += 1e-2 * d->damping * fisher[j + j * s] + 1e-300;
  }
  ppca_mirror(d->model, s);
}

/* Minimises the model over the variances that are not fixed; false unless it is convex there. */
static bool solve_free(Descent *d) {
  const size_t s = d->problem->s;
  size_t count = 0;
  for (size_t g = 0; g < s; g++)
    if (!d->fixed[g]) {
      d->free[count++] = g;
      d->step[g] = 0;
    }
  for (size_t i = 0; i < count; i++)
    d->right_side[i] =
        -d->slopes.gradient[d->free[i]] - ppca_dot(s, d->model + d->free[i] * s, d->step);
  ppca_gather(d->model, s, d->free, count, d->free, count, d->factor);
  if (!ppca_cholesky(d->factor, count))
    return false;
  ppca_cholesky_solve(d->factor, count, d->right_side, 1);
  for (size_t i = 0; i < count; i++)
    d->step[d->free[i]] = d->right_side[i];
  return true;
}

/* Fixes at its bound each variance whose step crosses it. */
static bool clamp_step(Descent *d) {
  bool clamped = false;
  for (size_t g = 0; g < d->problem->s; g++)
    if (d->step[g] < d->lower[g] || d->step[g] > d->upper[g]) {
      d->step[g] = fmin(fmax(d->step[g], d->lower[g]), d->upper[g]);
      clamped = d->fixed[g] = true;
    }
  return clamped;
}

/* Finds the step and the trial variances, and returns the fall in misfit that the model predicts.
 * A negative value asks for more damping. */
static double plan_step(Descent *d) {
  enum { ROUNDS = 6 };
  const ppca_problem *problem = d->problem;
  const size_t s = problem->s;
  build_model(d);
  for (size_t g = 0; g < s; g++) {
    d->step[g] = 0;
    d->fixed[g] = d->lower[g] >= 0 && d->slopes.gradient[g] >= 0;
  }
  for (size_t round = 0; round < ROUNDS; round++) {
    if (!solve_free(d))
      return -1;
    if (!clamp_step(d))
      break;
  }
  double fall = 0;
  for (size_t g = 0; g < s; g++) {
    fall -= d->step[g] * (d->slopes.gradient[g] + ppca_dot(s, d->model + g * s, d->step) / 2);
    const double psi = d->here.psi[g] * (1 + d->step[g]);
    d->trial.psi[g] = psi > problem->floor[g] + 1e-12 * d->here.psi[g] ? psi : problem->floor[g];
  }
  return fall;
}

static bool is_pointless(const Descent *d, const ppca_known *known, double fall) {
  if (!known || d->scoring || d->damping > 0.01)
    return false;
  for (size_t i = 0; i < known->count; i++)
    if (known->optima[i].converged && d->here.misfit - 2 * fall <= known->optima[i].misfit + fall &&
        d->here.misfit >= known->optima[i].misfit &&
        nearby(d->problem, d->trial.psi, known->optima[i].psi))
      return true;
  return d->here.misfit - 30 * fall > known->cutoff;
}

/* A last step this short changes the variances' digits, but not the misfit's. */
static void take_last_step(Descent *d) {
  for (size_t g = 0; g < d->problem->s; g++)
    if (fabs(d->step[g]) > 1e-4)
      return;
  memcpy(d->here.psi, d->trial.psi, d->problem->s * sizeof(double));
}

static void accept_trial(Descent *d, double predicted) {
  const double fall = d->here.misfit - d->trial.misfit;
  const ppca_profile old = d->here;
  d->here = d->trial;
  d->trial = old;
  if (fall > 0.6 * predicted)
    d->damping = d->damping > 0.004 ? d->damping / 4 : fmax(d->damping / 100, least_damping);
  else if (fall < 0.2 * predicted)
    d->damping = fmax(2 * d->damping, 0.02);
  /* While the misfit falls by a good share of itself, scoring beats Newton: far from the optimum,
   * and near an exact fit, where the Hessian is indefinite (Fletcher and Xu). */
  d->scoring = fall > 0.02 * old.misfit;
}

typedef enum Progress { MOVED, CONVERGED, STUCK, POINTLESS } Progress;

/* Raises the damping until the model is convex and predicts a fall, which it returns; or -1. */
static double plan_convex_step(Descent *d) {
  while (d->damping < most_damping) {
    const double fall = plan_step(d);
    if (fall >= 0)
      return fall;
    d->damping = fmax(2 * d->damping, 0.02);
  }
  return -1;
}

static ppca_status iterate(ppca_run *run, Descent *d, const ppca_known *known, Progress *result) {
  const double tolerance = ppca_misfit_margin(d->problem, 1e-8) + 1e-14 * d->here.misfit;
  ppca_slopes wanted = d->slopes;
  if (d->scoring)
    wanted.hessian = NULL;
  PPCA_TRY(ppca_slopes_at(run, d->problem, &d->here, 0.01, &wanted));
  set_bounds(d);
  double fall = plan_convex_step(d);
  const double promise = fall < 0 ? INFINITY : fall * (1 + d->damping);
  *result = CONVERGED;
  if (promise < tolerance)
    take_last_step(d);
  if (promise < tolerance || d->here.misfit < tolerance)
    return PPCA_OK;
  while (fall >= 0) {
    *result = is_pointless(d, known, fall) ? POINTLESS : MOVED;
    if (*result == POINTLESS)
      return PPCA_OK;
    PPCA_TRY(ppca_profile_at(run, d->problem, d->k, &d->trial));
    if (d->trial.misfit < d->here.misfit) {
      accept_trial(d, fall);
      return PPCA_OK;
    }
    d->damping = fmax(4 * d->damping, 0.4);
    fall = fall < tolerance ? -1 : plan_convex_step(d);
  }
  /* No step helps. That is convergence if rounding can hide what was promised. */
  *result = promise < 1e4 * tolerance ? CONVERGED : STUCK;
  return PPCA_OK;
}

ppca_status ppca_newton(ppca_run *run, const ppca_problem *problem, size_t k,
                        const ppca_known *known, ppca_optimum *optimum) {
  enum { MAX_ITERATIONS = 300 };
  const size_t s = problem->s;
  ppca_block *mark = run->stack;
  Descent d = {.problem = problem, .k = k, .scoring = true, .damping = 1e-3};
  PPCA_TRY(prepare(run, &d));
  for (size_t g = 0; g < s; g++)
    d.here.psi[g] = fmin(fmax(optimum->psi[g], problem->floor[g]), problem->ceiling[g]);
  PPCA_TRY(ppca_profile_at(run, problem, k, &d.here));
  if (isinf(d.here.misfit)) {
    memcpy(d.here.psi, problem->ceiling, s * sizeof(double));
    PPCA_TRY(ppca_profile_at(run, problem, k, &d.here));
  }
  Progress state = MOVED;
  for (size_t i = 0; i < MAX_ITERATIONS && state == MOVED; i++)
    PPCA_TRY(iterate(run, &d, known, &state));
  memcpy(optimum->psi, d.here.psi, s * sizeof(double));
  optimum->misfit = state == POINTLESS ? INFINITY : d.here.misfit;
  optimum->converged = state == CONVERGED;
  ppca_release(run, mark);
  return PPCA_OK;
}
