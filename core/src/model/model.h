/* The public results of a selection and of a fit, and what a model says about rows: their scores,
 * reconstructions and densities. */
#ifndef PPCA_MODEL_MODEL_H
#define PPCA_MODEL_MODEL_H

#include "goodness/goodness.h"

/* ---- posterior.c ----
 * A model in the coordinates where it is simplest, which is Woodbury's identity made stable.
 *
 * A whitened row is r = (x - mu) / (scale sqrt(psi)). With Phi = R R' and Psi^-1/2 W R = U D V',
 * r = U t + unit noise, where t has the prior precision D^-2 and the factors are R V D^-1 t.
 * Directions that the rows have lost, as to a fixed sum, come first in U, with a flat prior. */

typedef struct ppca_whitened_model {
  size_t p;              /* columns used */
  size_t nuisance, rank; /* nuisance directions; those and the factors that have any loading */
  bool noise_free;
  double nominal_noise_sd; /* if noise_free: a tiny stand-in, so that the scores have a prior */
  double *noise, *unit;    /* p: sqrt(psi), and that times the scale */
  double *basis;           /* U, p x rank */
  double *signal;     /* p x rank: takes t to what the factors explain. It is U unless there are
                         nuisance directions. */
  double *prior;      /* rank */
  double *to_factors; /* k x rank */
  ppca_score_basis scores; /* U and the prior again */
  double logdet;           /* of the noise in the data's own units, and of D^2 */
  double contrast_logdet;  /* what a complete row adds to that for the nuisance directions */
} ppca_whitened_model;

/* For a model that has passed ppca_check_model. */
ppca_status ppca_whiten_model(ppca_run *run, const ppca_model *model,
                              ppca_whitened_model *whitening);

/* The variance of the posterior mean of t_h: 1 / (d (1 + d)) for the prior precision d. */
double ppca_score_variance(const ppca_whitened_model *whitening, size_t h);

/* What rows with one set of missing cells share. */
typedef struct ppca_pattern_solver {
  size_t count, *missing; /* rising */
  bool contrasts;         /* logdet is to be that of orthonormal contrasts of the observed cells */
  size_t unobserved;      /* then: the nuisance directions that no observed cell touches */
  size_t revealed;        /* combinations of the missing cells that are known all the same */
  const double *loadings; /* rank x revealed: their rows of U */
  double *posterior;      /* (D^-2 + U_o' U_o)^-1 */
  double *least_squares;  /* the pseudo-inverse of U_o' U_o, if not NULL */
  size_t spanned;         /* with that, its rank */
  double logdet;          /* of the covariance of the observed cells */
} ppca_pattern_solver;

/* Fills in the solver for its missing cells. */
ppca_status ppca_solve_pattern(ppca_run *run, const ppca_whitened_model *whitening,
                               ppca_pattern_solver *solver);

/* ---- coding.c ----
 * Between the raw cells of prepared data and the values that their model describes. A wild cell is
 * missing, and an ordinal one stands for its latent variable. */

typedef struct ppca_categories ppca_categories;

typedef struct ppca_coding {
  ppca_model model;            /* of the coded values: ordinal columns have more noise in it */
  const double *limits;        /* p x 2, or NULL */
  ppca_categories *categories; /* p, or NULL if no column is ordinal */
} ppca_coding;

ppca_status ppca_coding_of(ppca_run *run, const ppca_model *model, ppca_coding *coding);

/* Tells the coding how much of each latent variable the factors of a row leave unknown. */
void ppca_set_prediction_error(const ppca_coding *coding, const ppca_whitened_model *whitening);

/* Rows first..first + count - 1 of a column, as ppca_peek gives them, with NaN for wild cells. */
const double *ppca_masked_cells(const ppca_coding *coding, const ppca_matrix *data, size_t column,
                                size_t first, size_t count, double *workspace);

/* Those cells as the model's values. One that is in no category becomes Inf. */
const double *ppca_encode(const ppca_coding *coding, size_t column, const double *cells,
                          size_t count, double *workspace);

/* Turns predicted values of an ordinal column into expected answers. */
void ppca_decode(const ppca_coding *coding, size_t column, double *values, size_t count);

/* Refuses the first ordinal cell that is in no category, by its place. */
ppca_status ppca_check_categories(ppca_run *run, const ppca_coding *coding,
                                  const ppca_matrix *data);

/* ---- fit.c ----
 * Fitting a model inside a call that is under way. */

/* The winner's mean, loadings and noise on the analysed columns and scale. *total receives the
 * variance that the shares explained refer to. */
ppca_status ppca_estimate_of(ppca_run *run, const ppca_analysis *analysis, ppca_solution *estimate,
                             double *total);

/* As ppca_fit, with a test of fit only if `tested`. The model is the run's result. */
ppca_status ppca_fit_model(ppca_run *run, const ppca_input *input, size_t k, bool tested,
                           const ppca_solution *known, ppca_model **result);

/* ---- relations.c ----
 * Exact linear relations among the columns: derived columns, and sums that are fixed. When cells of
 * a row are missing, a relation reveals a combination of them, which then counts as observed. */

/* weights' r is the relation's total for a whitened row r. Nuisance directions come first, with
 * totals of 0; then the derived columns, whose totals are their cells less their means. */
typedef struct ppca_relations {
  size_t count;
  double *weights; /* p x count */
  size_t *copy_of; /* for each derived column, the column that it equals, or PPCA_NONE */
} ppca_relations;

ppca_status ppca_relations_of(ppca_run *run, const ppca_model *model,
                              const ppca_whitened_model *whitening, ppca_relations *relations);

