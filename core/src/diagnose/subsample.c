/* Copies an even spread of a sample's rows or columns. */
#include "diagnose/internal.h"

/* Long enough to show serial correlation, and to be read quickly. */
enum { RUN_LENGTH = 64 };

static void spread_rows(size_t total, const ppca_excerpt *excerpt) {
  const size_t runs = (excerpt->height + RUN_LENGTH - 1) / RUN_LENGTH;
  for (size_t i = 0; i < excerpt->height; i++)
    excerpt->rows[i] =
        i + (runs > 1 ? (total - excerpt->height) / (runs - 1) * (i / RUN_LENGTH) : 0);
}

static void read_column(const ppca_sample *sample, size_t j, double unit,
                        const ppca_excerpt *excerpt, double *out) {
  const size_t column = sample->columns[j], height = excerpt->height;
  const size_t length = height == sample->rows.matrix->rows ? height : RUN_LENGTH;
  const double location = sample->location[column], inverse = 1 / (sample->scale[column] * unit);
  for (size_t first = 0; first < height; first += length) {
    const size_t count = ppca_min(length, height - first);
    const double *x =
        ppca_peek(sample->rows.matrix, column, excerpt->rows[first], count, out + first);
    for (size_t i = 0; i < count; i++)
      out[first + i] = (x[i] - location) * inverse;
  }
  for (size_t i = 0; sample->rows.weight && i < height; i++)
    out[i] = excerpt->count[i] > 0 ? out[i] : 0;
}

ppca_status ppca_excerpt_of(ppca_run *run, const ppca_sample *sample, const double *unit,
                            size_t most, ppca_excerpt *excerpt) {
  const bool wide = sample->kind == PPCA_SAMPLE_GRAM;
  const size_t total = sample->rows.matrix->rows;
  const size_t height = wide ? total : ppca_min(total, most);
  const size_t width = wide ? ppca_min(sample->p, most) : sample->p;
  *excerpt = (ppca_excerpt){height,
                            width,
                            ppca_take(run, height, sizeof(size_t)),
                            ppca_take(run, width, sizeof(size_t)),
                            ppca_take(run, height, width * sizeof(double)),
                            ppca_doubles(run, height),
                            height == total && width == sample->p};
  PPCA_TRY(ppca_allocated(run));
  spread_rows(total, excerpt);
  for (size_t c = 0; c < width; c++)
    excerpt->columns[c] = ppca_turn_start(sample->p, width, c);
  for (size_t i = 0; i < height; i++)
    excerpt->count[i] = ppca_weight(&sample->rows, excerpt->rows[i]);
  for (size_t c = 0; c < width; c++)
    read_column(sample, excerpt->columns[c], unit ? unit[excerpt->columns[c]] : 1, excerpt,
                excerpt->values + c * height);
  return ppca_poll(run);
}
