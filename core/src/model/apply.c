/* Scores, reconstructions and densities of rows, a panel at a time. */
#include "base/linalg.h"
#include "base/parallel.h"
#include "data/survey.h"
#include "model/latent.h"

#include <string.h>

typedef struct Job {
  const ppca_model *model;
  const ppca_matrix *data;
  const ppca_row_results *results;
  ppca_latent latent;
  double *to_axes;        /* p x k: takes whitened rows to their projections */
  double complete_logdet; /* of the covariance of a complete row */
  size_t height;
} Job;

/* Rows first..first + count - 1. Matrices have `count` rows. */
typedef struct Panel {
  size_t first, count;
  double *whitened, *fitted;         /* count x p */
  bool *missing;                     /* count x p */
  size_t *gaps;                      /* for each row */
  double *least_squares, *posterior; /* count x rank: the two estimates of t */
  double *logdet;
} Panel;

static ppca_status whiten(const Job *job, const Panel *panel) {
  const size_t count = panel->count;
  bool finite = true;
  for (size_t j = 0; j < job->latent.p; j++) {
    const size_t column = job->model->columns[j];
    const double mean = job->model->mu[column], inverse = 1 / job->latent.unit[j];
    double *out = panel->whitened + j * count;
    const double *x = ppca_peek(job->data, column, panel->first, count, out);
    for (size_t i = 0; i < count; i++) {
      const bool missing = isnan(x[i]);
      panel->missing[i + j * count] = missing;
      panel->gaps[i] += missing;
      out[i] = missing ? 0 : (x[i] - mean) * inverse;
      finite &= isfinite(out[i] * out[i]) != 0;
    }
  }
  return finite ? PPCA_OK : PPCA_ERROR_NONFINITE;
}

/* Lists the missing cells of row i in the solver, and returns whether they were there already. */
static bool list_gaps(const Panel *panel, size_t i, size_t p, ppca_gap_solver *solver) {
  bool same = solver->count == panel->gaps[i];
  solver->count = 0;
  for (size_t j = 0; j < p; j++)
    if (panel->missing[i + j * panel->count]) {
      same = same && solver->missing[solver->count] == j;
      solver->missing[solver->count++] = j;
    }
  return same;
}

/* On entry least_squares holds U' r, which is the answer for a complete row. */
static ppca_status estimate_factors(ppca_run *run, const Job *job, const Panel *panel) {
  const ppca_latent *latent = &job->latent;
  const size_t rank = latent->rank, count = panel->count;
  const bool bartlett = job->results->scores && job->results->scoring == PPCA_SCORE_BARTLETT;
  ppca_gap_solver solver = {.missing = ppca_take(run, latent->p, sizeof(size_t)),
                            .posterior = ppca_doubles(run, rank * rank),
                            .least_squares = bartlett ? ppca_doubles(run, rank * rank) : NULL};
  double *row = ppca_doubles(run, rank);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < count; i++) {
    for (size_t h = 0; h < rank; h++) {
      row[h] = panel->least_squares[i + h * count];
      panel->posterior[i + h * count] = row[h] / (1 + latent->prior[h]);
    }
    panel->logdet[i] = job->complete_logdet;
    if (panel->gaps[i] == 0)
      continue;
    if (!list_gaps(panel, i, latent->p, &solver))
      PPCA_TRY(ppca_solve_gaps(run, latent, &solver));
    panel->logdet[i] = panel->gaps[i] < latent->p ? solver.logdet : 0;
    for (size_t h = 0; h < rank; h++) {
      panel->posterior[i + h * count] = ppca_dot(rank, solver.posterior + h * rank, row);
      if (bartlett)
        panel->least_squares[i + h * count] = ppca_dot(rank, solver.least_squares + h * rank, row);
    }
  }
  return PPCA_OK;
}

/* The quadratic form is the residual's square plus the prior's, so nothing cancels. */
static void write_logpdf(const Job *job, const Panel *panel) {
  const size_t count = panel->count, p = job->latent.p;
  double *out = job->results->logpdf + panel->first;
  for (size_t i = 0; i < count; i++)
    out[i] = panel->logdet[i] + (double)(p - panel->gaps[i]) * PPCA_LOG_2PI;
  for (size_t at = 0; at < count * p; at += count)
    for (size_t i = 0; i < count; i++) {
      const double residual = panel->whitened[at + i] - panel->fitted[at + i];
      out[i] += residual * residual;
    }
  for (size_t h = 0; h < job->latent.rank; h++)
    for (size_t i = 0; i < count; i++)
      out[i] +=
          job->latent.prior[h] * panel->posterior[i + h * count] * panel->posterior[i + h * count];
  for (size_t i = 0; i < count; i++)
    out[i] = 0 - out[i] / 2;
}

static ppca_status write_scores(ppca_run *run, const Job *job, const Panel *panel) {
  const size_t count = panel->count, k = job->model->k, p = job->latent.p;
  const ppca_scoring scoring = job->results->scoring;
  double *scores = ppca_doubles(run, count * k);
  PPCA_TRY(ppca_allocated(run));
  if (scoring == PPCA_SCORE_PROJECTION)
    ppca_multiply(count, k, p, ppca_plain(panel->whitened, count), ppca_plain(job->to_axes, p),
                  scores);
  else
    ppca_multiply(
        count, k, job->latent.rank,
        ppca_plain(scoring == PPCA_SCORE_BARTLETT ? panel->least_squares : panel->posterior, count),
        ppca_transposed(job->latent.to_factors, k), scores);
  for (size_t h = 0; h < k; h++)
    memcpy(job->results->scores + panel->first + h * job->data->rows, scores + h * count,
           count * sizeof *scores);
  return PPCA_OK;
}

