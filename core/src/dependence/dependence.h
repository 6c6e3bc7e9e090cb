/* Linear relations among columns: copies, totals and fixed sums, exact or rounded.
 *
 * There is one finder, ppca_resolve_rank, which works on a covariance matrix, and one type for what
 * it finds, ppca_constraints. Incomplete rows reach it through a covariance estimate that obeys
 * their relations. The rows of wide data are judged in the same way, from their Gram matrix. */
#ifndef PPCA_DEPENDENCE_DEPENDENCE_H
#define PPCA_DEPENDENCE_DEPENDENCE_H

#include "data/data.h"
#include "sbic/sbic.h"

#include <float.h>

/* ---- gramian.c: the finder's input ---- */

/* The mean products of some columns, or of the rows of wide data, and how well they are known. */
typedef struct ppca_gramian {
  size_t count;
  const double *matrix;   /* count x count, both triangles */
  const double *rounding; /* NULL, or the variance that the input's precision may add to each */
  double tolerance;       /* the error of the matrix itself, on the correlation scale */
  bool has_eigengap;      /* no eigenvalue lies near that tolerance */
  double observations;    /* the rows behind the matrix, without their counts */
  double n;               /* and with them */
  const size_t *labels;   /* the numbers of the columns or rows */
  const double *mean;     /* of each column, in the input's units; NULL for rows */
  const double *scale;    /* NULL, or by label: what each column was divided by */
  bool are_rows;
  bool double_centred; /* the rows sum to zero, which costs one dimension */
  bool unequal_noise;  /* the size of a column's noise says nothing about it */
  bool unprepared;     /* the rows are still to be prepared, so a fit to them says nothing */
} ppca_gramian;

/* The covariance of x / scale, or without `centred` its second moments. It takes the place of the
 * scatter. */
ppca_status ppca_gramian_of(ppca_run *run, const ppca_moments *moments, const size_t *labels,
                            const double *scale, bool centred, ppca_gramian *gramian);

/* The same for a view without missing cells, unscaled. */
ppca_status ppca_gramian_of_rows(ppca_run *run, const ppca_view *view, bool centred,
                                 ppca_gramian *gramian);

/* What double arithmetic leaves uncertain in the eigenvalues of a correlation matrix. */
static inline double ppca_arithmetic_tolerance(size_t order) {
  return (64 + 8 * (double)order) * DBL_EPSILON;
}

/* The eigenvalue below which rounding hides all, where the largest is this. */
double ppca_rank_tolerance(const ppca_gramian *gramian, double largest);

/* ---- null_space.c: relations that the analysed columns obey ---- */

/* V' x is constant. The rows came to obey that by losing their variation along U, as in
 * x = y - U (V' U)^-1 V' y. So they say nothing of y along U: a model with unequal noise has U as
 * nuisance loadings, and the likelihood of the contrasts, as in REML. */
typedef struct ppca_null_space {
  size_t p, count;
  const double *relations;  /* V, p x count */
  const double *directions; /* U, p x count */
} ppca_null_space;

/* Zeroes the p weights of a relation that are only rounding, on columns with these standard
 * deviations. Returns the one part that is left, or PPCA_NONE if there are more. */
size_t ppca_clean_weights(const double *spread, size_t p, double *weights);

/* The null space on the scale x / scale of these columns, with V and U orthonormal. Without
 * `oblique`, U is V. */
ppca_status ppca_scale_null_space(ppca_run *run, const ppca_null_space *given,
                                  const size_t *columns, const double *scale, bool oblique,
                                  ppca_null_space *scaled);

/* Makes the first d of p x (d + k) vectors orthonormal, and replaces the other k by the left
 * singular vectors of their part off those. `lengths` and `v` are as for ppca_svd, of that part. */
ppca_status ppca_basis_off_nuisance(ppca_run *run, double *vectors, size_t p, size_t d, size_t k,
                                    double *lengths, double *v);

