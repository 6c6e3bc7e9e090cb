/* From an analysis to the public selection. */
#include "model/model.h"

/* The winner of least squares has no score. */
static void fill_tables(const ppca_lattice *lattice, size_t winner, ppca_selection *out) {
  for (size_t c = 0; c < lattice->structures; c++)
    for (size_t k = 0; k < lattice->levels; k++) {
      const size_t cell = ppca_model_index(lattice, k, c),
                   from = ppca_model_index(lattice, k, lattice->twin[c]);
      const size_t s = lattice->partitions[c].count;
      const bool fitted = from == winner || !isnan(lattice->score[from]);
      out->scores[cell] = lattice->score[from];
      out->loglik[cell] = lattice->loglik[from];
      out->bic[cell] = ppca_lattice_bic(lattice, k, lattice->twin[c]);
      out->posterior[cell] = cell == from ? ppca_log_posterior(lattice, cell) : NAN;
      out->saturated[cell] = ppca_degrees_of_freedom(lattice->shape.p, k, s) == 0;
      out->converged[cell] = fitted && lattice->converged[from];
      out->heywood[cell] = fitted ? lattice->heywood[from] : 0;
    }
  ppca_softmax(out->posterior, lattice->levels * lattice->structures);
}

/* From the columns used to all. */
static double *keep_basis(ppca_run *run, const ppca_sample *sample, const double *basis) {
  double *kept = ppca_output(run, sample->plan.total * sample->null.count, sizeof *kept);
  for (size_t at = 0; kept && at < sample->p * sample->null.count; at++)
    kept[sample->columns[at % sample->p] + at / sample->p * sample->plan.total] = basis[at];
  return kept;
}

ppca_status ppca_publish_selection(ppca_run *run, const ppca_analysis *analysis,
                                   ppca_selection **selection) {
  const ppca_sample *sample = analysis->sample;
  const ppca_lattice *lattice = &analysis->lattice;
  const size_t p = sample->p, cells = lattice->levels * lattice->structures;
  ppca_selection *out = ppca_output(run, 1, sizeof *out);
  PPCA_TRY(ppca_allocated(run));
  *out = (ppca_selection){
      .k = ppca_winning_k(analysis),
      .structure = analysis->winner / lattice->levels,
      .levels = lattice->levels,
      .structures = lattice->structures,
      .scores = ppca_output(run, cells, sizeof(double)),
      .loglik = ppca_output(run, cells, sizeof(double)),
      .bic = ppca_output(run, cells, sizeof(double)),
      .posterior = ppca_output(run, cells, sizeof(double)),
      .saturated = ppca_output(run, cells, sizeof(bool)),
      .converged = ppca_output(run, cells, sizeof(bool)),
      .heywood = ppca_output(run, cells, sizeof(size_t)),
      .n = sample->n,
      .p = sample->plan.total,
      .used = p,
      .columns = ppca_output_copy(run, sample->columns, p, sizeof(size_t)),
      .groups = ppca_output(run, sample->plan.total * lattice->structures, sizeof(size_t)),
      .eigenvalues = ppca_output_copy(run, analysis->rank_info.eigenvalues, p, sizeof(double)),
      .rank = analysis->rank_info.rank,
      .resolved = analysis->rank_info.resolved,
      .swapped = sample->swapped,
      .incomplete = sample->kind == PPCA_SAMPLE_INCOMPLETE,
      .solution = analysis->solution};
  const ppca_solution *winner = &analysis->solution;
  const size_t count = winner->count, size = sizeof(double);
  out->solution.psi = ppca_output_copy(run, winner->psi, count, size);
  out->solution.mean = ppca_output_copy(run, out->incomplete ? winner->mean : NULL, count, size);
  out->solution.W = ppca_output_copy(run, out->incomplete ? winner->W : NULL, count * out->k, size);
  PPCA_TRY(
      ppca_publish_prepared(run, &sample->preparation.record, sample->plan.total, &out->prepared));
  if (ppca_fits_contrasts(sample, ppca_winning_partition(analysis))) {
    out->prepared.fixed_count = sample->null.count;
    out->prepared.fixed = keep_basis(run, sample, sample->null.directions);
    out->fixed_sums = keep_basis(run, sample, sample->null.relations);
  }
  PPCA_TRY(ppca_allocated(run));
  fill_tables(lattice, analysis->winner, out);
  for (size_t c = 0; c < lattice->structures; c++)
    for (size_t j = 0; j < p; j++)
      out->groups[sample->columns[j] + c * sample->plan.total] =
          lattice->partitions[c].group[j] + 1;
  *selection = out;
  return PPCA_OK;
}
