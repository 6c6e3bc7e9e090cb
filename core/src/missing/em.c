/* Varadhan and Roland's SQUAREM, applied to the expected moments: unlike the loadings, they have no
 * rotation to fix and no bounds to keep. An extrapolation that does not raise the likelihood is
 * thrown away, so the climb is monotone. */
#include "missing/em.h"

#include <string.h>

typedef struct Climb {
  const ppca_em_model *model;
  ppca_em_fit *fit; /* the best so far */
  ppca_em_fit trial;
  double *first, *second; /* the moments before and between two plain steps */
  double reach;           /* the longest extrapolation allowed */
} Climb;

/* One M-step and E-step from these moments, into the trial. A singular trial has loglik -Inf. */
static ppca_status try_step(ppca_run *run, Climb *climb, const double *moments) {
  ppca_em_fit *trial = &climb->trial;
  memcpy(trial->solution.psi, climb->fit->solution.psi, trial->solution.count * sizeof(double));
  const ppca_status status =
      ppca_em_maximise(run, climb->model, moments, PPCA_EFFORT_NONE, trial, NULL);
  trial->solution.loglik = -INFINITY;
  if (status == PPCA_ERROR_NUMERICAL)
    return PPCA_OK;
  PPCA_TRY(status);
  return ppca_em_evaluate(run, climb->model, trial);
}

/* A floor halts a collapse, at about its own share of the variance. */
static bool is_collapsing(const ppca_run *run, const Climb *climb) {
  const ppca_em_fit *fit = climb->fit;
  const double least = fit->heywood > 0 ? fmin(100 * run->options.delta, 1e-4) : 0;
  return !climb->model->patterns->bounded && fit->expected.least_share < fmax(least, 1e-10);
}

static ppca_status plain_step(ppca_run *run, Climb *climb, double *before) {
  ppca_em_fit *fit = climb->fit;
  memcpy(before, fit->expected.moments, ppca_gaussian_size(fit->solution.count) * sizeof *before);
  PPCA_TRY(try_step(run, climb, before));
  if (isinf(climb->trial.solution.loglik))
    fit->collapsed = true;
  else
    ppca_em_fit_copy(fit, &climb->trial);
  fit->collapsed |= is_collapsing(run, climb);
  return PPCA_OK;
}

/* |r| / |v| on the correlation scale, for the first and second differences of the moments. */
static double step_length(const Climb *climb) {
  const size_t p = climb->model->patterns->p;
  const double *square = climb->model->patterns->mean_square, *third = climb->fit->expected.moments;
  double r2 = 0, v2 = 0;
  for (size_t j = 0; j <= p; j++)
    for (size_t i = 0, at = j * p; i < p; i++, at++) {
      const double r = climb->second[at] - climb->first[at], v = third[at] - climb->second[at] - r;
      const double other = j > 0 ? square[j - 1] : 1;
      r2 += r / square[i] * (r / other);
      v2 += v / square[i] * (v / other);
    }
  return v2 > 0 ? sqrt(r2 / v2) : 1;
}

static ppca_status extrapolate(ppca_run *run, Climb *climb) {
  const double length = fmin(step_length(climb), climb->reach);
  const double *third = climb->fit->expected.moments;
  if (!(length > 1))
    return PPCA_OK;
  for (size_t at = 0; at < ppca_gaussian_size(climb->model->patterns->p); at++) {
    const double r = climb->second[at] - climb->first[at], v = third[at] - climb->second[at] - r;
    climb->first[at] += length * (2 * r + length * v);
  }
  PPCA_TRY(try_step(run, climb, climb->first));
  if (climb->trial.solution.loglik >= climb->fit->solution.loglik) {
    ppca_em_fit_copy(climb->fit, &climb->trial);
    climb->fit->collapsed = is_collapsing(run, climb);
    climb->reach = fmax(climb->reach, 4 * length);
  } else {
    climb->reach = fmax(length / 4, 2);
  }
  return PPCA_OK;
}

ppca_status ppca_em_climb(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit) {
  /* A saturated model that may have no maximum gives only a bound and a test: it is not worth long.
   */
  const size_t cycles = model->partition || model->patterns->bounded ? 400 : 80;
  const size_t size = ppca_gaussian_size(model->patterns->p);
  ppca_block *mark = run->stack;
  Climb climb = {model, fit, .first = ppca_doubles(run, size), .second = ppca_doubles(run, size),
                 .reach = 4};
  PPCA_TRY(ppca_em_fit_init(run, model->patterns, &climb.trial));
  bool converged = false;
  double midway_share = 0;
  for (size_t cycle = 0; cycle < cycles && !converged && !fit->collapsed; cycle++) {
    const double before = fit->solution.loglik;
    PPCA_TRY(plain_step(run, &climb, climb.first));
    if (!fit->collapsed)
      PPCA_TRY(plain_step(run, &climb, climb.second));
    if (!fit->collapsed)
      PPCA_TRY(extrapolate(run, &climb));
    /* The first cycle may fall, from a start that lies below this model's floors. */
    const double rise = fit->solution.loglik - before, tolerance = 1e-7 + 1e-13 * fabs(before);
    converged = rise < tolerance && (cycle > 0 || rise > -tolerance);
    if (cycle == cycles / 2)
      midway_share = fit->expected.least_share;
  }
  /* A slow collapse shows as a share that is still falling fast at the end. */
  if (!converged && !model->patterns->bounded && fit->expected.least_share < midway_share / 2)
    fit->collapsed = true;
  fit->solution.converged = converged;
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_em_explore(ppca_run *run, const ppca_em_model *model, ppca_effort effort,
                            ppca_em_fit *fit) {
  enum { MAX_ROUNDS = 5 };
  ppca_block *mark = run->stack;
  ppca_em_fit trial;
  PPCA_TRY(ppca_em_fit_init(run, model->patterns, &trial));
  for (size_t round = 0; round < MAX_ROUNDS && !fit->collapsed; round++) {
    double gain = 0;
    ppca_em_fit_copy(&trial, fit);
    const ppca_status status =
        ppca_em_maximise(run, model, fit->expected.moments, effort, &trial, &gain);
    if (status == PPCA_ERROR_NUMERICAL || (status == PPCA_OK && gain < 1e-4))
      break;
    PPCA_TRY(status);
    PPCA_TRY(ppca_em_evaluate(run, model, &trial));
    PPCA_TRY(ppca_em_climb(run, model, &trial));
    if (!trial.collapsed && trial.solution.loglik <= fit->solution.loglik)
      break;
    ppca_em_fit_copy(fit, &trial);
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
