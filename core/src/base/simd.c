/* The builds of the vectorised loops, one for each instruction set, and the choice among them. */
#include "base/simd.h"

#include "base/tuning.h"

#include <math.h>
#include <string.h>

enum {
  PART = 8,  /* vectors that are summed at once: half the registers of AVX2 */
  PIVOTS = 4 /* that are swept in one pass over the matrix */
};

/* Pivots are multiplied up, since a logarithm for each would cost as much as a small sweep. */
typedef struct Determinant {
  double product, log;
  size_t rank;
} Determinant;

/* The pivot's reciprocal, or zero if it is passed over. */
static inline double take_pivot(Determinant *determinant, double pivot, double least) {
  const double far = 1e20; /* times any variance that the library accepts, this is a double */
  if (!(pivot > least))
    return 0;
  determinant->rank++;
  determinant->product *= pivot;
  if (determinant->product > far || determinant->product < 1 / far) {
    determinant->log += log(determinant->product);
    determinant->product = 1;
  }
  return 1 / pivot;
}

typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));

/* Pairs of doubles are the vectors of both SSE2 and NEON. The sums take half of the registers, of
 * which SSE2 has 16 and NEON 32. */
#define NAME(x) x##_portable
#define TARGET
#define LABEL "portable"
#define LANES 2
#ifdef __aarch64__
#define WIDTH 4
#else
#define WIDTH 2
#endif
#define BLOCK 4
#define WIDEST 16
#include "base/simd_template.h"

/* On Windows gcc spills AVX registers with aligned moves to a stack that it cannot align (its bug
 * 54412), which crashes at random. PPCA_UNALIGNED_MOVES says that the assembler was told to replace
 * those moves. */
#if defined(__x86_64__) && (!defined(_WIN32) || defined(__clang__) || defined(PPCA_UNALIGNED_MOVES))
#define BUILDS_AVX

#define NAME(x) x##_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define LABEL "AVX2"
#define LANES 4
#define WIDTH 2
#define BLOCK 4
#define WIDEST 64
#include "base/simd_template.h"

#define NAME(x) x##_avx512
#define TARGET __attribute__((target("avx512f,avx2,fma")))
#define LABEL "AVX-512"
#define LANES 8
#define WIDTH 4
#define BLOCK 8
#define WIDEST SIZE_MAX
#include "base/simd_template.h"
#endif

const ppca_simd *ppca_simd_build(size_t index) {
#ifdef BUILDS_AVX
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (has_avx2 && __builtin_cpu_supports("avx512f") && index-- == 0)
    return &simd_avx512;
  if (has_avx2 && index-- == 0)
    return &simd_avx2;
#endif
  return index == 0 ? &simd_portable : NULL;
}

size_t ppca_sweep_workspace(size_t order) {
  return PPCA_REGISTER * (ppca_triangle(order + 1) + 2 * PIVOTS * (order + 1));
}

/* Leaves the system as it is, and returns false, if a pivot would have to be passed over. */
static bool solve_by_lapack(const ppca_systems *systems, size_t index, double *square) {
  const size_t order = systems->order;
  double *matrix = systems->matrices + index * systems->matrix_step;
  for (size_t i = 0; i < order; i++)
    for (size_t j = 0; j <= i; j++)
      square[i + j * order] = matrix[ppca_triangle(i) + j];
  if (!ppca_cholesky(square, order))
    return false;
  for (size_t i = 0; systems->least && i < order; i++)
    if (square[i + i * order] * square[i + i * order] <= systems->least[i])
      return false;
  systems->logdet[index] = ppca_cholesky_logdet(square, order);
  ppca_cholesky_solve(square, order, systems->vectors + index * systems->vector_step, 1);
  ppca_cholesky_invert(square, order);
  for (size_t i = 0; i < order; i++)
    memcpy(matrix + ppca_triangle(i), square + i * order, (i + 1) * sizeof *matrix);
  systems->rank[index] = order;
  return true;
}

ppca_status ppca_solve_systems(ppca_run *run, const ppca_systems *systems) {
  const ppca_simd *loops = ppca_simd_build(0);
  const bool large = ppca_use_lapack_systems(run, systems->order);
  const size_t order = systems->order;
  ppca_block *mark = ppca_mark(run);
  double *workspace = ppca_doubles(run, ppca_sweep_workspace(order));
  PPCA_TRY(ppca_allocated(run));
  for (size_t first = 0; first < systems->count;) {
    if (large && solve_by_lapack(systems, first, workspace)) {
      first++;
    } else {
      loops->sweep(systems, first, workspace);
      first += loops->lanes;
    }
    if (large)
      PPCA_TRY(ppca_poll(run));
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
