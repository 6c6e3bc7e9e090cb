/* The declarations of dependence/. */
#ifndef PPCA_DEPENDENCE_INTERNAL_H
#define PPCA_DEPENDENCE_INTERNAL_H

#include "dependence/dependence.h"

/* ---- derived.c: Exchanging dependents with their parts, until the derived items are the
 * dependents. */

/* The cheapest part for dependent d, the one at hand, to replace, and what that costs. */
double ppca_cheapest_exchange(const ppca_regression *work, size_t d, bool weigh_noise,
                              size_t *cheapest);

ppca_status ppca_exchange_while_better(ppca_run *run, ppca_regression *work);

/* ---- near.c: Dependence that rounding has hidden, as in rounded totals and shares. */

/* The relations behind a gap of a factor 1000 that has fewer than half of the `rank` correlation
 * eigenvalues below it. `values` are the eigenvalues of the matrix, which mostly rule one out. */
ppca_status ppca_find_near_dependence(ppca_run *run, const ppca_items *items, const double *values,
                                      size_t rank, ppca_dependence *found);

/* Whether the sum of all items, which have full rank, varies far less than any other direction. */
bool ppca_has_rounded_sum(const ppca_items *items, const double *values);

/* Makes the sum of the flagged items exactly constant in `matrix`, by taking from each their mean
 * in the input's units. `direction` receives the weights of that sum. */
ppca_status ppca_fix_sum(ppca_run *run, const ppca_items *items, const bool *members,
                         double *matrix, double *direction);

/* ---- rule.c: The option rank_deficient, applied to exact relations. */

/* Completes a resolution whose dependence is found, with the error or the warning. */
ppca_status ppca_apply_rank_rule(ppca_run *run, const ppca_items *items, ppca_resolution *out);

#endif
