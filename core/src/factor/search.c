/* The multistart search for the global optimum, over several k at once. Starts run in batches, and
 * the optima of each k become starts for k - 1 and k + 1. */

#include "factor/internal.h"

#include <string.h>

enum {
  BATCH = 64,          /* starts that run side by side, and so learn nothing from each other */
  MOVES_PER_ROUND = 4, /* exploring starts of one k between looks at what they found */
  REACH = 2,       /* a start may come from this far below, since a sweep begins two k at once */
  KEPT = 2 * REACH /* consecutive k whose best loadings are kept */
};

/* Marks on an optimum that has been a start for k + 1, or for k - 1. */
enum { SENT_UP = 1, SENT_DOWN = 2 };

typedef struct Level {
  ppca_pool pool;
  bool classical;
  size_t starts, attempts;
} Level;

typedef struct Loadings {
  size_t k; /* 0 while there are none */
  double *values;
} Loadings;

typedef struct Job {
  ppca_local_fit local;
  size_t attempt;       /* of the exploring sequence, or PPCA_NONE for a given start */
  const Loadings *hint; /* those of the given start, if they are kept */
  ppca_optimum optimum;
} Job;

struct ppca_search {
  const ppca_problem *problem;
  size_t first, end;
  Level *levels;
  Loadings kept[KEPT]; /* k has the place k mod KEPT */
  size_t queued;
  Job jobs[BATCH];
};

typedef struct Wave {
  const ppca_search *search;
  Job *jobs;
} Wave;

static Level *level_at(const ppca_search *search, size_t k) {
  return k >= search->first && k < search->end ? &search->levels[k - search->first] : NULL;
}

const ppca_optimum *ppca_search_best(const ppca_search *search, size_t k) {
  const Level *level = level_at(search, k);
  return level && level->pool.count > 0 ? level->pool.optima : NULL;
}

static const double *best_psi(const ppca_search *search, size_t k) {
  const ppca_optimum *best = ppca_search_best(search, k);
  return best ? best->psi : NULL;
}

const double *ppca_search_loadings(const ppca_search *search, size_t k) {
  return k > 0 && search->kept[k % KEPT].k == k ? search->kept[k % KEPT].values : NULL;
}

ppca_status ppca_search_create(ppca_run *run, const ppca_problem *problem, size_t first, size_t end,
                               ppca_search **search) {
  const size_t s = problem->noise.s, places = (end - first) * PPCA_POOL_SIZE;
  ppca_search *made = ppca_scratch_zeros(run, 1, sizeof *made);
  Level *levels = ppca_scratch_zeros(run, end - first, sizeof *levels);
  double *workspace = ppca_doubles(run, (places + BATCH) * s);
  PPCA_TRY(ppca_allocated(run));
  *made = (ppca_search){.problem = problem, .first = first, .end = end, .levels = levels};
  for (size_t i = 0; i < places; i++)
    levels[i / PPCA_POOL_SIZE].pool.optima[i % PPCA_POOL_SIZE].psi = workspace + i * s;
  for (size_t i = 0; i < BATCH; i++)
    made->jobs[i].optimum.psi = workspace + (places + i) * s;
  for (size_t k = end; k-- > first;)
    if (ppca_prefers_lbfgs(run, problem, k) && !made->kept[k % KEPT].values)
      made->kept[k % KEPT].values = ppca_doubles(run, problem->p * k);
  *search = made;
  return ppca_allocated(run);
}

static ppca_status run_job(ppca_run *run, void *context, size_t index, double *sum) {
  (void)sum;
  const Wave *wave = context;
  const ppca_search *search = wave->search;
  Job *job = &wave->jobs[index];
  ppca_local_fit *local = &job->local;
  const size_t k = local->k;
  if (job->attempt != PPCA_NONE) {
    const ppca_bases bases = {best_psi(search, k), best_psi(search, k - 1),
                              best_psi(search, k + 1)};
    PPCA_TRY(ppca_exploring_start(run, search->problem, k, &bases, job->attempt, job->optimum.psi));
  }
  if (job->hint && local->loadings) {
    local->valid = ppca_min(job->hint->k, k);
    memcpy(local->loadings, job->hint->values, search->problem->p * local->valid * sizeof(double));
  }
  const ppca_known_optima known = ppca_pool_known(&level_at(search, k)->pool);
  local->known = &known;
  return ppca_local_optimum(run, search->problem, local, &job->optimum);
}

static void take_result(ppca_search *search, Job *job) {
  const ppca_local_fit *local = &job->local;
  Loadings *kept = &search->kept[local->k % KEPT];
  if (!ppca_pool_offer(&level_at(search, local->k)->pool, search->problem, &job->optimum))
    return;
  kept->k = local->valid;
  if (kept->k > 0)
    memcpy(kept->values, local->loadings, search->problem->p * kept->k * sizeof(double));
}

/* As many starts run side by side as the memory allows. One that runs alone has the threads for its
 * products and factorisations. */
