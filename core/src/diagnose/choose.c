/* The number of clear factors, from the caller's input to the caller's result. */
#include "diagnose/diagnose.h"

#include "diagnose/internal.h"
#include "prepare/prepare.h"

/* So many eigenvalues of the noise are shown after those of the factors. */
enum { SHOWN_NOISE = 8 };

/* The spectrum of the fit with k factors. A minor factor was judged in a fit of its own, so its
 * edge is drawn at the ratio that it had there. */
static ppca_status describe_spectrum(ppca_run *run, const ppca_ladder *ladder,
                                     ppca_choice *choice) {
  const ppca_rung *chosen = &ladder->rung[choice->k];
  choice->leading = ppca_min(chosen->known, choice->detected + SHOWN_NOISE);
  choice->eigenvalues = chosen->spectrum;
  choice->edges = ppca_doubles(run, choice->leading);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < choice->leading; j++) {
    const size_t at = ppca_min(ppca_max(j, choice->k), choice->detected);
    const ppca_rung *rung = &ladder->rung[at];
    choice->edges[j] = chosen->spectrum[ppca_min(at, chosen->known - 1)] * rung->edge / rung->value;
  }
  return PPCA_OK;
}

ppca_status ppca_count_factors(ppca_run *run, const ppca_gathered *gathered, size_t most,
                               ppca_choice *choice) {
  ppca_ladder ladder;
  PPCA_TRY(ppca_climb(run, gathered, most, &ladder));
  choice->k = choice->rival = choice->leading = 0;
  choice->detected = ladder.rungs - (ladder.rungs > 0);
  choice->close = choice->noise_free = false;
  choice->tried = ladder.rungs;
  choice->excess = ppca_doubles(run, ladder.rungs);
  choice->margin = ppca_doubles(run, ladder.rungs);
  choice->eigenvalues = choice->edges = NULL;
  PPCA_TRY(ppca_allocated(run));
  if (ladder.rungs == 0)
    return PPCA_OK;
  for (size_t j = 0; j < ladder.rungs; j++)
    choice->excess[j] = ladder.rung[j].excess;
  ppca_judge_ladder(&ladder, choice);
  choice->noise_free = ladder.rung[choice->k].exact;
  return describe_spectrum(run, &ladder, choice);
}

ppca_status ppca_choose_in(ppca_run *run, const ppca_input *input, ppca_choice *choice) {
  ppca_gathered gathered;
  PPCA_TRY(ppca_gather_input(run, input, &gathered, choice));
  return ppca_count_factors(run, &gathered, PPCA_AUTO, choice);
}

static ppca_status publish(ppca_run *run, const ppca_choice *found, ppca_choice **result) {
  const size_t size = sizeof(double);
  ppca_choice *choice = ppca_keep_copy(run, found, 1, sizeof *found);
  PPCA_TRY(ppca_allocated(run));
  choice->excess = ppca_keep_copy(run, found->excess, found->tried, size);
  choice->margin = ppca_keep_copy(run, found->margin, found->tried, size);
  choice->eigenvalues = ppca_keep_copy(run, found->eigenvalues, found->leading, size);
  choice->edges = ppca_keep_copy(run, found->edges, found->leading, size);
  choice->columns = ppca_keep_copy(run, found->columns, found->used, sizeof(size_t));
  PPCA_TRY(ppca_publish_prepared(run, &found->prepared, found->p, &choice->prepared));
  *result = choice;
  return PPCA_OK;
}

/* A lower limit would hide the gap that decides, so it only cuts the answer short. */
static void apply_limits(ppca_run *run, ppca_choice *choice) {
  const size_t most = run->options.max_components;
  if (choice->k > most) {
    ppca_warn(run, PPCA_WARNING_AT_LIMIT, "%zu factors are clear, but at most %zu may be chosen",
              choice->k, most);
    choice->rival = choice->k;
    choice->k = most;
    choice->noise_free = false;
  } else if (choice->k + 1 == choice->tried && choice->excess[choice->k] > PPCA_DETECTABLE) {
    ppca_warn(run, PPCA_WARNING_AT_LIMIT,
              "no more than %zu factor%s can be counted in these data, and that leaves more than "
              "noise",
              choice->k, choice->k == 1 ? "" : "s");
    ppca_advise(run, "chooseLimit");
  }
}

static ppca_status choose(ppca_run *run, const ppca_input *input, ppca_choice **result) {
  if (!result)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  ppca_choice found;
  PPCA_TRY(ppca_choose_in(run, input, &found));
  apply_limits(run, &found);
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
