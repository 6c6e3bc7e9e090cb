/* Rough leading eigenvectors, for a small part of the cost of the eigenvalues that are known. */
#include "diagnose/internal.h"

#include <string.h>

/* Each step of subspace iteration shrinks the error by the ratio of the next eigenvalue to the
 * last, both less the middle of the rest. An error of this size does not change any symptom. */
static const double rough = 0.05;
enum { MOST_STEPS = 6 };

/* Pivoted Cholesky of the matrix less its noise: columns that nearly span the components. */
static void start_axes(const ppca_components *components, double *left, double *axes) {
  const size_t order = components->order;
  for (size_t i = 0; i < order; i++)
    left[i] = components->matrix[i + i * order] - components->noise;
  for (size_t h = 0; h < components->count; h++) {
    size_t pivot = 0;
    for (size_t i = 1; i < order; i++)
      pivot = left[i] > left[pivot] ? i : pivot;
    double *axis = axes + h * order;
    memcpy(axis, components->matrix + pivot * order, order * sizeof *axis);
    axis[pivot] -= components->noise;
    for (const double *before = axes; before < axis; before += order)
      for (size_t i = 0; i < order; i++)
        axis[i] -= before[pivot] * before[i];
    const double inverse = 1 / sqrt(fmax(left[pivot], rough * components->noise));
    for (size_t i = 0; i < order; i++) {
      axis[i] *= inverse;
      left[i] -= axis[i] * axis[i];
    }
    left[pivot] = -INFINITY;
  }
}

/* Gram and Schmidt's method. With `images`, the matrix times the axes, it makes the scores
 * orthonormal instead, and keeps the images in step. */
static void orthonormalise(size_t order, size_t count, double *axes, double *images) {
  for (size_t h = 0; h < count; h++) {
    double *axis = axes + h * order, *image = images ? images + h * order : axis;
    for (size_t g = 0; g < h; g++) {
      const double overlap = ppca_dot(order, axes + g * order, image);
      for (size_t i = 0; i < order; i++)
        axis[i] -= overlap * axes[i + g * order];
      for (size_t i = 0; images && i < order; i++)
        image[i] -= overlap * images[i + g * order];
    }
    const double inverse = 1 / sqrt(ppca_dot(order, axis, image));
    for (size_t i = 0; i < order; i++)
      axis[i] *= inverse;
    for (size_t i = 0; images && i < order; i++)
      image[i] *= inverse;
  }
}

static void apply_matrix(const ppca_components *components) {
  const size_t order = components->order;
  ppca_multiply(order, components->count, order, ppca_plain(components->matrix, order),
                ppca_plain(components->weights, order), components->loadings);
}

/* Centred rows have lost the constant vector, whose eigenvalue of 0 a shift would magnify. */
static void tidy_axes(const ppca_components *components) {
  const size_t order = components->order, count = components->count;
  for (size_t h = 0; components->sample->swapped && components->spectrum.p < order && h < count;
       h++) {
    double *axis = components->weights + h * order, mean = 0;
    for (size_t i = 0; i < order; i++)
      mean += axis[i] / (double)order;
    for (size_t i = 0; i < order; i++)
      axis[i] -= mean;
  }
  orthonormalise(order, count, components->weights, NULL);
}

static ppca_status iterate_axes(ppca_run *run, const ppca_components *components) {
  const size_t order = components->order, count = components->count;
  const double *values = components->spectrum.values;
  const double shift = (values[count] + values[components->spectrum.p - 1]) / 2;
  start_axes(components, components->loadings, components->weights);
  tidy_axes(components);
  double error = 1;
  for (size_t step = 0; step < MOST_STEPS && error > rough; step++) {
    apply_matrix(components);
    for (size_t at = 0; at < order * count; at++)
      components->weights[at] = components->loadings[at] - shift * components->weights[at];
    tidy_axes(components);
    error *= (values[count] - shift) / (values[count - 1] - shift);
    PPCA_TRY(ppca_poll(run));
  }
  apply_matrix(components);
  orthonormalise(order, count, components->weights, components->loadings);
  return PPCA_OK;
}

/* Quicker where the components are many. */
static ppca_status decompose(ppca_run *run, const ppca_components *components) {
  const size_t order = components->order;
  const ppca_axes axes = {ppca_doubles(run, order), components->count, components->weights};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_plain_axes(run, components->matrix, order, &axes));
  for (size_t h = 0; h < components->count; h++) {
    const double sd = sqrt(axes.values[h]);
    for (size_t at = h * order; at < (h + 1) * order; at++) {
      components->loadings[at] = components->weights[at] * sd;
      components->weights[at] /= sd;
    }
  }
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
  return ppca_plain_axes(run, matrix, p, &axes);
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
  components->excess = (spectrum->values[k] / components->noise - edge.centre) / edge.scale;

  const size_t count = components->count = count_to_fit(components, k);
  components->weights = ppca_doubles(run, order * count);
  components->loadings = ppca_doubles(run, order * count);
  PPCA_TRY(ppca_allocated(run));
  const bool singular = !wide && spectrum->p < order;
  return (singular || 3 * count > order ? decompose : iterate_axes)(run, components);
}

double ppca_leverage(const ppca_components *components, size_t i) {
  double sum = 0;
  for (size_t at = i; at < components->order * components->count; at += components->order)
    sum += components->weights[at] * components->loadings[at];
  return sum;
}
