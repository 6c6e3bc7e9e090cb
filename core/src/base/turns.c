/* The count of turns depends on the problem alone, so that sums do not depend on the threads. */
#include "base/base.h"

#include <math.h>

enum { MAX_TURNS = 64 };

/* The bytes that the sums of all threads may take together. */
static const double memory_budget = 512e6;

/* Clearing and adding a turn's sum costs about 20 multiply-adds an entry, and may take a thirtieth
 * of the turn. */
static const double work_per_entry = 600;

/* A power of two, which most teams share out evenly. */
size_t ppca_turns_within(size_t pieces, double work, size_t length) {
  const double most = fmin(fmax(work / (work_per_entry * (double)length), 2),
                           memory_budget / (double)(length * sizeof(double)));
  size_t turns = 1;
  while (2 * turns <= ppca_min(pieces, MAX_TURNS) && (double)(2 * turns) <= most)
    turns *= 2;
  return turns;
}
