/* A local minimum of the profile discrepancy f(psi), by Newton's method projected onto the bounds
 * (Clarke, 1970). A step solves (Hessian + damping Fisher) d = -gradient, so it turns towards
 * Fisher's scoring where f is not convex. */
#include "factor/factor.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct Iteration {
  const ppca_problem *problem;
  size_t k;
  ppca_profile here, trial;
  ppca_derivatives derivatives;
  bool scoring;           /* the Fisher matrix stands in for the Hessian */
  double damping;         /* how much of it is added */
  double *model, *factor; /* s x s */
  double *step, *lower, *upper, *right_side;
  size_t *free;
  bool *fixed;
} Iteration;

enum {
  MOST_ITERATIONS = 300, /* ten is usual, and a hundred rare */
  MOST_CLAMPS = 6        /* rounds of fixing variances at their bounds, in one step */
};

/* The damping, in Fisher matrices added to the Hessian. */
static const struct {
  double first, least, most;
  double slight;       /* up to here the model's prediction can be trusted */
  double negligible;   /* from here down it falls to the least in a step or two */
  double after_doubt;  /* at least this, where the model was not convex or predicted too much */
  double after_a_rise; /* and this, where the step failed altogether */
  double ridge;        /* share of the diagonal added too: the Fisher matrix may be singular */
} damping = {.first = 1e-3,
             .least = 1e-7,
             .most = 1e9,
             .slight = 0.01,
             .negligible = 0.004,
             .after_doubt = 0.02,
             .after_a_rise = 0.4,
             .ridge = 1e-2};

/* Shares of the predicted decrease above which the damping is eased, and below which it is raised.
 */
static const double good_agreement = 0.6, poor_agreement = 0.2;

/* While the discrepancy falls by this share of itself, scoring beats Newton: far from the optimum,
 * and near an exact fit, where the Hessian is indefinite (Fletcher and Xu). */
static const double scoring_decrease = 0.02;

/* A leap to the floor would change the basin. So a variance above this share of what is unexplained
 * may fall only by this factor in a step. */
static const double small_variance = 0.2, steepest_decrease = 8;

/* A minimisation ends when it predicts less log-likelihood than this, or less than this share of
 * the discrepancy. If no step helps, it may predict this many times more: rounding can hide that.
 */
static const double least_gain = 1e-8, least_share = 1e-14, hidden_decrease = 1e4;

/* A last step this short changes the variances' digits, but not the discrepancy's. */
static const double short_step = 1e-4;

/* What is left of a variance after a step of -1 is rounding, up to this share of it. */
static const double step_rounding = 1e-12;

/* The error allowed in the Hessian's coupling. It slows only the last digits of convergence. */
static const double coupling_tolerance = 0.01;

/* How many predicted decreases a minimisation may have left: beside a known optimum, and anywhere.
 */
static const double decreases_near_optimum = 3, decreases_anywhere = 30;

static ppca_status prepare(ppca_run *run, Iteration *d) {
  const size_t s = d->problem->noise.s;
  d->derivatives =
      (ppca_derivatives){ppca_doubles(run, s), ppca_doubles(run, s * s), ppca_doubles(run, s * s)};
  d->model = ppca_doubles(run, s * s);
  d->factor = ppca_doubles(run, s * s);
  d->step = ppca_doubles(run, s);
  d->lower = ppca_doubles(run, s);
  d->upper = ppca_doubles(run, s);
  d->right_side = ppca_doubles(run, s);
  d->free = ppca_scratch(run, s, sizeof(size_t));
  d->fixed = ppca_scratch(run, s, sizeof(bool));
  PPCA_TRY(ppca_profile_init(run, d->problem, &d->here));
  return ppca_profile_init(run, d->problem, &d->trial);
}

