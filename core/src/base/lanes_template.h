/* One build of the loops in lanes.h. lanes.c includes it with these defined:
 *   NAME(x)  the name of x in this build      LANES  doubles to a vector register
 *   TARGET   its function attribute           BLOCK  outputs that are summed in registers at once
 * The inlined functions are called with constant sizes, so that their short loops unroll. */

typedef double NAME(vector) __attribute__((vector_size(LANES * 8), aligned(8), may_alias));
#define VECTOR NAME(vector)
#define INLINE TARGET __attribute__((always_inline)) static inline

INLINE void NAME(block)(const ppca_tile *tile, size_t m, size_t outputs, size_t vectors,
                        size_t width, const double *in, double *out) {
  const double *x = tile->values + m * tile->outer_step;
  VECTOR sums[BLOCK][2] = {0};
  for (size_t l = 0; l < tile->inner; l++, x += tile->inner_step, in += width)
    for (size_t b = 0; b < outputs; b++)
      for (size_t v = 0; v < vectors; v++)
        sums[b][v] += x[b * tile->outer_step] * ((const VECTOR *)in)[v];
  for (size_t b = 0; b < outputs; b++)
    for (size_t v = 0; v < vectors; v++)
      ((VECTOR *)(out + (m + b) * width))[v] += sums[b][v];
}

INLINE void NAME(across)(const ppca_tile *tile, size_t m, size_t outputs, size_t width,
                         const double *in, double *out) {
  const size_t pair = (size_t)2 * LANES;
  size_t lane = 0;
  for (; lane + pair <= width; lane += pair)
    NAME(block)(tile, m, outputs, 2, width, in + lane, out + lane);
  if (lane < width)
    NAME(block)(tile, m, outputs, 1, width, in + lane, out + lane);
}

TARGET static void NAME(multiply)(const ppca_tile *tile, size_t width, const double *in,
                                  double *out) {
  size_t m = 0;
  for (; m + BLOCK <= tile->outer; m += BLOCK)
    NAME(across)(tile, m, BLOCK, width, in, out);
  for (; m < tile->outer; m++)
    NAME(across)(tile, m, 1, width, in, out);
}

INLINE void NAME(gather_at)(const ppca_segment *segment, size_t width, const double *in,
                            double *out) {
  VECTOR sums[PPCA_MOST_LANES / LANES] = {0};
  for (size_t e = 0; e < segment->count; e++)
    for (size_t v = 0; v < width / LANES; v++)
      sums[v] += segment->values[e] * ((const VECTOR *)(in + segment->rows[e] * width))[v];
  for (size_t v = 0; v < width / LANES; v++)
    ((VECTOR *)out)[v] += sums[v];
}

INLINE void NAME(scatter_at)(const ppca_segment *segment, size_t width, const double *in,
                             double *out) {
  const ppca_segment entries = *segment;
  VECTOR held[PPCA_MOST_LANES / LANES];
  for (size_t v = 0; v < width / LANES; v++)
    held[v] = ((const VECTOR *)in)[v];
  for (size_t e = 0; e < entries.count; e++) {
    const double value = entries.values[e];
    VECTOR *row = (VECTOR *)(out + entries.rows[e] * width);
    for (size_t v = 0; v < width / LANES; v++)
      row[v] += value * held[v];
  }
}

#define AT_EACH_WIDTH(loop)                                                                        \
  TARGET static void NAME(loop)(const ppca_segment *segment, size_t width, const double *in,       \
                                double *out) {                                                     \
    if (width == 8)                                                                                \
      NAME(loop##_at)(segment, 8, in, out);                                                        \
    else if (width == 16)                                                                          \
      NAME(loop##_at)(segment, 16, in, out);                                                       \
    else if (width == 24)                                                                          \
      NAME(loop##_at)(segment, 24, in, out);                                                       \
    else                                                                                           \
      NAME(loop##_at)(segment, 32, in, out);                                                       \
  }

AT_EACH_WIDTH(gather)
AT_EACH_WIDTH(scatter)

static const ppca_lanes NAME(lanes) = {NAME(multiply), NAME(gather), NAME(scatter)};

#undef AT_EACH_WIDTH
#undef INLINE
#undef VECTOR
#undef NAME
#undef TARGET
#undef LANES
#undef BLOCK
