/* Input of any kind, validated once and reduced to what the models need. */
#ifndef PPCA_SAMPLE_H
#define PPCA_SAMPLE_H

#include "data/gram.h"
#include "data/survey.h"
#include "sbic/isotropic.h"

typedef struct ppca_patterns ppca_patterns;

/* Columns that were left out as combinations of others, in the input's own units:
 * x(columns[d]) = intercept[d] + combination(:, d)' x(sample columns). */
typedef struct ppca_derived {
  size_t count, *columns;
  double *intercept, *combination;
} ppca_derived;

/* The analysed data are (x - location) / scale on `columns`. */
typedef struct ppca_sample {
  size_t total;       /* columns given */
  size_t p, *columns; /* columns used */
  double n;
  bool centred;             /* the location is the mean */
  bool grouped;             /* some noise structure is not isotropic */
  double *location, *scale; /* total */
  bool *constant;           /* total; such a column's location is its value */
  ppca_derived derived;

  ppca_spectrum spectrum; /* without values while some cells are missing */
  double *eigenvalues;    /* p, of the maximum-likelihood covariance */
  size_t rank;
  ppca_rank_rule resolved;
  bool swapped, nearly_dependent, like_covariance;

  /* Whichever of these the input allows; the others are NULL. */
  const double *covariance;      /* p x p, divisor n */
  const size_t *basis;           /* `rank` columns that span it */
  const ppca_gram *gram;         /* of wide rows, divided by p */
  const ppca_patterns *patterns; /* of incomplete rows */
  ppca_view rows;                /* the rows themselves, on `columns` */
} ppca_sample;

ppca_status ppca_sample_of(ppca_run *run, const ppca_input *input, ppca_sample *sample);

/* The observations that a model is fitted to. Wide rows that repeat others are not scored, but are
 * fitted. */
static inline double ppca_sample_rows(const ppca_sample *sample) {
  return sample->gram ? (double)sample->gram->order : sample->n;
}

/* The analysed values of column j for the rows of the gram. `out` has room for all rows. */
void ppca_sample_wide_column(const ppca_sample *sample, size_t j, double *out);

/* ---- The routes that ppca_sample_of takes. Each works on the sample's current columns. ---- */

/* Unless the rows' moments are finite, it does nothing but say so. */
ppca_status ppca_sample_complete_rows(ppca_run *run, ppca_sample *sample, bool *finite);
ppca_status ppca_sample_incomplete_rows(ppca_run *run, ppca_sample *sample);
ppca_status ppca_sample_wide_rows(ppca_run *run, ppca_sample *sample, ppca_gram *gram);
ppca_status ppca_sample_covariance(ppca_run *run, const ppca_input *input, ppca_sample *sample);
ppca_status ppca_sample_eigenvalues(ppca_run *run, const ppca_input *input, ppca_sample *sample);
ppca_status ppca_sample_given_moments(ppca_run *run, const ppca_moments *given,
                                      ppca_sample *sample);

/* Consumes the moments. `tolerance` is the error of the scatter on the correlation scale, and
 * `divisor` turns its diagonal into the variances that standardise. */
ppca_status ppca_sample_moments(ppca_run *run, ppca_sample *sample, ppca_moments *moments,
                                double tolerance, double divisor);

/* From the sample's eigenvalues alone, those up to `floor` being zero. */
ppca_status ppca_sample_spectrum(ppca_run *run, ppca_sample *sample, double floor);

/* Leaves out the constant columns, and sets the location and scale of all. The three arrays follow
 * the current columns, and `kept` receives the positions of those that stay. */
typedef struct ppca_margins {
  const double *mean, *variance;
  const double *count; /* the variance's divisor in each column, or NULL for the sample's n */
  double epsilon;
  double lost; /* standardising divides by count - lost instead */
} ppca_margins;

ppca_status ppca_sample_margins(ppca_run *run, ppca_sample *sample, const ppca_margins *margins,
                                size_t **kept);

/* Keeps the columns at these rising positions. */
ppca_status ppca_sample_keep(ppca_run *run, ppca_sample *sample, const size_t *kept, size_t count);

/* Whether that many distinct rows are too few to span the columns. */
static inline bool ppca_sample_is_wide(const ppca_sample *sample, double rows) {
  return (double)sample->p > rows - sample->centred;
}

/* Refuses wide data that cannot be swapped. */
ppca_status ppca_check_swap(ppca_run *run, const ppca_sample *sample, double rows);

#endif
