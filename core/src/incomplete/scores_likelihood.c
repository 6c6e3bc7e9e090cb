/* With c a variable's coefficients, an observation's scores s have the posterior precision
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

/* The tally: these, and for an update the packed sum of E ss'. */
enum { DEVIANCE, LOGDET, RANK, MAGNITUDE, SECOND_MOMENTS };

typedef struct Step {
  const ppca_layout *layout;
  const double *state, *psi;
  const ppca_evaluation *wanted;
  double *least_score, *least_coefficient; /* width pivots each */
  const ppca_simd *loops;
} Step;

static double inner(const double *x, const double *y, size_t count) {
  double sum = 0;
  for (size_t h = 0; h < count; h++)
    sum += x[h] * y[h];
  return sum;
}

static ppca_status send_coefficients(ppca_run *run, const void *context,
                                     const ppca_parcel *parcel) {
  (void)run;
  const Step *step = context;
  const size_t width = step->layout->width;
  for (size_t i = 0, j = parcel->first; i < parcel->count; i++, j++) {
    const double *own = step->state + j * width, inverse = 1 / step->psi[j];
    double *packed = parcel->plain + i * parcel->plain_step;
    for (size_t h = 0; h < width; packed += ++h) {
      const double weighted = parcel->valued[h + i * parcel->valued_step] = own[h] * inverse;
      for (size_t l = 0; l <= h; l++)
        packed[l] = weighted * own[l];
    }
  }
  return PPCA_OK;
}

static ppca_status solve_parcel(ppca_run *run, const ppca_parcel *parcel, size_t order,
                                const double *least, double *logdet, size_t *rank) {
  return ppca_solve_systems(run, &(ppca_systems){parcel->count, order, parcel->plain,
                                                 parcel->valued, parcel->plain_step,
                                                 parcel->valued_step, least, logdet, rank});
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
  if (wanted->freedom)
    memset(scores, 0, (width - 1) * sizeof *scores);
  step->loops->add_square(width, weight, weight, scores, moments);
  for (size_t h = 0; h < width; h++)
    scores[h] *= weight;
}

static ppca_status infer_scores(ppca_run *run, const void *context, const ppca_parcel *parcel) {
  const Step *step = context;
  const size_t fixed = step->layout->fixed, order = step->layout->width - 1;
  double logdet[PPCA_PANEL_LINES];
  size_t rank[PPCA_PANEL_LINES];
  for (size_t i = 0; i < parcel->count; i++) {
    double *precision = parcel->plain + i * parcel->plain_step;
    for (size_t h = 0; h < order; h++) {
      parcel->valued[h + i * parcel->valued_step] -= precision[ppca_triangle(order) + h];
      precision[ppca_triangle(h) + h] += h >= fixed;
    }
  }
  PPCA_TRY(solve_parcel(run, parcel, order, step->least_score, logdet, rank));
  for (size_t i = 0; i < parcel->count; i++) {
    double *moments = parcel->plain + i * parcel->plain_step;
    weigh_posterior(step, parcel->first + i, moments, parcel->valued + i * parcel->valued_step);
    const double weight = moments[ppca_triangle(order) + order];
    parcel->tally[LOGDET] += weight * logdet[i];
    parcel->tally[RANK] += weight * (double)rank[i];
    for (size_t h = fixed; h < order; h++)
      parcel->tally[DEVIANCE] += moments[ppca_triangle(h) + h];
    for (size_t at = 0; step->wanted->update && at < ppca_triangle(order + 1); at++)
      parcel->tally[SECOND_MOMENTS + at] += moments[at];
  }
  return PPCA_OK;
}

/* Each variable is regressed on the scores. Its b - A c is in the parcel, and in the gradient. */
static ppca_status regress(ppca_run *run, const Step *step, const ppca_parcel *parcel,
                           const double *rss) {
  const ppca_layout *layout = step->layout;
  const size_t width = layout->width;
  double logdet[PPCA_PANEL_LINES], *update = step->wanted->update;
  size_t rank[PPCA_PANEL_LINES];
  PPCA_TRY(solve_parcel(run, parcel, width, step->least_coefficient, logdet, rank));
  for (size_t i = 0, j = parcel->first; i < parcel->count; i++, j++) {
    const double *move = parcel->valued + i * parcel->valued_step;
    const double gain = inner(move, step->wanted->gradient + j * width, width) * step->psi[j];
    for (size_t h = 0; h < width; h++)
      update[h + j * width] = step->state[h + j * width] + move[h];
    update[ppca_variances_at(layout) + j] = (rss[i] - gain) / layout->problem->cells->count[j];
  }
  return PPCA_OK;
}

