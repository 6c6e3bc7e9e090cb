/* Which test of fit a sample gets, and where none can be trusted. */
#include "goodness/internal.h"

/* A scaled test is made unasked up to this many columns and multiply-adds, about ten seconds. It
 * can be asked for up to these columns and doubles of tables, about two gigabytes. */
enum { MOST_UNASKED = 600, MOST_ASKED = 1000 };
static const double most_work = 2e11, most_tables = 1e8;

static ppca_test kind_of(const ppca_run *run, const ppca_sample *sample) {
  if (run->options->test != PPCA_TEST_AUTO)
    return run->options->test;
  const bool needed =
      sample->preparation.attenuation || sample->plan.weighted || sample->plan.least_squares;
  return needed && sample->input->kind == PPCA_ROWS ? PPCA_TEST_SCALED : PPCA_TEST_NORMAL;
}

bool ppca_lacks_likelihood_ratio(const ppca_run *run, const ppca_sample *sample) {
  return sample->plan.least_squares ||
         (sample->preparation.attenuation && kind_of(run, sample) == PPCA_TEST_SCALED);
}

static const char *too_large(const ppca_run *run, const ppca_sample *sample, size_t rows) {
  const ppca_item_set *items = &sample->preparation.items;
  if (sample->p > MOST_ASKED || (items->item && ppca_influence_size(items) > most_tables))
    return "There are too many columns or categories for a scaled test of fit.";
  const bool costly = sample->p > MOST_UNASKED || ppca_traces_cost(sample->p, rows) > most_work ||
                      (!run->options->check && !ppca_traces_are_exact(sample->p, rows));
  return costly && run->options->test == PPCA_TEST_AUTO
             ? "The test of fit would take long, and was left out. Name one with 'Test' to have it "
               "made."
             : NULL;
}

static const char *obstacle_to_residuals(const ppca_analysis *analysis, ppca_test kind) {
  const ppca_sample *sample = analysis->sample;
  const ppca_analysed_data *prepared = &sample->preparation;
  if (ppca_winning_partition(analysis)->count < sample->p)
    return "A test of ordinal items needs diagonal noise.";
  if (sample->null.count > 0)
    return "Ordinal items beside a fixed sum have no test of fit.";
  if (prepared->selective)
    return "Values seem to be missing according to other values, which biases pairwise "
           "correlations, so there is no test of fit.";
  if (kind == PPCA_TEST_NORMAL && (prepared->attenuation || prepared->table.missing))
    return "Least squares on items or incomplete rows has only the scaled test.";
  if (!prepared->attenuation && !prepared->table.missing && sample->rank_info.rank == 0 &&
      sample->n > (double)sample->p)
    return "The matrix is singular or indefinite, as that of rows with noise in every column would "
           "not be, so there is no test of fit.";
  return NULL;
}

static const char *obstacle_of(const ppca_run *run, const ppca_analysis *analysis, ppca_test kind) {
  const ppca_sample *sample = analysis->sample;
  const bool residuals = ppca_lacks_likelihood_ratio(run, sample);
  const char *obstacle = residuals ? obstacle_to_residuals(analysis, kind) : NULL;
  if (obstacle || (!residuals && kind == PPCA_TEST_NORMAL))
    return obstacle;
  if (sample->incomplete && sample->null.count > 0)
    return "Rows with a fixed sum and missing values have no scaled test.";
  return too_large(run, sample, kind == PPCA_TEST_SCALED ? ppca_rows_to_trace(&sample->rows) : 0);
}

ppca_status ppca_test_fit(ppca_run *run, const ppca_test_request *request, ppca_fit_test *test) {
  const ppca_analysis *analysis = request->analysis;
  const ppca_sample *sample = analysis->sample;
  const bool residuals = ppca_lacks_likelihood_ratio(run, sample);
  *test = ppca_unknown_test(kind_of(run, sample));
  if (sample->swapped || sample->kind == PPCA_SAMPLE_PRODUCTS ||
      analysis->rank_info.resolved == PPCA_RANK_NOISE_FREE)
    return PPCA_OK;
  test->freedom = ppca_degrees_of_freedom(sample->spectrum.p, request->estimate->k,
                                          ppca_winning_partition(analysis)->count);
  if (residuals ? test->freedom == 0 : isnan(request->discrepancy))
    return PPCA_OK;
  test->note = obstacle_of(run, analysis, test->kind);
  if (test->note)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(
      (residuals ? ppca_test_residual_moments : ppca_test_likelihood_ratio)(run, request, test));
  ppca_release(run, mark);
  if (!residuals && test->kind == PPCA_TEST_NORMAL &&
      (sample->preparation.attenuation || sample->plan.weighted))
    test->note =
        "The normal test does not allow for ordinal items or weights; the scaled one does.";
  return PPCA_OK;
}
