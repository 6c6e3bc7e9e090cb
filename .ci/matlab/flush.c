/* Stands in for MATLAB's ioFlush, under the name that it has on Linux. It leaves a mark. */
#include <stdbool.h>
#include <stdio.h>

bool flush_window(void) __asm__("_Z7ioFlushv");

bool flush_window(void) {
  return fputs("<flushed>", stderr) >= 0;
}
