/* The parameters of the E-step on the scores, and what follows from them without the data: the
 * posterior covariance (I + W' Psi^-1 W)^-1, the canonical rotation, and the parameter expansion of
 * Liu, Rubin and Wu (1998). */
#include "incomplete/internal.h"

#include <float.h>
#include <string.h>

/* Variables are taken in blocks, so that no temporary is as large as the state. */
enum { BLOCK = 512 };

ppca_layout ppca_layout_of(const ppca_scores_problem *problem, size_t k) {
  const size_t p = problem->cells->p, width = problem->nuisance_count + k + 1;
  return (ppca_layout){problem, p, problem->nuisance_count, k, width, p * (width + 1)};
}

double *ppca_state_of(ppca_run *run, const ppca_layout *layout, const ppca_solution *solution) {
  const size_t p = layout->p;
  double *state = ppca_doubles(run, layout->size);
  for (size_t j = 0; state && j < p; j++) {
    double *own = state + j * layout->width;
    for (size_t h = 0; h < layout->nuisance; h++)
      *own++ = layout->problem->nuisance[j + h * p];
    for (size_t h = 0; h < layout->k; h++)
      *own++ = solution->W[j + h * p];
    *own = solution->mean[j] + layout->problem->cells->shift[j];
    state[ppca_variances_at(layout) + j] = solution->psi[j];
  }
  return state;
}

void ppca_state_store(const ppca_layout *layout, const double *state, ppca_solution *solution) {
  const size_t p = layout->p;
  for (size_t j = 0; j < p; j++) {
    const double *own = state + j * layout->width + layout->nuisance;
    for (size_t h = 0; h < layout->k; h++)
      solution->W[j + h * p] = own[h];
    if (layout->problem->with_mean)
      solution->mean[j] = own[layout->k] - layout->problem->cells->shift[j];
    solution->psi[j] = state[ppca_variances_at(layout) + j];
  }
}

