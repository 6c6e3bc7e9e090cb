/* Local optima differ mostly in which variables have a factor to themselves, and so a variance at
 * or near the floor. The moves here give such a factor, take one away, or start afresh. */
#include "factor/starts.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

void ppca_classical_start(const ppca_problem *problem, size_t k, double *psi) {
  const double share = 1 - (double)k / (2 * (double)problem->p);
  for (size_t g = 0; g < problem->s; g++)
    psi[g] = k == 0 ? problem->mean_variance[g] : share * problem->unexplained[g];
}

/* The index of the rank-th largest merit, cycling. The merits are spent. */
static size_t ranked(double *merit, size_t count, size_t rank) {
  size_t best = 0;
  for (size_t turn = 0; turn <= rank % count; turn++) {
    for (size_t g = 0; g < count; g++)
      if (merit[g] > merit[best])
        best = g;
    merit[best] = -INFINITY;
  }
  return best;
}

/* A factor of its own would explain a variable's residual correlations, so rank by their squares.
 * `fitted` is the number of components that psi was fitted with. */
static ppca_status push(ppca_run *run, const ppca_problem *problem, size_t fitted, size_t rank,
                        double *psi) {
  const size_t p = problem->p;
  ppca_profile profile;
  double *merit = ppca_zeros(run, problem->s);
  PPCA_TRY(ppca_profile_init(run, problem, &profile));
  memcpy(profile.psi, psi, problem->s * sizeof *psi);
  PPCA_TRY(ppca_profile_at(run, problem, fitted, &profile));
  for (size_t i = 0; i < p; i++) {
    double residual = 0, share = 1e-300;
    for (size_t m = profile.head; m < p; m++) {
      const double v = profile.vectors[i + m * p], excess = 1 - profile.gamma[m];
      residual += excess * excess * v * v;
      share += v * v;
    }
    const size_t g = problem->group[i];
    if (psi[g] > problem->floor[g])
      merit[g] += residual / share;
  }
  const size_t chosen = ranked(merit, problem->s, rank);
  psi[chosen] = problem->floor[chosen];
  return PPCA_OK;
}

/* Frees the rank-th lowest variance, against what its group leaves unexplained. */
static ppca_status release(ppca_run *run, const ppca_problem *problem, size_t rank, double *psi) {
  double *merit = ppca_doubles(run, problem->s);
  PPCA_TRY(ppca_allocated(run));
  for (size_t g = 0; g < problem->s; g++)
    merit[g] = psi[g] > problem->floor[g] ? -psi[g] / problem->unexplained[g] : 0;
  const size_t chosen = ranked(merit, problem->s, rank);
  psi[chosen] = problem->unexplained[chosen];
  return PPCA_OK;
}

static void redraw(const ppca_problem *problem, ppca_random *random, double share, double *psi) {
  for (size_t g = 0; g < problem->s; g++)
    if (ppca_uniform(random) < share)
      psi[g] = problem->unexplained[g] * ppca_uniform(random);
}

ppca_status ppca_exploring_start(ppca_run *run, const ppca_problem *problem, size_t k,
                                 const ppca_bases *bases, size_t attempt, double *psi) {
  enum { FRESH, ADD_FACTOR, REMOVE_FACTOR, SHAKE, FRESH_AGAIN, SWAP_FACTOR, MOVES };
  const size_t move = attempt % MOVES, rank = attempt / MOVES;
  const double *base = bases->same;
  if (move == ADD_FACTOR && bases->fewer)
    base = bases->fewer;
  if (move == REMOVE_FACTOR && bases->more)
    base = bases->more;
  memcpy(psi, base, problem->s * sizeof *psi);
  if (move == REMOVE_FACTOR)
    return release(run, problem, rank, psi);
  if (move == SWAP_FACTOR || base == bases->fewer)
    return push(run, problem, move == SWAP_FACTOR ? k : k - 1, rank, psi);
  ppca_random random = ppca_random_stream(k, attempt);
  redraw(problem, &random, move == SHAKE ? 0.3 : 1, psi);
  return PPCA_OK;
}
