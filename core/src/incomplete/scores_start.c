/* Starts for the fit on the scores. New factors are the leading axes of E'E, where E holds the
 * residuals of the observed cells over sqrt(psi count), and zeros in the missing cells. E is never
 * formed. */
#include "incomplete/internal.h"

#include <string.h>

/* A start needs no more than this of an eigenvector. */
static const double rough = 1e-2;

/* The least variance of a new factor, over the noise. From less it would grow too slowly. */
static const double least_signal = 0.01;

typedef struct Residuals {
  const ppca_layout *layout;
  const double *state, *scores;
  double *scaling; /* p */
  const double *in;
  double *out;
  size_t count;
} Residuals;

/* An observation's residuals times v are sum x v - s' sum c v, and likewise the other way. So each
 * side accumulates the vectors, and their products with each of its own coefficients or scores. */
static void pack(const Residuals *job, const double *own, const double *vector, double *plain) {
  for (size_t h = 0; h < job->layout->width; h++)
    for (size_t v = 0; v < job->count; v++)
      plain[v + h * job->count] = own[h] * vector[v];
}

static void unpack(const Residuals *job, const double *own, const double *plain, double *vector) {
  for (size_t h = 0; h < job->layout->width; h++)
    for (size_t v = 0; v < job->count; v++)
      vector[v] -= own[h] * plain[v + h * job->count];
}

static ppca_status accumulate_vectors(ppca_run *run, const void *context,
                                      const ppca_vector_block *block) {
  (void)run;
  const Residuals *job = context;
  for (size_t i = 0, j = block->first; i < block->count; i++, j++) {
    double *vector = block->times_value + i * block->times_value_step;
    for (size_t v = 0; v < job->count; v++)
      vector[v] = job->scaling[j] * job->in[j + v * job->layout->p];
    pack(job, job->state + j * job->layout->width, vector, block->plain + i * block->plain_step);
  }
  return PPCA_OK;
}

static ppca_status project_vectors(ppca_run *run, const void *context,
                                   const ppca_vector_block *block) {
  (void)run;
  const Residuals *job = context;
  for (size_t i = 0; i < block->count; i++) {
    const double *scores = job->scores + (block->first + i) * job->layout->width;
    double *vector = block->times_value + i * block->times_value_step;
    unpack(job, scores, block->plain + i * block->plain_step, vector);
    for (size_t v = 0; v < job->count; v++)
      vector[v] *= job->layout->problem->cells->weight[block->first + i];
    pack(job, scores, vector, block->plain + i * block->plain_step);
  }
  return PPCA_OK;
}

static ppca_status collect_vectors(ppca_run *run, const void *context,
                                   const ppca_vector_block *block) {
  (void)run;
  const Residuals *job = context;
  for (size_t i = 0, j = block->first; i < block->count; i++, j++) {
    double *vector = block->times_value + i * block->times_value_step;
    unpack(job, job->state + j * job->layout->width, block->plain + i * block->plain_step, vector);
    for (size_t v = 0; v < job->count; v++)
      job->out[j + v * job->layout->p] = job->scaling[j] * vector[v];
  }
  return PPCA_OK;
}

static ppca_data_pass pass_for(const Residuals *job) {
  const size_t plain = job->layout->width * job->count;
  return (ppca_data_pass){plain,           job->count, accumulate_vectors,       project_vectors,
                          collect_vectors, job,        .work = 8 * (double)plain};
}

static ppca_status multiply(ppca_run *run, const void *context, const double *in, size_t count,
                            double *out) {
  Residuals job = *(const Residuals *)context;
  job.in = in;
  job.out = out;
  job.count = count;
  const ppca_data_pass plan = pass_for(&job);
  return ppca_run_pass(run, job.layout->problem->cells, &plan);
}

