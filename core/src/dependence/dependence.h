/* The declarations of dependence/. */
#ifndef PPCA_DEPENDENCE_DEPENDENCE_H
#define PPCA_DEPENDENCE_DEPENDENCE_H

#include "base/base.h"
#include "sbic/sbic.h"

#include <float.h>
#include <math.h>

/* ---- items: The columns of a covariance matrix, or the rows of wide data, whose rank is to be
 * judged. */

/* Cross-products of some items, and how well they are known. */
typedef struct ppca_items {
  size_t count;
  const double *matrix;   /* count x count, both triangles */
  const double *rounding; /* NULL, or the variance that the input's precision may add to each */
  double tolerance;       /* the error of the matrix itself, on the correlation scale */
  bool centred;           /* the items sum to zero, which costs one dimension */
  bool are_rows;          /* or else columns; `labels` has their numbers */
  const size_t *labels;
  const double *scale; /* NULL, or by label: what each item was divided by */
  bool unequal_noise;  /* the size of an item's noise says nothing about it */
} ppca_items;

/* "columns 2 and 5" or "rows 2 and 5", for the flagged items. */
static inline ppca_phrase ppca_name_items(const ppca_run *run, const ppca_items *items,
                                          const bool *flags) {
  return items->are_rows ? ppca_rows(flags, items->labels, items->count)
                         : ppca_columns(run, flags, items->labels, items->count);
}

/* What double arithmetic leaves uncertain in the eigenvalues of a correlation matrix. */
static inline double ppca_arithmetic_tolerance(size_t order) {
  return (64 + 8 * (double)order) * DBL_EPSILON;
}

/* What summing over n rows adds to that. Larger counts than the cap come from frequencies. */
static inline double ppca_summing_tolerance(double n) {
  const double most_rows = 1e9;
  return sqrt(fmin(n, most_rows)) * DBL_EPSILON;
}

static inline double ppca_item_variance(const ppca_items *items, size_t i) {
  return items->matrix[i + i * items->count];
}

static inline double ppca_item_scale(const ppca_items *items, size_t i) {
  return items->scale ? items->scale[items->labels[i]] : 1;
}

/* The variance below which a multiple of item i cannot be told from zero. */
static inline double ppca_item_floor(const ppca_items *items, size_t i) {
  return (items->rounding ? items->rounding[i] : 0) +
         items->tolerance * ppca_item_variance(items, i);
}

/* Whether item j repeats item i. */
static inline bool ppca_is_copy(const ppca_items *items, size_t i, size_t j) {
  return ppca_item_variance(items, i) + ppca_item_variance(items, j) -
             2 * items->matrix[i + j * items->count] <=
         ppca_item_floor(items, i) + ppca_item_floor(items, j);
}

/* ---- definite.c: Full rank without eigenvalues, for a fit that needs only the leading ones. */

typedef struct ppca_definite {
  bool clearly;        /* no dependence, exact or near. Without it the rest is not set. */
  double logdet;       /* of the matrix */
  double *unexplained; /* if asked for: each item's variance given all the others */
} ppca_definite;

ppca_status ppca_check_definite(ppca_run *run, const ppca_items *items, bool with_unexplained,
                                ppca_definite *found);

/* ---- regression.c: Dependent items in terms of a basis. */

/* What kind of relation ties one dependent item to its parts. */
typedef struct ppca_relation {
  size_t parts;
  bool fixed_sum;  /* it and two or more parts add up to a constant, in the input's units */
  bool stands_out; /* the parts have their own noise, and the dependent has only theirs */
} ppca_relation;

typedef struct ppca_dependence {
  size_t size, *basis;       /* items that span all the others, rising */
  size_t count, *dependents; /* those others, rising */
  double *combination;       /* size x count: each dependent in terms of the basis */
  bool *is_part;             /* size x count: the weights that are more than rounding */
  ppca_relation *relations;  /* count */
  bool *involved;            /* the dependents, and the items that they are made of */
  bool blurred;              /* the variance fades into rounding, so no relation is sharp */
  bool in_order;             /* each dependent is a combination of earlier items */
} ppca_dependence;

/* Sets the basis and the dependents from a flag for each item. */
void ppca_split_items(const bool *in_basis, size_t order, ppca_dependence *found);

/* A dependence while it is worked out. Its weights are then on the correlation scale. */
typedef struct ppca_regression {
  const ppca_items *items;
  ppca_dependence *found;
  double *correlation;
  double *precision;         /* of the basis */
  size_t *parts, part_count; /* of the relation at hand, as positions in the basis */
  double *pull, *old;
} ppca_regression;

/* Fills in the weights and the precision. */
ppca_status ppca_regress(const ppca_regression *work);

/* Makes relation d the one at hand. */
void ppca_list_parts(ppca_regression *work, size_t d);

/* The weight of part b in dependent d, in the input's units; and how many parts have about this
 * one. */
