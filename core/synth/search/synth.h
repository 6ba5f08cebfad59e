/* Searching a class of interval strategies for the best one, or for one that meets the threshold. */
#pragma once

#include "core/synth/class/request.h"

/* Takes a sound model. Stopping still gives a result; NULL, with CP_ERROR_INVALID and a message that says
 * what to change, means that the request is malformed. */
CpSynthesis *cp_synthesise(const CpModel *model, const CpQuestion *question,
                           const CpStrategyClass *strategy_class, const CpSynthOptions *options,
                           const CpControl *control, GError **error);
