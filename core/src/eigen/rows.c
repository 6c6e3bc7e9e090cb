/* Centred and scaled rows Z = (X - location) / scale, set up for repeated products: each column's
 * mean square, and whether it is read as dense or as sparse. */
#include "eigen/eigen.h"

enum {
  DENSE_HEIGHT = 4 * PPCA_TILE_ROWS, /* each tile prefetches the one below it */
  SPARSE_HEIGHT = 2048,              /* the scores of this many rows fit the level-2 cache */
  SHORTEST_SEGMENT = 128,  /* with fewer entries of a column in a strip, reaching them costs most */
  FEWEST_SPARSE_STRIPS = 4 /* so that there is something to share among threads */
};

/* A stored entry costs as much as this many dense ones, since its row is anywhere. */
static const double sparse_entry_cost = 8;

/* Taking the location off afterwards loses a digit when its square is this many mean squares. */
static const double largest_offset = 10;

typedef struct Survey {
  ppca_centred_rows *rows;
  size_t chunks;
} Survey;

void ppca_rows_read(const ppca_centred_rows *rows, size_t j, size_t first, size_t count,
                    double *out) {
  const ppca_view *view = &rows->view;
  const double *in = ppca_peek(view->matrix, view->columns[j], first, count, out);
  if (rows->counted)
    ppca_simd_build(0)->weigh(out, in, rows->counted + first, count, rows->location[j]);
  else
    ppca_simd_build(0)->shift(out, in, count, rows->location[j]);
}

static double dense_squares(const ppca_centred_rows *rows, size_t j) {
  const ppca_view *view = &rows->view;
  double part[PPCA_TILE_ROWS], sum = 0;
  for (size_t first = 0; first < view->matrix->rows; first += PPCA_TILE_ROWS) {
    const size_t count = ppca_min(PPCA_TILE_ROWS, view->matrix->rows - first);
    ppca_rows_read(rows, j, first, count, part);
    for (size_t i = 0; rows->root && i < count; i++)
      part[i] *= rows->root[first + i];
    sum += ppca_dot(count, part, part);
  }
  return sum;
}

/* Also notes where each strip starts. */
static double sparse_squares(const ppca_centred_rows *rows, size_t j) {
  const ppca_view *view = &rows->view;
  const ppca_matrix *matrix = view->matrix;
  const size_t *start = matrix->column_start + view->columns[j];
  const double zeros = ppca_unstored(view, view->columns[j]);
  double sum = 0;
  size_t at = start[0];
  for (size_t strip = 0; strip <= rows->strips; strip++) {
    for (; at < start[1] && matrix->row_index[at] < strip * rows->height; at++) {
      const double weight = ppca_weight(view, matrix->row_index[at]);
      const double deviation = weight > 0 ? ppca_stored(matrix, at) - rows->location[j] : 0;
      sum += weight * deviation * deviation;
    }
    rows->strip_start[j + strip * view->p] = at;
  }
  return zeros > 0 ? sum + zeros * rows->location[j] * rows->location[j] : sum;
}

static ppca_status survey_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  (void)run, (void)sum;
  const Survey *survey = context;
  ppca_centred_rows *rows = survey->rows;
  const size_t p = rows->view.p, end = ppca_chunk_start(p, survey->chunks, chunk + 1);
  const bool sparse = rows->strip_start != NULL;
  for (size_t j = ppca_chunk_start(p, survey->chunks, chunk); j < end; j++) {
    const double square = (sparse ? sparse_squares : dense_squares)(rows, j) / rows->view.n;
    rows->stored_only[j] =
        sparse && rows->location[j] * rows->location[j] <= largest_offset * square;
    rows->mean_square[j] = square * rows->inverse_scale[j] * rows->inverse_scale[j];
  }
  return PPCA_OK;
}

static size_t strip_height(const ppca_matrix *matrix) {
  if (!matrix->column_start)
    return DENSE_HEIGHT;
  const size_t per_column = matrix->column_start[matrix->columns] / matrix->columns;
  size_t strips = FEWEST_SPARSE_STRIPS;
  while (2 * strips * SHORTEST_SEGMENT <= per_column)
    strips *= 2;
  return ppca_max(SPARSE_HEIGHT, matrix->rows / strips + 1);
}

static double pass_cost(const ppca_centred_rows *rows) {
  const size_t p = rows->view.p, height = rows->view.matrix->rows;
  double cost = (double)(height + p);
  for (size_t j = 0; j < p; j++)
    cost += rows->stored_only[j]
                ? sparse_entry_cost *
                      (double)(rows->strip_start[j + rows->strips * p] - rows->strip_start[j])
                : (double)height;
  return cost;
}

ppca_status ppca_rows_init(ppca_run *run, const ppca_view *view, const double *location,
                           const double *scale, ppca_centred_rows *rows) {
  enum { COLUMNS_PER_CHUNK = 256 };
  const ppca_matrix *matrix = view->matrix;
  const size_t p = view->p, height = strip_height(matrix);
  *rows = (ppca_centred_rows){.view = *view,
                              .location = ppca_doubles(run, p),
                              .inverse_scale = ppca_doubles(run, p),
                              .mean_square = ppca_doubles(run, p),
                              .stored_only = ppca_scratch(run, p, sizeof(bool)),
                              .height = height,
                              .strips = (matrix->rows + height - 1) / height};
  if (matrix->column_start)
    rows->strip_start = ppca_scratch(run, p * (rows->strips + 1), sizeof(size_t));
  if (view->weight)
    rows->root = ppca_doubles(run, matrix->rows);
  if (view->rows < matrix->rows)
    rows->counted = ppca_doubles(run, matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; rows->counted && i < matrix->rows; i++)
    rows->counted[i] = ppca_weight(view, i) > 0;
  for (size_t i = 0; view->weight && i < matrix->rows; i++)
    rows->root[i] = sqrt(view->weight[i]);
  for (size_t j = 0; j < p; j++) {
    rows->location[j] = location ? location[view->columns[j]] : 0;
    rows->inverse_scale[j] = scale ? 1 / scale[view->columns[j]] : 1;
  }
  Survey survey = {rows, p / COLUMNS_PER_CHUNK + 1};
  const size_t entries =
      matrix->column_start ? matrix->column_start[matrix->columns] : matrix->rows * p;
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = survey_chunk,
                                           .context = &survey,
                                           .count = survey.chunks,
                                           .work = 8 * (double)entries}));
  rows->cost = pass_cost(rows);
  return PPCA_OK;
}
