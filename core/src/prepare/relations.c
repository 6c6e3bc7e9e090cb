/* Step 5 of the screen: it brings the finder of dependence/ a covariance matrix, and leaves out
 * the columns that are derived. That matrix is the table's own, or that of its complete rows, or an
 * estimate by a few steps of EM. Wide data, and more than PPCA_MAX_ITERATIVE columns with missing
 * cells or unequal noise, are not searched; but ppca_choose seeks the sum of all wide columns. */
#include "incomplete/incomplete.h"
#include "prepare/internal.h"

/* The estimate only guides a search. It gets so many steps of EM, or as many as this much work
 * allows, about 50 ms. Data too large for one have rows enough to do without. */
enum { ESTIMATE_STEPS = 20 };
static const double estimate_work = 1e9;

/* In wider data than this, what a fixed sum does to the noise is lost among its eigenvalues. */
enum { WIDEST_SUM = 1500 };

/* A later multiple takes a column's place if it has this many times the cells. */
static const double far_fuller = 1.5;

/* The weights of a derived copy are this near to one and zeros. */
static const double unit_tolerance = 1e-6;

ppca_status ppca_covariance_of(ppca_run *run, const ppca_plan *plan, const ppca_view *view,
                               const ppca_scaling *scaling, const ppca_moments *moments,
                               ppca_gramian *covariance) {
  PPCA_TRY(ppca_gramian_of(run, moments, view->columns, scaling->scale, plan->centred, covariance));
  covariance->unequal_noise = plan->unequal_noise;
  covariance->unprepared = ppca_plan_prepares(plan);
  return PPCA_OK;
}

ppca_status ppca_resolve_covariance(ppca_run *run, const ppca_plan *plan, const ppca_view *view,
                                    const ppca_gramian *covariance, ppca_rank_result *rank_result) {
  const bool without_spectrum =
      plan->k < view->p && !run->options->spectrum && ppca_use_leading_pairs(run, view->p, plan->k);
  rank_result->spectrum = (ppca_spectrum){.n = view->n, .with_mean = run->options->centered};
  return ppca_resolve_rank(run, covariance,
                           plan->for_choose   ? PPCA_FOR_CHOOSE
                           : without_spectrum ? PPCA_FOR_DETERMINANT
                                              : PPCA_FOR_SPECTRUM,
                           rank_result);
}

static ppca_status moments_of(ppca_run *run, const ppca_view *view, ppca_moments *moments) {
  bool finite = false;
  PPCA_TRY(ppca_moments_of(run, view, moments, &finite));
  return finite ? PPCA_OK : ppca_overflow(run);
}

static void adopt(const ppca_rank_result *rank_result, ppca_screened *screened) {
  screened->constraints = rank_result->constraints;
  screened->table.view.p = rank_result->kept.count;
  screened->table.view.columns = rank_result->kept.labels;
}

static double count_observed(const ppca_view *view, size_t column) {
  double count = 0;
  for (size_t row = 0; row < view->matrix->rows; row++)
    count += isnan(ppca_element(view->matrix, row, column)) ? 0 : ppca_weight(view, row);
  return count;
}

static bool ever_differ(const ppca_view *view, size_t a, size_t b) {
  for (size_t row = 0; row < view->matrix->rows; row++)
    if (ppca_weight(view, row) > 0 &&
        islessgreater(ppca_element(view->matrix, row, a), ppca_element(view->matrix, row, b)))
      return true;
  return false;
}

ppca_status ppca_fullest_columns(ppca_run *run, const ppca_input *input,
                                 const ppca_screened *screened, const size_t **columns) {
  const ppca_constraints *constraints = &screened->constraints;
  ppca_view given = screened->table.view;
  given.matrix = &input->matrix;
  const size_t p = given.p;
  size_t *fullest = ppca_scratch(run, p, sizeof *fullest);
  double *sd = ppca_doubles(run, p),
         *weights = ppca_copy(run, constraints->combination, p * constraints->derived_count);
  PPCA_TRY(ppca_allocated(run));
  *columns = fullest;
  for (size_t j = 0; j < p; j++) {
    fullest[j] = given.columns[j];
    sd[j] = sqrt(screened->table.summary[given.columns[j]].variance);
  }
  for (size_t d = 0; d < constraints->derived_count; d++) {
    const size_t j = ppca_clean_weights(sd, p, weights + d * p), multiple = constraints->derived[d];
    if (j != PPCA_NONE &&
        count_observed(&given, multiple) > far_fuller * count_observed(&given, fullest[j]))
      fullest[j] = multiple;
  }
  return PPCA_OK;
}

/* Where a derived column is a copy, its values fill the missing cells of the column that stayed. In
 * a sparse matrix those are stored. */
