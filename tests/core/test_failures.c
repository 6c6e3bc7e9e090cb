/* Every allocation fails in turn, and every poll cancels in turn, on each route through the core.
 * The call must say so, return no result and leak nothing. */
#include "support.h"

enum { N = 24, P = 5, WIDE = 40, CELLS = N * WIDE };

typedef struct Scene {
  ppca_input input;
  ppca_options options;
  double x[CELLS];
  size_t labels[2 * P], start[P + 1], index[CELLS];
} Scene;

static ppca_status fit_and_apply(const Scene *scene, size_t k, void **result) {
  ppca_model *model = NULL, *again = NULL;
  ppca_status status = ppca_fit(&scene->input, &scene->options, k, NULL, &model, NULL);
  double scores[CELLS], denoised[CELLS], filled[CELLS];
  for (int scoring = PPCA_SCORE_BARTLETT; !status && scoring <= PPCA_SCORE_PROJECTION; scoring++)
    status = ppca_apply(model, &scene->input.matrix, &scene->options,
                        &(ppca_row_results){(ppca_scoring)scoring, scores, denoised, filled, NULL},
                        NULL);
  ppca_options winner = scene->options;
  if (!status && winner.groups) {
    winner.groups += model->selection->structure * P;
    winner.structures = 1;
  }
  if (!status)
    status = ppca_fit(&scene->input, &winner, model->k, &model->selection->solution, &again, NULL);
  ppca_free(model);
  *result = again;
  return status;
}

static ppca_status select_and_fit(const void *context, void **result) {
  return fit_and_apply(context, PPCA_AUTO, result);
}

static ppca_status fit_two(const void *context, void **result) {
  return fit_and_apply(context, 2, result);
}

static ppca_status select_only(const void *context, void **result) {
  const Scene *scene = context;
  ppca_selection *selection = NULL;
  const ppca_status status = ppca_select(&scene->input, &scene->options, &selection, NULL);
  *result = selection;
  return status;
}

static ppca_status compare(const void *context, void **result) {
  const Scene *scene = context;
  ppca_comparison *comparison = NULL;
  const ppca_status status = ppca_compare(&scene->input, &scene->options, &comparison, NULL);
  *result = comparison;
  return status;
}

static ppca_status merge_and_use(const void *context, void **result) {
  const Scene *scene = context;
  const ppca_input blocks[] = {scene->input, scene->input};
  ppca_moments *moments = NULL;
  ppca_status status = ppca_merge_moments(blocks, 2, &scene->options, &moments, NULL);
  Scene merged = {.input = {.kind = PPCA_MOMENTS, .moments = moments}, .options = scene->options};
  double evidence = 0, error = 0;
  if (!status)
    status = ppca_evidence(&merged.input, &merged.options, 1, &evidence, &error, NULL);
  if (!status)
    status = select_only(&merged, result);
  ppca_free(moments);
  return status;
}

static ppca_status simulate_and_solve(const void *context, void **result) {
  const Scene *scene = context;
  const double eigenvalues[] = {4, 1, 1};
  double score = 0, posterior = 0;
  const ppca_family family = {1, 10, eigenvalues, eigenvalues, NULL, NULL};
  ppca_simulation *simulation = NULL;
  ppca_status status = ppca_sbic_solve(&family, &score, &posterior, NULL);
  if (!status)
    status = ppca_simulate(eigenvalues, 3, 10, &scene->options, &simulation, NULL);
  *result = simulation;
  return status;
}

static void survives(Scene *scene, test_action action) {
  fail_each_allocation(action, scene);
  cancel_at_each_poll(action, scene, &scene->options);
}

static void set_scene(Scene *scene, size_t n, size_t p) {
  double *x = planted(n, p, 2, 5);
  memcpy(scene->x, x, n * p * sizeof *x);
  free(x);
  scene->input = rows_of(scene->x, n, p);
  scene->options = default_options();
  scene->options.runs = 2;
  scene->options.draws = 3;
  scene->options.shape = scene->options.precision = 1;
}

TEST(isotropic_routes_survive) {
  Scene scene;
  set_scene(&scene, N, P);
  for (size_t i = 0; i < N; i++)
    scene.x[i] *= 1e8;
  survives(&scene, select_and_fit);
  survives(&scene, compare);
  set_scene(&scene, N, P);
  for (int rotation = PPCA_ROTATE_PROMAX; rotation <= PPCA_ROTATE_OBLIMIN; rotation++) {
    scene.options.rotation = (ppca_rotation)rotation;
    survives(&scene, fit_two);
  }
}

static ppca_status fit_and_assess(const void *context, void **result) {
  const Scene *scene = context;
  double scores[N];
  ppca_model *model = NULL;
  ppca_assessment *assessment = NULL;
  ppca_options options = scene->options;
  ppca_status status = ppca_fit(&scene->input, &options, 1, NULL, &model, NULL);
  if (status == PPCA_OK) {
    options.prepared = &model->selection->prepared;
    model->n++; /* so that the rows count as new */
    status = ppca_apply(model, &scene->input.matrix, &options,
                        &(ppca_row_results){PPCA_SCORE_TENBERGE, .scores = scores}, NULL);
  }
  if (status == PPCA_OK)
    status = ppca_assess(model, &scene->input, &options, &assessment, NULL);
  ppca_free(model);
  *result = assessment;
  return status;
}

