/* An exact relation keeps the saturated climb from a maximum, and draws it near enough to show
 * which columns predict each other best. Those few are observed together far more often than all
 * are, and the rows that show them decide. */
#include "fit/internal.h"

#include "base/base.h"
#include "data/data.h"
#include "eigen/eigen.h"

#include <string.h>

/* Added to the correlations' diagonal, so that chance relations of the climb do not count as exact.
 */
static const double ridge = 1e-3;

/* A unit vector is in the span of others if no more than this is left of it. */
static const double in_span = 1e-3;

typedef struct Search {
  const ppca_sample *sample;
  const ppca_view *distinct;
  ppca_seen seen;
  double *mean, *spread; /* of the Gaussian, in the input's units */
  double *correlation;
  /* The relations on z = (x - mean) / spread, made orthonormal: normal' z = level. */
  size_t count;
  double *normal, *level;
} Search;

/* Some of the sample's columns, and the distinct rows that show them all. */
typedef struct Subset {
  size_t *members, *columns;
  uint64_t *rows;
  double *weight;
  ppca_view view;
} Subset;

static ppca_status start_subset(ppca_run *run, const Search *search, Subset *set) {
  const size_t p = search->sample->p;
  *set = (Subset){ppca_take(run, p, sizeof(size_t)),
                  ppca_take(run, p, sizeof(size_t)),
                  ppca_take(run, search->seen.words, sizeof(uint64_t)),
                  ppca_doubles(run, search->distinct->matrix->rows),
                  {0}};
  PPCA_TRY(ppca_allocated(run));
  memset(set->rows, UINT8_MAX, search->seen.words * sizeof(uint64_t));
  set->view = (ppca_view){search->distinct->matrix, .columns = set->columns};
  return PPCA_OK;
}

/* Adds column j, unless too few rows would be left. */
static bool add_member(const Search *search, size_t j, Subset *set) {
  const uint64_t *bits = search->seen.bits + j * search->seen.words;
  size_t rows = 0;
  for (size_t word = 0; word < search->seen.words; word++)
    rows += (size_t)__builtin_popcountll(set->rows[word] & bits[word]);
  if (rows <= set->view.p + PPCA_SPARE_ROWS)
    return false;
  for (size_t word = 0; word < search->seen.words; word++)
    set->rows[word] &= bits[word];
  set->members[set->view.p] = j;
  set->columns[set->view.p++] = search->sample->columns[j];
  return true;
}

static ppca_status judge_subset(ppca_run *run, Subset *set, ppca_view_rank *rank) {
  *rank = (ppca_view_rank){0};
  if (set->view.p < 2)
    return PPCA_OK;
  for (size_t row = 0; row < set->view.matrix->rows; row++)
    set->weight[row] = (double)(set->rows[row / PPCA_BITS] >> row % PPCA_BITS & 1U);
  ppca_view_reweigh(&set->view, set->weight);
  return ppca_relations_in(run, &set->view, rank);
}

/* Takes on the relation in the next free normal and level, if the others do not imply it. */
static void take_relation(Search *search) {
  const size_t p = search->sample->p;
  double *normal = search->normal + search->count * p, *level = search->level + search->count;
  const double before = sqrt(ppca_dot(p, normal, normal));
  for (size_t r = 0; r < search->count; r++) {
    const double along = ppca_dot(p, search->normal + r * p, normal);
    for (size_t j = 0; j < p; j++)
      normal[j] -= along * search->normal[j + r * p];
    *level -= along * search->level[r];
  }
  const double length = sqrt(ppca_dot(p, normal, normal));
  if (!(length > in_span * before))
    return;
  for (size_t j = 0; j < p; j++)
    normal[j] /= length;
  *level /= length;
  search->count++;
}

static void take_dependent(Search *search, const Subset *set, const ppca_view_rank *rank) {
  const ppca_dependence *found = &rank->found;
  double *normal = search->normal + search->count * search->sample->p;
  memset(normal, 0, search->sample->p * sizeof *normal);
  search->level[search->count] = 0;
  for (size_t b = 0; b <= found->size; b++) {
    const size_t i = b < found->size ? found->basis[b] : found->dependents[0], j = set->members[i];
    const double weight = b < found->size ? -found->combination[b] : 1;
    normal[j] = weight * search->spread[j];
    search->level[search->count] += weight * (rank->mean[i] - search->mean[j]);
  }
  take_relation(search);
}

/* Dependent d of a subset must hold in all the rows that show its own parts. */
static ppca_status confirm(ppca_run *run, Search *search, const Subset *set,
                           const ppca_dependence *found, size_t d) {
  ppca_block *mark = run->stack;
  Subset parts;
  ppca_view_rank rank;
  PPCA_TRY(start_subset(run, search, &parts));
  add_member(search, set->members[found->dependents[d]], &parts);
  for (size_t b = 0; b < found->size; b++)
    if (found->is_part[b + d * found->size])
      add_member(search, set->members[found->basis[b]], &parts);
  PPCA_TRY(judge_subset(run, &parts, &rank));
  size_t count = 0;
  for (size_t row = 0; rank.found.count == 1 && row < parts.view.matrix->rows; row++)
    if (parts.weight[row] > 0)
      parts.weight[count++] = ppca_element(parts.view.matrix, row, parts.columns[0]);
  if (rank.found.count == 1 && ppca_rules_out_chance(parts.weight, count, search->sample->p))
    take_dependent(search, &parts, &rank);
  ppca_release(run, mark);
  return ppca_poll(run);
}

