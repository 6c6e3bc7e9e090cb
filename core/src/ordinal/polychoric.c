/* The polychoric correlation of a contingency table (Olsson, 1979): the rho that maximises
 * sum(n_ab log P_ab(rho)), where P_ab is the bivariate normal probability of cell (a, b). */
#include "ordinal/internal.h"

/* Below this, a cell's probability is not taken as a difference of four corners. */
static const double remote = 1e-8;

void ppca_set_corners(const ppca_contingency *table, double rho) {
  const double v = 1 - rho * rho, height = 1 / (PPCA_TWO_PI * sqrt(v));
  ppca_binormal rule;
  ppca_binormal_init(&rule, rho);
  for (size_t b = 1; b < table->y->categories; b++)
    for (size_t a = 1; a < table->x->categories; a++) {
      const double h = table->x->thresholds[a - 1], k = table->y->thresholds[b - 1];
      const double distance = (h * h - 2 * rho * h * k + k * k) / v;
      const double density = height * exp(-distance / 2);
      table->corners[a + b * table->lead] = (ppca_corner){
          ppca_binormal_excess(&rule, h, k), density, density * (rho + h * k - rho * distance) / v};
    }
}

double ppca_cell_probability(const ppca_contingency *table, size_t a, size_t b, double rho,
                             double derivative[2]) {
  const ppca_corner *low = table->corners + a + b * table->lead, *high = low + table->lead;
  const double mass = table->x->shares[a] * table->y->shares[b] + low[0].excess - low[1].excess -
                      high[0].excess + high[1].excess;
  derivative[0] = low[0].first - low[1].first - high[0].first + high[1].first;
  derivative[1] = low[0].second - low[1].second - high[0].second + high[1].second;
  return mass < remote
             ? ppca_binormal_remote(rho, table->x->thresholds + a - 1, table->y->thresholds + b - 1)
             : mass;
}

static ppca_value_and_slope score(const void *context, double rho) {
  const ppca_contingency *table = context;
  ppca_value_and_slope at = {0, 0};
  ppca_set_corners(table, rho);
  for (size_t b = 0; b < table->y->categories; b++)
    for (size_t a = 0; a < table->x->categories; a++) {
      const double count = table->counts[a + b * table->lead];
      if (count == 0)
        continue;
      double derivative[2];
      const double mass = ppca_cell_probability(table, a, b, rho, derivative);
      if (mass < 1e-300)
        return (ppca_value_and_slope){NAN, NAN};
      const double first = derivative[0] / mass;
      at.value += count * first;
      at.slope += count * (derivative[1] / mass - first * first);
    }
  return at;
}

/* Whether no two rows are in one order on x, and in the other on y (or on y reversed). */
static bool is_monotone(const ppca_contingency *table, bool reversed) {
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

/* Half a row moves into the empty cell, and the margins stay (Savalei, 2011). */
static void correct_empty_cell(const ppca_contingency *table) {
  double *cell = table->counts;
  const size_t lead = table->lead;
  const double agreeing = fmin(cell[0], cell[1 + lead]), differing = fmin(cell[1], cell[lead]);
  if (agreeing > 0 && differing > 0)
    return;
  const double moved = fmin(0.5, differing / 2) - fmin(0.5, agreeing / 2);
  cell[0] += moved;
  cell[1 + lead] += moved;
  cell[1] -= moved;
  cell[lead] -= moved;
}

ppca_status ppca_contingency_of(ppca_run *run, const ppca_latent *latent, size_t i, size_t j,
                                ppca_contingency *table) {
  const ppca_view *view = &latent->items->view;
  const ppca_item *x = &latent->items->item[i], *y = &latent->items->item[j];
  const size_t lead = x->categories + 1, size = lead * (y->categories + 1);
  const uint8_t *first = latent->category[i], *second = latent->category[j];
  *table = (ppca_contingency){
      x, y, lead, ppca_zeros(run, size), ppca_scratch_zeros(run, size, sizeof(ppca_corner)), false};
  PPCA_TRY(ppca_allocated(run));
  for (size_t row = 0; row < view->matrix->rows; row++)
    table->counts[first[row] + second[row] * lead] += ppca_weight(view, row);
  table->monotone = is_monotone(table, false) || is_monotone(table, true);
  if (latent->corrected && x->categories == 2 && y->categories == 2)
    correct_empty_cell(table);
  return PPCA_OK;
}

double ppca_polychoric_pair(const ppca_contingency *table, double start) {
  /* A monotone table with these very margins is fitted exactly at 1 or -1. */
  if (table->x->complete && table->y->complete &&
      (is_monotone(table, false) || is_monotone(table, true)))
    return is_monotone(table, false) ? 1 : -1;
  return ppca_solve_correlation(score, table, start, PPCA_LARGEST_CORRELATION);
}
