/* The graph of an MDP: who leads where, and the end components, in which a player can stay for ever. */
#pragma once

#include "core/base/control.h"
#include "core/mdp/mdp.h"

/* The choices, bar the banned, with an edge into group g are choices[first[g]] to choices[first[g + 1] - 1].
 */
typedef struct {
    guint *first;
    guint *choices;
} CpPredecessors;

/* `group_of` maps each node to a node that stands for its group; NULL leaves each node alone. */
void cp_predecessors_init(CpPredecessors *predecessors, const CpMdp *mdp, const guint *group_of);
void cp_predecessors_clear(CpPredecessors *predecessors);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpPredecessors, cp_predecessors_clear)

/* The maximal end components within the nodes marked in `among` (NULL for all). Sets group_of[node] to the
 * node that stands for its component, or to itself, and is_inner[choice] for the choices that stay in one.
 * Returns whether there is any. If stopped, it finds none. */
gboolean cp_end_components(guint *group_of, guint8 *is_inner, const CpMdp *mdp,
                           const CpPredecessors *predecessors, const guint8 *among, const CpControl *control);

/* Widens those groups to the strongly connected components of the inner and the level choices. */
void cp_merge_level_nodes(guint *group_of, guint8 *is_inner, const CpMdp *mdp,
                          const CpPredecessors *predecessors, const guint8 *is_level);
