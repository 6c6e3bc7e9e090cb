/* Principal factors: a few steps of Psi <- diag(S - W W'), which stop short of a Heywood case. */
#include "factor/factor.h"

#include <string.h>

/* Every column is given this share of its variance as noise, so that rounding is no factor. */
static const double least_noise = 1e-10;

static const double head_tolerance = 1e-3;

/* A factor below this excess hardly changes the noise, and fitting it would inflate it. */
static const double well_above = 3;

/* Errors in Psi widen the bulk by their square, which must stay far below its own p / n. */
static const double settled = 0.1, most_change = 0.03, nearly_settled = 0.1;
enum { MOST_STEPS = 40 };

/* A gap, in logarithms, that is worth stopping at: it has this least size, and is so many times
 * the mean of the following ones. */
static const double least_gap = 0.1, standing_out = 2.5;
enum { FOLLOWING = 4 };

ppca_status ppca_whitened_init(ppca_run *run, size_t p, size_t most, ppca_whitened *fit) {
  const size_t room = ppca_min(p, most + PPCA_LOOK_AHEAD);
  *fit = (ppca_whitened){.most = most,
                         .scaling = ppca_doubles(run, p),
                         .proposal = ppca_doubles(run, p),
                         .values = ppca_doubles(run, room)};
  PPCA_TRY(ppca_head_init(run, p, room, &fit->head));
  fit->vectors = fit->head.vectors;
  return PPCA_OK;
}

void ppca_standardise(ppca_whitened *fit) {
  fit->k = 0;
  for (size_t i = 0; i < fit->covariance.p; i++)
    fit->scaling[i] = 1 / sqrt(fit->covariance.diagonal[i]);
}

static ppca_status solve_directly(ppca_run *run, ppca_whitened *fit) {
  const size_t p = fit->covariance.p;
  PPCA_TRY(ppca_direct_vectors(run, &fit->covariance, fit->scaling, fit->known, fit->vectors,
                               fit->values));
  for (size_t h = 0; h < fit->known; h++) {
    double *v = fit->vectors + h * p;
    const double square = ppca_dot(p, v, v), factor = square > 0 ? 1 / sqrt(square) : 0;
    for (size_t i = 0; i < p; i++)
      v[i] *= factor;
  }
  fit->head.count = 0;
  return PPCA_OK;
}

static ppca_status solve_for(ppca_run *run, ppca_whitened *fit, size_t k) {
  const ppca_operator *covariance = &fit->covariance;
  const size_t p = covariance->p;
  const double cost = ppca_direct_cost(covariance);
  fit->known = ppca_min(p, k + PPCA_LOOK_AHEAD);
  if (ppca_use_whole_decomposition(run, cost, ppca_operator_cost(covariance, fit->known))) {
    /* More pairs come almost free. */
    fit->known = ppca_min(p, (covariance->matrix ? fit->most : ppca_min(fit->most, 2 * k + 16)) +
                                 PPCA_LOOK_AHEAD);
    PPCA_TRY(solve_directly(run, fit));
  } else {
    PPCA_TRY(
        ppca_head_solve(run, covariance, fit->scaling, fit->known, head_tolerance, &fit->head));
    memcpy(fit->values, fit->head.values, fit->known * sizeof(double));
  }
  double trace = 0;
  for (size_t i = 0; i < p; i++)
    trace += covariance->diagonal[i] * fit->scaling[i] * fit->scaling[i];
  fit->trace = trace * (1 + least_noise);
  for (size_t h = 0; h < fit->known; h++)
    fit->values[h] = fmax(fit->values[h], 0) + least_noise * trace / (double)p;
  return ppca_poll(run);
}

ppca_status ppca_solve_whitened(ppca_run *run, ppca_whitened *fit) {
  return solve_for(run, fit, fit->k);
}