static ppca_status run_jobs(ppca_run *run, ppca_search *search) {
  const double p = (double)search->problem->p, work = 100 * p * p * (p + 100);
  size_t largest = 0;
  for (size_t i = 0; i < search->queued; i++)
    largest = ppca_max(largest, search->jobs[i].local.k);
  const size_t width = ppca_starts_at_once(run, search->problem, largest);
  for (size_t first = 0; first < search->queued; first += width) {
    Wave wave = {search, search->jobs + first};
    const size_t count = ppca_min(width, search->queued - first);
    const ppca_loop loop = {
        .task = run_job, .context = &wave, .count = count, .work = work * (double)count};
    ppca_block *mark = ppca_mark(run);
    PPCA_TRY(count > 1 ? ppca_parallel(run, &loop) : run_job(run, &wave, 0, NULL));
    ppca_release(run, mark);
  }
  return PPCA_OK;
}

ppca_status ppca_search_flush(ppca_run *run, ppca_search *search) {
  ppca_block *mark = ppca_mark(run);
  for (Job *job = search->jobs; job < search->jobs + search->queued; job++)
    if (ppca_prefers_lbfgs(run, search->problem, job->local.k))
      job->local.loadings = ppca_doubles(run, search->problem->p * job->local.k);
  PPCA_TRY(ppca_allocated(run));
  PPCA_TRY(run_jobs(run, search));
  for (size_t i = 0; i < search->queued; i++)
    take_result(search, &search->jobs[i]);
  search->queued = 0;
  ppca_release(run, mark);
  return PPCA_OK;
}

/* A job for k, or NULL if it has had all its starts. A full batch is run by the caller. */
static Job *new_job(const ppca_run *run, ppca_search *search, size_t k) {
  Level *level = level_at(search, k);
  if (level->starts >= ppca_most_starts(run, search->problem, k))
    return NULL;
  level->starts++;
  Job *job = &search->jobs[search->queued++];
  *job = (Job){.local = {.k = k}, .attempt = PPCA_NONE, .optimum = {.psi = job->optimum.psi}};
  return job;
}

static ppca_status flush_if_full(ppca_run *run, ppca_search *search) {
  return search->queued == BATCH ? ppca_search_flush(run, search) : PPCA_OK;
}

ppca_status ppca_search_offer(ppca_run *run, ppca_search *search, size_t k, const double *psi,
                              bool rough) {
  Job *job = new_job(run, search, k);
  level_at(search, k)->classical |= !psi;
  if (!job)
    return PPCA_OK;
  job->local.own_start = !psi;
  job->local.rough = rough;
  if (psi)
    memcpy(job->optimum.psi, psi, search->problem->noise.s * sizeof *psi);
  for (const Loadings *kept = search->kept; psi && kept < search->kept + KEPT; kept++)
    if (kept->k > 0 && best_psi(search, kept->k) == psi)
      job->hint = kept;
  return flush_if_full(run, search);
}

static ppca_status borrow(ppca_run *run, ppca_search *search, size_t k, size_t depth) {
  for (unsigned way = SENT_UP; way <= SENT_DOWN; way++) {
    Level *source = level_at(search, way == SENT_UP ? k - 1 : k + 1);
    for (size_t i = 0; source && i < ppca_min(source->pool.count, depth); i++)
      if (!(source->pool.marks[i] & way)) {
        source->pool.marks[i] |= way;
        PPCA_TRY(ppca_search_offer(run, search, k, source->pool.optima[i].psi, false));
      }
  }
  return PPCA_OK;
}

static ppca_status queue_round(ppca_run *run, ppca_search *search, size_t k, ppca_effort effort) {
  Level *level = level_at(search, k);
  const ppca_pool *pool = &level->pool;
  const size_t before = level->starts;
  const bool exact =
      pool->count > 0 && (k == 0 || ppca_is_exact(search->problem, pool->optima[0].discrepancy));
  if (effort == PPCA_EFFORT_NONE || exact)
    return PPCA_OK;
  if (!level->classical)
    PPCA_TRY(ppca_search_offer(run, search, k, NULL, false));
  PPCA_TRY(borrow(run, search, k, effort == PPCA_EFFORT_FULL ? PPCA_POOL_SIZE : 1));
  if (level->starts > before || effort != PPCA_EFFORT_FULL || pool->count == 0 ||
      pool->stale >= ppca_patience(run, search->problem->p, pool->count))
    return PPCA_OK;
  for (size_t i = 0; i < MOVES_PER_ROUND; i++) {
    Job *job = new_job(run, search, k);
    if (job)
      job->attempt = level->attempts++;
    PPCA_TRY(flush_if_full(run, search));
  }
  return PPCA_OK;
}

ppca_status ppca_search_refine(ppca_run *run, ppca_search *search, const ppca_effort *effort,
                               bool *advanced) {
  for (;;) {
    size_t active = 0, busy = 0;
    for (size_t k = search->first; k < search->end; k++) {
      const size_t before = level_at(search, k)->starts;
      PPCA_TRY(queue_round(run, search, k, effort[k - search->first]));
      active += effort[k - search->first] != PPCA_EFFORT_NONE;
      busy += level_at(search, k)->starts > before;
    }
    PPCA_TRY(ppca_search_flush(run, search));
    if (busy == 0)
      return PPCA_OK;
    *advanced = true;
    if (search->end - search->first > 3)
      ppca_stage(run, "searching for better optima", 1 - (double)busy / (double)active);
  }
}
