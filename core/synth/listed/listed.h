/* The best of all strategies of a model that is small enough to list. */
#pragma once

#include "core/synth/listed/extent.h"
#include "core/synth/standing/standing.h"

/* FALSE if it ran out of time, which it may do a little before the control stops. */
gboolean cp_listed_solve(CpStanding *standing, const CpExtent *extent, const CpControl *control);

/* Whether a strategy is small enough for the engine to evaluate at little cost. */
gboolean cp_engine_is_quick(const CpStrategy *strategy);

/* For so many digits, and with that budget for fractions if the listing is small enough for it. */
CpFiniteGoal cp_listed_goal(const CpListing *listing, guint digits, gsize exact_work);

/* Whether a wider listing has moved a limit by less than the gap. It is only a guess at when to stop. */
gboolean cp_limit_is_as_before(const CpValue *before, const CpValue *limit, const fmpq_t gap);
