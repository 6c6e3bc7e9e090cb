/* Every door to BLAS and LAPACK on a small case, and the sizes that outgrow 32-bit integers. */
#include "support.h"

#include "base/base.h"

enum { ORDER = 3, CELLS = ORDER * ORDER };

static const double definite[CELLS] = {2, 1, 0, 1, 3, 1, 0, 1, 9}; /* determinant 43 */

static void assert_inverse(const double *inverse) {
  double product[CELLS];
  ppca_multiply(ORDER, ORDER, ORDER, ppca_plain(definite, ORDER), ppca_plain(inverse, ORDER),
                product);
  for (size_t at = 0; at < CELLS; at++)
    assert_near(product[at], at % (ORDER + 1) == 0, 1e-14);
}

TEST(the_libraries_match_this_build) {
  assert_null(ppca_blas_mismatch());
  const char *bits = getenv("PPCA_EXPECTED_BITS");
  if (bits)
    assert_string_equal(bits, ppca_lapack_limit() > INT32_MAX ? "64" : "32");
}

TEST(each_way_to_invert_gives_the_inverse) {
  ppca_run run;
  assert_ok(ppca_begin(&run, NULL, NULL));
  double *a = ppca_copy(&run, definite, CELLS), solved[CELLS];
  assert_near(ppca_invert_definite(a, ORDER), log(43), 1e-14);
  assert_inverse(a);

  bool regular = false;
  a = ppca_copy(&run, definite, CELLS);
  assert_ok(ppca_invert(&run, a, ORDER, &regular));
  assert_true(regular);
  assert_inverse(a);

  a = ppca_copy(&run, definite, CELLS);
  assert_true(ppca_cholesky(a, ORDER));
  ppca_identity(solved, ORDER);
  ppca_cholesky_solve(a, ORDER, solved, ORDER);
  assert_inverse(solved);
  assert_false(ppca_cholesky((double[]){1, 2, 2, 1}, 2));
  ppca_finish(&run, PPCA_OK);
}

TEST(pivots_follow_the_diagonal) {
  ppca_run run;
  assert_ok(ppca_begin(&run, NULL, NULL));
  size_t pivots[ORDER];
  bool is_definite = false;
  assert_ok(
      ppca_pivoted_cholesky(&run, ppca_copy(&run, definite, CELLS), ORDER, pivots, &is_definite));
  assert_true(is_definite && pivots[0] == 2 && pivots[1] == 1 && pivots[2] == 0);
  ppca_finish(&run, PPCA_OK);
}

TEST(eigenvalues_and_singular_values_of_a_definite_matrix_agree) {
  ppca_run run;
  assert_ok(ppca_begin(&run, NULL, NULL));
  double eigen[ORDER], singular[ORDER], jacobi[ORDER];
  assert_ok(ppca_eigen(&run, ppca_copy(&run, definite, CELLS), ORDER, eigen, true));
  assert_ok(ppca_svd(&run, ppca_copy(&run, definite, CELLS), ORDER, ORDER, singular, NULL));
  assert_ok(ppca_jacobi_svd(&run, ppca_copy(&run, definite, CELLS), ORDER, ORDER, jacobi, NULL));
  assert_near(eigen[0] * eigen[1] * eigen[2], 43, 1e-12);
  for (size_t i = 0; i < ORDER; i++) {
    assert_near(singular[i], eigen[ORDER - 1 - i], 1e-13);
    assert_near(jacobi[i], singular[i], 1e-13);
  }
  ppca_finish(&run, PPCA_OK);
}

TEST(workspaces_cover_what_lapack_counts) {
  for (size_t n = 1; n < 100000; n += 1 + n / 3) {
    assert_true(ppca_eigen_workspace(n, true) >= 1 + 6 * n + 2 * n * n);
    assert_true(ppca_svd_workspace(n, n) >= 4 * n * n + 7 * n);
    assert_true(ppca_svd_workspace(2 * n, n) >= 2 * n * n + 4 * n * n + 7 * n);
  }
  assert_true(ppca_svd_workspace(23100, 23100) <= INT32_MAX &&
              ppca_svd_workspace(23170, 23170) > INT32_MAX);
  assert_true(ppca_eigen_workspace(32700, true) <= INT32_MAX &&
              ppca_eigen_workspace(32768, true) > INT32_MAX);
}

/* The refusal comes before the matrix is read, so none is needed. */
TEST(a_workspace_beyond_the_integers_is_refused) {
  const size_t order = ppca_lapack_limit() > INT32_MAX ? 1600000000 : 23170;
  ppca_run run;
  ppca_report report;
  assert_ok(ppca_begin(&run, NULL, &report));
  assert_int_equal(ppca_svd(&run, NULL, order, order, NULL, NULL), PPCA_ERROR_TOO_LARGE);
  assert_int_equal(ppca_eigen(&run, NULL, order / 2 * 3, NULL, true), PPCA_ERROR_TOO_LARGE);
  assert_int_equal(ppca_jacobi_svd(&run, NULL, ppca_lapack_limit(), 1, NULL, NULL),
                   PPCA_ERROR_TOO_LARGE);
  assert_int_equal(ppca_finish(&run, PPCA_ERROR_TOO_LARGE), PPCA_ERROR_TOO_LARGE);
  assert_non_null(strstr(report.error, "workspace"));
}

/* A single column may have any leading dimension. */
TEST(products_take_dimensions_beyond_the_integers) {
  const size_t lead = (size_t)INT32_MAX + 2;
  const double x[] = {1, 2, 3};
  double outer[CELLS], square = 1, sum = 1;
  ppca_multiply(ORDER, ORDER, 1, ppca_plain(x, lead), ppca_transposed(x, lead), outer);
  for (size_t j = 0; j < ORDER; j++)
    for (size_t i = 0; i < ORDER; i++)
      assert_near(outer[i + j * ORDER], x[i] * x[j], 0);
  ppca_add_square(1, ORDER, 2, ppca_transposed(x, lead), &square, 1);
  ppca_add_product(1, ORDER, 2, ppca_transposed(x, lead), x, &sum);
  assert_near(square, 29, 0);
  assert_near(sum, 29, 0);
}
