/* The E-step. */
#ifndef PPCA_EXPECTATION_H
#define PPCA_EXPECTATION_H

#include "missing/patterns.h"

/* A Gaussian is one array: p means, then the p x p covariance. So are expected moments. */
static inline size_t ppca_gaussian_size(size_t p) {
  return p * (p + 1);
}

typedef struct ppca_expectation {
  double *moments;    /* expected under the Gaussian, given the observed cells */
  double loglik;      /* of the observed cells; -Inf if the covariance is not positive definite */
  double least_share; /* of a variable's variance that all the others leave unexplained */
} ppca_expectation;

/* Without `with_mean` the moments are about the Gaussian's own mean, which they repeat. */
ppca_status ppca_expect(ppca_run *run, const ppca_patterns *patterns, bool with_mean,
                        const double *gaussian, ppca_expectation *expectation);

#endif
