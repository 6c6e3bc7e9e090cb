/* The attenuated matrix S without inverting Mehler's series f. An easy and a hard item have nearly
 * the same table whatever their latent correlation, so inverting f turns chance into a factor.
 * Here the latent correlations rho are those of a principal-axis fit of S itself, and the scores'
 * correlations R add only what that fit leaves:
 *
 *   S_ij = a_i a_j rho_ij + g_ij (R_ij - f_ij(rho_ij)),   g = min(1, sqrt(a_i a_j / f'))
 *
 * The variance of R_ij grows about as f', so g keeps it at that of Pearson's correlation. Where
 * answers are skipped selectively, R comes from an E-step under the same fit. */
#include "ordinal/internal.h"

#include <string.h>

/* A step goes half of the way, since f' can be several times a_i a_j. It has settled when it moves
 * S by this share of the sampling error. */
static const double damping = 0.5, settled = 0.01;
enum { MOST_STEPS = 200 };

/* Bounds on a latent variable's loadings, and on its variance over that in the rows that show it.
 */
static const double longest_loading = 0.99, least_variance = 0.1;

typedef struct Iteration {
  const ppca_mehler *mehler;
  ppca_attenuated *result;
  ppca_principal_fit fit;
  double *latent;   /* p x k loadings */
  double *rho;      /* p x p, lower triangle */
  double *variance; /* p: of the scores in all rows */
  /* Only for selective answers: the scores' Gaussian under the fit, and their expected moments. */
  const ppca_patterns *patterns;
  double *gaussian, *moments;
} Iteration;

static void set_latent_correlations(const Iteration *iteration) {
  const size_t p = iteration->fit.covariance.p, k = iteration->fit.k;
  double *latent = iteration->latent;
  ppca_whitened_loadings(&iteration->fit, k, latent);
  for (size_t i = 0; i < p; i++) {
    const double unit = iteration->fit.scaling[i] * iteration->result->attenuation[i];
    const double squares = ppca_common_variance(latent, p, k, i);
    for (size_t h = 0; h < k; h++)
      latent[i + h * p] /= fmax(unit, sqrt(squares) / longest_loading);
  }
  memset(iteration->rho, 0, p * p * sizeof(double));
  ppca_add_square(p, k, 1, ppca_plain(latent, p), iteration->rho, p);
}

/* A score is a z + e. Selection moves z, and leaves the variance 1 - a^2 of e as it is. */
static ppca_status expect_scores(ppca_run *run, const Iteration *iteration) {
  const ppca_item *item = iteration->mehler->sums.items->item;
  const size_t p = iteration->fit.covariance.p;
  ppca_attenuated *result = iteration->result;
  for (size_t j = 0; j < p; j++) {
    double *column = iteration->gaussian + p + j * p;
    iteration->gaussian[j] = item[j].attenuation * result->mean[j];
    column[j] = iteration->variance[j];
    for (size_t i = j + 1; i < p; i++) {
      const double rho = iteration->rho[i + j * p];
      column[i] =
          ppca_mehler_series(iteration->mehler, i, j, rho).value +
          item[i].attenuation * item[j].attenuation * rho * (result->sd[i] * result->sd[j] - 1);
    }
  }
  ppca_expectation expected = {.moments = iteration->moments};
  PPCA_TRY(ppca_e_step(run, iteration->patterns, true, iteration->gaussian, &expected));
  if (!isfinite(expected.loglik))
    memcpy(iteration->moments, iteration->gaussian, ppca_gaussian_size(p) * sizeof(double));
  return PPCA_OK;
}

static void update_margins(const Iteration *iteration) {
  const ppca_item *item = iteration->mehler->sums.items->item;
  const size_t p = iteration->fit.covariance.p;
  ppca_attenuated *result = iteration->result;
  for (size_t j = 0; j < p; j++) {
    if (item[j].complete || item[j].sd == 0)
      continue;
    const double a = item[j].attenuation, error = 1 - a * a;
    const double latent =
        fmax((iteration->moments[p + j + j * p] - error) / (a * a), least_variance);
    iteration->variance[j] = a * a * latent + error;
    result->mean[j] = iteration->moments[j] / a;
    result->sd[j] = sqrt(latent);
    result->attenuation[j] = a * sqrt(latent / iteration->variance[j]);
  }
}

/* R less what the fit gives it, with the sampling noise of complete rows or less. */
static double residual_of(const Iteration *iteration, size_t i, size_t j, double fitted) {
  const ppca_score_sums *sums = &iteration->mehler->sums;
  const ppca_item *item = sums->items->item;
  const size_t p = iteration->fit.covariance.p, at = p + i + j * p;
  if (iteration->patterns)
    return (iteration->moments[at] - iteration->gaussian[at]) /
           sqrt(iteration->variance[i] * iteration->variance[j]);
  const double observed = ppca_score_correlation(sums, i, j);
  return isnan(observed)
             ? 0
             : (observed - fitted) * sqrt(item[i].count * item[j].count) / sums->items->view.n;
}

