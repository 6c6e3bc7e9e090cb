/* ppca_choose: it screens and prepares the data like any other call, with every step automatic, and
 * gives each number of factors of their covariance a probability.
 *
 * A fixed sum has no one column to blame. Its direction is added as a factor of huge variance,
 * which is fitted and not counted. */
#include "diagnose/internal.h"

/* That factor has this many times the variance of all the columns. */
static const double huge = 100;

/* What the screen does is shown in the result, and needs no warning. */
static const unsigned screen_warnings =
    PPCA_BIT(PPCA_WARNING_CONSTANT_COLUMNS) | PPCA_BIT(PPCA_WARNING_SPARSE_COLUMNS) |
    PPCA_BIT(PPCA_WARNING_DEPENDENT_COLUMNS) | PPCA_BIT(PPCA_WARNING_NEARLY_DEPENDENT);

/* `scale` is what the covariance's columns were divided by, or NULL. */
static ppca_status add_nuisance_factors(ppca_run *run, const ppca_screened *screened,
                                        const double *scale, ppca_factor_input *counted) {
  const ppca_null_space *null = &screened->constraints.null;
  const size_t p = null->p;
  const double *variance = counted->variance = counted->covariance.diagonal;
  double *matrix = ppca_copy(run, counted->covariance.matrix, p * p);
  double *loadings = ppca_copy(run, null->directions, p * null->count);
  PPCA_TRY(ppca_allocated(run));
  for (double *u = loadings; u < loadings + p * null->count; u += p) {
    double length = 0;
    for (size_t j = 0; j < p; j++) {
      u[j] /= scale ? scale[screened->table.view.columns[j]] : 1;
      length += u[j] * u[j] / variance[j];
    }
    ppca_add_square(p, 1, huge * (double)p / length, ppca_plain(u, p), matrix, p);
  }
  ppca_mirror(matrix, p);
  counted->nuisance = null->count;
  counted->first = NULL;
  return ppca_operator_of_matrix(run, matrix, p, &counted->covariance);
}

static ppca_status choose_covariance(ppca_run *run, const ppca_screened *screened,
                                     const ppca_analysed_data *prepared,
                                     ppca_factor_input *counted) {
  const ppca_view *view = &screened->table.view;
  const bool has_sums = screened->constraints.null.count > 0;
  *counted = (ppca_factor_input){.covariance.p = view->p,
                                 .n = view->n,
                                 .items = 2 * prepared->record.ordinal_count > view->p,
                                 .first = prepared->fit};
  ppca_moments moments = prepared->moments;
  bool finite = false;
  if (prepared->fit) {
    counted->covariance = prepared->fit->covariance;
    counted->n = prepared->fit->n;
  }
  if (prepared->fit && has_sums && !counted->covariance.matrix)
    PPCA_TRY(ppca_moments_of(run, &prepared->cleaned, &moments, &finite));
  const double *matrix = view->matrix ? moments.scatter : ppca_screened_covariance(screened);
  if (matrix)
    PPCA_TRY(ppca_operator_of_matrix(run, matrix, view->p, &counted->covariance));
  if (!has_sums || !counted->covariance.matrix)
    return PPCA_OK;
  return add_nuisance_factors(run, screened, view->matrix ? NULL : screened->scaling.scale,
                              counted);
}

/* A lower limit would hide the eigengap that decides, so it only cuts the answer short. */
static void warn_of_limits(ppca_run *run, const ppca_choice *choice, size_t wanted) {
  const size_t most = run->options->max_components;
  if (wanted == PPCA_NONE) {
    ppca_warn(run, PPCA_WARNING_AT_LIMIT,
              "no more than %d factors are counted, and these data have more large ones than that",
              PPCA_MOST_FACTORS);
    ppca_advise(run, "manyFactors");
  } else if (wanted > most) {
    ppca_warn(run, PPCA_WARNING_AT_LIMIT, "%zu factors are clear, but at most %zu may be chosen",
              wanted, most);
  } else if (choice->k + 1 == choice->candidates && choice->k < choice->tried &&
             choice->excess[choice->k] > PPCA_DETECTABLE) {
    ppca_warn(run, PPCA_WARNING_AT_LIMIT,
              "no more than %zu factor%s can be counted in these data, and that leaves more than "
              "noise",
              choice->k, choice->k == 1 ? "" : "s");
    ppca_advise(run, "chooseLimit");
  }
}

/* The skew of items that are taken as continuous makes factors. That is likely where the mean
 * correlation of their scores with the latent variables is as low as that of yes/no items. */
static ppca_status count_coarse(ppca_run *run, const ppca_table *table, ppca_choice *choice) {
  const double coarse_attenuation = 0.85;
  double attenuation = 0;
  ppca_block *mark = ppca_mark(run);
  for (size_t j = 0; j < table->view.p; j++) {
    const ppca_summary *own = &table->summary[table->view.columns[j]];
    if (own->least != floor(own->least) || own->most - own->least >= PPCA_AUTO_CATEGORIES ||
        own->most != floor(own->most))
      continue;
    ppca_item item;
    PPCA_TRY(ppca_item_reserve(run, true, &item));
    ppca_item_read(&table->view, j, true, &item);
    choice->coarse += item.categories > 0;
    attenuation += item.categories > 0 ? item.attenuation : 0;
    ppca_release(run, mark);
  }
  if (choice->k > 1 && 2 * choice->coarse > table->view.p &&
      run->options->ordinal != PPCA_STEP_OFF && table->view.p <= PPCA_AUTO_ITEMS &&
      choice->fixed_sums == 0 && attenuation < coarse_attenuation * (double)choice->coarse) {
    ppca_warn(
        run, PPCA_WARNING_ASSUMPTIONS,
        "%zu columns look like coarse items, but could not be taken as ordinal. Items of like "
        "difficulty can pass for a factor, so k may be too large",
        choice->coarse);
    ppca_advise(run, "moreRows");
  }
  return PPCA_OK;
}

