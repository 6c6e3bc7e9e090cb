/* Between the host's arrays and the core. Readers raise an error on anything unexpected, so they
 * all run before the core allocates. */
#ifndef GATEWAY_H
#define GATEWAY_H

#include "ppca_sbic.h"

#include <mex.h>

/* [messages, outputs...] = ppca_gateway(command, options, arguments...)
 * The messages are a cell array with a column for each: its name, its text, its remedy's key, and
 * whether it is the error. That comes last, and then the outputs mean nothing. */
typedef struct gw_call {
  ppca_options options;
  /* Options that belong to the input, or to one command. */
  ppca_input_kind kind;
  double nobs;
  const mxArray *frequency, *noise, *multiplicity;
  ppca_scoring scoring;
  int verbose; /* 0, 1, or -1 for automatic */

  size_t count, wanted;
  const mxArray *const *arguments;
  mxArray *outputs[3];
  ppca_report report;
  ppca_remedies remedies;
} gw_call;

/* In place of a count of elements or arguments: any number will do. */
#define GW_ANY SIZE_MAX

/* The first two fields of every result. Raise the format only with a migration for the old one. */
#define GW_HEADING(kind)                                                                           \
  {"format", gw_from_count(1)}, {                                                                  \
    "kind", mxCreateString(kind)                                                                   \
  }

typedef struct gw_command {
  const char *name;
  size_t least, most; /* arguments */
  ppca_status (*run)(gw_call *call);
} gw_command;

/* Each file of commands has a table, which ends with a NULL name. */
extern const gw_command gw_commands[], gw_model_commands[], gw_choose_commands[],
    gw_ordinal_commands[];

/* ---- gateway.c ---- */

/* Holds a result of the core until the call ends, and says whether there is one. The host may run
 * out of memory, and never return, while that result is being copied. */
bool gw_hold(void *result);

/* Makes output `index` a new matrix, and returns its elements. */
double *gw_new_output(gw_call *call, size_t index, size_t rows, size_t columns);

/* ---- arrays.c ---- */

/* Raises ppca_sbic:<name>. */
_Noreturn void gw_fail(const char *name, const char *format, ...);

ppca_matrix gw_matrix(const mxArray *array, const char *what);

/* A full real double array of this many elements, or of any number for GW_ANY. */
double *gw_doubles(const mxArray *array, size_t count, const char *what);
double gw_number(const mxArray *array, const char *what);

/* A non-negative whole number. Anything too large to matter comes out just below PPCA_AUTO. */
size_t gw_count(const mxArray *array, const char *what);

/* Positive whole numbers, less one. */
size_t *gw_indices(const mxArray *array, const char *what);

/* The position of a text in a NULL-terminated list. */
size_t gw_choice(const mxArray *array, const char *const *choices, const char *what);
const mxArray *gw_field(const mxArray *structure, const char *name);
double *gw_field_doubles(const mxArray *structure, const char *name, size_t count);
size_t gw_field_length(const mxArray *structure, const char *name);
double gw_field_number(const mxArray *structure, const char *name);

mxArray *gw_from_doubles(const double *values, size_t rows, size_t columns);
mxArray *gw_from_sizes(const size_t *values, size_t rows, size_t columns, size_t offset);
mxArray *gw_from_flags(const bool *values, size_t rows, size_t columns);
mxArray *gw_from_count(size_t value);

typedef struct gw_entry {
  const char *name;
  mxArray *value;
} gw_entry;

/* From entries that end with a NULL name. */
mxArray *gw_struct(const gw_entry *entries);

/* ---- options.c ---- */

extern const char *const gw_rank_rules[], *const gw_estimators[], *const gw_tests[];
void gw_read_options(const mxArray *options, gw_call *call);

/* ---- inputs.c ---- */

/* Rows, a covariance matrix, eigenvalues or moments; and the noise groups that go with it. */
ppca_input gw_read_input(gw_call *call, const mxArray *array);
ppca_solution gw_read_solution(const mxArray *solution);

/* ---- results.c ---- */

mxArray *gw_from_selection(const ppca_selection *selection);
mxArray *gw_from_moments(const ppca_moments *moments);
mxArray *gw_from_comparison(const ppca_comparison *comparison);
mxArray *gw_from_simulation(const ppca_simulation *simulation);

/* ---- model.c ---- */

ppca_model gw_read_model(const mxArray *model);
mxArray *gw_from_model(const ppca_model *model);

/* ---- prepared.c ---- */

mxArray *gw_from_prepared(const ppca_prepared *record, const double *sums, size_t p);

/* Gives the options the field `prepared` of a result with p columns. One saved by 1.0 has none, and
 * one saved by 1.1 lacks its `sums`. */
void gw_read_prepared(const mxArray *result, size_t p, ppca_options *options);

/* ---- progress.c ---- */

typedef struct gw_progress {
  int verbose;
  double start, drawn; /* seconds */
  bool visible;
} gw_progress;

gw_progress gw_start_progress(int verbose);
bool gw_show_progress(void *data, const char *stage, double done);
void gw_end_progress(const gw_progress *progress);

#endif
