/* Stands in for BLAS and LAPACK on targets that have no build of them. It answers the measurement
 * of their integers, and ends the program at any other call. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

_Noreturn static void refuse(const char *name) {
  (void)fprintf(stderr, "This test needs %s.\n", name);
  exit(1);
}

double ddot_(const int32_t *n, const double *x, const int32_t *x_step, const double *y,
             const int32_t *y_step) {
  double sum = 0;
  for (int32_t i = 0; i < *n; i++)
    sum += x[i * *x_step] * y[i * *y_step];
  return sum;
}

void dpotrf_(const char *half, const int32_t *n, double *a, const int32_t *lead, int32_t *info) {
  if (*n > 0 || !half || !a || !lead)
    refuse("dpotrf");
  *info = 0;
}

#define ABSENT(name)                                                                               \
  void name##_(void) {                                                                             \
    refuse(#name);                                                                                 \
  }

// clang-format off
ABSENT(dgemm) ABSENT(dgemv) ABSENT(dsyrk) ABSENT(dtrsm) ABSENT(dpotrs) ABSENT(dpotri) ABSENT(dpstrf)
ABSENT(dgetrf) ABSENT(dgetri) ABSENT(dsyevd) ABSENT(dgesdd) ABSENT(dgesvj) ABSENT(dsyev) ABSENT(dgesvd)
