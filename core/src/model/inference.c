/* The posterior of the factors: in one product for complete rows, and row by row for the others. */
#include "model/model.h"

/* Where a panel's rows are incomplete, and room for solving one of them. */
typedef struct Gaps {
  bool *missing; /* count x p */
  size_t *count; /* for each row */
  ppca_gap_solver solver;
  double *evidence, *estimate; /* rank: U' r, and t */
  double *row, *totals;        /* p, and one for each relation */
} Gaps;

static ppca_status whiten(const ppca_row_model *model, const ppca_row_panel *panel,
                          const Gaps *gaps) {
  const ppca_coding *coding = &model->coding;
  const size_t count = panel->count;
  bool finite = true;
  for (size_t j = 0; j < model->latent.p; j++) {
    const size_t column = coding->model.columns[j];
    const double mean = coding->model.mu[column], inverse = 1 / model->latent.unit[j];
    double *out = panel->whitened + j * count;
    const double *x = ppca_tame_cells(coding, model->data, column, panel->first, count, out);
    x = ppca_encode(coding, column, x, count, out);
    for (size_t i = 0; i < count; i++) {
      const bool missing = isnan(x[i]);
      gaps->missing[i + j * count] = missing;
      gaps->count[i] += missing;
      out[i] = missing ? 0 : (x[i] - mean) * inverse;
      finite &= isfinite(out[i] * out[i]) != 0;
    }
  }
  return finite ? PPCA_OK : PPCA_ERROR_NONFINITE;
}

/* Lists the missing cells of row i in the solver, and returns whether they were there already. */
static bool list_gaps(const ppca_row_panel *panel, size_t i, size_t p, Gaps *gaps) {
  ppca_gap_solver *solver = &gaps->solver;
  bool same = solver->count == gaps->count[i];
  solver->count = 0;
  for (size_t j = 0; j < p; j++)
    if (gaps->missing[i + j * panel->count]) {
      same = same && solver->missing[solver->count] == j;
      solver->missing[solver->count++] = j;
    }
  return same;
}

static ppca_status reveal(ppca_run *run, const ppca_row_model *model, const ppca_row_panel *panel,
                          size_t i, const Gaps *gaps, ppca_revealed *revealed) {
  const ppca_model *fitted = &model->coding.model;
  if (model->relations.count == 0)
    return PPCA_OK;
  for (size_t j = 0; j < fitted->used; j++)
    gaps->row[j] = panel->whitened[i + j * panel->count];
  for (size_t d = 0; d < model->latent.flat; d++)
    gaps->totals[d] = model->contrasts ? NAN : 0;
  for (size_t d = 0; d < fitted->derived_count; d++) {
    const size_t column = fitted->derived[d];
    double *total = &gaps->totals[model->latent.flat + d];
    *total = *ppca_tame_cells(&model->coding, model->data, column, panel->first + i, 1, total) -
             fitted->mu[column];
  }
  PPCA_TRY(ppca_reveal(run, &model->latent, &model->relations, &gaps->solver, gaps->row,
                       gaps->totals, revealed));
  return isfinite(ppca_dot(revealed->count, revealed->values, revealed->values))
             ? PPCA_OK
             : PPCA_ERROR_NONFINITE;
}

static void fill_gaps(const ppca_latent *latent, const ppca_row_panel *panel, size_t i,
                      const Gaps *gaps, const ppca_revealed *revealed) {
  const ppca_gap_solver *solver = &gaps->solver;
  ppca_predict_cells(&latent->scores, solver->missing, solver->count, gaps->estimate, gaps->row);
  ppca_honour(revealed, gaps->row, solver->count);
  for (size_t a = 0; a < solver->count; a++)
    panel->whitened[i + solver->missing[a] * panel->count] = gaps->row[a];
}

