/* ppca_choose and the preparation steps, through every failure. */
#include "support.h"

#include "data/data.h"

enum { N = 64, P = 8 };

typedef struct Call {
  ppca_input input;
  ppca_options options;
} Call;

static ppca_status call_choose(const void *context, void **result) {
  const Call *call = context;
  ppca_choice *choice = NULL;
  const ppca_status status = ppca_choose(&call->input, &call->options, &choice, NULL);
  *result = choice;
  return status;
}

TEST(selection_counts_the_cells) {
  const double expected[] = {1, 1, 2, 2, 2, 2, 5, 9};
  for (size_t rank = 0; rank < 8; rank++) {
    ppca_weighted cells[] = {{9, 1}, {2, 3}, {1, 2}, {5, 1}, {2, 1}};
    assert_near(ppca_select_cell(cells, 5, (double)rank), expected[rank], 0);
  }
}

static double sorted_cell(const ppca_weighted *cells, double rank) {
  double count = cells->count;
  while (count <= rank)
    count += (++cells)->count;
  return cells->value;
}

/* Heavy tails, ties, a constant, an outlier among the probes, and a range that overflows. */
TEST(the_quantiles_are_those_of_the_sorted_cells) {
  enum { LONGEST = 6000, KINDS = 5 };
  static ppca_weighted cells[2 * LONGEST];
  ppca_random random = ppca_random_stream(1, 0);
  for (size_t length = 1; length <= LONGEST; length += length / 2 + 1)
    for (size_t kind = 0; kind < KINDS; kind++) {
      double n = 0;
      for (size_t i = 0; i < length; i++) {
        const double u = ppca_uniform(&random);
        const double values[KINDS] = {tan(3.14 * (u - 0.5)), floor(3 * u), 7, i == 0 ? 1e12 : u,
                                      1.7e308 * (2 * u - 1)};
        cells[i] = (ppca_weighted){values[kind], (double)(1 + i % (kind + 1))};
        n += cells[i].count;
      }
      const ppca_quantiles bulk = ppca_quantiles_of(cells, length, 0.1, cells + length);
      ppca_sort_cells(cells, length);
      assert_true(bulk.lower == sorted_cell(cells, floor(0.1 * n)));
      assert_true(bulk.median == sorted_cell(cells, floor((n - 1) / 2)));
      assert_true(bulk.upper == sorted_cell(cells, n - 1 - floor(0.1 * n)));
    }
}

TEST(untidy_rows_survive_every_failure) {
  for (int kind = 0; kind < 3; kind++) {
    double *x = planted(N, P, 1, 1);
    for (size_t at = 1; at < (size_t)N * P; at++)
      x[at] = kind == 0 ? x[at] + 0.8 * x[at - 1] : kind == 1 ? x[at] > 0 : x[at];
    for (size_t i = 0; kind == 2 && i < N; i++)
      x[i] = x[i + N] + x[i + 2 * N] + x[i + 3 * N];
    x[5 + 4 * N] = 1e6;
    Call call = {rows_of(x, N, P), default_options()};
    void *result = NULL;
    assert_ok(call_choose(&call, &result));
    const ppca_choice *choice = result;
    assert_int_equal(choice->prepared.wild_count, 1);
    assert_true(kind == 0   ? choice->prepared.taps > 1
                : kind == 1 ? choice->prepared.ordinal_count > 0
                            : choice->used == P - 1);
    ppca_free(result);
    fail_each_allocation(call_choose, &call);
    cancel_at_each_poll(call_choose, &call, &call.options);
    free(x);
  }
}
