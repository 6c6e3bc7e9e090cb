/* The criteria of simple structure, as in Browne (2001), each with its gradient. A new rotation is
 * one function here and one row of the table.
 */
#include "rotation/rotation.h"

#include <math.h>
#include <string.h>

/* A quarter of the sum, over rows, of the products of squares in different columns. */
static double quartimin(const ppca_loadings *rotated, double *gradient, double *rows) {
  const size_t p = rotated->p, k = rotated->k;
  double loss = 0;
  memset(rows, 0, p * sizeof *rows);
  for (const double *column = rotated->values; column < rotated->values + p * k; column += p)
    for (size_t i = 0; i < p; i++)
      rows[i] += column[i] * column[i];
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < p; i++) {
      const double l = rotated->values[i + h * p], others = rows[i] - l * l;
      gradient[i + h * p] = l * others;
      loss += l * l * others / 4;
    }
  return loss;
}

/* Jennrich and Bentler: quartimin on every column but the first, which is the general factor. */
static double bifactor(const ppca_loadings *rotated, double *gradient, double *rows) {
  const size_t p = rotated->p;
  memset(gradient, 0, p * sizeof *gradient);
  return quartimin(&(ppca_loadings){rotated->values + p, p, rotated->k - 1, NULL}, gradient + p,
                   rows);
}

/* Fourth powers are rewarded, and gamma charges for columns of unequal size. */
static double orthomax(const ppca_loadings *rotated, double gamma, double *gradient) {
  const size_t p = rotated->p;
  double loss = 0;
  for (size_t h = 0; h < rotated->k; h++) {
    const double *column = rotated->values + h * p;
    const double level = gamma * ppca_dot(p, column, column) / (double)p;
    for (size_t i = 0; i < p; i++)
      gradient[i + h * p] = column[i] * (level - column[i] * column[i]);
    loss += ppca_dot(p, column, gradient + h * p) / 4;
  }
  return loss;
}

static double quartimax(const ppca_loadings *rotated, double *gradient, double *rows) {
  (void)rows;
  return orthomax(rotated, 0, gradient);
}

static double varimax(const ppca_loadings *rotated, double *gradient, double *rows) {
  (void)rows;
  return orthomax(rotated, 1, gradient);
}

static double equamax(const ppca_loadings *rotated, double *gradient, double *rows) {
  (void)rows;
  return orthomax(rotated, (double)rotated->k / 2, gradient);
}

static double parsimax(const ppca_loadings *rotated, double *gradient, double *rows) {
  (void)rows;
  const double p = (double)rotated->p, k = (double)rotated->k;
  return orthomax(rotated, p * (k - 1) / (p + k - 2), gradient);
}

/* Yates and Browne: the sum over rows of the geometric mean of the squares. Epsilon keeps one zero
 * from settling a whole row. */
static double geomin(const ppca_loadings *rotated, double *gradient, double *rows) {
  enum { TERMS_TO_A_LOG = 32 }; /* few enough that their product stays in range */
  const double epsilon = 0.01, *l = rotated->values;
  const size_t p = rotated->p, k = rotated->k;
  double loss = 0;
  memset(rows, 0, p * sizeof *rows);
  for (size_t first = 0; first < k; first += TERMS_TO_A_LOG)
    for (size_t i = 0; i < p; i++) {
      double product = 1;
      for (size_t h = first; h < ppca_min(first + TERMS_TO_A_LOG, k); h++)
        product *= l[i + h * p] * l[i + h * p] + epsilon;
      rows[i] += log(product);
    }
  for (size_t i = 0; i < p; i++) {
    rows[i] = exp(rows[i] / (double)k);
    loss += rows[i];
  }
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0, at = h * p; i < p; i++, at++)
      gradient[at] = 2 / (double)k * rows[i] * l[at] / (l[at] * l[at] + epsilon);
  return loss;
}

/* Browne: half the squared distance from the loadings that the target specifies. */
static double target(const ppca_loadings *rotated, double *gradient, double *rows) {
  (void)rows;
  const size_t count = rotated->p * rotated->k;
  for (size_t at = 0; at < count; at++)
    gradient[at] = isnan(rotated->target[at]) ? 0 : rotated->values[at] - rotated->target[at];
  return ppca_dot(count, gradient, gradient) / 2;
}

static const ppca_rotation_rule rules[] = {
    [PPCA_ROTATE_NONE] = {.loss = NULL},
    [PPCA_ROTATE_VARIMAX] = {varimax, .normalised = true},
    [PPCA_ROTATE_QUARTIMAX] = {quartimax, .normalised = true},
    [PPCA_ROTATE_PROMAX] = {varimax, .normalised = true, .second_step = ppca_promax},
    [PPCA_ROTATE_OBLIMIN] = {quartimin, .oblique = true},
    [PPCA_ROTATE_GEOMIN] = {geomin, .oblique = true, .rugged = true},
    [PPCA_ROTATE_EQUAMAX] = {equamax, .normalised = true},
    [PPCA_ROTATE_PARSIMAX] = {parsimax, .normalised = true},
    [PPCA_ROTATE_BIFACTOR] = {bifactor, .rugged = true, .ordered_by_loss = 1},
    [PPCA_ROTATE_TARGET] = {target, .oblique = true, .rugged = true, .ordered_by_loss = SIZE_MAX},
};

const ppca_rotation_rule *ppca_rule_named(ppca_rotation rotation) {
  return &rules[rotation];
}
