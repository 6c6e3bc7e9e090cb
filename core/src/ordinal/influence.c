/* The influence of a row on each latent correlation. For two ordinal columns it depends only on the
 * row's cell (a, b). With u the cell's score in rho, I the information, and m the cross-information
 * of rho and a cumulative share P of either column (Muthen, 1984),
 *
 *   g_ab = (u_ab - sum over thresholds t of m_t (1[category <= t] - P_t)) / I
 *
 * Any other pair has that of a correlation of scores, x_i x_j - rho (h_i + h_j). For a continuous
 * column x is standardised, and h = x^2 / 2. For an item x is its normal score over its attenuation
 * a, and h has the row's influence on a as well. */
#include "ordinal/internal.h"

#include <string.h>

/* Cells that are less probable have no digits left in their scores. */
static const double least_probability = 1e-200;

typedef struct Pass {
  const ppca_latent_influence *influence;
  bool fitted;
} Pass;

double ppca_influence_size(const ppca_item_set *items) {
  double size = 0, before = 0;
  for (size_t j = 0; j < items->view.p; j++) {
    const double cells = items->item[j].categories > 0 ? (double)items->item[j].categories + 1 : 0;
    size += cells * before;
    before += cells;
  }
  return size;
}

/* The thresholds' part of the influence, for each category of x and 0 for a missing one.
 * `cell_scores` has count u / P for each cell, `step` apart along x and `across` apart along y. */
static void threshold_terms(const ppca_item *x, const ppca_item *y, double rho,
                            const double *cell_scores, size_t step, size_t across, double *terms) {
  const double spread = sqrt(1 - rho * rho);
  double share = 0;
  memset(terms, 0, (x->categories + 1) * sizeof *terms);
  for (size_t t = 0; t + 1 < x->categories; t++) {
    const double mean = rho * x->thresholds[t], *cut = y->thresholds - 1;
    double cross = 0;
    for (size_t b = 0; b < y->categories; b++)
      cross += ppca_normal_between((cut[b] - mean) / spread, (cut[b + 1] - mean) / spread) *
               (cell_scores[t * step + b * across] - cell_scores[(t + 1) * step + b * across]);
    share += x->shares[t];
    for (size_t a = 0; a < x->categories; a++)
      terms[a] += cross * ((a <= t) - share) / x->count;
  }
}

/* Sets g to the scores, and returns the information. If `fitted`, the counts of the complete cells
 * become those that are expected. *score is the total of the observed ones. */
static double score_cells(const ppca_contingency *table, double rho, double shared, bool fitted,
                          double *g, double *cell_scores, double *score) {
  double information = 0;
  ppca_set_corners(table, rho);
  for (size_t b = 0; b < table->y->categories; b++)
    for (size_t a = 0, at = b * table->lead; a < table->x->categories; a++, at++) {
      double derivative[2];
      const double mass =
          fmax(ppca_cell_probability(table, a, b, rho, derivative), least_probability);
      g[at] = mass > least_probability ? derivative[0] / mass : 0;
      *score += table->counts[at] * g[at];
      table->counts[at] = fitted ? shared * mass : table->counts[at];
      cell_scores[at] = table->counts[at] * g[at] / mass;
      information += table->counts[at] * g[at] * g[at];
    }
  return fmax(information, least_probability);
}

static ppca_status ordinal_pair(ppca_run *run, const Pass *pass, size_t i, size_t j) {
  const ppca_latent_influence *out = pass->influence;
  const size_t at = i + j * out->latent->items->view.p;
  const double n = out->latent->items->view.n, rho = out->correlations[at];
  const double shared = ppca_rows_shared(&out->latent->mehler->sums, i, j);
  ppca_contingency table;
  PPCA_TRY(ppca_contingency_of(run, out->latent, i, j, &table));
  const size_t lead = table.lead, size = lead * (table.y->categories + 1);
  double *g = ppca_zeros(run, size), *cell_scores = ppca_zeros(run, size), score = 0;
  PPCA_TRY(ppca_allocated(run));
  double x_terms[PPCA_MAX_CATEGORIES + 1], y_terms[PPCA_MAX_CATEGORIES + 1];
  const double information = score_cells(&table, rho, shared, pass->fitted, g, cell_scores, &score);
  threshold_terms(table.x, table.y, rho, cell_scores, 1, lead, x_terms);
  threshold_terms(table.y, table.x, rho, cell_scores, lead, 1, y_terms);
  out->step[at] = score / information;
  for (size_t cell = 0; cell < size; cell++) {
    const size_t a = cell % lead, b = cell / lead;
    const double own = n / information * (g[cell] - x_terms[a] - y_terms[b]);
    out->variance[at] += table.counts[cell] * own * own / n;
    g[cell] =
        own - (a < table.x->categories && b < table.y->categories ? out->step[at] * n / shared : 0);
  }
  if (out->tables)
    memcpy(out->tables + out->start[at], g, size * sizeof *g);
  return PPCA_OK;
}

/* The variance is near that of normal columns, which is enough for a weight. */
static void other_pair(const ppca_latent_influence *out, size_t i, size_t j) {
  const ppca_item_set *items = out->latent->items;
  const size_t at = i + j * items->view.p;
  const double a = items->item[i].attenuation * items->item[j].attenuation,
               left = 1 - out->correlations[at] * out->correlations[at];
  out->step[at] = ppca_mehler_correlation(out->latent->mehler, i, j) - out->correlations[at];
  out->variance[at] = left * (left + 1 / (a * a) - 1) * items->view.n /
                      ppca_rows_shared(&out->latent->mehler->sums, i, j);
}

