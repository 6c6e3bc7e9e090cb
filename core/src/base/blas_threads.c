/* Holds BLAS to one thread. Called from several of our threads at once, a BLAS with threads of its
 * own is many times slower. Each BLAS has its own control, so they are looked up by name. */
#include "base/base.h"
#include "base/platform.h"

typedef int (*Getter)(void);
typedef void (*Setter)(int);
typedef int (*Exchanger)(int);

/* What openblas_get_parallel answers. */
enum { OPENBLAS_SERIAL, OPENBLAS_POOL, OPENBLAS_OPENMP };

/* Under the process-wide lock. The controls never change once they are found. */
static struct {
  bool searched, serial;
  Getter get_pool, get_openmp;
  Setter set_pool, set_openmp;
  Exchanger exchange_mkl;
  size_t holders;
  int pool_size;
} blas;

static void find_controls(void) {
  if (blas.searched)
    return;
  blas.searched = true;
  const Getter get_build = (Getter)ppca_find_function("openblas_get_parallel");
  const int build = get_build ? get_build() : OPENBLAS_POOL; /* FlexiBLAS does not say */
  blas.serial = build == OPENBLAS_SERIAL;
  if (build == OPENBLAS_POOL) {
    blas.set_pool = (Setter)ppca_find_function("openblas_set_num_threads");
    blas.get_pool = blas.set_pool ? (Getter)ppca_find_function("openblas_get_num_threads") : NULL;
  }
  if (!get_build || build == OPENBLAS_OPENMP) {
    blas.set_openmp = (Setter)ppca_find_function("omp_set_num_threads");
    blas.get_openmp = blas.set_openmp ? (Getter)ppca_find_function("omp_get_max_threads") : NULL;
  }
  blas.exchange_mkl = (Exchanger)ppca_find_function("MKL_Set_Num_Threads_Local");
}

bool ppca_blas_allows_threads(void) {
  ppca_lock();
  find_controls();
  ppca_unlock();
  return !blas.serial;
}

ppca_blas_hold ppca_blas_suspend(void) {
  ppca_blas_hold own = {0};
  ppca_lock();
  find_controls();
  if (blas.get_openmp) {
    own.openmp = blas.get_openmp();
    blas.set_openmp(1);
  }
  if (blas.exchange_mkl)
    own.mkl = blas.exchange_mkl(1);
  if (blas.holders++ == 0 && blas.get_pool) {
    blas.pool_size = blas.get_pool();
    blas.set_pool(1);
  }
  ppca_unlock();
  return own;
}

void ppca_blas_resume(ppca_blas_hold own) {
  ppca_lock();
  if (--blas.holders == 0 && blas.get_pool)
    blas.set_pool(blas.pool_size);
  if (blas.exchange_mkl)
    blas.exchange_mkl(own.mkl);
  if (blas.get_openmp)
    blas.set_openmp(own.openmp);
  ppca_unlock();
}

void ppca_fit_blas_to(ppca_run *run, size_t order) {
  enum { SMALL_ORDER = 256 };
  if (order <= SMALL_ORDER && !run->call->holds_blas && !run->call->halt) {
    run->call->blas_hold = ppca_blas_suspend();
    run->call->holds_blas = true;
  }
}
