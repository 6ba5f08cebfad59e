/* The jumps of 1, 2, 4, ... counter values under one kernel, in floats, up to one that has forgotten where it
 * began. Each is placed by the lowest value that it may visit. */
#pragma once

#include "core/chain/blocks/factors.h"

typedef enum {
    CP_FORGET_WHERE_IT_PAYS,
    CP_FORGET_NEVER,
    CP_FORGET_EAGERLY, /* for tests: in any walk, and at a great cost in accuracy */
} CpForgetting;

typedef struct {
    const CpWalk *walk;
    CpForgetting forgetting;
    CpArith floats;
    GPtrArray *rungs;
    CpFactors *factors; /* of the last rung, once it has them */
    gboolean is_hopeless;
    CpMatrix *climbs[2]; /* see below */
} CpLadder;

/* Its memory counts as that of the arithmetic that uses it. */
CpLadder *cp_ladder_new(const CpWalk *walk, guint kernel, CpForgetting forgetting, slong precision,
                        CpArith *user);
void cp_ladder_free(CpLadder *ladder);

/* Whether a run of this length under this walk is worth a ladder at all. */
gboolean cp_ladder_may_pay(const CpWalk *walk, CpForgetting forgetting, const fmpz_t length);

/* Rises until it has factors, or its jump would be longer than `max_jump`. Returns whether it has factors for
 * a jump no longer than that. */
gboolean cp_ladder_rise(CpLadder *ladder, const fmpz_t max_jump);

static inline guint cp_ladder_height(const CpLadder *ladder)
{
    return ladder->rungs->len - 1;
}

/* A cell is the values between two that are a whole last jump apart. This tells how a play leaves one, from
 * `offset` values above its lower end, if it got there as the passage `arrivals` says. It is placed by the
 * cell's lowest value. */
CpMatrix *cp_ladder_leave_cell(const CpLadder *ladder, const CpMatrix *arrivals, const fmpz_t offset);
/* The same for every phase that jumps into a cell in this direction. Borrowed. */
const CpMatrix *cp_ladder_climb(CpLadder *ladder, CpJumpDirection direction);
