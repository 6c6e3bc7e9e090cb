/* The matrix of polychoric, polyserial and Pearson correlations, by two-step maximum likelihood
 * (Olsson, 1979): the thresholds from each margin, and then each correlation from its own pair. */
#include "ordinal/internal.h"

/* A corrected correlation of items stays below this, and so keeps a sampling variance. */
static const double largest_corrected = 0.995;

/* Of the pairs. */
static const double few_monotone = 0.02;

typedef struct Pairs {
  const ppca_latent *latent;
  double *R;
} Pairs;

ppca_status ppca_latent_init(ppca_run *run, const ppca_item_set *items, bool corrected,
                             ppca_latent *latent) {
  const ppca_view *view = &items->view;
  const size_t rows = view->matrix->rows;
  double workspace[PPCA_SEGMENT];
  *latent = (ppca_latent){items, ppca_scratch(run, 1, sizeof(ppca_mehler)),
                          ppca_scratch_zeros(run, view->p, sizeof *latent->category), corrected};
  uint8_t *next = ppca_scratch(run, items->ordinal, rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < view->p; j++) {
    if (items->item[j].categories == 0)
      continue;
    latent->category[j] = next;
    for (size_t first = 0; first < rows; first += PPCA_SEGMENT) {
      const size_t length = ppca_min(PPCA_SEGMENT, rows - first);
      ppca_item_categories(&items->item[j],
                           ppca_peek(view->matrix, view->columns[j], first, length, workspace),
                           length, next + first);
    }
    next += rows;
    PPCA_TRY(ppca_poll(run));
  }
  return ppca_mehler_of(run, items, latent->mehler);
}

static ppca_status estimate(ppca_run *run, const ppca_latent *latent, size_t i, size_t j,
                            double *rho, double *monotone) {
  const double largest_start = 0.95;
  uint8_t *const *category = latent->category;
  *rho = ppca_mehler_correlation(latent->mehler, i, j);
  if (isnan(*rho) || !(category[i] || category[j]))
    return PPCA_OK;
  const double start = fmin(fmax(*rho, -largest_start), largest_start);
  const size_t item = category[i] ? i : j;
  if (category[i] && category[j]) {
    ppca_contingency table;
    PPCA_TRY(ppca_contingency_of(run, latent, i, j, &table));
    *monotone += table.monotone;
    *rho = ppca_polychoric_pair(&table, start);
  } else {
    PPCA_TRY(ppca_polyserial_pair(run, latent->items, &latent->items->item[item], category[item],
                                  i + j - item, start, rho));
  }
  *rho = fabs(*rho) < PPCA_LARGEST_CORRELATION ? *rho : copysign(1, *rho);
  if (latent->corrected)
    *rho = copysign(fmin(fabs(*rho), largest_corrected), *rho);
  return PPCA_OK;
}

static ppca_status fill_column(ppca_run *run, void *context, size_t j, double *monotone) {
  const Pairs *pairs = context;
  const size_t p = pairs->latent->items->view.p;
  ppca_block *mark = ppca_mark(run);
  pairs->R[j + j * p] = 1;
  for (size_t i = j + 1; i < p; i++) {
    PPCA_TRY(estimate(run, pairs->latent, i, j, &pairs->R[i + j * p], monotone));
    ppca_release(run, mark);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

ppca_status ppca_latent_correlations(ppca_run *run, const ppca_latent *latent, double *R,
                                     bool *empty_corners) {
  double monotone = 0;
  const ppca_view *view = &latent->items->view;
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = fill_column,
                                           .context = &(Pairs){latent, R},
                                           .count = view->p,
                                           .work = (double)(view->p * latent->items->ordinal) *
                                                   ((double)view->rows + 2e4),
                                           .total = &monotone,
                                           .length = 1,
                                           .stage = "polychoric correlations"}));
  *empty_corners = monotone > few_monotone * (double)ppca_triangle(view->p - 1);
  ppca_mirror(R, view->p);
  return PPCA_OK;
}

void ppca_warn_of_skips(ppca_run *run) {
  ppca_warn(run, PPCA_WARNING_ASSUMPTIONS,
            "answers seem to be skipped according to other answers, which biases the pairwise "
            "correlations");
}

bool ppca_skips_selectively(const ppca_latent *latent) {
  return ppca_is_selective(&latent->mehler->sums);
}
