/* The M-step on the moments: the complete-data fit to the expected covariance, in closed form for
 * isotropic noise and by Newton's method otherwise. */
#include "incomplete/incomplete.h"

#include <string.h>

ppca_status ppca_em_fit_init(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit) {
  const ppca_patterns *patterns = model->patterns;
  const size_t p = patterns->p;
  *fit = (ppca_em_fit){.solution = ppca_new_solution(run, p, model->k, patterns->mean_square),
                       .expected = {.moments = ppca_zeros(run, ppca_gaussian_size(p))}};
  return ppca_allocated(run);
}

void ppca_em_fit_copy(ppca_em_fit *to, const ppca_em_fit *from) {
  const ppca_em_fit own = *to;
  *to = *from;
  to->solution = own.solution;
  ppca_copy_solution(&to->solution, &from->solution);
  to->expected.moments = memcpy(own.expected.moments, from->expected.moments,
                                ppca_gaussian_size(from->solution.count) * sizeof(double));
}

ppca_status ppca_count_heywood(ppca_run *run, const ppca_partition *partition,
                               const double *mean_square, const ppca_solution *solution,
                               size_t *count) {
  const size_t s = partition->count;
  ppca_block *mark = ppca_mark(run);
  double *floor = ppca_doubles(run, s), *psi = ppca_doubles(run, s);
  PPCA_TRY(ppca_allocated(run));
  *count = 0;
  if (s > 1) {
    ppca_group_floors(partition, solution->count, mean_square, run->options->delta, floor);
    ppca_to_groups(partition, solution->count, solution->psi, psi);
    *count = ppca_count_at_floor(floor, psi, s);
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_em_evaluate(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit) {
  ppca_solution *solution = &fit->solution;
  ppca_block *mark = ppca_mark(run);
  double *gaussian = ppca_gaussian_of(run, solution);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_e_step(run, model->patterns, model->with_mean, gaussian, &fit->expected));
  solution->loglik = fit->expected.loglik;
  PPCA_TRY(ppca_count_heywood(run, model->partition, model->patterns->mean_square, solution,
                              &fit->heywood));
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status maximise_isotropic(ppca_run *run, const double *covariance,
                                      ppca_solution *solution) {
  const size_t p = solution->count;
  const ppca_axes axes = {ppca_doubles(run, p), solution->k, solution->W};
  const size_t *all = ppca_sequence(run, p);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_principal_axes_of(run, covariance, p, &axes));
  PPCA_TRY(ppca_refine_axes(run, covariance, p, all, p, &axes));
  ppca_isotropic_solution(axes.values, ppca_isotropic_noise(axes.values, p, solution->k), solution);
  return PPCA_OK;
}

static ppca_status maximise_groups(ppca_run *run, const ppca_em_model *model,
                                   const double *covariance, ppca_effort effort,
                                   ppca_solution *solution, double *gain) {
  const ppca_patterns *patterns = model->patterns;
  const size_t p = patterns->p, k = model->k;
  ppca_problem problem;
  ppca_optimum optimum = {.psi = ppca_doubles(run, model->partition->count)};
  PPCA_TRY(ppca_problem_init(run, &problem, covariance, p, patterns->n, model->partition,
                             patterns->mean_square));
  ppca_to_groups(model->partition, p, solution->psi, optimum.psi);
  PPCA_TRY(ppca_newton(run, &problem, k, NULL, &optimum));
  const double local = optimum.discrepancy;
  if (effort != PPCA_EFFORT_NONE)
    PPCA_TRY(ppca_search_one(run, &problem, k, true, effort, &optimum, NULL));
  if (gain)
    *gain = patterns->n / 2 * (local - optimum.discrepancy);
  ppca_from_groups(model->partition, p, optimum.psi, solution->psi);
  return ppca_profile_loadings(run, &problem, k, optimum.psi, solution->W, &optimum.discrepancy);
}

ppca_status ppca_m_step(ppca_run *run, const ppca_em_model *model, const double *moments,
                        ppca_effort effort, ppca_em_fit *fit, double *gain) {
  const size_t p = model->patterns->p;
  ppca_solution *solution = &fit->solution;
  memcpy(solution->mean, moments, p * sizeof(double));
  solution->k = model->k;

  ppca_block *mark = ppca_mark(run);
  const ppca_status status = model->partition->count == 1
                                 ? maximise_isotropic(run, moments + p, solution)
                                 : maximise_groups(run, model, moments + p, effort, solution, gain);
  ppca_release(run, mark);
  return status;
}
