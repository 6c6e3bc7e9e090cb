/* How well a model fits, and how sure its loadings are. Both read the data again as the model did.
 */
#ifndef PPCA_MODEL_ASSESS_H
#define PPCA_MODEL_ASSESS_H

#include "goodness/goodness.h"
#include "rotation/rotation.h"

/* ---- blocks.c ----
 * How many consecutive rows a bootstrap of serial data must draw together. */

/* It is 1 for rows that show no autocorrelation. */
ppca_status ppca_block_length(ppca_run *run, const ppca_view *rows, const ppca_model *model,
                              size_t *length);

/* ---- observed.c and implied.c ----
 * The two covariance matrices that an assessment compares: the data's and the model's. */

/* Beyond this many columns a p x p matrix takes too much memory and time for a summary. */
enum { PPCA_MAX_ASSESSED = 5000 };

/* The data, prepared as the model's were. Matrices are on the model's columns and scale. */
typedef struct ppca_observed {
  const ppca_sample *sample;
  double *covariance;       /* divisor n; NULL beyond PPCA_MAX_ASSESSED columns */
  bool pairwise;            /* each entry is from the rows that show both columns, or NaN */
  ppca_saturated saturated; /* on the sample's scale */
  ppca_null_space null;     /* orthogonal; the model was fitted apart from it */
} ppca_observed;

ppca_status ppca_observed_of(ppca_run *run, const ppca_model *model, const ppca_input *input,
                             ppca_observed *observed);

/* The model as it describes the prepared data. */
typedef struct ppca_implied {
  const ppca_model *model;
  double *W, *psi; /* of uncorrelated factors, on the columns used */
  double *covariance;
} ppca_implied;

ppca_status ppca_implied_of(ppca_run *run, const ppca_model *model, const ppca_observed *observed,
                            ppca_implied *implied);

/* The same as a solution on the sample's scale. */
ppca_status ppca_implied_solution(ppca_run *run, const ppca_sample *sample,
                                  const ppca_implied *implied, ppca_solution *solution);

/* ---- discrepancy.c ----
 * The discrepancy F: twice the log-likelihood ratio against the saturated model, for each
 * observation. */

/* NaN where there is no likelihood to compare. */
typedef struct ppca_discrepancies {
  double model, independence;
  double model_from_covariance,
      independence_from_covariance; /* from the covariance alone, as if no cell were missing */
  double *inverse;                  /* of the observed correlations; NULL if they are singular */
} ppca_discrepancies;

ppca_status ppca_discrepancies_of(ppca_run *run, const ppca_observed *observed,
                                  const ppca_implied *implied, ppca_discrepancies *discrepancies);

/* ---- retest.c ----
 * The test of a given model, on its own rows or on others. */

ppca_status ppca_retest(ppca_run *run, const ppca_observed *observed, const ppca_implied *implied,
                        const ppca_discrepancies *discrepancies, ppca_fit_test *test,
                        bool *new_rows);

/* ---- reliability.c ---- */

/* Beyond so many factors, the sum of all columns is no scale, and its rotation would take long. */
enum { PPCA_MOST_SCALES = 30 };

/* Sets alpha, the omegas and the determinacies. */
ppca_status ppca_find_reliability(ppca_run *run, const ppca_model *model,
                                  const ppca_observed *observed, ppca_assessment *result);

/* ---- refit.c ----
 * Fitting a model's structure to other rows, with loadings that can be compared with its own. */

typedef struct ppca_refitter {
  const ppca_model *model;
  ppca_options options; /* of each fit */
  ppca_solution start;
  ppca_reference reference; /* on the columns used, as is the target */
  const double *target;
  size_t null_count; /* directions that the data themselves lack */
} ppca_refitter;

/* Settles the options for refitting, and tries them on the input. A failure there is the call's,
 * with its cause, and loadings unlike the model's get a warning. */
ppca_status ppca_refitter_of(ppca_run *run, const ppca_input *input, const ppca_model *model,
                             ppca_refitter *refitter);

/* Writes used x k loadings, rotated like the model's, and says whether there was a fit. It fails
 * only for want of memory, or if the run is cancelled. The run must have no result yet. */
ppca_status ppca_refit(ppca_run *run, const ppca_refitter *refitter, const ppca_input *input,
                       double *loadings, bool *fitted);

/* ---- reread.c ----
 * Reading data again in the way that a model's own were read. */

/* The model's own fit has given all warnings already, but those of a mistake in passing the data.
 */
#define PPCA_FAMILIAR_WARNINGS                                                                     \
  (~(PPCA_BIT(PPCA_WARNING_LOOKS_LIKE_COVARIANCE) | PPCA_BIT(PPCA_WARNING_ZERO_ROW)))

/* The run's options, made to repeat what the fit decided: which columns count, and which are
 * ordinal. */
ppca_status ppca_repeat_decisions(ppca_run *run, const ppca_model *model, ppca_options *options);

bool ppca_has_columns(const ppca_model *model, const size_t *columns, size_t count);

/* Of dependent columns, which are left out may turn on the rows and their scale. If a reading has
 * kept others than the model's, this narrows the options to those and asks for another reading. */
bool ppca_insist_on_columns(const ppca_model *model, const size_t *kept, size_t count,
                            ppca_options *options);

/* ---- resample.c ----
 * Drawing rows with replacement: singly, or in blocks if they are in time order. */

typedef struct ppca_resampler {
  ppca_view view;
  double *cumulative; /* the counts up to and with each row; NULL if all are 1 */
  bool serial;
  size_t block; /* consecutive rows that are drawn together */
} ppca_resampler;

/* For rows that suit the model. They are in time order unless the option `serial` is off. */
ppca_status ppca_resampler_of(ppca_run *run, const ppca_input *input, const ppca_model *model,
                              ppca_resampler *resampler);

/* As many observations as there were, in working memory. */
ppca_status ppca_resample(ppca_run *run, const ppca_resampler *resampler, ppca_random *random,
                          ppca_input *resample);

#endif
