/* What every other folder stands on: a call's options, memory, report and threads, random numbers,
 * two distributions, and linear algebra. */
#ifndef PPCA_BASE_BASE_H
#define PPCA_BASE_BASE_H

#include "ppca_sbic.h"

#include <stdatomic.h>

#define PPCA_LOG_2PI 1.8378770664093454836

/* In place of an index: there is none. */
#define PPCA_NONE SIZE_MAX

/* Returns from the calling function unless the status is PPCA_OK. */
#define PPCA_TRY(call)                                                                             \
  do {                                                                                             \
    const ppca_status tried = (call);                                                              \
    if (tried != PPCA_OK)                                                                          \
      return tried;                                                                                \
  } while (0)

typedef struct ppca_block ppca_block;

/* The thread counts to restore after a hold on BLAS, for those that keep one for each caller. */
typedef struct ppca_blas_hold {
  int openmp, mkl;
} ppca_blas_hold;

/* What a call, or one of its threads, changes as it goes. */
typedef struct ppca_call {
  ppca_options options;
  ppca_block *stack;  /* working memory, newest first */
  ppca_block *result; /* memory that the caller will own; its first block heads the list */
  bool out_of_memory;
  bool holds_blas; /* keeps BLAS on one thread until the end */
  ppca_blas_hold blas_hold;
  atomic_int *halt; /* inside a parallel loop: the status that stops it */
  const char *stage;
  double done;
  bool warned;                /* the latest warning reached the report */
  unsigned forced, forced_on; /* the switches of tuning.h that a test has set, and how */
} ppca_call;

/* The constant part of a call. A step that needs other options or fewer warnings gets a nested run,
 * which shares the call's memory. */
typedef struct ppca_run {
  const ppca_options *options;
  ppca_report *report; /* NULL in worker threads */
  unsigned muted;      /* warnings that are left out of the report, as PPCA_BIT(kind) */
  ppca_call *call;
  ppca_call outermost; /* what `call` points to, unless the run is nested */
} ppca_run;

#define PPCA_BIT(index) (1U << (unsigned)(index))

static inline ppca_run ppca_nested_run(const ppca_run *run, const ppca_options *options,
                                       unsigned muted) {
  return (ppca_run){options, run->report, run->muted | muted, .call = run->call};
}

/* One that has no report, and so neither warns nor leaves a message. */
static inline ppca_run ppca_silent_run(const ppca_run *run, const ppca_options *options) {
  return (ppca_run){options, .call = run->call};
}

/* Whether a failure must end the call, even in a step that is allowed to fail. */
static inline bool ppca_is_fatal(ppca_status status) {
  return status == PPCA_ERROR_MEMORY || status == PPCA_CANCELLED;
}

static inline size_t ppca_min(size_t a, size_t b) {
  return a < b ? a : b;
}

static inline size_t ppca_max(size_t a, size_t b) {
  return a > b ? a : b;
}

/* ---- run.c: the start and end of a call ---- */

/* Starts a run and validates the options. Follow it with ppca_finish, whatever it returns. */
ppca_status ppca_begin(ppca_run *run, const ppca_options *options, ppca_report *report);

/* Frees the working memory, and after a failure the result too. Returns status. */
ppca_status ppca_finish(ppca_run *run, ppca_status status);

/* Names what is being done, for the progress callback. */
void ppca_stage(ppca_run *run, const char *stage, double done);

/* PPCA_OK unless the run was cancelled or another thread has failed. */
ppca_status ppca_poll(ppca_run *run);

/* ---- memory.c: working memory is a stack that belongs to the call. A function may return early
 * with a status and leave its allocations behind: ppca_finish is the one clean-up path. ---- */

/* Working memory, aligned for any vector. On failure these return NULL, and ppca_allocated reports
 * it, so that one check covers a group of allocations. */
