/* The progress bar and Ctrl-C. Once the core runs, nothing here calls back into the interpreter,
 * which might not return while the core holds memory and threads. */
#include "gateway.h"

#include "base/platform.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

enum { BAR = 24, STAGE = 36, LINE = BAR + STAGE + 8 };

/* In seconds: the wait before a bar that nobody asked for, and between redrawings, and between the
 * lines of a log. */
static const double delay = 2, bar_interval = 0.1, log_interval = 10;

/* Neither host documents how to ask for a pending interrupt, and a MEX file of Octave 10 or later
 * is not linked to the library that knows. So the name is looked up; if it is gone, Ctrl-C waits
 * for the call to end. */
#ifdef MATLAB_MEX_FILE

static bool (*interrupt_is_pending)(void);
static bool in_desktop;

/* The desktop may hold back what mexPrintf wrote until the call ends. The usual remedy, drawnow,
 * runs the interpreter and the user's callbacks. MATLAB's own `bool ioFlush()` is undocumented, so
 * it too is looked up, by its name in C++; if it is gone, the bar may come late or not at all. */
#ifdef _WIN32
static const char flush_name[] = "?ioFlush@@YA_NXZ";
#else
static const char flush_name[] = "_Z7ioFlushv";
#endif
static bool (*flush_window)(void);

static void meet_host(void) {
  interrupt_is_pending = (bool (*)(void))ppca_find_function("utIsInterruptPending");
  flush_window = (bool (*)(void))ppca_find_function(flush_name);
  mxArray *question = mxCreateString("desktop"), *answer = NULL;
  in_desktop =
      !mexCallMATLABWithTrap(1, &answer, 1, &question, "usejava") && mxIsLogicalScalarTrue(answer);
}

static bool interrupted(void) {
  return interrupt_is_pending && interrupt_is_pending();
}

static bool watched(void) {
  return in_desktop || ppca_stderr_is_terminal();
}

static bool can_redraw(void) {
  return watched();
}

/* The Command Window takes a carriage return for a new line, but it obeys a backspace. */
static void print_over(const gw_progress *progress, const char *text) {
  char back[LINE + 1] = "";
  memset(back, '\b', progress->visible ? LINE : 0);
  mexPrintf("%s%s", back, text);
  if (in_desktop && flush_window)
    (void)flush_window();
}

#else

static const volatile sig_atomic_t *interrupt_state;

static void meet_host(void) {
  interrupt_state = ppca_find_variable("octave_interrupt_state");
}

static bool interrupted(void) {
  return interrupt_state && *interrupt_state > 0;
}

static bool watched(void) {
  return ppca_stderr_is_terminal(); /* the GUI's command window is a terminal too */
}

static bool can_redraw(void) {
  return true;
}

static void print_over(const gw_progress *progress, const char *text) {
  (void)progress;
  (void)fprintf(stderr, "\r%s", text);
  (void)fflush(stderr);
}

#endif

gw_progress gw_start_progress(int verbose) {
  static bool met;
  if (!met)
    meet_host();
  met = true;
  return (gw_progress){.verbose = verbose, .start = ppca_seconds(), .drawn = -log_interval};
}

static void draw(gw_progress *progress, const char *stage, double done) {
  const double now = ppca_seconds();
  if (progress->verbose < 0 && now - progress->start > delay)
    progress->verbose = watched();
  if (progress->verbose <= 0 || now - progress->drawn < bar_interval || !*stage)
    return;
  if (can_redraw()) {
    char line[2 * LINE];
    const int percent = done > 1 ? 100 : done > 0 ? (int)(100 * done) : 0;
    (void)snprintf(line, sizeof line, "[%-*.*s] %3d%% %-*.*s", BAR, percent * BAR / 100,
                   "########################", percent, STAGE, STAGE, stage);
    print_over(progress, line);
    progress->visible = true;
    progress->drawn = now;
  } else if (now - progress->drawn >= log_interval) {
    mexPrintf("%3.0f%% %s\n", 100 * done, stage);
    progress->drawn = now;
  }
}

bool gw_show_progress(void *data, const char *stage, double done) {
  gw_progress *progress = data;
  if (progress->verbose != 0)
    draw(progress, stage, done);
  return !interrupted();
}

void gw_end_progress(const gw_progress *progress) {
  char blank[LINE + 1] = "";
  if (!progress->visible)
    return;
  memset(blank, ' ', LINE);
  print_over(progress, blank);
  print_over(progress, "");
}