static void set_bounds(Iteration *d) {
  const ppca_problem *problem = d->problem;
  for (size_t g = 0; g < problem->noise.s; g++) {
    const double psi = d->here.psi[g];
    const double least =
        psi > small_variance * problem->partial_variance[g] ? psi / steepest_decrease : 0;
    d->lower[g] = fmax(least, problem->noise.floor[g]) / psi - 1;
    d->upper[g] = problem->noise.ceiling[g] / psi - 1;
  }
}

static void build_model(Iteration *d) {
  const size_t s = d->problem->noise.s;
  const double *fisher = d->derivatives.fisher,
               *curvature = d->scoring ? fisher : d->derivatives.hessian;
  for (size_t j = 0; j < s; j++) {
    for (size_t i = j; i < s; i++)
      d->model[i + j * s] = curvature[i + j * s] + d->damping * fisher[i + j * s];
    d->model[j + j * s] += damping.ridge * d->damping * fisher[j + j * s] + DBL_MIN;
  }
  ppca_mirror(d->model, s);
}

/* Minimises the model over the variances that are not fixed; false unless it is convex there. */
static bool solve_free(Iteration *d) {
  const size_t s = d->problem->noise.s;
  size_t count = 0;
  for (size_t g = 0; g < s; g++)
    if (!d->fixed[g]) {
      d->free[count++] = g;
      d->step[g] = 0;
    }
  for (size_t i = 0; i < count; i++)
    d->right_side[i] =
        -d->derivatives.gradient[d->free[i]] - ppca_dot(s, d->model + d->free[i] * s, d->step);
  ppca_gather(d->model, s, d->free, count, d->free, count, d->factor);
  if (!ppca_cholesky(d->factor, count))
    return false;
  ppca_cholesky_solve(d->factor, count, d->right_side, 1);
  for (size_t i = 0; i < count; i++)
    d->step[d->free[i]] = d->right_side[i];
  return true;
}

/* Fixes at its bound each variance whose step crosses it. */
static bool clamp_step(Iteration *d) {
  bool clamped = false;
  for (size_t g = 0; g < d->problem->noise.s; g++)
    if (d->step[g] < d->lower[g] || d->step[g] > d->upper[g]) {
      d->step[g] = fmin(fmax(d->step[g], d->lower[g]), d->upper[g]);
      clamped = d->fixed[g] = true;
    }
  return clamped;
}

/* Finds the step and the trial variances, and returns the decrease in discrepancy that the model
 * predicts. A negative value asks for more damping. */
static double plan_step(Iteration *d) {
  const ppca_problem *problem = d->problem;
  const size_t s = problem->noise.s;
  build_model(d);
  for (size_t g = 0; g < s; g++) {
    d->step[g] = 0;
    d->fixed[g] = d->lower[g] >= 0 && d->derivatives.gradient[g] >= 0;
  }
  for (size_t round = 0; round < MOST_CLAMPS; round++) {
    if (!solve_free(d))
      return -1;
    if (!clamp_step(d))
      break;
  }
  double decrease = 0;
  for (size_t g = 0; g < s; g++) {
    decrease -=
        d->step[g] * (d->derivatives.gradient[g] + ppca_dot(s, d->model + g * s, d->step) / 2);
    const double psi = d->here.psi[g] * (1 + d->step[g]);
    d->trial.psi[g] = psi > problem->noise.floor[g] + step_rounding * d->here.psi[g]
                          ? psi
                          : problem->noise.floor[g];
  }
  return decrease;
}

static bool is_pointless(const Iteration *d, const ppca_known_optima *known, double decrease) {
  if (!known || d->scoring || d->damping > damping.slight)
    return false;
  return ppca_nears_known(d->problem, known, d->trial.psi, d->here.discrepancy,
                          decreases_near_optimum * decrease) ||
         d->here.discrepancy - decreases_anywhere * decrease > known->cutoff;
}

static void take_last_step(Iteration *d) {
  for (size_t g = 0; g < d->problem->noise.s; g++)
    if (fabs(d->step[g]) > short_step)
      return;
  memcpy(d->here.psi, d->trial.psi, d->problem->noise.s * sizeof(double));
}