/* Whitened rows back in the data's units, with the columns that were left out. */
static void write_rows(const Job *job, const Panel *panel, const double *whitened, double *out) {
  const ppca_model *model = job->model;
  const size_t count = panel->count, rows = job->data->rows;
  out += panel->first;
  for (size_t column = 0; column < model->p; column++)
    for (size_t i = 0; i < count; i++)
      out[i + column * rows] = model->mu[column];
  for (size_t j = 0; j < model->used; j++)
    for (size_t d = 0; d <= model->derived_count; d++) {
      const bool own = d == model->derived_count;
      const double factor =
          job->latent.unit[j] * (own ? 1 : model->combination[j + d * model->used]);
      double *target = out + (own ? model->columns[j] : model->derived[d]) * rows;
      for (size_t i = 0; i < count; i++)
        target[i] += factor * whitened[i + j * count];
    }
}

static void restore_observed(const Job *job, const Panel *panel, double *room) {
  for (size_t column = 0; column < job->model->p; column++) {
    const double *x = ppca_peek(job->data, column, panel->first, panel->count, room);
    double *out = job->results->filled + panel->first + column * job->data->rows;
    for (size_t i = 0; i < panel->count; i++)
      out[i] = isnan(x[i]) ? out[i] : x[i];
  }
}

static ppca_status apply_panel(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const Job *job = context;
  const ppca_row_results *results = job->results;
  const size_t first = index * job->height, count = ppca_min(job->height, job->data->rows - first);
  const size_t p = job->latent.p, rank = job->latent.rank;
  const Panel panel = {.first = first,
                       .count = count,
                       .whitened = ppca_doubles(run, count * p),
                       .fitted = ppca_doubles(run, count * p),
                       .missing = ppca_take(run, count * p, sizeof(bool)),
                       .gaps = ppca_take_zeros(run, count, sizeof(size_t)),
                       .least_squares = ppca_doubles(run, count * rank),
                       .posterior = ppca_doubles(run, count * rank),
                       .logdet = ppca_doubles(run, count)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(whiten(job, &panel));
  ppca_multiply(count, rank, p, ppca_plain(panel.whitened, count), ppca_plain(job->latent.basis, p),
                panel.least_squares);
  PPCA_TRY(estimate_factors(run, job, &panel));
  ppca_multiply(count, p, rank, ppca_plain(panel.posterior, count),
                ppca_transposed(job->latent.basis, p), panel.fitted);
  for (size_t at = 0; at < count * p; at++)
    panel.whitened[at] = panel.missing[at] ? panel.fitted[at] : panel.whitened[at];
  if (results->logpdf)
    write_logpdf(job, &panel);
  if (results->scores)
    PPCA_TRY(write_scores(run, job, &panel));
  if (results->denoised)
    write_rows(job, &panel, panel.fitted, results->denoised);
  if (results->filled) {
    write_rows(job, &panel, panel.whitened, results->filled);
    restore_observed(job, &panel, panel.logdet);
  }
  return PPCA_OK;
}

static ppca_status prepare(ppca_run *run, Job *job) {
  const ppca_model *model = job->model;
  const ppca_latent *latent = &job->latent;
  PPCA_TRY(ppca_latent_of(run, model, &job->latent));
  if (latent->noise_free && job->results->logpdf)
    return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT,
                     "the model is noise-free, so it has no density. Fit fewer components");
  job->complete_logdet = latent->logdet;
  for (size_t h = 0; h < latent->rank; h++)
    job->complete_logdet += log1p(latent->prior[h]);
  job->height = ppca_min(ppca_max(((size_t)1 << 15U) / latent->p, 8), 512);
  if (job->results->scoring != PPCA_SCORE_PROJECTION)
    return PPCA_OK;
  job->to_axes = ppca_doubles(run, latent->p * model->k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < model->k; h++)
    for (size_t j = 0; j < latent->p; j++)
      job->to_axes[j + h * latent->p] = model->coeff[model->columns[j] + h * model->p] *
                                        latent->unit[j] / model->scale[model->columns[j]];
  return PPCA_OK;
}

static ppca_status apply(ppca_run *run, const ppca_model *model, const ppca_matrix *data,
                         const ppca_row_results *results) {
  if (!model || !data || !results || (unsigned)results->scoring > PPCA_SCORE_PROJECTION)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL, or the scoring unknown");
  PPCA_TRY(ppca_check_matrix(run, data));
  if (data->columns != model->p)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "the model has %zu columns, but the data have %zu",
                     model->p, data->columns);
  Job job = {.model = model, .data = data, .results = results};
  ppca_fit_blas_to(run, model->k);
  PPCA_TRY(prepare(run, &job));
  const ppca_status status = ppca_parallel(
      run, &(ppca_loop){.task = apply_panel,
                        .context = &job,
                        .count = (data->rows + job.height - 1) / job.height,
                        .work = (double)data->rows * (double)(model->p * (model->k + 20)),
                        .stage = "applying the model"});
  if (status != PPCA_ERROR_NONFINITE)
    return status;
  ppca_survey survey;
  const ppca_view used = {.matrix = data, .p = model->used, .columns = model->columns};
  PPCA_TRY(ppca_survey_of(run, &used, true, &survey));
  return ppca_overflow(run);
}

ppca_status ppca_apply(const ppca_model *model, const ppca_matrix *data,
                       const ppca_options *options, const ppca_row_results *results,
                       ppca_report *report) {
  ppca_run run;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : apply(&run, model, data, results));
}
