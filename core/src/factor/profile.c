/* The discrepancy with the loadings profiled out (Joreskog, 1967). With (e, V) the eigenpairs of
 * Psi^-1/2 S Psi^-1/2, of which up to k above 1 are the leading ones,
 *
 *   f = sum over the others of (e - log e - 1),   W = Psi^1/2 V (E - I)^1/2 */
#include "factor/factor.h"

#include <math.h>
#include <string.h>

/* The symmetric solver knows each gamma to the rounding of the largest. Beyond these, that would
 * blur the trailing values near 1, and the smallest leading ones, which only the loadings
 * need. */
static const double trailing_range = 1e6, leading_range = 1e9;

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

static ppca_status decompose(ppca_run *run, const ppca_problem *problem, bool sharp_leading,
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
  if (largest > trailing_range ||
      (sharp_leading && largest > leading_range * profile->gamma[problem->nuisance]))
    PPCA_TRY(decompose_graded(run, problem, scale, profile));
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Each nuisance factor has a gamma of zero, before the leading ones. */
static void measure_discrepancy(const ppca_problem *problem, size_t k, ppca_profile *profile) {
  const size_t p = problem->p, longest = ppca_min(problem->nuisance + k, p - 1);
  profile->leading = problem->nuisance;
  while (profile->leading < longest && profile->gamma[profile->leading] < 1)
    profile->leading++;
  profile->discrepancy = profile->gamma[profile->leading] > 0 ? 0 : INFINITY;
  for (size_t m = profile->leading; m < p && profile->gamma[m] > 0; m++)
    profile->discrepancy += (1 - profile->gamma[m]) / profile->gamma[m] + log(profile->gamma[m]);
}

ppca_status ppca_profile_at(ppca_run *run, const ppca_problem *problem, size_t k,
                            ppca_profile *profile) {
  PPCA_TRY(decompose(run, problem, false, profile));
  measure_discrepancy(problem, k, profile);
  return ppca_poll(run);
}

/* W = Psi^1/2 V_k (E_k - I)^1/2 */
ppca_status ppca_profile_loadings(ppca_run *run, const ppca_problem *problem, size_t k,
                                  const double *psi, double *loadings, double *discrepancy) {
  const size_t p = problem->p;
  ppca_block *mark = ppca_mark(run);
  ppca_profile profile;
  PPCA_TRY(ppca_profile_init(run, problem, &profile));
  memcpy(profile.psi, psi, problem->noise.s * sizeof *psi);
  PPCA_TRY(decompose(run, problem, true, &profile));
  measure_discrepancy(problem, k, &profile);
  *discrepancy = profile.discrepancy;
  for (size_t h = 0; h < k; h++) {
    const size_t m = problem->nuisance + h;
    const double length = m < profile.leading ? sqrt(1 / profile.gamma[m] - 1) : 0;
    for (size_t i = 0; i < p; i++)
      loadings[i + h * p] =
          sqrt(psi[problem->noise.group[i]]) * profile.vectors[i + m * p] * length;
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
