/* Maximum likelihood by L-BFGS on the loadings and the noise variances together.
 *
 * Profiling the loadings out would take fewer steps, but each would be an eigenproblem, which is
 * slow to solve when the k-th value lies among those of the noise. */
#include "factor/internal.h"

enum { PAIRS = 5 }; /* more save little */

typedef struct Iteration {
  ppca_deviance deviance;
  ppca_deviance_terms details[2];
  ppca_lbfgs lbfgs;
} Iteration;

static ppca_status prepare(ppca_run *run, const ppca_operator *covariance, const ppca_noise *noise,
                           const ppca_factors *fit, Iteration *d) {
  const size_t p = covariance->p, first = p * fit->k;
  double *floor = ppca_doubles(run, noise->s), *ceiling = ppca_doubles(run, noise->s);
  const ppca_objective objective = {first + noise->s, noise->s,          floor,       ceiling,
                                    ppca_deviance_at, ppca_scoring_step, &d->deviance};
  PPCA_TRY(ppca_lbfgs_init(run, &objective, PAIRS, &d->lbfgs));
  PPCA_TRY(ppca_deviance_init(run, covariance, noise, fit->k, fit->psi, &d->deviance));
  PPCA_TRY(ppca_deviance_terms_init(run, &d->deviance, d->lbfgs.current.details = &d->details[0]));
  PPCA_TRY(ppca_deviance_terms_init(run, &d->deviance, d->lbfgs.trial.details = &d->details[1]));
  double *x = d->lbfgs.current.x;
  for (size_t h = 0; h < fit->k; h++)
    for (size_t i = 0; i < p; i++)
      x[i + h * p] = fit->loadings[i + h * p] * d->deviance.scaling[i];
  for (size_t g = 0; g < noise->s; g++) {
    x[first + g] = 1;
    floor[g] = noise->floor[g] / fit->psi[g];
    ceiling[g] = noise->ceiling[g] / fit->psi[g];
  }
  return ppca_deviance_at(run, &d->deviance, &d->lbfgs.current);
}

/* Restores the units, and rotates the loadings so that W' Psi^-1 W is diagonal and descending. */
static ppca_status report(ppca_run *run, const Iteration *d, ppca_factors *fit) {
  const ppca_deviance *deviance = &d->deviance;
  const ppca_noise *noise = deviance->noise;
  const size_t p = deviance->p, k = deviance->k;
  const double *x = d->lbfgs.current.x, *psi = x + p * k;
  double *rotation = ppca_zeros(run, k * k), *lengths = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < p; i++) {
      deviance->weighted[i + h * p] = x[i + h * p] / sqrt(psi[noise->group[i]]);
      deviance->sum[i + h * p] = x[i + h * p] / deviance->scaling[i];
    }
  ppca_add_square(k, p, -1, ppca_transposed(deviance->weighted, p), rotation, k);
  PPCA_TRY(ppca_eigen(run, rotation, k, lengths, true));
  ppca_multiply(p, k, k, ppca_plain(deviance->sum, p), ppca_plain(rotation, k), fit->loadings);
  fit->deviance = d->lbfgs.current.value;
  for (size_t g = 0; g < noise->s; g++) {
    fit->deviance += noise->size[g] * log(fit->psi[g]);
    fit->psi[g] = psi[g] > d->lbfgs.objective.floor[g] ? psi[g] * fit->psi[g] : noise->floor[g];
  }
  fit->rounding = d->lbfgs.current.rounding;
  return PPCA_OK;
}

ppca_status ppca_factors_minimise(ppca_run *run, const ppca_operator *covariance,
                                  const ppca_noise *noise, double tolerance, ppca_factors *fit) {
  ppca_block *mark = ppca_mark(run);
  Iteration d;
  PPCA_TRY(prepare(run, covariance, noise, fit, &d));
  fit->converged = false;
  if (isfinite(d.lbfgs.current.value))
    PPCA_TRY(ppca_lbfgs_minimise(run, &d.lbfgs, tolerance, &fit->converged));
  PPCA_TRY(report(run, &d, fit));
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_factors_of_matrix(ppca_run *run, const double *matrix, size_t p, double n,
                                   size_t known, double tolerance, ppca_factors *fit) {
  ppca_block *mark = ppca_mark(run);
  const ppca_partition diagonal = {p, ppca_sequence(run, p)};
  ppca_operator covariance;
  ppca_noise noise;
  PPCA_TRY(ppca_operator_of_matrix(run, matrix, p, &covariance));
  PPCA_TRY(ppca_noise_init(run, covariance.diagonal, p, &diagonal, NULL, &noise));
  PPCA_TRY(ppca_factors_extend(run, &covariance, &noise, known, fit));
  PPCA_TRY(ppca_factors_minimise(run, &covariance, &noise, 2 * tolerance / n, fit));
  ppca_release(run, mark);
  return PPCA_OK;
}
