/* Looks at as much of the data as the first signs call for. */
#include "diagnose/internal.h"

/* A glance takes this share of the rows (of the columns, for wide data), within these bounds. */
enum { GLANCE_SHARE = 32, LEAST_GLANCE = 256, MOST_GLANCE = 4096 };

/* A closer look is held to this much work. A cell costs its reading, and one for each component. */
enum { CLOSER_WORK = 1 << 25, READING = 12 };

static ppca_status seek_wild_cells(ppca_run *run, ppca_inquiry *inquiry) {
  const ppca_sample *sample = inquiry->analysis->sample;
  /* Preparation has removed them, or has changed the values that would be named. */
  const ppca_prepared *record = &sample->preparation.record;
  if (inquiry->searched || !sample->rows.matrix || record->limits || record->taps > 0)
    return PPCA_OK;
  inquiry->searched = true;
  return ppca_find_wild_cells(run, &sample->rows, &inquiry->wild);
}

static bool rows_are_odd(const ppca_symptoms *symptoms) {
  return symptoms->unseen || symptoms->heavy || symptoms->own_row != PPCA_NONE;
}

static ppca_status look(ppca_run *run, const ppca_sample *sample, size_t most,
                        ppca_inquiry *inquiry, bool *whole) {
  const double *unit = inquiry->components.unit;
  ppca_symptoms *symptoms = &inquiry->symptoms;
  ppca_block *mark = ppca_mark(run);
  ppca_excerpt excerpt = {.whole = true};
  if (sample->rows.matrix)
    PPCA_TRY(ppca_excerpt_of(run, sample, unit, most, &excerpt));
  const bool peaked = sample->rows.matrix && ppca_may_be_wild(sample, &excerpt, unit);
  if (inquiry->sample)
    PPCA_TRY(ppca_symptoms_of(run, &inquiry->components, sample->rows.matrix ? &excerpt : NULL,
                              symptoms));
  ppca_release(run, mark);
  *whole = excerpt.whole;
  if (peaked || rows_are_odd(symptoms) || symptoms->own_column != PPCA_NONE)
    PPCA_TRY(seek_wild_cells(run, inquiry));
  return PPCA_OK;
}

static ppca_status examine(ppca_run *run, const ppca_sample *sample, ppca_inquiry *inquiry) {
  const ppca_components *components = &inquiry->components;
  const size_t rows = sample->rows.matrix ? sample->rows.matrix->rows : 1;
  const bool wide = sample->kind == PPCA_SAMPLE_GRAM;
  const size_t length = wide ? sample->p : rows, breadth = wide ? rows : sample->p;
  const size_t glance = ppca_min(ppca_max(length / GLANCE_SHARE, LEAST_GLANCE), MOST_GLANCE);
  const size_t closer = CLOSER_WORK / breadth / (READING + components->count);
  bool whole = false;
  PPCA_TRY(look(run, sample, ppca_use_subsample(run) ? glance : ppca_max(closer, glance), inquiry,
                &whole));
  /* Of wide data, a glance has seen every row already. */
  const bool doubtful = inquiry->sample && !wide && components->gap < PPCA_WIDE_GAP &&
                        (components->excess > PPCA_CROWDED || inquiry->symptoms.heavy);
  if (!whole && inquiry->wild.count == 0 && (inquiry->symptoms.unseen || doubtful))
    PPCA_TRY(look(run, sample, ppca_max(closer, glance), inquiry, &whole));
  return PPCA_OK;
}

/* Whether a complete sample has the winner's components, with some noise beside them. */
static bool shows_components(const ppca_inquiry *inquiry, const ppca_sample *sample) {
  const ppca_analysis *analysis = inquiry->analysis;
  return inquiry->k > 0 && sample->spectrum.values && inquiry->k < sample->spectrum.p &&
         sample->spectrum.values[sample->spectrum.p - 1] > 0 && sample->p == analysis->sample->p &&
         sample->span.resolved == analysis->span.resolved && !analysis->span.nearly_dependent &&
         (sample->kind == PPCA_SAMPLE_GRAM
              ? inquiry->isotropic && sample->span.resolved == PPCA_RANK_AUTO
              : !sample->swapped);
}

static ppca_status find_components(ppca_run *run, const ppca_sample *sample,
                                   ppca_inquiry *inquiry) {
  double *unit = inquiry->isotropic ? NULL : ppca_doubles(run, sample->p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; unit && j < sample->p; j++)
    unit[j] = sqrt(inquiry->analysis->solution.psi[j]);
  inquiry->sample = sample;
  return ppca_components_of(run, sample, unit, inquiry->k, &inquiry->components);
}

static void renumber(const size_t *rows, ppca_symptoms *symptoms) {
  symptoms->farthest_row = rows[symptoms->farthest_row];
  if (symptoms->own_row != PPCA_NONE)
    symptoms->own_row = rows[symptoms->own_row];
}

ppca_status ppca_inquire(ppca_run *run, const ppca_analysis *analysis, ppca_inquiry *inquiry) {
  const ppca_sample *given = analysis->sample, *sample = given;
  const size_t *rows = NULL;
  *inquiry = (ppca_inquiry){analysis, ppca_winning_k(analysis),
                            ppca_winning_partition(analysis)->count == 1,
                            .symptoms = {.own_column = PPCA_NONE, .own_row = PPCA_NONE}};

  if (given->kind == PPCA_SAMPLE_INCOMPLETE) {
    PPCA_TRY(seek_wild_cells(run, inquiry));
    if (inquiry->wild.count > 0 || inquiry->k == 0)
      return PPCA_OK;
    PPCA_TRY(ppca_completed_sample(run, given, &analysis->solution, &sample, &rows));
  }
  if (!sample || (sample->kind != PPCA_SAMPLE_COVARIANCE && sample->kind != PPCA_SAMPLE_GRAM))
    return PPCA_OK;
  if (shows_components(inquiry, sample))
    PPCA_TRY(find_components(run, sample, inquiry));
  PPCA_TRY(examine(run, sample, inquiry));
  if (rows)
    renumber(rows, &inquiry->symptoms);
  if (inquiry->wild.count > 0)
    inquiry->sample = NULL;
  if (inquiry->sample && given->rows.matrix &&
      (ppca_may_be_coarse(inquiry) || rows_are_odd(&inquiry->symptoms)))
    PPCA_TRY(ppca_find_items(run, &given->rows, NULL, NULL, &inquiry->items));
  return PPCA_OK;
}
