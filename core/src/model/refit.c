/* A model's fit to a resample: one local search from its own solution, in the likelihood and in the
 * rotation. */
#include "model/assess.h"

#include "model/model.h"

#include <math.h>
#include <string.h>

/* A loading that moves by more than this shows in a table of two decimals. */
static const double same_loading = 0.01;

/* The model is the run's result. It is rotated afterwards, from a better start than a fit has. */
static ppca_status fit_unrotated(ppca_run *run, const ppca_refitter *refitter,
                                 const ppca_input *input, ppca_model **fit) {
  const ppca_model *model = refitter->model;
  ppca_options options = refitter->options;
  ppca_run fitting = ppca_nested_run(run, &options, PPCA_FAMILIAR_WARNINGS);
  PPCA_TRY(ppca_fit_model(&fitting, input, model->k, false, &refitter->start, fit));
  if (!ppca_insist_on_columns(model, (*fit)->columns, (*fit)->used, &options))
    return PPCA_OK;
  ppca_discard_result(run);
  return ppca_fit_model(&fitting, input, model->k, false, &refitter->start, fit);
}

/* Directions that a fit was projected away from. */
static size_t count_null(const ppca_model *fit) {
  const ppca_selection *selection = fit->selection;
  const bool projected = selection->resolved == PPCA_RANK_PROJECT && !selection->swapped;
  return projected ? fit->used - selection->rank : 0;
}

/* W on the correlation scale, on the columns used. */
static ppca_status loadings_of(ppca_run *run, const ppca_model *model, double **loadings) {
  PPCA_TRY(ppca_used_rows(run, model, model->W, loadings));
  return ppca_standardise_loadings(run, model, *loadings);
}

static ppca_status rotate_fit(ppca_run *run, const ppca_refitter *refitter, const ppca_model *fit,
                              double *loadings, bool *converged) {
  double *unrotated = NULL;
  PPCA_TRY(loadings_of(run, fit, &unrotated));
  return ppca_rotate_like(run, &(ppca_loadings){unrotated, fit->used, fit->k, refitter->target},
                          &refitter->reference, loadings, converged);
}

ppca_status ppca_refit(ppca_run *run, const ppca_refitter *refitter, const ppca_input *input,
                       double *loadings, bool *fitted) {
  ppca_model *fit = NULL;
  ppca_status status = fit_unrotated(run, refitter, input, &fit);
  *fitted = status == PPCA_OK && ppca_has_columns(refitter->model, fit->columns, fit->used) &&
            count_null(fit) <= refitter->null_count && fit->selection->solution.converged;
  if (*fitted)
    status = rotate_fit(run, refitter, fit, loadings, fitted);
  ppca_discard_result(run);
  *fitted = *fitted && status == PPCA_OK;
  return ppca_is_fatal(status) ? status : ppca_allocated(run);
}

/* A solution without a log-likelihood is taken as a start. */
static ppca_status start_from_model(ppca_run *run, const ppca_model *model,
                                    ppca_refitter *refitter) {
  const size_t p = model->used;
  ppca_solution *start = &refitter->start;
  *start = (ppca_solution){.count = p,
                           .k = model->k,
                           .loglik = NAN,
                           .psi = ppca_doubles(run, p),
                           .mean = ppca_zeros(run, p)};
  PPCA_TRY(ppca_unrotated_loadings(run, model, &start->W));
  for (size_t j = 0; j < p; j++)
    start->psi[j] = model->psi[model->columns[j]];
  refitter->reference.k = model->k;
  PPCA_TRY(ppca_root_of_phi(run, model, &refitter->reference.root));
  return loadings_of(run, model, &refitter->reference.loadings);
}

/* Wide rows may have been fitted with rows and columns exchanged, which is no start for others. */
static void start_from_fit(const ppca_selection *selection, const ppca_solution *start) {
  const ppca_solution *solution = &selection->solution;
  if (selection->swapped || solution->count != start->count)
    return;
  if (solution->psi)
    memcpy(start->psi, solution->psi, start->count * sizeof(double));
  if (solution->mean && solution->W) {
    memcpy(start->mean, solution->mean, start->count * sizeof(double));
    memcpy(start->W, solution->W, start->count * start->k * sizeof(double));
  }
}

static ppca_status compare_with_model(ppca_run *run, const ppca_refitter *refitter,
                                      const ppca_model *fit) {
  const ppca_model *model = refitter->model;
  if (!ppca_has_columns(model, fit->columns, fit->used)) {
    ppca_advise_on_failure(run, "otherData");
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "a fit to these rows leaves out other columns than the model does");
  }
  double *loadings = ppca_doubles(run, model->used * model->k), moved = 0;
  bool converged = false;
  PPCA_TRY(rotate_fit(run, refitter, fit, loadings, &converged));
  for (size_t at = 0; at < model->used * model->k; at++)
    moved = fmax(moved, fabs(loadings[at] - refitter->reference.loadings[at]));
  if (model->n > 0 && fit->n != model->n)
    ppca_warn(
        run, PPCA_WARNING_OTHER_DATA,
        "the model was fitted to %.0f observations, but the intervals are those of these %.0f",
        model->n, fit->n);
  else if (moved > same_loading)
    ppca_warn(run, PPCA_WARNING_OTHER_DATA,
              "a fit to these rows differs from the model by up to %.2f in a loading, and the "
              "intervals are those of that fit",
              moved);
  return PPCA_OK;
}

ppca_status ppca_refitter_of(ppca_run *run, const ppca_input *input, const ppca_model *model,
                             ppca_refitter *refitter) {
  *refitter = (ppca_refitter){.model = model};
  ppca_options *options = &refitter->options;
  PPCA_TRY(ppca_repeat_decisions(run, model, options));
  options->rotation = PPCA_ROTATE_NONE;
  options->target = NULL;
  options->distinct = false; /* a resample repeats rows on purpose */
  /* A model of ordinal or filtered rows is in other units than its fit, and so is a poor start. */
  if (ppca_prepared_of(run)->ordinal_count + ppca_prepared_of(run)->taps == 0)
    options->starts = 1;
  options->check = options->spectrum = false;
  PPCA_TRY(start_from_model(run, model, refitter));
  PPCA_TRY(ppca_target_of(run, model, &refitter->target));
  ppca_model *fit = NULL;
  PPCA_TRY(fit_unrotated(run, refitter, input, &fit));

  PPCA_TRY(compare_with_model(run, refitter, fit));
  start_from_fit(fit->selection, &refitter->start);
  options->starts = 1;
  refitter->null_count = count_null(fit);
  ppca_discard_result(run);
  return PPCA_OK;
}
