/* The factor scores of one incomplete row. In units of the noise a row is U t + e, with U
 * orthonormal and e standard normal. Given its observed cells o, t has the precision and the mean
 *
 *   P = diag(prior) + U_o' U_o,   P^-1 U_o' y_o */
#include "incomplete/incomplete.h"

#include <string.h>

static void add_variable(const ppca_score_basis *basis, size_t j, double sign,
                         double *information) {
  const size_t p = basis->p, k = basis->k;
  const double *u = basis->vectors + j;
  for (size_t b = 0; b < k; b++)
    for (size_t a = b; a < k; a++)
      information[a + b * k] += sign * u[a * p] * u[b * p];
}

/* Taking the missing cells from the identity is quicker, and keeps enough digits unless they are
 * most of some direction. */
void ppca_observed_information(const ppca_score_basis *basis, const size_t *missing, size_t count,
                               double *information) {
  const size_t k = basis->k;
  const double least_left = 0.1;
  ppca_identity(information, k);
  for (size_t a = 0; a < count; a++)
    add_variable(basis, missing[a], -1, information);
  double left = 1;
  for (size_t h = 0; h < k; h++)
    left -= 1 - information[h + h * k];
  if (left > least_left || !basis->exact)
    return;
  memset(information, 0, k * k * sizeof *information);
  for (size_t j = 0, a = 0; j < basis->p; j++)
    if (a < count && missing[a] == j)
      a++;
    else
      add_variable(basis, j, 1, information);
}

void ppca_set_score_system(const ppca_score_basis *basis, const size_t *missing, size_t count,
                           const double *cells, const double *scores, double *workspace,
                           double *system) {
  const size_t p = basis->p, k = basis->k;
  double *vector = system + ppca_triangle(k);
  ppca_observed_information(basis, missing, count, workspace);
  for (size_t h = 0; h < k; h++) {
    for (size_t g = 0; g < h; g++)
      *system++ = workspace[h + g * k];
    *system++ = workspace[h + h * k] + basis->prior[h];
    vector[h] = scores[h];
    for (size_t a = 0; a < count; a++)
      vector[h] -= basis->vectors[missing[a] + h * p] * cells[a];
  }
}

ppca_status ppca_solve_scores(ppca_run *run, size_t k, size_t count, double *systems) {
  const size_t size = ppca_score_system_size(k);
  ppca_block *mark = ppca_mark(run);
  const ppca_systems all = {count,
                            k,
                            systems,
                            systems + ppca_triangle(k),
                            size,
                            size,
                            .logdet = ppca_doubles(run, count),
                            .rank = ppca_scratch(run, count, sizeof(size_t))};
  PPCA_TRY(ppca_allocated(run));
  if (k > 0)
    PPCA_TRY(ppca_solve_systems(run, &all));
  ppca_release(run, mark);
  return PPCA_OK;
}

void ppca_predict_cells(const ppca_score_basis *basis, const size_t *missing, size_t count,
                        const double *scores, double *cells) {
  for (size_t a = 0; a < count; a++) {
    cells[a] = 0;
    for (size_t h = 0; h < basis->k; h++)
      cells[a] += basis->vectors[missing[a] + h * basis->p] * scores[h];
  }
}
