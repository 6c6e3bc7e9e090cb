/* The profile likelihood of factor analysis, and Newton's method on it. */
#include "support.h"

#include "factor/factor.h"
#include "factor/internal.h"
#include "fit/fit.h"

enum { N = 80, P = 9 };

typedef struct Fixture {
  ppca_run run;
  ppca_problem problem;
  ppca_profile profile;
  double psi[P];
  size_t k;
} Fixture;

/* Column i is in group i mod s. */
static void set_up(Fixture *f, size_t s, size_t k) {
  double *x = planted(N, P, 2, 3);
  const ppca_input input = rows_of(x, N, P);
  const ppca_sample *sample = NULL;
  assert_ok(ppca_begin(&f->run, NULL, NULL));
  assert_ok(ppca_sample_of(&f->run, &input, PPCA_AUTO, &sample));
  const ppca_partition partition = {s, ppca_sequence(&f->run, P)};
  for (size_t i = 0; i < P; i++)
    partition.group[i] %= s;
  assert_ok(ppca_problem_init(&f->run, &f->problem, sample->covariance, P, N, &partition, NULL));
  assert_ok(ppca_profile_init(&f->run, &f->problem, &f->profile));
  ppca_classical_start(&f->problem, k, f->psi);
  f->k = k;
  free(x);
}

/* After relative steps a in group g and b in group h. */
static double discrepancy_at(Fixture *f, size_t g, double a, size_t h, double b) {
  for (size_t i = 0; i < f->problem.noise.s; i++)
    f->profile.psi[i] = f->psi[i] * (1 + (i == g ? a : 0) + (i == h ? b : 0));
  assert_ok(ppca_profile_at(&f->run, &f->problem, f->k, &f->profile));
  return f->profile.discrepancy;
}

static double slope(Fixture *f, size_t g, double d) {
  return (discrepancy_at(f, g, d, g, 0) - discrepancy_at(f, g, -d, g, 0)) / (2 * d);
}

static double curvature(Fixture *f, size_t g, size_t h, double d) {
  return (discrepancy_at(f, g, d, h, d) - discrepancy_at(f, g, d, h, -d) -
          discrepancy_at(f, g, -d, h, d) + discrepancy_at(f, g, -d, h, -d)) /
         (4 * d * d);
}

static void check_slopes(size_t s, size_t k) {
  const double d = 3e-3;
  Fixture f;
  double gradient[P], fisher[P * P], exact[P * P], approximate[P * P];
  set_up(&f, s, k);
  f.psi[0] *= 0.3;
  discrepancy_at(&f, 0, 0, 0, 0);
  assert_ok(ppca_derivatives_at(&f.run, &f.problem, &f.profile, 0.01,
                                &(ppca_derivatives){gradient, fisher, approximate}));
  assert_ok(ppca_derivatives_at(&f.run, &f.problem, &f.profile, 0,
                                &(ppca_derivatives){gradient, fisher, exact}));
  /* Richardson's extrapolation removes the central differences' leading error. */
  for (size_t g = 0; g < s; g++) {
    assert_near(gradient[g], (4 * slope(&f, g, d) - slope(&f, g, 2 * d)) / 3, 1e-7);
    for (size_t h = 0; h <= g; h++) {
      assert_near(exact[g + h * s], (4 * curvature(&f, g, h, d) - curvature(&f, g, h, 2 * d)) / 3,
                  1e-5);
      assert_near(approximate[g + h * s], exact[g + h * s], 0.02);
    }
  }
  ppca_finish(&f.run, PPCA_OK);
}

TEST(gradient_and_hessian_agree_with_finite_differences) {
  for (size_t k = 0; k <= 4; k++) {
    check_slopes(P, k);
    check_slopes(4, k);
  }
}

/* The likelihood equations: the fitted variances add up to the observed ones in each free group. */
static void check_stationary(size_t s, size_t k, double start) {
  Fixture f;
  double loadings[P * P], residual[P] = {0}, discrepancy = 0;
  set_up(&f, s, k);
  for (size_t g = 0; g < s; g++)
    f.psi[g] *= start;
  ppca_optimum optimum = {.psi = f.psi};
  assert_ok(ppca_newton(&f.run, &f.problem, k, NULL, &optimum));
  assert_true(optimum.converged);
  assert_ok(ppca_profile_loadings(&f.run, &f.problem, k, f.psi, loadings, &discrepancy));
  assert_near(discrepancy, optimum.discrepancy, 1e-9);
  for (size_t i = 0; i < P; i++) {
    residual[i % s] += f.psi[i % s] - f.problem.covariance.diagonal[i];
    for (size_t h = 0; h < k; h++)
      residual[i % s] += loadings[i + h * P] * loadings[i + h * P];
  }
  for (size_t g = 0; g < s; g++)
    assert_near(residual[g], 0, 1e-4);
  ppca_finish(&f.run, PPCA_OK);
}

TEST(newton_solves_the_likelihood_equations_from_any_start) {
  for (size_t k = 0; k < P; k++)
    for (int power = -6; power <= 3; power += 3) {
      check_stationary(P, k, pow(10, power));
      check_stationary(3, k, pow(10, power));
    }
}
