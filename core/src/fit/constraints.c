/* What the samples of all kinds share: their constraints on the analysed scale, the limit of k, and
 * the conditions for scoring wide data with rows and columns exchanged. */
#include "fit/internal.h"

/* The squared cosines between two spaces that are the same add up to their dimension. */
static const double same_space = 1e-10;

ppca_status ppca_constrain_sample(ppca_run *run, const ppca_constraints *constraints,
                                  const size_t *columns, size_t p, ppca_sample *sample) {
  const ppca_null_space *null = &sample->null;
  const size_t d = constraints->null.count;
  sample->constraints = *constraints;
  sample->rows.columns = sample->columns = columns;
  sample->rows.p = sample->p = p;
  sample->rank_info.resolved = constraints->rule;
  sample->rank_info.nearly_dependent = constraints->nearly_dependent;
  PPCA_TRY(ppca_scale_null_space(run, &constraints->null, columns, sample->scale,
                                 sample->plan.unequal_noise, &sample->null));
  if (d == 0 || !sample->plan.unequal_noise)
    return PPCA_OK;
  double *cosines = ppca_doubles(run, d * d);
  PPCA_TRY(ppca_allocated(run));
  ppca_multiply(d, d, p, ppca_transposed(null->relations, p), ppca_plain(null->directions, p),
                cosines);
  sample->oblique_projection = ppca_dot(d * d, cosines, cosines) < (double)d - same_space;
  return PPCA_OK;
}

ppca_status ppca_check_swap(ppca_run *run, const ppca_screened *screened, const ppca_sample *sample,
                            size_t rows) {
  if (sample->plan.unequal_noise) {
    ppca_advise_on_failure(run, screened->like_covariance ? "looksLikeCovariance" : "choose");
    return PPCA_FAIL(run, PPCA_ERROR_WIDE,
                     "%zu columns need more than %zu rows unless the noise is isotropic", sample->p,
                     rows);
  }
  if (sample->plan.weighted) {
    ppca_advise_on_failure(run, "choose");
    return PPCA_FAIL(run, PPCA_ERROR_WIDE,
                     "%zu columns need more than %zu rows in a selection with Weights", sample->p,
                     rows);
  }
  if (sample->n > (double)rows)
    return PPCA_FAIL(run, PPCA_ERROR_WIDE,
                     "%zu columns need more than %zu distinct rows when some count is above 1. "
                     "Use each row once, or fewer columns",
                     sample->p, rows);
  return PPCA_OK;
}

ppca_status ppca_check_k(ppca_run *run, const ppca_sample *sample, size_t limit) {
  if (sample->plan.k == PPCA_AUTO || sample->plan.k <= limit)
    return PPCA_OK;
  return PPCA_FAIL(run, PPCA_ERROR_OPTION, "k is %zu, but these data and options allow at most %zu",
                   sample->plan.k, limit);
}
