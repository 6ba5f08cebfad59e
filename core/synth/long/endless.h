/* Proves on a graph that a total is infinite under every strategy. The graph lists the levels near each cut.
 * The rest of a zone is one node for each state, in which the player may pick the level anew at every step,
 * and so can do whatever a strategy can. */
#pragma once

#include "core/synth/long/game.h"

/* For a game that minimises a total with no discount. FALSE where it is not proved. */
gboolean cp_long_is_endless(const CpLongGame *game, const CpControl *control);
