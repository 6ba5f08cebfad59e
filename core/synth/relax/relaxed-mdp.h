/* The relaxation of a family as a finite MDP. Each cell picks a corner anew at every counter value, and in a
 * far stretch the player also picks when the counter comes out. So it can do all that a member can. */
#pragma once

#include "core/mdp/mdp.h"
#include "core/synth/relax/windows.h"

typedef enum {
    CP_SPOT_STATE,   /* a state at a place */
    CP_SPOT_ENTRY,   /* on the way from a window into a far place */
    CP_SPOT_LANDING, /* after an update in a far stretch: its first choice stays there, the others leave */
} CpSpotKind;

typedef struct {
    CpSpotKind kind;
    guint place, state;
    int update; /* of a landing; of an entry, its sign */
} CpSpot;

typedef struct {
    CpMdp mdp; /* a choice's label is its corner of the cell's simplex, or CP_NO_INDEX if no strategy makes it
                */
    CpWindows *windows;
    CpSpot *spots; /* of each node past the sinks; only what the start reaches is there */
    gboolean has_far_nodes;
} CpRelaxedMdp;

/* NULL if it would take too much memory, or the search was stopped. */
CpRelaxedMdp *cp_relaxed_new(const CpFamily *family, guint margin);
void cp_relaxed_free(CpRelaxedMdp *relaxed);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpRelaxedMdp, cp_relaxed_free)

static inline const CpPlace *cp_relaxed_place(const CpRelaxedMdp *relaxed, guint node)
{
    return &relaxed->windows->places[relaxed->spots[node].place];
}

/* Whether a strategy decides anything at the node. */
static inline gboolean cp_relaxed_has_choice(const CpRelaxedMdp *relaxed, guint node)
{
    return relaxed->spots[node].kind == CP_SPOT_STATE &&
           relaxed->mdp.first_choice[node + 1] - relaxed->mdp.first_choice[node] > 1;
}
