/* The sequential test for the number of factors. With j = 0, 1, ... factors fitted by principal
 * axes, eigenvalue j + 1 is held against the Tracy-Widom law, until it is no more than noise
 * (Kritchman and Nadler, 2008).
 *
 * A first fit moves from one eigengap to the next. Where a step would hardly move the noise, the
 * steps share that fit. Steps of their own can spend factors on single columns,
 * and so they return to the first fit if they miss a clear gap at which it ends. */
#include "diagnose/internal.h"

/* No scales are sought among more factors. Larger fits are given the markers of the last. */
enum { MOST_ROTATED = 40 };

/* The logarithm of a ratio between eigenvalues, 3.5, that sets factors apart whatever else holds.
 */
static const double clear_gap = 1.25;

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
                         .gap = j + 1 < ppca_known_rank(fit) ? ppca_eigengap(fit, j + 1) : 0};
  for (size_t i = 0; i < p; i++) {
    const double square = v[i] * v[i];
    step.strength += values[0] * square / (fit->scaling[i] * fit->scaling[i] * variance[i]);
    step.spread += square * square;
  }
  step.spread = 1 / step.spread;
  return step;
}

/* The communality and markers of the j fitted factors, apart from those of nuisance. */
static ppca_status describe_loadings(ppca_run *run, const ppca_principal_fit *fit, size_t j,
                                     const double *variance, const ppca_factor_input *counted,
                                     ppca_test_step *step) {
  const size_t p = fit->covariance.p, k = j - counted->nuisance;
  ppca_block *mark = ppca_mark(run);
  double *all = ppca_doubles(run, p * j), *communality = ppca_zeros(run, p);
  double *unit = ppca_doubles(run, p);
  PPCA_TRY(ppca_allocated(run));
  double *loadings = all + p * counted->nuisance;
  ppca_whitened_loadings(fit, j, all);
  for (size_t i = 0; i < p; i++)
    unit[i] = 1 / (fit->scaling[i] * sqrt(variance[i]));
  for (double *column = loadings; column < loadings + p * k; column += p)
    for (size_t i = 0; i < p; i++) {
      column[i] *= unit[i];
      communality[i] += column[i] * column[i];
    }
  for (size_t i = 0; i < p; i++)
    step->communality += fmin(communality[i], 1) / (double)p;
  step->rotated = k > 0 && (counted->items || p <= PPCA_AUTO_ITEMS);
  if (step->rotated && k > MOST_ROTATED)
    step->markers = step[-1].markers;
  else if (step->rotated)
    PPCA_TRY(ppca_markers_of(run, loadings, p, k, &step->markers));
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status add_step(ppca_run *run, const ppca_principal_fit *fit, size_t j,
                            const ppca_factor_input *counted, ppca_sequential_test *test) {
  const size_t nuisance = counted->nuisance;
  ppca_test_step *step = &test->step[test->steps++];
  const double *variance = nuisance > 0 ? counted->variance : fit->covariance.diagonal;
  *step = step_of(fit, j, variance);
  step->known = ppca_known_rank(fit) - nuisance;
  step->spectrum = ppca_copy(run, fit->values + nuisance, step->known);
  PPCA_TRY(ppca_allocated(run));
  const double level = ppca_noise_level(fit, j);
  for (size_t h = 0; h < step->known; h++)
    step->spectrum[h] /= level;
  return describe_loadings(run, fit, j, variance, counted, step);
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
  const bool ends_clearly = first->k > nuisance && ppca_eigengap(first, first->k) > clear_gap &&
                            ppca_rest_is_near_noise(first, first->k);
  const size_t clear_k = ends_clearly ? first->k : 0;
  ppca_principal_fit own, *fit = ppca_least_steps(first->covariance.p) > 0 ? &own : first;
  if (fit == &own) {
    PPCA_TRY(new_fit(run, counted, fit));
    PPCA_TRY(ppca_fit_no_factors(run, fit));
  }
  bool ended = false;
  for (size_t j = nuisance; j <= top; j++) {
    ppca_stage(run, "counting the factors", (double)j / (double)(top + 1));
    if (j == clear_k && j > nuisance &&
        test->step[j - nuisance - 1].gap < ppca_eigengap(first, j) / 2) {
      test->step[j - nuisance - 1].gap = ppca_eigengap(first, j);
      fit = first;
    }
    PPCA_TRY(take_step(run, counted, j, fit, test));
    if (ended)
      break;
    const ppca_test_step *step = &test->step[j - nuisance];
    test->detected = j - nuisance;
    ended = j >= clear_k && step->statistic <= PPCA_DETECTABLE;
    if (ended && step->exact)
      break;
  }
  return PPCA_OK;
}

/* Iterates to one past the first step that is not detectable, or until it has PPCA_MOST_FACTORS or
 * as many as the rows and columns identify. Where that is none, it has no step. */
static ppca_status test_sequentially(ppca_run *run, const ppca_factor_input *counted,
                                     ppca_sequential_test *test) {
  const size_t top = ppca_min(identified(counted->n, counted->covariance.p), PPCA_MOST_FACTORS);
  *test =
      (ppca_sequential_test){.step = ppca_scratch(run, top + 1, sizeof(ppca_test_step)),
                             .items = counted->items,
                             .edge = pow(1 + sqrt((double)counted->covariance.p / counted->n), 2)};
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
static ppca_status describe_spectrum(ppca_run *run, const ppca_sequential_test *test, size_t k,
                                     ppca_choice *choice) {
  const ppca_test_step *chosen = &test->step[k];
  choice->leading = ppca_min(chosen->known, choice->detected + SHOWN_NOISE);
  choice->eigenvalues = chosen->spectrum;
  choice->edges = ppca_doubles(run, choice->leading);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < choice->leading; j++) {
    const size_t at = ppca_min(ppca_max(j, k), ppca_max(choice->detected, k));
    const ppca_test_step *step = &test->step[at];
    choice->edges[j] = chosen->spectrum[ppca_min(at, chosen->known - 1)] * step->edge / step->value;
  }
  return PPCA_OK;
}

ppca_status ppca_count_factors(ppca_run *run, const ppca_factor_input *counted, size_t most,
                               ppca_choice *choice, size_t *wanted) {
  ppca_sequential_test test;
  PPCA_TRY(test_sequentially(run, counted, &test));
  PPCA_TRY(ppca_weigh_candidates(run, &test, most, choice, wanted));
  if (test.steps == 0)
    return PPCA_OK;
  choice->noise_free = test.step[choice->k].exact;
  return describe_spectrum(run, &test, ppca_min(*wanted, test.steps - 1), choice);
}
