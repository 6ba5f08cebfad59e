/* The best of all strategies from the counter values near the start alone, for a counter too long to list. A
 * play that leaves them is given the best value that it could have, which makes the optimum of the listing a
 * limit. That limit is tight where such plays are rare or discounted, or do get that value. */
#pragma once

#include "core/synth/standing/standing.h"

/* FALSE if it ran out of time. It first tries horizon.h, and else gives up at once on an average, and on a
 * total to maximise with no discount. */
gboolean cp_nearby_solve(CpStanding *standing, const CpControl *control);

/* The most by which one step moves the counter, resets aside; at least 1. */
guint cp_widest_update(const CpModel *model);