static ppca_status receive_moments(ppca_run *run, const void *context, const ppca_parcel *parcel) {
  const Step *step = context;
  const ppca_cells *cells = step->layout->problem->cells;
  const size_t width = step->layout->width;
  double rss[PPCA_PANEL_LINES], *gradient = step->wanted->gradient;
  for (size_t i = 0, j = parcel->first; i < parcel->count; i++, j++) {
    const double *own = step->state + j * width, psi = step->psi[j];
    double *pull = parcel->valued + i * parcel->valued_step;
    rss[i] = cells->stored_square[j] - inner(own, pull, width);
    ppca_add_packed_product(width, -1, parcel->plain + i * parcel->plain_step, own, pull);
    rss[i] -= inner(own, pull, width);
    parcel->tally[DEVIANCE] += cells->count[j] * log(psi) + rss[i] / psi;
    parcel->tally[MAGNITUDE] += cells->stored_square[j] / psi;
    if (!gradient)
      continue;
    for (size_t h = 0; h < width; h++)
      gradient[h + j * width] = isinf(step->least_coefficient[h]) ? 0 : pull[h] / psi;
    gradient[ppca_variances_at(step->layout) + j] = (rss[i] / psi - cells->count[j]) / (2 * psi);
  }
  return step->wanted->update ? regress(run, step, parcel, rss) : PPCA_OK;
}

/* Here A is the sum of the posterior covariances, with the count in its corner. */
static ppca_status receive_freedom(ppca_run *run, const void *context, const ppca_parcel *parcel) {
  (void)run;
  const Step *step = context;
  const size_t width = step->layout->width;
  for (size_t i = 0, j = parcel->first; i < parcel->count; i++, j++) {
    const double *own = step->state + j * width, *sum = parcel->plain + i * parcel->plain_step;
    double *product = memset(parcel->valued + i * parcel->valued_step, 0, width * sizeof *product);
    ppca_add_packed_product(width - 1, -1, sum, own, product);
    step->wanted->freedom[j] =
        sum[ppca_triangle(width) - 1] + inner(own, product, width - 1) / step->psi[j];
  }
  return PPCA_OK;
}

/* Of a leg, for one item: a sweep, and a few passes over a triangle outside the registers. */
static double leg_work(size_t width) {
  return (double)ppca_triangle(width) * ((double)width + 24) + 200;
}

double ppca_latent_step_cost(const ppca_latent_problem *problem, size_t k) {
  const size_t width = ppca_layout_of(problem, k).width;
  return ppca_trip_cost(problem->cells,
                        &(ppca_trip){ppca_triangle(width), width, .work = leg_work(width)});
}

/* Leaves the tally in working memory. */
static ppca_status make_trip(ppca_run *run, const ppca_layout *layout, const double *state,
                             const ppca_evaluation *wanted, double **tally) {
  const size_t width = layout->width, size = ppca_triangle(width);
  const Step step = {layout,
                     state,
                     state + ppca_variances_at(layout),
                     wanted,
                     ppca_zeros(run, width),
                     ppca_zeros(run, width),
                     ppca_simd_build(0)};
  const ppca_trip trip = {size,
                          width,
                          send_coefficients,
                          infer_scores,
                          wanted->freedom ? receive_freedom : receive_moments,
                          &step,
                          .work = leg_work(width),
                          .tally = *tally = ppca_doubles(run, SECOND_MOMENTS + size),
                          .tally_length = SECOND_MOMENTS + (wanted->update ? size : 0)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t f = 0; f < layout->fixed; f++) {
    step.least_coefficient[f] = INFINITY;
    for (size_t j = 0; j < layout->p; j++)
      step.least_score[f] += null_pivot * state[f + j * width] * state[f + j * width] / step.psi[j];
  }
  step.least_coefficient[width - 1] = layout->problem->with_mean ? 0 : INFINITY;
  return ppca_make_trip(run, layout->problem->cells, &trip);
}

ppca_status ppca_evaluate_state(ppca_run *run, const ppca_layout *layout, const double *state,
                                ppca_evaluation *evaluation) {
  ppca_block *mark = ppca_mark(run);
  double *tally = NULL;
  PPCA_TRY(make_trip(run, layout, state, evaluation, &tally));
  const double loglik =
      layout->problem->constant - (tally[DEVIANCE] + tally[LOGDET] - tally[RANK]) / 2;
  evaluation->loglik = isfinite(loglik) ? loglik : -INFINITY;
  evaluation->rounding = 4 * DBL_EPSILON * (tally[MAGNITUDE] + fabs(loglik));
  if (evaluation->update && isfinite(loglik))
    PPCA_TRY(ppca_state_expand(run, layout, tally + SECOND_MOMENTS, evaluation->update));
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_latent_evaluate(ppca_run *run, const ppca_latent_problem *problem,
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
ppca_status ppca_latent_problem_init(ppca_run *run, ppca_latent_problem *problem) {
  const size_t p = problem->cells->p;
  problem->constant = -problem->cells->observed * PPCA_LOG_2PI / 2;
  if (problem->fixed_count == 0)
    return PPCA_OK;
  const ppca_layout layout = ppca_layout_of(problem, 0);
  ppca_block *mark = ppca_mark(run);
  const ppca_solution unit = {p, .psi = ppca_doubles(run, p), .mean = ppca_zeros(run, p)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    unit.psi[j] = 1;
  const double *state = ppca_state_of(run, &layout, &unit);
  double *tally = NULL;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(make_trip(run, &layout, state, &(ppca_evaluation){0}, &tally));
  problem->constant += (tally[LOGDET] + tally[RANK] * PPCA_LOG_2PI) / 2;
  ppca_release(run, mark);
  return PPCA_OK;
}
