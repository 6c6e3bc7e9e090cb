/* The influence x x' - S of a continuous row on its covariance. For a row with missing cells it is
 * the expectation of that under the saturated model, which is the score of what the row shows.
 *
 * Such scores vary less than complete ones, and so their trace is held against that of normal rows
 * with the same cells missing. With C the conditional covariance of those cells and P as in
 * tangent.c, a row's projected products are those of a vector with the covariance P - P C P. */
#include "goodness/internal.h"

#include <string.h>

typedef struct Products {
  const ppca_sample *sample;
  const ppca_saturated *saturated;
  double *precision; /* of the saturated model; NULL for complete rows */
} Products;

/* The missing cells of one row. */
typedef struct Gaps {
  size_t count, *missing;
  double *covariance; /* count x count, given the other cells */
} Gaps;

static ppca_status reserve_gaps(ppca_run *run, const Products *products, Gaps *gaps) {
  const size_t p = products->precision ? products->sample->p : 0;
  *gaps = (Gaps){0, ppca_scratch(run, p, sizeof(size_t)), ppca_doubles(run, p * p)};
  return ppca_allocated(run);
}

static ppca_status find_gaps(const Products *products, size_t row, Gaps *gaps) {
  const ppca_view *rows = &products->sample->rows;
  gaps->count = 0;
  if (!products->precision || ppca_weight(rows, row) == 0 ||
      products->sample->preparation.table.missing[row] == 0)
    return PPCA_OK;
  for (size_t j = 0; j < rows->p; j++)
    if (isnan(ppca_element(rows->matrix, row, rows->columns[j])))
      gaps->missing[gaps->count++] = j;
  ppca_gather(products->precision, rows->p, gaps->missing, gaps->count, gaps->missing, gaps->count,
              gaps->covariance);
  return gaps->count > 0 && isnan(ppca_invert_definite(gaps->covariance, gaps->count))
             ? PPCA_ERROR_NUMERICAL
             : PPCA_OK;
}

/* Deviations from the mean, with zeros in the missing cells. */
static void read_deviations(const Products *products, size_t first, size_t count, double *x) {
  const ppca_sample *sample = products->sample;
  for (size_t j = 0; j < sample->p; j++, x += count) {
    const size_t column = sample->columns[j];
    const double mean = products->saturated->mean ? products->saturated->mean[j] : 0;
    ppca_read(sample->rows.matrix, column, first, count, x);
    for (size_t i = 0; i < count; i++)
      x[i] = isnan(x[i]) || ppca_weight(&sample->rows, first + i) == 0
                 ? 0
                 : (x[i] - sample->location[column]) / sample->scale[column] - mean;
  }
}

/* Fills the row's missing cells in x, and starts its products with their covariance. `precision_x`
 * has x times the precision. All three have `count` rows, and point at this one. */
static void condition(const Gaps *gaps, size_t p, size_t count, const double *precision_x,
                      double *x, double *out) {
  for (size_t b = 0; b < gaps->count; b++) {
    const size_t j = gaps->missing[b], start = ppca_triangle(p) - ppca_triangle(p - j);
    for (size_t a = 0; a < gaps->count; a++) {
      const double covariance = gaps->covariance[a + b * gaps->count];
      x[j * count] -= covariance * precision_x[gaps->missing[a] * count];
      if (a >= b)
        out[(start + gaps->missing[a] - j) * count] = covariance;
    }
  }
}

static ppca_status read_products(ppca_run *run, const void *context, size_t first, size_t count,
                                 double *out) {
  const Products *products = context;
  const size_t p = products->sample->p;
  double *x = ppca_doubles(run, count * p), *precision_x = ppca_doubles(run, count * p);
  Gaps gaps;
  PPCA_TRY(reserve_gaps(run, products, &gaps));
  read_deviations(products, first, count, x);
  memset(out, 0, count * ppca_triangle(p) * sizeof *out);
  if (products->precision)
    ppca_multiply(count, p, p, ppca_plain(x, count), ppca_plain(products->precision, p),
                  precision_x);
  for (size_t i = 0; products->precision && i < count; i++) {
    PPCA_TRY(find_gaps(products, first + i, &gaps));
    condition(&gaps, p, count, precision_x + i, x + i, out + i);
  }
  for (size_t j = 0; j < p; j++)
    for (size_t i = j; i < p; i++, out += count) {
      const double mean = products->saturated->covariance[i + j * p], *a = x + i * count,
                   *b = x + j * count;
      for (size_t r = 0; r < count; r++)
        out[r] += a[r] * b[r] - mean;
    }
  return PPCA_OK;
}

