/* The block length of a bootstrap of serial rows. Its variance is most accurate at n^1/3 m^2/3,
 * where m is the last lag with any autocorrelation (Hall, Horowitz and Jing, 1995). */
#include "model/assess.h"

/* Rows whose autocorrelation is below this are all but independent in their products. */
static const double forgotten = 0.1;

/* Fewer blocks than this cannot show how much blocks vary. */
enum { FEWEST_BLOCKS = 4 };

/* The mean over the columns. It is taken from the signs about the model's mean, which wild cells
 * cannot sway: for normal values with correlation r, they agree by (2 / pi) asin r. */
static double autocorrelation(const ppca_view *rows, const ppca_model *model, size_t lag,
                              double *workspace) {
  double agreement = 0, pairs = 0;
  for (size_t j = 0; j < model->used; j++) {
    const double *x = ppca_counted_cells(rows, model->columns[j], workspace);
    const double mean = model->mu[model->columns[j]];
    double count = 0, sum = 0, products = 0;
    for (size_t i = lag; i < rows->rows; i++)
      if (!isnan(x[i] + x[i - lag])) {
        count++;
        sum += (x[i] > mean) + (x[i - lag] > mean) - 1;
        products += (x[i] > mean) == (x[i - lag] > mean) ? 1 : -1;
      }
    const double chance = count > 0 ? sum * sum / count : 0;
    agreement += products - chance;
    pairs += count - chance;
  }
  return pairs > 0 ? sin(asin(1) * agreement / pairs) : 0;
}

ppca_status ppca_block_length(ppca_run *run, const ppca_view *rows, const ppca_model *model,
                              size_t *length) {
  const size_t n = rows->rows;
  double *workspace = ppca_doubles(run, rows->matrix->rows);
  PPCA_TRY(ppca_allocated(run));
  const double least = fmax(forgotten, 2 / sqrt((double)n * (double)model->used));
  size_t last_lag = 0;
  /* An oscillation passes through zero, so the search goes on to twice the last lag that counted.
   */
  for (size_t lag = 1; lag <= 2 * last_lag + 1 && lag < n / 2; lag += 1 + lag / 4) {
    if (fabs(autocorrelation(rows, model, lag, workspace)) > least)
      last_lag = lag;
    PPCA_TRY(ppca_poll(run));
  }
  const double best = cbrt((double)n * (double)last_lag * (double)last_lag);
  *length = ppca_max(ppca_min((size_t)ceil(best), n / FEWEST_BLOCKS), 1);
  return PPCA_OK;
}
