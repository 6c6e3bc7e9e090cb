/* The covariance as an operator, and its leading eigenpairs, against whole matrices. */
#include "support.h"

#include "base/base.h"
#include "base/simd.h"
#include "factor/factor.h"

static double *normals(ppca_run *run, size_t count, uint64_t seed) {
  ppca_random random = ppca_random_stream(seed, 0);
  double *values = ppca_doubles(run, count);
  ppca_normals(&random, values, count);
  return values;
}

static ppca_matrix sparse_copy(ppca_run *run, const ppca_matrix *dense) {
  const size_t n = dense->rows, p = dense->columns;
  size_t *start = ppca_scratch_zeros(run, p + 1, sizeof *start), count = 0;
  size_t *index = ppca_scratch(run, n * p, sizeof *index);
  double *values = ppca_doubles(run, n * p);
  for (size_t j = 0; j < p; start[++j] = count)
    for (size_t i = 0; i < n; i++)
      if (ppca_element(dense, i, j) != 0) {
        values[count] = ppca_element(dense, i, j);
        index[count++] = i;
      }
  return (ppca_matrix){values, n, p, PPCA_DOUBLE, start, index};
}

/* Z, with each row times the root of its share. */
static double *plain_rows(ppca_run *run, const ppca_view *view, const double *location,
                          const double *scale) {
  const size_t n = view->matrix->rows;
  double *z = ppca_zeros(run, n * view->p);
  for (size_t j = 0; j < view->p; j++)
    for (size_t i = 0, column = view->columns[j]; i < n; i++)
      if (ppca_weight(view, i) > 0)
        z[i + j * n] = sqrt(ppca_weight(view, i) / view->n) *
                       (ppca_element(view->matrix, i, column) - (location ? location[column] : 0)) /
                       (scale ? scale[column] : 1);
  return z;
}

TEST(every_build_of_the_lanes_gives_the_plain_sums) {
  enum { INNER = 13, OUTER = 11, ROOM = INNER * PPCA_WIDEST_BLOCK };
  ppca_run run;
  assert_ok(ppca_begin(&run, NULL, NULL));
  const double *x = normals(&run, (size_t)INNER * OUTER, 1), *in = normals(&run, ROOM, 2);
  const ppca_sparse_vector segment = {INNER, .factors = x, .long_rows = ppca_sequence(&run, INNER)};
  for (size_t variant = 0; ppca_simd_build(variant); variant++)
    for (size_t width = PPCA_REGISTER; width <= PPCA_WIDEST_BLOCK; width += PPCA_REGISTER) {
      double expected[ROOM], product[ROOM] = {0}, counted[ROOM] = {0}, scattered[ROOM] = {0};
      ppca_multiply(width, OUTER, INNER, ppca_plain(in, width), ppca_plain(x, INNER), expected);
      const ppca_simd *lanes = ppca_simd_build(variant);
      lanes->multiply(&(ppca_tile){x, INNER, OUTER, 1, INNER}, width, in, product);
      lanes->gather(&segment, width, in, counted);
      lanes->scatter(&segment, width, in, scattered);
      for (size_t at = 0; at < width * OUTER; at++) {
        assert_near(product[at], expected[at], 1e-13);
        assert_near(counted[at], at < width ? expected[at] : 0, 1e-13);
        assert_near(scattered[at], x[at / width] * in[at % width], 1e-13);
      }
    }
  ppca_finish(&run, PPCA_OK);
}

static void check_products(ppca_run *run, const ppca_matrix *matrix, const double *counts,
                           const double *location, const double *scale) {
  enum { COUNT = 35 };
  ppca_view view;
  ppca_operator covariance;
  assert_ok(ppca_view_of(run, matrix, counts, &view));
  view.columns++, view.p--;
  const size_t n = matrix->rows, p = view.p;
  const double *z = plain_rows(run, &view, location, scale), *in = normals(run, p * COUNT, 3);
  double *scores = ppca_doubles(run, n * COUNT), *expected = ppca_doubles(run, p * COUNT);
  double *out = ppca_doubles(run, p * COUNT);
  ppca_multiply(n, COUNT, p, ppca_plain(z, n), ppca_plain(in, p), scores);
  ppca_multiply(p, COUNT, n, ppca_transposed(z, n), ppca_plain(scores, n), expected);
  assert_ok(ppca_operator_of_rows(run, &view, location, scale, &covariance));
  assert_ok(ppca_operator_apply(run, &covariance, NULL, in, COUNT, out));
  for (size_t at = 0; at < p * COUNT; at++)
    assert_near(out[at], expected[at], 1e-11);
  for (size_t j = 0; j < p; j++)
    assert_near(covariance.diagonal[j], ppca_dot(n, z + j * n, z + j * n), 1e-13);
}

