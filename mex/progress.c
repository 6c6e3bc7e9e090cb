/* The progress bar and Ctrl-C. Nothing here calls back into the interpreter, which might not return
 * while the core holds memory and threads. */
#include "gateway.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* Neither host documents how to ask for a pending interrupt. */
#ifdef HAVE_OCTAVE
extern volatile sig_atomic_t octave_interrupt_state;
#define INTERRUPTED() (octave_interrupt_state > 0)
#define WATCHED() isatty(STDERR_FILENO) /* the GUI's command window is a terminal too */
#else
extern bool utIsInterruptPending(void);
#define INTERRUPTED() utIsInterruptPending()
#define WATCHED() true
#endif

enum { BAR = 24, STAGE = 36, LINE = BAR + STAGE + 10 };

static void print(const char *text) {
#ifdef HAVE_OCTAVE
  (void)fputs(text, stderr);
#else
  mexPrintf("%s", text);
#endif
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

gw_progress gw_start_progress(int verbose) {
  return (gw_progress){.verbose = verbose, .start = seconds()};
}

static void draw(gw_progress *progress, const char *stage, double done) {
  const double delay = 2, interval = 0.1, now = seconds();
  if (progress->verbose < 0 && now - progress->start > delay)
    progress->verbose = WATCHED() != 0;
  if (progress->verbose <= 0 || now - progress->drawn < interval || !*stage)
    return;
  char line[2 * LINE];
  const int filled = (int)(done * BAR);
  (void)snprintf(line, sizeof line, "\r[%.*s%*s] %3.0f%% %-*s", filled, "########################",
                 BAR - filled, "", 100 * done, STAGE, stage);
  print(line);
  progress->drawn = now;
  progress->visible = true;
}

bool gw_show_progress(void *data, const char *stage, double done) {
  gw_progress *progress = data;
  if (progress->verbose != 0)
    draw(progress, stage, done);
  return !INTERRUPTED();
}

void gw_end_progress(const gw_progress *progress) {
  char line[2 * LINE];
  if (!progress->visible)
    return;
  (void)snprintf(line, sizeof line, "\r%*s\r", LINE, "");
  print(line);
}
