/* The posterior mean of the factors, for a panel of rows in units of the noise. It is U' r / (1 +
 * prior) for complete rows, in one product, and is solved row by row for the others. */
#include "model/model.h"

/* Where a panel's rows are incomplete, and space for solving one of them. */
typedef struct Patterns {
  bool *missing; /* count x p */
  size_t *count; /* for each row */
  ppca_pattern_solver solver;
  double *evidence, *estimate; /* rank: U' r, and t */
  double *row, *totals;        /* p, and one for each relation */
} Patterns;

static ppca_status whiten(const ppca_row_model *model, const ppca_row_panel *panel,
                          const Patterns *patterns) {
  const ppca_coding *coding = &model->coding;
  const size_t count = panel->count;
  bool finite = true;
  for (size_t j = 0; j < model->whitening.p; j++) {
    const size_t column = coding->model.columns[j];
    const double mean = coding->model.mu[column], inverse = 1 / model->whitening.unit[j];
    double *out = panel->whitened + j * count;
    const double *x = ppca_masked_cells(coding, model->data, column, panel->first, count, out);
    x = ppca_encode(coding, column, x, count, out);
    for (size_t i = 0; i < count; i++) {
      const bool missing = isnan(x[i]);
      patterns->missing[i + j * count] = missing;
      patterns->count[i] += missing;
      out[i] = missing ? 0 : (x[i] - mean) * inverse;
      finite &= isfinite(out[i] * out[i]) != 0;
    }
  }
  return finite ? PPCA_OK : PPCA_ERROR_NONFINITE;
}

/* Lists the missing cells of row i in the solver, and returns whether they were there already. */
static bool list_missing(const ppca_row_panel *panel, size_t i, size_t p, Patterns *patterns) {
  ppca_pattern_solver *solver = &patterns->solver;
  bool same = solver->count == patterns->count[i];
  solver->count = 0;
  for (size_t j = 0; j < p; j++)
    if (patterns->missing[i + j * panel->count]) {
      same = same && solver->missing[solver->count] == j;
      solver->missing[solver->count++] = j;
    }
  return same;
}

static ppca_status reveal(ppca_run *run, const ppca_row_model *model, const ppca_row_panel *panel,
                          size_t i, const Patterns *patterns, ppca_revealed *revealed) {
  const ppca_model *fitted = &model->coding.model;
  if (model->relations.count == 0)
    return PPCA_OK;
  for (size_t j = 0; j < fitted->used; j++)
    patterns->row[j] = panel->whitened[i + j * panel->count];
  for (size_t d = 0; d < model->whitening.nuisance; d++)
    patterns->totals[d] = model->contrasts ? NAN : 0;
  /* A total would bring a wild cell back. */
  bool has_wild = false;
  for (size_t a = 0; model->coding.limits && a < patterns->solver.count; a++)
    has_wild |= !isnan(
        ppca_element(model->data, panel->first + i, fitted->columns[patterns->solver.missing[a]]));
  for (size_t d = 0; d < fitted->derived_count; d++) {
    const size_t column = fitted->derived[d];
    double *total = &patterns->totals[model->whitening.nuisance + d];
    *total = *ppca_masked_cells(&model->coding, model->data, column, panel->first + i, 1, total) -
             fitted->mu[column];
    *total = has_wild ? NAN : *total;
  }
  PPCA_TRY(ppca_reveal(run, &model->whitening, &model->relations, &patterns->solver, patterns->row,
                       patterns->totals, revealed));
  return isfinite(ppca_dot(revealed->count, revealed->values, revealed->values))
             ? PPCA_OK
             : PPCA_ERROR_NONFINITE;
}

static void fill_missing(const ppca_whitened_model *whitening, const ppca_row_panel *panel,
                         size_t i, const Patterns *patterns, const ppca_revealed *revealed) {
  const ppca_pattern_solver *solver = &patterns->solver;
  ppca_predict_cells(&whitening->scores, solver->missing, solver->count, patterns->estimate,
                     patterns->row);
  ppca_impose_revealed(revealed, patterns->row, solver->count);
  for (size_t a = 0; a < solver->count; a++)
    panel->whitened[i + solver->missing[a] * panel->count] = patterns->row[a];
}

/* Whether a least-squares score is left open, or has ten times the error variance of a complete
 * row's and of the factor itself. */
