/* OpenBLAS has a thread pool of its own, and calling it from several threads at once is many times
 * slower until that pool is set to one. Its size is process-wide, hence the one locked counter. */
#include "base/parallel.h"

#include <pthread.h>

/* Weak, so that any other BLAS links too. */
extern int openblas_get_num_threads(void) __attribute__((weak));
extern void openblas_set_num_threads(int count) __attribute__((weak));

static struct {
  pthread_mutex_t lock;
  size_t holders;
  int threads;
} blas = {.lock = PTHREAD_MUTEX_INITIALIZER};

void ppca_blas_suspend(void) {
  if (!openblas_get_num_threads || !openblas_set_num_threads)
    return;
  pthread_mutex_lock(&blas.lock);
  if (blas.holders++ == 0) {
    blas.threads = openblas_get_num_threads();
    openblas_set_num_threads(1);
  }
  pthread_mutex_unlock(&blas.lock);
}

void ppca_blas_resume(void) {
  if (!openblas_get_num_threads || !openblas_set_num_threads)
    return;
  pthread_mutex_lock(&blas.lock);
  if (--blas.holders == 0)
    openblas_set_num_threads(blas.threads);
  pthread_mutex_unlock(&blas.lock);
}

void ppca_fit_blas_to(ppca_run *run, size_t order) {
  enum { SMALL_ORDER = 256 };
  if (order <= SMALL_ORDER && !run->holds_blas && !run->halt) {
    ppca_blas_suspend();
    run->holds_blas = true;
  }
}
