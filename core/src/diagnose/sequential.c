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

static ppca_test_step step_of(const ppca_principal_fit *fit, size_t j, const double *variance) {
  const size_t p = fit->covariance.p;
  const double *values = fit->values + j, *v = fit->vectors + j * p;
  ppca_test_step step = {.value = values[0] / ppca_noise_level(fit, j),
                         .edge = ppca_edge_of(fit->n, p, j).centre,
                         .statistic = ppca_tracy_widom(fit, j),
                         .exact = ppca_leaves_nothing(fit, j),
                         .gap = j + 1 < ppca_known_rank(fit) ? ppca_eigengap(fit, j + 1) : 0,
                         .following = ppca_following_gaps(fit, j + 1)};
  double noise = 0;
  for (size_t i = 0; i < p; i++)
    noise += v[i] * v[i] / (fit->scaling[i] * fit->scaling[i] * variance[i]);
  step.strength = noise * values[0];
  step.communality = fmax(1 - noise * ppca_noise_level(fit, j), 0);
  return step;
}

static ppca_status add_step(ppca_run *run, const ppca_principal_fit *fit, size_t j,
                            const ppca_factor_input *counted, ppca_sequential_test *test) {
  const size_t nuisance = counted->nuisance;
  ppca_test_step *step = &test->step[test->steps++];
  *step = step_of(fit, j, nuisance > 0 ? counted->variance : fit->covariance.diagonal);
  step->known = ppca_known_rank(fit) - nuisance;
  step->spectrum = ppca_copy(run, fit->values + nuisance, step->known);
  PPCA_TRY(ppca_allocated(run));
  const double level = ppca_noise_level(fit, j);
  for (size_t h = 0; h < step->known; h++)
    step->spectrum[h] /= level;
  return test->items && j <= MOST_MARKED ? ppca_fewest_markers(run, fit, j, &step->markers)
                                         : PPCA_OK;
}

static ppca_status take_step(ppca_run *run, const ppca_factor_input *counted, size_t j,
                             ppca_principal_fit *fit, ppca_sequential_test *test) {
  PPCA_TRY(ppca_look_beyond(run, fit, j));
  if (j > 0 && ppca_least_steps(fit->covariance.p) > 0)
    PPCA_TRY(ppca_refit_noise(run, fit, j));
  return add_step(run, fit, j, counted, test);
}

static ppca_status new_fit(ppca_run *run, const ppca_factor_input *counted,
                           ppca_principal_fit *fit) {
  PPCA_TRY(ppca_principal_fit_init(run, counted->covariance.p, PPCA_MOST_FACTORS, fit));
  fit->covariance = counted->covariance;
  fit->n = counted->n;
  return PPCA_OK;
}

static ppca_status take_steps(ppca_run *run, const ppca_factor_input *counted, size_t top,
                              ppca_principal_fit *first, ppca_sequential_test *test) {
  const size_t nuisance = counted->nuisance;
  const bool ends_clearly = first->k > nuisance &&
                            ppca_eigengap(first, first->k) > PPCA_CLEAR_GAP &&
                            ppca_leaves_little(first, first->k);
  const size_t clear = ends_clearly ? first->k : 0;
  ppca_principal_fit own, *fit = ppca_least_steps(first->covariance.p) > 0 ? &own : first;
  if (fit == &own) {
    PPCA_TRY(new_fit(run, counted, fit));
    PPCA_TRY(ppca_fit_no_factors(run, fit));
  }
  for (size_t j = nuisance; j <= top; j++) {
    ppca_stage(run, "counting the factors", (double)j / (double)(top + 1));
    if (j == clear && j > nuisance &&
        test->step[j - nuisance - 1].gap < ppca_eigengap(first, j) / 2) {
      test->step[j - nuisance - 1].gap = ppca_eigengap(first, j);
      fit = first;
    }
    PPCA_TRY(take_step(run, counted, j, fit, test));
    if (j >= clear && test->step[j - nuisance].statistic <= PPCA_DETECTABLE)
      break;
  }
  return PPCA_OK;
}

/* Iterates to the first step that is not detectable, or until it has PPCA_MOST_FACTORS or as many
 * as the rows and columns identify. Where that is none, it has no step. */
static ppca_status test_sequentially(ppca_run *run, const ppca_factor_input *counted,
                                     ppca_sequential_test *test) {
  const size_t top = ppca_min(identified(counted->n, counted->covariance.p), PPCA_MOST_FACTORS);
  *test =
      (ppca_sequential_test){0, ppca_scratch(run, top + 1, sizeof(ppca_test_step)), counted->items};
  PPCA_TRY(ppca_allocated(run));
  if (top <= counted->nuisance || !counted->covariance.diagonal)
    return PPCA_OK;
  ppca_principal_fit own, *first = counted->first ? counted->first : &own;
  if (first == &own) {
    PPCA_TRY(new_fit(run, counted, first));
    PPCA_TRY(ppca_fit_principal_axes(run, first, PPCA_MOST_FACTORS));
  }
  return take_steps(run, counted, top, first, test);
}

/* So many eigenvalues of the noise are shown after those of the factors. */
enum { SHOWN_NOISE = 8 };

/* The spectrum of the fit with k factors. A minor factor was judged in a fit of its own, so its
 * edge is drawn at the ratio that it had there. */
static ppca_status describe_spectrum(ppca_run *run, const ppca_sequential_test *test,
                                     ppca_choice *choice) {
  const ppca_test_step *chosen = &test->step[choice->k];
  choice->leading = ppca_min(chosen->known, choice->detected + SHOWN_NOISE);
  choice->eigenvalues = chosen->spectrum;
  choice->edges = ppca_doubles(run, choice->leading);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < choice->leading; j++) {
    const size_t at = ppca_min(ppca_max(j, choice->k), choice->detected);
    const ppca_test_step *step = &test->step[at];
    choice->edges[j] = chosen->spectrum[ppca_min(at, chosen->known - 1)] * step->edge / step->value;
  }
  return PPCA_OK;
}

ppca_status ppca_count_factors(ppca_run *run, const ppca_factor_input *counted,
                               ppca_choice *choice) {
  ppca_sequential_test test;
  PPCA_TRY(test_sequentially(run, counted, &test));
  choice->k = choice->rival = choice->leading = 0;
  choice->detected = test.steps - (test.steps > 0);
  choice->close = choice->noise_free = false;
  choice->tried = test.steps;
  choice->excess = ppca_doubles(run, test.steps);
  choice->margin = ppca_doubles(run, test.steps);
  choice->eigenvalues = choice->edges = NULL;
  PPCA_TRY(ppca_allocated(run));
  if (test.steps == 0)
    return PPCA_OK;
  for (size_t j = 0; j < test.steps; j++)
    choice->excess[j] = test.step[j].statistic;
  ppca_find_clear_factors(&test, choice);
  choice->noise_free = test.step[choice->k].exact;
  return describe_spectrum(run, &test, choice);
}
