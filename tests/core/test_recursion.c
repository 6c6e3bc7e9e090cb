/* The learning coefficients and the sBIC recursion. */
#include "support.h"

#include "base/base.h"
#include "sbic/sbic.h"

TEST(learning_coefficients_are_the_papers) {
  assert_near(ppca_learning_coefficient(2, 1, 0, 1), 1, 0);
  assert_near(ppca_learning_coefficient(2, 1, 1, 1), 1.5, 0);
  assert_near(ppca_learning_coefficient(6, 2, 2, 6), ppca_parameter_count(6, 2, 6) / 2, 0);
  assert_true(isnan(ppca_learning_coefficient(5, 1, 2, 1)));
}

TEST(the_dimension_is_capped_at_saturation) {
  assert_near(ppca_parameter_count(6, 3, 6), 21, 0);
  assert_near(ppca_parameter_count(6, 5, 6), 21, 0);
  assert_near(ppca_degrees_of_freedom(9, 3, 9), 12, 0);
}

TEST(a_step_solves_its_fixed_point_equation) {
  ppca_random random = ppca_random_stream(1, 0);
  for (int trial = 0; trial < 2000; trial++) {
    const double size = pow(10, 6 * ppca_uniform(&random) - 2);
    double mass[5], cross[5], draws[10];
    ppca_normals(&random, draws, 10);
    ppca_submodels below = {0, mass, cross};
    for (size_t j = 0; j < 4; j++)
      ppca_add_submodel(&below, size * draws[j], size * fabs(draws[4 + j]));
    const double loglik = size * draws[8], penalty = size * fabs(draws[9]);
    const double score = ppca_recursion_step(loglik, penalty, &below);
    ppca_add_submodel(&below, score, penalty);
    assert_near(score, loglik + ppca_log_sum_exp(cross, 5) - ppca_log_sum_exp(mass, 5),
                1e-13 * (1 + size));
  }
}

TEST(a_step_survives_b_equal_to_zero) {
  double mass = -3, cross = -3 - 5000.0;
  const ppca_submodels below = {1, &mass, &cross};
  assert_near(ppca_recursion_step(0, 3, &below), (-3 - 5000.0) / 2, 1e-10);
}

TEST(isotropic_likelihoods_have_their_closed_form) {
  double values[] = {8, 2, 0.5}, loglik[3];
  const ppca_spectrum spectrum = {3, 10, true, values};
  const double constant = 3 * (PPCA_LOG_2PI + 1);
  ppca_isotropic_loglik(&spectrum, 3, loglik);
  assert_near(loglik[0], -5 * (constant + 3 * log(3.5)), 1e-12);
  assert_near(loglik[1], -5 * (constant + log(8) + 2 * log(1.25)), 1e-12);
  assert_near(loglik[2], ppca_saturated_loglik(&spectrum), 1e-12);
}

TEST(a_family_may_come_in_any_order) {
  const double loglik[] = {-9, -10}, lambda[] = {2, NAN, 1.5, 1};
  double scores[2], posterior[2];
  assert_ok(
      ppca_sbic_solve(&(ppca_family){2, 50, loglik, lambda, NULL, NULL}, scores, posterior, NULL));
  const double small = exp(-10) / 50, b = small - exp(-9) / 2500,
               c = exp(-9) * pow(50, -1.5) * small;
  assert_near(scores[1], log(small), 1e-13);
  assert_near(scores[0], log((sqrt(b * b + 4 * c) - b) / 2), 1e-13);
  assert_near(posterior[0] / posterior[1], exp(scores[0] - scores[1]), 1e-13);
}
