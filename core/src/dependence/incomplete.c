/* Linear relations among columns with missing cells.
 *
 * Where enough rows are complete, those show the relations, and the others must obey them.
 * Otherwise the partial correlations of a covariance estimate say which columns predict each other
 * best. Those few are observed together far more often than all are, and the rows that show them
 * decide. The estimate is then projected until it obeys what was found. */
#include "dependence/internal.h"

#include <string.h>

/* So many rows more than columns are needed before a relation among them is believed. */
enum { SPARE_ROWS = 10 };

/* The fewest rows that confirm a relation: one whose weights were fitted, and a plain total. */
enum { LEAST_ROWS = 20, LEAST_PLAIN_ROWS = 5 };

/* A squared residual this many times its rounding breaks a relation, even among 1e9 rows. */
static const double far_beyond = 1e4;

/* Added to the estimate's diagonal, in units of its noise: a little for the search, and for the
 * finder enough that no chance relation of the estimate leaves a wide eigengap. A rounded relation
 * is handed on with a variance far below that. */
static const double search_ridge = 1e-3, final_ridge = 1 / PPCA_WIDE_EIGENGAP;
static const double rounded_variance = 1e-6;

/* The final ridge and a rounded relation's variance stand this many times above the rounding of the
 * arithmetic. */
static const double clear_of_rounding = 500;

/* A unit vector is in the span of others if no more than this is left of it. */
static const double in_span = 1e-2;

typedef struct Search {
  const ppca_table *table;
  size_t p;
  ppca_observed_bits observed;
  double *mean, *sd, *precision;
  double noise; /* 1, or twice the estimate's median eigenvalue where that is small */
  /* The relations on z = (x - mean) / sd, made orthonormal: normal' z = level. The exact ones come
   * first. A compound one has more than one part. */
  size_t count, exact, compound;
  double *normal, *level;
} Search;

/* Some of the table's columns, the distinct rows that show them all, and their relations there. */
typedef struct Subset {
  size_t size, *members, height;
  uint64_t *rows;
  double *values; /* height x size */
  ppca_gramian gramian;
  ppca_dependence found;
} Subset;

static bool all_vary(const ppca_gramian *gramian) {
  for (size_t j = 0; j < gramian->count; j++)
    if (!(ppca_diagonal_entry(gramian, j) > gramian->rounding[j]))
      return false;
  return true;
}

/* Whether the incomplete rows obey dependent d wherever all its parts are observed. */
static bool relation_holds(const ppca_table *table, const ppca_gramian *gramian,
                           const ppca_dependence *found, size_t d) {
  const ppca_view *view = &table->distinct;
  for (size_t row = 0; row < view->matrix->rows; row++) {
    if (table->missing[row] == 0 || ppca_weight(view, row) == 0)
      continue;
    double residual = 0, rounding = 0;
    for (size_t b = 0; b <= found->rank; b++) {
      const bool part = b < found->rank;
      if (part && !found->is_part[b + d * found->rank])
        continue;
      const size_t i = part ? found->basis[b] : found->dependents[d];
      const double weight = part ? found->combination[b + d * found->rank] : -1;
      residual += weight * (ppca_element(view->matrix, row, view->columns[i]) - gramian->mean[i]) /
                  ppca_scale_of(gramian, i);
      rounding += weight * weight * ppca_rounding_of(gramian, i);
    }
    if (residual * residual > far_beyond * rounding)
      return false;
  }
  return true;
}

