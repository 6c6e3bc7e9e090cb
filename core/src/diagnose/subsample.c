/* A systematic subsample: evenly spread runs of consecutive rows, or of wide data, columns. */
#include "diagnose/internal.h"

#include <string.h>

/* Long enough to show serial correlation, and to be read quickly. */
enum { RUN_LENGTH = 64 };

static void spread_rows(size_t total, const ppca_subsample *subsample) {
  const size_t runs = (subsample->height + RUN_LENGTH - 1) / RUN_LENGTH;
  for (size_t i = 0; i < subsample->height; i++)
    subsample->rows[i] =
        i + (runs > 1 ? (total - subsample->height) / (runs - 1) * (i / RUN_LENGTH) : 0);
}

static void read_wide_column(const ppca_sample *sample, size_t j, double unit, double *out) {
  ppca_sample_wide_column(sample, j, out);
  for (size_t i = 0; i < sample->gram->order; i++)
    out[i] /= unit;
}

static void read_column(const ppca_sample *sample, size_t j, double unit,
                        const ppca_subsample *subsample, double *out) {
  const size_t column = sample->columns[j], height = subsample->height;
  const size_t length = height == sample->rows.matrix->rows ? height : RUN_LENGTH;
  const double location = sample->location[column], inverse = 1 / (sample->scale[column] * unit);
  for (size_t first = 0; first < height; first += length) {
    const size_t count = ppca_min(length, height - first);
    const double *x =
        ppca_peek(sample->rows.matrix, column, subsample->rows[first], count, out + first);
    for (size_t i = 0; i < count; i++)
      out[first + i] = (x[i] - location) * inverse;
  }
  for (size_t i = 0; sample->rows.weight && i < height; i++)
    out[i] = subsample->count[i] > 0 ? out[i] : 0;
}

ppca_status ppca_subsample_of(ppca_run *run, const ppca_sample *sample, const double *unit,
                              size_t most, ppca_subsample *subsample) {
  const bool wide = sample->kind == PPCA_SAMPLE_GRAM;
  const size_t total = sample->rows.matrix->rows;
  const size_t height = wide ? sample->gram->order : ppca_min(total, most);
  const size_t width = wide ? ppca_min(sample->p, most) : sample->p;
  const bool all_rows = wide || height == total;
  *subsample = (ppca_subsample){height,
                                width,
                                ppca_scratch(run, height, sizeof(size_t)),
                                ppca_scratch(run, width, sizeof(size_t)),
                                ppca_doubles(run, height * width + (wide ? total : 0)),
                                ppca_doubles(run, height),
                                all_rows,
                                all_rows && width == sample->p};
  PPCA_TRY(ppca_allocated(run));
  if (wide)
    memcpy(subsample->rows, sample->gram->rows, height * sizeof(size_t));
  else
    spread_rows(total, subsample);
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
