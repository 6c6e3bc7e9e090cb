/* Scores, reconstructions and log densities of rows, a panel at a time. The scores are posterior
 * means (Thomson), weighted least squares (Bartlett), projections onto the principal axes, or those
 * of scores.c. */
#include "base/platform.h"
#include "model/model.h"

#include <string.h>

typedef struct Job {
  const ppca_model *model;
  const ppca_row_results *results;
  ppca_row_model rows;
  double *to_axes;   /* p x k: takes whitened rows to their projections */
  double *to_scores; /* k x rank: otherwise takes an estimate of t to them */
  size_t height;
} Job;

/* Of a normal row, or under weights a multivariate t, at a squared distance and unit determinant.
 */
static double log_density(double nu, double dimension, double distance) {
  if (isinf(nu))
    return 0 - (dimension * PPCA_LOG_2PI + distance) / 2;
  return ppca_log_gamma((nu + dimension) / 2) - ppca_log_gamma(nu / 2) -
         dimension / 2 * (PPCA_LOG_2PI + log(nu / 2)) - (nu + dimension) / 2 * log1p(distance / nu);
}

/* The quadratic form is the residual's square plus the prior's, so nothing cancels. */
static void write_logpdf(const ppca_run *run, const Job *job, const ppca_row_panel *panel,
                         double *fitted) {
  const ppca_whitened_model *whitening = &job->rows.whitening;
  const size_t count = panel->count;
  double *out = job->results->logpdf + panel->first;
  ppca_multiply(count, whitening->p, whitening->rank, ppca_plain(panel->posterior, count),
                ppca_transposed(whitening->basis, whitening->p), fitted);
  memset(out, 0, count * sizeof *out);
  for (size_t at = 0; at < count * whitening->p; at += count)
    for (size_t i = 0; i < count; i++) {
      const double residual = panel->whitened[at + i] - fitted[at + i];
      out[i] += residual * residual;
    }
  for (size_t h = 0; h < whitening->rank; h++)
    for (size_t i = 0; i < count; i++)
      out[i] +=
          whitening->prior[h] * panel->posterior[i + h * count] * panel->posterior[i + h * count];
  const double nu = ppca_prepared_of(run)->nu;
  for (size_t i = 0; i < count; i++)
    out[i] = panel->dimension[i] > 0
                 ? log_density(nu, panel->dimension[i], out[i]) - panel->logdet[i] / 2
                 : 0;
}

static void write_scores(const Job *job, const ppca_row_panel *panel, double *scores) {
  const ppca_whitened_model *whitening = &job->rows.whitening;
  const size_t count = panel->count, k = job->model->k, p = whitening->p;
  if (job->to_axes)
    ppca_multiply(count, k, p, ppca_plain(panel->whitened, count), ppca_plain(job->to_axes, p),
                  scores);
  else
    ppca_multiply(count, k, whitening->rank,
                  ppca_plain(job->rows.bartlett ? panel->least_squares : panel->posterior, count),
                  ppca_transposed(job->to_scores, k), scores);
  for (size_t h = 0; h < k; h++)
    memcpy(job->results->scores + panel->first + h * job->rows.data->rows, scores + h * count,
           count * sizeof *scores);
}

/* Whitened rows back in the data's units, with the columns that were left out. */
static void write_rows(const Job *job, const ppca_row_panel *panel, const double *whitened,
                       double *out) {
  const ppca_model *model = job->model;
  const ppca_whitened_model *whitening = &job->rows.whitening;
  const size_t count = panel->count, rows = job->rows.data->rows;
  out += panel->first;
  for (size_t column = 0; column < model->p; column++)
    for (size_t i = 0; i < count; i++)
      out[i + column * rows] = model->mu[column];
  for (size_t j = 0; j < model->used; j++)
    for (size_t i = 0; i < count; i++)
      out[i + model->columns[j] * rows] += whitening->unit[j] * whitened[i + j * count];
  for (size_t d = 0; d < model->derived_count; d++)
    ppca_add_product(count, model->used, 1, ppca_plain(whitened, count),
                     job->rows.relations.weights + (whitening->nuisance + d) * model->used,
                     out + model->derived[d] * rows);
  for (size_t column = 0; column < model->p; column++)
    ppca_decode(&job->rows.coding, column, out + column * rows, count);
}

