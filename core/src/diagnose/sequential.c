/* The sequential test for the number of factors. With j = 0, 1, ... factors fitted by principal
 * axes, eigenvalue j + 1 is held against the Tracy-Widom law, until it is no more than noise
 * (Kritchman and Nadler, 2008).
 *
 * A first fit moves from one eigengap to the next. Where a step would hardly move the noise, the
 * steps share that fit. Steps of their own can spend factors on single columns,
 * and so they return to the first fit if they miss a clear gap at which it ends. */
#include "diagnose/internal.h"

/* Beyond so many factors of items, none is rotated or counts as marked. */
enum { MOST_MARKED = 40 };

/* Ledermann's bound, but at least one factor for every two columns. Beyond the first few, a factor
 * needs three rows: with fewer, the last eigenvalues fall away and leave wide gaps. */
static size_t identified(double n, size_t p) {
  const double bound = (2 * (double)p + 1 - sqrt(8 * (double)p + 1)) / 2, few = 6;
  const double by_rows = fmin(n - 3, fmax(n / 3, few));
  return (size_t)fmax(fmin(fmax(bound, (double)p / 2), by_rows), 0);
}

static ppca_rung rung_of(const ppca_whitened *fit, size_t j, const double *variance) {
  const size_t p = fit->covariance.p;
  const double *values = fit->values + j, *v = fit->vectors + j * p;
  ppca_rung rung = {.value = values[0] / ppca_noise_level(fit, j),
                    .edge = ppca_edge_of(fit->n, p, j).centre,
                    .excess = ppca_excess(fit, j),
                    .exact = ppca_leaves_nothing(fit, j),
                    .gap = j + 1 < ppca_known_rank(fit) ? ppca_eigengap(fit, j + 1) : 0,
                    .following = ppca_following_gaps(fit, j + 1)};
  double noise = 0;
  for (size_t i = 0; i < p; i++)
    noise += v[i] * v[i] / (fit->scaling[i] * fit->scaling[i] * variance[i]);
  rung.strength = noise * values[0];
  rung.communality = fmax(1 - noise * ppca_noise_level(fit, j), 0);
  return rung;
}

static ppca_status add_rung(ppca_run *run, const ppca_whitened *fit, size_t j,
                            const ppca_gathered *gathered, ppca_ladder *ladder) {
  const size_t fixed = gathered->fixed;
  ppca_rung *rung = &ladder->rung[ladder->rungs++];
  *rung = rung_of(fit, j, fixed > 0 ? gathered->variance : fit->covariance.diagonal);
  rung->known = ppca_known_rank(fit) - fixed;
  rung->spectrum = ppca_copy(run, fit->values + fixed, rung->known);
  PPCA_TRY(ppca_allocated(run));
  const double level = ppca_noise_level(fit, j);
  for (size_t h = 0; h < rung->known; h++)
    rung->spectrum[h] /= level;
  return ladder->items && j <= MOST_MARKED ? ppca_fewest_markers(run, fit, j, &rung->markers)
                                           : PPCA_OK;
}

static ppca_status take_step(ppca_run *run, const ppca_gathered *gathered, size_t j,
                             ppca_whitened *fit, ppca_ladder *ladder) {
  PPCA_TRY(ppca_look_beyond(run, fit, j));
  if (j > 0 && ppca_least_steps(fit->covariance.p) > 0)
    PPCA_TRY(ppca_refit_noise(run, fit, j));
  return add_rung(run, fit, j, gathered, ladder);
}

static ppca_status new_fit(ppca_run *run, const ppca_gathered *gathered, ppca_whitened *fit) {
  PPCA_TRY(ppca_whitened_init(run, gathered->covariance.p, PPCA_MOST_FACTORS, fit));
  fit->covariance = gathered->covariance;
  fit->n = gathered->n;
  return PPCA_OK;
}

