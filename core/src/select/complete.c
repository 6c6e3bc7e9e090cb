/* The contest on complete data. Isotropic models have a closed form. The others are fitted once
 * each, upwards in k until the rest cannot win, and then searched where it may matter. */
#include "factor/search.h"
#include "select/select.h"

#include <string.h>

/* One structure with more than one noise variance. */
typedef struct Track {
  size_t c;
  ppca_problem problem;
  ppca_search *search;
  double *psi; /* s x levels: the variances that stand as each model's fit */
} Track;

typedef struct Sweep {
  ppca_contest *contest;
  ppca_lattice *lattice;
  size_t count;
  Track *tracks;     /* coarsest first */
  double *isotropic; /* log-likelihoods, whether or not they are candidates */
  size_t fitted;     /* every k below this has been started */
  ppca_effort *effort;
  double *variables; /* room for p */
} Sweep;

static double loglik_of(const Sweep *sweep, double misfit) {
  return sweep->contest->saturated - sweep->contest->sample.n / 2 * misfit;
}

/* The highest log-likelihood among the submodels of (k, track). Its variances go to `psi`. */
static double best_submodel(const Sweep *sweep, const Track *own, size_t k, double *psi) {
  const ppca_lattice *lattice = sweep->lattice;
  const ppca_spectrum *spectrum = &sweep->contest->sample.spectrum;
  double best = sweep->isotropic[k];
  const double noise = ppca_isotropic_noise(spectrum->values, spectrum->p, k);
  for (size_t g = 0; g < own->problem.s; g++)
    psi[g] = noise;
  for (const Track *other = sweep->tracks; other <= own; other++) {
    const size_t r = other == own ? k - 1 : k;
    if (r == PPCA_AUTO || !ppca_refines(lattice, own->c, other->c) ||
        !(lattice->loglik[ppca_cell(lattice, r, other->c)] > best))
      continue;
    best = lattice->loglik[ppca_cell(lattice, r, other->c)];
    ppca_from_groups(&lattice->partitions[other->c], spectrum->p, other->psi + r * other->problem.s,
                     sweep->variables);
    ppca_to_groups(&lattice->partitions[own->c], spectrum->p, sweep->variables, psi);
  }
  return best;
}

static void record(const Sweep *sweep, const Track *track, size_t k, const ppca_optimum *fit) {
  ppca_lattice *lattice = sweep->lattice;
  const size_t cell = ppca_cell(lattice, k, track->c), s = track->problem.s;
  memcpy(track->psi + k * s, fit->psi, s * sizeof(double));
  lattice->loglik[cell] = loglik_of(sweep, fit->misfit);
  lattice->converged[cell] = fit->converged;
  lattice->heywood[cell] = ppca_count_at_floor(track->problem.floor, fit->psi, s);
}

/* A model is never worse than a submodel. If its own fit is, descend from the submodel's; and if
 * the floors forbid that, the submodel's variances are its fit. */
static ppca_status settle_model(ppca_run *run, const Sweep *sweep, Track *track, size_t k) {
  const ppca_problem *problem = &track->problem;
  double *loglik = &sweep->lattice->loglik[ppca_cell(sweep->lattice, k, track->c)];
  const ppca_optimum *own = ppca_search_best(track->search, k);
  if (own && !(loglik_of(sweep, own->misfit) <= *loglik))
    record(sweep, track, k, own);
  ppca_block *mark = run->stack;
  ppca_profile profile;
  PPCA_TRY(ppca_profile_init(run, problem, &profile));
  const double least = best_submodel(sweep, track, k, profile.psi);
  const double margin = problem->n / 2 * ppca_misfit_margin(problem, 1e-6) + 1e-13 * fabs(least);
  if (!(*loglik >= least - margin)) {
    ppca_optimum fit = {.psi = ppca_copy(run, profile.psi, problem->s)};
    PPCA_TRY(ppca_allocated(run));
    PPCA_TRY(ppca_newton(run, problem, k, NULL, &fit));
    if (loglik_of(sweep, fit.misfit) < least - margin) {
      PPCA_TRY(ppca_profile_at(run, problem, k, &profile));
      fit = (ppca_optimum){profile.psi, profile.misfit, true};
    }
    record(sweep, track, k, &fit);
  }
  *loglik = fmax(*loglik, least);
  ppca_release(run, mark);
  return PPCA_OK;
}

