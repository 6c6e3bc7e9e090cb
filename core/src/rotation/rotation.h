/* Rotation of loadings towards simple structure. A rotation T turns loadings A into A T. */
#ifndef PPCA_ROTATION_ROTATION_H
#define PPCA_ROTATION_ROTATION_H

#include "base/base.h"

/* ---- criteria.c ----
 * The rotations that have a name: what each minimises, and over which matrices. */

typedef struct ppca_loadings {
  const double *values; /* p x k, on the correlation scale */
  size_t p, k;
  const double *target; /* p x k with NaN where a loading is free; for the target rotation alone */
} ppca_loadings;

/* Returns the loss of rotated loadings, and writes its p x k derivative. `rows` is workspace for p.
 */
typedef double (*ppca_complexity)(const ppca_loadings *rotated, double *gradient, double *rows);

typedef struct ppca_rotation_rule {
  ppca_complexity loss;
  bool oblique;
  bool normalised;        /* Kaiser's: the loss sees rows of length 1 */
  bool rugged;            /* has many local minima, and gets more starts */
  size_t ordered_by_loss; /* leading columns whose place the loss decides; the rest are sorted by
                             size */
  /* An optional second step, which changes the k x k rotation and correlates the factors. */
  ppca_status (*second_step)(ppca_run *run, const ppca_loadings *loadings, double *rotation);
} ppca_rotation_rule;

/* That of PPCA_ROTATE_NONE has no loss. */
const ppca_rotation_rule *ppca_rule_named(ppca_rotation rotation);

static inline const ppca_rotation_rule *ppca_rule_of(const ppca_run *run) {
  return ppca_rule_named(run->options->rotation);
}

ppca_status ppca_promax(ppca_run *run, const ppca_loadings *loadings, double *rotation);

/* ---- rotation.c ----
 * The search for the best rotation. */

/* The k x k rotation that the options name, with the rotated columns in order of their sums of
 * squares unless the criterion places them. Trailing columns of zeros stay as they are. It warns
 * if the search is cut short. */
ppca_status ppca_find_rotation(ppca_run *run, const ppca_loadings *loadings, double *rotation);

/* The loadings after varimax from one start, to about two decimals. */
ppca_status ppca_quick_varimax(ppca_run *run, const ppca_loadings *loadings, double *rotated);

/* A model's rotated loadings, p x k, and the lower Cholesky factor of its Phi. */
typedef struct ppca_reference {
  size_t k;
  double *loadings, *root;
} ppca_reference;

/* Rotates other loadings as the reference's were: to the nearest minimum of the criterion, with the
 * order and signs of columns that agree best. */
ppca_status ppca_rotate_like(ppca_run *run, const ppca_loadings *loadings,
                             const ppca_reference *reference, double *rotated, bool *converged);

/* Phi = (T' T)^-1, which is exactly the identity for an orthogonal method. */
ppca_status ppca_factor_correlations(ppca_run *run, const double *rotation, size_t k, double *phi);

/* ---- target.c ----
 * The option `target`: loadings that a rotation should come close to. */

/* Checks the option against the rotation and the model's shape, and gives its rows for the columns
 * used; NULL for any other rotation. It warns if the target leaves the rotation open. */
ppca_status ppca_target_of(ppca_run *run, const ppca_model *model, const double **target);

#endif
