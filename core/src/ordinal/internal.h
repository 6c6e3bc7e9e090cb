/* The correlation of one pair of columns, by maximum likelihood or by Mehler's series, and those of
 * all pairs with the help of a factor model. */
#ifndef PPCA_ORDINAL_INTERNAL_H
#define PPCA_ORDINAL_INTERNAL_H

#include "incomplete/incomplete.h"
#include "ordinal/ordinal.h"

#include <math.h>

/* ---- binormal.c ----
 * Probabilities of intervals and rectangles under the standard bivariate normal distribution. */

#define PPCA_TWO_PI 6.283185307179586477

/* A quadrature rule for one correlation, |rho| <= 1 - 1e-6. */
enum { PPCA_BINORMAL_NODES = 96 };
typedef struct ppca_binormal {
  size_t count;
  double sine[PPCA_BINORMAL_NODES], scale[PPCA_BINORMAL_NODES], weight[PPCA_BINORMAL_NODES];
} ppca_binormal;

void ppca_binormal_init(ppca_binormal *rule, double rho);

/* P(X < h, Y < k) less its value under independence, for finite h and k, to about 1e-13. */
double ppca_binormal_excess(const ppca_binormal *rule, double h, double k);

/* P(x[0] < X < x[1], y[0] < Y < y[1]) for a rectangle far from the bulk, where differences of the
 * distribution function would leave no digits. */
double ppca_binormal_remote(double rho, const double x[2], const double y[2]);

/* ---- polychoric.c and polyserial.c ----
 * The maximum-likelihood correlation of one pair of columns, with the thresholds held fixed. */

/* A maximum beyond this is reported as 1. */
#define PPCA_LARGEST_CORRELATION (1 - 1e-6)

/* The distribution function less that under independence, and its two derivatives in rho. */
typedef struct ppca_corner {
  double excess, first, second;
} ppca_corner;

/* Both arrays have a row and column more than there are categories: the counts for the missing
 * cells, and the corners for the infinite thresholds, where they stay 0. */
typedef struct ppca_contingency {
  const ppca_item *x, *y;
  size_t lead;
  double *counts;
  ppca_corner *corners;
  bool monotone; /* before any correction, no two rows are in opposite orders on the columns, or
                    none in the same */
} ppca_contingency;

/* Of the ordinal columns i and j. */
ppca_status ppca_contingency_of(ppca_run *run, const ppca_latent *latent, size_t i, size_t j,
                                ppca_contingency *table);

double ppca_polychoric_pair(const ppca_contingency *table, double start);

/* After the corners are set for rho: the probability of a cell, and its two derivatives in rho. */
void ppca_set_corners(const ppca_contingency *table, double rho);
double ppca_cell_probability(const ppca_contingency *table, size_t a, size_t b, double rho,
                             double derivative[2]);

/* An ordinal column, with its categories, and the continuous one at a position of the view. */
ppca_status ppca_polyserial_pair(ppca_run *run, const ppca_item_set *items, const ppca_item *item,
                                 const uint8_t *category, size_t continuous, double start,
                                 double *rho);

/* ---- root.c ----
 * The correlation at which a function changes sign. */

typedef struct ppca_value_and_slope {
  double value, slope;
} ppca_value_and_slope;

/* A function that is positive below its root and negative above, as the score of a likelihood is.
 * NaN marks a correlation that is too far from 0. */
typedef ppca_value_and_slope (*ppca_equation)(const void *context, double rho);

/* The root in [-limit, limit], or the end beyond which it lies. */
double ppca_solve_correlation(ppca_equation equation, const void *context, double start,
                              double limit);

/* ---- mehler.c ----
 * Latent correlations from those of the scores. By Mehler's formula the correlation of two columns'
 * scores is the sum over m of c_m d_m rho^m, where c and d are their Hermite coefficients. */

typedef struct ppca_mehler {
  ppca_score_sums sums;
  double *coefficients;
} ppca_mehler;

ppca_status ppca_mehler_of(ppca_run *run, const ppca_item_set *items, ppca_mehler *mehler);

/* For i > j. NaN unless both columns vary over the rows that show both. With a continuous column it
 * is a ratio of correlations, which may pass 1. */
double ppca_mehler_correlation(const ppca_mehler *mehler, size_t i, size_t j);

/* The correlation of the scores of columns i and j at the latent correlation rho. */
ppca_value_and_slope ppca_mehler_series(const ppca_mehler *mehler, size_t i, size_t j, double rho);

/* ---- skipped.c ----
 * Answers that are missing according to the other answers, as in a skip pattern. */

/* Whether the rows that show some column differ from all rows in the mean of another. */
bool ppca_is_selective(const ppca_score_sums *sums);

/* The scores of all rows, with NaN for a missing answer, as an E-step needs them. */
ppca_status ppca_score_patterns(ppca_run *run, const ppca_item_set *items, ppca_patterns *patterns);

/* ---- model_based.c ----
 * The attenuated matrix without inverting Mehler's series. */

/* Replaces the result's matrix, and if `selective` its attenuation and margins too. */
ppca_status ppca_model_based_matrix(ppca_run *run, const ppca_mehler *mehler, bool selective,
                                    ppca_attenuated *result);

#endif
