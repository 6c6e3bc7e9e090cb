/* The projection P = I - U (V' U)^-1 V' along the directions U, onto the vectors that obey the
 * relations V' x = 0. It is orthogonal where U = V, and oblique otherwise. */
#include "dependence/internal.h"

size_t ppca_clean_weights(const double *spread, size_t p, double *weights) {
  const double least_part = 1e-7;
  double largest = 0;
  size_t parts = 0, last = PPCA_NONE;
  for (size_t j = 0; j < p; j++)
    largest = fmax(largest, fabs(weights[j]) * spread[j]);
  for (size_t j = 0; j < p; j++)
    if (fabs(weights[j]) * spread[j] > least_part * largest) {
      parts++;
      last = j;
    } else {
      weights[j] = 0;
    }
  return parts == 1 ? last : PPCA_NONE;
}

/* Weights are multiplied by the scale, and directions are divided by it. */
static ppca_status scale_basis(ppca_run *run, const ppca_null_space *given, const size_t *columns,
                               const double *scale, bool relations, const double **basis) {
  const size_t p = given->p;
  double *a = ppca_copy(run, relations ? given->relations : given->directions, p * given->count);
  double *lengths = ppca_doubles(run, given->count);
  PPCA_TRY(ppca_allocated(run));
  for (double *column = a; column < a + p * given->count; column += p) {
    for (size_t j = 0; j < p; j++)
      column[j] *= relations ? scale[columns[j]] : 1 / scale[columns[j]];
    ppca_normalise_vector(column, p);
  }
  *basis = a;
  return ppca_svd(run, a, p, given->count, lengths, NULL);
}

ppca_status ppca_scale_null_space(ppca_run *run, const ppca_null_space *given,
                                  const size_t *columns, const double *scale, bool oblique,
                                  ppca_null_space *scaled) {
  *scaled = *given;
  if (given->count == 0)
    return PPCA_OK;
  PPCA_TRY(scale_basis(run, given, columns, scale, true, &scaled->relations));
  scaled->directions = scaled->relations;
  return oblique ? scale_basis(run, given, columns, scale, false, &scaled->directions) : PPCA_OK;
}

ppca_status ppca_project(ppca_run *run, const ppca_null_space *space, double *a, size_t count) {
  const size_t p = space->p, d = space->count;
  if (d == 0)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  double *inverse = ppca_doubles(run, d * d), *excess = ppca_doubles(run, d * count);
  double *amounts = ppca_doubles(run, d * count);
  bool regular = false;
  PPCA_TRY(ppca_allocated(run));
  const ppca_operand relations = ppca_transposed(space->relations, p);
  ppca_multiply(d, d, p, relations, ppca_plain(space->directions, p), inverse);
  PPCA_TRY(ppca_invert(run, inverse, d, &regular));
  ppca_multiply(d, count, p, relations, ppca_plain(a, p), excess);
  ppca_multiply(d, count, d, ppca_plain(inverse, d), ppca_plain(excess, d), amounts);
  ppca_add_multiply(p, count, d, -1, ppca_plain(space->directions, p), ppca_plain(amounts, d), a,
                    p);
  ppca_release(run, mark);
  return regular ? PPCA_OK : PPCA_ERROR_NUMERICAL;
}

ppca_status ppca_project_covariance(ppca_run *run, const ppca_null_space *space, double *a) {
  if (space->count == 0)
    return PPCA_OK;
  PPCA_TRY(ppca_project(run, space, a, space->p));
  ppca_transpose(a, space->p);
  PPCA_TRY(ppca_project(run, space, a, space->p));
  ppca_mirror(a, space->p);
  return PPCA_OK;
}

ppca_status ppca_basis_off_nuisance(ppca_run *run, double *vectors, size_t p, size_t d, size_t k,
                                    double *lengths, double *v) {
  double *unused = ppca_doubles(run, d), *rest = vectors + p * d;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_svd(run, vectors, p, d, unused, NULL));
  PPCA_TRY(ppca_project(run, &(ppca_null_space){p, d, vectors, vectors}, rest, k));
  return ppca_svd(run, rest, p, k, lengths, v);
}
