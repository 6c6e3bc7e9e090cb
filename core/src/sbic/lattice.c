/* The candidate models (k, noise structure), in which one lies in another if it has no more
 * components and coarser noise groups. They are scored by the recursion in that order, and those
 * that are not fitted get an upper bound. */
#include "sbic/sbic.h"

#include <math.h>

static ppca_status order_structures(ppca_run *run, ppca_lattice *lattice, size_t used) {
  const size_t count = lattice->structures;
  const ppca_partition *partitions = lattice->partitions;
  for (size_t e = 0; e < count; e++)
    for (size_t c = 0; c < count; c++)
      PPCA_TRY(ppca_partition_refines(run, &partitions[c], &partitions[e], used,
                                      &lattice->refines[c + e * count]));
  for (size_t c = 0; c < count; c++) {
    size_t twin = 0;
    while (!(ppca_refines(lattice, c, twin) && ppca_refines(lattice, twin, c)))
      twin++;
    lattice->twin[c] = twin;
    if (twin != c)
      continue;
    size_t place = lattice->distinct++;
    for (; place > 0 && partitions[lattice->order[place - 1]].count > partitions[c].count; place--)
      lattice->order[place] = lattice->order[place - 1];
    lattice->order[place] = c;
  }
  return PPCA_OK;
}

static ppca_status read_prior(ppca_run *run, ppca_lattice *lattice) {
  const ppca_options *options = run->options;
  if (!options->prior)
    return PPCA_OK;
  if (options->prior_rows < lattice->levels ||
      (options->prior_columns != 1 && options->prior_columns != lattice->structures))
    return PPCA_FAIL(run, PPCA_ERROR_SIZE,
                     "the prior is %zu x %zu, but needs %zu rows (k = 0 to %zu), and one column or "
                     "one for each noise structure",
                     options->prior_rows, options->prior_columns, lattice->levels,
                     lattice->levels - 1);
  for (size_t c = 0; c < lattice->structures; c++)
    for (size_t k = 0; k < lattice->levels; k++) {
      const double weight = options->prior[k + c % options->prior_columns * options->prior_rows];
      if (!(weight > 0 && isfinite(weight)))
        return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                         "the prior weight in row %zu must be positive and finite", k + 1);
      lattice->log_prior[ppca_model_index(lattice, k, c)] = log(weight);
    }
  return PPCA_OK;
}

ppca_status ppca_lattice_init(ppca_run *run, ppca_lattice *lattice, const size_t *columns,
                              size_t used, size_t total) {
  const size_t *labels = run->options->groups;
  const size_t count = labels ? run->options->structures : 1, cells = lattice->levels * count;
  lattice->structures = count;
  lattice->distinct = 0;
  lattice->partitions = ppca_scratch(run, count, sizeof(ppca_partition));
  lattice->twin = ppca_scratch(run, count, sizeof(size_t));
  lattice->order = ppca_scratch(run, count, sizeof(size_t));
  lattice->refines = ppca_scratch(run, count, count * sizeof(bool));
  lattice->log_prior = ppca_zeros(run, cells);
  lattice->loglik = ppca_doubles(run, cells);
  lattice->score = ppca_doubles(run, cells);
  lattice->converged = ppca_scratch_zeros(run, cells, sizeof(bool));
  lattice->heywood = ppca_scratch_zeros(run, cells, sizeof(size_t));
  lattice->scratch = (ppca_submodels){0, ppca_doubles(run, cells), ppca_doubles(run, cells)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < cells; i++)
    lattice->loglik[i] = lattice->score[i] = NAN;
  for (size_t c = 0; c < count; c++)
    PPCA_TRY(ppca_partition_from(run, labels ? labels + c * total : NULL, columns, used,
                                 &lattice->partitions[c]));
  PPCA_TRY(order_structures(run, lattice, used));
  return read_prior(run, lattice);
}

double ppca_log_posterior(const ppca_lattice *lattice, size_t cell) {
  return lattice->score[cell] + lattice->log_prior[cell];
}

