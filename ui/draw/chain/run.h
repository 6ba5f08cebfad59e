/* The run of doubling jumps that a picture keeps in view, since it shows why so few columns are enough. */
#pragma once

#include "core/chain/compressed/compressed.h"

/* From one end of a piece, each column jumps to the next, up to the middle one, which jumps out of it. */
typedef struct {
    guint n_jumps; /* 0 where no run is long enough to be worth showing */
    guint first, middle, landing;
    CpJumpDirection direction;
} CpChainRun;

/* `has_direction`, at [column * 2 + direction], tells which jumps count. */
CpChainRun cp_chain_find_run(const CpChain *chain, const guint8 *has_direction);

/* The column of its jump number `index`, from 0. */
static inline guint cp_chain_run_column(const CpChainRun *run, guint index)
{
    return run->direction == CP_JUMP_UP ? run->first + index : run->first - index;
}

static inline gboolean cp_chain_run_has(const CpChainRun *run, guint column, CpJumpDirection direction)
{
    return run->n_jumps > 0 && direction == run->direction && column >= MIN(run->first, run->middle) &&
           column <= MAX(run->first, run->middle);
}
