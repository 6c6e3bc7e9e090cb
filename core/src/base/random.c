/* Uniform numbers by xoshiro256++ (Blackman and Vigna, 2021), and from them normal, chi-square,
 * orthogonal and Wishart variates. */
#include "base/base.h"

#include <math.h>
#include <string.h>

/* SplitMix64, which turns a counter into well-mixed words. */
static uint64_t split(uint64_t *counter) {
  return ppca_mix_bits(*counter += PPCA_GOLDEN_GAMMA);
}

ppca_random ppca_random_stream(uint64_t seed, uint64_t stream) {
  uint64_t counter = split(&seed) ^ stream;
  counter = split(&counter);
  ppca_random random;
  for (size_t i = 0; i < 4; i++)
    random.state[i] = split(&counter);
  return random;
}

static uint64_t rotated(uint64_t word, unsigned bits) {
  return word << bits | word >> (64U - bits);
}

double ppca_uniform(ppca_random *random) {
  uint64_t *s = random->state;
  const uint64_t word = rotated(s[0] + s[3], 23) + s[0], shifted = s[1] << 17U;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = rotated(s[3], 45);
  return ((double)(int64_t)(word >> 12U) + 0.5) * 0x1p-52;
}

/* Marsaglia's polar method. */
void ppca_normals(ppca_random *random, double *values, size_t count) {
  size_t i = 0;
  while (i < count) {
    const double x = 2 * ppca_uniform(random) - 1, y = 2 * ppca_uniform(random) - 1;
    const double square = x * x + y * y;
    if (square >= 1)
      continue;
    const double factor = sqrt(-2 * log(square) / square);
    values[i++] = x * factor;
    if (i < count)
      values[i++] = y * factor;
  }
}

/* Twice a gamma variate by Marsaglia and Tsang's method, which needs a shape of at least 1. */
double ppca_random_chi_square(ppca_random *random, double freedom) {
  const double boost = freedom < 2 ? pow(ppca_uniform(random), 2 / freedom) : 1;
  const double d = freedom / 2 + (freedom < 2) - 1.0 / 3, c = 1 / sqrt(9 * d);
  for (;;) {
    double z;
    ppca_normals(random, &z, 1);
    const double t = c * z, excess = t * (3 + t * (3 + t)); /* (1 + t)^3 - 1 */
    if (t > -1 && log(ppca_uniform(random)) < z * z / 2 + d * (3 * log1p(t) - excess))
      return 2 * d * (1 + excess) * boost;
  }
}

/* The polar factor U V' of a Gaussian matrix. */
ppca_status ppca_random_orthogonal(ppca_run *run, ppca_random *random, double *a, size_t order) {
  ppca_block *mark = ppca_mark(run);
  double *gaussian = ppca_doubles(run, order * order);
  PPCA_TRY(ppca_allocated(run));
  ppca_normals(random, gaussian, order * order);
  PPCA_TRY(ppca_polar_factor(run, gaussian, order, order, a));
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Bartlett's decomposition. */
ppca_status ppca_wishart(ppca_run *run, ppca_random *random, double freedom, double *a,
                         size_t order) {
  ppca_block *mark = ppca_mark(run);
  double *factor = ppca_zeros(run, order * order);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < order; j++) {
    double *diagonal = factor + j + j * order;
    *diagonal = sqrt(ppca_random_chi_square(random, freedom - (double)j));
    ppca_normals(random, diagonal + 1, order - j - 1);
  }
  memset(a, 0, order * order * sizeof *a);
  ppca_add_square(order, order, 1, ppca_plain(factor, order), a, order);
  ppca_mirror(a, order);
  ppca_release(run, mark);
  return PPCA_OK;
}