/* Replaces each variable's coefficients c by map c, where map is width x width. */
static ppca_status transform(ppca_run *run, const ppca_layout *layout, const double *map,
                             double *state) {
  const size_t width = layout->width;
  ppca_block *mark = ppca_mark(run);
  double *block = ppca_doubles(run, width * BLOCK);
  PPCA_TRY(ppca_allocated(run));
  for (size_t first = 0; first < layout->p; first += BLOCK) {
    const size_t count = ppca_min(BLOCK, layout->p - first);
    ppca_multiply(width, count, width, ppca_plain(map, width),
                  ppca_plain(state + first * width, width), block);
    memcpy(state + first * width, block, count * width * sizeof *block);
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

/* The lower triangle of the sum of presence[j] c c' / psi[j] over the variables' coefficients. */
static ppca_status sum_information(ppca_run *run, const ppca_layout *layout, const double *state,
                                   const double *presence, double *sum) {
  const size_t width = layout->width;
  const double *psi = state + ppca_variances_at(layout);
  double *block = ppca_doubles(run, width * BLOCK);
  PPCA_TRY(ppca_allocated(run));
  memset(sum, 0, width * width * sizeof *sum);
  for (size_t first = 0; first < layout->p; first += BLOCK) {
    const size_t count = ppca_min(BLOCK, layout->p - first);
    for (size_t i = 0, j = first; i < count; i++, j++) {
      const double root = sqrt((presence ? presence[j] : 1) / psi[j]);
      for (size_t h = 0; h < width; h++)
        block[h + i * width] = root * state[h + j * width];
    }
    ppca_add_square(width, count, 1, ppca_plain(block, width), sum, width);
  }
  return PPCA_OK;
}

/* Takes from W, and from a free mean, their regression on F. Weighted by inv(Psi), it moves no
 * large value into a quiet variable. */
static ppca_status remove_nuisance(ppca_run *run, const ppca_layout *layout, double *state,
                                   double *map) {
  const size_t width = layout->width, nuisance = layout->nuisance;
  const size_t count = layout->k + layout->problem->with_mean;
  const size_t *all = ppca_sequence(run, width);
  double *factor = ppca_doubles(run, nuisance * nuisance),
         *slopes = ppca_doubles(run, nuisance * count);
  PPCA_TRY(sum_information(run, layout, state, NULL, map));
  ppca_mirror(map, width);
  ppca_gather(map, width, all, nuisance, all, nuisance, factor);
  ppca_gather(map, width, all, nuisance, all + nuisance, count, slopes);
  if (!ppca_cholesky(factor, nuisance))
    return PPCA_OK;
  ppca_cholesky_solve(factor, nuisance, slopes, count);
  ppca_identity(map, width);
  for (size_t h = 0; h < count; h++)
    for (size_t f = 0; f < nuisance; f++)
      map[nuisance + h + f * width] = -slopes[f + h * nuisance];
  return transform(run, layout, map, state);
}

ppca_status ppca_state_canonise(ppca_run *run, const ppca_layout *layout, double *state) {
  const size_t width = layout->width, k = layout->k, corner = layout->nuisance * (width + 1);
  ppca_block *mark = ppca_mark(run);
  double *map = ppca_doubles(run, width * width), *axes = ppca_doubles(run, k * k);
  double *values = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  if (layout->nuisance > 0)
    PPCA_TRY(remove_nuisance(run, layout, state, map));
  if (k > 1) {
    PPCA_TRY(sum_information(run, layout, state, NULL, map));
    for (size_t h = 0; h < k; h++)
      memcpy(axes + h * k, map + corner + h * width, k * sizeof *axes);
    PPCA_TRY(ppca_eigen(run, axes, k, values, true));
    ppca_identity(map, width);
    for (size_t h = 0; h < k; h++)
      for (size_t l = 0; l < k; l++)
        map[corner + h + l * width] = axes[l + (k - 1 - h) * k];
    PPCA_TRY(transform(run, layout, map, state));
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_state_posterior(ppca_run *run, const ppca_layout *layout, const double *state,
                                 const double *presence, double *covariance) {
  const size_t width = layout->width, order = width - 1;
  ppca_block *mark = ppca_mark(run);
  double *packed = ppca_zeros(run, ppca_triangle(width)), logdet = 0;
  size_t rank = 0;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(sum_information(run, layout, state, presence, covariance));
  for (size_t h = 0; h < order; h++)
    for (size_t l = 0; l <= h; l++)
      packed[ppca_triangle(h) + l] = covariance[h + l * width] + (l == h && h >= layout->nuisance);
  PPCA_TRY(ppca_solve_systems(run, &(ppca_systems){1, order, packed, packed + ppca_triangle(order),
                                                   .logdet = &logdet, .rank = &rank}));
  for (size_t h = 0; h < width; h++)
    for (size_t l = 0; l <= h; l++)
      covariance[h + l * width] = covariance[l + h * width] = packed[ppca_triangle(h) + l];
  ppca_release(run, mark);
  return PPCA_OK;
}

/* By Woodbury's identity it is (1 - leverage) / psi. */
ppca_status ppca_state_precisions(ppca_run *run, const ppca_layout *layout, const double *state,
                                  double *precision) {
  const size_t width = layout->width;
  const double *psi = state + ppca_variances_at(layout);
  ppca_block *mark = ppca_mark(run);
  double *covariance = ppca_doubles(run, width * width), *block = ppca_doubles(run, width * BLOCK);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_state_posterior(run, layout, state, NULL, covariance));
  for (size_t first = 0; first < layout->p; first += BLOCK) {
    const size_t count = ppca_min(BLOCK, layout->p - first);
    ppca_multiply(width, count, width, ppca_plain(covariance, width),
                  ppca_plain(state + first * width, width), block);
    for (size_t i = 0, j = first; i < count; i++, j++) {
      const double uncertain = ppca_short_dot(block + i * width, state + j * width, width);
      precision[j] = fmax(1 - uncertain / psi[j], DBL_EPSILON) / psi[j];
    }
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

double ppca_state_unexplained(const ppca_layout *layout, const double *state, size_t j,
                              double precision) {
  const double *loadings = state + j * layout->width + layout->nuisance;
  double variance = state[ppca_variances_at(layout) + j];
  for (size_t h = 0; h < layout->k; h++)
    variance += loadings[h] * loadings[h];
  return 1 / (precision * variance);
}

double ppca_state_least_unexplained(const ppca_layout *layout, const double *state,
                                    const double *precision) {
  double least = 1;
  for (size_t j = 0; j < layout->p; j++)
    least = fmin(least, ppca_state_unexplained(layout, state, j, precision[j]));
  return least;
}

/* Liu, Rubin and Wu's parameter expansion: the scores' own mean and covariance are estimated too,
 * and then moved into the coefficients. Plain EM would take about signal / noise steps to do so. */
ppca_status ppca_state_expand(ppca_run *run, const ppca_layout *layout, const double *moments,
                              double *update) {
  const size_t width = layout->width, k = layout->k, nuisance = layout->nuisance;
  const double n = layout->problem->cells->n, *sum = moments + ppca_triangle(width - 1) + nuisance;
  double *root = ppca_doubles(run, k * k), *map = ppca_doubles(run, width * width);
  PPCA_TRY(ppca_allocated(run));
  ppca_identity(map, width);
  for (size_t h = 0; h < k; h++) {
    const double mean = layout->problem->with_mean ? sum[h] / n : 0;
    map[width - 1 + (nuisance + h) * width] = mean;
    for (size_t l = 0; l <= h; l++)
      root[h + l * k] = (moments[ppca_triangle(nuisance + h) + nuisance + l] - mean * sum[l]) / n;
  }
  if (k == 0 || !ppca_cholesky(root, k))
    return PPCA_OK;
  for (size_t h = 0; h < k; h++)
    for (size_t l = 0; l <= h; l++)
      map[nuisance + l + (nuisance + h) * width] = root[h + l * k];
  return transform(run, layout, map, update);
}
