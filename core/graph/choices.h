/* The graph of an MDP: a player picks one of a node's choices, and chance one of that choice's targets.
 *
 * Each search takes `is_usable`, of each choice, or NULL for all. A node with no usable choice ends the play.
 */
#pragma once

#include "core/base/control.h"
#include "core/graph/graph.h"

typedef struct {
    guint n_nodes, n_choices;
    const guint *first_choice; /* node n has the choices first_choice[n] to first_choice[n + 1] - 1 */
    CpGraph out;               /* from each choice to its targets, of which it has at least one */
    CpGraph into;              /* from each node to the choices that may lead to it */
    guint *node_of;            /* of each choice */
} CpChoiceGraph;

/* Borrows the three arrays. Choice c has targets[first_target[c]] to targets[first_target[c + 1] - 1]. */
void cp_choice_graph_init(CpChoiceGraph *graph, guint n_nodes, const guint *first_choice,
                          const guint *first_target, const guint *targets);
void cp_choice_graph_clear(CpChoiceGraph *graph);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpChoiceGraph, cp_choice_graph_clear)

/* The plain graph of the usable choices. */
void cp_graph_init_chosen(CpGraph *plain, const CpChoiceGraph *graph, const guint8 *is_usable);

/* Marks the nodes from which the player can reach a marked one with positive probability. `heading` may be
 * NULL; else each newly marked node gets a choice that begins a shortest way, and the rest is left alone. */
void cp_choices_can_reach(guint8 *is_marked, guint *heading, const CpChoiceGraph *graph,
                          const guint8 *is_usable);
/* Likewise with probability 1, which the headings achieve. FALSE if stopped. */
gboolean cp_choices_can_reach_surely(guint8 *is_marked, guint *heading, const CpChoiceGraph *graph,
                                     const guint8 *is_usable, const CpControl *control);
/* Marks the nodes from which a marked one is reached with positive probability whatever the player does.
 * `is_safe` may be NULL; else it is set to the usable choices that lead to no node that ends up marked. */
void cp_choices_must_risk(guint8 *is_marked, guint8 *is_safe, const CpChoiceGraph *graph,
                          const guint8 *is_usable);

/* The maximal end components, in which the player can stay for ever and visit every node. `is_inner` marks
 * the usable choices, and is left with those that stay in a component. group_of[node] becomes the lowest node
 * of its component, or itself. Returns whether there is any. If stopped, it finds none. */
gboolean cp_end_components(guint *group_of, guint8 *is_inner, const CpChoiceGraph *graph,
                           const CpControl *control);
/* Sets group_of[node] to the lowest node of its strongly connected component under the usable choices. */
void cp_choices_components(guint *group_of, const CpChoiceGraph *graph, const guint8 *is_usable);
