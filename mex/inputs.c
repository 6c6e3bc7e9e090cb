/* Data and stored results, as the core's structs. They point into the host's arrays. */
#include "gateway.h"

static double *field_doubles(const mxArray *structure, const char *name, size_t count) {
  return gw_doubles(gw_field(structure, name), count, name);
}

static size_t field_length(const mxArray *structure, const char *name) {
  return mxGetNumberOfElements(gw_field(structure, name));
}

static double field_number(const mxArray *structure, const char *name) {
  return gw_number(gw_field(structure, name), name);
}

static const ppca_moments *read_moments(const mxArray *given) {
  const size_t p = field_length(given, "mean");
  ppca_moments *moments = mxMalloc(sizeof *moments);
  *moments = (ppca_moments){.p = p,
                            .n = field_number(given, "n"),
                            .rows = field_number(given, "rows"),
                            .epsilon = field_number(given, "epsilon"),
                            .mean = field_doubles(given, "mean", p),
                            .scatter = field_doubles(given, "scatter", p * p)};
  return moments;
}

static size_t variables_of(const ppca_input *input) {
  if (input->moments)
    return input->moments->p;
  const bool column = input->kind == PPCA_EIGENVALUES && input->matrix.rows > input->matrix.columns;
  return column ? input->matrix.rows : input->matrix.columns;
}

ppca_input gw_read_input(gw_call *call, const mxArray *array) {
  ppca_input input = {.kind = call->kind, .n = call->nobs};
  if (mxIsStruct(array)) {
    input.kind = PPCA_MOMENTS;
    input.moments = read_moments(array);
  } else {
    input.matrix = gw_matrix(array, "X");
  }
  if (call->frequency) {
    const size_t rows = input.kind == PPCA_ROWS ? input.matrix.rows : PPCA_AUTO;
    input.frequency = gw_doubles(call->frequency, rows, "Frequency");
  }
  if (call->noise && variables_of(&input) > 0) {
    call->options.groups = gw_indices(call->noise, "Noise");
    call->options.structures = mxGetN(call->noise);
    if (mxGetM(call->noise) != variables_of(&input))
      gw_fail("size", "Noise must have a label for each of the %zu columns", variables_of(&input));
  }
  return input;
}

ppca_model gw_read_model(const mxArray *model) {
  const size_t p = field_length(model, "mu"), k = gw_count(gw_field(model, "k"), "k");
  const size_t used = field_length(model, "columns"), derived = field_length(model, "derived");
  if (k > p)
    gw_fail("size", "the model has more components than columns");
  return (ppca_model){.p = p,
                      .k = k,
                      .used = used,
                      .columns = gw_indices(gw_field(model, "columns"), "columns"),
                      .mu = field_doubles(model, "mu", p),
                      .scale = field_doubles(model, "scale", p),
                      .W = field_doubles(model, "W", p * k),
                      .Phi = field_doubles(model, "Phi", k * k),
                      .psi = field_doubles(model, "psi", p),
                      .coeff = field_doubles(model, "coeff", p * k),
                      .derived_count = derived,
                      .derived = gw_indices(gw_field(model, "derived"), "derived"),
                      .combination = field_doubles(model, "combination", used * derived)};
}

ppca_solution gw_read_solution(const mxArray *solution) {
  const size_t count = field_length(solution, "psi"), k = gw_count(gw_field(solution, "k"), "k");
  const bool whole = field_length(solution, "mean") > 0 && k <= count;
  return (ppca_solution){.count = count,
                         .k = k,
                         .loglik = field_number(solution, "loglik"),
                         .converged = field_number(solution, "converged") != 0,
                         .psi = field_doubles(solution, "psi", count),
                         .mean = whole ? field_doubles(solution, "mean", count) : NULL,
                         .W = whole ? field_doubles(solution, "W", count * k) : NULL};
}
