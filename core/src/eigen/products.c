/* Products of centred rows with a few vectors, in one pass over the data.
 *
 * Each thread writes its own part of the result and needs space for one tile. Only when there are
 * too few rows to share out do the threads share the columns, and each sum scores of its own. */
#include "eigen/eigen.h"

#include <string.h>

enum {
  COLUMNS_PER_CHUNK = 512, /* their sums stay in cache beside the scores of a strip */
  FEW_ROWS = 8192,         /* make too few strips to share out, and scores of at most 2 MB */
  MOST_COLUMN_CHUNKS = 16, /* where each has scores of its own to clear and add */
  LOOK_AHEAD = 3 /* columns, whose segments lie too far apart for the processor to guess */
};

typedef struct Pass {
  const ppca_centred_rows *rows;
  const ppca_simd *simd;
  size_t width, chunks;
  bool transposed; /* from scores to columns */
  bool by_columns; /* how the chunks are cut */
  const double *in;
  double *out;
} Pass;

typedef struct Range {
  size_t first, end;
} Range;

static void multiply_tile(const Pass *pass, Range height, Range columns, double *workspace,
                          double *out) {
  const size_t count = height.end - height.first, wide = columns.end - columns.first;
  const size_t row = height.first * pass->width, column = columns.first * pass->width;
  for (size_t j = 0; j < wide; j++)
    ppca_rows_read(pass->rows, columns.first + j, height.first, count,
                   workspace + j * PPCA_TILE_LEAD);
  if (pass->transposed)
    pass->simd->multiply(&(ppca_tile){workspace, count, wide, 1, PPCA_TILE_LEAD}, pass->width,
                         pass->in + row, out + column);
  else
    pass->simd->multiply(&(ppca_tile){workspace, wide, count, PPCA_TILE_LEAD, 1}, pass->width,
                         pass->in + column, out + row);
}

static void prefetch_segment(const ppca_centred_rows *rows, const size_t *start) {
  enum { LINE = 8, MOST = 4 * LINE };
  const ppca_matrix *matrix = rows->view.matrix;
  const size_t end = ppca_min(start[rows->view.p], start[0] + MOST);
  for (size_t at = start[0]; at < end; at += LINE) {
    __builtin_prefetch(matrix->row_index + at);
    if (matrix->type == PPCA_DOUBLE)
      __builtin_prefetch((const double *)matrix->values + at);
  }
}

/* Entries are copied where they need converting, or where a row with count 0 may hold a NaN. */
static void multiply_segment(const Pass *pass, size_t j, const size_t *start, double *workspace,
                             double *out) {
  const ppca_view *view = &pass->rows->view;
  const ppca_matrix *matrix = view->matrix;
  for (size_t at = start[0]; at < start[view->p]; at += PPCA_TILE_ROWS) {
    ppca_sparse_vector segment = {ppca_min(PPCA_TILE_ROWS, start[view->p] - at),
                                  .factors = workspace, .long_rows = matrix->row_index + at};
    if (matrix->type == PPCA_DOUBLE && !view->weight)
      segment.factors = (const double *)matrix->values + at;
    else
      for (size_t e = 0; e < segment.count; e++)
        workspace[e] =
            ppca_weight(view, segment.long_rows[e]) > 0 ? ppca_stored(matrix, at + e) : 0;
    if (pass->transposed)
      pass->simd->gather(&segment, pass->width, pass->in, out + j * pass->width);
    else
      pass->simd->scatter(&segment, pass->width, pass->in + j * pass->width, out);
  }
}

static void multiply_strip(const Pass *pass, size_t strip, Range columns, double *workspace,
                           double *out) {
  const ppca_centred_rows *rows = pass->rows;
  const size_t last = ppca_min((strip + 1) * rows->height, rows->view.matrix->rows);
  for (size_t j = columns.first, next = 0; j < columns.end; j = next) {
    next = j + 1;
    if (rows->stored_only[j]) {
      const size_t *start = rows->strip_start + j + strip * rows->view.p;
      if (j + LOOK_AHEAD < columns.end)
        prefetch_segment(rows, start + LOOK_AHEAD);
      multiply_segment(pass, j, start, workspace, out);
      continue;
    }
    while (next < ppca_min(j + PPCA_TILE_COLUMNS, columns.end) && !rows->stored_only[next])
      next++;
    for (size_t first = strip * rows->height; first < last; first += PPCA_TILE_ROWS)
      multiply_tile(pass, (Range){first, ppca_min(first + PPCA_TILE_ROWS, last)}, (Range){j, next},
                    workspace, out);
  }
}

static ppca_status multiply_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Pass *pass = context;
  Range strips = {0, pass->rows->strips}, columns = {0, pass->rows->view.p};
  Range *shared = pass->by_columns ? &columns : &strips;
  *shared = (Range){ppca_chunk_start(shared->end, pass->chunks, chunk),
                    ppca_chunk_start(shared->end, pass->chunks, chunk + 1)};
  double *workspace = ppca_doubles(run, (size_t)PPCA_TILE_LEAD * PPCA_TILE_COLUMNS);
  PPCA_TRY(ppca_allocated(run));
  for (size_t strip = strips.first; strip < strips.end; strip++) {
    multiply_strip(pass, strip, columns, workspace, sum ? sum : pass->out);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static ppca_status multiply(ppca_run *run, const ppca_centred_rows *rows, size_t width,
                            bool transposed, const double *in, double *out) {
  const size_t p = rows->view.p, length = width * (transposed ? p : rows->view.matrix->rows);
  const bool few_rows = rows->view.matrix->rows < ppca_min(FEW_ROWS, p);
  Pass pass = {rows,       ppca_simd_build(0),     width, rows->strips,
               transposed, transposed || few_rows, in,    out};
  if (pass.by_columns)
    pass.chunks = ppca_min(p / COLUMNS_PER_CHUNK + 1, transposed ? p : MOST_COLUMN_CHUNKS);
  memset(out, 0, length * sizeof *out);
  return ppca_parallel(run, &(ppca_loop){.task = multiply_chunk,
                                         .context = &pass,
                                         .count = pass.chunks,
                                         .work = rows->cost * (double)width,
                                         .total = few_rows && !transposed ? out : NULL,
                                         .length = length});
}

ppca_status ppca_rows_scores(ppca_run *run, const ppca_centred_rows *rows, size_t width,
                             const double *in, double *scores) {
  PPCA_TRY(multiply(run, rows, width, false, in, scores));
  double offset[PPCA_WIDEST_BLOCK] = {0};
  for (size_t j = 0; j < rows->view.p; j++)
    for (size_t lane = 0; rows->stored_only[j] && lane < width; lane++)
      offset[lane] += rows->location[j] * in[lane + j * width];
  for (size_t i = 0; i < rows->view.matrix->rows; i++)
    for (size_t lane = 0; lane < width; lane++)
      scores[lane + i * width] -= offset[lane];
  return PPCA_OK;
}

ppca_status ppca_rows_sums(ppca_run *run, const ppca_centred_rows *rows, size_t width,
                           const double *scores, double *out) {
  PPCA_TRY(multiply(run, rows, width, true, scores, out));
  double total[PPCA_WIDEST_BLOCK] = {0};
  for (size_t i = 0; i < rows->view.matrix->rows; i++)
    for (size_t lane = 0; lane < width; lane++)
      total[lane] += scores[lane + i * width];
  for (size_t j = 0; j < rows->view.p; j++)
    for (size_t lane = 0; rows->stored_only[j] && lane < width; lane++)
      out[lane + j * width] -= rows->location[j] * total[lane];
  return PPCA_OK;
}
