/* Derivatives of the profile discrepancy (Jennrich and Robinson, 1969). With P = V_t V_t' on the
 * trailing vectors, and o the elementwise product:
 *
 *   gradient_i = -sum_m (e_m - 1) v_im^2
 *   Fisher     = P o P
 *   Hessian    = P o V_t (2 E_t - I) V_t' - sum_{m,h} gamma_h C_mh (v_m o v_h)(v_m o v_h)'
 *   C_mh       = 2 e_m (e_m - 1) / (1 - gamma_h e_m)
 *
 * The double sum costs k p^3 as it stands. C is a Cauchy matrix, of low numerical rank, and each
 * term a b' of a cross approximation contributes V_t diag(a) V_t' o V_h diag(gamma b) V_h'. */
#include "factor/factor.h"

#include <math.h>
#include <string.h>

typedef struct Workspace {
  size_t p;
  double *scaled, *left, *right; /* p x p each */
  double *trailing_weights, *leading_weights;
} Workspace;

/* out = V diag(weights) V', as the difference of two squares. */
static void weighted_square(const Workspace *work, const double *vectors, const double *weights,
                            size_t count, double *out) {
  const size_t p = work->p;
  size_t positive = 0, negative = count;
  for (size_t j = 0; j < count; j++) {
    double *column = work->scaled + p * (weights[j] > 0 ? positive++ : --negative);
    const double root = sqrt(fabs(weights[j]));
    for (size_t i = 0; i < p; i++)
      column[i] = root * vectors[i + j * p];
  }
  memset(out, 0, p * p * sizeof *out);
  ppca_add_square(p, positive, 1, ppca_plain(work->scaled, p), out, p);
  ppca_add_square(p, count - positive, -1, ppca_plain(work->scaled + positive * p, p), out, p);
}

/* Adds sign (a o b), summed over each pair of groups. */
static void add_by_group(const ppca_problem *problem, double sign, const double *a, const double *b,
                         double *out) {
  const size_t p = problem->p, s = problem->noise.s;
  for (size_t j = 0; s == p && j < p; j++)
    for (size_t i = j; i < p; i++)
      out[i + j * p] += sign * a[i + j * p] * b[i + j * p];
  for (size_t j = 0; s < p && j < p; j++)
    for (size_t i = j; i < p; i++) {
      const size_t g = problem->noise.group[i], h = problem->noise.group[j];
      const double times = g == h && i != j ? 2 : 1;
      out[ppca_max(g, h) + ppca_min(g, h) * s] += times * sign * a[i + j * p] * b[i + j * p];
    }
}

/* Takes the cross through the largest entry out of c; false once that is within the tolerance. */
static bool next_cross(double *c, size_t rows, size_t columns, double tolerance, double *a,
                       double *b) {
  size_t pivot = 0;
  for (size_t at = 1; at < rows * columns; at++)
    if (fabs(c[at]) > fabs(c[pivot]))
      pivot = at;
  if (!(fabs(c[pivot]) > tolerance))
    return false;
  memcpy(a, c + pivot / rows * rows, rows * sizeof *a);
  for (size_t h = 0; h < columns; h++)
    b[h] = c[pivot % rows + h * rows] / c[pivot];
  for (size_t h = 0; h < columns; h++)
    for (size_t m = 0; m < rows; m++)
      c[m + h * rows] -= a[m] * b[h];
  return true;
}

static void subtract_coupling(const ppca_problem *problem, const ppca_profile *profile,
                              const Workspace *work, double *c, double tolerance, double *hessian) {
  const double least_gap = 1e-10;
  const size_t p = problem->p, leading = profile->leading, trailing = p - leading;
  for (size_t m = 0; m < trailing; m++) {
    const double e = 1 / profile->gamma[leading + m];
    for (size_t h = 0; h < leading; h++)
      c[m + h * trailing] = 2 * e * (e - 1) / fmax(1 - profile->gamma[h] * e, least_gap);
  }
  for (size_t term = 0; term < ppca_min(leading, trailing); term++) {
    if (!next_cross(c, trailing, leading, tolerance, work->trailing_weights, work->leading_weights))
      break;
    for (size_t h = 0; h < leading; h++)
      work->leading_weights[h] *= profile->gamma[h];
    weighted_square(work, profile->vectors + leading * p, work->trailing_weights, trailing,
                    work->left);
    weighted_square(work, profile->vectors, work->leading_weights, leading, work->right);
    add_by_group(problem, -1, work->left, work->right, hessian);
  }
}

ppca_status ppca_derivatives_at(ppca_run *run, const ppca_problem *problem,
                                const ppca_profile *profile, double tolerance,
                                const ppca_derivatives *derivatives) {
  const size_t p = problem->p, s = problem->noise.s, leading = profile->leading,
               trailing = p - leading;
  const double *trailing_vectors = profile->vectors + leading * p;
  ppca_block *mark = ppca_mark(run);
  const Workspace work = {p,
                          ppca_doubles(run, p * p),
                          ppca_doubles(run, p * p),
                          ppca_zeros(run, p * p),
                          ppca_doubles(run, p),
                          ppca_doubles(run, p)};
  double *coupling = ppca_doubles(run, trailing * leading);
  PPCA_TRY(ppca_allocated(run));
  memset(derivatives->gradient, 0, s * sizeof(double));
  for (size_t m = 0; m < trailing; m++) {
    const double excess = (1 - profile->gamma[leading + m]) / profile->gamma[leading + m];
    const double *v = trailing_vectors + m * p;
    for (size_t i = 0; i < p; i++)
      derivatives->gradient[problem->noise.group[i]] -= excess * v[i] * v[i];
    work.trailing_weights[m] = 2 * excess + 1;
  }
  ppca_add_square(p, trailing, 1, ppca_plain(trailing_vectors, p), work.right, p);
  memset(derivatives->fisher, 0, s * s * sizeof(double));
  add_by_group(problem, 1, work.right, work.right, derivatives->fisher);
  if (derivatives->hessian) {
    memset(derivatives->hessian, 0, s * s * sizeof(double));
    weighted_square(&work, trailing_vectors, work.trailing_weights, trailing, work.left);
    add_by_group(problem, 1, work.left, work.right, derivatives->hessian);
    subtract_coupling(problem, profile, &work, coupling, tolerance, derivatives->hessian);
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
