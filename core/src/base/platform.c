/* The calls to the operating system: first for Windows, then for POSIX. */
#ifndef _REENTRANT
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _REENTRANT /* macOS declares lgamma_r only with this */
#endif

/* Slim locks came with Vista, and older MinGW headers assume Server 2003. This is Windows 7. */
#if defined(_WIN32) && (!defined(_WIN32_WINNT) || _WIN32_WINNT < 0x0601)
#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0601
#endif

#include "base/platform.h"

#include <math.h>
#include <string.h>

/* What Linux gives a thread. macOS gives a sixteenth of it, too little for some BLAS routines. */
enum { STACK_BYTES = 8 << 20 };

#ifdef _WIN32

#include <windows.h>

#include <io.h>
#include <process.h>
#include <psapi.h>

static unsigned __stdcall run_thread(void *argument) {
  ppca_thread *thread = argument;
  thread->work(thread->argument);
  return 0;
}

bool ppca_start_thread(ppca_thread *thread, void (*work)(void *), void *argument) {
  *thread = (ppca_thread){.work = work, .argument = argument};
  thread->handle = (void *)_beginthreadex(NULL, STACK_BYTES, run_thread, thread,
                                          STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  return thread->handle != NULL;
}

bool ppca_join_thread(ppca_thread *thread, unsigned milliseconds) {
  if (WaitForSingleObject(thread->handle, milliseconds) == WAIT_TIMEOUT)
    return false;
  CloseHandle(thread->handle);
  return true;
}

void ppca_yield(void) {
  SwitchToThread();
}

static SRWLOCK process_lock = SRWLOCK_INIT;

void ppca_lock(void) {
  AcquireSRWLockExclusive(&process_lock);
}

void ppca_unlock(void) {
  ReleaseSRWLockExclusive(&process_lock);
}

size_t ppca_core_count(void) {
  DWORD_PTR allowed = 0, present = 0;
  size_t count = 0;
  if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present))
    for (; allowed != 0; allowed >>= 1)
      count += allowed & 1;
  SYSTEM_INFO system;
  GetSystemInfo(&system);
  return count > 0 ? count : system.dwNumberOfProcessors;
}

double ppca_seconds(void) {
  LARGE_INTEGER ticks, rate;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&rate);
  return (double)ticks.QuadPart / (double)rate.QuadPart;
}

bool ppca_stderr_is_terminal(void) {
  return _isatty(2);
}

void ppca_prefer_large_pages(void *start, size_t bytes) {
  (void)start;
  (void)bytes;
}

/* Windows has no global name space, so each module is asked in turn. */
void *ppca_find_variable(const char *name) {
  enum { MAX_MODULES = 2048 }; /* MATLAB loads about a thousand */
  HMODULE modules[MAX_MODULES];
  DWORD bytes = 0;
  void *address = NULL;
  if (!K32EnumProcessModules(GetCurrentProcess(), modules, sizeof modules, &bytes))
    return NULL;
  for (size_t i = 0; !address && i < MAX_MODULES && i < bytes / sizeof *modules; i++) {
    const FARPROC found = GetProcAddress(modules[i], name);
    memcpy(&address, &found, sizeof address);
  }
  return address;
}

/* There is no lgamma_r. For x > 0, lgamma stores the same sign from every thread. */
double ppca_log_gamma(double x) {
  return lgamma(x);
}

#else

#include <dlfcn.h>
#include <sched.h>
#include <stdint.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static void *run_thread(void *argument) {
  ppca_thread *thread = argument;
  thread->work(thread->argument);
  pthread_mutex_lock(&thread->lock);
  thread->ended = true;
  pthread_cond_signal(&thread->ending);
  pthread_mutex_unlock(&thread->lock);
  return NULL;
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

bool ppca_start_thread(ppca_thread *thread, void (*work)(void *), void *argument) {
  *thread = (ppca_thread){.work = work,
                          .argument = argument,
                          .lock = PTHREAD_MUTEX_INITIALIZER,
                          .ending = PTHREAD_COND_INITIALIZER};
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0)
    return false;
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  avoid_callers_core(&attributes);
  const bool started = pthread_create(&thread->handle, &attributes, run_thread, thread) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

bool ppca_join_thread(ppca_thread *thread, unsigned milliseconds) {
  const long long second = 1000000000;
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  const long long nanoseconds = until.tv_nsec + second / 1000 * milliseconds;
  until.tv_sec += (time_t)(nanoseconds / second);
  until.tv_nsec = (long)(nanoseconds % second);

  pthread_mutex_lock(&thread->lock);
  bool in_time = true;
  while (!thread->ended && in_time)
    in_time = pthread_cond_timedwait(&thread->ending, &thread->lock, &until) == 0;
  const bool ended = thread->ended;
  pthread_mutex_unlock(&thread->lock);
  if (ended) {
    pthread_join(thread->handle, NULL);
    pthread_mutex_destroy(&thread->lock);
    pthread_cond_destroy(&thread->ending);
  }
  return ended;
}

void ppca_yield(void) {
  sched_yield();
}

static pthread_mutex_t process_lock = PTHREAD_MUTEX_INITIALIZER;

void ppca_lock(void) {
  pthread_mutex_lock(&process_lock);
}

void ppca_unlock(void) {
  pthread_mutex_unlock(&process_lock);
}

size_t ppca_core_count(void) {
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return (size_t)CPU_COUNT(&allowed);
#endif
  const long count = sysconf(_SC_NPROCESSORS_ONLN);
  return count < 1 ? 1 : (size_t)count;
}

double ppca_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool ppca_stderr_is_terminal(void) {
  return isatty(STDERR_FILENO);
}

void ppca_prefer_large_pages(void *start, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t page = (size_t)sysconf(_SC_PAGESIZE), lead_in = -(uintptr_t)start % page;
  if (bytes >= lead_in + page)
    madvise((char *)start + lead_in, (bytes - lead_in) / page * page, MADV_HUGEPAGE);
#else
  (void)start;
  (void)bytes;
#endif
}

void *ppca_find_variable(const char *name) {
  return dlsym(RTLD_DEFAULT, name);
}

double ppca_log_gamma(double x) {
  int sign = 0;
  return lgamma_r(x, &sign);
}

#endif

/* C has no cast from an object pointer to a function pointer. */
ppca_function ppca_find_function(const char *name) {
  const void *address = ppca_find_variable(name);
  ppca_function function;
  memcpy(&function, &address, sizeof function);
  return function;
}
