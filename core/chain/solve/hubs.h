/* Where plays end, by blocks, in a process with resets. A reset is a sink of the walk, so the hubs are
 * further starts, and a small chain over them finishes the work. */
#pragma once

#include "core/chain/solve/fates.h"

/* Every one of the states at every one of the counter values, at all of which plays go on. */
typedef struct {
    const fmpz *counters; /* rising */
    guint n_counters;
    const guint *states; /* none is settled. To solve, NULL stands for the walk's first n_states phases */
    guint n_states;
} CpStarts;

/* These add the hubs' to the starts'. The second is as cp_counters_new() holds them. */
CpWalk *cp_hubs_walk(const CpProcess *process, const CpStarts *starts, GError **error);
GArray *cp_hubs_counters(const CpProcess *process, const CpStarts *starts);

/* A row of sinks and tallies for each start: [counter * n_states + state]. The tail's base is at least the
 * last of cp_hubs_counters(). */
CpMatrix *cp_hubs_solve(const CpWalk *walk, CpBlocks *blocks, CpTail *tail, const CpStarts *starts);
