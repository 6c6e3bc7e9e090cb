/* The steps of the finder: the rank and a basis, the regressions on that basis, the kind of each
 * relation, and what is done about it. "Columns" stands for the rows of wide data too. */
#ifndef PPCA_DEPENDENCE_INTERNAL_H
#define PPCA_DEPENDENCE_INTERNAL_H

#include "dependence/dependence.h"
#include "eigen/eigen.h"

/* ---- gramian.c ---- */

static inline double ppca_diagonal_entry(const ppca_gramian *gramian, size_t i) {
  return gramian->matrix[i + i * gramian->count];
}

static inline double ppca_scale_of(const ppca_gramian *gramian, size_t i) {
  return gramian->scale ? gramian->scale[gramian->labels[i]] : 1;
}

/* The variance below which a multiple of column i cannot be told from zero. */
static inline double ppca_rounding_of(const ppca_gramian *gramian, size_t i) {
  return (gramian->rounding ? gramian->rounding[i] : 0) +
         gramian->tolerance * ppca_diagonal_entry(gramian, i);
}

static inline double ppca_relative_rounding(const ppca_gramian *gramian, size_t i) {
  return ppca_rounding_of(gramian, i) / ppca_diagonal_entry(gramian, i);
}

/* "columns 2 and 5" or "rows 2 and 5", for those that are flagged. */
ppca_phrase ppca_name_vectors(const ppca_run *run, const ppca_gramian *gramian, const bool *flags);

/* The columns at these rising positions. */
ppca_status ppca_sub_gramian(ppca_run *run, const ppca_gramian *gramian, const size_t *kept,
                             size_t count, ppca_gramian *part);

/* ---- basis.c: the rank, and the dependent columns in terms of a basis ---- */

/* What kind of relation ties one dependent column to its parts. */
typedef struct ppca_relation {
  size_t parts;
  bool fixed_sum;       /* it and two or more parts add up to a constant, with positive weights */
  bool unweighted;      /* those weights are equal, in the input's units */
  bool clearly_derived; /* the parts have their own noise, and the dependent has only theirs */
} ppca_relation;

typedef struct ppca_dependence {
  size_t rank, *basis;       /* columns that span all the others, rising */
  size_t count, *dependents; /* those others, rising */
  double *combination;       /* rank x count: each dependent in terms of the basis */
  bool *is_part;             /* rank x count: the weights that are more than rounding */
  ppca_relation *relations;  /* count */
  bool no_eigengap;          /* the variance fades into rounding, so no relation is sharp */
  bool in_order;             /* each dependent is a combination of earlier columns */
} ppca_dependence;

/* The rank depends on the order of neither the columns nor the observations. Nor does the choice of
 * dependents, where one looks derived; but the rule PPCA_RANK_DROP goes from left to right. */
ppca_status ppca_find_dependence(ppca_run *run, const ppca_gramian *gramian,
                                 ppca_dependence *found);

/* ---- regression.c ---- */

/* A dependence while it is worked out. Its weights are then on the correlation scale. */
typedef struct ppca_regression {
  const ppca_gramian *gramian;
  ppca_dependence *found;
  double *correlation;
  double *precision;         /* of the basis */
  size_t *parts, part_count; /* of the relation at hand, as positions in the basis */
  double *exchange, *old;
} ppca_regression;

/* Sets the basis and the dependents from a flag for each column. */
void ppca_split_basis(const bool *in_basis, size_t order, ppca_dependence *found);

/* Fills in the weights and the precision. */
ppca_status ppca_regress(const ppca_regression *work);

/* Makes relation d the one at hand. */
void ppca_list_parts(ppca_regression *work, size_t d);

/* Among collinear columns, rounding spreads weight beyond the parts. This regresses dependent d,
 * the one at hand, on its parts alone, unless the relation would then no longer hold. */
ppca_status ppca_regress_on_parts(ppca_run *run, const ppca_regression *work, size_t d);

/* The weight of part b in dependent d, in the input's units; and how many parts have about this
 * one. */
double ppca_input_weight(const ppca_regression *work, size_t d, size_t b);
size_t ppca_parts_of_weight(const ppca_regression *work, size_t d, double weight);

/* ---- derived.c: which column of a relation was derived from the others ---- */

/* The cheapest part for dependent d, the one at hand, to replace, and what that costs. */
double ppca_cheapest_exchange(const ppca_regression *work, size_t d, bool weigh_noise,
                              size_t *cheapest);
ppca_status ppca_exchange_while_better(ppca_run *run, ppca_regression *work);

/* ---- relations.c ---- */

/* Completes a dependence whose basis and dependents are set. With `exchange`, they may change
 * places, so that the dependents are the columns that look derived. */
