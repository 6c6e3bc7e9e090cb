/* Sorting the incomplete rows into patterns and panels, and summing what EM never changes. */
#include "incomplete/incomplete.h"

#include <stdlib.h>
#include <string.h>

/* A system on the missing cells keeps more digits when the covariance is nearly singular, and up to
 * this size it costs little. */
enum { SMALL_SYSTEM = 16 };

typedef struct Key {
  uint64_t rank; /* the side, the size and a hash of the cells, from the high bits down */
  size_t line;
} Key;

static int by_rank(const void *left, const void *right) {
  const Key *a = left, *b = right;
  if (a->rank != b->rank)
    return a->rank < b->rank ? -1 : 1;
  return (a->line > b->line) - (a->line < b->line);
}

static bool has_total(const ppca_totals *totals, size_t line) {
  for (size_t d = 0; d < totals->count; d++)
    if (!isnan(totals->values[d + line * totals->count]))
      return true;
  return false;
}

static bool is_on_missing(const ppca_patterns *patterns, size_t line) {
  return patterns->cells->marks_missing[line] ||
         ppca_missing_in(patterns->cells, line) <= SMALL_SYSTEM ||
         has_total(&patterns->totals, line);
}

/* Returns how many rows are incomplete, and adds up the sizes of their systems. */
static size_t make_keys(const ppca_patterns *patterns, Key *keys, size_t *sizes) {
  const ppca_cells *cells = patterns->cells;
  const uint32_t prime = 0x9e3779b1U;
  size_t count = 0;
  for (size_t line = 0; line < cells->lines; line++) {
    const ppca_sparse_vector marks = ppca_line_entries(&cells->marks, line, 0);
    const bool on_missing = is_on_missing(patterns, line);
    const uint64_t size = on_missing ? ppca_missing_in(cells, line) : marks.count;
    uint32_t hash = 0;
    for (size_t e = 0; e < marks.count; e++)
      hash = (hash + marks.rows[e] + 1) * prime;
    keys[count] = (Key){(on_missing ? size + cells->p : size) << 32U | hash, line};
    count += ppca_missing_in(cells, line) > 0;
    *sizes += size;
  }
  return count;
}

static bool is_same_pattern(const ppca_pattern *a, const ppca_pattern *b) {
  return a->size == b->size && memcmp(a->cells, b->cells, a->size * sizeof *a->cells) == 0;
}

/* A row with a total has a posterior of its own. */
static void group_rows(ppca_patterns *patterns, const Key *keys, size_t rows, uint32_t *lists) {
  size_t filled = 0;
  bool shareable = false;
  for (size_t i = 0; i < rows; i++) {
    const size_t line = patterns->order[i] = keys[i].line;
    const bool on_missing = is_on_missing(patterns, line),
               alone = has_total(&patterns->totals, line);
    const ppca_pattern own = {i, 1, ppca_cells_list(patterns->cells, line, on_missing, lists),
                              lists, on_missing};
    ppca_pattern *last = patterns->pattern + patterns->count - (i > 0);
    if (i == 0 || filled == PPCA_PANEL_ROWS || last->on_missing != on_missing) {
      patterns->panel_start[patterns->panels++] = patterns->count;
      filled = 0;
    }
    const double size = (double)own.size;
    if (filled++ > 0 && shareable && !alone && is_same_pattern(last, &own)) {
      last->rows++;
    } else {
      patterns->pattern[patterns->count++] = own;
      patterns->work += size * size * (size / 2 + 40) + 1000;
      lists += own.size;
    }
    patterns->work += size * (4 * size + (on_missing ? 4 * (double)patterns->p : 0)) + 1000;
    shareable = !alone;
  }
  patterns->panel_start[patterns->panels] = patterns->count;
}