void *ppca_scratch(ppca_run *run, size_t count, size_t size);
void *ppca_scratch_zeros(ppca_run *run, size_t count, size_t size);
double *ppca_doubles(ppca_run *run, size_t count);
double *ppca_zeros(ppca_run *run, size_t count);
double *ppca_copy(ppca_run *run, const double *values, size_t count);
size_t *ppca_sequence(ppca_run *run, size_t count); /* 0, 1, 2, ... */
ppca_status ppca_allocated(const ppca_run *run);

/* Releasing a mark frees all working memory that is newer. */
static inline ppca_block *ppca_mark(const ppca_run *run) {
  return run->call->stack;
}
void ppca_release(ppca_run *run, ppca_block *mark);

/* Zeroed memory of the result. The first block is the one that ppca_free takes. */
void *ppca_output(ppca_run *run, size_t count, size_t size);
void *ppca_output_copy(ppca_run *run, const void *values, size_t count, size_t size);
void ppca_discard_result(ppca_run *run);

/* ---- report.c ---- */

#if defined(__MINGW32__) && !defined(__clang__) /* whose plain printf has no %zu */
#define PPCA_FORMAT(index) __attribute__((format(gnu_printf, index, (index) + 1)))
#else
#define PPCA_FORMAT(index) __attribute__((format(printf, index, (index) + 1)))
#endif

void ppca_explain(ppca_run *run, const char *format, ...) PPCA_FORMAT(2);
void ppca_warn(ppca_run *run, ppca_warning kind, const char *format, ...) PPCA_FORMAT(3);

/* Attach the key of a remedy to the latest warning, or to the failure that follows. */
void ppca_advise(ppca_run *run, const char *remedy);
void ppca_advise_on_failure(ppca_run *run, const char *remedy);

/* Records the cause of a failure, and gives its status. */
#define PPCA_FAIL(run, status, ...) (ppca_explain(run, __VA_ARGS__), status)

/* Appends to a note of PPCA_TEXT_SIZE, unless the text is NULL or would not fit whole. */
void ppca_append(char *note, const char *separator, const char *text);

typedef struct ppca_phrase {
  char text[160];
} ppca_phrase;

/* "column 17", or "column 'income'" if the options have names. */
ppca_phrase ppca_name_column(const ppca_run *run, size_t column);

/* The same without the noun: "17" or "'income'". */
ppca_phrase ppca_column_label(const ppca_run *run, size_t column);

/* "columns 2, 5 and 7" for the flagged items, or their names. Item i is column labels[i], or i
 * without labels. A long list is cut short. */
ppca_phrase ppca_name_columns(const ppca_run *run, const bool *flags, const size_t *labels,
                              size_t count);
ppca_phrase ppca_name_rows(const bool *flags, const size_t *labels, size_t count);

/* ---- random.c ----
 * Seeded random numbers: Blackman and Vigna's xoshiro256++, one generator to a stream. */

typedef struct ppca_random {
  uint64_t state[4];
} ppca_random;

/* Steele, Lea and Flood's SplitMix64: every bit of the result depends on every bit given. */
#define PPCA_GOLDEN_GAMMA 0x9e3779b97f4a7c15U
static inline uint64_t ppca_mix_bits(uint64_t z) {
  z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31U);
}

ppca_random ppca_random_stream(uint64_t seed, uint64_t stream);
double ppca_uniform(ppca_random *random); /* inside (0, 1) */
void ppca_normals(ppca_random *random, double *values, size_t count);
double ppca_random_chi_square(ppca_random *random, double freedom);

/* A uniformly distributed orthogonal matrix. */
ppca_status ppca_random_orthogonal(ppca_run *run, ppca_random *random, double *a, size_t order);

/* The cross-products of `freedom` >= order standard normal rows, drawn without forming
 * the rows. Fills both triangles. */
ppca_status ppca_wishart(ppca_run *run, ppca_random *random, double freedom, double *a,
                         size_t order);

/* ---- chisquare.c ----
 * Tail probabilities of the chi-square distribution, for any number of degrees of freedom. */

/* The chance of a value above x; NaN unless freedom > 0 and x is a number. */
double ppca_chi_square_tail(double x, double freedom);

