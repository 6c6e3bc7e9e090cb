/* Weighted least squares of a symmetric matrix Z on the changes D W' + W D' + diag(c) that the
 * parameters can make. If the weights are products, then in their units the residual is
 *
 *   P (Z - diag(c)) P,   P = I - B B'
 *
 * for an orthonormal basis B of W, and c solves a system of the order of the noise variances. Other
 * weights take a few conjugate gradients, each with that projection. */
#include "goodness/internal.h"

#include <string.h>

/* Of the squared gradient, over the squared size of Z. */
static const double tolerance = 1e-14;
enum { MOST_STEPS = 1000 };

void ppca_pack(const double *matrix, size_t p, double *packed) {
  for (size_t j = 0; j < p; packed += p - j++)
    memcpy(packed, matrix + j + j * p, (p - j) * sizeof *packed);
}

void ppca_pack_difference(const double *a, const double *b, size_t p, double *packed) {
  for (size_t j = 0; j < p; j++)
    for (size_t i = j; i < p; i++)
      *packed++ = a[i + j * p] - b[i + j * p];
}

void ppca_unpack(const double *packed, size_t p, double *matrix) {
  for (size_t j = 0; j < p; packed += p - j++)
    memcpy(matrix + j + j * p, packed, (p - j) * sizeof *packed);
  ppca_mirror(matrix, p);
}

/* The products that are nearest to the weights, in logarithms. */
static void factor_weights(const double *weights, ppca_tangent_space *space) {
  const size_t p = space->p;
  double mean = 0;
  for (size_t j = 0; j < p; j++) {
    space->unit[j] = 0;
    for (size_t i = 0; i < p; i++)
      space->unit[j] += i == j ? 0 : log(weights[i + j * p]) / (double)(p - 1);
    mean += space->unit[j] / (double)p;
  }
  for (size_t j = 0; j < p; j++)
    space->unit[j] = exp(space->unit[j] / 2 - mean / 4);
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      space->weight_ratio[i + j * p] =
          i == j ? 1 : weights[i + j * p] / pow(space->unit[i] * space->unit[j], 2);
}

void ppca_complement_projection(const ppca_tangent_space *space, double *projection) {
  const size_t p = space->p;
  ppca_identity(projection, p);
  ppca_add_multiply(p, p, space->rank, -1, ppca_plain(space->basis, p),
                    ppca_transposed(space->basis, p), projection, p);
}

/* The cross-products are the squares of the entries of P, summed over the groups. */
static ppca_status invert_noise(ppca_run *run, const ppca_tangent_space *space) {
  const size_t p = space->p, s = space->noise->count, *group = space->noise->group;
  const double least = 1e-12;
  double *projection = ppca_doubles(run, p * p), *gram = ppca_zeros(run, s * s);
  PPCA_TRY(ppca_allocated(run));
  ppca_complement_projection(space, projection);
  for (size_t at = 0; at < p * p; at++)
    gram[group[at % p] + group[at / p] * s] += projection[at] * projection[at];
  size_t rank = 0;
  return ppca_definite_power(run, gram, s, -1, least, space->inverse, &rank);
}

ppca_status ppca_tangent_space_of(ppca_run *run, size_t p, size_t rank, const double *loadings,
                                  const ppca_partition *noise, const double *psi,
                                  const double *weights, ppca_tangent_space *space) {
  *space = (ppca_tangent_space){p,
                                rank,
                                noise,
                                ppca_doubles(run, p),
                                weights ? ppca_doubles(run, p * p) : NULL,
                                ppca_doubles(run, ppca_triangle(p)),
                                ppca_doubles(run, p * rank),
                                ppca_doubles(run, noise->count * noise->count)};
  ppca_block *mark = ppca_mark(run);
  double *lengths = ppca_doubles(run, rank), *root = space->root;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    space->unit[j] = psi ? 1 / sqrt(psi[j]) : 1;
  if (weights)
    factor_weights(weights, space);
  for (size_t j = 0; j < p; j++)
    for (size_t i = j; i < p; i++)
      *root++ = space->unit[i] * space->unit[j] *
                sqrt(i == j    ? 0.5
                     : weights ? space->weight_ratio[i + j * p]
                               : 1);
  for (size_t at = 0; at < p * rank; at++)
    space->basis[at] = loadings[at] * space->unit[at % p];
  PPCA_TRY(ppca_svd(run, space->basis, p, rank, lengths, NULL));
  PPCA_TRY(invert_noise(run, space));
  ppca_release(run, mark);
  return PPCA_OK;
}

typedef struct Workspace {
  double *product, *half, *inner; /* p x rank twice, and rank x rank */
  double *diagonal, *change;      /* for each group */
} Workspace;

