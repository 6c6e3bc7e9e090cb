/* Leading eigenvectors from a whole decomposition, whose cost does not depend on the eigengaps. For
 * wide rows, with B = diag(count)^1/2 Z D, an eigenvector u of B B' gives the eigenvector B' u of D
 * S D. */
#include "eigen/internal.h"

#include <string.h>

enum {
  PANEL = 256,        /* columns of B that are formed at a time */
  LARGEST_GRAM = 2048 /* whose decomposition needs 100 MB */
};

typedef struct Pass {
  const ppca_centred_rows *rows;
  const double *scaling;
  size_t chunks, count;
  const double *left; /* n x count eigenvectors of B B', or NULL while that is summed */
  double *vectors;
} Pass;

double ppca_direct_cost(const ppca_operator *covariance) {
  const double p = (double)covariance->p;
  if (covariance->matrix)
    return ppca_decomposition_cost(p);
  const double n = covariance->rows ? (double)covariance->rows->view.matrix->rows : INFINITY;
  return n <= LARGEST_GRAM ? n * n * p + ppca_decomposition_cost(n) : INFINITY;
}

static void fill_panel(const Pass *pass, size_t first, size_t width, double *panel) {
  const double *root = pass->rows->root;
  const size_t n = pass->rows->view.matrix->rows;
  for (size_t j = first; j < first + width; j++, panel += n) {
    const double factor = pass->scaling[j] * pass->rows->inverse_scale[j];
    ppca_rows_read(pass->rows, j, 0, n, panel);
    for (size_t i = 0; i < n; i++)
      panel[i] *= factor;
    for (size_t i = 0; root && i < n; i++)
      panel[i] *= root[i];
  }
}

static ppca_status panel_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  const size_t n = pass->rows->view.matrix->rows, p = pass->rows->view.p;
  const size_t end = ppca_chunk_start(p, pass->chunks, chunk + 1);
  double *panel = ppca_doubles(run, n * PANEL);
  PPCA_TRY(ppca_allocated(run));
  for (size_t first = ppca_chunk_start(p, pass->chunks, chunk); first < end; first += PANEL) {
    const size_t width = ppca_min(PANEL, end - first);
    fill_panel(pass, first, width, panel);
    if (pass->left)
      ppca_add_multiply(width, pass->count, n, 1, ppca_transposed(panel, n),
                        ppca_plain(pass->left, n), pass->vectors + first, p);
    else
      ppca_add_square(n, width, -1, ppca_plain(panel, n), sum, n);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* Both routes decompose minus their matrix, so that the leading vectors come first. */
ppca_status ppca_direct_vectors(ppca_run *run, const ppca_operator *covariance,
                                const double *scaling, size_t count, double *vectors,
                                double *values) {
  const size_t p = covariance->p;
  const size_t order = covariance->matrix ? p : covariance->rows->view.matrix->rows;
  ppca_block *mark = ppca_mark(run);
  double *a = ppca_zeros(run, order * order), *negated = ppca_doubles(run, order);
  PPCA_TRY(ppca_allocated(run));
  if (covariance->matrix) {
    for (size_t j = 0; j < p; j++)
      for (size_t i = j; i < p; i++)
        a[i + j * p] = -covariance->matrix[i + j * p] * scaling[i] * scaling[j];
    PPCA_TRY(ppca_eigen(run, a, p, negated, true));
    memcpy(vectors, a, p * count * sizeof *a);
  } else {
    Pass pass = {covariance->rows,       scaling, ppca_chunks(p / PANEL, order),
                 ppca_min(count, order), NULL,    vectors};
    ppca_loop loop = {.task = panel_chunk,
                      .context = &pass,
                      .count = pass.chunks,
                      .work = (double)p * (double)(order * order),
                      .total = a,
                      .length = order * order};
    PPCA_TRY(ppca_parallel(run, &loop));
    PPCA_TRY(ppca_eigen(run, a, order, negated, true));
    memset(vectors, 0, p * count * sizeof *vectors);
    pass.left = a;
    loop.total = NULL;
    PPCA_TRY(ppca_parallel(run, &loop));
  }
  const double divisor = covariance->matrix ? 1 : covariance->rows->view.n;
  for (size_t j = 0; values && j < count; j++)
    values[j] = j < order ? fmax(0 - negated[j], 0) / divisor : 0;
  ppca_release(run, mark);
  return PPCA_OK;
}
