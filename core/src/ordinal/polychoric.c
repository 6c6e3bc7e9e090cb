/* The polychoric correlation of a contingency table (Olsson, 1979): the rho that maximises
 * sum(n_ab log P_ab(rho)), where P_ab is the bivariate normal probability of cell (a, b). */
#include "ordinal/internal.h"

/* Below this, a cell's probability is not taken as a difference of four corners. */
static const double remote = 1e-8;

/* The distribution function less that under independence, and its two derivatives in rho. */
typedef struct Corner {
  double excess, first, second;
} Corner;

/* Both arrays have a row and column more than there are categories: the counts for the missing
 * cells, and the corners for the infinite thresholds, where they stay 0. */
typedef struct Table {
  const ppca_item *x, *y;
  size_t lead;
  double *counts;
  Corner *corners;
} Table;

static void fill_corners(const Table *table, double rho) {
  const double v = 1 - rho * rho, height = 1 / (PPCA_TWO_PI * sqrt(v));
  ppca_binormal rule;
  ppca_binormal_init(&rule, rho);
  for (size_t b = 1; b < table->y->categories; b++)
    for (size_t a = 1; a < table->x->categories; a++) {
      const double h = table->x->thresholds[a - 1], k = table->y->thresholds[b - 1];
      const double distance = (h * h - 2 * rho * h * k + k * k) / v;
      const double density = height * exp(-distance / 2);
      table->corners[a + b * table->lead] = (Corner){ppca_binormal_excess(&rule, h, k), density,
                                                     density * (rho + h * k - rho * distance) / v};
    }
}

static ppca_tangent score(const void *context, double rho) {
  const Table *table = context;
  ppca_tangent at = {0, 0};
  fill_corners(table, rho);
  for (size_t b = 0; b < table->y->categories; b++)
    for (size_t a = 0; a < table->x->categories; a++) {
      const double count = table->counts[a + b * table->lead];
      if (count == 0)
        continue;
      const Corner *low = table->corners + a + b * table->lead, *high = low + table->lead;
      double mass = table->x->shares[a] * table->y->shares[b] + low[0].excess - low[1].excess -
                    high[0].excess + high[1].excess;
      if (mass < remote)
        mass =
            ppca_binormal_remote(rho, table->x->thresholds + a - 1, table->y->thresholds + b - 1);
      if (mass < 1e-300)
        return (ppca_tangent){NAN, NAN};
      const double first = (low[0].first - low[1].first - high[0].first + high[1].first) / mass;
      const double second =
          (low[0].second - low[1].second - high[0].second + high[1].second) / mass;
      at.value += count * first;
      at.slope += count * (second - first * first);
    }
  return at;
}

/* Whether no two rows are in one order on x, and in the other on y (or on y reversed). */
static bool is_monotone(const Table *table, bool reversed) {
  size_t reached = 0;
  for (size_t step = 0; step < table->y->categories; step++) {
    const size_t b = reversed ? table->y->categories - 1 - step : step;
    for (size_t a = 0; a < table->x->categories; a++) {
      if (table->counts[a + b * table->lead] == 0)
        continue;
      if (a < reached)
        return false;
      reached = a;
    }
  }
  return true;
}

ppca_status ppca_polychoric_pair(ppca_run *run, const ppca_view *view, const ppca_item *item[2],
                                 const uint8_t *codes[2], double start, double *rho) {
  const size_t lead = item[0]->categories + 1, size = lead * (item[1]->categories + 1);
  const Table table = {item[0], item[1], lead, ppca_zeros(run, size),
                       ppca_scratch_zeros(run, size, sizeof(Corner))};
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < view->matrix->rows; i++)
    table.counts[codes[0][i] + codes[1][i] * lead] += ppca_weight(view, i);
  /* A monotone table with these very margins is fitted exactly at 1 or -1. */
  if (item[0]->complete && item[1]->complete &&
      (is_monotone(&table, false) || is_monotone(&table, true)))
    *rho = is_monotone(&table, false) ? 1 : -1;
  else
    *rho = ppca_solve_correlation(score, &table, start, PPCA_LARGEST_CORRELATION);
  return PPCA_OK;
}
