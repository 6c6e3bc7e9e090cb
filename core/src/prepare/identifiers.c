/* Identifiers: columns that rise or fall in every row, by whole or by equal steps. They vary, but
 * measure nothing. A row in which such a column is missing is passed over. */
#include "prepare/internal.h"

/* In fewer rows a measurement may be in order by chance, or by sorting. */
enum { FEWEST_ORDERED = 20 };

/* Steps are equal within this share. */
static const double step_slack = 1e-6;

static bool is_identifier(const ppca_view *view, size_t column) {
  const ppca_matrix *matrix = view->matrix;
  double last = NAN, first_step = NAN;
  size_t count = 0;
  bool whole = true, equal = true;
  for (size_t i = 0; i < matrix->rows && (whole || equal); i++) {
    const double value = ppca_element(matrix, i, column), step = value - last;
    if (isnan(value) || ppca_weight(view, i) == 0)
      continue;
    last = value;
    if (++count == 1)
      continue;
    first_step = count == 2 ? step : first_step;
    if (!(step / first_step > 0))
      return false;
    whole &= step == floor(step);
    equal &= fabs(remainder(step, first_step) / first_step) < step_slack;
  }
  return count >= FEWEST_ORDERED && (whole || equal);
}

ppca_status ppca_leave_out_identifiers(ppca_run *run, ppca_view *view) {
  bool *kept = ppca_scratch(run, view->p, sizeof *kept);
  PPCA_TRY(ppca_allocated(run));
  size_t count = 0;
  for (size_t j = 0; j < view->p; j++)
    count += kept[j] = !is_identifier(view, view->columns[j]);
  /* Where most columns are in order, that is the nature of the data. */
  return 2 * count > view->p ? ppca_keep_columns(run, view, kept) : PPCA_OK;
}
