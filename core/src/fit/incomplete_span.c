/* The covariance of data with gaps: the saturated fit, and the eigenvalues that a result reports.
 */
#include "fit/internal.h"

#include "base/base.h"

#include "dependence/dependence.h"
#include "eigen/eigen.h"
#include "incomplete/incomplete.h"

/* The noise that a noise-free model is given where a density is needed, over the variance. */
static const double trace_of_noise = PPCA_SINGULAR_SHARE;

ppca_status ppca_incomplete_saturated(ppca_run *run, const ppca_sample *sample,
                                      ppca_saturated *saturated) {
  const double *gaussian = sample->incomplete->saturated;
  double loglik = gaussian ? sample->incomplete->saturated_loglik : NAN;
  if (!gaussian && (sample->k == PPCA_AUTO || run->options.check))
    PPCA_TRY(ppca_saturate(run, sample, &gaussian, &loglik));
  *saturated = (ppca_saturated){loglik, isnan(loglik) ? NULL : gaussian + sample->p};
  return PPCA_OK;
}

static ppca_status expected_covariance(ppca_run *run, const ppca_sample *sample,
                                       const ppca_solution *winner, const double **covariance) {
  double *gaussian = ppca_gaussian_of(run, winner);
  ppca_expectation expected = {.moments = ppca_zeros(run, ppca_gaussian_size(sample->p))};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_expect(run, sample->incomplete->patterns, sample->spectrum.with_mean, gaussian,
                       &expected));
  *covariance = (isfinite(expected.loglik) ? expected.moments : gaussian) + sample->p;
  return PPCA_OK;
}

static ppca_status filled_covariance(ppca_run *run, const ppca_sample *sample,
                                     const ppca_solution *winner, const double **covariance) {
  const size_t order = sample->incomplete->latent->cells->length;
  const double n = sample->swapped ? (double)order : sample->n;
  double *products = ppca_doubles(run, order * order);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_filled_products(run, sample->incomplete->latent, winner, products));
  ppca_mirror(products, order);
  for (size_t at = 0; at < order * order; at++)
    products[at] /= n;
  *covariance = products;
  return PPCA_OK;
}

static ppca_status completed_covariance(ppca_run *run, const ppca_sample *sample,
                                        const ppca_solution *winner, const double **covariance) {
  const ppca_incomplete *data = sample->incomplete;
  const double *square = sample->swapped ? data->latent->cells->mean_square : data->mean_square;
  ppca_solution noisy = *winner;
  noisy.psi = ppca_copy(run, winner->psi, winner->count);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; isinf(winner->loglik) && i < winner->count; i++)
    noisy.psi[i] = trace_of_noise * square[i];
  return (data->patterns ? expected_covariance : filled_covariance)(run, sample, &noisy,
                                                                    covariance);
}

ppca_status ppca_incomplete_span(ppca_run *run, const ppca_sample *sample,
                                 const ppca_saturated *saturated, const ppca_solution *winner,
                                 ppca_span *span) {
  const ppca_incomplete *data = sample->incomplete;
  const size_t p = sample->p,
               order = data->patterns || saturated->covariance ? p : data->latent->cells->length;
  if (isinf(winner->loglik)) {
    span->resolved = PPCA_RANK_NOISE_FREE;
    span->rank = winner->k;
    ppca_warn_of_dependence(run, "the columns", NULL, span->resolved, span->rank);
  }
  if (!saturated->covariance && sample->k != PPCA_AUTO &&
      (!run->options.spectrum || order > PPCA_MAX_ITERATIVE))
    return PPCA_OK;
  ppca_items items = {.count = p, .matrix = saturated->covariance, .labels = sample->columns};
  if (!items.matrix)
    PPCA_TRY(completed_covariance(run, sample, winner, &items.matrix));
  const ppca_axes axes = {.values = ppca_zeros(run, ppca_max(p, order))};
  const size_t *all = ppca_sequence(run, p);
  PPCA_TRY(ppca_allocated(run));
  span->eigenvalues = axes.values;
  PPCA_TRY(ppca_plain_axes(run, items.matrix, order, &axes));
  for (size_t i = 0; i < order; i++)
    axes.values[i] = i < span->rank ? fmax(axes.values[i], 0) : 0;
  if (span->rank < p || !data->patterns)
    return PPCA_OK;
  PPCA_TRY(ppca_sharpen_axes(run, items.matrix, p, all, p, &axes));
  return span->nearly_dependent
             ? PPCA_OK
             : ppca_warn_of_near_dependence(run, &items, axes.values, p, &span->nearly_dependent);
}
