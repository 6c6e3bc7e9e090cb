/* Robust and Serial for continuous rows. A principal-axis fit alternates with updates of the
 * imputed cells (fill.c), the rows' weights (tails.c) and the autoregressive filter (serial.c),
 * until none changes. Data that need nothing cost one fit and one pass. */
#include "prepare/internal.h"

/* Limits on the work. The last rounds leave the filter alone, so that the weights can settle. */
enum { MOST_ROUNDS = 24, FILTER_ROUNDS = 20, MOST_FILLS = 100, FILTER_CHUNKS = 32 };

/* A filter that was given must leave most of the rows. */
enum { ROWS_PER_GIVEN_TAP = 4 };

/* Changes that the count no longer feels: of the filled cells, as a share of all the noise, and of
 * the weights, as a root mean square. */
static const double settled_fill = 1e-3, settled_weights = 0.03;

typedef struct Rounds {
  ppca_cleaning *cleaning;
  ppca_step robust, serial;
  double p; /* the columns that the filter must be exact enough for */
  ppca_matrix *filtered;
  double *count, *weight, *distance; /* for each row */
  const ppca_moments *given_moments; /* NULL, or the moments for a first fit to unchanged rows */
  ppca_block *mark;                  /* what lies above it belongs to one fit */
} Rounds;

void ppca_remove_imputed(const ppca_imputed_cells *imputed, double *values) {
  for (size_t at = 0; at < imputed->count; at++)
    values[imputed->position[at]] = NAN;
}

static ppca_status refit(ppca_run *run, Rounds *rounds, size_t most_eigengaps) {
  ppca_fitted_rows *rows = &rounds->cleaning->rows;
  ppca_release(run, rounds->mark);
  PPCA_TRY(ppca_measure_rows(run, rounds->given_moments, rows));
  rounds->given_moments = NULL;
  return ppca_fit_principal_axes(run, &rows->fit, most_eigengaps);
}

/* Rows without a past, or without an observed cell, do not count. The others keep their weights. */
static void recount(Rounds *rounds) {
  ppca_cleaning *cleaning = rounds->cleaning;
  const ppca_view *given = &cleaning->table.view;
  const double *observed = cleaning->imputed.observed;
  double n = 0, sum = 0;
  for (size_t i = 0; i < given->matrix->rows; i++) {
    const bool blank = i + 1 < cleaning->filter.length || (observed && observed[i] == 0);
    n += rounds->count[i] = blank ? 0 : ppca_weight(given, i);
    if (blank || !isfinite(cleaning->nu))
      rounds->weight[i] = rounds->count[i];
    sum += rounds->weight[i];
  }
  for (size_t i = 0; i < given->matrix->rows; i++)
    rounds->weight[i] *= n / sum;
  rounds->given_moments = NULL;
  cleaning->rows.count = rounds->count;
  ppca_view_reweigh(&cleaning->rows.view, rounds->weight);
  cleaning->rows.fit.n = cleaning->rows.view.n = n;
}

/* An outlier and its echo would be one component, and hide each other. So both start small. */
static void shrink_echoes(const Rounds *rounds, size_t rows) {
  for (size_t t = rows - 1; t > 0; t--) {
    const double least =
        fmin(rounds->weight[t], rounds->count[t - 1] > 0 ? rounds->weight[t - 1] : 1);
    rounds->weight[t] = least < 1 ? least * least : 1;
  }
}

static ppca_status filter_chunk(ppca_run *run, void *context, size_t chunk, double *sum) {
  (void)sum;
  const ppca_cleaning *cleaning = context;
  const ppca_view *view = &cleaning->table.view;
  const size_t n = view->matrix->rows, end = ppca_chunk_start(view->p, FILTER_CHUNKS, chunk + 1);
  double *workspace = ppca_doubles(run, n);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = ppca_chunk_start(view->p, FILTER_CHUNKS, chunk); j < end; j++)
    ppca_apply_filter(&cleaning->filter, ppca_peek(view->matrix, view->columns[j], 0, n, workspace),
                      n, cleaning->values + view->columns[j] * n);
  return ppca_poll(run);
}

static ppca_status filter_rows(ppca_run *run, ppca_cleaning *cleaning) {
  const ppca_view *view = &cleaning->table.view;
  return ppca_parallel(run, &(ppca_loop){.task = filter_chunk,
                                         .context = cleaning,
                                         .count = FILTER_CHUNKS,
                                         .work = 16 * (double)view->rows * (double)view->p});
}