static void accept_trial(Iteration *d, double predicted) {
  const double decrease = d->here.discrepancy - d->trial.discrepancy;
  const ppca_profile old = d->here;
  d->here = d->trial;
  d->trial = old;
  if (decrease > good_agreement * predicted)
    d->damping =
        d->damping > damping.negligible ? d->damping / 4 : fmax(d->damping / 100, damping.least);
  else if (decrease < poor_agreement * predicted)
    d->damping = fmax(2 * d->damping, damping.after_doubt);
  d->scoring = decrease > scoring_decrease * old.discrepancy;
}

typedef enum Progress { MOVED, CONVERGED, STUCK, POINTLESS } Progress;

/* Raises the damping until the model is convex and predicts a decrease, which it returns; or -1. */
static double plan_convex_step(Iteration *d) {
  while (d->damping < damping.most) {
    const double decrease = plan_step(d);
    if (decrease >= 0)
      return decrease;
    d->damping = fmax(2 * d->damping, damping.after_doubt);
  }
  return -1;
}

static ppca_status iterate(ppca_run *run, Iteration *d, const ppca_known_optima *known,
                           Progress *result) {
  const double tolerance =
      ppca_discrepancy_margin(d->problem, least_gain) + least_share * d->here.discrepancy;
  ppca_derivatives wanted = d->derivatives;
  if (d->scoring)
    wanted.hessian = NULL;
  PPCA_TRY(ppca_derivatives_at(run, d->problem, &d->here, coupling_tolerance, &wanted));
  set_bounds(d);
  double decrease = plan_convex_step(d);
  const double predicted_decrease = decrease < 0 ? INFINITY : decrease * (1 + d->damping);
  *result = CONVERGED;
  if (predicted_decrease < tolerance)
    take_last_step(d);
  if (predicted_decrease < tolerance || d->here.discrepancy < tolerance)
    return PPCA_OK;
  while (decrease >= 0) {
    *result = is_pointless(d, known, decrease) ? POINTLESS : MOVED;
    if (*result == POINTLESS)
      return PPCA_OK;
    PPCA_TRY(ppca_profile_at(run, d->problem, d->k, &d->trial));
    if (d->trial.discrepancy < d->here.discrepancy) {
      accept_trial(d, decrease);
      return PPCA_OK;
    }
    d->damping = fmax(4 * d->damping, damping.after_a_rise);
    decrease = decrease < tolerance ? -1 : plan_convex_step(d);
  }
  *result = predicted_decrease < hidden_decrease * tolerance ? CONVERGED : STUCK;
  return PPCA_OK;
}

ppca_status ppca_newton(ppca_run *run, const ppca_problem *problem, size_t k,
                        const ppca_known_optima *known, ppca_optimum *optimum) {
  const size_t s = problem->noise.s;
  ppca_block *mark = ppca_mark(run);
  Iteration d = {.problem = problem, .k = k, .scoring = true, .damping = damping.first};
  PPCA_TRY(prepare(run, &d));
  ppca_clamp_noise(&problem->noise, memcpy(d.here.psi, optimum->psi, s * sizeof(double)));
  PPCA_TRY(ppca_profile_at(run, problem, k, &d.here));
  if (isinf(d.here.discrepancy)) {
    memcpy(d.here.psi, problem->noise.ceiling, s * sizeof(double));
    PPCA_TRY(ppca_profile_at(run, problem, k, &d.here));
  }
  Progress state = MOVED;
  for (size_t i = 0; i < MOST_ITERATIONS && state == MOVED; i++)
    PPCA_TRY(iterate(run, &d, known, &state));
  memcpy(optimum->psi, d.here.psi, s * sizeof(double));
  optimum->discrepancy = state == POINTLESS ? INFINITY : d.here.discrepancy;
  optimum->converged = state == CONVERGED;
  ppca_release(run, mark);
  return PPCA_OK;
}
