/* Tests of the residuals for equal variance, independence and normal tails. */
#include "diagnose/internal.h"

/* A test must pass this many standard errors. Their distributions are skewed. */
static const double significant = 5;

/* A row or column owns a component from this leverage, if that is beyond chance. */
static const double owning = 0.4, chance = 1e-3;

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
                               ppca_symptoms *symptoms) {
  const size_t p = components->order, k = components->count;
  const double n = components->spectrum.n, allowance = 3;
  const double theta = components->spectrum.values[k - 1] / components->noise - 1;
  double most = fmax(owning, 1 - allowance * (double)p / n * (1 + theta) / (theta * theta));
  for (size_t j = 0; j < p; j++) {
    const double leverage = ppca_leverage(components, j);
    residual[j] = components->matrix[j + j * p];
    for (size_t h = 0; h < k; h++)
      residual[j] -= components->loadings[j + h * p] * components->loadings[j + h * p];
    residual[j] = leverage < owning ? residual[j] / (1 - leverage) : components->noise;
    if (leverage > most) {
      most = leverage;
      symptoms->own_column = j;
    }
  }
  symptoms->uneven = is_uneven(residual, p, n - 1 - (double)k);
}

static void examine_wide_columns(const ppca_components *components, const ppca_excerpt *excerpt,
                                 const double *scores, double *residual, ppca_symptoms *symptoms) {
  double most = owning;
  for (size_t c = 0; c < excerpt->width; c++) {
    const double *e = excerpt->values + c * excerpt->height;
    double leverage = 0;
    for (size_t at = c; at < excerpt->width * components->count; at += excerpt->width)
      leverage += scores[at] * scores[at] / components->spectrum.n;
    residual[c] = ppca_dot(excerpt->height, e, e) / (1 - fmin(leverage, owning));
    if (leverage > most) {
      most = leverage;
      symptoms->own_column = excerpt->columns[c];
    }
  }
  symptoms->uneven = is_uneven(residual, excerpt->width, residual_dimension(components));
}

/* `scores` are those of `length` observations, which stand for `seen`. */
static bool misses_a_component(const ppca_components *components, const double *scores,
                               const double *count, size_t length, double seen) {
  const double least = 1 - 3.5 * sqrt(2 / seen);
  for (const double *u = scores; u < scores + length * components->count; u += length) {
    double sum = 0;
    for (size_t i = 0; i < length; i++)
      sum += (count ? count[i] : 1) * u[i] * u[i];
    if (!(sum > least * seen))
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
static size_t find_own_row(const ppca_excerpt *excerpt, const double *leverage, double n,
                           size_t k) {
  size_t most = 0;
  for (size_t i = 1; i < excerpt->height; i++)
    most = leverage[i] > leverage[most] ? i : most;
  if (!(leverage[most] > owning))
    return PPCA_NONE;
  const double left = fmax(1 - leverage[most] * n / (n - 1), 1e-12);
  const double statistic = -(n - 2 - (double)k / 2) * log(left);
  return n * ppca_chi_square_tail(statistic, (double)k) < chance ? excerpt->rows[most] : PPCA_NONE;
}

/* The residuals span `dimension` directions. A row draws the fit towards itself by its leverage. */
static void examine_tails(const ppca_excerpt *excerpt, const double *leverage, double dimension,
                          double seen, double *distance, ppca_symptoms *symptoms) {
  const double most_leverage = 0.9;
  for (size_t c = 0; c < excerpt->width; c++) {
    const double *e = excerpt->values + c * excerpt->height;
    for (size_t i = 0; i < excerpt->height; i++)
      distance[i] += e[i] * e[i];
  }
  size_t farthest = 0;
  for (size_t i = 0; i < excerpt->height; i++) {
    distance[i] /= 1 - fmin(leverage[i], most_leverage);
    farthest = distance[i] > distance[farthest] ? i : farthest;
  }
  const double mean = ppca_dot(excerpt->height, excerpt->count, distance) / seen;
  symptoms->farthest_row = excerpt->rows[farthest];
  symptoms->farthest = sqrt(distance[farthest] / mean);
  for (size_t i = 0; i < excerpt->height; i++)
    distance[i] *= dimension / mean;
  symptoms->heavy =
      ppca_tails_of(&(ppca_distances){excerpt->height, dimension, distance, excerpt->count, NULL})
          .harmful;
}

/* The few pairs that straddle two runs of rows only dilute it. */
static void examine_order(const ppca_excerpt *excerpt, double dimension, double seen,
                          ppca_symptoms *symptoms) {
  const size_t cells = excerpt->height * excerpt->width;
  const double *e = excerpt->values;
  symptoms->autocorrelation = ppca_dot(cells - 1, e, e + 1) / ppca_dot(cells, e, e);
  symptoms->serial = fabs(symptoms->autocorrelation) >
                     1 / seen + ppca_harmful_autocorrelation(seen, dimension, false);
}

ppca_status ppca_symptoms_of(ppca_run *run, const ppca_components *components,
                             const ppca_excerpt *excerpt, ppca_symptoms *symptoms) {
  const bool wide = components->sample->kind == PPCA_SAMPLE_GRAM;
  const size_t k = components->count, order = components->order;
  const size_t height = excerpt ? excerpt->height : 0, width = excerpt ? excerpt->width : order;
  double *residual = ppca_doubles(run, width),
         *scores = ppca_doubles(run, (wide ? width : height) * k);
  double *leverage = ppca_zeros(run, 2 * height);
  PPCA_TRY(ppca_allocated(run));
  *symptoms = (ppca_symptoms){.own_column = PPCA_NONE, .own_row = PPCA_NONE};
  if (!wide)
    examine_covariance(components, residual, symptoms);
  if (!excerpt)
    return PPCA_OK;

  double seen = 0;
  for (size_t i = 0; i < height; i++)
    seen += excerpt->count[i];
  ppca_multiply(wide ? width : height, k, order, (ppca_operand){excerpt->values, height, wide},
                ppca_plain(components->weights, order), scores);
  ppca_add_multiply(height, width, k, -1, ppca_plain(wide ? components->loadings : scores, height),
                    ppca_transposed(wide ? scores : components->loadings, width), excerpt->values,
                    height);
  if (wide)
    examine_wide_columns(components, excerpt, scores, residual, symptoms);
  if (!excerpt->whole)
    symptoms->unseen = wide ? misses_a_component(components, scores, NULL, width, (double)width)
                            : misses_a_component(components, scores, excerpt->count, height, seen);
  measure_leverages(components, scores, height, leverage);
  const double dimension =
      wide ? effective_dimension(residual, width) : residual_dimension(components);
  symptoms->own_row = find_own_row(excerpt, leverage, components->sample->n, k);
  examine_tails(excerpt, leverage, dimension, seen, leverage + height, symptoms);
  examine_order(excerpt, dimension, seen, symptoms);
  return PPCA_OK;
}
