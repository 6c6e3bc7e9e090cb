/* Incomplete data as EM needs them: the complete rows through their moments, and a copy of the
 * others, sorted so that rows with the same missing cells stand together. */
#ifndef PPCA_PATTERNS_H
#define PPCA_PATTERNS_H

#include "data/matrix.h"

typedef struct ppca_patterns {
  size_t p;
  double n;
  double observed; /* cells, with their rows' counts */
  bool bounded;    /* the complete rows have full rank, so every likelihood has a maximum */
  double complete_n, *complete_mean, *complete_scatter;
  size_t count;                       /* incomplete rows */
  double *rows, *weight;              /* p x count, with NaN in the gaps */
  size_t widest;                      /* the most gaps in one row */
  double *column_count, *mean_square; /* p: of each column's observed cells */
} ppca_patterns;

/* Of (x - location) / scale, which are indexed by the matrix's columns. Rows without an observed
 * cell are ignored. Warns of columns that are never observed together. */
ppca_status ppca_patterns_of(ppca_run *run, const ppca_view *view, const double *location,
                             const double *scale, ppca_patterns *patterns);

/* How many equations the rows impose on an exact fit of rank k, over how many it can absorb. */
double ppca_patterns_overdetermination(const ppca_patterns *patterns, size_t k);

#endif
