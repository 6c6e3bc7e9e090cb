/* The normal-gamma criterion of Bouveyron, Latouche and Mattei: a sum of log densities, each a
 * function of one row's length. */
#ifndef PPCA_NORMAL_GAMMA_H
#define PPCA_NORMAL_GAMMA_H

#include "criteria/special.h"

typedef struct ppca_ng_prior {
  double shape, precision;
  size_t p, levels;
  /* Optional: the densities on a grid of log squared lengths, from `origin` upwards. */
  double origin, *table;
} ppca_ng_prior;

/* Tabulates the densities round a typical squared length, for a prior that will see many rows.
 * Interpolation is good to about 1e-8 of a row's log density. */
ppca_status ppca_ng_tabulate(ppca_run *run, ppca_ng_prior *prior, double typical);

#endif
