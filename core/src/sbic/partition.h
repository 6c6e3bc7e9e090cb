/* Partitions of the variables into groups that share a noise variance. */
#ifndef PPCA_PARTITION_H
#define PPCA_PARTITION_H

#include "base/run.h"

typedef struct ppca_partition {
  size_t count;  /* groups */
  size_t *group; /* of each variable, numbered from 0 in order of first appearance */
} ppca_partition;

/* The partition that labels[columns[0..p)] describe. Without labels, one group. */
ppca_status ppca_partition_from(ppca_run *run, const size_t *labels, const size_t *columns,
                                size_t p, ppca_partition *partition);

/* Whether each group of `fine` lies inside one of `coarse`. */
ppca_status ppca_partition_refines(ppca_run *run, const ppca_partition *fine,
                                   const ppca_partition *coarse, size_t p, bool *refines);

/* Between a value for each variable, equal within groups, and a value for each group. */
void ppca_to_groups(const ppca_partition *partition, size_t p, const double *variables,
                    double *groups);
void ppca_from_groups(const ppca_partition *partition, size_t p, const double *groups,
                      double *variables);

/* floor[g] = delta min(variance[i]) over the variables i of group g. */
void ppca_group_floors(const ppca_partition *partition, size_t p, const double *variance,
                       double delta, double *floor);

/* Whether the options ask for anything but isotropic noise on p columns. */
bool ppca_wants_groups(const ppca_options *options, size_t p);

#endif
