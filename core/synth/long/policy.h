/* A pure policy of a game: a GArray of intervals, rising, none of which crosses from one zone to the next. */
#pragma once

#include "core/synth/long/blocks.h"

typedef struct {
    CpWide from, end;
    CpLongRow *row;
} CpLongInterval;

GArray *cp_long_policy_new(void);
/* Every state takes its first move. */
GArray *cp_long_policy_first(CpLongBlocks *blocks);
/* A policy of a game with a tail, changed so that above the last cut each state takes the move that rises
 * most. */
GArray *cp_long_policy_rising(const GArray *policy, CpLongBlocks *blocks);

static inline CpLongInterval *cp_long_interval(const GArray *policy, guint index)
{
    return &g_array_index(policy, CpLongInterval, index);
}

guint cp_long_policy_locate(const GArray *policy, CpWide level);
gboolean cp_long_policy_equal(const GArray *a, const GArray *b);

/* Carries a policy on from where it ends up to `end`, by a row of those zones. */
void cp_long_policy_extend(GArray *policy, const CpLongGame *game, CpWide end, CpLongRow *row);

/* Replaces the levels from `from` up to `end` by a row, or with NULL by those of another policy. */
void cp_long_policy_paint(GArray *policy, const CpLongGame *game, CpWide from, CpWide end, CpLongRow *row,
                          const GArray *other);

/* The same policy, cut also wherever the other is. Only its values may be asked for. */
GArray *cp_long_policy_align(const GArray *policy, const GArray *other);
