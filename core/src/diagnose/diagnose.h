/* The last step, the check, and the count of clear factors that it shares with ppca_choose. */
#ifndef PPCA_DIAGNOSE_DIAGNOSE_H
#define PPCA_DIAGNOSE_DIAGNOSE_H

#include "fit/fit.h"

/* ---- check.c ---- */

/* Warns, and sets *warned, if the data break an assumption that the winner's k rests on. */
ppca_status ppca_check_assumptions(ppca_run *run, const ppca_analysis *analysis, bool *warned);

/* ---- choose.c ---- */

/* The whole of ppca_choose under the run's options, in working memory. */
ppca_status ppca_choose_in(ppca_run *run, const ppca_input *input, ppca_choice *choice);

#endif
