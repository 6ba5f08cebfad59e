/* Probabilities that were printed from doubles. */
#pragma once

#include "core/base/numbers.h"

/* Whether it misses 1 by at most 10^-9. Such probabilities are divided by their sum, with a warning. */
gboolean cp_sum_is_nearly_one(const fmpq_t sum);
