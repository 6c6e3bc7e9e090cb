/* Principal-axis factoring in the metric of the noise. With (e, V) the k leading eigenpairs of
 * Psi^-1/2 S Psi^-1/2, and m the mean of its other eigenvalues, a step is
 *
 *   W = Psi^1/2 V (E - m I)^1/2,   Psi <- diag(S - W W')
 *
 * as in Rao's canonical factor analysis (1955). A few steps stop short of a Heywood case. Each
 * eigenvalue is judged by the Tracy-Widom law of the largest one of pure noise (Johnstone, 2001).
 */
#include "factor/factor.h"

#include <string.h>

/* Every column is given this share of its variance as noise, so that rounding is no factor. */
static const double least_noise = 1e-10;

/* A factor below this Tracy-Widom statistic hardly changes the noise, and fitting it would inflate
 * it. */
static const double well_above = 3;

/* Errors in Psi widen the bulk by their square, which must stay far below its own p / n. */
static const double settled = 0.1, most_change = 0.03, nearly_settled = 0.1;
enum { MOST_STEPS = 40 };

/* Regression on the other columns estimates the noise if so many rows are spare, and no column is
 * predicted to within this share of its variance. */
static const double least_spare_rows = 10, least_unexplained = 1e-8;

/* A gap, in logarithms, that is worth stopping at: it has this least size, and is so many times
 * the mean of the following ones. */
static const double least_gap = 0.1, standing_out = 2.5;
enum { FOLLOWING = 4 };

/* A gap that is worth a second look, or that makes one needless: a ratio of 2. */
static const double hidden_gap = 0.7;

ppca_status ppca_principal_fit_init(ppca_run *run, size_t p, size_t most, ppca_principal_fit *fit) {
  const size_t capacity = ppca_min(p, most + PPCA_LOOK_AHEAD);
  *fit = (ppca_principal_fit){.most = most,
                              .scaling = ppca_doubles(run, p),
                              .proposal = ppca_doubles(run, p),
                              .values = ppca_doubles(run, capacity)};
  PPCA_TRY(ppca_eigenpairs_init(run, p, capacity, &fit->leading));
  fit->vectors = fit->leading.vectors;
  return PPCA_OK;
}

static ppca_status solve_for(ppca_run *run, ppca_principal_fit *fit, size_t k) {
  const ppca_operator *covariance = &fit->covariance;
  const size_t p = covariance->p;
  PPCA_TRY(ppca_crowded_eigenpairs(run, covariance, fit->scaling, ppca_min(p, k + PPCA_LOOK_AHEAD),
                                   ppca_min(p, fit->most + PPCA_LOOK_AHEAD), &fit->leading,
                                   &fit->known));
  double trace = 0;
  for (size_t i = 0; i < p; i++)
    trace += covariance->diagonal[i] * fit->scaling[i] * fit->scaling[i];
  fit->trace = trace * (1 + least_noise);
  for (size_t h = 0; h < fit->known; h++)
    fit->values[h] = fit->leading.values[h] + least_noise * trace / (double)p;
  return ppca_poll(run);
}

ppca_status ppca_fit_no_factors(ppca_run *run, ppca_principal_fit *fit) {
  fit->k = 0;
  fit->regressed = false;
  for (size_t i = 0; i < fit->covariance.p; i++)
    fit->scaling[i] = 1 / sqrt(fit->covariance.diagonal[i]);
  return solve_for(run, fit, 0);
}

ppca_status ppca_look_beyond(ppca_run *run, ppca_principal_fit *fit, size_t j) {
  if (fit->known >= ppca_min(ppca_min(j, fit->most) + PPCA_LOOK_AHEAD, fit->covariance.p))
    return PPCA_OK;
  return solve_for(run, fit, ppca_min(2 * j + PPCA_LOOK_AHEAD, fit->most));
}

double ppca_noise_level(const ppca_principal_fit *fit, size_t j) {
  const double p = (double)fit->covariance.p;
  double rest = fit->trace;
  for (size_t h = 0; h < j; h++)
    rest -= fit->values[h];
  return fmax(rest / (p - (double)j), least_noise * fit->trace / p);
}

