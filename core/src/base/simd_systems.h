/* Small symmetric systems, one in each lane, by the sweep operator (Goodnight, 1979); as part of
 * simd_template.h. */

/* The sweep operator on pivot h clears row and column h, and subtracts u u' / pivot, where u is
 * that column with -1 for the pivot. Several of these subtractions are put off and made together.
 */
typedef struct NAME(Pending) {
  VECTOR u[PIVOTS], scaled[PIVOTS]; /* one entry of each u, and of each u / pivot */
} NAME(Pending);

/* Takes column h as the r-th pending one. */
INLINE void NAME(take_column)(VECTOR *a, size_t order, size_t h, size_t r,
                              NAME(Pending) * pending) {
  const NAME(Pending) own = pending[h];
  for (size_t i = 0; i < order; i++) {
    VECTOR *entry = &a[i < h ? ppca_triangle(h) + i : ppca_triangle(i) + h], value = *entry;
    for (size_t s = 0; s < r; s++)
      value -= pending[i].scaled[s] * own.u[s];
    pending[i].u[r] = value;
    *entry = (VECTOR){0};
  }
  for (size_t s = 0; s < r; s++)
    pending[h].u[s] = pending[h].scaled[s] = (VECTOR){0};
}

/* Two rows at a time share their loads. */
INLINE void NAME(subtract_pending)(VECTOR *a, size_t order, size_t count,
                                   const NAME(Pending) * pending) {
  for (size_t i = 1 - order % 2; i < order; i += 2) {
    const NAME(Pending) above = pending[i - (i > 0)], below = pending[i];
    VECTOR *lower = a + ppca_triangle(i), *upper = lower - i;
    for (size_t j = 0; j < i; j++) {
      VECTOR first = upper[j], second = lower[j];
      for (size_t s = 0; s < count; s++) {
        first -= above.scaled[s] * pending[j].u[s];
        second -= below.scaled[s] * pending[j].u[s];
      }
      upper[j] = first;
      lower[j] = second;
    }
    for (size_t s = 0; s < count; s++)
      lower[i] -= below.scaled[s] * below.u[s];
  }
}

INLINE void NAME(sweep_pivots)(const ppca_systems *systems, size_t first, size_t count, VECTOR *a,
                               Determinant *determinant) {
  const size_t order = systems->order + 1;
  NAME(Pending) *pending = (NAME(Pending) *)(a + ppca_triangle(order));
#pragma GCC unroll 4
  for (size_t r = 0; r < count; r++) {
    const size_t h = first + r;
    VECTOR inverse = {0};
    NAME(take_column)(a, order, h, r, pending);
    for (size_t lane = 0; lane < LANES; lane++)
      inverse[lane] = take_pivot(&determinant[lane], pending[h].u[r][lane],
                                 systems->least ? systems->least[h] : 0);
    pending[h].u[r] = (VECTOR){0} - 1;
    for (size_t i = 0; i < order; i++)
      pending[i].scaled[r] = pending[i].u[r] * inverse;
  }
  NAME(subtract_pending)(a, order, count, pending);
}

/* Sweeping A out of [A b; b' 0] leaves -inv(A) and x. Spare lanes repeat the last system. */
TARGET static void NAME(sweep)(const ppca_systems *systems, size_t first, double *workspace) {
  const size_t order = systems->order, size = ppca_triangle(order);
  const size_t count = ppca_min(LANES, systems->count - first);
  VECTOR *a = (VECTOR *)workspace, *b = a + size;
  double *matrix[LANES], *vector[LANES];
  Determinant determinant[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    const size_t index = first + ppca_min(lane, count - 1);
    matrix[lane] = systems->matrices + index * systems->matrix_step;
    vector[lane] = systems->vectors + index * systems->vector_step;
    determinant[lane] = (Determinant){.product = 1};
  }
  for (size_t at = 0; at < size; at++)
    for (size_t lane = 0; lane < LANES; lane++)
      a[at][lane] = matrix[lane][at];
  for (size_t i = 0; i < order; i++)
    for (size_t lane = 0; lane < LANES; lane++)
      b[i][lane] = vector[lane][i];
  b[order] = (VECTOR){0};
  size_t h = 0;
  for (; h + PIVOTS <= order; h += PIVOTS)
    NAME(sweep_pivots)(systems, h, PIVOTS, a, determinant);
  for (; h < order; h++)
    NAME(sweep_pivots)(systems, h, 1, a, determinant);
  for (size_t lane = 0; lane < count; lane++) {
    for (size_t at = 0; at < size; at++)
      matrix[lane][at] = -a[at][lane];
    for (size_t i = 0; i < order; i++)
      vector[lane][i] = b[i][lane];
    systems->logdet[first + lane] = determinant[lane].log + log(determinant[lane].product);
    systems->rank[first + lane] = determinant[lane].rank;
  }
}

TARGET static void NAME(add_square)(size_t order, double keep, double weight, const double *v,
                                    double *packed) {
  for (size_t i = 0; i < order; packed += ++i) {
    const double factor = weight * v[i];
    size_t j = 0;
    for (; j + LANES <= i + 1; j += LANES)
      *(VECTOR *)(packed + j) = keep * *(VECTOR *)(packed + j) + factor * *(const VECTOR *)(v + j);
    for (; j <= i; j++)
      packed[j] = keep * packed[j] + factor * v[j];
  }
}
