/* CBLAS and LAPACKE, for the files linalg*.c alone. They are the libraries of those names, or with
 * PPCA_HOST_BLAS a thin layer over the Fortran routines that Octave or MATLAB already has. */
#ifndef PPCA_BLAS_H
#define PPCA_BLAS_H

#include "base/base.h"

/* Fortran takes an integer by its address, and the library decides how wide it is. */
typedef union fortran_integer {
  int32_t narrow;
  int64_t wide;
} fortran_integer;

/* MATLAB for Windows exports the routines without the usual underscore. */
#ifdef PPCA_NO_UNDERSCORE
#define FORTRAN(name) name
#else
#define FORTRAN(name) name##_
#endif

double FORTRAN(ddot)(const fortran_integer *n, const double *x, const fortran_integer *x_step,
                     const double *y, const fortran_integer *y_step);

#ifdef PPCA_HOST_BLAS
#include "base/host_blas.h"
#else
#include <cblas.h>
#include <lapacke.h>
#endif

static inline lapack_int count_of(size_t count) {
  return (lapack_int)count;
}

static inline lapack_int lead_of(size_t lead) {
  return lead > 0 ? (lapack_int)lead : 1;
}

#endif
