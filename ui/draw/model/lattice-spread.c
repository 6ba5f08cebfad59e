/* A first placement: each pair of nodes in turn is pulled towards its distance in the graph, by ever smaller
 * steps (stochastic descent on the stress), and the result is rounded to free cells. */
#include <math.h>

#include "ui/draw/common/shapes.h"
#include "ui/draw/model/lattice.h"

enum {
    MAX_PIVOTS = 200, /* a larger graph uses the distances from only so many nodes, and its edges */
    N_ROUNDS = 30,
};

CpOccupancy *cp_occupancy_new(void)
{
    return g_hash_table_new(NULL, NULL);
}

static gpointer cell_key(CpCell cell)
{
    return GUINT_TO_POINTER((guint)cell.x * 65599U + (guint)cell.y);
}

guint cp_occupancy_get(CpOccupancy *occupancy, CpCell cell)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(occupancy, cell_key(cell))) - 1;
}

void cp_occupancy_set(CpOccupancy *occupancy, CpCell cell, guint node)
{
    g_hash_table_insert(occupancy, cell_key(cell), GUINT_TO_POINTER(node + 1));
}

CpCell cp_occupancy_claim(CpOccupancy *occupancy, double x, double y, guint node)
{
    const CpCell middle = {(int)lround(x), (int)lround(y)};
    CpCell best = middle;
    double nearest = INFINITY;
    for (int ring = 0; isinf(nearest); ring++) {
        for (int dx = -ring; dx <= ring; dx++) {
            for (int dy = -ring; dy <= ring; dy += abs(dx) == ring ? 1 : 2 * ring) {
                const CpCell cell = {middle.x + dx, middle.y + dy};
                const double distance = cp_point_distance((CpPoint){cell.x, cell.y}, (CpPoint){x, y});
                if (distance < nearest && cp_occupancy_get(occupancy, cell) == G_MAXUINT) {
                    best = cell;
                    nearest = distance;
                }
            }
        }
    }
    cp_occupancy_set(occupancy, best, node);
    return best;
}

/* Nodes that cannot be reached count as a little further than the furthest that can. */
static void measure_distances(guint *distances, const CpGraph *graph, guint from)
{
    const guint furthest = cp_graph_distances(distances, graph, from);
    const guint beyond = MAX(furthest + 1, (guint)sqrt(graph->n_nodes) / 2);
    for (guint i = 0; i < graph->n_nodes; i++)
        distances[i] = MIN(distances[i], beyond);
}

static void pull(CpPoint *a, CpPoint *b, double wanted, double step)
{
    const double share = fmin(step / (wanted * wanted), 1);
    const double excess = (cp_point_distance(*a, *b) - wanted) / 2 * share;
    const CpPoint direction = cp_point_direction(*a, *b);
    *a = cp_point_step(*a, direction, excess);
    *b = cp_point_step(*b, direction, -excess);
}

static void relax(CpPoint *points, const CpGraph *graph, GRand *random, const CpControl *control)
{
    const guint n = graph->n_nodes, n_pivots = MIN(n, MAX_PIVOTS);
    g_autofree guint *distances = g_new0(guint, (gsize)n * n_pivots);
    guint furthest = 1;
    for (guint p = 0; p < n_pivots && !cp_control_stopped(control); p++) {
        measure_distances(distances + (gsize)p * n, graph, (guint)((guint64)p * n / n_pivots));
        for (guint i = 0; i < n; i++)
            furthest = MAX(furthest, distances[(gsize)p * n + i]);
    }
    const double first_step = (double)furthest * furthest;
    for (guint round = 0; round < N_ROUNDS; round++) {
        const double step = first_step * pow(0.05 / first_step, round / (N_ROUNDS - 1.0));
        for (guint turn = 0; turn < n_pivots && !cp_control_stopped(control); turn++) {
            const guint p = (guint)g_rand_int_range(random, 0, (gint32)n_pivots);
            const guint pivot = (guint)((guint64)p * n / n_pivots);
            for (guint i = 0; i < n; i++)
                if (i != pivot)
                    pull(&points[pivot], &points[i], distances[(gsize)p * n + i], step);
        }
        for (guint i = 0; i < n && !cp_control_stopped(control); i++)
            cp_for_targets (neighbour, graph, i)
                pull(&points[i], &points[neighbour], 1, step / 2);
    }
}

void cp_lattice_spread(CpCell *cells, const CpGraph *graph, guint leftmost, GRand *random,
                       const CpControl *control)
{
    const guint n = graph->n_nodes;
    g_autofree CpPoint *points = g_new0(CpPoint, n);
    for (guint i = 0; i < n; i++)
        points[i] = (CpPoint){g_rand_double(random) * sqrt(n), g_rand_double(random) * sqrt(n)};
    relax(points, graph, random, control);

    /* The long axis lies level, with the first node on the left. */
    CpPoint mean = {0, 0};
    double xx = 0, xy = 0, yy = 0;
    for (guint i = 0; i < n; i++)
        mean = cp_point_step(mean, points[i], 1.0 / n);
    for (guint i = 0; i < n; i++) {
        points[i] = cp_point_sub(points[i], mean);
        xx += points[i].x * points[i].x;
        xy += points[i].x * points[i].y;
        yy += points[i].y * points[i].y;
    }
    CpPoint axis = cp_point_polar((CpPoint){0, 0}, 1, atan2(2 * xy, xx - yy) / 2);
    if (cp_point_dot(axis, points[leftmost]) > 0)
        axis = (CpPoint){-axis.x, -axis.y};
    /* A tightly knit graph is blown up until it has about two cells for each node. */
    const double scale = fmax(1, sqrt(n / G_PI) / fmax(sqrt((xx + yy) / n), 0.5));
    g_autoptr(GHashTable) occupancy = cp_occupancy_new();
    for (guint i = 0; i < n; i++)
        cells[i] = cp_occupancy_claim(occupancy, scale * cp_point_dot(points[i], axis),
                                      scale * cp_point_dot(points[i], cp_point_left(axis)), i);
}
