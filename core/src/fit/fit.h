/* The declarations of fit/. */
#ifndef PPCA_FIT_FIT_H
#define PPCA_FIT_FIT_H

#include "data/data.h"
#include "eigen/eigen.h"
#include "factor/factor.h"
#include "incomplete/incomplete.h"
#include "prepare/prepare.h"
#include "sbic/sbic.h"

/* ---- incomplete_data.c: What a sample holds of rows with missing cells: one copy of them, and the
 * two ways to climb on it. */

typedef struct ppca_incomplete {
  const double *count, *mean_square; /* of each column's observed cells */
  bool wide;                         /* the rows are too few to span the columns */
  /* For EM on the moments. NULL where the covariance is singular or too large. */
  const ppca_patterns *patterns;
  /* For EM on the scores; swapped if the sample is. NULL where it would never be the cheaper. */
  const ppca_latent_problem *latent;
  bool has_totals; /* left-out columns inform the gaps, which only the patterns allow for */
  /* The saturated Gaussian, if it was fitted on the way, and its log-likelihood or NaN. */
  const double *saturated;
  double saturated_loglik;
} ppca_incomplete;

/* Whether k components are fitted at less cost on the moments than on the scores. */
bool ppca_prefers_moments(const ppca_incomplete *data, bool isotropic, size_t k);

/* ---- sample.c: Input of any kind, validated once and reduced to what the models need. */

/* What a sample holds of the data, and so which solvers can fit it. */
typedef enum ppca_sample_kind {
  PPCA_SAMPLE_EIGENVALUES, /* the spectrum alone */
  PPCA_SAMPLE_COVARIANCE,  /* `covariance` and `products`, with the spectrum or `logdet` */
  PPCA_SAMPLE_PRODUCTS,    /* `products` alone, for a given k */
  PPCA_SAMPLE_GRAM,        /* `gram`, of wide rows */
  PPCA_SAMPLE_INCOMPLETE   /* `incomplete`, of rows with missing cells */
} ppca_sample_kind;

/* Columns that were left out as combinations of others, in the input's own units:
 * x(columns[d]) = intercept[d] + combination(:, d)' x(sample columns). */
typedef struct ppca_derived {
  size_t count, *columns;
  double *intercept, *combination;
} ppca_derived;

/* The rank of a covariance matrix, and what was done about it. */
typedef struct ppca_span {
  const double *eigenvalues; /* p, descending; NULL if they are not known */
  size_t rank;
  ppca_rank_rule resolved;
  bool nearly_dependent;
} ppca_span;

/* The analysed data are (x - location) / scale on `columns`. */
typedef struct ppca_sample {
  ppca_sample_kind kind;
  size_t k;                /* the components that will be fitted, or PPCA_AUTO for a selection */
  const ppca_input *input; /* the caller's */
  ppca_preparation preparation; /* what became of it; all that follows is of that */
  size_t total;                 /* columns given */
  size_t p, *columns;           /* columns used */
  double n;
  bool centred;             /* the location is the mean */
  bool grouped;             /* some noise structure is not isotropic */
  bool swapped;             /* wide data, scored with rows and columns exchanged */
  bool like_covariance;     /* the rows look like a covariance matrix */
  double *location, *scale; /* total */
  bool *constant;           /* total; such a column's location is its value */
  const bool *omitted;      /* total: not among the columns of the options */
  ppca_derived derived;

  ppca_span span;
  /* Where the data were projected: p x lost_count, orthonormal, the directions without variance. */
  size_t lost_count;
  const double *lost;
  double residue;         /* the variance that rounding had left in them */
  ppca_spectrum spectrum; /* as it is scored; without values where the span has none */

  bool has_rows;
  ppca_view rows; /* on `columns` */

  /* What the kind names. */
  const double *covariance;  /* p x p, divisor n */
  const size_t *basis;       /* `rank` columns that span it, unless the sample is swapped */
  double logdet;             /* of the covariance, where it has no spectrum */
  const double *unexplained; /* there too, for unequal noise: the variances given all others */
  ppca_operator products;
  const ppca_gram *gram; /* divided by p */
  const ppca_incomplete *incomplete;
} ppca_sample;

/* The sample for a fit of k components, or for a selection if k is PPCA_AUTO. */
ppca_status ppca_sample_of(ppca_run *run, const ppca_input *input, size_t k,
                           const ppca_sample **result);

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
  return -sample->n / 2 * ((double)sample->p * (PPCA_LOG_2PI + 1) + sample->logdet);
}

/* The mean square of analysed column j, which its noise floor refers to. */
static inline double ppca_sample_variance(const ppca_sample *sample, size_t j) {
  return sample->kind == PPCA_SAMPLE_INCOMPLETE ? sample->incomplete->mean_square[j]
                                                : sample->products.diagonal[j];
}

/* ---- solver: What the driver asks of a way to fit models: k components and one noise partition,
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
  double gap;                 /* of the start's score below the best; 0 if that is unknown */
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
  bool climbs;       /* k components are best reached through fits of 0, 1, ... */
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
} ppca_saturated;

/* ---- analysis.c: The candidate models of a sample, fitted and scored, and the winner among them.
 */

typedef struct ppca_analysis {
  const ppca_sample *sample;
  ppca_lattice lattice;
  ppca_saturated saturated;
  size_t winner;             /* a cell of the lattice */
  ppca_solution solution;    /* the winner's; after a closed form it has no parameters */
  const ppca_solver *solver; /* that found it */
  ppca_span span;            /* of the sample, as far as the fits have shown it */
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

/* ---- lost.c: The directions that projected data have lost, as a model with unequal noise sees
 * them. */

/* Rows come to a fixed sum by losing the same amount from each column, in the input's units. So
 * along that direction they tell nothing, as if it were a factor of infinite variance. This gives
 * p x lost_count such loadings, orthonormal, on the analysed scale. */
ppca_status ppca_flat_loadings(ppca_run *run, const ppca_sample *sample, double **flat);

/* Loadings are known only up to the flat ones. This picks those that lie where the data do.
 * *log_jacobian turns the log density of a projected row into that of its contrasts. */
ppca_status ppca_confine_loadings(ppca_run *run, const ppca_sample *sample, double *loadings,
                                  size_t k, double *log_jacobian);

/* ---- wide.c: A sample from the cross-products of wide rows. */

/* Leaves the sample unswapped if it is tall without its constant columns. */
ppca_status ppca_sample_wide_rows(ppca_run *run, ppca_sample *sample, ppca_gram *gram);

/* The analysed values of column j for the rows of the gram. `out` has room for all rows. */
void ppca_sample_wide_column(const ppca_sample *sample, size_t j, double *out);

/* ---- cheapest.c: Choosing among the solvers, by the kind of sample and by cost. */

ppca_status ppca_cheapest_solver(ppca_run *run, const ppca_models *models, ppca_solver *solver);

ppca_status ppca_fit_saturated(ppca_run *run, const ppca_sample *sample, ppca_saturated *saturated);

/* The sample's own span, or with missing values the one that the fits reveal. */
ppca_status ppca_find_span(ppca_run *run, const ppca_sample *sample,
                           const ppca_saturated *saturated, const ppca_solution *winner,
                           ppca_span *span);

#endif
