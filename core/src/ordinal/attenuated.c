/* The matrix a_i a_j rho_ij, with rho the latent correlations and a the attenuation of each column.
 * It is moved towards the correlations of the normal scores as far as definiteness needs. */

#include "ordinal/internal.h"

/* A direction that has lost more than this share of its variance, against the plain correlations of
 * the scores, would pass for a column without noise. */
static const double most_lost = 0.75;
/* Lets a fixed sum pass, which has no variance in either matrix. */
static const double ridge = 1e-9;

enum { BLENDS = 10 };

typedef struct Pairs {
  ppca_mehler mehler;
  const ppca_attenuated *result;
} Pairs;

static ppca_status fill_column(ppca_run *run, void *context, size_t j, double *sum) {
  (void)run, (void)sum;
  const Pairs *pairs = context;
  const size_t p = pairs->mehler.sums.items->view.p;
  const double *a = pairs->result->attenuation;
  double *column = pairs->result->matrix + j * p;
  column[j] = 1;
  for (size_t i = j + 1; i < p; i++) {
    const double rho = ppca_latent_correlation(&pairs->mehler, i, j);
    column[i] = isnan(rho) ? 0 : a[i] * a[j] * rho;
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

/* Turns the products into the correlations of scores that are 0 where missing. */
static void normalise(const ppca_item_set *items, double *products) {
  const size_t p = items->view.p;
  for (size_t j = 0; j < p; j++) {
    products[j + j * p] = 1;
    for (size_t i = j + 1; i < p; i++)
      if (items->item[i].sd > 0 && items->item[j].sd > 0)
        products[i + j * p] /= sqrt(items->item[i].count * items->item[j].count);
  }
}

/* Moves the matrix towards the plain one, which is semidefinite, no further than it must. */
static ppca_status keep_definite(ppca_run *run, const double *plain, size_t p, double *matrix) {
  double *trial = ppca_doubles(run, p * p), share = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t step = 0; step < BLENDS && share == 0; step++) {
    const double part = 1 - (double)step / BLENDS;
    for (size_t j = 0; j < p; j++)
      for (size_t at = j + j * p; at < (j + 1) * p; at++)
        trial[at] = most_lost * plain[at] + part * (matrix[at] - plain[at]);
    for (size_t j = 0; j < p; j++)
      trial[j + j * p] += ridge;
    share = ppca_cholesky(trial, p) ? part : 0;
    PPCA_TRY(ppca_poll(run));
  }
  for (size_t j = 0; j < p; j++)
    for (size_t at = j + j * p; at < (j + 1) * p; at++)
      matrix[at] = plain[at] + share * (matrix[at] - plain[at]);
  ppca_mirror(matrix, p);
  return PPCA_OK;
}

ppca_status ppca_attenuated_of(ppca_run *run, const ppca_item_set *items, ppca_attenuated *result) {
  const size_t p = items->view.p;
  *result = (ppca_attenuated){ppca_doubles(run, p * p), ppca_doubles(run, p), items->view.n, {0}};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    const ppca_item *item = &items->item[j];
    const bool incomplete = item->sd > 0 && !item->complete;
    result->attenuation[j] =
        item->attenuation * (incomplete ? sqrt(item->count / items->view.n) : 1);
  }
  ppca_block *mark = ppca_mark(run);
  Pairs pairs = {.result = result};
  PPCA_TRY(ppca_mehler_of(run, items, &pairs.mehler));
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = fill_column,
                                           .context = &pairs,
                                           .count = p,
                                           .work = 300 * (double)p * (double)p,
                                           .stage = "polychoric correlations"}));
  find_scarcest_pair(&pairs.mehler.sums, result);
  normalise(items, pairs.mehler.sums.products);
  PPCA_TRY(keep_definite(run, pairs.mehler.sums.products, p, result->matrix));
  ppca_release(run, mark);
  return PPCA_OK;
}
