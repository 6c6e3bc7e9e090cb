/* Parallel analysis (Horn, 1965): each eigenvalue of the correlation matrix, less its 95th
 * percentile in samples of independent normal columns. */
#include "criteria/criteria.h"

typedef struct NullStudy {
  size_t p, runs, levels;
  double freedom;
  double *values; /* runs x levels */
} NullStudy;

/* With fewer degrees of freedom than columns, the correlation matrix has the non-zero eigenvalues
 * of the sum of u u' over p random unit vectors. */
static ppca_status wide_null(ppca_run *run, ppca_random *random, size_t p, size_t order,
                             double *matrix) {
  enum { WIDTH = 128 };
  double *panel = ppca_doubles(run, order * WIDTH);
  PPCA_TRY(ppca_allocated(run));
  for (size_t first = 0; first < p; first += WIDTH) {
    const size_t width = ppca_min(WIDTH, p - first);
    ppca_normals(random, panel, order * width);
    for (double *u = panel; u < panel + order * width; u += order)
      ppca_normalise_vector(u, order);
    ppca_add_square(order, width, 1, ppca_plain(panel, order), matrix, order);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static ppca_status null_run(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const NullStudy *study = context;
  const size_t order = study->freedom < (double)study->p ? (size_t)study->freedom : study->p;
  /* Streams from the top are apart from those of a simulation's own runs. */
  ppca_random random = ppca_random_stream(run->options->seed, UINT64_MAX - index);
  double *matrix = ppca_zeros(run, order * order), *ascending = ppca_doubles(run, order);
  PPCA_TRY(ppca_allocated(run));
  if (order < study->p) {
    PPCA_TRY(wide_null(run, &random, study->p, order, matrix));
  } else {
    PPCA_TRY(ppca_wishart(run, &random, study->freedom, matrix, order));
    PPCA_TRY(ppca_correlation(run, matrix, order, &matrix));
  }
  PPCA_TRY(ppca_eigen(run, matrix, order, ascending, false));
  for (size_t i = 0; i < study->levels; i++)
    study->values[index + i * study->runs] = i < order ? ascending[order - 1 - i] : 0;
  return PPCA_OK;
}

ppca_status ppca_parallel_thresholds(ppca_run *run, size_t p, double freedom, size_t runs,
                                     size_t levels, double *thresholds) {
  const double order = fmin((double)p, freedom);
  NullStudy study = {p, runs, levels, freedom, ppca_scratch(run, runs, levels * sizeof(double))};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = null_run,
                                           .context = &study,
                                           .count = runs,
                                           .work = (double)runs * (double)p * order * (order + 500),
                                           .stage = "parallel analysis"}));
  for (size_t i = 0; i < levels; i++)
    thresholds[i] = ppca_upper_percentile(study.values + i * runs, runs);
  return PPCA_OK;
}

ppca_status ppca_score_parallel(ppca_run *run, const ppca_case *data, double *scores) {
  const ppca_sample *sample = data->analysis->sample;
  ppca_scree scree;
  PPCA_TRY(ppca_scree_of(run, data->analysis, NULL, &scree));
  if (!data->thresholds)
    PPCA_TRY(
        ppca_parallel_thresholds(run, sample->p, scree.freedom, data->runs, data->levels, scores));
  for (size_t i = 0; i < data->levels; i++)
    scores[i] = scree.values[i] - (data->thresholds ? data->thresholds[i] : scores[i]);
  return PPCA_OK;
}
