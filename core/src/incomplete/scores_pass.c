/* A trip is three passes, over the lines and over the positions within a line in turn. The
 * positions keep their vectors in a table, which the lines gather from and scatter to. */
#include "incomplete/internal.h"

#include <string.h>

/* The last plain row is a term of all the others. */
typedef struct Table {
  double *tally, *plain, *valued;
} Table;

typedef struct Pass {
  const ppca_cells *cells;
  const ppca_trip *trip;
  size_t plain, valued, tally; /* padded lengths */
  ppca_leg leg;
  const Table *table; /* that the lines gather from, or NULL; or that the positions work on */
  bool scatters;
  size_t panels, turns;
} Pass;

static size_t panels_of(size_t count) {
  return (count + PPCA_PANEL_LINES - 1) / PPCA_PANEL_LINES;
}

static size_t table_size(const Pass *pass) {
  return pass->tally + pass->plain + pass->cells->length * (pass->plain + pass->valued);
}

static Table table_in(const Pass *pass, double *memory) {
  double *plain = memory + pass->tally;
  return (Table){memory, plain, plain + (pass->cells->length + 1) * pass->plain};
}

/* Gathers from the table to the parcel, or scatters the other way. A line that marks its gaps takes
 * all positions, less those. */
static void exchange(const Pass *pass, const ppca_parcel *parcel, const Table *table, bool gather) {
  const ppca_cells *cells = pass->cells;
  const ppca_simd *loops = ppca_simd_build(0);
  const uint32_t last = (uint32_t)cells->length;
  for (size_t i = 0; i < parcel->count; i++) {
    const size_t line = parcel->first + i;
    const bool gaps = cells->marks_gaps[line];
    const ppca_picks picks[] = {{gaps, &last, .common = 1},
                                ppca_picks_of(&cells->marks, line, gaps ? -1 : 1),
                                cells->dense ? (ppca_picks){0}
                                             : ppca_picks_of(&cells->values, line, 0)};
    for (size_t part = 0; part < 3; part++) {
      const size_t width = part < 2 ? pass->plain : pass->valued;
      double *own = (part < 2 ? parcel->plain : parcel->valued) + i * width;
      double *shared = part < 2 ? table->plain : table->valued;
      if (picks[part].count > 0 && gather)
        loops->gather(&picks[part], width, shared, own);
      else if (picks[part].count > 0)
        loops->scatter(&picks[part], width, own, shared);
    }
  }
}

static void exchange_dense(const Pass *pass, const ppca_parcel *parcel, const Table *table,
                           bool gather) {
  const size_t length = pass->cells->length, lead = pass->cells->lead;
  if (!pass->cells->dense)
    return;
  const double *panel = pass->cells->dense + parcel->first * lead;
  if (gather)
    ppca_simd_build(0)->multiply(&(ppca_tile){panel, length, parcel->count, 1, lead}, pass->valued,
                                 table->valued, parcel->valued);
  else
    ppca_simd_build(0)->multiply(&(ppca_tile){panel, parcel->count, length, lead, 1}, pass->valued,
                                 parcel->valued, table->valued);
}

static ppca_status lines_turn(ppca_run *run, void *context, size_t turn, double *sum) {
  const Pass *pass = context;
  const size_t size = PPCA_PANEL_LINES * (pass->plain + pass->valued);
  double *room = ppca_doubles(run, size);
  PPCA_TRY(ppca_allocated(run));
  ppca_parcel parcel = {
      0, 0, room, room + PPCA_PANEL_LINES * pass->plain, pass->plain, pass->valued, sum};
  const size_t end = ppca_turn_start(pass->panels, pass->turns, turn + 1);
  for (size_t panel = ppca_turn_start(pass->panels, pass->turns, turn); panel < end; panel++) {
    parcel.first = panel * PPCA_PANEL_LINES;
    parcel.count = ppca_min(PPCA_PANEL_LINES, pass->cells->lines - parcel.first);
    memset(room, 0, size * sizeof *room);
    if (pass->table) {
      exchange(pass, &parcel, pass->table, true);
      exchange_dense(pass, &parcel, pass->table, true);
    }
    PPCA_TRY(pass->leg(run, pass->trip->context, &parcel));
    if (pass->scatters) {
      const Table sums = table_in(pass, sum);
      exchange(pass, &parcel, &sums, false);
      exchange_dense(pass, &parcel, &sums, false);
    }
    PPCA_TRY(ppca_poll(run));
  }
  return PPCA_OK;
}