/* Columns that were left out have had a say in which rows and cells count. A fit of the choice will
 * not see them, so the screen is run again without them. */
static ppca_status screen_as_fitted(ppca_run *run, const ppca_input *input, const ppca_plan *plan,
                                    ppca_screened *screened) {
  PPCA_TRY(ppca_screen(run, input, plan, screened));
  const ppca_view view = screened->table.view;
  if (view.p == plan->total || !view.matrix ||
      (view.n + screened->repeats == screened->given && screened->missing == 0 &&
       screened->record.wild_count == 0))
    return PPCA_OK;
  ppca_options options = *run->options;
  PPCA_TRY(ppca_fullest_columns(run, input, screened, &options.columns));
  options.column_count = view.p;
  ppca_run again = ppca_nested_run(run, &options, ~0U);
  return ppca_screen(&again, input, plan, screened);
}

static ppca_status count_in(ppca_run *run, const ppca_input *input, ppca_choice *choice) {
  ppca_plan plan;
  ppca_screened screened;
  ppca_analysed_data prepared;
  ppca_factor_input counted;
  PPCA_TRY(ppca_plan_of(run, input, PPCA_AUTO, true, &plan));
  PPCA_TRY(screen_as_fitted(run, input, &plan, &screened));
  PPCA_TRY(ppca_prepare(run, &plan, &screened, &prepared));
  const ppca_table *table = &screened.table;
  /* Filling cannot recover the correlation of two such columns. */
  if (table->missing && table->complete.rows == 0 && table->view.p <= PPCA_MAX_ITERATIVE &&
      !prepared.unpaired) {
    ppca_view given = table->view;
    given.matrix = &input->matrix;
    PPCA_TRY(ppca_warn_of_unpaired(run, &given, "k may be too large"));
  }
  PPCA_TRY(choose_covariance(run, &screened, &prepared, &counted));
  *choice = (ppca_choice){.n = table->view.n + screened.repeats,
                          .missing = screened.missing,
                          .repeats = screened.repeats,
                          .p = plan.total,
                          .used = table->view.p,
                          .columns = ppca_scratch(run, table->view.p, sizeof(size_t)),
                          .fixed_sums = counted.nuisance,
                          .prepared = prepared.record};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < choice->used; j++)
    choice->columns[j] = table->view.columns[j];
  size_t wanted = 0;
  PPCA_TRY(ppca_count_factors(run, &counted, run->options->max_components, choice, &wanted));
  warn_of_limits(run, choice, wanted);
  if (!table->view.matrix || prepared.record.ordinal_count > 0 || prepared.unpaired)
    return PPCA_OK;
  return count_coarse(run, table, choice);
}

ppca_status ppca_choose_in(ppca_run *run, const ppca_input *input, ppca_choice *choice) {
  if (input && input->kind == PPCA_EIGENVALUES)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "eigenvalues do not show each column's own noise. Pass the data or their "
                     "covariance matrix");
  ppca_options options = *run->options;
  options.centered = options.standardize = options.distinct = true;
  options.rank_deficient = PPCA_RANK_DERIVED;
  options.columns = NULL;
  options.taps = 0;
  options.estimator = PPCA_ESTIMATOR_ML;
  options.test = PPCA_TEST_AUTO;
  ppca_run counting = ppca_nested_run(run, &options, screen_warnings);
  return count_in(&counting, input, choice);
}

static ppca_status publish(ppca_run *run, const ppca_choice *found, ppca_choice **result) {
  const size_t size = sizeof(double);
  ppca_choice *choice = ppca_output_copy(run, found, 1, sizeof *found);
  PPCA_TRY(ppca_allocated(run));
  choice->excess = ppca_output_copy(run, found->excess, found->tried, size);
  choice->margin = ppca_output_copy(run, found->margin, found->tried, size);
  choice->probability = ppca_output_copy(run, found->probability, found->candidates, size);
  choice->terms = ppca_output_copy(run, found->terms, found->candidates * PPCA_CHOICE_TERMS, size);
  choice->plausible =
      ppca_output_copy(run, found->plausible, found->plausible_count, sizeof(size_t));
  choice->eigenvalues = ppca_output_copy(run, found->eigenvalues, found->leading, size);
  choice->edges = ppca_output_copy(run, found->edges, found->leading, size);
  choice->columns = ppca_output_copy(run, found->columns, found->used, sizeof(size_t));
  PPCA_TRY(ppca_publish_prepared(run, &found->prepared, found->p, &choice->prepared));
  *result = choice;
  return PPCA_OK;
}

static ppca_status choose(ppca_run *run, const ppca_input *input, ppca_choice **result) {
  if (!result)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  ppca_choice found;
  PPCA_TRY(ppca_choose_in(run, input, &found));

  return publish(run, &found, result);
}

ppca_status ppca_choose(const ppca_input *input, const ppca_options *options, ppca_choice **choice,
                        ppca_report *report) {
  ppca_run run;
  if (choice)
    *choice = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : choose(&run, input, choice));
}