static ppca_status sort_rows(ppca_run *run, ppca_patterns *patterns) {
  const size_t lines = patterns->cells->lines;
  Key *keys = ppca_scratch(run, lines, sizeof *keys);
  PPCA_TRY(ppca_allocated(run));
  size_t sizes = 0;
  const size_t rows = make_keys(patterns, keys, &sizes);
  uint32_t *lists = ppca_scratch(run, sizes, sizeof *lists);
  patterns->order = ppca_scratch(run, rows, sizeof(size_t));
  patterns->pattern = ppca_scratch(run, rows, sizeof(ppca_pattern));
  patterns->panel_start = ppca_scratch(run, rows / PPCA_PANEL_ROWS + 3, sizeof(size_t));
  PPCA_TRY(ppca_allocated(run));
  qsort(keys, rows, sizeof *keys, by_rank);
  PPCA_TRY(ppca_poll(run));
  group_rows(patterns, keys, rows, lists);
  return ppca_poll(run);
}

typedef struct Known {
  const ppca_patterns *patterns;
  size_t chunks;
} Known;

/* A sum is the count, p sums, and the lower triangle of the products. */
static ppca_status sum_known(ppca_run *run, void *context, size_t chunk, double *sum) {
  const Known *job = context;
  const ppca_cells *cells = job->patterns->cells;
  const size_t p = cells->p, end = ppca_chunk_start(cells->lines, job->chunks, chunk + 1);
  double *panel = ppca_doubles(run, cells->lead * PPCA_PANEL_ROWS);
  PPCA_TRY(ppca_allocated(run));
  for (size_t line = ppca_chunk_start(cells->lines, job->chunks, chunk); line < end;) {
    size_t count = 0;
    for (; line < end && count < PPCA_PANEL_ROWS; line++) {
      if (!is_on_missing(job->patterns, line))
        continue;
      double *row = panel + count++ * cells->lead;
      const double weight = cells->weight[line], root = sqrt(weight);
      ppca_cells_read(cells, line, row);
      sum[0] += weight;
      for (size_t j = 0; j < p; j++) {
        sum[1 + j] += weight * row[j];
        row[j] *= root;
      }
    }
    ppca_add_square(p, count, 1, ppca_plain(panel, cells->lead), sum + 1 + p, p);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static void add_complete_rows(ppca_patterns *patterns, const ppca_moments *complete) {
  const size_t p = patterns->p;
  const double *shift = patterns->cells->shift, *mean = complete->mean;
  patterns->fixed_n += complete->n;
  patterns->n += complete->n;
  patterns->observed += complete->n * (double)p;
  for (size_t j = 0; j < p; j++) {
    const double sum = complete->n * (mean[j] + shift[j]), count = patterns->column_count[j];
    const double square = complete->scatter[j + j * p] + complete->n * mean[j] * mean[j];
    patterns->fixed_sum[j] += sum;
    for (size_t i = j; i < p; i++)
      patterns->fixed_square[i + j * p] +=
          complete->scatter[i + j * p] + sum * (mean[i] + shift[i]);
    patterns->column_count[j] += complete->n;
    patterns->mean_square[j] =
        ((count > 0 ? count * patterns->mean_square[j] : 0) + square) / (count + complete->n);
  }
}

ppca_status ppca_patterns_of(ppca_run *run, const ppca_cells *cells, const ppca_moments *complete,
                             const ppca_totals *totals, ppca_patterns *patterns) {
  const size_t p = cells->p, length = 1 + p + p * p;
  double *known = ppca_zeros(run, length);
  *patterns = (ppca_patterns){.p = p,
                              .n = cells->n,
                              .observed = cells->observed,
                              .column_count = ppca_copy(run, cells->count, p),
                              .mean_square = ppca_copy(run, cells->mean_square, p),
                              .cells = cells,
                              .totals = *totals};
  PPCA_TRY(sort_rows(run, patterns));
  const double work = (double)cells->lines * (double)p * (double)p / 2;
  Known job = {patterns, ppca_chunks_within(cells->lines / PPCA_PANEL_ROWS, work, length)};
  PPCA_TRY(
      ppca_parallel(run, &(ppca_loop){sum_known, &job, job.chunks, work, known, length, NULL}));
  patterns->fixed_n = known[0];
  patterns->fixed_sum = known + 1;
  patterns->fixed_square = known + 1 + p;
  if (complete)
    add_complete_rows(patterns, complete);
  return PPCA_OK;
}
