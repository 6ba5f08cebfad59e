#include "core/graph/graph.h"

#include "core/base/numbers.h"

#include <flint/ulong_extras.h>

GArray *cp_graph_arcs_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(CpGraphArc));
}

/* A counting sort: count each arc in first[from + 2], make room, and then place each. */
static void begin_counting(CpGraph *graph, guint n_nodes)
{
    *graph = (CpGraph){n_nodes, g_new0(guint, (gsize)n_nodes + 2), NULL};
}

static void make_room(CpGraph *graph)
{
    for (guint node = 0; node < graph->n_nodes; node++)
        graph->first[node + 2] += graph->first[node + 1];
    graph->targets = g_new0(guint, (gsize)graph->first[graph->n_nodes + 1] + 1);
}

static void place(CpGraph *graph, guint from, guint to)
{
    graph->targets[graph->first[from + 1]++] = to;
}

void cp_graph_init(CpGraph *graph, guint n_nodes, const GArray *arcs)
{
    begin_counting(graph, n_nodes);
    for (guint i = 0; i < arcs->len; i++)
        graph->first[g_array_index(arcs, CpGraphArc, i).from + 2]++;
    make_room(graph);
    for (guint i = 0; i < arcs->len; i++)
        place(graph, g_array_index(arcs, CpGraphArc, i).from, g_array_index(arcs, CpGraphArc, i).to);
}

void cp_graph_init_reversed(CpGraph *reversed, const CpGraph *graph, guint n_targets)
{
    begin_counting(reversed, n_targets);
    for (guint node = 0; node < graph->n_nodes; node++)
        cp_for_targets (target, graph, node)
            reversed->first[target + 2]++;
    make_room(reversed);
    for (guint node = 0; node < graph->n_nodes; node++)
        cp_for_targets (target, graph, node)
            place(reversed, target, node);
}

void cp_graph_init_members(CpGraph *members, guint n_groups, const guint *group_of, guint n_members)
{
    begin_counting(members, n_groups);
    for (guint member = 0; member < n_members; member++)
        if (group_of[member] != CP_NO_INDEX)
            members->first[group_of[member] + 2]++;
    make_room(members);
    for (guint member = 0; member < n_members; member++)
        if (group_of[member] != CP_NO_INDEX)
            place(members, group_of[member], member);
}

void cp_graph_clear(CpGraph *graph)
{
    g_clear_pointer(&graph->first, g_free);
    g_clear_pointer(&graph->targets, g_free);
}

guint cp_graph_reach(guint8 *is_marked, const CpGraph *graph)
{
    g_autofree guint *queue = g_new(guint, graph->n_nodes + 1);
    guint n_queued = 0;
    for (guint node = 0; node < graph->n_nodes; node++)
        if (is_marked[node])
            queue[n_queued++] = node;
    for (guint next = 0; next < n_queued; next++)
        cp_for_targets (target, graph, queue[next])
            if (!is_marked[target])
                is_marked[queue[n_queued++] = target] = TRUE;
    return n_queued;
}

guint cp_graph_distances(guint *distances, const CpGraph *graph, guint from)
{
    g_autofree guint *queue = g_new(guint, graph->n_nodes);
    guint n_queued = 0;
    for (guint node = 0; node < graph->n_nodes; node++)
        distances[node] = CP_NO_INDEX;
    distances[queue[n_queued++] = from] = 0;
    for (guint next = 0; next < n_queued; next++)
        cp_for_targets (target, graph, queue[next])
            if (distances[target] == CP_NO_INDEX)
                distances[queue[n_queued++] = target] = distances[queue[next]] + 1;
    return distances[queue[n_queued - 1]];
}

/* Tarjan's algorithm. A node's rank is 0 before it is met, and CP_NO_INDEX once its component is known. */
guint cp_graph_components(guint *component_of, const CpGraph *graph)
{
    const guint n = graph->n_nodes;
    g_autofree guint *rank = g_new0(guint, n + 1);
    g_autofree guint *path = g_new0(guint, n + 1);
    g_autofree guint *open = g_new0(guint, n + 1);
    g_autofree guint *cursor = g_memdup2(graph->first, sizeof(guint) * n);
    guint *low = component_of;
    guint n_ranked = 0, n_open = 0, n_components = 0;
    for (guint root = 0; root < n; root++) {
        guint depth = 0;
        if (rank[root] == 0)
            path[depth++] = root;
        while (depth > 0) {
            const guint node = path[depth - 1];
            if (rank[node] == 0)
                rank[open[n_open++] = node] = low[node] = ++n_ranked;
            if (cursor[node] < graph->first[node + 1]) {
                const guint next = graph->targets[cursor[node]++];
                if (rank[next] == 0)
                    path[depth++] = next;
                else
                    low[node] = MIN(low[node], rank[next]);
                continue;
            }
            if (--depth > 0)
                low[path[depth - 1]] = MIN(low[path[depth - 1]], low[node]);
            if (low[node] != rank[node])
                continue;
            while (rank[node] != CP_NO_INDEX) {
                rank[open[--n_open]] = CP_NO_INDEX;
                component_of[open[n_open]] = n_components;
            }
            n_components++;
        }
    }
    return n_components;
}

guint8 *cp_graph_closed_components(const CpGraph *graph, const guint *component_of, guint n_components)
{
    guint8 *is_closed = memset(g_malloc(n_components + 1), TRUE, n_components);
    for (guint node = 0; node < graph->n_nodes; node++)
        cp_for_targets (target, graph, node)
            is_closed[component_of[node]] &= component_of[target] == component_of[node];
    return is_closed;
}

/* Each node gets the height of the first way to it, and the other arcs tell by how much they miss that. */
gulong *cp_graph_periods(const CpGraph *graph, const int *shifts, const guint *component_of,
                         guint n_components)
{
    gulong *periods = g_new0(gulong, n_components + 1);
    g_autofree glong *heights = g_new0(glong, graph->n_nodes + 1);
    g_autofree guint8 *is_met = g_new0(guint8, graph->n_nodes + 1);
    g_autofree guint *queue = g_new(guint, graph->n_nodes + 1);
    for (guint root = 0, next = 0, n_queued = 0; root < graph->n_nodes; root++) {
        if (!is_met[root])
            is_met[queue[n_queued++] = root] = TRUE;
        gulong *period = &periods[component_of[root]];
        for (; next < n_queued; next++)
            for (guint arc = graph->first[queue[next]]; arc < graph->first[queue[next] + 1]; arc++) {
                const guint target = graph->targets[arc];
                const glong height = heights[queue[next]] + shifts[arc];
                if (component_of[target] != component_of[root])
                    continue;
                if (!is_met[target]) {
                    is_met[queue[n_queued++] = target] = TRUE;
                    heights[target] = height;
                }
                *period = n_gcd(*period, ABS(height - heights[target]));
            }
    }
    return periods;
}
