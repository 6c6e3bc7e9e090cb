/* Ordinal columns as cuts of latent normal variables: their thresholds, and the correlations of
 * those variables. */
#ifndef PPCA_ORDINAL_ORDINAL_H
#define PPCA_ORDINAL_ORDINAL_H

#include "data/data.h"

/* ---- item.c ----
 * An ordinal column: ordered categories, cut from a latent normal variable. */

/* Enough for a scale from 0 to 100. With more than those of 0 to 10, Pearson's correlations are as
 * good. With more columns than PPCA_AUTO_ITEMS, the data are seldom answers to questions. */
enum { PPCA_MAX_CATEGORIES = 101, PPCA_AUTO_CATEGORIES = 11, PPCA_AUTO_ITEMS = 1000 };

typedef struct ppca_codebook ppca_codebook;

/* The margin of one column, over its observed cells. */
typedef struct ppca_item {
  double count;       /* of observed cells */
  bool complete;      /* none is missing */
  double mean, sd;    /* of the raw values, with divisor count; sd is 0 for a constant column */
  size_t categories;  /* at least 2, or 0 for a column that is not ordinal */
  double *values;     /* categories, rising */
  double *shares;     /* categories: of the observed cells */
  double *thresholds; /* categories - 1, on the standard normal scale; -Inf and Inf flank them */
  double *scores;     /* categories: the latent variable's mean in each, scaled to variance 1 */
  double attenuation; /* the correlation of the scores with the latent variable; else 1 */
  ppca_codebook *codebook;
} ppca_item;

/* The mean of a standard normal variable in each category, given their upper thresholds and their
 * shares. Returns the variance of those means. */
double ppca_category_means(const double *thresholds, const double *shares, size_t count,
                           double *means);

/* An automatic item has at most eleven values, which are whole or evenly spaced. */
ppca_status ppca_item_reserve(ppca_run *run, bool automatic, ppca_item *item);

/* Reads column j of the view into a reserved item. A column that is not ordinal gets no margins. */
void ppca_item_read(const ppca_view *view, size_t j, bool automatic, ppca_item *item);

/* The category of each value of an ordinal column, or item->categories if it is in none. */
void ppca_item_categories(const ppca_item *item, const double *values, size_t count,
                          uint8_t *category);

/* Normal scores, or standardised values if the column is not ordinal; 0 for a missing value.
 * It may work in place. */
void ppca_item_scores(const ppca_item *item, const double *values, size_t count, double *scores);

/* ---- items.c ----
 * Which columns of a matrix are ordinal. */

typedef struct ppca_item_set {
  ppca_view view;
  size_t ordinal;  /* how many columns are */
  ppca_item *item; /* view.p */
} ppca_item_set;

/* The columns that the options call ordinal, as flags; NULL if that is left to the data. */
ppca_status ppca_wanted_items(ppca_run *run, size_t columns, const bool **wanted);

/* With `wanted`, a flag for each column of the matrix, those columns are ordinal, or it refuses.
 * With NULL it takes the columns of at most eleven values that are whole, or evenly spaced. */
ppca_status ppca_items_of(ppca_run *run, const ppca_view *view, const bool *wanted,
                          ppca_item_set *items);

/* The same for an analysis of factors, which needs more rows than columns. Columns that `barred`
 * flags, unless that is NULL, stay continuous. Without `wanted` it
 * takes no column if there are over PPCA_AUTO_ITEMS. Where none is ordinal, it leaves `item` NULL,
 * and has read only a few cells of continuous columns. */
ppca_status ppca_find_items(ppca_run *run, const ppca_view *view, const bool *wanted,
                            const bool *barred, ppca_item_set *items);

/* ---- codes.c ----
 * Cells of a scale of whole numbers that are no answers: codes, and means that were filled in. */

/* Each has an entry for each column of the matrix. */
typedef struct ppca_answers {
  double *low, *high; /* an answer lies between them */
  bool *whole;        /* an answer is a whole number */
} ppca_answers;

static inline bool ppca_is_no_answer(const ppca_answers *answers, size_t column, double value) {
  return value < answers->low[column] || value > answers->high[column] ||
         (answers->whole[column] && value > floor(value));
}

/* Infinite limits, which allow anything. `low` and `high` are one array. */
ppca_status ppca_answers_init(ppca_run *run, size_t columns, ppca_answers *answers);

/* Narrows them for the view's columns, or with `wanted` for those that it flags. */
ppca_status ppca_find_codes(ppca_run *run, const ppca_view *view, const ppca_summary *summary,
                            const bool *wanted, const ppca_answers *answers);

/* ---- attenuated.c ----
 * The matrix that stands in for the correlations when factors of ordinal columns are counted. */

