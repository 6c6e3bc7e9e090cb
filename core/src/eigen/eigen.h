/* Eigenvalues and eigenvectors of a covariance matrix: all of them if it is stored, or the leading
 * ones from its products with a few vectors. */
#ifndef PPCA_EIGEN_EIGEN_H
#define PPCA_EIGEN_EIGEN_H

#include "data/data.h"

/* ---- rows.c ----
 * Complete rows, centred and scaled as they are read: Z = (X - location) / scale. */

/* A `stored_only` column is read from its stored entries alone, and its location is taken off
 * afterwards. Any other is read in full, a tile at a time, and loses its location before it is
 * multiplied. */
typedef struct ppca_centred_rows {
  ppca_view view;
  double *location, *inverse_scale, *mean_square; /* for each column of the view */
  double *root;                                   /* of each row's count, or NULL for ones */
  double *counted;                                /* 1 or 0 for each row, or NULL if all count */
  bool *stored_only;
  size_t height, strips; /* the rows are cut into strips whose products stay in cache */
  size_t *strip_start;   /* p x (strips + 1) positions among the stored entries, if sparse */
  double cost;           /* of one pass with one vector, in dense multiply-adds */
} ppca_centred_rows;

/* A tile stays in the level-2 cache. Its lead keeps the columns out of each other's cache sets. */
enum { PPCA_TILE_ROWS = 256, PPCA_TILE_COLUMNS = 64, PPCA_TILE_LEAD = PPCA_TILE_ROWS + 8 };

/* The arguments are those of ppca_operator_of_rows. */
ppca_status ppca_rows_init(ppca_run *run, const ppca_view *view, const double *location,
                           const double *scale, ppca_centred_rows *rows);

/* Rows first..first + count - 1 of column j, less its location but not scaled. A row with count 0
 * gives zero. */
void ppca_rows_read(const ppca_centred_rows *rows, size_t j, size_t first, size_t count,
                    double *out);

/* ---- products.c: with a block of vectors. The scale is left to the caller. ---- */

enum { PPCA_WIDEST_BLOCK = 32 };

/* scores = (X - location) in, with an entry for each row of the matrix. */
ppca_status ppca_rows_scores(ppca_run *run, const ppca_centred_rows *rows, size_t width,
                             const double *in, double *scores);

/* out = (X - location)' scores, where the scores of rows with count 0 are zero. */
ppca_status ppca_rows_sums(ppca_run *run, const ppca_centred_rows *rows, size_t width,
                           const double *scores, double *out);

/* ---- operator.c ----
 * A covariance matrix S that is known by its diagonal and by what it does to a few vectors. It is
 * stored; or Z' Z / n for the rows Z = (X - location) / scale, which are never formed; or a
 * function. */

typedef struct ppca_operator {
  size_t p;
  const double *diagonal;
  /* One of these three is set. */
  const double *matrix; /* p x p */
  const ppca_centred_rows *rows;
  ppca_status (*apply)(ppca_run *run, const void *context, const double *in, size_t count,
                       double *out); /* the caller's own out = S in */
  const void *context;
  double cost; /* of one vector, in multiply-adds of a dense matrix product */
} ppca_operator;

/* `matrix` has both triangles, and is not copied. */
ppca_status ppca_operator_of_matrix(ppca_run *run, const double *matrix, size_t p,
                                    ppca_operator *covariance);

/* The view's rows must be complete and finite where their count is positive. `location` and `scale`
 * have an entry for each column of the whole matrix, or are NULL for zeros and ones. */
ppca_status ppca_operator_of_rows(ppca_run *run, const ppca_view *view, const double *location,
                                  const double *scale, ppca_operator *covariance);

/* out = D S D in, for `count` vectors of length p. D = diag(scaling), or the identity for NULL. */
ppca_status ppca_operator_apply(ppca_run *run, const ppca_operator *covariance,
                                const double *scaling, const double *in, size_t count, double *out);

/* What that costs. */
double ppca_operator_cost(const ppca_operator *covariance, size_t count);

