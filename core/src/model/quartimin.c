/* Direct quartimin by Jennrich's gradient projection, with Barzilai and Borwein's step lengths.
 * The unknown U has unit columns, and the rotated loadings are A U^-T. */
#include "base/linalg.h"
#include "model/rotation.h"

#include <math.h>
#include <string.h>

typedef struct Point {
  double *u, *inverse, *gradient; /* k x k; the gradient is tangent to the unit columns */
  double loss;
} Point;

typedef struct Workspace {
  const ppca_loadings *loadings;
  double *rotated, *slope; /* p x k */
  double *row_squares, *product;
} Workspace;

/* The loss is a quarter of the sum, over rows, of the products of squares in different columns. */
static ppca_status evaluate(ppca_run *run, const Workspace *work, Point *at) {
  const size_t p = work->loadings->p, k = work->loadings->k;
  bool regular = false;
  memcpy(at->inverse, at->u, k * k * sizeof(double));
  PPCA_TRY(ppca_invert(run, at->inverse, k, &regular));
  at->loss = regular ? 0 : INFINITY;
  if (!regular)
    return PPCA_OK;
  ppca_multiply(p, k, k, ppca_plain(work->loadings->values, p), ppca_transposed(at->inverse, k),
                work->rotated);
  memset(work->row_squares, 0, p * sizeof(double));
  for (const double *column = work->rotated; column < work->rotated + p * k; column += p)
    for (size_t i = 0; i < p; i++)
      work->row_squares[i] += column[i] * column[i];
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < p; i++) {
      const double l = work->rotated[i + h * p], others = work->row_squares[i] - l * l;
      work->slope[i + h * p] = -l * others;
      at->loss += l * l * others / 4;
    }
  ppca_multiply(k, k, p, ppca_transposed(work->slope, p), ppca_plain(work->rotated, p),
                work->product);
  ppca_multiply(k, k, k, ppca_transposed(at->inverse, k), ppca_plain(work->product, k),
                at->gradient);
  for (size_t h = 0; h < k; h++) {
    const double radial = ppca_dot(k, at->u + h * k, at->gradient + h * k);
    for (size_t i = 0; i < k; i++)
      at->gradient[i + h * k] -= radial * at->u[i + h * k];
  }
  return ppca_poll(run);
}

static void move(const Point *from, double length, size_t k, Point *to) {
  for (size_t h = 0; h < k; h++) {
    double *column = to->u + h * k;
    for (size_t i = 0; i < k; i++)
      column[i] = from->u[i + h * k] - length * from->gradient[i + h * k];
    const double norm = sqrt(ppca_dot(k, column, column));
    for (size_t i = 0; i < k; i++)
      column[i] /= norm;
  }
}

static double next_length(const Point *from, const Point *to, size_t k, double length) {
  double travel = 0, bend = 0;
  for (size_t at = 0; at < k * k; at++) {
    const double step = to->u[at] - from->u[at];
    travel += step * step;
    bend += step * (to->gradient[at] - from->gradient[at]);
  }
  return bend > 0 ? travel / bend : 2 * length;
}

static Point new_point(ppca_run *run, const double *u, size_t k) {
  return (Point){ppca_copy(run, u, k * k), ppca_doubles(run, k * k), ppca_zeros(run, k * k), 0};
}

ppca_status ppca_quartimin(ppca_run *run, const ppca_loadings *loadings, double *rotation,
                           double *loss) {
  enum { MAX_TRIALS = 20000 };
  const size_t p = loadings->p, k = loadings->k;
  const Workspace work = {loadings, ppca_doubles(run, p * k), ppca_doubles(run, p * k),
                          ppca_doubles(run, p), ppca_doubles(run, k * k)};
  Point here = new_point(run, rotation, k), trial = new_point(run, rotation, k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(evaluate(run, &work, &here));
  const double size = ppca_dot(p, work.row_squares, work.row_squares);
  /* Such steps need not descend each time, only stay below a running mean of the loss. */
  double length = 1 / size, ceiling = here.loss;
  for (size_t i = 0; i < MAX_TRIALS && length * size > 1e-12; i++) {
    const double steepness = ppca_dot(k * k, here.gradient, here.gradient);
    if (sqrt(steepness) <= 1e-10 * size)
      break;
    move(&here, length, k, &trial);
    PPCA_TRY(evaluate(run, &work, &trial));
    if (trial.loss <= ceiling - 1e-4 * length * steepness + 1e-15 * size) {
      length = next_length(&here, &trial, k, length);
      ceiling += (trial.loss - ceiling) / 5;
      const Point old = here;
      here = trial;
      trial = old;
    } else {
      length /= 4;
    }
  }
  for (size_t h = 0; h < k; h++)
    for (size_t i = 0; i < k; i++)
      rotation[i + h * k] = here.inverse[h + i * k];
  *loss = here.loss;
  return PPCA_OK;
}
