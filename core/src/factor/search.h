/* The search for the global optimum of one noise structure, over several k at once. Starts run in
 * batches whose make-up and order do not depend on the number of threads. */
#ifndef PPCA_SEARCH_H
#define PPCA_SEARCH_H

#include "factor/newton.h"

typedef struct ppca_search ppca_search;

/* How hard to look at one k. */
typedef enum ppca_effort {
  PPCA_EFFORT_NONE,
  PPCA_EFFORT_NEIGHBOURS, /* the classical start, and the best fits at k - 1 and k + 1 */
  PPCA_EFFORT_FULL        /* those, then exploring until that stops paying */
} ppca_effort;

/* A search over first <= k < end, in working memory. */
ppca_status ppca_search_create(ppca_run *run, const ppca_problem *problem, size_t first, size_t end,
                               ppca_search **search);

/* Queues a start: these variances, or the classical start for NULL. The option `starts` caps them.
 */
ppca_status ppca_search_offer(ppca_run *run, ppca_search *search, size_t k, const double *psi);

/* Runs what is queued. */
ppca_status ppca_search_flush(ppca_run *run, ppca_search *search);

/* Spends effort[k - first] on each k. *advanced says whether any start was still to be made. */
ppca_status ppca_search_refine(ppca_run *run, ppca_search *search, const ppca_effort *effort,
                               bool *advanced);

/* NULL before the first start at that k. */
const ppca_optimum *ppca_search_best(const ppca_search *search, size_t k);

/* The whole search for one k. With `warm`, best->psi is a start too. */
ppca_status ppca_search_one(ppca_run *run, const ppca_problem *problem, size_t k, bool warm,
                            ppca_effort effort, ppca_optimum *best);

/* The effort that a model deserves when its score is `gap` below the best. */
ppca_effort ppca_effort_for(const ppca_run *run, size_t p, double n, double gap);

#endif