ppca_status ppca_complete_rows_suffice(ppca_run *run, const ppca_table *table,
                                       const ppca_gramian *complete, bool *suffice, bool *bounded) {
  size_t rows = 0;
  for (size_t row = 0; row < table->view.matrix->rows; row++)
    rows += table->missing[row] == 0 && ppca_weight(&table->distinct, row) > 0;
  *suffice = *bounded = false;
  if (rows <= complete->count || !all_vary(complete))
    return PPCA_OK;
  ppca_block *mark = ppca_mark(run);
  ppca_dependence found;
  PPCA_TRY(ppca_find_dependence(run, complete, &found));
  *suffice = rows >= complete->count + SPARE_ROWS;
  for (size_t d = 0; *suffice && d < found.count; d++) {
    *suffice = relation_holds(table, complete, &found, d);
    PPCA_TRY(ppca_poll(run));
  }
  *bounded = *suffice || found.count == 0;
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status start_subset(ppca_run *run, const Search *search, Subset *set) {
  *set = (Subset){.members = ppca_scratch(run, search->p, sizeof(size_t)),
                  .rows = ppca_scratch(run, search->observed.words, sizeof(uint64_t))};
  PPCA_TRY(ppca_allocated(run));
  memset(set->rows, UINT8_MAX, search->observed.words * sizeof(uint64_t));
  return PPCA_OK;
}

/* Adds column j, unless too few rows would be left. */
static bool add_member(const Search *search, size_t j, Subset *set) {
  const uint64_t *bits = search->observed.bits + j * search->observed.words;
  size_t rows = 0;
  for (size_t word = 0; word < search->observed.words; word++)
    rows += (size_t)__builtin_popcountll(set->rows[word] & bits[word]);
  if (rows <= set->size + SPARE_ROWS)
    return false;
  for (size_t word = 0; word < search->observed.words; word++)
    set->rows[word] &= bits[word];
  set->members[set->size++] = j;
  set->height = rows;
  return true;
}

static ppca_status gather_subset(ppca_run *run, const Search *search, Subset *set) {
  const ppca_view *all = &search->table->view;
  double *next = set->values = ppca_doubles(run, set->height * set->size);
  PPCA_TRY(ppca_allocated(run));
  for (size_t m = 0; m < set->size; m++)
    for (size_t word = 0; word < search->observed.words; word++)
      for (uint64_t bits = set->rows[word]; bits; bits &= bits - 1)
        *next++ = ppca_element(all->matrix, word * PPCA_BITS + (size_t)__builtin_ctzll(bits),
                               all->columns[set->members[m]]);
  return PPCA_OK;
}

/* Its gramian has the count 0 unless all members vary. */
static ppca_status measure_subset(ppca_run *run, const Search *search, Subset *set) {
  const ppca_matrix matrix = {.values = set->values, .rows = set->height, .columns = set->size};
  ppca_view view;
  ppca_moments moments;
  bool finite = false;
  PPCA_TRY(ppca_view_of(run, &matrix, NULL, &view));
  view.epsilon = search->table->view.epsilon;
  PPCA_TRY(ppca_moments_of(run, &view, &moments, &finite));
  PPCA_TRY(ppca_gramian_of(run, &moments, set->members, NULL, true, &set->gramian));
  set->gramian.count = finite && all_vary(&set->gramian) ? set->size : 0;
  return PPCA_OK;
}

/* Likewise, and unless there are two. */
static ppca_status read_subset(ppca_run *run, const Search *search, Subset *set) {
  if (set->size < 2)
    return PPCA_OK;
  PPCA_TRY(gather_subset(run, search, set));
  return measure_subset(run, search, set);
}

/* The relations at this tolerance, or for 0 the exact ones. */
static ppca_status find_in_subset(ppca_run *run, double tolerance, Subset *set) {
  if (set->gramian.count == 0)
    return PPCA_OK;
  return tolerance > 0 ? ppca_find_near_dependence(run, &set->gramian, tolerance, &set->found)
                       : ppca_find_dependence(run, &set->gramian, &set->found);
}

/* Whether it is no accident that other columns predict these values, which it sorts. There must be
 * `least_rows`, with an entropy of LEAST_BITS and two more for each doubling of
 * the columns. Two of all the columns then agree by chance in one table of 8000. */
static bool rules_out_chance(double *values, size_t count, size_t least_rows, size_t columns) {
  enum { LEAST_BITS = 12 };
  double entropy = 0;
  ppca_sort_descending(values, count);
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && values[end] == values[first])
      end++;
    entropy += (double)(end - first) * log2((double)count / (double)(end - first));
  }
  return count >= least_rows && entropy >= LEAST_BITS + 2 * log2((double)columns);
}

/* Takes on the relation in the next free normal and level, if the others do not imply it. */
static void take_relation(Search *search, size_t parts) {
  const double *normal = search->normal + search->count * search->p;
  const double before = sqrt(ppca_dot(search->p, normal, normal));
  if (ppca_gram_schmidt(search->normal, search->p, search->count, search->level) >
      in_span * before) {
    search->count++;
    search->compound += parts > 1;
  }
}

