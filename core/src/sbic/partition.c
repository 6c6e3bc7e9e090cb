/* Noise groups: reading them from labels, comparing them, and their floors. */
#include "sbic/sbic.h"

#include <math.h>

ppca_status ppca_partition_from(ppca_run *run, const size_t *labels, const size_t *columns,
                                size_t p, ppca_partition *partition) {
  *partition = (ppca_partition){.count = 1, .group = ppca_scratch_zeros(run, p, sizeof(size_t))};
  if (!labels)
    return ppca_allocated(run);
  ppca_block *mark = ppca_mark(run);
  /* A hash table, at most half full, of one more than the first variable with each label. */
  const size_t slots = 2 * p + 1;
  size_t *table = ppca_scratch_zeros(run, slots, sizeof *table), count = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++) {
    const size_t label = labels[columns[i]];
    size_t slot = (size_t)((label * PPCA_GOLDEN_GAMMA >> 16) % slots);
    while (table[slot] && labels[columns[table[slot] - 1]] != label)
      slot = (slot + 1) % slots;
    partition->group[i] = table[slot] ? partition->group[table[slot] - 1] : count++;
    table[slot] = table[slot] ? table[slot] : i + 1;
  }
  partition->count = count;
  ppca_release(run, mark);
  return PPCA_OK;
}

ppca_status ppca_partition_refines(ppca_run *run, const ppca_partition *fine,
                                   const ppca_partition *coarse, size_t p, bool *refines) {
  ppca_block *mark = ppca_mark(run);
  size_t *parent = ppca_scratch_zeros(run, fine->count, sizeof *parent);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++)
    parent[fine->group[i]] = coarse->group[i];
  *refines = true;
  for (size_t i = 0; i < p; i++)
    *refines &= parent[fine->group[i]] == coarse->group[i];
  ppca_release(run, mark);
  return PPCA_OK;
}

void ppca_to_groups(const ppca_partition *partition, size_t p, const double *variables,
                    double *groups) {
  for (size_t i = 0; i < p; i++)
    groups[partition->group[i]] = variables[i];
}

void ppca_from_groups(const ppca_partition *partition, size_t p, const double *groups,
                      double *variables) {
  for (size_t i = 0; i < p; i++)
    variables[i] = groups[partition->group[i]];
}

void ppca_group_floors(const ppca_partition *partition, size_t p, const double *variance,
                       double delta, double *floor) {
  for (size_t g = 0; g < partition->count; g++)
    floor[g] = INFINITY;
  for (size_t i = 0; i < p; i++)
    floor[partition->group[i]] = fmin(floor[partition->group[i]], delta * variance[i]);
}

bool ppca_wants_groups(const ppca_options *options, size_t p) {
  for (size_t c = 0; c < options->structures; c++)
    for (size_t i = 1; i < p; i++)
      if (options->groups[i + c * p] != options->groups[c * p])
        return true;
  return false;
}
