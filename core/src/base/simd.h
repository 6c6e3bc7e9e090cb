/* The inner loops that BLAS and LAPACK would run slowly, built once for each instruction set.
 *
 * BLAS first copies its operands, which costs several times a product with a few vectors. And every
 * incomplete row has a system of its own, too small for LAPACK to reach its speed. */
#ifndef PPCA_BASE_SIMD_H
#define PPCA_BASE_SIMD_H

#include "base/base.h"

/* The most doubles that a register holds. A block of vectors is stored side by side: entry i of all
 * of them is `width` adjacent doubles, and a width is a multiple of this. */
enum { PPCA_REGISTER = 8 };

static inline size_t ppca_padded(size_t length) {
  return (length + PPCA_REGISTER - 1) / PPCA_REGISTER * PPCA_REGISTER;
}

/* A symmetric matrix is packed by rows: entry (i, j), j <= i, is at ppca_triangle(i) + j. */
static inline size_t ppca_triangle(size_t order) {
  return order * (order + 1) / 2;
}

/* For vectors so short that a call of BLAS would cost more than the product. */
static inline double ppca_short_dot(const double *x, const double *y, size_t count) {
  double sum = 0;
  for (size_t h = 0; h < count; h++)
    sum += x[h] * y[h];
  return sum;
}

/* y += alpha A v */
static inline void ppca_add_packed_product(size_t order, double alpha,
                                           const double *restrict packed, const double *restrict v,
                                           double *restrict y) {
  for (size_t i = 0; i < order; packed += ++i) {
    const double factor = alpha * v[i];
    double sum = packed[i] * v[i];
    for (size_t j = 0; j < i; j++) {
      sum += packed[j] * v[j];
      y[j] += packed[j] * factor;
    }
    y[i] += alpha * sum;
  }
}

/* A panel is aligned, and padded with zeros: its rows to a register, and its columns to this. */
enum { PPCA_PANEL_COLUMN_STEP = 4 };

typedef struct ppca_panel {
  double *values;
  size_t rows, columns, lead;
} ppca_panel;

/* Entry (l, m) is values[l * inner_step + m * outer_step]. */
typedef struct ppca_tile {
  const double *values;
  size_t inner, outer, inner_step, outer_step;
} ppca_tile;

/* Some rows of a table, each with a factor: a sparse vector. */
typedef struct ppca_sparse_vector {
  size_t count;
  const uint32_t *rows;
  const double *factors; /* or NULL, for `common` */
  double common;
  const size_t *long_rows; /* for gather and scatter, if `rows` is NULL */
} ppca_sparse_vector;

/* Symmetric systems A x = b of one order. A becomes its inverse, and b becomes x. An unknown whose
 * pivot is at most its `least` is held at zero, and gets zeros in the inverse. */
typedef struct ppca_systems {
  size_t count, order;
  double *matrices, *vectors;
  size_t matrix_step, vector_step; /* from one system to the next */
  const double *least;             /* order, or NULL for zeros */
  double *logdet;                  /* count: over the pivots that were taken */
  size_t *rank;                    /* count: how many those were */
} ppca_systems;

typedef struct ppca_simd {
  const char *name;
  size_t lanes;  /* doubles to a register */
  size_t widest; /* beyond this many columns dsyrk is as fast as `accumulate` */
  /* out = in - shift, which may be in place. Returns the sum of out. */
  double (*shift)(double *out, const double *in, size_t count, double shift);
  /* out = root (in - shift), and zero where the root is, whatever `in` holds there. It may be in
   * place. Returns the sum of root out. */
  double (*weigh)(double *out, const double *in, const double *root, size_t count, double shift);
  /* Adds panel' panel to rows first..end - 1 of the lower triangle of cross, and spoils entries
   * just above it. Both are multiples of the column step. */
  void (*accumulate)(const ppca_panel *panel, size_t first, size_t end, double *cross);
  /* out(:, m) += sum_l in(:, l) tile(l, m) */
  void (*multiply)(const ppca_tile *tile, size_t width, const double *in, double *out);
  /* sum += each picked row times its factor */
  void (*gather)(const ppca_sparse_vector *picks, size_t width, const double *table, double *sum);
  /* each picked row += term times its factor */
  void (*scatter)(const ppca_sparse_vector *picks, size_t width, const double *term, double *table);
  /* out[e] = picked row e times the vector */
  void (*dots)(const ppca_sparse_vector *picks, size_t width, const double *table,
               const double *vector, double *out);
  /* Solves up to `lanes` systems from `first` on. */
  void (*sweep)(const ppca_systems *systems, size_t first, double *workspace);
  /* packed = keep packed + weight v v' */
  void (*add_square)(size_t order, double keep, double weight, const double *v, double *packed);
} ppca_simd;

/* The builds that this processor can run, fastest first; NULL past the last. */
const ppca_simd *ppca_simd_build(size_t index);

/* The doubles of workspace that a sweep needs. */
size_t ppca_sweep_workspace(size_t order);

/* By sweeps, or by LAPACK where that is faster. */
ppca_status ppca_solve_systems(ppca_run *run, const ppca_systems *systems);

#endif
