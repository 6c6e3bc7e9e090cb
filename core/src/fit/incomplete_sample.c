/* The sample of rows with missing cells: one copy of them, in the roles and for the E-steps that
 * their shape calls for. */
#include "fit/internal.h"

/* EM on the scores holds a k x k triangle for each item on the shorter side, in up to three
 * tables. One table may take this many bytes. */
static const double largest_table = 2e9;

/* Of each row of the view, in order, the count that `of` gives it. */
static double *counts_in(ppca_run *run, const ppca_view *view, const ppca_view *of) {
  double *counts = ppca_doubles(run, view->rows);
  for (size_t row = 0, i = 0; counts && row < view->matrix->rows; row++)
    if (ppca_weight(view, row) > 0)
      counts[i++] = ppca_weight(of, row);
  return counts;
}

static ppca_status copy_cells(ppca_run *run, const ppca_sample *sample, const ppca_view *view,
                              ppca_roles roles, const ppca_cells **result) {
  ppca_cells *cells = ppca_scratch(run, 1, sizeof *cells);
  PPCA_TRY(ppca_allocated(run));
  *result = cells;
  return ppca_cells_of(run, view, sample->location, sample->scale, roles, cells);
}

static ppca_status set_up_problem(ppca_run *run, ppca_scores_problem draft,
                                  const ppca_scores_problem **result) {
  ppca_scores_problem *problem = ppca_scratch(run, 1, sizeof *problem);
  PPCA_TRY(ppca_allocated(run));
  *problem = draft;
  *result = problem;
  return ppca_scores_problem_init(run, problem);
}

static ppca_status set_up_on_columns(ppca_run *run, const ppca_sample *sample,
                                     const ppca_cells *cells, const ppca_view *distinct,
                                     bool bounded, const ppca_scores_problem **problem) {
  return set_up_problem(run,
                        (ppca_scores_problem){.cells = cells,
                                              .with_mean = run->options->centered,
                                              .nuisance_count = sample->null.count,
                                              .nuisance = sample->null.directions,
                                              .bounded = bounded,
                                              .distinct = counts_in(run, &sample->rows, distinct)},
                        problem);
}

ppca_status ppca_unswapped_problem(ppca_run *run, const ppca_sample *sample,
                                   const ppca_scores_problem **problem) {
  const ppca_cells *cells = NULL;
  PPCA_TRY(copy_cells(run, sample, &sample->rows, PPCA_BY_COLUMNS, &cells));
  return set_up_on_columns(run, sample, cells, &sample->rows, false, problem);
}

static ppca_status warn_of_repeats(ppca_run *run, const ppca_view *view,
                                   const ppca_view *distinct) {
  bool *repeats = ppca_scratch(run, view->matrix->rows, sizeof *repeats);
  PPCA_TRY(ppca_allocated(run));
  for (size_t row = 0; row < view->matrix->rows; row++)
    repeats[row] = ppca_weight(view, row) > ppca_weight(distinct, row);
  ppca_warn(run, PPCA_WARNING_DEPENDENT_COLUMNS,
            "the repeats in %s were not scored, since each would count as a component of wide data",
            ppca_name_rows(repeats, NULL, view->matrix->rows).text);
  return PPCA_OK;
}

/* The columns are zero-mean observations. Each has a mean of its own if the data are centred, which
 * is a nuisance loading of ones. */
static ppca_status set_up_swapped(ppca_run *run, const ppca_screened *screened, ppca_sample *sample,
                                  ppca_incomplete *incomplete) {
  const ppca_view *distinct = &incomplete->distinct;
  const size_t rows = distinct->rows;
  if (sample->plan.unequal_noise || sample->plan.weighted)
    return ppca_check_swap(run, screened, sample, rows);
  if (sample->n > (double)rows)
    PPCA_TRY(warn_of_repeats(run, &sample->rows, distinct));
  const ppca_cells *cells = NULL;
  double *ones = ppca_doubles(run, rows);
  PPCA_TRY(copy_cells(run, sample, distinct, PPCA_SWAPPED, &cells));
  for (size_t i = 0; i < rows; i++)
    ones[i] = 1 / sqrt((double)rows);
  sample->swapped = true;
  sample->spectrum = (ppca_spectrum){rows - sample->plan.centred, (double)sample->p, false, NULL};
  return set_up_problem(run,
                        (ppca_scores_problem){.cells = cells,
                                              .nuisance_count = sample->plan.centred,
                                              .nuisance = ones,
                                              .distinct = cells->weight},
                        &incomplete->scores);
}

/* The weights of derived column d on the analysed values, and what is left of its intercept. */
static double total_coefficients(const ppca_sample *sample, size_t d, const double *spread,
                                 double *weights) {
  const double *combination = sample->constraints.combination + d * sample->p;
  double intercept = sample->constraints.intercept[d];
  for (size_t j = 0; j < sample->p; j++) {
    weights[j] = combination[j] * sample->scale[sample->columns[j]];
    intercept += combination[j] * sample->location[sample->columns[j]];
  }
  ppca_clean_weights(spread, sample->p, weights);
  return intercept;
}

