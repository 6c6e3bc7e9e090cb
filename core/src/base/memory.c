/* Every allocation of the library. */
#include "base/base.h"

#include "base/platform.h"

#include <stdlib.h>
#include <string.h>

/* A block of LARGE_BYTES holds at least one whole large page of 2 MB. */
enum { ALIGNMENT = 64, LARGE_BYTES = 4 << 20 };

/* Stands directly before the memory that it describes. */
struct ppca_block {
  ppca_block *next;
  void *allocation;
};

static ppca_block *new_block(ppca_run *run, size_t count, size_t size, bool zeroed) {
  const size_t overhead = sizeof(ppca_block) + ALIGNMENT;
  char *allocation = NULL;
  if (!run->call->out_of_memory && count <= (PTRDIFF_MAX - overhead) / size)
    allocation = zeroed ? calloc(1, count * size + overhead) : malloc(count * size + overhead);
  if (!allocation) {
    run->call->out_of_memory = true;
    return NULL;
  }
  if (count * size >= LARGE_BYTES)
    ppca_prefer_large_pages(allocation, count * size);
  const size_t excess = (uintptr_t)(allocation + overhead) % ALIGNMENT;
  ppca_block *block = (ppca_block *)(void *)(allocation + ALIGNMENT - excess);
  *block = (ppca_block){.allocation = allocation};
  return block;
}

static void free_blocks(ppca_block *block, const ppca_block *end) {
  while (block != end) {
    ppca_block *next = block->next;
    free(block->allocation);
    block = next;
  }
}

static void *push(ppca_run *run, ppca_block *block) {
  if (!block)
    return NULL;
  block->next = run->call->stack;
  run->call->stack = block;
  return block + 1;
}

void *ppca_scratch(ppca_run *run, size_t count, size_t size) {
  return push(run, new_block(run, count, size, false));
}

void *ppca_scratch_zeros(ppca_run *run, size_t count, size_t size) {
  return push(run, new_block(run, count, size, true));
}

double *ppca_doubles(ppca_run *run, size_t count) {
  return ppca_scratch(run, count, sizeof(double));
}

double *ppca_zeros(ppca_run *run, size_t count) {
  return ppca_scratch_zeros(run, count, sizeof(double));
}

double *ppca_copy(ppca_run *run, const double *values, size_t count) {
  double *copy = ppca_doubles(run, count);
  if (copy && count > 0)
    memcpy(copy, values, count * sizeof *copy);
  return copy;
}

size_t *ppca_sequence(ppca_run *run, size_t count) {
  size_t *sequence = ppca_scratch(run, count, sizeof *sequence);
  for (size_t i = 0; sequence && i < count; i++)
    sequence[i] = i;
  return sequence;
}

ppca_status ppca_allocated(const ppca_run *run) {
  return run->call->out_of_memory ? PPCA_ERROR_MEMORY : PPCA_OK;
}

void ppca_release(ppca_run *run, ppca_block *mark) {
  free_blocks(run->call->stack, mark);
  run->call->stack = mark;
}

void *ppca_output(ppca_run *run, size_t count, size_t size) {
  ppca_block *block = new_block(run, count, size, true);
  if (!block)
    return NULL;
  ppca_block **link = run->call->result ? &run->call->result->next : &run->call->result;
  block->next = *link;
  *link = block;
  return block + 1;
}

void *ppca_output_copy(ppca_run *run, const void *values, size_t count, size_t size) {
  if (!values)
    return NULL;
  void *copy = ppca_output(run, count, size);
  if (copy)
    memcpy(copy, values, count * size);
  return copy;
}

void ppca_discard_result(ppca_run *run) {
  free_blocks(run->call->result, NULL);
  run->call->result = NULL;
}

void ppca_free(void *result) {
  if (result)
    free_blocks((ppca_block *)result - 1, NULL);
}
