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

typedef struct Climb {
  ppca_layout layout;
  const ppca_partition *partition;
  double *floor;         /* for each variable */
  double *sums, *counts; /* for each group */
  bool by_em;            /* the direction holds the M-step from the current iterate */
  ppca_fisher fisher;
  ppca_lbfgs lbfgs;
} Climb;

/* Gives each variable its group's sum of `values`, times its share of the group's cells; or with
 * `mean`, the group's mean of them by those shares. */
static void pool(const Climb *climb, double *values, bool mean) {
  const size_t p = climb->layout.p, *group = climb->partition->group;
  const double *count = climb->layout.problem->cells->count;
  memset(climb->sums, 0, climb->partition->count * sizeof(double));
  for (size_t j = 0; j < p; j++)
    climb->sums[group[j]] += values[j] * (mean ? count[j] / climb->counts[group[j]] : 1);
  for (size_t j = 0; j < p; j++)
    values[j] = climb->sums[group[j]] * (mean ? 1 : count[j] / climb->counts[group[j]]);
}

static void pool_variances(const Climb *climb, double *state) {
  double *psi = state + ppca_variances_at(&climb->layout);
  pool(climb, psi, true);
  for (size_t j = 0; j < climb->layout.p; j++)
    psi[j] = fmax(psi[j], climb->floor[j]);
}

/* `update`, unless NULL, receives the M-step. */
static ppca_status take_expectation(ppca_run *run, const Climb *climb, ppca_iterate *at,
                                    double *update) {
  ppca_evaluation evaluation = {.gradient = at->gradient, .update = update};
  PPCA_TRY(ppca_evaluate_state(run, &climb->layout, at->x, &evaluation));
  at->value = -evaluation.loglik;
  at->rounding = evaluation.rounding;
  for (size_t i = 0; i < climb->layout.size; i++)
    at->gradient[i] = -at->gradient[i];
  pool(climb, at->gradient + ppca_variances_at(&climb->layout), false);
  return PPCA_OK;
}

static ppca_status evaluate(ppca_run *run, void *context, ppca_iterate *at) {
  return take_expectation(run, context, at, NULL);
}

static void precondition(void *context, const ppca_iterate *at, double *vector) {
  (void)at;
  ppca_fisher_step(&((const Climb *)context)->fisher, vector);
}

static ppca_status em_step(ppca_run *run, Climb *climb) {
  ppca_lbfgs *lbfgs = &climb->lbfgs;
  if (!climb->by_em)
    PPCA_TRY(take_expectation(run, climb, &lbfgs->current, lbfgs->direction));
  memcpy(lbfgs->trial.x, lbfgs->direction, climb->layout.size * sizeof(double));
  pool_variances(climb, lbfgs->trial.x);
  PPCA_TRY(ppca_state_canonise(run, &climb->layout, lbfgs->trial.x));
  PPCA_TRY(take_expectation(run, climb, &lbfgs->trial, lbfgs->direction));
  const double gain = lbfgs->current.value - lbfgs->trial.value;
  climb->by_em = gain > brisk_gain * climb->layout.problem->cells->observed;
  lbfgs->count = 0;
  if (gain > 0)
    ppca_lbfgs_accept(lbfgs);
  return PPCA_OK;
}

static ppca_status quasi_newton_step(ppca_run *run, Climb *climb, double *predicted) {
  const double decrease = ppca_lbfgs_direction(&climb->lbfgs);
  bool moved = false;
  if (decrease > 0 && 2 * decrease < climb->lbfgs.current.rounding)
    return PPCA_OK;
  if (decrease > 0)
    PPCA_TRY(ppca_lbfgs_search(run, &climb->lbfgs, &moved));
  *predicted = moved ? decrease : 0;
  return moved ? PPCA_OK : em_step(run, climb);
}

static ppca_status ascend(ppca_run *run, Climb *climb, double tolerance, bool *converged) {
  const ppca_iterate *current = &climb->lbfgs.current;
  size_t quiet = 0;
  for (size_t step = 0; step < MAX_STEPS && quiet < QUIET_STEPS; step++) {
    const double before = current->value;
    double predicted = 0;
    PPCA_TRY(ppca_fisher_at(run, current->x, &climb->fisher));
    if (!climb->layout.problem->bounded &&
        ppca_state_least_share(&climb->layout, current->x, climb->fisher.precision) <
            PPCA_NOISELESS_SHARE)
      break;
    PPCA_TRY(climb->by_em ? em_step(run, climb) : quasi_newton_step(run, climb, &predicted));
    const double gain = fmax(before - current->value, predicted);
    quiet = gain < tolerance / QUIET_STEPS + current->rounding ? quiet + 1 : 0;
  }
  *converged = quiet == QUIET_STEPS;
  return PPCA_OK;
}

/* Isotropic noise has no floor but that of the arithmetic. */
static ppca_status prepare(ppca_run *run, Climb *climb, const ppca_solution *start) {
  const ppca_layout *layout = &climb->layout;
  const ppca_cells *cells = layout->problem->cells;
  const size_t s = climb->partition->count;
  climb->floor = ppca_doubles(run, layout->p);
  climb->sums = ppca_doubles(run, s);
  climb->counts = ppca_zeros(run, s);
  const ppca_objective objective = {layout->size, layout->p,    climb->floor, NULL,
                                    evaluate,     precondition, climb};
  PPCA_TRY(ppca_lbfgs_init(run, &objective, PPCA_MOST_PAIRS, &climb->lbfgs));
  climb->lbfgs.current.x = ppca_state_of(run, layout, start);
  PPCA_TRY(ppca_fisher_init(run, layout, climb->partition, &climb->fisher));
  ppca_group_floors(climb->partition, layout->p, cells->mean_square,
                    s > 1 ? run->options->delta : 64 * DBL_EPSILON, climb->sums);
  ppca_from_groups(climb->partition, layout->p, climb->sums, climb->floor);
  for (size_t j = 0; j < layout->p; j++)
    climb->counts[climb->partition->group[j]] += cells->count[j];
  pool_variances(climb, climb->lbfgs.current.x);
  return take_expectation(run, climb, &climb->lbfgs.current, climb->lbfgs.direction);
}

ppca_status ppca_latent_climb(ppca_run *run, const ppca_latent_problem *problem,
                              const ppca_partition *partition, double tolerance,
                              ppca_solution *solution) {
  Climb climb = {ppca_layout_of(problem, solution->k), partition, .by_em = true};
  const ppca_iterate *current = &climb.lbfgs.current;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(prepare(run, &climb, solution));
  solution->converged = false;
  if (isfinite(current->value)) {
    PPCA_TRY(ascend(run, &climb, tolerance, &solution->converged));
    PPCA_TRY(ppca_state_canonise(run, &climb.layout, current->x));
  }
  ppca_state_store(&climb.layout, current->x, solution);
  solution->loglik = -current->value;
  ppca_release(run, mark);
  return PPCA_OK;
}
