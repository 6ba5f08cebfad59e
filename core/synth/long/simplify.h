/* Fewer intervals for a strategy that is already within the gap. */
#pragma once

#include "core/synth/long/values.h"
#include "core/synth/standing/standing.h"

/* Lets rows run on through actions that lose under 2^-bits of the value. Such ties may close a loop, so the
 * engine compares the result with the standing's strategy, from the start and from every state at its cuts.
 */
void cp_long_simplify(CpStanding *standing, const CpLongValues *values, int bits, const CpControl *control);
