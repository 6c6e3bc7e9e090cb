/* The parts of the two E-steps. */
#ifndef PPCA_INCOMPLETE_INTERNAL_H
#define PPCA_INCOMPLETE_INTERNAL_H

#include "incomplete/incomplete.h"

/* ---- scores_state.c ----
 * The parameters as the passes over the data want them, and the k x k algebra on them. */

/* Each variable has `width` adjacent coefficients: F, then W, then the mean of its stored values.
 * An observation's scores are in the same order, and end with a 1. The p variances follow all the
 * coefficients. A gradient or a step has the same layout. */
typedef struct ppca_layout {
  const ppca_scores_problem *problem;
  size_t p, nuisance, k, width, size;
} ppca_layout;

ppca_layout ppca_layout_of(const ppca_scores_problem *problem, size_t k);

static inline size_t ppca_variances_at(const ppca_layout *layout) {
  return layout->p * layout->width;
}

/* In working memory; NULL if there is none. */
double *ppca_state_of(ppca_run *run, const ppca_layout *layout, const ppca_solution *solution);
void ppca_state_store(const ppca_layout *layout, const double *state, ppca_solution *solution);

/* Completes an M-step. `moments` is the packed sum of the scores' expected products. Leaves working
 * memory behind. */
ppca_status ppca_state_expand(ppca_run *run, const ppca_layout *layout, const double *moments,
                              double *update);

/* To the canonical form of ppca_scores_maximise, which leaves the likelihood as it is. */
ppca_status ppca_state_canonise(ppca_run *run, const ppca_layout *layout, double *state);

/* The width x width posterior covariance of the scores of an observation that shows variable j to
 * the extent presence[j], or all of them for NULL. */
ppca_status ppca_state_posterior(ppca_run *run, const ppca_layout *layout, const double *state,
                                 const double *presence, double *covariance);

/* The diagonal of the precision matrix of x. */
ppca_status ppca_state_precisions(ppca_run *run, const ppca_layout *layout, const double *state,
                                  double *precision);

/* From the precision of variable j to the share of its variance that the others leave. */
double ppca_state_unexplained(const ppca_layout *layout, const double *state, size_t j,
                              double precision);
double ppca_state_least_unexplained(const ppca_layout *layout, const double *state,
                                    const double *precision);

/* ---- scores_likelihood.c ----
 * The E-step on the factor scores, and all that follows from it in the same pass over the data. */

/* What is NULL is not computed. The gradient and the update are laid out like the state, and treat
 * every variance as free. */
typedef struct ppca_evaluation {
  double loglik;   /* -Inf where it cannot be computed */
  double rounding; /* about how much of it is */
  double *gradient;
  double *update; /* the M-step, with the parameters expanded */
  double *scores; /* width x observations: the posterior means */
  /* For each variable, the sum of 1 - leverage over its cells, with `weight` for their counts. */
  double *residual_df;
  const double *weight;
} ppca_evaluation;

ppca_status ppca_evaluate_state(ppca_run *run, const ppca_layout *layout, const double *state,
                                ppca_evaluation *evaluation);

/* ---- fisher.c ----
 * Fisher's scoring: from a gradient to a step, by the information that complete rows would have. */

typedef struct ppca_fisher {
  const ppca_layout *layout;
  const ppca_partition *partition;
  const double *state;
  double *presence;    /* p: the share of observations that show each variable */
  double *precision;   /* p: the diagonal of the precision matrix of x */
  double *scores;      /* width x width: the inverse information of one variable's coefficients */
  double *information; /* for each group, of its variance */
  double *sums, *workspace;
} ppca_fisher;

ppca_status ppca_fisher_init(ppca_run *run, const ppca_layout *layout,
                             const ppca_partition *partition, ppca_fisher *fisher);

/* Moves to this state, which is not copied. */
ppca_status ppca_fisher_at(ppca_run *run, const double *state, ppca_fisher *fisher);

/* Turns a gradient into its step, in place. The variances of a group take one step together. */
void ppca_fisher_step(const ppca_fisher *fisher, double *gradient);

/* ---- scores_pass.c ----
 * Sums over the observed cells, from the variables to the observations and back.
 *
 * Each variable has two vectors. Each observation gets their sums over the variables that it
 * shows: the first plain, and the second times the cell's value. It forms two vectors of its
 * own, and each variable gets their sums likewise. Only the shorter side of the matrix ever holds
 * its vectors all at once. */

/* The most variables or observations in a block. */
enum { PPCA_PANEL_LINES = 64 };

/* The vectors of the variables or observations first..first + count - 1. */
typedef struct ppca_vector_block {
  size_t first, count;
  double *plain, *times_value;
  size_t plain_step, times_value_step;
  double *totals; /* to add to */
} ppca_vector_block;

typedef ppca_status (*ppca_block_callback)(ppca_run *run, const void *context,
                                           const ppca_vector_block *block);

typedef struct ppca_data_pass {
  size_t plain, times_value;                         /* the lengths of the vectors */
  ppca_block_callback accumulate, posterior, update; /* `posterior` works in place */
  const void *context;
  double work;    /* of a callback, for one variable or observation */
  double *totals; /* receives what the callbacks have added up */
  size_t total_count;
} ppca_data_pass;

ppca_status ppca_run_pass(ppca_run *run, const ppca_cells *cells, const ppca_data_pass *plan);

/* Its multiply-adds, roughly. */
double ppca_pass_cost(const ppca_cells *cells, const ppca_data_pass *plan);

/* ---- panel.c ----
 * One panel's share of the E-step on the moments. */

/* The Gaussian of the stored values. */
typedef struct ppca_stored_gaussian {
  const ppca_patterns *patterns;
  const double *mean, *covariance;
  const double *precision; /* p columns, each padded with zeros like a line of the cells */
  const double *natural;   /* the precision times the mean */
} ppca_stored_gaussian;

/* For rows whose system is on the missing cells, the terms of their first and second moments that
 * involve a missing cell. For the others, the sums of a = inv(Sigma_oo) r and of a a' -
 * inv(Sigma_oo). The matrix is A + A' for the A that is stored, in columns like the precision's. */
typedef struct ppca_panel_sums {
  double *vector, *matrix;
  double *deviance; /* what -2 loglik needs beside those, or +Inf if a system is singular */
} ppca_panel_sums;

ppca_status ppca_e_step_panel(ppca_run *run, const ppca_stored_gaussian *gaussian, size_t index,
                              const ppca_panel_sums *sums);

#endif
