/* The terms of the score of k factors, which doc/choosing.md explains in a table. Step j of the
 * sequential test has j factors fitted, and describes factor j + 1. */
#include "diagnose/internal.h"

enum { GAP, LATE_GAP, SIZE, SPREAD, EXPLAINED, LAST, LEFT, LARGE_LEFT, FEW_MARKERS, MARKER_SIZE };

static const double least_markers = 3;

/* Continuous columns with a higher mean communality are signals, and no scales of a test. */
static const double high_communality = 0.75;

static double clamp(double x, double low, double high) {
  return fmax(low, fmin(x, high));
}

static double logistic(double x) {
  return 1 / (1 + exp(-x));
}

/* A smooth step from 0 to 1, where the Tracy-Widom statistic passes a level. */
static double passes(const ppca_test_step *step, double level) {
  return logistic(2 * (step->statistic - level));
}

static double log_excess(const ppca_test_step *step) {
  return log1p(fmax(step->statistic, 0));
}

/* How far the factors should be scales with markers of their own: always for items, and for other
 * columns as their loadings come near to simple structure. */
static double simple_structure(const ppca_sequential_test *test, const ppca_test_step *step) {
  if (test->items)
    return 1;
  return step->communality < high_communality ? clamp((step->markers.simplicity - 0.6) / 0.3, 0, 1)
                                              : 0;
}

/* The widest gap after any of the candidates' factors from step `first` up to `end`. */
static double widest_gap(const ppca_sequential_test *test, size_t first, size_t end) {
  double widest = 0;
  for (size_t j = first; j < ppca_min(end, test->steps - 1); j++)
    widest = fmax(widest, test->step[j].gap);
  return widest;
}

/* How far a detectable factor after the k-th has a gap that is wide, and three times the next three
 * (Onatski, 2010). */
static double later_gap(const ppca_sequential_test *test, size_t k) {
  double most = 0;
  for (size_t j = k; j + 1 < test->steps; j++) {
    const ppca_test_step *step = &test->step[j];
    const double next = j + 2 < test->steps ? widest_gap(test, j + 1, j + 4) : 0.03;
    most = fmax(most, passes(step, PPCA_DETECTABLE) * logistic((step->gap - 0.2) / 0.04) *
                          logistic(3 * log((step->gap + 0.01) / (3 * (next + 0.01)))));
  }
  return most;
}

/* A gap says more the later it comes, but the weights were fitted to at most 30 factors. Far into
 * correlated noise, the fit itself opens gaps. So behind a wider gap, the factors beyond 30 count
 * only as far as nothing is left after them. */
static double late_gap_multiplier(const ppca_sequential_test *test, size_t k, double left) {
  const double early = 8, fitted = 30;
  const double share = widest_gap(test, 0, k - 1) > test->step[k - 1].gap ? exp(-left) : 1;
  return clamp((double)k, early, fitted) - early + share * fmax((double)k - fitted, 0);
}

static void set_own_terms(const ppca_sequential_test *test, size_t k, double *term) {
  const ppca_test_step *step = &test->step[k];
  term[EXPLAINED] = log((step->communality + 0.05) / (1.1 - step->communality));
  term[LARGE_LEFT] = passes(step, PPCA_DETECTABLE) * clamp(log(step->strength), 0, 0.7);
  if (!test->items && step->communality < high_communality)
    term[LARGE_LEFT] += 0.4 * later_gap(test, k);
  for (size_t j = k; j < test->steps; j++)
    term[LEFT] += passes(&test->step[j], PPCA_DETECTABLE) * (1 + log_excess(&test->step[j]) / 3);
  term[LEFT] = log1p(term[LEFT]);
  if (!step->rotated)
    return;
  term[FEW_MARKERS] =
      (simple_structure(test, step) - 0.2) * fmax(1 - step->markers.fewest / least_markers, 0);
  term[MARKER_SIZE] = test->items ? log(clamp(step->markers.weakest, 0.3, 2)) : 0;
}

void ppca_score_terms(const ppca_sequential_test *test, double *terms) {
  double size = 0, spread = 0;
  for (size_t k = 0; k < test->steps; k++) {
    double term[PPCA_CHOICE_TERMS] = {0};
    set_own_terms(test, k, term);
    if (k == 0) {
      term[LAST] = 5 * (1 - passes(test->step, PPCA_TRACY_WIDOM_CRITICAL));
    } else {
      const ppca_test_step *last = &test->step[k - 1];
      const bool too_few_items = test->items && term[FEW_MARKERS] > 0;
      term[GAP] = log(last->gap + 0.02);
      term[LATE_GAP] = late_gap_multiplier(test, k, term[LEFT]) * fmin(last->gap, 1.5);
      term[SIZE] = size += clamp(log(last->strength / test->edge), -0.7, 0.7);
      term[SPREAD] = spread +=
          log(last->spread * fmax(0.3 / (widest_gap(test, k - 1, test->steps) + 0.01), 1));
      term[LAST] = too_few_items ? 0 : log_excess(last) * (1 - passes(&test->step[k], -0.5));
    }
    for (size_t t = 0; t < PPCA_CHOICE_TERMS; t++)
      terms[k + t * test->steps] = term[t];
  }
}
