/* The warnings about a winner: Heywood cases, convergence, identification, and the limit on k. */
#include "model/model.h"

#include "diagnose/diagnose.h"

static ppca_status warn_of_heywood(ppca_run *run, const ppca_analysis *analysis) {
  const ppca_sample *sample = analysis->sample;
  const ppca_partition *partition = ppca_winning_partition(analysis);
  const size_t p = sample->p;
  double *variance = ppca_doubles(run, p), *floor = ppca_doubles(run, partition->count);
  bool *at_floor = ppca_scratch(run, p, sizeof *at_floor);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < p; i++)
    variance[i] = ppca_sample_variance(sample, i);
  ppca_group_floors(partition, p, variance, run->options->delta, floor);
  for (size_t i = 0; i < p; i++)
    at_floor[i] = ppca_count_at_floor(&floor[partition->group[i]], &analysis->solution.psi[i], 1);
  ppca_warn(run, PPCA_WARNING_HEYWOOD,
            "with k = %zu, the noise variance of %s is at its floor (a Heywood case)",
            ppca_winning_k(analysis), ppca_columns(run, at_floor, sample->columns, p).text);
  return PPCA_OK;
}

static void warn_if_unidentified(ppca_run *run, const ppca_analysis *analysis) {
  const size_t p = analysis->lattice.shape.p, k = ppca_winning_k(analysis);
  const size_t s = ppca_winning_partition(analysis)->count;
  size_t most = k;
  while (most > 0 && (p - most) * (p - most + 1) / 2 < s)
    most--;
  if (most < k)
    ppca_warn(run, PPCA_WARNING_UNIDENTIFIED,
              "with k = %zu the model has more parameters than the covariance has entries, so its "
              "loadings are arbitrary; the largest k that is identified is %zu",
              k, most);
}

ppca_status ppca_warn_of_fit(ppca_run *run, const ppca_analysis *analysis) {
  if (analysis->lattice.heywood[analysis->winner] > 0)
    PPCA_TRY(warn_of_heywood(run, analysis));
  if (!analysis->lattice.converged[analysis->winner])
    ppca_warn(run, PPCA_WARNING_NOT_CONVERGED,
              "the fit with k = %zu did not converge, so its likelihood may be too low",
              ppca_winning_k(analysis));
  warn_if_unidentified(run, analysis);
  return PPCA_OK;
}

ppca_status ppca_warn_of_choice(ppca_run *run, const ppca_analysis *analysis) {
  const ppca_sample *sample = analysis->sample;
  const size_t k = ppca_winning_k(analysis);
  bool explained = analysis->span.resolved != PPCA_RANK_AUTO || analysis->span.nearly_dependent;
  if (run->options->check)
    PPCA_TRY(ppca_check_assumptions(run, analysis, &explained));
  if (!explained && k + 1 == analysis->lattice.levels && sample->spectrum.p > 1)
    ppca_warn(run, PPCA_WARNING_AT_LIMIT, "the largest candidate won, k = %zu", k);
  return PPCA_OK;
}
