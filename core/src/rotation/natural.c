/* The natural gradient of an oblique rotation. A step D in U moves the loadings L by -L D' U^-T. In
 * that norm, with H = (L' L)^-1 and Phi = U' U, the gradient G becomes U (U' G - Phi Lambda) H. The
 * diagonal Lambda keeps the columns of U at length 1, and solves (Phi^2 .* H) lambda = diag(Phi U'
 * G H). */
#include "rotation/internal.h"

#include <math.h>

/* Added to L' L, as a share of its trace, so that rounding leaves it definite. */
static const double ridge = 1e-12;

void ppca_natural_direction(const ppca_loadings *rotated, const double *u, double *workspace,
                            double *direction) {
  const size_t p = rotated->p, k = rotated->k;
  const double *l = rotated->values, trace = ppca_dot(p * k, l, l);
  double *h = workspace, *phi = h + k * k, *u_gradient = phi + k * k, *work = u_gradient + k * k;
  double *lambda = work + k * k;
  ppca_multiply(k, k, p, ppca_transposed(l, p), ppca_plain(l, p), h);
  for (size_t i = 0; i < k; i++)
    h[i + i * k] += ridge * trace;
  if (isnan(ppca_invert_definite(h, k)))
    return;
  ppca_multiply(k, k, k, ppca_transposed(u, k), ppca_plain(u, k), phi);
  ppca_multiply(k, k, k, ppca_transposed(u, k), ppca_plain(direction, k), u_gradient);
  ppca_multiply(k, k, k, ppca_plain(u_gradient, k), ppca_plain(h, k), work);
  for (size_t i = 0; i < k; i++)
    lambda[i] = ppca_dot(k, phi + i * k, work + i * k);
  ppca_multiply(k, k, k, ppca_plain(phi, k), ppca_plain(phi, k), work);
  for (size_t at = 0; at < k * k; at++)
    work[at] *= h[at];
  if (!ppca_cholesky(work, k))
    return;
  ppca_cholesky_solve(work, k, lambda, 1);
  for (size_t at = 0; at < k * k; at++)
    u_gradient[at] = trace * (u_gradient[at] - phi[at] * lambda[at / k]);
  ppca_multiply(k, k, k, ppca_plain(u_gradient, k), ppca_plain(h, k), work);
  ppca_multiply(k, k, k, ppca_plain(u, k), ppca_plain(work, k), direction);
}
