/* EM with Anderson's acceleration. An EM step r is the gradient in the precision matrix K. So the
 * best point in the span of the last few moves is where r is orthogonal to their changes of K, and
 * finding it takes no product of matrices. The next EM step starts from there. */
#include "incomplete/incomplete.h"

#include <string.h>

enum {
  DEPTH = 5, /* moves remembered; each takes three triangles of order p */
  /* A model that may have no maximum gives only a bound and a test, and is not worth long. */
  BOUNDED_STEPS = 1200,
  UNBOUNDED_STEPS = 160,
  /* A slower climb may be on a ridge, where only the full tolerance tells whether it has a top. */
  QUICK_STEPS = 20
};

/* An EM step falls short by the share of pairs that are observed. It is stretched to make up for
 * that, but no further than is safe in the directions that have lost nothing. */
static const double longest_stretch = 1.5;

/* Vectors are packed: the mean, then the lower triangle by columns. A change of K has its entries
 * below the diagonal doubled, so that a dot product is a trace. */
typedef struct Point {
  double *at, *step, *precision;
} Point;

typedef struct Climb {
  const ppca_patterns *patterns;
  bool with_mean;
  size_t size, count;
  Point best, move[DEPTH]; /* newest first */
  double *gaussian;
  ppca_expectation trial;
  double stretch, loglik, least_share;
} Climb;

static void remember(Climb *climb, bool as_move) {
  const size_t p = climb->patterns->p, oldest = ppca_min(climb->count, DEPTH - 1);
  const Point move = climb->move[oldest], best = climb->best;
  memmove(climb->move + 1, climb->move, oldest * sizeof move);
  climb->move[0] = move;
  climb->count = as_move ? oldest + 1 : 0;
  for (size_t j = 0, at = 0; j <= p; j++)
    for (size_t i = j > 0 ? j - 1 : 0; i < p; i++, at++) {
      const double value = climb->gaussian[i + j * p],
                   step = climb->trial.moments[i + j * p] - value;
      const double precision =
          j > 0 ? climb->trial.precision[i + (j - 1) * p] * (i + 1 == j ? 1 : 2) : 0;
      move.at[at] = value - best.at[at];
      move.step[at] = step - best.step[at];
      move.precision[at] = precision - best.precision[at];
      best.at[at] = value;
      best.step[at] = step;
      best.precision[at] = precision;
    }
  climb->loglik = climb->trial.loglik;
  climb->least_share = climb->trial.least_share;
}

/* How much of each move to take back. The symmetric part of the system is the curvature, and is
 * cut short where it stops being positive. */
static size_t weigh_moves(const Climb *climb, double *weights) {
  double curvature[DEPTH * DEPTH], factor[DEPTH * DEPTH];
  for (size_t a = 0; a < climb->count; a++) {
    weights[a] = ppca_dot(climb->size, climb->move[a].precision, climb->best.step);
    for (size_t b = 0; b < climb->count; b++)
      curvature[a + b * DEPTH] =
          ppca_dot(climb->size, climb->move[a].precision, climb->move[b].step);
  }
  for (size_t count = climb->count; count > 0; count--) {
    for (size_t a = 0; a < count; a++)
      for (size_t b = 0; b < count; b++)
        factor[a + b * count] = (curvature[a + b * DEPTH] + curvature[b + a * DEPTH]) / 2;
    if (ppca_cholesky(factor, count)) {
      ppca_cholesky_solve(factor, count, weights, 1);
      return count;
    }
  }
  return 0;
}

static void propose(const Climb *climb, size_t count, const double *weights, double stretch) {
  const size_t p = climb->patterns->p;
  for (size_t j = 0, at = 0; j <= p; j++)
    for (size_t i = j > 0 ? j - 1 : 0; i < p; i++, at++) {
      double value = climb->best.at[at] + stretch * climb->best.step[at];
      for (size_t a = 0; a < count; a++)
        value -= weights[a] * (climb->move[a].at[at] + stretch * climb->move[a].step[at]);
      climb->gaussian[i + j * p] = value;
    }
}

static ppca_status evaluate(ppca_run *run, Climb *climb) {
  return ppca_expect(run, climb->patterns, climb->with_mean, climb->gaussian, &climb->trial);
}

