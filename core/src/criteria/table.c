/* The table of criteria, and how k follows from their scores. */
#include "criteria/criteria.h"

#include <string.h>

typedef double (*cell_score)(const ppca_lattice *lattice, size_t k, size_t c);

static ppca_status score_cells(const ppca_case *data, cell_score score, double *scores) {
  const ppca_lattice *lattice = &data->analysis->lattice;
  for (size_t c = 0; c < lattice->structures; c++)
    for (size_t k = 0; k < lattice->levels; k++)
      scores[ppca_model_index(lattice, k, c)] = score(lattice, k, lattice->twin[c]);
  return PPCA_OK;
}

static double sbic(const ppca_lattice *lattice, size_t k, size_t c) {
  return lattice->score[ppca_model_index(lattice, k, c)];
}

static double aic(const ppca_lattice *lattice, size_t k, size_t c) {
  return lattice->loglik[ppca_model_index(lattice, k, c)] - ppca_mean_dimension(&lattice->shape) -
         ppca_parameter_count(lattice->shape.p, k, lattice->partitions[c].count);
}

static ppca_status score_sbic(ppca_run *run, const ppca_case *data, double *scores) {
  (void)run;
  return score_cells(data, sbic, scores);
}

static ppca_status score_bic(ppca_run *run, const ppca_case *data, double *scores) {
  (void)run;
  return score_cells(data, ppca_lattice_bic, scores);
}

static ppca_status score_aic(ppca_run *run, const ppca_case *data, double *scores) {
  (void)run;
  return score_cells(data, aic, scores);
}

enum { CORRELATIONS = PPCA_NEEDS_MATRIX | PPCA_OF_CORRELATIONS };

static const ppca_criterion table[] = {
    {"sbic", score_sbic, PPCA_POSTERIOR, PPCA_ANY_MODEL},
    {"bic", score_bic, PPCA_LARGEST, PPCA_ANY_MODEL},
    {"aic", score_aic, PPCA_LARGEST, PPCA_ANY_MODEL | PPCA_NEEDS_EVERY_FIT},
    {"minka", ppca_score_minka, PPCA_LARGEST, 0},
    {"pesel", ppca_score_pesel, PPCA_LARGEST, PPCA_NEEDS_WIDE_ROWS},
    {"gcv", ppca_score_gcv, PPCA_SMALLEST, 0},
    {"parallel", ppca_score_parallel, PPCA_LEADING_POSITIVE, CORRELATIONS | PPCA_SIMULATES},
    {"ng", ppca_score_normal_gamma, PPCA_LARGEST, PPCA_NEEDS_ROWS | PPCA_NEEDS_SETTINGS},
    {"ng1", ppca_score_normal_gamma, PPCA_LARGEST, PPCA_NEEDS_ROWS | PPCA_NEEDS_TRUTH},
    {"ng2", ppca_score_normal_gamma, PPCA_LARGEST,
     PPCA_NEEDS_ROWS | PPCA_NEEDS_TRUTH | PPCA_ASSUMES_FULL_RANK},
    {"choose", NULL, PPCA_CLEAR_FACTORS, PPCA_NEEDS_MATRIX | PPCA_READS_INPUT},
    {"ekc", ppca_score_ekc, PPCA_LEADING_POSITIVE, CORRELATIONS},
    {"map", ppca_score_map, PPCA_SMALLEST, CORRELATIONS | PPCA_NEEDS_SQUARE},
    {"nest", ppca_score_nest, PPCA_LEADING_POSITIVE, CORRELATIONS | PPCA_NEEDS_SQUARE | PPCA_SLOW},
    {"onatski", ppca_score_onatski, PPCA_LAST_POSITIVE, CORRELATIONS | PPCA_NEEDS_SCREE},
};

_Static_assert(sizeof table / sizeof *table <= PPCA_MAX_CRITERIA,
               "a method set must hold them all");

