/* Loadings for given noise variances. With (e, V) the eigenpairs of Psi^-1/2 S Psi^-1/2, of which
 * up to k above 1 are the leading ones:
 *
 *   W = Psi^1/2 V (E - I)^1/2,   deviance = sum(log psi) + sum_leading(log e + 1) + sum_trailing(e)
 */
#include "factor/factor.h"

#include <string.h>

/* Of the eigenpairs that a minimisation starts from. Among crowded values the eigensolver sorts out
 * the directions much faster than L-BFGS would. */
static const double start_tolerance = 0.002;

/* The least e - 1 of a start. Loadings of zero have no gradient, and would stay zero. */
static const double least_excess = 0.01;

/* What some loadings leave of a covariance. */
typedef struct Remainder {
  const ppca_operator *covariance;
  const double *loadings;
  size_t k;
} Remainder;

ppca_status ppca_noise_init(ppca_run *run, const double *variance, size_t p,
                            const ppca_partition *partition, const double *reference,
                            ppca_noise *noise) {
  const size_t s = partition->count;
  *noise = (ppca_noise){s,
                        partition->group,
                        ppca_zeros(run, s),
                        ppca_zeros(run, s),
                        ppca_zeros(run, s),
                        ppca_zeros(run, s)};
  PPCA_TRY(ppca_allocated(run));
  ppca_group_floors(partition, p, reference ? reference : variance, run->options->delta,
                    noise->floor);
  for (size_t i = 0; i < p; i++) {
    const size_t g = partition->group[i];
    noise->ceiling[g] = fmax(noise->ceiling[g], fmax(variance[i], noise->floor[g]));
    noise->mean_variance[g] += variance[i];
    noise->size[g]++;
  }
  for (size_t g = 0; g < s; g++)
    noise->mean_variance[g] /= noise->size[g];
  return PPCA_OK;
}

double ppca_isotropic_deviance(const double *values, size_t k, double noise, size_t p,
                               size_t span) {
  double logdet = (double)(p - k) * log(noise);
  for (size_t h = 0; h < k; h++)
    logdet += log(values[h]);
  return logdet + (double)span;
}

void ppca_add_factor_covariance(const double *W, const double *psi, size_t p, size_t k,
                                double *sigma) {
  for (size_t j = 0; j < p; j++)
    sigma[j + j * p] += psi[j];
  ppca_add_square(p, k, 1, ppca_plain(W, p), sigma, p);
}

void ppca_clamp_noise(const ppca_noise *noise, double *psi) {
  for (size_t g = 0; g < noise->s; g++)
    psi[g] = fmin(fmax(psi[g], noise->floor[g]), noise->ceiling[g]);
}

static ppca_status solve_at(ppca_run *run, const ppca_operator *covariance, const ppca_noise *noise,
                            const ppca_factors *fit, double tolerance, ppca_eigenpairs *leading) {
  double *scaling = ppca_doubles(run, covariance->p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < covariance->p; i++)
    scaling[i] = 1 / sqrt(fit->psi[noise->group[i]]);
  return ppca_leading_eigenpairs(run, covariance, scaling, fit->k, tolerance, leading);
}

static void take_loadings(const ppca_eigenpairs *leading, size_t p, double least,
                          const ppca_factors *fit) {
  for (size_t h = 0; h < fit->k; h++) {
    const double length = sqrt(fmax(leading->values[h] - 1, least));
    for (size_t i = 0; i < p; i++)
      fit->loadings[i + h * p] = leading->vectors[i + h * p] * length / leading->scaling[i];
  }
}

