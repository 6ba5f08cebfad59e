/* Where a window is the counter and only probabilities are asked, most of a large model never matters: a
 * state is not reached before some step, and after another it is too late for any goal. */
#pragma once

#include "core/exchange/prism/space/space.h"

/* If that is worth the loss of the window's constants, which it pins: sets the space's horizon and each
 * state's `timely`, and puts one last state in the place of all that are never timely. */
void cp_prism_trim_to_horizon(CpPrismSpace *space);
