/* Chi-square tails against closed forms and SciPy's values. */
#include "base/base.h"
#include "support.h"

TEST(central_tails_keep_their_relative_precision) {
  assert_near(ppca_chi_square_tail(100, 2) / exp(-50), 1, 1e-13);
  assert_near(ppca_chi_square_tail(0.3, 1) / erfc(sqrt(0.15)), 1, 1e-13);
  assert_near(ppca_chi_square_tail(700, 1) / 2.990226975124623e-154, 1, 1e-12);
  assert_near(ppca_chi_square_tail(3126250, 3126250), 0.4998936366620556, 1e-12);
  assert_near(ppca_chi_square_tail(3140000, 3126250) / 1.99690057196868e-08, 1, 1e-10);
}

TEST(noncentral_tails_match_scipy) {
  assert_near(ppca_noncentral_tail(40, 12, 20), 0.20557941976614344, 1e-13);
  assert_near(ppca_noncentral_tail(1005000, 300, 1e6), 0.009448183937712068, 1e-11);
}

/* With one degree of freedom, the variable is the square of a shifted normal one. */
TEST(noncentrality_is_found_at_any_size) {
  const double z = 1.6448536269514722, roots[] = {10, 1e3, 4.9e4, 5.1e4, 1e8};
  for (size_t i = 0; i < sizeof roots / sizeof *roots; i++)
    assert_near(sqrt(ppca_noncentrality(roots[i] * roots[i], 1, 0.95)), roots[i] + z,
                1e-9 * roots[i]);
}

TEST(tails_at_the_edges) {
  assert_true(ppca_chi_square_tail(0, 3) == 1 && ppca_chi_square_tail(INFINITY, 3) == 0);
  assert_true(isnan(ppca_chi_square_tail(NAN, 3)) && isnan(ppca_chi_square_tail(1, 0)));
  assert_true(ppca_noncentrality(5, 12, 0.05) == 0 && isnan(ppca_noncentrality(NAN, 12, 0.05)));
}
