/* The best of all strategies where the counter never rises and the start is too high to list. Above the last
 * cut all counter values behave alike. So if p more of them add at most c to the optimum from every state, at
 * as many neighbouring values as a step can cross, then they do so at every higher value too. */
#pragma once

#include "core/synth/standing/standing.h"

/* `width` is the widest update. It does nothing where the model is of another kind. */
void cp_horizon_solve(CpStanding *standing, guint width, const CpControl *control);
