/* Whether any member of a family can be perfect: reach the value 1 or, under min, 0. Such a member never
 * comes to a node from which the relaxation is not, and then neither does a member that keeps to one corner
 * of each of its mixes. So it is enough to follow the play and backtrack over corners, which is far quicker
 * than solving a relaxation at each step. */
#pragma once

#include "core/synth/relax/relaxation.h"

typedef enum {
    CP_SAFETY_NONE,
    CP_SAFETY_FOUND, /* a member that may be perfect */
    CP_SAFETY_UNKNOWN,
} CpSafety;

/* Takes a relaxation that has a relaxed MDP. If found, `regrets` gets 1 for each choice that the member
 * shuns. */
CpSafety cp_safety_search(double *regrets, const CpFamily *family, CpRelaxation *relaxation);

/* Whether chance plays no part, so that a pure member that is not perfect has the worst value. */
gboolean cp_relaxed_is_deterministic(const CpRelaxedMdp *relaxed);
