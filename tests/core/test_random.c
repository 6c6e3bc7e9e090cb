/* Random numbers and special functions. */
#include "support.h"

#include "base/base.h"
#include "criteria/criteria.h"

enum { DRAWS = 100000 };

TEST(normals_have_their_moments_within_and_across_streams) {
  double sum = 0, squares = 0, fourths = 0, lagged = 0, previous = 0;
  for (uint64_t stream = 0; stream < DRAWS; stream++) {
    ppca_random random = ppca_random_stream(7, stream);
    double z[3];
    ppca_normals(&random, z, 3);
    sum += z[0] / DRAWS;
    squares += z[1] * z[1] / DRAWS;
    fourths += pow(z[2], 4) / DRAWS;
    lagged += z[0] * previous / DRAWS;
    previous = z[0];
  }
  const double error = 4 / sqrt(DRAWS);
  assert_near(sum, 0, error);
  assert_near(squares, 1, error * sqrt(2));
  assert_near(fourths, 3, error * sqrt(96));
  assert_near(lagged, 0, error);
}

TEST(chi_squares_have_their_mean_and_variance) {
  const double freedoms[] = {1, 2, 7, 1e12};
  ppca_random random = ppca_random_stream(1, 1);
  for (size_t i = 0; i < 4; i++) {
    double sum = 0, squares = 0;
    for (size_t draw = 0; draw < DRAWS; draw++) {
      const double z =
          (ppca_random_chi_square(&random, freedoms[i]) - freedoms[i]) / sqrt(2 * freedoms[i]);
      sum += z / DRAWS;
      squares += z * z / DRAWS;
    }
    assert_near(sum, 0, 4 / sqrt(DRAWS));
    assert_near(squares, 1, 4 * sqrt((2 + 12 / freedoms[i]) / DRAWS));
  }
}

TEST(bessel_k_has_its_closed_forms) {
  for (int power = -80; power <= 80; power += 5) {
    const double z = pow(3, power), half = log(M_PI / 2 / z) / 2 - z;
    assert_near(ppca_log_bessel_k(-0.5, z), half, 1e-14 * (1 + fabs(half)));
    assert_near(ppca_log_bessel_k(1.5, z), half + log1p(1 / z), 1e-13 * (1 + fabs(half)));
  }
  assert_near(ppca_log_bessel_k(0, 1), log(0.42102443824070834), 1e-14);
  assert_near(ppca_log_bessel_k(500, 1e-9), ppca_log_gamma(500) + 500 * log(2e9) - log(2), 1e-10);
}

TEST(the_bessel_recurrence_agrees_with_the_integral) {
  const double firsts[] = {-300.25, -20.5, -0.3, 0, 4.75};
  double run[40];
  for (size_t i = 0; i < 5; i++)
    for (size_t count = 1; count <= 40; count += 13) {
      ppca_log_bessel_k_run(firsts[i], count, 2.5, run, 1);
      for (size_t j = 0; j < count; j++)
        assert_near(run[j], ppca_log_bessel_k(firsts[i] + (double)j, 2.5),
                    1e-13 * (10 + fabs(run[j])));
    }
}
