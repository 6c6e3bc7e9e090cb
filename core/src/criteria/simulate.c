/* Success rates of the criteria. Every run has its own random stream, and takes the same
 * route through the library as a user's data. */
#include "criteria/criteria.h"

#include <float.h>

typedef struct Study {
  size_t p, levels;
  double n;
  double *spread; /* population standard deviations, in units of the smallest */
  ppca_method_set methods;
  double *thresholds;
  ppca_ng_prior priors[PPCA_MAX_CRITERIA];
  ppca_simulation *result;
} Study;

/* The sample covariance comes straight from Wishart's distribution where that is enough. */
static ppca_status draw(ppca_run *run, const Study *study, ppca_random *random, ppca_input *input) {
  const size_t p = study->p;
  const bool rows = study->methods.traits & PPCA_NEEDS_ROWS || study->n <= (double)p;
  const size_t height = rows ? (size_t)study->n : p;
  double *values = ppca_scratch(run, height, p * sizeof *values);
  PPCA_TRY(ppca_allocated(run));
  if (rows)
    ppca_normals(random, values, height * p);
  else
    PPCA_TRY(ppca_wishart(run, random, study->n - 1, values, p));
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < height; i++)
      values[i + j * height] *= study->spread[j] * (rows ? 1 : study->spread[i] / (study->n - 1));
  *input = (ppca_input){.kind = rows ? PPCA_ROWS : PPCA_COVARIANCE,
                        .matrix = {.values = values, .rows = height, .columns = p},
                        .n = study->n};
  return PPCA_OK;
}

/* Wide rows U D V' need no p x p rotation: it would turn V into a uniformly distributed frame, as
 * the orthogonal factor of a normal matrix is. */
static ppca_status rotate_wide(ppca_run *run, ppca_random *random, ppca_input *input) {
  const size_t n = input->matrix.rows, p = input->matrix.columns;
  const double *rows = input->matrix.values;
  double *frame = ppca_doubles(run, p * n), *turned = ppca_doubles(run, n * p);
  double *left = ppca_doubles(run, n * n), *mix = ppca_doubles(run, n * n);
  double *root = ppca_doubles(run, n * n), *values = ppca_doubles(run, n);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < n; i++)
      frame[j + i * p] = rows[i + j * n];
  PPCA_TRY(ppca_svd(run, frame, p, n, values, left));
  for (size_t at = 0; at < n * n; at++)
    left[at] *= values[at / n];
  ppca_normals(random, frame, p * n);
  PPCA_TRY(ppca_svd(run, frame, p, n, values, mix));
  ppca_multiply(n, n, n, ppca_plain(left, n), ppca_plain(mix, n), root);
  ppca_multiply(n, p, n, ppca_plain(root, n), ppca_transposed(frame, p), turned);
  input->matrix.values = turned;
  return PPCA_OK;
}

/* A criterion of the correlation matrix would see nothing in independent columns. The others do not
 * notice a rotation. */
static ppca_status rotate(ppca_run *run, ppca_random *random, ppca_input *input) {
  const size_t height = input->matrix.rows, p = input->matrix.columns;
  if (height < p)
    return rotate_wide(run, random, input);
  double *rotation = ppca_doubles(run, p * p), *once = ppca_doubles(run, height * p);
  double *twice = input->kind == PPCA_ROWS ? once : ppca_doubles(run, p * p);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_random_orthogonal(run, random, rotation, p));
  ppca_multiply(height, p, p, ppca_plain(input->matrix.values, height), ppca_plain(rotation, p),
                once);
  if (input->kind != PPCA_ROWS)
    ppca_multiply(p, p, p, ppca_transposed(rotation, p), ppca_plain(once, p), twice);
  input->matrix.values = twice;
  return PPCA_OK;
}

/* As in the paper's study, the lengths are from the true mean of zero, not from the sample's. */
static ppca_status measure_rows(ppca_run *run, const ppca_matrix *matrix, const double **squares) {
  const double *values = matrix->values;
  double *sums = ppca_zeros(run, matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < matrix->rows * matrix->columns; at += matrix->rows)
    for (size_t i = 0; i < matrix->rows; i++)
      sums[i] += values[at + i] * values[at + i];
  *squares = sums;
  return PPCA_OK;
}

static ppca_status one_run(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const Study *study = context;
  ppca_random random = ppca_random_stream(run->options->seed, index);
  ppca_input input;
  ppca_analysis analysis;
  ppca_case data = {
      .analysis = &analysis, .runs = PPCA_PARALLEL_RUNS, .thresholds = study->thresholds};
  double *scores = ppca_doubles(run, study->levels);
  PPCA_TRY(draw(run, study, &random, &input));
  if (study->methods.traits & PPCA_NEEDS_MATRIX)
    PPCA_TRY(rotate(run, &random, &input));
  if (study->methods.traits & PPCA_NEEDS_ROWS)
    PPCA_TRY(measure_rows(run, &input.matrix, &data.row_squares));
  const ppca_sample *sample = NULL;
  PPCA_TRY(ppca_sample_of(run, &input, PPCA_AUTO, &sample));
  PPCA_TRY(ppca_analyse(run, sample, NULL, &analysis));
  data.levels = analysis.lattice.levels;
  for (size_t i = 0; i < study->methods.count; i++) {
    data.prior = &study->priors[i];
    PPCA_TRY(ppca_judge(run, study->methods.criteria[i], &data, scores,
                        &study->result->tallies[i].k[index]));
  }
  return PPCA_OK;
}