static ppca_status find_directions(ppca_run *run, const ppca_scores_problem *problem,
                                   const ppca_solution *solution, size_t added,
                                   ppca_eigenpairs *leading) {
  const ppca_layout layout = ppca_layout_of(problem, solution->k);
  const ppca_cells *cells = problem->cells;
  ppca_evaluation evaluation = {.scores = ppca_doubles(run, layout.width * cells->observations)};
  const Residuals job = {&layout, ppca_state_of(run, &layout, solution), evaluation.scores,
                         ppca_doubles(run, cells->p), .count = 1};
  double *diagonal = ppca_doubles(run, cells->p);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_evaluate_state(run, &layout, job.state, &evaluation));
  for (size_t j = 0; j < cells->p; j++) {
    job.scaling[j] = 1 / (sqrt(solution->psi[j]) * sqrt(cells->count[j]));
    diagonal[j] = 1;
  }
  const ppca_data_pass plan = pass_for(&job);
  const ppca_operator residuals = {.p = cells->p,
                                   .diagonal = diagonal,
                                   .apply = multiply,
                                   .context = &job,
                                   .cost = ppca_pass_cost(cells, &plan)};
  return ppca_leading_eigenpairs(run, &residuals, NULL, added, rough, leading);
}

/* The pairs that were used make way for the later ones. */
static void use_up(ppca_eigenpairs *leading, size_t p, size_t used) {
  leading->count -= used;
  memmove(leading->values, leading->values + used, leading->count * sizeof(double));
  memmove(leading->vectors, leading->vectors + used * p, leading->count * p * sizeof(double));
}

/* The diagonal of E'E is about the share of cells that the scores have not used up. Off it, E'E is
 * the residuals' correlation times the share of cells that are observed. */
ppca_status ppca_scores_add_factors(ppca_run *run, const ppca_scores_problem *problem, size_t k,
                                    ppca_eigenpairs *leading, ppca_solution *solution) {
  const ppca_cells *cells = problem->cells;
  const size_t p = cells->p, added = k - solution->k;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(find_directions(run, problem, solution, added, leading));
  ppca_release(run, mark);
  const double spent = (double)(solution->k + problem->nuisance_count) * cells->n / cells->observed;
  double rest = (double)p * (1 - spent);
  for (size_t h = 0; h < added; h++)
    rest -= leading->values[h];
  const double noise = fmax(rest / (double)(p - added), least_signal);
  for (size_t h = 0; h < added; h++) {
    const double signal = fmax(leading->values[h] - noise, least_signal * noise);
    for (size_t j = 0; j < p; j++)
      solution->W[j + (solution->k + h) * p] =
          leading->vectors[j + h * p] *
          sqrt(signal * solution->psi[j] * (cells->n / cells->count[j]));
  }
  for (size_t j = 0; j < p; j++)
    solution->psi[j] *= fmin(noise / fmax(1 - spent, least_signal), 1);
  solution->k = k;
  use_up(leading, p, added);
  return PPCA_OK;
}

/* The start for k = 0: independent variables with the observed means and variances. */
static void start_independent(const ppca_scores_problem *problem, ppca_solution *solution) {
  const ppca_cells *cells = problem->cells;
  solution->k = 0;
  for (size_t j = 0; j < cells->p; j++) {
    solution->mean[j] = problem->with_mean ? cells->mean[j] : 0;
    solution->psi[j] = cells->mean_square[j];
  }
}

ppca_status ppca_scores_fit(ppca_run *run, const ppca_scores_problem *problem,
                            const ppca_partition *partition, size_t k, ppca_solution *solution) {
  ppca_block *mark = ppca_mark(run);
  ppca_eigenpairs leading;
  PPCA_TRY(ppca_eigenpairs_init(run, solution->count, k, &leading));
  start_independent(problem, solution);
  PPCA_TRY(ppca_scores_maximise(run, problem, partition, PPCA_EM_TOLERANCE, solution));
  if (k > 0) {
    PPCA_TRY(ppca_scores_add_factors(run, problem, k, &leading, solution));
    PPCA_TRY(ppca_scores_maximise(run, problem, partition, PPCA_EM_TOLERANCE, solution));
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
