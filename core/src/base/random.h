/* Seeded random numbers: Blackman and Vigna's xoshiro256++, one generator to a stream. */
#ifndef PPCA_RANDOM_H
#define PPCA_RANDOM_H

#include "base/run.h"

typedef struct ppca_random {
  uint64_t state[4];
} ppca_random;

ppca_random ppca_random_stream(uint64_t seed, uint64_t stream);
double ppca_uniform(ppca_random *random); /* inside (0, 1) */
void ppca_normals(ppca_random *random, double *values, size_t count);
double ppca_chi_square(ppca_random *random, double freedom);

/* A uniformly distributed orthogonal matrix. */
ppca_status ppca_random_orthogonal(ppca_run *run, ppca_random *random, double *a, size_t order);

/* The cross-products of `freedom` >= order standard normal rows, drawn without forming
 * the rows. Fills both triangles. */
ppca_status ppca_wishart(ppca_run *run, ppca_random *random, double freedom, double *a,
                         size_t order);

#endif