static ppca_status settle(ppca_run *run, const Sweep *sweep, size_t from) {
  for (size_t k = from; k < sweep->fitted; k++)
    for (size_t t = 0; t < sweep->count; t++)
      PPCA_TRY(settle_model(run, sweep, &sweep->tracks[t], k));
  ppca_lattice_score(sweep->lattice, from, sweep->fitted);
  return PPCA_OK;
}

static bool can_stop(const ppca_run *run, const Sweep *sweep, size_t fitted) {
  if (fitted == sweep->lattice->levels)
    return true;
  bool stop = run->options.prune && fitted > 0;
  for (size_t t = 0; stop && t < sweep->count; t++)
    stop = ppca_lattice_exhausted(sweep->lattice, sweep->tracks[t].c, fitted,
                                  sweep->contest->saturated);
  return stop;
}

static ppca_effort effort_for(const ppca_run *run, const Sweep *sweep, const Track *track, size_t k,
                              double best) {
  const double gap =
      best - ppca_lattice_weight(sweep->lattice, ppca_cell(sweep->lattice, k, track->c));
  return ppca_effort_for(run, track->problem.p, track->problem.n, gap);
}

static double best_weight(const Sweep *sweep) {
  return ppca_lattice_weight(sweep->lattice, ppca_lattice_best(sweep->lattice));
}

/* One start for each of the next few k, side by side. The last fit is a shorter way than the
 * classical start, and is taken where it is exact already or no search would follow. */
static ppca_status advance(ppca_run *run, Sweep *sweep) {
  const size_t from = sweep->fitted, stride = run->options.prune ? 2 : 8;
  sweep->fitted = ppca_min(from + stride, sweep->lattice->levels);
  ppca_stage(run, "fitting the models", (double)from / (double)sweep->lattice->levels);
  for (size_t t = 0; t < sweep->count; t++) {
    const Track *track = &sweep->tracks[t];
    const ppca_optimum *last = from > 0 ? ppca_search_best(track->search, from - 1) : NULL;
    const bool warm =
        last && (last->misfit < ppca_misfit_margin(&track->problem, 1e-6) ||
                 (run->options.starts > 1 &&
                  effort_for(run, sweep, track, from - 1, best_weight(sweep)) == PPCA_EFFORT_NONE));
    for (size_t k = sweep->fitted; k-- > from;)
      PPCA_TRY(ppca_search_offer(run, track->search, k, warm ? last->psi : NULL));
    PPCA_TRY(ppca_search_flush(run, track->search));
  }
  return settle(run, sweep, from);
}

static ppca_status refine(ppca_run *run, const Sweep *sweep, bool *advanced) {
  const ppca_lattice *lattice = sweep->lattice;
  const double best = best_weight(sweep);
  for (size_t t = 0; t < sweep->count; t++) {
    const Track *track = &sweep->tracks[t];
    for (size_t k = 0; k < lattice->levels; k++)
      sweep->effort[k] =
          k < sweep->fitted ? effort_for(run, sweep, track, k, best) : PPCA_EFFORT_NONE;
    PPCA_TRY(ppca_search_refine(run, track->search, sweep->effort, advanced));
  }
  return settle(run, sweep, 0);
}

/* Fits that ran ahead of the bound are forgotten, so the result does not show the stride. */
static void forget_surplus(const ppca_run *run, Sweep *sweep) {
  ppca_lattice *lattice = sweep->lattice;
  if (sweep->fitted < 2 || !can_stop(run, sweep, sweep->fitted - 1))
    return;
  sweep->fitted--;
  for (size_t t = 0; t < sweep->count; t++)
    lattice->loglik[ppca_cell(lattice, sweep->fitted, sweep->tracks[t].c)] = NAN;
}

static ppca_status fit_every_k(ppca_run *run, Sweep *sweep) {
  ppca_lattice_score(sweep->lattice, 0, sweep->lattice->levels);
  for (bool advanced = true; advanced;) {
    advanced = false;
    while (!can_stop(run, sweep, sweep->fitted))
      PPCA_TRY(advance(run, sweep));
    PPCA_TRY(refine(run, sweep, &advanced));
  }
  forget_surplus(run, sweep);
  return PPCA_OK;
}

