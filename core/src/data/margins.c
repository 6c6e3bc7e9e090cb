/* Two passes over each column while it is in cache, and over its stored cells only. */
#include "data/data.h"

#include "base/base.h"

enum { COLUMNS_PER_TURN = 64 };

typedef struct Pass {
  const ppca_view *view;
  double *mean, *variance;
} Pass;

/* The cells of a column that are stored. The others are zeros. */
typedef struct Cells {
  size_t count;
  const double *values;
  const size_t *rows; /* NULL for all */
} Cells;

static Cells cells_of(const ppca_matrix *matrix, size_t column, double *room) {
  if (!matrix->column_start)
    return (Cells){matrix->rows, ppca_peek(matrix, column, 0, matrix->rows, room), NULL};
  const size_t first = matrix->column_start[column], end = matrix->column_start[column + 1];
  for (size_t at = first; at < end; at++)
    room[at - first] = ppca_stored(matrix, at);
  return (Cells){end - first, room, matrix->row_index + first};
}

/* The weighted sums of x - shift and of its square. */
static void sum_about(const ppca_view *view, const Cells *cells, double shift, double sums[2]) {
  double mass = 0, sum = 0, squares = 0;
  for (size_t i = 0; i < cells->count; i++) {
    const double weight = ppca_weight(view, cells->rows ? cells->rows[i] : i);
    const double x = weight > 0 ? cells->values[i] - shift : 0;
    mass += weight;
    sum += weight * x;
    squares += weight * x * x;
  }
  sums[0] = sum - (view->n - mass) * shift;
  sums[1] = squares + (view->n - mass) * shift * shift;
}

static ppca_status measure_turn(ppca_run *run, void *context, size_t turn, double *sum) {
  (void)sum;
  const Pass *pass = context;
  const ppca_view *view = pass->view;
  double *room = ppca_doubles(run, view->matrix->rows), sums[2];
  PPCA_TRY(ppca_allocated(run));
  const size_t end = ppca_min((turn + 1) * COLUMNS_PER_TURN, view->p);
  for (size_t j = turn * COLUMNS_PER_TURN; j < end; j++) {
    const Cells cells = cells_of(view->matrix, view->columns[j], room);
    sum_about(view, &cells, 0, sums);
    const double rough = sums[0] / view->n;
    sum_about(view, &cells, rough, sums);
    const double error = sums[0] / view->n;
    pass->mean[j] = rough + error;
    pass->variance[j] = sums[1] / view->n - error * error;
  }
  return PPCA_OK;
}

ppca_status ppca_margins_of(ppca_run *run, const ppca_view *view, double *mean, double *variance,
                            bool *finite) {
  const ppca_matrix *matrix = view->matrix;
  const double cells = matrix->column_start ? (double)matrix->column_start[matrix->columns]
                                            : (double)matrix->rows * (double)view->p;
  Pass pass = {view, mean, variance};
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = measure_turn,
                                           .context = &pass,
                                           .count = (view->p - 1) / COLUMNS_PER_TURN + 1,
                                           .work = 20 * cells,
                                           .stage = "reading the data"}));
  double squares = 0;
  for (size_t j = 0; j < view->p; j++)
    squares += view->n * (variance[j] + mean[j] * mean[j]);
  *finite = isfinite(squares);
  for (size_t j = 0; *finite && j < view->p; j++)
    PPCA_TRY(ppca_check_underflow(run, matrix, view->columns[j], mean[j], variance[j]));
  return PPCA_OK;
}
