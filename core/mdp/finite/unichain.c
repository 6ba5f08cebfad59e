#include "core/mdp/finite/unichain.h"

#include "core/graph/graph.h"

static void init_policy_graph(CpGraph *graph, const CpBellman *bellman, const guint *policy)
{
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    for (guint row = 0; row < bellman->n_rows; row++)
        cp_for_owned (entry, bellman->first_entry, policy[row])
            cp_graph_arcs_add(arcs, row, bellman->columns[entry]);
    cp_graph_init(graph, bellman->n_rows, arcs);
}

guint cp_unichain_enforce(guint *policy, const CpBellman *bellman, const guint8 *is_changed, guint anchor)
{
    const guint n = bellman->n_rows;
    g_auto(CpGraph) graph;
    init_policy_graph(&graph, bellman, policy);
    g_autofree guint *component_of = g_new(guint, n);
    const guint n_components = cp_graph_components(component_of, &graph);
    g_autofree guint8 *is_closed = cp_graph_closed_components(&graph, component_of, n_components);

    guint kept = anchor != CP_NO_INDEX && is_closed[component_of[anchor]] ? anchor : CP_NO_INDEX;
    for (guint row = 0; row < n; row++) {
        if (!is_closed[component_of[row]])
            continue;
        if (is_changed != NULL && is_changed[row]) {
            kept = kept != CP_NO_INDEX && component_of[kept] == component_of[row] ? kept : row;
            break;
        }
        kept = kept == CP_NO_INDEX ? row : kept;
    }

    g_auto(CpGraph) reversed;
    cp_graph_init_reversed(&reversed, &graph, n);
    g_autofree guint8 *is_led = g_new0(guint8, n);
    is_led[kept] = TRUE;
    if (cp_graph_reach(is_led, &reversed) < n)
        cp_bellman_head_for(policy, is_led, bellman);
    return kept;
}

guint8 *cp_unichain_reached(const CpBellman *bellman, const guint *policy, guint from)
{
    g_auto(CpGraph) graph;
    init_policy_graph(&graph, bellman, policy);
    guint8 *is_reached = g_new0(guint8, bellman->n_rows);
    is_reached[from] = TRUE;
    cp_graph_reach(is_reached, &graph);
    return is_reached;
}