/* A derived column is neither weighted nor filtered, and so says nothing of rows that were. Nor may
 * it bring a wild cell back. */
static ppca_status find_totals(ppca_run *run, const ppca_sample *sample, const ppca_view *view,
                               const ppca_cells *cells, ppca_totals *totals) {
  const size_t p = sample->p,
               count = sample->preparation.changed ? 0 : sample->constraints.derived_count;
  *totals = (ppca_totals){0, ppca_doubles(run, p * count), ppca_doubles(run, count * view->rows)};
  uint32_t *missing = ppca_scratch(run, p, sizeof *missing);
  double *spread = ppca_doubles(run, p);
  bool *has_wild = ppca_scratch_zeros(run, count > 0 ? view->matrix->rows : 0, sizeof *has_wild);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; count > 0 && i < sample->preparation.record.wild_count; i++)
    has_wild[sample->preparation.record.wild[i]] = true;
  for (size_t j = 0; j < p; j++)
    spread[j] = sqrt(sample->incomplete->mean_square[j]);
  for (size_t d = 0; d < count; d++) {
    double *weights = totals->weights + d * p;
    const double intercept = total_coefficients(sample, d, spread, weights);
    for (size_t row = 0, line = 0; row < view->matrix->rows; row++) {
      if (ppca_weight(view, row) == 0)
        continue;
      bool informs = false;
      for (size_t e = ppca_cells_list(cells, line, true, missing); e-- > 0;)
        informs |= weights[missing[e]] != 0;
      const double value = informs && !has_wild[row]
                               ? ppca_element(view->matrix, row, sample->constraints.derived[d])
                               : NAN;
      totals->values[d + line++ * count] = value - intercept;
      totals->count = isnan(value) ? totals->count : count;
    }
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static ppca_status analysed_moments(ppca_run *run, const ppca_sample *sample,
                                    const ppca_view *complete, ppca_moments *moments) {
  const size_t p = sample->p, *columns = sample->columns;
  bool finite = true;
  PPCA_TRY(ppca_moments_of(run, complete, moments, &finite));
  for (size_t j = 0; j < p; j++) {
    moments->mean[j] =
        (moments->mean[j] - sample->location[columns[j]]) / sample->scale[columns[j]];
    for (size_t i = 0; i < p; i++)
      moments->scatter[i + j * p] /= sample->scale[columns[i]] * sample->scale[columns[j]];
  }
  return finite ? PPCA_OK : ppca_overflow(run);
}

static ppca_status set_up_patterns(ppca_run *run, const ppca_screened *screened,
                                   const ppca_sample *sample, ppca_incomplete *incomplete) {
  const ppca_table *table = &sample->preparation.table;
  const bool bounded = screened->bounded;
  const bool complete_as_moments =
      bounded && table->complete.rows > 0 &&
      ppca_use_complete_moments(run, sample->p, table->complete.rows, sample->rows.rows);
  ppca_patterns *patterns = ppca_scratch(run, 1, sizeof *patterns);
  ppca_view copied = sample->rows;
  ppca_moments moments;
  PPCA_TRY(ppca_allocated(run));
  if (complete_as_moments) {
    double *weight = ppca_doubles(run, copied.matrix->rows);
    PPCA_TRY(analysed_moments(run, sample, &table->complete, &moments));
    for (size_t row = 0; row < copied.matrix->rows; row++)
      weight[row] = table->missing[row] > 0 ? ppca_weight(&sample->rows, row) : 0;
    ppca_view_reweigh(&copied, weight);
  }
  if (screened->patterns && !complete_as_moments && !sample->preparation.changed) {
    *patterns = *screened->patterns;
  } else {
    const ppca_cells *cells = NULL;
    ppca_totals totals;
    PPCA_TRY(copy_cells(run, sample, &copied, PPCA_BY_ROWS, &cells));
    PPCA_TRY(find_totals(run, sample, &copied, cells, &totals));
    PPCA_TRY(
        ppca_patterns_of(run, cells, complete_as_moments ? &moments : NULL, &totals, patterns));
  }
  patterns->bounded = bounded;
  incomplete->patterns = patterns;
  return complete_as_moments ? PPCA_OK
                             : set_up_on_columns(run, sample, patterns->cells, &table->distinct,
                                                 bounded, &incomplete->scores);
}

static ppca_status check_size(ppca_run *run, const ppca_sample *sample, size_t k) {
  const size_t shorter = ppca_min(sample->p, sample->rows.rows), most = sample->rank_info.rank - 1;
  if (sample->rank_info.rank < sample->p)
    PPCA_TRY(ppca_check_k(run, sample, most));
  k = ppca_min(k, most);
  const double limit = sqrt(2 * largest_table / (double)(shorter * sizeof(double)));
  if ((double)k <= limit || (!sample->incomplete->wide && sample->p <= PPCA_MAX_ITERATIVE))
    return PPCA_OK;
  ppca_advise_on_failure(run, "fewerComponents");
  return PPCA_FAIL(
      run, PPCA_ERROR_TOO_LARGE,
      "k would reach %zu, and the limit is %.0f for data of this size with missing values", k,
      floor(limit));
}

static ppca_status measure_columns(ppca_run *run, const ppca_sample *sample,
                                   ppca_incomplete *incomplete) {
  double *count = ppca_doubles(run, sample->p), *square = ppca_doubles(run, sample->p), total = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < sample->p; j++) {
    const size_t column = sample->columns[j];
    const ppca_summary *own = &sample->preparation.table.summary[column];
    const double scale = sample->scale[column], offset = own->mean - sample->location[column];
    count[j] = own->count;
    square[j] = (own->variance + offset * offset) / (scale * scale);
    total += square[j] * sample->n;
  }
  incomplete->count = count;
  incomplete->mean_square = square;
  return isfinite(total) ? PPCA_OK : ppca_overflow(run);
}

