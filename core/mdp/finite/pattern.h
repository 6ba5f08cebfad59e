/* The order in which to eliminate the rows of a policy, and where that leaves entries. It holds no numbers,
 * so every arithmetic shares it. */
#pragma once

#include "core/mdp/finite/bellman.h"

/* Step s eliminates rows[s]. That row takes in the earlier steps earlier[first_earlier[s]] onwards, which
 * rise, and is left with entries in the rows later[first_later[s]] onwards. */
typedef struct {
    guint n_steps;
    guint *rows;
    guint *first_earlier, *earlier;
    guint *first_later, *later;
} CpPattern;

/* Entries in the column `anchor`, which may be CP_NO_INDEX, count as leaks. NULL if stopped, or if it would
 * take more than `max_entries`. */
CpPattern *cp_pattern_new(const CpBellman *bellman, const guint *policy, guint anchor, gsize max_entries,
                          const CpControl *control);
void cp_pattern_free(CpPattern *pattern);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpPattern, cp_pattern_free)
