/* The options that name a class of strategies. */
#pragma once

#include "app/cli/command.h"
#include "core/synth/class/strategy-class.h"

/* clang-format off */
#define CP_CLASS_OPTIONS(given)                                                                              \
    {"partition", 0, 0, G_OPTION_ARG_STRING, &(given)->partition,                                            \
     "Strategies on these intervals, as in '1..7, 8..'", "SPEC"},                                            \
    {"intervals", 0, 0, G_OPTION_ARG_STRING, &(given)->intervals,                                            \
     "Strategies on every partition into at most D intervals", "D"},                                         \
    {"size", 0, 0, G_OPTION_ARG_STRING, &(given)->size, "whose finite intervals hold at most N values", "N"},\
    {"cyclic", 0, 0, G_OPTION_ARG_NONE, &(given)->cyclic, "and which repeat from 1", NULL},                  \
    {"randomised", 0, 0, G_OPTION_ARG_NONE, &(given)->randomised, "Let strategies mix actions", NULL},       \
    {"randomized", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, &(given)->randomised, NULL, NULL}
/* clang-format on */

gboolean cp_class_options_are_given(const CpClassRequest *given);

/* NULL if a fault was reported. */
CpStrategyClass *cp_class_options_read(const CpClassRequest *given, CpInvocation *invocation,
                                       const CpModel *model);
