/* From moments to a covariance matrix of known rank. */
#include "fit/internal.h"

#include "base/base.h"
#include "dependence/dependence.h"
#include "eigen/eigen.h"

/* The columns that the resolution leaves out, in terms of those that it keeps. */
static ppca_status record_derived(ppca_run *run, ppca_sample *sample,
                                  const ppca_resolution *resolution) {
  const ppca_dependence *dependence = &resolution->dependence;
  const size_t kept = resolution->count, most = sample->p - kept;
  ppca_derived derived = {0, ppca_take(run, most, sizeof(size_t)), ppca_doubles(run, most),
                          ppca_zeros(run, kept * most)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t d = 0, place = 0; d < dependence->count; d++) {
    while (place < kept && resolution->kept[place] < dependence->dependents[d])
      place++;
    if (place < kept && resolution->kept[place] == dependence->dependents[d])
      continue;
    const size_t column = sample->columns[dependence->dependents[d]];
    double intercept = sample->location[column];
    for (size_t b = 0, at = 0; b < dependence->size; b++) {
      const size_t part = sample->columns[dependence->basis[b]];
      const double weight = dependence->combination[b + d * dependence->size] *
                            sample->scale[column] / sample->scale[part];
      while (resolution->kept[at] != dependence->basis[b])
        at++;
      derived.combination[at + derived.count * kept] = weight;
      intercept -= weight * sample->location[part];
    }
    derived.intercept[derived.count] = intercept;
    derived.columns[derived.count++] = column;
  }
  sample->derived = derived;
  return PPCA_OK;
}

static ppca_status resolve(ppca_run *run, ppca_sample *sample, const ppca_items *items) {
  ppca_resolution resolution = {.spectrum = {.n = sample->n, .with_mean = run->options.centered}};
  PPCA_TRY(ppca_resolve_rank(run, items, sample->grouped, &resolution));
  if (resolution.count < sample->p)
    PPCA_TRY(record_derived(run, sample, &resolution));
  sample->spectrum = resolution.spectrum;
  sample->span.eigenvalues = resolution.spectrum.values;
  sample->span.rank = resolution.rank;
  sample->span.resolved = resolution.rule;
  sample->span.nearly_dependent = resolution.nearly_dependent;
  sample->covariance = resolution.matrix;
  sample->basis = resolution.basis;
  sample->lost_count = resolution.lost_count;
  sample->lost = resolution.lost;
  sample->residue = resolution.residue;
  return ppca_sample_keep(run, sample, resolution.kept, resolution.count);
}

/* A fit of a given k whose caller wants no eigenvalues can skip them, if the rank is not in doubt.
 */
static ppca_status resolve_cheaply(ppca_run *run, ppca_sample *sample, const ppca_items *items) {
  ppca_definite definite = {0};
  if (ppca_can_skip_spectrum(run, sample))
    PPCA_TRY(ppca_check_definite(run, items, sample->grouped, &definite));
  if (!definite.clearly)
    return resolve(run, sample, items);
  sample->spectrum = (ppca_spectrum){sample->p, sample->n, run->options.centered, NULL};
  sample->span.rank = sample->p;
  sample->covariance = items->matrix;
  sample->logdet = definite.logdet;
  sample->unexplained = definite.unexplained;
  return PPCA_OK;
}

/* Wide data of which only the p x p moments are known. */
static ppca_status swap(ppca_run *run, ppca_sample *sample, const ppca_items *items, double rows) {
  PPCA_TRY(ppca_check_swap(run, sample, rows));
  const ppca_axes axes = {.values = ppca_doubles(run, sample->p)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_plain_axes(run, items->matrix, sample->p, &axes));
  double floor = items->tolerance * axes.values[0];
  for (size_t j = 0; j < sample->p; j++)
    floor = fmax(floor, ppca_item_floor(items, j));
  sample->covariance = items->matrix;
  return ppca_sample_spectrum(run, sample, axes.values, floor);
}

ppca_status ppca_sample_moments(ppca_run *run, ppca_sample *sample, ppca_moments *moments,
                                double tolerance, double divisor) {
  const size_t given = moments->p;
  const double n = sample->n = moments->n;
  double *variance = ppca_doubles(run, given), *rounding = ppca_doubles(run, given);
  double *offset = ppca_doubles(run, given), *inverse = ppca_doubles(run, given);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < given; j++)
    variance[j] = moments->scatter[j + j * given] / n;
  size_t *kept = NULL;
  const ppca_margins margins = {moments->mean, variance, NULL, moments->epsilon, n - divisor};
  PPCA_TRY(ppca_sample_margins(run, sample, &margins, &kept));

  const size_t p = sample->p;
  for (size_t j = 0; j < p; j++) {
    const double mean = moments->mean[kept[j]];
    inverse[j] = 1 / sample->scale[sample->columns[j]];
    offset[j] = sample->centred ? 0 : mean;
    rounding[j] =
        ppca_rounding(moments->epsilon, mean, variance[kept[j]]) * inverse[j] * inverse[j];
  }
  double *covariance = moments->scatter;
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      covariance[i + j * p] =
          covariance[kept[i] + kept[j] * given] * (inverse[i] * inverse[j] / n) +
          offset[i] * offset[j];

  const ppca_items items = {
      .count = p,
      .matrix = covariance,
      .rounding = rounding,
      .tolerance = fmax(tolerance, ppca_arithmetic_tolerance(p) + ppca_summing_tolerance(n)),

      .labels = sample->columns,
      .scale = sample->scale};
  sample->kind = PPCA_SAMPLE_COVARIANCE;
  if (ppca_needs_products(run, sample, moments->rows)) {
    ppca_sample_products(sample, moments->rows);
    return ppca_operator_of_matrix(run, covariance, p, &sample->products);
  }
  PPCA_TRY(ppca_sample_is_wide(sample, moments->rows) ? swap(run, sample, &items, moments->rows)
                                                      : resolve_cheaply(run, sample, &items));
  return ppca_operator_of_matrix(run, sample->covariance, sample->p, &sample->products);
}
