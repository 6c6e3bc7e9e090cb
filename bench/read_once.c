/* read_once COUNT THREADS: the least seconds in which those threads sum COUNT doubles. No method
 * that looks at every value can be faster. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_THREADS = 256, STREAMS = 8, LANES = 8, REPEATS = 9 };

typedef struct Share {
  const double *values;
  size_t count;
  double sum;
} Share;

/* Several streams at once keep more of the memory's bandwidth busy than one does. */
static void *sum_share(void *data) {
  Share *share = data;
  const size_t length = share->count / STREAMS;
  double sums[LANES] = {0};
  for (size_t i = 0; i + LANES <= length; i += LANES)
    for (size_t stream = 0; stream < STREAMS; stream++)
      for (size_t lane = 0; lane < LANES; lane++)
        sums[lane] += share->values[stream * length + i + lane];
  for (size_t lane = 0; lane < LANES; lane++)
    share->sum += sums[lane];
  return NULL;
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(int argc, char **argv) {
  const size_t count = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
  const size_t threads = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
  double *values =
      count > 0 && threads > 0 && threads <= MAX_THREADS ? calloc(count, sizeof *values) : NULL;
  if (!values)
    return 1;
  for (size_t i = 0; i < count; i++)
    values[i] = (double)i;
  double best = 1e9;
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    Share shares[MAX_THREADS];
    pthread_t ids[MAX_THREADS];
    const double start = seconds();
    for (size_t t = 0; t < threads; t++) {
      shares[t] = (Share){values + t * (count / threads), count / threads, 0};
      if (pthread_create(&ids[t], NULL, sum_share, &shares[t]) != 0)
        abort();
    }
    for (size_t t = 0; t < threads; t++)
      pthread_join(ids[t], NULL);
    const double time = seconds() - start;
    best = time < best ? time : best;
  }
  printf("%.6f\n", best);
  free(values);
  return 0;
}
