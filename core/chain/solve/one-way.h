/* Where a walk of one state ends, if it moves one way by single steps, however wide its steps the other way.
 * The cost is that of some hundred products of polynomials as long as the widest step. */
#pragma once

#include "core/chain/solve/hubs.h"

/* Whether the process is such a walk from one start, alike at every counter value, with ends that end it and
 * with no other sink, no reset and no tally. */
gboolean cp_is_one_way(const CpProcess *process, const CpStarts *starts);

/* The start's row of sinks, in Booleans, floats or balls. */
CpMatrix *cp_one_way_solve(const CpProcess *process, const CpStarts *starts, CpArith *arith);
