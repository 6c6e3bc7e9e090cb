/* One draw of the missing cells of each row, given its observed ones and a fitted model. */
#include "diagnose/internal.h"

#include <string.h>

/* The copy has at most this many cells, unless it would then be wide when the data are not. */
enum { MOST_CELLS = 1 << 22, LARGEST_COPY = 1 << 25 };

/* With a smaller share of the cells observed, the copy would show little but the model. */
static const double least_observed = 0.4;

typedef struct Drawing {
  const ppca_solution *fit;
  double *weighted;    /* k x p: W' Psi^-1/2 */
  double *information; /* k x k: of the scores of a complete row, I + W' Psi^-1 W */
  double *factor, *scores, *draws;
  ppca_random random;
} Drawing;

/* With information A = L L', the scores are A^-1 (b + L e) for standard normal e. */
static bool draw_scores(Drawing *drawing, const double *x, size_t stride) {
  const ppca_solution *fit = drawing->fit;
  const size_t k = fit->k;
  memcpy(drawing->factor, drawing->information, k * k * sizeof(double));
  memset(drawing->scores, 0, k * sizeof(double));
  for (size_t j = 0; j < fit->count; j++) {
    const double *w = drawing->weighted + j * k;
    const double residual = (x[j * stride] - fit->mean[j]) / sqrt(fit->psi[j]);
    for (size_t h = 0; h < k; h++)
      if (isnan(residual))
        for (size_t i = h; i < k; i++)
          drawing->factor[i + h * k] -= w[i] * w[h];
      else
        drawing->scores[h] += w[h] * residual;
  }
  if (!ppca_cholesky(drawing->factor, k))
    return false;
  ppca_normals(&drawing->random, drawing->draws, k);
  for (size_t h = 0; h < k; h++)
    for (size_t i = h; i < k; i++)
      drawing->scores[i] += drawing->factor[i + h * k] * drawing->draws[h];
  ppca_cholesky_solve(drawing->factor, k, drawing->scores, 1);
  return true;
}

static ppca_status complete_row(Drawing *drawing, double *x, size_t stride) {
  const ppca_solution *fit = drawing->fit;
  bool drawn = fit->k == 0;
  for (size_t j = 0; j < fit->count; j++) {
    if (!isnan(x[j * stride]))
      continue;
    if (!drawn && !(drawn = draw_scores(drawing, x, stride)))
      return PPCA_ERROR_NUMERICAL;
    double noise = 0;
    ppca_normals(&drawing->random, &noise, 1);
    const double common = ppca_dot(fit->k, drawing->weighted + j * fit->k, drawing->scores);
    x[j * stride] = fit->mean[j] + sqrt(fit->psi[j]) * (common + noise);
  }
  return PPCA_OK;
}

/* The observations of swapped data are the columns. */
static ppca_status complete_rows(ppca_run *run, const ppca_solution *fit, bool swapped,
                                 const ppca_excerpt *excerpt) {
  const size_t p = fit->count, k = fit->k;
  Drawing drawing = {fit,
                     ppca_doubles(run, k * p),
                     ppca_doubles(run, k * k),
                     ppca_doubles(run, k * k),
                     ppca_doubles(run, k),
                     ppca_doubles(run, k),
                     ppca_random_stream(0, 0)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    for (size_t h = 0; h < k; h++)
      drawing.weighted[h + j * k] = fit->W[j + h * p] / sqrt(fit->psi[j]);
  ppca_identity(drawing.information, k);
  if (k > 0)
    ppca_add_square(k, p, 1, ppca_plain(drawing.weighted, k), drawing.information, k);
  const size_t height = excerpt->height;
  for (size_t i = 0; i < (swapped ? excerpt->width : height); i++) {
    PPCA_TRY(
        complete_row(&drawing, excerpt->values + i * (swapped ? height : 1), swapped ? 1 : height));
    if (i % 256 == 0)
      PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* Swapped data were fitted on their distinct rows. */
static void keep_distinct_rows(const ppca_view *distinct, ppca_excerpt *excerpt) {
  size_t kept = 0, height = 0;
  for (size_t at = 0; at < excerpt->height * excerpt->width; at++)
    if (ppca_weight(distinct, at % excerpt->height) > 0)
      excerpt->values[kept++] = excerpt->values[at];
  for (size_t i = 0; i < excerpt->height; i++)
    if (ppca_weight(distinct, i) > 0) {
      excerpt->count[height] = 1;
      excerpt->rows[height++] = i;
    }
  excerpt->height = height;
}

ppca_status ppca_completed_sample(ppca_run *run, const ppca_sample *sample,
                                  const ppca_solution *fit, const ppca_sample **completed,
                                  const size_t **rows) {
  const size_t p = sample->p;
  const size_t most = ppca_min(sample->swapped ? SIZE_MAX : ppca_max(MOST_CELLS / p, 4 * p),
                               sample->rows.matrix->rows);
  *completed = NULL;
  if (most > LARGEST_COPY / p || !fit->mean || isinf(fit->loglik))
    return PPCA_OK;
  ppca_excerpt excerpt;
  PPCA_TRY(ppca_excerpt_of(run, sample, NULL, most, &excerpt));
  if (sample->swapped && (double)most + sample->n > 2 * (double)fit->count)
    keep_distinct_rows(&sample->incomplete->distinct, &excerpt);
  size_t observed = 0;
  for (size_t at = 0; at < excerpt.height * p; at++)
    observed += !isnan(excerpt.values[at]);
  if ((double)observed < least_observed * (double)(excerpt.height * p))
    return PPCA_OK;
  PPCA_TRY(complete_rows(run, fit, sample->swapped, &excerpt));
  ppca_input *input = ppca_take(run, 1, sizeof *input);
  PPCA_TRY(ppca_allocated(run));
  *input = (ppca_input){.matrix = {.values = excerpt.values, .rows = excerpt.height, .columns = p},
                        .frequency = sample->rows.weight ? excerpt.count : NULL};
  *rows = excerpt.rows;
  return ppca_sample_of(run, input, PPCA_AUTO, completed);
}
