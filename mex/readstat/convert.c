/* The MEX file that has ReadStat write out an SPSS, Stata or SAS file.
 *
 *   problem = ppca_readstat(format, encoding, source, variables, numbers, strings)
 *
 * The last four name files. `variables` gets three lines for each: its name, its display format,
 * and "string" or "number". Row by row, `numbers` gets the doubles, with NaN for any that is
 * missing, and `strings` a line for each string. `problem` is empty, "absent" without the library,
 * or a cause. */
#include "library.h"

#include <errno.h>
#include <math.h>
#include <mex.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#ifndef _WIN32
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

enum { FORMAT, ENCODING, SOURCE, VARIABLES, NUMBERS, STRINGS, ARGUMENTS };

/* Outcomes besides the library's own codes. All fit in a process's exit status. */
enum { TOO_LARGE = 250, NOT_WRITTEN, CRASHED };

/* A small compressed file may hold, or claim, far more than fits in memory. */
enum { MOST_BYTES = 500000000 };

typedef struct conversion {
  const rs_library *library;
  FILE *variables, *numbers, *strings;
  size_t bytes;
} conversion;

static void write_line(conversion *job, FILE *stream, const char *text) {
  for (; text && *text; text++, job->bytes++)
    (void)putc((unsigned char)*text < ' ' ? ' ' : *text, stream);
  (void)putc('\n', stream);
  job->bytes += sizeof(double);
}

static int on_variable(int index, void *variable, const char *labels, void *context) {
  (void)index, (void)labels;
  conversion *job = context;
  const rs_library *library = job->library;
  write_line(job, job->variables, library->variable_get_name(variable));
  write_line(job, job->variables, library->variable_get_format(variable));
  write_line(job, job->variables,
             library->variable_get_type_class(variable) == RS_STRING ? "string" : "number");
  return job->bytes > MOST_BYTES ? RS_STOP : RS_CONTINUE;
}

static int on_value(int row, void *variable, rs_value value, void *context) {
  (void)row;
  conversion *job = context;
  const rs_library *library = job->library;
  const bool missing = library->value_is_missing(value, variable);
  if (library->value_type_class(value) == RS_STRING) {
    write_line(job, job->strings, missing ? "" : library->string_value(value));
  } else {
    const double number = missing ? NAN : library->double_value(value);
    job->bytes += sizeof number * fwrite(&number, sizeof number, 1, job->numbers);
  }
  return job->bytes > MOST_BYTES ? RS_STOP : RS_CONTINUE;
}

static bool close_written(FILE *stream) {
  if (!stream)
    return false;
  const bool written = !ferror(stream);
  return fclose(stream) == 0 && written;
}

static int convert(const rs_library *library, char *const *arguments) {
  conversion job = {library, fopen(arguments[VARIABLES], "wb"), fopen(arguments[NUMBERS], "wb"),
                    fopen(arguments[STRINGS], "wb"), 0};
  void *parser = job.variables && job.numbers && job.strings ? library->parser_init() : NULL;
  int outcome = NOT_WRITTEN;
  if (parser) {
    library->set_variable_handler(parser, on_variable);
    library->set_value_handler(parser, on_value);
    if (*arguments[ENCODING])
      library->set_file_character_encoding(parser, arguments[ENCODING]);
    outcome = library->parse(parser, arguments[SOURCE], &job);
    library->parser_free(parser);
  }
  FILE *const streams[] = {job.variables, job.numbers, job.strings};
  for (size_t i = 0; i < 3; i++)
    if (!close_written(streams[i]))
      outcome = NOT_WRITTEN;
  return job.bytes > MOST_BYTES ? TOO_LARGE : outcome;
}

#ifdef _WIN32
#define convert_apart convert
#else
/* In a process of its own, since a damaged file may crash the library or send it in circles. */
static int convert_apart(const rs_library *library, char *const *arguments) {
  const pid_t child = fork();
  if (child < 0)
    return convert(library, arguments);
  if (child == 0) {
    const int fatal[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGINT, SIGTERM, SIGALRM};
    for (size_t i = 0; i < sizeof fatal / sizeof fatal[0]; i++)
      (void)signal(fatal[i], SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    const rlim_t most_seconds = 120;
    setrlimit(RLIMIT_CPU, &(struct rlimit){most_seconds, most_seconds});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    _exit(convert(library, arguments));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR)
      return CRASHED;
  return WIFEXITED(status) ? WEXITSTATUS(status) : CRASHED;
}
#endif

static const char *describe(const rs_library *library, int outcome) {
  switch (outcome) {
  case 0:
    return "";
  case TOO_LARGE:
    return "it unpacks to more than 500 MB";
  case NOT_WRITTEN:
    return "the temporary folder could not be written to";
  case CRASHED:
    return "ReadStat stopped on it";
  default:
    return library->error_message(outcome);
  }
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  (void)nlhs;
  char *arguments[ARGUMENTS];
  for (int i = 0; i < ARGUMENTS; i++) {
    arguments[i] = nrhs == ARGUMENTS && mxIsChar(prhs[i]) ? mxArrayToString(prhs[i]) : NULL;
    if (!arguments[i]) {
      mexErrMsgIdAndTxt("ppca_sbic:usage", "six texts are needed");
      return;
    }
  }
  rs_library library;
  plhs[0] = mxCreateString(rs_load(&library, arguments[FORMAT])
                               ? describe(&library, convert_apart(&library, arguments))
                               : "absent");
  for (int i = 0; i < ARGUMENTS; i++)
    mxFree(arguments[i]);
}