/* ---- davidson.c ----
 * The leading eigenpairs of D S D: its k largest eigenvalues and their vectors, for a diagonal D.
 */

typedef struct ppca_eigenpairs {
  /* The first k pairs are the answer. A few spare ones follow, whose values are lower bounds. */
  size_t count;
  double *values;  /* descending, and not negative */
  double *vectors; /* p x count, orthonormal */
  double *scaling; /* the D that they belong to */
  bool converged;
} ppca_eigenpairs;

/* None yet, with space for any k <= most. */
ppca_status ppca_eigenpairs_init(ppca_run *run, size_t p, size_t most, ppca_eigenpairs *leading);

/* Starts from the pairs that are held, which may belong to another D and another k.
 * `scaling` is the positive diagonal of D, or NULL for ones.
 *
 * Pair i is accepted when its residual is below tolerance sqrt(value i * value k), or is all
 * rounding. So the small values keep their digits beside huge ones. The error of a value is at most
 * its residual, and about the square of that over the gap to value k + 1. */
ppca_status ppca_leading_eigenpairs(ppca_run *run, const ppca_operator *covariance,
                                    const double *scaling, size_t k, double tolerance,
                                    ppca_eigenpairs *leading);

/* ---- leading.c: shorter ways to a few digits ---- */

/* An orthonormal basis near the span of the k >= 1 leading eigenvectors of a matrix, whose `rank`
 * positive eigenvalues are known. A `centred` one has rows that sum to zero. */
ppca_status ppca_leading_span(ppca_run *run, const double *matrix, size_t order,
                              const double *values, size_t rank, bool centred, size_t k,
                              double *span);

/* As ppca_leading_eigenpairs, where the k pairs reach into the noise, among whose crowded values
 * iterating is slow. A whole decomposition may then be the faster way, and gives up to `most` pairs
 * for the price of k. *count receives how many there are. */
ppca_status ppca_crowded_eigenpairs(ppca_run *run, const ppca_operator *covariance,
                                    const double *scaling, size_t k, size_t most,
                                    ppca_eigenpairs *leading, size_t *count);

/* ---- trailing.c: the sum of the other eigenvalues ---- */

/* The sum of the other eigenvalues, after a solve for k, which it may sharpen. A stored matrix
 * gives it only to the rounding of its trace. */
ppca_status ppca_trailing_sum(ppca_run *run, const ppca_operator *covariance, size_t k,
                              ppca_eigenpairs *leading, double *trailing);

/* ---- spectrum.c ----
 * Eigenvalues and leading eigenvectors of a covariance matrix. */

typedef struct ppca_axes {
  double *values;  /* order, descending */
  size_t k;        /* how many vectors are wanted */
  double *vectors; /* order x k */
} ppca_axes;

/* By the symmetric solver, which knows each value only to the rounding of the largest. */
ppca_status ppca_principal_axes_of(ppca_run *run, const double *matrix, size_t order,
                                   const ppca_axes *axes);

/* Given the plain result and `rank` columns that span the matrix, zeroes the values beyond the rank
 * and, where the columns' scales have blurred the small ones, computes all again accurately. */
ppca_status ppca_refine_axes(ppca_run *run, const double *matrix, size_t order, const size_t *basis,
                             size_t rank, const ppca_axes *axes);

/* The largest diagonal entry over the smallest. */
double ppca_diagonal_spread(const double *matrix, size_t order);

/* out = the matrix scaled to a unit diagonal. */
ppca_status ppca_correlation(ppca_run *run, const double *matrix, size_t order, double **out);

/* The variances Psi_i = 1 / (S^-1)_ii that the other columns leave unexplained, and all eigenvalues
 * of Psi^-1/2 S Psi^-1/2. *usable is false if S is singular, or some 1 - R^2 is not above `least`.
 */
ppca_status ppca_image_spectrum(ppca_run *run, const double *matrix, size_t order, double least,
                                double *unexplained, double *values, bool *usable);

#endif