ppca_status ppca_factors_start(ppca_run *run, const ppca_operator *covariance,
                               const ppca_noise *noise, ppca_factors *fit) {
  const size_t p = covariance->p;
  ppca_block *mark = ppca_mark(run);
  ppca_eigenpairs leading;
  PPCA_TRY(ppca_eigenpairs_init(run, p, fit->k, &leading));
  memcpy(fit->psi, noise->mean_variance, noise->s * sizeof(double));
  PPCA_TRY(solve_at(run, covariance, noise, fit, start_tolerance, &leading));
  for (size_t h = 0; h < fit->k; h++)
    for (size_t i = 0; i < p; i++) {
      const double part = leading.vectors[i + h * p] / leading.scaling[i];
      fit->psi[noise->group[i]] -= leading.values[h] * part * part / noise->size[noise->group[i]];
    }
  /* A smaller remainder may be no more than the error of the eigenpairs. */
  for (size_t g = 0; g < noise->s; g++)
    fit->psi[g] = fmax(fit->psi[g], start_tolerance * noise->mean_variance[g]);
  ppca_clamp_noise(noise, fit->psi);
  PPCA_TRY(solve_at(run, covariance, noise, fit, start_tolerance, &leading));
  take_loadings(&leading, p, least_excess, fit);
  ppca_release(run, mark);
  return PPCA_OK;
}

/* out = (S - W W') in */
static ppca_status apply_remainder(ppca_run *run, const void *context, const double *in,
                                   size_t count, double *out) {
  const Remainder *rest = context;
  const size_t p = rest->covariance->p, k = rest->k;
  double *overlap = ppca_doubles(run, k * count);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_operator_apply(run, rest->covariance, NULL, in, count, out));
  ppca_multiply(k, count, p, ppca_transposed(rest->loadings, p), ppca_plain(in, p), overlap);
  ppca_add_multiply(p, count, k, -1, ppca_plain(rest->loadings, p), ppca_plain(overlap, k), out, p);
  return PPCA_OK;
}

/* How many leading loadings are long enough for a start. */
static size_t count_usable(const ppca_noise *noise, size_t p, size_t known,
                           const ppca_factors *fit) {
  for (size_t h = 0; h < known; h++) {
    const double *w = fit->loadings + h * p;
    double excess = 0;
    for (size_t i = 0; i < p; i++)
      excess += w[i] * (w[i] / fit->psi[noise->group[i]]);
    if (excess < least_excess)
      return h;
  }
  return known;
}

ppca_status ppca_factors_extend(ppca_run *run, const ppca_operator *covariance,
                                const ppca_noise *noise, size_t known, ppca_factors *fit) {
  const size_t p = covariance->p;
  ppca_clamp_noise(noise, fit->psi);
  known = count_usable(noise, p, ppca_min(known, fit->k), fit);
  const Remainder rest = {covariance, fit->loadings, known};
  const ppca_operator remainder = {.p = p,
                                   .diagonal = covariance->diagonal,
                                   .apply = apply_remainder,
                                   .context = &rest,
                                   .cost = covariance->cost};
  const ppca_factors added = {
      .k = fit->k - known, .psi = fit->psi, .loadings = fit->loadings + known * p};
  ppca_block *mark = ppca_mark(run);
  ppca_eigenpairs leading;
  PPCA_TRY(ppca_eigenpairs_init(run, p, added.k, &leading));
  PPCA_TRY(
      solve_at(run, known ? &remainder : covariance, noise, &added, start_tolerance, &leading));
  take_loadings(&leading, p, least_excess, &added);
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_factors_profile(ppca_run *run, const ppca_operator *covariance,
                                 const ppca_noise *noise, double tolerance, ppca_factors *fit) {
  const size_t p = covariance->p;
  ppca_block *mark = ppca_mark(run);
  ppca_eigenpairs leading;
  PPCA_TRY(ppca_eigenpairs_init(run, p, fit->k, &leading));
  PPCA_TRY(solve_at(run, covariance, noise, fit, tolerance, &leading));
  PPCA_TRY(ppca_trailing_sum(run, covariance, fit->k, &leading, &fit->deviance));
  take_loadings(&leading, p, 0, fit);
  double ratios = fit->deviance;
  for (size_t i = 0; i < p; i++)
    fit->deviance += log(fit->psi[noise->group[i]]);
  for (size_t h = 0; h < fit->k; h++) {
    fit->deviance += leading.values[h] > 1 ? log(leading.values[h]) + 1 : leading.values[h];
    ratios += leading.values[h];
  }
  fit->rounding = ppca_deviance_rounding(p, ratios);
  fit->converged = leading.converged;
  ppca_release(run, mark);
  return PPCA_OK;
}
