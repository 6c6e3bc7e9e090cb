/* EM round the complete-data fits. */
#ifndef PPCA_EM_H
#define PPCA_EM_H

#include "factor/search.h"
#include "missing/expectation.h"

typedef struct ppca_em_model {
  const ppca_patterns *patterns;
  bool with_mean;
  const ppca_partition *partition; /* NULL for the saturated model */
  size_t k;
} ppca_em_model;

typedef struct ppca_em_fit {
  ppca_solution solution;    /* W has room for p x p */
  ppca_expectation expected; /* under that solution */
  size_t heywood;
  bool collapsed; /* the covariance went singular: the likelihood has no maximum */
} ppca_em_fit;

/* Allocates a fit, and sets it to independent variables with the observed variances. */
ppca_status ppca_em_fit_init(ppca_run *run, const ppca_patterns *patterns, ppca_em_fit *fit);
void ppca_em_fit_copy(ppca_em_fit *to, const ppca_em_fit *from);

/* Recomputes the expectation, the log-likelihood and the count of variances at their floor. */
ppca_status ppca_em_evaluate(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit);

/* The M-step: the model's fit to the given moments, searched for with this effort from the fit's
 * present variances. It does not evaluate. *gain, if not NULL, is what the search added to the
 * expected log-likelihood. PPCA_ERROR_NUMERICAL means that the moments are singular. */
ppca_status ppca_em_maximise(ppca_run *run, const ppca_em_model *model, const double *moments,
                             ppca_effort effort, ppca_em_fit *fit, double *gain);

/* Climbs from an evaluated fit, of this model or a smaller one, to a local maximum. */
ppca_status ppca_em_climb(ppca_run *run, const ppca_em_model *model, ppca_em_fit *fit);

/* From a local maximum, climbs on from any better optimum of the completed data. */
ppca_status ppca_em_explore(ppca_run *run, const ppca_em_model *model, ppca_effort effort,
                            ppca_em_fit *fit);

#endif
