/* EM on the moments (Dempster, Laird and Rubin, 1977), accelerated by SQUAREM (Varadhan and Roland,
 * 2008). With r and v the first and second differences of the moments over two steps, it tries
 *
 *   moments + 2 a r + a^2 v,   a = |r| / |v|
 *
 * and throws that away unless the likelihood rises. Unlike the loadings, the moments have no
 * rotation to fix and no bounds to keep. */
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

typedef struct Iteration {
  const ppca_em_model *model;
  ppca_em_fit *fit; /* the best so far */
  ppca_em_fit trial;
  double *first, *second; /* the moments before and between two plain steps */
  double reach;           /* the longest extrapolation allowed */
} Iteration;

/* One M-step and E-step from these moments, into the trial. A singular trial has loglik -Inf. */
static ppca_status try_step(ppca_run *run, Iteration *iteration, const double *moments) {
  ppca_em_fit *trial = &iteration->trial;
  memcpy(trial->solution.psi, iteration->fit->solution.psi, trial->solution.count * sizeof(double));
  const ppca_status status =
      ppca_m_step(run, iteration->model, moments, PPCA_EFFORT_NONE, trial, NULL);
  trial->solution.loglik = -INFINITY;
  if (status == PPCA_ERROR_NUMERICAL)
    return PPCA_OK;
  PPCA_TRY(status);
  return ppca_em_evaluate(run, iteration->model, trial);
}

static ppca_status test_degeneracy(ppca_run *run, const Iteration *iteration, bool still_falling) {
  const ppca_em_model *model = iteration->model;
  ppca_em_fit *fit = iteration->fit;
  if (model->patterns->bounded || fit->degenerate)
    return PPCA_OK;
  fit->degenerate = fit->expected.least_unexplained < PPCA_SINGULAR_FOR_MOMENTS;
  if (fit->degenerate || !(still_falling || (fit->heywood > 0 && fit->expected.least_unexplained <
                                                                     PPCA_SUSPECT_UNEXPLAINED)))
    return PPCA_OK;
  return ppca_test_degeneracy(run, model->rows, &fit->solution, &fit->degenerate);
}

static ppca_status plain_step(ppca_run *run, Iteration *iteration, double *before) {
  ppca_em_fit *fit = iteration->fit;
  memcpy(before, fit->expected.moments, ppca_gaussian_size(fit->solution.count) * sizeof *before);
  PPCA_TRY(try_step(run, iteration, before));
  if (isinf(iteration->trial.solution.loglik))
    fit->degenerate = true;
  else
    ppca_em_fit_copy(fit, &iteration->trial);
  return test_degeneracy(run, iteration, false);
}

/* |r| / |v| on the correlation scale, for the first and second differences of the moments. */
static double step_length(const Iteration *iteration) {
  const size_t p = iteration->model->patterns->p;
  const double *square = iteration->model->patterns->mean_square,
               *third = iteration->fit->expected.moments;
  double r2 = 0, v2 = 0;
  for (size_t j = 0; j <= p; j++)
    for (size_t i = 0, at = j * p; i < p; i++, at++) {
      const double r = iteration->second[at] - iteration->first[at],
                   v = third[at] - iteration->second[at] - r;
      const double other = j > 0 ? square[j - 1] : 1;
      r2 += r / square[i] * (r / other);
      v2 += v / square[i] * (v / other);
    }
  return v2 > 0 ? sqrt(r2 / v2) : 1;
}

static ppca_status extrapolate(ppca_run *run, Iteration *iteration) {
  const double length = fmin(step_length(iteration), iteration->reach);
  const double *third = iteration->fit->expected.moments;
  if (!(length > 1))
    return PPCA_OK;
  for (size_t at = 0; at < ppca_gaussian_size(iteration->model->patterns->p); at++) {
    const double r = iteration->second[at] - iteration->first[at],
                 v = third[at] - iteration->second[at] - r;
    iteration->first[at] += length * (2 * r + length * v);
  }
  PPCA_TRY(try_step(run, iteration, iteration->first));
  if (iteration->trial.solution.loglik >= iteration->fit->solution.loglik) {
    ppca_em_fit_copy(iteration->fit, &iteration->trial);
    iteration->reach = fmax(iteration->reach, reach_factor * length);
    return test_degeneracy(run, iteration, false);
  }
  iteration->reach = fmax(length / reach_factor, shortest_reach);
  return PPCA_OK;
}

ppca_status ppca_em_iterate(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit) {
  const size_t size = ppca_gaussian_size(model->patterns->p);
  ppca_block *mark = ppca_mark(run);
  Iteration iteration = {model, fit, .first = ppca_doubles(run, size),
                         .second = ppca_doubles(run, size), .reach = reach_factor};
  PPCA_TRY(ppca_em_fit_init(run, model, &iteration.trial));
  bool converged = false;
  double midway_unexplained = 0;
  for (size_t cycle = 0; cycle < MAX_CYCLES && !converged && !fit->degenerate; cycle++) {
    const double before = fit->solution.loglik;
    PPCA_TRY(plain_step(run, &iteration, iteration.first));
    if (!fit->degenerate)
      PPCA_TRY(plain_step(run, &iteration, iteration.second));
    if (!fit->degenerate)
      PPCA_TRY(extrapolate(run, &iteration));
    /* The first cycle may fall, from a start that lies below this model's floors. */
    const double rise = fit->solution.loglik - before,
                 tolerance = PPCA_EM_TOLERANCE + PPCA_LOGLIK_ROUNDING * fabs(before);
    converged = rise < tolerance && (cycle > 0 || rise > -tolerance);
    if (cycle == MAX_CYCLES / 2)
      midway_unexplained = fit->expected.least_unexplained;
  }
  /* Slow degeneracy shows as a 1 - R^2 that is still falling fast at the end. */
  if (!converged && fit->expected.least_unexplained < midway_unexplained / 2)
    PPCA_TRY(test_degeneracy(run, &iteration, true));
  fit->solution.converged = converged;
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_em_explore(ppca_run *run, const ppca_em_model *model, ppca_effort effort,
                            ppca_em_fit *fit) {

  ppca_block *mark = ppca_mark(run);
  ppca_em_fit trial;
  PPCA_TRY(ppca_em_fit_init(run, model, &trial));
  for (size_t round = 0; round < MAX_SEARCHES && !fit->degenerate; round++) {
    double gain = 0;
    ppca_em_fit_copy(&trial, fit);
    const ppca_status status =
        ppca_m_step(run, model, fit->expected.moments, effort, &trial, &gain);
    if (status == PPCA_ERROR_NUMERICAL || (status == PPCA_OK && gain < least_gain))
      break;
    PPCA_TRY(status);
    PPCA_TRY(ppca_em_evaluate(run, model, &trial));
    PPCA_TRY(ppca_em_iterate(run, model, &trial));
    if (!trial.degenerate && trial.solution.loglik <= fit->solution.loglik)
      break;
    ppca_em_fit_copy(fit, &trial);
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
