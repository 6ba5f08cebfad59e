/* A probability from the configurations near the start alone. That suffices where plays are all but sure to
 * be settled before the counter has moved far, however many states there are. The chance of leaving is
 * computed too, and widens the result. */
#pragma once

#include "core/chain/solve/hubs.h"

typedef struct CpVicinity CpVicinity;

/* For one start, two sinks and no tallies. It borrows both arguments. NULL unless both sinks are reached and
 * a window of at most `max_edges` gives the digits of a double. */
CpVicinity *cp_vicinity_new(const CpProcess *process, const CpStarts *starts, double max_edges,
                            const CpControl *control);
void cp_vicinity_free(CpVicinity *vicinity);

/* The start's row of sinks, in Booleans, floats or balls. If no window is wide enough for the precision, it
 * gives the best that it has and sets *is_spent. */
CpMatrix *cp_vicinity_solve(CpVicinity *vicinity, CpArith *arith, gboolean *is_spent);
