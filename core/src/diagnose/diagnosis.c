/* The broken assumption, if any, that has probably made k too large. There are two questions:
 *
 *   1. Does a test fire?
 *   2. Is the last component in doubt? For serial rows and heavy tails, it is unless a wide
 *      eigengap follows it; an outlying row is always named. For a test of the covariance, the
 * count of clear factors must come out below k, and k must not be plausible.
 *
 * That count now and then misses a weak factor, and so is never heard without a test. */
#include "diagnose/internal.h"

/* A fitted variance for each column takes up some of the noise, and lowers its Tracy-Widom
 * statistic. */
static const double critical_after_fit = 0.3;

/* With fewer rows, a variance for each column fits as well as almost any weak component. */
static const double least_rows = 100, least_rows_per_column = 5;

/* So many components, ending in the thick of a continuum, need no slow count to be doubted. */
static const size_t many_components = 30;
static const double no_gap = 1.2, far_above = 8;

/* Variances this far apart are in different units. */
static const double mixed_units = 1e6;

static bool has_many(const ppca_diagnostics *diagnostics) {
  return 3 * diagnostics->k > diagnostics->sample->p;
}

static bool has_ample_rows(const ppca_diagnostics *diagnostics) {
  return diagnostics->sample->n >= least_rows_per_column * (double)diagnostics->sample->p;
}

/* Under equal noise, rows mean little while some columns dwarf the others. Skewed items have odd
 * rows by nature, and another remedy. */
static ppca_cause test_rows(const ppca_diagnostics *diagnostics) {
  const ppca_sample *sample = diagnostics->sample;
  const ppca_residual_tests *tests = &diagnostics->tests;
  const bool items = diagnostics->items.ordinal == sample->p;
  const bool in_doubt = diagnostics->components.gap < PPCA_WIDE_GAP ||
                        diagnostics->k + 1 == diagnostics->components.spectrum.p ||
                        diagnostics->analysis->lattice.heywood[diagnostics->analysis->winner] > 0;
  if (diagnostics->isotropic && !sample->swapped && has_many(diagnostics) &&
      ppca_diagonal_spread(sample->covariance, sample->p) > mixed_units)
    return PPCA_CAUSE_NONE;
  if (tests->serial && in_doubt)
    return PPCA_CAUSE_SERIAL_ROWS;
  if (!items && tests->high_leverage_row != PPCA_NONE)
    return PPCA_CAUSE_OUTLYING_ROW;
  return !items && tests->heavy && in_doubt ? PPCA_CAUSE_HEAVY_TAILS : PPCA_CAUSE_NONE;
}

/* Where the residuals, or the sheer number of components, speak against equal noise, factor
 * analysis is tried. Sets `factors` if that has a model to offer. */
static ppca_status test_noise(ppca_run *run, const ppca_diagnostics *diagnostics,
                              ppca_diagnosis *diagnosis) {
  const ppca_sample *sample = diagnostics->sample;
  const bool single_column = diagnostics->tests.high_leverage_column != PPCA_NONE,
             many = has_many(diagnostics);
  const bool wide_gap = diagnostics->components.gap > PPCA_WIDE_GAP,
             uneven = diagnostics->tests.uneven;
  const bool fires = single_column || (uneven && !wide_gap);
  if (sample->swapped && fires)
    diagnosis->cause = PPCA_CAUSE_UNEQUAL_NOISE;
  if (!diagnostics->isotropic || sample->swapped || !(fires || many))
    return PPCA_OK;
  ppca_rival rival;
  PPCA_TRY(ppca_find_rival(run, sample, diagnostics->k, single_column || many, &rival));
  /* Uncorrelated columns over a level floor of variance are the model itself, on its own axes. */
  const bool on_own_axes =
      rival.factors == 0 && !uneven && (!many || (diagnostics->k + 2 < sample->p && wide_gap));
  const bool enough_rows = single_column ? sample->n >= least_rows : has_ample_rows(diagnostics);
  if (rival.factors != PPCA_NONE && !on_own_axes && (rival.wins || enough_rows)) {
    diagnosis->cause = rival.wins ? PPCA_CAUSE_UNEQUAL_NOISE : PPCA_CAUSE_EQUAL_FIT;
    diagnosis->factors = rival.wins ? rival.factors : PPCA_NONE;
  }
  return PPCA_OK;
}

/* Whether the columns are coarse items, or more than noise follows the last component. Many factors
 * can fit a continuum away, and leave none. */
