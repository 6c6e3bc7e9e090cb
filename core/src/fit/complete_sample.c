/* The sample of complete data, in each of its forms.
 *
 * Wide data are scored with their roles swapped: the p columns are zero-mean observations of as
 * many dimensions as the rows span, with the eigenvalues of X X' / p. A sample of products has no
 * spectrum, and its rank is left to the solver: the floors of the noise keep the likelihood
 * bounded. */
#include "fit/internal.h"

ppca_status ppca_sample_spectrum(ppca_run *run, ppca_sample *sample, double *eigenvalues,
                                 double floor) {
  const size_t p = sample->p;
  sample->swapped = ppca_is_wide(&sample->plan, p, (size_t)sample->n);
  const size_t order = sample->swapped ? (size_t)sample->n - sample->plan.centred : p;
  if (order < p && eigenvalues[order] > floor)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                     "the input has a rank above %zu, which %.0f observations cannot give. Check "
                     "the number of observations",
                     order, sample->n);
  const double factor = sample->swapped ? sample->n / (double)p : 1;
  sample->spectrum =
      (ppca_spectrum){order, sample->swapped ? (double)p : sample->n,
                      run->options->centered && !sample->swapped, ppca_doubles(run, order)};
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < order; i++)
    sample->spectrum.values[i] = eigenvalues[i] * factor;
  PPCA_TRY(ppca_resolve_spectrum(run, &sample->spectrum, floor * factor,
                                 &sample->rank_info.resolved, &sample->rank_info.rank));
  for (size_t i = sample->rank_info.rank; i < p; i++)
    eigenvalues[i] = 0;
  sample->rank_info.eigenvalues = eigenvalues;
  return PPCA_OK;
}

static ppca_status sample_products(ppca_run *run, const ppca_gramian *covariance,
                                   ppca_sample *sample) {
  sample->kind = PPCA_SAMPLE_PRODUCTS;
  sample->rank_info.rank = ppca_min(sample->p, sample->rows.rows - sample->plan.centred);
  sample->spectrum = (ppca_spectrum){sample->p, sample->n, sample->plan.centred, NULL};
  if (covariance->matrix)
    return ppca_operator_of_matrix(run, covariance->matrix, sample->p, &sample->products);
  return ppca_operator_of_rows(run, &sample->rows, sample->location, sample->scale,
                               &sample->products);
}

/* Wide data of which only the p x p moments are known. */
static ppca_status sample_wide_moments(ppca_run *run, const ppca_gramian *covariance,
                                       ppca_sample *sample) {
  const ppca_axes axes = {.values = ppca_doubles(run, sample->p)};
  sample->kind = PPCA_SAMPLE_COVARIANCE;
  sample->contrasts = sample->covariance = covariance->matrix;
  PPCA_TRY(ppca_operator_of_matrix(run, sample->covariance, sample->p, &sample->products));
  PPCA_TRY(ppca_principal_axes_of(run, sample->covariance, sample->p, &axes));
  return ppca_sample_spectrum(run, sample, axes.values,
                              ppca_rank_tolerance(covariance, axes.values[0]));
}

void ppca_sample_wide_column(const ppca_sample *sample, size_t j, double *out) {
  const size_t column = sample->columns[j];
  const double location = sample->location[column], inverse = 1 / sample->scale[column];
  const double *x = ppca_counted_cells(&sample->rows, column, out);
  for (size_t i = 0; i < sample->gram->order; i++)
    out[i] = (x[i] - location) * inverse;
}

static ppca_status sample_gram(ppca_run *run, const ppca_gram *given, ppca_sample *sample) {
  const size_t n = given->order;
  const double p = (double)sample->p;
  ppca_gram *gram = ppca_scratch(run, 1, sizeof *gram);
  double *rounding = ppca_zeros(run, n), *eigenvalues = ppca_zeros(run, sample->p);
  PPCA_TRY(ppca_allocated(run));
  *gram = *given;
  for (size_t j = 0; j < sample->p; j++) {
    const size_t column = sample->columns[j];
    const ppca_summary *own = &sample->preparation.table.summary[column];
    rounding[0] += ppca_rounding_variance(sample->rows.epsilon, own->mean, own->variance) /
                   (sample->scale[column] * sample->scale[column] * p);
  }
  for (size_t i = 1; i < n; i++)
    rounding[i] = rounding[0];
  for (size_t i = 0; i < n * n; i++)
    gram->matrix[i] /= p;
  const ppca_gramian rows = {n,
                             gram->matrix,
                             rounding,
                             ppca_arithmetic_tolerance(n),
                             .observations = p + 1,
                             .labels = gram->rows,
                             .are_rows = true,
                             .double_centred = sample->plan.centred};
  ppca_rank_result rank_result = {.spectrum = {.n = p}};
  PPCA_TRY(ppca_resolve_rank(run, &rows, PPCA_FOR_SPECTRUM, &rank_result));
  sample->kind = PPCA_SAMPLE_GRAM;
  sample->swapped = true;
  sample->gram = gram;
  sample->n = (double)rank_result.kept.count;
  sample->spectrum = rank_result.spectrum;
  sample->rank_info = (ppca_rank_info){eigenvalues, rank_result.rank, rank_result.constraints.rule,
                                       rank_result.constraints.nearly_dependent};
  for (size_t i = 0; i < rank_result.rank; i++)
    eigenvalues[i] = rank_result.spectrum.values[i] * (p / sample->n);
  return PPCA_OK;
}

/* The contrasts have the covariance Q S Q, where Q projects orthogonally away from the directions.
 */