/* A proposal that does not rise gives way to plain EM, which must unless it is singular. */
static ppca_status advance(ppca_run *run, Climb *climb) {
  double weights[DEPTH];
  const size_t count = weigh_moves(climb, weights);
  if (count > 0) {
    propose(climb, count, weights, climb->stretch);
    PPCA_TRY(evaluate(run, climb));
  }
  if (count == 0 || !(climb->trial.loglik >= climb->loglik)) {
    propose(climb, 0, weights, 1);
    PPCA_TRY(evaluate(run, climb));
    climb->count = 0;
  }
  remember(climb, true);
  return PPCA_OK;
}

/* Rises that shrink by a ratio r leave r / (1 - r) times the last. One may be small by chance, so
 * r is taken to be a fifth or more. */
static bool is_near_top(double rise, double last_rise, double tolerance) {
  const double least_ratio = 0.2;
  const double expected = fmax(rise, least_ratio * last_rise);
  return last_rise < tolerance ? rise < tolerance
                               : expected * expected < tolerance * (last_rise - expected);
}

/* The likelihood may level off on the way to a singular covariance, which is no maximum. It shows
 * as a least share that has halved in the second half of the climb, or as a step that rounding
 * spoils. */
static ppca_status ascend(ppca_run *run, Climb *climb, double tolerance, size_t most,
                          double *loglik) {
  const bool bounded = climb->patterns->bounded;
  const size_t steps = ppca_min(most, bounded ? BOUNDED_STEPS : UNBOUNDED_STEPS);
  double *share = ppca_doubles(run, steps), last_rise = 0;
  PPCA_TRY(ppca_allocated(run));
  *loglik = NAN;
  for (size_t step = 0; step < steps && isnan(*loglik) && isfinite(climb->loglik); step++) {
    const double before = climb->loglik;
    const double allowed = (step < QUICK_STEPS ? tolerance : PPCA_CLIMB_TOLERANCE) +
                           PPCA_LOGLIK_ROUNDING * fabs(before);
    PPCA_TRY(advance(run, climb));
    const double rise = climb->loglik - before;
    share[step] = climb->least_share;
    const bool falling = !bounded && share[step] < share[step / 2] / 2;
    if (isinf(rise) || (!bounded && share[step] < PPCA_SINGULAR_SHARE) ||
        (falling && rise < -allowed))
      break;
    if (!falling && is_near_top(rise, last_rise, allowed))
      *loglik = climb->loglik;
    last_rise = rise;
  }
  return PPCA_OK;
}

static Point take_point(ppca_run *run, size_t size) {
  return (Point){ppca_zeros(run, size), ppca_zeros(run, size), ppca_zeros(run, size)};
}

ppca_status ppca_saturated_climb(ppca_run *run, const ppca_patterns *patterns, bool with_mean,
                                 double tolerance, size_t most, double *gaussian, double *loglik) {
  const size_t p = patterns->p, size = p + ppca_triangle(p);
  const double shown = patterns->observed / (patterns->n * (double)p);
  ppca_block *mark = ppca_mark(run);
  Climb climb = {patterns,
                 with_mean,
                 size,
                 .stretch = fmin(1 / (shown * shown), longest_stretch),
                 .best = take_point(run, size),
                 .gaussian = gaussian,
                 .trial = {.moments = ppca_zeros(run, ppca_gaussian_size(p)),
                           .precision = ppca_zeros(run, p * p)}};
  for (size_t a = 0; a < DEPTH; a++)
    climb.move[a] = take_point(run, size);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(evaluate(run, &climb));
  remember(&climb, false);
  PPCA_TRY(ascend(run, &climb, tolerance, most, loglik));
  memcpy(gaussian, climb.trial.moments, ppca_gaussian_size(p) * sizeof *gaussian);
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Rows that are mostly missing are not among those products, and add only to the diagonal. */
void ppca_zero_filled_gaussian(const ppca_patterns *patterns, double *gaussian) {
  const size_t p = patterns->p;
  const double n = patterns->n, rows = fmax(patterns->known_n, 1), least_rest = 1e-3;
  for (size_t j = 0; j < p; j++) {
    double *column = gaussian + p + j * p;
    const double mean = gaussian[j] = patterns->cells->mean[j];
    for (size_t i = j; i < p; i++)
      column[i] = (patterns->known_square[i + j * p] -
                   patterns->known_sum[i] * patterns->known_sum[j] / rows) /
                  n;
    column[j] +=
        (1 - patterns->known_n / n + least_rest) * (patterns->mean_square[j] - mean * mean);
  }
  ppca_mirror(gaussian + p, p);
}
