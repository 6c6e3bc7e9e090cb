/* With K the precision matrix and m a row's missing cells, their conditional covariance is
 * C = K_mm^-1 and their mean is -C K_mo r_o. The observed cells have the log determinant
 * logdet Sigma + logdet K_mm, and the quadratic form of the filled row. */
#include "missing/expectation.h"

#include "base/linalg.h"
#include "base/parallel.h"

#include <string.h>

enum { HEIGHT = 128 };

typedef struct Step {
  const ppca_patterns *patterns;
  const double *mean, *precision;
  size_t turns;
} Step;

/* One pattern of missing cells, and the total count of the rows that have had it. */
typedef struct Pattern {
  size_t count, *missing;
  double *covariance, *pull;
  double logdet, weight;
} Pattern;

/* A sum is shaped like a Gaussian, followed by the log determinants. */
static void close_pattern(Pattern *current, size_t p, double *sum) {
  const size_t m = current->count;
  for (size_t b = 0; b < m; b++)
    for (size_t a = b; a < m; a++)
      sum[p + current->missing[a] + current->missing[b] * p] +=
          current->weight * current->covariance[a + b * m];
  sum[ppca_gaussian_size(p)] += current->weight * current->logdet;
  current->weight = 0;
}

static bool has_pattern(const double *row, size_t gaps, const Pattern *current) {
  bool same = gaps == current->count;
  for (size_t a = 0; same && a < gaps; a++)
    same = isnan(row[current->missing[a]]);
  return same;
}

static void open_pattern(const Step *step, const double *row, Pattern *current) {
  const size_t p = step->patterns->p;
  size_t m = 0;
  for (size_t j = 0; j < p; j++)
    if (isnan(row[j]))
      current->missing[m++] = j;
  current->count = m;
  ppca_gather(step->precision, p, current->missing, m, current->missing, m, current->covariance);
  current->logdet = ppca_invert_definite(current->covariance, m);
}

/* out = the row less the mean, with conditional means in its gaps, times the root of its count. */
static void fill_row(const Step *step, size_t i, Pattern *current, double *out, double *sum) {
  const size_t p = step->patterns->p;
  const double *row = step->patterns->rows + i * p, weight = step->patterns->weight[i];
  size_t m = 0;
  for (size_t j = 0; j < p; j++) {
    const double residual = row[j] - step->mean[j];
    m += isnan(residual) != 0;
    out[j] = isnan(residual) ? 0 : residual;
  }
  if (!has_pattern(row, m, current)) {
    close_pattern(current, p, sum);
    open_pattern(step, row, current);
  }
  current->weight += weight;
  for (size_t a = 0; a < m; a++)
    current->pull[a] = ppca_dot(p, step->precision + current->missing[a] * p, out);
  for (size_t a = 0; a < m; a++)
    out[current->missing[a]] = -ppca_dot(m, current->covariance + a * m, current->pull);
  const double root = sqrt(weight);
  for (size_t j = 0; j < p; j++) {
    sum[j] += weight * out[j];
    out[j] *= root;
  }
}

static ppca_status sum_turn(ppca_run *run, void *context, size_t turn, double *sum) {
  const Step *step = context;
  const size_t p = step->patterns->p, widest = step->patterns->widest;
  Pattern current = {.missing = ppca_take(run, widest, sizeof(size_t)),
                     .covariance = ppca_doubles(run, widest * widest),
                     .pull = ppca_doubles(run, widest)};
  double *panel = ppca_doubles(run, p * HEIGHT);
  PPCA_TRY(ppca_allocated(run));
  const size_t end = ppca_turn_start(step->patterns->count, step->turns, turn + 1);
  for (size_t first = ppca_turn_start(step->patterns->count, step->turns, turn); first < end;
       first += HEIGHT) {
    const size_t count = ppca_min(HEIGHT, end - first);
    for (size_t i = 0; i < count; i++)
      fill_row(step, first + i, &current, panel + i * p, sum);
    ppca_add_square(p, count, 1, ppca_plain(panel, p), sum + p, p);
    PPCA_TRY(ppca_poll(run));
  }
  close_pattern(&current, p, sum);
  return PPCA_OK;
}

static void sum_complete_rows(const ppca_patterns *patterns, const double *mean, double *sum) {
  const size_t p = patterns->p;
  for (size_t j = 0; j < p; j++) {
    sum[j] = patterns->complete_n * (patterns->complete_mean[j] - mean[j]);
    for (size_t i = j; i < p; i++)
      sum[p + i + j * p] =
          patterns->complete_scatter[i + j * p] + sum[j] * (patterns->complete_mean[i] - mean[i]);
  }
}

ppca_status ppca_expect(ppca_run *run, const ppca_patterns *patterns, bool with_mean,
                        const double *gaussian, ppca_expectation *expectation) {
  const size_t p = patterns->p, size = ppca_gaussian_size(p);
  const double n = patterns->n, gaps = n * (double)p - patterns->observed;
  ppca_block *mark = run->stack;
  double *precision = ppca_copy(run, gaussian + p, p * p), *sum = ppca_zeros(run, size + 1);
  PPCA_TRY(ppca_allocated(run));
  const double logdet = ppca_invert_definite(precision, p);
  if (!isnan(logdet)) {
    Step step = {patterns, gaussian, precision, ppca_turns(patterns->count / (32 + p / 4), p)};
    const double work = (double)patterns->count * (double)(p * p) + 2000 * gaps;
    sum_complete_rows(patterns, gaussian, sum);
    PPCA_TRY(
        ppca_parallel(run, &(ppca_loop){sum_turn, &step, step.turns, work, sum, size + 1, NULL}));
    ppca_mirror(sum + p, p);
  }
  /* The conditional covariances add exactly one to the trace for each missing cell. */
  const double loglik = -(patterns->observed * PPCA_LOG_2PI + n * logdet + sum[size] +
                          ppca_dot(p * p, precision, sum + p) - gaps) /
                        2;
  expectation->loglik = isfinite(loglik) ? loglik : -INFINITY;
  expectation->least_share = isfinite(loglik) ? 1 : 0;
  for (size_t j = 0; j < p; j++) {
    const double share = 1 / (precision[j + j * p] * gaussian[p + j + j * p]);
    const double move = with_mean ? sum[j] / n : 0;
    expectation->least_share = fmin(expectation->least_share, share);
    expectation->moments[j] = gaussian[j] + move;
    for (size_t i = 0; i < p; i++)
      expectation->moments[p + i + j * p] = (sum[p + i + j * p] - move * sum[i]) / n;
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