/* Scatters to `sums`, or only adds to its tally. */
static ppca_status pass_lines(ppca_run *run, Pass pass, ppca_leg leg, const Table *from,
                              const Table *sums, bool scatters) {
  const double work = ppca_trip_cost(pass.cells, pass.trip) / (from && scatters ? 1 : 2);
  const size_t length = scatters ? table_size(&pass) : pass.tally;
  pass.leg = leg;
  pass.table = from;
  pass.scatters = scatters;
  pass.panels = panels_of(pass.cells->lines);
  pass.turns = ppca_turns_within(pass.panels, work, length);
  PPCA_TRY(ppca_parallel(
      run, &(ppca_loop){lines_turn, &pass, pass.turns, work, sums->tally, length, NULL}));
  double *all = sums->plain + pass.cells->length * pass.plain;
  for (double *row = sums->plain; scatters && row < all; row += pass.plain)
    for (size_t at = 0; at < pass.plain; at++)
      row[at] += all[at];
  return PPCA_OK;
}

static ppca_status positions_turn(ppca_run *run, void *context, size_t panel, double *sum) {
  const Pass *pass = context;
  const size_t first = panel * PPCA_PANEL_LINES;
  const ppca_parcel parcel = {first,
                              ppca_min(PPCA_PANEL_LINES, pass->cells->length - first),
                              pass->table->plain + first * pass->plain,
                              pass->table->valued + first * pass->valued,
                              pass->plain,
                              pass->valued,
                              sum};
  return pass->leg(run, pass->trip->context, &parcel);
}

/* Leaves the sum of the plain rows in the last. */
static ppca_status pass_positions(ppca_run *run, Pass pass, ppca_leg leg, const Table *table,
                                  double *tally) {
  const size_t length = pass.cells->length;
  pass.leg = leg;
  pass.table = table;
  PPCA_TRY(
      ppca_parallel(run, &(ppca_loop){positions_turn, &pass, panels_of(length),
                                      (double)length * pass.trip->work, tally, pass.tally, NULL}));
  double *all = memset(table->plain + length * pass.plain, 0, pass.plain * sizeof *all);
  for (const double *row = table->plain; row < all; row += pass.plain)
    for (size_t at = 0; at < pass.plain; at++)
      all[at] += row[at];
  return PPCA_OK;
}

double ppca_trip_cost(const ppca_cells *cells, const ppca_trip *trip) {
  const double lines = (double)cells->lines, marks = (double)cells->marks.start[cells->lines];
  const double values =
      cells->dense ? lines * (double)cells->length : 3 * (double)cells->values.start[cells->lines];
  return 4 * (marks + lines) * (double)ppca_padded(trip->plain) +
         2 * values * (double)ppca_padded(trip->valued) +
         (lines + (double)cells->length) * trip->work;
}

ppca_status ppca_make_trip(ppca_run *run, const ppca_cells *cells, const ppca_trip *trip) {
  const Pass pass = {cells, trip, ppca_padded(trip->plain), ppca_padded(trip->valued),
                     .tally = ppca_padded(trip->tally_length + 1)};
  ppca_block *mark = ppca_mark(run);
  double *summed = ppca_zeros(run, table_size(&pass));
  double *sent = cells->by_variable ? summed : ppca_zeros(run, table_size(&pass));
  PPCA_TRY(ppca_allocated(run));
  const Table sums = table_in(&pass, summed), variables = table_in(&pass, sent);
  if (cells->by_variable) {
    PPCA_TRY(pass_lines(run, pass, trip->send, NULL, &sums, true));
    PPCA_TRY(pass_positions(run, pass, trip->reply, &sums, sums.tally));
    PPCA_TRY(pass_lines(run, pass, trip->receive, &sums, &sums, false));
  } else {
    PPCA_TRY(pass_positions(run, pass, trip->send, &variables, sums.tally));
    PPCA_TRY(pass_lines(run, pass, trip->reply, &variables, &sums, true));
    PPCA_TRY(pass_positions(run, pass, trip->receive, &sums, sums.tally));
  }
  for (size_t at = 0; at < trip->tally_length; at++)
    trip->tally[at] = sums.tally[at];
  ppca_release(run, mark);
  return PPCA_OK;
}
