/* The misfit and the loadings at given noise variances, from a whole eigendecomposition. */
#include "factor/factor.h"

#include <math.h>
#include <string.h>

/* The symmetric solver knows each gamma to the rounding of the largest. Beyond these, that would
 * blur the tail's values near 1, and the head's smallest, which only the loadings need. */
static const double tail_range = 1e6, head_range = 1e9;

ppca_status ppca_profile_init(ppca_run *run, const ppca_problem *problem, ppca_profile *profile) {
  *profile = (ppca_profile){.psi = ppca_doubles(run, problem->noise.s),
                            .gamma = ppca_doubles(run, problem->p),
                            .vectors = ppca_doubles(run, problem->p * problem->p)};
  return ppca_allocated(run);
}

/* The right singular vectors of root Psi^1/2, whose graded columns the Jacobi method respects. */
static ppca_status decompose_graded(ppca_run *run, const ppca_problem *problem, const double *scale,
                                    ppca_profile *profile) {
  const size_t p = problem->p;
  double *a = ppca_doubles(run, p * p), *v = ppca_doubles(run, p * p);
  double *values = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      a[i + j * p] = problem->root[i + j * p] * scale[j];
  PPCA_TRY(ppca_jacobi_svd(run, a, p, p, values, v));
  for (size_t j = 0; j < p; j++) {
    profile->gamma[j] = values[p - 1 - j] * values[p - 1 - j];
    memcpy(profile->vectors + j * p, v + (p - 1 - j) * p, p * sizeof *v);
  }
  return PPCA_OK;
}

static ppca_status decompose(ppca_run *run, const ppca_problem *problem, bool sharp_head,
                             ppca_profile *profile) {
  const size_t p = problem->p;
  ppca_block *mark = ppca_mark(run);
  double *scale = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++)
    scale[i] = sqrt(profile->psi[problem->noise.group[i]] / problem->covariance.diagonal[i]);
  for (size_t j = 0; j < p; j++)
    for (size_t i = j; i < p; i++)
      profile->vectors[i + j * p] = problem->precision[i + j * p] * (scale[i] * scale[j]);
  PPCA_TRY(ppca_eigen(run, profile->vectors, p, profile->gamma, true));
  const double largest = profile->gamma[p - 1];
  if (largest > tail_range || (sharp_head && largest > head_range * profile->gamma[problem->flat]))
    PPCA_TRY(decompose_graded(run, problem, scale, profile));
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Each flat factor has a gamma of zero, at the front of the head. */
static void measure_misfit(const ppca_problem *problem, size_t k, ppca_profile *profile) {
  const size_t p = problem->p, longest = ppca_min(problem->flat + k, p - 1);
  profile->head = problem->flat;
  while (profile->head < longest && profile->gamma[profile->head] < 1)
    profile->head++;
  profile->misfit = profile->gamma[profile->head] > 0 ? 0 : INFINITY;
  for (size_t m = profile->head; m < p && profile->gamma[m] > 0; m++)
    profile->misfit += (1 - profile->gamma[m]) / profile->gamma[m] + log(profile->gamma[m]);
}

ppca_status ppca_profile_at(ppca_run *run, const ppca_problem *problem, size_t k,
                            ppca_profile *profile) {
  PPCA_TRY(decompose(run, problem, false, profile));
  measure_misfit(problem, k, profile);
  return ppca_poll(run);
}

/* W = Psi^1/2 V_head (E_head - I)^1/2 */
ppca_status ppca_profile_loadings(ppca_run *run, const ppca_problem *problem, size_t k,
                                  const double *psi, double *loadings, double *misfit) {
  const size_t p = problem->p;
  ppca_block *mark = ppca_mark(run);
  ppca_profile profile;
  PPCA_TRY(ppca_profile_init(run, problem, &profile));
  memcpy(profile.psi, psi, problem->noise.s * sizeof *psi);
  PPCA_TRY(decompose(run, problem, true, &profile));
  measure_misfit(problem, k, &profile);
  *misfit = profile.misfit;
  for (size_t h = 0; h < k; h++) {
    const size_t m = problem->flat + h;
    const double length = m < profile.head ? sqrt(1 / profile.gamma[m] - 1) : 0;
    for (size_t i = 0; i < p; i++)
      loadings[i + h * p] =
          sqrt(psi[problem->noise.group[i]]) * profile.vectors[i + m * p] * length;
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
