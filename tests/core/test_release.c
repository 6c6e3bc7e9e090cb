/* A program compiled against release 1.0.0 or 1.1.0 finds every field where it was. */
#include "support.h"

/* The offsets are those of any platform with 64-bit pointers. */
TEST(structs_have_only_grown_at_their_ends) {
  const size_t actual[] = {sizeof(ppca_report),
                           sizeof(ppca_matrix),
                           sizeof(ppca_moments),
                           sizeof(ppca_input),
                           sizeof(ppca_solution),
                           sizeof(ppca_family),
                           sizeof(ppca_row_results),
                           sizeof(ppca_verdict),
                           sizeof(ppca_tally),
                           offsetof(ppca_options, rotation),
                           offsetof(ppca_options, progress_data),
                           offsetof(ppca_selection, solution),
                           offsetof(ppca_model, combination),
                           offsetof(ppca_model, selection),
                           offsetof(ppca_comparison, selection),
                           offsetof(ppca_simulation, tallies)};
  const size_t released[] = {6872, 48, 48, 80, 56, 48, 40, 40, 32, 20, 152, 152, 96, 176, 16, 24};
  for (size_t i = 0; sizeof(void *) == 8 && i < sizeof actual / sizeof *actual; i++)
    assert_int_equal(actual[i], released[i]);
}

TEST(so_have_those_of_the_second_release) {
  const size_t actual[] = {sizeof(ppca_prepared),
                           sizeof(ppca_remedies),
                           offsetof(ppca_options, prepared),
                           offsetof(ppca_selection, prepared),
                           offsetof(ppca_model, structure),
                           offsetof(ppca_choice, prepared),
                           offsetof(ppca_correlations, thresholds),
                           offsetof(ppca_rotated, rotation),
                           offsetof(ppca_assessment, note),
                           offsetof(ppca_intervals, upper)};
  const size_t released[] = {104, 136, 264, 208, 192, 136, 24, 56, 160, 64};
  for (size_t i = 0; sizeof(void *) == 8 && i < sizeof actual / sizeof *actual; i++)
    assert_int_equal(actual[i], released[i]);
}

TEST(options_of_the_released_size_get_the_new_defaults) {
  enum { N = 60, P = 6 };
  const size_t size = offsetof(ppca_options, progress_data) + sizeof(void *);
  ppca_options options;
  memset(&options, 0xFF, sizeof options);
  ppca_options_init(&options, size);
  double *x = planted(N, P, 2, 1);
  const ppca_input input = rows_of(x, N, P);
  ppca_model *model = NULL;
  assert_ok(ppca_fit(&input, &options, 2, NULL, &model, NULL));
  assert_non_null(model->selection->eigenvalues);

  /* A model that such a program built itself holds only what the header said would be read. */
  ppca_model own;
  double logpdf[N], sum = 0;
  memset(&own, 0xFF, sizeof own);
  memcpy(&own, model, offsetof(ppca_model, loadings));
  assert_ok(ppca_apply(&own, &input.matrix, &options, &(ppca_row_results){.logpdf = logpdf}, NULL));
  for (size_t i = 0; i < N; i++)
    sum += logpdf[i];
  assert_near(sum, model->loglik, 1e-8);
  ppca_free(model);
  free(x);
}
