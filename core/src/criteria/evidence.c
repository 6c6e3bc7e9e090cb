/* The marginal likelihood of zero-mean PPCA, by Monte Carlo: the mean likelihood over draws of
 * standard normal loadings and an Exp(1) noise variance. */
#include "data/data.h"
#include "sbic/sbic.h"

enum { BATCH = 256 };

typedef struct Integral {
  size_t p, k, draws;
  double n, trace;
  const double *cross; /* X' X */
  double *loglik;
} Integral;

/* With M = sigma^2 I + W' W, the covariance has determinant sigma^(2(p - k)) det M and inverse
 * (I - W M^-1 W') / sigma^2. */
static double loglik_at(const Integral *integral, const double *w, const double *cross_w,
                        double noise, double *m) {
  const size_t p = integral->p, k = integral->k;
  for (size_t b = 0; b < k; b++)
    for (size_t a = b; a < k; a++)
      m[a + b * k] = ppca_dot(p, w + a * p, w + b * p) + (a == b ? noise : 0);
  const double logdet = ppca_invert_definite(m, k) + (double)(p - k) * log(noise);
  double residual = integral->trace;
  for (size_t b = 0; b < k; b++)
    for (size_t a = 0; a < k; a++)
      residual -= m[a + b * k] * ppca_dot(p, w + a * p, cross_w + b * p);
  return -(integral->n * ((double)p * PPCA_LOG_2PI + logdet) + residual / noise) / 2;
}

static ppca_status draw_batch(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const Integral *integral = context;
  const size_t p = integral->p, k = integral->k, first = index * BATCH;
  const size_t count = ppca_min(BATCH, integral->draws - first);
  const size_t together = ppca_min(count, ((size_t)1 << 16U) / (p * k + 1) + 1);
  ppca_random random = ppca_random_stream(run->options->seed, index);
  double *w = ppca_doubles(run, p * k * together), *cross_w = ppca_doubles(run, p * k * together);
  double *m = ppca_doubles(run, k * k);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < count; i++) {
    const size_t at = i % together * p * k;
    if (i % together == 0) {
      ppca_normals(&random, w, p * k * together);
      ppca_multiply(p, k * together, p, ppca_plain(integral->cross, p), ppca_plain(w, p), cross_w);
      PPCA_TRY(ppca_poll(run));
    }
    integral->loglik[first + i] =
        loglik_at(integral, w + at, cross_w + at, -log(ppca_uniform(&random)), m);
  }
  return PPCA_OK;
}

static ppca_status read_data(ppca_run *run, const ppca_input *input, Integral *integral) {
  ppca_moments moments;
  PPCA_TRY(ppca_merge_blocks(run, input, 1, &moments));
  const size_t p = integral->p = moments.p;
  if (p == 0 || moments.n < 2)
    return PPCA_FAIL(run, PPCA_ERROR_SIZE, "at least two rows and one column are needed");
  if (integral->k >= p)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "k is %zu, but %zu columns allow at most %zu",
                     integral->k, p, p - 1);
  for (size_t j = 0; j < p; j++) {
    for (size_t i = 0; i < p; i++)
      moments.scatter[i + j * p] += moments.n * moments.mean[i] * moments.mean[j];
    integral->trace += moments.scatter[j + j * p];
  }
  integral->n = moments.n;
  integral->cross = moments.scatter;
  return PPCA_OK;
}

static ppca_status evidence(ppca_run *run, const ppca_input *input, size_t k, double *log_evidence,
                            double *standard_error) {
  const double handful = 10;
  if (!input || !log_evidence || !standard_error)
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "a required pointer is NULL");
  Integral integral = {.k = k, .draws = run->options->draws};
  PPCA_TRY(read_data(run, input, &integral));
  double *weights = integral.loglik = ppca_doubles(run, integral.draws);
  PPCA_TRY(ppca_allocated(run));
  const double draws = (double)integral.draws, p = (double)integral.p;
  PPCA_TRY(ppca_parallel(run, &(ppca_loop){.task = draw_batch,
                                           .context = &integral,
                                           .count = (integral.draws + BATCH - 1) / BATCH,
                                           .work = draws * (1500 + p * (p + 100) * (double)k),
                                           .stage = "drawing from the prior"}));
  *log_evidence = ppca_log_sum_exp(weights, integral.draws) - log(draws);
  if (!isfinite(*log_evidence))
    return ppca_overflow(run);
  ppca_softmax(weights, integral.draws);
  const double effective = 1 / ppca_dot(integral.draws, weights, weights);
  *standard_error = sqrt(fmax(draws / effective - 1, 0) / (draws - 1));
  if (effective < handful)
    ppca_warn(run, PPCA_WARNING_FEW_DRAWS,
              "about %.0f of the %zu draws carry the estimate, so it is probably too low and its "
              "standard error too small",
              effective, integral.draws);
  return PPCA_OK;
}

ppca_status ppca_evidence(const ppca_input *input, const ppca_options *options, size_t k,
                          double *log_evidence, double *standard_error, ppca_report *report) {
  ppca_run run;
  const ppca_status status = ppca_begin(&run, options, report);
  return ppca_finish(&run,
                     status ? status : evidence(&run, input, k, log_evidence, standard_error));
}
