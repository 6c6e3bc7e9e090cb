/* Regresses each dependent column on the basis, and classes the relation as a fixed sum or a total.
 */
#include "dependence/internal.h"

/* The cost of every exchange is above this if the dependent is plainly derived: half of log 2. */
static const double clear_cost = 0.35;

/* Classifies relation d, the one at hand, and brings its weights to the columns' own scale. */
static void describe_relation(ppca_regression *work, size_t d) {
  const ppca_gramian *gramian = work->gramian;
  const ppca_dependence *found = work->found;
  const size_t size = found->rank, j = found->dependents[d];
  double *w = found->combination + d * size;
  size_t cheapest = 0;
  const size_t m = work->part_count;
  bool positive = m > 1 && !gramian->are_rows;
  for (const size_t *b = work->parts; b < work->parts + m; b++)
    positive &= w[*b] < 0;
  ppca_relation relation = {m, .unweighted = positive && ppca_parts_of_weight(work, d, -1) == m};
  if (!found->no_eigengap) {
    const double cost = ppca_cheapest_exchange(work, d, false, &cheapest);
    relation.clearly_derived = cost > clear_cost && isfinite(cost);
  }
  relation.fixed_sum =
      relation.unweighted || (positive && !relation.clearly_derived && !found->no_eigengap);
  for (size_t b = 0; b < size; b++)
    w[b] *=
        sqrt(ppca_diagonal_entry(gramian, j)) / sqrt(ppca_diagonal_entry(gramian, found->basis[b]));
  for (const size_t *b = work->parts; b < work->parts + m; b++)
    found->is_part[*b + d * size] = true;
  found->relations[d] = relation;
}

static bool parts_lie_in(const ppca_dependence *found, size_t inner, size_t outer) {
  const bool *own = found->is_part + inner * found->rank,
             *other = found->is_part + outer * found->rank;
  for (size_t b = 0; b < found->rank; b++)
    if (own[b] && !other[b])
      return false;
  return true;
}

/* A total of some members of a fixed sum has a fixed sum with the rest. It is a total all the same,
 * and shows by having the fewer parts. */
static void demote_nested_sums(const ppca_dependence *found) {
  ppca_relation *relations = found->relations;
  for (size_t d = found->count; d-- > 0;)
    for (size_t e = 0; relations[d].fixed_sum && e < found->count; e++)
      if (e != d && relations[e].fixed_sum && parts_lie_in(found, d, e))
        relations[d] = (ppca_relation){.parts = relations[d].parts, .clearly_derived = true};
}

ppca_status ppca_find_relations(ppca_run *run, const ppca_gramian *gramian, bool exchange,
                                ppca_dependence *found) {
  const size_t size = found->rank;
  found->combination = ppca_doubles(run, size * found->count);
  found->is_part = ppca_scratch_zeros(run, size * found->count, sizeof(bool));
  found->relations = ppca_scratch(run, found->count, sizeof(ppca_relation));
  ppca_block *mark = ppca_mark(run);
  ppca_regression work = {gramian,
                          found,
                          .precision = ppca_doubles(run, size * size),
                          .parts = ppca_scratch(run, size, sizeof(size_t)),
                          .exchange = ppca_doubles(run, size),
                          .old = ppca_doubles(run, size)};
  PPCA_TRY(ppca_correlation(run, gramian->matrix, gramian->count, &work.correlation));
  PPCA_TRY(ppca_regress(&work));
  if (exchange)
    PPCA_TRY(ppca_exchange_while_better(run, &work));
  for (size_t d = 0; d < found->count; d++) {
    ppca_list_parts(&work, d);
    PPCA_TRY(ppca_regress_on_parts(run, &work, d));
    describe_relation(&work, d);
    PPCA_TRY(ppca_poll(run));
  }
  demote_nested_sums(found);
  ppca_release(run, mark);
  return PPCA_OK;
}
