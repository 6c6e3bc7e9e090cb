/* Which factors are clear. Real data have a continuum of small, true dimensions, so the answer is
 * the last detectable factor whose gap to the next is wider than that continuum would leave. The
 * constants were tuned on simulated problems; doc/choosing.md says on which. */
#include "diagnose/internal.h"

/* The gap needed is this times the cube root of the following gaps, taken to be at least `flat`. */
static const double base_gap = 0.085, flat = 0.01;

/* Minor factors are errors of the model, and grow with what it explains: by this factor in all. */
static const double full_communality = 16;

/* The ladder is crowded as the next excess rises from 0 to this. That doubles the gap needed,
 * and adds a share of the widest earlier gap. */
static const double fully_crowded = 3, share_of_widest = 0.07;

/* Among items, a factor with few markers or with less than one item's variance is mostly shared
 * wording, and needs this many times the gap. */
enum { LEAST_MARKERS = 3 };
static const double thin_penalty = 4;

/* A verdict is close within this ratio of the gap needed, or this excess of detection. */
static const double close_ratio = 1.15, close_excess = 0.5;

/* Whether all factors up to rung j have their markers. That shows in the next rung's fit. */
static bool is_marked(const ppca_ladder *ladder, size_t j) {
  return j + 1 < ladder->rungs && ladder->rung[j + 1].markers >= LEAST_MARKERS;
}

static double crowding(const ppca_ladder *ladder, size_t j) {
  if (j + 1 == ladder->rungs ||
      (ladder->items && is_marked(ladder, j) && !is_marked(ladder, j + 1)))
    return 0;
  return fmax(0, fmin(ladder->rung[j + 1].excess / fully_crowded, 1));
}

static double gap_needed(const ppca_ladder *ladder, size_t j, double widest) {
  const ppca_rung *rung = &ladder->rung[j];
  const bool thin = ladder->items && (!is_marked(ladder, j) || rung->strength < 1);
  const double crowded = crowding(ladder, j);
  const double gap = base_gap * cbrt(rung->following + flat) *
                     pow(full_communality, rung->communality) * (thin ? thin_penalty : 1);
  return fmin((1 + crowded) * gap + crowded * share_of_widest * widest, PPCA_CLEAR_GAP);
}

/* Positive for a clear factor, and between -1 and 1 for a close verdict. */
static double assurance(const ppca_rung *rung, double margin) {
  return fmin(log(rung->gap / (rung->gap - margin)) / log(close_ratio),
              (rung->excess - PPCA_DETECTABLE) / close_excess);
}

/* Among the factors from `first` on, the k that comes nearest to being clear without being so. */
static size_t nearest_miss(const ppca_ladder *ladder, const double *margin, size_t first,
                           double *shortfall) {
  size_t nearest = 0;
  *shortfall = INFINITY;
  for (size_t j = first; j < ladder->rungs; j++) {
    const double missing = -assurance(&ladder->rung[j], margin[j]);
    if (missing >= 0 && missing < *shortfall) {
      *shortfall = missing;
      nearest = j + 1;
    }
  }
  return nearest;
}

void ppca_judge_ladder(const ppca_ladder *ladder, ppca_choice *choice) {
  size_t before = 0;
  double widest = 0, shortfall = 0;
  for (size_t j = 0; j < ladder->rungs; j++) {
    choice->margin[j] = ladder->rung[j].gap - gap_needed(ladder, j, widest);
    widest = fmax(widest, ladder->rung[j].gap);
    if (j + 1 < ladder->rungs && choice->margin[j] > 0) {
      before = choice->k;
      choice->k = j + 1;
    }
  }
  const size_t k = choice->k, after = nearest_miss(ladder, choice->margin, k, &shortfall);
  const double lead = k > 0 ? assurance(&ladder->rung[k - 1], choice->margin[k - 1]) : INFINITY;
  choice->rival = lead < shortfall ? before : after;
  choice->close = fmin(lead, shortfall) < 1;
  /* Data far from noise have some factor, even if no gap is wide enough. */
  if (k == 0 && after < ladder->rungs && ladder->rung[0].value > 2 * ladder->rung[0].edge) {
    choice->k = after;
    choice->rival = 0;
    choice->close = true;
  }
}
