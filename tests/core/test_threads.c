/* Parallel loops, the hold on BLAS's threads, and the platform file. No test here needs LAPACK. */
#include "support.h"

#include "base/base.h"
#include "base/platform.h"

#include <stdio.h>

enum { CHUNKS = 64, TEAM = 4, PATIENCE_SECONDS = 60 };

static const double enough_work = 1e12;

static ppca_status run_loop(bool team, const ppca_options *options, const ppca_loop *loop) {
  static char one[] = "OMP_NUM_THREADS=1", four[] = "OMP_NUM_THREADS=4", before[64];
  const char *setting = getenv("OMP_NUM_THREADS");
  char restored[sizeof before];
  (void)snprintf(restored, sizeof restored, "OMP_NUM_THREADS=%s", setting ? setting : "");
  putenv(team ? four : one);
  ppca_run run;
  ppca_status status = ppca_begin(&run, options, NULL);
  if (status == PPCA_OK)
    status = ppca_parallel(&run, loop);
  putenv(memcpy(before, restored, sizeof before));
  return ppca_finish(&run, status);
}

/* Returns once a whole team is inside it, which a single thread can never bring about. */
static bool meet(atomic_int *arrived) {
  const double start = ppca_seconds();
  ++*arrived;
  while (*arrived < TEAM && ppca_seconds() - start < PATIENCE_SECONDS)
    ppca_yield();
  return *arrived >= TEAM;
}

/* As the calling thread would get them. OpenBLAS answers for its pool, and OpenMP for the rest. */
static int blas_threads(void) {
  int (*const build)(void) = (int (*)(void))ppca_find_function("openblas_get_parallel");
  if (!build || build() == 0)
    return 1;
  const char *name = build() == 1 ? "openblas_get_num_threads" : "omp_get_max_threads";
  return ((int (*)(void))ppca_find_function(name))();
}

#define TASK(name)                                                                                 \
  static ppca_status name(                                                                         \
      ppca_run *run __attribute__((unused)), void *context __attribute__((unused)),                \
      size_t index __attribute__((unused)), double *sum __attribute__((unused)))

TASK(meet_with_one_blas_thread) {
  const bool met = !ppca_blas_allows_threads() || meet(context);
  return met && blas_threads() == 1 ? PPCA_OK : PPCA_ERROR_NUMERICAL;
}

TEST(a_team_runs_side_by_side_with_blas_held_to_one_thread) {
  const int before = blas_threads();
  atomic_int arrived = 0;
  assert_ok(run_loop(true, NULL,
                     &(ppca_loop){.task = meet_with_one_blas_thread,
                                  .context = &arrived,
                                  .count = TEAM,
                                  .work = enough_work}));
  assert_int_equal(blas_threads(), before);
}

TASK(add_term) {
  ppca_yield();
  *sum += sin((double)index) * pow(10, (double)(index % 17));
  return PPCA_OK;
}

TEST(sums_are_the_same_for_any_team) {
  double totals[2] = {0};
  for (size_t team = 0; team < 2; team++)
    assert_ok(run_loop(team, NULL,
                       &(ppca_loop){.task = add_term,
                                    .count = CHUNKS,
                                    .work = enough_work,
                                    .total = totals + team,
                                    .length = 1}));
  assert_true(totals[0] != 0 && totals[0] == totals[1]);
}

TASK(poll_until_halted) {
  if (context && index == 0)
    return PPCA_ERROR_SIZE;
  for (const double start = ppca_seconds(); ppca_seconds() - start < PATIENCE_SECONDS; ppca_yield())
    PPCA_TRY(ppca_poll(run));
  return PPCA_OK;
}

static bool allow_some_polls(void *polls, const char *stage, double done) {
  (void)stage;
  (void)done;
  return --*(int *)polls > 0;
}

TEST(a_failure_or_a_cancellation_halts_every_thread) {
  int polls = 100;
  ppca_options options = default_options();
  ppca_loop loop = {
      .task = poll_until_halted, .context = &polls, .count = CHUNKS, .work = enough_work};
  assert_int_equal(run_loop(true, &options, &loop), PPCA_ERROR_SIZE);
  options.progress = allow_some_polls;
  options.progress_data = &polls;
  loop.context = NULL;
  assert_int_equal(run_loop(true, &options, &loop), PPCA_CANCELLED);
}

static void hold_blas_and_meet(void *arrived) {
  const ppca_blas_hold hold = ppca_blas_suspend();
  meet(arrived);
  ppca_blas_resume(hold);
}

TEST(overlapping_holds_restore_blas_and_a_join_can_time_out) {
  const int before = blas_threads();
  atomic_int arrived = 0;
  ppca_thread threads[TEAM - 1];
  for (size_t i = 0; i < TEAM - 1; i++)
    assert_true(ppca_start_thread(threads + i, hold_blas_and_meet, &arrived));
  assert_false(ppca_join_thread(threads, 10));
  hold_blas_and_meet(&arrived);
  for (size_t i = 0; i < TEAM - 1; i++)
    assert_true(ppca_join_thread(threads + i, 1000 * PATIENCE_SECONDS));
  assert_int_equal(blas_threads(), before);
}

TEST(the_platform_answers) {
  assert_true(ppca_core_count() >= 1);
  assert_near(ppca_log_gamma(6), log(120), 1e-14);
  assert_null(ppca_find_variable("no_library_has_this_name"));
  int (*const to_number)(const char *) = (int (*)(const char *))ppca_find_function("atoi");
  assert_true(to_number && to_number("42") == 42);
}

TEST(messages_print_sizes_in_full) {
  ppca_run run;
  ppca_report report;
  assert_ok(ppca_begin(&run, NULL, &report));
  ppca_explain(&run, "%zu rows, %g", (size_t)UINT32_MAX, 1e-7);
  assert_string_equal(report.error, "4294967295 rows, 1e-07");
  ppca_finish(&run, PPCA_OK);
}
