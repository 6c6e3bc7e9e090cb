/* Answers that are missing according to the other answers, as in a skip pattern. The rows that show
 * a pair then give neither its margins nor its correlation, and EM must (Little and Rubin, 2002).
 *
 * If m of a column's n standardised scores are drawn at random, their sum has the variance
 * m (1 - m / n). The sums over the rows that show another column are held against that. */
#include "ordinal/internal.h"

/* A smaller shift of a mean, in standard deviations, moves a correlation by less than 0.01. */
static const double least_shift = 0.1;

/* Standard errors beyond the largest that chance gives among all pairs. */
static const double significant = 1;

bool ppca_is_selective(const ppca_score_sums *sums) {
  const ppca_item *item = sums->items->item;
  const size_t p = sums->items->view.p;
  const double limit = sqrt(4 * log((double)p + 1)) + significant;
  for (size_t j = 0; j < p; j++)
    for (size_t i = 0; !item[j].complete && i < p; i++) {
      const double shown = ppca_rows_shared(sums, i, j), sum = fabs(ppca_shared_sum(sums, i, j, 1));
      if (shown > 0 && sum > least_shift * shown &&
          sum * sum > limit * limit * shown * (1 - shown / item[i].count))
        return true;
    }
  return false;
}

ppca_status ppca_score_patterns(ppca_run *run, const ppca_item_set *items,
                                ppca_patterns *patterns) {
  ppca_view view = items->view;
  const size_t rows = view.matrix->rows, p = view.p;
  double *scores = ppca_doubles(run, rows * p), *cells = ppca_doubles(run, rows);
  double *zeros = ppca_zeros(run, p), *ones = ppca_doubles(run, p);
  ppca_cells *by_rows = ppca_scratch(run, 1, sizeof *by_rows);
  view.columns = ppca_sequence(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++) {
    double *column = scores + j * rows;
    ppca_read(items->view.matrix, items->view.columns[j], 0, rows, cells);
    ppca_item_scores(&items->item[j], cells, rows, column);
    for (size_t i = 0; i < rows; i++)
      column[i] = isnan(cells[i]) ? NAN : column[i];
    ones[j] = 1;
  }
  view.matrix = &(ppca_matrix){.values = scores, .rows = rows, .columns = p};
  PPCA_TRY(ppca_cells_of(run, &view, zeros, ones, PPCA_BY_ROWS, by_rows));
  return ppca_patterns_of(run, by_rows, NULL, &(ppca_totals){0}, patterns);
}
