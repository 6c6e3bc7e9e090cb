/* On new rows, a model errs by its structure and by its parameters. The second part is the change d
 * from its moments to those of a fit to the new rows. With n0 rows before and n now,
 *
 *   n d' V d / (1 + n / n0)
 *
 * is a sum of chi-squares, which Satterthwaite's (1946) matches in mean and variance. */
#include "goodness/internal.h"

/* On independent rows the parameters change so little in this share of samples. */
static const double too_close = 1e-3;

void ppca_join_parameter_test(double statistic, double freedom, ppca_fit_test *test) {
  test->overlapping = 1 - ppca_chi_square_tail(statistic, freedom) < too_close;
  if (test->overlapping)
    return;
  test->statistic += statistic;
  test->index_statistic += statistic;
  test->freedom += freedom;
}

ppca_status ppca_test_parameters(ppca_run *run, const ppca_tangent_space *space,
                                 const ppca_influence *influence, const double *fitted,
                                 const ppca_given_model *given_model, double n,
                                 ppca_fit_test *test) {
  double *change = ppca_doubles(run, ppca_triangle(space->p));
  ppca_traces traces;
  PPCA_TRY(ppca_allocated(run));
  ppca_pack_difference(fitted, given_model->covariance, space->p, change);
  PPCA_TRY(ppca_split_moments(run, space, true, change));
  PPCA_TRY(ppca_traces_of(run, space, influence, true, NULL, &traces));
  if (!(traces.first > 1e-9))
    return PPCA_OK; /* correlations without a factor have no parameter */
  const double exact = traces.first * traces.first / traces.second, freedom = fmax(round(exact), 1);
  const double square = n * ppca_weighted_square(space, change) / (1 + n / given_model->n);
  ppca_join_parameter_test(square / traces.first * freedom, freedom, test);
  return PPCA_OK;
}
