/* Ordinal margins, bivariate normal probabilities and the attenuated correlations. */
#include "support.h"

#include "base/base.h"
#include "ordinal/internal.h"
#include "ordinal/ordinal.h"

enum { P = 5 };
static const double loading[P] = {0.9, -0.8, 0.7, 0.95, 0.6};

/* One factor. The last column is continuous, and column j of the others has j + 2 skewed values. */
static double *answers(size_t n, double missing) {
  double *x = malloc(n * P * sizeof *x), draws[P + 1];
  ppca_random random = ppca_random_stream(7, 0);
  for (size_t i = 0; i < n; i++) {
    ppca_normals(&random, draws, P + 1);
    for (size_t j = 0; j < P; j++) {
      const double z = loading[j] * draws[P] + sqrt(1 - loading[j] * loading[j]) * draws[j];
      const double value = j + 1 == P ? z : fmin(fmax(ceil(2 * z - 0.6), 0), (double)j + 1);
      x[i + j * n] = ppca_uniform(&random) < missing ? NAN : value;
    }
  }
  return x;
}

static ppca_attenuated attenuate(ppca_run *run, const ppca_matrix *matrix, const double *counts) {
  ppca_view view;
  ppca_item_set items;
  ppca_attenuated result;
  assert_ok(ppca_view_of(run, matrix, counts, &view));
  assert_ok(ppca_find_items(run, &view, NULL, NULL, &items));
  assert_int_equal(items.ordinal, P - 1);
  assert_ok(ppca_attenuated_of(run, &items, false, &result));
  return result;
}

TEST(the_quadrant_has_sheppards_probability) {
  const double rho[] = {-0.999999, -0.9, 0, 0.3, 0.97, 0.9999};
  for (size_t i = 0; i < sizeof rho / sizeof *rho; i++) {
    ppca_binormal rule;
    ppca_binormal_init(&rule, rho[i]);
    assert_near(ppca_binormal_excess(&rule, 0, 0), asin(rho[i]) / PPCA_TWO_PI, 1e-14);
  }
}

TEST(two_quadratures_agree_on_a_corner) {
  const double x[2] = {-INFINITY, -1.5}, y[2] = {0.5, INFINITY};
  for (int tenths = 0; tenths < 10; tenths++) {
    ppca_binormal rule;
    ppca_binormal_init(&rule, tenths / 10.0);
    const double mass =
        ppca_normal_cdf(-1.5) * ppca_normal_cdf(-0.5) - ppca_binormal_excess(&rule, -1.5, 0.5);
    assert_near(ppca_binormal_remote(tenths / 10.0, x, y) / mass, 1, 1e-5);
  }
}

TEST(the_attenuated_matrix_has_the_latent_factor) {
  enum { N = 100000 };
  for (int gaps = 0; gaps < 2; gaps++) {
    double *x = answers(N, 0.2 * gaps);
    ppca_run run;
    assert_ok(ppca_begin(&run, NULL, NULL));
    const ppca_attenuated found = attenuate(&run, &(ppca_matrix){x, N, P, PPCA_DOUBLE, 0, 0}, NULL);
    for (size_t j = 0; j < P; j++)
      for (size_t i = 0; i < j; i++)
        assert_near(found.matrix[i + j * P] / (found.attenuation[i] * found.attenuation[j]),
                    loading[i] * loading[j], 0.015);
    assert_near(found.fewest / N, gaps ? 0.64 : 1, 0.01);
    assert_true(ppca_cholesky(found.matrix, P));
    ppca_finish(&run, PPCA_OK);
    free(x);
  }
}

TEST(counts_and_sparse_storage_change_nothing) {
  enum { N = 700 };
  for (int gaps = 0; gaps < 2; gaps++) {
    double *x = answers(N, 0.1 * gaps), counts[N], repeated[N * P], stored[N * P];
    size_t start[P + 1] = {0}, rows[N * P], at = 0;
    for (size_t j = 0; j < P; j++) {
      for (size_t i = 0; i < N; i++) {
        counts[i] = i % 2 ? 0 : 2;
        repeated[i + j * N] = x[i - i % 2 + j * N];
        rows[at] = i;
        stored[at] = x[i + j * N];
        at += stored[at] != 0;
      }
      start[j + 1] = at;
    }
    ppca_run run;
    assert_ok(ppca_begin(&run, NULL, NULL));
    const ppca_attenuated plain =
        attenuate(&run, &(ppca_matrix){repeated, N, P, PPCA_DOUBLE, 0, 0}, NULL);
    const ppca_attenuated sparse =
        attenuate(&run, &(ppca_matrix){stored, N, P, PPCA_DOUBLE, start, rows}, counts);
    for (size_t i = 0; i < P * P; i++)
      assert_near(sparse.matrix[i], plain.matrix[i], 1e-9);
    ppca_finish(&run, PPCA_OK);
    free(x);
  }
}

typedef struct Call {
  ppca_input input;
  ppca_options options;
} Call;

static ppca_status correlate(const void *context, void **result) {
  const Call *call = context;
  ppca_correlations *correlations = NULL;
  ppca_report report;
  const ppca_status status = ppca_polychoric(&call->input, &call->options, &correlations, &report);
  *result = correlations;
  return status;
}

TEST(polychoric_correlations_fail_cleanly) {
  enum { N = 60 };
  double *x = answers(N, 0.1);
  Call call = {rows_of(x, N, P), default_options()};
  fail_each_allocation(correlate, &call);
  cancel_at_each_poll(correlate, &call, &call.options);
  free(x);
}