/* The observed means need not obey a fixed sum, and a model's mean must. */
static ppca_status place_columns(ppca_run *run, const ppca_constraints *constraints,
                                 ppca_sample *sample) {
  if (sample->preparation.changed)
    ppca_set_scaling(run, &sample->plan, &sample->preparation.table,
                     &(ppca_scaling){sample->location, sample->scale});
  for (size_t j = 0; constraints->null.count > 0 && sample->plan.centred && j < sample->p; j++)
    sample->location[sample->columns[j]] = constraints->centre[j];
  return ppca_constrain_sample(run, constraints, sample->columns, sample->p, sample);
}

ppca_status ppca_sample_incomplete(ppca_run *run, const ppca_screened *screened,
                                   ppca_sample *sample) {
  const ppca_table *table = &sample->preparation.table;
  const size_t p = sample->p, dimension = p - screened->constraints.null.count;
  ppca_incomplete *incomplete = ppca_scratch_zeros(run, 1, sizeof *incomplete);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(place_columns(run, &screened->constraints, sample));
  sample->kind = PPCA_SAMPLE_INCOMPLETE;
  sample->incomplete = incomplete;
  sample->spectrum = (ppca_spectrum){dimension, sample->n, run->options->centered, NULL};
  incomplete->distinct = table->distinct;
  incomplete->wide = ppca_is_wide(&sample->plan, p, table->distinct.rows);
  sample->rank_info.rank = ppca_min(table->distinct.rows - sample->plan.centred, dimension);
  if (sample->rank_info.rank == 0)
    return PPCA_FAIL(run, PPCA_ERROR_CONSTANT, "no column varies");
  const size_t swept = run->options->prune ? 0 : run->options->max_components;
  PPCA_TRY(check_size(run, sample, sample->plan.k == PPCA_AUTO ? swept : sample->plan.k));
  PPCA_TRY(measure_columns(run, sample, incomplete));
  if (incomplete->wide && sample->plan.k == PPCA_AUTO)
    return set_up_swapped(run, screened, sample, incomplete);
  const bool paired = !incomplete->wide && p <= PPCA_MAX_ITERATIVE;
  if (paired && table->complete.rows == 0 && !sample->preparation.unpaired)
    PPCA_TRY(ppca_warn_of_unpaired(run, &sample->rows,
                                   "the penalties of the sBIC are only approximate"));
  if (paired && sample->null.count == 0)
    return set_up_patterns(run, screened, sample, incomplete);
  const ppca_cells *cells = NULL;
  PPCA_TRY(copy_cells(run, sample, &sample->rows,
                      p > sample->rows.rows ? PPCA_BY_COLUMNS : PPCA_BY_ROWS, &cells));
  return set_up_on_columns(run, sample, cells, &table->distinct, screened->bounded,
                           &incomplete->scores);
}

/* Only the moments allow for what a total says of its missing parts. */
static bool has_both_e_steps(const ppca_incomplete *data) {
  return data->patterns && data->scores && data->patterns->totals.count == 0;
}

ppca_status ppca_allows_moments(ppca_run *run, const ppca_incomplete *data,
                                const ppca_solution *solution, bool *allows) {
  double least = 1;
  if (solution && has_both_e_steps(data))
    PPCA_TRY(ppca_least_unexplained(run, data->scores, solution, &least));
  *allows = data->patterns && least >= PPCA_INEXACT_FOR_MOMENTS;
  return PPCA_OK;
}

bool ppca_prefers_moments(const ppca_run *run, const ppca_incomplete *data, bool isotropic,
                          size_t k) {
  const ppca_patterns *patterns = data->patterns;
  if (!has_both_e_steps(data))
    return patterns != NULL;
  return ppca_use_moment_em(run, patterns->work, ppca_scores_step_cost(data->scores, k),
                            patterns->p, patterns->observed / (patterns->n * (double)patterns->p),
                            isotropic);
}