static ppca_status score_contrasts(ppca_run *run, ppca_sample *sample) {
  const size_t p = sample->p;
  ppca_null_space orthogonal = sample->null;
  orthogonal.relations = orthogonal.directions;
  double *contrasts = ppca_copy(run, sample->covariance, p * p);
  const ppca_axes axes = {.values = ppca_doubles(run, p)};
  PPCA_TRY(ppca_allocated(run));
  sample->contrasts = contrasts;
  sample->spectrum.values = axes.values;
  PPCA_TRY(ppca_project_covariance(run, &orthogonal, contrasts));
  PPCA_TRY(ppca_principal_axes_of(run, contrasts, p, &axes));
  return ppca_refine_axes(run, contrasts, p, sample->basis, sample->rank_info.rank, &axes);
}

static ppca_status sample_covariance(ppca_run *run, const ppca_rank_result *rank_result,
                                     ppca_sample *sample) {
  const ppca_gramian *kept = &rank_result->kept;
  PPCA_TRY(
      ppca_constrain_sample(run, &rank_result->constraints, kept->labels, kept->count, sample));
  sample->kind = PPCA_SAMPLE_COVARIANCE;
  sample->spectrum = rank_result->spectrum;
  sample->rank_info.eigenvalues = rank_result->spectrum.values;
  sample->rank_info.rank = rank_result->rank;
  sample->contrasts = sample->covariance = kept->matrix;
  sample->basis = rank_result->basis;
  sample->null_variance = rank_result->null_variance;
  sample->logdet = rank_result->logdet;
  sample->partial_variance = rank_result->partial_variance;
  if (sample->oblique_projection)
    PPCA_TRY(score_contrasts(run, sample));
  return ppca_operator_of_matrix(run, sample->covariance, sample->p, &sample->products);
}

/* The screen's constraints hold for prepared rows too, up to their filled cells. They stand unless
 * the preparation has made further relations, as by giving two items the same scores. */
static ppca_status resolve_prepared(ppca_run *run, const ppca_constraints *constraints,
                                    const ppca_moments *moments, ppca_sample *sample) {
  const bool projected = constraints->null.count > 0;
  const bool noise_free = constraints->rule == PPCA_RANK_NOISE_FREE;
  ppca_options options = *run->options;
  if (projected || noise_free)
    options.rank_deficient = constraints->rule;
  ppca_run nested = ppca_nested_run(
      run, &options,
      (constraints->nearly_dependent ? PPCA_BIT(PPCA_WARNING_NEARLY_DEPENDENT) : 0) |
          (projected || noise_free ? PPCA_BIT(PPCA_WARNING_DEPENDENT_COLUMNS) : 0));
  ppca_null_space null;
  ppca_gramian covariance;
  ppca_rank_result rank_result;
  PPCA_TRY(ppca_covariance_of(run, &sample->plan, &sample->rows,
                              &(ppca_scaling){sample->location, sample->scale}, moments,
                              &covariance));
  PPCA_TRY(ppca_scale_null_space(run, &constraints->null, sample->columns, sample->scale,
                                 sample->plan.unequal_noise, &null));
  PPCA_TRY(ppca_project_covariance(run, &null, moments->scatter));
  PPCA_TRY(
      ppca_resolve_covariance(&nested, &sample->plan, &sample->rows, &covariance, &rank_result));
  const ppca_constraints found = rank_result.constraints;
  if (rank_result.kept.count == sample->p && found.null.count == constraints->null.count &&
      (found.rule == PPCA_RANK_NOISE_FREE) == noise_free)
    rank_result.constraints = *constraints;
  rank_result.constraints.nearly_dependent |= found.nearly_dependent;
  return sample_covariance(run, &rank_result, sample);
}

/* What the screen has formed serves, unless the rows have changed since. */
ppca_status ppca_sample_complete(ppca_run *run, const ppca_screened *screened,
                                 ppca_sample *sample) {
  const ppca_analysed_data *prepared = &sample->preparation;
  if (!prepared->changed && screened->rank_result.rank > 0)
    return sample_covariance(run, &screened->rank_result, sample);
  const ppca_form form = ppca_form_of(run, &sample->plan, &sample->rows);
  const ppca_scaling scaling = {sample->location, sample->scale};
  ppca_cross_products products = {prepared->moments, screened->gram};
  const bool formed = form == PPCA_FORM_PRODUCTS ? !prepared->changed
                                                 : form == PPCA_FORM_GRAM && products.gram.matrix;
  bool finite = true;
  if (form == PPCA_FORM_GRAM)
    PPCA_TRY(ppca_check_swap(run, screened, sample, sample->rows.rows));
  if (sample->rows.matrix && !formed)
    PPCA_TRY(ppca_read_once(run, &sample->plan, &prepared->table, form, &products, &finite));
  if (!finite)
    return ppca_overflow(run);
  if (prepared->changed)
    ppca_set_scaling(run, &sample->plan, &prepared->table, &scaling);
  if (form == PPCA_FORM_COVARIANCE)
    return resolve_prepared(run, &screened->constraints, &products.moments, sample);
  if (form == PPCA_FORM_GRAM && sample->rows.matrix)
    return sample_gram(run, &products.gram, sample);
  ppca_gramian covariance = sample->rows.matrix ? (ppca_gramian){0} : screened->covariance;
  if (prepared->moments.p > 0)
    PPCA_TRY(ppca_covariance_of(run, &sample->plan, &sample->rows, &scaling, &prepared->moments,
                                &covariance));
  return (form == PPCA_FORM_GRAM ? sample_wide_moments : sample_products)(run, &covariance, sample);
}
