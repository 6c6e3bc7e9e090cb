/* Dense and sparse products, as part of simd_template.h: the cross-products of a panel, a tile
 * times a block of vectors, and sums over picked rows of a table. */

TARGET static double NAME(shift)(double *out, const double *in, size_t count, double shift) {
  VECTOR sums = {0};
  size_t i = 0;
  for (; i + LANES <= count; i += LANES) {
    const VECTOR shifted = *(const VECTOR *)(in + i) - shift;
    *(VECTOR *)(out + i) = shifted;
    sums += shifted;
    __builtin_prefetch(in + count + i, 0, 2); /* the next panel reads on from here */
  }
  double sum = 0;
  for (; i < count; i++)
    sum += out[i] = in[i] - shift;
  for (size_t lane = 0; lane < LANES; lane++)
    sum += sums[lane];
  return sum;
}

TARGET static double NAME(weigh)(double *out, const double *in, const double *root, size_t count,
                                 double shift) {
  typedef int64_t mask __attribute__((vector_size(LANES * 8)));
  VECTOR sums = {0};
  size_t i = 0;
  for (; i + LANES <= count; i += LANES) {
    const VECTOR factor = *(const VECTOR *)(root + i);
    const VECTOR product = factor * (*(const VECTOR *)(in + i) - shift);
    const VECTOR weighed = (VECTOR)((mask)product & (mask)(factor > 0));
    *(VECTOR *)(out + i) = weighed;
    sums += factor * weighed;
    __builtin_prefetch(in + count + i, 0, 2);
  }
  double sum = 0;
  for (; i < count; i++) {
    out[i] = root[i] > 0 ? root[i] * (in[i] - shift) : 0;
    sum += root[i] * out[i];
  }
  for (size_t lane = 0; lane < LANES; lane++)
    sum += sums[lane];
  return sum;
}

/* out[i] += the sum of the lanes of sums[i], for four of them at once. */
TARGET static inline void NAME(add_lanes)(const VECTOR *sums, double *out) {
#if LANES == 2
  for (size_t i = 0; i < 4; i++)
    out[i] += sums[i][0] + sums[i][1];
#else
  quad q[4];
  for (size_t i = 0; i < 4; i++) {
    q[i] = (quad){sums[i][0], sums[i][1], sums[i][2], sums[i][3]};
#if LANES == 8
    q[i] += (quad){sums[i][4], sums[i][5], sums[i][6], sums[i][7]};
#endif
  }
  const quad a =
      (quad){q[0][0], q[1][0], q[0][2], q[1][2]} + (quad){q[0][1], q[1][1], q[0][3], q[1][3]};
  const quad b =
      (quad){q[2][0], q[3][0], q[2][2], q[3][2]} + (quad){q[2][1], q[3][1], q[2][3], q[3][3]};
  *(quad *)out += (quad){a[0], a[1], b[0], b[1]} + (quad){a[2], a[3], b[2], b[3]};
#endif
}

TARGET static void NAME(accumulate)(const ppca_panel *panel, size_t first, size_t end,
                                    double *cross) {
  const size_t lead = panel->lead, order = panel->columns, rows = panel->rows;
  for (size_t j = 0; j < end; j += WIDTH)
    for (size_t i = ppca_max(first, j - j % 4); i < end; i += 4) {
      const double *left = panel->values + i * lead, *right = panel->values + j * lead;
      VECTOR sums[WIDTH][4] = {0};
      for (size_t row = 0; row < rows; row += LANES)
        for (size_t b = 0; b < WIDTH; b++)
          for (size_t a = 0; a < 4; a++)
            sums[b][a] += *(const VECTOR *)(left + row + a * lead) *
                          *(const VECTOR *)(right + row + b * lead);
      for (size_t b = 0; b < WIDTH; b++)
        NAME(add_lanes)(sums[b], cross + i + (j + b) * order);
    }
}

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

INLINE size_t NAME(picked)(const ppca_sparse_vector *picks, size_t e) {
  return picks->rows ? picks->rows[e] : picks->long_rows[e];
}

/* These two are called with a constant number of vectors, which then stay in registers. */
INLINE void NAME(gather_part)(const ppca_sparse_vector *picks, size_t width, size_t vectors,
                              const double *table, double *sum) {
  VECTOR held[PART] = {0};
  for (size_t e = 0; e < picks->count; e++) {
    const double factor = picks->factors ? picks->factors[e] : picks->common;
    for (size_t v = 0; v < vectors; v++)
      held[v] += factor * ((const VECTOR *)(table + NAME(picked)(picks, e) * width))[v];
  }
  for (size_t v = 0; v < vectors; v++)
    ((VECTOR *)sum)[v] += held[v];
}

INLINE void NAME(scatter_part)(const ppca_sparse_vector *picks, size_t width, size_t vectors,
                               const double *term, double *table) {
  VECTOR held[PART];
  for (size_t v = 0; v < vectors; v++)
    held[v] = ((const VECTOR *)term)[v];
  for (size_t e = 0; e < picks->count; e++) {
    const double factor = picks->factors ? picks->factors[e] : picks->common;
    VECTOR *row = (VECTOR *)(table + NAME(picked)(picks, e) * width);
    for (size_t v = 0; v < vectors; v++)
      row[v] += factor * held[v];
  }
}

#define IN_PARTS(loop)                                                                             \
  TARGET static void NAME(loop)(const ppca_sparse_vector *picks, size_t width, const double *in,   \
                                double *out) {                                                     \
    const ppca_sparse_vector own = *picks;                                                         \
    size_t at = 0;                                                                                 \
    for (; at + PART * LANES <= width; at += PART * LANES)                                         \
      NAME(loop##_part)(&own, width, PART, in + at, out + at);                                     \
    for (; at + 4 * LANES <= width; at += 4 * LANES)                                               \
      NAME(loop##_part)(&own, width, 4, in + at, out + at);                                        \
    if (at + 3 * LANES == width)                                                                   \
      NAME(loop##_part)(&own, width, 3, in + at, out + at);                                        \
    if (at + 2 * LANES == width)                                                                   \
      NAME(loop##_part)(&own, width, 2, in + at, out + at);                                        \
    if (at + LANES == width)                                                                       \
      NAME(loop##_part)(&own, width, 1, in + at, out + at);                                        \
  }

IN_PARTS(gather)
IN_PARTS(scatter)

TARGET static void NAME(dots)(const ppca_sparse_vector *picks, size_t width, const double *table,
                              const double *vector, double *out) {
  enum { CHAINS = 4 }; /* of additions, which then overlap */
  for (size_t e = 0; e < picks->count; e += CHAINS) {
    const VECTOR *row[CHAINS];
    VECTOR sum[CHAINS] = {0};
    for (size_t c = 0; c < CHAINS; c++)
      row[c] = (const VECTOR *)(table + picks->rows[ppca_min(e + c, picks->count - 1)] * width);
    for (size_t v = 0; v < width / LANES; v++)
      for (size_t c = 0; c < CHAINS; c++)
        sum[c] += row[c][v] * ((const VECTOR *)vector)[v];
    for (size_t c = 0; c < CHAINS && e + c < picks->count; c++) {
      double total = 0;
      for (size_t lane = 0; lane < LANES; lane++)
        total += sum[c][lane];
      out[e + c] = total;
    }
  }
}

#undef IN_PARTS
