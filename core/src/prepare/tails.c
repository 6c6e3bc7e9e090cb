/* The weights (nu + p) / (nu + distance) of a multivariate t (Lange, Little and Taylor, 1989).
 *
 * Under a t, a squared distance is the ratio of two chi-square variables, with p and
 * nu degrees of freedom. Their logarithms have variances of about 2 / (p - 1) and 2 / (nu - 1),
 * which add. That gives nu in one pass, and no single row can rule it. */
#include "prepare/internal.h"

#include <math.h>

/* A row near the mean says nothing about the tails, however near it is. */
static const double least_distance = 0.02;

/* In standard errors: of the variance of the logarithms, and of the largest distance. */
static const double significant = 3, outlying = 6;

/* A variance of the rows' log scales that widens the bulk by about one Tracy-Widom unit. Wide data
 * feel p / n times less. */
static const double least_harmful = 0.03;

/* One row makes a detectable component once its squared distance passes sqrt(n p). */
static const double tolerated_row = 0.3;

/* An echoing row fades out beyond this many times the usual squared distance. */
static const double fading_distance = 3;

static double count_of(const ppca_distances *distances, size_t i) {
  return distances->count ? distances->count[i] : 1;
}

static double freedom_of(const ppca_distances *distances, size_t i) {
  return distances->observed ? distances->observed[i] : distances->p;
}

/* Wilson and Hilferty's normal score of a chi-square variable over its freedom. */
static double normal_score(double ratio, double freedom) {
  const double variance = 2 / (9 * freedom);
  return (cbrt(ratio) - 1 + variance) / sqrt(variance);
}

ppca_tails ppca_tails_of(const ppca_distances *distances) {
  double n = 0, sum = 0, squares = 0, normal = 0, largest = 0, its_freedom = 1;
  for (size_t i = 0; i < distances->rows; i++) {
    const double count = count_of(distances, i), freedom = freedom_of(distances, i);
    if (count == 0)
      continue;
    const double ratio = distances->distance[i] / freedom;
    const double centred =
        log(ratio > least_distance ? ratio : least_distance) + 1 / (freedom - 1.0 / 3);
    n += count;
    sum += count * centred;
    squares += count * centred * centred;
    normal += count * 2 / (freedom > 1 ? freedom - 1 : 0.4);
    if ((ratio - 1) * freedom > (largest - 1) * its_freedom) {
      largest = ratio;
      its_freedom = freedom;
    }
  }
  const double p = distances->p, mean = sum / n;
  const double surplus = (squares - normal) / n - mean * mean;
  const bool heavy = surplus > significant * sqrt(2 / n) * normal / n;
  ppca_tails tails = {.nu = surplus > 0 ? 1 + 2 / surplus : INFINITY,
                      .heavy = heavy,
                      .harmful = heavy && surplus * fmax(p / n, 1) > least_harmful};
  /* No weighted row lies further out than nu + p. */
  const double limit = tolerated_row * sqrt(n * p), farthest = largest / exp(mean);
  if (normal_score(farthest, its_freedom) > outlying && (farthest - 1) * its_freedom > limit) {
    tails.harmful = true;
    tails.nu = fmin(tails.nu, limit);
  }
  tails.nu = fmax(tails.nu, distances->least_nu);
  tails.scale = exp(mean - 1 / (tails.nu - 1.0 / 3));
  return tails;
}

static double fading_of(const ppca_distances *distances, const ppca_tails *tails, size_t i) {
  const double limit = fading_distance * tails->scale * freedom_of(distances, i);
  const double ratio = limit / distances->distance[i];
  return tails->echoing && isfinite(tails->nu) && ratio < 1 ? ratio * ratio : 1;
}

static double weight_of(const ppca_distances *distances, const ppca_tails *tails, size_t i) {
  return count_of(distances, i) * fading_of(distances, tails, i) *
         (1 + freedom_of(distances, i) / tails->nu) /
         (1 + distances->distance[i] / tails->scale / tails->nu);
}

double ppca_weigh_rows(const ppca_distances *distances, const ppca_tails *tails, double *weight,
                       double *effective) {
  double n = 0, sum = 0, change = 0, faded_count = 0, squares = 0;
  for (size_t i = 0; i < distances->rows; i++) {
    const double count = count_of(distances, i), fading = fading_of(distances, tails, i);
    n += count;
    sum += weight_of(distances, tails, i);
    faded_count += count * fading;
    squares += count * fading * fading;
  }
  *effective = faded_count * faded_count / squares;
  for (size_t i = 0; i < distances->rows; i++) {
    const double next = weight_of(distances, tails, i) * (n / sum);
    const double step = next > 0 ? 2 * (next - weight[i]) / (next + weight[i]) : 0;
    change += count_of(distances, i) * step * step;
    weight[i] = next;
  }
  return sqrt(change / n);
}