/* a_i a_j rho_ij with a unit diagonal, where rho holds the latent correlations. a_i is the
 * correlation with the latent variable of the column's scores, taken as 0 where they are missing.
 * The matrix has the factors of rho, with loadings a_i w_i, and the sampling noise of Pearson's
 * correlations of view.n complete rows. */
typedef struct ppca_attenuated {
  double *matrix;      /* p x p, both triangles; definite unless the scores are dependent */
  double *attenuation; /* p: the a_i. A constant column has 1, and correlations of 0. */
  /* p each: the mean and standard deviation of the latent variable in all rows, in units of those
   * in the rows that show it. They are 0 and 1 unless answers were skipped selectively. */
  double *mean, *sd;
  double fewest;  /* the least count of rows that show both of two varying columns */
  size_t pair[2]; /* those two, as positions in the view; rho is 0 if no row does */
  bool selective; /* answers were skipped according to other answers */
} ppca_attenuated;

/* Needs items->ordinal > 0. If `pairwise`, each rho comes from its own pair, sound or not. */
ppca_status ppca_attenuated_of(ppca_run *run, const ppca_item_set *items, bool pairwise,
                               ppca_attenuated *result);

/* ---- scores.c ----
 * Pearson's correlations of the columns' scores, each from the rows that show both. */

/* Weighted sums over the rows, of scores that are 0 where missing. */
typedef struct ppca_score_sums {
  const ppca_item_set *items;
  double *products; /* p x p, lower triangle */
  size_t *place;    /* p: the position of a column among the incomplete ones */
  /* 3p values for each incomplete column. Over the rows that lack it, the count of every column,
   * the sums of the scores, and those of their squares. */
  double *absent;
} ppca_score_sums;

ppca_status ppca_sum_scores(ppca_run *run, const ppca_item_set *items, ppca_score_sums *sums);

/* The count of rows that show both columns. */
double ppca_rows_shared(const ppca_score_sums *sums, size_t i, size_t j);

/* The sum of a power, 0 to 2, of column i's scores over the rows that show column j as well. */
double ppca_shared_sum(const ppca_score_sums *sums, size_t i, size_t j, size_t power);

/* For i > j. NaN unless both columns vary over those rows. */
double ppca_score_correlation(const ppca_score_sums *sums, size_t i, size_t j);

/* ---- latent.c ----
 * The matrix of polychoric, polyserial and Pearson correlations, each from its own pair. */

typedef struct ppca_latent {
  const ppca_item_set *items;
  struct ppca_mehler *mehler;
  uint8_t **category; /* for each ordinal column, the ppca_item_categories of all rows; else NULL */
  bool corrected;     /* an empty cell of a 2 x 2 table gets half a row, and no correlation is 1 */
} ppca_latent;

ppca_status ppca_latent_init(ppca_run *run, const ppca_item_set *items, bool corrected,
                             ppca_latent *latent);

/* p x p, with NaN unless both columns vary over the rows that show both. *empty_corners says
 * whether many tables have an empty corner, which leaves their correlations little more than
 * guesses. */
ppca_status ppca_latent_correlations(ppca_run *run, const ppca_latent *latent, double *R,
                                     bool *empty_corners);

/* Whether the rows that show some column differ from all rows in the mean of another. */
bool ppca_skips_selectively(const ppca_latent *latent);
void ppca_warn_of_skips(ppca_run *run);

/* ---- influence.c ----
 * Each row's influence on those correlations: the error of an estimate is about the rows' mean. */

typedef struct ppca_latent_influence {
  const ppca_latent *latent;
  const double *correlations; /* p x p, at which they are taken */
  /* Lower triangles, of a step of Fisher's scoring from there, and of n times an estimate's
   * variance. */
  double *step, *variance;
  size_t
      *start; /* p x p: where an ordinal pair's table of influences starts, by their categories */
  double *tables; /* NULL if they were not asked for */
} ppca_latent_influence;

/* The doubles that those tables take. */
double ppca_influence_size(const ppca_item_set *items);

/* `at` has the estimates; or, if it is `fitted`, a model's correlations, under which the variances
 * are then expected. */
ppca_status ppca_latent_influence_of(ppca_run *run, const ppca_latent *latent, const double *at,
                                     bool fitted, bool tables, ppca_latent_influence *influence);

/* Turns the variances into weights, in both triangles. */
void ppca_inverse_variance_weights(double *variance, size_t p);

/* Of rows first..first + count - 1: a column for each entry of the lower triangle, by columns. */
ppca_status ppca_read_influence(ppca_run *run, const ppca_latent_influence *influence, size_t first,
                                size_t count, double *out);

#endif
