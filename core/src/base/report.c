/* The sentences of a report. */
#include "base/run.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *ppca_status_name(ppca_status status) {
  static const char *const names[] = {"ok",         "option",   "size",       "nonfinite",
                                      "missing",    "constant", "covariance", "rankDeficient",
                                      "wide",       "tooLarge", "memory",     "numerical",
                                      "interrupted"};
  return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

const char *ppca_warning_name(ppca_warning warning) {
  static const char *const names[] = {
      "constantColumns", "dependentColumns",    "nearlyDependent", "unequalNoise",
      "atLimit",         "degenerate",          "heywood",         "notConverged",
      "unpairedColumns", "looksLikeCovariance", "zeroRow",         "fewDraws"};
  return (size_t)warning < sizeof names / sizeof *names ? names[warning] : "unknown";
}

void ppca_explain(ppca_run *run, const char *format, ...) {
  if (!run->report)
    return;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(run->report->error, PPCA_TEXT_SIZE, format, arguments);
  va_end(arguments);
}

void ppca_warn(ppca_run *run, ppca_warning kind, const char *format, ...) {
  ppca_report *report = run->report;
  if (!report || report->warning_count == PPCA_MAX_WARNINGS)
    return;
  va_list arguments;
  va_start(arguments, format);
  report->warnings[report->warning_count].kind = kind;
  (void)vsnprintf(report->warnings[report->warning_count].text, PPCA_TEXT_SIZE, format, arguments);
  report->warning_count++;
  va_end(arguments);
}

ppca_phrase ppca_list(const char *noun, const bool *flags, const size_t *labels, size_t count) {
  enum { ROOM_FOR_ENDING = 56 };
  size_t left = 0;
  for (size_t i = 0; i < count; i++)
    left += flags[i];
  ppca_phrase phrase;
  (void)snprintf(phrase.text, sizeof phrase.text, "%s%s", noun, left == 1 ? "" : "s");
  const char *separator = " ";
  for (size_t i = 0; i < count; i++) {
    if (!flags[i])
      continue;
    const size_t length = strlen(phrase.text), room = sizeof phrase.text - length;
    if (room < ROOM_FOR_ENDING && left > 1) {
      (void)snprintf(phrase.text + length, room, " and %zu more", left);
      break;
    }
    (void)snprintf(phrase.text + length, room, "%s%zu", separator, (labels ? labels[i] : i) + 1);
    separator = --left == 1 ? " and " : ", ";
  }
  return phrase;
}
