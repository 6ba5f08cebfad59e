#include "core/chain/solve/route.h"

#include <math.h>

#include "core/arith/sparse/iterate.h"
#include "core/arith/sparse/reach.h"
#include "core/chain/solve/one-way.h"
#include "core/chain/solve/unrolled.h"
#include "core/chain/solve/vicinity.h"

/* Rough costs in nanoseconds, by which the route is chosen. */
static const double EDGE_COST = 1000, SPARSE_STEP_COST = 60, DENSE_STEP_COST = 1.5, MATRIX_ENTRY_COST = 60,
                    MATRIX_COST = 4000, ITERATED_EDGE_COST = 3000;
/* Blocks that cost less than this are kept, since only they give fractions. */
static const double COST_WORTH_A_SHORTCUT = 1e8;
/* A ladder that forgets costs about as much as so many doublings of a block, in time and in memory. */
static const double FORGETTING_DOUBLINGS = 9;
/* An attempt that will probably fail gets this share of what blocks would cost. */
static const double HOPEFUL_SHARE = 0.03;
static const double MAX_EDGES = 4e6, QUICK_SPARSE_STEPS = 3e6;

struct CpRouter {
    const CpProcess *process;
    const CpStarts *starts;
    GArray *points; /* the counter values of the starts and of the hubs */

    CpForgetting forgetting;
    CpWalk *walk;     /* NULL if there are too many phases */
    GError *too_wide; /* which this then says */
    CpTail *tail;
    double cost_of_blocks;

    /* At most one of these three is set, where it is cheaper than blocks. */
    gboolean is_one_way;
    CpVicinity *vicinity;
    CpUnrolled *unrolled;
    /* Iterating is tried where eliminating is slow, and until it has failed. */
    gboolean may_iterate, is_elimination_slow;
};

static const fmpz *highest_point(const CpRouter *self)
{
    return &g_array_index(self->points, fmpz, self->points->len - 1);
}

static double count_doublings(const CpRouter *self)
{
    const CpProcess *process = self->process;
    double count = process->is_bounded ? 0 : 10;
    cp_auto_fmpz(length);
    for (const CpStretch *stretch = process->stretches; stretch < process->stretches + process->n_stretches;
         stretch++) {
        fmpz_sub(length, stretch->is_open ? highest_point(self) : stretch->to, stretch->from);
        const gboolean forgets =
            !stretch->is_periodic && cp_ladder_may_pay(self->walk, self->forgetting, length);
        count += 1 + (forgets ? FORGETTING_DOUBLINGS : (double)fmpz_bits(length));
        for (guint r = 0; stretch->is_periodic && r < stretch->n_runs; r++)
            count += (double)fmpz_bits(stretch->runs[r].length);
    }
    return count + self->points->len;
}

static double cost_of_blocks(const CpRouter *self)
{
    if (self->walk == NULL)
        return INFINITY;
    const CpProcess *process = self->process;
    const double n = cp_walk_width(self->walk) / 2.0 + 1;
    const double wide = n + (process->n_hubs + process->n_sinks + cp_tallies_count(&process->tallies)) / 2.0;
    return count_doublings(self) * (MATRIX_COST + 15 * n * wide * (n * DENSE_STEP_COST + MATRIX_ENTRY_COST)) +
           pow(process->n_hubs, 3) * DENSE_STEP_COST;
}

static CpPrecision precision_of_blocks(const CpRouter *self, guint digits)
{
    return cp_precision_start(digits, cp_process_counter_bits(self->process, highest_point(self)),
                              self->walk->n_level);
}

/* Refuses at once what floats would refuse only after the Booleans had taken their time. */
static gboolean check_room_for_blocks(const CpRouter *self, GError **error)
{
    const fmpz *highest = self->process->is_bounded ? self->process->bound : highest_point(self);
    const double n_blocks = CLAMP((double)fmpz_bits(highest) - 4, 4, FORGETTING_DOUBLINGS),
                 width = cp_walk_width(self->walk);
    const CpPrecision precision = precision_of_blocks(self, 1);
    CpArith floats = cp_precision_arith(&precision, NULL);
    cp_arith_has_room(&floats, n_blocks * width * width);
    return cp_arith_check(&floats, error);
}

