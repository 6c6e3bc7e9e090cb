/* The middle steps of a selection or a fit:
 *
 *   sample  reduces the prepared data to what the likelihoods need
 *   fit     maximises them, one solver for each noise structure
 *   score   hands them to sbic/, and stops when no larger model can win */
#ifndef PPCA_FIT_FIT_H
#define PPCA_FIT_FIT_H

#include "incomplete/incomplete.h"
#include "prepare/prepare.h"

/* ---- sample.c: input of any kind, screened, prepared and reduced to what the models need ---- */

/* What a sample holds of the data, and so which solvers can fit it. */
typedef enum ppca_sample_kind {
  PPCA_SAMPLE_EIGENVALUES, /* the spectrum alone */
  PPCA_SAMPLE_COVARIANCE,  /* `covariance` and `products`, with the spectrum or `logdet` */
  PPCA_SAMPLE_PRODUCTS,    /* `products` alone, for a given k */
  PPCA_SAMPLE_GRAM,        /* `gram`, of wide rows */
  PPCA_SAMPLE_INCOMPLETE,  /* `incomplete`, of rows with missing cells */
  PPCA_SAMPLE_PAIRS        /* `pairs`, `covariance` and `products`, for least squares */
} ppca_sample_kind;

/* The rank of a covariance matrix, and what was done about it. */
typedef struct ppca_rank_info {
  const double *eigenvalues; /* p, descending; NULL if they are not known */
  size_t rank;
  ppca_rank_rule resolved;
  bool nearly_dependent;
} ppca_rank_info;

/* One copy of incomplete rows, and the two E-steps on it. */
typedef struct ppca_incomplete {
  const double *count, *mean_square; /* of each column's observed cells */
  ppca_view distinct;                /* the first of each set of equal rows */
  bool wide;                         /* those are too few to span the columns */
  /* For EM on the moments. NULL where the covariance is singular or too large. */
  const ppca_patterns *patterns;
  /* For EM on the scores; swapped if the sample is. NULL where it would never be the cheaper. */
  const ppca_scores_problem *scores;
} ppca_incomplete;

/* Correlations that come each from the rows that show its pair of columns. */
typedef struct ppca_pairs {
  const double *correlations; /* p x p */
  const double *weights;      /* p x p inverse sampling variances; NULL if the fit has none */
  const ppca_latent *latent;  /* NULL if there are no rows */
  bool empty_corners;         /* many of their tables have an empty corner */
} ppca_pairs;

/* The analysed data are (x - location) / scale on `columns`. */
typedef struct ppca_sample {
  ppca_sample_kind kind;
  ppca_plan plan;
  const ppca_input *input;        /* the caller's */
  ppca_analysed_data preparation; /* what became of it; all that follows is of that */
  size_t p;                       /* columns used */
  const size_t *columns;
  double n;
  bool swapped;             /* wide data, scored with rows and columns exchanged */
  double *location, *scale; /* of each column given; a constant one has its value for a location */
  ppca_constraints constraints;
  ppca_rank_info rank_info;
  /* The constraints' null space on the analysed scale. With `oblique_projection`, its
   * directions are not its relations, and even isotropic noise is fitted to the contrasts. */
  ppca_null_space null;
  bool oblique_projection;
  double null_variance;   /* the variance that rounding had left in it */
  ppca_spectrum spectrum; /* as it is scored; without values where rank_info has none */
  ppca_view rows;         /* on `columns`; without a matrix if there are none */

  /* What the kind names. */
  const double *covariance;       /* p x p, divisor n */
  const double *contrasts;        /* the matrix of the spectrum: that one, unless it is oblique */
  const size_t *basis;            /* `rank` columns that span it, unless the sample is swapped */
  double logdet;                  /* of the covariance, where it has no spectrum */
  const double *partial_variance; /* there too, for unequal noise: the variances given all others */
  ppca_operator products;
  const ppca_gram *gram; /* divided by p */
  const ppca_incomplete *incomplete;
  ppca_pairs pairs;
} ppca_sample;

/* The sample for a fit of k components, or for a selection if k is PPCA_AUTO. */
ppca_status ppca_sample_of(ppca_run *run, const ppca_input *input, size_t k,
                           const ppca_sample **result);

/* The analysed values of column j for the rows of the gram. `out` has space for all rows. */
void ppca_sample_wide_column(const ppca_sample *sample, size_t j, double *out);

/* The observations that a model is fitted to. Wide rows that repeat others are not scored, but are
 * fitted. */
static inline double ppca_sample_rows(const ppca_sample *sample) {
  return sample->kind == PPCA_SAMPLE_GRAM ? (double)sample->gram->order : sample->n;
}

/* Of complete data: the saturated model's log-likelihood, or NaN if the sample does not show it. */
static inline double ppca_sample_saturated(const ppca_sample *sample) {
  if (sample->spectrum.values)
    return ppca_saturated_loglik(&sample->spectrum);
  if (sample->kind != PPCA_SAMPLE_COVARIANCE)
    return NAN;
  return ppca_loglik_at(sample->logdet + (double)sample->p, sample->p, sample->n);
}

