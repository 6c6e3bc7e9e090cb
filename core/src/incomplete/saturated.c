/* The unrestricted Gaussian, by EM with the acceleration of Anderson (1965). An EM step r is the
 * gradient in the precision matrix K. So the best point in the span of the last few moves is where
 * r is orthogonal to their changes of K, and finding it takes no product of matrices. The next EM
 * step starts from there. */
#include "incomplete/incomplete.h"

#include <string.h>

enum {
  DEPTH = 5, /* moves remembered; each takes three triangles of order p */
  /* A model that may have no maximum gives only a bound and a test, and is not worth long. */
  BOUNDED_STEPS = 1200,
  UNBOUNDED_STEPS = 160,
  /* A slower maximisation may be on a ridge, where only the full tolerance tells whether it has a
     top. */
  QUICK_STEPS = 20
};

/* An EM step falls short by the share of pairs that are observed. It is lengthened to make up for
 * that, but no further than is safe in the directions that have lost nothing. */
static const double longest_relaxation = 1.5;

/* Vectors are packed: the mean, then the lower triangle by columns. A change of K has its entries
 * below the diagonal doubled, so that a dot product is a trace. */
typedef struct Point {
  double *at, *step, *precision;
} Point;

typedef struct Iteration {
  const ppca_patterns *patterns;
  bool with_mean;
  size_t size, count;
  Point best, move[DEPTH]; /* newest first */
  double *gaussian;
  ppca_expectation trial;
  double factor, loglik, least_unexplained;
} Iteration;

static void remember(Iteration *iteration, bool as_move) {
  const size_t p = iteration->patterns->p, oldest = ppca_min(iteration->count, DEPTH - 1);
  const Point move = iteration->move[oldest], best = iteration->best;
  memmove(iteration->move + 1, iteration->move, oldest * sizeof move);
  iteration->move[0] = move;
  iteration->count = as_move ? oldest + 1 : 0;
  for (size_t j = 0, at = 0; j <= p; j++)
    for (size_t i = j > 0 ? j - 1 : 0; i < p; i++, at++) {
      const double value = iteration->gaussian[i + j * p],
                   step = iteration->trial.moments[i + j * p] - value;
      const double precision =
          j > 0 ? iteration->trial.precision[i + (j - 1) * p] * (i + 1 == j ? 1 : 2) : 0;
      move.at[at] = value - best.at[at];
      move.step[at] = step - best.step[at];
      move.precision[at] = precision - best.precision[at];
      best.at[at] = value;
      best.step[at] = step;
      best.precision[at] = precision;
    }
  iteration->loglik = iteration->trial.loglik;
  iteration->least_unexplained = iteration->trial.least_unexplained;
}

/* How much of each move to take back. The symmetric part of the system is the curvature, and is
 * cut short where it stops being positive. */
