/* Probabilistic PCA in closed form, and the complexity of every model. */
#ifndef PPCA_ISOTROPIC_H
#define PPCA_ISOTROPIC_H

#include "base/run.h"

/* The data as the isotropic models see them. */
typedef struct ppca_spectrum {
  size_t p;
  double n;
  bool with_mean; /* the mean was estimated */
  double *values; /* p, descending; positive, or zero beyond the rank of noise-free data */
} ppca_spectrum;

/* The most components that the spectrum can be fitted with. */
size_t ppca_spectrum_limit(const ppca_spectrum *spectrum);

/* Maximised log-likelihoods for 0..levels - 1 components; +Inf where no noise is left. */
void ppca_isotropic_loglik(const ppca_spectrum *spectrum, size_t levels, double *loglik);
double ppca_saturated_loglik(const ppca_spectrum *spectrum);

/* The mean of values[k..p). */
double ppca_isotropic_noise(const double *values, size_t p, size_t k);

/* Turns the leading eigenvectors in solution->W into loadings, and sets psi to the noise. */
void ppca_isotropic_solution(const double *values, double noise, const ppca_solution *solution);

/* The highest sBIC of any k under a uniform prior, less the saturated log-likelihood. */
ppca_status ppca_isotropic_merit(ppca_run *run, const ppca_spectrum *spectrum, double *merit);

/* Free parameters of the covariance with k components and s noise variances, and how many fewer
 * that is than the saturated model has. */
double ppca_dimension(size_t p, size_t k, size_t s);
double ppca_freedom(size_t p, size_t k, size_t s);

/* Parameters of the mean: p, or 0. */
double ppca_mean_dimension(const ppca_spectrum *spectrum);

/* lambda log n, with the mean's share. */
double ppca_sbic_penalty(const ppca_spectrum *spectrum, double log_n, size_t k, size_t r, size_t s);
double ppca_bic_penalty(const ppca_spectrum *spectrum, size_t k, size_t s);

#endif
