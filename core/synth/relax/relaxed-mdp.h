/* The relaxation of a family as a finite MDP. Each cell picks a corner anew at every counter value, and in a
 * far stretch the player also picks when the counter comes out. So it can do all that a member can.
 *
 * CP_WIN is the goal. CP_LOSE is every other end: a barrier, an end of the counter, or the leak of a
 * discount. */
#pragma once

#include "core/mdp/mdp.h"
#include "core/synth/relax/prices.h"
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
    const CpProblem *problem;
    CpWindows *windows;
    CpPrices *prices; /* NULL for a probability */
    CpSpot *spots;    /* of each node past the sinks; only what the start reaches is there */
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

static inline gboolean cp_relaxed_fits_doubles(const CpRelaxedMdp *relaxed)
{
    return relaxed->problem->fits_doubles && (relaxed->prices == NULL || relaxed->prices->fits_doubles);
}

/* Whether a strategy decides anything at the node. */
static inline gboolean cp_relaxed_has_choice(const CpRelaxedMdp *relaxed, guint node)
{
    return relaxed->spots[node].kind == CP_SPOT_STATE &&
           relaxed->mdp.first_choice[node + 1] - relaxed->mdp.first_choice[node] > 1;
}
