/* The population's discrepancy F, from correlations that are noisier than those of normal rows.
 * With t the eigenvalues of Sigma^-1 (R - Sigma),
 *
 *   F = sum(t - log(1 + t)),  which is near  sum(t^2) / 2
 *
 * Sampling error adds a known bias to the second sum (Savalei, 2021). It is taken off by lowering
 * every t^2 by one amount, but not below 0. So noise neither inflates F nor leaves it undefined. */
#include "goodness/internal.h"

/* Residuals that are as noisy as those of so few normal rows cannot show a poor fit. */
static const double fewest_rows = 20;

/* The amount that leaves the squares with this sum. */
static double threshold_for(const double *values, size_t p, double wanted) {
  enum { HALVINGS = 60 };
  double low = 0, high = ppca_dot(p, values, values);
  for (size_t step = 0; step < HALVINGS; step++) {
    const double middle = (low + high) / 2;
    double sum = 0;
    for (size_t h = 0; h < p; h++)
      sum += fmax(values[h] * values[h] - middle, 0);
    *(sum > wanted ? &low : &high) = middle;
  }
  return high;
}

ppca_status ppca_estimate_discrepancy(ppca_run *run, size_t p, const double *observed,
                                      const double *fitted, double n, double bias,
                                      ppca_fit_test *test) {
  double *root = ppca_copy(run, fitted, p * p), *e = ppca_doubles(run, p * p),
         *values = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  const double count = n * test->freedom / bias;
  test->index_note =
      "The correlations are too noisy, or too near to singular, for an RMSEA, CFI or TLI.";
  if (!(count >= fewest_rows) || !ppca_cholesky(root, p))
    return PPCA_OK;
  for (size_t at = 0; at < p * p; at++)
    e[at] = observed[at] - fitted[at];
  ppca_forward_solve(root, p, e, p);
  ppca_transpose(e, p);
  ppca_forward_solve(root, p, e, p);
  PPCA_TRY(ppca_eigen(run, e, p, values, false));
  const double squares = ppca_dot(p, values, values), wanted = fmax(squares - 2 * bias / n, 0);
  const double threshold = threshold_for(values, p, wanted);
  double discrepancy = 0, logdet = 0;
  for (size_t h = 0; h < p; h++) {
    const double t = copysign(sqrt(fmax(values[h] * values[h] - threshold, 0)), values[h]);
    discrepancy += t - log1p(t);
    logdet += 2 * log(root[h + h * p]) + log1p(t);
  }
  if (!isfinite(discrepancy))
    return PPCA_OK;
  test->index_note = NULL;
  test->index_statistic = count * squares / 2;
  test->multiplier = wanted > 1e-9 ? count * wanted / 2 / discrepancy : count;
  test->independence = 0 - logdet;
  return PPCA_OK;
}
