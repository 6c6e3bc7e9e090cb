/* Parallel loops whose sums are added in a fixed order. Threads live for one loop: no pool is left
 * to spin against the BLAS threads, to hang a forked child, or to outlive a MEX file that is
 * unloaded. */
#include "base/base.h"

#include "base/platform.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_THREADS = 256, MAX_CHUNKS = 64 };

/* A thread costs about as much to start as a tenth of this many operations. */
static const double work_per_thread = 4e6;

typedef struct ThreadTeam {
  const ppca_loop *loop;
  atomic_size_t next, added;
  atomic_int halt;
} ThreadTeam;

typedef struct Worker {
  ThreadTeam *team;
  ppca_run run;
  double *sum; /* NULL when chunks need no share of their own */
  ppca_thread thread;
} Worker;

static size_t available_threads(void) {
  const char *setting = getenv("OMP_NUM_THREADS");
  const long count = setting ? strtol(setting, NULL, 10) : 0;
  if (!ppca_blas_allows_threads())
    return 1;
  return ppca_min(count > 0 ? (size_t)count : ppca_core_count(), MAX_THREADS);
}

static size_t team_size(const ppca_run *run, const ppca_loop *loop) {
  const double useful = loop->work / work_per_thread;
  if (run->call->halt || loop->count < 2 || useful < 2)
    return 1;
  const size_t threads = ppca_min(available_threads(), loop->count);
  return useful < (double)threads ? (size_t)useful : threads;
}

size_t ppca_chunks(size_t pieces, size_t order) {
  enum { LARGE_ORDER = 1024, PIECES_PER_CHUNK = 4 };
  return order > LARGE_ORDER ? 1 : ppca_max(ppca_min(pieces / PIECES_PER_CHUNK, MAX_CHUNKS), 1);
}

static void halt(ThreadTeam *team, ppca_status status) {
  int running = PPCA_OK;
  if (status != PPCA_OK)
    atomic_compare_exchange_strong(&team->halt, &running, (int)status);
}

static ppca_status add_in_order(Worker *self, size_t index) {
  const ppca_loop *loop = self->team->loop;
  while (atomic_load(&self->team->added) != index) {
    PPCA_TRY(ppca_poll(&self->run));
    ppca_yield();
  }
  for (size_t i = 0; i < loop->length; i++)
    loop->total[i] += self->sum[i];
  atomic_store(&self->team->added, index + 1);
  return PPCA_OK;
}

static ppca_status run_chunk(Worker *self, size_t index) {
  const ppca_loop *loop = self->team->loop;
  if (loop->stage && self->run.call->stage == loop->stage)
    self->run.call->done = (double)index / (double)loop->count;
  PPCA_TRY(ppca_poll(&self->run));
  if (!self->sum)
    return loop->task(&self->run, loop->context, index, loop->total);
  memset(self->sum, 0, loop->length * sizeof *self->sum);
  PPCA_TRY(loop->task(&self->run, loop->context, index, self->sum));
  return add_in_order(self, index);
}

static void run_chunks(Worker *self) {
  ThreadTeam *team = self->team;
  while (atomic_load(&team->halt) == PPCA_OK) {
    const size_t index = atomic_fetch_add(&team->next, 1);
    if (index >= team->loop->count)
      break;
    halt(team, run_chunk(self, index));
    ppca_release(&self->run, NULL);
  }
}

static void run_worker(void *worker) {
  const ppca_blas_hold hold = ppca_blas_suspend();
  run_chunks(worker);
  ppca_blas_resume(hold);
}

/* If the system refuses a thread, the others do its share. The calling thread goes on polling while
 * it waits, since no other may. */
static void run_team(ThreadTeam *team, Worker *workers, size_t size) {
  enum { POLL_MILLISECONDS = 20 };
  size_t started = 1;
  while (started < size &&
         ppca_start_thread(&workers[started].thread, run_worker, &workers[started]))
    started++;
  run_chunks(workers);
  for (size_t i = 1; i < started; i++)
    while (!ppca_join_thread(&workers[i].thread, POLL_MILLISECONDS))
      halt(team, ppca_poll(&workers->run));
}

ppca_status ppca_parallel(ppca_run *run, const ppca_loop *loop) {
  ppca_block *mark = ppca_mark(run);
  const size_t size = team_size(run, loop);
  ThreadTeam team = {.loop = loop};
  if (loop->stage)
    ppca_stage(run, loop->stage, 0);
  Worker *workers = ppca_scratch(run, size, sizeof *workers);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < size; i++) {
    ppca_call *own = &workers[i].run.outermost;
    workers[i] =
        (Worker){.team = &team,
                 .run = {.options = run->options, .call = own, .outermost = *run->call},
                 .sum = loop->total && loop->count > 1 ? ppca_doubles(run, loop->length) : NULL};
    own->stack = own->result = NULL;
    own->halt = own->halt ? own->halt : &team.halt;
    if (i > 0)
      own->options.progress = NULL;
  }
  PPCA_TRY(ppca_allocated(run));

  /* Even one thread keeps BLAS to itself, so that rounding is the same for any number of threads.
   */
  const bool suspend = loop->count > 1 && !run->call->halt && !run->call->holds_blas;
  const ppca_blas_hold hold = suspend ? ppca_blas_suspend() : (ppca_blas_hold){0};
  run_team(&team, workers, size);
  if (suspend)
    ppca_blas_resume(hold);
  ppca_release(run, mark);
  return (ppca_status)atomic_load(&team.halt);
}

/* A power of two, which most teams share out evenly. */
size_t ppca_chunks_within(size_t pieces, double work, size_t length) {
  /* The bytes that the sums of all threads may take together. */
  const double memory_budget = 512e6;
  /* Clearing and adding a chunk's sum costs about 20 multiply-adds an entry, and may take a
   * thirtieth of the chunk. */
  const double work_per_entry = 600;
  const double most = fmin(fmax(work / (work_per_entry * (double)length), 2),
                           memory_budget / (double)(length * sizeof(double)));
  size_t chunks = 1;
  while (2 * chunks <= ppca_min(pieces, MAX_CHUNKS) && (double)(2 * chunks) <= most)
    chunks *= 2;
  return chunks;
}
