/* From rows to means and cross-products, in one pass. */
#ifndef PPCA_MOMENTS_H
#define PPCA_MOMENTS_H

#include "data/matrix.h"

/* Weighted sums of x - shift and of its products. */
typedef struct ppca_sums {
  size_t order;  /* at least p; the rest is padding */
  double *shift; /* p: near enough to the mean that the products keep their digits */
  double *total; /* order sums, then the order x order lower triangle of products */
} ppca_sums;

/* Each fills in shift and adds to a zeroed total. */
ppca_status ppca_sum_panels(ppca_run *run, const ppca_view *view, const ppca_sums *sums);
ppca_status ppca_sum_sparse(ppca_run *run, const ppca_view *view, const ppca_sums *sums);

/* The moments of a view with at least one row, in working memory. A NaN, an Inf or an overflow
 * in the data shows in *finite. */
ppca_status ppca_moments_of(ppca_run *run, const ppca_view *view, ppca_moments *moments,
                            bool *finite);

/* Validates the caller's moments, all but the definiteness of the scatter. */
ppca_status ppca_check_moments(ppca_run *run, const ppca_moments *moments);

/* Merges blocks of rows or moments into working memory. */
ppca_status ppca_merge_blocks(ppca_run *run, const ppca_input *blocks, size_t count,
                              ppca_moments *merged);

#endif
