/* Criteria that are functions of the covariance's eigenvalues: the Laplace approximation of Minka
 * (2000), PESEL (Sobczyk, Bogdan and Josse, 2017), and the GCV of Josse and Husson (2012). */
#include "criteria/criteria.h"

/* The dimension of the set of k orthonormal axes. */
static double frame_dimension(size_t p, size_t k) {
  return (double)p * (double)k - (double)k * (double)(k + 1) / 2;
}

/* -(n/2) [sum of log g_i over the first k + (p - k) log v], for g = d n / (n - 1). */
static void profile_loglik(const ppca_spectrum *spectrum, size_t levels, double *scores) {
  const double n = spectrum->n, p = (double)spectrum->p;
  ppca_isotropic_loglik(spectrum, levels, scores);
  for (size_t k = 0; k < levels; k++)
    scores[k] += n * p / 2 * (PPCA_LOG_2PI + 1 + log1p(-1 / n));
}

/* Minka's Laplace approximation. Its determinant is a sum over pairs i <= k, j > i, of which all
 * but the k terms in the noise variance carry over from k - 1. */
ppca_status ppca_score_minka(ppca_run *run, const ppca_case *data, double *scores) {
  const ppca_spectrum *spectrum = &data->analysis->sample->spectrum;
  const size_t p = spectrum->p;
  const double *d = spectrum->values, log_pi = PPCA_LOG_2PI - log(2);
  double prior = 0, pairs = 0;
  bool tied = false;
  profile_loglik(spectrum, data->levels, scores);
  for (size_t k = 1; k < data->levels && isfinite(scores[k]); k++) {
    const size_t last = k - 1;
    const double half = (double)(p - last) / 2, noise = ppca_isotropic_noise(d, p, k);
    tied |= d[last] - d[k] <= 1e-12 * d[last];
    prior += ppca_log_gamma(half) - half * log_pi - log(2);
    for (size_t j = k; j < p; j++)
      pairs += log(d[last] - d[j]);
    double against_noise = 0;
    for (size_t i = 0; i < k; i++) {
      pairs += i < last ? log(1 / d[last] - 1 / d[i]) : 0;
      against_noise += log(1 / noise - 1 / d[i]);
    }
    scores[k] += prior - (pairs + (double)(p - k) * against_noise) / 2 +
                 (frame_dimension(p, k) + (double)k) / 2 * (PPCA_LOG_2PI - log(spectrum->n));
    scores[k] = tied ? -INFINITY : scores[k];
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* The covariance of X', whose observations are the columns with their means still in them. For
 * x_j = c_j + m_j 1 it follows from the gram of the c_j and two sums over the columns. */
static ppca_status transposed_spectrum(ppca_run *run, const ppca_sample *sample,
                                       ppca_spectrum *spectrum) {
  const size_t n = sample->gram->order;
  const double p = (double)sample->p;
  double *matrix = ppca_copy(run, sample->gram->matrix, n * n), *mean = ppca_zeros(run, n);
  double *cross = ppca_zeros(run, n), *column = ppca_doubles(run, sample->rows.matrix->rows);
  const ppca_axes axes = {.values = ppca_doubles(run, n)};
  PPCA_TRY(ppca_allocated(run));
  double grand = 0, spread = 0;
  for (size_t j = 0; j < sample->p; j++)
    grand += sample->location[sample->columns[j]] / p;
  for (size_t j = 0; j < sample->p; j++) {
    const double offset =
        run->options->standardize ? 0 : sample->location[sample->columns[j]] - grand;
    ppca_sample_wide_column(sample, j, column);
    for (size_t i = 0; i < n; i++) {
      mean[i] += column[i] / p;
      cross[i] += offset * column[i] / p;
    }
    spread += offset * offset / p;
  }
  for (size_t j = 0; j < n; j++)
    for (size_t i = 0; i < n; i++)
      matrix[i + j * n] += cross[i] + cross[j] + spread - mean[i] * mean[j];
  PPCA_TRY(ppca_principal_axes_of(run, matrix, n, &axes));
  *spectrum = (ppca_spectrum){n, p, true, axes.values};
  while (spectrum->p > 1 && axes.values[spectrum->p - 1] <= 1e-14 * (double)n * axes.values[0])
    spectrum->p--;
  return PPCA_OK;
}

ppca_status ppca_score_pesel(ppca_run *run, const ppca_case *data, double *scores) {
  const ppca_sample *sample = data->analysis->sample;
  ppca_spectrum spectrum = sample->spectrum;
  if (sample->swapped && sample->rank_info.resolved != PPCA_RANK_NOISE_FREE)
    PPCA_TRY(transposed_spectrum(run, sample, &spectrum));
  const size_t p = spectrum.p, levels = ppca_min(data->levels, p);
  profile_loglik(&spectrum, levels, scores);
  for (size_t k = 0; k < levels; k++)
    scores[k] -= spectrum.n * (double)p / 2 * (1 + PPCA_LOG_2PI) +
                 (frame_dimension(p, k) + (double)(p + k + 1)) / 2 * log(spectrum.n);
  for (size_t k = levels; k < data->levels; k++)
    scores[k] = NAN;
  return PPCA_OK;
}

/* Josse and Husson's generalised cross-validation. */
ppca_status ppca_score_gcv(ppca_run *run, const ppca_case *data, double *scores) {
  (void)run;
  const ppca_sample *sample = data->analysis->sample;
  const size_t columns = sample->swapped ? sample->p : sample->spectrum.p;
  const double n = sample->n, p = (double)columns;
  double trailing = 0;
  for (size_t k = columns; k-- > 0;) {
    const double freedom = (n - 1 - (double)k) * (p - (double)k);
    trailing += sample->rank_info.eigenvalues[k];
    if (k < data->levels)
      scores[k] = freedom > 0 ? trailing * p * (n / freedom) * (n / freedom) : NAN;
  }
  scores[0] = trailing / p * (n / (n - 1));
  return PPCA_OK;
}