/* Copies the observed cells of one column of the data into a column of the filled rows. */
static void keep_observed(const Job *job, const ppca_row_panel *panel, size_t from, size_t to,
                          double *workspace) {
  const ppca_matrix *data = job->rows.data;
  const double *x =
      ppca_masked_cells(&job->rows.coding, data, from, panel->first, panel->count, workspace);
  double *out = job->results->filled + panel->first + to * data->rows;
  for (size_t i = 0; i < panel->count; i++)
    out[i] = isnan(x[i]) ? out[i] : x[i];
}

/* A column and its copy fill each other's missing cells without rounding. */
static void write_filled(const Job *job, const ppca_row_panel *panel, double *workspace) {
  const ppca_model *model = job->model;
  write_rows(job, panel, panel->whitened, job->results->filled);
  for (size_t d = model->derived_count; d-- > 0;) {
    const size_t original = job->rows.relations.copy_of[d];
    if (original != PPCA_NONE) {
      keep_observed(job, panel, model->derived[d], original, workspace);
      keep_observed(job, panel, original, model->derived[d], workspace);
    }
  }
  for (size_t column = 0; column < model->p; column++)
    keep_observed(job, panel, column, column, workspace);
}

static ppca_status apply_panel(ppca_run *run, void *context, size_t index, double *uninformative) {
  const Job *job = context;
  const ppca_row_results *results = job->results;
  const ppca_whitened_model *whitening = &job->rows.whitening;
  ppca_row_panel panel = {.first = index * job->height};
  panel.count = ppca_min(job->height, job->rows.data->rows - panel.first);
  double *workspace = ppca_doubles(run, panel.count * whitening->p);
  PPCA_TRY(ppca_infer_panel(run, &job->rows, &panel));
  *uninformative += (double)panel.uninformative;
  if (results->logpdf)
    write_logpdf(run, job, &panel, workspace);
  if (results->scores)
    write_scores(job, &panel, workspace);
  if (results->denoised) {
    ppca_multiply(panel.count, whitening->p, whitening->rank,
                  ppca_plain(panel.posterior, panel.count),
                  ppca_transposed(whitening->signal, whitening->p), workspace);
    write_rows(job, &panel, workspace, results->denoised);
  }
  if (results->filled)
    write_filled(job, &panel, workspace);
  return PPCA_OK;
}

static ppca_status check_density(ppca_run *run, const ppca_model *model) {
  if (ppca_is_noise_free(model)) {
    return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT,
                     "the model is noise-free, so it has no density. Fit fewer components");
  }
  if (ppca_prepared_of(run)->ordinal_count > 0)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the model has ordinal columns, whose answers have no density. Fit it without "
                     "Ordinal to treat them as numbers");
  return PPCA_OK;
}

static ppca_status prepare(ppca_run *run, Job *job) {
  enum { PANEL_CELLS = 1 << 15, FEWEST_ROWS = 8, MOST_ROWS = 512 }; /* a panel stays in the cache */
  const ppca_model *model = job->model, *coded = &job->rows.coding.model;
  const ppca_whitened_model *whitening = &job->rows.whitening;
  PPCA_TRY(ppca_coding_of(run, model, &job->rows.coding));
  PPCA_TRY(ppca_whiten_model(run, coded, &job->rows.whitening));
  ppca_set_prediction_error(&job->rows.coding, whitening);
  PPCA_TRY(ppca_relations_of(run, coded, whitening, &job->rows.relations));
  job->rows.bartlett = job->results->scores && job->results->scoring == PPCA_SCORE_BARTLETT;
  job->rows.contrasts = job->results->logpdf && whitening->nuisance > 0;
  job->height = ppca_min(ppca_max(PANEL_CELLS / whitening->p, FEWEST_ROWS), MOST_ROWS);
  job->to_scores = whitening->to_factors;
  if (job->results->scoring > PPCA_SCORE_PROJECTION)
    return ppca_preserve_correlations(run, model, job->results->scoring, whitening,
                                      &job->to_scores);
  if (job->results->scoring != PPCA_SCORE_PROJECTION)
    return PPCA_OK;
  job->to_axes = ppca_doubles(run, whitening->p * model->k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < model->k; h++)
    for (size_t j = 0; j < whitening->p; j++)
      job->to_axes[j + h * whitening->p] = model->coeff[model->columns[j] + h * model->p] *
                                           whitening->unit[j] / model->scale[model->columns[j]];
  return PPCA_OK;
}