static bool test_spectrum(const ppca_diagnostics *diagnostics) {
  const ppca_components *components = &diagnostics->components;
  const bool above_edge = components->statistic >
                          (diagnostics->isotropic ? PPCA_TRACY_WIDOM_CRITICAL : critical_after_fit);
  if (diagnostics->items.ordinal > 0 && diagnostics->sample->n >= least_rows &&
      ppca_may_be_coarse(diagnostics))
    return true;
  if (!has_many(diagnostics))
    return above_edge && (!diagnostics->isotropic || components->gap < PPCA_WIDE_GAP);
  return above_edge || ((!diagnostics->isotropic || components->gap < no_gap) &&
                        (has_ample_rows(diagnostics) || diagnostics->k > many_components));
}

static ppca_status count_clear_factors(ppca_run *run, const ppca_diagnostics *diagnostics,
                                       ppca_choice *choice) {
  const ppca_sample *sample = diagnostics->sample;
  ppca_factor_input counted = {.covariance = sample->products, .n = sample->n};
  if (diagnostics->items.ordinal > 0) {
    ppca_attenuated attenuated;
    PPCA_TRY(ppca_attenuated_of(run, &diagnostics->items, false, &attenuated));
    counted.n = diagnostics->items.view.n;
    counted.items = 2 * diagnostics->items.ordinal > sample->p;
    PPCA_TRY(ppca_operator_of_matrix(run, attenuated.matrix, diagnostics->items.view.p,
                                     &counted.covariance));
  } else if (sample->kind == PPCA_SAMPLE_GRAM) {
    PPCA_TRY(ppca_operator_of_rows(run, &sample->rows, sample->location, sample->scale,
                                   &counted.covariance));
  }
  size_t wanted = 0;
  return ppca_count_factors(run, &counted, PPCA_AUTO, choice, &wanted);
}

/* The second question. After a cap on k, what follows the last component is not meant to be noise.
 */
static ppca_status compare_with_clear_factors(ppca_run *run, const ppca_diagnostics *diagnostics,
                                              ppca_diagnosis *diagnosis) {
  const size_t k = diagnostics->k;
  const ppca_cause suspected = diagnosis->cause;
  diagnosis->cause = PPCA_CAUSE_NONE;
  if (k == run->options->max_components)
    return PPCA_OK;
  if (k > PPCA_MOST_FACTORS ? diagnostics->components.gap < PPCA_WIDE_GAP
                            : k > many_components && diagnostics->components.gap < no_gap &&
                                  diagnostics->components.statistic > far_above)
    diagnosis->cause = suspected == PPCA_CAUSE_UNEQUAL_NOISE ? suspected : PPCA_CAUSE_CONTINUUM;
  if (diagnosis->cause || k > PPCA_MOST_FACTORS)
    return PPCA_OK;
  ppca_choice choice = {0};
  PPCA_TRY(count_clear_factors(run, diagnostics, &choice));
  if (choice.k >= k || ppca_is_plausible(&choice, k))
    return PPCA_OK;
  diagnosis->factors = choice.k;
  diagnosis->minor = choice.detected - choice.k;
  if (suspected == PPCA_CAUSE_UNEQUAL_NOISE || (suspected && diagnosis->minor == 0))
    diagnosis->cause = suspected;
  else
    diagnosis->cause = diagnosis->items > 0 && choice.detected < k ? PPCA_CAUSE_COARSE_ITEMS
                                                                   : PPCA_CAUSE_MINOR_FACTORS;
  return PPCA_OK;
}

ppca_status ppca_diagnose(ppca_run *run, const ppca_analysis *analysis, bool insisted,
                          ppca_diagnosis *diagnosis) {
  ppca_diagnostics diagnostics;
  PPCA_TRY(ppca_run_diagnostics(run, analysis, &diagnostics));
  *diagnosis = (ppca_diagnosis){.wild = diagnostics.wild,
                                .tests = diagnostics.tests,
                                .factors = PPCA_NONE,
                                .items = diagnostics.items.ordinal};
  if (diagnostics.wild.count > 0)
    diagnosis->cause = PPCA_CAUSE_WILD_CELLS;
  else if (diagnostics.sample)
    diagnosis->cause = test_rows(&diagnostics);
  /* Dependent columns have had a warning of their own, and blur the noise of the others. */
  if (diagnosis->cause || !diagnostics.sample || insisted ||
      analysis->rank_info.resolved != PPCA_RANK_AUTO)
    return PPCA_OK;
  PPCA_TRY(test_noise(run, &diagnostics, diagnosis));
  /* A factor model that beats the winner has answered both questions. */
  if (diagnosis->factors != PPCA_NONE || !(diagnosis->cause || test_spectrum(&diagnostics)))
    return PPCA_OK;
  return compare_with_clear_factors(run, &diagnostics, diagnosis);
}