/* Every fifth column is full and has a huge mean. Row 7 holds NaN, and has count 0. */
TEST(products_with_rows_keep_their_digits_in_every_storage_and_shape) {
  const size_t shapes[][2] = {{9, 4}, {5000, 70}, {30, 1500}};
  for (size_t shape = 0; shape < 3; shape++) {
    const size_t n = shapes[shape][0], p = shapes[shape][1];
    ppca_run run;
    assert_ok(ppca_begin(&run, NULL, NULL));
    double *x = normals(&run, n * p, 4), *counts = ppca_doubles(&run, n);
    double *location = ppca_doubles(&run, p), *scale = ppca_doubles(&run, p);
    int16_t *whole = ppca_scratch(&run, n * p, sizeof *whole);
    for (size_t at = 0; at < n * p; at++) {
      const size_t i = at % n, j = at / n;
      whole[at] = (int16_t)x[at];
      location[j] = j % 5 == 2 ? 1e9 : 0.3;
      scale[j] = 1 + (double)(j % 3);
      counts[i] = (double)((i + 1) % 4);
      x[at] = i == 7 ? NAN : j % 5 == 2 ? x[at] + 1e9 : fmax(x[at] - 0.5, 0);
    }
    const ppca_matrix dense = {x, n, p, PPCA_DOUBLE, NULL, NULL};
    const ppca_matrix integers = {whole, n, p, PPCA_INT16, NULL, NULL};
    const ppca_matrix sparse = sparse_copy(&run, &dense), thin = sparse_copy(&run, &integers);
    check_products(&run, &dense, counts, location, scale);
    check_products(&run, &sparse, counts, location, scale);
    check_products(&run, &integers, NULL, NULL, NULL);
    check_products(&run, &thin, NULL, NULL, scale);
    ppca_finish(&run, PPCA_OK);
  }
}

static ppca_status apply_stored(ppca_run *run, const void *context, const double *in, size_t count,
                                double *out) {
  return ppca_operator_apply(run, context, NULL, in, count, out);
}

/* The same covariance stored, as rows, and behind a function, which rules out a whole
 * decomposition. */
static void operators_of(ppca_run *run, const ppca_matrix *x, ppca_operator *operators) {
  const size_t n = x->rows, p = x->columns;
  ppca_view view;
  double *matrix = ppca_zeros(run, p * p);
  ppca_add_square(p, n, 1 / (double)n, ppca_transposed(x->values, n), matrix, p);
  ppca_mirror(matrix, p);
  assert_ok(ppca_view_of(run, x, NULL, &view));
  assert_ok(ppca_operator_of_matrix(run, matrix, p, &operators[0]));
  assert_ok(ppca_operator_of_rows(run, &view, NULL, NULL, &operators[1]));
  operators[2] = (ppca_operator){
      .p = p, .diagonal = operators[0].diagonal, .apply = apply_stored, .context = operators};
}

/* The eigenvalues of D S D by the Jacobi method, which keeps the small ones of graded columns. */
static double *exact_values(ppca_run *run, const ppca_matrix *x, const double *scaling) {
  const size_t n = x->rows, p = x->columns;
  double *a = ppca_doubles(run, n * p), *values = ppca_zeros(run, p);
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; i < n; i++)
      a[n >= p ? i + j * n : j + i * p] = ppca_element(x, i, j) * scaling[j] / sqrt((double)n);
  assert_ok(ppca_jacobi_svd(run, a, ppca_max(n, p), ppca_min(n, p), values, NULL));
  for (size_t j = 0; j < p; j++)
    values[j] *= values[j];
  return values;
}

static void check_pairs(ppca_run *run, const ppca_operator *covariance, const ppca_eigenpairs *head,
                        const double *exact, size_t k) {
  const size_t p = covariance->p;
  double *images = ppca_doubles(run, p * k);
  assert_true(head->converged);
  assert_ok(ppca_operator_apply(run, covariance, head->scaling, head->vectors, k, images));
  for (size_t j = 0; j < k; j++) {
    const double *v = head->vectors + j * p;
    assert_near(head->values[j], exact[j], exact[j] > 0 ? 1e-9 * exact[j] : 1e-13 * exact[0]);
    for (size_t i = 0; i <= j; i++)
      assert_near(ppca_dot(p, v, head->vectors + i * p), i == j, 1e-12);
    for (size_t i = 0; i < p; i++)
      assert_near(images[i + j * p], head->values[j] * v[i], 1e-9 * exact[0]);
  }
}

