/* The crossovers of the switches in tuning.h, as measured by `make bench`. Costs are in
 * multiply-adds of a dense matrix product, of which 1e7 take half a millisecond. */
#include "base/tuning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum Switch {
  MISSING_PROBE,
  STORED_ENTRIES,
  GRAM_KERNEL,
  VALUE_LISTS,
  LEADING_PAIRS,
  ROW_PRODUCTS,
  WHOLE_DECOMPOSITION,
  SUBSPACE_ITERATION,
  STORED_COVARIANCE,
  QUASI_NEWTON,
  MOMENT_EM,
  COMPLETE_MOMENTS,
  COVARIANCE_SEARCH,
  WHOLE_RESIDUALS,
  LAPACK_SYSTEMS,
  SUBSAMPLE,
  FAST_DRIVERS,
  SWITCHES
} Switch;

static const char *const names[SWITCHES] = {
    "missing_probe",     "stored_entries",  "gram_kernel",         "value_lists",
    "leading_pairs",     "row_products",    "whole_decomposition", "subspace_iteration",
    "stored_covariance", "quasi_newton",    "moment_em",           "complete_moments",
    "covariance_search", "whole_residuals", "lapack_systems",      "subsample",
    "fast_drivers"};

/* Up to this order a whole eigendecomposition takes a few milliseconds. */
enum { SMALL_ORDER = 200 };

/* With fewer columns for each, the leading eigenpairs cost as much as all. */
enum { COLUMNS_PER_PAIR = 8 };

ppca_status ppca_read_switches(ppca_run *run) {
  for (const char *text = getenv("PPCA_SWITCHES"); text && *(text += strspn(text, " "));) {
    const size_t length = strcspn(text, "= ");
    size_t which = 0;
    while (which < SWITCHES &&
           !(strlen(names[which]) == length && memcmp(names[which], text, length) == 0))
      which++;
    if (which == SWITCHES || text[length] != '=' || strspn(text + length + 1, "01") != 1)
      return PPCA_FAIL(run, PPCA_ERROR_OPTION,
                       "PPCA_SWITCHES needs a switch with the value 0 or 1, not '%.40s'", text);
    run->call->forced |= PPCA_BIT(which);
    run->call->forced_on |= text[length + 1] == '1' ? PPCA_BIT(which) : 0;
    text += length + 2;
  }
  return PPCA_OK;
}

static bool decide(const ppca_run *run, Switch which, bool faster) {
  return run->call->forced & PPCA_BIT(which) ? run->call->forced_on & PPCA_BIT(which) : faster;
}

/* From this order on, the cross-products take ten reads of the data or more. */
bool ppca_use_missing_probe(const ppca_run *run, size_t order) {
  return decide(run, MISSING_PROBE, order >= 100);
}

bool ppca_use_stored_entries(const ppca_run *run, double stored, double cells) {
  return decide(run, STORED_ENTRIES, 10 * stored < cells);
}

bool ppca_use_gram_kernel(const ppca_run *run, size_t p, size_t widest) {
  return decide(run, GRAM_KERNEL, p <= widest);
}

/* A listed value costs about as much as three dense ones. */
bool ppca_use_value_lists(const ppca_run *run, double values, double cells) {
  return decide(run, VALUE_LISTS, 3 * values < cells);
}

bool ppca_use_fast_drivers(const ppca_run *run) {
  return decide(run, FAST_DRIVERS, true);
}

bool ppca_use_leading_pairs(const ppca_run *run, size_t p, size_t k) {
  return decide(run, LEADING_PAIRS, p > SMALL_ORDER && k * COLUMNS_PER_PAIR <= p);
}

/* The cross-products of a thousand rows cost only a few passes. */
bool ppca_use_row_products(const ppca_run *run, size_t order, size_t k) {
  return decide(run, ROW_PRODUCTS, order > 1000 && k * COLUMNS_PER_PAIR <= order);
}

/* It is exact among the eigenvalues of the noise, where iterating is slow. So it may cost about a
 * second, or a hundred products. */
bool ppca_use_whole_decomposition(const ppca_run *run, double cost, double product_cost) {
  return isfinite(cost) && decide(run, WHOLE_DECOMPOSITION, cost < fmax(3e10, 100 * product_cost));
}

bool ppca_use_subspace_iteration(const ppca_run *run, size_t order, size_t k) {
  return decide(run, SUBSPACE_ITERATION, 3 * k <= order);
}

bool ppca_use_stored_covariance(const ppca_run *run, size_t p, size_t rows) {
  return decide(run, STORED_COVARIANCE, p <= ppca_min(rows, 4000));
}

/* With fewer than four columns to a factor, its hundreds of steps cost more than Newton's few. */
bool ppca_use_quasi_newton(const ppca_run *run, size_t p, size_t k) {
  return decide(run, QUASI_NEWTON, p > SMALL_ORDER && 4 * k <= p);
}

/* An M-step on the moments is one eigendecomposition, or a few for Newton's method, which in turn
 * saves two steps in three. The more is missing, the more steps the moments need. A cheap step is
 * taken in any case, since it keeps more digits when the columns' scales differ. */
bool ppca_use_moment_em(const ppca_run *run, double moment_cost, double score_cost, size_t p,
                        double observed, bool isotropic) {
  const double step = moment_cost + (isotropic ? 13 : 50) * pow((double)p, 3), cheap = 1e7;
  return decide(run, MOMENT_EM,
                step <= cheap || step / (observed * observed) <= (isotropic ? 1 : 3) * score_cost);
}

/* If one row in ten is complete, the others lack only a cell or two. */
bool ppca_use_complete_moments(const ppca_run *run, size_t p, size_t complete, size_t rows) {
  return decide(run, COMPLETE_MOMENTS, p <= SMALL_ORDER && 10 * complete >= rows);
}

bool ppca_use_covariance_search(const ppca_run *run, size_t p) {
  return decide(run, COVARIANCE_SEARCH, p <= 500);
}

/* Up to here a whole decomposition costs less than a local fit. */
bool ppca_use_whole_residuals(const ppca_run *run, size_t p) {
  return decide(run, WHOLE_RESIDUALS, p <= 300);
}

/* From here on the matrices of a vector's lanes spill from the cache. */
bool ppca_use_lapack_systems(const ppca_run *run, size_t order) {
  return decide(run, LAPACK_SYSTEMS, order >= 128);
}

bool ppca_use_subsample(const ppca_run *run) {
  return decide(run, SUBSAMPLE, true);
}
