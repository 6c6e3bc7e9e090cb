/* The pass over the data: kernels, moments and sparse matrices. */
#include "support.h"

#include "base/simd.h"
#include "data/data.h"

enum { ROWS = 37, LEAD = 48, COLUMNS = 12 };

static void check_kernel(const ppca_simd *kernel, const double *x) {
  double values[LEAD * COLUMNS] = {0}, cross[COLUMNS * COLUMNS] = {0};
  for (size_t j = 0; j < COLUMNS; j++) {
    double sum = 0;
    for (size_t i = 0; i < ROWS; i++)
      sum += x[i + j * ROWS] - 3;
    assert_near(kernel->shift(values + j * LEAD, x + j * ROWS, ROWS, 3), sum, 1e-12);
  }
  const ppca_panel panel = {values, 40, COLUMNS, LEAD};
  kernel->accumulate(&panel, 0, COLUMNS, cross);
  kernel->accumulate(&panel, 0, COLUMNS, cross);
  for (size_t j = 0; j < COLUMNS; j++)
    for (size_t h = j; h < COLUMNS; h++) {
      double sum = 0;
      for (size_t i = 0; i < ROWS; i++)
        sum += (x[i + j * ROWS] - 3) * (x[i + h * ROWS] - 3);
      assert_near(cross[h + j * COLUMNS], 2 * sum, 1e-11);
    }
}

/* A row whose root is zero may hold anything. */
static void check_weighing(const ppca_simd *kernel, const double *x) {
  double in[ROWS], root[ROWS], out[ROWS], sum = 0;
  for (size_t i = 0; i < ROWS; i++) {
    root[i] = (double)(i % 3) / 2;
    in[i] = root[i] > 0 ? x[i] : i % 2 ? NAN : INFINITY;
    sum += root[i] * root[i] * (x[i] - 3);
  }
  assert_near(kernel->weigh(out, in, root, ROWS, 3), sum, 1e-12);
  for (size_t i = 0; i < ROWS; i++)
    assert_near(out[i], root[i] * (x[i] - 3), 0);
}

TEST(every_kernel_of_this_processor_matches_plain_loops) {
  double *x = planted(ROWS, COLUMNS, 2, 1);
  size_t count = 0;
  for (; ppca_simd_build(count); count++) {
    check_kernel(ppca_simd_build(count), x);
    check_weighing(ppca_simd_build(count), x);
  }
  assert_string_equal(ppca_simd_build(count - 1)->name, "portable");
  free(x);
}

TEST(moments_keep_their_digits_far_from_zero) {
  const size_t n = 400000, p = 6;
  double *x = planted(n, p, 1, 2);
  for (size_t at = 0; at < n * p; at++)
    x[at] = round(1024 * x[at]) / 1024;
  const ppca_input input = rows_of(x, n, p);
  ppca_moments *near = NULL, *far = NULL;
  assert_ok(ppca_merge_moments(&input, 1, NULL, &near, NULL));
  for (size_t at = 0; at < n * p; at++)
    x[at] += 1e12;
  assert_ok(ppca_merge_moments(&input, 1, NULL, &far, NULL));
  for (size_t at = 0; at < p * p; at++)
    assert_near(far->scatter[at] / (double)n, near->scatter[at] / (double)n, 1e-12);
  ppca_free(near);
  ppca_free(far);
  free(x);
}

TEST(sparse_integers_have_their_known_moments) {
  const int16_t values[] = {3, -3, 6};
  const size_t start[] = {0, 2, 3}, index[] = {0, 99, 99};
  const ppca_input input = {.matrix = {values, 100, 2, PPCA_INT16, start, index}};
  ppca_moments *moments = NULL;
  assert_ok(ppca_merge_moments(&input, 1, NULL, &moments, NULL));
  assert_near(moments->mean[1], 0.06, 1e-16);
  assert_near(moments->scatter[0], 18, 1e-14);
  assert_near(moments->scatter[2], -18, 1e-14);
  assert_near(moments->scatter[3], 36 - 0.36, 1e-14);
  ppca_free(moments);
}

TEST(a_malformed_sparse_matrix_is_refused) {
  const double values[] = {1, 2, 3};
  const size_t start[] = {0, 2, 3}, falling_start[] = {0, 4, 3};
  const size_t sound[] = {0, 1, 0}, outside[] = {0, 9, 0}, unsorted[] = {1, 0, 0};
  const ppca_matrix matrices[] = {{values, 5, 2, PPCA_DOUBLE, start, outside},
                                  {values, 5, 2, PPCA_DOUBLE, start, unsorted},
                                  {values, 5, 2, PPCA_DOUBLE, start, NULL},
                                  {values, 5, 2, PPCA_DOUBLE, falling_start, sound},
                                  {values, 5, 2, (ppca_type)77, start, sound}};
  for (size_t i = 0; i < sizeof matrices / sizeof *matrices; i++) {
    ppca_selection *selection = NULL;
    assert_int_equal(ppca_select(&(ppca_input){.matrix = matrices[i]}, NULL, &selection, NULL),
                     PPCA_ERROR_OPTION);
  }
}

TEST(lists_of_columns_read_well) {
  bool flags[300] = {false, true};
  assert_string_equal(ppca_name_columns(NULL, flags, NULL, 300).text, "column 2");
  flags[4] = flags[6] = true;
  assert_string_equal(ppca_name_rows(flags, NULL, 300).text, "rows 2, 5 and 7");
  memset(flags, true, sizeof flags);
  assert_non_null(strstr(ppca_name_rows(flags, NULL, 300).text, "19, 20 and 280 more"));
}
