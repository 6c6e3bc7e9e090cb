/* The core's results, as structs of the host. Indices count from 1 here. */
#include "gateway.h"

/* The first two fields of every result. Raise the format only with a migration for the old one. */
#define HEADING(kind)                                                                              \
  {"format", gw_from_count(1)}, {                                                                  \
    "kind", mxCreateString(kind)                                                                   \
  }

static mxArray *from_solution(const ppca_solution *s) {
  return gw_struct((gw_entry[]){{"k", gw_from_count(s->k)},
                                {"loglik", mxCreateDoubleScalar(s->loglik)},
                                {"converged", mxCreateLogicalScalar(s->converged)},
                                {"psi", gw_from_doubles(s->psi, s->psi ? s->count : 0, 1)},
                                {"mean", gw_from_doubles(s->mean, s->mean ? s->count : 0, 1)},
                                {"W", gw_from_doubles(s->W, s->W ? s->count : 0, s->k)},
                                {NULL, NULL}});
}

mxArray *gw_from_selection(const ppca_selection *s) {
  const size_t rows = s->levels, columns = s->structures;
  const char *resolved = s->resolved == PPCA_RANK_AUTO ? "none" : gw_rank_rules[s->resolved];
  return gw_struct((gw_entry[]){HEADING("selection"),
                                {"k", gw_from_count(s->k)},
                                {"noise", gw_from_count(s->structure + 1)},
                                {"groups", gw_from_sizes(s->groups, s->p, columns, 0)},
                                {"scores", gw_from_doubles(s->scores, rows, columns)},
                                {"loglik", gw_from_doubles(s->loglik, rows, columns)},
                                {"bic", gw_from_doubles(s->bic, rows, columns)},
                                {"posterior", gw_from_doubles(s->posterior, rows, columns)},
                                {"saturated", gw_from_flags(s->saturated, rows, columns)},
                                {"converged", gw_from_flags(s->converged, rows, columns)},
                                {"heywood", gw_from_sizes(s->heywood, rows, columns, 0)},
                                {"eigenvalues", gw_from_doubles(s->eigenvalues, s->used, 1)},
                                {"n", mxCreateDoubleScalar(s->n)},
                                {"p", gw_from_count(s->p)},
                                {"rank", gw_from_count(s->rank)},
                                {"columns", gw_from_sizes(s->columns, 1, s->used, 1)},
                                {"swapped", mxCreateLogicalScalar(s->swapped)},
                                {"incomplete", mxCreateLogicalScalar(s->incomplete)},
                                {"resolved", mxCreateString(resolved)},
                                {"solution", from_solution(&s->solution)},
                                {NULL, NULL}});
}

mxArray *gw_from_model(const ppca_model *m) {
  const ppca_selection *s = m->selection;
  return gw_struct(
      (gw_entry[]){HEADING("model"),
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
                   {"uniqueness", gw_from_doubles(m->uniqueness, m->p, 1)},
                   {"ssloadings", gw_from_doubles(m->ssloadings, 1, m->k)},
                   {"coeff", gw_from_doubles(m->coeff, m->p, m->k)},
                   {"explained", gw_from_doubles(m->explained, m->k, 1)},
                   {"rotation", gw_from_doubles(m->rotation, m->k, m->k)},
                   {"chisq", mxCreateDoubleScalar(m->chisq)},
                   {"dfe", mxCreateDoubleScalar(m->dfe)},
                   {"derived", gw_from_sizes(m->derived, 1, m->derived_count, 1)},
                   {"combination", gw_from_doubles(m->combination, m->used, m->derived_count)},
                   {NULL, NULL}});
}

mxArray *gw_from_moments(const ppca_moments *m) {
  return gw_struct((gw_entry[]){HEADING("moments"),
                                {"n", mxCreateDoubleScalar(m->n)},
                                {"mean", gw_from_doubles(m->mean, 1, m->p)},
                                {"scatter", gw_from_doubles(m->scatter, m->p, m->p)},
                                {"rows", mxCreateDoubleScalar(m->rows)},
                                {"epsilon", mxCreateDoubleScalar(m->epsilon)},
                                {NULL, NULL}});
}

/* Entries for gw_struct, zeroed so that they end by themselves. */
static gw_entry *new_entries(size_t count) {
  return mxCalloc(count + 1, sizeof(gw_entry));
}

mxArray *gw_from_comparison(const ppca_comparison *c) {
  gw_entry *k = new_entries(c->count), *scores = new_entries(c->count);
  for (size_t i = 0; i < c->count; i++) {
    const ppca_verdict *v = &c->verdicts[i];
    k[i] = (gw_entry){v->method, gw_from_count(v->k)};
    scores[i] = (gw_entry){v->method, gw_from_doubles(v->scores, v->rows, v->columns)};
  }
  return gw_struct((gw_entry[]){HEADING("comparison"),
                                {"k", gw_struct(k)},
                                {"scores", gw_struct(scores)},
                                {"selection", gw_from_selection(c->selection)},
                                {NULL, NULL}});
}

mxArray *gw_from_simulation(const ppca_simulation *s) {
  gw_entry *k = new_entries(s->count), *correct = new_entries(s->count);
  gw_entry *distance = new_entries(s->count);
  for (size_t i = 0; i < s->count; i++) {
    const ppca_tally *t = &s->tallies[i];
    k[i] = (gw_entry){t->method, gw_from_sizes(t->k, s->runs, 1, 0)};
    correct[i] = (gw_entry){t->method, mxCreateDoubleScalar(t->correct)};
    distance[i] = (gw_entry){t->method, mxCreateDoubleScalar(t->distance)};
  }
  return gw_struct((gw_entry[]){HEADING("simulation"),
                                {"r", gw_from_count(s->r)},
                                {"runs", gw_from_count(s->runs)},
                                {"k", gw_struct(k)},
                                {"correct", gw_struct(correct)},
                                {"distance", gw_struct(distance)},
                                {NULL, NULL}});
}
