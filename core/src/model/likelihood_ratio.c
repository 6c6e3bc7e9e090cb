/* The likelihood-ratio test against the saturated model, chi-square = m F. With the correction of
 * Bartlett (1950), m = n - 1 - (2 p + 5) / 6 - 2 k / 3 for factor analysis; isotropic noise has its
 * own, and other models m = n. */
#include "model/model.h"

#include <math.h>

void ppca_test_fit(const ppca_likelihood_ratio *test, ppca_model *model) {
  const double n = test->n, p = (double)test->p, k = (double)model->k, q = p - k;
  model->chisq = model->dfe = model->pvalue = NAN;
  if (!test->applies)
    return;
  double count = n;
  if (!test->incomplete && test->s == 1)
    count = n - 1 - k - (2 * q + 1 + 2 / q) / 6;
  else if (!test->incomplete && test->s == test->p)
    count = n - 1 - (2 * p + 5) / 6 - 2 * k / 3;
  model->dfe = ppca_freedom(test->p, model->k, test->s);
  if (model->dfe > 0 && count > 0 && !isnan(test->shortfall))
    model->chisq = 2 * count / n * fmax(test->shortfall, 0);
  model->pvalue = ppca_chi_square_tail(model->chisq, model->dfe);
}
