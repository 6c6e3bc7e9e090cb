/* Copies of rows go first, then wild cells, then totals, and last the rows are treated. Totals show
 * only in the raw values, and would ruin the rough fit. */
#include "diagnose/diagnose.h"

#include "base/base.h"
#include "data/data.h"
#include "diagnose/internal.h"
#include "fit/fit.h"
#include "prepare/prepare.h"

/* Totals are looked for among at most so many columns, since that takes their whole spectrum. */
enum { MOST_SCREENED = 4000 };

/* In wider data than this, what a fixed sum does to the noise is lost in the bulk. */
enum { MOST_LIFTED = 1500 };

static ppca_status use_matrix(ppca_run *run, const double *matrix, size_t p, const ppca_lost *lost,
                              ppca_gathered *gathered) {
  PPCA_TRY(ppca_operator_of_matrix(run, matrix, p, &gathered->covariance));
  if (lost->fixed == 0)
    return PPCA_OK;
  double *lifted = ppca_copy(run, matrix, p * p);
  PPCA_TRY(ppca_allocated(run));
  ppca_add_fixed(lost, p, lifted);
  gathered->fixed = lost->fixed;
  gathered->variance = gathered->covariance.diagonal;
  return ppca_operator_of_matrix(run, lifted, p, &gathered->covariance);
}

/* The sample validates a summary. What it would say of dependent columns does not apply here. */
static ppca_status read_summary(ppca_run *run, const ppca_input *input,
                                const ppca_sample **sample) {
  const ppca_options given = run->options;
  const size_t warnings = run->report ? run->report->warning_count : 0;
  run->options.groups = NULL;
  run->options.structures = 0;
  run->options.standardize = false;
  run->options.centered = true;
  run->options.rank_deficient = PPCA_RANK_PROJECT;
  const ppca_status status = ppca_sample_of(run, input, PPCA_AUTO, sample);
  run->options = given;
  if (run->report)
    run->report->warning_count = warnings;
  return status;
}

static ppca_status gather_summary(ppca_run *run, const ppca_input *input, ppca_gathered *gathered,
                                  ppca_choice *choice) {
  const ppca_sample *sample = NULL;
  PPCA_TRY(read_summary(run, input, &sample));
  const size_t given = sample->p;
  size_t p = 0, *kept = ppca_take(run, given, sizeof *kept);
  double *matrix = ppca_doubles(run, given * given), *mean = ppca_doubles(run, given);
  choice->columns = ppca_take(run, given, sizeof *choice->columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < given; j++)
    mean[j] = sample->location[sample->columns[j]];
  ppca_lost lost = {0};
  PPCA_TRY((sample->swapped ? ppca_find_whole_sum : ppca_find_lost)(run, sample->covariance, mean,
                                                                    given, &lost));
  for (size_t j = 0; j < given; j++)
    if (!lost.kept || lost.kept[j]) {
      choice->columns[p] = sample->columns[j];
      kept[p++] = j;
    }
  ppca_gather(sample->covariance, given, kept, p, kept, p, matrix);
  choice->n = gathered->n = sample->n;
  choice->p = sample->total;
  choice->used = p;
  return use_matrix(run, matrix, p, &lost, gathered);
}

/* Among the complete rows, if there are enough of them. */
static ppca_status find_lost_in(ppca_run *run, const ppca_table *table, ppca_lost *lost) {
  ppca_view complete = table->view;
  const size_t p = complete.p;
  if (p > MOST_SCREENED || complete.rows <= p)
    return PPCA_OK;
  if (ppca_table_gaps(table) > 0)
    PPCA_TRY(ppca_keep_complete_rows(run, &complete));
  if (complete.rows <= p)
    return PPCA_OK;
  ppca_moments moments;
  bool sound = false;
  PPCA_TRY(ppca_moments_of(run, &complete, &moments, &sound));
  for (size_t j = 0; j < p; j++)
    sound &= moments.scatter[j + j * p] > 0;
  return sound ? ppca_find_lost(run, moments.scatter, moments.mean, p, lost) : PPCA_OK;
}

static ppca_status read_rows(ppca_run *run, const ppca_input *input, ppca_view *view) {
  PPCA_TRY(ppca_check_matrix(run, &input->matrix));
  const size_t order = ppca_min(input->matrix.rows, input->matrix.columns);
  if (order == 0)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "the input is empty");
  if (order > PPCA_MAX_ORDER)
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE,
                     "the smaller of n and p is %zu, and the limit is %d", order, PPCA_MAX_ORDER);
  ppca_fit_blas_to(run, order);
  PPCA_TRY(ppca_view_of(run, &input->matrix, input->frequency, view));
  if (view->rows < 2)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "at least two rows are needed, but there %s. Observations go in rows",
                     view->rows == 1 ? "is one" : "are none");
  bool warned = false;
  ppca_warn_of_zero_row(run, view);
  return ppca_warn_of_covariance(run, &input->matrix, &warned);
}

