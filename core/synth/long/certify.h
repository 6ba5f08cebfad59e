/* Finds a limit just above the value of a policy that no greedy step improves. It solves the game once more
 * with a bonus on every step, fits formulae to the values, and checks them. */
#pragma once

#include "core/synth/long/iterate.h"

typedef enum {
    CP_LONG_PROVED,
    CP_LONG_OUTDONE, /* it met a better policy, from which the iteration now goes on */
    CP_LONG_UNPROVED,
} CpLongProof;

typedef struct {
    int bits; /* of the relative gap; with 0, any finite limit will do */
    /* NULL, or for an average: a limit on the chance of never ending, from above if the average is positive
     * in the game and else from below. */
    const arf_struct *survival;
} CpLongAim;

/* `limit` bounds the game, and is lowered by whatever is proved. */
CpLongProof cp_long_certify(arf_t limit, CpLongIteration *plain, const CpLongAim *aim,
                            const CpControl *control);
