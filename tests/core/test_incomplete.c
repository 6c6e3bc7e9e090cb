/* The loops and the gradient behind the fits with missing cells, and their failure paths. */
#include "support.h"

#include "base/base.h"
#include "incomplete/internal.h"

enum { SYSTEMS = 3 };

/* Packed matrices R R' + I, and then the vectors. */
static double *make_systems(size_t order) {
  const size_t size = ppca_triangle(order);
  double *root = planted(order, order + SYSTEMS, 1, order);
  double *packed = calloc(SYSTEMS * (size + order), sizeof *packed);
  for (size_t s = 0; s < SYSTEMS; s++)
    for (size_t i = 0; i < order; i++) {
      packed[SYSTEMS * size + s * order + i] = root[i + s * order];
      for (size_t j = 0; j <= i; j++)
        packed[s * size + ppca_triangle(i) + j] =
            ppca_dot(order, root + (i + s) * order, root + (j + s) * order) + (i == j);
    }
  free(root);
  return packed;
}

static void check_system(size_t order, const double *given, const double *side,
                         const ppca_systems *solved, size_t s) {
  double *square = malloc(order * order * sizeof *square);
  for (size_t i = 0; i < order; i++)
    for (size_t j = 0; j <= i; j++)
      square[i + j * order] = given[ppca_triangle(i) + j];
  assert_near(solved->logdet[s], ppca_invert_definite(square, order), 1e-8);
  for (size_t i = 0; i < order; i++) {
    assert_near(solved->vectors[s * order + i], ppca_dot(order, square + i * order, side), 1e-9);
    for (size_t j = 0; j <= i; j++)
      assert_near(solved->matrices[s * solved->matrix_step + ppca_triangle(i) + j],
                  square[i + j * order], 1e-10);
  }
  free(square);
}

/* Without `loops`, by whatever ppca_solve_systems chooses. */
static void check_sweep(ppca_run *run, const ppca_simd *loops, size_t order) {
  const size_t size = ppca_triangle(order);
  double *given = make_systems(order), *own = make_systems(order), logdet[SYSTEMS];
  double *room = ppca_doubles(run, ppca_sweep_workspace(order));
  size_t rank[SYSTEMS];
  const ppca_systems systems = {SYSTEMS, order,  own, own + SYSTEMS * size, size, order,
                                NULL,    logdet, rank};
  for (size_t first = 0; loops && first < SYSTEMS; first += loops->lanes)
    loops->sweep(&systems, first, room);
  if (!loops)
    assert_ok(ppca_solve_systems(run, &systems));
  for (size_t s = 0; s < SYSTEMS; s++)
    check_system(order, given + s * size, given + SYSTEMS * size + s * order, &systems, s);
  free(given);
  free(own);
}

TEST(every_build_of_the_sweep_agrees_with_lapack) {
  ppca_run run;
  assert_ok(ppca_begin(&run, NULL, NULL));
  for (size_t variant = 0; ppca_simd_build(variant); variant++)
    for (size_t order = 1; order <= 13; order++)
      check_sweep(&run, ppca_simd_build(variant), order);
  check_sweep(&run, NULL, 130);
  ppca_finish(&run, PPCA_OK);
}

TEST(every_build_sums_picked_rows) {
  enum { WIDTH = 104, ROWS = 6 };
  const uint32_t rows[] = {4, 0, 5, 2, 1};
  const double factors[] = {2, -1, 0.5, 3, 1};
  const ppca_sparse_vector picks = {5, rows, factors, 0, NULL};
  double *table = planted(WIDTH, ROWS, 1, 1);
  for (size_t variant = 0; ppca_simd_build(variant); variant++) {
    const ppca_simd *loops = ppca_simd_build(variant);
    double sum[WIDTH] = {0}, spread[WIDTH * ROWS] = {0}, dots[5];
    loops->gather(&picks, WIDTH, table, sum);
    loops->scatter(&picks, WIDTH, sum, spread);
    loops->dots(&picks, WIDTH, table, sum, dots);
    for (size_t at = 0; at < WIDTH; at++) {
      double expected = 0;
      for (size_t e = 0; e < picks.count; e++) {
        expected += factors[e] * table[at + rows[e] * WIDTH];
        assert_near(spread[at + rows[e] * WIDTH], factors[e] * sum[at], 1e-12);
      }
      assert_near(sum[at], expected, 1e-12);
    }
    for (size_t e = 0; e < picks.count; e++)
      assert_near(dots[e], ppca_dot(WIDTH, table + rows[e] * WIDTH, sum), 1e-8);
  }
  free(table);
}

