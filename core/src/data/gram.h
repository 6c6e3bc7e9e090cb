/* Cross-products between the rows of wide data, in one pass and O(n^2) memory. */
#ifndef PPCA_GRAM_H
#define PPCA_GRAM_H

#include "data/matrix.h"

typedef struct ppca_gram {
  size_t order, *rows;     /* the rows with a positive count; the counts themselves are ignored */
  double *matrix;          /* order x order sums over the columns that vary, both triangles */
  double *mean, *variance; /* of each column of the view; divisor order */
  bool finite;             /* as for the moments */
} ppca_gram;

/* `standardize` divides by the standard deviation, and needs `centre`. */
ppca_status ppca_gram_of(ppca_run *run, const ppca_view *view, bool centre, bool standardize,
                         ppca_gram *gram);

/* The gram's rows of one column, in `out`, which has room for all rows of the matrix. */
void ppca_gram_read(const ppca_gram *gram, const ppca_matrix *matrix, size_t column, double *out);

/* Turns cross-products of rows into those of the rows less their mean. */
ppca_status ppca_double_centre(ppca_run *run, double *a, size_t order);

#endif
