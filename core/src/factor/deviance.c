/* The deviance log det Sigma + tr(Sigma^-1 S) and its gradient, from one product of S with k
 * vectors. With B = Psi^-1 W, M = I + W' B and U = B M^-1, Woodbury's identity gives Sigma^-1 =
 * Psi^-1 - U B':
 *
 *   deviance = sum(log psi + S_ii / psi) + log det M - 2 tr(B' S U) + tr(M U' S U)
 *   d / dW   = 2 Sigma^-1 (W - S U)
 *   d / dpsi = diag(Sigma^-1) - variance(x_i - w_i' U' x) / psi^2
 *
 * The last two terms of the deviance come to -tr(B' S U). As written, they are stationary in U, and
 * so forgive its error when a variance at the floor makes M ill-conditioned. */
#include "factor/internal.h"

#include <float.h>
#include <string.h>

/* Added to N in a scoring step, which would otherwise overshoot for loadings near zero. */
static const double least_reliability = 0.01;

ppca_status ppca_deviance_init(ppca_run *run, const ppca_operator *covariance,
                               const ppca_noise *noise, size_t k, const double *psi,
                               ppca_deviance *deviance) {
  const size_t p = covariance->p;
  *deviance = (ppca_deviance){
      .covariance = covariance,
      .noise = noise,
      .p = p,
      .k = k,
      .scaling = ppca_doubles(run, p),
      .variance = ppca_doubles(run, p),
      .psi = ppca_doubles(run, p),
      .weighted = ppca_doubles(run, p * k),
      .image = ppca_doubles(run, p * k),
      .sum = ppca_doubles(run, p * k),
      .square = {ppca_doubles(run, k * k), ppca_doubles(run, k * k), ppca_doubles(run, k * k)}};
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++) {
    deviance->scaling[i] = 1 / sqrt(psi[noise->group[i]]);
    deviance->variance[i] = covariance->diagonal[i] / psi[noise->group[i]];
  }
  return PPCA_OK;
}

ppca_status ppca_deviance_terms_init(ppca_run *run, const ppca_deviance *deviance,
                                     ppca_deviance_terms *point) {
  const size_t k = deviance->k, loadings = deviance->p * k, s = deviance->noise->s;
  *point = (ppca_deviance_terms){.regression = ppca_doubles(run, loadings),
                                 .reliability = ppca_doubles(run, k * k),
                                 .information = ppca_doubles(run, s)};
  return ppca_allocated(run);
}

/* out = a' b, and out = a m, for p x k matrices a and b and a k x k matrix m. */
static void cross(const ppca_deviance *deviance, const double *a, const double *b, double *out) {
  const size_t p = deviance->p, k = deviance->k;
  ppca_multiply(k, k, p, ppca_transposed(a, p), ppca_plain(b, p), out);
}

static void times(const ppca_deviance *deviance, const double *a, const double *m, double *out) {
  const size_t p = deviance->p, k = deviance->k;
  ppca_multiply(p, k, k, ppca_plain(a, p), ppca_plain(m, k), out);
}

static void gradient_of_variances(const ppca_deviance *deviance, const double *score_covariance,
                                  const ppca_iterate *iterate) {
  const ppca_deviance_terms *point = iterate->details;
  const size_t p = deviance->p, k = deviance->k;
  const double *w = iterate->x;
  double *gradient = iterate->gradient + p * k;
  times(deviance, w, score_covariance, deviance->sum);
  memset(gradient, 0, deviance->noise->s * sizeof *gradient);
  memset(point->information, 0, deviance->noise->s * sizeof(double));
  for (size_t i = 0; i < p; i++) {
    double kept = 1, residual = deviance->variance[i];
    for (size_t at = i; at < p * k; at += p) {
      kept -= w[at] * point->regression[at];
      residual += w[at] * (deviance->sum[at] - 2 * deviance->image[at]);
    }
    const double psi = deviance->psi[i], precision = fmax(kept, DBL_EPSILON) / psi;
    gradient[deviance->noise->group[i]] += precision - residual / (psi * psi);
    point->information[deviance->noise->group[i]] += precision * precision;
  }
}

