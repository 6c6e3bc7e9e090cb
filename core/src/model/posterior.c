/* The whitened form of a model, and the posterior of its factors when cells are missing. */
#include "model/model.h"

#include <math.h>
#include <string.h>

/* The lost directions, on the model's scale, have the cross-products C over the observed cells.
 * Less log det C, a density is that of orthonormal contrasts. Directions that are null in C are
 * counted, and made harmless in the posterior's `gram`. */
static ppca_status measure_contrasts(ppca_run *run, const ppca_latent *latent,
                                     ppca_gap_solver *solver, double *gram) {
  const size_t p = latent->p, flat = latent->flat;
  const double null_share = 1e-13;
  double *lost = ppca_doubles(run, p * flat), *c = ppca_zeros(run, flat * flat);
  double *values = ppca_doubles(run, flat);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < p * flat; at++)
    lost[at] = latent->basis[at] * latent->noise[at % p];
  const double whole = ppca_dot(p * flat, lost, lost);
  for (size_t at = 0; at < solver->count * flat; at++)
    lost[solver->missing[at / flat] + at % flat * p] = 0;
  ppca_add_square(flat, p, 1, ppca_transposed(lost, p), c, flat);
  PPCA_TRY(ppca_eigen(run, c, flat, values, true));
  solver->unseen = 0;
  for (size_t h = 0; h < flat; h++)
    if (values[h] > null_share * whole) {
      solver->logdet -= log(values[h]);
    } else if (gram) {
      solver->unseen++;
      ppca_add_square(flat, 1, 1, ppca_plain(c + h * flat, flat), gram, latent->rank);
    }
  return PPCA_OK;
}

/* An orthonormal basis of the whitened lost directions goes to the front of U. */
static ppca_status add_lost_directions(ppca_run *run, const ppca_model *model,
                                       ppca_latent *latent) {
  const size_t p = latent->p, flat = latent->flat;
  double *lengths = ppca_doubles(run, flat);
  PPCA_TRY(ppca_allocated(run));
  for (size_t at = 0; at < p * flat; at++)
    latent->basis[at] = ppca_prepared_of(run)->fixed[model->columns[at % p] + at / p * model->p] /
                        latent->noise[at % p];
  PPCA_TRY(ppca_svd(run, latent->basis, p, flat, lengths, NULL));
  ppca_gap_solver complete = {0};
  PPCA_TRY(measure_contrasts(run, latent, &complete, NULL));
  latent->contrast_logdet = complete.logdet;
  return PPCA_OK;
}

static void finish_latent(const double *lengths, size_t k, ppca_latent *latent) {
  const size_t flat = latent->flat;
  size_t loaded = 0;
  while (loaded < k && lengths[loaded] > fmax(1e-13 * lengths[0], 1e-150))
    loaded++;
  latent->rank = flat + loaded;
  for (size_t h = 0; h < loaded; h++) {
    /* Without noise the prior only settles rows that have too few cells to fix the factors. */
    const double noise = latent->noise_free ? 1e-7 * lengths[loaded - 1] : 1;
    latent->prior[flat + h] = noise / lengths[h] * (noise / lengths[h]);
    latent->logdet += 2 * log(lengths[h]);
    for (size_t i = 0; i < k; i++)
      latent->to_factors[i + (flat + h) * k] /= lengths[h];
  }
  latent->scores = (ppca_score_basis){latent->p, latent->rank, latent->basis, latent->prior, true};
}

