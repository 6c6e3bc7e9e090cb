/* The parts of the global search, and the objective of L-BFGS. */
#ifndef PPCA_FACTOR_INTERNAL_H
#define PPCA_FACTOR_INTERNAL_H

#include "base/lbfgs.h"
#include "factor/factor.h"

/* ---- pool.c ----
 * The best few distinct optima that a search has found with one k. */

/* The runners-up are kept because they often lead to the best fit of a neighbouring k. */
enum { PPCA_POOL_SIZE = 3 };

typedef struct ppca_pool {
  size_t count;
  ppca_optimum optima[PPCA_POOL_SIZE]; /* best first; each has space for its variances */
  unsigned marks[PPCA_POOL_SIZE];      /* the caller's; zero for a new optimum */
  size_t stale;                        /* offers since the best last improved */
} ppca_pool;

/* Takes an optimum in place of its duplicate or of the worst, unless it is worse. The pool swaps
 * its space for found->psi. Returns whether it is now the best. */
bool ppca_pool_offer(ppca_pool *pool, const ppca_problem *problem, ppca_optimum *found);

ppca_known_optima ppca_pool_known(const ppca_pool *pool);

/* ---- starts.c ----
 * Starting points for the noise variances. */

/* Joreskog's start, which is the exact answer for k = 0. */
void ppca_classical_start(const ppca_problem *problem, size_t k, double *psi);

/* The best variances so far with k components, and with one fewer and one more (or NULL). */
typedef struct ppca_bases {
  const double *same, *fewer, *more;
} ppca_bases;

/* The attempt-th start of a fixed sequence that explores round the bases. */
ppca_status ppca_exploring_start(ppca_run *run, const ppca_problem *problem, size_t k,
                                 const ppca_bases *bases, size_t attempt, double *psi);

/* ---- deviance.c ----
 * The deviance of Sigma = W W' + Psi as a function of W and Psi together, with its gradient and an
 * approximate inverse of its Fisher information. One product of S with k vectors gives them all. */

/* Each variable is measured in a unit of its own, common to its group, which keeps every term far
 * from overflow. */
typedef struct ppca_deviance {
  const ppca_operator *covariance;
  const ppca_noise *noise;
  size_t p, k;
  double *scaling, *variance;           /* p: one over the unit, and S_ii in that unit */
  double *psi, *weighted, *image, *sum; /* workspace: p, then p x k each */
  double *square[3];                    /* workspace: k x k each */
} ppca_deviance;

/* An iterate has the p x k loadings and then the s variances. These are its details. */
typedef struct ppca_deviance_terms {
  double *regression;  /* U = Sigma^-1 W */
  double *reliability; /* N = W' Sigma^-1 W */
  double *information; /* of each variance */
} ppca_deviance_terms;

/* The units are the roots of these variances of the groups. */
ppca_status ppca_deviance_init(ppca_run *run, const ppca_operator *covariance,
                               const ppca_noise *noise, size_t k, const double *psi,
                               ppca_deviance *deviance);
ppca_status ppca_deviance_terms_init(ppca_run *run, const ppca_deviance *deviance,
                                     ppca_deviance_terms *point);

/* The objective's two functions, whose context is a ppca_deviance. The value is infinite where
 * rounding has left Sigma indefinite. */
ppca_status ppca_deviance_at(ppca_run *run, void *context, ppca_iterate *iterate);

/* Turns a gradient into the step against which Fisher scoring would move, if the loadings and each
 * variance were estimated apart. For the loadings that is one step of the power method. */
void ppca_scoring_step(void *context, const ppca_iterate *iterate, double *gradient);

#endif
