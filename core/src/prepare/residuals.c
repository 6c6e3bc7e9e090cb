/* The rows' scores, Mahalanobis distances and residual autocorrelations under a principal-axis fit.
 *
 * In units of the noise the axes V are orthonormal, so two rows' residuals have the product
 * y_s' y_t - (V' y_s)' (V' y_t). One pass is enough, and no residual is formed. */
#include "prepare/internal.h"

/* A strip of rows, with the few that follow it, is read a tile at a time. */
enum { HEIGHT = 512, LEAD = HEIGHT + PPCA_MOST_LAGS, WIDTH = 32, STRIPS_PER_CHUNK = 8 };

/* Where the lagged products start among the sums: those of the rows, of their scores, and of an
 * orthonormal basis of the mean and the scores, times n. */
enum { ROWS = 0, SCORES = PPCA_MOST_LAGS + 1, BASIS = 2 * SCORES, SUMS = 3 * SCORES };

/* Keeps a distance finite where a row is a component all by itself. */
static const double least_unfitted = 1e-6;

typedef struct Pass {
  const ppca_fitted_rows *rows;
  const ppca_residuals *out;
  double level;
  size_t strips, chunks;
} Pass;

/* Rows are multiplied by the roots of their weights. */
typedef struct Strip {
  size_t first, height, lags, reach; /* reach includes the rows that follow */
  size_t lead;                       /* of the tile and the scores: the reach, padded */
  double root[LEAD], squares[LEAD];
  double *tile, *scores;
} Strip;

static ppca_status measure_matrix(ppca_run *run, const ppca_moments *given_moments,
                                  ppca_fitted_rows *rows) {
  const ppca_view *view = &rows->view;
  ppca_moments moments = given_moments ? *given_moments : (ppca_moments){0};
  bool finite = false;
  if (!given_moments)
    PPCA_TRY(ppca_moments_of(run, view, &moments, &finite));
  for (size_t j = 0; j < view->p; j++)
    rows->mean[view->columns[j]] = moments.mean[j];
  for (size_t at = 0; at < view->p * view->p; at++)
    moments.scatter[at] /= view->n;
  return ppca_operator_of_matrix(run, moments.scatter, view->p, &rows->fit.covariance);
}

ppca_status ppca_measure_rows(ppca_run *run, const ppca_moments *given_moments,
                              ppca_fitted_rows *rows) {
  const ppca_view *view = &rows->view;
  ppca_operator *covariance = &rows->fit.covariance;
  if (view->p <= PPCA_MAX_ORDER && ppca_use_stored_covariance(run, view->p, view->rows)) {
    PPCA_TRY(measure_matrix(run, given_moments, rows));
  } else {
    ppca_summary *summary = NULL;
    PPCA_TRY(ppca_summary_of(run, view, true, &summary));
    for (size_t j = 0; j < view->p; j++)
      rows->mean[view->columns[j]] = summary[view->columns[j]].mean;
    PPCA_TRY(ppca_operator_of_rows(run, view, rows->mean, NULL, covariance));
  }
  for (size_t j = 0; j < view->p; j++) {
    if (covariance->diagonal[j] == 0)
      return PPCA_FAIL(
          run, PPCA_ERROR_CONSTANT,
          "%s is constant once the rows are filtered, as a time index is. Leave it out",
          ppca_name_column(run, view->columns[j]).text);
    if (!(covariance->diagonal[j] > PPCA_LEAST_VARIANCE &&
          covariance->diagonal[j] < 1 / PPCA_LEAST_VARIANCE))
      return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the squares of %s %s",
                       ppca_name_column(run, view->columns[j]).text,
                       covariance->diagonal[j] <= 1 ? "underflow" : "overflow");
  }
  return PPCA_OK;
}

static void add_lagged(const Strip *strip, const double *x, double factor, double *sums) {
  for (size_t lag = 0; lag <= strip->lags && lag < strip->reach; lag++)
    sums[lag] += factor * ppca_dot(ppca_min(strip->height, strip->reach - lag), x, x + lag);
}

static void read_column(const ppca_fitted_rows *rows, size_t j, Strip *strip, double *y) {
  const size_t column = rows->view.columns[j], reach = strip->reach;
  const double *x = ppca_peek(rows->view.matrix, column, strip->first, reach, y);
  const double scaling = rows->fit.scaling[j];
  ppca_simd_build(0)->weigh(y, x, strip->root, reach, rows->mean[column]);
  for (size_t i = 0; i < reach; i++) {
    y[i] *= scaling;
    strip->squares[i] += y[i] * y[i];
  }
}

