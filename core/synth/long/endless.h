/* What a game's sketch proves about plays that never end. Each gives FALSE where it is not proved. */
#pragma once

#include "core/synth/long/game.h"

/* For a game that minimises a total with no discount: it is infinite under every strategy. */
gboolean cp_long_is_endless(const CpLongGame *game, const CpControl *control);

/* For the game of a probability: every strategy reaches the goal with probability 1. */
gboolean cp_long_always_arrives(const CpLongGame *game, const CpControl *control);
