/* Resamples for the bootstrap. A new count for each row copies no data; serial rows need a copy. */
#include "model/assess.h"

/* Up to this many observations to a row, drawing them one by one is as quick as a binomial for each
 * row, and gives the resample that the repeated rows would. */
static const double few_repeats = 64;

ppca_status ppca_resampler_of(ppca_run *run, const ppca_input *input, const ppca_model *model,
                              ppca_resampler *resampler) {
  *resampler = (ppca_resampler){.block = 1};
  const ppca_view *view = &resampler->view;
  PPCA_TRY(ppca_view_of(run, &input->matrix, input->frequency, &resampler->view));
  resampler->serial = run->options->serial >= PPCA_STEP_ON && view->n == (double)view->rows &&
                      !run->options->weights;
  if (view->weight) {
    resampler->cumulative = ppca_copy(run, view->weight, input->matrix.rows);
    PPCA_TRY(ppca_allocated(run));
    for (size_t i = 1; i < input->matrix.rows; i++)
      resampler->cumulative[i] += resampler->cumulative[i - 1];
  }
  if (!resampler->serial)
    return PPCA_OK;
  return ppca_block_length(run, view, model, &resampler->block);
}

static size_t draw_place(const ppca_resampler *resampler, ppca_random *random) {
  return (size_t)fmin(ppca_uniform(random) * resampler->view.n, resampler->view.n - 1);
}

/* The row of the observation at this place. */
static size_t row_at(const ppca_resampler *resampler, size_t place) {
  if (!resampler->cumulative)
    return place;
  size_t low = 0, high = resampler->view.matrix->rows - 1;
  while (low < high) {
    const size_t middle = (low + high) / 2;
    if (resampler->cumulative[middle] > (double)place)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

/* How many of n uniform values lie below `chance`. Their median has a beta distribution, and
 * settles half of them. */
static double draw_binomial(ppca_random *random, double n, double chance) {
  double count = 0;
  while (n > 0) {
    const double rank = ceil(n / 2), below = ppca_random_chi_square(random, 2 * rank);
    const double median = below / (below + ppca_random_chi_square(random, 2 * (n + 1 - rank)));
    if (median < chance) {
      count += rank;
      n -= rank;
      chance = (chance - median) / (1 - median);
    } else {
      n = rank - 1;
      chance /= median;
    }
  }
  return count;
}

static void draw_counts(const ppca_resampler *resampler, ppca_random *random, double *counts) {
  const ppca_view *view = &resampler->view;
  if (view->n <= few_repeats * (double)view->rows) {
    for (size_t i = 0; i < (size_t)view->n; i++)
      counts[row_at(resampler, draw_place(resampler, random))]++;
    return;
  }
  double wanted = view->n, left = view->n;
  for (size_t i = 0; i < view->matrix->rows; i++) {
    const double own = view->weight[i];
    if (own > 0)
      counts[i] = own < left ? draw_binomial(random, wanted, own / left) : wanted;
    wanted -= counts[i];
    left -= own;
  }
}

/* Blocks wrap round the end, so that every row is drawn equally often. */
static ppca_status draw_blocks(ppca_run *run, const ppca_resampler *resampler, ppca_random *random,
                               ppca_matrix *copy) {
  const ppca_matrix *matrix = resampler->view.matrix;
  const size_t n = (size_t)resampler->view.n;
  size_t *rows = ppca_scratch(run, n, sizeof *rows);
  double *values = ppca_doubles(run, n * matrix->columns),
         *workspace = ppca_doubles(run, matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0, place = 0; i < n; i++) {
    place = i % resampler->block == 0 ? draw_place(resampler, random) : (place + 1) % n;
    rows[i] = row_at(resampler, place);
  }
  for (size_t j = 0; j < matrix->columns; j++) {
    const double *column = ppca_peek(matrix, j, 0, matrix->rows, workspace);
    for (size_t i = 0; i < n; i++)
      values[i + j * n] = column[rows[i]];
  }
  *copy = (ppca_matrix){.values = values, .rows = n, .columns = matrix->columns};
  if (matrix->type != PPCA_FLOAT)
    return PPCA_OK;
  /* Dependence among columns is judged at the precision that they came in. */
  float *singles = ppca_scratch(run, n * matrix->columns, sizeof *singles);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < n * matrix->columns; at++)
    singles[at] = (float)values[at];
  copy->values = singles;
  copy->type = PPCA_FLOAT;
  return PPCA_OK;
}

ppca_status ppca_resample(ppca_run *run, const ppca_resampler *resampler, ppca_random *random,
                          ppca_input *resample) {
  *resample = (ppca_input){.kind = PPCA_ROWS, .matrix = *resampler->view.matrix};
  if (resampler->serial)
    return draw_blocks(run, resampler, random, &resample->matrix);
  double *counts = ppca_zeros(run, resample->matrix.rows);
  PPCA_TRY(ppca_allocated(run));
  draw_counts(resampler, random, counts);
  resample->frequency = counts;
  return PPCA_OK;
}