static ppca_status read_population(ppca_run *run, const double *eigenvalues, Study *study,
                                   double *noise) {
  const size_t p = study->p;
  if (p == 0)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "there are no eigenvalues");
  PPCA_TRY(ppca_check_count(run, study->n, "n"));
  if (fmin((double)p, study->n) > PPCA_MAX_ORDER)
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE, "the smaller of n and p may be at most %d",
                     PPCA_MAX_ORDER);
  for (size_t i = 0; i < p; i++)
    if (!(eigenvalues[i] > 0 && isfinite(eigenvalues[i])))
      return PPCA_FAIL(run,
                       isnan(eigenvalues[i])   ? PPCA_ERROR_MISSING
                       : isinf(eigenvalues[i]) ? PPCA_ERROR_NONFINITE
                                               : PPCA_ERROR_OPTION,
                       "eigenvalue %zu is %g, but each must be positive and finite", i + 1,
                       eigenvalues[i]);
  double *values = study->spread = ppca_copy(run, eigenvalues, p);
  PPCA_TRY(ppca_allocated(run));
  ppca_sort_descending(values, p);
  *noise = values[p - 1];
  if (values[0] / *noise > 1e100)
    return PPCA_FAIL(run, PPCA_ERROR_NONFINITE,
                     "the eigenvalues span more than 100 orders of magnitude");
  /* Eigenvalues that were computed as equal differ by rounding. */
  const double rounding = fmin(4 * (double)p * DBL_EPSILON * values[0], 1e-6 * *noise);
  for (size_t i = 0; i < p; i++) {
    study->result->r += values[i] > *noise + rounding;
    values[i] = sqrt(values[i] / *noise);
  }
  study->levels = (size_t)fmin((double)p, study->n - 1);
  return PPCA_OK;
}

/* The paper centres the priors of NG1 and NG2 on the population. */
static ppca_status prepare_prior(ppca_run *run, const Study *study, unsigned traits, double noise,
                                 ppca_ng_prior *prior) {
  const double p = (double)study->p, trace = ppca_dot(study->p, study->spread, study->spread);
  *prior = (ppca_ng_prior){
      run->options->shape, run->options->precision * noise, study->p, study->levels, 0, NULL};
  if (traits & PPCA_NEEDS_TRUTH) {
    const double r = traits & PPCA_ASSUMES_FULL_RANK ? p - 1 : (double)study->result->r;
    prior->precision = p * (r + 0.1) / (1.05 * trace - p);
    prior->shape = prior->precision / 2;
  }
  return ppca_ng_tabulate(run, prior, trace);
}

static ppca_status prepare_criteria(ppca_run *run, Study *study, double noise) {
  ppca_simulation *result = study->result;
  PPCA_TRY(ppca_named_methods(run, &study->methods));
  for (size_t i = 0; !run->options->methods && i < 2; i++)
    ppca_add_method(&study->methods, ppca_criterion_at(i));
  result->count = study->methods.count;
  result->tallies = ppca_output(run, result->count, sizeof(ppca_tally));
  study->thresholds = ppca_doubles(run, study->levels);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < result->count; i++) {
    const ppca_criterion *criterion = study->methods.criteria[i];
    const char *obstacle = ppca_shape_obstacle(criterion, study->p, study->n - 1);
    if (obstacle)
      return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the method '%s' %s", criterion->name, obstacle);
    result->tallies[i] =
        (ppca_tally){criterion->name, ppca_output(run, result->runs, sizeof(size_t)), 0, 0};
    if (criterion->score == ppca_score_normal_gamma)
      PPCA_TRY(prepare_prior(run, study, criterion->traits, noise, &study->priors[i]));
    if (criterion->score == ppca_score_parallel)
      PPCA_TRY(ppca_parallel_thresholds(run, study->p, study->n - 1, PPCA_PARALLEL_RUNS,
                                        study->levels, study->thresholds));
  }
  return ppca_allocated(run);
}

static void count_up(ppca_simulation *result) {
  for (ppca_tally *tally = result->tallies; tally < result->tallies + result->count; tally++) {
    for (size_t i = 0; i < result->runs; i++) {
      tally->correct += tally->k[i] == result->r;
      tally->distance += fabs((double)tally->k[i] - (double)result->r);
    }
    tally->correct /= (double)result->runs;
    tally->distance /= (double)result->runs;
  }
}

static ppca_status simulate(ppca_run *run, const double *eigenvalues, Study *study,
                            ppca_simulation **result) {
  enum { DEFAULT_RUNS = 1000 };
  const ppca_options *options = run->options;
  if (!result || (study->p > 0 && !eigenvalues))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  if (options->groups || options->prior || options->standardize || !options->centered)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "a simulation uses centred, unscaled data, isotropic noise and no prior");
  study->result = ppca_output(run, 1, sizeof(ppca_simulation));
  PPCA_TRY(ppca_allocated(run));
  study->result->runs = options->runs == PPCA_AUTO ? DEFAULT_RUNS : options->runs;
  double noise = 0;
  PPCA_TRY(read_population(run, eigenvalues, study, &noise));
  PPCA_TRY(prepare_criteria(run, study, noise));
  const double each = 1e5 + 200 * (double)study->p * (double)study->levels;
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = one_run,
                                           .context = study,
                                           .count = study->result->runs,
                                           .work = each * (double)study->result->runs,
                                           .stage = "simulating"}));
  count_up(study->result);
  *result = study->result;
  return PPCA_OK;
}

ppca_status ppca_simulate(const double *eigenvalues, size_t p, double n,
                          const ppca_options *options, ppca_simulation **simulation,
                          ppca_report *report) {
  ppca_run run;
  Study study = {.p = p, .n = n};
  if (simulation)
    *simulation = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : simulate(&run, eigenvalues, &study, simulation));
}
