/* What the C tests share. */
#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include "base/run.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN_GROUP(tests) cmocka_run_group_tests_name(__func__, tests, NULL, NULL)
#define assert_ok(status) assert_int_equal(status, PPCA_OK)
#define assert_near(actual, expected, tolerance)                                                   \
  check_near(actual, expected, tolerance, __FILE__, __LINE__)

void check_near(double actual, double expected, double tolerance, const char *file, int line);

/* Seeded n x p rows with k clear components and unequal noise. The caller frees them. */
double *planted(size_t n, size_t p, size_t k, uint64_t seed);
ppca_input rows_of(const double *values, size_t n, size_t p);
ppca_options default_options(void);

/* Isotropic and diagonal noise for p columns. The labels need room for 2 p. */
void use_both_structures(ppca_options *options, size_t *labels, size_t p);

/* The linker routes the core's malloc, calloc and free through counters. */
void fail_allocation(long index); /* from now, counting from 0; -1 for none */
bool allocation_has_failed(void);
long live_allocations(void);

int test_recursion(void);
int test_data(void);
int test_factor(void);
int test_random(void);
int test_interface(void);
int test_failures(void);

#endif
