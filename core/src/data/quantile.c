/* Quantiles of a column with counts. A histogram shows which bins hold them, and Hoare's (1961)
 * selection finds them among the cells of those bins. */
#include "data/data.h"

#include <stdlib.h>

size_t ppca_read_cells(const ppca_view *view, size_t j, ppca_weighted *cells) {
  const double zeros = ppca_unstored(view, view->columns[j]);
  double workspace[PPCA_SEGMENT];
  size_t length = 0;
  for (ppca_segment part = {0};
       ppca_next_segment(view->matrix, view->columns[j], workspace, &part);)
    for (size_t e = 0; e < part.count; e++) {
      cells[length] =
          (ppca_weighted){part.values[e], ppca_weight(view, ppca_segment_row(&part, e))};
      length += cells[length].count > 0 && !isnan(part.values[e]);
    }
  if (zeros > 0)
    cells[length++] = (ppca_weighted){0, zeros};
  return length;
}

/* Moves the cells below `bound` to the front, and returns how many. It has no branch to mispredict.
 */
static size_t bring_forward(ppca_weighted *cells, size_t length, double bound, double *count) {
  size_t front = 0;
  for (size_t i = 0; i < length; i++) {
    const ppca_weighted cell = cells[i];
    cells[i] = cells[front];
    cells[front] = cell;
    front += cell.value < bound;
  }
  *count = 0;
  for (size_t i = 0; i < front; i++)
    *count += cells[i].count;
  return front;
}

double ppca_select_cell(ppca_weighted *cells, size_t length, double rank) {
  ppca_random random = ppca_random_stream(length, 0);
  for (;;) {
    const double pivot = cells[(size_t)round(ppca_uniform(&random) * (double)(length - 1))].value;
    double count = 0;
    size_t front = bring_forward(cells, length, pivot, &count);
    if (front > 0 && count > rank) {
      length = front;
      continue;
    }
    if (front == 0)
      front = bring_forward(cells, length, nextafter(pivot, INFINITY), &count);
    if (count > rank || front == length)
      return pivot;
    cells += front;
    length -= front;
    rank -= count;
  }
}

enum { MOST_BINS = 1024 };

/* Bins of equal width. The two outer ones also take all that lies beyond. */
typedef struct Histogram {
  size_t bins;
  double low, high, inverse_width;
  double below[MOST_BINS + 1]; /* the count of all the bins before */
} Histogram;

static int bin_of(const Histogram *histogram, double value) {
  const double raised = value > histogram->low ? value : histogram->low;
  const double within = raised < histogram->high ? raised : histogram->high;
  return (int)((within - histogram->low) * histogram->inverse_width);
}

/* The bins span a few spread cells, which seldom include an outlier. Only the time depends on it.
 */
static void fill_histogram(const ppca_weighted *cells, size_t length, Histogram *histogram) {
  enum { PROBES = 32 };
  const size_t bins = ppca_min(length / 4 + 1, MOST_BINS);
  double low = INFINITY, high = -INFINITY;
  for (size_t i = 0; i < length; i += length / PROBES + 1) {
    low = cells[i].value < low ? cells[i].value : low;
    high = cells[i].value > high ? cells[i].value : high;
  }
  const double inverse_width = (double)(bins - 1) / (high - low);
  *histogram = isnormal(inverse_width) ? (Histogram){bins, low, high, inverse_width, {0}}
                                       : (Histogram){.bins = 1};
  for (size_t i = 0; i < length; i++)
    histogram->below[bin_of(histogram, cells[i].value) + 1] += cells[i].count;
  for (size_t bin = 0; bin < bins; bin++)
    histogram->below[bin + 1] += histogram->below[bin];
}

ppca_quantiles ppca_quantiles_of(const ppca_weighted *cells, size_t length, double tail,
                                 ppca_weighted *workspace) {
  enum { RANKS = 3 };
  if (length == 0)
    return (ppca_quantiles){0};
  Histogram histogram;
  fill_histogram(cells, length, &histogram);
  const size_t bins = histogram.bins;
  const double *below = histogram.below, n = below[bins], outside = floor(tail * n);
  const double last = fmax(n - 1, 0); /* sampling weights may add up to less than one */
  double rank[RANKS] = {outside, floor(last / 2), last - outside}, passed_over = 0;
  bool wanted[MOST_BINS] = {false};
  for (size_t r = 0, bin = 0; r < RANKS; r++) {
    for (; bin + 1 < bins && below[bin + 1] <= rank[r]; bin++)
      passed_over += wanted[bin] ? 0 : below[bin + 1] - below[bin];
    wanted[bin] = true;
    rank[r] -= passed_over;
  }
  size_t count = 0;
  for (size_t i = 0; i < length; i++)
    if (wanted[bin_of(&histogram, cells[i].value)])
      workspace[count++] = cells[i];
  ppca_quantiles quantiles;
  quantiles.lower = ppca_select_cell(workspace, count, rank[0]);
  quantiles.median = ppca_select_cell(workspace, count, rank[1]);
  quantiles.upper = ppca_select_cell(workspace, count, rank[2]);
  return quantiles;
}

static int by_value(const void *left, const void *right) {
  const double a = ((const ppca_weighted *)left)->value, b = ((const ppca_weighted *)right)->value;
  return (a > b) - (a < b);
}

void ppca_sort_cells(ppca_weighted *cells, size_t length) {
  qsort(cells, length, sizeof *cells, by_value);
}