static ppca_status infer_row(ppca_run *run, const ppca_row_model *model,
                             const ppca_row_panel *panel, size_t i, Gaps *gaps) {
  const ppca_latent *latent = &model->latent;
  const size_t rank = latent->rank, count = panel->count;
  ppca_gap_solver *solver = &gaps->solver;
  ppca_block *mark = ppca_mark(run);
  ppca_revealed revealed = {0};
  const bool same = list_gaps(panel, i, latent->p, gaps) && solver->revealed == 0;
  PPCA_TRY(reveal(run, model, panel, i, gaps, &revealed));
  solver->revealed = revealed.count;
  solver->loadings = revealed.loadings;
  if (!same || revealed.count > 0)
    PPCA_TRY(ppca_solve_gaps(run, latent, solver));
  for (size_t h = 0; h < rank; h++)
    gaps->evidence[h] = panel->least_squares[i + h * count];
  ppca_add_product(rank, revealed.count, 1, ppca_plain(revealed.loadings, rank), revealed.values,
                   gaps->evidence);
  for (size_t h = 0; h < rank; h++) {
    gaps->estimate[h] = ppca_dot(rank, solver->posterior + h * rank, gaps->evidence);
    panel->posterior[i + h * count] = gaps->estimate[h];
    if (model->bartlett)
      panel->least_squares[i + h * count] =
          ppca_dot(rank, solver->least_squares + h * rank, gaps->evidence);
  }
  fill_gaps(latent, panel, i, gaps, &revealed);
  panel->dimension[i] -= (double)(solver->count - revealed.count - solver->unseen);
  panel->logdet[i] = panel->dimension[i] > 0 ? solver->logdet + revealed.logdet : 0;
  ppca_release(run, mark);
  return PPCA_OK;
}

/* For a complete row, U' r is the least-squares estimate, and the posterior mean shrinks it. */
static void infer_complete_rows(const ppca_latent *latent, const ppca_row_panel *panel) {
  const size_t count = panel->count;
  double logdet = latent->logdet + latent->contrast_logdet;
  ppca_multiply(count, latent->rank, latent->p, ppca_plain(panel->whitened, count),
                ppca_plain(latent->basis, latent->p), panel->least_squares);
  for (size_t h = 0; h < latent->rank; h++) {
    logdet += log1p(latent->prior[h]);
    for (size_t at = h * count; at < (h + 1) * count; at++)
      panel->posterior[at] = panel->least_squares[at] / (1 + latent->prior[h]);
  }
  for (size_t i = 0; i < count; i++) {
    panel->dimension[i] = (double)(latent->p - latent->flat);
    panel->logdet[i] = logdet;
  }
}

ppca_status ppca_infer_panel(ppca_run *run, const ppca_row_model *model, ppca_row_panel *panel) {
  const size_t count = panel->count, p = model->latent.p, rank = model->latent.rank;
  panel->whitened = ppca_doubles(run, count * p);
  panel->least_squares = ppca_doubles(run, count * rank);
  panel->posterior = ppca_doubles(run, count * rank);
  panel->dimension = ppca_doubles(run, count);
  panel->logdet = ppca_doubles(run, count);
  Gaps gaps = {.missing = ppca_take(run, count * p, sizeof(bool)),
               .count = ppca_take_zeros(run, count, sizeof(size_t)),
               .solver = {.contrasts = model->contrasts,
                          .missing = ppca_take(run, p, sizeof(size_t)),
                          .posterior = ppca_doubles(run, rank * rank),
                          .least_squares = model->bartlett ? ppca_doubles(run, rank * rank) : NULL},
               .evidence = ppca_doubles(run, rank),
               .estimate = ppca_doubles(run, rank),
               .row = ppca_doubles(run, p),
               .totals = ppca_doubles(run, model->relations.count)};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(whiten(model, panel, &gaps));
  infer_complete_rows(&model->latent, panel);
  for (size_t i = 0; i < count; i++)
    if (gaps.count[i] > 0)
      PPCA_TRY(infer_row(run, model, panel, i, &gaps));
  return PPCA_OK;
}
