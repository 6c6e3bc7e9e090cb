/* The plan of a call: the input's size, the steps that the options ask for, and the form in which
 * complete data will be held. It is constant from then on. */
#include "ordinal/ordinal.h"
#include "prepare/internal.h"

/* `order` is the smaller of n and p. */
static ppca_status measure(ppca_run *run, const ppca_input *input, size_t *total, size_t *order) {
  if (!input || (unsigned)input->kind > PPCA_MOMENTS)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the input is NULL, or of an unknown kind");
  if (input->frequency && input->kind != PPCA_ROWS)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a frequency applies to rows of data only");
  if (input->kind == PPCA_MOMENTS) {
    PPCA_TRY(ppca_check_moments(run, input->moments));
    *total = *order = input->moments->p;
  } else {
    const size_t rows = input->matrix.rows, columns = input->matrix.columns;
    PPCA_TRY(ppca_check_matrix(run, &input->matrix));
    *total = input->kind == PPCA_EIGENVALUES ? ppca_max(rows, columns) : columns;
    *order = ppca_min(rows, columns);
    if (input->kind == PPCA_EIGENVALUES && *order == 1)
      *order = input->n < (double)*total && input->n > 0 ? (size_t)input->n : *total;
  }
  return *order > 0 ? PPCA_OK : PPCA_FAIL(run, PPCA_ERROR_SIZE, "the input is empty");
}

/* Only a fit of a given k does without a square matrix of the shorter side. */
static ppca_status check_limits(ppca_run *run, const ppca_input *input, const ppca_plan *plan,
                                size_t order) {
  const bool selecting = plan->k == PPCA_AUTO && !plan->for_choose;
  if (order > PPCA_MAX_ORDER && (plan->k == PPCA_AUTO || input->kind != PPCA_ROWS)) {
    ppca_advise_on_failure(run, input->kind == PPCA_ROWS ? "giveK" : NULL);
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE,
                     "the smaller of n and p is %zu, and the limit is %d", order, PPCA_MAX_ORDER);
  }
  if (selecting && plan->unequal_noise && plan->total > PPCA_MAX_ITERATIVE) {
    ppca_advise_on_failure(run, "choose");
    return PPCA_FAIL(
        run, PPCA_ERROR_TOO_LARGE,
        "there are %zu columns, and the limit of a selection is %d unless the noise is isotropic",
        plan->total, PPCA_MAX_ITERATIVE);
  }
  if (plan->least_squares && plan->total > PPCA_MAX_ITERATIVE)
    return PPCA_FAIL(run, PPCA_ERROR_TOO_LARGE,
                     "there are %zu columns, and the limit of least squares is %d", plan->total,
                     PPCA_MAX_ITERATIVE);
  if (selecting && run->options->columns)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a list of columns goes with a given k only");
  return PPCA_OK;
}

static ppca_step step_of(ppca_step given, bool for_choose) {
  return given != PPCA_STEP_DEFAULT ? given : for_choose ? PPCA_STEP_AUTOMATIC : PPCA_STEP_OFF;
}

static ppca_status plan_steps(ppca_run *run, bool has_rows, ppca_plan *plan) {
  const ppca_options *options = run->options;
  const bool ordinal = options->ordinal == PPCA_STEP_ON || options->ordinal_count > 0;
  const char *insisted = options->robust == PPCA_STEP_ON   ? "Robust"
                         : options->serial == PPCA_STEP_ON ? "Serial"
                         : ordinal                         ? "Ordinal"
                                                           : NULL;
  plan->robust = plan->serial = plan->ordinal = PPCA_STEP_OFF;
  if (!has_rows && insisted)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "%s needs the rows themselves, not their covariance or moments", insisted);
  if (!has_rows)
    return PPCA_OK;
  if (options->serial == PPCA_STEP_ON && ordinal)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "filtered rows have no categories, so Serial and Ordinal exclude each other");
  plan->robust = step_of(options->robust, plan->for_choose);
  plan->serial = step_of(options->serial, plan->for_choose);
  plan->ordinal = ordinal ? PPCA_STEP_ON : step_of(options->ordinal, plan->for_choose);
  if (options->estimator == PPCA_ESTIMATOR_DWLS && options->ordinal == PPCA_STEP_DEFAULT &&
      !ordinal)
    plan->ordinal = PPCA_STEP_AUTOMATIC;
  if (plan->weighted)
    plan->serial = PPCA_STEP_OFF;
  return ordinal ? ppca_wanted_items(run, plan->total, &plan->wanted) : PPCA_OK;
}