static ppca_status fill_from_copies(ppca_run *run, const ppca_constraints *constraints,
                                    ppca_table *table) {
  const ppca_view *view = &table->view;
  for (size_t at = 0; at < view->p * constraints->derived_count; at++) {
    const size_t column = view->columns[at % view->p], copy = constraints->derived[at / view->p];
    if (fabs(constraints->combination[at] - 1) > unit_tolerance || ever_differ(view, column, copy))
      continue;
    PPCA_TRY(ppca_own_table(run, table, PPCA_SAME_STORAGE));
    const ppca_matrix *matrix = view->matrix;
    for (size_t i = ppca_column_start(matrix, column); i < ppca_column_start(matrix, column + 1);
         i++)
      if (isnan(table->values[i]))
        table->values[i] = ppca_element(matrix, ppca_row_at(matrix, column, i), copy);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* From the products of the rows with zeros in their missing cells, which EM needs anyway. */
static ppca_status estimate_correlations(ppca_run *run, ppca_screened *screened,
                                         double **correlation) {
  const ppca_view *view = &screened->table.view;
  const size_t p = view->p;
  ppca_cells *cells = ppca_scratch(run, 1, sizeof *cells);
  ppca_patterns *patterns = ppca_scratch(run, 1, sizeof *patterns);
  double *gaussian = ppca_doubles(run, ppca_gaussian_size(p)), loglik = 0;
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_cells_of(run, view, screened->scaling.location, screened->scaling.scale,
                         PPCA_BY_ROWS, cells));
  PPCA_TRY(ppca_patterns_of(run, cells, NULL, &(ppca_totals){0}, patterns));
  screened->patterns = patterns;
  ppca_zero_filled_gaussian(patterns, gaussian);
  const double steps = fmin(estimate_work / (patterns->work + pow((double)p, 3)), ESTIMATE_STEPS);
  if (steps >= 2)
    PPCA_TRY(ppca_saturated_em(run, patterns, true, PPCA_EM_TOLERANCE, (size_t)steps - 1, gaussian,
                               &loglik));
  return ppca_correlation(run, gaussian + p, p, correlation);
}

/* If the complete rows are noise-free, the others have nothing to add. An estimate cannot show
 * that, and leaves it to the fits. */
static ppca_status screen_incomplete(ppca_run *run, const ppca_plan *plan,
                                     ppca_screened *screened) {
  ppca_table *table = &screened->table;
  const ppca_view all = table->view, complete = table->complete;
  ppca_moments moments;
  ppca_gramian covariance;
  ppca_rank_result rank_result;
  bool suffice = false;
  if (complete.rows > all.p) {
    PPCA_TRY(moments_of(run, &complete, &moments));
    PPCA_TRY(ppca_covariance_of(run, plan, &all, &screened->scaling, &moments, &covariance));
    PPCA_TRY(ppca_complete_rows_suffice(run, table, &covariance, &suffice, &screened->bounded));
  }
  if (!suffice) {
    double *correlation = NULL;
    PPCA_TRY(estimate_correlations(run, screened, &correlation));
    PPCA_TRY(ppca_search_relations(run, table, correlation, &moments));
    if (moments.p == 0)
      return PPCA_OK;
    PPCA_TRY(ppca_covariance_of(run, plan, &all, &screened->scaling, &moments, &covariance));
  }
  PPCA_TRY(
      ppca_resolve_covariance(run, plan, suffice ? &complete : &all, &covariance, &rank_result));
  const bool noise_free = rank_result.constraints.rule == PPCA_RANK_NOISE_FREE && !plan->for_choose;
  if (noise_free && !suffice)
    return PPCA_OK;
  adopt(&rank_result, screened);
  if (noise_free) {
    ppca_warn(run, PPCA_WARNING_DEPENDENT_COLUMNS,
              "only the %zu complete rows of %zu were used, since they fix the model exactly",
              complete.rows, all.rows);
    ppca_view_reweigh(&table->view, complete.weight);
  } else if (table->view.p == all.p) {
    return PPCA_OK;
  }
  screened->patterns = NULL;
  if (plan->ordinal == PPCA_STEP_OFF) /* a model of items keeps no derived column */
    PPCA_TRY(fill_from_copies(run, &screened->constraints, table));
  PPCA_TRY(ppca_summarise_table(run, table));
  ppca_set_scaling(run, plan, table, &screened->scaling);
  return PPCA_OK;
}

ppca_status ppca_screen_relations(ppca_run *run, const ppca_plan *plan, ppca_moments *moments,
                                  double tolerance, ppca_screened *screened) {
  const ppca_table *table = &screened->table;
  const ppca_view *view = &table->view;
  const bool wide = ppca_is_wide(plan, view->p, table->missing ? table->distinct.rows : view->rows);
  const bool any_rank =
      plan->least_squares && (run->options->rank_deficient == PPCA_RANK_AUTO ||
                              run->options->rank_deficient == PPCA_RANK_NOISE_FREE);
  const bool searched =
      !any_rank && (table->missing ? !wide && view->p <= PPCA_MAX_ITERATIVE
                                   : ppca_form_of(run, plan, view) == PPCA_FORM_COVARIANCE);
  if (searched && table->missing)
    return screen_incomplete(run, plan, screened);
  if (searched && moments->p == 0) {
    PPCA_TRY(moments_of(run, view, moments));
    if ((plan->for_choose || ppca_plan_prepares(plan)) &&
        ppca_use_stored_covariance(run, view->p, view->rows)) {
      screened->moments = *moments;
      screened->moments.scatter = ppca_copy(run, moments->scatter, view->p * view->p);
      PPCA_TRY(ppca_allocated(run));
    }
  }
  if (moments->p > 0) {
    PPCA_TRY(
        ppca_covariance_of(run, plan, view, &screened->scaling, moments, &screened->covariance));
    screened->covariance.tolerance = fmax(screened->covariance.tolerance, tolerance);
  }
  if (!searched)
    return plan->for_choose && wide && view->p <= WIDEST_SUM
               ? ppca_find_wide_sum(run, table, &screened->covariance, &screened->constraints)
               : PPCA_OK;
  PPCA_TRY(ppca_resolve_covariance(run, plan, view, &screened->covariance, &screened->rank_result));
  adopt(&screened->rank_result, screened);
  return PPCA_OK;
}
