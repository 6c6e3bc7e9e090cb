/* One draw of the missing cells of each row, given its observed ones and a fitted model. With z a
 * whole row drawn from the model, it is
 *
 *   z + E(x - z | the observed cells of x - z)
 *
 * as in the conditional simulation of Journel and Huijbregts (1978). */
#include "diagnose/internal.h"

/* The copy has at most this many cells, unless it would then be wide when the data are not. */
enum { MOST_CELLS = 1 << 22, LARGEST_COPY = 1 << 25 };

/* With a smaller share of the cells observed, the copy would show little but the model. */
static const double least_observed = 0.4;

/* Rows are taken in units of the noise. */
typedef struct Drawing {
  const ppca_solution *fit;
  ppca_score_basis basis;
  double *lengths, *noise; /* k singular values of the loadings; p standard deviations */
  double *drawn, *difference, *cells, *scores, *workspace, *system;
  size_t *missing;
  ppca_random random;
} Drawing;

static ppca_status draw_row(ppca_run *run, Drawing *drawing, double *x, size_t stride) {
  const size_t p = drawing->basis.p, k = drawing->basis.k;
  const double *mean = drawing->fit->mean, *noise = drawing->noise;
  size_t count = 0;
  for (size_t j = 0; j < p; j++)
    if (isnan(x[j * stride])) {
      drawing->cells[count] = 0;
      drawing->missing[count++] = j;
    }
  if (count == 0)
    return PPCA_OK;
  ppca_normals(&drawing->random, drawing->drawn, p);
  ppca_normals(&drawing->random, drawing->scores, k);
  for (size_t h = 0; h < k; h++)
    drawing->scores[h] *= drawing->lengths[h];
  ppca_add_product(p, k, 1, ppca_plain(drawing->basis.vectors, p), drawing->scores, drawing->drawn);
  for (size_t j = 0; j < p; j++)
    drawing->difference[j] =
        isnan(x[j * stride]) ? 0 : (x[j * stride] - mean[j]) / noise[j] - drawing->drawn[j];
  ppca_multiply(k, 1, p, ppca_transposed(drawing->basis.vectors, p),
                ppca_plain(drawing->difference, p), drawing->scores);
  ppca_set_score_system(&drawing->basis, drawing->missing, count, drawing->cells, drawing->scores,
                        drawing->workspace, drawing->system);
  PPCA_TRY(ppca_solve_scores(run, k, 1, drawing->system));
  ppca_predict_cells(&drawing->basis, drawing->missing, count, drawing->system + ppca_triangle(k),
                     drawing->cells);
  for (size_t a = 0; a < count; a++) {
    const size_t j = drawing->missing[a];
    x[j * stride] = mean[j] + noise[j] * (drawing->drawn[j] + drawing->cells[a]);
  }
  return PPCA_OK;
}

/* The observations of swapped data are the columns. */
static ppca_status draw_missing_cells(ppca_run *run, const ppca_solution *fit, bool swapped,
                                      const ppca_subsample *subsample) {
  const size_t p = fit->count, k = fit->k, height = subsample->height;
  double *vectors = ppca_doubles(run, p * k), *prior = ppca_doubles(run, k);
  Drawing drawing = {fit,
                     {p, k, vectors, prior, false},
                     .lengths = ppca_doubles(run, k),
                     .noise = ppca_doubles(run, p),
                     .drawn = ppca_doubles(run, p),
                     .difference = ppca_doubles(run, p),
                     .cells = ppca_doubles(run, p),
                     .scores = ppca_doubles(run, k),
                     .workspace = ppca_doubles(run, k * k),
                     .system = ppca_doubles(run, ppca_score_system_size(k)),
                     .missing = ppca_scratch(run, p, sizeof(size_t)),
                     .random = ppca_random_stream(0, 0)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    drawing.noise[j] = sqrt(fit->psi[j]);
  for (size_t at = 0; at < p * k; at++)
    vectors[at] = fit->W[at] / drawing.noise[at % p];
  PPCA_TRY(ppca_svd(run, vectors, p, k, drawing.lengths, NULL));
  for (size_t h = 0; h < k; h++)
    prior[h] = 1 / fmax(drawing.lengths[h] * drawing.lengths[h], DBL_EPSILON);
  for (size_t i = 0; i < (swapped ? subsample->width : height); i++) {
    PPCA_TRY(draw_row(run, &drawing, subsample->values + i * (swapped ? height : 1),
                      swapped ? 1 : height));
    if (i % 256 == 0)
      PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* Swapped data were fitted on their distinct rows. */
static void keep_distinct_rows(const ppca_view *distinct, ppca_subsample *subsample) {
  size_t kept = 0, height = 0;
  for (size_t at = 0; at < subsample->height * subsample->width; at++)
    if (ppca_weight(distinct, subsample->rows[at % subsample->height]) > 0)
      subsample->values[kept++] = subsample->values[at];
  for (size_t i = 0; i < subsample->height; i++)
    if (ppca_weight(distinct, subsample->rows[i]) > 0) {
      subsample->count[height] = 1;
      subsample->rows[height++] = subsample->rows[i];
    }
  subsample->height = height;
}

ppca_status ppca_completed_sample(ppca_run *run, const ppca_sample *sample,
                                  const ppca_solution *fit, const ppca_sample **completed,
                                  const size_t **rows) {
  const size_t p = sample->p;
  const size_t most =
      ppca_min(sample->swapped ? SIZE_MAX : ppca_max(MOST_CELLS / p, 4 * p), sample->rows.rows);
  *completed = NULL;
  if (most > LARGEST_COPY / p || !fit->mean || isinf(fit->loglik))
    return PPCA_OK;
  ppca_subsample subsample;
  PPCA_TRY(ppca_subsample_of(run, sample, NULL, most, &subsample));
  if (sample->swapped && (double)most + sample->n > 2 * (double)fit->count)
    keep_distinct_rows(&sample->incomplete->distinct, &subsample);
  size_t observed = 0;
  for (size_t at = 0; at < subsample.height * p; at++)
    observed += !isnan(subsample.values[at]);
  if ((double)observed < least_observed * (double)(subsample.height * p))
    return PPCA_OK;
  PPCA_TRY(draw_missing_cells(run, fit, sample->swapped, &subsample));
  ppca_input *input = ppca_scratch(run, 1, sizeof *input);
  PPCA_TRY(ppca_allocated(run));
  *input = (ppca_input){
      .matrix = {.values = subsample.values, .rows = subsample.height, .columns = p},
      .frequency = sample->rows.weight && !sample->plan.weighted ? subsample.count : NULL};
  *rows = subsample.rows;
  if (!sample->plan.weighted)
    return ppca_sample_of(run, input, PPCA_AUTO, completed);
  ppca_options options = *run->options;
  options.weights = subsample.count;
  options.weight_count = subsample.height;
  ppca_run weighted = ppca_nested_run(run, &options, 0);
  return ppca_sample_of(&weighted, input, PPCA_AUTO, completed);
}
