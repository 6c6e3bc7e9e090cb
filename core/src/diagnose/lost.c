/* The null space of the correlation matrix, taken apart one relation at a time. Nothing here
 * depends on the units or the order of the columns. */
#include "diagnose/internal.h"

#include "base/base.h"
#include "eigen/eigen.h"

#include <math.h>

/* Eigenvalues are null below a step of this factor, which rounded totals and shares also leave.
 * Those below `exact` are rounding. */
static const double step = 100, exact = 1e-11;

/* A column takes part in a relation if its weight is this share of the largest, times the root of
 * the number of columns. */
static const double part = 0.02;

/* A fixed sum's factor has this many times the variance of all the columns. */
static const double huge = 100;

typedef struct Null {
  size_t p, size;
  double *basis;    /* p x size; its columns shrink as relations are taken out */
  double *relation; /* p */
  bool exact;
} Null;

/* The most null values, where they are fewer than half. Beyond that the data are low in noise. */
static size_t null_size(const double *ascending, size_t p) {
  size_t size = (p - 1) / 2;
  while (size > 0 && ascending[size] < step * fmax(ascending[size - 1], exact))
    size--;
  return size;
}

static double leverage(const Null *null, size_t j) {
  double sum = 0;
  for (size_t h = 0; h < null->size; h++)
    sum += null->basis[j + h * null->p] * null->basis[j + h * null->p];
  return sum;
}

/* The null vector nearest to column j's own axis. Returns its entry j. */
static double relation_of(const Null *null, size_t j) {
  for (size_t i = 0; i < null->p; i++)
    null->relation[i] = 0;
  for (size_t h = 0; h < null->size; h++)
    for (size_t i = 0; i < null->p; i++)
      null->relation[i] += null->basis[i + h * null->p] * null->basis[j + h * null->p];
  return null->relation[j];
}

/* Leaves the relations in which column j has no part. */
static void eliminate(const Null *null, size_t j) {
  const double own = relation_of(null, j);
  for (size_t h = 0; h < null->size; h++) {
    const double factor = null->basis[j + h * null->p] / own;
    for (size_t i = 0; i < null->p; i++)
      null->basis[i + h * null->p] -= factor * null->relation[i];
  }
}

typedef struct Relation {
  size_t pivot;          /* the column with the largest weight, which is positive */
  size_t count[2], last; /* of the positive and the negative weights; the last negative one */
} Relation;

static Relation next_relation(const Null *null) {
  Relation found = {0};
  double most = 0;
  for (size_t j = 0; j < null->p; j++) {
    const double share = leverage(null, j);
    found.pivot = share > most ? j : found.pivot;
    most = fmax(most, share);
  }
  const double least = part * relation_of(null, found.pivot) / sqrt((double)null->p);
  for (size_t j = 0; j < null->p; j++) {
    const double weight = null->relation[j] =
        fabs(null->relation[j]) > least ? null->relation[j] : 0;
    found.count[weight < 0] += weight != 0;
    found.last = weight < 0 ? j : found.last;
  }
  return found;
}

/* Dividing by the sum takes away a multiple of the means. Subtracting it takes the same from every
 * column, in the units in which they add up. */
static void fixed_loadings(const Null *null, const double *covariance, const double *mean,
                           double *loadings) {
  bool shares = mean != NULL;
  for (size_t j = 0; shares && j < null->p; j++)
    shares = null->relation[j] == 0 || mean[j] > 0;
  for (size_t j = 0; j < null->p; j++) {
    const double weight = null->relation[j] / sqrt(covariance[j + j * null->p]);
    loadings[j] = weight == 0 ? 0 : shares ? mean[j] : 1 / weight;
  }
}

/* A total is the one column whose weight has the other sign. Two columns that are only nearly the
 * same may be good measures of one factor, and stay. */