/* A gap in about every `period`-th cell. */
static double *with_gaps(size_t n, size_t p, size_t period) {
  double *x = planted(n, p, 2, 1);
  for (size_t at = 0; at < n * p; at++)
    x[at] = (at * at / 7 + at) % period == 0 ? NAN : x[at];
  return x;
}

static void check_gradient(ppca_run *run, const ppca_scores_problem *problem) {
  const double step = 1e-5;
  const ppca_layout layout = ppca_layout_of(problem, 2);
  double *state = planted(layout.size, 1, 0, 2);
  for (size_t j = 0; j < layout.p; j++) {
    state[j * layout.width] = problem->nuisance[j];
    state[ppca_variances_at(&layout) + j] = 1 + (double)(j % 3);
  }
  ppca_evaluation at = {.gradient = ppca_doubles(run, layout.size)}, up = {0}, down = {0};
  assert_ok(ppca_evaluate_state(run, &layout, state, &at));
  for (size_t i = 0; i < layout.size; i++) {
    if (i < ppca_variances_at(&layout) && i % layout.width == 0)
      continue;
    state[i] += step;
    assert_ok(ppca_evaluate_state(run, &layout, state, &up));
    state[i] -= 2 * step;
    assert_ok(ppca_evaluate_state(run, &layout, state, &down));
    state[i] += step;
    assert_near(at.gradient[i], (up.loglik - down.loglik) / (2 * step), 1e-5);
  }
  free(state);
}

TEST(the_gradient_is_that_of_the_likelihood_in_every_role) {
  enum { N = 9, P = 16 };
  double *x = with_gaps(N, P, 5), location[P] = {0}, scale[P], fixed[P];
  const ppca_input input = rows_of(x, N, P);
  ppca_run run;
  ppca_view view;
  assert_ok(ppca_begin(&run, NULL, NULL));
  assert_ok(ppca_view_of(&run, &input.matrix, NULL, &view));
  for (ppca_roles roles = PPCA_BY_ROWS; roles <= PPCA_SWAPPED; roles++) {
    for (size_t j = 0; j < P; j++) {
      scale[j] = 1;
      fixed[j] = 1 / sqrt(roles == PPCA_SWAPPED ? N : P);
    }
    ppca_cells cells;
    assert_ok(ppca_cells_of(&run, &view, location, scale, roles, &cells));
    ppca_scores_problem problem = {&cells, true, 1, .nuisance = fixed};
    assert_ok(ppca_scores_problem_init(&run, &problem));
    check_gradient(&run, &problem);
  }
  ppca_finish(&run, PPCA_OK);
  free(x);
}

typedef struct Call {
  ppca_input input;
  ppca_options options;
  size_t k;
} Call;

static ppca_status fit(const void *context, void **result) {
  const Call *call = context;
  return ppca_fit(&call->input, &call->options, call->k, NULL, (ppca_model **)result, NULL);
}

static void check_failures(Call *call) {
  fail_each_allocation(fit, call);
  cancel_at_each_poll(fit, call, &call->options);
}

TEST(wide_fits_survive_failure) {
  enum { N = 7, P = 9 };
  double *x = with_gaps(N, P, 17);
  size_t labels[2 * P];
  Call call = {rows_of(x, N, P), default_options(), PPCA_AUTO};
  call.options.max_components = 1;
  call.options.check = false;
  check_failures(&call);
  use_both_structures(&call.options, labels, P);
  call.options.starts = 3;
  call.k = 1;
  check_failures(&call);
  free(x);
}

TEST(the_search_for_relations_survives_failure) {
  enum { N = 50, P = 6 };
  double *x = planted(N, P, 1, 1);
  for (size_t i = 0; i < N; i++) {
    x[i + 2 * N] = x[i] + x[i + N];
    x[i + (i % 10 > 0 ? 3 + i % 3 : 0) * N] = NAN;
  }
  Call call = {rows_of(x, N, P), default_options(), 0};
  ppca_model *model = NULL;
  assert_ok(fit(&call, (void **)&model));
  assert_int_equal(model->derived_count, 1);
  ppca_free(model);
  check_failures(&call);
  free(x);
}
