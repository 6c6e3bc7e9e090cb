/* Puts a diagnosis into the words of one warning. */
#include "diagnose/internal.h"

#include <stdio.h>

#define WRITE(text, ...) (void)snprintf(text, PPCA_TEXT_SIZE, __VA_ARGS__)

static const char *plural(size_t count) {
  return count == 1 ? "" : "s";
}

static void warn_of_wild_cells(ppca_run *run, size_t k, const ppca_wild_cells *wild) {
  ppca_phrase code = {". Errors, outlying rows and heavy tails give such cells"};
  if (wild->equal > 1)
    (void)snprintf(code.text, sizeof code.text,
                   ". That value stands in %zu of them, as a code for a missing value would",
                   wild->equal);
  ppca_warn(
      run, PPCA_WARNING_ASSUMPTIONS,
      "k = %zu cannot be trusted: %zu wild cell%s far from all others, %s %.*g in row %zu, %s%s", k,
      wild->count, wild->count == 1 ? " lies" : "s lie", wild->count == 1 ? "namely" : "such as",
      wild->equal > 1 ? 15 : 6, wild->value, wild->row + 1,
      ppca_name_column(run, wild->column).text, code.text);
  ppca_advise(run, wild->equal > 1 ? "wild" : "robust");
}

/* The remedy of a step that has been taken already is ppca_choose. */
static const char *describe_rows(const ppca_run *run, const ppca_diagnosis *diagnosis, char *text) {
  const ppca_residual_tests *tests = &diagnosis->tests;
  if (diagnosis->cause == PPCA_CAUSE_SERIAL_ROWS) {
    ppca_phrase pairs = {"consecutive rows"};
    if (tests->lag > 1)
      (void)snprintf(pairs.text, sizeof pairs.text, "rows that are %zu apart", tests->lag);
    WRITE(
        text,
        "the rows are not independent, since the residuals of %s have a serial correlation of %.2f",
        pairs.text, tests->autocorrelation);
    return run->options->serial == PPCA_STEP_ON ? "choose" : "serial";
  }
  if (diagnosis->cause == PPCA_CAUSE_OUTLYING_ROW)
    WRITE(text, "there are outlying rows or heavy tails, and row %zu is a component by itself",
          tests->high_leverage_row + 1);
  else
    WRITE(text,
          "there are heavy tails or outlying rows, and row %zu lies %.1f times as far from "
          "the model as rows do on average",
          tests->farthest_row + 1, tests->farthest);
  return run->options->robust == PPCA_STEP_ON ? "choose" : "robust";
}

static const char *describe_noise(const ppca_run *run, const ppca_sample *sample,
                                  const ppca_diagnosis *diagnosis, char *text) {
  const bool wins = diagnosis->cause == PPCA_CAUSE_UNEQUAL_NOISE;
  const size_t own = diagnosis->tests.high_leverage_column, factors = diagnosis->factors;
  if (factors == PPCA_NONE)
    WRITE(text, "the columns have unequal noise");
  else if (sample->swapped)
    WRITE(text, "the columns have unequal noise, and a model that allows for it needs only k = %zu",
          factors);
  else if (wins)
    WRITE(
        text,
        "the columns have unequal noise, and factor analysis beats that model already with k = %zu",
        factors);
  else if (own != PPCA_NONE && 3 * factors < sample->p)
    WRITE(text,
          "%s seems to have more noise than others, and factor analysis fits as well already with "
          "k = %zu",
          ppca_name_column(run, sample->columns[own]).text, factors);
  else
    WRITE(text,
          "the columns seem to have unequal noise, and factor analysis fits as well already with k "
          "= %zu",
          factors);
  return sample->swapped ? "wideNoise" : wins ? "unequalNoise" : "diagonal";
}

static const char *describe_factors(const ppca_diagnosis *diagnosis, char *text) {
  const size_t clear = diagnosis->factors, minor = diagnosis->minor;
  if (diagnosis->cause == PPCA_CAUSE_COARSE_ITEMS) {
    WRITE(text,
          "coarse items make spurious factors, and with %zu column%s taken as ordinal "
          "there %s %zu clear factor%s",
          diagnosis->items, plural(diagnosis->items), clear == 1 ? "is" : "are", clear,
          plural(clear));
    return minor > 0 ? "choose" : "ordinal";
  }
  if (diagnosis->cause == PPCA_CAUSE_CONTINUUM)
    WRITE(text, "it counts minor factors or correlated noise, as of smoothed columns. The "
                "eigenvalues fall past the last component without a gap");
  else if (minor > 0)
    WRITE(text,
          "it counts minor factors, which more rows would only add to. After %zu clear "
          "factor%s, at least %zu more fade%s into the noise without a gap",
          clear, plural(clear), minor, minor == 1 ? "s" : "");
  else
    WRITE(text, "with a noise variance for each column, there %s only %zu clear factor%s",
          clear == 1 ? "is" : "are", clear, plural(clear));
  return "choose";
}

static void warn_of_overcount(ppca_run *run, const ppca_analysis *analysis,
                              const ppca_diagnosis *diagnosis) {
  const ppca_cause cause = diagnosis->cause;
  const bool noise = cause == PPCA_CAUSE_UNEQUAL_NOISE || cause == PPCA_CAUSE_EQUAL_FIT;
  char text[PPCA_TEXT_SIZE];
  const char *remedy = cause <= PPCA_CAUSE_HEAVY_TAILS ? describe_rows(run, diagnosis, text)
                       : noise ? describe_noise(run, analysis->sample, diagnosis, text)
                               : describe_factors(diagnosis, text);
  ppca_warn(run, noise ? PPCA_WARNING_UNEQUAL_NOISE : PPCA_WARNING_ASSUMPTIONS,
            "k = %zu is probably too large: %s", ppca_winning_k(analysis), text);
  ppca_advise(run, remedy);
}

/* The diagnosis says nothing itself, takes the data as they were analysed, and may fail. */
static ppca_status diagnose_aside(ppca_run *run, const ppca_analysis *analysis,
                                  ppca_diagnosis *diagnosis) {
  const ppca_options *given = run->options;
  ppca_options options;
  ppca_options_init(&options, sizeof options);
  options.centered = given->centered;
  options.rank_deficient = given->rank_deficient;
  options.max_components = given->max_components;
  options.delta = given->delta;
  ppca_run aside = ppca_silent_run(run, &options);
  ppca_block *mark = ppca_mark(run);
  const ppca_status status = ppca_diagnose(
      &aside, analysis, given->groups && !analysis->sample->plan.unequal_noise, diagnosis);
  ppca_release(run, mark);
  run->call->out_of_memory = false;
  return status;
}

ppca_status ppca_check_assumptions(ppca_run *run, const ppca_analysis *analysis, bool *warned) {
  ppca_diagnosis diagnosis;
  if (!run->report)
    return PPCA_OK;
  ppca_stage(run, "checking the assumptions", 0);
  const ppca_status status = diagnose_aside(run, analysis, &diagnosis);
  if (status != PPCA_OK || diagnosis.cause == PPCA_CAUSE_NONE)
    return status == PPCA_CANCELLED ? status : PPCA_OK;
  *warned = true;
  if (diagnosis.cause == PPCA_CAUSE_WILD_CELLS)
    warn_of_wild_cells(run, ppca_winning_k(analysis), &diagnosis.wild);
  else
    warn_of_overcount(run, analysis, &diagnosis);
  return PPCA_OK;
}
