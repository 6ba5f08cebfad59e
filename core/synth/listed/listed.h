/* The best of all strategies of a model that is small enough to list. */
#pragma once

#include "core/synth/listed/extent.h"
#include "core/synth/standing/reasons.h"
#include "core/synth/standing/standing.h"

void cp_listed_solve(CpStanding *standing, const CpExtent *extent, const CpControl *control);

/* Whether a strategy is small enough for the engine to evaluate at little cost. */
gboolean cp_engine_is_quick(const CpStrategy *strategy);

/* The extent must hold every state at the counter values. NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpReasons *cp_listed_reasons(const CpModel *model, const CpQuestion *question, const CpExtent *extent,
                             const fmpz *counters, guint n_counters, guint digits, const CpControl *control,
                             GError **error);
