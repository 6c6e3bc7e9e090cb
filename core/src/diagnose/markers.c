/* A factor's markers: the columns that load more on it than on any other, after varimax. */
#include "diagnose/internal.h"
#include "rotation/rotation.h"

ppca_status ppca_markers_of(ppca_run *run, const double *loadings, size_t p, size_t k,
                            ppca_markers *markers) {
  ppca_block *mark = ppca_mark(run);
  double *rotated = ppca_doubles(run, p * k), *count = ppca_zeros(run, k),
         *sum = ppca_zeros(run, k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_quick_varimax(run, &(ppca_loadings){loadings, p, k, NULL}, rotated));
  *markers = (ppca_markers){INFINITY, INFINITY, 0};
  for (size_t i = 0; i < p; i++) {
    const size_t own = ppca_dominant_factor(rotated, p, k, i);
    const double communality = ppca_common_variance(rotated, p, k, i);
    const double square = rotated[i + own * p] * rotated[i + own * p];
    count[own]++;
    sum[own] += square;
    markers->simplicity += communality > 0 ? square / communality / (double)p : 0;
  }
  for (size_t h = 0; h < k; h++) {
    markers->fewest = fmin(markers->fewest, count[h]);
    markers->weakest = fmin(markers->weakest, sum[h]);
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
