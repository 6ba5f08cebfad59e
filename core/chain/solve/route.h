/* The ways to the fates of some starts, and the choice among them by cost. A route keeps what one arithmetic
 * finds out for the next. */
#pragma once

#include "core/chain/blocks/precision.h"
#include "core/chain/solve/hubs.h"

typedef enum {
    CP_ROUTE_CHEAPEST,
    /* The others are there to compare with. */
    CP_ROUTE_BLOCKS,     /* with no shortcut */
    CP_ROUTE_FORGETTING, /* blocks, and long ones as CP_FORGET_EAGERLY says */
    CP_ROUTE_SHORTCUTS,  /* a one-way walk or a window wherever it applies, else blocks */
} CpSolverRoute;

typedef struct CpRouter CpRouter;

/* It borrows the process and the starts, of which there is at least one. NULL with CP_ERROR_STOPPED or
 * CP_ERROR_LIMIT. */
CpRouter *cp_router_new(const CpProcess *process, const CpStarts *starts, CpSolverRoute route,
                        const CpControl *control, GError **error);
void cp_router_free(CpRouter *router);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpRouter, cp_router_free)

CpPrecision cp_router_precision(const CpRouter *router, guint digits);

/* A row of sinks and tallies for each start. Meaningless, or NULL, if the arithmetic fails. */
CpMatrix *cp_router_solve(CpRouter *router, CpArith *arith);

gboolean cp_router_is_doubtful(const CpRouter *router);
