/* A probability for each number of factors, by the conditional logit model of McFadden (1974):
 *
 *   P(k) = exp(w' x_k) / sum over j of exp(w' x_j)
 *
 * x_k has the terms of terms.c. The weights w maximise the likelihood of the known k of simulated
 * and real data sets. */
#include "diagnose/internal.h"
#include "diagnose/weights.h"
#include "sbic/sbic.h"

/* The plausible values hold the first probability. A choice with less than the second is close. */
static const double plausible_mass = 0.8, sure = 0.7;

static size_t most_probable(const double *probability, size_t count) {
  size_t best = 0;
  for (size_t k = 1; k < count; k++)
    best = probability[k] > probability[best] ? k : best;
  return best;
}

/* Where more than `most` factors are wanted, `most` stands for all larger numbers. Otherwise they
 * are ruled out, which leaves k as it is. */
static void cut_off(ppca_choice *choice, size_t most, size_t wanted) {
  double *probability = choice->probability, beyond = 0;
  if (choice->candidates - 1 <= most)
    return;
  for (size_t k = most + 1; k < choice->candidates; k++) {
    beyond += probability[k];
    probability[k] = 0;
  }
  if (wanted > most)
    probability[most] += beyond;
  for (size_t k = 0; wanted <= most && k <= most; k++)
    probability[k] /= 1 - beyond;
}

/* The score knows nothing of what lies beyond the last candidate. If that is still larger than a
 * column, and no wide gap ends the k factors, it stands for all larger numbers. */
static bool runs_beyond(const ppca_sequential_test *test, size_t k) {
  return test->detected == PPCA_MOST_FACTORS && test->step[test->detected].strength > 1 &&
         (k == 0 || test->step[k - 1].gap < log(PPCA_WIDE_GAP));
}

static ppca_status rank_candidates(ppca_run *run, ppca_choice *choice) {
  const size_t count = choice->candidates;
  double *left = ppca_copy(run, choice->probability, count), mass = 0;
  size_t *order = choice->plausible = ppca_scratch(run, count, sizeof *order);
  PPCA_TRY(ppca_allocated(run));
  choice->plausible_count = 0;
  for (size_t i = 0; i < count; i++) {
    order[i] = most_probable(left, count);
    choice->plausible_count += mass < plausible_mass;
    mass += left[order[i]];
    left[order[i]] = -1;
  }
  choice->k = order[0];
  choice->rival = order[count > 1];
  choice->close = choice->probability[choice->k] < sure;
  return PPCA_OK;
}

static ppca_status set_margins(ppca_run *run, const ppca_sequential_test *test,
                               ppca_choice *choice) {
  choice->detected = ppca_max(test->detected, choice->k);
  choice->tried = ppca_min(choice->detected + 1, test->steps);
  choice->excess = ppca_doubles(run, choice->tried);
  choice->margin = ppca_doubles(run, choice->tried);
  PPCA_TRY(ppca_allocated(run));
  for (size_t k = 1; k <= choice->tried; k++) {
    choice->excess[k - 1] = test->step[k - 1].statistic;
    choice->margin[k - 1] = (k < choice->candidates ? choice->probability[k] : 0) -
                            choice->probability[k == choice->k ? choice->rival : choice->k];
  }
  return PPCA_OK;
}

ppca_status ppca_weigh_candidates(ppca_run *run, const ppca_sequential_test *test, size_t most,
                                  ppca_choice *choice, size_t *wanted) {
  const size_t count = choice->candidates = ppca_max(test->steps, 1);
  choice->terms = ppca_zeros(run, count * PPCA_CHOICE_TERMS);
  choice->probability = ppca_zeros(run, count);
  PPCA_TRY(ppca_allocated(run));
  ppca_score_terms(test, choice->terms);
  ppca_add_product(count, PPCA_CHOICE_TERMS, 1, ppca_plain(choice->terms, count), term_weights,
                   choice->probability);
  ppca_softmax(choice->probability, count);
  *wanted = most_probable(choice->probability, count);
  if (runs_beyond(test, *wanted)) {
    for (size_t k = 0; k < count; k++)
      choice->probability[k] = k == count - 1;
    *wanted = PPCA_NONE;
  }
  cut_off(choice, most, *wanted);
  PPCA_TRY(rank_candidates(run, choice));
  return set_margins(run, test, choice);
}

bool ppca_is_plausible(const ppca_choice *choice, size_t k) {
  for (size_t i = 0; i < choice->plausible_count; i++)
    if (choice->plausible[i] == k)
      return true;
  return false;
}
