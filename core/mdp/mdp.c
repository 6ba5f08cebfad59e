#include "core/mdp/mdp.h"

void cp_mdp_graph_init(CpMdpGraph *graph, const CpMdp *mdp)
{
    graph->first_target = g_new(guint, mdp->n_choices + 1);
    graph->targets = g_new(guint, mdp->n_edges + 1);
    for (guint choice = 0; choice <= mdp->n_choices; choice++)
        graph->first_target[choice] = mdp->choices[choice].first_edge;
    for (guint edge = 0; edge < mdp->n_edges; edge++)
        graph->targets[edge] = mdp->edges[edge].target;
    cp_choice_graph_init(&graph->choices, mdp->n_nodes, mdp->first_choice, graph->first_target,
                         graph->targets);
}

void cp_mdp_graph_clear(CpMdpGraph *graph)
{
    cp_choice_graph_clear(&graph->choices);
    g_free(graph->first_target);
    g_free(graph->targets);
}

void cp_mdp_reach(guint8 *is_marked, const CpMdp *mdp, const guint8 *is_usable)
{
    g_auto(CpGraph) graph = {mdp->n_nodes, g_new0(guint, mdp->n_nodes + 1), g_new(guint, mdp->n_edges + 1)};
    for (guint node = 0, n_arcs = 0; node < mdp->n_nodes; graph.first[++node] = n_arcs)
        cp_for_choices (choice, mdp, node)
            if (is_usable[choice])
                cp_for_edges (edge, mdp, choice)
                    graph.targets[n_arcs++] = edge->target;
    cp_graph_reach(is_marked, &graph);
}

guint cp_mdp_number_rows(guint *row_of, const CpMdp *mdp, const guint8 *is_used, gboolean from_start)
{
    g_autofree guint8 *is_reached = g_new0(guint8, mdp->n_nodes);
    is_reached[mdp->start] = TRUE;
    if (from_start)
        cp_mdp_reach(is_reached, mdp, is_used);
    guint n_rows = 0;
    row_of[CP_LOSE] = row_of[CP_WIN] = CP_NO_INDEX;
    for (guint turn = 0; turn < mdp->n_nodes - CP_N_SINKS; turn++) {
        const guint node = mdp->order[turn], *first = mdp->first_choice + node;
        const gboolean moves_on = memchr(is_used + first[0], TRUE, first[1] - first[0]) != NULL;
        row_of[node] = moves_on && (!from_start || is_reached[node]) ? n_rows++ : CP_NO_INDEX;
    }
    return n_rows;
}
