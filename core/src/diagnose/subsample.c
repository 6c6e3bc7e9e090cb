/* A systematic subsample: evenly spread runs of consecutive rows, or of wide data, columns. */
#include "diagnose/internal.h"

#include <string.h>

/* Long enough to show serial correlation, and to be read quickly. */
enum { RUN_LENGTH = 64 };

/* Rows that do not count are passed over. */
static void spread_rows(const ppca_view *view, const ppca_subsample *subsample) {
  const size_t runs = (subsample->height + RUN_LENGTH - 1) / RUN_LENGTH;
  const size_t skip = runs > 1 ? (view->rows - subsample->height) / (runs - 1) : 0;
  for (size_t i = 0; i < subsample->height; i++)
    subsample->rows[i] = i + skip * (i / RUN_LENGTH);
  for (size_t row = 0, place = 0, i = 0; view->weight && i < subsample->height; row++)
    if (view->weight[row] > 0 && place++ == subsample->rows[i])
      subsample->rows[i++] = row;
}

static void read_wide_column(const ppca_sample *sample, size_t j, double unit, double *out) {
  ppca_sample_wide_column(sample, j, out);
  for (size_t i = 0; i < sample->gram->order; i++)
    out[i] /= unit;
}

static void read_column(const ppca_sample *sample, size_t j, double unit,
                        const ppca_subsample *subsample, double *out) {
  const size_t column = sample->columns[j], height = subsample->height;
  const size_t *rows = subsample->rows;
  const double location = sample->location[column], inverse = 1 / (sample->scale[column] * unit);
  for (size_t first = 0, count = 0; first < height; first += count) {
    count = ppca_min(RUN_LENGTH, height - first);
    while (rows[first + count - 1] - rows[first] >= count)
      count /= 2;
    const double *x = ppca_peek(sample->rows.matrix, column, rows[first], count, out + first);
    for (size_t i = 0; i < count; i++)
      out[first + i] = (x[i] - location) * inverse;
  }
}

ppca_status ppca_subsample_of(ppca_run *run, const ppca_sample *sample, const double *unit,
                              size_t most, ppca_subsample *subsample) {
  const bool wide = sample->kind == PPCA_SAMPLE_GRAM;
  const size_t total = sample->rows.rows;
  const size_t height = wide ? sample->gram->order : ppca_min(total, most);
  const size_t width = wide ? ppca_min(sample->p, most) : sample->p;
  const bool all_rows = wide || height == total;
  *subsample =
      (ppca_subsample){height,
                       width,
                       ppca_scratch(run, height, sizeof(size_t)),
                       ppca_scratch(run, width, sizeof(size_t)),
                       ppca_doubles(run, height * width + (wide ? sample->rows.matrix->rows : 0)),
                       ppca_doubles(run, height),
                       all_rows,
                       all_rows && width == sample->p};
  PPCA_TRY(ppca_allocated(run));
  if (wide)
    memcpy(subsample->rows, sample->gram->rows, height * sizeof(size_t));
  else
    spread_rows(&sample->rows, subsample);
  for (size_t i = 0; i < height; i++)
    subsample->count[i] = ppca_weight(&sample->rows, subsample->rows[i]);
  for (size_t c = 0; c < width; c++) {
    const size_t j = subsample->columns[c] = ppca_chunk_start(sample->p, width, c);
    double *out = subsample->values + c * height;
    if (wide)
      read_wide_column(sample, j, unit ? unit[j] : 1, out);
    else
      read_column(sample, j, unit ? unit[j] : 1, subsample, out);
  }
  return ppca_poll(run);
}
