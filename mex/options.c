/* The options that the user gave, by their full names. The core supplies the defaults. */
#include "gateway.h"

#include <string.h>

/* Each list follows its enumeration. */
const char *const gw_rank_rules[] = {"auto",  "drop",    "project", "noisefree",
                                     "error", "derived", NULL};
const char *const gw_estimators[] = {"ml", "uls", "dwls", NULL};
const char *const gw_tests[] = {"auto", "normal", "scaled", NULL};
static const char *const kinds[] = {"data", "covariance", "eigenvalues", NULL};
static const char *const missing[] = {"em", "drop", "error", NULL};
static const char *const rotations[] = {"none",     "varimax", "quartimax", "promax",
                                        "oblimin",  "geomin",  "equamax",   "parsimax",
                                        "bifactor", "target",  NULL};
static const char *const scorings[] = {"regression", "bartlett", "projection",
                                       "anderson",   "tenberge", NULL};

static const char *const *read_texts(const mxArray *list, const char *what, size_t *count) {
  *count = mxGetNumberOfElements(list);
  if (!mxIsCell(list))
    gw_fail("option", "%s must be a cell array of texts", what);
  const char **texts = mxMalloc((*count + 1) * sizeof *texts);
  for (size_t i = 0; i < *count; i++) {
    const mxArray *text = mxGetCell(list, (mwIndex)i);
    texts[i] = text && mxIsChar(text) ? mxArrayToString(text) : NULL;
    if (!texts[i])
      gw_fail("option", "%s must be a cell array of texts", what);
  }
  return texts;
}

/* true, false or 'auto'. */
static ppca_step read_step(const mxArray *value, const char *what) {
  if (mxIsChar(value))
    return PPCA_STEP_AUTOMATIC;
  return gw_number(value, what) != 0 ? PPCA_STEP_ON : PPCA_STEP_OFF;
}

/* The same, or column numbers. */
static void read_ordinal(const mxArray *value, ppca_options *options) {
  if (!mxIsDouble(value)) {
    options->ordinal = read_step(value, "Ordinal");
    return;
  }
  options->ordinal_count = mxGetNumberOfElements(value);
  options->ordinal = options->ordinal_count > 0 ? PPCA_STEP_ON : PPCA_STEP_OFF;
  options->ordinal_columns = options->ordinal_count > 0 ? gw_indices(value, "Ordinal") : NULL;
}

static void read_columns(const mxArray *columns, ppca_options *options) {
  options->columns = gw_indices(columns, "Columns");
  options->column_count = mxGetNumberOfElements(columns);
}

static void read_filter(const mxArray *filter, ppca_options *options) {
  options->filter = gw_doubles(filter, GW_ANY, "Filter");
  options->taps = mxGetNumberOfElements(filter);
}

static void read_weights(const mxArray *weights, ppca_options *options) {
  options->weights = gw_doubles(weights, GW_ANY, "Weights");
  options->weight_count = mxGetNumberOfElements(weights);
  if (mxIsEmpty(weights))
    gw_fail("size", "Weights is empty");
}

static void read_target(const mxArray *target, ppca_options *options) {
  options->target = gw_doubles(target, GW_ANY, "Target");
  options->target_rows = mxGetM(target);
  options->target_columns = mxGetN(target);
}

static void read_prior(const mxArray *prior, ppca_options *options) {
  options->prior = gw_doubles(prior, GW_ANY, "Prior");
  options->prior_rows = mxGetM(prior);
  options->prior_columns = mxGetN(prior);
  if (mxIsEmpty(prior))
    gw_fail("size", "Prior is empty");
}

/* One row for each option: its name, and the statement that stores `value`. */
#define OPTIONS(ROW)                                                                               \
  ROW("Centered", options->centered = gw_number(value, name) != 0)                                 \
  ROW("Standardize", options->standardize = gw_number(value, name) != 0)                           \
  ROW("Prune", options->prune = gw_number(value, name) != 0)                                       \
  ROW("Verbose", call->verbose = gw_number(value, name) != 0)                                      \
  ROW("Xtype", call->kind = (ppca_input_kind)gw_choice(value, kinds, name))                        \
  ROW("Missing", options->missing = (ppca_missing)gw_choice(value, missing, name))                 \
  ROW("RankDeficient",                                                                             \
      options->rank_deficient = (ppca_rank_rule)gw_choice(value, gw_rank_rules, name))             \
  ROW("Rotate", options->rotation = (ppca_rotation)gw_choice(value, rotations, name))              \
  ROW("Method", call->scoring = (ppca_scoring)gw_choice(value, scorings, name))                    \
  ROW("MaxComponents", options->max_components = gw_count(value, name))                            \
  ROW("Starts", options->starts = gw_count(value, name))                                           \
  ROW("Runs", options->runs = gw_count(value, name))                                               \
  ROW("Draws", options->draws = gw_count(value, name))                                             \
  ROW("Seed", options->seed = gw_count(value, name))                                               \
  ROW("Nobs", call->nobs = gw_number(value, name))                                                 \
  ROW("Delta", options->delta = gw_number(value, name))                                            \
  ROW("Shape", options->shape = gw_number(value, name))                                            \
  ROW("Precision", options->precision = gw_number(value, name))                                    \
  ROW("Frequency", call->frequency = value)                                                        \
  ROW("Noise", call->noise = value)                                                                \
  ROW("Multiplicity", call->multiplicity = value)                                                  \
  ROW("Prior", read_prior(value, options))                                                         \
  ROW("Robust", options->robust = read_step(value, name))                                          \
  ROW("Serial", options->serial = read_step(value, name))                                          \
  ROW("Ordinal", read_ordinal(value, options))                                                     \
  ROW("Check", options->check = gw_number(value, name) != 0)                                       \
  ROW("Columns", read_columns(value, options))                                                     \
  ROW("Distinct", options->distinct = gw_number(value, name) != 0)                                 \
  ROW("Spectrum", options->spectrum = gw_number(value, name) != 0)                                 \
  ROW("Filter", read_filter(value, options))                                                       \
  ROW("Estimator", options->estimator = (ppca_estimator)gw_choice(value, gw_estimators, name))     \
  ROW("Test", options->test = (ppca_test)gw_choice(value, gw_tests, name))                         \
  ROW("Weights", read_weights(value, options))                                                     \
  ROW("Normalize", options->normalize = read_step(value, name))                                    \
  ROW("Alpha", options->alpha = gw_number(value, name))                                            \
  ROW("Target", read_target(value, options))                                                       \
  ROW("Names", options->names = read_texts(value, name, &options->name_count))                     \
  ROW("Methods", options->methods = read_texts(value, name, &options->method_count))

#define STORE_IF_NAMED(option, statement)                                                          \
  if (strcmp(name, option) == 0) {                                                                 \
    statement;                                                                                     \
    return;                                                                                        \
  }

static void read_option(const char *name, const mxArray *value, gw_call *call) {
  ppca_options *options = &call->options;
  OPTIONS(STORE_IF_NAMED)
  gw_fail("option", "there is no option '%s'", name);
}

void gw_read_options(const mxArray *options, gw_call *call) {
  ppca_options_init(&call->options, sizeof call->options);
  call->verbose = -1;
  if (mxIsEmpty(options))
    return;
  if (!mxIsStruct(options) || mxGetNumberOfElements(options) != 1)
    gw_fail("type", "the options must be one struct");
  for (int i = 0; i < mxGetNumberOfFields(options); i++) {
    const mxArray *value = mxGetFieldByNumber(options, 0, i);
    if (value)
      read_option(mxGetFieldNameByNumber(options, i), value, call);
  }
}
