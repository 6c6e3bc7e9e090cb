/* The finder's input: S = D^-1 (scatter / n) D^-1 with D = diag(scale), and a bound on what the
 * precision of the data and of the arithmetic leaves uncertain in it. */
#include "dependence/internal.h"

/* Summing n rows adds an error of about sqrt(n) roundings. Larger n come from frequencies. */
static const double most_rows = 1e9;

ppca_status ppca_gramian_of(ppca_run *run, const ppca_moments *moments, const size_t *labels,
                            const double *scale, bool centred, ppca_gramian *gramian) {
  const size_t p = moments->p;
  const double n = moments->n, *mean = moments->mean;
  double *matrix = moments->scatter, *rounding = ppca_doubles(run, 2 * p), *inverse = rounding + p;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    inverse[j] = scale ? 1 / scale[labels[j]] : 1;
    rounding[j] = ppca_rounding_variance(moments->epsilon, mean[j], matrix[j + j * p] / n) *
                  inverse[j] * inverse[j];
  }
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < p; i++)
      matrix[i + j * p] = matrix[i + j * p] * (inverse[i] * inverse[j] / n) +
                          (centred ? 0 : mean[i] * inverse[i] * (mean[j] * inverse[j]));
  *gramian = (ppca_gramian){.count = p,
                            .matrix = matrix,
                            .rounding = rounding,
                            .tolerance = ppca_arithmetic_tolerance(p) +
                                         sqrt(fmin(n, most_rows)) * DBL_EPSILON,
                            .observations = moments->rows,
                            .n = n,
                            .labels = labels,
                            .mean = mean,
                            .scale = scale};
  return PPCA_OK;
}

ppca_status ppca_gramian_of_rows(ppca_run *run, const ppca_view *view, bool centred,
                                 ppca_gramian *gramian) {
  ppca_moments moments;
  bool finite = false;
  PPCA_TRY(ppca_moments_of(run, view, &moments, &finite));
  return ppca_gramian_of(run, &moments, view->columns, NULL, centred, gramian);
}

double ppca_rank_tolerance(const ppca_gramian *gramian, double largest) {
  double least = gramian->tolerance * largest;
  for (size_t i = 0; i < gramian->count; i++)
    least = fmax(least, ppca_rounding_of(gramian, i));
  return least;
}

ppca_phrase ppca_name_vectors(const ppca_run *run, const ppca_gramian *gramian, const bool *flags) {
  return gramian->are_rows ? ppca_name_rows(flags, gramian->labels, gramian->count)
                           : ppca_name_columns(run, flags, gramian->labels, gramian->count);
}

ppca_status ppca_sub_gramian(ppca_run *run, const ppca_gramian *gramian, const size_t *kept,
                             size_t count, ppca_gramian *part) {
  double *matrix = ppca_doubles(run, count * count), *rounding = ppca_doubles(run, count);
  double *mean = ppca_doubles(run, count);
  size_t *labels = ppca_scratch(run, count, sizeof *labels);
  PPCA_TRY(ppca_allocated(run));
  ppca_gather(gramian->matrix, gramian->count, kept, count, kept, count, matrix);
  for (size_t i = 0; i < count; i++) {
    labels[i] = gramian->labels[kept[i]];
    rounding[i] = gramian->rounding ? gramian->rounding[kept[i]] : 0;
    mean[i] = gramian->mean ? gramian->mean[kept[i]] : 0;
  }
  *part = *gramian;
  part->count = count;
  part->matrix = matrix;
  part->rounding = rounding;
  part->labels = labels;
  part->mean = mean;
  return gramian->double_centred ? ppca_double_centre(run, matrix, count) : PPCA_OK;
}
