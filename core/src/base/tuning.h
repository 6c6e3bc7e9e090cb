/* The switches between two algorithms for the same answer, as LAPACK keeps its own in ILAENV. Each
 * says whether the way that it names is the faster one, and none may change k, a warning or a
 * model.
 *
 * For tests, the environment variable PPCA_SWITCHES forces them by their names without "ppca_use_":
 * PPCA_SWITCHES="gram_kernel=0 quasi_newton=1". */
#ifndef PPCA_BASE_TUNING_H
#define PPCA_BASE_TUNING_H

#include "base/base.h"

/* Reads PPCA_SWITCHES into the call, and refuses a name that it does not know. */
ppca_status ppca_read_switches(ppca_run *run);

/* ---- Reading the data ---- */

/* A look for NaN before cross-products of this order, which it would spoil. */
bool ppca_use_missing_probe(const ppca_run *run, size_t order);

/* Products of the stored entries of a sparse matrix or column, in place of dense panels. */
bool ppca_use_stored_entries(const ppca_run *run, double stored, double cells);

/* The package's cross-product kernel in place of dsyrk, which catches up beyond `widest`. */
bool ppca_use_gram_kernel(const ppca_run *run, size_t p, size_t widest);

/* Lists in place of a dense copy, for the values of incomplete data. */
bool ppca_use_value_lists(const ppca_run *run, double values, double cells);

/* ---- Eigenvalues ---- */

/* LAPACK's faster drivers, in place of the QR iteration that stands in where they fail. */
bool ppca_use_fast_drivers(const ppca_run *run);

/* For a fit of a given k: its leading eigenpairs, and a Cholesky factor to show the rank, in place
 * of the whole spectrum. */
bool ppca_use_leading_pairs(const ppca_run *run, size_t p, size_t k);

/* Products with the rows in place of their cross-products, for a fit of k components that wants no
 * spectrum. `order` is the smaller of n and p. */
bool ppca_use_row_products(const ppca_run *run, size_t order, size_t k);

/* A whole decomposition, of this cost, in a step of principal-axis factoring. */
bool ppca_use_whole_decomposition(const ppca_run *run, double cost, double product_cost);

/* Subspace iteration for the span of k eigenvectors, in place of a whole decomposition. */
bool ppca_use_subspace_iteration(const ppca_run *run, size_t order, size_t k);

/* A stored covariance in place of the rows, in principal-axis factoring. */
bool ppca_use_stored_covariance(const ppca_run *run, size_t p, size_t rows);

/* ---- Fitting ---- */

/* L-BFGS on loadings and variances, in place of Newton's method on the profile likelihood. */
bool ppca_use_quasi_newton(const ppca_run *run, size_t p, size_t k);

/* EM on the moments, in place of EM on the scores. The costs are those of an E-step of each, and
 * `observed` is the share of the cells. */
bool ppca_use_moment_em(const ppca_run *run, double moment_cost, double score_cost, size_t p,
                        double observed, bool isotropic);

/* Complete rows enter EM through their moments alone. */
bool ppca_use_complete_moments(const ppca_run *run, size_t p, size_t complete, size_t rows);

/* The search for better optima of incomplete data runs on their expected covariance, in place of
 * their scores. */
bool ppca_use_covariance_search(const ppca_run *run, size_t p);

/* Its starts come from all the residual eigenpairs, in place of the first few. */
bool ppca_use_whole_residuals(const ppca_run *run, size_t p);

/* LAPACK in place of the vectorised sweep, for an E-step's systems of this order. */
bool ppca_use_lapack_systems(const ppca_run *run, size_t order);

/* ---- Diagnostics ---- */

/* A first pass over a subsample, which clears most selections. */
bool ppca_use_subsample(const ppca_run *run);

#endif