/* Missing cells are filled among the filtered rows. This carries them back to the series. */
static void unfilter_imputed(const ppca_cleaning *cleaning) {
  const ppca_imputed_cells *imputed = &cleaning->imputed;
  double *series = cleaning->table.values;
  for (size_t t = cleaning->filter.length - 1; t < cleaning->rows.view.matrix->rows; t++)
    for (size_t at = imputed->start[t]; at < imputed->start[t + 1]; at++) {
      const size_t position = imputed->position[at];
      series[position] =
          ppca_unfilter(&cleaning->filter, series + position - t, t, cleaning->values[position]);
    }
}

static ppca_status fill(ppca_run *run, ppca_cleaning *cleaning, double *change) {
  const ppca_fitted_rows *rows = &cleaning->rows;
  double *scores = ppca_doubles(run, rows->view.matrix->rows * rows->fit.k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_residuals_of(run, rows, &(ppca_residuals){.scores = scores}));
  PPCA_TRY(ppca_impute(run, &cleaning->imputed, rows, scores, cleaning->values, change));
  if (cleaning->filter.length == 1)
    return PPCA_OK;
  unfilter_imputed(cleaning);
  if (cleaning->filter.differences)
    PPCA_TRY(ppca_bridge_gaps(run, &cleaning->imputed, &cleaning->table));
  return filter_rows(run, cleaning);
}

/* A block of badly filled cells looks like a factor, so k moves on only when the filling rests. */
static ppca_status fit_and_fill(ppca_run *run, Rounds *rounds) {
  ppca_cleaning *cleaning = rounds->cleaning;
  if (cleaning->imputed.count == 0)
    return refit(run, rounds, PPCA_MOST_FACTORS);
  PPCA_TRY(refit(run, rounds, 1));
  for (size_t i = 0; i < MOST_FILLS; i++) {
    const size_t k = cleaning->rows.fit.k;
    double change = 0;
    PPCA_TRY(fill(run, cleaning, &change));
    PPCA_TRY(refit(run, rounds, change < settled_fill ? 1 : 0));
    if (change < settled_fill && cleaning->rows.fit.k <= k)
      break;
  }
  return PPCA_OK;
}

/* About how often a column repeats its last value. No period can alias probes by the golden ratio.
 */
static double share_of_ties(const ppca_matrix *series, size_t column) {
  enum { FIRST_PROBES = 12, PROBES = 128 };
  const double golden = 0.6180339887498949;
  double ties = 0;
  for (size_t i = 1; i <= (ties > 0 ? PROBES : FIRST_PROBES); i++) {
    const size_t t = (size_t)(fmod((double)i * golden, 1) * (double)(series->rows - 1));
    ties += ppca_element(series, t + 1, column) == ppca_element(series, t, column);
  }
  return ties / PROBES;
}

/* Where a column is often missing or stands still, weights that fade to zero would leave only those
 * rows, and so take all its variance. */
static bool all_columns_move(const ppca_cleaning *cleaning) {
  const ppca_view *view = &cleaning->table.view;
  const double often = 0.4,
               missing = cleaning->imputed.count > 0 ? 1 - cleaning->imputed.least_share : 0;
  for (size_t j = 0; j < view->p; j++)
    if (missing + share_of_ties(view->matrix, view->columns[j]) > often)
      return false;
  return true;
}

/* Returns whether the weights changed. */
static bool update_weights(Rounds *rounds) {
  ppca_cleaning *cleaning = rounds->cleaning;
  ppca_view *view = &cleaning->rows.view;
  ppca_distances distances = {view->matrix->rows,         (double)view->p,
                              rounds->distance,           cleaning->rows.count,
                              cleaning->imputed.observed, 0};
  /* Filled cells fit exactly. A t's scatter collapses onto them unless more than 1 / (nu + p) of a
   * column is observed (Kent and Tyler, 1991). This keeps twice that. */
  if (cleaning->imputed.count > 0)
    distances.least_nu = 2 / cleaning->imputed.least_share - (double)view->p;
  ppca_tails tails = ppca_tails_of(&distances);
  if (!isfinite(cleaning->nu)) {
    if (!(tails.harmful || (rounds->robust == PPCA_STEP_ON && tails.heavy)))
      return false;
    recount(rounds);
  }
  cleaning->nu = tails.nu;
  tails.echoing = cleaning->filter.length > 1 && all_columns_move(cleaning);
  const double change = ppca_weigh_rows(&distances, &tails, rounds->weight, &cleaning->rows.fit.n);

  return change > settled_weights || !isfinite(tails.nu);
}

