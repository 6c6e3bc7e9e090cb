/* From an analysis to the public selection. */
#include "model/model.h"

#include "fit/fit.h"

static void fill_tables(const ppca_lattice *lattice, ppca_selection *out) {
  for (size_t c = 0; c < lattice->structures; c++)
    for (size_t k = 0; k < lattice->levels; k++) {
      const size_t cell = ppca_cell(lattice, k, c), from = ppca_cell(lattice, k, lattice->twin[c]);
      const size_t s = lattice->partitions[c].count;
      const bool fitted = !isnan(lattice->score[from]);
      out->scores[cell] = lattice->score[from];
      out->loglik[cell] = lattice->loglik[from];
      out->bic[cell] = ppca_lattice_bic(lattice, k, lattice->twin[c]);
      out->posterior[cell] = cell == from ? ppca_lattice_weight(lattice, cell) : NAN;
      out->saturated[cell] = ppca_freedom(lattice->shape.p, k, s) == 0;
      out->converged[cell] = fitted && lattice->converged[from];
      out->heywood[cell] = fitted ? lattice->heywood[from] : 0;
    }
  ppca_normalise(out->posterior, lattice->levels * lattice->structures);
}

static ppca_status publish_flat_loadings(ppca_run *run, const ppca_sample *sample,
                                         ppca_prepared *prepared) {
  double *flat = NULL;
  prepared->fixed_count = sample->lost_count;
  prepared->fixed = ppca_keep(run, sample->total * sample->lost_count, sizeof(double));
  PPCA_TRY(ppca_flat_loadings(run, sample, &flat));
  for (size_t d = 0; d < sample->lost_count; d++)
    for (size_t j = 0; j < sample->p; j++)
      prepared->fixed[sample->columns[j] + d * sample->total] = flat[j + d * sample->p];
  return PPCA_OK;
}

ppca_status ppca_publish_selection(ppca_run *run, const ppca_analysis *analysis,
                                   ppca_selection **selection) {
  const ppca_sample *sample = analysis->sample;
  const ppca_lattice *lattice = &analysis->lattice;
  const size_t p = sample->p, cells = lattice->levels * lattice->structures;
  ppca_selection *out = ppca_keep(run, 1, sizeof *out);
  PPCA_TRY(ppca_allocated(run));
  *out = (ppca_selection){
      .k = ppca_winning_k(analysis),
      .structure = analysis->winner / lattice->levels,
      .levels = lattice->levels,
      .structures = lattice->structures,
      .scores = ppca_keep(run, cells, sizeof(double)),
      .loglik = ppca_keep(run, cells, sizeof(double)),
      .bic = ppca_keep(run, cells, sizeof(double)),
      .posterior = ppca_keep(run, cells, sizeof(double)),
      .saturated = ppca_keep(run, cells, sizeof(bool)),
      .converged = ppca_keep(run, cells, sizeof(bool)),
      .heywood = ppca_keep(run, cells, sizeof(size_t)),
      .n = sample->n,
      .p = sample->total,
      .used = p,
      .columns = ppca_keep_copy(run, sample->columns, p, sizeof(size_t)),
      .groups = ppca_keep(run, sample->total * lattice->structures, sizeof(size_t)),
      .eigenvalues = ppca_keep_copy(run, analysis->span.eigenvalues, p, sizeof(double)),
      .rank = analysis->span.rank,
      .resolved = analysis->span.resolved,
      .swapped = sample->swapped,
      .incomplete = sample->kind == PPCA_SAMPLE_INCOMPLETE,
      .solution = analysis->solution};
  const ppca_solution *winner = &analysis->solution;
  const size_t count = winner->count, size = sizeof(double);
  out->solution.psi = ppca_keep_copy(run, winner->psi, count, size);
  out->solution.mean = ppca_keep_copy(run, out->incomplete ? winner->mean : NULL, count, size);
  out->solution.W = ppca_keep_copy(run, out->incomplete ? winner->W : NULL, count * out->k, size);
  PPCA_TRY(ppca_publish_prepared(run, &sample->preparation.record, sample->total, &out->prepared));
  PPCA_TRY(ppca_allocated(run));
  if (sample->lost_count > 0 && ppca_winning_partition(analysis)->count > 1)
    PPCA_TRY(publish_flat_loadings(run, sample, &out->prepared));
  fill_tables(lattice, out);
  for (size_t c = 0; c < lattice->structures; c++)
    for (size_t j = 0; j < p; j++)
      out->groups[sample->columns[j] + c * sample->total] = lattice->partitions[c].group[j] + 1;
  *selection = out;
  return PPCA_OK;
}
