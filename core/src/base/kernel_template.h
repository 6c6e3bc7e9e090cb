/* One build of the kernel. kernel.c includes it with these defined:
 *   NAME(x)  the name of x in this build      LANES  doubles to a vector, 2, 4 or 8
 *   TARGET   its function attribute           WIDTH  columns of a register block, which is 4 high
 */

typedef double NAME(vector) __attribute__((vector_size(LANES * 8), aligned(8), may_alias));
#define VECTOR NAME(vector)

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

#undef VECTOR
#undef NAME
#undef TARGET
#undef LANES
#undef WIDTH