/* More than half the dimensions lost means data without noise, which the fits recognise. */
static bool is_noise_free(const Search *search) {
  return 2 * search->count > search->sample->p;
}

/* Tries a column with as many of its best predictors as the rows allow. `precision` is its column
 * of the inverse, and is used up. */
static ppca_status search_round(ppca_run *run, Search *search, size_t j, double *precision) {
  const size_t p = search->sample->p;
  ppca_block *mark = run->stack;
  Subset set;
  ppca_view_rank rank;
  PPCA_TRY(start_subset(run, search, &set));
  for (size_t next = j; precision[next] != 0 && add_member(search, next, &set);) {
    precision[next] = 0;
    for (size_t i = 0; i < p; i++)
      next = fabs(precision[i]) > fabs(precision[next]) ? i : next;
  }
  PPCA_TRY(judge_subset(run, &set, &rank));
  for (size_t d = 0; d < rank.found.count && !is_noise_free(search); d++)
    PPCA_TRY(confirm(run, search, &set, &rank.found, d));
  ppca_release(run, mark);
  return ppca_poll(run);
}

static ppca_status search_columns(ppca_run *run, Search *search) {
  const size_t p = search->sample->p;
  ppca_block *mark = run->stack;
  double *precision = ppca_copy(run, search->correlation, p * p);
  PPCA_TRY(ppca_seen_of(run, search->distinct, &search->seen));
  const bool definite = !isnan(ppca_invert_definite(precision, p));
  for (size_t j = 0; definite && j < p && !is_noise_free(search); j++)
    PPCA_TRY(search_round(run, search, j, precision + j * p));
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status start_search(ppca_run *run, Search *search) {
  const ppca_sample *sample = search->sample;
  const size_t p = sample->p;
  const double *gaussian = sample->incomplete->saturated, *covariance = gaussian + p;
  search->mean = ppca_doubles(run, p);
  search->spread = ppca_doubles(run, p);
  search->normal = ppca_doubles(run, p * (p / 2 + 2));
  search->level = ppca_doubles(run, p / 2 + 2);
  PPCA_TRY(ppca_correlation(run, covariance, p, &search->correlation));
  for (size_t j = 0; j < p; j++) {
    const double scale = sample->scale[sample->columns[j]];
    search->mean[j] = sample->location[sample->columns[j]] + scale * gaussian[j];
    search->spread[j] = scale * sqrt(covariance[j + j * p]);
    search->correlation[j + j * p] += ridge;
  }
  return PPCA_OK;
}

/* Projects the relations out of the correlations, from one side and then the other. */
static ppca_status impose(ppca_run *run, const Search *search, ppca_moments *moments) {
  const size_t p = search->sample->p, count = search->count;
  const ppca_operand normal = ppca_plain(search->normal, p);
  double *matrix = search->correlation, *along = ppca_doubles(run, p * count);
  double *move = ppca_zeros(run, p);
  PPCA_TRY(ppca_allocated(run));
  ppca_multiply(p, count, p, ppca_plain(matrix, p), normal, along);
  ppca_add_multiply(p, p, count, -1, normal, ppca_transposed(along, p), matrix, p);
  ppca_multiply(p, count, p, ppca_plain(matrix, p), normal, along);
  ppca_add_multiply(p, p, count, -1, ppca_plain(along, p), ppca_transposed(search->normal, p),
                    matrix, p);
  ppca_add_product(p, count, 1, normal, search->level, move);
  const double n = search->sample->n;
  for (size_t j = 0; j < p; j++) {
    search->mean[j] += search->spread[j] * move[j];
    for (size_t i = j; i < p; i++)
      matrix[i + j * p] *= n * search->spread[i] * search->spread[j];
  }
  ppca_mirror(matrix, p);
  *moments = (ppca_moments){p, n, n, ppca_epsilon(search->distinct->matrix), search->mean, matrix};
  return PPCA_OK;
}

ppca_status ppca_find_hidden_relations(ppca_run *run, const ppca_sample *sample,
                                       const ppca_gap_rows *rows, ppca_moments *moments,
                                       bool *found) {
  const bool has_maximum = !isnan(sample->incomplete->saturated_loglik);
  double sum = NAN;
  PPCA_TRY(ppca_find_fixed_sum(run, sample, rows, &sum));
  *found = false;
  if (has_maximum && isnan(sum))
    return PPCA_OK;
  Search search = {sample, .distinct = &rows->distinct};
  PPCA_TRY(start_search(run, &search));
  if (!has_maximum)
    PPCA_TRY(search_columns(run, &search));
  if (!isnan(sum) && !is_noise_free(&search)) {
    memcpy(search.normal + search.count * sample->p, search.spread, sample->p * sizeof(double));
    search.level[search.count] = sum;
    for (size_t j = 0; j < sample->p; j++)
      search.level[search.count] -= search.mean[j];
    take_relation(&search);
  }
  *found = search.count > 0 && !is_noise_free(&search);
  return *found ? impose(run, &search, moments) : PPCA_OK;
}
