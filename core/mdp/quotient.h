/* An MDP with what its graph decides taken out: nodes of value 0 or 1 join the sinks, and each end component
 * that is worth leaving becomes one class. Every policy on the rest reaches a sink, so the optimal values are
 * the only solution of their equations. */
#pragma once

#include "core/mdp/mdp.h"

typedef struct {
    const CpMdp *mdp;
    gboolean maximise;
    guint n_classes; /* the sinks, and then the others in the order of elimination */
    guint *class_of; /* of each node */
    guint *first;    /* class c has choices[first[c]] to choices[first[c + 1] - 1], and a sentinel follows */
    guint *choices;
    guint *first_policy; /* of each class, a choice that heads for the sink that the player wants */

    guint *group_of;  /* of each node, as cp_end_components() gives it */
    guint8 *is_inner; /* likewise */
    guint *settling;  /* of each node that stands for a group in a sink, a choice that achieves that */
    CpMdpGraph graph;
} CpQuotient;

/* The same with more nodes merged: those that the level choices connect both ways. These must start at
 * nodes that the graph does not decide. Merging gives the player more freedom, so limits stay sound. */
CpQuotient *cp_quotient_new_merged(const CpMdp *mdp, gboolean maximise, const guint8 *is_level,
                                   const CpControl *control);
/* Both give NULL if stopped. */
CpQuotient *cp_quotient_new(const CpMdp *mdp, gboolean maximise, const CpControl *control);
void cp_quotient_free(CpQuotient *quotient);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpQuotient, cp_quotient_free)

static inline guint cp_wanted_sink(gboolean maximise)
{
    return maximise ? CP_WIN : CP_LOSE;
}

/* A choice for each node that achieves the value of a choice for each class: within an end component, the
 * nodes head for the one that leaves it. Nodes in the sink that the player shuns get CP_NO_INDEX. */
guint *cp_quotient_expand(const CpQuotient *quotient, const guint *policy);