static size_t weigh_moves(const Iteration *iteration, double *weights) {
  double curvature[DEPTH * DEPTH], factor[DEPTH * DEPTH];
  for (size_t a = 0; a < iteration->count; a++) {
    weights[a] = ppca_dot(iteration->size, iteration->move[a].precision, iteration->best.step);
    for (size_t b = 0; b < iteration->count; b++)
      curvature[a + b * DEPTH] =
          ppca_dot(iteration->size, iteration->move[a].precision, iteration->move[b].step);
  }
  for (size_t count = iteration->count; count > 0; count--) {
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

static void propose(const Iteration *iteration, size_t count, const double *weights,
                    double factor) {
  const size_t p = iteration->patterns->p;
  for (size_t j = 0, at = 0; j <= p; j++)
    for (size_t i = j > 0 ? j - 1 : 0; i < p; i++, at++) {
      double value = iteration->best.at[at] + factor * iteration->best.step[at];
      for (size_t a = 0; a < count; a++)
        value -= weights[a] * (iteration->move[a].at[at] + factor * iteration->move[a].step[at]);
      iteration->gaussian[i + j * p] = value;
    }
}

static ppca_status evaluate(ppca_run *run, Iteration *iteration) {
  return ppca_e_step(run, iteration->patterns, iteration->with_mean, iteration->gaussian,
                     &iteration->trial);
}

/* A proposal that does not rise gives way to plain EM, which must unless it is singular. */
static ppca_status advance(ppca_run *run, Iteration *iteration) {
  double weights[DEPTH];
  const size_t count = weigh_moves(iteration, weights);
  if (count > 0) {
    propose(iteration, count, weights, iteration->factor);
    PPCA_TRY(evaluate(run, iteration));
  }
  if (count == 0 || !(iteration->trial.loglik >= iteration->loglik)) {
    propose(iteration, 0, weights, 1);
    PPCA_TRY(evaluate(run, iteration));
    iteration->count = 0;
  }
  remember(iteration, true);
  return PPCA_OK;
}

/* Rises that shrink by a ratio r leave r / (1 - r) times the last. One may be small by chance, so
 * r is taken to be a fifth or more. */
static bool has_converged(double rise, double last_rise, double tolerance) {
  const double least_ratio = 0.2;
  const double expected = fmax(rise, least_ratio * last_rise);
  return last_rise < tolerance ? rise < tolerance
                               : expected * expected < tolerance * (last_rise - expected);
}

/* The likelihood may level off on the way to a singular covariance, which is no maximum. It shows
 * as a least 1 - R^2 that has halved in the second half of the maximisation, or as a step that
 * rounding spoils. A set number of steps gives only an estimate, which may well be singular. */
static ppca_status maximise(ppca_run *run, Iteration *iteration, double tolerance, size_t most,
                            double *loglik) {
  const bool bounded = iteration->patterns->bounded;
  const size_t steps = ppca_min(most, bounded ? BOUNDED_STEPS : UNBOUNDED_STEPS);
  double *unexplained = ppca_doubles(run, steps), last_rise = 0;
  PPCA_TRY(ppca_allocated(run));
  *loglik = NAN;
  for (size_t step = 0; step < steps && isnan(*loglik) && isfinite(iteration->loglik); step++) {
    const double before = iteration->loglik;
    const double allowed =
        (step < QUICK_STEPS ? tolerance : PPCA_EM_TOLERANCE) + PPCA_LOGLIK_ROUNDING * fabs(before);
    PPCA_TRY(advance(run, iteration));
    const double rise = iteration->loglik - before;
    unexplained[step] = iteration->least_unexplained;
    const bool falling = !bounded && unexplained[step] < unexplained[step / 2] / 2;
    const bool inexact = !bounded && unexplained[step] < PPCA_INEXACT_FOR_MOMENTS;
    if (isinf(rise) || (most == PPCA_AUTO && (inexact || (falling && rise < -allowed))))
      break;
    if (!falling && has_converged(rise, last_rise, allowed))
      *loglik = iteration->loglik;
    last_rise = rise;
  }
  return PPCA_OK;
}

static Point take_point(ppca_run *run, size_t size) {
  return (Point){ppca_zeros(run, size), ppca_zeros(run, size), ppca_zeros(run, size)};
}

ppca_status ppca_saturated_em(ppca_run *run, const ppca_patterns *patterns, bool with_mean,
                              double tolerance, size_t most, double *gaussian, double *loglik) {
  const size_t p = patterns->p, size = p + ppca_triangle(p);
  const double shown = patterns->observed / (patterns->n * (double)p);
  ppca_block *mark = ppca_mark(run);
  Iteration iteration = {patterns,
                         with_mean,
                         size,
                         .factor = fmin(1 / (shown * shown), longest_relaxation),
                         .best = take_point(run, size),
                         .gaussian = gaussian,
                         .trial = {.moments = ppca_zeros(run, ppca_gaussian_size(p)),
                                   .precision = ppca_zeros(run, p * p)}};
  for (size_t a = 0; a < DEPTH; a++)
    iteration.move[a] = take_point(run, size);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(evaluate(run, &iteration));
  remember(&iteration, false);
  PPCA_TRY(maximise(run, &iteration, tolerance, most, loglik));
  memcpy(gaussian, iteration.trial.moments, ppca_gaussian_size(p) * sizeof *gaussian);
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Rows that are mostly missing are not among those products, and add only to the diagonal. */
void ppca_zero_filled_gaussian(const ppca_patterns *patterns, double *gaussian) {
  const size_t p = patterns->p;
  const double n = patterns->n, rows = fmax(patterns->fixed_n, 1), least_rest = 1e-3;
  for (size_t j = 0; j < p; j++) {
    double *column = gaussian + p + j * p;
    const double mean = gaussian[j] = patterns->cells->mean[j];
    for (size_t i = j; i < p; i++)
      column[i] = (patterns->fixed_square[i + j * p] -
                   patterns->fixed_sum[i] * patterns->fixed_sum[j] / rows) /
                  n;
    column[j] +=
        (1 - patterns->fixed_n / n + least_rest) * (patterns->mean_square[j] - mean * mean);
  }
  ppca_mirror(gaussian + p, p);
}
