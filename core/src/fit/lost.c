/* Without standardising, the flat loadings are the lost directions themselves. */
#include "fit/fit.h"

#include "base/base.h"

/* Whether the caller has standardised rows that had a fixed sum. The weights of that sum are then
 * the standard deviations that were divided out. */
static bool is_standardised_sum(const ppca_sample *sample) {
  const double rounding = 1e-6, least_weight = 0.01;
  bool is = sample->kind == PPCA_SAMPLE_COVARIANCE && sample->lost_count == 1;
  for (size_t j = 0; is && j < sample->p; j++)
    is = fabs(ppca_sample_variance(sample, j) / ppca_sample_variance(sample, 0) - 1) < rounding &&
         sample->lost[j] * sample->lost[0] * (double)sample->p > least_weight;
  return is;
}

ppca_status ppca_flat_loadings(ppca_run *run, const ppca_sample *sample, double **flat) {
  const size_t p = sample->p, count = sample->lost_count;
  double *lengths = ppca_doubles(run, count);
  *flat = ppca_copy(run, sample->lost, p * count);
  PPCA_TRY(ppca_allocated(run));
  const bool standardised = is_standardised_sum(sample);
  for (size_t at = 0; at < p * count; at++) {
    const double scale = standardised ? sample->lost[at] : sample->scale[sample->columns[at % p]];
    (*flat)[at] = (*flat)[at] / scale / scale;
  }
  return ppca_svd(run, *flat, p, count, lengths, NULL);
}

/* With V lost and U flat, W becomes W - U (V' U)^-1 V' W. The singular values of V' U are the
 * cosines of the angles between the two. */
ppca_status ppca_confine_loadings(ppca_run *run, const ppca_sample *sample, double *loadings,
                                  size_t k, double *log_jacobian) {
  const size_t p = sample->p, d = sample->lost_count;
  double *flat = NULL, *left = ppca_doubles(run, d * d), *right = ppca_doubles(run, d * d);
  double *cosines = ppca_doubles(run, d), *stray = ppca_doubles(run, d * k);
  double *turned = ppca_doubles(run, d * k);
  PPCA_TRY(ppca_flat_loadings(run, sample, &flat));
  ppca_multiply(d, d, p, ppca_transposed(sample->lost, p), ppca_plain(flat, p), left);
  PPCA_TRY(ppca_svd(run, left, d, d, cosines, right));
  ppca_multiply(d, k, p, ppca_transposed(sample->lost, p), ppca_plain(loadings, p), stray);
  ppca_multiply(d, k, d, ppca_transposed(left, d), ppca_plain(stray, d), turned);
  for (size_t at = 0; at < d * k; at++)
    turned[at] /= cosines[at % d];
  ppca_multiply(d, k, d, ppca_plain(right, d), ppca_plain(turned, d), stray);
  ppca_add_multiply(p, k, d, -1, ppca_plain(flat, p), ppca_plain(stray, d), loadings, p);
  *log_jacobian = 0;
  for (size_t i = 0; i < d; i++)
    *log_jacobian -= log(cosines[i]);
  return PPCA_OK;
}
