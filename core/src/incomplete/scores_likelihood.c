/* The E-step on the factor scores (Rubin and Thayer, 1982), with the likelihood and its gradient.
 *
 * With c a variable's coefficients, an observation's scores s have the posterior precision
 * P = prior + sum c c' / psi over the variables that it shows. Each variable then gets A = sum E
 * ss' and b = sum x E s over its cells, and so its expected residual squares rss = x'x - 2 c'b +
 * c'A c.
 *
 *   -2 loglik = constant + sum_variables (count log psi + rss / psi) + sum_observations (logdet P +
 *               E z'z - rank P)
 *
 * is stationary in the posterior, so errors in that count only when squared. */
#include "incomplete/internal.h"

#include <float.h>
#include <string.h>

/* A pivot below this share of its full size is what rounding left of a zero. */
static const double null_pivot = 1e-12;

/* The totals: these, and for an update the packed sum of E ss'. */
enum { DEVIANCE, LOGDET, RANK, MAGNITUDE, SECOND_MOMENTS };

typedef struct Step {
  const ppca_layout *layout;
  const double *state, *psi;
  const ppca_evaluation *wanted;
  double *least_score, *least_coefficient; /* width pivots each */
  const ppca_simd *loops;
} Step;

static ppca_status accumulate_coefficients(ppca_run *run, const void *context,
                                           const ppca_vector_block *block) {
  (void)run;
  const Step *step = context;
  const size_t width = step->layout->width;
  for (size_t i = 0, j = block->first; i < block->count; i++, j++) {
    const double *own = step->state + j * width, inverse = 1 / step->psi[j];
    double *packed = block->plain + i * block->plain_step;
    for (size_t h = 0; h < width; packed += ++h) {
      const double weighted = block->times_value[h + i * block->times_value_step] =
          own[h] * inverse;
      for (size_t l = 0; l <= h; l++)
        packed[l] = weighted * own[l];
    }
  }
  return PPCA_OK;
}

static ppca_status solve_block(ppca_run *run, const ppca_vector_block *block, size_t order,
                               const double *least, double *logdet, size_t *rank) {
  return ppca_solve_systems(run, &(ppca_systems){block->count, order, block->plain,
                                                 block->times_value, block->plain_step,
                                                 block->times_value_step, least, logdet, rank});
}

/* From the posterior's covariance and mean to the observation's terms of A and b. */
static void weigh_posterior(const Step *step, size_t observation, double *moments, double *scores) {
  const size_t width = step->layout->width, size = ppca_triangle(width);
  const ppca_evaluation *wanted = step->wanted;
  const double weight =
      (wanted->weight ? wanted->weight : step->layout->problem->cells->weight)[observation];
  memset(moments + size - width, 0, width * sizeof *moments);
  scores[width - 1] = 1;
  if (wanted->scores)
    memcpy(wanted->scores + observation * width, scores, width * sizeof *scores);
  if (wanted->residual_df)
    memset(scores, 0, (width - 1) * sizeof *scores);
  step->loops->add_square(width, weight, weight, scores, moments);
  for (size_t h = 0; h < width; h++)
    scores[h] *= weight;
}

static ppca_status infer_scores(ppca_run *run, const void *context,
                                const ppca_vector_block *block) {
  const Step *step = context;
  const size_t nuisance = step->layout->nuisance, order = step->layout->width - 1;
  double logdet[PPCA_PANEL_LINES];
  size_t rank[PPCA_PANEL_LINES];
  for (size_t i = 0; i < block->count; i++) {
    double *precision = block->plain + i * block->plain_step;
    for (size_t h = 0; h < order; h++) {
      block->times_value[h + i * block->times_value_step] -= precision[ppca_triangle(order) + h];
      precision[ppca_triangle(h) + h] += h >= nuisance;
    }
  }
  PPCA_TRY(solve_block(run, block, order, step->least_score, logdet, rank));
  for (size_t i = 0; i < block->count; i++) {
    double *moments = block->plain + i * block->plain_step;
    weigh_posterior(step, block->first + i, moments,
                    block->times_value + i * block->times_value_step);
    const double weight = moments[ppca_triangle(order) + order];
    block->totals[LOGDET] += weight * logdet[i];
    block->totals[RANK] += weight * (double)rank[i];
    for (size_t h = nuisance; h < order; h++)
      block->totals[DEVIANCE] += moments[ppca_triangle(h) + h];
    for (size_t at = 0; step->wanted->update && at < ppca_triangle(order + 1); at++)
      block->totals[SECOND_MOMENTS + at] += moments[at];
  }
  return PPCA_OK;
}