static ppca_status column_of_pairs(ppca_run *run, void *context, size_t j, double *sum) {
  (void)sum;
  const Pass *pass = context;
  const ppca_latent *latent = pass->influence->latent;
  const size_t p = latent->items->view.p;
  const double least_variance = 1e-6;
  ppca_block *mark = ppca_mark(run);
  for (size_t i = j + 1; i < p; i++) {
    if (latent->category[i] && latent->category[j])
      PPCA_TRY(ordinal_pair(run, pass, i, j));
    else
      other_pair(pass->influence, i, j);
    /* An empty corner can hide the variance, which is never far below that of Pearson's. */
    const double left = 1 - pow(pass->influence->correlations[i + j * p], 2);
    double *variance = &pass->influence->variance[i + j * p];
    *variance = fmax(*variance, fmax(left * left / 2, least_variance));
    ppca_release(run, mark);
  }
  return ppca_poll(run);
}

ppca_status ppca_latent_influence_of(ppca_run *run, const ppca_latent *latent, const double *at,
                                     bool fitted, bool tables, ppca_latent_influence *influence) {
  const ppca_item_set *items = latent->items;
  const size_t p = items->view.p;
  *influence = (ppca_latent_influence){latent, at,  ppca_zeros(run, p * p), ppca_zeros(run, p * p),
                                       NULL,   NULL};
  if (tables) {
    influence->start = ppca_scratch(run, p * p, sizeof(size_t));
    influence->tables = ppca_doubles(run, (size_t)ppca_influence_size(items));
  }
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0, next = 0; tables && j < p; j++)
    for (size_t i = j + 1; i < p; i++) {
      influence->start[i + j * p] = next;
      if (latent->category[i] && latent->category[j])
        next += (items->item[i].categories + 1) * (items->item[j].categories + 1);
    }
  return ppca_parallel(
      run, &(ppca_loop){.task = column_of_pairs,
                        .context = &(Pass){influence, fitted},
                        .count = p,
                        .work = (double)(p * items->ordinal) * ((double)items->view.rows + 2e4),
                        .stage = "sampling variances"});
}

void ppca_inverse_variance_weights(double *variance, size_t p) {
  for (size_t j = 0; j < p; j++)
    for (size_t i = j + 1; i < p; i++)
      variance[j + i * p] = variance[i + j * p] = 1 / variance[i + j * p];
}

/* h of each category: half of s^2 and of the influence on a^2, over a^2, for the latent means s. */
static void item_halves(const ppca_item *item, double *half) {
  const double a = item->attenuation;
  double share = 0;
  for (size_t c = 0; c < item->categories; c++)
    half[c] = item->scores[c] * item->scores[c] / 2;
  for (size_t t = 0; t + 1 < item->categories; t++) {
    const double low = a * item->scores[t], high = a * item->scores[t + 1];
    const double slope = (high - low) * (low + high - 2 * item->thresholds[t]) / (a * a);
    share += item->shares[t];
    for (size_t c = 0; c < item->categories; c++)
      half[c] += slope * ((c <= t) - share) / 2;
  }
  half[item->categories] = NAN;
}

/* x and h of a column, with h NaN in a missing cell. */
static void read_scores(const ppca_latent *latent, size_t j, size_t first, size_t count, double *x,
                        double *h) {
  const ppca_view *view = &latent->items->view;
  const ppca_item *item = &latent->items->item[j];
  double half[PPCA_MAX_CATEGORIES + 1];
  ppca_read(view->matrix, view->columns[j], first, count, h);
  ppca_item_scores(item, h, count, x);
  if (item->categories > 0)
    item_halves(item, half);
  for (size_t r = 0; r < count; r++) {
    const double own =
        item->categories > 0 ? half[latent->category[j][first + r]] : x[r] * x[r] / 2;
    h[r] = isnan(h[r]) || ppca_weight(view, first + r) == 0 ? NAN : own;
    x[r] /= item->attenuation;
  }
}

static void read_pair(const ppca_latent_influence *influence, size_t i, size_t j, size_t first,
                      size_t count, const double *scores, double *restrict out) {
  const ppca_latent *latent = influence->latent;
  const size_t p = latent->items->view.p, at = i + j * p;
  if (latent->category[i] && latent->category[j]) {
    const uint8_t *a = latent->category[i] + first, *b = latent->category[j] + first;
    const size_t lead = latent->items->item[i].categories + 1;
    const double *table = influence->tables + influence->start[at];
    for (size_t r = 0; r < count; r++)
      out[r] = table[a[r] + b[r] * lead];
    return;
  }
  const double *x = scores + 2 * i * count, *y = scores + 2 * j * count;
  const double rho = influence->correlations[at] + influence->step[at];
  const double gain = latent->items->view.n / ppca_rows_shared(&latent->mehler->sums, i, j);
  for (size_t r = 0; r < count; r++) {
    const double own = gain * (x[r] * y[r] - rho * (x[count + r] + y[count + r]));
    out[r] = isnan(own) ? 0 : own;
  }
}

ppca_status ppca_read_influence(ppca_run *run, const ppca_latent_influence *influence, size_t first,
                                size_t count, double *out) {
  const ppca_item_set *items = influence->latent->items;
  const size_t p = items->view.p;
  double *scores = ppca_doubles(run, 2 * p * count);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; items->ordinal < p && j < p; j++)
    read_scores(influence->latent, j, first, count, scores + 2 * j * count,
                scores + (2 * j + 1) * count);
  for (size_t j = 0; j < p; j++) {
    memset(out, 0, count * sizeof *out);
    out += count;
    for (size_t i = j + 1; i < p; i++, out += count)
      read_pair(influence, i, j, first, count, scores, out);
  }
  return PPCA_OK;
}
