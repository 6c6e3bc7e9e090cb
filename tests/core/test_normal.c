/* The standard normal distribution, against tabulated values and its own inverse. */
#include "support.h"

#include "base/base.h"

TEST(the_normal_distribution_has_its_tabulated_values) {
  assert_near(ppca_normal_density(1), 0.24197072451914337, 1e-15);
  assert_near(ppca_normal_cdf(1), 0.8413447460685429, 1e-15);
  assert_near(ppca_normal_cdf(-10) / 7.619853024160527e-24, 1, 1e-13);
  assert_near(ppca_normal_quantile(0.975), 1.959963984540054, 1e-14);
  assert_near(ppca_normal_quantile(0.5), 0, 0);
}

TEST(normal_quantiles_invert_the_distribution_far_into_the_tail) {
  for (int tenths = -370; tenths <= 20; tenths++)
    assert_near(ppca_normal_quantile(ppca_normal_cdf(tenths / 10.0)), tenths / 10.0, 2e-14);
  assert_true(ppca_normal_quantile(0) == -INFINITY && ppca_normal_quantile(1) == INFINITY);
  assert_true(isnan(ppca_normal_quantile(-0.1)) && isnan(ppca_normal_quantile(1.1)));
  assert_true(isnan(ppca_normal_quantile(NAN)));
}