static ppca_status take_steps(ppca_run *run, const ppca_gathered *gathered, size_t top,
                              ppca_whitened *first, ppca_ladder *ladder) {
  const size_t fixed = gathered->fixed;
  const bool ends_clearly = first->k > fixed && ppca_eigengap(first, first->k) > PPCA_CLEAR_GAP &&
                            ppca_leaves_little(first, first->k);
  const size_t clear = ends_clearly ? first->k : 0;
  ppca_whitened own, *fit = ppca_least_steps(first->covariance.p) > 0 ? &own : first;
  if (fit == &own) {
    PPCA_TRY(new_fit(run, gathered, fit));
    PPCA_TRY(ppca_standardise(run, fit));
  }
  for (size_t j = fixed; j <= top; j++) {
    ppca_stage(run, "counting the factors", (double)j / (double)(top + 1));
    if (j == clear && j > fixed && ladder->rung[j - fixed - 1].gap < ppca_eigengap(first, j) / 2) {
      ladder->rung[j - fixed - 1].gap = ppca_eigengap(first, j);
      fit = first;
    }
    PPCA_TRY(take_step(run, gathered, j, fit, ladder));
    if (j >= clear && ladder->rung[j - fixed].excess <= PPCA_DETECTABLE)
      break;
  }
  return PPCA_OK;
}

ppca_status ppca_climb(ppca_run *run, const ppca_gathered *gathered, ppca_ladder *ladder) {
  const size_t top = ppca_min(identified(gathered->n, gathered->covariance.p), PPCA_MOST_FACTORS);
  *ladder = (ppca_ladder){0, ppca_take(run, top + 1, sizeof(ppca_rung)), gathered->items};
  PPCA_TRY(ppca_allocated(run));
  if (top <= gathered->fixed || !gathered->covariance.diagonal)
    return PPCA_OK;
  ppca_whitened own, *first = gathered->rough ? gathered->rough : &own;
  if (first == &own) {
    PPCA_TRY(new_fit(run, gathered, first));
    PPCA_TRY(ppca_fit_roughly(run, first, PPCA_MOST_FACTORS));
  }
  return take_steps(run, gathered, top, first, ladder);
}

/* So many eigenvalues of the noise are shown after those of the factors. */
enum { SHOWN_NOISE = 8 };

/* The spectrum of the fit with k factors. A minor factor was judged in a fit of its own, so its
 * edge is drawn at the ratio that it had there. */
static ppca_status describe_spectrum(ppca_run *run, const ppca_ladder *ladder,
                                     ppca_choice *choice) {
  const ppca_rung *chosen = &ladder->rung[choice->k];
  choice->leading = ppca_min(chosen->known, choice->detected + SHOWN_NOISE);
  choice->eigenvalues = chosen->spectrum;
  choice->edges = ppca_doubles(run, choice->leading);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < choice->leading; j++) {
    const size_t at = ppca_min(ppca_max(j, choice->k), choice->detected);
    const ppca_rung *rung = &ladder->rung[at];
    choice->edges[j] = chosen->spectrum[ppca_min(at, chosen->known - 1)] * rung->edge / rung->value;
  }
  return PPCA_OK;
}

ppca_status ppca_count_factors(ppca_run *run, const ppca_gathered *gathered, ppca_choice *choice) {
  ppca_ladder ladder;
  PPCA_TRY(ppca_climb(run, gathered, &ladder));
  choice->k = choice->rival = choice->leading = 0;
  choice->detected = ladder.rungs - (ladder.rungs > 0);
  choice->close = choice->noise_free = false;
  choice->tried = ladder.rungs;
  choice->excess = ppca_doubles(run, ladder.rungs);
  choice->margin = ppca_doubles(run, ladder.rungs);
  choice->eigenvalues = choice->edges = NULL;
  PPCA_TRY(ppca_allocated(run));
  if (ladder.rungs == 0)
    return PPCA_OK;
  for (size_t j = 0; j < ladder.rungs; j++)
    choice->excess[j] = ladder.rung[j].excess;
  ppca_judge_ladder(&ladder, choice);
  choice->noise_free = ladder.rung[choice->k].exact;
  return describe_spectrum(run, &ladder, choice);
}
