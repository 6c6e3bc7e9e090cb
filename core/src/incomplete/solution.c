/* Storage for the parameters of a fit: the mean, W and psi of Sigma = W W' + diag(psi). */
#include "incomplete/incomplete.h"

#include <string.h>

ppca_solution ppca_new_solution(ppca_run *run, size_t p, size_t k, const double *psi) {
  return (ppca_solution){.count = p,
                         .psi = psi ? ppca_copy(run, psi, p) : ppca_doubles(run, p),
                         .mean = ppca_zeros(run, p),
                         .W = ppca_doubles(run, p * k)};
}

void ppca_copy_solution(ppca_solution *to, const ppca_solution *from) {
  const size_t p = from->count;
  memmove(to->psi, from->psi, p * sizeof(double));
  memmove(to->mean, from->mean, p * sizeof(double));
  if (from->k > 0)
    memmove(to->W, from->W, p * from->k * sizeof(double));
  to->k = from->k;
  to->loglik = from->loglik;
  to->converged = from->converged;
}