static void take_dependent(Search *search, const Subset *set) {
  const ppca_dependence *found = &set->found;
  double *normal =
      memset(search->normal + search->count * search->p, 0, search->p * sizeof *normal);
  search->level[search->count] = 0;
  for (size_t b = 0; b <= found->rank; b++) {
    const size_t i = b < found->rank ? found->basis[b] : found->dependents[0], j = set->members[i];
    const double weight = b < found->rank ? -found->combination[b] : 1;
    normal[j] = weight * search->sd[j];
    search->level[search->count] += weight * (set->gramian.mean[i] - search->mean[j]);
  }
  take_relation(search, found->rank);
}

/* Dependent d of a subset must hold in all the rows that show its own parts. */
static ppca_status confirm(ppca_run *run, Search *search, const Subset *set, size_t d,
                           double tolerance) {
  const ppca_dependence *found = &set->found;
  ppca_block *mark = ppca_mark(run);
  Subset parts;
  PPCA_TRY(start_subset(run, search, &parts));
  add_member(search, set->members[found->dependents[d]], &parts);
  for (size_t b = 0; b < found->rank; b++)
    if (found->is_part[b + d * found->rank])
      add_member(search, set->members[found->basis[b]], &parts);
  PPCA_TRY(read_subset(run, search, &parts));
  PPCA_TRY(find_in_subset(run, tolerance, &parts));
  if (parts.found.count == 1 && rules_out_chance(parts.values, parts.height, LEAST_ROWS, search->p))
    take_dependent(search, &parts);
  ppca_release(run, mark);
  return ppca_poll(run);
}

/* The search ends at noise-free data and imposes nothing, since the fits recognise those. */
static bool is_noise_free(const Search *search) {
  return ppca_is_low_rank(search->p - search->count, search->compound);
}

/* Tries column j with as many of its best predictors as the rows allow. `strength` has the squares
 * of its partial correlations, and is used up. *dependent says whether they had a relation. */
static ppca_status search_round(ppca_run *run, Search *search, size_t j, double *strength,
                                bool rounded, bool *dependent) {
  /* The few rows of a large subset understate the variance that rounding leaves. */
  const double allowance = 5;
  ppca_block *mark = ppca_mark(run);
  Subset set;
  PPCA_TRY(start_subset(run, search, &set));
  for (size_t next = j; strength[next] > 0 && add_member(search, next, &set);) {
    strength[next] = 0;
    for (size_t i = 0; i < search->p; i++)
      next = strength[i] > strength[next] ? i : next;
  }
  double tolerance = 0;
  PPCA_TRY(read_subset(run, search, &set));
  PPCA_TRY(find_in_subset(run, 0, &set));
  if (rounded && set.gramian.count > 0) {
    PPCA_TRY(ppca_near_tolerance(run, &set.gramian, NULL, set.found.rank, &tolerance));
    /* The factors can be most of a subset, whose wide gap then lies above the noise. */
    tolerance = PPCA_WIDE_EIGENGAP * tolerance < 2 * search->noise ? tolerance : 0;
    PPCA_TRY(ppca_find_near_dependence(run, &set.gramian, tolerance, &set.found));
  }
  *dependent = set.found.count > 0;
  for (size_t d = 0; d < set.found.count && !is_noise_free(search); d++)
    PPCA_TRY(confirm(run, search, &set, d, allowance * tolerance));
  ppca_release(run, mark);
  return ppca_poll(run);
}

/* Makes a subset of column j and those whose weight in its regression is at least half the largest.
 * `signs` gets the signs of these weights, and 0 for the other columns. */
static void take_heavy_columns(const Search *search, size_t j, double *signs, Subset *set) {
  const size_t p = search->p, words = search->observed.words;
  const double *K = search->precision + j * p;
  double largest = 0;
  for (size_t i = 0; i < p; i++)
    largest = i == j ? largest : fmax(largest, fabs(K[i]) / search->sd[i]);
  for (size_t i = 0; i < p; i++) {
    signs[i] = i != j && 2 * fabs(K[i]) > largest * search->sd[i] ? copysign(1, K[i]) : 0;
    if (i != j && signs[i] == 0)
      continue;
    set->members[set->size++] = i;
    for (size_t word = 0; word < words; word++)
      set->rows[word] &= search->observed.bits[word + i * words];
  }
  for (size_t word = 0; word < words; word++)
    set->height += (size_t)__builtin_popcountll(set->rows[word]);
}

/* A long total is seldom observed with all its parts. But if its weights in the estimate are about
 * equal in size, they are taken to be so, and then a few rows can confirm it. */
