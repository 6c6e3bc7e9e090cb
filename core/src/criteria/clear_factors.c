/* ppca_choose as one of the criteria. Score j is the margin of factor j + 1. */
#include "criteria/criteria.h"
#include "diagnose/diagnose.h"

ppca_status ppca_judge_clear_factors(ppca_run *run, const ppca_case *data, double *scores,
                                     size_t *k) {
  ppca_run quiet = ppca_nested_run(run, run->options, ~0U); /* the sample has raised the same */
  ppca_choice choice;
  PPCA_TRY(ppca_choose_in(&quiet, data->analysis->sample->input, &choice));
  for (size_t j = 0; j < data->levels; j++)
    scores[j] = j < choice.tried ? choice.margin[j] : NAN;
  *k = choice.k;
  return PPCA_OK;
}
