/* Achim's next eigenvalue sufficiency test. Eigenvalue k + 1 of the correlation matrix is held
 * against its 95th percentile in samples from the fitted model with k factors. */
#include "criteria/criteria.h"

/* An eigenvalue this many standard deviations above the first few samples needs no more of them. */
enum { FIRST_RUNS = 20 };
static const double beyond_doubt = 8;

/* The fit needs to be good only beside the sampling error, which is of the order 1 / n. */
static const double loglik_tolerance = 0.01;

typedef struct Surrogates {
  size_t p;
  double freedom;
  ppca_factors fit;
  size_t first;   /* run of the current batch */
  double *values; /* of each run */
} Surrogates;

/* Bartlett's triangular root of the cross-products of `freedom` standard normal rows. Unlike that
 * of ppca_wishart it may have fewer rows than columns. */
static void draw_root(ppca_random *random, double freedom, size_t height, size_t width,
                      double *root) {
  for (size_t j = 0; j < width; j++) {
    ppca_normals(random, root + j * height, ppca_min(j, height));
    if (j < height)
      root[j + j * height] = sqrt(ppca_random_chi_square(random, freedom - (double)j));
  }
}

static ppca_status one_run(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const Surrogates *study = context;
  const size_t p = study->p, k = study->fit.k,
               height = (size_t)fmin(study->freedom, (double)(p + k));
  const size_t order = ppca_min(height, p);
  double *scores = ppca_zeros(run, height * (k + p)), *square = ppca_zeros(run, order * order);
  double *ascending = ppca_doubles(run, order);
  PPCA_TRY(ppca_allocated(run));
  ppca_random random = ppca_random_stream(run->options->seed, UINT64_MAX - study->first - index);
  draw_root(&random, study->freedom, height, k + p, scores);
  double *rows = scores + height * k;
  for (size_t j = 0; j < p; j++) {
    double *x = rows + j * height;
    const double noise = sqrt(study->fit.psi[j]);
    for (size_t i = 0; i < height; i++)
      x[i] *= noise;
    for (size_t h = 0; h < k; h++)
      for (size_t i = 0; i <= h && i < height; i++)
        x[i] += scores[i + h * height] * study->fit.loadings[j + h * p];
    ppca_normalise_vector(x, height);
  }
  ppca_add_square(order, ppca_max(height, p), 1, (ppca_operand){rows, height, height >= p}, square,
                  order);
  PPCA_TRY(ppca_eigen(run, square, order, ascending, false));
  study->values[study->first + index] = k < order ? ascending[order - 1 - k] : 0;
  return PPCA_OK;
}

static ppca_status draw_runs(ppca_run *run, Surrogates *study, size_t first, size_t end) {
  const double p = (double)study->p, order = fmin(p, study->freedom);
  study->first = first;
  return ppca_parallel(run, &(ppca_loop){.task = one_run,
                                         .context = study,
                                         .count = end - first,
                                         .work = (double)(end - first) * p * order * (order + 500),
                                         .stage = "the next eigenvalue sufficiency test"});
}

static bool stands_far_above(double observed, const double *values, size_t count) {
  double mean = 0, variance = 0;
  for (size_t i = 0; i < count; i++)
    mean += values[i] / (double)count;
  for (size_t i = 0; i < count; i++)
    variance += (values[i] - mean) * (values[i] - mean) / (double)count;
  return observed > mean + beyond_doubt * sqrt(variance);
}

static ppca_status margin_of(ppca_run *run, Surrogates *study, size_t runs, double observed,
                             double *margin) {
  size_t drawn = ppca_min(FIRST_RUNS, runs);
  PPCA_TRY(draw_runs(run, study, 0, drawn));
  if (!stands_far_above(observed, study->values, drawn)) {
    PPCA_TRY(draw_runs(run, study, drawn, runs));
    drawn = runs;
  }
  *margin = observed - ppca_upper_percentile(study->values, drawn);
  return PPCA_OK;
}

ppca_status ppca_score_nest(ppca_run *run, const ppca_case *data, double *scores) {
  const ppca_sample *sample = data->analysis->sample;
  const size_t p = sample->p;
  double *matrix = NULL;
  ppca_scree scree;
  PPCA_TRY(ppca_correlations_of(run, data->analysis, &matrix));
  PPCA_TRY(ppca_scree_of(run, data->analysis, matrix, &scree));
  /* Rounded, so that rows, moments and a covariance matrix lead the fits along the same path. */
  for (size_t at = 0; at < p * p; at++)
    matrix[at] = ldexp(round(ldexp(matrix[at], 32)), -32);
  Surrogates study = {
      p,
      scree.freedom,
      {.psi = ppca_doubles(run, p), .loadings = ppca_doubles(run, p * data->levels)},
      .values = ppca_doubles(run, data->runs)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    study.fit.psi[j] = 1;
  for (size_t k = 0; k < data->levels; k++)
    scores[k] = NAN;
  for (size_t k = 0; k + 1 < data->levels && (k == 0 || scores[k - 1] > 0); k++) {
    study.fit.k = k;
    if (k > 0)
      PPCA_TRY(
          ppca_factors_of_matrix(run, matrix, p, sample->n, k - 1, loglik_tolerance, &study.fit));
    PPCA_TRY(margin_of(run, &study, data->runs, scree.values[k], &scores[k]));
  }
  return PPCA_OK;
}
