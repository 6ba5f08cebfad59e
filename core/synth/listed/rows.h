/* From the best choices of a listing to an interval strategy. */
#pragma once

#include "core/synth/listed/listing.h"

/* A pure strategy of tied choices with few intervals, which never loops for ever on a tie and fits the guards
 * everywhere. Between and above the windows, rows run on as far as the guards let them. NULL if stopped. */
CpStrategy *cp_listing_strategy(const CpListing *listing, const CpFiniteSolution *solution,
                                const CpControl *control);

/* The same from the solution's own policy, with no use of ties. */
CpStrategy *cp_listing_strict_strategy(const CpListing *listing, const CpFiniteSolution *solution,
                                       const CpControl *control);
/* The same from any policy, which leaves a node free with CP_NO_INDEX. */
CpStrategy *cp_listing_strategy_of(const CpListing *listing, const guint *policy, const CpControl *control);
