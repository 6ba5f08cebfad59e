/* Which of a chain's jumps get an arrow while no configuration is in focus. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

enum {
    CP_CHAIN_DENSE_REACH = 260 /* a crowded chain has no longer arrows */
};

/* Dense, and with many lanes: too many arrows to bend or to label. */
gboolean cp_chain_is_crowded(const CpChainLayout *layout);

typedef struct {
    CpJump jump;
    CpValue *sum; /* for the caller to free: NULL, or the probability of several jumps into one fold */
} CpChosenJump;

/* Of CpChosenJump: those from a detailed slot. For the first slot of a closed fold, a few of those that leave
 * the fold, so that no column beside it seems cut off. */
GArray *cp_chain_choose_jumps(const CpChainLayout *layout, guint slot);
