/* The builds of the kernel, and the choice among them. */
#include "base/simd.h"

typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));

/* Pairs of doubles are the vectors of both SSE2 and NEON. The sums take half of the registers, of
 * which SSE2 has 16 and NEON 32. */
#define NAME(x) x##_portable
#define TARGET
#define LANES 2
#ifdef __aarch64__
#define WIDTH 4
#else
#define WIDTH 2
#endif
#include "base/kernel_template.h"

#ifdef PPCA_BUILDS_AVX
#define NAME(x) x##_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define LANES 4
#define WIDTH 2
#include "base/kernel_template.h"

#define NAME(x) x##_avx512
#define TARGET __attribute__((target("avx512f,avx2,fma")))
#define LANES 8
#define WIDTH 4
#include "base/kernel_template.h"
#endif

const ppca_kernel *ppca_kernel_variant(size_t index) {
  static const ppca_kernel portable = {"portable", 16, shift_portable, accumulate_portable};
#ifdef PPCA_BUILDS_AVX
  static const ppca_kernel avx2 = {"AVX2", 64, shift_avx2, accumulate_avx2};
  static const ppca_kernel avx512 = {"AVX-512", SIZE_MAX, shift_avx512, accumulate_avx512};
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (has_avx2 && __builtin_cpu_supports("avx512f") && index-- == 0)
    return &avx512;
  if (has_avx2 && index-- == 0)
    return &avx2;
#endif
  return index == 0 ? &portable : NULL;
}
