/* The polyserial correlation (Olsson, Drasgow and Dorans, 1982). Given the standardised value z of
 * the continuous column, the latent variable has mean rho z and variance 1 - rho^2. */
#include "ordinal/internal.h"

/* Many rows are shared out between the two nearest nodes of a grid on [-REACH, REACH]. That keeps
 * each category's mean, and adds under 3e-6 to the variance. */
enum { REACH = 8, NODES_PER_UNIT = 256, NODES = 2 * REACH * NODES_PER_UNIT + 1, CHUNK = 512 };

typedef struct Point {
  double z, weight;
  size_t category;
} Point;

typedef struct Points {
  const ppca_item *item;
  size_t count;
  Point *point;
  size_t nodes; /* the first points are the grid of each category, or there is none */
} Points;

static void add_row(Points *points, double z, double weight, size_t category) {
  if (points->nodes == 0 || fabs(z) >= REACH - 1) {
    points->point[points->count++] = (Point){z, weight, category};
    return;
  }
  const double place = (z + REACH) * NODES_PER_UNIT, beyond = place - floor(place);
  Point *below = points->point + category * NODES + (size_t)place;
  below[0].weight += weight * (1 - beyond);
  below[1].weight += weight * beyond;
}

/* Adds the derivatives in rho of P(latent < threshold | z), divided by exp(-nearest^2 / 2). */
static void add_boundary(double threshold, double z, double rho, double nearest, double sign,
                         ppca_value_and_slope *sum) {
  if (isinf(threshold))
    return;
  const double v = 1 - rho * rho, spread = sqrt(v), u = (threshold - rho * z) / spread;
  const double first = (rho * threshold - z) / (v * spread);
  const double second = (threshold / spread + 3 * rho * first) / v;
  const double density = sign * exp((nearest * nearest - u * u - PPCA_LOG_2PI) / 2);
  sum->value += density * first;
  sum->slope += density * (second - u * first * first);
}

/* The tail beyond a large u, divided by exp(-u^2 / 2): Laplace's continued fraction. */
static double scaled_tail(double u) {
  return exp(-PPCA_LOG_2PI / 2) / (u + 1 / (u + 2 / (u + 3 / (u + 4 / u))));
}

static ppca_value_and_slope score(const void *context, double rho) {
  const double underflows = 30, spread = sqrt(1 - rho * rho);
  const Points *points = context;
  ppca_value_and_slope at = {0, 0};
  for (const Point *point = points->point; point < points->point + points->count; point++) {
    if (point->weight == 0)
      continue;
    const double *cut = points->item->thresholds + point->category - 1;
    const double low = (cut[0] - rho * point->z) / spread;
    const double high = (cut[1] - rho * point->z) / spread;
    const double near = fmax(low, -high), far = fmax(high, -low);
    const bool scaled = near > underflows;
    const double mass =
        scaled ? scaled_tail(near) - scaled_tail(far) * exp((near * near - far * far) / 2)
               : ppca_normal_between(low, high);
    ppca_value_and_slope sum = {0, 0};
    add_boundary(cut[0], point->z, rho, scaled ? near : 0, -1, &sum);
    add_boundary(cut[1], point->z, rho, scaled ? near : 0, 1, &sum);
    const double first = sum.value / mass;
    at.value += point->weight * first;
    at.slope += point->weight * (sum.slope / mass - first * first);
  }
  return at;
}

ppca_status ppca_polyserial_pair(ppca_run *run, const ppca_item_set *items, const ppca_item *item,
                                 const uint8_t *category, size_t continuous, double start,
                                 double *rho) {
  const ppca_view *view = &items->view;
  const ppca_item *other = &items->item[continuous];
  const size_t nodes = view->n > (double)(item->categories * NODES) ? item->categories * NODES : 0;
  Points points = {item, nodes, ppca_scratch(run, nodes + view->rows, sizeof(Point)), nodes};
  PPCA_TRY(ppca_allocated(run));
  for (size_t i = 0; i < nodes; i++)
    points.point[i] = (Point){(double)(i % NODES) / NODES_PER_UNIT - REACH, 0, i / NODES};
  double workspace[CHUNK];
  for (size_t first = 0; first < view->matrix->rows; first += CHUNK) {
    const size_t length = ppca_min(CHUNK, view->matrix->rows - first);
    const double *x = ppca_peek(view->matrix, view->columns[continuous], first, length, workspace);
    for (size_t i = 0; i < length; i++)
      if (ppca_weight(view, first + i) > 0 && category[first + i] < item->categories &&
          !isnan(x[i]))
        add_row(&points, (x[i] - other->mean) / other->sd, ppca_weight(view, first + i),
                category[first + i]);
  }
  *rho = ppca_solve_correlation(score, &points, start, PPCA_LARGEST_CORRELATION);
  return PPCA_OK;
}
