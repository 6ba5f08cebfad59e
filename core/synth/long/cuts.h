/* Where the zones of a game begin. */
#pragma once

#include "core/model/model.h"

enum {
    CP_LONG_COUNTER_BITS = 100,
    CP_LONG_MAX_ZONES = 5000,
};

/* Counter values that rise from 0, as cp_counters_new() holds them. From each to the next, a state has the
 * same moves throughout. */
GArray *cp_long_cuts(const CpModel *model, const CpQuestion *question);

gboolean cp_long_vanishes_at(const fmpq_poly_t polynomial, const fmpz_t counter);
