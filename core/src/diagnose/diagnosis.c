/* Names a cause only if it can have made the last component. */
#include "diagnose/internal.h"

/* A fitted variance for each column takes up some of the noise, and lowers its excess. */
static const double crowded_after_fit = 0.3;

/* With fewer rows, a variance for each column fits as well as almost any weak component. */
static const double least_rows = 100, least_rows_per_column = 5;

/* So many components, ending in the thick of a continuum, need no slow count to be doubted. */
static const size_t countless = 30;
static const double no_gap = 1.2, far_above = 8;

/* Variances this far apart are in different units. */
static const double mixed_units = 1e6;

static bool has_many(const ppca_inquiry *inquiry) {
  return 3 * inquiry->k > inquiry->sample->p;
}

static bool has_ample_rows(const ppca_inquiry *inquiry) {
  return inquiry->sample->n >= least_rows_per_column * (double)inquiry->sample->p;
}

/* Under equal noise, rows mean little while some columns dwarf the others. */
static bool has_mixed_units(const ppca_inquiry *inquiry) {
  const ppca_sample *sample = inquiry->sample;
  return inquiry->isotropic && !sample->swapped && has_many(inquiry) &&
         ppca_diagonal_spread(sample->covariance, sample->p) > mixed_units;
}

/* Skewed items have odd rows by nature, and another remedy. */
static ppca_cause cause_in_rows(const ppca_inquiry *inquiry) {
  const ppca_symptoms *symptoms = &inquiry->symptoms;
  const bool items = inquiry->items.ordinal == inquiry->analysis->sample->p;
  const bool narrow = inquiry->components.gap < PPCA_WIDE_GAP ||
                      inquiry->k + 1 == inquiry->components.spectrum.p ||
                      inquiry->analysis->lattice.heywood[inquiry->analysis->winner] > 0;
  if (symptoms->serial && narrow)
    return PPCA_CAUSE_SERIAL_ROWS;
  if (!items && symptoms->own_row != PPCA_NONE)
    return PPCA_CAUSE_OUTLYING_ROW;
  return !items && symptoms->heavy && narrow ? PPCA_CAUSE_HEAVY_TAILS : PPCA_CAUSE_NONE;
}

static ppca_status weigh_unequal_noise(ppca_run *run, const ppca_inquiry *inquiry,
                                       ppca_diagnosis *diagnosis, bool *settled) {
  const ppca_sample *sample = inquiry->sample;
  const ppca_components *components = &inquiry->components;
  const bool owned = inquiry->symptoms.own_column != PPCA_NONE, many = has_many(inquiry);
  const bool uneven = inquiry->symptoms.uneven;
  const bool blurred = uneven && components->gap < PPCA_WIDE_GAP;
  if (sample->swapped && (owned || blurred))
    diagnosis->cause = PPCA_CAUSE_UNEQUAL_NOISE;
  if (!inquiry->isotropic || sample->swapped || !(owned || many || blurred))
    return PPCA_OK;
  ppca_rival rival;
  PPCA_TRY(ppca_find_rival(run, sample, inquiry->k, owned || many, &rival));
  /* Uncorrelated columns over a level floor of variance are the model itself, on its own axes. */
  const bool level = !many || (inquiry->k + 2 < sample->p && components->gap > PPCA_WIDE_GAP);
  *settled = rival.factors == 0 && !uneven && level;
  const bool few_rows = owned ? sample->n < least_rows : !has_ample_rows(inquiry);
  if (rival.factors == PPCA_NONE || *settled || (!rival.wins && few_rows))
    return PPCA_OK;
  diagnosis->cause = rival.wins ? PPCA_CAUSE_UNEQUAL_NOISE : PPCA_CAUSE_EQUAL_FIT;
  diagnosis->factors = rival.factors;
  *settled = rival.wins;
  return PPCA_OK;
}

static ppca_status count_clear_factors(ppca_run *run, const ppca_inquiry *inquiry,
                                       ppca_choice *choice) {
  const ppca_sample *sample = inquiry->sample;
  ppca_gathered gathered = {.n = sample->n};
  ppca_attenuated attenuated;
  if (inquiry->items.ordinal > 0) {
    PPCA_TRY(ppca_attenuated_of(run, &inquiry->items, &attenuated));
    gathered.n = inquiry->items.view.n;
    gathered.items = 2 * inquiry->items.ordinal > sample->p;
    PPCA_TRY(ppca_operator_of_matrix(run, attenuated.matrix, inquiry->items.view.p,
                                     &gathered.covariance));
  } else if (sample->kind == PPCA_SAMPLE_GRAM) {
    PPCA_TRY(ppca_operator_of_rows(run, &sample->rows, sample->location, sample->scale,
                                   &gathered.covariance));
  } else {
    PPCA_TRY(ppca_operator_of_matrix(run, sample->covariance, sample->p, &gathered.covariance));
  }
  return ppca_count_factors(run, &gathered, choice);
}