/* A panel cannot speak, so the cell that stopped it is looked for again. */
static ppca_status name_bad_cell(ppca_run *run, const Job *job) {
  const ppca_model *model = job->model;
  const ppca_view used = {.matrix = job->rows.data, .p = model->used, .columns = model->columns};
  const ppca_view derived = {
      .matrix = job->rows.data, .p = model->derived_count, .columns = model->derived};
  ppca_summary *summary = NULL;
  PPCA_TRY(ppca_check_categories(run, &job->rows.coding, job->rows.data));
  PPCA_TRY(ppca_summary_of(run, &used, true, &summary));
  if (derived.p > 0)
    PPCA_TRY(ppca_summary_of(run, &derived, true, &summary));
  return ppca_overflow(run);
}

static ppca_status apply_panels(ppca_run *run, const ppca_model *model, const ppca_matrix *data,
                                const ppca_row_results *results) {
  Job job = {.model = model, .results = results, .rows.data = data};
  double uninformative = 0;
  PPCA_TRY(prepare(run, &job));
  const ppca_status status = ppca_parallel(
      run, &(ppca_loop){.task = apply_panel,
                        .context = &job,
                        .count = (data->rows + job.height - 1) / job.height,
                        .work = (double)data->rows * (double)(model->p * (model->k + 20)),
                        .total = &uninformative,
                        .length = 1,
                        .stage = "applying the model"});
  if (status == PPCA_OK && uninformative > 0) {
    ppca_warn(run, PPCA_WARNING_UNIDENTIFIED,
              "%.0f of the rows show next to nothing of some factor, so their Bartlett scores on "
              "it mean nothing",
              uninformative);
    ppca_advise(run, "regressionScores");
  }
  return status == PPCA_ERROR_NONFINITE ? name_bad_cell(run, &job) : status;
}

static ppca_status apply(ppca_run *run, const ppca_model *model, const ppca_matrix *data,
                         const ppca_row_results *results) {
  if (!model || !data || !results || (unsigned)results->scoring > PPCA_SCORE_TENBERGE)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL, or the scoring unknown");
  PPCA_TRY(ppca_check_matrix(run, data));
  PPCA_TRY(ppca_check_width(run, model, data->columns));
  PPCA_TRY(ppca_check_model(run, model));
  if (results->logpdf)
    PPCA_TRY(check_density(run, model));
  ppca_fit_blas_to(run, model->k);
  if (!results->logpdf || ppca_prepared_of(run)->fixed_count == 0)
    return apply_panels(run, model, data, results);
  /* The density is of contrasts alone, whereas the other results use the fixed sums too. */
  ppca_row_results others = *results;
  others.logpdf = NULL;
  if (others.scores || others.denoised || others.filled)
    PPCA_TRY(apply_panels(run, model, data, &others));
  return apply_panels(run, model, data, &(ppca_row_results){.logpdf = results->logpdf});
}

ppca_status ppca_apply(const ppca_model *model, const ppca_matrix *data,
                       const ppca_options *options, const ppca_row_results *results,
                       ppca_report *report) {
  ppca_run run;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : apply(&run, model, data, results));
}
