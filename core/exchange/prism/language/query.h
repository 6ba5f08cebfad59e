/* A property resolved against its program. */
#pragma once

#include "core/exchange/prism/language/program.h"
#include "core/exchange/prism/language/property.h"

typedef enum {
    CP_EVENT_GOAL,
    CP_EVENT_BARRIER,
    CP_EVENT_START,
    CP_N_EVENTS,
} CpPrismEvent;

typedef struct {
    const CpPrismProperty *property;
    const char *name;                       /* of its question */
    const CpPrismExpr *events[CP_N_EVENTS]; /* each may be NULL, as may all below */
    const CpPrismRewards *reward;           /* NULL also for `time` */
    const CpPrismExpr *threshold;
    /* The window becomes the counter. It runs down by one each step, or by what `clock` earns. */
    const CpPrismExpr *earliest, *latest;
    const CpPrismRewards *clock;
} CpPrismQuery;

/* NULL if the context fails. */
CpPrismQuery *cp_prism_query_new(CpPrismContext *context, CpPrismProgram *program,
                                 const CpPrismProperty *property);

gboolean cp_prism_query_is_timed(const CpPrismQuery *query);
/* Whether one counter serves both. */
gboolean cp_prism_queries_agree(const CpPrismQuery *a, const CpPrismQuery *b);
/* Whether a play that stays for ever goes on earning, with no goal to make that infinite. */
gboolean cp_prism_query_is_endless(const CpPrismQuery *query);
