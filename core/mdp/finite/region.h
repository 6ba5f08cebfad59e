/* A strongly connected component as a graph of its own, and all that this graph decides: its end components,
 * and the nodes whose value is infinite, 0 or 1. */
#pragma once

#include "core/graph/choices.h"
#include "core/mdp/finite/solution.h"

/* Places number the component's nodes from 0, and are followed by four sinks that stand for all else. Its
 * choices are numbered anew too. */
typedef struct {
    CpFiniteSolution *solution;
    guint n_places;
    const guint *nodes; /* of each place */
    guint *place_of;    /* of each of the MDP's nodes: one more than its place, or 0 */
    CpChoiceGraph graph;
    guint *first_choice, *first_target, *targets;
    guint *origin; /* of each choice, the MDP's */

    /* End components are those of all choices, or where earnings are shunned, of those that earn nothing. */
    guint *group_of;   /* of each place, the first of its end component, or itself */
    guint8 *is_inner;  /* of each choice: it stays in one */
    guint8 *can_stay;  /* of each place: it is in one */
    guint8 *is_open;   /* of each place: the graph does not decide it */
    guint8 *is_usable; /* of each choice: it does not risk an infinity that is shunned */
} CpRegion;

/* Gives the places that are not open their values, merits and choices. `place_of` must be all zeros, and is
 * so again once the region is cleared. FALSE if stopped. */
gboolean cp_region_init(CpRegion *region, CpFiniteSolution *solution, const guint *nodes, guint count,
                        guint *place_of);
void cp_region_clear(CpRegion *region);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpRegion, cp_region_clear)

/* The merit of a tied choice that may not be taken for ever: safe if it can leave the component. */
CpMerit cp_region_tie(const CpRegion *region, guint choice);

/* Each place that is not marked heads by the usable choices for one that is, if it can. */
void cp_region_head_for(const CpRegion *region, guint8 *is_marked, const guint8 *is_usable);
