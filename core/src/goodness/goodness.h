/* The test of a model against the saturated one. */
#ifndef PPCA_GOODNESS_GOODNESS_H
#define PPCA_GOODNESS_GOODNESS_H

#include "fit/fit.h"

/* ---- fitted.c ---- */

/* The p x p covariance that a solution implies on the sample's scale: of the latent variables, if
 * columns are ordinal, and apart from the null space. `loadings`, unless NULL, receives its W. */
ppca_status ppca_fitted_covariance(ppca_run *run, const ppca_sample *sample,
                                   const ppca_solution *solution, double **covariance,
                                   double **loadings);

/* ---- test.c ---- */

/* A model that was fitted to other rows. */
typedef struct ppca_given_model {
  const double *covariance; /* as above */
  double n;                 /* of those rows; Inf for parameters that are known */
  double discrepancy;       /* on the present rows */
} ppca_given_model;

typedef struct ppca_test_request {
  const ppca_analysis *analysis;
  const ppca_solution *estimate; /* its winner, with loadings */
  double discrepancy;            /* F of the likelihood ratio; NaN if there is none */
  bool assessing; /* indices are wanted, and the normal test of own rows is left uncorrected */
  const ppca_given_model *given_model; /* if not NULL, its parameters are tested too */
} ppca_test_request;

/* What is not known is NaN. */
typedef struct ppca_fit_test {
  ppca_test kind;
  double statistic, freedom;
  const char *note; /* why it is NaN or in doubt, or NULL */
  /* For the indices: `index_statistic` is chi-square on that freedom, with the non-centrality
   * multiplier F for the population's discrepancy F. A test of residuals also estimates the F of
   * independent columns. */
  double index_statistic, multiplier, independence;
  const char *index_note;
  bool overlapping; /* the rows resemble the given model's own, so its parameters are not tested */
} ppca_fit_test;

static inline ppca_fit_test ppca_unknown_test(ppca_test kind) {
  return (ppca_fit_test){kind, NAN, NAN, NULL, NAN, NAN, NAN, NULL, false};
}

/* F of the likelihood ratio between a fit and the saturated model. */
static inline double ppca_discrepancy_of(const ppca_sample *sample, const ppca_saturated *saturated,
                                         const ppca_solution *fit) {
  return 2 * (saturated->loglik - fit->loglik) / sample->n;
}

/* Whether the sample is tested by its residuals, not by a likelihood ratio. */
bool ppca_lacks_likelihood_ratio(const ppca_run *run, const ppca_sample *sample);

ppca_status ppca_test_fit(ppca_run *run, const ppca_test_request *request, ppca_fit_test *test);

#endif