double ppca_input_weight(const ppca_regression *work, size_t d, size_t b);
size_t ppca_parts_of_weight(const ppca_regression *work, size_t d, double weight);

/* ---- relations.c: The linear relations among items: which are combinations of others, and of
 * which. */

/* Completes a dependence whose basis and dependents are set. With `exchange`, they may change
 * places, so that the dependents are the items that look derived. */
ppca_status ppca_find_relations(ppca_run *run, const ppca_items *items, bool exchange,
                                ppca_dependence *found);

/* ---- basis.c: The rank of some items, and a basis among them. */

/* The rank depends on the order of neither the items nor the observations. Nor does the choice of
 * dependents, where one looks derived; but the rule PPCA_RANK_DROP goes from left to right. */
ppca_status ppca_find_dependence(ppca_run *run, const ppca_items *items, ppca_dependence *found);

/* ---- messages.c: What is said about dependent items. */

/* The error, if the options call for one, where all that is known is what is `involved`. */
ppca_status ppca_refuse_dependence(ppca_run *run, const char *involved, bool grouped);

/* The warning in that case. `left_out` may be NULL. */
void ppca_warn_of_dependence(ppca_run *run, const char *involved, const char *left_out,
                             ppca_rank_rule rule, size_t rank);

/* The error for relations that the options do not allow to be resolved. `stays` flags the
 * dependents that are shared among their parts, and not derived from them. */
ppca_status ppca_refuse_relations(ppca_run *run, const ppca_items *items,
                                  const ppca_dependence *found, const bool *stays);

/* The warning for relations that this rule has resolved, keeping the dependents that `stays` flags.
 */
ppca_status ppca_warn_of_relations(ppca_run *run, const ppca_items *items,
                                   const ppca_dependence *found, const bool *stays,
                                   ppca_rank_rule rule);

/* The warning for near relations. With `sums_projected`, fixed sums are passed over. */
ppca_status ppca_warn_of_near_relations(ppca_run *run, const ppca_items *items,
                                        const ppca_dependence *found, bool sums_projected);
void ppca_warn_of_rounded_sums(ppca_run *run, const ppca_items *items, const bool *members,
                               size_t rank);

/* ---- resolution.c: The items that are analysed once their rank is settled. */

typedef struct ppca_resolution {
  ppca_rank_rule rule;    /* the one applied; PPCA_RANK_AUTO at full rank */
  size_t count, *kept;    /* the items that stay */
  const double *matrix;   /* their cross-products */
  size_t rank, *basis;    /* basis: positions in `kept` */
  ppca_spectrum spectrum; /* its values have room for `count`, zero beyond the rank */
  /* After a projection of columns: count x lost_count, orthonormal, the directions without
   * variance. */
  size_t lost_count;
  double *lost;
  double residue;             /* the variance that the rounding of fixed sums had left in them */
  ppca_dependence dependence; /* the exact relations, among all the items */
  bool nearly_dependent;
} ppca_resolution;

/* Fills in the spectrum of a resolution whose matrix, basis and rule are set. */
ppca_status ppca_find_spectrum(ppca_run *run, const ppca_items *items, ppca_resolution *out);

/* Makes its values accurate, positive up to the rank, and zero beyond it. */
ppca_status ppca_sharpen_spectrum(ppca_run *run, const ppca_items *items,
                                  const ppca_resolution *out);

/* Keeps the basis of out->dependence and the dependents that stay, and finds their spectrum. */
ppca_status ppca_keep_items(ppca_run *run, const ppca_items *items, const bool *stays,
                            bool noise_free, ppca_resolution *out);

/* From the relations of the dependents that were kept. */
ppca_status ppca_find_lost_directions(ppca_run *run, ppca_resolution *out);
ppca_status ppca_orthonormalise_lost(ppca_run *run, const ppca_resolution *out);

/* ---- rounded.c: Relations that rounding has made inexact. */

/* Continues a resolution whose exact relations are settled. */
ppca_status ppca_resolve_near_dependence(ppca_run *run, const ppca_items *items,
                                         ppca_resolution *out);

/* Warns of near dependence that cannot be resolved, and then sets *warned. `values` are the
 * eigenvalues of the matrix. Where rank is below the count, fixed sums have been projected. */
ppca_status ppca_warn_of_near_dependence(ppca_run *run, const ppca_items *items,
                                         const double *values, size_t rank, bool *warned);

/* ---- rank.c: What to analyse when the items have less than full rank. */

/* Applies the option rank_deficient, with its errors and warnings. `grouped` says that the noise
 * is not isotropic. The caller sets n and with_mean of the resolution's spectrum. */
ppca_status ppca_resolve_rank(ppca_run *run, const ppca_items *items, bool grouped,
                              ppca_resolution *resolution);

/* The same where only the eigenvalues are known, so that nothing can be left out. Values up to
 * `floor` become zero. */
ppca_status ppca_resolve_spectrum(ppca_run *run, ppca_spectrum *spectrum, double floor,
                                  ppca_rank_rule *rule, size_t *rank);

#endif
