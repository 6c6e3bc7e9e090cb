/* The sentences about dependent columns. They name the few that matter, and pick a remedy that
 * suits the kind of relation: removing a column mends a total, but spoils a fixed sum. */
#include "dependence/internal.h"

#include <stdio.h>

/* A relation of more columns than this is told by its dependents alone. */
enum { MOST_NAMED = 8 };

typedef struct Sentence {
  char text[PPCA_TEXT_SIZE / 2 + 20];
} Sentence;

/* Some of the relations. */
typedef struct Subject {
  bool *dependents, *involved; /* flags */
  size_t count, involved_count, sums;
} Subject;

static size_t count_flags(const bool *flags, size_t count) {
  size_t set = 0;
  for (size_t i = 0; i < count; i++)
    set += flags[i];
  return set;
}

/* The relations that `skip` does not flag; all of them for NULL. */
static ppca_status subject_of(ppca_run *run, const ppca_gramian *gramian,
                              const ppca_dependence *found, const bool *skip, Subject *subject) {
  *subject = (Subject){.dependents = ppca_scratch_zeros(run, gramian->count, sizeof(bool)),
                       .involved = ppca_scratch_zeros(run, gramian->count, sizeof(bool))};
  PPCA_TRY(ppca_allocated(run));
  for (size_t d = 0; d < found->count; d++) {
    if (skip && skip[d])
      continue;
    subject->dependents[found->dependents[d]] = subject->involved[found->dependents[d]] = true;
    for (size_t b = 0; b < found->rank; b++)
      subject->involved[found->basis[b]] |= found->is_part[b + d * found->rank];
    subject->count++;
    subject->sums += found->relations[d].fixed_sum;
  }
  subject->involved_count = count_flags(subject->involved, gramian->count);
  return PPCA_OK;
}

static ppca_phrase name_or_all(const ppca_run *run, const ppca_gramian *gramian,
                               const bool *flags) {
  if (gramian->count > MOST_NAMED && count_flags(flags, gramian->count) == gramian->count)
    return gramian->are_rows ? (ppca_phrase){"the rows"} : (ppca_phrase){"the columns"};
  return ppca_name_vectors(run, gramian, flags);
}

static Sentence cause_of(const ppca_run *run, const ppca_gramian *gramian,
                         const ppca_dependence *found, const Subject *subject) {
  const char *noun = gramian->are_rows ? "rows" : "columns";
  const ppca_phrase involved = name_or_all(run, gramian, subject->involved);
  Sentence cause;
  if (found->no_eigengap)
    (void)snprintf(cause.text, sizeof cause.text,
                   "the %s are linearly dependent, as their variance fades into rounding error",
                   noun);
  else if (subject->sums == subject->count)
    (void)snprintf(cause.text, sizeof cause.text, "%s have %s", involved.text,
                   subject->count == 1 ? "a fixed sum" : "fixed sums");
  else if (subject->involved_count <= MOST_NAMED)
    (void)snprintf(cause.text, sizeof cause.text, "%s are linearly dependent", involved.text);
  else
    (void)snprintf(cause.text, sizeof cause.text,
                   "%zu of the %s %s linearly dependent on the others", subject->count, noun,
                   subject->count == 1 ? "is" : "are");
  return cause;
}

static const char *remedy_for(ppca_rank_rule rule) {
  if (rule == PPCA_RANK_PROJECT)
    return "projected";
  return rule == PPCA_RANK_NOISE_FREE ? "noiseFree" : NULL;
}

static void warn(ppca_run *run, const char *cause, const char *left_out, ppca_rank_rule rule,
                 size_t rank) {
  ppca_phrase outcome = {""};
  if (rule == PPCA_RANK_PROJECT)
    (void)snprintf(outcome.text, sizeof outcome.text,
                   "; projected the data onto the %zu dimensions that they span", rank);
  else if (rule == PPCA_RANK_NOISE_FREE)
    (void)snprintf(outcome.text, sizeof outcome.text,
                   "; took the data to be noise-free, with rank %zu", rank);
  ppca_warn(run, PPCA_WARNING_DEPENDENT_COLUMNS, "%s%s%s%s", cause, left_out ? "; left out " : "",
            left_out ? left_out : "", outcome.text);
  ppca_advise(run, remedy_for(rule));
}

static const char *const no_maximum = ", so a model with unequal noise has no maximum likelihood";

bool ppca_forbids_dependence(const ppca_run *run, bool unequal_noise, bool sums_only) {
  const ppca_rank_rule rule = run->options->rank_deficient;
  return rule == PPCA_RANK_ERROR || (unequal_noise && (rule == PPCA_RANK_NOISE_FREE ||
                                                       (rule == PPCA_RANK_AUTO && !sums_only)));
}

ppca_status ppca_refuse_dependence(ppca_run *run, const char *subject, bool unequal_noise) {
  const ppca_rank_rule rule = run->options->rank_deficient;
  if (ppca_forbids_dependence(run, unequal_noise, false))
    return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT, "%s are linearly dependent%s", subject,
                     rule == PPCA_RANK_ERROR ? "" : no_maximum);
  return PPCA_OK;
}

