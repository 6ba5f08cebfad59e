/* How far a cut moves in a round. Left alone, policy iteration would take 10^18 rounds in two ways. A cut may
 * creep, because a gain shows only beside it: then it leaps. And a cut at which plays gather may swing to and
 * fro about its place, because each side looks better from the other: then it goes part of the way. */
#pragma once

#include "core/synth/long/choose.h"

typedef struct {
    GArray *fronts;       /* the changes of the last round */
    gboolean has_leapt;   /* the last round was more than the greedy step, so it may be a loss */
    gboolean is_receding; /* a cut would rise for ever, and was held */
} CpLongPace;

void cp_long_pace_init(CpLongPace *pace);
void cp_long_pace_clear(CpLongPace *pace);

/* Amends the greedy policy that some values gave. */
void cp_long_pace(CpLongPace *pace, GArray *greedy, const CpLongValues *values);
