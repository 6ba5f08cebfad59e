/* Numbers as decimal text, rounded in a stated direction, at any exponent and in any locale. */
#pragma once

#include "core/base/numbers.h"

typedef enum {
    CP_ROUND_DOWN, /* these two drop trailing zeros */
    CP_ROUND_UP,
    /* To the nearest, keeping trailing zeros unless the text is the number itself. Where rounding error
     * leaves the nearest in doubt, the first takes the smaller candidate and the second the larger. */
    CP_ROUND_NEAREST_FROM_BELOW,
    CP_ROUND_NEAREST_FROM_ABOVE,
} CpRounding;

/* `digits` counts significant digits and is at least 1. An infinite float is "inf" or "-inf". */
char *cp_decimal_of_float(const arf_t number, guint digits, CpRounding rounding);
char *cp_decimal_of_fraction(const fmpq_t number, guint digits, CpRounding rounding);