ppca_status ppca_latent_of(ppca_run *run, const ppca_model *model, ppca_latent *latent) {
  const size_t p = model->used, k = model->k, flat = ppca_prepared_of(run)->fixed_count;
  *latent = (ppca_latent){.p = p,
                          .flat = flat,
                          .noise_free = ppca_is_noise_free(model),
                          .noise = ppca_doubles(run, p),
                          .unit = ppca_doubles(run, p),
                          .basis = ppca_doubles(run, p * (flat + k)),
                          .prior = ppca_zeros(run, flat + k),
                          .to_factors = ppca_zeros(run, k * (flat + k))};
  latent->signal = flat > 0 ? ppca_doubles(run, p * (flat + k)) : latent->basis;
  ppca_block *mark = ppca_mark(run);
  double *root = NULL, *whitened = ppca_doubles(run, p * k);
  double *lengths = ppca_doubles(run, k), *v = ppca_doubles(run, k * k);
  PPCA_TRY(ppca_root_of_phi(run, model, &root));
  for (size_t j = 0; j < p; j++) {
    const size_t i = model->columns[j];
    const double noise = latent->noise[j] = latent->noise_free ? 1 : sqrt(model->psi[i]);
    latent->unit[j] = model->scale[i] * noise;
    latent->logdet += 2 * log(latent->unit[j]);
    for (size_t h = 0; h < k; h++)
      whitened[j + h * p] = model->W[i + h * model->p] / noise;
  }
  double *u = latent->basis + p * flat;
  if (flat > 0)
    PPCA_TRY(add_lost_directions(run, model, latent));
  ppca_multiply(p, k, k, ppca_plain(whitened, p), ppca_plain(root, k), u);
  PPCA_TRY(ppca_project(run, &(ppca_null_space){p, flat, latent->basis, latent->basis}, u, k));
  PPCA_TRY(ppca_svd(run, u, p, k, lengths, v));
  ppca_multiply(k, k, k, ppca_plain(root, k), ppca_plain(v, k), latent->to_factors + k * flat);
  finish_latent(lengths, k, latent);
  if (flat > 0)
    ppca_multiply(p, latent->rank, k, ppca_plain(whitened, p), ppca_plain(latent->to_factors, k),
                  latent->signal);
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status pseudo_inverse(ppca_run *run, double *gram, size_t rank, double *out) {
  double *values = ppca_doubles(run, rank);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_eigen(run, gram, rank, values, true));
  memset(out, 0, rank * rank * sizeof *out);
  for (size_t h = 0; h < rank; h++)
    if (values[h] > 1e-14 * (double)rank * values[rank - 1])
      ppca_add_square(rank, 1, 1 / values[h], ppca_plain(gram + h * rank, rank), out, rank);
  ppca_mirror(out, rank);
  return PPCA_OK;
}

ppca_status ppca_solve_gaps(ppca_run *run, const ppca_latent *latent, ppca_gap_solver *solver) {
  const size_t rank = latent->rank;
  ppca_block *mark = ppca_mark(run);
  double *gram = ppca_doubles(run, rank * rank), logdet = NAN, jitter = 0;
  PPCA_TRY(ppca_allocated(run));
  ppca_observed_information(&latent->scores, solver->missing, solver->count, gram);
  ppca_add_square(rank, solver->revealed, 1, ppca_plain(solver->loadings, rank), gram, rank);
  solver->logdet = latent->logdet;
  if (solver->contrasts)
    PPCA_TRY(measure_contrasts(run, latent, solver, gram));
  /* A prior below the rounding of a singular gram needs help to keep the sum definite. */
  while (isnan(logdet) && jitter < 1) {
    memcpy(solver->posterior, gram, rank * rank * sizeof *gram);
    for (size_t h = 0; h < rank; h++)
      solver->posterior[h + h * rank] += latent->prior[h] + jitter * gram[h + h * rank];
    logdet = ppca_invert_definite(solver->posterior, rank);
    jitter = fmax(10 * jitter, 1e-14);
  }
  solver->logdet += logdet;
  for (size_t a = 0; a < solver->count; a++)
    solver->logdet -= 2 * log(latent->unit[solver->missing[a]]);
  if (solver->least_squares)
    PPCA_TRY(pseudo_inverse(run, gram, rank, solver->least_squares));
  ppca_release(run, mark);
  return isnan(logdet) ? PPCA_ERROR_NUMERICAL : PPCA_OK;
}