static bool has_diagonal_noise(const ppca_options *options, size_t p) {
  for (size_t j = 0; options->groups && j < p; j++)
    for (size_t i = 0; i < j; i++)
      if (options->groups[i] == options->groups[j])
        return false;
  return options->structures <= 1;
}

/* What the estimator, the test or the weights cannot be combined with. */
static const char *conflict_in(const ppca_options *options, bool has_rows, const ppca_plan *plan) {
  if (plan->weighted && !has_rows)
    return "Weights need the rows themselves, not their covariance or moments";
  if (plan->weighted && options->serial == PPCA_STEP_ON)
    return "a filter mixes the rows, so Serial and Weights exclude each other";
  if (options->test == PPCA_TEST_SCALED && !has_rows)
    return "the scaled test needs the rows themselves, not their covariance or moments";
  if (!plan->least_squares)
    return NULL;
  if (plan->k == PPCA_AUTO)
    return "least squares has no likelihood to choose k by. Give k, or the result of ppca_choose";
  if (!plan->centred)
    return "least squares fits correlations, which need centred columns";
  if (options->estimator == PPCA_ESTIMATOR_DWLS && !has_rows)
    return "the estimator 'dwls' needs the items themselves. For a covariance matrix use 'uls'";
  if (plan->total <= PPCA_MAX_ITERATIVE && !has_diagonal_noise(options, plan->total))
    return "least squares fits a noise variance for each column, so the noise must be diagonal";
  return NULL;
}

ppca_status ppca_plan_of(ppca_run *run, const ppca_input *input, size_t k, bool for_choose,
                         ppca_plan *plan) {
  const ppca_options *options = run->options;
  size_t total = 0, order = 0;
  PPCA_TRY(measure(run, input, &total, &order));
  *plan = (ppca_plan){total,
                      k,
                      for_choose,
                      .centred = options->centered ||
                                 (options->standardize && input->kind != PPCA_COVARIANCE),
                      .weighted = options->weights != NULL,
                      .distinct = options->distinct && !options->weights,
                      .least_squares = options->estimator != PPCA_ESTIMATOR_ML};
  plan->unequal_noise = for_choose || plan->least_squares || ppca_wants_groups(options, total);
  const char *conflict = conflict_in(options, input->kind == PPCA_ROWS, plan);
  if (conflict)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "%s", conflict);
  if (plan->weighted)
    PPCA_TRY(ppca_check_weights(run, input->matrix.rows));
  PPCA_TRY(check_limits(run, input, plan, order));
  ppca_fit_blas_to(run, order);
  return plan_steps(run, input->kind == PPCA_ROWS, plan);
}

/* Products are all that is left where the shape has no saturated model or no spectrum. The p x p
 * matrix of more than PPCA_MAX_ITERATIVE columns is a limit too: unequal noise cannot afford it,
 * and a caller who turns the checks off does without. For wide data they are a matter of speed. */
ppca_form ppca_form_of(const ppca_run *run, const ppca_plan *plan, const ppca_view *view) {
  const ppca_options *options = run->options;
  const size_t order = ppca_min(view->p, view->rows);
  const bool wide = ppca_is_wide(plan, view->p, view->rows);
  if (plan->k == PPCA_AUTO && !plan->for_choose)
    return wide ? PPCA_FORM_GRAM : PPCA_FORM_COVARIANCE;
  const bool needed =
      plan->unequal_noise
          ? wide || view->p > PPCA_MAX_ITERATIVE
          : order > PPCA_MAX_ORDER || (wide && (view->n > (double)view->rows || plan->weighted));
  const bool allowed = !plan->for_choose && !options->spectrum &&
                       options->rank_deficient == PPCA_RANK_AUTO &&
                       (wide || (!options->check && order > PPCA_MAX_ITERATIVE));
  if (needed || (allowed && ppca_use_row_products(run, order, plan->k)))
    return PPCA_FORM_PRODUCTS;
  return wide ? PPCA_FORM_GRAM : PPCA_FORM_COVARIANCE;
}