ppca_status ppca_look_beyond(ppca_run *run, ppca_whitened *fit, size_t j) {
  if (fit->known >= ppca_min(ppca_min(j, fit->most) + PPCA_LOOK_AHEAD, fit->covariance.p))
    return PPCA_OK;
  return solve_for(run, fit, ppca_min(2 * j + PPCA_LOOK_AHEAD, fit->most));
}

double ppca_noise_level(const ppca_whitened *fit, size_t j) {
  const double p = (double)fit->covariance.p;
  double rest = fit->trace;
  for (size_t h = 0; h < j; h++)
    rest -= fit->values[h];
  return fmax(rest / (p - (double)j), least_noise * fit->trace / p);
}

bool ppca_leaves_nothing(const ppca_whitened *fit, size_t j) {
  const double floor = least_noise * fit->trace / (double)fit->covariance.p, slack = 1.001;
  return ppca_noise_level(fit, j) < slack * floor;
}

double ppca_propose_noise(ppca_whitened *fit) {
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

ppca_status ppca_accept_noise(ppca_run *run, ppca_whitened *fit) {
  memcpy(fit->scaling, fit->proposal, fit->covariance.p * sizeof(double));
  return ppca_solve_whitened(run, fit);
}

/* With Ma's corrections, which make the law hold for a handful of rows or columns. */
ppca_edge ppca_edge_of(double n, size_t p, size_t j) {
  const double rows = fmax(n - 1 - (double)j, 1);
  const double a = sqrt(rows - 0.5), b = sqrt(fmax((double)p - (double)j - 1.5, 0.5));
  return (ppca_edge){(a + b) * (a + b) / rows, (a + b) * cbrt(1 / a + 1 / b) / rows};
}

double ppca_excess(const ppca_whitened *fit, size_t j) {
  const ppca_edge edge = ppca_edge_of(fit->n, fit->covariance.p, j);
  return (fit->values[j] / ppca_noise_level(fit, j) - edge.centre) / edge.scale;
}

static double gap_after(const ppca_whitened *fit, size_t k) {
  return log(fit->values[k - 1] / fit->values[k]);
}

/* Among the factors beyond k that are well above the edge, the one before the widest gap; unless
 * no gap stands out from the few that follow it. */
static ppca_status next_stop(ppca_run *run, ppca_whitened *fit, size_t *stop) {
  const size_t p = fit->covariance.p;
  const size_t most = (size_t)fmin((double)ppca_min(fit->most, p / 2), fit->n / 3);
  double widest = least_gap;
  for (size_t j = fit->k + 1; j <= most && ppca_excess(fit, j - 1) > well_above; j++) {
    PPCA_TRY(ppca_look_beyond(run, fit, j));
    const size_t ahead = ppca_min(FOLLOWING, (fit->known - j - 1) / 2);
    const double following =
        ahead ? log(fit->values[j] / fit->values[j + ahead]) / (double)ahead : 0;
    if (gap_after(fit, j) > fmax(widest, standing_out * following)) {
      widest = gap_after(fit, j);
      *stop = j;
    }
  }
  return PPCA_OK;
}

/* Wrong noise variances look like factors, and once fitted they would stay. So k rises from gap to
 * gap, and the noise settles in between. */
ppca_status ppca_fit_roughly(ppca_run *run, ppca_whitened *fit, size_t stops) {
  const double enough = fmin(settled * sqrt((double)fit->covariance.p / fit->n), most_change);
  PPCA_TRY(ppca_solve_whitened(run, fit));
  for (size_t step = 0; step < MOST_STEPS; step++) {
    while (fit->k > 0 && ppca_excess(fit, fit->k - 1) < well_above)
      fit->k--;
    double change = ppca_propose_noise(fit);
    if (change < nearly_settled && stops > 0) {
      const size_t k = fit->k;
      PPCA_TRY(next_stop(run, fit, &fit->k));
      stops -= fit->k > k;
      change = fit->k > k ? ppca_propose_noise(fit) : change;
      if (fit->k > k && change < enough)
        continue;
    }
    if (change < enough)
      break;
    PPCA_TRY(ppca_accept_noise(run, fit));
  }
  return PPCA_OK;
}
