/* The whitened form of a model, and the posterior of its factors when cells are missing. */
#include "model/model.h"

#include <math.h>
#include <string.h>

/* The nuisance directions, on the model's scale, have the cross-products C over the observed cells.
 * Less log det C, a density is that of orthonormal contrasts. Directions that are null in C are
 * counted, and made harmless in the posterior's `gram`. */
static ppca_status measure_contrasts(ppca_run *run, const ppca_whitened_model *whitening,
                                     ppca_pattern_solver *solver, double *gram) {
  const size_t p = whitening->p, nuisance = whitening->nuisance;
  const double null_share = 1e-13;
  double *directions = ppca_doubles(run, p * nuisance), *c = ppca_zeros(run, nuisance * nuisance);
  double *values = ppca_doubles(run, nuisance);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < p * nuisance; at++)
    directions[at] = whitening->basis[at] * whitening->noise[at % p];
  const double whole = ppca_dot(p * nuisance, directions, directions);
  for (size_t at = 0; at < solver->count * nuisance; at++)
    directions[solver->missing[at / nuisance] + at % nuisance * p] = 0;
  ppca_add_square(nuisance, p, 1, ppca_transposed(directions, p), c, nuisance);
  PPCA_TRY(ppca_eigen(run, c, nuisance, values, true));
  solver->unobserved = 0;
  for (size_t h = 0; h < nuisance; h++)
    if (values[h] > null_share * whole) {
      solver->logdet -= log(values[h]);
    } else if (gram) {
      solver->unobserved++;
      ppca_add_square(nuisance, 1, 1, ppca_plain(c + h * nuisance, nuisance), gram,
                      whitening->rank);
    }
  return PPCA_OK;
}

static void finish_whitening(const double *lengths, size_t k, ppca_whitened_model *whitening) {
  const size_t nuisance = whitening->nuisance;
  size_t loaded = 0;
  while (loaded < k && lengths[loaded] > fmax(1e-13 * lengths[0], 1e-150))
    loaded++;
  whitening->rank = nuisance + loaded;
  for (size_t h = 0; h < loaded; h++) {
    /* Without noise the prior only settles rows that have too few cells to fix the factors. */
    const double noise = whitening->nominal_noise_sd =
        whitening->noise_free ? 1e-7 * lengths[loaded - 1] : 1;
    whitening->prior[nuisance + h] = noise / lengths[h] * (noise / lengths[h]);
    whitening->logdet += 2 * log(lengths[h]);
    for (size_t i = 0; i < k; i++)
      whitening->to_factors[i + (nuisance + h) * k] /= lengths[h];
  }
  whitening->scores =
      (ppca_score_basis){whitening->p, whitening->rank, whitening->basis, whitening->prior, true};
}

ppca_status ppca_whiten_model(ppca_run *run, const ppca_model *model,
                              ppca_whitened_model *whitening) {
  const size_t p = model->used, k = model->k, nuisance = ppca_prepared_of(run)->fixed_count;
  *whitening = (ppca_whitened_model){.p = p,
                                     .nuisance = nuisance,
                                     .noise_free = ppca_is_noise_free(model),
                                     .noise = ppca_doubles(run, p),
                                     .unit = ppca_doubles(run, p),
                                     .basis = ppca_doubles(run, p * (nuisance + k)),
                                     .prior = ppca_zeros(run, nuisance + k),
                                     .to_factors = ppca_zeros(run, k * (nuisance + k))};
  whitening->signal = nuisance > 0 ? ppca_doubles(run, p * (nuisance + k)) : whitening->basis;
  ppca_block *mark = ppca_mark(run);
  double *root = NULL, *whitened = ppca_doubles(run, p * k);
  double *lengths = ppca_doubles(run, k), *v = ppca_doubles(run, k * k);
  PPCA_TRY(ppca_root_of_phi(run, model, &root));
  for (size_t j = 0; j < p; j++) {
    const size_t i = model->columns[j];
    const double noise = whitening->noise[j] = whitening->noise_free ? 1 : sqrt(model->psi[i]);
    whitening->unit[j] = model->scale[i] * noise;
    whitening->logdet += 2 * log(whitening->unit[j]);
    for (size_t h = 0; h < k; h++)
      whitened[j + h * p] = model->W[i + h * model->p] / noise;
  }
  double *u = whitening->basis + p * nuisance;
  for (size_t at = 0; at < p * nuisance; at++)
    whitening->basis[at] =
        ppca_prepared_of(run)->fixed[model->columns[at % p] + at / p * model->p] /
        whitening->noise[at % p];
  ppca_multiply(p, k, k, ppca_plain(whitened, p), ppca_plain(root, k), u);
  PPCA_TRY(ppca_basis_off_nuisance(run, whitening->basis, p, nuisance, k, lengths, v));
  ppca_pattern_solver complete = {0};
  if (nuisance > 0)
    PPCA_TRY(measure_contrasts(run, whitening, &complete, NULL));
  whitening->contrast_logdet = complete.logdet;
  ppca_multiply(k, k, k, ppca_plain(root, k), ppca_plain(v, k),
                whitening->to_factors + k * nuisance);
  finish_whitening(lengths, k, whitening);
  if (nuisance > 0)
    ppca_multiply(p, whitening->rank, k, ppca_plain(whitened, p),
                  ppca_plain(whitening->to_factors, k), whitening->signal);
  ppca_release(run, mark);
  return PPCA_OK;
}

/* Without noise the prior is a stand-in, and t has the variance of its factors alone. */
double ppca_score_variance(const ppca_whitened_model *whitening, size_t h) {
  const double prior = whitening->prior[h];
  if (h < whitening->nuisance)
    return 0;
  return whitening->noise_free ? whitening->nominal_noise_sd * whitening->nominal_noise_sd / prior
                               : 1 / (prior * (1 + prior));
}

ppca_status ppca_solve_pattern(ppca_run *run, const ppca_whitened_model *whitening,
                               ppca_pattern_solver *solver) {
  const size_t rank = whitening->rank;
  ppca_block *mark = ppca_mark(run);
  double *gram = ppca_doubles(run, rank * rank), logdet = NAN, jitter = 0;
  PPCA_TRY(ppca_allocated(run));
  ppca_observed_information(&whitening->scores, solver->missing, solver->count, gram);
  ppca_add_square(rank, solver->revealed, 1, ppca_plain(solver->loadings, rank), gram, rank);
  solver->logdet = whitening->logdet;
  if (solver->contrasts)
    PPCA_TRY(measure_contrasts(run, whitening, solver, gram));
  /* A prior below the rounding of a singular gram needs help to keep the sum definite. */
  while (isnan(logdet) && jitter < 1) {
    memcpy(solver->posterior, gram, rank * rank * sizeof *gram);
    for (size_t h = 0; h < rank; h++)
      solver->posterior[h + h * rank] += whitening->prior[h] + jitter * gram[h + h * rank];
    logdet = ppca_invert_definite(solver->posterior, rank);
    jitter = fmax(10 * jitter, 1e-14);
  }
  solver->logdet += logdet;
  for (size_t a = 0; a < solver->count; a++)
    solver->logdet -= 2 * log(whitening->unit[solver->missing[a]]);
  if (solver->least_squares)
    PPCA_TRY(ppca_definite_power(run, gram, rank, -1, 1e-14 * (double)rank, solver->least_squares,
                                 &solver->spanned));
  ppca_release(run, mark);
  return isnan(logdet) ? PPCA_ERROR_NUMERICAL : PPCA_OK;
}