/* The scored proper submodels of (k, c) that have fewer than `limit` components. */
static const ppca_submodels *submodels(ppca_lattice *lattice, size_t k, size_t c, size_t limit) {
  const size_t own = ppca_model_index(lattice, k, c), s = lattice->partitions[c].count;
  const double log_n = log(lattice->shape.n);
  lattice->scratch.count = 0;
  for (size_t place = 0; place < lattice->distinct; place++) {
    const size_t e = lattice->order[place];
    for (size_t r = lattice->first; ppca_refines(lattice, c, e) && r < limit; r++) {
      const size_t cell = ppca_model_index(lattice, r, e);
      if (cell != own && !isnan(lattice->score[cell]))
        ppca_add_submodel(&lattice->scratch,
                          ppca_log_posterior(lattice, cell) - lattice->log_prior[own],
                          ppca_sbic_penalty(&lattice->shape, log_n, k, r, s));
    }
  }
  return &lattice->scratch;
}

void ppca_lattice_score(ppca_lattice *lattice, size_t from, size_t to) {
  const double log_n = log(lattice->shape.n);
  for (size_t k = ppca_max(from, lattice->first); k < to; k++)
    for (size_t place = 0; place < lattice->distinct; place++) {
      const size_t c = lattice->order[place], cell = ppca_model_index(lattice, k, c);
      const double penalty =
          ppca_sbic_penalty(&lattice->shape, log_n, k, k, lattice->partitions[c].count);
      lattice->score[cell] = isnan(lattice->loglik[cell])
                                 ? NAN
                                 : ppca_recursion_step(lattice->loglik[cell], penalty,
                                                       submodels(lattice, k, c, k + 1));
    }
}

size_t ppca_lattice_best(const ppca_lattice *lattice) {
  size_t best = PPCA_NONE;
  double top = -INFINITY;
  for (size_t k = lattice->first; k < lattice->levels; k++)
    for (size_t place = 0; place < lattice->distinct; place++) {
      const size_t cell = ppca_model_index(lattice, k, lattice->order[place]);
      if (ppca_log_posterior(lattice, cell) > top) {
        top = ppca_log_posterior(lattice, cell);
        best = cell;
      }
    }
  return best;
}

double ppca_lattice_bic(const ppca_lattice *lattice, size_t k, size_t c) {
  return lattice->loglik[ppca_model_index(lattice, k, c)] -
         ppca_bic_penalty(&lattice->shape, k, lattice->partitions[c].count);
}

static double best_bic(const ppca_lattice *lattice) {
  double best = -INFINITY;
  for (size_t c = 0; c < lattice->structures; c++)
    for (size_t k = lattice->first; k < lattice->levels; k++)
      best = fmax(best, ppca_lattice_bic(lattice, k, c));
  return best;
}

/* L is a weighted mean of the P_ij. Those of the unfitted submodels are the smallest, so leaving
 * them out can only raise it, as can a ceiling on the likelihood in place of the model's own. */
bool ppca_lattice_exhausted(ppca_lattice *lattice, size_t c, size_t fitted, const double *ceiling) {
  const double negligible = log(1e-6);
  if (fitted >= lattice->levels)
    return true;
  const size_t best = ppca_lattice_best(lattice);
  if (best == PPCA_NONE)
    return false;
  const double bic = best_bic(lattice);
  for (size_t k = fitted; k < lattice->levels; k++) {
    if (ceiling[k] - ppca_bic_penalty(&lattice->shape, k, lattice->partitions[c].count) > bic)
      return false;
    const ppca_submodels *below = submodels(lattice, k, c, fitted);
    const double bound = ceiling[k] + ppca_log_sum_exp(below->log_penalised, below->count) -
                         ppca_log_sum_exp(below->log_weight, below->count);
    if (!(bound + lattice->log_prior[ppca_model_index(lattice, k, c)] <
          ppca_log_posterior(lattice, best) + negligible))
      return false;
  }
  return true;
}

ppca_status ppca_best_isotropic_score(ppca_run *run, const ppca_spectrum *spectrum, double *score) {
  const ppca_options uniform = {0};
  ppca_run plain = ppca_nested_run(run, &uniform, 0);
  ppca_lattice lattice = {*spectrum, .levels = spectrum->p};
  ppca_block *mark = ppca_mark(run);
  PPCA_TRY(ppca_lattice_init(&plain, &lattice, NULL, spectrum->p, spectrum->p));
  ppca_isotropic_loglik(spectrum, lattice.levels, lattice.loglik);
  ppca_lattice_score(&lattice, 0, lattice.levels);
  const size_t best = ppca_lattice_best(&lattice);
  *score = (best == PPCA_NONE ? -INFINITY : lattice.score[best]) - ppca_saturated_loglik(spectrum);
  ppca_release(run, mark);
  return PPCA_OK;
}
