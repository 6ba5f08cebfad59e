/* Looking into the strategies of a sound model. Each function returns FALSE if it was stopped or met a limit;
 * the samples that it handed over until then stand. */
#pragma once

#include "core/explore/sample.h"

/* A bar for each way in which a play from the start can end, and one for never ending. */
gboolean cp_explore_endings(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                            const CpSink *sink, GError **error);

/* A series for each strategy that has no fault: its value from a state, against the starting counter, which
 * is shifted by the counter's offset. */
gboolean cp_explore_curves(const CpModel *model, const CpQuestion *question, guint state,
                           gboolean is_logarithmic, const CpSink *sink, GError **error);

/* A bar for each of the first `most` strategies, whose x is its index. One that has a fault is a gap. */
gboolean cp_explore_strategies(const CpModel *model, const CpQuestion *question, guint most,
                               const CpSink *sink, GError **error);

typedef enum {
    CP_OFFER_NOWHERE,
    CP_OFFER_IN_PART,
    CP_OFFER_THROUGHOUT,
} CpOffer;

/* Where in an interval cp_edit_choose() could put each action of the state. Free it with g_free(). */
CpOffer *cp_cell_offers(const CpModel *model, const CpPartition *partition, guint interval, guint state);

#define CP_SERIES_CHOSEN "chosen now"
#define CP_SERIES_ALTERNATIVE "alternative"

/* A bar for each action on offer in a cell of cp_drawn_partition(): the value if cp_edit_choose() put it
 * there. Its x is the action's index; a mix that the cell now holds comes after them all. */
gboolean cp_explore_alternatives(const CpModel *model, const CpQuestion *question, guint interval,
                                 guint state, const CpSink *sink, GError **error);

/* Round counter values spread over the extent, its ends, the start, and both sides of each cut; rising. */
GArray *cp_curve_counters(const CpModel *model, const CpQuestion *question, const CpPartition *partition,
                          const fmpz_t extent, gboolean is_logarithmic);