/* From cold with k - 1 pairs, and then from those with k pairs and another D. */
static void check_head(ppca_run *run, const double *values, size_t n, size_t p, size_t k,
                       double wobble) {
  const ppca_matrix x = {values, n, p, PPCA_DOUBLE, NULL, NULL};
  ppca_operator operators[3];
  operators_of(run, &x, operators);
  double *ones = ppca_doubles(run, p), *scaling = normals(run, p, 5);
  for (size_t j = 0; j < p; j++) {
    ones[j] = 1;
    scaling[j] = 2 * exp(wobble * scaling[j]);
  }
  const double *plain = exact_values(run, &x, ones), *scaled = exact_values(run, &x, scaling);
  for (size_t kind = 0; kind < 3; kind++) {
    ppca_eigenpairs head;
    assert_ok(ppca_eigenpairs_init(run, p, k, &head));
    assert_ok(ppca_leading_eigenpairs(run, &operators[kind], NULL, k - 1, 1e-10, &head));
    check_pairs(run, &operators[kind], &head, plain, k - 1);
    assert_ok(ppca_leading_eigenpairs(run, &operators[kind], scaling, k, 1e-10, &head));
    check_pairs(run, &operators[kind], &head, scaled, k);
  }
}

TEST(the_head_is_exact_among_crowded_values_and_up_to_any_k) {
  const size_t cases[][3] = {{400, 150, 6}, {40, 300, 5}, {12, 200, 12}, {6, 90, 11},
                             {50, 1, 1},    {50, 9, 9},   {90, 45, 7},   {200, 100, 40}};
  ppca_run run;
  assert_ok(ppca_begin(&run, NULL, NULL));
  for (size_t c = 0; c < sizeof cases / sizeof *cases; c++)
    check_head(&run, normals(&run, cases[c][0] * cases[c][1], c), cases[c][0], cases[c][1],
               cases[c][2], 0.2);
  ppca_finish(&run, PPCA_OK);
}

TEST(the_head_holds_every_copy_of_a_repeated_value) {
  enum { P = 120 };
  ppca_run run;
  ppca_random random = ppca_random_stream(6, 0);
  assert_ok(ppca_begin(&run, NULL, NULL));
  double *x = ppca_doubles(&run, (size_t)P * P);
  assert_ok(ppca_random_orthogonal(&run, &random, x, P));
  for (size_t at = 0; at < (size_t)P * P; at++)
    x[at] *= at % P < 4 ? 3 : at % P < 30 ? 2 : 1 / (1 + 0.01 * (double)(at % P));
  check_head(&run, x, P, P, 6, 0);
  ppca_finish(&run, PPCA_OK);
}

TEST(small_values_keep_their_digits_beside_huge_ones) {
  enum { N = 300, P = 130 };
  const double units[] = {1, 1e130, 1e-130};
  for (size_t u = 0; u < 3; u++) {
    ppca_run run;
    assert_ok(ppca_begin(&run, NULL, NULL));
    double *x = planted(N, P, 3, 7);
    for (size_t at = 0; at < (size_t)N * P; at++)
      x[at] *= units[u] * (at / N == 50 ? 1e9 : at / N == 9 ? 1e6 : at / N == 70 ? 1e3 : 1);
    check_head(&run, x, N, P, 8, 0.1);
    free(x);
    ppca_finish(&run, PPCA_OK);
  }
}

/* log det(Sigma) + trace(Sigma^-1 S), from the whole matrices. */
static double plain_deviance(ppca_run *run, const double *matrix, size_t p, const size_t *group,
                             const ppca_factors *fit) {
  double *sigma = ppca_zeros(run, p * p);
  ppca_add_square(p, fit->k, 1, ppca_plain(fit->loadings, p), sigma, p);
  for (size_t i = 0; i < p; i++)
    sigma[i + i * p] += fit->psi[group ? group[i] : 0];
  const double logdet = ppca_invert_definite(sigma, p);
  return logdet + ppca_dot(p * p, sigma, matrix);
}

/* At an optimum the best loadings for psi are those found, and they leave each group its psi. */
static void check_optimum(ppca_run *run, const ppca_operator *covariance, const ppca_noise *noise,
                          const ppca_factors *fit) {
  const size_t p = covariance->p, k = fit->k;
  ppca_factors best = {.k = k, .psi = fit->psi, .loadings = ppca_doubles(run, p * k)};
  double *left = ppca_zeros(run, noise->s);
  assert_ok(ppca_factors_profile(run, covariance, noise, 1e-12, &best));
  assert_near(best.deviance, fit->deviance, 1e-7);
  for (size_t i = 0; i < p; i++) {
    left[noise->group[i]] += covariance->diagonal[i];
    for (size_t at = i; at < p * k; at += p) {
      left[noise->group[i]] -= best.loadings[at] * best.loadings[at];
      assert_near(fabs(best.loadings[at]), fabs(fit->loadings[at]), 1e-4);
    }
  }
  for (size_t g = 0; g < noise->s; g++)
    assert_near(fmax(left[g] / noise->size[g], noise->floor[g]), fit->psi[g], 1e-5 * fit->psi[g]);
}

