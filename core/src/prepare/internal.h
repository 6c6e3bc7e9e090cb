/* The declarations of prepare/. */
#ifndef PPCA_PREPARE_INTERNAL_H
#define PPCA_PREPARE_INTERNAL_H

#include "base/base.h"

/* ---- tails.c: Heavy tails and outlying rows: the weights of a multivariate t. */

/* Squared distances of rows from a fit, each a chi-square variable if the rows are normal. */
typedef struct ppca_distances {
  size_t rows, p;
  const double *distance;
  const double *count;    /* NULL for ones */
  const double *observed; /* how many cells each row shows; NULL for all p */
} ppca_distances;

typedef struct ppca_tails {
  double nu;    /* Inf if the distances vary no more than normal ones */
  double scale; /* of the distances */
  bool heavy;   /* they vary significantly more than normal ones */
  bool harmful; /* they vary enough to pass for factors */
  bool echoing; /* the caller's: a filter has repeated each outlier in the rows after it */
} ppca_tails;

ppca_tails ppca_tails_of(const ppca_distances *distances);

/* Each row's count times its weight (nu + p) / (nu + distance), with the counts' sum. Returns the
 * root mean square change of the weights, relative to those that `weight` held. Echoes would add up
 * to a component, so there the weights of far rows fall faster, and *effective receives the count
 * of the rows that still tell. */
double ppca_weigh_rows(const ppca_distances *distances, const ppca_tails *tails, double *weight,
                       double *effective);

#endif
