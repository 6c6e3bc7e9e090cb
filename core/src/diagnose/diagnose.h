/* The declarations of diagnose/. */
#ifndef PPCA_DIAGNOSE_DIAGNOSE_H
#define PPCA_DIAGNOSE_DIAGNOSE_H

#include "factor/factor.h"
#include "fit/fit.h"

/* ---- check.c: Whether the data break an assumption that the winner's k rests on. */

/* Warns, and sets *warned, if k is probably wrong. */
ppca_status ppca_check_assumptions(ppca_run *run, const ppca_analysis *analysis, bool *warned);

/* ---- gather.c: From any input to the covariance whose factors are counted. */

typedef struct ppca_gathered {
  ppca_operator covariance; /* of the columns used; only its p, if there are too few rows */
  double n;                 /* the observations that count */
  size_t fixed;             /* leading factors that only stand for fixed sums */

  const double *variance; /* the diagonal without those factors, if there are any */
  bool items;             /* most columns are ordinal */
  ppca_whitened *rough;   /* a rough fit of that covariance, or NULL if none was made */
} ppca_gathered;

/* Also fills the choice's account of the data, from `n` on, in working memory. */
ppca_status ppca_gather_input(ppca_run *run, const ppca_input *input, ppca_gathered *gathered,
                              ppca_choice *choice);

/* ---- choose.c: Counting the factors of a covariance matrix: those above the noise, and the clear
 * ones. */

/* Fills the choice up to its edges, in working memory. It tries at most `most` factors. For a plain
 * covariance, `gathered` needs only that operator and n. */
ppca_status ppca_count_factors(ppca_run *run, const ppca_gathered *gathered, size_t most,
                               ppca_choice *choice);

/* The whole of ppca_choose under the run's options, in working memory. It warns only of a header
 * read as zeros and of a covariance matrix passed as rows. */
ppca_status ppca_choose_in(ppca_run *run, const ppca_input *input, ppca_choice *choice);

#endif
