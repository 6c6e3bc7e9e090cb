/* Reading a column with its counts, and Hoare's selection for weighted values. */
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

/* Among many cells, a sample shows a pivot just past the rank, on the side of the middle (Floyd
 * and Rivest, 1975). */
static double pivot_for(const ppca_weighted *cells, size_t length, double rank,
                        ppca_random *random) {
  enum { SAMPLE = 128 };
  const size_t size = length > 16 * (size_t)SAMPLE ? SAMPLE : 1;
  ppca_weighted sample[SAMPLE];
  double total = 0;
  for (size_t i = 0; i < size; i++) {
    sample[i] = cells[(size_t)round(ppca_uniform(random) * (double)(length - 1))];
    total += sample[i].count * (double)length / (double)size;
  }
  if (size == 1)
    return sample[0].value;
  ppca_sort_cells(sample, size);
  const double share = fmin(rank / total, 1), margin = 0.05;
  return sample[(size_t)((share < 0.5 ? share + margin : share - margin) * SAMPLE)].value;
}

double ppca_select_cell(ppca_weighted *cells, size_t length, double rank) {
  ppca_random random = ppca_random_stream(length, 0);
  for (;;) {
    const double pivot = pivot_for(cells, length, rank, &random);
    double count = 0;
    size_t front = bring_forward(cells, length, pivot, &count);
    if (count > rank) {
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

static int by_value(const void *left, const void *right) {
  const double a = ((const ppca_weighted *)left)->value, b = ((const ppca_weighted *)right)->value;
  return (a > b) - (a < b);
}

void ppca_sort_cells(ppca_weighted *cells, size_t length) {
  qsort(cells, length, sizeof *cells, by_value);
}
