/* Gradient projection (Jennrich, 2001 and 2002), with the step lengths of Barzilai and Borwein
 * (1988). The unknown U has unit columns, and the rotated loadings are A U^-T. For an orthogonal
 * rotation that is A U. */
#include "rotation/internal.h"

#include <math.h>
#include <string.h>

enum { MAX_TRIALS = 20000 }; /* a descent on real data takes tens or hundreds */

/* Natural steps cost twice as much as plain ones, so only a slow oblique descent turns to them. */
enum { PLAIN_TRIALS = 200 };

/* A descent also ends when no step, however short, lowers the loss. */
static const double shortest_step = 1e-12;

/* Relative to the size of the loss: its rounding, and the least bend that stands clear of that. */
static const double loss_rounding = 1e-15, least_bend = 1e-7;

/* Steps need not descend each time. They must stay below a running mean of the loss, which
 * remembers about five steps, by Armijo's share of the decrease that the gradient predicts. */
static const double memory = 5, armijo = 1e-4;

typedef struct Point {
  double *u, *rotation;         /* k x k, as are the next two */
  double *gradient, *direction; /* tangent to the allowed U; a step goes against the direction */
  double loss;
} Point;

typedef struct Workspace {
  const ppca_rotation_rule *rule;
  const ppca_loadings *loadings;
  double *rotated, *gradient; /* p x k */
  double *rows, *product, *powers, *workspace;
  bool natural;
  double size; /* of the loss */
} Workspace;

/* With M = L' dloss/dL, the gradient is -U^-T M', less what would change the columns' lengths. */
static void oblique_gradient(const Workspace *work, const Point *at) {
  const size_t k = work->loadings->k;
  ppca_multiply(k, k, k, ppca_plain(at->rotation, k), ppca_transposed(work->product, k),
                at->gradient);
  for (size_t h = 0; h < k; h++) {
    const double radial = ppca_dot(k, at->u + h * k, at->gradient + h * k);
    for (size_t i = h * k; i < (h + 1) * k; i++) {
      at->gradient[i] = radial * at->u[i] - at->gradient[i];
      at->direction[i] = at->gradient[i] / work->size;
    }
  }
  if (work->natural)
    ppca_natural_direction(&(ppca_loadings){work->rotated, work->loadings->p, k, NULL}, at->u,
                           work->workspace, at->direction);
}

/* The gradient is U times the skew part of M. As two columns turn, the loss bends in proportion to
 * their fourth powers; dividing by those lets weak factors settle as fast as strong ones. */
static void orthogonal_gradient(const Workspace *work, const Point *at) {
  const size_t p = work->loadings->p, k = work->loadings->k;
  double *m = work->product;
  for (size_t h = 0; h < k; h++) {
    work->powers[h] = least_bend * work->size;
    for (const double *l = work->rotated + h * p; l < work->rotated + (h + 1) * p; l++)
      work->powers[h] += *l * *l * (*l * *l);
    for (size_t i = h; i < k; i++) {
      m[i + h * k] = (m[i + h * k] - m[h + i * k]) / 2;
      m[h + i * k] = -m[i + h * k];
    }
  }
  ppca_multiply(k, k, k, ppca_plain(at->u, k), ppca_plain(m, k), at->gradient);
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < k; i++)
      m[i + h * k] /= work->powers[i] + work->powers[h];
  ppca_multiply(k, k, k, ppca_plain(at->u, k), ppca_plain(m, k), at->direction);
}

static ppca_status evaluate(ppca_run *run, const Workspace *work, Point *at) {
  const size_t p = work->loadings->p, k = work->loadings->k;
  const bool oblique = work->rule->oblique;
  bool regular = true;
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < k; i++)
      at->rotation[i + h * k] = at->u[oblique ? h + i * k : i + h * k];
  if (oblique)
    PPCA_TRY(ppca_invert(run, at->rotation, k, &regular));
  at->loss = INFINITY;
  if (!regular)
    return PPCA_OK;
  ppca_multiply(p, k, k, ppca_plain(work->loadings->values, p), ppca_plain(at->rotation, k),
                work->rotated);
  at->loss = work->rule->loss(&(ppca_loadings){work->rotated, p, k, work->loadings->target},
                              work->gradient, work->rows);
  ppca_multiply(k, k, p, ppca_transposed(work->rotated, p), ppca_plain(work->gradient, p),
                work->product);
  (oblique ? oblique_gradient : orthogonal_gradient)(work, at);
  return ppca_poll(run);
}