static void try_vicinity(CpRouter *self, double max_edges, const CpControl *control)
{
    if (self->starts->n_counters * self->starts->n_states == 1 && self->process->n_sinks == 2 &&
        cp_tallies_count(&self->process->tallies) == 0)
        self->vicinity = cp_vicinity_new(self->process, self->starts, max_edges, control);
}

static void look_for_cheaper(CpRouter *self, const CpControl *control)
{
    const CpProcess *process = self->process;
    const double budget = self->cost_of_blocks;
    const double n_configurations =
        process->is_bounded ? fmpz_get_d(process->bound) * process->n_states : INFINITY;
    const double n_edges = process->n_kernels == 1
                               ? n_configurations / process->n_states * cp_kernel_n_moves(process->kernels[0])
                               : n_configurations;
    self->is_one_way = budget > COST_WORTH_A_SHORTCUT && n_edges * EDGE_COST > COST_WORTH_A_SHORTCUT / 10 &&
                       cp_is_one_way(process, self->starts);
    if (self->is_one_way)
        return;
    /* Below a large bound, or none, the start seldom reaches few configurations. */
    const gboolean is_small = n_configurations < MAX_EDGES;
    const double max_edges = MIN(budget / EDGE_COST * (is_small ? 1 : HOPEFUL_SHARE), MAX_EDGES);
    if (!is_small && budget > 10 * COST_WORTH_A_SHORTCUT)
        try_vicinity(self, max_edges, control);
    if (self->vicinity == NULL)
        self->unrolled = cp_unrolled_new(process, self->starts, CP_ANY_RADIUS, max_edges, control);
    if (self->unrolled == NULL)
        return;
    self->may_iterate = self->unrolled->edges->len * ITERATED_EDGE_COST < budget;
    self->is_elimination_slow = self->may_iterate && cp_unrolled_fill(self->unrolled) > QUICK_SPARSE_STEPS;
}

static gboolean has_shortcut(const CpRouter *self)
{
    return self->is_one_way || self->vicinity != NULL;
}

CpRouter *cp_router_new(const CpProcess *process, const CpStarts *starts, CpSolverRoute route,
                        const CpControl *control, GError **error)
{
    g_autoptr(CpRouter) self = g_new0(CpRouter, 1);
    self->process = process;
    self->starts = starts;
    self->points = cp_hubs_counters(process, starts);
    self->forgetting = route == CP_ROUTE_CHEAPEST     ? CP_FORGET_WHERE_IT_PAYS
                       : route == CP_ROUTE_FORGETTING ? CP_FORGET_EAGERLY
                                                      : CP_FORGET_NEVER;
    self->walk = cp_hubs_walk(process, starts, &self->too_wide);
    self->cost_of_blocks = cost_of_blocks(self);
    if (route == CP_ROUTE_CHEAPEST)
        look_for_cheaper(self, control);
    if (route == CP_ROUTE_SHORTCUTS)
        self->is_one_way = cp_is_one_way(process, starts);
    if (route == CP_ROUTE_SHORTCUTS && !self->is_one_way)
        try_vicinity(self, MAX_EDGES, control);
    if (!cp_control_check(control, error))
        return NULL;
    if (has_shortcut(self) || self->unrolled != NULL)
        return g_steal_pointer(&self);
    if (self->walk == NULL)
        g_propagate_error(error, g_steal_pointer(&self->too_wide));
    return self->walk != NULL && check_room_for_blocks(self, error) ? g_steal_pointer(&self) : NULL;
}

void cp_router_free(CpRouter *router)
{
    if (router == NULL)
        return;
    cp_vicinity_free(router->vicinity);
    cp_unrolled_free(router->unrolled);
    cp_tail_free(router->tail);
    cp_walk_free(router->walk);
    g_clear_error(&router->too_wide);
    g_array_unref(router->points);
    g_free(router);
}

