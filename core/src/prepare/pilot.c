/* A sample of the columns of very wide data. A column is drawn by the late digits of where its mean
 * lies in its range, which depend neither on its unit nor on its place. */
#include "prepare/internal.h"

/* So many columns, and at least three for each row, give a pooled autocorrelation to well within
 * what the filter needs. They must be a small part of all. */
static const double least_columns = 2000, columns_per_row = 3, largest_share = 0.125;

static bool is_drawn(const ppca_summary *own, double share) {
  const double position = fabs((own->mean - own->least) / (own->most - own->least) - 0.5);
  return fmod(position * 9973, 1) < share;
}

ppca_status ppca_pilot_of(ppca_run *run, const ppca_table *table, ppca_table *pilot) {
  ppca_view drawn = table->view;
  const size_t n = drawn.matrix->rows;
  const double wanted = fmax(least_columns, columns_per_row * (double)drawn.rows);
  const double share = wanted / (double)drawn.p;
  *pilot = (ppca_table){0};
  if (share > largest_share)
    return PPCA_OK;
  bool *kept = ppca_scratch(run, drawn.p, sizeof *kept);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < drawn.p; j++)
    kept[j] = is_drawn(&table->summary[drawn.columns[j]], share);
  PPCA_TRY(ppca_keep_columns(run, &drawn, kept));
  if (fabs((double)drawn.p - wanted) > wanted / 2) /* coarse columns share their digits */
    return PPCA_OK;
  ppca_matrix *matrix = ppca_scratch(run, 1, sizeof *matrix);
  *pilot = (ppca_table){drawn, ppca_scratch(run, drawn.p, sizeof(ppca_summary)),
                        .values = ppca_doubles(run, n * drawn.p)};
  pilot->view.matrix = matrix;
  pilot->view.columns = ppca_sequence(run, drawn.p);
  PPCA_TRY(ppca_allocated(run));
  *matrix = (ppca_matrix){pilot->values, n, drawn.p, PPCA_DOUBLE, NULL, NULL};
  for (size_t j = 0; j < drawn.p; j++) {
    ppca_read(drawn.matrix, drawn.columns[j], 0, n, pilot->values + j * n);
    pilot->summary[j] = table->summary[drawn.columns[j]];
  }
  return PPCA_OK;
}
