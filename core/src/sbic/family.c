/* The sBIC of any partially ordered family of models, with the penalties
 * lambda log n - (multiplicity - 1) log log n (Drton and Plummer, 2017). */
#include "sbic/sbic.h"

#include <math.h>

/* Whether model j lies in model i. */
static bool contains(const ppca_family *family, size_t i, size_t j) {
  return !isnan(family->lambda[i + j * family->count]);
}

static double multiplicity(const ppca_family *family, size_t i, size_t j) {
  return family->multiplicity ? family->multiplicity[i + j * family->count] : 1;
}

static double penalty(const ppca_family *family, size_t i, size_t j) {
  const double log_n = log(family->n);
  return family->lambda[i + j * family->count] * log_n -
         (multiplicity(family, i, j) - 1) * log(log_n);
}

static double log_prior(const ppca_family *family, size_t i) {
  return family->prior ? log(family->prior[i]) : 0;
}

static ppca_status check_model(ppca_run *run, const ppca_family *family, size_t i) {
  if (isnan(family->loglik[i]))
    return PPCA_FAIL(run, PPCA_ERROR_MISSING, "the log-likelihood of model %zu is NaN", i + 1);
  if (isinf(family->loglik[i]))
    return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "the log-likelihood of model %zu is infinite",
                     i + 1);
  if (!isfinite(log_prior(family, i)))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the prior weight of model %zu must be positive and finite", i + 1);
  if (!contains(family, i, i))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "lambda(%zu, %zu) is NaN, but every model lies in itself", i + 1, i + 1);
  return PPCA_OK;
}

/* Model j lies in model i. */
static ppca_status check_pair(ppca_run *run, const ppca_family *family, size_t i, size_t j) {
  if (!(multiplicity(family, i, j) >= 1 && isfinite(multiplicity(family, i, j))))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "multiplicity (%zu, %zu) must be finite and at least 1", i + 1, j + 1);
  if (!isfinite(penalty(family, i, j)))
    return PPCA_FAIL(run, PPCA_ERROR_NONFINITE, "lambda(%zu, %zu) is infinite", i + 1, j + 1);
  if (family->lambda[i + j * family->count] < 0)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "lambda(%zu, %zu) is negative", i + 1, j + 1);
  if (i != j && contains(family, j, i))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "lambda is not a partial order: models %zu and %zu lie in each other. Put NaN "
                     "at (i, j) unless model j lies in model i",
                     j + 1, i + 1);
  for (size_t above = 0; above < family->count; above++)
    if (contains(family, above, i) && !contains(family, above, j))
      return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                       "lambda is not a partial order: model %zu lies in %zu, and that in %zu, so "
                       "lambda(%zu, %zu) needs a value",
                       j + 1, i + 1, above + 1, above + 1, j + 1);
  return PPCA_OK;
}

static ppca_status check_family(ppca_run *run, const ppca_family *family) {
  if (family->count == 0)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "there are no models");
  if (!(family->n > 1 && isfinite(family->n)))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the sample size must be finite and above 1");
  for (size_t i = 0; i < family->count; i++)
    PPCA_TRY(check_model(run, family, i));
  for (size_t j = 0; j < family->count; j++) {
    for (size_t i = 0; i < family->count; i++)
      if (contains(family, i, j))
        PPCA_TRY(check_pair(run, family, i, j));
    ppca_stage(run, "checking the order of the models", (double)j / (double)family->count);
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

static ppca_status solve(ppca_run *run, const ppca_family *family, double *scores,
                         double *posterior) {
  if (!family || !scores || !posterior || (family->count && !(family->loglik && family->lambda)))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  PPCA_TRY(check_family(run, family));
  const size_t count = family->count;
  size_t *depth = ppca_scratch_zeros(run, count, sizeof *depth);
  ppca_submodels below = {0, ppca_doubles(run, count), ppca_doubles(run, count)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < count; j++)
    for (size_t i = 0; i < count; i++)
      depth[i] += contains(family, i, j);

  /* A model contains more models than any of its submodels does. */
  for (size_t level = 1; level <= count; level++)
    for (size_t i = 0; i < count; i++) {
      if (depth[i] != level)
        continue;
      below.count = 0;
      for (size_t j = 0; j < count; j++)
        if (j != i && contains(family, i, j))
          ppca_add_submodel(&below, posterior[j] - log_prior(family, i), penalty(family, i, j));
      scores[i] = ppca_recursion_step(family->loglik[i], penalty(family, i, i), &below);
      posterior[i] = scores[i] + log_prior(family, i);
      PPCA_TRY(ppca_poll(run));
    }
  ppca_softmax(posterior, count);
  return PPCA_OK;
}

ppca_status ppca_sbic_solve(const ppca_family *family, double *scores, double *posterior,
                            ppca_report *report) {
  return ppca_sbic_solve_with(family, NULL, scores, posterior, report);
}

ppca_status ppca_sbic_solve_with(const ppca_family *family, const ppca_options *options,
                                 double *scores, double *posterior, ppca_report *report) {
  ppca_run run;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run, status ? status : solve(&run, family, scores, posterior));
}
