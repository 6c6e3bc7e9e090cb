/* The matrix a_i a_j rho_ij, with rho the latent correlations and a the attenuation of each column.
 * Each rho comes from its own pair, by Mehler's series, if that is sound for all pairs. Otherwise
 * they come from model_based.c. */
#include "ordinal/internal.h"

#include <string.h>

/* A direction that keeps less than this share of its variance, against the plain correlations of
 * the scores, would pass for a column without noise. */
static const double least_kept = 0.25;

/* Where the series is flatter than this share of its first term, inverting it magnifies chance. */
static const double least_slope = 0.6;

/* Lets a fixed sum pass, which has no variance in either matrix. */
static const double ridge = 1e-9;

typedef struct Pairs {
  ppca_mehler mehler;
  const ppca_attenuated *result;
} Pairs;

/* Counts the pairs whose series is flat. */
static ppca_status fill_column(ppca_run *run, void *context, size_t j, double *flat) {
  (void)run;
  const Pairs *pairs = context;
  const ppca_item *item = pairs->mehler.sums.items->item;
  const size_t p = pairs->mehler.sums.items->view.p;
  const double *a = pairs->result->attenuation;
  double *column = pairs->result->matrix + j * p;
  column[j] = 1;
  for (size_t i = j + 1; i < p; i++) {
    const double rho = ppca_mehler_correlation(&pairs->mehler, i, j);
    column[i] = isnan(rho) ? 0 : a[i] * a[j] * rho;
    *flat += !isnan(rho) && ppca_mehler_series(&pairs->mehler, i, j, rho).slope <
                                least_slope * item[i].attenuation * item[j].attenuation;
  }
  return PPCA_OK;
}

static void find_scarcest_pair(const ppca_score_sums *sums, ppca_attenuated *result) {
  const ppca_item *item = sums->items->item;
  for (size_t j = 0; j < sums->items->view.p; j++)
    for (size_t i = j + 1; item[j].sd > 0 && i < sums->items->view.p; i++)
      if (item[i].sd > 0 && ppca_rows_shared(sums, i, j) < result->fewest) {
        result->fewest = ppca_rows_shared(sums, i, j);
        result->pair[0] = j;
        result->pair[1] = i;
      }
}

/* The correlations of scores that are 0 where missing, which are semidefinite. */
static void set_plain(const ppca_score_sums *sums, double *plain) {
  const ppca_item *item = sums->items->item;
  const size_t p = sums->items->view.p;
  for (size_t j = 0; j < p; j++) {
    plain[j + j * p] = 1;
    for (size_t i = j + 1; i < p; i++)
      plain[i + j * p] = item[i].sd > 0 && item[j].sd > 0
                             ? sums->products[i + j * p] / sqrt(item[i].count * item[j].count)
                             : 0;
  }
  ppca_mirror(plain, p);
}

/* Whether every direction keeps its share of the variance that it has in `plain`. */
static bool keeps_variance(const double *matrix, const double *plain, size_t p, double *workspace) {
  for (size_t j = 0; j < p; j++) {
    for (size_t at = j + j * p; at < (j + 1) * p; at++)
      workspace[at] = matrix[at] - least_kept * plain[at];
    workspace[j + j * p] += ridge;
  }
  return ppca_cholesky(workspace, p);
}

/* matrix += sign V diag(values) V', for the eigenvectors V whose values are positive. */
static void add_positive_part(double *vectors, const double *values, size_t p, double sign,
                              double *matrix) {
  for (size_t h = 0; h < p; h++)
    for (size_t i = 0; i < p; i++)
      vectors[i + h * p] *= sqrt(fmax(values[h], 0));
  ppca_add_square(p, p, sign, ppca_plain(vectors, p), matrix, p);
}

/* The nearest matrix in which every direction keeps its share of the plain one's noise, which is
 * that matrix with its eigenvalues cut off at their median. Overwrites `plain`. */
static ppca_status keep_definite(ppca_run *run, double *plain, size_t p, double *workspace,
                                 double *matrix) {
  double *values = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  memcpy(workspace, plain, p * p * sizeof *plain);
  PPCA_TRY(ppca_eigen(run, workspace, p, values, true));
  const double median = values[p / 2];
  for (size_t h = 0; h < p; h++)
    values[h] -= median;
  add_positive_part(workspace, values, p, -1, plain);
  for (size_t at = 0; at < p * p; at++)
    workspace[at] = least_kept * plain[at] - matrix[at];
  PPCA_TRY(ppca_eigen(run, workspace, p, values, true));
  add_positive_part(workspace, values, p, 1, matrix);
  for (size_t j = 0; j < p; j++)
    values[j] = sqrt(matrix[j + j * p]);
  for (size_t j = 0; j < p; j++)
    for (size_t i = j; i < p; i++)
      matrix[i + j * p] /= values[i] * values[j];
  return PPCA_OK;
}

static ppca_status estimate(ppca_run *run, const ppca_item_set *items, bool pairwise,
                            ppca_attenuated *result) {
  const size_t p = items->view.p;
  double *plain = ppca_doubles(run, p * p), *workspace = ppca_doubles(run, p * p), flat = 0;
  Pairs pairs = {.result = result};
  PPCA_TRY(ppca_mehler_of(run, items, &pairs.mehler));
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = fill_column,
                                           .context = &pairs,
                                           .count = p,
                                           .work = 300 * (double)p * (double)p,
                                           .total = &flat,
                                           .length = 1,
                                           .stage = "polychoric correlations"}));
  find_scarcest_pair(&pairs.mehler.sums, result);
  set_plain(&pairs.mehler.sums, plain);
  const bool selective = result->selective = ppca_is_selective(&pairs.mehler.sums);
  if (pairwise || (!selective && flat == 0 && keeps_variance(result->matrix, plain, p, workspace)))
    return PPCA_OK;
  PPCA_TRY(ppca_model_based_matrix(run, &pairs.mehler, selective, result));
  return keeps_variance(result->matrix, plain, p, workspace)
             ? PPCA_OK
             : keep_definite(run, plain, p, workspace, result->matrix);
}

ppca_status ppca_attenuated_of(ppca_run *run, const ppca_item_set *items, bool pairwise,
                               ppca_attenuated *result) {
  const size_t p = items->view.p;
  *result = (ppca_attenuated){.matrix = ppca_zeros(run, p * p),
                              .attenuation = ppca_doubles(run, p),
                              .mean = ppca_zeros(run, p),
                              .sd = ppca_doubles(run, p),
                              .fewest = items->view.n};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    const ppca_item *item = &items->item[j];
    const bool incomplete = item->sd > 0 && !item->complete;
    result->attenuation[j] =
        item->attenuation * (incomplete ? sqrt(item->count / items->view.n) : 1);
    result->sd[j] = 1;
  }
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(estimate(run, items, pairwise, result));
  ppca_mirror(result->matrix, p);
  ppca_release(run, mark);
  return PPCA_OK;
}
