/* A block is a range of counter values seen from outside: entered at either end, left at either end. */
#pragma once

#include "core/chain/blocks/walk.h"

typedef struct {
    CpMatrix *entered[2]; /* by the direction of the jump into it; placed by its lowest value */
    fmpz_t length;
    /* The error of both together, whose own is 0: the two passages of a stack share what they are made of,
     * and counting that once loses one bit a doubling instead of log2(3). */
    double error;
} CpBlock;

/* Takes the passages, whose errors it adds to that of what they share. */
CpBlock *cp_block_new(CpMatrix *falling, CpMatrix *rising, double shared_error, const fmpz_t length);
CpBlock *cp_block_copy(const CpBlock *block);
void cp_block_free(CpBlock *block);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpBlock, cp_block_free)

/* The block of a single value, for a walk whose values lie `spacing` apart. */
CpBlock *cp_block_of_step(const CpWalk *walk, const CpMatrix *step, const fmpz_t spacing);
CpBlock *cp_block_stack(const CpWalk *walk, const CpBlock *lower, const CpBlock *upper);

/* What becomes of a play that jumps into the block in this direction, if its lowest value is `lowest` and
 * `beyond` tells what follows it. */
CpMatrix *cp_block_lead_to(const CpWalk *walk, const CpBlock *block, const fmpz_t lowest,
                           CpJumpDirection direction, const CpMatrix *beyond);

/* Whether an operation on blocks is long enough to be worth a second thread. */
gboolean cp_blocks_use_threads(const CpWalk *walk, const CpArith *arith);