/* The filtered copy must outlast the fits. */
static ppca_status start_filtering(ppca_run *run, Rounds *rounds) {
  ppca_cleaning *cleaning = rounds->cleaning;
  const ppca_matrix *series = cleaning->table.view.matrix;
  ppca_release(run, rounds->mark);
  cleaning->values = ppca_scratch_zeros(run, series->rows, series->columns * sizeof(double));
  PPCA_TRY(ppca_allocated(run));
  rounds->mark = ppca_mark(run);
  *rounds->filtered =
      (ppca_matrix){cleaning->values, series->rows, series->columns, PPCA_DOUBLE, NULL, NULL};
  cleaning->rows.view.matrix = rounds->filtered;
  return PPCA_OK;
}

static ppca_status adopt_filter(ppca_run *run, Rounds *rounds) {
  ppca_cleaning *cleaning = rounds->cleaning;
  if (cleaning->rows.view.matrix != rounds->filtered)
    PPCA_TRY(start_filtering(run, rounds));
  recount(rounds);
  cleaning->rows.fit.known = 0;
  return filter_rows(run, cleaning);
}

static ppca_status update_preparation(ppca_run *run, Rounds *rounds, size_t round, bool *changed) {
  ppca_cleaning *cleaning = rounds->cleaning;
  const ppca_view *view = &cleaning->rows.view;
  const bool robust = rounds->robust != PPCA_STEP_OFF;
  const bool serial = rounds->serial != PPCA_STEP_OFF && round < FILTER_ROUNDS;
  ppca_autocorrelation autocorrelation = {
      .lags = ppca_lags_needed(cleaning->filter.length, cleaning->table.view.n)};
  PPCA_TRY(
      ppca_residuals_of(run, &cleaning->rows,
                        &(ppca_residuals){.distance = robust ? rounds->distance : NULL,
                                          .autocorrelation = serial ? &autocorrelation : NULL}));
  const bool unfiltered = cleaning->filter.length == 1;
  const bool unweighted = !isfinite(cleaning->nu);
  if (serial && unfiltered && unweighted && cleaning->imputed.count > 0 &&
      autocorrelation.residual[1] > ppca_harmful_autocorrelation(view->n, (double)view->p, false))
    autocorrelation.of_rows = ppca_observed_autocorrelation(
        &cleaning->imputed, &cleaning->rows, cleaning->values, autocorrelation.of_rows);
  /* Outlying rows would rule the autocorrelation, so the first weights come before any filter.
   * But the distances of a random walk's rows mean nothing. */
  const bool walks =
      serial && unfiltered && ppca_is_random_walk(&autocorrelation, view->n, (double)view->p);
  *changed = robust && !walks && update_weights(rounds);
  if (!serial || (*changed && unweighted) ||
      !ppca_improve_filter(&cleaning->filter, &autocorrelation, view->n, rounds->p,
                           rounds->serial == PPCA_STEP_ON))
    return PPCA_OK;
  if (unfiltered && isfinite(cleaning->nu))
    shrink_echoes(rounds, view->matrix->rows);
  *changed = true;
  return adopt_filter(run, rounds);
}

/* A repeated row has no place in time, and mostly zero rows differ in length by nature. */
static ppca_status settle_steps(ppca_run *run, const ppca_table *table, Rounds *rounds) {
  const bool repeated = table->view.n > (double)table->view.rows;
  const bool sparse = ppca_is_mostly_zero(table);
  if (rounds->serial == PPCA_STEP_ON && repeated)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "serial rows need one row for each time, but some frequency is above 1");
  if (rounds->serial == PPCA_STEP_AUTOMATIC && (repeated || sparse))
    rounds->serial = PPCA_STEP_OFF;
  if (sparse)
    rounds->robust = PPCA_STEP_OFF;
  return PPCA_OK;
}

