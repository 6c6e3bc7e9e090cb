/* Tests of a selected model's residuals: for equal variances, by a chi-square on their dispersion;
 * for independence, by their first autocorrelations; for normal tails; and for a row or a column
 * that is a component by itself, by its leverage. */
#include "diagnose/internal.h"

/* A test must pass this many standard errors. Their distributions are skewed. */
static const double significant = 5;

/* A row or column is a component by itself from this leverage, if that is beyond chance. */
static const double high_leverage = 0.4, chance = 1e-3;

/* How many directions noise with these variances spans, after Satterthwaite (1946). */
static double effective_dimension(const double *variances, size_t count) {
  double sum = 0, squares = 0;
  for (size_t i = 0; i < count; i++)
    sum += variances[i];
  for (size_t i = 0; i < count; i++)
    squares += (variances[i] / sum) * (variances[i] / sum);
  return 1 / squares;
}

static double residual_dimension(const ppca_components *components) {
  return effective_dimension(components->spectrum.values + components->count,
                             components->spectrum.p - components->count);
}

/* `residual` has a mean square for each of `count` columns, on `freedom` degrees of freedom. */
static bool is_uneven(const double *residual, size_t count, double freedom) {
  const double p = (double)count;
  return (p / effective_dimension(residual, count) - 1) * p * freedom / 2 >
         p + significant * sqrt(2 * p);
}

/* If a column is a component of strength theta, its leverage falls short of 1 by about
 * (p / n) (1 + theta) / theta^2, and the weakest component gives the most. */
static void examine_covariance(const ppca_components *components, double *residual,
                               ppca_residual_tests *tests) {
  const size_t p = components->order, k = components->count;
  const double n = components->spectrum.n, allowance = 3;
  const double theta = components->spectrum.values[k - 1] / components->noise - 1;
  double most = fmax(high_leverage, 1 - allowance * (double)p / n * (1 + theta) / (theta * theta));
  for (size_t j = 0; j < p; j++) {
    const double leverage = ppca_leverage(components, j);
    residual[j] =
        components->matrix[j + j * p] - ppca_common_variance(components->loadings, p, k, j);
    residual[j] = leverage < high_leverage ? residual[j] / (1 - leverage) : components->noise;
    if (leverage > most) {
      most = leverage;
      tests->high_leverage_column = j;
    }
  }
  tests->uneven = is_uneven(residual, p, n - 1 - (double)k);
}

static void examine_wide_columns(const ppca_components *components, const ppca_subsample *subsample,
                                 const double *scores, double *residual,
                                 ppca_residual_tests *tests) {
  double most = high_leverage;
  for (size_t c = 0; c < subsample->width; c++) {
    const double *e = subsample->values + c * subsample->height;
    double leverage = 0;
    for (size_t at = c; at < subsample->width * components->count; at += subsample->width)
      leverage += scores[at] * scores[at] / components->spectrum.n;
    residual[c] = ppca_dot(subsample->height, e, e) / (1 - fmin(leverage, high_leverage));
    if (leverage > most) {
      most = leverage;
      tests->high_leverage_column = subsample->columns[c];
    }
  }
  tests->uneven = is_uneven(residual, subsample->width, residual_dimension(components));
}

/* `scores` are those of `length` observations, which stand for `rows`. */
static bool misses_a_component(const ppca_components *components, const double *scores,
                               const double *count, size_t length, double rows) {
  const double least = 1 - 3.5 * sqrt(2 / rows);
  for (const double *u = scores; u < scores + length * components->count; u += length) {
    double sum = 0;
    for (size_t i = 0; i < length; i++)
      sum += (count ? count[i] : 1) * u[i] * u[i];
    if (!(sum > least * rows))
      return true;
  }
  return false;
}

static void measure_leverages(const ppca_components *components, const double *scores,
                              size_t height, double *leverage) {
  const double share = 1 / components->spectrum.n;
  const bool wide = components->sample->kind == PPCA_SAMPLE_GRAM;
  for (size_t i = 0; wide && i < height; i++)
    leverage[i] = ppca_leverage(components, i);
  for (size_t h = 0; !wide && h < components->count; h++)
    for (size_t i = 0; i < height; i++)
      leverage[i] += scores[i + h * height] * scores[i + h * height] * share;
}

