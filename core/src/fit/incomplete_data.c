/* The costs of the two ways to climb on data with gaps. */
#include "fit/fit.h"

/* Below this many multiply-adds, half a millisecond, a step on the moments is taken whatever the
 * other costs. It keeps more digits when the columns' scales differ. */
static const double cheap_step = 1e7;

/* An M-step costs about this times p^3: one eigendecomposition, or a few for Newton's method. */
static const double isotropic_step = 13, grouped_step = 50;

/* With unequal noise, Newton's method lets the moments do with this many times fewer steps. */
static const double steps_saved = 3;

bool ppca_prefers_moments(const ppca_incomplete *data, bool isotropic, size_t k) {
  if (!data->patterns || !data->latent || data->has_totals)
    return data->patterns != NULL;
  const double p = (double)data->patterns->p,
               shown = data->patterns->observed / (data->patterns->n * p);
  const double step =
      data->patterns->work + (isotropic ? isotropic_step : grouped_step) * p * p * p;
  /* The more is missing, the more steps the moments need. */
  const double rival = (isotropic ? 1 : steps_saved) * ppca_latent_step_cost(data->latent, k);
  return step <= cheap_step || step / (shown * shown) <= rival;
}