static ppca_status fit_one_k(ppca_run *run, Sweep *sweep, const ppca_solution *known) {
  const size_t k = sweep->lattice->first;
  sweep->fitted = k + 1;
  for (size_t t = 0; t < sweep->count; t++) {
    const Track *track = &sweep->tracks[t];
    ppca_profile profile;
    PPCA_TRY(ppca_profile_init(run, &track->problem, &profile));
    if (known) {
      ppca_to_groups(&sweep->lattice->partitions[track->c], known->count, known->psi, profile.psi);
      PPCA_TRY(ppca_profile_at(run, &track->problem, k, &profile));
    }
    ppca_optimum fit = {profile.psi, profile.misfit, known && known->converged};
    if (!known || !ppca_reproduces(known, loglik_of(sweep, profile.misfit)))
      PPCA_TRY(ppca_search_one(run, &track->problem, k, false, PPCA_EFFORT_FULL, &fit));
    record(sweep, track, k, &fit);
  }
  return settle(run, sweep, k);
}

static ppca_status add_track(ppca_run *run, Sweep *sweep, size_t c) {
  const ppca_sample *sample = &sweep->contest->sample;
  const ppca_lattice *lattice = sweep->lattice;
  Track *track = &sweep->tracks[sweep->count++];
  track->c = c;
  track->psi = ppca_doubles(run, lattice->partitions[c].count * lattice->levels);
  PPCA_TRY(ppca_problem_init(run, &track->problem, sample->covariance, sample->p, sample->n,
                             &lattice->partitions[c], NULL));
  return ppca_search_create(run, &track->problem, lattice->first, lattice->levels, &track->search);
}

static ppca_status name_winner(ppca_run *run, const Sweep *sweep) {
  ppca_contest *contest = sweep->contest;
  ppca_lattice_score(sweep->lattice, 0, sweep->lattice->levels);
  contest->winner = ppca_lattice_best(sweep->lattice);
  if (contest->winner == PPCA_AUTO)
    return PPCA_ERROR_NUMERICAL;
  for (const Track *track = sweep->tracks; track < sweep->tracks + sweep->count; track++)
    if (track->c == contest->winner / sweep->lattice->levels) {
      contest->solution.psi = sweep->variables;
      ppca_from_groups(ppca_winning_partition(contest), contest->sample.p,
                       track->psi + ppca_winning_k(contest) * track->problem.s, sweep->variables);
    }
  return ppca_poll(run);
}

ppca_status ppca_contest_complete(ppca_run *run, ppca_contest *contest,
                                  const ppca_solution *known) {
  ppca_lattice *lattice = &contest->lattice;
  const ppca_spectrum *spectrum = &contest->sample.spectrum;
  Sweep sweep = {.contest = contest,
                 .lattice = lattice,
                 .tracks = ppca_take(run, lattice->distinct, sizeof(Track)),
                 .isotropic = ppca_doubles(run, lattice->levels),
                 .effort = ppca_take(run, lattice->levels, sizeof(ppca_effort)),
                 .variables = ppca_doubles(run, spectrum->p)};
  PPCA_TRY(ppca_allocated(run));
  contest->covariance = contest->sample.covariance;
  contest->saturated = ppca_saturated_loglik(spectrum);
  ppca_isotropic_loglik(spectrum, lattice->levels, sweep.isotropic);
  for (size_t place = 0; place < lattice->distinct; place++) {
    const size_t c = lattice->order[place];
    if (lattice->partitions[c].count > 1)
      PPCA_TRY(add_track(run, &sweep, c));
    for (size_t k = lattice->first; lattice->partitions[c].count == 1 && k < lattice->levels; k++) {
      lattice->loglik[ppca_cell(lattice, k, c)] = sweep.isotropic[k];
      lattice->converged[ppca_cell(lattice, k, c)] = true;
    }
  }
  if (sweep.count > 0)
    PPCA_TRY(contest->fixed ? fit_one_k(run, &sweep, known) : fit_every_k(run, &sweep));
  return name_winner(run, &sweep);
}
