/* How far a cut moves in a round. Left alone, policy iteration would take 10^18 rounds in two ways. A cut may
 * creep, because a gain shows only beside it: then it leaps. And a cut at which plays gather may swing to and
 * fro about its place, because each side looks better from the other: then it goes part of the way. */
#pragma once

#include "core/synth/long/choose.h"

typedef struct {
    GArray *fronts;        /* the changes of the last round */
    int patience;          /* for how many rounds a cut may creep */
    int n_releases;        /* how often a cut that was held has been let rise for ever, on trial */
    CpWide stride;         /* how far it then leaps; 0 for to the end of its zone */
    CpWide crept, offered; /* the lengths of the last leap's greedy step, and of the leap */
} CpLongPace;

void cp_long_pace_init(CpLongPace *pace);
void cp_long_pace_clear(CpLongPace *pace);

/* Takes back a part of the greedy policy that some values gave, so that it is still no loss. Gives NULL, or a
 * bolder one in which a cut has leapt. */
GArray *cp_long_pace(CpLongPace *pace, GArray *greedy, const CpLongValues *values);
/* Tells it how much of the bolder one was worth taking. */
void cp_long_pace_review(CpLongPace *pace, const GArray *greedy, const GArray *taken,
                         const CpLongBlocks *blocks);

/* Whether a cut of the game's own policy has risen as far as the search looks, though to do without it loses
 * more than 2^-bits of the value. That is the sign of a supremum that no strategy attains. */
gboolean cp_long_is_receding(const CpLongValues *values, int bits, const CpControl *control);