static ppca_status try_plain_total(ppca_run *run, Search *search, size_t j) {
  const size_t p = search->p;
  ppca_block *mark = ppca_mark(run);
  double *normal = search->normal + search->count * p;
  double *pairs = ppca_zeros(run, 2 * search->table->distinct.rows);
  Subset set;
  PPCA_TRY(start_subset(run, search, &set));
  take_heavy_columns(search, j, normal, &set);
  if (set.size > 3 && set.height >= LEAST_PLAIN_ROWS) {
    /* Two columns: the total, and the signed sum of its parts. */
    PPCA_TRY(gather_subset(run, search, &set));
    for (size_t m = 0; m < set.size; m++)
      for (size_t i = 0, column = set.members[m]; i < set.height; i++)
        pairs[i + (column == j ? 0 : set.height)] +=
            (column == j ? 1 : normal[column]) * set.values[i + m * set.height];
    Subset two = {2, (size_t[]){0, 1}, set.height, .values = pairs};
    PPCA_TRY(measure_subset(run, search, &two));
    PPCA_TRY(find_in_subset(run, 0, &two));
    if (two.found.count == 1 && rules_out_chance(pairs, set.height, LEAST_PLAIN_ROWS, 1)) {
      normal[j] = -two.gramian.matrix[1] / two.gramian.matrix[0];
      search->level[search->count] =
          two.gramian.mean[1] + normal[j] * two.gramian.mean[0] - ppca_dot(p, normal, search->mean);
      for (size_t i = 0; i < p; i++)
        normal[i] *= search->sd[i];
      take_relation(search, set.size - 1);
    }
  }
  ppca_release(run, mark);
  return PPCA_OK;
}

/* A column is tried if it has a partial correlation beyond the largest that chance gives.
 * Noise-free columns have none, and all are dependent. So the first is tried too, and any after a
 * success. */
static ppca_status search_columns(ppca_run *run, Search *search, bool rounded) {
  const size_t p = search->p;
  const double *K = search->precision, rows = (double)search->table->view.rows, least_freedom = 30;
  const double observed = 1 - (double)ppca_missing_cells(search->table) / rows / (double)p;
  const double freedom = fmax(rows * observed * observed - (double)p, least_freedom);
  const double t = sqrt(2 * log((double)p)) + 0.5;
  double *strength = ppca_doubles(run, p);
  bool dependent = !rounded;
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p && !is_noise_free(search); j++) {
    double strongest = 0;
    for (size_t i = 0; i < p; i++) {
      strength[i] = K[i + j * p] * K[i + j * p] / (K[i + i * p] * K[j + j * p]);
      strongest = i != j && strength[i] > strongest ? strength[i] : strongest;
    }
    if (!dependent && !(strongest > t * t / (t * t + freedom)))
      continue;
    PPCA_TRY(search_round(run, search, j, strength, rounded, &dependent));
    if (!rounded && !is_noise_free(search))
      PPCA_TRY(try_plain_total(run, search, j));
  }
  return PPCA_OK;
}

/* The sum of all columns is held against what their unique variances would give it. Three complete
 * rows can show that it is fixed: their sums must vary a hundred times less, and by chance do so
 * once in 1e4 times. Failing that, the estimate may show it. */
static void search_whole_sum(Search *search, const double *correlation, bool rounded) {
  const double chance = 1e-4,
               tie = 1 / 6.28; /* whole numbers tie like normal ones of this variance */
  const size_t p = search->p;
  const ppca_row_sums sums = ppca_sum_complete_rows(search->table);
  double unique = 0, estimated = 0, level = 0, squares = 0;
  for (size_t j = 0; j < p; j++) {
    unique += search->sd[j] * search->sd[j] / search->precision[j + j * p];
    estimated += search->sd[j] * ppca_dot(p, search->sd, correlation + j * p);
    squares +=
        ppca_rounding_variance(search->table->view.epsilon, search->mean[j], pow(search->sd[j], 2));
    level -= search->mean[j];
  }
  const double freedom = sums.count - 1, scatter = fmax(sums.scatter, sums.whole ? tie : 0);
  const bool steady = p > 2 && freedom > 1 &&
                      PPCA_WIDE_EIGENGAP * sums.scatter < unique * freedom &&
                      1 - ppca_chi_square_tail(scatter / unique, freedom) < chance;
  const bool exact = freedom > 0 && sums.scatter <= far_beyond * squares * freedom;
  if (exact == rounded || !(steady || ppca_is_fixed_sum(estimated, unique, p)))
    return;
  memcpy(search->normal + search->count * p, search->sd, p * sizeof(double));
  search->level[search->count] = sums.count > 0 ? level + sums.mean : 0;
  take_relation(search, p - 1);
}

