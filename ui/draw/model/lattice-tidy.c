/* Simulated annealing over the lattice, within a fixed amount of work. */
#include <math.h>

#include "ui/draw/model/lattice.h"

#define CROSSING 2.5
#define THROUGH_NODE 7.0
#define SLANT 0.3
#define TOO_NEAR 1e4
#define LEFT_OF_FIRST 0.7
#define WORK 2.5e7 /* tests of an edge against an edge or a node */

typedef struct {
    const CpGraph *graph;
    guint leftmost;
    CpCell *cells;
    const CpGraphArc *edges;
    guint n_edges;
    CpOccupancy *occupancy;
    int grain; /* steps of the lattice to a cell */
} Board;

static inline int turn(CpCell a, CpCell b, CpCell c)
{
    const gint64 area = (gint64)(b.x - a.x) * (c.y - a.y) - (gint64)(b.y - a.y) * (c.x - a.x);
    return (area > 0) - (area < 0);
}

static inline gboolean cross(CpCell a, CpCell b, CpCell c, CpCell d)
{
    return turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
}

/* Whether the edge from a to b passes through the node at c, or grazes it. */
static inline gboolean passes(const Board *board, CpCell a, CpCell b, CpCell c)
{
    const double dx = b.x - a.x, dy = b.y - a.y, squared = dx * dx + dy * dy;
    const double along = dx * (c.x - a.x) + dy * (c.y - a.y), aside = dx * (c.y - a.y) - dy * (c.x - a.x);
    return along > 0 && along < squared && aside * aside < 0.11 * squared * board->grain * board->grain;
}

static double edge_cost(const Board *board, guint from, guint to)
{
    const CpCell *cells = board->cells, a = cells[from], b = cells[to];
    const double dx = (double)(b.x - a.x) / board->grain, dy = (double)(b.y - a.y) / board->grain;
    /* Screens are wider than they are high. */
    const double squared = dx * dx + 1.3 * dy * dy;
    double cost = sqrt(squared) + 0.12 * squared + (dx != 0 && dy != 0 ? SLANT / board->grain : 0);
    for (guint i = 0; i < board->n_edges; i++)
        cost += cross(a, b, cells[board->edges[i].from], cells[board->edges[i].to]) ? CROSSING : 0;
    for (guint i = 0; i < board->graph->n_nodes; i++)
        cost += passes(board, a, b, cells[i]) ? THROUGH_NODE : 0;
    return cost;
}

/* All that depends on where one node is. */
static double node_cost(const Board *board, guint node)
{
    const CpGraph *graph = board->graph;
    const CpCell *cells = board->cells, here = cells[node];
    /* A faint pull to the middle holds the parts of a graph together, and keeps it from growing tall. */
    double cost = (0.04 * here.x * here.x + 0.25 * here.y * here.y) / sqrt(graph->n_nodes) /
                  (board->grain * board->grain);
    cp_for_targets (neighbour, graph, node)
        cost += edge_cost(board, node, neighbour);
    for (guint i = 0; i < board->n_edges; i++)
        cost +=
            passes(board, cells[board->edges[i].from], cells[board->edges[i].to], here) ? THROUGH_NODE : 0;
    for (guint i = 0; i < graph->n_nodes; i++) {
        if (i != board->leftmost && (node == board->leftmost || i == node))
            cost += cells[i].x < cells[board->leftmost].x    ? LEFT_OF_FIRST
                    : cells[i].x == cells[board->leftmost].x ? LEFT_OF_FIRST / 4
                                                             : 0;
        if (i != node && abs(cells[i].x - here.x) < board->grain && abs(cells[i].y - here.y) < board->grain)
            cost += TOO_NEAR;
    }
    return cost;
}

/* Moves a node, perhaps onto another for the moment. Returns the change in the whole cost. */
static double shift(const Board *board, guint node, CpCell to)
{
    const double before = node_cost(board, node);
    board->cells[node] = to;
    return node_cost(board, node) - before;
}