/* Adds the squares of the changes to *squares. */
static ppca_status update_column(ppca_run *run, void *context, size_t j, double *squares) {
  (void)run;
  const Iteration *iteration = context;
  const ppca_item *item = iteration->mehler->sums.items->item;
  const size_t p = iteration->fit.covariance.p;
  const double *a = iteration->result->attenuation;
  double *column = iteration->result->matrix + j * p;
  for (size_t i = j + 1; i < p; i++) {
    const double rho = iteration->rho[i + j * p],
                 linear = item[i].attenuation * item[j].attenuation;
    const ppca_value_and_slope f = ppca_mehler_series(iteration->mehler, i, j, rho);
    const double gain = sqrt(linear / fmax(f.slope, linear));
    const double change =
        a[i] * a[j] * rho + gain * residual_of(iteration, i, j, f.value) - column[i];
    column[i] += damping * change;
    *squares += change * change;
  }
  return PPCA_OK;
}

/* From the pairs' own rows. Zeros in the missing cells would make a factor of each skipped block.
 */
static void start(const Iteration *iteration) {
  const ppca_score_sums *sums = &iteration->mehler->sums;
  const ppca_item *item = sums->items->item;
  const size_t p = sums->items->view.p;
  double *matrix = iteration->result->matrix, *a = iteration->result->attenuation;
  for (size_t j = 0; j < p; j++) {
    iteration->variance[j] = 1;
    a[j] = iteration->patterns ? item[j].attenuation : a[j];
  }
  for (size_t j = 0; j < p; j++)
    for (size_t i = j + 1; i < p; i++) {
      const double observed = ppca_score_correlation(sums, i, j);
      matrix[i + j * p] =
          isnan(observed) ? 0
                          : observed * (a[i] / item[i].attenuation) * (a[j] / item[j].attenuation);
    }
  ppca_mirror(matrix, p);
}

/* Refits S, with k moving past at most so many eigengaps, and updates it. */
static ppca_status take_step(ppca_run *run, Iteration *iteration, size_t stops, bool *rests) {
  const size_t p = iteration->fit.covariance.p;
  const double pairs = (double)p * (double)p / 2;
  double squares = 0;
  PPCA_TRY(ppca_fit_principal_axes(run, &iteration->fit, stops));
  set_latent_correlations(iteration);
  if (iteration->patterns)
    PPCA_TRY(expect_scores(run, iteration));
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = update_column,
                                           .context = iteration,
                                           .count = p,
                                           .work = 200 * pairs,
                                           .total = &squares,
                                           .length = 1,
                                           .stage = "polychoric correlations"}));
  if (iteration->patterns)
    update_margins(iteration);
  ppca_mirror(iteration->result->matrix, p);
  *rests = squares * iteration->fit.n < settled * settled * pairs;
  return PPCA_OK;
}

/* Until the fit has removed them, the higher terms of f look like factors. So k moves on only when
 * S rests. */
static ppca_status iterate(ppca_run *run, Iteration *iteration) {
  bool rests = true;
  for (size_t step = 0, highest = 0; step < MOST_STEPS; step++) {
    const bool may_move = rests;
    PPCA_TRY(take_step(run, iteration, may_move, &rests));
    if (may_move && step > 0 && iteration->fit.k <= highest)
      break;
    highest = ppca_max(highest, iteration->fit.k);
  }
  return PPCA_OK;
}

ppca_status ppca_model_based_matrix(ppca_run *run, const ppca_mehler *mehler, bool selective,
                                    ppca_attenuated *result) {
  const ppca_item_set *items = mehler->sums.items;
  const size_t p = items->view.p;
  ppca_block *mark = ppca_mark(run);
  ppca_patterns patterns;
  Iteration iteration = {.mehler = mehler,
                         .result = result,
                         .latent = ppca_doubles(run, p * PPCA_MOST_FACTORS),
                         .rho = ppca_doubles(run, p * p),
                         .variance = ppca_doubles(run, p)};
  if (selective) {
    iteration.patterns = &patterns;
    iteration.gaussian = ppca_doubles(run, ppca_gaussian_size(p));
    iteration.moments = ppca_doubles(run, ppca_gaussian_size(p));
    PPCA_TRY(ppca_score_patterns(run, items, &patterns));
  }
  PPCA_TRY(ppca_principal_fit_init(run, p, PPCA_MOST_FACTORS, &iteration.fit));
  start(&iteration);
  iteration.fit.n = items->view.n;
  PPCA_TRY(ppca_operator_of_matrix(run, result->matrix, p, &iteration.fit.covariance));
  PPCA_TRY(iterate(run, &iteration));
  ppca_release(run, mark);
  return PPCA_OK;
}
