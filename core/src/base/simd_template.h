/* One build of the loops in simd.h. simd.c includes it with these defined:
 *
 *   NAME(x)  the name of x in this build   LANES  doubles to a vector register: 2, 4 or 8
 *   TARGET   its function attribute        WIDTH  columns of a register block of cross-products
 *   LABEL    its name for people           BLOCK  outputs of a tile that are summed at once
 *   WIDEST   the columns beyond which dsyrk is as fast
 *
 * The inlined functions are called with constant sizes, so that their short loops unroll. */
typedef double NAME(vector) __attribute__((vector_size(LANES * 8), aligned(8), may_alias));
#define VECTOR NAME(vector)
#define INLINE TARGET __attribute__((always_inline)) static inline

#include "base/simd_products.h"
#include "base/simd_systems.h"

static const ppca_simd NAME(simd) = {
    LABEL,          LANES,        WIDEST,        NAME(shift), NAME(weigh), NAME(accumulate),
    NAME(multiply), NAME(gather), NAME(scatter), NAME(dots),  NAME(sweep), NAME(add_square)};

#undef INLINE
#undef VECTOR
#undef NAME
#undef TARGET
#undef LABEL
#undef LANES
#undef WIDTH
#undef BLOCK
#undef WIDEST
