/* A factor's markers: the columns that load more on it than on any other, after varimax. */
#include "diagnose/internal.h"
#include "rotation/rotation.h"

ppca_status ppca_fewest_markers(ppca_run *run, const ppca_principal_fit *fit, size_t k,
                                size_t *fewest) {
  const size_t p = fit->covariance.p;
  ppca_block *mark = ppca_mark(run);
  double *loadings = ppca_doubles(run, p * k), *rotated = ppca_doubles(run, p * k);
  size_t *markers = ppca_scratch_zeros(run, k, sizeof *markers);
  PPCA_TRY(ppca_allocated(run));
  ppca_whitened_loadings(fit, k, loadings);
  PPCA_TRY(ppca_quick_varimax(run, &(ppca_loadings){loadings, p, k, NULL}, rotated));
  for (size_t i = 0; k > 0 && i < p; i++) {
    size_t own = 0;
    for (size_t h = 1; h < k; h++)
      own = fabs(rotated[i + h * p]) > fabs(rotated[i + own * p]) ? h : own;
    markers[own]++;
  }
  *fewest = p;
  for (size_t h = 0; h < k; h++)
    *fewest = ppca_min(*fewest, markers[h]);
  ppca_release(run, mark);
  return PPCA_OK;
}