/* From Z B to the H for which P Z P = Z - H B' - B H'. */
static void find_half_term(const ppca_tangent_space *space, const Workspace *work) {
  const size_t p = space->p, r = space->rank;
  ppca_multiply(r, r, p, ppca_transposed(space->basis, p), ppca_plain(work->product, p),
                work->inner);
  memcpy(work->half, work->product, p * r * sizeof(double));
  ppca_add_multiply(p, r, r, -0.5, ppca_plain(space->basis, p), ppca_plain(work->inner, r),
                    work->half, p);
}

/* Replaces z by its part in the space, under the product weights. */
static void project(const ppca_tangent_space *space, const Workspace *work, double *z) {
  const size_t p = space->p, r = space->rank, s = space->noise->count, *group = space->noise->group;
  const double *basis = space->basis;
  ppca_multiply(p, r, p, ppca_plain(z, p), ppca_plain(basis, p), work->product);
  find_half_term(space, work);
  memset(work->diagonal, 0, s * sizeof(double));
  for (size_t j = 0; j < p; j++) {
    work->diagonal[group[j]] += z[j + j * p];
    for (size_t at = j; at < p * r; at += p)
      work->diagonal[group[j]] -= 2 * work->half[at] * basis[at];
  }
  ppca_multiply(s, 1, s, ppca_plain(space->inverse, s), ppca_plain(work->diagonal, s),
                work->change);
  for (size_t j = 0; j < p; j++)
    for (size_t at = j; at < p * r; at += p)
      work->product[at] -= work->change[group[j]] * basis[at];
  find_half_term(space, work);
  ppca_multiply(p, p, r, ppca_plain(work->half, p), ppca_transposed(basis, p), z);
  for (size_t j = 0; j < p; j++) {
    z[j + j * p] = 2 * z[j + j * p] + work->change[group[j]];
    for (size_t i = j + 1; i < p; i++)
      z[j + i * p] = z[i + j * p] += z[j + i * p];
  }
}

/* Returns x' diag(weight_ratio) x. */
static double weigh(const ppca_tangent_space *space, const double *x, double *out) {
  for (size_t at = 0; at < space->p * space->p; at++)
    out[at] = space->weight_ratio ? space->weight_ratio[at] * x[at] : x[at];
  return ppca_dot(space->p * space->p, x, out);
}

static ppca_status take_residual(ppca_run *run, const ppca_tangent_space *space, double *z) {
  const size_t size = space->p * space->p, r = space->rank, s = space->noise->count;
  const Workspace work = {ppca_doubles(run, space->p * r), ppca_doubles(run, space->p * r),
                          ppca_doubles(run, r * r), ppca_doubles(run, s), ppca_doubles(run, s)};
  double *gradient = ppca_doubles(run, size), *direction = ppca_zeros(run, size),
         *product = ppca_doubles(run, size);
  PPCA_TRY(ppca_allocated(run));
  const double enough = tolerance * weigh(space, z, gradient);
  project(space, &work, gradient);
  double before = INFINITY, square = ppca_dot(size, gradient, gradient);
  for (size_t step = 0; step < MOST_STEPS && square > enough; step++) {
    for (size_t at = 0; at < size; at++)
      direction[at] = gradient[at] + square / before * direction[at];
    const double length = square / weigh(space, direction, product);
    for (size_t at = 0; at < size; at++)
      z[at] -= length * direction[at];
    if (!space->weight_ratio)
      break;
    project(space, &work, product);
    for (size_t at = 0; at < size; at++)
      gradient[at] -= length * product[at];
    before = square;
    square = ppca_dot(size, gradient, gradient);
  }
  return PPCA_OK;
}

ppca_status ppca_split_moments(ppca_run *run, const ppca_tangent_space *space, bool within,
                               double *moments) {
  const size_t p = space->p;
  ppca_block *mark = ppca_mark(run);
  double *z = ppca_doubles(run, p * p);
  PPCA_TRY(ppca_allocated(run));
  ppca_unpack(moments, p, z);
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      z[i + j * p] *= space->unit[i] * space->unit[j];
  PPCA_TRY(take_residual(run, space, z));
  for (size_t j = 0; j < p; j++)
    for (size_t i = j; i < p; i++, moments++) {
      const double residual = z[i + j * p] / (space->unit[i] * space->unit[j]);
      *moments = within ? *moments - residual : residual;
    }
  ppca_release(run, mark);
  return PPCA_OK;
}

double ppca_weighted_square(const ppca_tangent_space *space, const double *moments) {
  double sum = 0;
  for (size_t at = 0; at < ppca_triangle(space->p); at++)
    sum += pow(space->root[at] * moments[at], 2);
  return sum;
}