ppca_status ppca_product_influence(ppca_run *run, const ppca_analysis *analysis,
                                   ppca_influence *influence) {
  const ppca_sample *sample = analysis->sample;
  const bool incomplete = sample->kind == PPCA_SAMPLE_INCOMPLETE;
  Products *products = ppca_scratch(run, 1, sizeof *products);
  double *precision =
      incomplete ? ppca_copy(run, analysis->saturated.covariance, sample->p * sample->p) : NULL;
  PPCA_TRY(ppca_allocated(run));
  *products = (Products){sample, &analysis->saturated, precision};
  *influence = (ppca_influence){
      &sample->rows, sample->plan.weighted, sample->input->frequency, read_products, products,
      NULL};
  return precision && isnan(ppca_invert_definite(precision, sample->p)) ? PPCA_ERROR_NUMERICAL
                                                                        : PPCA_OK;
}

typedef struct Expectation {
  const Products *products;
  const ppca_tangent_space *space;
  double *projection;
  double complete; /* a complete row's share */
  size_t chunks;
} Expectation;

/* Of a vector with this p x p covariance. */
static double expected_square(const ppca_tangent_space *space, const double *c) {
  const size_t p = space->p, *group = space->noise->group;
  double trace = 0, sum = 0;
  for (size_t j = 0; j < p; j++) {
    const double *inverse = space->inverse + group[j] * space->noise->count;
    trace += c[j + j * p];
    for (size_t i = 0; i < p; i++)
      sum += (0.5 - inverse[group[i]]) * c[i + j * p] * c[i + j * p];
  }
  return trace * trace / 2 + sum;
}

static ppca_status expect_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Expectation *e = context;
  const ppca_view *rows = &e->products->sample->rows;
  const size_t p = rows->p, end = ppca_chunk_start(rows->matrix->rows, e->chunks, chunk + 1);
  double *left = ppca_doubles(run, p * p), *right = ppca_doubles(run, p * p),
         *c = ppca_doubles(run, p * p);
  Gaps gaps;
  PPCA_TRY(reserve_gaps(run, e->products, &gaps));
  for (size_t row = ppca_chunk_start(rows->matrix->rows, e->chunks, chunk); row < end; row++) {
    PPCA_TRY(find_gaps(e->products, row, &gaps));
    const size_t m = gaps.count;
    for (size_t at = 0; at < p * m; at++)
      left[at] =
          e->projection[at % p + gaps.missing[at / p] * p] * e->space->unit[gaps.missing[at / p]];
    if (m > 0) {
      ppca_multiply(p, m, m, ppca_plain(left, p), ppca_plain(gaps.covariance, m), right);
      memcpy(c, e->projection, p * p * sizeof *c);
      ppca_add_multiply(p, p, m, -1, ppca_plain(left, p), ppca_transposed(right, p), c, p);
    }
    *sum += ppca_weight(rows, row) / rows->n * (m > 0 ? expected_square(e->space, c) : e->complete);
  }
  return ppca_poll(run);
}

ppca_status ppca_normal_trace(ppca_run *run, const ppca_tangent_space *space,
                              const ppca_influence *influence, double *trace) {
  const size_t p = space->p, rows = influence->rows->matrix->rows;
  Expectation e = {influence->context, space, ppca_doubles(run, p * p), 0, rows / 256 + 1};
  PPCA_TRY(ppca_allocated(run));
  ppca_complement_projection(space, e.projection);
  e.complete = expected_square(space, e.projection);
  *trace = 0;
  return ppca_parallel(run, &(ppca_loop){.task = expect_chunk,
                                         .context = &e,
                                         .count = e.chunks,
                                         .work = 4 * (double)rows * (double)(p * p),
                                         .total = trace,
                                         .length = 1});
}
