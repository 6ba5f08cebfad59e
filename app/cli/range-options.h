/* The options by which `sweep` and `distribution` are given some numbers: a list, or a range. */
#pragma once

#include "app/cli/command.h"
#include "core/model/model.h"

#define CP_USUAL_POINTS 21

typedef struct {
    const char *list_option; /* its name */
    char *list, *from, *to, *step, *points;
    gboolean is_logarithmic;
} CpRangeOptions;

/* All but the list and the two ends, whose help is the command's own. */
#define CP_SPACING_OPTIONS(range)                                                                            \
    {"points",                                                                                               \
     0,                                                                                                      \
     0,                                                                                                      \
     G_OPTION_ARG_STRING,                                                                                    \
     &(range)->points,                                                                                       \
     "How many values (default: " G_STRINGIFY(CP_USUAL_POINTS) ")",                                          \
     "N"},                                                                                                   \
        {"step", 0, 0, G_OPTION_ARG_STRING, &(range)->step, "Or the distance between them", "EXPR"},         \
    {                                                                                                        \
        "log", 0, 0, G_OPTION_ARG_NONE, &(range)->is_logarithmic, "Space the points by equal factors", NULL  \
    }

gboolean cp_range_options_are_given(const CpRangeOptions *range);

/* The numbers, as cp_sweep_values_new() holds them; NULL if a fault was reported. `from` and `to` come in as
 * the default ends, and `kind` is whole where the points are to be. */
GArray *cp_range_options_read(const CpRangeOptions *range, fmpq_t from, fmpq_t to, const fmpq_t kind,
                              CpInvocation *invocation, const CpModel *model);
