/* The part of CBLAS and LAPACKE that linalg*.c use, over the Fortran routines. Integers are 64 bits
 * wide on this side, and are passed on at the width that the library is measured to have. Matrices
 * are stored by columns. Each routine's last arguments are the hidden lengths of its letters. */
#ifndef PPCA_HOST_BLAS_H
#define PPCA_HOST_BLAS_H

#include <string.h>

typedef int64_t lapack_int;

enum { CblasColMajor, LAPACK_COL_MAJOR };
enum CBLAS_TRANSPOSE { CblasNoTrans = 'N', CblasTrans = 'T' };
enum { CblasLower = 'L', CblasLeft = 'L', CblasRight = 'R', CblasNonUnit = 'N' };

typedef const char *Letter;
typedef const fortran_integer *Count;
typedef const double *Given;
typedef fortran_integer *Info;

void FORTRAN(dgemm)(Letter, Letter, Count, Count, Count, Given, Given, Count, Given, Count, Given,
                    double *, Count, size_t, size_t);
void FORTRAN(dgemv)(Letter, Count, Count, Given, Given, Count, Given, Count, Given, double *, Count,
                    size_t);
void FORTRAN(dsyrk)(Letter, Letter, Count, Count, Given, Given, Count, Given, double *, Count,
                    size_t, size_t);
void FORTRAN(dtrsm)(Letter, Letter, Letter, Letter, Count, Count, Given, Given, Count, double *,
                    Count, size_t, size_t, size_t, size_t);
void FORTRAN(dpotrf)(Letter, Count, double *, Count, Info, size_t);
void FORTRAN(dpotrs)(Letter, Count, Count, Given, Count, double *, Count, Info, size_t);
void FORTRAN(dpotri)(Letter, Count, double *, Count, Info, size_t);
void FORTRAN(dpstrf)(Letter, Count, double *, Count, void *, Info, Given, double *, Info, size_t);
void FORTRAN(dgetrf)(Count, Count, double *, Count, void *, Info);
void FORTRAN(dgetri)(Count, double *, Count, const void *, double *, Count, Info);
void FORTRAN(dsyevd)(Letter, Letter, Count, double *, Count, double *, double *, Count, void *,
                     Count, Info, size_t, size_t);
void FORTRAN(dsyev)(Letter, Letter, Count, double *, Count, double *, double *, Count, Info, size_t,
                    size_t);
void FORTRAN(dgesvd)(Letter, Letter, Count, Count, double *, Count, double *, double *, Count,
                     double *, Count, double *, Count, Info, size_t, size_t);
void FORTRAN(dgesdd)(Letter, Count, Count, double *, Count, double *, double *, Count, double *,
                     Count, double *, Count, void *, Info, size_t);
void FORTRAN(dgesvj)(Letter, Letter, Letter, Count, Count, double *, Count, double *, Count,
                     double *, Count, double *, Count, Info, size_t, size_t, size_t);

static inline bool integers_are_wide(void) {
  return ppca_lapack_limit() > INT32_MAX;
}

static inline fortran_integer to_fortran(lapack_int value) {
  return integers_are_wide() ? (fortran_integer){.wide = value}
                             : (fortran_integer){.narrow = (int32_t)value};
}

static inline lapack_int from_fortran(fortran_integer value) {
  return integers_are_wide() ? value.wide : value.narrow;
}

/* Spreads out, in place, an array of integers that the library has filled. */
static inline void widen(lapack_int *integers, lapack_int count) {
  for (lapack_int i = integers_are_wide() ? 0 : count; i-- > 0;) {
    int32_t narrow;
    memcpy(&narrow, (const char *)integers + (size_t)i * sizeof narrow, sizeof narrow);
    integers[i] = narrow;
  }
}

#define FORTRAN_CALL(name, ...) FORTRAN(name)(__VA_ARGS__)
#define COUNT(value) ((const fortran_integer[]){to_fortran(value)})

static inline double cblas_ddot(lapack_int n, Given x, lapack_int x_step, Given y,
                                lapack_int y_step) {
  return FORTRAN(ddot)(COUNT(n), x, COUNT(x_step), y, COUNT(y_step));
}

static inline void cblas_dgemm(int layout, char a_form, char b_form, lapack_int m, lapack_int n,
                               lapack_int k, double alpha, Given a, lapack_int lda, Given b,
                               lapack_int ldb, double beta, double *c, lapack_int ldc) {
  (void)layout;
  FORTRAN_CALL(dgemm, &a_form, &b_form, COUNT(m), COUNT(n), COUNT(k), &alpha, a, COUNT(lda), b,
               COUNT(ldb), &beta, c, COUNT(ldc), 1, 1);
}

static inline void cblas_dgemv(int layout, char form, lapack_int m, lapack_int n, double alpha,
                               Given a, lapack_int lda, Given x, lapack_int x_step, double beta,
                               double *y, lapack_int y_step) {
  (void)layout;
  FORTRAN_CALL(dgemv, &form, COUNT(m), COUNT(n), &alpha, a, COUNT(lda), x, COUNT(x_step), &beta, y,
               COUNT(y_step), 1);
}

