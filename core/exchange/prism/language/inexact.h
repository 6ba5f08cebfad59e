/* Powers and logarithms, which need not be fractions. Each gives FALSE, and leaves `number` alone, where
 * there is no real value or it is out of all proportion. Otherwise `*is_exact` tells whether it was rounded.
 */
#pragma once

#include "core/base/numbers.h"

enum {
    CP_PRISM_DIGITS_KEPT = 30
};

gboolean cp_prism_power(fmpq_t number, const fmpq_t exponent, gboolean *is_exact);
gboolean cp_prism_logarithm(fmpq_t number, const fmpq_t base, gboolean *is_exact);
