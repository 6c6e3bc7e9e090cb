/* The components that a selection has counted. With S the covariance in units of the noise, V a
 * basis of its leading eigenvectors, and V' S V = L L',
 *
 *   weights = V L^-T,   loadings = S weights */
#include "diagnose/internal.h"

static ppca_status find_axes(ppca_run *run, const ppca_components *components) {
  const size_t order = components->order, k = components->count, rank = components->spectrum.p;
  double *span = ppca_doubles(run, order * k), *image = ppca_doubles(run, order * k);
  double *root = ppca_doubles(run, k * k), *inverse = ppca_doubles(run, k * k);
  PPCA_TRY(ppca_leading_span(run, components->matrix, order, components->spectrum.values, rank,
                             components->sample->swapped && rank < order, k, span));
  ppca_multiply(order, k, order, ppca_plain(components->matrix, order), ppca_plain(span, order),
                image);
  ppca_multiply(k, k, order, ppca_transposed(span, order), ppca_plain(image, order), root);
  if (!ppca_cholesky(root, k))
    return PPCA_ERROR_NUMERICAL;
  ppca_identity(inverse, k);
  ppca_forward_solve(root, k, inverse, k);
  ppca_multiply(order, k, k, ppca_plain(span, order), ppca_transposed(inverse, k),
                components->weights);
  ppca_multiply(order, k, k, ppca_plain(image, order), ppca_transposed(inverse, k),
                components->loadings);
  return PPCA_OK;
}

/* In wide data, a continuum of components would take with it the signs of what made it. */
static size_t count_to_fit(const ppca_components *components, size_t k) {
  const double *values = components->spectrum.values;
  const size_t few = components->order / 8 + 1;
  while (components->sample->swapped && k > few && values[k - 1] < PPCA_WIDE_GAP * values[k])
    k--;
  return k;
}

static ppca_status whiten(ppca_run *run, ppca_components *components) {
  const size_t p = components->order;
  double *matrix = ppca_doubles(run, p * p);
  const ppca_axes axes = {.values = ppca_doubles(run, p)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      matrix[i + j * p] = components->matrix[i + j * p] / components->unit[i] / components->unit[j];
  components->matrix = matrix;
  components->spectrum.values = axes.values;
  return ppca_principal_axes_of(run, matrix, p, &axes);
}

ppca_status ppca_components_of(ppca_run *run, const ppca_sample *sample, const double *unit,
                               size_t k, ppca_components *components) {
  const bool wide = sample->kind == PPCA_SAMPLE_GRAM;
  const size_t order = wide ? sample->gram->order : sample->p;
  *components =
      (ppca_components){sample, unit, order, wide ? sample->gram->matrix : sample->covariance,
                        .spectrum = sample->spectrum};
  if (unit)
    PPCA_TRY(whiten(run, components));
  const ppca_spectrum *spectrum = &components->spectrum;
  const ppca_edge edge = ppca_edge_of(spectrum->n, spectrum->p, k);
  components->noise = ppca_isotropic_noise(spectrum->values, spectrum->p, k);
  components->gap = spectrum->values[k - 1] / spectrum->values[k];
  components->statistic = ppca_above_edge(edge, spectrum->values[k] / components->noise);

  const size_t count = components->count = count_to_fit(components, k);
  components->weights = ppca_doubles(run, order * count);
  components->loadings = ppca_doubles(run, order * count);
  PPCA_TRY(ppca_allocated(run));
  return find_axes(run, components);
}

double ppca_leverage(const ppca_components *components, size_t i) {
  double sum = 0;
  for (size_t at = i; at < components->order * components->count; at += components->order)
    sum += components->weights[at] * components->loadings[at];
  return sum;
}
