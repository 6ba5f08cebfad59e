/* Finds a limit just above the value of a policy that no greedy step improves. It solves the game once more
 * with a bonus on every step, fits formulae to the values, and checks them. */
#pragma once

#include "core/synth/long/iterate.h"

typedef enum {
    CP_LONG_PROVED,
    CP_LONG_OUTDONE, /* it met a better policy, from which the iteration now goes on */
    CP_LONG_UNPROVED,
} CpLongProof;

/* Aims at a relative gap of 2^-bits; with 0, any finite limit will do. `limit` bounds the game, and is
 * lowered by whatever is proved. */
CpLongProof cp_long_certify(arf_t limit, CpLongIteration *plain, int bits, const CpControl *control);
