/* ppca_choose as one of the criteria. Score j is the margin of factor j + 1. */
#include "criteria/criteria.h"
#include "diagnose/diagnose.h"

ppca_status ppca_judge_clear_factors(ppca_run *run, const ppca_case *data, double *scores,
                                     size_t *k) {
  const size_t warnings = run->report ? run->report->warning_count : 0;
  ppca_choice choice;
  const ppca_status status = ppca_choose_in(run, data->analysis->sample->input, &choice);
  if (run->report)
    run->report->warning_count = warnings; /* the sample has raised the same ones */
  PPCA_TRY(status);
  for (size_t j = 0; j < data->levels; j++)
    scores[j] = j < choice.tried ? choice.margin[j] : NAN;
  *k = choice.k;
  return PPCA_OK;
}