static ppca_status begin(ppca_run *run, ppca_table table, Rounds *rounds) {
  ppca_cleaning *cleaning = rounds->cleaning;
  const ppca_view *view = &table.view;
  const bool missing = ppca_missing_cells(&table) > 0, serial = rounds->serial != PPCA_STEP_OFF;
  if (missing || (serial && view->rows < view->matrix->rows))
    PPCA_TRY(ppca_own_table(run, &table,
                            serial                        ? PPCA_SERIES_STORAGE
                            : ppca_is_mostly_zero(&table) ? PPCA_SAME_STORAGE
                                                          : PPCA_DENSE_STORAGE));
  const size_t rows = view->matrix->rows;
  *cleaning = (ppca_cleaning){.table = table,
                              .filter = {.length = 1, .coefficient = {1}},
                              .nu = INFINITY,
                              .rows = {.view = *view,
                                       .count = view->weight,
                                       .mean = ppca_zeros(run, view->matrix->columns)},
                              .values = table.values};
  rounds->filtered = ppca_scratch(run, 1, sizeof *rounds->filtered);
  rounds->count = ppca_doubles(run, rows);
  rounds->weight = ppca_doubles(run, rows);
  rounds->distance = ppca_doubles(run, rows);
  PPCA_TRY(ppca_principal_fit_init(run, view->p, ppca_min(PPCA_MOST_FACTORS, view->rows),
                                   &cleaning->rows.fit));
  cleaning->rows.fit.n = view->n;
  if (missing) {
    PPCA_TRY(ppca_impute_means(run, &cleaning->table, &cleaning->imputed));
    recount(rounds);
  }
  rounds->mark = ppca_mark(run);
  return PPCA_OK;
}

static ppca_status iterate(ppca_run *run, Rounds *rounds) {
  ppca_cleaning *cleaning = rounds->cleaning;
  bool changed = rounds->robust != PPCA_STEP_OFF || rounds->serial != PPCA_STEP_OFF;
  PPCA_TRY(fit_and_fill(run, rounds));
  changed &= !ppca_leaves_nothing(&cleaning->rows.fit, cleaning->rows.fit.k);
  for (size_t round = 0; changed && round < MOST_ROUNDS; round++) {
    const double nu = cleaning->nu;
    PPCA_TRY(update_preparation(run, rounds, round, &changed));
    if (changed || cleaning->nu != nu)
      PPCA_TRY(fit_and_fill(run, rounds));
  }
  return PPCA_OK;
}

/* Leaves the filter as it is unless the table has a pilot. */
static ppca_status filter_of_pilot(ppca_run *run, const ppca_table *table, Rounds rounds,
                                   ppca_filter *filter) {
  ppca_block *mark = ppca_mark(run);
  ppca_table pilot;
  ppca_cleaning cleaning;
  rounds.cleaning = &cleaning;
  PPCA_TRY(ppca_pilot_of(run, table, &pilot));
  if (pilot.view.p > 0) {
    PPCA_TRY(begin(run, pilot, &rounds));
    PPCA_TRY(iterate(run, &rounds));
    *filter = cleaning.filter;
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_clean(ppca_run *run, const ppca_table *table, const ppca_moments *given_moments,
                       ppca_step robust, ppca_step serial, ppca_cleaning *cleaning) {
  Rounds rounds = {
      .cleaning = cleaning, .robust = robust, .serial = serial, .p = (double)table->view.p};
  ppca_filter first = {.length = 1};
  PPCA_TRY(settle_steps(run, table, &rounds));
  const bool offered = rounds.serial != PPCA_STEP_OFF && run->options->taps > 1;
  const bool given =
      offered && run->options->taps * ROWS_PER_GIVEN_TAP <= table->view.rows && !table->missing;
  if (offered)
    PPCA_TRY(ppca_read_filter(run, given ? &first : &(ppca_filter){0}));
  if (!given && rounds.serial != PPCA_STEP_OFF)
    PPCA_TRY(filter_of_pilot(run, table, rounds, &first));
  rounds.given_moments = given_moments;
  PPCA_TRY(begin(run, *table, &rounds));
  if (first.length > 1) {
    cleaning->filter = first;
    PPCA_TRY(adopt_filter(run, &rounds));
  }
  return given ? ppca_measure_rows(run, rounds.given_moments, &cleaning->rows)
               : iterate(run, &rounds);
}