void ppca_whitened_loadings(const ppca_principal_fit *fit, size_t k, double *loadings) {
  const size_t p = fit->covariance.p;
  const double level = ppca_noise_level(fit, k);
  for (size_t h = 0; h < k; h++) {
    const double length = sqrt(fmax(fit->values[h] - level, 0));
    for (size_t i = 0; i < p; i++)
      loadings[i + h * p] = length * fit->vectors[i + h * p];
  }
}

bool ppca_leaves_nothing(const ppca_principal_fit *fit, size_t j) {
  const double floor = least_noise * fit->trace / (double)fit->covariance.p, slack = 1.001;
  return ppca_noise_level(fit, j) < slack * floor;
}

/* Proposes the next Psi, and returns the root mean square change of its logarithm, apart from a
 * common factor. */
static double propose_noise(ppca_principal_fit *fit) {
  const size_t p = fit->covariance.p;
  const double level = ppca_noise_level(fit, fit->k);
  double *common = fit->proposal, sum = 0, squares = 0;
  memset(common, 0, p * sizeof *common);
  for (size_t h = 0; h < fit->k; h++)
    for (size_t i = 0; i < p; i++)
      common[i] += (fit->values[h] - level) * fit->vectors[i + h * p] * fit->vectors[i + h * p];
  for (size_t i = 0; i < p; i++) {
    const double total = fit->covariance.diagonal[i] * fit->scaling[i] * fit->scaling[i];
    const double ratio = fmax(total - common[i], 0) + least_noise * total, change = log(ratio);
    fit->proposal[i] = fit->scaling[i] / sqrt(ratio);
    sum += change / (double)p;
    squares += change * change / (double)p;
  }
  return sqrt(fmax(squares - sum * sum, 0));
}

static ppca_status accept_noise(ppca_run *run, ppca_principal_fit *fit) {
  memcpy(fit->scaling, fit->proposal, fit->covariance.p * sizeof(double));
  return solve_for(run, fit, fit->k);
}

/* Among hundreds of columns, one more factor hardly moves the noise, and one step settles it.
 * Among a few, small steps add up, and cost next to nothing. */
size_t ppca_least_steps(size_t p) {
  const double steps = 6, few_columns = 64;
  return (size_t)(steps * fmin(pow(few_columns / (double)p, 3), 1));
}

/* After those, it goes on while the noise moves by more than sampling error. */
ppca_status ppca_refit_noise(ppca_run *run, ppca_principal_fit *fit, size_t k) {
  fit->k = k;
  for (size_t step = 0; step < MOST_STEPS; step++) {
    if (propose_noise(fit) < sqrt(0.5 / fit->n) && step >= ppca_least_steps(fit->covariance.p))
      break;
    PPCA_TRY(accept_noise(run, fit));
  }
  return PPCA_OK;
}

/* With Ma's corrections, which make the law hold for a handful of rows or columns. */
ppca_edge ppca_edge_of(double n, size_t p, size_t j) {
  const double rows = fmax(n - 1 - (double)j, 1);
  const double a = sqrt(rows - 0.5), b = sqrt(fmax((double)p - (double)j - 1.5, 0.5));
  return (ppca_edge){(a + b) * (a + b) / rows, (a + b) * cbrt(1 / a + 1 / b) / rows};
}

double ppca_tracy_widom(const ppca_principal_fit *fit, size_t j) {
  const ppca_edge edge = ppca_edge_of(fit->n, fit->covariance.p, j);
  return ppca_above_edge(edge, fit->values[j] / ppca_noise_level(fit, j));
}

double ppca_following_gaps(const ppca_principal_fit *fit, size_t j) {
  const size_t rank = ppca_known_rank(fit),
               ahead = rank > j ? ppca_min(FOLLOWING, (rank - j - 1) / 2) : 0;
  return ahead ? log(fit->values[j] / fit->values[j + ahead]) / (double)ahead : 0;
}

bool ppca_rest_is_near_noise(const ppca_principal_fit *fit, size_t j) {
  const double edge = ppca_edge_of(fit->n, fit->covariance.p, j).centre;
  return fit->values[j] < 2 * edge * ppca_noise_level(fit, j);
}

/* Whether a factor j, counted from 1, may be fitted. */
static bool is_strong(const ppca_principal_fit *fit, size_t j) {
  const size_t most = ppca_min(fit->most, fit->covariance.p / 2);
  return j <= most && 3 * (double)j <= fit->n && ppca_tracy_widom(fit, j - 1) > well_above;
}

