/* The E-step on the moments: the expected mean and covariance of the complete data under a
 * Gaussian, and the log-likelihood of the observed cells (Little and Rubin, 2019, section 11.2). */

#include "incomplete/internal.h"

#include <string.h>

double *ppca_gaussian_of(ppca_run *run, const ppca_solution *solution) {
  const size_t p = solution->count;
  double *gaussian = ppca_zeros(run, ppca_gaussian_size(p));
  if (!gaussian)
    return NULL;
  memcpy(gaussian, solution->mean, p * sizeof *gaussian);
  ppca_add_factor_covariance(solution->W, solution->psi, p, solution->k, gaussian + p);
  return gaussian;
}

/* The panels first..end - 1, which are all on one side. */
typedef struct Side {
  const ppca_stored_gaussian *gaussian;
  size_t first, end, chunks;
} Side;

/* A sum is the deviance in a register of its own, the vector, and the matrix. */
static ppca_panel_sums sums_in(double *sum, size_t lead) {
  return (ppca_panel_sums){sum + PPCA_REGISTER, sum + PPCA_REGISTER + lead, sum};
}

static ppca_status sum_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Side *side = context;
  const ppca_panel_sums sums = sums_in(sum, side->gaussian->patterns->cells->lead);
  for (size_t panel = side->first + chunk; panel < side->end; panel += side->chunks)
    PPCA_TRY(ppca_e_step_panel(run, side->gaussian, panel, &sums));
  return PPCA_OK;
}

/* In working memory, with the matrix made symmetric in its lower triangle. */
static ppca_status sum_side(ppca_run *run, Side side, ppca_panel_sums *sums) {
  enum { TILE = 32 };
  const ppca_patterns *patterns = side.gaussian->patterns;
  const size_t p = patterns->p, lead = patterns->cells->lead;
  const size_t length = PPCA_REGISTER + lead * (p + 1);
  double *sum = ppca_zeros(run, length);
  PPCA_TRY(ppca_allocated(run));
  side.chunks = ppca_chunks_within(side.end - side.first, patterns->work, length);
  PPCA_TRY(ppca_parallel(
      run, &(ppca_loop){sum_chunk, &side, side.chunks, patterns->work, sum, length, NULL}));
  *sums = sums_in(sum, lead);
  for (size_t first = 0; first < p; first += TILE)
    for (size_t i = first; i < p; i++)
      for (size_t j = first; j < ppca_min(first + TILE, i + 1); j++)
        sums->matrix[i + j * lead] += sums->matrix[j + i * lead];
  return PPCA_OK;
}

/* Each side adds to `about`: the expected sums of x - mean, then the lower triangle of those of its
 * products. Here the quadratic forms come to the trace of K times these. */
static ppca_status add_missing_side(ppca_run *run, Side side, double *about, double *deviance) {
  const ppca_patterns *patterns = side.gaussian->patterns;
  const size_t p = patterns->p, lead = patterns->cells->lead;
  const double *mean = side.gaussian->mean;
  ppca_panel_sums sums;
  PPCA_TRY(sum_side(run, side, &sums));
  for (size_t j = 0; j < p; j++) {
    sums.vector[j] += patterns->fixed_sum[j];
    about[j] = sums.vector[j] - patterns->fixed_n * mean[j];
  }
  for (size_t j = 0; j < p; j++) {
    double *column = about + p + j * p;
    const double *precision = side.gaussian->precision + j * lead;
    for (size_t i = j; i < p; i++)
      column[i] = patterns->fixed_square[i + j * p] + sums.matrix[i + j * lead] -
                  sums.vector[i] * mean[j] - mean[i] * about[j];
    *deviance += 2 * ppca_dot(p - j, precision + j, column + j) - precision[j] * column[j];
  }
  *deviance += *sums.deviance;
  return PPCA_OK;
}

