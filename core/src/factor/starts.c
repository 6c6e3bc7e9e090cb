/* The starts of a search. Local optima differ mostly in which variables have a factor to
 * themselves, and so a variance at or near the floor. The moves here give such a factor, take one
 * away, or start afresh. */
#include "factor/internal.h"

#include <float.h>
#include <string.h>

/* So many further factors stand for the residuals, where those are not decomposed. */
enum { RESIDUAL_FACTORS = 4 };

/* The share of the variances that a shake draws afresh: enough to leave a basin, and few enough to
 * keep most of its factors. */
static const double shaken_share = 0.3;

void ppca_classical_start(const ppca_problem *problem, size_t k, double *psi) {
  const double share = 1 - (double)k / (2 * (double)problem->p);
  for (size_t g = 0; g < problem->noise.s; g++)
    psi[g] = k == 0 ? problem->noise.mean_variance[g] : share * problem->partial_variance[g];
}

/* The index of the rank-th largest merit, cycling. The merits are spent. */
static size_t ranked(double *merit, size_t count, size_t rank) {
  size_t best = 0;
  for (size_t round = 0; round <= rank % ppca_max(count, 1); round++) {
    for (size_t g = 0; g < count; g++)
      if (merit[g] > merit[best])
        best = g;
    merit[best] = -INFINITY;
  }
  return best;
}

/* A factor of its own would explain a variable's residual correlations, so its merit is the sum of
 * their squares. */
static ppca_status merit_from_trailing(ppca_run *run, const ppca_problem *problem, size_t fitted,
                                       const double *psi, double *merit) {
  const size_t p = problem->p;
  ppca_profile profile;
  PPCA_TRY(ppca_profile_init(run, problem, &profile));
  memcpy(profile.psi, psi, problem->noise.s * sizeof *psi);
  PPCA_TRY(ppca_profile_at(run, problem, fitted, &profile));
  for (size_t i = 0; i < p; i++) {
    double residual = 0, share = DBL_MIN;
    for (size_t m = profile.leading; m < p; m++) {
      const double v = profile.vectors[i + m * p], excess = 1 - profile.gamma[m];
      residual += excess * excess * v * v;
      share += v * v;
    }
    merit[problem->noise.group[i]] += residual / share;
  }
  return PPCA_OK;
}

/* The same from products, which reach only the largest part of the residuals. */
static ppca_status merit_from_leading(ppca_run *run, const ppca_problem *problem, size_t fitted,
                                      const double *psi, double *merit) {
  const size_t p = problem->p, k = ppca_min(fitted + RESIDUAL_FACTORS, p);
  ppca_factors more = {
      .k = k, .psi = ppca_copy(run, psi, problem->noise.s), .loadings = ppca_doubles(run, p * k)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_factors_extend(run, &problem->covariance, &problem->noise, 0, &more));
  for (size_t h = fitted; h < k; h++)
    for (size_t i = 0; i < p; i++) {
      const double loading = more.loadings[i + h * p];
      merit[problem->noise.group[i]] += loading * loading / psi[problem->noise.group[i]];
    }
  return PPCA_OK;
}

/* Sends the rank-th most deserving variance to the floor. `fitted` is the number of components that
 * psi was fitted with. */
static ppca_status push(ppca_run *run, const ppca_problem *problem, size_t fitted, size_t rank,
                        double *psi) {
  double *merit = ppca_zeros(run, problem->noise.s);
  PPCA_TRY(ppca_allocated(run));
  const bool has_trailing =
      problem->precision && (ppca_use_whole_residuals(run, problem->p) || problem->nuisance > 0);
  PPCA_TRY(
      (has_trailing ? merit_from_trailing : merit_from_leading)(run, problem, fitted, psi, merit));
  for (size_t g = 0; g < problem->noise.s; g++)
    if (!(psi[g] > problem->noise.floor[g]))
      merit[g] = 0;
  const size_t chosen = ranked(merit, problem->noise.s, rank);
  psi[chosen] = problem->noise.floor[chosen];
  return PPCA_OK;
}

/* Frees the rank-th lowest variance, against what its group leaves unexplained. */
static ppca_status free_lowest(ppca_run *run, const ppca_problem *problem, size_t rank,
                               double *psi) {
  double *merit = ppca_doubles(run, problem->noise.s);
  PPCA_TRY(ppca_allocated(run));
  for (size_t g = 0; g < problem->noise.s; g++)
    merit[g] = psi[g] > problem->noise.floor[g] ? -psi[g] / problem->partial_variance[g] : 0;
  const size_t chosen = ranked(merit, problem->noise.s, rank);
  psi[chosen] = problem->partial_variance[chosen];
  return PPCA_OK;
}

static void redraw(const ppca_problem *problem, ppca_random *random, double share, double *psi) {
  for (size_t g = 0; g < problem->noise.s; g++)
    if (ppca_uniform(random) < share)
      psi[g] = problem->partial_variance[g] * ppca_uniform(random);
}

/* Equal variances, whose loadings are the principal components in the columns' own units. */
static void level(const ppca_problem *problem, double *psi) {
  double mean = 0;
  for (size_t i = 0; i < problem->p; i++)
    mean += psi[problem->noise.group[i]] / (double)problem->p;
  for (size_t g = 0; g < problem->noise.s; g++)
    psi[g] = mean;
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
  memcpy(psi, base, problem->noise.s * sizeof *psi);
  if (attempt == 0 && !problem->definite) {
    level(problem, psi);
    return PPCA_OK;
  }
  if (move == REMOVE_FACTOR)
    return free_lowest(run, problem, rank, psi);
  if (move == SWAP_FACTOR || base == bases->fewer)
    return push(run, problem, move == SWAP_FACTOR ? k : k - 1, rank, psi);
  ppca_random random = ppca_random_stream(k, attempt);
  redraw(problem, &random, move == SHAKE ? shaken_share : 1, psi);
  return PPCA_OK;
}