/* Returns the change in the whole cost, 0 if the move was taken back. */
static double try_move(const Board *board, GRand *random, double temperature)
{
    const guint node = (guint)g_rand_int_range(random, 0, (gint32)board->graph->n_nodes);
    const guint *neighbours = board->graph->targets + board->graph->first[node],
                degree = cp_graph_degree(board->graph, node);
    const guint pick = (guint)g_rand_int_range(random, 0, 2 * (gint32)degree + 1);
    const CpCell from = board->cells[node];
    const CpCell near = pick < degree ? board->cells[neighbours[pick]] : from;
    const CpCell to = {near.x + g_rand_int_range(random, -board->grain, board->grain + 1),
                       near.y + g_rand_int_range(random, -board->grain, board->grain + 1)};
    const guint other = cp_occupancy_get(board->occupancy, to);
    if (other == node)
        return 0;
    double change = shift(board, node, to);
    if (other != G_MAXUINT)
        change += shift(board, other, from);
    if (change <= 0 || g_rand_double(random) < exp(-change / temperature)) {
        cp_occupancy_set(board->occupancy, to, node);
        cp_occupancy_set(board->occupancy, from, other);
        return change;
    }
    board->cells[node] = from;
    if (other != G_MAXUINT)
        board->cells[other] = to;
    return 0;
}

static GArray *list_edges(const CpGraph *graph)
{
    GArray *edges = cp_graph_arcs_new();
    for (guint from = 0; from < graph->n_nodes; from++)
        cp_for_targets (to, graph, from)
            if (from < to)
                cp_graph_arcs_add(edges, from, to);
    return edges;
}

/* Leaves the best that it meets in `cells`. */
static void anneal(CpCell *cells, const CpGraph *graph, guint leftmost, int grain, double heat, GRand *random,
                   const CpControl *control)
{
    enum {
        MAX_COOLINGS = 3,
        MOVES_PER_NODE = 500
    };
    const guint n = graph->n_nodes;
    g_autoptr(GArray) edges = list_edges(graph);
    g_autoptr(GHashTable) occupancy = cp_occupancy_new();
    g_autofree CpCell *trial = g_memdup2(cells, n * sizeof *cells);
    const Board board = {graph,      leftmost,  trial, (const CpGraphArc *)edges->data,
                         edges->len, occupancy, grain};
    for (guint i = 0; i < n; i++)
        cp_occupancy_set(occupancy, trial[i], i);

    /* With too little work to melt the layout and cool it again, it is only polished. */
    const double affordable = WORK / grain / (3 * (2.0 * edges->len / n + 1) * (edges->len + n));
    const guint n_coolings = (guint)CLAMP(affordable / (MOVES_PER_NODE * n), 1, MAX_COOLINGS);
    const guint n_moves = (guint)fmin(affordable, (double)MOVES_PER_NODE * n);
    const double hottest = fmax(heat * n_moves / (MOVES_PER_NODE * n), 0.1), coldest = 0.02;
    double cost = 0, least = 0;
    for (guint cooling = 0; cooling < n_coolings; cooling++) {
        for (guint move = 0; move < n_moves && !cp_control_stopped(control); move++) {
            cost += try_move(&board, random, hottest * pow(coldest / hottest, (double)move / n_moves));
            if (cost < least - 1e-6) {
                least = cost;
                memcpy(cells, trial, n * sizeof *cells);
            }
        }
    }
}

/* Whole cells first, where nodes can swap freely; then halves, which give triangles their symmetry. */
void cp_lattice_tidy(CpCell *cells, const CpGraph *graph, guint leftmost, GRand *random,
                     const CpControl *control)
{
    anneal(cells, graph, leftmost, 1, 3, random, control);
    for (guint i = 0; i < graph->n_nodes; i++)
        cells[i] = (CpCell){2 * cells[i].x, 2 * cells[i].y};
    anneal(cells, graph, leftmost, 2, 0.3, random, control);
}
