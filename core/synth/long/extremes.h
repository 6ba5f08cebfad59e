/* No ceiling comes within a relative gap of 0 or of infinity, and none bounds an average that only some plays
 * live to earn. These are the other questions whose limits settle such a one. */
#pragma once

#include "core/synth/long/game.h"

/* Whether no move earns more than 0 anywhere. */
gboolean cp_long_never_earns(const CpLongGame *game);

/* A total that is finite only if every strategy reaches the goal, before the barrier, in a finite expected
 * time. */
CpQuestion *cp_long_ask_time(const CpQuestion *question);
/* The total of an average's reward. If it is bounded, the average is at best 0. */
CpQuestion *cp_long_ask_total(const CpQuestion *question);
/* The chance of missing a total's goal. */
CpQuestion *cp_long_ask_miss(const CpQuestion *question);
/* One minus a probability, in the other sense. */
CpQuestion *cp_long_ask_complement(const CpQuestion *question);
/* The total with a discount, which is 0 only if nothing is ever earned. */
CpQuestion *cp_long_ask_discounted(const CpQuestion *question);
/* The chance that the play never ends. NULL if none can. */
CpQuestion *cp_long_ask_survival(const CpModel *model, const CpQuestion *question, CpDirection direction);
