/* The options that the user gave, by their full names. The core supplies the defaults. */
#include "gateway.h"

#include <string.h>

/* Each list follows its enumeration. */
const char *const gw_rank_rules[] = {"auto", "drop", "project", "noisefree", "error", NULL};
static const char *const kinds[] = {"data", "covariance", "eigenvalues", NULL};
static const char *const missing[] = {"em", "drop", "error", NULL};
static const char *const rotations[] = {"none", "varimax", "quartimax", "promax", "oblimin", NULL};
static const char *const scorings[] = {"regression", "bartlett", "projection", NULL};

static void read_methods(const mxArray *list, ppca_options *options) {
  const size_t count = mxGetNumberOfElements(list);
  if (!mxIsCell(list) || count == 0)
    gw_fail("option", "Methods must be a cell array of names");
  const char **names = mxMalloc(count * sizeof *names);
  for (size_t i = 0; i < count; i++) {
    const mxArray *name = mxGetCell(list, (mwIndex)i);
    char *text = mxCalloc(32, 1);
    if (!name || !mxIsChar(name) || mxGetString(name, text, 32) != 0)
      gw_fail("option", "Methods must be a cell array of names");
    names[i] = text;
  }
  options->methods = names;
  options->method_count = count;
}

static void read_prior(const mxArray *prior, ppca_options *options) {
  options->prior = gw_doubles(prior, PPCA_AUTO, "Prior");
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
  ROW("Methods", read_methods(value, options))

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
