/* Models in and out, and the commands that use one. */
#include "gateway.h"

ppca_model gw_read_model(const mxArray *model) {
  const size_t p = gw_field_length(model, "mu"), k = gw_count(gw_field(model, "k"), "k");
  const size_t used = gw_field_length(model, "columns"),
               derived = gw_field_length(model, "derived");
  if (k > p)
    gw_fail("size", "the model has more components than columns");
  return (ppca_model){.p = p,
                      .k = k,
                      .used = used,
                      .columns = gw_indices(gw_field(model, "columns"), "columns"),
                      .mu = gw_field_doubles(model, "mu", p),
                      .scale = gw_field_doubles(model, "scale", p),
                      .W = gw_field_doubles(model, "W", p * k),
                      .Phi = gw_field_doubles(model, "Phi", k * k),
                      .psi = gw_field_doubles(model, "psi", p),
                      .coeff = gw_field_doubles(model, "coeff", p * k),
                      .derived_count = derived,
                      .derived = gw_indices(gw_field(model, "derived"), "derived"),
                      .combination = gw_field_doubles(model, "combination", used * derived)};
}

mxArray *gw_from_model(const ppca_model *m) {
  const ppca_selection *s = m->selection;
  return gw_struct(
      (gw_entry[]){GW_HEADING("model"),
                   {"k", gw_from_count(m->k)},
                   {"n", mxCreateDoubleScalar(m->n)},
                   {"groups", gw_from_sizes(s->groups + s->structure * m->p, m->p, 1, 0)},
                   {"columns", gw_from_sizes(m->columns, 1, m->used, 1)},
                   {"converged", mxCreateLogicalScalar(s->solution.converged)},
                   {"heywood", gw_from_count(s->heywood[s->k + s->structure * s->levels])},
                   {"loglik", mxCreateDoubleScalar(m->loglik)},
                   {"mu", gw_from_doubles(m->mu, 1, m->p)},
                   {"scale", gw_from_doubles(m->scale, 1, m->p)},
                   {"W", gw_from_doubles(m->W, m->p, m->k)},
                   {"Phi", gw_from_doubles(m->Phi, m->k, m->k)},
                   {"psi", gw_from_doubles(m->psi, m->p, 1)},
                   {"loadings", gw_from_doubles(m->loadings, m->p, m->k)},
                   {"structure", gw_from_doubles(m->structure, m->p, m->k)},
                   {"uniqueness", gw_from_doubles(m->uniqueness, m->p, 1)},
                   {"ssloadings", gw_from_doubles(m->ssloadings, 1, m->k)},
                   {"coeff", gw_from_doubles(m->coeff, m->p, m->k)},
                   {"explained", gw_from_doubles(m->explained, m->k, 1)},
                   {"rotation", gw_from_doubles(m->rotation, m->k, m->k)},
                   {"chisq", mxCreateDoubleScalar(m->chisq)},
                   {"dfe", mxCreateDoubleScalar(m->dfe)},
                   {"pvalue", mxCreateDoubleScalar(m->pvalue)},
                   {"estimator", mxCreateString(gw_estimators[m->estimator])},
                   {"test", mxCreateString(gw_tests[m->test])},
                   {"note", mxCreateString(m->note)},
                   {"variance", gw_from_doubles(m->variance, 1, m->k)},
                   {"derived", gw_from_sizes(m->derived, 1, m->derived_count, 1)},
                   {"combination", gw_from_doubles(m->combination, m->used, m->derived_count)},
                   {"prepared", gw_from_prepared(&s->prepared, s->fixed_sums, m->p)},
                   {NULL, NULL}});
}

/* The model in the first argument. The record of its preparation goes with the options. */
static ppca_model given_model(gw_call *call) {
  const ppca_model model = gw_read_model(call->arguments[0]);
  gw_read_prepared(call->arguments[0], model.p, &call->options);
  return model;
}

static ppca_model given_rotated_model(gw_call *call) {
  ppca_model model = given_model(call);
  model.rotation = gw_field_doubles(call->arguments[0], "rotation", model.k * model.k);
  return model;
}

/* Z = transform(model, X) */
static ppca_status run_transform(gw_call *call) {
  const ppca_model model = given_model(call);
  const ppca_matrix data = gw_matrix(call->arguments[1], "X");
  const ppca_row_results results = {call->scoring,
                                    .scores = gw_new_output(call, 0, data.rows, model.k)};
  return ppca_apply(&model, &data, &call->options, &results, &call->report);
}

/* [Xhat, Xfilled] = reconstruct(model, X) */
static ppca_status run_reconstruct(gw_call *call) {
  const ppca_model model = given_model(call);
  const ppca_matrix data = gw_matrix(call->arguments[1], "X");
  const ppca_row_results results = {
      .denoised = gw_new_output(call, 0, data.rows, data.columns),
      .filled = call->wanted > 1 ? gw_new_output(call, 1, data.rows, data.columns) : NULL};
  return ppca_apply(&model, &data, &call->options, &results, &call->report);
}

/* logp = logpdf(model, X) */
static ppca_status run_logpdf(gw_call *call) {
  const ppca_model model = given_model(call);
  const ppca_matrix data = gw_matrix(call->arguments[1], "X");
  const ppca_row_results results = {.logpdf = gw_new_output(call, 0, data.rows, 1)};
  return ppca_apply(&model, &data, &call->options, &results, &call->report);
}

