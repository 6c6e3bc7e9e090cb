#include "select/select.h"

/* Anything else cannot be this contest's solution, and is ignored. */
static bool fits_shape(const ppca_solution *known, const ppca_contest *contest) {
  const ppca_sample *sample = &contest->sample;
  if (!known || !known->psi || !contest->fixed || contest->lattice.structures != 1 ||
      known->count != sample->p || known->k != contest->lattice.first ||
      (sample->patterns && !(known->mean && (known->W || known->k == 0))))
    return false;
  for (size_t i = 0; i < sample->p; i++)
    if (!(known->psi[i] > 0 && isfinite(known->psi[i])))
      return false;
  return true;
}

ppca_status ppca_hold_contest(ppca_run *run, ppca_contest *contest, size_t k,
                              const ppca_solution *known) {
  const ppca_sample *sample = &contest->sample;
  const size_t limit =
      ppca_min(ppca_spectrum_limit(&sample->spectrum), run->options.max_components);
  contest->fixed = k != PPCA_AUTO;
  if (contest->fixed && k > limit)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "k is %zu, but these data and options allow at most %zu", k, limit);
  contest->solution = (ppca_solution){.count = sample->p};
  contest->lattice = (ppca_lattice){.shape = sample->spectrum,
                                    .levels = (contest->fixed ? k : limit) + 1,
                                    .first = contest->fixed ? k : 0};
  PPCA_TRY(ppca_lattice_init(run, &contest->lattice, sample->columns, sample->p, sample->total));
  known = fits_shape(known, contest) ? known : NULL;
  PPCA_TRY(
      (sample->patterns ? ppca_contest_incomplete : ppca_contest_complete)(run, contest, known));
  contest->solution.k = ppca_winning_k(contest);
  contest->solution.loglik = contest->lattice.loglik[contest->winner];
  contest->solution.converged = contest->lattice.converged[contest->winner];
  return PPCA_OK;
}

static ppca_status select_model(ppca_run *run, const ppca_input *input,
                                ppca_selection **selection) {
  if (!selection)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  ppca_contest contest;
  PPCA_TRY(ppca_sample_of(run, input, &contest.sample));
  PPCA_TRY(ppca_hold_contest(run, &contest, PPCA_AUTO, NULL));
  PPCA_TRY(ppca_warn_of_fit(run, &contest));
  PPCA_TRY(ppca_warn_of_choice(run, &contest));
  return ppca_publish_selection(run, &contest, selection);
}

ppca_status ppca_select(const ppca_input *input, const ppca_options *options,
                        ppca_selection **selection, ppca_report *report) {
  ppca_run run;
  if (selection)
    *selection = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : select_model(&run, input, selection));
}
