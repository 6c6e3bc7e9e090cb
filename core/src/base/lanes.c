/* The builds of the loops in lanes.h, one for each build of the kernel in data/. */
#include "base/simd.h"

#define NAME(x) x##_portable
#define TARGET
#define LANES 2
#define BLOCK 4
#include "base/lanes_template.h"

#ifdef PPCA_BUILDS_AVX
#define NAME(x) x##_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define LANES 4
#define BLOCK 4
#include "base/lanes_template.h"

#define NAME(x) x##_avx512
#define TARGET __attribute__((target("avx512f,avx2,fma")))
#define LANES 8
#define BLOCK 8
#include "base/lanes_template.h"
#endif

const ppca_lanes *ppca_lanes_variant(size_t index) {
  static const ppca_lanes *const slowest_first[] = {
      &lanes_portable,
#ifdef PPCA_BUILDS_AVX
      &lanes_avx2,
      &lanes_avx512,
#endif
  };
  size_t usable = 1;
  while (usable < sizeof slowest_first / sizeof slowest_first[0] && ppca_kernel_variant(usable))
    usable++;
  return index < usable ? slowest_first[usable - 1 - index] : NULL;
}
