/* Probabilistic PCA of complete data (Tipping and Bishop, 1999). With (d, V) the eigenpairs of the
 * covariance, psi is the mean of d after the k-th, and W = V_k (D_k - psi I)^1/2. */
#include "fit/internal.h"

#include <string.h>

typedef struct Projection {
  const ppca_sample *sample;
  const ppca_axes *rows; /* eigenpairs of the gram */
  double *axes;          /* p x k */
  size_t chunks;
} Projection;

static ppca_status leading_axes(ppca_run *run, const double *matrix, size_t order,
                                const ppca_axes *axes) {
  ppca_operator covariance;
  ppca_eigenpairs leading;
  PPCA_TRY(ppca_operator_of_matrix(run, matrix, order, &covariance));
  PPCA_TRY(ppca_eigenpairs_init(run, order, axes->k, &leading));
  PPCA_TRY(ppca_leading_eigenpairs(run, &covariance, NULL, axes->k, PPCA_AXIS_TOLERANCE, &leading));
  memcpy(axes->vectors, leading.vectors, order * axes->k * sizeof(double));
  return PPCA_OK;
}

static ppca_status project_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  (void)sum;
  const Projection *job = context;
  const ppca_sample *sample = job->sample;
  const size_t n = sample->gram->order, p = sample->p;
  double *column = ppca_doubles(run, sample->rows.matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  const size_t end = ppca_chunk_start(p, job->chunks, chunk + 1);
  for (size_t j = ppca_chunk_start(p, job->chunks, chunk); j < end; j++) {
    ppca_sample_wide_column(sample, j, column);
    for (size_t h = 0; h < job->rows->k; h++)
      job->axes[j + h * p] =
          ppca_dot(n, column, job->rows->vectors + h * n) / sqrt((double)p * job->rows->values[h]);
  }
  return PPCA_OK;
}

/* With X X' / p = U G U', the covariance has eigenvalues G p / n and axes X' U (p G)^-1/2. */
static ppca_status wide_axes(ppca_run *run, const ppca_sample *sample, const ppca_axes *axes) {
  const size_t n = sample->gram->order, p = sample->p;
  const ppca_axes rows = {ppca_doubles(run, n), axes->k, ppca_doubles(run, n * axes->k)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_principal_axes_of(run, sample->gram->matrix, n, &rows));
  for (size_t i = 0; i < p; i++)
    axes->values[i] = i < sample->rank_info.rank ? rows.values[i] * ((double)p / (double)n) : 0;
  Projection job = {sample, &rows, axes->vectors, axes->k > 0 ? p / 1024 + 1 : 0};
  return ppca_parallel(run, &(ppca_loop){.task = project_chunk,
                                         .context = &job,
                                         .count = job.chunks,
                                         .work = (double)p * (double)(n * (axes->k + 4)),
                                         .stage = "finding the loadings"});
}

static ppca_status tall_axes(ppca_run *run, const ppca_sample *sample, const ppca_axes *axes) {
  memcpy(axes->values,
         sample->oblique_projection ? sample->spectrum.values : sample->rank_info.eigenvalues,
         sample->p * sizeof(double));
  return leading_axes(run, sample->contrasts, sample->p, axes);
}

/* The ordinary model, also where the sample was scored with its rows and columns exchanged. */
static ppca_status find_loadings(ppca_run *run, const ppca_solver *solver,
                                 ppca_solution *solution) {
  const ppca_sample *sample = solver->models.sample;
  const size_t p = sample->p, k = solution->k;
  solution->mean = ppca_zeros(run, p);
  solution->psi = ppca_doubles(run, p);
  solution->W = ppca_doubles(run, p * k);
  const ppca_axes axes = {ppca_doubles(run, p), k, solution->W};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY((sample->kind == PPCA_SAMPLE_GRAM ? wide_axes : tall_axes)(run, sample, &axes));
  const bool projected = sample->rank_info.resolved == PPCA_RANK_PROJECT && !sample->swapped;
  const size_t dimension = projected ? sample->rank_info.rank : p;
  const double noise = ppca_isotropic_noise(axes.values, dimension, k);
  ppca_isotropic_solution(axes.values, noise, solution);

  if (sample->oblique_projection)
    return PPCA_OK;
  solution->loglik = ppca_loglik_at(ppca_isotropic_deviance(axes.values, k, noise, p, dimension), p,
                                    ppca_sample_rows(sample));
  return PPCA_OK;
}

static ppca_status fit_noise(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                             ppca_fitted *fit) {
  (void)run;
  const ppca_spectrum *spectrum = &solver->models.sample->spectrum;
  const double noise = ppca_isotropic_noise(spectrum->values, spectrum->p, request->k);
  for (size_t i = 0; i < solver->count; i++)
    fit->solution.psi[i] = noise;
  fit->solution.k = request->k;
  fit->solution.loglik = solver->closed_form[request->k];
  fit->solution.converged = true;
  fit->outcome = PPCA_FITTED;
  return PPCA_OK;
}

ppca_status ppca_closed_form_solver(ppca_run *run, ppca_solver *solver) {
  double *loglik = ppca_doubles(run, solver->models.levels);
  PPCA_TRY(ppca_allocated(run));
  ppca_isotropic_loglik(&solver->models.sample->spectrum, solver->models.levels, loglik);
  solver->closed_form = loglik;
  solver->fit = fit_noise;
  solver->loadings = find_loadings;
  return PPCA_OK;
}
