/* The part of ReadStat 1 that is used here. The library is looked for when a file is read, so the
 * package builds without it, and finds one that is installed later. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <stdbool.h>

/* The library passes this by value, so its layout matters. Only the library looks inside. */
typedef struct rs_value {
  union {
    double number;
    const char *text;
  } content;
  int type;
  char tag;
  unsigned int flags : 2;
} rs_value;

enum { RS_CONTINUE, RS_STOP };
enum { RS_STRING };

typedef int rs_on_variable(int index, void *variable, const char *labels, void *context);
typedef int rs_on_value(int row, void *variable, rs_value value, void *context);

typedef struct rs_library {
  void *(*parser_init)(void);
  void (*parser_free)(void *parser);
  int (*set_variable_handler)(void *parser, rs_on_variable *handler);
  int (*set_value_handler)(void *parser, rs_on_value *handler);
  int (*set_file_character_encoding)(void *parser, const char *encoding);
  int (*parse)(void *parser, const char *path, void *context);
  const char *(*error_message)(int code);
  const char *(*variable_get_name)(const void *variable);
  const char *(*variable_get_format)(const void *variable);
  int (*variable_get_type_class)(const void *variable);
  int (*value_type_class)(rs_value value);
  int (*value_is_missing)(rs_value value, void *variable);
  double (*double_value)(rs_value value);
  const char *(*string_value)(rs_value value);
} rs_library;

/* Finds the library's functions, with readstat_parse_<format> as `parse`. */
bool rs_load(rs_library *library, const char *format);

#endif