static void take_apart(const Null *null, const double *covariance, const double *mean,
                       ppca_lost *lost) {
  for (size_t h = 0; h < null->size; h++) {
    const Relation relation = next_relation(null);
    const size_t columns = relation.count[0] + relation.count[1];
    const size_t blamed = relation.count[1] == 1 && columns > 2 ? relation.last : relation.pivot;
    if (relation.count[1] == 0 && columns > 2) {
      fixed_loadings(null, covariance, mean, lost->loadings + lost->fixed++ * null->p);
    } else if (columns > 2 || null->exact) {
      lost->kept[blamed] = false;
      lost->dropped++;
    }
    eliminate(null, blamed);
  }
}

/* Where most directions are null, only copies are left out; unless all the columns are copies. */
static void drop_copies(const double *correlation, size_t p, ppca_lost *lost) {
  for (size_t j = 1; j < p; j++)
    for (size_t i = 0; i < j && lost->kept[j]; i++)
      if (lost->kept[i] && 1 - fabs(correlation[i + j * p]) < exact) {
        lost->kept[j] = false;
        lost->dropped++;
      }
  for (size_t j = 0; lost->dropped == p - 1 && j < p; j++)
    lost->kept[j] = true;
  lost->dropped %= ppca_max(p - 1, 1);
}

ppca_status ppca_find_lost(ppca_run *run, const double *covariance, const double *mean, size_t p,
                           ppca_lost *lost) {
  *lost = (ppca_lost){.kept = ppca_take(run, p, sizeof(bool))};
  double *correlation = NULL, *values = ppca_doubles(run, p);
  PPCA_TRY(ppca_correlation(run, covariance, p, &correlation));
  for (size_t j = 0; j < p; j++)
    lost->kept[j] = true;
  ppca_block *mark = run->stack;
  double *spent = ppca_copy(run, correlation, p * p);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_eigen(run, spent, p, values, false));
  ppca_release(run, mark);
  const size_t size = null_size(values, p);
  if (size == 0) {
    if (values[0] < exact)
      drop_copies(correlation, p, lost);
    return PPCA_OK;
  }
  const Null null = {p, size, correlation, ppca_doubles(run, p), values[size - 1] < exact};
  lost->loadings = ppca_doubles(run, p * size);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(ppca_eigen(run, correlation, p, values, true));
  take_apart(&null, covariance, mean, lost);
  for (size_t at = 0, to = 0; at < p * lost->fixed; at++)
    if (lost->kept[at % p])
      lost->loadings[to++] = lost->loadings[at];
  return PPCA_OK;
}

bool ppca_is_fixed_sum(double variance, double trace) {
  return variance < trace / (step * step);
}

ppca_status ppca_find_whole_sum(ppca_run *run, const double *covariance, const double *mean,
                                size_t p, ppca_lost *lost) {
  *lost = (ppca_lost){.loadings = ppca_doubles(run, p)};
  const Null null = {.p = p, .relation = ppca_doubles(run, p)};
  PPCA_TRY(ppca_allocated(run));
  double variance = 0, trace = 0;
  for (size_t j = 0; j < p; j++) {
    for (size_t i = 0; i < p; i++)
      variance += covariance[i + j * p];
    trace += covariance[j + j * p];
    null.relation[j] = sqrt(covariance[j + j * p]);
  }
  lost->fixed = ppca_is_fixed_sum(variance, trace);
  fixed_loadings(&null, covariance, mean, lost->loadings);
  return PPCA_OK;
}

void ppca_add_fixed(const ppca_lost *lost, size_t p, double *covariance) {
  for (size_t h = 0; h < lost->fixed; h++) {
    double *loadings = lost->loadings + h * p, length = 0;
    for (size_t j = 0; j < p; j++)
      length += loadings[j] * loadings[j] / covariance[j + j * p];
    for (size_t j = 0; j < p; j++)
      loadings[j] *= sqrt(huge * (double)p / length);
  }
  ppca_add_square(p, lost->fixed, 1, ppca_plain(lost->loadings, p), covariance, p);
  ppca_mirror(covariance, p);
}
