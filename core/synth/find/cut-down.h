/* From a strategy that has too many intervals, or cuts in the wrong places, to a member of a family. */
#pragma once

#include "core/synth/find/worker.h"

/* A pure candidate on the strategy's own partition, which need not be of the class. */
CpCandidate *cp_candidate_of_strategy(const CpProblem *problem, const CpStrategy *strategy);

/* `base`, but as `patch` from `from` to `to` (NULL for no end), in one state or with CP_NO_INDEX in all.
 * Neither may repeat. NULL where guards forbid the result. */
CpCandidate *cp_candidate_patch(const CpCandidate *base, const CpCandidate *patch, guint state,
                                const fmpz_t from, const fmpz *to);

/* A member of the class with its cuts in the family's ranges, and its score. It keeps those of the source's
 * cuts that gain most, one after another, while the worker's budget lasts. With `keeps_cores`, an interval
 * that has a core takes the source's choices there. NULL if guards leave none. */
CpCandidate *cp_cut_down(arf_t score, CpWorker *worker, const CpFamily *family, const CpCandidate *source,
                         gboolean keeps_cores);
