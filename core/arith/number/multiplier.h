/* The instructions by which floats are multiplied. All give certified results; they differ only in speed. */
#pragma once

#include <glib.h>

typedef enum {
    CP_MULTIPLIER_PLAIN,
    CP_MULTIPLIER_AVX2,
    CP_MULTIPLIER_IFMA, /* AVX-512 */
    CP_N_MULTIPLIERS,
} CpMultiplier;

/* "plain", "avx2" or "ifma". */
const char *cp_multiplier_name(CpMultiplier multiplier);

/* The last that the processor has, and none later than the one that COUNTERPOINT_KERNEL names. */
CpMultiplier cp_multiplier_best(void);
