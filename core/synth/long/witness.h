/* From a policy of a game to a strategy of its model. */
#pragma once

#include "core/synth/long/policy.h"

/* Where the game has a period and the choices over a long interval depend on it, a strategy cannot follow
 * them and then change again. It either `repeats` those of the longest such interval for ever, and is NULL if
 * there is none or the guards forbid it; or takes in each the choices of the states in play. */
CpStrategy *cp_long_witness(const CpLongGame *game, const GArray *policy, gboolean repeats);

/* The least period in which the values of a policy settle on long intervals, or 0 if that is above `most`. */
guint cp_long_period(const CpLongGame *game, const GArray *policy, guint most);
/* The least period with which its choices repeat in the longest run of short intervals, or 1. */
guint cp_long_pattern(const GArray *policy, guint most);
