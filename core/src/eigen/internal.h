/* The parts of the leading eigensolver. */
#ifndef PPCA_EIGEN_INTERNAL_H
#define PPCA_EIGEN_INTERNAL_H

#include "eigen/eigen.h"

/* ---- subspace.c ----
 * A subspace in which eigenpairs of A = D S D are sought, with its best guesses at them: the Ritz
 * pairs, which are the eigenpairs of A projected onto it. */

typedef struct ppca_subspace {
  const ppca_operator *covariance;
  const double *scaling;
  size_t locked;          /* finished eigenvectors, which come first and are projected out of A */
  size_t size, capacity;  /* of the basis that follows them */
  double *basis, *images; /* orthonormal columns, and A times those that are not locked */
  double *projected;      /* basis' images; its lead is the capacity */
  double *values, *ritz;  /* descending, and their size x size coordinates */
  size_t earlier_size;    /* before the last extension */
  double *earlier_ritz;
} ppca_subspace;

/* With room to lock `lockable` vectors. */
ppca_status ppca_subspace_init(ppca_run *run, const ppca_operator *covariance,
                               const double *scaling, size_t capacity, size_t lockable,
                               ppca_subspace *space);

/* Adds what is new in these vectors, which must fit, and finds the Ritz pairs. */
ppca_status ppca_subspace_extend(ppca_run *run, ppca_subspace *space, const double *vectors,
                                 size_t count);

/* Keeps the leading `count` Ritz vectors, and the direction in which the first `moving` last moved.
 * That direction makes a restart nearly free, as in conjugate gradients. Extend it next. */
ppca_status ppca_subspace_shrink(ppca_run *run, ppca_subspace *space, size_t count, size_t moving);

/* The leading Ritz vectors v, and their residuals A v - value v. */
void ppca_subspace_pairs(const ppca_subspace *space, size_t count, double *vectors,
                         double *residuals);

/* Appends these orthonormal vectors to the locked ones, and empties the rest. */
void ppca_subspace_lock(ppca_subspace *space, const double *vectors, size_t count);

/* ---- direct.c: the leading eigenvectors from a whole decomposition ---- */

/* What LAPACK's symmetric solver costs, in the units of ppca_operator_cost. Small orders run far
 * below the speed of a matrix product. */
static inline double ppca_decomposition_cost(double order) {
  return 6 * order * order * (order + 500);
}

/* In the same units; infinite where the matrix would be too large. */
double ppca_direct_cost(const ppca_operator *covariance);

/* Fills p x count vectors, which need not have unit length, and are zero beyond the rank. Those of
 * values far below the largest are blurred. `values`, unless NULL, receives the count eigenvalues.
 */
ppca_status ppca_direct_vectors(ppca_run *run, const ppca_operator *covariance,
                                const double *scaling, size_t count, double *vectors,
                                double *values);

#endif