/* A step down the gradient, and back to unit columns; by Gram and Schmidt if they are orthogonal.
 */
static void move(const Workspace *work, const Point *from, double length, const Point *to) {
  const size_t k = work->loadings->k;
  for (size_t h = 0; h < k; h++) {
    double *column = to->u + h * k;
    for (size_t i = 0; i < k; i++)
      column[i] = from->u[i + h * k] - length * from->direction[i + h * k];
    if (work->rule->oblique)
      ppca_normalise_vector(column, k);
    else
      ppca_gram_schmidt(to->u, k, h, NULL);
  }
}

/* The length that would have been best for the last step, if the loss were quadratic along it. */
static double next_length(const Point *from, const Point *to, size_t k, double length) {
  const double before = ppca_dot(k * k, from->direction, from->gradient);
  const double bend = before - ppca_dot(k * k, from->direction, to->gradient);
  return bend > 0 ? length * before / bend : 2 * length;
}

/* The sum of the squared communalities, which bounds a quartic loss. */
static double size_of(const ppca_loadings *loadings) {
  double size = 0;
  for (size_t i = 0; i < loadings->p; i++) {
    const double communality = ppca_common_variance(loadings->values, loadings->p, loadings->k, i);
    size += communality * communality;
  }
  return size;
}

static Point new_point(ppca_run *run, const double *u, size_t k) {
  return (Point){ppca_copy(run, u, k * k), ppca_doubles(run, k * k), ppca_zeros(run, k * k),
                 ppca_zeros(run, k * k), 0};
}

ppca_status ppca_project_gradient(ppca_run *run, const ppca_rotation_rule *rule,
                                  const ppca_loadings *loadings, ppca_rotation_fit *result) {
  const size_t p = loadings->p, k = loadings->k;
  Workspace work = {.rule = rule,
                    .loadings = loadings,
                    .rotated = ppca_doubles(run, p * k),
                    .gradient = ppca_doubles(run, p * k),
                    .rows = ppca_doubles(run, p),
                    .product = ppca_doubles(run, k * k),
                    .powers = ppca_doubles(run, k),
                    .workspace = ppca_doubles(run, k * (4 * k + 1)),
                    .size = size_of(loadings)};
  Point here = new_point(run, result->rotation, k), trial = new_point(run, result->rotation, k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(evaluate(run, &work, &here));
  const double rounding = loss_rounding * fmax(work.size, fabs(here.loss));
  double length = 1, ceiling = here.loss;
  size_t trials = 0;
  for (; trials < MAX_TRIALS && length > shortest_step; trials++) {
    if (trials == PLAIN_TRIALS && rule->oblique) {
      work.natural = true;
      length = 1;
      PPCA_TRY(evaluate(run, &work, &here));
    }
    if (sqrt(ppca_dot(k * k, here.direction, here.direction)) <= result->tolerance)
      break;
    move(&work, &here, length, &trial);
    PPCA_TRY(evaluate(run, &work, &trial));
    const double predicted = length * ppca_dot(k * k, here.direction, here.gradient);
    if (trial.loss <= ceiling - armijo * predicted + rounding) {
      length = next_length(&here, &trial, k, length);
      ceiling += (trial.loss - ceiling) / memory;
      const Point old = here;
      here = trial;
      trial = old;
    } else {
      length /= 4;
    }
  }
  memcpy(result->rotation, here.rotation, k * k * sizeof(double));
  result->loss = here.loss;
  result->converged = trials < MAX_TRIALS;
  return PPCA_OK;
}
