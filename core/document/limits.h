/* What a document may hold. docs/format.md states these. */
#pragma once

#include "core/base/numbers.h"

enum {
    CP_MAX_FILE_BYTES = 64 << 20,
    CP_MAX_LINE_BYTES = 4 << 20,
    CP_MAX_LINES = 1000000,
    CP_MAX_LIST_ITEMS = 2000000, /* outcomes, picks, targets and ranges, all lines together */
    CP_MAX_NAME_BYTES = 1000,
    CP_MAX_STATES = 100000,
    CP_MAX_STRATEGY_CELLS = 4000000, /* rows times states, all strategies together */
    CP_MAX_COUNTER_EXPONENT = 100,   /* counters go up to ten to this power */
    CP_MAX_UPDATE = 10000,
    CP_MAX_FAMILY_OUTCOMES = 1000000, /* of all lines with a family together */
    CP_MAX_REWARD_TERMS = 2000000,    /* one for each state or action that a line of a reward names */
    CP_MAX_EVENT_CELLS = 25000000,    /* parts of events times states */
    CP_MAX_REWARD_DEGREE = 4,         /* of a reward, in the counter */
    CP_MAX_EXPRESSION_DEPTH = 200,
    CP_MAX_NUMBER_BITS = 1000000,
};

gboolean cp_counter_is_within_limit(const fmpz_t value);
