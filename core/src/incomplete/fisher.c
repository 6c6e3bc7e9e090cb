/* Fisher's scoring, as the preconditioner of L-BFGS. For complete rows the inverse information
 * takes a gradient G in W to
 *
 *   (Psi + W W' / 2) G inv(I - M) / n
 *
 * within a factor of two, where M is the scores' posterior covariance; and one in the mean to
 * (Psi + W W') g / n. With missing cells, each variable's own count divides its term of Psi. */
#include "incomplete/internal.h"

#include <string.h>

/* I - M is the reliability of the scores. This much is added to it, so that a factor that has
 * almost vanished does not ask for an endless step. */
static const double least_reliability = 0.02;

ppca_status ppca_fisher_init(ppca_run *run, const ppca_layout *layout,
                             const ppca_partition *partition, ppca_fisher *fisher) {
  const ppca_cells *cells = layout->problem->cells;
  const size_t width = layout->width;
  *fisher = (ppca_fisher){.layout = layout,
                          .partition = partition,
                          .presence = ppca_doubles(run, layout->p),
                          .precision = ppca_doubles(run, layout->p),
                          .scores = ppca_doubles(run, width * width),
                          .information = ppca_doubles(run, partition->count),
                          .sums = ppca_doubles(run, ppca_max(partition->count, width * width)),
                          .workspace = ppca_doubles(run, layout->p * width)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < layout->p; j++)
    fisher->presence[j] = cells->count[j] / cells->n;
  return PPCA_OK;
}

ppca_status ppca_fisher_at(ppca_run *run, const double *state, ppca_fisher *fisher) {
  const ppca_layout *layout = fisher->layout;
  const size_t width = layout->width, k = layout->k, corner = layout->nuisance * (width + 1);
  const double *psi = state + ppca_variances_at(layout);
  double *reliability = fisher->sums;
  fisher->state = state;
  PPCA_TRY(ppca_state_precisions(run, layout, state, fisher->precision));
  memset(fisher->information, 0, fisher->partition->count * sizeof(double));
  for (size_t j = 0; j < layout->p; j++) {
    const double kept = fisher->precision[j] * psi[j];
    fisher->information[fisher->partition->group[j]] +=
        layout->problem->cells->count[j] * kept * kept / 2;
  }
  PPCA_TRY(ppca_state_posterior(run, layout, state, fisher->presence, fisher->scores));
  for (size_t h = 0; h < k; h++)
    for (size_t l = 0; l < k; l++)
      reliability[l + h * k] =
          (l == h ? 1 + least_reliability : 0) - fisher->scores[corner + l + h * width];
  if (k > 0 && isnan(ppca_invert_definite(reliability, k)))
    ppca_identity(reliability, k);
  ppca_identity(fisher->scores, width);
  for (size_t h = 0; h < k; h++)
    memcpy(fisher->scores + corner + h * width, reliability + h * k, k * sizeof(double));
  return PPCA_OK;
}

void ppca_fisher_step(const ppca_fisher *fisher, double *gradient) {
  const ppca_layout *layout = fisher->layout;
  const ppca_cells *cells = layout->problem->cells;
  const size_t p = layout->p, width = layout->width, k = layout->k, at = ppca_variances_at(layout);
  const size_t *group = fisher->partition->group;
  const double *loadings = fisher->state + layout->nuisance, *psi = fisher->state + at;
  double *sums = fisher->sums;
  ppca_multiply(width, k, p, ppca_plain(gradient, width), ppca_transposed(loadings, width), sums);
  for (size_t i = 0; i < width * k; i++)
    sums[i] /= (i + 1) % width == 0 ? cells->n : 2 * cells->n;
  ppca_multiply(width, p, k, ppca_plain(sums, width), ppca_plain(loadings, width),
                fisher->workspace);
  for (size_t j = 0; j < p; j++) {
    const double variance = psi[j] / cells->count[j];
    for (size_t h = 0; h < width; h++)
      fisher->workspace[h + j * width] += variance * gradient[h + j * width];
  }
  ppca_multiply(width, p, width, ppca_plain(fisher->scores, width),
                ppca_plain(fisher->workspace, width), gradient);

  /* The information is of log psi, so that no variance is squared. */
  memset(sums, 0, fisher->partition->count * sizeof *sums);
  for (size_t j = 0; j < p; j++)
    sums[group[j]] += gradient[at + j] * psi[j];
  for (size_t j = 0; j < p; j++)
    gradient[at + j] = psi[j] * (sums[group[j]] / fisher->information[group[j]]);
}
