/* Looks for a good strategy without proving anything, for as long as a lane's budget lasts. */
#pragma once

#include "core/synth/lane.h"

/* Climbs from the lane's best strategy if `from_best`, and then from random changes of it and fresh starts.
 * `whole` is the family of the class, with the most intervals. */
void cp_find(CpLane *lane, const CpFamily *whole, gboolean from_best, GRand *rand);
