/* A block is a range of counter values seen from outside: entered at either end, left at either end. Two
 * stack into one, so a range of any length is a few powers of two of a step, or of a period. */
#pragma once

#include "core/chain/solve/walk.h"

typedef struct {
    CpMatrix *entered[2]; /* by the direction of the jump into it */
    /* The error of both together, whose own is 0: the two passages of a stack share what they are made of,
     * and counting that once loses one bit a doubling instead of log2(3). */
    double error;
} CpBlock;

/* The blocks of one walk in one arithmetic, each made once. */
typedef struct CpBlocks CpBlocks;

CpBlocks *cp_blocks_new(const CpWalk *walk, CpArith *arith);
void cp_blocks_free(CpBlocks *blocks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpBlocks, cp_blocks_free)

CpArith *cp_blocks_arith(const CpBlocks *blocks);

/* Whether an operation is long enough to be worth a second thread. */
gboolean cp_blocks_use_threads(const CpBlocks *blocks);

const CpMatrix *cp_blocks_step(CpBlocks *blocks, guint kernel);

/* Borrowed blocks that cover the values from..to, from the bottom up; none if the range is empty. */
GPtrArray *cp_blocks_cover(CpBlocks *blocks, const fmpz_t from, const fmpz_t to);

/* What becomes of a play that jumps into the cover in this direction, if `beyond` tells what follows it. */
CpMatrix *cp_blocks_lead_to(const CpBlocks *blocks, const GPtrArray *cover, CpJumpDirection direction,
                            const CpMatrix *beyond);

/* For a walk that repeats the last `period` values up to `counter`: the block of all but the last of them, or
 * NULL if there are none; and the step from `counter` to one period below or above. */
const CpBlock *cp_blocks_period_gap(CpBlocks *blocks, const fmpz_t counter, const fmpz_t period);
CpMatrix *cp_blocks_period_step(CpBlocks *blocks, const fmpz_t counter, const fmpz_t period);
