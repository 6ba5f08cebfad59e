/* The block of a long run of one kernel, from a ladder that has forgotten. Past the ladder, its cost is that
 * of the square of the phases, whatever its length. */
#pragma once

#include "core/chain/blocks/block.h"
#include "core/chain/blocks/ladder.h"

/* In balls, or in floats of the ladder's precision. NULL if the run is too short for the ladder to forget in.
 */
CpBlock *cp_long_block_new(CpLadder *ladder, const fmpz_t length, CpArith *arith);