/* fields = rotate(model) */
static ppca_status run_rotate(gw_call *call) {
  const ppca_model model = given_rotated_model(call);
  ppca_rotated *r = NULL;
  const ppca_status status = ppca_rotate(&model, &call->options, &r, &call->report);
  if (gw_hold(r))
    call->outputs[0] =
        gw_struct((gw_entry[]){{"W", gw_from_doubles(r->W, r->p, r->k)},
                               {"Phi", gw_from_doubles(r->Phi, r->k, r->k)},
                               {"loadings", gw_from_doubles(r->loadings, r->p, r->k)},
                               {"structure", gw_from_doubles(r->structure, r->p, r->k)},
                               {"ssloadings", gw_from_doubles(r->ssloadings, 1, r->k)},
                               {"variance", gw_from_doubles(r->variance, 1, r->k)},
                               {"rotation", gw_from_doubles(r->rotation, r->k, r->k)},
                               {NULL, NULL}});
  return status;
}

/* result = assess(model, X) */
static ppca_status run_assess(gw_call *call) {
  ppca_model model = given_model(call);
  model.n = gw_field_number(call->arguments[0], "n");
  const ppca_input input = gw_read_input(call, call->arguments[1]);
  ppca_assessment *a = NULL;
  const ppca_status status = ppca_assess(&model, &input, &call->options, &a, &call->report);
  if (!gw_hold(a))
    return status;
  const size_t order = a->residuals ? a->p : 0;
  call->outputs[0] =
      gw_struct((gw_entry[]){GW_HEADING("assessment"),
                             {"k", gw_from_count(a->k)},
                             {"n", mxCreateDoubleScalar(a->n)},
                             {"p", gw_from_count(a->p)},
                             {"columns", gw_from_sizes(a->columns, 1, a->used, 1)},
                             {"chisq", mxCreateDoubleScalar(a->chisq)},
                             {"dfe", mxCreateDoubleScalar(a->dfe)},
                             {"pvalue", mxCreateDoubleScalar(a->pvalue)},
                             {"rmsea", mxCreateDoubleScalar(a->rmsea)},
                             {"rmsea_ci", gw_from_doubles(a->rmsea_ci, 1, 2)},
                             {"cfi", mxCreateDoubleScalar(a->cfi)},
                             {"tli", mxCreateDoubleScalar(a->tli)},
                             {"srmr", mxCreateDoubleScalar(a->srmr)},
                             {"residuals", gw_from_doubles(a->residuals, order, order)},
                             {"kmo", mxCreateDoubleScalar(a->kmo)},
                             {"msa", gw_from_doubles(a->msa, a->p, 1)},
                             {"sphericity", mxCreateDoubleScalar(a->sphericity)},
                             {"sphericity_df", mxCreateDoubleScalar(a->sphericity_df)},
                             {"sphericity_p", mxCreateDoubleScalar(a->sphericity_p)},
                             {"note", mxCreateString(a->note)},
                             {"estimator", mxCreateString(gw_estimators[a->estimator])},
                             {"test", mxCreateString(gw_tests[a->test])},
                             {"new_rows", mxCreateLogicalScalar(a->new_rows)},
                             {"alpha", mxCreateDoubleScalar(a->alpha)},
                             {"omega_total", mxCreateDoubleScalar(a->omega_total)},
                             {"omega_hierarchical", mxCreateDoubleScalar(a->omega_hierarchical)},
                             {"scale_omega", gw_from_doubles(a->scale_omega, 1, a->k)},
                             {"determinacy", gw_from_doubles(a->determinacy, 1, a->k)},
                             {NULL, NULL}});
  return status;
}

/* result = bootstrap(model, X) */
static ppca_status run_bootstrap(gw_call *call) {
  ppca_model model = given_rotated_model(call);
  model.n = gw_field_number(call->arguments[0], "n");
  const ppca_input input = gw_read_input(call, call->arguments[1]);
  ppca_intervals *b = NULL;
  const ppca_status status = ppca_bootstrap(&input, &model, &call->options, &b, &call->report);
  if (gw_hold(b))
    call->outputs[0] = gw_struct((gw_entry[]){GW_HEADING("bootstrap"),
                                              {"k", gw_from_count(b->k)},
                                              {"se", gw_from_doubles(b->se, b->p, b->k)},
                                              {"lower", gw_from_doubles(b->lower, b->p, b->k)},
                                              {"upper", gw_from_doubles(b->upper, b->p, b->k)},
                                              {"alpha", mxCreateDoubleScalar(b->alpha)},
                                              {"runs", gw_from_count(b->runs)},
                                              {"failed", gw_from_count(b->failed)},
                                              {"block", gw_from_count(b->block)},
                                              {NULL, NULL}});
  return status;
}

const gw_command gw_model_commands[] = {
    {"transform", 2, 2, run_transform},
    {"reconstruct", 2, 2, run_reconstruct},
    {"logpdf", 2, 2, run_logpdf},
    {"rotate", 1, 1, run_rotate},
    {"assess", 2, 2, run_assess},
    {"bootstrap", 2, 2, run_bootstrap},
    {NULL, 0, 0, NULL},
};
