/* What stands between the brackets of a P operator. */
#pragma once

#include "core/exchange/prism/language/property.h"

/* Sets the measure, the goal, the barrier and the window. */
void cp_prism_parse_path(CpPrismCursor *cursor, CpPrismProperty *property);

/* `{"name"}` or `{2}`. */
CpPrismRewardName cp_prism_parse_reward_name(CpPrismCursor *cursor);

/* Fails if another operator comes before the bracket that is open here closes. */
void cp_prism_refuse_nesting(CpPrismCursor *cursor);
