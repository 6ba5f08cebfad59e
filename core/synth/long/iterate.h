/* Policy iteration on intervals. */
#pragma once

#include "core/synth/long/pace.h"

typedef enum {
    CP_LONG_IMPROVED,
    CP_LONG_CONVERGED,
    CP_LONG_DIVERGED, /* see cp_long_values_new() */
    CP_LONG_STUCK,    /* too many rounds or intervals, or stopped */
} CpLongProgress;

typedef struct {
    CpLongBlocks *blocks;
    int bits; /* for cp_long_choose() */
    GArray *hints;
    GArray *policy;
    CpLongValues *values; /* of the policy; NULL before the first round, and after it diverges */
    CpLongPlace trouble;
    CpLongPace pace;
    guint n_rounds;
} CpLongIteration;

/* Takes the blocks. */
CpLongIteration *cp_long_iteration_new(CpLongBlocks *blocks, int bits);
void cp_long_iteration_free(CpLongIteration *iteration);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpLongIteration, cp_long_iteration_free)

/* Takes a policy to go on from, and evaluates it. */
CpLongProgress cp_long_iteration_start(CpLongIteration *iteration, GArray *policy, const CpControl *control);
CpLongProgress cp_long_iteration_step(CpLongIteration *iteration, const CpControl *control);
