/* Least squares on correlations, by L-BFGS on the loadings. It minimises
 *
 *   sum over i < j of w_ij (r_ij - l_i' l_j)^2
 *
 * which is the minres of Harman and Jones (1966) for equal weights, and diagonally weighted least
 * squares for inverse sampling variances. The uniquenesses take up the diagonal, which so counts
 * only where one of them would fall below its floor. */
#include "base/lbfgs.h"
#include "factor/factor.h"

#include <string.h>

enum { PAIRS = 8, STARTS = 3 };

/* The loadings end within about the root of this of their optimum. */
static const double tolerance = 1e-15;

/* The least eigenvalue of a start, since loadings of zero have no gradient; and of a step's
 * information. */
static const double least_value = 1e-3;

typedef struct Squares {
  const ppca_least_squares *fit;
  double *mean_weight;     /* p: of each row of the weights */
  double *residuals;       /* p x p */
  double *weighted, *gram; /* p x k and k x k */
} Squares;

static ppca_status evaluate(ppca_run *run, void *context, ppca_iterate *at) {
  const Squares *squares = context;
  const ppca_least_squares *fit = squares->fit;
  const size_t p = fit->p;
  double *residuals = squares->residuals, total = 0;
  ppca_multiply(p, p, fit->k, ppca_plain(at->x, p), ppca_transposed(at->x, p), residuals);
  at->value = 0;
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0, cell = j * p; i < p; i++, cell++) {
      const double weight = i == j         ? squares->mean_weight[j]
                            : fit->weights ? fit->weights[cell]
                                           : 1;
      const double residual = i == j ? fmax(residuals[cell] - 1 + fit->floor, 0)
                                     : residuals[cell] - fit->correlations[cell];
      at->value += weight * residual * residual / 2;
      total += weight * fabs(residual);
      residuals[cell] = 2 * weight * residual;
    }
  at->rounding = 8 * DBL_EPSILON * (total + (double)p * at->value);
  ppca_multiply(p, fit->k, p, ppca_plain(residuals, p), ppca_plain(at->x, p), at->gradient);
  return ppca_poll(run);
}

/* Gauss and Newton's step for each row of the loadings alone, with the weights as products. */
static void precondition(void *context, const ppca_iterate *at, double *vector) {
  const Squares *squares = context;
  const size_t p = squares->fit->p, k = squares->fit->k;
  double mean = 0;
  for (size_t i = 0; i < p; i++)
    mean += squares->mean_weight[i] / (double)p;
  for (size_t cell = 0; cell < p * k; cell++)
    squares->weighted[cell] = at->x[cell] * squares->mean_weight[cell % p] / mean;
  ppca_multiply(k, k, p, ppca_transposed(at->x, p), ppca_plain(squares->weighted, p),
                squares->gram);
  for (size_t h = 0; h < k; h++)
    squares->gram[h + h * k] += least_value;
  if (isnan(ppca_invert_definite(squares->gram, k)))
    ppca_identity(squares->gram, k);
  ppca_multiply(p, k, k, ppca_plain(vector, p), ppca_plain(squares->gram, k), squares->weighted);
  for (size_t cell = 0; cell < p * k; cell++)
    vector[cell] = squares->weighted[cell] / (2 * squares->mean_weight[cell % p]);
}

/* The principal axes with these communalities: each column's largest correlation, 1, or 0. */
static ppca_status start(ppca_run *run, const Squares *squares, size_t which, double *loadings) {
  const size_t p = squares->fit->p, k = squares->fit->k;
  double *reduced = memcpy(squares->residuals, squares->fit->correlations, p * p * sizeof(double));
  ppca_block *mark = ppca_mark(run);
  double *values = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    double largest = 0;
    for (size_t i = 0; i < p; i++)
      largest = i == j ? largest : fmax(largest, fabs(reduced[i + j * p]));
    reduced[j + j * p] = which == 0 ? largest : which == 1;
  }
  PPCA_TRY(ppca_principal_axes_of(run, reduced, p, &(ppca_axes){values, k, loadings}));
  for (size_t cell = 0; cell < p * k; cell++)
    loadings[cell] *= sqrt(fmax(values[cell / p], least_value));
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Cuts each row to its floor, and turns the columns to their principal axes. */
static ppca_status finish(ppca_run *run, const ppca_least_squares *fit) {
  const size_t p = fit->p, k = fit->k;
  double *lengths = ppca_doubles(run, k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++) {
    const double communality = ppca_common_variance(fit->loadings, p, k, i);
    for (size_t h = 0; h < k && communality > 1 - fit->floor; h++)
      fit->loadings[i + h * p] *= sqrt((1 - fit->floor) / communality);
  }
  PPCA_TRY(ppca_svd(run, fit->loadings, p, k, lengths, NULL));
  for (size_t cell = 0; cell < p * k; cell++)
    fit->loadings[cell] *= lengths[cell / p];
  return PPCA_OK;
}

ppca_status ppca_fit_least_squares(ppca_run *run, bool warm, ppca_least_squares *fit) {
  const size_t p = fit->p, size = p * fit->k;
  const double tie = 1e-9;
  fit->converged = true;
  if (size == 0)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  Squares squares = {fit, ppca_zeros(run, p), ppca_doubles(run, p * p), ppca_doubles(run, size),
                     ppca_doubles(run, fit->k * fit->k)};
  ppca_lbfgs lbfgs;
  PPCA_TRY(ppca_lbfgs_init(run,
                           &(ppca_objective){size, 0, NULL, NULL, evaluate, precondition, &squares},
                           PAIRS, &lbfgs));
  for (size_t cell = 0; cell < p * p; cell++)
    if (cell % p != cell / p)
      squares.mean_weight[cell / p] += (fit->weights ? fit->weights[cell] : 1) / (double)(p - 1);
  double best = INFINITY;
  for (size_t index = 0; index < ppca_min((size_t)STARTS + warm, run->options->starts); index++) {
    bool converged = false;
    if (warm && index == 0)
      memcpy(lbfgs.current.x, fit->loadings, size * sizeof(double));
    else
      PPCA_TRY(start(run, &squares, index - warm, lbfgs.current.x));
    lbfgs.count = lbfgs.evaluations = 0;
    PPCA_TRY(evaluate(run, &squares, &lbfgs.current));
    PPCA_TRY(ppca_lbfgs_minimise(run, &lbfgs, tolerance, &converged));
    if (index == 0 || lbfgs.current.value < best - tie * (1 + best)) {
      best = lbfgs.current.value;
      fit->converged = converged;
      memcpy(fit->loadings, lbfgs.current.x, size * sizeof(double));
    }
  }
  PPCA_TRY(finish(run, fit));
  ppca_release(run, mark);
  return PPCA_OK;
}
