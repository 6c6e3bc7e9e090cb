/* Raw cells for a prepared model.
 *
 * Let s be the mean of an ordinal column's standard latent variable in the category given, and a^2
 * the variance of s. Then s / a^2 has the latent variable's regression on the factors, and noise
 * that is greater by 1 / a^2 - 1. That value, under that noise, is scored like any other cell. */
#include "model/model.h"

#include <string.h>

struct ppca_categories {
  size_t count; /* 0 unless the column is ordinal */
  const double *values, *thresholds;
  double *scores;     /* s / a^2 for each category */
  double reliability; /* a^2 */
  double unit;        /* the latent variable's standard deviation in the model */
  double error;       /* in that unit, its deviation from a prediction */
};

/* Fills in s / a^2 for each category, and a^2. */
static ppca_status add_item(ppca_run *run, size_t index, ppca_categories *item) {
  const ppca_prepared *record = ppca_prepared_of(run);
  *item = (ppca_categories){.values = record->values + index * record->categories,
                            .thresholds = record->thresholds + index * record->categories,
                            .scores = ppca_doubles(run, record->categories),
                            .unit = 1,
                            .error = 1};
  double *shares = ppca_doubles(run, record->categories);
  PPCA_TRY(ppca_allocated(run));
  for (size_t c = 0; c < record->categories && !isnan(item->values[c]); c = ++item->count)
    shares[c] =
        ppca_normal_between(c > 0 ? item->thresholds[c - 1] : -INFINITY, item->thresholds[c]);
  item->reliability = ppca_category_means(item->thresholds, shares, item->count, item->scores);
  for (size_t c = 0; c < item->count; c++)
    item->scores[c] /= item->reliability;
  return item->count > 1 && item->reliability > 0 && item->reliability < 1
             ? PPCA_OK
             : ppca_damaged_model(run);
}

ppca_status ppca_coding_of(ppca_run *run, const ppca_model *model, ppca_coding *coding) {
  const ppca_prepared *record = ppca_prepared_of(run);
  *coding = (ppca_coding){.limits = record->limits};
  memcpy(&coding->model, model, offsetof(ppca_model, loadings)); /* the caller's may end there */
  if (record->ordinal_count == 0)
    return PPCA_OK;
  if (!record->values || !record->thresholds)
    return ppca_damaged_model(run);
  double *deviations = NULL;
  coding->model.psi = ppca_copy(run, model->psi, model->p);
  coding->categories = ppca_scratch_zeros(run, model->p, sizeof(ppca_categories));
  PPCA_TRY(ppca_model_deviations(run, model, &deviations));
  for (size_t o = 0; o < record->ordinal_count; o++)
    PPCA_TRY(add_item(run, o, &coding->categories[record->ordinal[o]]));
  for (size_t j = 0; j < model->used; j++) {
    const size_t column = model->columns[j];
    ppca_categories *item = &coding->categories[column];
    item->unit = model->scale[column] * deviations[j];
    if (item->count > 0 && !ppca_is_noise_free(model))
      coding->model.psi[column] += deviations[j] * deviations[j] * (1 / item->reliability - 1);
  }
  return PPCA_OK;
}

void ppca_set_prediction_error(const ppca_coding *coding, const ppca_whitened_model *whitening) {
  const double least_error = 1e-6;
  for (size_t j = 0; coding->categories && j < whitening->p; j++) {
    ppca_categories *item = &coding->categories[coding->model.columns[j]];
    double predicted = 0;
    for (size_t h = whitening->nuisance; h < whitening->rank; h++) {
      const double weight =
          whitening->signal[j + h * whitening->p] * whitening->unit[j] / item->unit;
      predicted += weight * weight * ppca_score_variance(whitening, h);
    }
    item->error = sqrt(fmax(1 - predicted, least_error));
  }
}

static const ppca_categories *item_of(const ppca_coding *coding, size_t column) {
  return coding->categories && coding->categories[column].count > 0 ? &coding->categories[column]
                                                                    : NULL;
}

const double *ppca_masked_cells(const ppca_coding *coding, const ppca_matrix *data, size_t column,
                                size_t first, size_t count, double *workspace) {
  const double *x = ppca_peek(data, column, first, count, workspace);
  if (!coding->limits)
    return x;
  const double low = coding->limits[column], high = coding->limits[column + coding->model.p];
  for (size_t i = 0; i < count; i++)
    workspace[i] = (x[i] < low || x[i] > high) && isfinite(x[i]) ? NAN : x[i];
  return workspace;
}

/* New rows may hold an answer that the fit never saw. It goes to the nearest category, unless it
 * lies more than a step beyond the scale: that is likely to be a code for a missing answer. */
static double score_of(const ppca_categories *item, double value) {
  const double first = item->values[0], last = item->values[item->count - 1];
  const double step = (last - first) / (double)(item->count - 1);
  if (isnan(value))
    return value;
  if (value < first - step || value > last + step)
    return INFINITY;
  size_t c = 0;
  while (c + 1 < item->count && value - item->values[c] > item->values[c + 1] - value)
    c++;
  return item->scores[c];
}

const double *ppca_encode(const ppca_coding *coding, size_t column, const double *cells,
                          size_t count, double *workspace) {
  const ppca_categories *item = item_of(coding, column);
  for (size_t i = 0; item && i < count; i++)
    workspace[i] = coding->model.mu[column] + item->unit * score_of(item, cells[i]);
  return item ? workspace : cells;
}

void ppca_decode(const ppca_coding *coding, size_t column, double *values, size_t count) {
  const ppca_categories *item = item_of(coding, column);
  for (size_t i = 0; item && i < count; i++) {
    const double latent = (values[i] - coding->model.mu[column]) / item->unit;
    values[i] = item->values[0];
    for (size_t c = 1; c < item->count; c++)
      values[i] += (item->values[c] - item->values[c - 1]) *
                   ppca_normal_cdf((latent - item->thresholds[c - 1]) / item->error);
  }
}

ppca_status ppca_check_categories(ppca_run *run, const ppca_coding *coding,
                                  const ppca_matrix *data) {
  for (size_t column = 0; column < data->columns; column++) {
    const ppca_categories *item = item_of(coding, column);
    for (size_t i = 0; item && i < data->rows; i++) {
      double workspace = 0;
      const double value = *ppca_masked_cells(coding, data, column, i, 1, &workspace);
      if (isfinite(value) && isinf(score_of(item, value)))
        return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                         "row %zu has %g in %s, whose categories run from %g to %g. Use NaN for a "
                         "missing answer",
                         i + 1, value, ppca_name_column(run, column).text, item->values[0],
                         item->values[item->count - 1]);
    }
  }
  return PPCA_OK;
}
