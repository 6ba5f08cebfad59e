/* A figure whose arrows all lie in one lane is drawn as a birth-and-death chain is: jumps up arch over the
 * lane and jumps down hang under it, each around the shorter ones. */
#pragma once

#include "ui/draw/chain/scene/arrows.h"

/* Bends all the CpChainArrow of a layout so that each has room for its label at its top, with `gap` to
 * spare. Returns how far they and those labels reach from the lane's line. */
CpChainHeadroom cp_chain_nest(const CpChainLayout *layout, GPtrArray *arrows, double gap);
