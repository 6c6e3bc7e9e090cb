/* A systematic subsample: evenly spread runs of consecutive rows, or of wide data, columns. */
#include "diagnose/internal.h"

/* Long enough to show serial correlation, and to be read quickly. */
enum { RUN_LENGTH = 64 };

static void spread_rows(size_t total, const ppca_subsample *subsample) {
  const size_t runs = (subsample->height + RUN_LENGTH - 1) / RUN_LENGTH;
  for (size_t i = 0; i < subsample->height; i++)
    subsample->rows[i] =
        i + (runs > 1 ? (total - subsample->height) / (runs - 1) * (i / RUN_LENGTH) : 0);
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
  const size_t height = wide ? total : ppca_min(total, most);
  const size_t width = wide ? ppca_min(sample->p, most) : sample->p;
  *subsample = (ppca_subsample){height,
                                width,
                                ppca_scratch(run, height, sizeof(size_t)),
                                ppca_scratch(run, width, sizeof(size_t)),
                                ppca_scratch(run, height, width * sizeof(double)),
                                ppca_doubles(run, height),
                                height == total && width == sample->p};
  PPCA_TRY(ppca_allocated(run));
  spread_rows(total, subsample);
  for (size_t c = 0; c < width; c++)
    subsample->columns[c] = ppca_chunk_start(sample->p, width, c);
  for (size_t i = 0; i < height; i++)
    subsample->count[i] = ppca_weight(&sample->rows, subsample->rows[i]);
  for (size_t c = 0; c < width; c++)
    read_column(sample, subsample->columns[c], unit ? unit[subsample->columns[c]] : 1, subsample,
                subsample->values + c * height);
  return ppca_poll(run);
}
