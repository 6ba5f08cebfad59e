/* The columns that a chain keeps in view when it has too many, in the order in which they get room. */
#pragma once

#include "ui/draw/chain/run.h"

/* `landmarks`, of guint, gets the column unless it has it or is full. */
void cp_chain_add_landmark(GArray *landmarks, guint column);

/* After those that it holds, of which the start is the first: the ends, the first few and the last few jumps
 * of the run, the columns on either side of each cut, and then the neighbours of all those in turn. */
void cp_chain_choose_landmarks(GArray *landmarks, const CpChain *chain, const CpChainRun *run,
                               const guint8 *has_column);