static void gradient_of_loadings(const ppca_deviance *deviance, const ppca_iterate *iterate) {
  const ppca_deviance_terms *point = iterate->details;
  const size_t p = deviance->p, k = deviance->k;
  double *residual = deviance->image, *overlap = deviance->square[0];
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0, at = h * p; i < p; i++, at++) {
      residual[at] = 2 * (iterate->x[at] - residual[at]);
      iterate->gradient[at] = residual[at] / deviance->psi[i];
    }
  cross(deviance, deviance->weighted, residual, overlap);
  ppca_add_multiply(p, k, k, -1, ppca_plain(point->regression, p), ppca_plain(overlap, k),
                    iterate->gradient, p);
}

ppca_status ppca_deviance_at(ppca_run *run, void *context, ppca_iterate *iterate) {
  const ppca_deviance *deviance = context;
  const ppca_deviance_terms *point = iterate->details;
  const size_t p = deviance->p, k = deviance->k;
  double *m = deviance->square[0], *score_covariance = deviance->square[1];
  double *inverse = point->reliability, logs = 0, ratios = 0;
  for (size_t i = 0; i < p; i++) {
    deviance->psi[i] = iterate->x[p * k + deviance->noise->group[i]];
    logs += log(deviance->psi[i]);
    ratios += deviance->variance[i] / deviance->psi[i];
  }
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < p; i++)
      deviance->weighted[i + h * p] = iterate->x[i + h * p] / deviance->psi[i];
  cross(deviance, iterate->x, deviance->weighted, m);
  for (size_t h = 0; h < k; h++)
    m[h + h * k] += 1;
  memcpy(inverse, m, k * k * sizeof *m);
  logs += ppca_invert_definite(inverse, k);
  iterate->value = INFINITY;
  if (!isfinite(logs))
    return PPCA_OK;
  times(deviance, deviance->weighted, inverse, point->regression);
  PPCA_TRY(ppca_operator_apply(run, deviance->covariance, deviance->scaling, point->regression, k,
                               deviance->image));
  cross(deviance, point->regression, deviance->image, score_covariance);
  iterate->value = logs + (ratios - 2 * ppca_dot(p * k, deviance->weighted, deviance->image) +
                           ppca_dot(k * k, m, score_covariance));
  iterate->rounding = ppca_deviance_rounding(p, ratios);
  for (size_t at = 0; at < k * k; at++)
    point->reliability[at] = (at % (k + 1) == 0) - inverse[at];
  gradient_of_variances(deviance, score_covariance, iterate);
  gradient_of_loadings(deviance, iterate);
  return ppca_poll(run);
}

/* For a gradient G the loadings' step is Sigma G N^-1 / 2, but half of that inside the span of W,
 * where a change enters W W' twice. With C = W' G N^-1 / 2 that is
 *
 *   Psi G N^-1 / 2 + W (C - N^-1 C / 2) */
void ppca_scoring_step(void *context, const ppca_iterate *iterate, double *gradient) {
  const ppca_deviance *deviance = context;
  const ppca_deviance_terms *point = iterate->details;
  const size_t p = deviance->p, k = deviance->k;
  const double *variances = iterate->x + p * k;
  double *half_inverse = deviance->square[0], *c = deviance->square[1], *mix = deviance->square[2];
  for (size_t at = 0; at < k * k; at++)
    half_inverse[at] = 2 * (point->reliability[at] + (at % (k + 1) == 0) * least_reliability);
  ppca_invert_definite(half_inverse, k);
  times(deviance, gradient, half_inverse, deviance->sum);
  cross(deviance, iterate->x, deviance->sum, c);
  memcpy(mix, c, k * k * sizeof *c);
  ppca_add_multiply(k, k, k, -1, ppca_plain(half_inverse, k), ppca_plain(c, k), mix, k);
  for (size_t i = 0; i < p; i++)
    deviance->psi[i] = variances[deviance->noise->group[i]];
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < p; i++)
      gradient[i + h * p] = deviance->psi[i] * deviance->sum[i + h * p];
  ppca_add_multiply(p, k, k, 1, ppca_plain(iterate->x, p), ppca_plain(mix, k), gradient, p);
  for (size_t g = 0; g < deviance->noise->s; g++)
    gradient[p * k + g] /= point->information[g];
}
