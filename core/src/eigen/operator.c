/* The product D S D V of a covariance matrix with a block of vectors. For rows it is
 * D Z' (Z D V) / n, and S is never formed. */
#include "eigen/eigen.h"

#include <string.h>

/* The scores of very many rows are kept to this many doubles, by taking fewer vectors at a time. */
static const size_t score_budget = (size_t)1 << 24;

enum {
  COLUMNS_PER_CHUNK = 128,
  STORED_HEIGHT = 512 /* this many entries of the vectors stay in cache while a chunk uses them */
};

typedef struct Product {
  const ppca_operator *covariance;
  size_t width;
  double *in, *out, *scores; /* side by side; with scores between them, `in` serves as `out` */
} Product;

ppca_status ppca_operator_of_matrix(ppca_run *run, const double *matrix, size_t p,
                                    ppca_operator *covariance) {
  double *diagonal = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++)
    diagonal[i] = matrix[i + i * p];
  *covariance =
      (ppca_operator){.p = p, .diagonal = diagonal, .matrix = matrix, .cost = (double)(p * p)};
  return PPCA_OK;
}

ppca_status ppca_operator_of_rows(ppca_run *run, const ppca_view *view, const double *location,
                                  const double *scale, ppca_operator *covariance) {
  ppca_centred_rows *rows = ppca_scratch(run, 1, sizeof *rows);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_rows_init(run, view, location, scale, rows));
  *covariance = (ppca_operator){
      .p = view->p, .diagonal = rows->mean_square, .rows = rows, .cost = 2 * rows->cost};
  return PPCA_OK;
}

double ppca_operator_cost(const ppca_operator *covariance, size_t count) {
  return (double)ppca_padded(count) * covariance->cost;
}

static ppca_status stored_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  (void)run, (void)sum;
  const Product *product = context;
  const size_t p = product->covariance->p, width = product->width,
               first = chunk * COLUMNS_PER_CHUNK;
  const size_t columns = ppca_min(COLUMNS_PER_CHUNK, p - first);
  memset(product->out + first * width, 0, columns * width * sizeof(double));
  for (size_t i = 0; i < p; i += STORED_HEIGHT) {
    const ppca_tile tile = {product->covariance->matrix + i + first * p,
                            ppca_min(STORED_HEIGHT, p - i), columns, 1, p};
    ppca_simd_build(0)->multiply(&tile, width, product->in + i * width,
                                 product->out + first * width);
  }
  return PPCA_OK;
}

static ppca_status multiply_stored(ppca_run *run, Product *product) {
  const size_t p = product->covariance->p;
  const double work = ppca_operator_cost(product->covariance, product->width);
  return ppca_parallel(run, &(ppca_loop){.task = stored_chunk,
                                         .context = product,
                                         .count = (p + COLUMNS_PER_CHUNK - 1) / COLUMNS_PER_CHUNK,
                                         .work = work});
}

static ppca_status multiply_rows(ppca_run *run, const Product *product) {
  const ppca_centred_rows *rows = product->covariance->rows;
  const size_t width = product->width;
  PPCA_TRY(ppca_rows_scores(run, rows, width, product->in, product->scores));
  for (size_t i = 0; i < rows->view.matrix->rows; i++) {
    const double share = ppca_weight(&rows->view, i) / rows->view.n;
    for (size_t lane = 0; lane < width; lane++)
      product->scores[lane + i * width] *= share;
  }
  return ppca_rows_sums(run, rows, width, product->scores, product->out);
}

static ppca_status multiply(ppca_run *run, Product *product, const double *factor, const double *in,
                            size_t count, double *out) {
  const size_t p = product->covariance->p, width = product->width = ppca_padded(count);
  for (size_t i = 0; i < p; i++)
    for (size_t lane = 0; lane < width; lane++)
      product->in[lane + i * width] = lane < count ? factor[i] * in[i + lane * p] : 0;
  PPCA_TRY(product->covariance->rows ? multiply_rows(run, product) : multiply_stored(run, product));
  for (size_t i = 0; i < p; i++)
    for (size_t lane = 0; lane < count; lane++)
      out[i + lane * p] = factor[i] * product->out[lane + i * width];
  return PPCA_OK;
}

static ppca_status apply_given(ppca_run *run, const ppca_operator *covariance,
                               const double *scaling, const double *in, size_t count, double *out) {
  const size_t p = covariance->p;
  ppca_block *mark = ppca_mark(run);
  double *scaled = ppca_copy(run, in, p * count);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; scaling && at < p * count; at++)
    scaled[at] *= scaling[at % p];
  PPCA_TRY(covariance->apply(run, covariance->context, scaled, count, out));
  for (size_t at = 0; scaling && at < p * count; at++)
    out[at] *= scaling[at % p];
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_operator_apply(ppca_run *run, const ppca_operator *covariance,
                                const double *scaling, const double *in, size_t count,
                                double *out) {
  if (covariance->apply)
    return count > 0 ? apply_given(run, covariance, scaling, in, count, out) : PPCA_OK;
  const ppca_centred_rows *rows = covariance->rows;
  const size_t p = covariance->p, height = rows ? rows->view.matrix->rows : 0;
  const size_t affordable = ppca_padded(score_budget / (height + 1) + 1);
  const size_t most = ppca_min(ppca_padded(count), ppca_min(affordable, PPCA_WIDEST_BLOCK));
  ppca_block *mark = ppca_mark(run);
  Product product = {covariance, most, ppca_doubles(run, most * p), NULL,
                     ppca_doubles(run, most * height)};
  product.out = rows ? product.in : ppca_doubles(run, most * p);
  double *factor = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++)
    factor[i] = (scaling ? scaling[i] : 1) * (rows ? rows->inverse_scale[i] : 1);
  for (size_t done = 0; done < count; done += most)
    PPCA_TRY(multiply(run, &product, factor, in + done * p, ppca_min(most, count - done),
                      out + done * p));
  ppca_release(run, mark);
  return PPCA_OK;
}
