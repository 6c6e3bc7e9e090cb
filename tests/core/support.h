/* What the C tests share. */
#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include "base/base.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* Defines a test and registers it. The tests of test_x.c make up the group x. */
#define TEST(name)                                                                                 \
  static void name(void **state);                                                                  \
  __attribute__((constructor)) static void register_##name(void) {                                 \
    static test_entry entry = {__FILE__, __LINE__, #name, name, NULL};                             \
    register_test(&entry);                                                                         \
  }                                                                                                \
  static void name(void **state __attribute__((unused)))

#define assert_ok(status) assert_int_equal(status, PPCA_OK)
#define assert_near(actual, expected, tolerance)                                                   \
  check_near(actual, expected, tolerance, __FILE__, __LINE__)

typedef struct test_entry {
  const char *file;
  int line;
  const char *name;
  void (*run)(void **state);
  struct test_entry *next;
} test_entry;

void register_test(test_entry *entry);
void check_near(double actual, double expected, double tolerance, const char *file, int line);

/* Seeded n x p rows with k clear components and unequal noise. The caller frees them. */
double *planted(size_t n, size_t p, size_t k, uint64_t seed);
ppca_input rows_of(const double *values, size_t n, size_t p);
ppca_options default_options(void);

/* Isotropic and diagonal noise for p columns. The labels need space for 2 p. */
void use_both_structures(ppca_options *options, size_t *labels, size_t p);

/* The core's allocations go through counters. */
void fail_allocation(long index); /* from now, counting from 0; -1 for none */
bool allocation_has_failed(void);
long live_allocations(void);

/* Calls into the core. If that gives a result for ppca_free, the action stores it, NULL or not. */
typedef ppca_status (*test_action)(const void *context, void **result);

/* These repeat the action, breaking it one step later each time, until it gets through. A broken
 * call must say why, give no result and leak nothing. `options` are those that the action uses. */
void fail_each_allocation(test_action action, const void *context);
void cancel_at_each_poll(test_action action, const void *context, ppca_options *options);

/* fail_each_allocation for a call that may do without some allocations. Returns how many. */
size_t count_survived_allocations(test_action action, const void *context);

#endif
