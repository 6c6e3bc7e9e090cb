/* Rules that read k from the eigenvalues of the correlation matrix. Score j is the margin of
 * eigenvalue j + 1. */
#include "criteria/criteria.h"

/* Braeken and van Assen's empirical Kaiser criterion: the edge of pure noise, scaled to the
 * variance that the earlier eigenvalues have left, and never below Kaiser's 1. */
ppca_status ppca_score_ekc(ppca_run *run, const ppca_case *data, double *scores) {
  const ppca_sample *sample = data->analysis->sample;
  const double p = (double)sample->p, root = 1 + sqrt(p / ppca_equivalent_rows(data->analysis));
  ppca_scree scree;
  PPCA_TRY(ppca_scree_of(run, data->analysis, NULL, &scree));
  double left = p;
  for (size_t j = 0; j < data->levels; j++) {
    scores[j] = scree.values[j] - fmax(left / (p - (double)j) * root * root, 1);
    left -= scree.values[j];
  }
  return PPCA_OK;
}

/* Near its edge, noise has eigenvalues that fall linearly in j^(2/3). This is their slope. */
static double edge_slope(const double *values, size_t first) {
  double x[PPCA_ONATSKI_WINDOW], mean = 0, xx = 0, xy = 0;
  for (size_t i = 0; i < PPCA_ONATSKI_WINDOW; i++) {
    x[i] = pow((double)(first + i), 2.0 / 3);
    mean += x[i] / PPCA_ONATSKI_WINDOW;
  }
  for (size_t i = 0; i < PPCA_ONATSKI_WINDOW; i++) {
    xx += (x[i] - mean) * (x[i] - mean);
    xy += (x[i] - mean) * values[first + i];
  }
  return fabs(xy / xx);
}

/* Onatski's edge distribution rule: the last gap that is twice the slope of the eigenvalues after
 * it. From the largest k, slope and k are found in turn; that can cycle, so the rounds are few. */
ppca_status ppca_score_onatski(ppca_run *run, const ppca_case *data, double *scores) {
  enum { MOST_FACTORS = 20, ROUNDS = 10 };
  ppca_scree scree;
  PPCA_TRY(ppca_scree_of(run, data->analysis, NULL, &scree));
  const size_t capacity = ppca_max(scree.count, PPCA_ONATSKI_WINDOW + 1) - PPCA_ONATSKI_WINDOW - 1;
  const size_t most = ppca_min(ppca_min(capacity, MOST_FACTORS), data->levels - 1);
  const double rounding = 1e-12 * scree.values[0];
  for (size_t j = 0; j < data->levels; j++)
    scores[j] = NAN;
  for (size_t round = 0, k = most; most > 0 && round < ROUNDS; round++) {
    const double least_gap = fmax(2 * edge_slope(scree.values, k), rounding);
    k = 0;
    for (size_t j = 0; j < most; j++) {
      scores[j] = scree.values[j] - scree.values[j + 1] - least_gap;
      k = scores[j] > 0 ? j + 1 : k;
    }
  }
  return PPCA_OK;
}
