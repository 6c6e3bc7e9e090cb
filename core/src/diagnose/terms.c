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

/* A smooth step from 0 to 1, where the Tracy-Widom statistic passes a level. */
static double passes(const ppca_test_step *step, double level) {
  return 1 / (1 + exp(-2 * (step->statistic - level)));
}

static double log_excess(const ppca_test_step *step) {
  return log1p(fmax(step->statistic, 0));
}

/* How far the factors should be scales with markers of their own: always for items, and for other
 * columns as their loadings come near to simple structure. */
static double like_scales(const ppca_sequential_test *test, const ppca_test_step *step) {
  if (test->items)
    return 1;
  return step->communality < high_communality ? clamp((step->markers.simplicity - 0.6) / 0.3, 0, 1)
                                              : 0;
}

static void set_own_terms(const ppca_sequential_test *test, size_t k, double *term) {
  const ppca_test_step *step = &test->step[k];
  term[EXPLAINED] = log((step->communality + 0.05) / (1.1 - step->communality));
  term[LARGE_LEFT] = passes(step, PPCA_DETECTABLE) * clamp(log(step->strength), 0, 0.7);
  for (size_t j = k; j < test->steps; j++)
    term[LEFT] += passes(&test->step[j], PPCA_DETECTABLE) * (1 + log_excess(&test->step[j]) / 3);
  term[LEFT] = log1p(term[LEFT]);
  if (!step->rotated)
    return;
  term[FEW_MARKERS] =
      (like_scales(test, step) - 0.2) * fmax(1 - step->markers.fewest / least_markers, 0);
  term[MARKER_SIZE] = test->items ? log(clamp(step->markers.weakest, 0.3, 2)) : 0;
}

void ppca_score_terms(const ppca_sequential_test *test, double *terms) {
  double size = 0, spread = 0;
  for (size_t k = 0; k < test->steps; k++) {
    double term[PPCA_CHOICE_TERMS] = {0};
    set_own_terms(test, k, term);
    if (k > 0) {
      const ppca_test_step *last = &test->step[k - 1];
      const bool wording = test->items && term[FEW_MARKERS] > 0;
      term[GAP] = log(last->gap + 0.02);
      term[LATE_GAP] = fmax((double)k - 8, 0) * fmin(last->gap, 1.5);
      term[SIZE] = size += clamp(log(last->strength / test->edge), -0.7, 0.7);
      term[SPREAD] = spread += log(last->spread);
      term[LAST] = wording ? 0 : log_excess(last) * (1 - passes(&test->step[k], -0.5));
    }
    for (size_t t = 0; t < PPCA_CHOICE_TERMS; t++)
      terms[k + t * test->steps] = term[t];
  }
}