/* Each variable is regressed on the scores. Its b - A c is in the block, and in the gradient. */
static ppca_status regress(ppca_run *run, const Step *step, const ppca_vector_block *block,
                           const double *rss) {
  const ppca_layout *layout = step->layout;
  const size_t width = layout->width;
  double logdet[PPCA_PANEL_LINES], *update = step->wanted->update;
  size_t rank[PPCA_PANEL_LINES];
  PPCA_TRY(solve_block(run, block, width, step->least_coefficient, logdet, rank));
  for (size_t i = 0, j = block->first; i < block->count; i++, j++) {
    const double *move = block->times_value + i * block->times_value_step;
    const double gain =
        ppca_short_dot(move, step->wanted->gradient + j * width, width) * step->psi[j];
    for (size_t h = 0; h < width; h++)
      update[h + j * width] = step->state[h + j * width] + move[h];
    update[ppca_variances_at(layout) + j] = (rss[i] - gain) / layout->problem->cells->count[j];
  }
  return PPCA_OK;
}

static ppca_status update_variables(ppca_run *run, const void *context,
                                    const ppca_vector_block *block) {
  const Step *step = context;
  const ppca_cells *cells = step->layout->problem->cells;
  const size_t width = step->layout->width;
  double rss[PPCA_PANEL_LINES], *gradient = step->wanted->gradient;
  for (size_t i = 0, j = block->first; i < block->count; i++, j++) {
    const double *own = step->state + j * width, psi = step->psi[j];
    double *cross_residual = block->times_value + i * block->times_value_step;
    rss[i] = cells->stored_square[j] - ppca_short_dot(own, cross_residual, width);
    ppca_add_packed_product(width, -1, block->plain + i * block->plain_step, own, cross_residual);
    rss[i] -= ppca_short_dot(own, cross_residual, width);
    block->totals[DEVIANCE] += cells->count[j] * log(psi) + rss[i] / psi;
    block->totals[MAGNITUDE] += cells->stored_square[j] / psi;
    if (!gradient)
      continue;
    for (size_t h = 0; h < width; h++)
      gradient[h + j * width] = isinf(step->least_coefficient[h]) ? 0 : cross_residual[h] / psi;
    gradient[ppca_variances_at(step->layout) + j] = (rss[i] / psi - cells->count[j]) / (2 * psi);
  }
  return step->wanted->update ? regress(run, step, block, rss) : PPCA_OK;
}

/* Here A is the sum of the posterior covariances, with the count in its corner. */
static ppca_status sum_freedom(ppca_run *run, const void *context, const ppca_vector_block *block) {
  (void)run;
  const Step *step = context;
  const size_t width = step->layout->width;
  for (size_t i = 0, j = block->first; i < block->count; i++, j++) {
    const double *own = step->state + j * width, *sum = block->plain + i * block->plain_step;
    double *product =
        memset(block->times_value + i * block->times_value_step, 0, width * sizeof *product);
    ppca_add_packed_product(width - 1, -1, sum, own, product);
    step->wanted->residual_df[j] =
        sum[ppca_triangle(width) - 1] + ppca_short_dot(own, product, width - 1) / step->psi[j];
  }
  return PPCA_OK;
}

/* Of a callback, for one item: a sweep, and a few passes over a triangle outside the registers. */
static double callback_work(size_t width) {
  return (double)ppca_triangle(width) * ((double)width + 24) + 200;
}

