/* What derived columns and fixed sums say about the missing cells of a row. */
#include "model/model.h"

#include <math.h>

/* A relation adds nothing once the earlier ones leave less than this share of its length. */
static const double least_new_length = 1e-5;

/* A weight of 1 and equal means, to the rounding of a fit. */
static const double same = 1e-12;

static void add_derived(const ppca_model *model, const double *spread, size_t d, double *weights,
                        size_t *copy_of) {
  const size_t p = model->used;
  for (size_t j = 0; j < p; j++)
    weights[j] = model->combination[j + d * p];
  const size_t part = ppca_clean_weights(spread, p, weights);
  const double mean = model->mu[model->derived[d]];
  const bool copy =
      part != PPCA_NONE && fabs(weights[part] - 1) < same &&
      fabs(mean - model->mu[model->columns[part]]) < same * (spread[part] + fabs(mean));
  *copy_of = copy ? model->columns[part] : PPCA_NONE;
}

ppca_status ppca_relations_of(ppca_run *run, const ppca_model *model,
                              const ppca_whitened_model *whitening, ppca_relations *relations) {
  const size_t p = model->used, nuisance = whitening->nuisance,
               count = nuisance + model->derived_count;
  *relations = (ppca_relations){count, ppca_doubles(run, p * count),
                                ppca_scratch(run, model->derived_count, sizeof(size_t))};
  if (count == 0)
    return ppca_allocated(run);
  double *spread = NULL, *weights = relations->weights;
  PPCA_TRY(ppca_model_deviations(run, model, &spread));
  for (size_t j = 0; j < p; j++)
    spread[j] *= model->scale[model->columns[j]];
  const double *sums = run->options->fixed_sums;
  for (size_t at = 0; at < p * nuisance; at++) {
    const size_t column = model->columns[at % p];
    weights[at] = sums ? sums[column + at / p * model->p] / model->scale[column]
                       : whitening->basis[at] * whitening->unit[at % p];
  }
  for (size_t h = 0; h < nuisance; h++)
    ppca_clean_weights(spread, p, weights + h * p);
  for (size_t d = 0; d < model->derived_count; d++)
    add_derived(model, spread, d, weights + (nuisance + d) * p, &relations->copy_of[d]);
  for (size_t at = 0; at < p * count; at++)
    weights[at] *= whitening->unit[at % p];
  return PPCA_OK;
}

/* Takes on the next direction and the value that it is known to have, if it adds to the others. */
static void admit(ppca_revealed *revealed, size_t count, double value) {
  const double *next = revealed->directions + revealed->count * count;
  const double whole = sqrt(ppca_dot(count, next, next));
  revealed->values[revealed->count] = value;
  const double left =
      ppca_gram_schmidt(revealed->directions, count, revealed->count, revealed->values);
  if (left > least_new_length * whole) {
    revealed->count++;
    revealed->logdet += 2 * log(left);
  }
}

ppca_status ppca_reveal(ppca_run *run, const ppca_whitened_model *whitening,
                        const ppca_relations *relations, const ppca_pattern_solver *pattern,
                        const double *row, const double *totals, ppca_revealed *revealed) {
  const size_t p = whitening->p, rank = whitening->rank, count = pattern->count;
  const size_t most = ppca_min(relations->count, count);
  *revealed = (ppca_revealed){.directions = ppca_doubles(run, count * most),
                              .values = ppca_doubles(run, most),
                              .loadings = ppca_zeros(run, rank * most)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t d = 0; d < relations->count && revealed->count < most; d++) {
    const double *weights = relations->weights + d * p;
    if (isnan(totals[d]))
      continue;
    for (size_t a = 0; a < count; a++)
      revealed->directions[a + revealed->count * count] = weights[pattern->missing[a]];
    admit(revealed, count, totals[d] - ppca_dot(p, weights, row));
  }
  for (size_t c = 0; c < revealed->count; c++)
    for (size_t h = 0; h < rank; h++)
      for (size_t a = 0; a < count; a++)
        revealed->loadings[h + c * rank] +=
            revealed->directions[a + c * count] * whitening->basis[pattern->missing[a] + h * p];
  return PPCA_OK;
}

void ppca_impose_revealed(const ppca_revealed *revealed, double *predictions, size_t count) {
  for (size_t c = 0; c < revealed->count; c++) {
    const double *direction = revealed->directions + c * count;
    const double miss = revealed->values[c] - ppca_dot(count, direction, predictions);
    for (size_t a = 0; a < count; a++)
      predictions[a] += miss * direction[a];
  }
}
