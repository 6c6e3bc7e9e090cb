/* Chooses the number of components of 200 rows that have two.
 *
 *   cc choose_k.c $(pkg-config --cflags --libs ppca_sbic) -o choose_k
 */
#include <ppca_sbic.h>

#include <stdio.h>

enum { ROWS = 200, COLUMNS = 8 };

/* Uniform on (-1/2, 1/2), from a linear congruential generator. */
static double uniform(uint64_t *state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (double)(*state >> 11U) / 0x1p53 - 0.5;
}

int main(void) {
  static double data[ROWS * COLUMNS]; /* column by column */
  uint64_t state = 1;
  for (size_t i = 0; i < ROWS; i++) {
    const double factors[2] = {3 * uniform(&state), 2 * uniform(&state)};
    for (size_t j = 0; j < COLUMNS; j++)
      data[i + j * ROWS] = factors[j % 2] + uniform(&state);
  }

  const ppca_input input = {.matrix = {.values = data, .rows = ROWS, .columns = COLUMNS}};
  ppca_options options;
  ppca_options_init(&options, sizeof options);
  options.max_components = 5;
  ppca_selection *selection = NULL;
  ppca_report report;
  if (ppca_select(&input, &options, &selection, &report) != PPCA_OK) {
    printf("error: %s\n", report.error);
    return 1;
  }
  for (size_t i = 0; i < report.warning_count; i++)
    printf("warning: %s\n", report.warnings[i].text);
  for (size_t k = 0; k < selection->levels; k++)
    printf("%zu  sBIC %9.2f  posterior %.4f\n", k, selection->scores[k], selection->posterior[k]);
  printf("k = %zu\n", selection->k);
  ppca_free(selection);
  return 0;
}