double ppca_scores_step_cost(const ppca_scores_problem *problem, size_t k) {
  const size_t width = ppca_layout_of(problem, k).width;
  return ppca_pass_cost(
      problem->cells, &(ppca_data_pass){ppca_triangle(width), width, .work = callback_work(width)});
}

/* Leaves the totals in working memory. */
static ppca_status run_e_step(ppca_run *run, const ppca_layout *layout, const double *state,
                              const ppca_evaluation *wanted, double **totals) {
  const size_t width = layout->width, size = ppca_triangle(width);
  const Step step = {layout,
                     state,
                     state + ppca_variances_at(layout),
                     wanted,
                     ppca_zeros(run, width),
                     ppca_zeros(run, width),
                     ppca_simd_build(0)};
  const ppca_data_pass plan = {size,
                               width,
                               accumulate_coefficients,
                               infer_scores,
                               wanted->residual_df ? sum_freedom : update_variables,
                               &step,
                               .work = callback_work(width),
                               .totals = *totals = ppca_doubles(run, SECOND_MOMENTS + size),
                               .total_count = SECOND_MOMENTS + (wanted->update ? size : 0)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t f = 0; f < layout->nuisance; f++) {
    step.least_coefficient[f] = INFINITY;
    for (size_t j = 0; j < layout->p; j++)
      step.least_score[f] += null_pivot * state[f + j * width] * state[f + j * width] / step.psi[j];
  }
  step.least_coefficient[width - 1] = layout->problem->with_mean ? 0 : INFINITY;
  return ppca_run_pass(run, layout->problem->cells, &plan);
}

ppca_status ppca_evaluate_state(ppca_run *run, const ppca_layout *layout, const double *state,
                                ppca_evaluation *evaluation) {
  ppca_block *mark = ppca_mark(run);
  double *totals = NULL;
  PPCA_TRY(run_e_step(run, layout, state, evaluation, &totals));
  const double loglik =
      layout->problem->constant - (totals[DEVIANCE] + totals[LOGDET] - totals[RANK]) / 2;
  evaluation->loglik = isfinite(loglik) ? loglik : -INFINITY;
  evaluation->rounding = 4 * DBL_EPSILON * (totals[MAGNITUDE] + fabs(loglik));
  if (evaluation->update && isfinite(loglik))
    PPCA_TRY(ppca_state_expand(run, layout, totals + SECOND_MOMENTS, evaluation->update));
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_scores_loglik(ppca_run *run, const ppca_scores_problem *problem,
                               ppca_solution *solution) {
  const ppca_layout layout = ppca_layout_of(problem, solution->k);
  ppca_evaluation evaluation = {0};
  ppca_block *mark = ppca_mark(run);
  const double *state = ppca_state_of(run, &layout, solution);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_evaluate_state(run, &layout, state, &evaluation));
  solution->loglik = evaluation.loglik;
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Contrasts are taken in orthonormal coordinates. So an observation loses the determinant of its
 * part of F'F, and as many dimensions as that has rank: P for k = 0 and unit noise. */
ppca_status ppca_scores_problem_init(ppca_run *run, ppca_scores_problem *problem) {
  const size_t p = problem->cells->p;
  problem->constant = -problem->cells->observed * PPCA_LOG_2PI / 2;
  if (problem->nuisance_count == 0)
    return PPCA_OK;
  const ppca_layout layout = ppca_layout_of(problem, 0);
  ppca_block *mark = ppca_mark(run);
  const ppca_solution unit = {p, .psi = ppca_doubles(run, p), .mean = ppca_zeros(run, p)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    unit.psi[j] = 1;
  const double *state = ppca_state_of(run, &layout, &unit);
  double *totals = NULL;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(run_e_step(run, &layout, state, &(ppca_evaluation){0}, &totals));
  problem->constant += (totals[LOGDET] + totals[RANK] * PPCA_LOG_2PI) / 2;
  ppca_release(run, mark);
  return PPCA_OK;
}
