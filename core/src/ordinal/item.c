/* The categories of one column. With P_c their cumulative shares, the thresholds and normal scores
 * are
 *
 *   t_c = Phi^-1(P_c),   s_c = (phi(t_c-1) - phi(t_c)) / (P_c - P_c-1) */
#include "ordinal/ordinal.h"

#include <string.h>

enum { SLOTS = 256 };

/* A hash table of the values of a column. A free slot has the key NaN, and the code of no value. */
struct ppca_codebook {
  double key[SLOTS];
  uint8_t code[SLOTS];
};

/* With this shift, no two whole numbers from -7 to 20 collide. */
static inline size_t slot_of(const ppca_codebook *book, double value) {
  const double unsigned_zero = value + 0;
  uint64_t bits = 0;
  memcpy(&bits, &unsigned_zero, sizeof bits);
  size_t slot = (size_t)(((bits ^ bits >> 36) * PPCA_GOLDEN_GAMMA) >> 56);
  while (book->key[slot] != value && !isnan(book->key[slot]))
    slot = (slot + 1) % SLOTS;
  return slot;
}

void ppca_item_categories(const ppca_item *item, const double *values, size_t count,
                          uint8_t *category) {
  const ppca_codebook *book = item->codebook;
  for (size_t i = 0; i < count; i++)
    category[i] = book->code[slot_of(book, values[i])];
}

void ppca_item_scores(const ppca_item *item, const double *values, size_t count, double *scores) {
  const ppca_codebook *book = item->codebook;
  const double mean = item->mean, inverse = item->sd > 0 ? 1 / item->sd : 0;
  if (item->categories > 0)
    for (size_t i = 0; i < count; i++)
      scores[i] = item->scores[book->code[slot_of(book, values[i])]];
  else
    for (size_t i = 0; i < count; i++)
      scores[i] = isnan(values[i]) || inverse == 0 ? 0 : (values[i] - mean) * inverse;
}

/* The count of each value of one column. */
typedef struct Tally {
  ppca_item *item;
  bool automatic;
  double mass[SLOTS];
} Tally;

/* False once the column cannot be ordinal. */
static inline bool count_cell(Tally *tally, double value, double weight) {
  ppca_item *item = tally->item;
  const size_t slot = slot_of(item->codebook, value);
  if (item->codebook->key[slot] != value) {
    item->complete &= weight == 0 || !isnan(value);
    if (weight == 0 || isnan(value))
      return true;
    if (isinf(value) ||
        item->categories == (tally->automatic ? PPCA_AUTO_CATEGORIES : PPCA_MAX_CATEGORIES))
      return false;
    item->codebook->key[slot] = item->values[item->categories++] = value + 0;
  }
  tally->mass[slot] += weight;
  return true;
}

static bool count_column(const ppca_view *view, size_t column, Tally *tally) {
  double workspace[PPCA_SEGMENT];
  for (ppca_segment cells = {0}; ppca_next_segment(view->matrix, column, workspace, &cells);)
    for (size_t e = 0; e < cells.count; e++)
      if (!count_cell(tally, cells.values[e], ppca_weight(view, ppca_segment_row(&cells, e))))
        return false;
  return count_cell(tally, 0, ppca_unstored(view, column));
}

/* Sorts the values, numbers them in the codebook, and leaves their counts in `shares`. */
static void order_categories(ppca_item *item, const double *mass) {
  const size_t count = item->categories;
  ppca_sort_descending(item->values, count);
  for (size_t c = 0; c < count / 2; c++) {
    const double high = item->values[c];
    item->values[c] = item->values[count - 1 - c];
    item->values[count - 1 - c] = high;
  }
  memset(item->codebook->code, (int)count, SLOTS);
  for (size_t c = 0; c < count; c++) {
    const size_t slot = slot_of(item->codebook, item->values[c]);
    item->codebook->code[slot] = (uint8_t)c;
    item->count += item->shares[c] = mass[slot];
  }
}

double ppca_category_means(const double *thresholds, const double *shares, size_t count,
                           double *means) {
  double variance = 0;
  for (size_t c = 0; c < count; c++) {
    const double below = c > 0 ? ppca_normal_density(thresholds[c - 1]) : 0;
    means[c] = (below - ppca_normal_density(thresholds[c])) / shares[c];
    variance += shares[c] * means[c] * means[c];
  }
  return variance;
}

static void place_thresholds(ppca_item *item) {
  const size_t count = item->categories;
  double *cut = item->thresholds - 1, above[PPCA_MAX_CATEGORIES + 1] = {0}, below = 0;
  for (size_t c = count; c-- > 0;) {
    item->shares[c] /= item->count;
    item->mean += item->shares[c] * item->values[c];
    above[c] = above[c + 1] + item->shares[c];
  }
  cut[0] = -INFINITY;
  for (size_t c = 0; c < count; c++) {
    below += item->shares[c];
    cut[c + 1] = below < 0.5 ? ppca_normal_quantile(below) : -ppca_normal_quantile(above[c + 1]);
    item->sd = hypot(item->sd, sqrt(item->shares[c]) * (item->values[c] - item->mean));
  }
  item->attenuation =
      sqrt(ppca_category_means(item->thresholds, item->shares, count, item->scores));
  for (size_t c = 0; c < count; c++)
    item->scores[c] /= item->attenuation;
  item->scores[count] = 0;
}

/* Whole values, or a scale in other units: values that recur, on a short and even grid. */
static bool is_scale(const ppca_item *item) {
  const double *values = item->values, longest = 2 * PPCA_AUTO_CATEGORIES, rounding = 1e-3;
  const double span = values[item->categories - 1] - values[0];
  double step = span;
  bool whole = true;
  for (size_t c = 0; c < item->categories; c++) {
    whole &= values[c] == floor(values[c]);
    step = c > 0 ? fmin(step, values[c] - values[c - 1]) : step;
  }
  const double steps = round(span / step);
  bool even = steps <= longest && item->count >= 3 * (double)item->categories &&
              span > 1e-6 * fabs(values[0]);
  for (size_t c = 0; c < item->categories; c++)
    even &= fabs(remainder((values[c] - values[0]) / span * steps, 1)) < rounding;
  return whole || even;
}

ppca_status ppca_item_reserve(ppca_run *run, bool automatic, ppca_item *item) {
  const size_t workspace = (automatic ? PPCA_AUTO_CATEGORIES : PPCA_MAX_CATEGORIES) + 1;
  double *block = ppca_doubles(run, 4 * workspace);
  ppca_codebook *book = ppca_scratch(run, 1, sizeof *book);
  PPCA_TRY(ppca_allocated(run));
  for (size_t slot = 0; slot < SLOTS; slot++)
    book->key[slot] = NAN;
  *item = (ppca_item){.complete = true,
                      .values = block,
                      .shares = block + workspace,
                      .scores = block + 2 * workspace,
                      .thresholds = block + 3 * workspace + 1,
                      .codebook = book};
  return PPCA_OK;
}

void ppca_item_read(const ppca_view *view, size_t j, bool automatic, ppca_item *item) {
  Tally tally = {item, automatic, {0}};
  const bool few = count_column(view, view->columns[j], &tally);
  if (few)
    order_categories(item, tally.mass);
  if (few && item->categories > 1 && (!automatic || is_scale(item)))
    place_thresholds(item);
  else
    *item = (ppca_item){.attenuation = 1};
}
