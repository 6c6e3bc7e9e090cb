/* The paper's method: the singular BIC of Drton and Plummer (2017), with the learning coefficients
 * of Drton, McCormack and Windisch. It takes log-likelihoods, and knows nothing of data. */
#ifndef PPCA_SBIC_SBIC_H
#define PPCA_SBIC_SBIC_H

#include "base/base.h"

/* ---- partition.c ----
 * Partitions of the variables into groups that share a noise variance. */

typedef struct ppca_partition {
  size_t count;  /* groups */
  size_t *group; /* of each variable, numbered from 0 in order of first appearance */
} ppca_partition;

/* The partition that labels[columns[0..p)] describe. Without labels, one group. */
ppca_status ppca_partition_from(ppca_run *run, const size_t *labels, const size_t *columns,
                                size_t p, ppca_partition *partition);

/* Whether each group of `fine` lies inside one of `coarse`. */
ppca_status ppca_partition_refines(ppca_run *run, const ppca_partition *fine,
                                   const ppca_partition *coarse, size_t p, bool *refines);

/* Between a value for each variable, equal within groups, and a value for each group. */
void ppca_to_groups(const ppca_partition *partition, size_t p, const double *variables,
                    double *groups);
void ppca_from_groups(const ppca_partition *partition, size_t p, const double *groups,
                      double *variables);

/* floor[g] = delta min(variance[i]) over the variables i of group g. */
void ppca_group_floors(const ppca_partition *partition, size_t p, const double *variance,
                       double delta, double *floor);

/* Whether the options ask for anything but isotropic noise on p columns. */
bool ppca_wants_groups(const ppca_options *options, size_t p);

/* ---- isotropic.c ----
 * Probabilistic PCA in closed form, and the complexity of every model. */

/* The data as the isotropic models see them. */
typedef struct ppca_spectrum {
  size_t p;
  double n;
  bool with_mean; /* the mean was estimated */
  double *values; /* p, descending; positive, or zero beyond the rank of noise-free data */
} ppca_spectrum;

/* The most components that the spectrum can be fitted with. */
size_t ppca_spectrum_limit(const ppca_spectrum *spectrum);

/* Maximised log-likelihoods for 0..levels - 1 components; +Inf where no noise is left. */
void ppca_isotropic_loglik(const ppca_spectrum *spectrum, size_t levels, double *loglik);
double ppca_saturated_loglik(const ppca_spectrum *spectrum);

/* The mean of values[k..p). */
double ppca_isotropic_noise(const double *values, size_t p, size_t k);

/* Turns the leading eigenvectors in solution->W into loadings, and sets psi to the noise. */
void ppca_isotropic_solution(const double *values, double noise, const ppca_solution *solution);

/* Free parameters of the covariance with k components and s noise variances, and how many fewer
 * that is than the saturated model has. */
double ppca_parameter_count(size_t p, size_t k, size_t s);
double ppca_degrees_of_freedom(size_t p, size_t k, size_t s);

/* Parameters of the mean: p, or 0. */
double ppca_mean_dimension(const ppca_spectrum *spectrum);

/* lambda log n, with the mean's share. */
double ppca_sbic_penalty(const ppca_spectrum *spectrum, double log_n, size_t k, size_t r, size_t s);
double ppca_bic_penalty(const ppca_spectrum *spectrum, size_t k, size_t s);

/* ---- recursion.c ----
 * The recursion of Drton and Plummer, on the log scale. It knows nothing about the models. */

/* The proper submodels j of one model i. */
typedef struct ppca_submodels {
  size_t count;
  double *log_weight;    /* score of j + log prior of j - log prior of i */
  double *log_penalised; /* log_weight - penalty of i when the truth lies in j */
} ppca_submodels;

static inline void ppca_add_submodel(ppca_submodels *below, double log_weight, double penalty) {
  below->log_weight[below->count] = log_weight;
  below->log_penalised[below->count++] = log_weight - penalty;
}

/* The score of a model. `penalty` applies when the truth lies in none of its submodels. */
double ppca_recursion_step(double loglik, double penalty, const ppca_submodels *below);

/* -Inf for no terms. */
double ppca_log_sum_exp(const double *terms, size_t count);

/* Turns log weights into probabilities. NaN weighs nothing, and +Inf takes all. */
void ppca_softmax(double *weights, size_t count);

/* ---- lattice.c ----
 * The candidate models (k, structure), ordered by components and by refinement of the noise. */

typedef struct ppca_lattice {
  ppca_spectrum shape; /* only the dimension, the sample size and the mean count */
  size_t levels;       /* k runs from 0 to levels - 1 */
  size_t first;        /* the smallest k that is a candidate */
  size_t structures;
  ppca_partition *partitions;
  size_t *twin;            /* the first structure with the same partition */
  size_t distinct, *order; /* structures that are their own twin, coarsest first */
  bool *refines;           /* (c, e): whether c refines e */
  /* Tables of levels x structures. loglik and score are NaN until a model is fitted. */
  double *log_prior, *loglik, *score;
  bool *converged;
  size_t *heywood;
  ppca_submodels scratch;
} ppca_lattice;

static inline size_t ppca_model_index(const ppca_lattice *lattice, size_t k, size_t c) {
  return k + c * lattice->levels;
}

static inline bool ppca_refines(const ppca_lattice *lattice, size_t fine, size_t coarse) {
  return lattice->refines[fine + coarse * lattice->structures];
}

/* Completes a lattice whose shape, levels and first are set, from the noise structures and the
 * prior of the options. `used` of the `total` columns take part. */
ppca_status ppca_lattice_init(ppca_run *run, ppca_lattice *lattice, const size_t *columns,
                              size_t used, size_t total);

/* Scores the fitted models with from <= k < to. Those with fewer components must be scored. */
void ppca_lattice_score(ppca_lattice *lattice, size_t from, size_t to);

/* Score plus log prior; NaN for an unfitted model. */
double ppca_log_posterior(const ppca_lattice *lattice, size_t cell);

double ppca_lattice_bic(const ppca_lattice *lattice, size_t k, size_t c);

/* The cell of highest posterior, the smallest model among equals; PPCA_NONE if none is fitted. */
size_t ppca_lattice_best(const ppca_lattice *lattice);

/* The highest sBIC of isotropic noise under a uniform prior, less the saturated log-likelihood. */
ppca_status ppca_best_isotropic_score(ppca_run *run, const ppca_spectrum *spectrum, double *score);

/* Whether no model of structure c with `fitted` or more components can win, by sBIC or by BIC, if
 * its log-likelihood is at most ceiling[k]. Those with fewer must be scored. */
bool ppca_lattice_exhausted(ppca_lattice *lattice, size_t c, size_t fitted, const double *ceiling);

#endif
