/* The recursion of Drton and Plummer, on the log scale. It knows nothing about the models. */
#ifndef PPCA_RECURSION_H
#define PPCA_RECURSION_H

#include "base/run.h"

/* The proper submodels j of one model i. */
typedef struct ppca_submodels {
  size_t count;
  double *mass;  /* score of j + log prior of j - log prior of i */
  double *cross; /* mass - penalty of i when the truth lies in j */
} ppca_submodels;

static inline void ppca_add_submodel(ppca_submodels *below, double mass, double penalty) {
  below->mass[below->count] = mass;
  below->cross[below->count++] = mass - penalty;
}

/* The score of a model. `penalty` applies when the truth lies in none of its submodels. */
double ppca_recursion_step(double loglik, double penalty, const ppca_submodels *below);

/* -Inf for no terms. */
double ppca_log_sum_exp(const double *terms, size_t count);

/* Turns log weights into probabilities. NaN weighs nothing, and +Inf takes all. */
void ppca_normalise(double *weights, size_t count);

#endif
