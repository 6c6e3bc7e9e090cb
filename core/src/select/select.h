/* Fitting and scoring all candidate models of a sample. */
#ifndef PPCA_SELECT_H
#define PPCA_SELECT_H

#include "sample/sample.h"
#include "sbic/lattice.h"

typedef struct ppca_contest {
  ppca_sample sample;
  ppca_lattice lattice;
  bool fixed;       /* only one k is a candidate */
  double saturated; /* its log-likelihood; NaN if it has no maximum */
  /* The sample's covariance, or with missing values the saturated fit's; NULL if unknown. */
  const double *covariance;
  size_t winner; /* a cell of the lattice */
  ppca_solution solution;
} ppca_contest;

static inline size_t ppca_winning_k(const ppca_contest *contest) {
  return contest->winner % contest->lattice.levels;
}

static inline const ppca_partition *ppca_winning_partition(const ppca_contest *contest) {
  return &contest->lattice.partitions[contest->winner / contest->lattice.levels];
}

/* Fits and scores the models of contest->sample: those with k components, or all for PPCA_AUTO.
 * `known` is as for ppca_fit. */
ppca_status ppca_hold_contest(ppca_run *run, ppca_contest *contest, size_t k,
                              const ppca_solution *known);

/* Each fills the lattice, the winner and its solution. */
ppca_status ppca_contest_complete(ppca_run *run, ppca_contest *contest, const ppca_solution *known);
ppca_status ppca_contest_incomplete(ppca_run *run, ppca_contest *contest,
                                    const ppca_solution *known);

/* Whether a known solution has this log-likelihood, and so belongs to these data. */
static inline bool ppca_reproduces(const ppca_solution *known, double loglik) {
  return fabs(loglik - known->loglik) <= 1e-5 + 1e-10 * fabs(loglik);
}

/* The warnings about the winner's fit, and about the choice of k. */
ppca_status ppca_warn_of_fit(ppca_run *run, const ppca_contest *contest);
ppca_status ppca_warn_of_choice(ppca_run *run, const ppca_contest *contest);

/* The contest as part of the caller's result. */
ppca_status ppca_publish_selection(ppca_run *run, const ppca_contest *contest,
                                   ppca_selection **selection);

#endif