/* The mean square of analysed column j, which its noise floor refers to. */
static inline double ppca_sample_variance(const ppca_sample *sample, size_t j) {
  return sample->kind == PPCA_SAMPLE_INCOMPLETE ? sample->incomplete->mean_square[j]
                                                : sample->products.diagonal[j];
}

/* ---- Solvers: what a sweep asks of a way to fit models: k components and one noise partition,
 * from a start.
 */

typedef enum ppca_outcome {
  PPCA_UNFITTED = 0,
  PPCA_FITTED,    /* an infinite log-likelihood means that the data are noise-free */
  PPCA_NO_MAXIMUM /* the model is excluded, with all that contain it */
} ppca_outcome;

/* One model's fit. The caller provides the solution's arrays, which the solver fills. */
typedef struct ppca_fitted {
  ppca_outcome outcome;
  ppca_solution solution; /* with the absolute log-likelihood */
  size_t heywood;
} ppca_fitted;

typedef struct ppca_request {
  size_t k;
  const ppca_solution *start; /* of this model or a submodel; NULL for the solver's own */
  ppca_effort effort;         /* on optima beyond the one that the start leads to */
  double deficit;             /* of the start's score below the best; 0 if that is unknown */
} ppca_request;

/* The models that one solver will be asked for. */
typedef struct ppca_models {
  const ppca_sample *sample;
  const ppca_partition *partition;
  size_t first, levels; /* the candidates have first <= k < levels */
} ppca_models;

typedef struct ppca_solver ppca_solver;
struct ppca_solver {
  ppca_models models;
  void *state;
  size_t count;      /* variables of a solution */
  bool has_loadings; /* a solution has a mean and W beside psi */
  bool by_steps;     /* k components are best reached through fits of 0, 1, ... */
  double precision;  /* a difference in log-likelihood that means nothing */
  /* For a closed form, the log-likelihood of every k; otherwise NULL. */
  const double *closed_form;

  ppca_status (*fit)(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                     ppca_fitted *fit);
  /* The start itself as the fit, without a step. A closed form needs none. */
  ppca_status (*evaluate)(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                          ppca_fitted *fit);

  /* Completes one of its solutions as a model of the sample's columns: the mean and W, and for a
   * closed form psi and the log-likelihood too. NULL if its solutions are complete already. */
  ppca_status (*loadings)(ppca_run *run, const ppca_solver *solver, ppca_solution *solution);

  /* Where no saturated model bounds the log-likelihoods: an estimate of that of every larger k, on
   * the high side, from the eigenvalues that a fit leaves. NaN where it has none. */
  ppca_status (*predict)(ppca_run *run, const ppca_solver *solver, const ppca_solution *fit,
                         double *loglik);

  /* Both or neither, for a solver that works on several k at once and lets them share their optima.
   * Each replaces fits[k] where it does better. `begin` makes one start for each k from request->k
   * up to `end`; `refine` spends effort[k] on each, and says whether any start was left to make. */
  ppca_status (*begin)(ppca_run *run, const ppca_solver *solver, const ppca_request *request,
                       size_t end, ppca_fitted *fits);
  ppca_status (*refine)(ppca_run *run, const ppca_solver *solver, const ppca_effort *effort,
                        ppca_fitted *fits, bool *advanced);
};

/* The unrestricted Gaussian, which bounds every model. */
typedef struct ppca_saturated {
  double loglik;            /* NaN if it has no maximum, or costs too much to find */
  const double *covariance; /* p x p; NULL if it is not known */
  const double *mean;       /* of incomplete data, where EM has run; else NULL */
} ppca_saturated;

/* Whether a model of the sample is one of its contrasts, with the nuisance loadings of its null
 * space. Otherwise it has its noise in all directions. */
static inline bool ppca_fits_contrasts(const ppca_sample *sample, const ppca_partition *partition) {
  return sample->null.count > 0 && (partition->count > 1 || sample->oblique_projection);
}

/* ---- analysis.c ----
 * The candidate models of a sample, fitted and scored, and the winner among them. */

typedef struct ppca_analysis {
  const ppca_sample *sample;
  ppca_lattice lattice;
  ppca_saturated saturated;
  size_t winner;             /* a cell of the lattice */
  ppca_solution solution;    /* the winner's; after a closed form it has no parameters */
  const ppca_solver *solver; /* that found it */
  ppca_rank_info rank_info;  /* of the sample, as far as the fits have shown it */
} ppca_analysis;

static inline size_t ppca_winning_k(const ppca_analysis *analysis) {
  return analysis->winner % analysis->lattice.levels;
}

static inline const ppca_partition *ppca_winning_partition(const ppca_analysis *analysis) {
  return &analysis->lattice.partitions[analysis->winner / analysis->lattice.levels];
}

/* Fits and scores the models with the sample's k, or all of them. `known` is as for ppca_fit. */
ppca_status ppca_analyse(ppca_run *run, const ppca_sample *sample, const ppca_solution *known,
                         ppca_analysis *analysis);

/* ---- solver.c and saturated.c ---- */

/* The cheapest solver for the kind of sample. */
ppca_status ppca_cheapest_solver(ppca_run *run, const ppca_models *models, ppca_solver *solver);

ppca_status ppca_fit_saturated(ppca_run *run, const ppca_sample *sample, ppca_saturated *saturated);

#endif
