#include "core/graph/choices.h"

void cp_choice_graph_init(CpChoiceGraph *graph, guint n_nodes, const guint *first_choice,
                          const guint *first_target, const guint *targets)
{
    const guint n_choices = first_choice[n_nodes];
    *graph = (CpChoiceGraph){
        .n_nodes = n_nodes,
        .n_choices = n_choices,
        .first_choice = first_choice,
        .out = {n_choices, (guint *)first_target, (guint *)targets},
        .node_of = g_new(guint, n_choices + 1),
    };
    cp_graph_init_reversed(&graph->into, &graph->out, n_nodes);
    for (guint node = 0; node < n_nodes; node++)
        for (guint choice = first_choice[node]; choice < first_choice[node + 1]; choice++)
            graph->node_of[choice] = node;
}

void cp_choice_graph_clear(CpChoiceGraph *graph)
{
    cp_graph_clear(&graph->into);
    g_clear_pointer(&graph->node_of, g_free);
}

static gboolean can_use(const guint8 *is_usable, guint choice)
{
    return is_usable == NULL || is_usable[choice];
}

void cp_graph_init_chosen(CpGraph *plain, const CpChoiceGraph *graph, const guint8 *is_usable)
{
    *plain = (CpGraph){graph->n_nodes, g_new0(guint, graph->n_nodes + 1),
                       g_new(guint, graph->out.first[graph->n_choices] + 1)};
    guint n_arcs = 0;
    for (guint node = 0; node < graph->n_nodes; node++) {
        for (guint choice = graph->first_choice[node]; choice < graph->first_choice[node + 1]; choice++)
            if (can_use(is_usable, choice))
                cp_for_targets (target, &graph->out, choice)
                    plain->targets[n_arcs++] = target;
        plain->first[node + 1] = n_arcs;
    }
}

void cp_choices_components(guint *group_of, const CpChoiceGraph *graph, const guint8 *is_usable)
{
    g_auto(CpGraph) plain = {0};
    cp_graph_init_chosen(&plain, graph, is_usable);
    g_autofree guint *lowest = g_new0(guint, cp_graph_components(group_of, &plain) + 1);
    for (guint node = graph->n_nodes; node-- > 0;)
        lowest[group_of[node]] = node;
    for (guint node = 0; node < graph->n_nodes; node++)
        group_of[node] = lowest[group_of[node]];
}

/* Walks backwards from the marked nodes, and marks a node once as many of its usable choices have been met as
 * it needs; NULL for one. Clears each choice met in `is_unmet`, which may be NULL along with the needs. */
static void attract(guint8 *is_marked, guint *heading, guint *needs, guint8 *is_unmet,
                    const CpChoiceGraph *graph, const guint8 *is_usable)
{
    g_autofree guint *queue = g_new(guint, graph->n_nodes + 1);
    guint n_queued = 0;
    for (guint node = 0; node < graph->n_nodes; node++)
        if (is_marked[node])
            queue[n_queued++] = node;
    for (guint next = 0; next < n_queued; next++) {
        cp_for_targets (choice, &graph->into, queue[next]) {
            const guint node = graph->node_of[choice];
            if (!can_use(is_usable, choice))
                continue;
            if (is_unmet != NULL)
                is_unmet[choice] = FALSE;
            if (is_marked[node] || (needs != NULL && --needs[node] > 0))
                continue;
            is_marked[queue[n_queued++] = node] = TRUE;
            if (heading != NULL)
                heading[node] = choice;
        }
    }
}

void cp_choices_can_reach(guint8 *is_marked, guint *heading, const CpChoiceGraph *graph,
                          const guint8 *is_usable)
{
    attract(is_marked, heading, NULL, NULL, graph, is_usable);
}

void cp_choices_must_risk(guint8 *is_marked, guint8 *is_safe, const CpChoiceGraph *graph,
                          const guint8 *is_usable)
{
    g_autofree guint *n_safe = g_new0(guint, graph->n_nodes + 1);
    g_autofree guint8 *own = is_safe == NULL ? g_new(guint8, graph->n_choices + 1) : NULL;
    if (is_safe == NULL)
        is_safe = own;
    for (guint choice = 0; choice < graph->n_choices; choice++)
        n_safe[graph->node_of[choice]] += is_safe[choice] = can_use(is_usable, choice);
    attract(is_marked, NULL, n_safe, is_safe, graph, is_safe);
}

/* With each end component as one node, every play ends. So the player reaches the goal surely from just those
 * groups that can keep clear of the dead ends, which one backward pass finds. */
gboolean cp_choices_can_reach_surely(guint8 *is_marked, guint *heading, const CpChoiceGraph *graph,
                                     const guint8 *is_usable, const CpControl *control)
{
    const guint n_nodes = graph->n_nodes;
    g_autofree guint8 *is_safe = g_new0(guint8, graph->n_choices + 1);
    for (guint choice = 0; choice < graph->n_choices; choice++)
        is_safe[choice] = can_use(is_usable, choice) && !is_marked[graph->node_of[choice]];
    g_autofree guint8 *is_inner = g_memdup2(is_safe, graph->n_choices + 1);
    g_autofree guint *group_of = g_new0(guint, n_nodes + 1);
    cp_end_components(group_of, is_inner, graph, control);
    if (cp_control_stopped(control))
        return FALSE;

    g_auto(CpGraph) members = {0};
    cp_graph_init_members(&members, n_nodes, group_of, n_nodes);
    g_autofree guint *n_exits = g_new0(guint, n_nodes + 1);
    for (guint choice = 0; choice < graph->n_choices; choice++)
        n_exits[group_of[graph->node_of[choice]]] += is_safe[choice] && !is_inner[choice];
    g_autofree guint *lost = g_new(guint, n_nodes + 1);
    guint n_lost = 0;
    for (guint node = 0; node < n_nodes; node++)
        if (group_of[node] == node && n_exits[node] == 0 && !is_marked[node])
            lost[n_lost++] = node;
    for (guint next = 0; next < n_lost; next++) {
        cp_for_targets (member, &members, lost[next]) {
            cp_for_targets (choice, &graph->into, member) {
                const guint group = group_of[graph->node_of[choice]];
                if (is_safe[choice] && !is_inner[choice] && --n_exits[group] == 0)
                    lost[n_lost++] = group;
                is_safe[choice] = FALSE;
            }
        }
    }
    cp_choices_can_reach(is_marked, heading, graph, is_safe);
    return TRUE;
}
