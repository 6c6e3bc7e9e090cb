/* The local optimum of the noise variances nearest to a start. */
#ifndef PPCA_NEWTON_H
#define PPCA_NEWTON_H

#include "factor/profile.h"

typedef struct ppca_optimum {
  double *psi; /* one for each group */
  double misfit;
  bool converged;
} ppca_optimum;

/* What a search has found already. A descent that is clearly heading for one of these, or for
 * something worse than `cutoff`, is given up, and gets an infinite misfit. */
typedef struct ppca_known {
  const ppca_optimum *optima;
  size_t count;
  double cutoff;
} ppca_known;

/* Descends from optimum->psi, which is first brought inside the bounds. `known` may be NULL. */
ppca_status ppca_newton(ppca_run *run, const ppca_problem *problem, size_t k,
                        const ppca_known *known, ppca_optimum *optimum);

/* The misfit that is worth this much log-likelihood, or that rounding may hide if that is more. */
double ppca_misfit_margin(const ppca_problem *problem, double loglik);

#endif