const ppca_criterion *ppca_criterion_at(size_t index) {
  return index < sizeof table / sizeof *table ? &table[index] : NULL;
}

const char *ppca_method_name(size_t index) {
  const ppca_criterion *criterion = ppca_criterion_at(index);
  return criterion ? criterion->name : NULL;
}

void ppca_add_method(ppca_method_set *methods, const ppca_criterion *criterion) {
  for (size_t i = 0; i < methods->count; i++)
    if (methods->criteria[i] == criterion)
      return;
  methods->criteria[methods->count++] = criterion;
  methods->traits |= criterion->traits;
}

const char *ppca_shape_obstacle(const ppca_criterion *criterion, size_t p, double freedom) {
  _Static_assert(PPCA_WIDEST_CORRELATIONS == 2000 && PPCA_ONATSKI_WINDOW == 5, "see the texts");
  if (criterion->traits & PPCA_NEEDS_SQUARE && (double)p > fmax(freedom, PPCA_WIDEST_CORRELATIONS))
    return "takes at most 2000 columns of wide data. Use 'choose', 'ekc' or 'onatski'";
  if (criterion->traits & PPCA_NEEDS_SCREE && fmin((double)p, freedom) < PPCA_ONATSKI_WINDOW + 2)
    return "needs at least 7 columns and 8 rows";
  return NULL;
}

ppca_status ppca_named_methods(ppca_run *run, ppca_method_set *methods) {
  const ppca_options *options = run->options;
  *methods = (ppca_method_set){0};
  for (size_t i = 0; i < options->method_count; i++) {
    const char *name = options->methods[i] ? options->methods[i] : "";
    size_t index = 0;
    while (ppca_method_name(index) && strcmp(ppca_method_name(index), name) != 0)
      index++;
    if (!ppca_method_name(index))
      return PPCA_FAIL(run, PPCA_ERROR_OPTION, "there is no method '%.40s'", name);
    ppca_add_method(methods, &table[index]);
  }
  if (methods->traits & PPCA_NEEDS_SETTINGS && !(options->shape > 0 && options->precision > 0))
    return PPCA_FAIL(run, PPCA_ERROR_OPTION, "the method 'ng' needs both Shape and Precision");
  return PPCA_OK;
}

/* The smallest k among equals. */
static size_t extreme(const double *scores, size_t levels, size_t columns, double sign) {
  size_t best = 0;
  double top = -INFINITY;
  for (size_t k = 0; k < levels; k++)
    for (size_t c = 0; c < columns; c++)
      if (sign * scores[k + c * levels] > top) {
        top = sign * scores[k + c * levels];
        best = k;
      }
  return best;
}

size_t ppca_score_columns(const ppca_criterion *criterion, const ppca_case *data) {
  return criterion->traits & PPCA_ANY_MODEL ? data->analysis->lattice.structures : 1;
}

ppca_status ppca_judge(ppca_run *run, const ppca_criterion *criterion, const ppca_case *data,
                       double *scores, size_t *k) {
  const size_t columns = ppca_score_columns(criterion, data);
  ppca_block *mark = ppca_mark(run);
  *k = 0;
  PPCA_TRY(criterion->score ? criterion->score(run, data, scores)
                            : ppca_judge_clear_factors(run, data, scores, k));
  ppca_release(run, mark);
  if (criterion->choice == PPCA_POSTERIOR)
    *k = ppca_winning_k(data->analysis);
  else if (criterion->choice == PPCA_LEADING_POSITIVE)
    while (*k + 1 < data->levels && scores[*k] > 0)
      ++*k;
  else if (criterion->choice == PPCA_LAST_POSITIVE)
    for (size_t j = 0; j + 1 < data->levels; j++)
      *k = scores[j] > 0 ? j + 1 : *k;
  else if (criterion->choice != PPCA_CLEAR_FACTORS)
    *k = extreme(scores, data->levels, columns, criterion->choice == PPCA_SMALLEST ? -1 : 1);
  return PPCA_OK;
}
