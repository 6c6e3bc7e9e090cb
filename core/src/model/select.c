/* The selection of k by the sBIC, from the caller's input to the caller's result. */
#include "model/model.h"

static ppca_status select_model(ppca_run *run, const ppca_input *input,
                                ppca_selection **selection) {
  if (!selection)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  const ppca_sample *sample = NULL;
  ppca_analysis analysis;
  PPCA_TRY(ppca_sample_of(run, input, PPCA_AUTO, &sample));
  PPCA_TRY(ppca_analyse(run, sample, NULL, &analysis));
  PPCA_TRY(ppca_warn_of_fit(run, &analysis, NULL));
  PPCA_TRY(ppca_warn_of_choice(run, &analysis));
  return ppca_publish_selection(run, &analysis, selection);
}

ppca_status ppca_select(const ppca_input *input, const ppca_options *options,
                        ppca_selection **selection, ppca_report *report) {
  ppca_run run;
  if (selection)
    *selection = NULL;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : select_model(&run, input, selection));
}
