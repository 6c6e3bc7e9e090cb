/* Hendrickson and White's promax: regress the signed fourth powers of the varimax loadings on those
 * loadings, then scale the factors to unit variance. A singular fit leaves varimax as it is. */
#include "rotation/rotation.h"

#include <math.h>

ppca_status ppca_promax(ppca_run *run, const ppca_loadings *loadings, double *rotation) {
  const size_t p = loadings->p, k = loadings->k;
  double *a = ppca_doubles(run, p * k), *target = ppca_doubles(run, p * k);
  double *normal = ppca_zeros(run, k * k), *fit = ppca_doubles(run, k * k);
  double *varimax = ppca_copy(run, rotation, k * k);
  PPCA_TRY(ppca_allocated(run));
  ppca_multiply(p, k, k, ppca_plain(loadings->values, p), ppca_plain(varimax, k), a);
  for (size_t at = 0; at < p * k; at++)
    target[at] = a[at] * a[at] * a[at] * fabs(a[at]);
  ppca_add_square(k, p, 1, ppca_transposed(a, p), normal, k);
  ppca_multiply(k, k, p, ppca_transposed(a, p), ppca_plain(target, p), fit);
  if (!ppca_cholesky(normal, k))
    return PPCA_OK;
  ppca_cholesky_solve(normal, k, fit, k);
  ppca_multiply(k, k, k, ppca_transposed(fit, k), ppca_plain(fit, k), normal);
  if (isnan(ppca_invert_definite(normal, k)))
    return PPCA_OK;
  for (size_t at = 0; at < k * k; at++)
    fit[at] *= sqrt(normal[at / k * (k + 1)]);
  ppca_multiply(k, k, k, ppca_plain(varimax, k), ppca_plain(fit, k), rotation);
  return PPCA_OK;
}
