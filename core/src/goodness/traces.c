/* The traces of U Gamma and of its square. In units of the weights U is a projection Q, and
 *
 *   tr = sum over z of z' Q Gamma Q z,   tr2 = sum over z of |Q Gamma Q z|^2
 *
 * For few columns the probes z are the unit vectors. For many they are a few random signs, which
 * give both sums on average (Hutchinson, 1989), in one pass over the rows and without storing
 * Gamma. */
#include "goodness/internal.h"

#include <string.h>

/* With m probes the first trace errs by at most 1 / sqrt(m) of the statistic's standard deviation.
 */
enum { PROBES = 64 };

/* The moments of 31 columns are always taken one by one, and those of 50 if that is cheap. */
enum { FEW_MOMENTS = 500, MOST_MOMENTS = 1300 };
static const double cheap = 2e10;

/* The influences of a panel of rows take about so many doubles. */
static const double panel_size = 1.2e7;

typedef struct Pass {
  const ppca_tangent_space *space;
  const ppca_influence *influence;
  const double *precision;
  bool within, exact;
  size_t size, probes;      /* packed moments, and probes */
  size_t height, chunks;    /* of the pass over the rows */
  double *duals, *products; /* size x probes: y = V (residual of z), and Gamma y */
} Pass;

bool ppca_traces_are_exact(size_t p, size_t rows) {
  const double size = (double)ppca_triangle(p);
  return size <= FEW_MOMENTS || (size <= MOST_MOMENTS && (double)rows * size * size / 2 <= cheap);
}

double ppca_traces_cost(size_t p, size_t rows) {
  const double size = (double)ppca_triangle(p);
  return (double)rows * size * (ppca_traces_are_exact(p, rows) ? size / 2 : 2 * PROBES);
}

static void draw_probe(const Pass *pass, size_t index, double *z) {
  ppca_random random = ppca_random_stream(0, index);
  const double size = 1 / sqrt(PROBES);
  for (size_t at = 0; at < pass->size; at++)
    z[at] = pass->exact ? at == index : copysign(size, ppca_uniform(&random) - 0.5);
}

static ppca_status set_dual(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const Pass *pass = context;
  const double *root = pass->space->root;
  double *y = pass->duals + index * pass->size;
  draw_probe(pass, index, y);
  for (size_t at = 0; at < pass->size; at++)
    y[at] /= root[at];
  PPCA_TRY(ppca_split_moments(run, pass->space, pass->within, y));
  for (size_t at = 0; at < pass->size; at++)
    y[at] *= root[at] * root[at];
  return ppca_poll(run);
}

/* A row counts with the square of its sampling weight. */
static double root_row_weight(const ppca_influence *influence, size_t row) {
  const double weight = ppca_weight(influence->rows, row);
  const double own = influence->has_sampling_weights && weight > 0
                         ? weight / (influence->frequency ? influence->frequency[row] : 1)
                         : 1;
  return sqrt(weight * own / influence->rows->n);
}

/* Adds Gamma itself if the probes are exact, and else its product with the duals. */
static ppca_status sum_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  const ppca_influence *influence = pass->influence;
  const size_t rows = influence->rows->matrix->rows, size = pass->size;
  const size_t end = ppca_chunk_start(rows, pass->chunks, chunk + 1);
  double *g = ppca_doubles(run, pass->height * size), *root = ppca_doubles(run, pass->height);
  double *scores = ppca_doubles(run, pass->height * PROBES);
  PPCA_TRY(ppca_allocated(run));
  ppca_block *mark = ppca_mark(run);
  for (size_t first = ppca_chunk_start(rows, pass->chunks, chunk); first < end;
       first += pass->height) {
    const size_t count = ppca_min(pass->height, end - first);
    PPCA_TRY(influence->read(run, influence->context, first, count, g));
    for (size_t i = 0; i < count; i++)
      root[i] = root_row_weight(influence, first + i);
    for (double *column = g; column < g + count * size; column += count)
      for (size_t i = 0; i < count; i++)
        column[i] *= root[i];
    if (pass->exact) {
      ppca_add_square(size, count, 1, ppca_transposed(g, count), sum, size);
    } else {
      ppca_multiply(count, PROBES, size, ppca_plain(g, count), ppca_plain(pass->duals, size),
                    scores);
      ppca_add_multiply(size, PROBES, count, 1, ppca_transposed(g, count),
                        ppca_plain(scores, count), sum, size);
    }
    ppca_release(run, mark);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static ppca_status multiply_by_rows(ppca_run *run, Pass *pass) {
  const size_t rows = pass->influence->rows->matrix->rows, size = pass->size;
  const double work = ppca_traces_cost(pass->space->p, rows);
  double *total = pass->exact ? ppca_zeros(run, size * size) : pass->products;
  PPCA_TRY(ppca_allocated(run));
  pass->height = (size_t)fmin(fmax(panel_size / (double)size, 32), 256);
  pass->chunks =
      ppca_chunks_within(ppca_min(rows / pass->height + 1, 4), work, size * pass->probes);
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = sum_chunk,
                                           .context = pass,
                                           .count = pass->chunks,
                                           .work = work,
                                           .total = total,
                                           .length = size * pass->probes,
                                           .stage = "scaling the test"}));
  if (pass->exact) {
    ppca_mirror(total, size);
    ppca_multiply(size, size, size, ppca_plain(total, size), ppca_plain(pass->duals, size),
                  pass->products);
  }
  return PPCA_OK;
}

