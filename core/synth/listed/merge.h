/* The pure strategy with the fewest intervals that takes an allowed action everywhere. Each row runs on for
 * as long as every state has an action that was allowed all along, and no other way of cutting needs fewer.
 */
#pragma once

#include "core/model/model.h"

typedef struct CpMerger CpMerger;

CpMerger *cp_merger_new(const CpModel *model);
void cp_merger_free(CpMerger *merger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpMerger, cp_merger_free)

/* Allows an action, for the next call of cp_merger_advance(). Calls rise by state and then by action. A state
 * that is allowed nothing has no choice there. */
void cp_merger_allow(CpMerger *merger, guint state, guint action);
/* Allows all that a state offers, if that is a choice. */
void cp_merger_allow_offered(CpMerger *merger, guint state, const fmpz_t counter);
/* What was allowed holds from this counter value to that of the next call. The first is the model's lowest.
 */
void cp_merger_advance(CpMerger *merger, const fmpz_t from);

/* Ends the last row. Only the two functions below may follow. */
void cp_merger_close(CpMerger *merger);
CpStrategy *cp_merger_strategy(const CpMerger *merger);
/* The same rows with a period, if that would save many, else NULL. It may differ within the last
 * row, and need not fit the guards. */
CpStrategy *cp_merger_repeating(const CpMerger *merger);
