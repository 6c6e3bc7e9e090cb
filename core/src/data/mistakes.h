/* Signs that a matrix is not what its owner takes it for. */
#ifndef PPCA_MISTAKES_H
#define PPCA_MISTAKES_H

#include "data/matrix.h"

/* A header that was read as a row of zeros. */
void ppca_warn_of_zero_row(ppca_run *run, const ppca_view *view);

/* A covariance matrix that was passed as data. */
ppca_status ppca_warn_of_covariance(ppca_run *run, const ppca_matrix *matrix, bool *warned);

#endif
