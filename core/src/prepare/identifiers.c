/* Screens for identifiers, and for columns that are nearly all gaps. */
#include "prepare/prepare.h"

/* In fewer rows a measurement may be in order by chance, or by sorting. */
enum { FEWEST_ORDERED = 20 };

/* A column needs this many cells, or a third as many as the fullest. */
static const double seldom = 10;

/* Steps are equal within this share. */
static const double step_slack = 1e-6;

static bool is_identifier(const ppca_matrix *matrix, size_t column) {
  if (matrix->rows < FEWEST_ORDERED)
    return false;
  double last = ppca_element(matrix, 0, column);
  const double first_step = ppca_element(matrix, 1, column) - last;
  bool whole = true, equal = true;
  for (size_t i = 1; i < matrix->rows && (whole || equal); i++) {
    const double value = ppca_element(matrix, i, column), step = value - last;
    if (!(step / first_step > 0))
      return false;
    whole &= step == floor(step);
    equal &= fabs(step / first_step - 1) < step_slack;
    last = value;
  }
  return whole || equal;
}

ppca_status ppca_leave_out_identifiers(ppca_run *run, ppca_view *view) {
  bool *kept = ppca_take(run, view->p, sizeof *kept);
  PPCA_TRY(ppca_allocated(run));
  size_t count = 0;
  for (size_t j = 0; j < view->p; j++)
    count += kept[j] = !is_identifier(view->matrix, view->columns[j]);
  /* Where most columns are in order, that is the nature of the data. */
  return 2 * count > view->p ? ppca_keep_columns(run, view, kept) : PPCA_OK;
}

ppca_status ppca_keep_measures(ppca_run *run, const ppca_view *measures, ppca_table *table) {
  const ppca_view *view = &table->view;
  bool *kept = ppca_take(run, view->p, sizeof *kept);
  PPCA_TRY(ppca_allocated(run));
  double fullest = 0;
  for (size_t j = 0; j < view->p; j++)
    fullest = fmax(fullest, view->n - table->extent[view->columns[j]].absent);
  for (size_t j = 0, at = 0; j < view->p; j++) {
    const size_t column = view->columns[j];
    while (at + 1 < measures->p && measures->columns[at] < column)
      at++;
    kept[j] = measures->columns[at] == column &&
              view->n - table->extent[column].absent >= fmin(seldom, fullest / 3);
  }
  return ppca_keep_columns(run, &table->view, kept);
}
