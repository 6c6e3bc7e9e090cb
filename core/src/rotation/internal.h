/* The minimiser of a rotation's criterion, and the alignment of two sets of loadings. */
#ifndef PPCA_ROTATION_INTERNAL_H
#define PPCA_ROTATION_INTERNAL_H

#include "factor/factor.h"
#include "rotation/rotation.h"

/* ---- align.c ----
 * Bringing one p x k matrix of loadings close to another. */

/* The orthogonal rotation that takes the loadings nearest to `goal`. */
ppca_status ppca_procrustes(ppca_run *run, const ppca_loadings *loadings, const double *goal,
                            double *rotation);

/* out = the columns of the loadings, in the order and with the signs that are nearest to `goal`. */
ppca_status ppca_match_columns(ppca_run *run, const ppca_loadings *loadings, const double *goal,
                               double *out);

/* ---- natural.c ----
 * The steepest descent of an oblique rotation, when a step is measured by how far it moves the
 * loadings. Weak or nearly equal factors then settle as fast as the others. */

/* `direction` is the k x k gradient at U on entry, where the loadings are `rotated`. It stays as it
 * is if they are too degenerate. `workspace` holds k (4k + 1) values. */
void ppca_natural_direction(const ppca_loadings *rotated, const double *u, double *workspace,
                            double *direction);

/* ---- projection.c ----
 * The descent to a local minimum of a rotation's loss. */

typedef struct ppca_rotation_fit {
  double *rotation; /* k x k: the result, and at first the start's inverse transpose */
  double tolerance; /* the angle of a full step at which it ends */
  double loss;
  bool converged;
} ppca_rotation_fit;

ppca_status ppca_project_gradient(ppca_run *run, const ppca_rotation_rule *rule,
                                  const ppca_loadings *loadings, ppca_rotation_fit *result);

#endif