TEST(scaled_tests_survive) {
  Scene scene;
  double weights[N];
  set_scene(&scene, N, P);
  for (size_t i = 0; i < N; i++)
    weights[i] = 1 + (double)(i % 3);
  scene.x[1] = NAN;
  scene.options.weights = weights;
  scene.options.weight_count = N;
  scene.options.starts = 1;
  survives(&scene, fit_and_assess);
  for (size_t at = N; at < (size_t)N * P; at++)
    scene.x[at] = scene.x[at] > 0;
  scene.options.estimator = PPCA_ESTIMATOR_DWLS;
  survives(&scene, fit_and_assess);
}

TEST(factor_routes_survive) {
  Scene scene;
  set_scene(&scene, N, P);
  use_both_structures(&scene.options, scene.labels, P);
  scene.options.starts = 10;
  scene.options.max_components = 2;
  survives(&scene, select_and_fit);
  survives(&scene, fit_two);
}

static void add_total(Scene *scene, double error) {
  for (size_t i = 0; i < N; i++)
    scene->x[i + (size_t)(P - 1) * N] = scene->x[i] + scene->x[i + N] + error * sin((double)i);
}

TEST(dependent_and_wide_routes_survive) {
  Scene scene;
  set_scene(&scene, N, P);
  add_total(&scene, 0);
  survives(&scene, select_and_fit);
  add_total(&scene, 1e-4);
  survives(&scene, select_only);
  set_scene(&scene, 6, WIDE);
  for (size_t j = 0; j < WIDE; j++)
    scene.x[5 + j * 6] = scene.x[j * 6];
  survives(&scene, select_and_fit);
  survives(&scene, compare);
  survives(&scene, merge_and_use);
}

static void fix_sums(Scene *scene, double error) {
  for (size_t i = 0; i < N; i++) {
    double sum = 0;
    for (size_t j = 0; j < P; j++)
      sum += scene->x[i + j * N];
    for (size_t j = 0; j < P; j++)
      scene->x[i + j * N] += error * sin((double)(i * j)) - sum / P;
  }
}

TEST(projected_routes_survive) {
  for (size_t rounded = 0; rounded < 2; rounded++) {
    Scene scene;
    set_scene(&scene, N, P);
    fix_sums(&scene, 1e-3 * (double)rounded);
    use_both_structures(&scene.options, scene.labels, P);
    scene.options.starts = scene.options.max_components = 1;
    survives(&scene, select_and_fit);
  }
}

TEST(missing_routes_survive) {
  Scene scene;
  set_scene(&scene, N, P);
  scene.x[1] = scene.x[N + 1] = scene.x[2 * N + 3] = NAN;
  scene.options.max_components = 2;
  survives(&scene, select_and_fit);
  use_both_structures(&scene.options, scene.labels, P);
  scene.options.starts = 2;
  scene.options.max_components = 1;
  survives(&scene, select_and_fit);
  scene.options.rank_deficient = PPCA_RANK_DROP;
  scene.options.max_components = 0;
  add_total(&scene, 0);
  survives(&scene, select_only);
  scene.options.missing = PPCA_MISSING_DROP;
  survives(&scene, merge_and_use);
  scene.options.missing = PPCA_MISSING_EM;
  for (size_t i = 0; i < N; i++) {
    scene.x[i + N] = scene.x[i];
    scene.x[i + (2 + i % 2) * N] = NAN;
  }
  survives(&scene, select_only);
}

TEST(sparse_and_summarised_routes_survive) {
  Scene scene;
  set_scene(&scene, N, P);
  for (size_t at = 0; at < (size_t)N * P; at++)
    scene.index[at] = 20 * (at % N) + at / N % 2;
  for (size_t j = 0; j <= P; j++)
    scene.start[j] = j * N;
  scene.input.matrix =
      (ppca_matrix){scene.x, (size_t)20 * N, P, PPCA_DOUBLE, scene.start, scene.index};
  survives(&scene, select_only);
  const double singular[] = {2, 1, 3, 1, 2, 3, 3, 3, 6};
  for (int kind = PPCA_ROWS; kind <= PPCA_EIGENVALUES; kind++) {
    scene.input = rows_of(singular, 3, kind == PPCA_EIGENVALUES ? 1 : 3);
    scene.input.kind = (ppca_input_kind)kind;
    scene.input.n = 50;
    survives(&scene, select_only);
  }
}

TEST(simulations_survive) {
  const char *const methods[] = {"sbic", "ng1", "parallel"};
  Scene scene;
  set_scene(&scene, N, P);
  scene.options.runs = 100; /* enough for a second thread */
  fail_each_allocation(simulate_and_solve, &scene);
  scene.options.runs = 2;
  scene.options.methods = methods;
  scene.options.method_count = 3;
  survives(&scene, simulate_and_solve);
}
