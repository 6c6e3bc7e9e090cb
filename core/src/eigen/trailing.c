/* The sum of the eigenvalues beyond the leading ones. As the trace less those it may be all
 * rounding, and is then summed from the residuals of the rows themselves. */
#include "eigen/eigen.h"

#include <float.h>

/* With a smaller share of the trace left, the subtraction would keep fewer than ten digits. */
static const double least_share = 1e-5;

typedef struct Pass {
  const ppca_centred_rows *rows;
  const double *axes;
  double *factor; /* from a column less its location to one of Z D */
  size_t k;
  double *scores; /* n x k */
} Pass;

static ppca_status find_scores(ppca_run *run, const Pass *pass) {
  enum { WIDTH = PPCA_REGISTER };
  const size_t n = pass->rows->view.matrix->rows, p = pass->rows->view.p;
  double *in = ppca_zeros(run, WIDTH * p), *out = ppca_doubles(run, WIDTH * n);
  PPCA_TRY(ppca_allocated(run));
  for (size_t first = 0; first < pass->k; first += WIDTH) {
    const size_t count = ppca_min(WIDTH, pass->k - first);
    for (size_t h = 0; h < count; h++)
      for (size_t j = 0; j < p; j++)
        in[h + j * WIDTH] = pass->axes[j + (first + h) * p] * pass->factor[j];
    PPCA_TRY(ppca_rows_scores(run, pass->rows, WIDTH, in, out));
    for (size_t h = 0; h < count; h++)
      for (size_t i = 0; i < n; i++)
        pass->scores[i + (first + h) * n] = out[h + i * WIDTH];
  }
  return PPCA_OK;
}

/* Adds the mean squares of some columns of Z D (I - V V'). */
static ppca_status residual_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  const ppca_view *view = &pass->rows->view;
  const size_t n = view->matrix->rows, first = chunk * PPCA_TILE_COLUMNS;
  const size_t width = ppca_min(PPCA_TILE_COLUMNS, view->p - first);
  double *tile = ppca_doubles(run, (size_t)PPCA_TILE_ROWS * PPCA_TILE_COLUMNS);
  PPCA_TRY(ppca_allocated(run));
  for (size_t row = 0; row < n; row += PPCA_TILE_ROWS) {
    const size_t height = ppca_min(PPCA_TILE_ROWS, n - row);
    for (size_t j = 0; j < width; j++) {
      ppca_rows_read(pass->rows, first + j, row, height, tile + j * height);
      for (size_t i = 0; i < height; i++)
        tile[i + j * height] *= pass->factor[first + j];
    }
    ppca_add_multiply(height, width, pass->k, -1, ppca_plain(pass->scores + row, n),
                      ppca_transposed(pass->axes + first, view->p), tile, height);
    for (size_t j = 0; j < width; j++)
      for (size_t i = 0; i < height; i++)
        *sum += ppca_weight(view, row + i) / view->n * tile[i + j * height] * tile[i + j * height];
  }
  return PPCA_OK;
}

static ppca_status sum_residuals(ppca_run *run, const ppca_centred_rows *rows,
                                 const ppca_eigenpairs *leading, size_t k, double *rest) {
  const size_t n = rows->view.matrix->rows, p = rows->view.p;
  Pass pass = {rows, leading->vectors, ppca_doubles(run, p), k, ppca_doubles(run, n * k)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    pass.factor[j] = leading->scaling[j] * rows->inverse_scale[j];
  PPCA_TRY(find_scores(run, &pass));
  *rest = 0;
  return ppca_parallel(run, &(ppca_loop){.task = residual_chunk,
                                         .context = &pass,
                                         .count = (p + PPCA_TILE_COLUMNS - 1) / PPCA_TILE_COLUMNS,
                                         .work = (double)n * (double)(p * (k + 4)),
                                         .total = rest,
                                         .length = 1});
}

ppca_status ppca_trailing_sum(ppca_run *run, const ppca_operator *covariance, size_t k,
                              ppca_eigenpairs *leading, double *trailing) {
  double trace = 0, taken = 0;
  for (size_t i = 0; i < covariance->p; i++)
    trace += covariance->diagonal[i] * leading->scaling[i] * leading->scaling[i];
  for (size_t h = 0; h < k; h++)
    taken += leading->values[h];
  *trailing = fmax(trace - taken, 0);
  if (*trailing >= least_share * trace || !covariance->rows)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  const double *scaling = ppca_copy(run, leading->scaling, covariance->p);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_leading_eigenpairs(run, covariance, scaling, k, DBL_EPSILON, leading));
  PPCA_TRY(sum_residuals(run, covariance->rows, leading, k, trailing));
  ppca_release(run, mark);
  return PPCA_OK;
}