/* By Bartlett's approximation, -(n - k / 2) log(1 - leverage) is a chi-square on k degrees. */
static size_t find_high_leverage_row(const ppca_subsample *subsample, const double *leverage,
                                     double n, size_t k) {
  size_t most = 0;
  for (size_t i = 1; i < subsample->height; i++)
    most = leverage[i] > leverage[most] ? i : most;
  if (!(leverage[most] > high_leverage))
    return PPCA_NONE;
  const double left = fmax(1 - leverage[most] * n / (n - 1), 1e-12);
  const double statistic = -(n - 2 - (double)k / 2) * log(left);
  return n * ppca_chi_square_tail(statistic, (double)k) < chance ? subsample->rows[most]
                                                                 : PPCA_NONE;
}

/* The residuals span `dimension` directions. A row draws the fit towards itself by its leverage. */
static void examine_tails(const ppca_subsample *subsample, const double *leverage, double dimension,
                          double rows, double *distance, ppca_residual_tests *tests) {
  const double most_leverage = 0.9;
  for (size_t c = 0; c < subsample->width; c++) {
    const double *e = subsample->values + c * subsample->height;
    for (size_t i = 0; i < subsample->height; i++)
      distance[i] += e[i] * e[i];
  }
  size_t farthest = 0;
  for (size_t i = 0; i < subsample->height; i++) {
    distance[i] /= 1 - fmin(leverage[i], most_leverage);
    farthest = distance[i] > distance[farthest] ? i : farthest;
  }
  const double mean = ppca_dot(subsample->height, subsample->count, distance) / rows;
  tests->farthest_row = subsample->rows[farthest];
  tests->farthest = sqrt(distance[farthest] / mean);
  for (size_t i = 0; i < subsample->height; i++)
    distance[i] *= dimension / mean;
  tests->heavy = ppca_tails_of(&(ppca_distances){subsample->height, dimension, distance,
                                                 subsample->count, NULL, 0})
                     .harmful;
}

/* The few pairs that straddle two runs of rows only dilute it. */
static void examine_order(const ppca_subsample *subsample, double dimension, double rows,
                          ppca_residual_tests *tests) {
  const size_t cells = subsample->height * subsample->width;
  const double *e = subsample->values;
  const double squares = ppca_dot(cells, e, e);
  const double limit = 1 / rows + ppca_harmful_autocorrelation(rows, dimension, false);
  for (size_t lag = 1; !tests->serial && lag <= ppca_max(ppca_lags_needed(1, rows), 1); lag++) {
    tests->lag = lag;
    tests->autocorrelation = ppca_dot(cells - lag, e, e + lag) / squares;
    tests->serial = fabs(tests->autocorrelation) > limit;
  }
}

ppca_status ppca_test_residuals(ppca_run *run, const ppca_components *components,
                                const ppca_subsample *subsample, ppca_residual_tests *tests) {
  const bool wide = components->sample->kind == PPCA_SAMPLE_GRAM;
  const size_t k = components->count, order = components->order;
  const size_t height = subsample ? subsample->height : 0,
               width = subsample ? subsample->width : order;
  double *residual = ppca_doubles(run, width),
         *scores = ppca_doubles(run, (wide ? width : height) * k);
  double *leverage = ppca_zeros(run, 2 * height);
  PPCA_TRY(ppca_allocated(run));
  *tests = (ppca_residual_tests){.high_leverage_column = PPCA_NONE, .high_leverage_row = PPCA_NONE};
  if (!wide)
    examine_covariance(components, residual, tests);
  if (!subsample)
    return PPCA_OK;

  double rows = 0;
  for (size_t i = 0; i < height; i++)
    rows += subsample->count[i];
  ppca_multiply(wide ? width : height, k, order, (ppca_operand){subsample->values, height, wide},
                ppca_plain(components->weights, order), scores);
  ppca_add_multiply(height, width, k, -1, ppca_plain(wide ? components->loadings : scores, height),
                    ppca_transposed(wide ? scores : components->loadings, width), subsample->values,
                    height);
  if (wide)
    examine_wide_columns(components, subsample, scores, residual, tests);
  if (!subsample->whole)
    tests->misses_component =
        wide ? misses_a_component(components, scores, NULL, width, (double)width)
             : misses_a_component(components, scores, subsample->count, height, rows);
  measure_leverages(components, scores, height, leverage);
  const double dimension =
      wide ? effective_dimension(residual, width) : residual_dimension(components);
  tests->high_leverage_row = find_high_leverage_row(subsample, leverage, components->sample->n, k);
  examine_tails(subsample, leverage, dimension, rows, leverage + height, tests);
  examine_order(subsample, dimension, rows, tests);
  return PPCA_OK;
}