ppca_status ppca_find_relations(ppca_run *run, const ppca_gramian *gramian, bool exchange,
                                ppca_dependence *found);

/* ---- near.c: relations that rounding has made inexact ---- */

/* The least ratio between the eigenvalues of such relations and all the others. */
#define PPCA_WIDE_EIGENGAP 100.0

/* The tolerance at which those relations are exact, or 0 if there are none. `values`, unless NULL,
 * are the eigenvalues of the matrix, which mostly rule them out. */
ppca_status ppca_near_tolerance(ppca_run *run, const ppca_gramian *gramian, const double *values,
                                size_t rank, double *tolerance);

/* The relations at that tolerance, the exact ones among them. */
ppca_status ppca_find_near_dependence(ppca_run *run, const ppca_gramian *gramian, double tolerance,
                                      ppca_dependence *found);

/* ---- fixed_sum.c ---- */

/* The variance of the sum of all columns, over the squared length of its weights. */
double ppca_variance_along_sum(const ppca_gramian *gramian);

/* Whether that is far below the `least` variance of any other direction. */
bool ppca_is_fixed_sum(double variance, double least, size_t order);

/* The sums of a table's complete rows; distinct ones, if it has missing cells. */
typedef struct ppca_row_sums {
  double count, mean, scatter;
  bool whole; /* every value is a whole number */
} ppca_row_sums;

ppca_row_sums ppca_sum_complete_rows(const ppca_table *table);

/* The direction that the rows lost to a sum with these p weights, which are 0 outside it. */
void ppca_direction_of_sum(const double *weights, const double *mean, const double *sd, size_t p,
                           double n, double *direction);

/* ---- definite.c ---- */

/* Completes the result without a spectrum, and sets *clear, if one Cholesky factor rules out
 * every relation that the spectrum could show. */
ppca_status ppca_resolve_definite(ppca_run *run, ppca_rank_result *rank_result, bool *clear);

/* ---- result.c: from a dependence to the constraints and the spectrum ---- */

/* Of a result whose kept columns, rank and rule are set. The second makes its values positive
 * up to the rank and zero beyond it; and accurate, unless the matrix is double-centred. */
ppca_status ppca_find_spectrum(ppca_run *run, ppca_rank_result *out);
ppca_status ppca_refine_spectrum(ppca_run *run, const ppca_rank_result *out);

/* Keeps the basis and the dependents that stay, and finds their spectrum. */
ppca_status ppca_keep_vectors(ppca_run *run, const ppca_gramian *gramian,
                              const ppca_dependence *found, const bool *stays, bool noise_free,
                              ppca_rank_result *out);

/* Records the dependents that did not stay as derived columns. */
ppca_status ppca_record_derived(ppca_run *run, const ppca_gramian *gramian,
                                const ppca_dependence *found, const bool *stays,
                                ppca_rank_result *out);

/* Records the relations of those that did as the null space. With `rounded`, a sum whose weights
 * are about equal is given equal ones. */
ppca_status ppca_record_null_space(ppca_run *run, const ppca_gramian *gramian,
                                   const ppca_dependence *found, const bool *stays, bool rounded,
                                   ppca_rank_result *out);

/* ---- rule.c and rounded.c: what is done about exact relations, and then about the others ---- */

ppca_status ppca_apply_rank_rule(ppca_run *run, const ppca_gramian *gramian,
                                 const ppca_dependence *found, ppca_purpose purpose,
                                 ppca_rank_result *out);

/* `near` receives the inexact relations that remain among the kept columns. */
ppca_status ppca_resolve_rounded(ppca_run *run, ppca_rank_result *out, ppca_dependence *near);

/* ---- messages.c ---- */

/* Whether the option rank_deficient leaves no way to fit dependent columns. */
bool ppca_forbids_dependence(const ppca_run *run, bool unequal_noise, bool sums_only);

/* The error for relations that the options do not allow to be resolved. `stays` flags the
 * dependents that are shared among their parts, and not derived from them. */
ppca_status ppca_refuse_relations(ppca_run *run, const ppca_gramian *gramian,
                                  const ppca_dependence *found, const bool *stays);

/* The warning for relations that this rule has resolved. */
ppca_status ppca_warn_of_relations(ppca_run *run, const ppca_gramian *gramian,
                                   const ppca_dependence *found, const bool *stays,
                                   ppca_rank_rule rule);

/* The warning for near relations. With `sums_projected`, fixed sums are passed over. */
ppca_status ppca_warn_of_near_relations(ppca_run *run, const ppca_gramian *gramian,
                                        const ppca_dependence *found, bool sums_projected);
void ppca_warn_of_rounded_sums(ppca_run *run, const ppca_gramian *gramian, const bool *members,
                               size_t rank);

#endif