/* Wide rows become a matrix only if they have a fixed sum. */
static ppca_status lift_wide_sum(ppca_run *run, const ppca_view *rows, ppca_gathered *gathered) {
  const size_t p = rows->p;
  double *ones = ppca_doubles(run, p), *product = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    ones[j] = 1;
  PPCA_TRY(ppca_operator_apply(run, &gathered->covariance, NULL, ones, 1, product));
  if (!ppca_is_fixed_sum(ppca_dot(p, ones, product),
                         ppca_dot(p, ones, gathered->covariance.diagonal)))
    return PPCA_OK;
  ppca_moments moments;
  ppca_lost lost;
  bool finite = false;
  PPCA_TRY(ppca_moments_of(run, rows, &moments, &finite));
  PPCA_TRY(ppca_find_whole_sum(run, moments.scatter, moments.mean, p, &lost));
  gathered->rough = NULL;
  return use_matrix(run, moments.scatter, p, &lost, gathered);
}

static ppca_status use_treatment(ppca_run *run, const ppca_table *table, ppca_treatment *treatment,
                                 const ppca_lost *lost, ppca_gathered *gathered) {
  const size_t p = table->view.p;
  gathered->n = table->view.n;
  gathered->covariance.p = p;
  gathered->items = 2 * treatment->items.ordinal > p;
  if (treatment->items.ordinal > 0)
    return use_matrix(run, treatment->attenuated.matrix, p, &(ppca_lost){0}, gathered);
  if (!treatment->cleaned)
    return PPCA_OK;
  ppca_whitened *rough = &treatment->cleaning.rows.fit;
  gathered->n = rough->n;
  if (lost->fixed > 0 && rough->covariance.matrix)
    return use_matrix(run, rough->covariance.matrix, p, lost, gathered);
  gathered->covariance = rough->covariance;
  gathered->rough = rough;
  const ppca_view *rows = &treatment->cleaning.rows.view;
  return p >= rows->rows && p <= MOST_LIFTED ? lift_wide_sum(run, rows, gathered) : PPCA_OK;
}

/* Filling cannot recover the correlation of two such columns. Ordinal ones have their own warning.
 */
static ppca_status warn_of_unpaired(ppca_run *run, ppca_view given, const ppca_choice *choice) {
  if (choice->missing == 0 || choice->used > MOST_SCREENED)
    return PPCA_OK;
  given.p = choice->used;
  given.columns = choice->columns;
  return ppca_warn_of_unpaired(run, &given, "k may be too large");
}

static ppca_status gather_rows(ppca_run *run, const ppca_input *input, ppca_gathered *gathered,
                               ppca_choice *choice) {
  ppca_view view;
  ppca_plan plan;
  ppca_lost lost = {0};
  ppca_table *table = ppca_take(run, 1, sizeof *table);
  ppca_treatment *treatment = ppca_take(run, 1, sizeof *treatment);
  PPCA_TRY(read_rows(run, input, &view));
  PPCA_TRY(ppca_plan_of(run, view.p, PPCA_STEP_AUTOMATIC, &plan));
  choice->p = view.p;
  choice->repeats = view.n;
  ppca_view measures = view;
  PPCA_TRY(ppca_leave_out_identifiers(run, &measures));
  PPCA_TRY(ppca_discount_repeats(run, &measures));
  ppca_view_reweigh(&view, measures.weight);
  choice->repeats -= view.n;
  PPCA_TRY(ppca_table_of(run, &view, plan.robust != PPCA_STEP_OFF, table, &choice->prepared));
  PPCA_TRY(ppca_keep_measures(run, &measures, table));
  if (table->view.p == 0)
    return PPCA_FAIL(run, PPCA_ERROR_CONSTANT, "no column varies");

  PPCA_TRY(find_lost_in(run, table, &lost));
  if (lost.dropped > 0)
    PPCA_TRY(ppca_keep_columns(run, &table->view, lost.kept));
  /* Ranks are no independent cuts of latent variables. */
  if (lost.fixed > 0 && plan.ordinal == PPCA_STEP_AUTOMATIC)
    plan.ordinal = PPCA_STEP_OFF;
  plan.filled = true;
  choice->n = table->view.n + choice->repeats;
  choice->missing = table->missing;
  choice->used = table->view.p;
  choice->columns = ppca_take(run, choice->used, sizeof *choice->columns);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < choice->used; j++)
    choice->columns[j] = table->view.columns[j];
  const size_t warnings = run->report ? run->report->warning_count : 0;
  PPCA_TRY(ppca_treat(run, table, &plan, treatment, &choice->prepared));
  if (run->report && run->report->warning_count == warnings)
    PPCA_TRY(warn_of_unpaired(run, view, choice));
  return use_treatment(run, table, treatment, &lost, gathered);
}

ppca_status ppca_gather_input(ppca_run *run, const ppca_input *input, ppca_gathered *gathered,
                              ppca_choice *choice) {
  *gathered = (ppca_gathered){0};
  *choice = (ppca_choice){.prepared = {.nu = INFINITY}};
  if (input && input->kind == PPCA_EIGENVALUES)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "eigenvalues do not show each column's own noise. Pass the data or their "
                     "covariance matrix");
  PPCA_TRY(input && input->kind == PPCA_ROWS ? gather_rows(run, input, gathered, choice)
                                             : gather_summary(run, input, gathered, choice));
  choice->fixed_sums = gathered->fixed;
  return PPCA_OK;
}