/* The same for the non-central distribution, to an absolute error below 1e-9. */
double ppca_noncentral_tail(double x, double freedom, double noncentrality);

/* The non-centrality at which a value above x has this chance, or 0 if it is as likely at 0. */
double ppca_noncentrality(double x, double freedom, double chance);

/* ---- linalg.c, linalg_spectral.c and linalg_width.c ----
 * The only door to BLAS and LAPACK. Symmetric matrices are read from their lower triangle, and a
 * matrix without a stated leading dimension is packed. */

/* A stored matrix, or its transpose. */
typedef struct ppca_operand {
  const double *values;
  size_t lead;
  bool transposed;
} ppca_operand;

static inline ppca_operand ppca_plain(const double *values, size_t lead) {
  return (ppca_operand){values, lead, false};
}

static inline ppca_operand ppca_transposed(const double *values, size_t lead) {
  return (ppca_operand){values, lead, true};
}

/* c = a b, with a rows x inner and b inner x columns. */
void ppca_multiply(size_t rows, size_t columns, size_t inner, ppca_operand a, ppca_operand b,
                   double *c);

/* c += alpha a b, with the same shapes. */
void ppca_add_multiply(size_t rows, size_t columns, size_t inner, double alpha, ppca_operand a,
                       ppca_operand b, double *c, size_t lead);

/* y += alpha a x, with a rows x columns. */
void ppca_add_product(size_t rows, size_t columns, double alpha, ppca_operand a, const double *x,
                      double *y);

/* Lower triangle of c += alpha a a', with a order x inner. */
void ppca_add_square(size_t order, size_t inner, double alpha, ppca_operand a, double *c,
                     size_t lead);

double ppca_dot(size_t count, const double *x, const double *y);
/* Returns the length that it had. A vector of zeros stays as it is. */
double ppca_normalise_vector(double *x, size_t count);

/* A step of Gram and Schmidt: makes column `known` of a orthonormal to those before it, and returns
 * the length that was left of it. `values`, unless NULL, are the columns' products with some
 * vector, and are kept so. */
double ppca_gram_schmidt(double *a, size_t length, size_t known, double *values);

void ppca_identity(double *a, size_t order);
void ppca_transpose(double *a, size_t order);
void ppca_mirror(double *a, size_t order); /* lower triangle onto the upper */

/* out = a(rows, columns) */
void ppca_gather(const double *a, size_t lead, const size_t *rows, size_t row_count,
                 const size_t *columns, size_t column_count, double *out);

/* a = L L' in place; false unless a is positive definite. The rest take that factor. */
bool ppca_cholesky(double *a, size_t order);
double ppca_cholesky_logdet(const double *factor, size_t order); /* of a */
void ppca_cholesky_solve(const double *factor, size_t order, double *b, size_t columns);
void ppca_cholesky_invert(double *factor, size_t order); /* to the whole inverse of a */
void ppca_forward_solve(const double *factor, size_t order, double *b, size_t columns);

/* Inverts a in place and returns its log determinant, or NaN unless it is positive definite. */
double ppca_invert_definite(double *a, size_t order);

/* Cholesky with diagonal pivoting: a(pivots, pivots) = L L'. */
ppca_status ppca_pivoted_cholesky(ppca_run *run, double *a, size_t order, size_t *pivots,
                                  bool *definite);

/* Inverts a general matrix in place, unless it is singular. */
ppca_status ppca_invert(ppca_run *run, double *a, size_t order, bool *regular);

/* Ascending eigenvalues. a is destroyed, or with `vectors` becomes the eigenvectors. */
ppca_status ppca_eigen(ppca_run *run, double *a, size_t order, double *values, bool vectors);

/* out = a^power for a semidefinite a, which is destroyed. Eigenvalues up to `least` times the
 * largest stay zero, and *rank counts the others. */
ppca_status ppca_definite_power(ppca_run *run, double *a, size_t order, double power, double least,
                                double *out, size_t *rank);

/* a = U diag(values) V' with rows >= columns and descending values. a becomes U, and v, if not
 * NULL, V. The Jacobi method is slower, but keeps the small values of a graded matrix. */
