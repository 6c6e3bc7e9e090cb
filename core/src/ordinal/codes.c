/* Cells of a scale of whole numbers that are no answers. Taken as categories, they would lower
 * every correlation; and a few fractions would make the whole column continuous.
 *
 *   codes         negative numbers, or those that end in 7, 8 or 9, beyond a gap from the scale
 *   filled means  a few fractions inside the scale */
#include "ordinal/ordinal.h"

/* A tail that falls leaves a gap before so many cells less than once in 30 times. Fewer do, if they
 * lie beyond a gap from the scales of all columns. */
static const double enough_in_column = 5, enough_in_all = 3;

/* More of a column than this is part of its scale, unless the gap is as wide as the scale and at
 * least `wide_gap`: the code for a skipped question can fill most of a column. */
static const double most_share = 0.3, wide_gap = 4;

/* A mean may have been rounded, or taken before some rows left: by this many standard deviations.
 */
static const double near_mean = 0.2;

/* The whole values from `bottom` to `top`, and the nearest codes on each side with the counts of
 * all there. */
typedef struct Scale {
  bool found, filled;
  double bottom, top;
  double code[2], cells[2];
} Scale;

static bool is_whole(double value) {
  return value == floor(value);
}

static bool looks_like_code(double value) {
  return is_whole(value) && fmod(value, 10) >= 7;
}

/* Negative values beyond a gap are codes, unless they mirror the positive ones. */
static size_t first_answer(const ppca_item *item, size_t end) {
  const double *values = item->values;
  size_t first = 0;
  while (first < end && values[first] < 0 && is_whole(values[first]))
    first++;
  if (values[0] == -values[end - 1] && 3 * first >= end)
    return 0;
  while (first > 0 && first < end && values[first] - values[first - 1] <= 1)
    first--;
  return first < end ? first : 0;
}

static size_t end_of_answers(const ppca_item *item) {
  const double *values = item->values;
  size_t end = item->categories;
  while (end > 1 && looks_like_code(values[end - 1]))
    end--;
  while (end < item->categories && values[end] - values[end - 1] <= 1)
    end++;
  return end;
}

/* One fraction is a column's mean. Several, such as the means of rows, must be few beside the
 * answers other than the commonest, and must not be the half steps of a finer scale. */
static bool are_filled(const ppca_item *item, size_t first, size_t end) {
  double share[2] = {0}, sum[2] = {0}, squares = 0, commonest = 0;
  size_t fractions = 0, halves = 0;
  for (size_t c = first; c < end; c++) {
    const double value = item->values[c];
    const bool whole = is_whole(value);
    share[whole] += item->shares[c];
    sum[whole] += item->shares[c] * value;
    squares += whole ? item->shares[c] * value * value : 0;
    commonest = fmax(commonest, item->shares[c]);
    fractions += !whole;
    halves += !whole && is_whole(2 * value);
  }
  if (fractions == 0 || share[0] > most_share)
    return false;
  const double mean = sum[1] / share[1], sd = sqrt(fmax(squares / share[1] - mean * mean, 0));
  return (fractions == 1 && fabs(sum[0] / share[0] - mean) < near_mean * sd) ||
         (halves < fractions && share[0] < most_share * (share[0] + share[1] - commonest));
}

static Scale scale_of(const ppca_item *item) {
  const size_t end = end_of_answers(item), first = first_answer(item, end);
  Scale scale = {
      .bottom = item->values[first],
      .top = item->values[end - 1],
      .filled = are_filled(item, first, end),
      .code = {item->values[first - (first > 0)], item->values[end - (end == item->categories)]}};
  double steps = 0, fractions = 0;
  for (size_t c = 0; c < item->categories; c++) {
    if (c < first || c >= end)
      scale.cells[c >= end] += round(item->shares[c] * item->count);
    else if (is_whole(item->values[c]))
      steps++;
    else
      fractions++;
  }
  /* A scale may have one step that nobody chose. */
  const double span = scale.top - scale.bottom;
  const double gap = fmin(scale.cells[0] > 0 ? scale.bottom - scale.code[0] : INFINITY,
                          scale.cells[1] > 0 ? scale.code[1] - scale.top : INFINITY);
  scale.found =
      is_whole(scale.bottom) && is_whole(scale.top) && span > 0 && span < PPCA_AUTO_CATEGORIES &&
      steps + (steps > 3) > span && (fractions == 0 || scale.filled) &&
      (scale.cells[0] + scale.cells[1] <= most_share * item->count || gap >= fmax(span, wide_gap));
  return scale;
}

