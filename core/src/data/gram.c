/* The Gram matrix Z Z' of wide rows, summed over panels of columns. A sparse column is summed
 * uncentred, and the matrix is double-centred afterwards: G <- J G J, with J = I - 1 1' / n. */
#include "data/data.h"

enum { WIDTH = 256 };

typedef struct Pass {
  const ppca_view *view;
  ppca_gram *gram;
  const ppca_simd *kernel;
  bool centre, standardize;
  size_t chunks;
  size_t *place; /* of each matrix row among the gram's, or PPCA_NONE */
} Pass;

/* What the squares of column j are to be multiplied by; 0 if it does not count. */
static double record(const Pass *pass, size_t j, double mean, double scatter) {
  const double n = (double)pass->gram->order;
  pass->gram->mean[j] = mean;
  pass->gram->variance[j] = scatter / n;
  if (!isfinite(scatter) || ppca_is_constant(pass->view->epsilon, mean, scatter / n))
    return 0;
  return pass->standardize ? (n - 1) / scatter : 1;
}

/* Puts column j into `out` as it is to be summed, and returns whether it counts. */
static bool prepare_column(const Pass *pass, size_t j, double *out) {
  const size_t n = pass->gram->order, column = pass->view->columns[j];
  const double *in = ppca_counted_cells(pass->view, column, out);
  const double anchor = in[0], offset = pass->kernel->shift(out, in, n, anchor) / (double)n;
  pass->kernel->shift(out, out, n, offset);
  const double factor = record(pass, j, anchor + offset, ppca_dot(n, out, out));
  if (!pass->centre)
    pass->kernel->shift(out, out, n, -(anchor + offset));
  for (size_t i = 0; pass->standardize && i < n; i++)
    out[i] *= sqrt(factor);
  return factor > 0;
}

/* A column of mostly zeros is summed uncentred; the whole matrix is centred afterwards. */
static void add_sparse_column(const Pass *pass, size_t j, double *values, size_t *places,
                              double *sum) {
  const ppca_matrix *matrix = pass->view->matrix;
  const size_t n = pass->gram->order, *start = matrix->column_start + pass->view->columns[j];
  size_t count = 0;
  double total = 0;
  for (size_t at = start[0]; at < start[1]; at++) {
    places[count] = pass->place[matrix->row_index[at]];
    if (places[count] != PPCA_NONE)
      total += values[count++] = ppca_stored(matrix, at);
  }
  const double mean = total / (double)n;
  const double factor = record(pass, j, mean, ppca_dot(count, values, values) - total * mean);
  for (size_t a = 0; factor > 0 && a < count; a++)
    for (size_t b = a; b < count; b++)
      sum[places[b] + places[a] * n] += factor * values[a] * values[b];
}

static ppca_status sum_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  const ppca_view *view = pass->view;
  const size_t n = pass->gram->order, end = ppca_chunk_start(view->p, pass->chunks, chunk + 1);
  double *panel = ppca_doubles(run, WIDTH * n + view->matrix->rows);
  size_t *places = ppca_scratch(run, n, sizeof *places), width = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = ppca_chunk_start(view->p, pass->chunks, chunk); j < end; j++) {
    const size_t *start = view->matrix->column_start, column = view->columns[j];
    if (ppca_may_stay_uncentred(view, column) &&
        ppca_use_stored_entries(run, (double)(start[column + 1] - start[column]), (double)n))
      add_sparse_column(pass, j, panel + width * n, places, sum);
    else
      width += prepare_column(pass, j, panel + width * n);
    if (width == WIDTH || j + 1 == end) {
      ppca_add_square(n, width, 1, ppca_plain(panel, n), sum, n);
      width = 0;
    }
    if (j % WIDTH == 0)
      PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

ppca_status ppca_double_centre(ppca_run *run, double *a, size_t order) {
  ppca_block *mark = ppca_mark(run);
  double *mean = ppca_zeros(run, order), grand = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < order; j++) {
    for (size_t i = 0; i < order; i++)
      mean[j] += a[i + j * order];
    mean[j] /= (double)order;
    grand += mean[j] / (double)order;
  }
  for (size_t j = 0; j < order; j++)
    for (size_t i = 0; i < order; i++)
      a[i + j * order] += grand - (mean[i] + mean[j]);
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_gram_of(ppca_run *run, const ppca_view *view, bool centre, bool standardize,
                         ppca_gram *gram) {
  const size_t n = view->rows, p = view->p, rows = view->matrix->rows;
  *gram = (ppca_gram){.rows = ppca_scratch(run, n, sizeof(size_t)),
                      .matrix = ppca_zeros(run, n * n),
                      .mean = ppca_doubles(run, p),
                      .variance = ppca_doubles(run, p)};
  Pass pass = {view,
               gram,
               ppca_simd_build(0),
               centre,
               standardize,
               ppca_chunks(p / WIDTH, n),
               ppca_scratch(run, rows, sizeof(size_t))};
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < rows; i++) {
    pass.place[i] = ppca_weight(view, i) > 0 ? gram->order : PPCA_NONE;
    if (pass.place[i] != PPCA_NONE)
      gram->rows[gram->order++] = i;
  }
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = sum_chunk,
                                           .context = &pass,
                                           .count = pass.chunks,
                                           .work = (double)p * (double)(n * (n + 16)) / 4,
                                           .total = gram->matrix,
                                           .length = n * n,
                                           .stage = "reading the data"}));
  ppca_mirror(gram->matrix, n);
  double squares = 0;
  for (size_t j = 0; j < p; j++)
    squares += (double)n * (gram->variance[j] + gram->mean[j] * gram->mean[j]);
  gram->finite = isfinite(squares);
  for (size_t j = 0; gram->finite && j < p; j++)
    PPCA_TRY(ppca_check_underflow(run, view->matrix, view->columns[j], gram->mean[j],
                                  gram->variance[j]));
  return centre ? ppca_double_centre(run, gram->matrix, n) : PPCA_OK;
}