void ppca_warn_of_dependence(ppca_run *run, const char *subject, ppca_rank_rule rule, size_t rank) {
  Sentence cause;
  (void)snprintf(cause.text, sizeof cause.text, "%.160s are linearly dependent", subject);
  warn(run, cause.text, NULL, rule, rank);
}

ppca_status ppca_refuse_relations(ppca_run *run, const ppca_gramian *gramian,
                                  const ppca_dependence *found, const bool *stays) {
  const char *consequence = run->options->rank_deficient == PPCA_RANK_ERROR ? "" : no_maximum;
  Subject all, derived;
  PPCA_TRY(subject_of(run, gramian, found, NULL, &all));
  PPCA_TRY(subject_of(run, gramian, found, stays, &derived));
  const Sentence cause = cause_of(run, gramian, found, &all);
  size_t compound = 0;
  for (size_t d = 0; d < found->count; d++)
    compound += found->relations[d].parts > 1;
  const char *remedy = derived.count == 0 ? "project" : NULL;
  remedy = ppca_is_low_rank(found->rank, compound) ? "exact" : remedy;
  remedy = found->no_eigengap ? "choose" : remedy;
  if (remedy) {
    ppca_advise_on_failure(run, remedy);
    return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT, "%s%s", cause.text, consequence);
  }
  ppca_advise_on_failure(run, found->in_order && derived.count == all.count ? NULL : "derived");
  return PPCA_FAIL(run, PPCA_ERROR_RANK_DEFICIENT, "%s%s; %s %s derived", cause.text, consequence,
                   ppca_name_vectors(run, gramian, derived.dependents).text,
                   derived.count == 1 ? "is" : "are");
}

ppca_status ppca_warn_of_relations(ppca_run *run, const ppca_gramian *gramian,
                                   const ppca_dependence *found, const bool *stays,
                                   ppca_rank_rule rule) {
  Subject all, gone;
  PPCA_TRY(subject_of(run, gramian, found, NULL, &all));
  PPCA_TRY(subject_of(run, gramian, found, stays, &gone));
  const ppca_phrase left_out = ppca_name_vectors(run, gramian, gone.dependents);
  warn(run, cause_of(run, gramian, found, &all).text, gone.count > 0 ? left_out.text : NULL, rule,
       found->rank - gramian->double_centred);
  bool spoiled = false;
  for (size_t d = 0; d < found->count; d++)
    spoiled |= !stays[d] && found->relations[d].fixed_sum && !found->relations[d].clearly_derived;
  if (found->no_eigengap)
    ppca_advise(run, "choose");
  else if (spoiled)
    ppca_advise(run, "project");
  else if (rule == PPCA_RANK_PROJECT && all.sums + gone.count - gone.sums == all.count)
    ppca_advise(run, "fixedSum");
  return PPCA_OK;
}

ppca_status ppca_warn_of_near_relations(ppca_run *run, const ppca_gramian *gramian,
                                        const ppca_dependence *found, bool sums_projected) {
  bool *skip = ppca_scratch(run, found->count, sizeof *skip);
  PPCA_TRY(ppca_allocated(run));
  for (size_t d = 0; d < found->count; d++)
    skip[d] = sums_projected && found->relations[d].fixed_sum;
  Subject subject;
  PPCA_TRY(subject_of(run, gramian, found, skip, &subject));
  if (subject.count == 0)
    return PPCA_OK;
  const ppca_phrase involved = name_or_all(run, gramian, subject.involved);
  const ppca_phrase derived = ppca_name_vectors(run, gramian, subject.dependents);
  const char *verb = subject.count == 1 ? "is" : "are";
  if (subject.sums == subject.count) {
    ppca_warn(run, PPCA_WARNING_NEARLY_DEPENDENT, "%s nearly have a fixed sum, and that inflates k",
              involved.text);
    ppca_advise(run, "roundedSum");
  } else if (subject.involved_count <= MOST_NAMED) {
    ppca_warn(run, PPCA_WARNING_NEARLY_DEPENDENT,
              "%s are nearly dependent, and that inflates k; %s %s probably derived", involved.text,
              derived.text, verb);
  } else {
    ppca_warn(run, PPCA_WARNING_NEARLY_DEPENDENT,
              "%s %s nearly dependent on the others, as rounded totals are, and that inflates k",
              derived.text, verb);
  }
  return PPCA_OK;
}

void ppca_warn_of_rounded_sums(ppca_run *run, const ppca_gramian *gramian, const bool *members,
                               size_t rank) {
  ppca_warn(
      run, PPCA_WARNING_NEARLY_DEPENDENT,
      "%s have a fixed sum, but for rounding; projected the data onto the other %zu dimensions",
      name_or_all(run, gramian, members).text, rank);
  ppca_advise(run, "fixedSum");
}