ppca_status ppca_svd(ppca_run *run, double *a, size_t rows, size_t columns, double *values,
                     double *v);
ppca_status ppca_jacobi_svd(ppca_run *run, double *a, size_t rows, size_t columns, double *values,
                            double *v);

/* U V', the nearest matrix to a with orthonormal columns. a is destroyed. */
ppca_status ppca_polar_factor(ppca_run *run, double *a, size_t rows, size_t columns, double *out);

/* Bounds on the workspace that ppca_eigen and ppca_svd need. Beyond ppca_lapack_limit they fail
 * with PPCA_ERROR_TOO_LARGE: with 32-bit integers, from orders of about 32700 and 23100. */
size_t ppca_eigen_workspace(size_t order, bool vectors);
size_t ppca_svd_workspace(size_t rows, size_t columns);

/* The largest integer of the LAPACK that is loaded. */
size_t ppca_lapack_limit(void);

/* NULL, or a sentence on why the libraries that are loaded would give wrong numbers. */
const char *ppca_blas_mismatch(void);

void ppca_sort_descending(double *values, size_t count);

/* Interpolates sorted values at a place from 0 to count - 1. */
static inline double ppca_order_statistic(const double *sorted, size_t count, double place) {
  const size_t before = (size_t)place, after = ppca_min(before + 1, count - 1);
  return sorted[before] + (place - (double)before) * (sorted[after] - sorted[before]);
}

/* ---- normal.c ----
 * The standard normal distribution. */

double ppca_normal_density(double x);

/* P(Z <= x), with full relative precision in the lower tail. For the upper tail pass -x. */
double ppca_normal_cdf(double x);

/* The probability of an interval, to full relative precision in either tail. */
static inline double ppca_normal_between(double low, double high) {
  return low > -high ? ppca_normal_cdf(-low) - ppca_normal_cdf(-high)
                     : ppca_normal_cdf(high) - ppca_normal_cdf(low);
}

/* The inverse of ppca_normal_cdf: -Inf at 0, Inf at 1, and NaN outside. */
double ppca_normal_quantile(double probability);

/* ---- parallel.c and blas_threads.c ----
 * Loops on all cores, with results that do not depend on how many there are. */

/* One chunk of a loop. It gets a run of its own, whose memory is released afterwards. In a loop
 * with a total, it adds its share to `sum`. */
typedef ppca_status (*ppca_task)(ppca_run *run, void *context, size_t index, double *sum);

typedef struct ppca_loop {
  ppca_task task;
  void *context;
  size_t count;
  double work;   /* rough operation count of the whole loop; small loops start no thread */
  double *total; /* optional: the chunks' sums are added to it, in order */
  size_t length;
  const char *stage; /* optional: report this stage, with the share of chunks done */
} ppca_loop;

ppca_status ppca_parallel(ppca_run *run, const ppca_loop *loop);

/* How many chunks to cut a sum of order x order matrices into, when it has `pieces` natural parts.
 * A large matrix gets one chunk, and so the threads of BLAS instead of a copy for each thread. */
size_t ppca_chunks(size_t pieces, size_t order);

/* The same for a sum of `length` doubles that is large beside the work of making it. */
size_t ppca_chunks_within(size_t pieces, double work, size_t length);

/* The first of `count` items that belongs to a chunk. */
static inline size_t ppca_chunk_start(size_t count, size_t chunks, size_t chunk) {
  return count / chunks * chunk + ppca_min(chunk, count % chunks);
}

/* Keeps BLAS on one thread for the rest of the run if matrices of this order gain nothing from
 * more. */
void ppca_fit_blas_to(ppca_run *run, size_t order);

/* BLAS runs on one thread between these two, which one thread calls. Pairs may nest, and overlap
 * across threads. */
ppca_blas_hold ppca_blas_suspend(void);
void ppca_blas_resume(ppca_blas_hold own);

/* False for the serial build of OpenBLAS, which may share its buffers between callers unlocked. */
bool ppca_blas_allows_threads(void);

#endif