static inline void cblas_dsyrk(int layout, char half, char form, lapack_int n, lapack_int k,
                               double alpha, Given a, lapack_int lda, double beta, double *c,
                               lapack_int ldc) {
  (void)layout;
  FORTRAN_CALL(dsyrk, &half, &form, COUNT(n), COUNT(k), &alpha, a, COUNT(lda), &beta, c, COUNT(ldc),
               1, 1);
}

static inline void cblas_dtrsm(int layout, char side, char half, char form, char diagonal,
                               lapack_int m, lapack_int n, double alpha, Given a, lapack_int lda,
                               double *b, lapack_int ldb) {
  (void)layout;
  FORTRAN_CALL(dtrsm, &side, &half, &form, &diagonal, COUNT(m), COUNT(n), &alpha, a, COUNT(lda), b,
               COUNT(ldb), 1, 1, 1, 1);
}

static inline lapack_int LAPACKE_dpotrf_work(int layout, char half, lapack_int n, double *a,
                                             lapack_int lda) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dpotrf, &half, COUNT(n), a, COUNT(lda), &info, 1);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dpotrs_work(int layout, char half, lapack_int n,
                                             lapack_int columns, Given a, lapack_int lda, double *b,
                                             lapack_int ldb) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dpotrs, &half, COUNT(n), COUNT(columns), a, COUNT(lda), b, COUNT(ldb), &info, 1);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dpotri_work(int layout, char half, lapack_int n, double *a,
                                             lapack_int lda) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dpotri, &half, COUNT(n), a, COUNT(lda), &info, 1);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dpstrf_work(int layout, char half, lapack_int n, double *a,
                                             lapack_int lda, lapack_int *pivots, lapack_int *rank,
                                             double tolerance, double *work) {
  (void)layout;
  fortran_integer found = {.wide = 0}, info;
  FORTRAN_CALL(dpstrf, &half, COUNT(n), a, COUNT(lda), pivots, &found, &tolerance, work, &info, 1);
  widen(pivots, n);
  *rank = from_fortran(found);
  return from_fortran(info);
}

/* The pivots stay at the library's width, since only dgetri reads them. */
static inline lapack_int LAPACKE_dgetrf_work(int layout, lapack_int m, lapack_int n, double *a,
                                             lapack_int lda, lapack_int *pivots) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dgetrf, COUNT(m), COUNT(n), a, COUNT(lda), pivots, &info);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dgetri_work(int layout, lapack_int n, double *a, lapack_int lda,
                                             const lapack_int *pivots, double *work,
                                             lapack_int capacity) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dgetri, COUNT(n), a, COUNT(lda), pivots, work, COUNT(capacity), &info);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dsyevd_work(int layout, char job, char half, lapack_int n,
                                             double *a, lapack_int lda, double *values,
                                             double *work, lapack_int capacity,
                                             lapack_int *integers, lapack_int integer_capacity) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dsyevd, &job, &half, COUNT(n), a, COUNT(lda), values, work, COUNT(capacity),
               integers, COUNT(integer_capacity), &info, 1, 1);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dsyev_work(int layout, char job, char half, lapack_int n,
                                            double *a, lapack_int lda, double *values, double *work,
                                            lapack_int capacity) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dsyev, &job, &half, COUNT(n), a, COUNT(lda), values, work, COUNT(capacity), &info, 1,
               1);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dgesvd_work(int layout, char u_job, char v_job, lapack_int m,
                                             lapack_int n, double *a, lapack_int lda,
                                             double *values, double *u, lapack_int ldu, double *vt,
                                             lapack_int ldvt, double *work, lapack_int capacity) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dgesvd, &u_job, &v_job, COUNT(m), COUNT(n), a, COUNT(lda), values, u, COUNT(ldu), vt,
               COUNT(ldvt), work, COUNT(capacity), &info, 1, 1);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dgesdd_work(int layout, char job, lapack_int m, lapack_int n,
                                             double *a, lapack_int lda, double *values, double *u,
                                             lapack_int ldu, double *vt, lapack_int ldvt,
                                             double *work, lapack_int capacity,
                                             lapack_int *integers) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dgesdd, &job, COUNT(m), COUNT(n), a, COUNT(lda), values, u, COUNT(ldu), vt,
               COUNT(ldvt), work, COUNT(capacity), integers, &info, 1);
  return from_fortran(info);
}

static inline lapack_int LAPACKE_dgesvj_work(int layout, char shape, char u_job, char v_job,
                                             lapack_int m, lapack_int n, double *a, lapack_int lda,
                                             double *values, lapack_int v_rows, double *v,
                                             lapack_int ldv, double *work, lapack_int capacity) {
  (void)layout;
  fortran_integer info;
  FORTRAN_CALL(dgesvj, &shape, &u_job, &v_job, COUNT(m), COUNT(n), a, COUNT(lda), values,
               COUNT(v_rows), v, COUNT(ldv), work, COUNT(capacity), &info, 1, 1, 1);
  return from_fortran(info);
}

#endif