/* Such a row has the expectations Sigma a and Sigma + Sigma (a a' - inv(Sigma_oo)) Sigma. */
static ppca_status add_observed_side(ppca_run *run, Side side, double *about, double *deviance) {
  const ppca_patterns *patterns = side.gaussian->patterns;
  const size_t p = patterns->p, lead = patterns->cells->lead;
  const double *covariance = side.gaussian->covariance, n = patterns->n - patterns->fixed_n;
  const ppca_operand sigma = ppca_plain(covariance, p);
  ppca_panel_sums sums;
  double *half = ppca_doubles(run, p * p);
  PPCA_TRY(sum_side(run, side, &sums));
  /* The matrix is L + L' for its lower triangle L, with the diagonal halved. */
  for (size_t j = 0; j < p; j++) {
    memset(sums.matrix + j * lead, 0, j * sizeof(double));
    sums.matrix[j + j * lead] /= 2;
  }
  ppca_multiply(p, p, p, sigma, ppca_plain(sums.matrix, lead), half);
  PPCA_TRY(ppca_poll(run));
  ppca_multiply(p, p, p, ppca_plain(half, p), sigma, sums.matrix);
  ppca_add_product(p, p, 1, sigma, sums.vector, about);
  for (size_t j = 0; j < p; j++)
    for (size_t i = j; i < p; i++)
      about[p + i + j * p] +=
          n * covariance[i + j * p] + sums.matrix[i + j * p] + sums.matrix[j + i * p];
  *deviance += *sums.deviance;
  return PPCA_OK;
}

static ppca_status add_sides(ppca_run *run, const ppca_stored_gaussian *gaussian, double *about,
                             double *deviance) {
  const ppca_patterns *patterns = gaussian->patterns;
  size_t border = 0;
  while (border < patterns->panels && !patterns->pattern[patterns->panel_start[border]].on_missing)
    border++;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(add_missing_side(run, (Side){gaussian, border, patterns->panels, 0}, about, deviance));
  ppca_release(run, mark);
  return border > 0 ? add_observed_side(run, (Side){gaussian, 0, border, 0}, about, deviance)
                    : PPCA_OK;
}

/* Spreads p packed columns out to `lead`, in place. */
static void pad_columns(double *matrix, size_t p, size_t lead) {
  for (size_t j = p; lead > p && j-- > 0;) {
    memmove(matrix + j * lead, matrix + j * p, p * sizeof *matrix);
    memset(matrix + j * lead + p, 0, (lead - p) * sizeof *matrix);
  }
}

static void finish_moments(const ppca_patterns *patterns, bool with_mean, const double *mean,
                           double *moments) {
  const size_t p = patterns->p;
  const double n = patterns->n;
  for (size_t j = 0; j < p; j++) {
    const double move = with_mean ? moments[j] / n : 0;
    for (size_t i = j; i < p; i++)
      moments[p + i + j * p] = (moments[p + i + j * p] - move * moments[i]) / n;
    moments[j] = mean[j] + move;
  }
  ppca_mirror(moments + p, p);
}

ppca_status ppca_e_step(ppca_run *run, const ppca_patterns *patterns, bool with_mean,
                        double *gaussian, ppca_expectation *expectation) {
  const size_t p = patterns->p, lead = patterns->cells->lead;
  ppca_block *mark = ppca_mark(run);
  double *precision = ppca_doubles(run, lead * p), *mean = ppca_doubles(run, p);
  double *natural = ppca_zeros(run, p);
  PPCA_TRY(ppca_allocated(run));
  ppca_mirror(gaussian + p, p);
  memcpy(precision, gaussian + p, p * p * sizeof *precision);
  const double logdet = ppca_invert_definite(precision, p);
  double deviance = patterns->observed * PPCA_LOG_2PI + patterns->fixed_n * logdet;
  expectation->least_unexplained = 1;
  for (size_t j = 0; j < p; j++) {
    mean[j] = gaussian[j] + patterns->cells->shift[j];
    expectation->least_unexplained =
        fmin(expectation->least_unexplained, 1 / (precision[j + j * p] * gaussian[p + j + j * p]));
  }
  if (!isnan(logdet)) {
    if (expectation->precision)
      memcpy(expectation->precision, precision, p * p * sizeof *precision);
    ppca_add_product(p, p, 1, ppca_plain(precision, p), mean, natural);
    pad_columns(precision, p, lead);
    PPCA_TRY(add_sides(run,
                       &(ppca_stored_gaussian){patterns, mean, gaussian + p, precision, natural},
                       expectation->moments, &deviance));
    finish_moments(patterns, with_mean, gaussian, expectation->moments);
  }
  expectation->loglik = isfinite(deviance) ? -deviance / 2 : -INFINITY;
  expectation->least_unexplained = isfinite(deviance) ? expectation->least_unexplained : 0;
  ppca_release(run, mark);
  return PPCA_OK;
}
