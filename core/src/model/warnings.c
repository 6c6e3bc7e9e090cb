/* The warnings about a winner: Heywood cases, convergence, identification, and the limit on k. */
#include "model/model.h"

#include "diagnose/diagnose.h"

/* Under unequal attenuations, equal noise in the items is far from equal in their latent variables.
 */
static const double unequal_attenuation = 1.05;

static bool is_latent_at_floor(const ppca_solution *latent, size_t i) {
  const double variance =
      ppca_common_variance(latent->W, latent->count, latent->k, i) + latent->psi[i];
  return latent->psi[i] <= PPCA_LEAST_UNIQUENESS * (1 + 1e-9) * variance;
}

/* It also brings the lattice's count of them up to date. */
static ppca_status warn_of_heywood(ppca_run *run, const ppca_analysis *analysis,
                                   const ppca_solution *latent) {
  const ppca_sample *sample = analysis->sample;
  const ppca_partition *partition = ppca_winning_partition(analysis);
  const size_t p = sample->p;
  size_t *count = &analysis->lattice.heywood[analysis->winner];
  double *variance = ppca_doubles(run, p), *floor = ppca_doubles(run, partition->count);
  bool *at_floor = ppca_scratch_zeros(run, p, sizeof *at_floor);
  PPCA_TRY(ppca_allocated(run));
  if (*count > 0) {
    for (size_t i = 0; i < p; i++)
      variance[i] = ppca_sample_variance(sample, i);
    ppca_group_floors(partition, p, variance, run->options->delta, floor);
    for (size_t i = 0; i < p; i++)
      at_floor[i] = ppca_count_at_floor(&floor[partition->group[i]], &analysis->solution.psi[i], 1);
  }
  for (size_t i = 0; latent && i < p; i++)
    if (!at_floor[i] && sample->preparation.items.item[i].categories > 0 &&
        is_latent_at_floor(latent, i)) {
      at_floor[i] = true;
      ++*count;
    }
  if (*count > 0)
    ppca_warn(run, PPCA_WARNING_HEYWOOD,
              "with k = %zu, the noise variance of %s is at its floor (a Heywood case)",
              ppca_winning_k(analysis), ppca_name_columns(run, at_floor, sample->columns, p).text);
  return PPCA_OK;
}

static void warn_of_shared_noise(ppca_run *run, const ppca_analysis *analysis) {
  const ppca_sample *sample = analysis->sample;
  const size_t *group = ppca_winning_partition(analysis)->group;
  for (size_t j = 0; j < sample->p; j++)
    for (size_t i = 0; i < sample->p; i++)
      if (group[i] == group[j] &&
          sample->preparation.attenuation[sample->columns[i]] >
              unequal_attenuation * sample->preparation.attenuation[sample->columns[j]]) {
        ppca_warn(run, PPCA_WARNING_UNEQUAL_NOISE,
                  "%s is cut more coarsely than %s, so a noise variance that they share distorts "
                  "their loadings",
                  ppca_name_column(run, sample->columns[j]).text,
                  ppca_name_column(run, sample->columns[i]).text);
        ppca_advise(run, "itemNoise");
        return;
      }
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

ppca_status ppca_warn_of_fit(ppca_run *run, const ppca_analysis *analysis,
                             const ppca_solution *latent) {
  if (latent || analysis->lattice.heywood[analysis->winner] > 0)
    PPCA_TRY(warn_of_heywood(run, analysis, latent));
  if (latent && latent->k > 0)
    warn_of_shared_noise(run, analysis);
  if (!analysis->lattice.converged[analysis->winner])
    ppca_warn(run, PPCA_WARNING_NOT_CONVERGED, "the fit with k = %zu did not converge, so its %s",
              ppca_winning_k(analysis),
              analysis->sample->plan.least_squares ? "residuals may be too large"
                                                   : "likelihood may be too low");
  warn_if_unidentified(run, analysis);
  return PPCA_OK;
}

ppca_status ppca_warn_of_choice(ppca_run *run, const ppca_analysis *analysis) {
  const ppca_sample *sample = analysis->sample;
  const size_t k = ppca_winning_k(analysis);
  bool explained =
      analysis->rank_info.resolved != PPCA_RANK_AUTO || analysis->rank_info.nearly_dependent;
  if (run->options->check)
    PPCA_TRY(ppca_check_assumptions(run, analysis, &explained));
  if (!explained && k + 1 == analysis->lattice.levels && sample->spectrum.p > 1)
    ppca_warn(run, PPCA_WARNING_AT_LIMIT, "the largest candidate won, k = %zu", k);
  return PPCA_OK;
}