/* Column i is in group i mod s. Returns how many variances end at the floor. */
static size_t check_factors(const double *values, size_t n, size_t p, size_t k, size_t s) {
  ppca_run run;
  ppca_operator operators[3];
  ppca_noise noise;
  const ppca_matrix x = {values, n, p, PPCA_DOUBLE, NULL, NULL};
  assert_ok(ppca_begin(&run, NULL, NULL));
  operators_of(&run, &x, operators);
  const ppca_partition partition = {s, ppca_sequence(&run, p)};
  for (size_t i = 0; i < p; i++)
    partition.group[i] %= s;
  assert_ok(ppca_noise_init(&run, operators->diagonal, p, &partition, NULL, &noise));
  ppca_factors fit = {.k = k, .psi = ppca_doubles(&run, s), .loadings = ppca_doubles(&run, p * k)};
  for (size_t kind = 0; kind < 2; kind++) {
    assert_ok(kind == 0 ? ppca_factors_start(&run, operators, &noise, &fit)
                        : ppca_factors_extend(&run, operators + 1, &noise, k / 2, &fit));
    assert_ok(ppca_factors_minimise(&run, operators + kind, &noise, 1e-15, &fit));
    assert_true(fit.converged);
    assert_near(fit.deviance, plain_deviance(&run, operators->matrix, p, noise.group, &fit), 1e-7);
    check_optimum(&run, operators + kind, &noise, &fit);
  }
  size_t at_floor = 0;
  for (size_t g = 0; g < s; g++)
    at_floor += fit.psi[g] == noise.floor[g];
  ppca_finish(&run, PPCA_OK);
  return at_floor;
}

TEST(the_descent_ends_at_an_optimum_of_tall_and_wide_data) {
  const size_t cases[][4] = {{300, 60, 3, 60}, {300, 60, 7, 60},  {300, 60, 3, 4},
                             {300, 60, 0, 60}, {25, 150, 3, 150}, {25, 150, 6, 150},
                             {25, 150, 5, 7},  {40, 9, 4, 9}};
  for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
    double *x = planted(cases[c][0], cases[c][1], 3, c);
    check_factors(x, cases[c][0], cases[c][1], cases[c][2], cases[c][3]);
    free(x);
  }
}

TEST(a_copied_column_of_wide_data_goes_to_the_floor_with_its_twin) {
  enum { N = 40, P = 60 };
  double *x = planted(N, P, 2, 8);
  for (size_t i = 0; i < N; i++)
    x[i + N] = x[i] *= 5;
  assert_true(check_factors(x, N, P, 8, P) >= 2);
  free(x);
}

TEST(the_tail_keeps_its_digits_beside_a_huge_column) {
  enum { N = 300, P = 70, K = 9 };
  for (size_t huge = 0; huge < 2; huge++) {
    ppca_run run;
    ppca_operator operators[3];
    ppca_eigenpairs head;
    double *values = planted(N, P, 3, 9), scaling[P], tail = 0, expected = 0;
    for (size_t i = 0; huge && i < N; i++)
      values[i] *= 1e8;
    for (size_t j = 0; j < P; j++)
      scaling[j] = 1 + (double)(j % 3);
    const ppca_matrix x = {values, N, P, PPCA_DOUBLE, NULL, NULL};
    assert_ok(ppca_begin(&run, NULL, NULL));
    operators_of(&run, &x, operators);
    const double *exact = exact_values(&run, &x, scaling);
    for (size_t j = K; j < P; j++)
      expected += exact[j];
    assert_ok(ppca_eigenpairs_init(&run, P, K, &head));
    assert_ok(ppca_leading_eigenpairs(&run, &operators[huge], scaling, K, 1e-6, &head));
    assert_ok(ppca_trailing_sum(&run, &operators[huge], K, &head, &tail));
    assert_near(tail, expected, 1e-10 * expected);
    free(values);
    ppca_finish(&run, PPCA_OK);
  }
}

typedef struct Scene {
  ppca_input input;
  ppca_options options;
} Scene;

static ppca_status fit_two(const void *context, void **result) {
  const Scene *scene = context;
  ppca_model *model = NULL;
  const ppca_status status = ppca_fit(&scene->input, &scene->options, 2, NULL, &model, NULL);
  *result = model;
  return status;
}

/* With so little noise the tail is summed from the residuals. */
TEST(fits_of_bare_rows_survive_any_failure) {
  enum { N = 12, P = 40 };
  size_t labels[2 * P];
  double *x = planted(N, P, 2, 10);
  for (size_t i = 0; i < N; i++)
    x[i] *= 1e4;
  Scene scene = {rows_of(x, N, P), default_options()};
  use_both_structures(&scene.options, labels, P);
  scene.options.starts = 1;
  fail_each_allocation(fit_two, &scene);
  cancel_at_each_poll(fit_two, &scene, &scene.options);
  free(x);
}
