/* Data, comparisons and forced failures for the C tests. */
#include "support.h"

#include "base/base.h"

void check_near(double actual, double expected, double tolerance, const char *file, int line) {
  if (!(fabs(actual - expected) <= tolerance)) {
    print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
    _fail(file, line);
  }
}

double *planted(size_t n, size_t p, size_t k, uint64_t seed) {
  ppca_random random = ppca_random_stream(seed, 0);
  double *x = malloc((n * p + n + p) * sizeof *x), *factor = x + n * p, *loading = factor + n;
  ppca_normals(&random, x, n * p);
  for (size_t at = 0; at < n * p; at++)
    x[at] *= 0.5 + (double)at / (double)(n * p) / 2;
  for (size_t h = 0; h < k; h++) {
    ppca_normals(&random, factor, n + p);
    for (size_t at = 0; at < n * p; at++)
      x[at] += 2 * factor[at % n] * loading[at / n];
  }
  return x;
}

ppca_input rows_of(const double *values, size_t n, size_t p) {
  return (ppca_input){.matrix = {.values = values, .rows = n, .columns = p}};
}

ppca_options default_options(void) {
  ppca_options options;
  ppca_options_init(&options, sizeof options);
  return options;
}

void use_both_structures(ppca_options *options, size_t *labels, size_t p) {
  for (size_t i = 0; i < 2 * p; i++)
    labels[i] = i < p ? 0 : i;
  options->groups = labels;
  options->structures = 2;
}

/* Runs the action once, and checks that it leaks nothing and has a result only if it succeeds. */
static ppca_status run_cleanly(test_action action, const void *context) {
  const long live = live_allocations();
  char untouched = 0;
  void *result = &untouched;
  const ppca_status status = action(context, &result);
  if (result != &untouched) {
    assert_true((status == PPCA_OK) == (result != NULL));
    ppca_free(result);
  }
  assert_int_equal(live_allocations(), live);
  return status;
}

size_t count_survived_allocations(test_action action, const void *context) {
  size_t survived = 0;
  for (long chunk = 0;; chunk++) {
    fail_allocation(chunk);
    const ppca_status status = run_cleanly(action, context);
    const bool failed = allocation_has_failed();
    fail_allocation(-1);
    if (!failed) {
      assert_ok(status);
      assert_true(chunk > 0);
      return survived;
    }
    assert_true(status == PPCA_ERROR_MEMORY || status == PPCA_OK);
    survived += status == PPCA_OK;
  }
}

void fail_each_allocation(test_action action, const void *context) {
  assert_int_equal(count_survived_allocations(action, context), 0);
}

typedef struct Countdown {
  long polls;
  bool cancelled;
} Countdown;

static bool count_down(void *data, const char *stage, double done) {
  (void)stage;
  (void)done;
  Countdown *countdown = data;
  const bool now = countdown->polls-- == 0;
  countdown->cancelled |= now;
  return !now;
}

void cancel_at_each_poll(test_action action, const void *context, ppca_options *options) {
  Countdown countdown;
  long chunk = 0;
  options->progress = count_down;
  options->progress_data = &countdown;
  do {
    countdown = (Countdown){.polls = chunk++};
    const ppca_status status = run_cleanly(action, context);
    assert_int_equal(status, countdown.cancelled ? PPCA_CANCELLED : PPCA_OK);
  } while (countdown.cancelled);
  options->progress = NULL;
  options->progress_data = NULL;
  assert_true(chunk > 1);
}
