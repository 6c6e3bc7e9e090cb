/* Limited-memory BFGS for a function whose last few arguments are variances with bounds. It serves
 * the likelihoods of complete and of incomplete data, each with Fisher's scoring as preconditioner,
 * and least squares. */
#ifndef PPCA_BASE_LBFGS_H
#define PPCA_BASE_LBFGS_H

#include "base/base.h"

typedef struct ppca_iterate {
  double *x, *gradient;
  double value;    /* infinite where it cannot be computed */
  double rounding; /* of the value */
  void *details;   /* the objective's own */
} ppca_iterate;

typedef struct ppca_objective {
  size_t size, variances;        /* arguments, and the variances at their end */
  const double *floor, *ceiling; /* for each variance; the second may be NULL */
  /* Fills in an iterate at its x. */
  ppca_status (*evaluate)(ppca_run *run, void *context, ppca_iterate *at);
  /* Multiplies a vector by an approximate inverse of the Hessian. */
  void (*precondition)(void *context, const ppca_iterate *at, double *vector);
  void *context;
} ppca_objective;

enum { PPCA_MOST_PAIRS = 8 };

/* A step s, the change y of the gradient over it, and s' y. */
typedef struct ppca_lbfgs_pair {
  double *step, *change, curvature;
} ppca_lbfgs_pair;

typedef struct ppca_lbfgs {
  ppca_objective objective;
  ppca_iterate current, trial;
  double *direction; /* uphill */
  size_t depth, count;
  ppca_lbfgs_pair pairs[PPCA_MOST_PAIRS]; /* newest first */
  size_t evaluations;
} ppca_lbfgs;

/* Allocates all but the iterates' details, for `depth` pairs. The caller then sets current.x, and
 * evaluates it. */
ppca_status ppca_lbfgs_init(ppca_run *run, const ppca_objective *objective, size_t depth,
                            ppca_lbfgs *lbfgs);

/* Finds the next direction, and returns the decrease that it predicts. */
double ppca_lbfgs_direction(ppca_lbfgs *lbfgs);

/* Searches along it, and says whether the current iterate has moved. */
ppca_status ppca_lbfgs_search(ppca_run *run, ppca_lbfgs *lbfgs, bool *moved);

/* Iterates until the value has less than `tolerance` to fall, or a limit of steps is reached. */
ppca_status ppca_lbfgs_minimise(ppca_run *run, ppca_lbfgs *lbfgs, double tolerance,
                                bool *converged);

/* Makes the trial the current iterate. */
void ppca_lbfgs_accept(ppca_lbfgs *lbfgs);

#endif
