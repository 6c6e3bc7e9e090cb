/* Which factors are clear. Real data have a continuum of small, true dimensions, so the answer is
 * the last detectable factor whose gap to the next is wider than that continuum would leave. The
 * constants were tuned on simulated problems; doc/choosing.md says on which. */
#include "diagnose/internal.h"

/* The gap needed is this times the cube root of the following gaps, taken to be at least
 * `least_gap`. */
static const double base_gap = 0.085, least_gap = 0.01;

/* Minor factors are errors of the model, and grow with what it explains: by this factor in all. */
static const double full_communality = 16;

/* The sequential test is crowded as the next Tracy-Widom statistic rises from 0 to this. That
 * doubles the gap needed, and adds a share of the widest earlier gap. */
static const double fully_crowded = 3, share_of_widest = 0.07;

/* Among items, a factor with few markers or with less than one item's variance is mostly shared
 * wording, and needs this many times the gap. */
enum { LEAST_MARKERS = 3 };
static const double thin_penalty = 4;

/* A verdict is close within this ratio of the gap needed, or this many Tracy-Widom units of
 * detection. */
static const double close_ratio = 1.15, close_statistic = 0.5;

/* Whether all factors up to step j have their markers. That shows in the next step's fit. */
static bool is_marked(const ppca_sequential_test *test, size_t j) {
  return j + 1 < test->steps && test->step[j + 1].markers >= LEAST_MARKERS;
}

static double crowding(const ppca_sequential_test *test, size_t j) {
  if (j + 1 == test->steps || (test->items && is_marked(test, j) && !is_marked(test, j + 1)))
    return 0;
  return fmax(0, fmin(test->step[j + 1].statistic / fully_crowded, 1));
}

static double gap_needed(const ppca_sequential_test *test, size_t j, double widest) {
  const ppca_test_step *step = &test->step[j];
  const bool thin = test->items && (!is_marked(test, j) || step->strength < 1);
  const double crowded = crowding(test, j);
  const double gap = base_gap * cbrt(step->following + least_gap) *
                     pow(full_communality, step->communality) * (thin ? thin_penalty : 1);
  return fmin((1 + crowded) * gap + crowded * share_of_widest * widest, PPCA_CLEAR_GAP);
}

/* Positive for a clear factor, and between -1 and 1 for a close verdict. */
static double assurance(const ppca_test_step *step, double margin) {
  return fmin(log(step->gap / (step->gap - margin)) / log(close_ratio),
              (step->statistic - PPCA_DETECTABLE) / close_statistic);
}

/* Among the factors from `first` on, the k that comes nearest to being clear without being so. */
static size_t nearest_miss(const ppca_sequential_test *test, const double *margin, size_t first,
                           double *shortfall) {
  size_t nearest = 0;
  *shortfall = INFINITY;
  for (size_t j = first; j < test->steps; j++) {
    const double missing = -assurance(&test->step[j], margin[j]);
    if (missing >= 0 && missing < *shortfall) {
      *shortfall = missing;
      nearest = j + 1;
    }
  }
  return nearest;
}

void ppca_find_clear_factors(const ppca_sequential_test *test, ppca_choice *choice) {
  size_t before = 0;
  double widest = 0, shortfall = 0;
  for (size_t j = 0; j < test->steps; j++) {
    choice->margin[j] = test->step[j].gap - gap_needed(test, j, widest);
    widest = fmax(widest, test->step[j].gap);
    if (j + 1 < test->steps && choice->margin[j] > 0) {
      before = choice->k;
      choice->k = j + 1;
    }
  }
  const size_t k = choice->k, after = nearest_miss(test, choice->margin, k, &shortfall);
  const double lead = k > 0 ? assurance(&test->step[k - 1], choice->margin[k - 1]) : INFINITY;
  choice->rival = lead < shortfall ? before : after;
  choice->close = fmin(lead, shortfall) < 1;
  /* Data far from noise have some factor, even if no gap is wide enough. */
  if (k == 0 && after < test->steps && test->step[0].value > 2 * test->step[0].edge) {
    choice->k = after;
    choice->rival = 0;
    choice->close = true;
  }
}
