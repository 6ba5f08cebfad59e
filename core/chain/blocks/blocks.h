/* Blocks for any range of a process's counter. Two stack into one, so a range of any length is a few powers
 * of two of a step, or of a period; or a single long block, where the walk forgets. */
#pragma once

#include "core/chain/blocks/long-block.h"

/* The blocks of one walk in one arithmetic, each made once. */
typedef struct CpBlocks CpBlocks;

CpBlocks *cp_blocks_new(const CpWalk *walk, CpArith *arith);
void cp_blocks_free(CpBlocks *blocks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpBlocks, cp_blocks_free)

CpArith *cp_blocks_arith(const CpBlocks *blocks);

void cp_blocks_set_forgetting(CpBlocks *blocks, CpForgetting forgetting);

const CpMatrix *cp_blocks_step(CpBlocks *blocks, guint kernel);

typedef struct {
    GPtrArray *blocks; /* from the bottom up */
    GPtrArray *own;    /* those of them that were made for it alone */
    fmpz_t from, end;  /* its first value, and one past its last */
} CpCover;

/* Blocks that cover the values from..to; none if the range is empty. */
CpCover *cp_blocks_cover(CpBlocks *blocks, const fmpz_t from, const fmpz_t to);
void cp_cover_free(CpCover *cover);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpCover, cp_cover_free)

/* What becomes of a play that jumps into the cover in this direction, if `beyond` tells what follows it. Both
 * stand where they are on the counter: their tallies are the first of each series. */
CpMatrix *cp_blocks_lead_to(const CpBlocks *blocks, const CpCover *cover, CpJumpDirection direction,
                            const CpMatrix *beyond);

/* For a walk that repeats the last `period` values up to `counter`: the block of all but the last of them, or
 * NULL if there are none; and the step from `counter` to one period below or above, placed by the former. */
const CpBlock *cp_blocks_period_gap(CpBlocks *blocks, const fmpz_t counter, const fmpz_t period);
CpMatrix *cp_blocks_period_step(CpBlocks *blocks, const fmpz_t counter, const fmpz_t period);
