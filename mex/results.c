/* The core's results, as structs of the host. Indices count from 1 here. */
#include "gateway.h"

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
  return gw_struct((gw_entry[]){
      GW_HEADING("selection"),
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
      {"eigenvalues", gw_from_doubles(s->eigenvalues, s->eigenvalues ? s->used : 0, 1)},
      {"n", mxCreateDoubleScalar(s->n)},
      {"p", gw_from_count(s->p)},
      {"rank", gw_from_count(s->rank)},
      {"columns", gw_from_sizes(s->columns, 1, s->used, 1)},
      {"swapped", mxCreateLogicalScalar(s->swapped)},
      {"incomplete", mxCreateLogicalScalar(s->incomplete)},
      {"resolved", mxCreateString(resolved)},
      {"solution", from_solution(&s->solution)},
      {"prepared", gw_from_prepared(&s->prepared, s->fixed_sums, s->p)},
      {NULL, NULL}});
}

mxArray *gw_from_moments(const ppca_moments *m) {
  return gw_struct((gw_entry[]){GW_HEADING("moments"),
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
  return gw_struct((gw_entry[]){GW_HEADING("comparison"),
                                {"k", gw_struct(k)},
                                {"scores", gw_struct(scores)},
                                {"selection", gw_from_selection(c->selection)},
                                {"note", mxCreateString(c->note)},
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
  return gw_struct((gw_entry[]){GW_HEADING("simulation"),
                                {"r", gw_from_count(s->r)},
                                {"runs", gw_from_count(s->runs)},
                                {"k", gw_struct(k)},
                                {"correct", gw_struct(correct)},
                                {"distance", gw_struct(distance)},
                                {NULL, NULL}});
}