/* With P = I - U (V' U)^-1 V', a becomes P a for p x count vectors, or P a P' for a covariance. */
ppca_status ppca_project(ppca_run *run, const ppca_null_space *space, double *a, size_t count);
ppca_status ppca_project_covariance(ppca_run *run, const ppca_null_space *space, double *a);

/* ---- rank.c: the finder ---- */

/* In the input's units, on the columns that are kept. */
typedef struct ppca_constraints {
  ppca_rank_rule rule; /* the one applied; PPCA_RANK_AUTO at full rank */
  bool nearly_dependent;
  /* The columns that were left out: x(derived[d]) = intercept[d] + combination(:, d)' x. */
  size_t derived_count, *derived;
  double *intercept, *combination;
  ppca_null_space null;
  const double *centre; /* with a null space: a point that obeys its relations */
} ppca_constraints;

/* More relations than dimensions mean data without noise, and not derived columns. */
static inline bool ppca_is_low_rank(size_t rank, size_t relations) {
  return relations > rank;
}

typedef enum ppca_purpose {
  PPCA_FOR_SPECTRUM,
  PPCA_FOR_DETERMINANT, /* a fit of a given k, which needs no eigenvalues at full rank */
  PPCA_FOR_CHOOSE       /* ppca_choose, which also leaves out rounded totals */
} ppca_purpose;

typedef struct ppca_rank_result {
  ppca_constraints constraints;
  ppca_gramian kept;      /* with any rounded sums made exact */
  double null_variance;   /* the variance that their rounding had left */
  size_t rank, *basis;    /* basis: positions in `kept` */
  ppca_spectrum spectrum; /* its values have space for all that are kept, zero beyond the rank */
  /* Where the spectrum has no values: the log determinant and, under unequal noise, the variance of
   * each column given all the others. */
  double logdet, *partial_variance;
} ppca_rank_result;

/* Finds the relations, and applies the option rank_deficient with its errors and warnings. The
 * caller sets n and with_mean of the result's spectrum. */
ppca_status ppca_resolve_rank(ppca_run *run, const ppca_gramian *gramian, ppca_purpose purpose,
                              ppca_rank_result *rank_result);

/* The same where only the eigenvalues are known, so that nothing can be left out. Values up to
 * `floor` become zero. */
ppca_status ppca_resolve_spectrum(ppca_run *run, ppca_spectrum *spectrum, double floor,
                                  ppca_rank_rule *rule, size_t *rank);

/* ---- incomplete.c: the front end for missing values ---- */

/* Whether the complete rows show all the relations of a table, and no others. Then, and sometimes
 * with fewer rows, they span what the table does, and every likelihood is `bounded`. The gramian is
 * theirs. */
ppca_status ppca_complete_rows_suffice(ppca_run *run, const ppca_table *table,
                                       const ppca_gramian *complete, bool *suffice, bool *bounded);

/* Searches the rows for relations, guided by any estimate of their correlations. If it finds some,
 * the estimate becomes the scatter of moments that obey them; otherwise moments->p is 0. */
ppca_status ppca_search_relations(ppca_run *run, const ppca_table *table, double *correlation,
                                  ppca_moments *moments);

/* ---- fixed_sum.c ---- */

/* Wide data have many null directions. Among them only the sum of all columns is looked for, in the
 * complete rows or else in the gramian. */
ppca_status ppca_find_wide_sum(ppca_run *run, const ppca_table *table, const ppca_gramian *gramian,
                               ppca_constraints *constraints);

/* ---- messages.c: for dependence that shows only in a fit or in eigenvalues ---- */

/* The error, if the options call for one. */
ppca_status ppca_refuse_dependence(ppca_run *run, const char *subject, bool unequal_noise);
void ppca_warn_of_dependence(ppca_run *run, const char *subject, ppca_rank_rule rule, size_t rank);

#endif
