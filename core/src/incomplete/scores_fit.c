/* A local maximum of the likelihood of incomplete rows, through their factor scores. EM takes the
 * long first steps, since it needs no step length. L-BFGS on minus the log-likelihood takes over
 * when it slows: a weak factor, or a variance that heads for its floor, would cost EM thousands. */
#include "base/lbfgs.h"
#include "incomplete/internal.h"

#include <string.h>

enum {
  MAX_STEPS = 2000,
  QUIET_STEPS = 3 /* a single small rise may be a lull */
};

/* EM goes on while it gains this much for each observed cell. The noise is then falling by 2% a
 * step, and L-BFGS pairs would be out of date at once. */
static const double brisk_gain = 0.01;

typedef struct Iteration {
  ppca_layout layout;
  const ppca_partition *partition;
  double *floor;         /* for each variable */
  double *sums, *counts; /* for each group */
  bool by_em;            /* the direction holds the M-step from the current iterate */
  ppca_fisher fisher;
  ppca_lbfgs lbfgs;
} Iteration;

/* Gives each variable its group's sum of `values`, times its share of the group's cells; or with
 * `mean`, the group's mean of them by those shares. */
static void pool(const Iteration *iteration, double *values, bool mean) {
  const size_t p = iteration->layout.p, *group = iteration->partition->group;
  const double *count = iteration->layout.problem->cells->count;
  memset(iteration->sums, 0, iteration->partition->count * sizeof(double));
  for (size_t j = 0; j < p; j++)
    iteration->sums[group[j]] += values[j] * (mean ? count[j] / iteration->counts[group[j]] : 1);
  for (size_t j = 0; j < p; j++)
    values[j] = iteration->sums[group[j]] * (mean ? 1 : count[j] / iteration->counts[group[j]]);
}

static void pool_variances(const Iteration *iteration, double *state) {
  double *psi = state + ppca_variances_at(&iteration->layout);
  pool(iteration, psi, true);
  for (size_t j = 0; j < iteration->layout.p; j++)
    psi[j] = fmax(psi[j], iteration->floor[j]);
}

/* `update`, unless NULL, receives the M-step. */
static ppca_status take_expectation(ppca_run *run, const Iteration *iteration, ppca_iterate *at,
                                    double *update) {
  ppca_evaluation evaluation = {.gradient = at->gradient, .update = update};
  PPCA_TRY(ppca_evaluate_state(run, &iteration->layout, at->x, &evaluation));
  at->value = -evaluation.loglik;
  at->rounding = evaluation.rounding;
  for (size_t i = 0; i < iteration->layout.size; i++)
    at->gradient[i] = -at->gradient[i];
  pool(iteration, at->gradient + ppca_variances_at(&iteration->layout), false);
  return PPCA_OK;
}

static ppca_status evaluate(ppca_run *run, void *context, ppca_iterate *at) {
  return take_expectation(run, context, at, NULL);
}

static void precondition(void *context, const ppca_iterate *at, double *vector) {
  (void)at;
  ppca_fisher_step(&((const Iteration *)context)->fisher, vector);
}

static ppca_status em_step(ppca_run *run, Iteration *iteration) {
  ppca_lbfgs *lbfgs = &iteration->lbfgs;
  if (!iteration->by_em)
    PPCA_TRY(take_expectation(run, iteration, &lbfgs->current, lbfgs->direction));
  memcpy(lbfgs->trial.x, lbfgs->direction, iteration->layout.size * sizeof(double));
  pool_variances(iteration, lbfgs->trial.x);
  PPCA_TRY(ppca_state_canonise(run, &iteration->layout, lbfgs->trial.x));
  PPCA_TRY(take_expectation(run, iteration, &lbfgs->trial, lbfgs->direction));
  const double gain = lbfgs->current.value - lbfgs->trial.value;
  iteration->by_em = gain > brisk_gain * iteration->layout.problem->cells->observed;
  lbfgs->count = 0;
  if (gain > 0)
    ppca_lbfgs_accept(lbfgs);
  return PPCA_OK;
}