static ppca_status project(ppca_run *run, const Pass *pass, Strip *strip, double *sums) {
  const ppca_fitted_rows *rows = pass->rows;
  const size_t p = rows->view.p, k = rows->fit.k;
  for (size_t i = 0; i < strip->reach; i++) {
    strip->root[i] = rows->view.weight ? sqrt(rows->view.weight[strip->first + i]) : 1;
    strip->squares[i] = 0;
  }
  for (size_t at = 0; at < k * strip->lead; at++)
    strip->scores[at] = 0;
  for (size_t first = 0; first < p; first += WIDTH) {
    const size_t width = ppca_min(WIDTH, p - first);
    for (size_t j = 0; j < width; j++) {
      read_column(rows, first + j, strip, strip->tile + j * strip->lead);
      if (pass->out->autocorrelation)
        add_lagged(strip, strip->tile + j * strip->lead, 1, sums + ROWS);
    }
    const ppca_tile axes = {rows->fit.vectors + first, width, k, 1, p};
    ppca_simd_build(0)->multiply(&axes, strip->lead, strip->tile, strip->scores);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* A row draws the fit towards itself by its leverage, which both parts of its distance undo. */
static double distance_of(const Pass *pass, const Strip *strip, size_t i) {
  const ppca_fitted_rows *rows = pass->rows;
  const double weight = strip->root[i] * strip->root[i], n = rows->view.n;
  double within = 0, residual = strip->squares[i];
  for (size_t h = 0; h < rows->fit.k; h++) {
    const double square = strip->scores[i + h * strip->lead] * strip->scores[i + h * strip->lead];
    within += square / rows->fit.values[h];
    residual -= square;
  }
  const double leverage = (weight + within) / n / (rows->count ? rows->count[strip->first + i] : 1);
  const double unfitted = fmax(1 - leverage, least_unfitted) / (1 - (double)(rows->fit.k + 1) / n);
  return (within + fmax(residual, 0) / pass->level) / unfitted / weight;
}

static void record_strip(const Pass *pass, const Strip *strip, double *sums) {
  const ppca_residuals *out = pass->out;
  const ppca_principal_fit *fit = &pass->rows->fit;
  for (size_t i = 0; i < strip->height; i++) {
    const size_t row = strip->first + i;
    const bool counts = strip->root[i] > 0;
    if (out->distance)
      out->distance[row] = counts ? distance_of(pass, strip, i) : 0;
    for (size_t h = 0; out->scores && h < fit->k; h++)
      out->scores[h + row * fit->k] =
          counts ? strip->scores[i + h * strip->lead] / strip->root[i] : 0;
  }
  if (!out->autocorrelation)
    return;
  add_lagged(strip, strip->root, 1, sums + BASIS);
  for (size_t h = 0; h < fit->k; h++) {
    add_lagged(strip, strip->scores + h * strip->lead, 1, sums + SCORES);
    add_lagged(strip, strip->scores + h * strip->lead, 1 / fit->values[h], sums + BASIS);
  }
}

static ppca_status residual_chunk(ppca_run *run, void *context, size_t chunk, double *sums) {
  const Pass *pass = context;
  const size_t n = pass->rows->view.matrix->rows;
  const size_t end = ppca_chunk_start(pass->strips, pass->chunks, chunk + 1);
  Strip strip = {.lags = pass->out->autocorrelation ? pass->out->autocorrelation->lags : 0,
                 .tile = ppca_zeros(run, WIDTH * LEAD),
                 .scores = ppca_doubles(run, pass->rows->fit.k * LEAD)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t index = ppca_chunk_start(pass->strips, pass->chunks, chunk); index < end; index++) {
    strip.first = index * HEIGHT;
    strip.height = ppca_min(HEIGHT, n - strip.first);
    strip.reach = ppca_min(HEIGHT + strip.lags, n - strip.first);
    strip.lead = ppca_padded(strip.reach);
    PPCA_TRY(project(run, pass, &strip, sums));
    record_strip(pass, &strip, sums);
  }
  return PPCA_OK;
}

/* Fitting slow scores leaves white noise with a negative autocorrelation, which is put back. The
 * residuals of exact data are far below the noise level's floor, and so count as white. */
static void set_autocorrelation(const Pass *pass, const double *sums,
                                ppca_autocorrelation *autocorrelation) {
  const double n = pass->rows->view.n, k = (double)pass->rows->fit.k;
  const double noise = n * ((double)pass->rows->view.p - k) * pass->level;
  const double per_row = (sums[ROWS] - sums[SCORES]) / (n - k - 1);
  autocorrelation->cells = n * (double)pass->rows->view.p;
  autocorrelation->residual[0] = 1;
  for (size_t lag = 1; lag <= autocorrelation->lags; lag++)
    autocorrelation->residual[lag] =
        (sums[ROWS + lag] - sums[SCORES + lag] + per_row * sums[BASIS + lag] / n) / noise;
  autocorrelation->of_rows = sums[ROWS + 1] / sums[ROWS];
}

ppca_status ppca_residuals_of(ppca_run *run, const ppca_fitted_rows *rows,
                              const ppca_residuals *residuals) {
  const size_t height = rows->view.matrix->rows, k = rows->fit.k;
  const size_t strips = (height + HEIGHT - 1) / HEIGHT;
  Pass pass = {rows, residuals, ppca_noise_level(&rows->fit, k), strips,
               (strips + STRIPS_PER_CHUNK - 1) / STRIPS_PER_CHUNK};
  double sums[SUMS] = {0};
  PPCA_TRY(
      ppca_parallel(run, &(ppca_loop){.task = residual_chunk,
                                      .context = &pass,
                                      .count = pass.chunks,
                                      .work = (double)height * (double)(rows->view.p * (k + 8)),
                                      .total = sums,
                                      .length = SUMS,
                                      .stage = "examining the rows"}));
  if (residuals->autocorrelation)
    set_autocorrelation(&pass, sums, residuals->autocorrelation);
  return PPCA_OK;
}
