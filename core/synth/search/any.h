/* The class of all strategies, as a synthesis. */
#pragma once

#include "core/synth/class/request.h"
#include "core/synth/standing/standing.h"

/* The comparison of a threshold that is to be decided must point the way of the question's direction. */
CpSynthesis *cp_synthesise_any(const CpModel *model, const CpQuestion *question,
                               const CpSynthOptions *options, const CpControl *control);

/* Where a search of all strategies stands, with a copy of its strategy. */
CpSynthesis *cp_synthesis_of_standing(const CpStanding *standing);