static ppca_status quasi_newton_step(ppca_run *run, Iteration *iteration, double *predicted) {
  const double decrease = ppca_lbfgs_direction(&iteration->lbfgs);
  bool moved = false;
  if (decrease > 0 && 2 * decrease < iteration->lbfgs.current.rounding)
    return PPCA_OK;
  if (decrease > 0)
    PPCA_TRY(ppca_lbfgs_search(run, &iteration->lbfgs, &moved));
  *predicted = moved ? decrease : 0;
  return moved ? PPCA_OK : em_step(run, iteration);
}

static ppca_status maximise(ppca_run *run, Iteration *iteration, double tolerance,
                            bool *converged) {
  const ppca_iterate *current = &iteration->lbfgs.current;
  size_t quiet = 0;
  for (size_t step = 0; step < MAX_STEPS && quiet < QUIET_STEPS; step++) {
    const double before = current->value;
    double predicted = 0;
    PPCA_TRY(ppca_fisher_at(run, current->x, &iteration->fisher));
    if (!iteration->layout.problem->bounded &&
        ppca_state_least_unexplained(&iteration->layout, current->x, iteration->fisher.precision) <
            PPCA_SINGULAR_FOR_SCORES)
      break;
    PPCA_TRY(iteration->by_em ? em_step(run, iteration)
                              : quasi_newton_step(run, iteration, &predicted));
    const double gain = fmax(before - current->value, predicted);
    quiet = gain < tolerance / QUIET_STEPS + current->rounding ? quiet + 1 : 0;
  }
  *converged = quiet == QUIET_STEPS;
  return PPCA_OK;
}

/* Isotropic noise has no floor but that of the arithmetic. */
static ppca_status prepare(ppca_run *run, Iteration *iteration, const ppca_solution *start) {
  const ppca_layout *layout = &iteration->layout;
  const ppca_cells *cells = layout->problem->cells;
  const size_t s = iteration->partition->count;
  iteration->floor = ppca_doubles(run, layout->p);
  iteration->sums = ppca_doubles(run, s);
  iteration->counts = ppca_zeros(run, s);
  const ppca_objective objective = {layout->size, layout->p,    iteration->floor, NULL,
                                    evaluate,     precondition, iteration};
  PPCA_TRY(ppca_lbfgs_init(run, &objective, PPCA_MOST_PAIRS, &iteration->lbfgs));
  iteration->lbfgs.current.x = ppca_state_of(run, layout, start);
  PPCA_TRY(ppca_fisher_init(run, layout, iteration->partition, &iteration->fisher));
  ppca_group_floors(iteration->partition, layout->p, cells->mean_square,
                    s > 1 ? run->options->delta : 64 * DBL_EPSILON, iteration->sums);
  ppca_from_groups(iteration->partition, layout->p, iteration->sums, iteration->floor);
  for (size_t j = 0; j < layout->p; j++)
    iteration->counts[iteration->partition->group[j]] += cells->count[j];
  pool_variances(iteration, iteration->lbfgs.current.x);
  return take_expectation(run, iteration, &iteration->lbfgs.current, iteration->lbfgs.direction);
}

ppca_status ppca_scores_maximise(ppca_run *run, const ppca_scores_problem *problem,
                                 const ppca_partition *partition, double tolerance,
                                 ppca_solution *solution) {
  Iteration iteration = {ppca_layout_of(problem, solution->k), partition, .by_em = true};
  const ppca_iterate *current = &iteration.lbfgs.current;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(prepare(run, &iteration, solution));
  solution->converged = false;
  if (isfinite(current->value)) {
    PPCA_TRY(maximise(run, &iteration, tolerance, &solution->converged));
    PPCA_TRY(ppca_state_canonise(run, &iteration.layout, current->x));
  }
  ppca_state_store(&iteration.layout, current->x, solution);
  solution->loglik = -current->value;
  ppca_release(run, mark);
  return PPCA_OK;
}