CpPrecision cp_router_precision(const CpRouter *router, guint digits)
{
    if (has_shortcut(router))
        return cp_precision_start(digits, 16, 1);
    if (router->unrolled != NULL)
        return cp_precision_start(digits, g_bit_storage(router->unrolled->chain.n_nodes), 8);
    return precision_of_blocks(router, digits);
}

static gboolean is_rounded(const CpArith *arith)
{
    return arith->kind == CP_ARITH_FLOAT || arith->kind == CP_ARITH_BALL;
}

/* NULL if it turns out dearer than blocks, or the arithmetic fails. */
static CpMatrix *solve_unrolled(CpRouter *self, CpArith *arith)
{
    const CpUnrolled *unrolled = self->unrolled;
    const CpSparseChain *chain = &unrolled->chain;
    if (arith->kind == CP_ARITH_BOOLEAN)
        return cp_sparse_reach(arith, chain, unrolled->starts, unrolled->n_starts);
    cp_control_report(arith->control, "Solving the unrolled chain", -1);
    CpMatrix *fates = NULL;
    if (self->may_iterate && is_rounded(arith)) {
        if (!self->is_elimination_slow)
            fates = cp_sparse_solve(arith, chain, unrolled->starts, unrolled->n_starts,
                                    QUICK_SPARSE_STEPS + 4.0 * unrolled->edges->len);
        self->is_elimination_slow = fates == NULL;
        if (fates == NULL)
            fates = cp_sparse_iterate(arith, chain, unrolled->starts, unrolled->n_starts);
        if (fates != NULL || cp_arith_failure(arith) != CP_FAILURE_NONE)
            return fates;
        self->may_iterate = FALSE;
    }
    return cp_sparse_solve(arith, chain, unrolled->starts, unrolled->n_starts,
                           self->cost_of_blocks / SPARSE_STEP_COST / 2);
}

/* NULL where it has nothing to offer this arithmetic. */
static CpMatrix *take_shortcut(CpRouter *self, CpArith *arith)
{
    if (arith->kind != CP_ARITH_BOOLEAN && !is_rounded(arith))
        return NULL;
    if (self->is_one_way)
        return cp_one_way_solve(self->process, self->starts, arith);
    gboolean is_spent;
    CpMatrix *fates = cp_vicinity_solve(self->vicinity, arith, &is_spent);
    if (is_spent)
        g_clear_pointer(&self->vicinity, cp_vicinity_free);
    return fates;
}

static CpMatrix *solve_by_blocks(CpRouter *self, CpArith *arith)
{
    if (self->walk == NULL) {
        arith->refusal = self->too_wide->message;
        cp_arith_fail(arith, CP_FAILURE_MEMORY);
        return NULL;
    }
    if (!self->process->is_bounded && self->tail == NULL)
        self->tail = cp_tail_new(self->walk, highest_point(self), arith);
    if (cp_arith_failure(arith) != CP_FAILURE_NONE)
        return NULL;
    g_autoptr(CpBlocks) blocks = cp_blocks_new(self->walk, arith);
    cp_blocks_set_forgetting(blocks, self->forgetting);
    return cp_hubs_solve(self->walk, blocks, self->tail, self->starts);
}

CpMatrix *cp_router_solve(CpRouter *router, CpArith *arith)
{
    /* Fractions cost far more than floats, so they need not begin what they cannot finish. */
    const double least_work = router->unrolled != NULL ? router->unrolled->edges->len * SPARSE_STEP_COST
                                                       : router->cost_of_blocks / 100;
    if (arith->kind == CP_ARITH_RATIONAL && arith->work_left < least_work) {
        cp_arith_fail(arith, CP_FAILURE_WORK);
        return NULL;
    }
    CpMatrix *fates = router->unrolled != NULL ? solve_unrolled(router, arith)
                      : has_shortcut(router)   ? take_shortcut(router, arith)
                                               : NULL;
    if (fates != NULL || cp_arith_failure(arith) != CP_FAILURE_NONE)
        return fates;
    g_clear_pointer(&router->unrolled, cp_unrolled_free);
    return solve_by_blocks(router, arith);
}

gboolean cp_router_is_doubtful(const CpRouter *router)
{
    return router->tail != NULL && router->tail->is_doubtful;
}
