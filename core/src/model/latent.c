#include "model/latent.h"

#include "base/linalg.h"

#include <math.h>
#include <string.h>

static bool is_sound(const ppca_model *model) {
  const size_t p = model->p, k = model->k;
  if (model->used == 0 || model->used > p || k > model->used || p > INT32_MAX ||
      !(model->columns && model->mu && model->scale && model->psi) ||
      (k > 0 && !(model->W && model->Phi && model->coeff)) ||
      (model->derived_count > 0 && !(model->derived && model->combination)))
    return false;
  for (size_t d = 0; d < model->derived_count; d++)
    if (model->derived[d] >= p)
      return false;
  for (size_t j = 0; j < model->used; j++) {
    const size_t i = model->columns[j];
    if (i >= p || (j > 0 && i <= model->columns[j - 1]) || !(model->scale[i] > 0) ||
        model->psi[i] < 0 || (model->psi[i] == 0) != (model->psi[model->columns[0]] == 0) ||
        !isfinite(model->mu[i] + model->scale[i] + model->psi[i]))
      return false;
  }
  return isfinite(ppca_dot(p * k, model->W, model->W));
}

static ppca_status unsound(ppca_run *run) {
  return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                   "the model is damaged: it needs rising columns, finite values, positive scales "
                   "and noise, and a positive definite Phi");
}

static void finish_latent(const double *lengths, size_t k, ppca_latent *latent) {
  const size_t p = latent->p;
  while (latent->rank < k && lengths[latent->rank] > fmax(1e-13 * lengths[0], 1e-150))
    latent->rank++;
  for (size_t h = 0; h < latent->rank; h++) {
    /* Without noise the prior only settles rows that have too few cells to fix the factors. */
    const double noise = latent->noise_free ? 1e-7 * lengths[latent->rank - 1] : 1;
    latent->prior[h] = noise / lengths[h] * (noise / lengths[h]);
    latent->logdet += 2 * log(lengths[h]);
    for (size_t i = 0; i < k; i++)
      latent->to_factors[i + h * k] /= lengths[h];
    for (size_t j = 0; j < p; j++)
      latent->leverage[j] += latent->basis[j + h * p] * latent->basis[j + h * p];
  }
}

ppca_status ppca_latent_of(ppca_run *run, const ppca_model *model, ppca_latent *latent) {
  if (!is_sound(model))
    return unsound(run);
  const size_t p = model->used, k = model->k;
  *latent = (ppca_latent){.p = p,
                          .noise_free = model->psi[model->columns[0]] == 0,
                          .unit = ppca_doubles(run, p),
                          .basis = ppca_doubles(run, p * k),
                          .prior = ppca_doubles(run, k),
                          .to_factors = ppca_doubles(run, k * k),
                          .leverage = ppca_zeros(run, p)};
  ppca_block *mark = run->stack;
  double *root = ppca_zeros(run, k * k), *whitened = ppca_doubles(run, p * k);
  double *lengths = ppca_doubles(run, k), *v = ppca_doubles(run, k * k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t h = 0; h < k; h++)
    memcpy(root + h + h * k, model->Phi + h + h * k, (k - h) * sizeof *root);
  if (!ppca_cholesky(root, k))
    return unsound(run);
  for (size_t j = 0; j < p; j++) {
    const size_t i = model->columns[j];
    const double noise = latent->noise_free ? 1 : sqrt(model->psi[i]);
    latent->unit[j] = model->scale[i] * noise;
    latent->logdet += 2 * log(latent->unit[j]);
    for (size_t h = 0; h < k; h++)
      whitened[j + h * p] = model->W[i + h * model->p] / noise;
  }
  ppca_multiply(p, k, k, ppca_plain(whitened, p), ppca_plain(root, k), latent->basis);
  PPCA_TRY(ppca_svd(run, latent->basis, p, k, lengths, v));
  ppca_multiply(k, k, k, ppca_plain(root, k), ppca_plain(v, k), latent->to_factors);
  finish_latent(lengths, k, latent);
  ppca_release(run, mark);
  return PPCA_OK;
}

static void add_row(const ppca_latent *latent, size_t j, double sign, double *gram) {
  const size_t rank = latent->rank;
  const double *row = latent->basis + j;
  for (size_t b = 0; b < rank; b++)
    for (size_t a = b; a < rank; a++)
      gram[a + b * rank] += sign * row[a * latent->p] * row[b * latent->p];
}

/* U_o' U_o. Taking the missing rows from the identity is quicker, unless they are most of it. */
static void observed_gram(const ppca_latent *latent, const ppca_gap_solver *solver, double *gram) {
  double lost = 0;
  for (size_t a = 0; a < solver->count; a++)
    lost += latent->leverage[solver->missing[a]];
  const bool subtract = lost < 0.9;
  if (subtract)
    ppca_identity(gram, latent->rank);
  else
    memset(gram, 0, latent->rank * latent->rank * sizeof *gram);
  for (size_t j = 0, a = 0; j < latent->p; j++) {
    const bool missing = a < solver->count && solver->missing[a] == j;
    a += missing;
    if (missing == subtract)
      add_row(latent, j, missing ? -1 : 1, gram);
  }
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
  ppca_block *mark = run->stack;
  double *gram = ppca_doubles(run, rank * rank), logdet = NAN, jitter = 0;
  PPCA_TRY(ppca_allocated(run));
  observed_gram(latent, solver, gram);
  /* A prior below the rounding of a singular gram needs help to keep the sum definite. */
  while (isnan(logdet) && jitter < 1) {
    memcpy(solver->posterior, gram, rank * rank * sizeof *gram);
    for (size_t h = 0; h < rank; h++)
      solver->posterior[h + h * rank] += latent->prior[h] + jitter * gram[h + h * rank];
    logdet = ppca_invert_definite(solver->posterior, rank);
    jitter = fmax(10 * jitter, 1e-14);
  }
  solver->logdet = latent->logdet + logdet;
  for (size_t a = 0; a < solver->count; a++)
    solver->logdet -= 2 * log(latent->unit[solver->missing[a]]);
  if (solver->least_squares)
    PPCA_TRY(pseudo_inverse(run, gram, rank, solver->least_squares));
  ppca_release(run, mark);
  return isnan(logdet) ? PPCA_ERROR_NUMERICAL : PPCA_OK;
}
