/* The likelihood of probabilistic PCA (Tipping and Bishop, 1999), and the learning coefficients of
 * Drton, McCormack and Windisch. With eigenvalues d, and v the mean of those after the k-th,
 *
 *   loglik = -n/2 (p log(2 pi) + p + sum(log d_1..k) + (p - k) log v)
 *   lambda = (p k + r (p - k + 1) + 2 s) / 4
 *
 * for k components and s noise variances, when the truth has r components. */
#include "sbic/sbic.h"

#include <math.h>

double ppca_learning_coefficient(double p, double k, double r, double s) {
  return r > k ? NAN : (p * k + r * (p - k + 1) + 2 * s) / 4;
}

double ppca_degrees_of_freedom(size_t p, size_t k, size_t s) {
  const double left = (double)(p - k);
  return fmax(left * (left + 1) / 2 - (double)s, 0);
}

double ppca_parameter_count(size_t p, size_t k, size_t s) {
  return (double)p * (double)(p + 1) / 2 - ppca_degrees_of_freedom(p, k, s);
}

double ppca_mean_dimension(const ppca_spectrum *spectrum) {
  return spectrum->with_mean ? (double)spectrum->p : 0;
}

double ppca_sbic_penalty(const ppca_spectrum *spectrum, double log_n, size_t k, size_t r,
                         size_t s) {
  return log_n * (ppca_learning_coefficient((double)spectrum->p, (double)k, (double)r, (double)s) +
                  ppca_mean_dimension(spectrum) / 2);
}

double ppca_bic_penalty(const ppca_spectrum *spectrum, size_t k, size_t s) {
  return log(spectrum->n) *
         (ppca_parameter_count(spectrum->p, k, s) + ppca_mean_dimension(spectrum)) / 2;
}

size_t ppca_spectrum_limit(const ppca_spectrum *spectrum) {
  size_t limit = 0;
  while (limit + 1 < spectrum->p && (!spectrum->values || spectrum->values[limit] > 0))
    limit++;
  return limit;
}

double ppca_isotropic_noise(const double *values, size_t p, size_t k) {
  double trailing = 0;
  for (size_t i = p; i-- > k;)
    trailing += values[i];
  return trailing / (double)(p - k);
}

void ppca_isotropic_solution(const double *values, double noise, const ppca_solution *solution) {
  const size_t p = solution->count;
  for (size_t j = 0; j < solution->k; j++) {
    const double length = sqrt(fmax(values[j] - noise, 0));
    for (size_t i = 0; i < p; i++)
      solution->W[i + j * p] *= length;
  }
  for (size_t i = 0; i < p; i++)
    solution->psi[i] = noise;
}

void ppca_isotropic_loglik(const ppca_spectrum *spectrum, size_t levels, double *loglik) {
  const size_t p = spectrum->p;
  double trailing = 0, leading = 0;
  for (size_t k = p; k-- > 0;) {
    trailing += spectrum->values[k];
    if (k < levels)
      loglik[k] = (double)(p - k) * log(trailing / (double)(p - k));
  }
  for (size_t k = 0; k < levels; k++) {
    loglik[k] = -spectrum->n / 2 * ((double)p * (PPCA_LOG_2PI + 1) + leading + loglik[k]);
    leading += log(spectrum->values[k]);
  }
}

double ppca_saturated_loglik(const ppca_spectrum *spectrum) {
  double logdet = 0;
  for (size_t i = 0; i < spectrum->p; i++)
    logdet += log(spectrum->values[i]);
  return -spectrum->n / 2 * ((double)spectrum->p * (PPCA_LOG_2PI + 1) + logdet);
}
