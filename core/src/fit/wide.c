/* Wide rows: the columns become zero-mean observations, of as many dimensions as the rows span. */
#include "fit/fit.h"

#include "dependence/dependence.h"
#include "fit/internal.h"

void ppca_sample_wide_column(const ppca_sample *sample, size_t j, double *out) {
  const size_t column = sample->columns[j];
  const double location = sample->location[column], inverse = 1 / sample->scale[column];
  ppca_gram_read(sample->gram, sample->rows.matrix, column, out);
  for (size_t i = 0; i < sample->gram->order; i++)
    out[i] = (out[i] - location) * inverse;
}

ppca_status ppca_sample_wide_rows(ppca_run *run, ppca_sample *sample, ppca_gram *gram) {
  const size_t n = gram->order;
  const ppca_margins margins = {gram->mean, gram->variance, NULL, ppca_epsilon(sample->rows.matrix),
                                1};
  size_t *kept = NULL;
  PPCA_TRY(ppca_sample_margins(run, sample, &margins, &kept));
  if (!ppca_sample_is_wide(sample, (double)n))
    return PPCA_OK;
  PPCA_TRY(ppca_check_swap(run, sample, (double)n));

  const double p = (double)sample->p;
  double *rounding = ppca_zeros(run, n);
  double *eigenvalues = ppca_zeros(run, sample->p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < sample->p; j++) {
    const double scale = sample->scale[sample->columns[j]];
    rounding[0] += ppca_rounding(margins.epsilon, gram->mean[kept[j]], gram->variance[kept[j]]) /
                   (scale * scale * p);
  }
  for (size_t i = 1; i < n; i++)
    rounding[i] = rounding[0];
  for (size_t i = 0; i < n * n; i++)
    gram->matrix[i] /= p;

  const ppca_items items = {.count = n,
                            .matrix = gram->matrix,
                            .rounding = rounding,
                            .tolerance = ppca_arithmetic_tolerance(n),
                            .centred = sample->centred,
                            .are_rows = true,
                            .labels = gram->rows};
  ppca_resolution resolution = {.spectrum = {.n = p}};
  PPCA_TRY(ppca_resolve_rank(run, &items, false, &resolution));
  sample->n = (double)resolution.count;
  sample->spectrum = resolution.spectrum;
  sample->span.rank = resolution.rank;
  sample->span.resolved = resolution.rule;
  sample->span.nearly_dependent = resolution.nearly_dependent;
  sample->span.eigenvalues = eigenvalues;
  sample->kind = PPCA_SAMPLE_GRAM;
  sample->swapped = true;
  sample->gram = gram;
  for (size_t i = 0; i < resolution.rank; i++)
    eigenvalues[i] = resolution.spectrum.values[i] * (p / sample->n);
  return PPCA_OK;
}
