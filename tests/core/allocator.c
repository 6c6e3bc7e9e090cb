/* Counts allocations, and fails a chosen one. The linker's --wrap fixes these names. */
#include "support.h"

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void __real_free(void *memory);

static atomic_long countdown = -1, live;
static atomic_bool failed;

void fail_allocation(long index) {
  failed = false;
  countdown = index;
}

bool allocation_has_failed(void) {
  return failed;
}

long live_allocations(void) {
  return live;
}

static bool granted(void) {
  if (atomic_fetch_sub(&countdown, 1) != 0)
    return true;
  failed = true;
  return false;
}

static void *counted(void *memory) {
  live += memory != NULL;
  return memory;
}

void *__wrap_malloc(size_t size) {
  return granted() ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
  return granted() ? counted(__real_calloc(count, size)) : NULL;
}

void __wrap_free(void *memory) {
  live -= memory != NULL;
  __real_free(memory);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
