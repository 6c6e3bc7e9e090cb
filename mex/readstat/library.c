/* Finds ReadStat on this system. */
#include "library.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#define OPEN_LIBRARY(name) LoadLibraryA(name)
#define FIND_FUNCTION(handle, name) GetProcAddress(handle, name)
typedef FARPROC address;
#else
#include <dlfcn.h>
#define OPEN_LIBRARY(name) dlopen(name, RTLD_NOW | RTLD_LOCAL)
#define FIND_FUNCTION(handle, name) dlsym(handle, name)
typedef void *address;
#endif

static void *open_library(void) {
  static const char *const names[] = {
#if defined(_WIN32)
    "libreadstat-1.dll",
    "readstat.dll",
#elif defined(__APPLE__)
    "libreadstat.1.dylib",
    "/opt/homebrew/lib/libreadstat.1.dylib",
    "/usr/local/lib/libreadstat.1.dylib",
#else
    "libreadstat.so.1",
#endif
    NULL
  };
  const char *given = getenv("PPCA_READSTAT");
  if (given && *given)
    return OPEN_LIBRARY(given);
  void *handle = NULL;
  for (size_t i = 0; names[i] && !handle; i++)
    handle = OPEN_LIBRARY(names[i]);
  return handle;
}

static bool find(void *handle, const char *prefix, const char *name, void *function) {
  char symbol[64];
  (void)snprintf(symbol, sizeof symbol, "readstat_%s%s", prefix, name);
  address found = FIND_FUNCTION(handle, symbol);
  memcpy(function, (const void *)&found, sizeof found);
  return found != NULL;
}

bool rs_load(rs_library *library, const char *format) {
  void *handle = open_library();
#define FIND(name) find(handle, "", #name, (void *)&library->name)
  return handle && FIND(parser_init) && FIND(parser_free) && FIND(set_variable_handler) &&
         FIND(set_value_handler) && FIND(set_file_character_encoding) && FIND(error_message) &&
         FIND(variable_get_name) && FIND(variable_get_format) && FIND(variable_get_type_class) &&
         FIND(value_type_class) && FIND(value_is_missing) && FIND(double_value) &&
         FIND(string_value) && find(handle, "parse_", format, (void *)&library->parse);
}
