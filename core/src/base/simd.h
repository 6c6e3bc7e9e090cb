/* The declarations of base/. */
#ifndef PPCA_BASE_SIMD_H
#define PPCA_BASE_SIMD_H

#include "base/base.h"

/* ---- loops.c: The inner loops of the E-steps, built once for each instruction set.
 *
 * Every incomplete row has a small system of its own, too small for LAPACK to run at speed. So
 * several are solved at once, one in each lane of a vector register. */

/* A symmetric matrix is packed by rows: entry (i, j), j <= i, is at ppca_triangle(i) + j. */
static inline size_t ppca_triangle(size_t order) {
  return order * (order + 1) / 2;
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

ppca_status ppca_solve_systems(ppca_run *run, const ppca_systems *systems);

/* Some rows of a table, each with a factor. */
typedef struct ppca_picks {
  size_t count;
  const uint32_t *rows;
  const double *factors; /* or NULL, for `common` */
  double common;
} ppca_picks;

/* The width of a table is a multiple of this, the most doubles that a register holds. */
enum { PPCA_REGISTER = 8 };

static inline size_t ppca_padded(size_t length) {
  return (length + PPCA_REGISTER - 1) / PPCA_REGISTER * PPCA_REGISTER;
}

typedef struct ppca_loops {
  size_t lanes;
  /* Solves up to `lanes` systems from `first` on. */
  void (*sweep)(const ppca_systems *systems, size_t first, double *room);
  /* sum += each picked row times its factor */
  void (*gather)(const ppca_picks *picks, size_t width, const double *table, double *sum);
  /* each picked row += term times its factor */
  void (*scatter)(const ppca_picks *picks, size_t width, const double *term, double *table);
  /* out[e] = picked row e times the vector */
  void (*dots)(const ppca_picks *picks, size_t width, const double *table, const double *vector,
               double *out);
  /* packed = keep packed + weight v v' */
  void (*add_square)(size_t order, double keep, double weight, const double *v, double *packed);
} ppca_loops;

/* The doubles of room that a sweep needs. */
size_t ppca_sweep_room(size_t order);

/* The builds that this processor can run, fastest first; NULL past the last. */
const ppca_loops *ppca_loops_variant(size_t index);

/* ---- kernel.c: The inner loops of the pass over the data, built once for each instruction set. */

/* Whether to build for AVX2 and AVX-512. On Windows gcc spills their registers with aligned moves
 * to a stack that it cannot align (its bug 54412), which crashes at random. PPCA_UNALIGNED_MOVES
 * says that the assembler was told to replace those moves. */
#if defined(__x86_64__) && (!defined(_WIN32) || defined(__clang__) || defined(PPCA_UNALIGNED_MOVES))
#define PPCA_BUILDS_AVX
#endif

/* A panel is aligned, and padded with zeros to multiples of these. */
enum { PPCA_PANEL_ROW_STEP = 8, PPCA_PANEL_COLUMN_STEP = 4 };

typedef struct ppca_panel {
  double *values;
  size_t rows, columns, lead;
} ppca_panel;

typedef struct ppca_kernel {
  const char *name;
  size_t widest; /* beyond this many columns dsyrk is as fast */
  /* out = in - shift, which may be in place. Returns the sum of out. */
  double (*shift)(double *out, const double *in, size_t count, double shift);
  /* Adds panel' panel to rows first..end - 1 of the lower triangle of cross, and spoils entries
   * just above it. Both are multiples of the column step. */
  void (*accumulate)(const ppca_panel *panel, size_t first, size_t end, double *cross);
} ppca_kernel;

/* The kernels that this processor can run, fastest first; NULL past the last. */
const ppca_kernel *ppca_kernel_variant(size_t index);

/* ---- lanes.c: The inner loops that multiply data by a few vectors, built once for each
 * instruction set.
 *
 * The vectors lie side by side in lanes: entry i of all of them is `width` adjacent doubles. Each
 * datum is then read once, and BLAS, which first copies its operands, is several times slower. */

/* A width is a multiple of the step, up to the most. */
enum { PPCA_LANE_STEP = 8, PPCA_MOST_LANES = 32 };

/* Entry (l, m) is values[l * inner_step + m * outer_step]. */
typedef struct ppca_tile {
  const double *values;
  size_t inner, outer, inner_step, outer_step;
} ppca_tile;

/* Some stored entries of one sparse column. */
typedef struct ppca_segment {
  const double *values;
  const size_t *rows;
  size_t count;
} ppca_segment;

typedef struct ppca_lanes {
  /* out(:, m) += sum_l in(:, l) tile(l, m) */
  void (*multiply)(const ppca_tile *tile, size_t width, const double *in, double *out);
  /* out += sum_e value_e in(:, row_e) */
  void (*gather)(const ppca_segment *segment, size_t width, const double *in, double *out);
  /* out(:, row_e) += value_e in */
  void (*scatter)(const ppca_segment *segment, size_t width, const double *in, double *out);
} ppca_lanes;

/* The builds that this processor can run, fastest first; NULL past the last. */
const ppca_lanes *ppca_lanes_variant(size_t index);

#endif
