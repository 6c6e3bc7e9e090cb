/* The best few distinct local optima with one k, in order of their discrepancy. */
#include "factor/internal.h"

/* Optima whose log-likelihoods differ by less are taken to be one. */
static const double same_loglik = 1e-4;

/* One duplicate replaces another only if it gains this share of that, so rounding does not decide.
 */
static const double real_gain = 0.01;

bool ppca_pool_offer(ppca_pool *pool, const ppca_problem *problem, ppca_optimum *found) {
  const double margin = ppca_discrepancy_margin(problem, same_loglik);
  const bool improves =
      pool->count == 0 || found->discrepancy < pool->optima[0].discrepancy - margin;
  pool->stale = improves ? 0 : pool->stale + 1;
  if (isinf(found->discrepancy))
    return false;
  size_t place = 0;
  while (place < pool->count && fabs(found->discrepancy - pool->optima[place].discrepancy) > margin)
    place++;
  if (place < pool->count) {
    if (found->discrepancy > pool->optima[place].discrepancy - real_gain * margin &&
        (pool->optima[place].converged || !found->converged))
      return false;
  } else if (pool->count < PPCA_POOL_SIZE) {
    pool->marks[pool->count++] = 0;
  } else if (found->discrepancy < pool->optima[--place].discrepancy) {
    pool->marks[place] = 0;
  } else {
    return false;
  }
  const ppca_optimum entering = *found;
  const unsigned marks = pool->marks[place];
  found->psi = pool->optima[place].psi;
  for (; place > 0 && pool->optima[place - 1].discrepancy > entering.discrepancy; place--) {
    pool->optima[place] = pool->optima[place - 1];
    pool->marks[place] = pool->marks[place - 1];
  }
  pool->optima[place] = entering;
  pool->marks[place] = marks;
  return place == 0;
}

ppca_known_optima ppca_pool_known(const ppca_pool *pool) {
  const bool full = pool->count == PPCA_POOL_SIZE;
  return (ppca_known_optima){pool->optima, pool->count,
                             full ? pool->optima[PPCA_POOL_SIZE - 1].discrepancy : INFINITY};
}
