#include "support.h"

#include "base/random.h"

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

int main(void) {
  return test_recursion() + test_data() + test_factor() + test_random() + test_interface() +
             test_failures() >
         0;
}