static bool is_uninformative(const ppca_row_model *model, const ppca_pattern_solver *solver) {
  const ppca_whitened_model *whitening = &model->whitening;
  const size_t k = model->coding.model.k, rank = whitening->rank;
  const double useless = 10;
  bool uninformative = solver->spanned < rank;
  for (size_t i = 0; !uninformative && !whitening->noise_free && i < k; i++) {
    const double *map = whitening->to_factors + i;
    double variance = 0, complete = 0;
    for (size_t h = 0; h < rank; h++) {
      complete += map[h * k] * map[h * k];
      for (size_t g = 0; g < rank; g++)
        variance += map[h * k] * solver->least_squares[g + h * rank] * map[g * k];
    }
    uninformative = variance > useless * fmax(complete, 1);
  }
  return uninformative;
}

static ppca_status infer_row(ppca_run *run, const ppca_row_model *model, ppca_row_panel *panel,
                             size_t i, Patterns *patterns) {
  const ppca_whitened_model *whitening = &model->whitening;
  const size_t rank = whitening->rank, count = panel->count;
  ppca_pattern_solver *solver = &patterns->solver;
  ppca_block *mark = ppca_mark(run);
  ppca_revealed revealed = {0};
  const bool same = list_missing(panel, i, whitening->p, patterns) && solver->revealed == 0;
  PPCA_TRY(reveal(run, model, panel, i, patterns, &revealed));
  solver->revealed = revealed.count;
  solver->loadings = revealed.loadings;
  if (!same || revealed.count > 0)
    PPCA_TRY(ppca_solve_pattern(run, whitening, solver));
  for (size_t h = 0; h < rank; h++)
    patterns->evidence[h] = panel->least_squares[i + h * count];
  ppca_add_product(rank, revealed.count, 1, ppca_plain(revealed.loadings, rank), revealed.values,
                   patterns->evidence);
  for (size_t h = 0; h < rank; h++) {
    patterns->estimate[h] = ppca_dot(rank, solver->posterior + h * rank, patterns->evidence);
    panel->posterior[i + h * count] = patterns->estimate[h];
    if (model->bartlett)
      panel->least_squares[i + h * count] =
          ppca_dot(rank, solver->least_squares + h * rank, patterns->evidence);
  }
  panel->uninformative += model->bartlett && is_uninformative(model, solver);
  fill_missing(whitening, panel, i, patterns, &revealed);
  panel->dimension[i] -= (double)(solver->count - revealed.count - solver->unobserved);
  panel->logdet[i] = panel->dimension[i] > 0 ? solver->logdet + revealed.logdet : 0;
  ppca_release(run, mark);
  return PPCA_OK;
}

/* For a complete row, U' r is the least-squares estimate, and the posterior mean shrinks it. */
static void infer_complete_rows(const ppca_whitened_model *whitening, const ppca_row_panel *panel) {
  const size_t count = panel->count;
  double logdet = whitening->logdet + whitening->contrast_logdet;
  ppca_multiply(count, whitening->rank, whitening->p, ppca_plain(panel->whitened, count),
                ppca_plain(whitening->basis, whitening->p), panel->least_squares);
  for (size_t h = 0; h < whitening->rank; h++) {
    logdet += log1p(whitening->prior[h]);
    for (size_t at = h * count; at < (h + 1) * count; at++)
      panel->posterior[at] = panel->least_squares[at] / (1 + whitening->prior[h]);
  }
  for (size_t i = 0; i < count; i++) {
    panel->dimension[i] = (double)(whitening->p - whitening->nuisance);
    panel->logdet[i] = logdet;
  }
}

ppca_status ppca_infer_panel(ppca_run *run, const ppca_row_model *model, ppca_row_panel *panel) {
  const size_t count = panel->count, p = model->whitening.p, rank = model->whitening.rank;
  panel->whitened = ppca_doubles(run, count * p);
  panel->least_squares = ppca_doubles(run, count * rank);
  panel->posterior = ppca_doubles(run, count * rank);
  panel->dimension = ppca_doubles(run, count);
  panel->logdet = ppca_doubles(run, count);
  Patterns patterns = {
      .missing = ppca_scratch(run, count * p, sizeof(bool)),
      .count = ppca_scratch_zeros(run, count, sizeof(size_t)),
      .solver = {.contrasts = model->contrasts,
                 .missing = ppca_scratch(run, p, sizeof(size_t)),
                 .posterior = ppca_doubles(run, rank * rank),
                 .least_squares = model->bartlett ? ppca_doubles(run, rank * rank) : NULL},
      .evidence = ppca_doubles(run, rank),
      .estimate = ppca_doubles(run, rank),
      .row = ppca_doubles(run, p),
      .totals = ppca_doubles(run, model->relations.count)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(whiten(model, panel, &patterns));
  infer_complete_rows(&model->whitening, panel);
  for (size_t i = 0; i < count; i++)
    if (patterns.count[i] > 0)
      PPCA_TRY(infer_row(run, model, panel, i, &patterns));
  return PPCA_OK;
}