/* Packed a becomes M A M. The workspace holds 2 p x p. */
static void sandwich(const double *m, size_t p, double *a, double *workspace) {
  ppca_unpack(a, p, workspace);
  ppca_multiply(p, p, p, ppca_plain(m, p), ppca_plain(workspace, p), workspace + p * p);
  ppca_multiply(p, p, p, ppca_plain(workspace + p * p, p), ppca_plain(m, p), workspace);
  ppca_pack(workspace, p, a);
}

static void scale_diagonal(double *packed, size_t p, double factor) {
  for (size_t j = 0; j < p; packed += p - j++)
    *packed *= factor;
}

static ppca_status add_probe(ppca_run *run, void *context, size_t index, double *sum) {
  const Pass *pass = context;
  const size_t p = pass->space->p, size = pass->size;
  const double *root = pass->space->root;
  double *y = pass->duals + index * size, *out = pass->products + index * size;
  double *workspace = ppca_doubles(run, 2 * p * p);
  PPCA_TRY(ppca_allocated(run));
  if (pass->influence->normal) {
    memcpy(out, y, size * sizeof *y);
    scale_diagonal(out, p, 2);
    sandwich(pass->influence->normal, p, out, workspace);
  }
  sum[0] += ppca_dot(size, y, out);
  PPCA_TRY(ppca_split_moments(run, pass->space, pass->within, out));
  sum[1] += ppca_weighted_square(pass->space, out);
  if (pass->precision) {
    for (size_t at = 0; at < size; at++)
      y[at] /= root[at] * root[at];
    sandwich(pass->precision, p, y, workspace);
    scale_diagonal(y, p, 0.5);
    sum[2] += ppca_dot(size, y, out);
  }
  return ppca_poll(run);
}

ppca_status ppca_traces_of(ppca_run *run, const ppca_tangent_space *space,
                           const ppca_influence *influence, bool within, const double *precision,
                           ppca_traces *traces) {
  const size_t p = space->p, size = ppca_triangle(p);
  const bool exact =
      ppca_traces_are_exact(p, influence->normal ? 0 : ppca_rows_to_trace(influence->rows));
  const size_t probes = exact ? size : PROBES;
  double sums[3] = {0};
  ppca_block *mark = ppca_mark(run);
  Pass pass = {space,
               influence,
               precision,
               within,
               exact,
               size,
               probes,
               .duals = ppca_doubles(run, size * probes),
               .products = ppca_zeros(run, size * probes)};
  PPCA_TRY(ppca_allocated(run));
  ppca_loop loop = {.task = set_dual,
                    .context = &pass,
                    .count = probes,
                    .work = (double)(size * probes) * (double)(space->rank + 8) *
                            (space->weight_ratio ? 100 : 10),
                    .stage = "scaling the test"};
  PPCA_TRY(ppca_parallel(run, &loop));
  if (!influence->normal)
    PPCA_TRY(multiply_by_rows(run, &pass));
  loop.task = add_probe;
  loop.total = sums;
  loop.length = 3;
  PPCA_TRY(ppca_parallel(run, &loop));
  *traces = (ppca_traces){sums[0], sums[1], sums[2]};
  ppca_release(run, mark);
  return PPCA_OK;
}
