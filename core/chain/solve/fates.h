/* Where plays end from some counter values, by blocks: all that lies below a value, and all that lies above.
 */
#pragma once

#include "core/chain/tail/tail.h"

/* `fate` is a passage for the phases of a level, with all its mass in the sinks. Its tallies are the first of
 * each series. */
typedef void (*CpFateFunc)(guint point, const CpMatrix *fate, gpointer user_data);

/* The counter values rise strictly, and plays go on at each. `tail` is NULL for a bounded process; its base
 * is at least the last of them. Nothing is delivered once the arithmetic has failed. */
void cp_find_fates(const CpWalk *walk, CpBlocks *blocks, CpTail *tail, const fmpz *counters, guint n_counters,
                   CpFateFunc deliver, gpointer user_data);