typedef struct Search {
  const ppca_view *view;
  const ppca_summary *summary;
  const bool *wanted;
  Scale *scale;
} Search;

static ppca_status examine(ppca_run *run, void *context, size_t j, double *sum) {
  (void)sum;
  const Search *search = context;
  const size_t column = search->view->columns[j];
  const ppca_summary *own = &search->summary[column];
  if ((search->wanted && !search->wanted[column]) || !is_whole(own->least) || !is_whole(own->most))
    return PPCA_OK;
  ppca_item item;
  PPCA_TRY(ppca_item_reserve(run, false, &item));
  ppca_item_read(search->view, j, false, &item);
  if (item.categories > 2)
    search->scale[j] = scale_of(&item);
  else if (item.categories == 2 && own->most - own->least == 1)
    search->scale[j] = (Scale){.found = true, .bottom = own->least, .top = own->most};
  return PPCA_OK;
}

static bool is_beyond(const Scale *scale, const Scale *all, size_t side) {
  return scale->found && scale->cells[side] > 0 &&
         (side ? scale->code[1] > all->top + 1 : scale->code[0] < all->bottom - 1);
}

/* The range of all scales, and the cells beyond a gap from it. */
static Scale pool(const Scale *scale, size_t p) {
  Scale all = {.bottom = INFINITY, .top = -INFINITY};
  for (size_t j = 0; j < p; j++)
    if (scale[j].found) {
      all.bottom = fmin(all.bottom, scale[j].bottom);
      all.top = fmax(all.top, scale[j].top);
    }
  for (size_t j = 0; j < p; j++)
    for (size_t side = 0; side < 2; side++)
      all.cells[side] += is_beyond(&scale[j], &all, side) ? scale[j].cells[side] : 0;
  return all;
}

static bool has_codes(const Scale *scale, const Scale *all, size_t side) {
  return scale->cells[side] >= enough_in_column ||
         (is_beyond(scale, all, side) && all->cells[side] >= enough_in_all);
}

ppca_status ppca_answers_init(ppca_run *run, size_t columns, ppca_answers *answers) {
  double *limits = ppca_doubles(run, 2 * columns);
  bool *whole = ppca_scratch_zeros(run, columns, sizeof *whole);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < 2 * columns; at++)
    limits[at] = at < columns ? -INFINITY : INFINITY;
  *answers = (ppca_answers){limits, limits + columns, whole};
  return PPCA_OK;
}

ppca_status ppca_find_codes(ppca_run *run, const ppca_view *view, const ppca_summary *summary,
                            const bool *wanted, const ppca_answers *answers) {
  if (!wanted && view->p > PPCA_AUTO_ITEMS)
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  Search search = {view, summary, wanted, ppca_scratch_zeros(run, view->p, sizeof(Scale))};
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = examine,
                                           .context = &search,
                                           .count = view->p,
                                           .work = 8 * (double)view->rows * (double)view->p}));
  const Scale all = pool(search.scale, view->p);
  for (size_t j = 0; j < view->p; j++) {
    const Scale *scale = &search.scale[j];
    const size_t column = view->columns[j];
    if (!scale->found)
      continue;
    answers->whole[column] = scale->filled;
    if (has_codes(scale, &all, 0))
      answers->low[column] = scale->code[0] + 0.5;
    if (has_codes(scale, &all, 1))
      answers->high[column] = scale->code[1] - 0.5;
  }
  ppca_release(run, mark);
  return PPCA_OK;
}