/* The combinations that one row reveals, made orthonormal so that their noise is white too. */
typedef struct ppca_revealed {
  size_t count;
  double *directions; /* missing cells x count */
  double *values;     /* count */
  double *loadings;   /* rank x count */
  double logdet;      /* of the change from these values to the totals, squared */
} ppca_revealed;

/* `row` is whitened, with zeros in its missing cells, and `totals` is NaN where a derived cell is
 * missing. The result is in working memory. */
ppca_status ppca_reveal(ppca_run *run, const ppca_whitened_model *whitening,
                        const ppca_relations *relations, const ppca_pattern_solver *pattern,
                        const double *row, const double *totals, ppca_revealed *revealed);

/* Makes the least change to predictions of the missing cells that agrees with what is revealed. */
void ppca_impose_revealed(const ppca_revealed *revealed, double *predictions, size_t count);

/* ---- inference.c ----
 * The factors behind a panel of rows, given all that the rows show. */

/* What the panels of one call share. */
typedef struct ppca_row_model {
  const ppca_matrix *data;
  ppca_coding coding;
  ppca_whitened_model whitening;
  ppca_relations relations;
  bool bartlett; /* least squares are wanted for rows with missing cells too */
  bool
      contrasts; /* as in the fit's likelihood, a fixed sum says nothing of a row's missing cells */
} ppca_row_model;

/* Rows first..first + count - 1. Matrices have `count` rows. */
typedef struct ppca_row_panel {
  size_t first, count;
  double *whitened;                  /* count x p, with conditional means in the missing cells */
  double *least_squares, *posterior; /* count x rank: the two estimates of t */
  /* For each row: the dimension of what it shows, and the log determinant of its covariance. */
  double *dimension, *logdet;
  size_t uninformative; /* with `bartlett`: the rows that show next to nothing of some factor */
} ppca_row_panel;

/* Fills in the panel, in working memory. A cell that is too large is PPCA_ERROR_NONFINITE. */
ppca_status ppca_infer_panel(ppca_run *run, const ppca_row_model *model, ppca_row_panel *panel);

/* ---- scores.c ----
 * The covariance of the factors' scores, and scores that are given another one. */

/* k correlations of the factors with their regression scores, for complete rows. */
void ppca_determinacy(const ppca_whitened_model *whitening, size_t k, double *determinacy);

/* The k x rank matrix that takes the posterior mean of t to Anderson and Rubin's scores, or to ten
 * Berge's. */
ppca_status ppca_preserve_correlations(ppca_run *run, const ppca_model *model, ppca_scoring scoring,
                                       const ppca_whitened_model *whitening, double **to_scores);

/* ---- loadings.c ----
 * The parts of a public model that follow from its estimated parameters. */

/* Fills in coeff and explained. `total` is the variance that the shares refer to. */
ppca_status ppca_find_axes(ppca_run *run, const ppca_solution *estimate, double total,
                           ppca_model *model);

/* Fills in psi, and all that depends on the rotation. It may change the signs of estimate->W. */
ppca_status ppca_find_loadings(ppca_run *run, const ppca_solution *estimate, ppca_model *model);

/* ---- stored.c ----
 * A model that a caller hands back, and may have edited: its checks, and its simplest parts. */

/* Of the fields up to `combination`, and of the options' record of the model's preparation. */
ppca_status ppca_check_model(ppca_run *run, const ppca_model *model);
ppca_status ppca_damaged_model(ppca_run *run);

/* Refuses data that have another number of columns. */
ppca_status ppca_check_width(ppca_run *run, const ppca_model *model, size_t columns);

/* The options' record, or one that says that nothing was done. */
const ppca_prepared *ppca_prepared_of(const ppca_run *run);

static inline bool ppca_is_noise_free(const ppca_model *model) {
  return model->psi[model->columns[0]] == 0;
}

/* The lower triangular R with Phi = R R', in working memory. */
ppca_status ppca_root_of_phi(ppca_run *run, const ppca_model *model, double **root);

/* The rows of a p x k matrix that belong to the columns used. */
ppca_status ppca_used_rows(ppca_run *run, const ppca_model *model, const double *matrix,
                           double **rows);

/* W R on the columns used: loadings of uncorrelated factors, with the model's covariance. */
ppca_status ppca_uncorrelated_loadings(ppca_run *run, const ppca_model *model, double **loadings);

/* W as it was before model->rotation, on the columns used; W R if that is NULL. */
ppca_status ppca_unrotated_loadings(ppca_run *run, const ppca_model *model, double **loadings);

/* The model's standard deviation of each column used, on its own scale. */
ppca_status ppca_model_deviations(ppca_run *run, const ppca_model *model, double **deviations);

/* Divides loadings on the columns used by those. */
ppca_status ppca_standardise_loadings(ppca_run *run, const ppca_model *model, double *loadings);

/* ---- warnings.c ----
 * Reasons to doubt the winner. */

/* The warnings about the winner's fit, and about the choice of k. `latent`, unless NULL, is the
 * winner as a model of ordinal items' latent variables, whose Heywood cases then count too. */
ppca_status ppca_warn_of_fit(ppca_run *run, const ppca_analysis *analysis,
                             const ppca_solution *latent);
ppca_status ppca_warn_of_choice(ppca_run *run, const ppca_analysis *analysis);

/* ---- selection.c ----
 * An analysis as part of the caller's result. */

ppca_status ppca_publish_selection(ppca_run *run, const ppca_analysis *analysis,
                                   ppca_selection **selection);

#endif