static ppca_status impose(ppca_run *run, const Search *search, double *matrix,
                          ppca_moments *moments) {
  const ppca_view *view = &search->table->view;
  const size_t p = search->p, count = search->count;
  const double least = clear_of_rounding * ppca_arithmetic_tolerance(p);
  double *move = ppca_zeros(run, p);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < p; j++)
    matrix[j + j * p] += fmax(final_ridge * search->noise, least);
  PPCA_TRY(ppca_project_covariance(
      run, &(ppca_null_space){p, count, search->normal, search->normal}, matrix));
  ppca_add_square(p, count - search->exact, fmax(rounded_variance * search->noise, least),
                  ppca_plain(search->normal + search->exact * p, p), matrix, p);
  ppca_add_product(p, count, 1, ppca_plain(search->normal, p), search->level, move);
  for (size_t j = 0; j < p; j++) {
    search->mean[j] += search->sd[j] * move[j];
    for (size_t i = j; i < p; i++)
      matrix[i + j * p] *= view->n * search->sd[i] * search->sd[j];
  }
  ppca_mirror(matrix, p);
  *moments = (ppca_moments){p, view->n, (double)view->rows, view->epsilon, search->mean, matrix};
  return PPCA_OK;
}

static bool invert_with_ridge(const double *correlation, double ridge, const Search *search) {
  const size_t p = search->p;
  memcpy(search->precision, correlation, p * p * sizeof *correlation);
  for (size_t j = 0; j < p; j++)
    search->precision[j + j * p] += ridge;
  return !isnan(ppca_invert_definite(search->precision, p));
}

/* A relation shows only in the noise, which the ridge must not swamp. It swamps about
 * ridge trace(K) directions. Where those are many, the median eigenvalue measures the noise. */
static ppca_status set_precision(ppca_run *run, double *correlation, Search *search,
                                 bool *definite) {
  const size_t p = search->p;
  double ridge = search_ridge, swamped = 0;
  *definite = invert_with_ridge(correlation, ridge, search);
  for (size_t j = 0; *definite && j < p; j++)
    swamped += ridge * search->precision[j + j * p];
  if (swamped > (double)p / 8) {
    const ppca_axes axes = {.values = ppca_doubles(run, p)};
    PPCA_TRY(ppca_allocated(run));
    PPCA_TRY(ppca_principal_axes_of(run, correlation, p, &axes));
    search->noise = fmin(2 * axes.values[p / 2], 1);
    ridge = fmax(search_ridge * search->noise, ppca_arithmetic_tolerance(p));
    *definite = invert_with_ridge(correlation, ridge, search);
  }
  for (size_t j = 0; j < p; j++)
    correlation[j + j * p] += ridge;
  return PPCA_OK;
}

ppca_status ppca_search_relations(ppca_run *run, const ppca_table *table, double *correlation,
                                  ppca_moments *moments) {
  const size_t p = table->view.p;
  Search search = {table, p, .mean = ppca_doubles(run, p), .sd = ppca_doubles(run, p), .noise = 1};
  ppca_block *mark = ppca_mark(run);
  search.normal = ppca_doubles(run, p * (p + 1));
  search.level = ppca_doubles(run, p + 1);
  search.precision = ppca_doubles(run, p * p);
  PPCA_TRY(ppca_observed_bits_of(run, &table->distinct, &search.observed));
  for (size_t j = 0; j < p; j++) {
    search.mean[j] = table->summary[table->view.columns[j]].mean;
    search.sd[j] = sqrt(table->summary[table->view.columns[j]].variance);
  }
  bool definite = false;
  PPCA_TRY(set_precision(run, correlation, &search, &definite));
  for (size_t rounded = 0; definite && rounded < 2; rounded++) {
    search.exact = search.count;
    PPCA_TRY(search_columns(run, &search, rounded));
    search_whole_sum(&search, correlation, rounded);
  }
  moments->p = 0;
  if (search.count > 0 && !is_noise_free(&search))
    PPCA_TRY(impose(run, &search, correlation, moments));
  ppca_release(run, mark);
  return PPCA_OK;
}
