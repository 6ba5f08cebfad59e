/* Bends a figure's arrows and places their labels together, so that each label has clear paper beside its own
 * arrow. */
#pragma once

#include "ui/draw/chain/scene/arrows.h"

/* Takes all the CpChainArrow of a layout, and keeps the best of one or more attempts, which are always the
 * same. Returns how tangled they still are: about 2 for each crossing, and far more for a label that is
 * missing or on a line. */
double cp_chain_untangle(const CpChainLayout *layout, GPtrArray *arrows, guint n_attempts);
