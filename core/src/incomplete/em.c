/* The climb of EM on the moments. Varadhan and Roland's SQUAREM accelerates it: unlike the
 * loadings, they have no rotation to fix and no bounds to keep. An extrapolation that does not
 * raise the likelihood is thrown away, so the climb is monotone. */
#include "incomplete/incomplete.h"

#include <string.h>

enum {
  MAX_CYCLES = 400, /* of three steps each; a maximum that needs more lies on a ridge */
  MAX_SEARCHES = 5  /* in a row; the second seldom finds anything */
};

/* The longest extrapolation grows by this factor after a success, and shrinks by it after a
 * failure, as SQUAREM's authors advise. Below the shortest reach, it would be no more than EM. */
static const double reach_factor = 4, shortest_reach = 2;

/* An optimum of the completed data must be this much better to be another one. */
static const double least_gain = 1e-4;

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

static ppca_status check_for_collapse(ppca_run *run, const Climb *climb, bool still_falling) {
  const ppca_em_model *model = climb->model;
  ppca_em_fit *fit = climb->fit;
  if (model->patterns->bounded || fit->collapsed)
    return PPCA_OK;
  fit->collapsed = fit->expected.least_share < PPCA_SINGULAR_SHARE;
  if (fit->collapsed ||
      !(still_falling || (fit->heywood > 0 && fit->expected.least_share < PPCA_SUSPECT_SHARE)))
    return PPCA_OK;
  return model->judge(run, model->context, &fit->solution, &fit->collapsed);
}

static ppca_status plain_step(ppca_run *run, Climb *climb, double *before) {
  ppca_em_fit *fit = climb->fit;
  memcpy(before, fit->expected.moments, ppca_gaussian_size(fit->solution.count) * sizeof *before);
  PPCA_TRY(try_step(run, climb, before));
  if (isinf(climb->trial.solution.loglik))
    fit->collapsed = true;
  else
    ppca_em_fit_copy(fit, &climb->trial);
  return check_for_collapse(run, climb, false);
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
    climb->reach = fmax(climb->reach, reach_factor * length);
    return check_for_collapse(run, climb, false);
  }
  climb->reach = fmax(length / reach_factor, shortest_reach);
  return PPCA_OK;
}

ppca_status ppca_em_climb(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit) {
  const size_t size = ppca_gaussian_size(model->patterns->p);
  ppca_block *mark = ppca_mark(run);
  Climb climb = {model, fit, .first = ppca_doubles(run, size), .second = ppca_doubles(run, size),
                 .reach = reach_factor};
  PPCA_TRY(ppca_em_fit_init(run, model, &climb.trial));
  bool converged = false;
  double midway_share = 0;
  for (size_t cycle = 0; cycle < MAX_CYCLES && !converged && !fit->collapsed; cycle++) {
    const double before = fit->solution.loglik;
    PPCA_TRY(plain_step(run, &climb, climb.first));
    if (!fit->collapsed)
      PPCA_TRY(plain_step(run, &climb, climb.second));
    if (!fit->collapsed)
      PPCA_TRY(extrapolate(run, &climb));
    /* The first cycle may fall, from a start that lies below this model's floors. */
    const double rise = fit->solution.loglik - before,
                 tolerance = PPCA_CLIMB_TOLERANCE + PPCA_LOGLIK_ROUNDING * fabs(before);
    converged = rise < tolerance && (cycle > 0 || rise > -tolerance);
    if (cycle == MAX_CYCLES / 2)
      midway_share = fit->expected.least_share;
  }
  /* A slow collapse shows as a share that is still falling fast at the end. */
  if (!converged && fit->expected.least_share < midway_share / 2)
    PPCA_TRY(check_for_collapse(run, &climb, true));
  fit->solution.converged = converged;
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_em_explore(ppca_run *run, const ppca_em_model *model, ppca_effort effort,
                            ppca_em_fit *fit) {

  ppca_block *mark = ppca_mark(run);
  ppca_em_fit trial;
  PPCA_TRY(ppca_em_fit_init(run, model, &trial));
  for (size_t round = 0; round < MAX_SEARCHES && !fit->collapsed; round++) {
    double gain = 0;
    ppca_em_fit_copy(&trial, fit);
    const ppca_status status =
        ppca_em_maximise(run, model, fit->expected.moments, effort, &trial, &gain);
    if (status == PPCA_ERROR_NUMERICAL || (status == PPCA_OK && gain < least_gain))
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
