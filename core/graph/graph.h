/* Directed graphs as adjacency arrays, and the searches on them. Each takes linear time and none recurses. */
#pragma once

#include "core/base/index.h"

/* Node n leads to targets[first[n]] to targets[first[n + 1] - 1]. Loops and repeats are allowed. A caller
 * that has such arrays may wrap them, and then does not clear the graph. */
typedef struct {
    guint n_nodes;
    guint *first, *targets;
} CpGraph;

typedef struct {
    guint from, to;
} CpGraphArc;

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name that the loop declares. */
#define cp_for_targets(target, graph, node)                                                                  \
    for (guint target, target##_at = (graph)->first[node], target##_end = (graph)->first[(node) + 1];        \
         target##_at < target##_end && ((target) = (graph)->targets[target##_at], TRUE); target##_at++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* A list of CpGraphArc, in any order. A node's targets keep the order of the list. */
GArray *cp_graph_arcs_new(void);
static inline void cp_graph_arcs_add(GArray *arcs, guint from, guint to)
{
    g_array_append_vals(arcs, &(CpGraphArc){from, to}, 1);
}
void cp_graph_init(CpGraph *graph, guint n_nodes, const GArray *arcs);

/* Leads from each of `n_targets` targets to the nodes that lead to it, in rising order. */
void cp_graph_init_reversed(CpGraph *reversed, const CpGraph *graph, guint n_targets);
/* Leads from each group to its members, in rising order. A member of CP_NO_INDEX is left out. */
void cp_graph_init_members(CpGraph *members, guint n_groups, const guint *group_of, guint n_members);
static inline guint cp_graph_degree(const CpGraph *graph, guint node)
{
    return graph->first[node + 1] - graph->first[node];
}
void cp_graph_clear(CpGraph *graph);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpGraph, cp_graph_clear)

/* Marks all that the marked nodes reach. Returns how many are then marked. */
guint cp_graph_reach(guint8 *is_marked, const CpGraph *graph);
/* The fewest arcs from a node to each, or CP_NO_INDEX. Returns the largest that is not. */
guint cp_graph_distances(guint *distances, const CpGraph *graph, guint from);

/* Numbers the strongly connected components so that no arc leads to a higher number, which is the order in
 * which to solve them. Returns how many there are. */
guint cp_graph_components(guint *component_of, const CpGraph *graph);
/* Of each component, whether no arc leaves it. */
guint8 *cp_graph_closed_components(const CpGraph *graph, const guint *component_of, guint n_components);
/* Of each component, the greatest common divisor of what its cycles add up to, or 0 if all add up to 0. The
 * arc to targets[i] adds shifts[i]. */
gulong *cp_graph_periods(const CpGraph *graph, const int *shifts, const guint *component_of,
                         guint n_components);
