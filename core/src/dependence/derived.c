/* Which column of a linear relation was derived from the others?
 *
 * Measured columns have their own noise, so their precision matrix K is nearly diagonal. Taking a
 * total for measured, in place of one of its parts, ties the other parts to it. The measure of that
 * is J = sum(log K_ii) - log det K, which depends on neither the order nor the units of the
 * columns. If dependent j = sum(w_b x_b) takes the place of part i, then J changes by the sum over
 * the other parts of log(K'_bb / K_bb), where K'_bb = K_bb - 2 t K_bi + t^2 K_ii and t = w_b / w_i.
 */
#include "dependence/internal.h"

/* Changes in J for each other part. Among parts of equal noise, the wrong choice costs log 2. */
static const double worth_exchanging = 0.1;

/* Under equal noise, a column whose noise is unlike the others' is suspect too, up to this much. */
static const double most_for_odd_noise = 0.3;

/* What speaks for a dependent that is the plain sum or mean of its parts. With two parts that is
 * weak evidence, since x = (x - y) + y. */
static const double plain_pair = 0.2, plain_total = 1;

/* Exchanges are not weighed where that would take more logarithms than this. */
static const double most_terms = 1e8;

static double log_noise(const ppca_regression *work, size_t b) {
  const ppca_dependence *found = work->found;
  return log(ppca_diagonal_entry(work->gramian, found->basis[b])) -
         log(work->precision[b + b * found->rank]);
}

/* The change in J for each other part, if dependent d replaces part i. */
static double change_in_total_correlation(const ppca_regression *work, size_t d, size_t i) {
  const size_t size = work->found->rank;
  const double *w = work->found->combination + d * size, *K = work->precision;
  double change = 0;
  for (const size_t *b = work->parts; b < work->parts + work->part_count; b++) {
    const double t = w[*b] / w[i];
    if (*b != i)
      change += log1p(t * (t * K[i + i * size] - 2 * K[*b + i * size]) / K[*b + *b * size]);
  }
  return change / (double)ppca_max(work->part_count - 1, 1);
}

/* The same for the distance of the log noise from what is `typical`. */
static double change_of_noise(const ppca_regression *work, size_t d, size_t i, double typical) {
  const size_t size = work->found->rank;
  const double w = work->found->combination[i + d * size];
  const double entering = log(ppca_diagonal_entry(work->gramian, work->found->dependents[d])) +
                          log(w * w / work->precision[i + i * size]);
  const double change = (fabs(entering - typical) - fabs(log_noise(work, i) - typical)) / 2;
  return fmax(fmin(change / (double)ppca_max(work->part_count - 1, 1), most_for_odd_noise),
              -most_for_odd_noise);
}

double ppca_cheapest_exchange(const ppca_regression *work, size_t d, bool weigh_noise,
                              size_t *cheapest) {
  const size_t size = work->found->rank, m = work->part_count;
  if (m == 0 || (double)work->found->count * (double)m * (double)m > most_terms)
    return INFINITY;
  const double plain = m > 2 ? plain_total : plain_pair * (double)(m - 1);
  const bool is_plain =
      ppca_parts_of_weight(work, d, fabs(ppca_input_weight(work, d, work->parts[0]))) == m;
  const bool has_plain_part = ppca_parts_of_weight(work, d, -1) == m - 1;
  double typical = 0, least = INFINITY;
  for (size_t b = 0; weigh_noise && b < size; b++)
    typical += log_noise(work, b) / (double)size;
  for (const size_t *i = work->parts; i < work->parts + m; i++) {
    double cost = change_in_total_correlation(work, d, *i) + (is_plain ? plain : 0);
    if (has_plain_part && ppca_input_weight(work, d, *i) > 0)
      cost -= plain;
    if (weigh_noise)
      cost += change_of_noise(work, d, *i, typical);
    if (cost < least) {
      least = cost;
      *cheapest = *i;
    }
  }
  return least;
}

/* The old basis is M times the new, with M = I + e_i exchange'. So K becomes M' K M, and the
 * weights c of any dependent become M' c. */
static void exchange_vectors(const ppca_regression *work, size_t d, size_t i) {
  const ppca_dependence *found = work->found;
  const size_t size = found->rank, leaving = found->basis[i];
  double *w = found->combination + d * size, *K = work->precision;
  for (size_t b = 0; b < size; b++) {
    work->exchange[b] = b == i ? 1 / w[i] - 1 : -w[b] / w[i];
    work->old[b] = K[b + i * size];
  }
  for (size_t b = 0; b < size; b++) {
    w[b] = b == i;
    for (size_t a = 0; a < size; a++)
      K[a + b * size] += work->exchange[a] * work->old[b] +
                         work->exchange[b] * (work->old[a] + work->old[i] * work->exchange[a]);
  }
  for (double *c = found->combination; c < found->combination + size * found->count; c += size) {
    const double weight = c[i];
    for (size_t b = 0; b < size; b++)
      c[b] += weight * work->exchange[b];
  }
  found->basis[i] = found->dependents[d];
  found->dependents[d] = leaving;
}

ppca_status ppca_exchange_while_better(ppca_run *run, ppca_regression *work) {
  enum { MOST_PASSES = 6 };
  ppca_dependence *found = work->found;
  bool *in_basis = ppca_scratch_zeros(run, work->gramian->count, sizeof *in_basis), moved = true;
  size_t exchanges = 0;
  PPCA_TRY(ppca_allocated(run));
  for (size_t pass = 0; moved && pass < MOST_PASSES; pass++) {
    const size_t before = exchanges;
    for (size_t d = 0; d < found->count; d++) {
      size_t i = 0;
      ppca_list_parts(work, d);
      if (ppca_cheapest_exchange(work, d, !work->gramian->unequal_noise, &i) < -worth_exchanging) {
        exchange_vectors(work, d, i);
        exchanges++;
      }
      PPCA_TRY(ppca_poll(run));
    }
    moved = exchanges > before;
  }
  if (exchanges == 0)
    return PPCA_OK;
  for (size_t b = 0; b < found->rank; b++)
    in_basis[found->basis[b]] = true;
  ppca_split_basis(in_basis, work->gramian->count, found);
  found->in_order = false;
  return ppca_regress(work);
}