/* The count of clear factors now and then misses a weak one, so it is heard only with a symptom.
 * Many factors and variances can fit a continuum away, and leave none. */
static bool needs_count(const ppca_inquiry *inquiry) {
  const ppca_components *components = &inquiry->components;
  const bool ample = has_ample_rows(inquiry);
  if (inquiry->items.ordinal > 0 && inquiry->sample->n >= least_rows && ppca_may_be_coarse(inquiry))
    return true;
  if (!inquiry->isotropic)
    return components->excess > crowded_after_fit || (has_many(inquiry) && ample);
  if (has_many(inquiry))
    return components->excess > PPCA_CROWDED ||
           (components->gap < no_gap && (ample || inquiry->k > countless));
  return components->excess > PPCA_CROWDED && components->gap < PPCA_WIDE_GAP;
}

static bool is_countless(const ppca_inquiry *inquiry) {
  const ppca_components *components = &inquiry->components;
  if (inquiry->k > PPCA_MOST_FACTORS)
    return components->gap < PPCA_WIDE_GAP && needs_count(inquiry);
  return inquiry->k > countless && components->gap < no_gap && components->excess > far_above;
}

/* Confirms a cause that is only suspected, or finds another. */
static ppca_status weigh_clear_factors(ppca_run *run, const ppca_inquiry *inquiry,
                                       ppca_diagnosis *diagnosis) {
  ppca_choice choice = {.k = inquiry->k};
  if (is_countless(inquiry)) {
    diagnosis->cause =
        diagnosis->cause == PPCA_CAUSE_UNEQUAL_NOISE ? diagnosis->cause : PPCA_CAUSE_CONTINUUM;
    diagnosis->factors = PPCA_NONE;
    return PPCA_OK;
  }
  if (inquiry->k <= PPCA_MOST_FACTORS && (diagnosis->cause || needs_count(inquiry)))
    PPCA_TRY(count_clear_factors(run, inquiry, &choice));
  if (choice.k >= inquiry->k || (choice.close && choice.rival == inquiry->k)) {
    diagnosis->cause = PPCA_CAUSE_NONE;
    return PPCA_OK;
  }
  diagnosis->factors = choice.k;
  diagnosis->minor = choice.detected - choice.k;
  if (diagnosis->cause == PPCA_CAUSE_EQUAL_FIT ? diagnosis->minor > 0 : !diagnosis->cause)
    diagnosis->cause = diagnosis->items > 0 && choice.detected < inquiry->k
                           ? PPCA_CAUSE_COARSE_ITEMS
                           : PPCA_CAUSE_MINOR_FACTORS;
  return PPCA_OK;
}

static ppca_status weigh_components(ppca_run *run, const ppca_inquiry *inquiry,
                                    ppca_diagnosis *diagnosis) {
  bool settled = false;
  PPCA_TRY(weigh_unequal_noise(run, inquiry, diagnosis, &settled));
  /* After a cap on k, what follows the last component is not meant to be noise. */
  if (!settled && inquiry->k == run->options->max_components)
    diagnosis->cause = PPCA_CAUSE_NONE;
  else if (!settled)
    PPCA_TRY(weigh_clear_factors(run, inquiry, diagnosis));
  return PPCA_OK;
}

ppca_status ppca_diagnose(ppca_run *run, const ppca_analysis *analysis, bool insisted,
                          ppca_diagnosis *diagnosis) {
  ppca_inquiry inquiry;
  PPCA_TRY(ppca_inquire(run, analysis, &inquiry));
  *diagnosis = (ppca_diagnosis){
      .wild = inquiry.wild, .symptoms = inquiry.symptoms, .items = inquiry.items.ordinal};
  if (inquiry.wild.count > 0)
    diagnosis->cause = PPCA_CAUSE_WILD_CELLS;
  else if (inquiry.sample && !has_mixed_units(&inquiry))
    diagnosis->cause = cause_in_rows(&inquiry);
  /* Dependent columns have had a warning of their own, and blur the noise of the others. */
  if (diagnosis->cause || !inquiry.sample || insisted || analysis->span.resolved != PPCA_RANK_AUTO)
    return PPCA_OK;
  return weigh_components(run, &inquiry, diagnosis);
}
