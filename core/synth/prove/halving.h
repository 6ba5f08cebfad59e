/* Where to divide the range of a cut. What matters is often its distance from an end of the counter, the
 * start, a reset or a guard, so near those the orders of magnitude are halved first. */
#pragma once

#include "core/synth/class/problem.h"

/* Sets the last value of the lower part. `hint` is NULL, or has the cuts of a strategy that is to be ruled
 * out. */
void cp_halve_range(fmpz_t middle, const CpProblem *problem, const fmpz_t low, const fmpz_t high,
                    const CpPartition *hint);
