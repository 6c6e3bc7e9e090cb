/* The exact marginal likelihood under a normal-gamma prior (Bouveyron, Latouche and Mattei, 2020):
 * a sum of generalised Laplace log densities, each a function of one row's length. */
#include "criteria/criteria.h"

enum { NODES = 640, NODES_BELOW_TYPICAL = 480, HEIGHT = 512 };
static const double spacing = 1.0 / 32;

/* The part of the log density that depends on the row: nu log(z / 2) + log K_nu(z), where
 * nu = a + (k - p) / 2 and z = sqrt(phi) |x|. At the origin itself that may be infinite. */
static void row_terms(const ppca_ng_prior *prior, double square, double *terms) {
  const double z = fmax(sqrt(prior->precision) * sqrt(square), 1e-100), log_half = log(z / 2);
  const double first = prior->shape - (double)prior->p / 2;
  ppca_log_bessel_k_run(first, (prior->levels + 1) / 2, z, terms, 2);
  ppca_log_bessel_k_run(first + 0.5, prior->levels / 2, z, terms + 1, 2);
  for (size_t k = 0; k < prior->levels; k++)
    terms[k] += (first + (double)k / 2) * log_half;
}

ppca_status ppca_ng_tabulate(ppca_run *run, ppca_ng_prior *prior, double typical) {
  prior->origin = log(typical) - NODES_BELOW_TYPICAL * spacing;
  prior->table = ppca_doubles(run, prior->levels * NODES);
  PPCA_TRY(ppca_allocated(run));
  for (size_t node = 0; node < NODES; node++)
    row_terms(prior, exp(prior->origin + (double)node * spacing),
              prior->table + node * prior->levels);
  return PPCA_OK;
}

/* Adds a row's cubic Lagrange weights to the four nodes round it, if it is on the grid. */
static bool spread_on_grid(const ppca_ng_prior *prior, double square, double *mass) {
  const double place = (log(square) - prior->origin) / spacing;
  if (!(place >= 1 && place < NODES - 2))
    return false;
  const size_t node = (size_t)place;
  const double t = place - (double)node, inner = t * (t - 1) / 6, outer = (t + 1) * (t - 2) / 2;
  mass[node - 1] -= inner * (t - 2);
  mass[node] += outer * (t - 1);
  mass[node + 1] -= outer * t;
  mass[node + 2] += inner * (t + 1);
  return true;
}

static void add_row(const ppca_ng_prior *prior, double square, double weight, double *terms,
                    double *sum) {
  row_terms(prior, square, terms);
  for (size_t k = 0; k < prior->levels; k++)
    sum[k] += weight * terms[k];
}

static ppca_status sum_by_table(ppca_run *run, const ppca_ng_prior *prior, const double *squares,
                                size_t count, double *sum) {
  double *mass = ppca_zeros(run, NODES), *terms = ppca_doubles(run, prior->levels);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < count; i++)
    if (!spread_on_grid(prior, squares[i], mass))
      add_row(prior, squares[i], 1, terms, sum);
  ppca_add_product(prior->levels, NODES, 1, ppca_plain(prior->table, prior->levels), mass, sum);
  return PPCA_OK;
}

typedef struct Pass {
  const ppca_sample *sample;
  const ppca_ng_prior *prior;
} Pass;

static ppca_status sum_panel(ppca_run *run, void *context, size_t index, double *sum) {
  const Pass *pass = context;
  const ppca_sample *sample = pass->sample;
  const size_t first = index * HEIGHT, count = ppca_min(HEIGHT, sample->rows.matrix->rows - first);
  double workspace[HEIGHT], squares[HEIGHT] = {0}, *terms = ppca_doubles(run, pass->prior->levels);
  PPCA_TRY(ppca_allocated(run));
  for (size_t j = 0; j < sample->p; j++) {
    const size_t column = sample->columns[j];
    const double *x = ppca_peek(sample->rows.matrix, column, first, count, workspace);
    for (size_t i = 0; i < count; i++) {
      const double value = (x[i] - sample->location[column]) / sample->scale[column];
      squares[i] += value * value;
    }
  }
  for (size_t i = 0; i < count; i++)
    if (ppca_weight(&sample->rows, first + i) > 0)
      add_row(pass->prior, squares[i], ppca_weight(&sample->rows, first + i), terms, sum);
  return PPCA_OK;
}

ppca_status ppca_score_normal_gamma(ppca_run *run, const ppca_case *data, double *scores) {
  const ppca_sample *sample = data->analysis->sample;
  const ppca_ng_prior given = {
      run->options->shape, run->options->precision, sample->p, data->levels, 0, NULL};
  const ppca_ng_prior *prior = data->prior ? data->prior : &given;
  const size_t rows = sample->rows.matrix->rows;
  double *sum = ppca_zeros(run, prior->levels);
  Pass pass = {sample, prior};
  PPCA_TRY(ppca_allocated(run));
  if (data->prior)
    PPCA_TRY(sum_by_table(run, prior, data->row_squares, rows, sum));
  else
    PPCA_TRY(ppca_parallel(run, &(ppca_loop){sum_panel, &pass, (rows + HEIGHT - 1) / HEIGHT,
                                             1e5 * (double)rows, sum, prior->levels,
                                             "the normal-gamma criterion"}));
  const double shared = log(2) + (double)prior->p / 2 * (log(prior->precision / 2) - PPCA_LOG_2PI);
  for (size_t k = 0; k < data->levels; k++)
    scores[k] = sum[k] + sample->rows.n * (shared - ppca_log_gamma(prior->shape + (double)k / 2));
  return PPCA_OK;
}
