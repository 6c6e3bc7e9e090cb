/* The reliability of the sum of the standardised columns, as in Revelle's psych. With V the sum of
 * their correlations, after columns that load negatively on the general factor g are flipped,
 *
 *   alpha = p (1 - p / V) / (p - 1)                                        (Cronbach, 1951)
 *   omega total = 1 - sum(uniqueness) / V,   hierarchical = sum(g)^2 / V   (McDonald, 1999)
 *
 * g is Schmid and Leiman's (1957): the oblimin loadings, times those of one factor of their Phi. */
#include "model/assess.h"
#include "model/model.h"

/* Of the factors on the general one. Two factors do not identify them, and get equal ones. */
static ppca_status second_order(ppca_run *run, const double *phi, size_t k, double *loadings) {
  const double n = 1000; /* only sets the precision */
  if (k <= 2) {
    loadings[0] = k == 1 ? 1 : sqrt(fabs(phi[1]));
    loadings[k - 1] = k == 1 ? 1 : copysign(loadings[0], phi[1]);
    return PPCA_OK;
  }
  const ppca_partition diagonal = {k, ppca_sequence(run, k)};
  ppca_optimum best = {.psi = ppca_doubles(run, k)};
  ppca_problem problem;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_problem_init(run, &problem, phi, k, n, &diagonal, NULL));
  return ppca_search_one(run, &problem, 1, false, PPCA_EFFORT_FULL, &best, loadings);
}

/* From uncorrelated loadings on the correlation scale. It is NaN where oblimin merges factors. */
static ppca_status general_factor(ppca_run *run, const double *loadings, size_t p, size_t k,
                                  double *general) {
  ppca_options options;
  ppca_options_init(&options, sizeof options);
  options.rotation = PPCA_ROTATE_OBLIMIN;
  options.delta = PPCA_LEAST_UNIQUENESS;
  ppca_run oblimin = ppca_silent_run(run, &options);
  double *rotation = ppca_doubles(run, k * k), *phi = ppca_doubles(run, k * k);
  double *upper = ppca_doubles(run, k), *mixture = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_find_rotation(&oblimin, &(ppca_loadings){loadings, p, k, NULL}, rotation));
  ppca_status status = ppca_factor_correlations(&oblimin, rotation, k, phi);
  if (status == PPCA_OK)
    status = second_order(&oblimin, phi, k, upper);
  if (ppca_is_fatal(status))
    return status;
  for (size_t h = 0; status != PPCA_OK && h < k; h++)
    upper[h] = NAN;
  ppca_multiply(k, 1, k, ppca_plain(rotation, k), ppca_plain(upper, k), mixture);
  ppca_multiply(p, 1, k, ppca_plain(loadings, p), ppca_plain(mixture, k), general);
  return PPCA_OK;
}

/* V, in terms of the latent variables of items. */
static double variance_of_sum(const ppca_model *model, const ppca_observed *observed,
                              const double *general) {
  const size_t p = model->used;
  const double *s = observed->covariance, *attenuation = observed->sample->preparation.attenuation;
  double total = (double)p;
  for (size_t j = 0; j < p; j++)
    for (size_t i = j + 1; i < p; i++)
      total += 2 * copysign(1, general[i] * general[j]) * s[i + j * p] / sqrt(s[i + i * p]) /
               sqrt(s[j + j * p]) /
               (attenuation ? attenuation[model->columns[i]] * attenuation[model->columns[j]] : 1);
  return total;
}

/* The model's share of common variance in the sum of a factor's columns, each with its loading's
 * sign. */
static double scale_omega(const ppca_model *model, const double *loadings, size_t factor,
                          double *sum) {
  const size_t p = model->used, k = model->k;
  double unique = 0, members = 0;
  for (size_t h = 0; h < k; h++)
    sum[h] = 0;
  for (size_t j = 0; j < p; j++) {
    if (ppca_dominant_factor(model->W, model->p, k, model->columns[j]) != factor)
      continue;
    members++;
    unique += 1 - ppca_common_variance(loadings, p, k, j);
    for (size_t h = 0; h < k; h++)
      sum[h] += copysign(1, model->W[model->columns[j] + factor * model->p]) * loadings[j + h * p];
  }
  const double common = ppca_dot(k, sum, sum);
  return members > 1 ? common / (common + unique) : NAN;
}

ppca_status ppca_find_reliability(ppca_run *run, const ppca_model *model,
                                  const ppca_observed *observed, ppca_assessment *result) {
  const size_t p = model->used, k = model->k;
  double *loadings = NULL, *general = ppca_zeros(run, p), *workspace = ppca_doubles(run, k);
  ppca_coding coding;
  ppca_whitened_model whitening;
  PPCA_TRY(ppca_coding_of(run, model, &coding));
  PPCA_TRY(ppca_whiten_model(run, &coding.model, &whitening));
  ppca_determinacy(&whitening, k, result->determinacy);
  PPCA_TRY(ppca_uncorrelated_loadings(run, model, &loadings));
  PPCA_TRY(ppca_standardise_loadings(run, model, loadings));
  for (size_t h = 0; h < k; h++)
    result->scale_omega[h] = scale_omega(model, loadings, h, workspace);
  if (!observed->covariance || p < 2 || k > PPCA_MOST_SCALES)
    return PPCA_OK;
  if (k > 0)
    PPCA_TRY(general_factor(run, loadings, p, k, general));
  double sum = 0;
  for (size_t j = 0; j < p; j++)
    sum += fabs(general[j]);
  const double total = isnan(sum) ? NAN : variance_of_sum(model, observed, general);
  if (!(total > 1e-6))
    return PPCA_OK;
  result->alpha = (double)p * (1 - (double)p / total) / (double)(p - 1);
  if (k == 0)
    return PPCA_OK;
  result->omega_total = 1 - ((double)p - ppca_dot(p * k, loadings, loadings)) / total;
  result->omega_hierarchical = sum * sum / total;
  return PPCA_OK;
}
