/* Procrustes' rotation, and the matching of columns. Both maximise the trace of T' A' goal. */
#include "rotation/internal.h"

#include <math.h>

static ppca_status agreement_of(ppca_run *run, const ppca_loadings *loadings, const double *goal,
                                double **agreement) {
  const size_t p = loadings->p, k = loadings->k;
  *agreement = ppca_doubles(run, k * k);
  PPCA_TRY(ppca_allocated(run));
  ppca_multiply(k, k, p, ppca_transposed(loadings->values, p), ppca_plain(goal, p), *agreement);
  return PPCA_OK;
}

ppca_status ppca_procrustes(ppca_run *run, const ppca_loadings *loadings, const double *goal,
                            double *rotation) {
  const size_t k = loadings->k;
  double *agreement = NULL;
  PPCA_TRY(agreement_of(run, loadings, goal, &agreement));
  return ppca_polar_factor(run, agreement, k, k, rotation);
}

/* The Hungarian method, by shortest augmenting paths. Column k stands for the place being filled.
 */
typedef struct Assignment {
  size_t k;
  const double *agreement;            /* column x place */
  double *column_price, *place_price; /* the dual variables */
  double *distance;
  size_t *place, *previous; /* for each column; its place is k while it has none */
  bool *reached;
} Assignment;

/* Extends the paths through a column, and returns the nearest column that is not yet reached. */
static size_t extend(const Assignment *a, size_t from) {
  const size_t k = a->k, place = a->place[from];
  size_t nearest = k;
  a->reached[from] = true;
  for (size_t j = 0; j < k; j++) {
    if (a->reached[j])
      continue;
    const double cost =
        -fabs(a->agreement[j + place * k]) - a->place_price[place] - a->column_price[j];
    if (from == k || cost < a->distance[j]) {
      a->distance[j] = cost;
      a->previous[j] = from;
    }
    if (nearest == k || a->distance[j] < a->distance[nearest])
      nearest = j;
  }
  const double step = a->distance[nearest];
  for (size_t j = 0; j <= k; j++)
    if (a->reached[j]) {
      a->place_price[a->place[j]] += step;
      a->column_price[j] -= step;
    } else {
      a->distance[j] -= step;
    }
  return nearest;
}

static void fill_place(const Assignment *a, size_t place) {
  size_t column = a->k;
  a->place[column] = place;
  for (size_t j = 0; j <= a->k; j++)
    a->reached[j] = false;
  while (a->place[column] != a->k)
    column = extend(a, column);
  for (; column != a->k; column = a->previous[column])
    a->place[column] = a->place[a->previous[column]];
}

ppca_status ppca_match_columns(ppca_run *run, const ppca_loadings *loadings, const double *goal,
                               double *out) {
  const size_t p = loadings->p, k = loadings->k;
  double *agreement = NULL;
  PPCA_TRY(agreement_of(run, loadings, goal, &agreement));
  const Assignment a = {.k = k,
                        .agreement = agreement,
                        .column_price = ppca_zeros(run, k + 1),
                        .place_price = ppca_zeros(run, k),
                        .distance = ppca_zeros(run, k + 1),
                        .place = ppca_scratch(run, k + 1, sizeof(size_t)),
                        .previous = ppca_scratch(run, k, sizeof(size_t)),
                        .reached = ppca_scratch(run, k + 1, sizeof(bool))};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < k; j++)
    a.place[j] = k;
  for (size_t place = 0; place < k; place++)
    fill_place(&a, place);
  for (size_t j = 0; j < k; j++) {
    const double sign = agreement[j + a.place[j] * k] < 0 ? -1 : 1;
    for (size_t i = 0; i < p; i++)
      out[i + a.place[j] * p] = sign * loadings->values[i + j * p];
  }
  return PPCA_OK;
}
