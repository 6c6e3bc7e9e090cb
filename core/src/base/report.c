/* The errors and warnings of a call, and the phrases that name its rows and columns. */
#include "base/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *ppca_status_name(ppca_status status) {
  static const char *const names[] = {"ok",          "option",   "size",       "nonfinite",
                                      "missing",     "constant", "covariance", "rankDeficient",
                                      "wide",        "tooLarge", "memory",     "numerical",
                                      "interrupted", "build"};
  return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

const char *ppca_warning_name(ppca_warning warning) {
  static const char *const names[] = {"constantColumns", "dependentColumns",
                                      "nearlyDependent", "unequalNoise",
                                      "atLimit",         "degenerate",
                                      "heywood",         "notConverged",
                                      "unpairedColumns", "looksLikeCovariance",
                                      "zeroRow",         "fewDraws",
                                      "assumptions",     "unidentified",
                                      "sparseColumns",   "indefinite",
                                      "failedRuns",      "otherData"};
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
  run->call->warned =
      report && report->warning_count < PPCA_MAX_WARNINGS && !(run->muted & PPCA_BIT(kind));
  if (!run->call->warned)
    return;
  va_list arguments;
  va_start(arguments, format);
  report->warnings[report->warning_count].kind = kind;
  (void)vsnprintf(report->warnings[report->warning_count].text, PPCA_TEXT_SIZE, format, arguments);
  report->warning_count++;
  va_end(arguments);
}

void ppca_advise(ppca_run *run, const char *remedy) {
  if (run->call->warned && run->options->remedies)
    run->options->remedies->warnings[run->report->warning_count - 1] = remedy;
}

void ppca_advise_on_failure(ppca_run *run, const char *remedy) {
  if (run->report && run->options->remedies)
    run->options->remedies->error = remedy;
}

/* Bytes of a name that a message shows, so that several fit in one. */
enum { LONGEST_NAME = 32 };

ppca_phrase ppca_column_label(const ppca_run *run, size_t column) {
  const char *name = run && column < run->options->name_count ? run->options->names[column] : NULL;
  ppca_phrase label;
  if (!name || name[0] == '\0') {
    (void)snprintf(label.text, sizeof label.text, "%zu", column + 1);
    return label;
  }
  size_t length = ppca_min(strlen(name), LONGEST_NAME);
  while (length > 0 && ((unsigned char)name[length] & 0xC0U) == 0x80U)
    length--; /* never inside a UTF-8 character */
  (void)snprintf(label.text, sizeof label.text, "'%.*s%s'", (int)length, name,
                 name[length] ? "..." : "");
  for (char *c = label.text; *c; c++)
    if ((unsigned char)*c < ' ')
      *c = ' ';
  return label;
}

ppca_phrase ppca_name_column(const ppca_run *run, size_t column) {
  ppca_phrase phrase;
  (void)snprintf(phrase.text, sizeof phrase.text, "column %.64s",
                 ppca_column_label(run, column).text);
  return phrase;
}

/* Without a run, the items go by their numbers. */
static ppca_phrase list(const ppca_run *run, const char *noun, const bool *flags,
                        const size_t *labels, size_t count) {
  enum { LONGEST_LIST = 72 }; /* no item is begun beyond this, unless it is the last */
  size_t left = 0;
  for (size_t i = 0; i < count; i++)
    left += flags[i];
  ppca_phrase phrase;
  (void)snprintf(phrase.text, sizeof phrase.text, "%s%s", noun, left == 1 ? "" : "s");
  const char *separator = " ";
  for (size_t i = 0; i < count; i++) {
    if (!flags[i])
      continue;
    const size_t length = strlen(phrase.text), capacity = sizeof phrase.text - length;
    if (length > LONGEST_LIST && left > 1) {
      (void)snprintf(phrase.text + length, capacity, " and %zu more", left);
      break;
    }
    (void)snprintf(phrase.text + length, capacity, "%s%.64s", separator,
                   ppca_column_label(run, labels ? labels[i] : i).text);
    separator = --left == 1 ? " and " : ", ";
  }
  return phrase;
}

ppca_phrase ppca_name_columns(const ppca_run *run, const bool *flags, const size_t *labels,
                              size_t count) {
  return list(run, "column", flags, labels, count);
}

ppca_phrase ppca_name_rows(const bool *flags, const size_t *labels, size_t count) {
  return list(NULL, "row", flags, labels, count);
}

void ppca_append(char *note, const char *separator, const char *text) {
  const size_t length = strlen(note);
  if (text && length + strlen(separator) + strlen(text) < PPCA_TEXT_SIZE)
    (void)snprintf(note + length, PPCA_TEXT_SIZE - length, "%s%s", length ? separator : "", text);
}