/* Whether the gap after factor j passes `least`, and stands out from the few that follow it. */
static bool stands_out(const ppca_principal_fit *fit, size_t j, double least) {
  return ppca_eigengap(fit, j) > fmax(least, standing_out * ppca_following_gaps(fit, j));
}

/* All eigenvalues in units of what the other columns leave unexplained. */
static ppca_status regression_spectrum(ppca_run *run, ppca_principal_fit *trial) {
  const size_t p = trial->covariance.p;
  bool usable = false;
  PPCA_TRY(ppca_image_spectrum(run, trial->covariance.matrix, p, least_unexplained, trial->scaling,
                               trial->values, &usable));
  trial->known = usable ? p : 0;
  for (size_t i = 0; i < trial->known; i++) {
    trial->trace += trial->covariance.diagonal[i] / trial->scaling[i];
    trial->scaling[i] = 1 / sqrt(trial->scaling[i]);
  }
  return PPCA_OK;
}

/* Many strong factors can hide their eigengap among the correlations, but not in those units. Moves
 * to a wide gap there, beyond `from`, that leaves little but noise. */
static ppca_status seek_hidden_gap(ppca_run *run, size_t from, ppca_principal_fit *fit) {
  const size_t p = fit->covariance.p;
  ppca_block *mark = ppca_mark(run);
  ppca_principal_fit trial = {fit->covariance, fit->n, .most = fit->most,
                              .scaling = ppca_doubles(run, p), .values = ppca_doubles(run, p)};
  PPCA_TRY(regression_spectrum(run, &trial));
  for (size_t j = from + 1; j < trial.known && is_strong(&trial, j); j++)
    if (stands_out(&trial, j, hidden_gap) && ppca_rest_is_near_noise(&trial, j))
      trial.k = j;
  if (trial.k > 0 && trial.k != fit->k) {
    fit->k = trial.k;
    memcpy(fit->scaling, trial.scaling, p * sizeof(double));
    PPCA_TRY(solve_for(run, fit, fit->k));
  }
  fit->regressed = true;
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Moves k to the widest gap among the strong factors beyond it, if any gap stands out. */
static ppca_status next_stop(ppca_run *run, ppca_principal_fit *fit) {
  const size_t from = fit->k;
  double widest = least_gap;
  for (size_t j = from + 1; is_strong(fit, j); j++) {
    PPCA_TRY(ppca_look_beyond(run, fit, j));
    if (stands_out(fit, j, widest)) {
      widest = ppca_eigengap(fit, j);
      fit->k = j;
    }
  }
  const bool many = from + FOLLOWING < fit->known && is_strong(fit, from + FOLLOWING + 1);
  const bool tall =
      fit->covariance.matrix && fit->n >= (double)fit->covariance.p + least_spare_rows;
  if (fit->regressed || widest > hidden_gap || !tall || !many)
    return PPCA_OK;
  return seek_hidden_gap(run, from, fit);
}

/* Wrong noise variances look like factors, and once fitted they would stay. So k rises from gap to
 * gap, and the noise settles in between. */
ppca_status ppca_fit_principal_axes(ppca_run *run, ppca_principal_fit *fit, size_t most_eigengaps) {
  const double enough = fmin(settled * sqrt((double)fit->covariance.p / fit->n), most_change);
  PPCA_TRY(fit->known == 0 ? ppca_fit_no_factors(run, fit) : solve_for(run, fit, fit->k));
  for (size_t step = 0; step < MOST_STEPS; step++) {
    while (fit->k > 0 && ppca_tracy_widom(fit, fit->k - 1) < well_above)
      fit->k--;
    double change = propose_noise(fit);
    if (change < nearly_settled && most_eigengaps > 0) {
      const size_t k = fit->k;
      PPCA_TRY(next_stop(run, fit));
      most_eigengaps -= fit->k > k;
      change = fit->k > k ? propose_noise(fit) : change;
      if (fit->k > k && change < enough)
        continue;
    }
    if (change < enough)
      break;
    PPCA_TRY(accept_noise(run, fit));
  }
  return PPCA_OK;
}
