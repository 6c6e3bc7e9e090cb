/* From the winner of a contest to a model that can be used. */
#ifndef PPCA_MODEL_H
#define PPCA_MODEL_H

#include "select/select.h"

/* The winner's mean, loadings and noise on the analysed columns and scale, with the log-likelihood
 * of the analysed rows. *total receives the variance that the shares explained refer to. */
ppca_status ppca_estimate(ppca_run *run, const ppca_contest *contest, ppca_solution *estimate,
                          double *total);

/* Fills in the model's chisq and dfe. */
void ppca_test_fit(const ppca_contest *contest, ppca_model *model);

#endif
