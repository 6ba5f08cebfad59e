/* What can become of a play that has climbed past the top of the ladder. */
#pragma once

#include "core/chain/tail/drift.h"

/* `rung` is a step of balls, longer than there are phases. The result encloses, for each phase entered from
 * below at a positive multiple of that length, how the play comes down to 0 or which sink takes it. */
CpMatrix *cp_remainder_enclose(const CpWalk *walk, const CpDrift *drift, const CpMatrix *rung);
