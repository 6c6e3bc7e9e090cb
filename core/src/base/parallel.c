/* Threads live for one loop. No pool is left to spin against the BLAS threads, to hang a forked
 * child, or to outlive a MEX file that is unloaded. */
#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MAX_THREADS = 256 };

/* A thread costs about as much to start as a tenth of this many operations. */
static const double work_per_thread = 4e6;

typedef struct Team {
  const ppca_loop *loop;
  atomic_size_t next, added;
  atomic_int halt;
  pthread_mutex_t lock;
  pthread_cond_t idle;
  size_t busy; /* helper threads still at work, under the lock */
} Team;

typedef struct Worker {
  Team *team;
  ppca_run run;
  double *sum; /* NULL when turns need no share of their own */
  pthread_t thread;
} Worker;

static size_t available_threads(void) {
  const char *setting = getenv("OMP_NUM_THREADS");
  long count = setting ? strtol(setting, NULL, 10) : 0;
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (count < 1 && sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    count = CPU_COUNT(&allowed);
#endif
  if (count < 1)
    count = sysconf(_SC_NPROCESSORS_ONLN);
  return count < 1 ? 1 : ppca_min((size_t)count, MAX_THREADS);
}

static size_t team_size(const ppca_run *run, const ppca_loop *loop) {
  const double useful = loop->work / work_per_thread;
  if (run->halt || loop->count < 2 || useful < 2)
    return 1;
  const size_t threads = ppca_min(available_threads(), loop->count);
  return useful < (double)threads ? (size_t)useful : threads;
}

size_t ppca_turns(size_t pieces, size_t order) {
  enum { LARGE_ORDER = 1024, PIECES_PER_TURN = 4, MAX_TURNS = 64 };
  return order > LARGE_ORDER ? 1 : ppca_max(ppca_min(pieces / PIECES_PER_TURN, MAX_TURNS), 1);
}

static void halt(Team *team, ppca_status status) {
  int running = PPCA_OK;
  if (status != PPCA_OK)
    atomic_compare_exchange_strong(&team->halt, &running, (int)status);
}

static ppca_status add_in_order(Worker *self, size_t index) {
  const ppca_loop *loop = self->team->loop;
  while (atomic_load(&self->team->added) != index) {
    PPCA_TRY(ppca_poll(&self->run));
    sched_yield();
  }
  for (size_t i = 0; i < loop->length; i++)
    loop->total[i] += self->sum[i];
  atomic_store(&self->team->added, index + 1);
  return PPCA_OK;
}

static ppca_status take_turn(Worker *self, size_t index) {
  const ppca_loop *loop = self->team->loop;
  if (loop->stage && self->run.stage == loop->stage)
    self->run.done = (double)index / (double)loop->count;
  PPCA_TRY(ppca_poll(&self->run));
  if (!self->sum)
    return loop->task(&self->run, loop->context, index, loop->total);
  memset(self->sum, 0, loop->length * sizeof *self->sum);
  PPCA_TRY(loop->task(&self->run, loop->context, index, self->sum));
  return add_in_order(self, index);
}

static void take_turns(Worker *self) {
  Team *team = self->team;
  while (atomic_load(&team->halt) == PPCA_OK) {
    const size_t index = atomic_fetch_add(&team->next, 1);
    if (index >= team->loop->count)
      break;
    halt(team, take_turn(self, index));
    ppca_release(&self->run, NULL);
  }
}

static void *help(void *argument) {
  Worker *self = argument;
  take_turns(self);
  pthread_mutex_lock(&self->team->lock);
  self->team->busy--;
  pthread_cond_signal(&self->team->idle);
  pthread_mutex_unlock(&self->team->lock);
  return NULL;
}

/* The calling thread goes on polling while it waits, since no other may. */
static void await_helpers(Worker *caller) {
  const long second = 1000000000, interval = second / 50;
  Team *team = caller->team;
  pthread_mutex_lock(&team->lock);
  while (team->busy > 0) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + interval) / second;
    until.tv_nsec = (until.tv_nsec + interval) % second;
    pthread_cond_timedwait(&team->idle, &team->lock, &until);
    halt(team, ppca_poll(&caller->run));
  }
  pthread_mutex_unlock(&team->lock);
}

/* After any BLAS call its threads spin for a while, so every core looks busy, and Linux may start a
 * helper on the caller's own core and leave it there. */
static void avoid_callers_core(pthread_attr_t *attributes) {
#ifdef __GLIBC__
  cpu_set_t others;
  const int own = sched_getcpu();
  if (own < 0 || sched_getaffinity(0, sizeof others, &others) != 0 || CPU_COUNT(&others) < 2)
    return;
  CPU_CLR(own, &others);
  pthread_attr_setaffinity_np(attributes, sizeof others, &others);
#else
  (void)attributes;
#endif
}

/* If the system refuses a thread, the others do its share. */
static void run_team(Team *team, Worker *workers, size_t size) {
  size_t started = 1;
  pthread_attr_t attributes;
  if (size > 1 && pthread_attr_init(&attributes) == 0) {
    avoid_callers_core(&attributes);
    pthread_mutex_lock(&team->lock);
    while (started < size &&
           pthread_create(&workers[started].thread, &attributes, help, &workers[started]) == 0)
      started++;
    team->busy = started - 1;
    pthread_mutex_unlock(&team->lock);
    pthread_attr_destroy(&attributes);
  }
  take_turns(workers);
  await_helpers(workers);
  for (size_t i = 1; i < started; i++)
    pthread_join(workers[i].thread, NULL);
}

ppca_status ppca_parallel(ppca_run *run, const ppca_loop *loop) {
  ppca_block *mark = run->stack;
  const size_t size = team_size(run, loop);
  Team team = {.loop = loop, .lock = PTHREAD_MUTEX_INITIALIZER, .idle = PTHREAD_COND_INITIALIZER};
  if (loop->stage)
    ppca_stage(run, loop->stage, 0);
  Worker *workers = ppca_take(run, size, sizeof *workers);
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < size; i++) {
    workers[i] =
        (Worker){.team = &team,
                 .run = {.options = run->options,
                         .halt = run->halt ? run->halt : &team.halt,
                         .stage = run->stage,
                         .done = run->done},
                 .sum = loop->total && loop->count > 1 ? ppca_doubles(run, loop->length) : NULL};
    if (i > 0)
      workers[i].run.options.progress = NULL;
  }
  PPCA_TRY(ppca_allocated(run));

  /* Even one thread keeps BLAS to itself, so that rounding is the same for any team. */
  const bool suspend = loop->count > 1 && !run->halt && !run->holds_blas;
  if (suspend)
    ppca_blas_suspend();
  run_team(&team, workers, size);
  if (suspend)
    ppca_blas_resume();
  pthread_mutex_destroy(&team.lock);
  pthread_cond_destroy(&team.idle);
  ppca_release(run, mark);
  return (ppca_status)atomic_load(&team.halt);
}
