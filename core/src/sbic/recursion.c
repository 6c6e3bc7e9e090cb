/* One step of the sBIC recursion of Drton and Plummer (2017), on the log scale. With P_ij the
 * likelihood of model i times n^-lambda_ij, and pi the prior, the score of i is log L_i, where
 *
 *   sum over j <= i of (L_i - P_ij) L_j pi_j = 0 */
#include "sbic/sbic.h"

#include <math.h>

double ppca_log_sum_exp(const double *terms, size_t count) {
  const double negligible = -50;
  double top = -INFINITY, sum = 0;
  for (size_t i = 0; i < count; i++)
    top = terms[i] > top ? terms[i] : top;
  if (isinf(top))
    return top;
  for (size_t i = 0; i < count; i++)
    if (terms[i] - top > negligible)
      sum += exp(terms[i] - top);
  return top + log(sum);
}

/* L is the positive root of L^2 + b L - c, with b = sum(L_j) - P_ii and c = sum(P_ij L_j).
 * Everything is measured in units of P_ii. */
double ppca_recursion_step(double loglik, double penalty, const ppca_submodels *below) {
  const double own = loglik - penalty,
               log_weight = ppca_log_sum_exp(below->log_weight, below->count);
  if (isinf(own) || isinf(log_weight))
    return own;
  const double lead = log_weight - own; /* b = exp(lead) - 1 */
  const double log_c =
      lead + penalty + (ppca_log_sum_exp(below->log_penalised, below->count) - log_weight);
  const double log_b = fmax(lead, 0) + log(-expm1(-fabs(lead)));
  const double unit = fmax(log_b, log_c / 2), b = exp(log_b - unit);
  const double log_half_sum = unit + log((b + sqrt(b * b + 4 * exp(log_c - 2 * unit))) / 2);
  /* The roots multiply to -c, so the one that is smaller in size needs no subtraction. */
  return own + (lead > 0 ? log_c - log_half_sum : log_half_sum);
}

void ppca_softmax(double *weights, size_t count) {
  double top = -INFINITY, sum = 0;
  for (size_t i = 0; i < count; i++)
    top = fmax(top, weights[i]);
  for (size_t i = 0; i < count; i++) {
    if (isnan(weights[i]))
      weights[i] = 0;
    else
      weights[i] = weights[i] == top ? 1 : exp(weights[i] - top);
    sum += weights[i];
  }
  for (size_t i = 0; i < count; i++)
    weights[i] /= sum;
}
