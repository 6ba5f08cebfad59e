#include "core/chain/solve/solver.h"

#include <math.h>

#include "core/arith/sparse/iterate.h"
#include "core/arith/sparse/reach.h"
#include "core/chain/process/reduce.h"
#include "core/chain/solve/hubs.h"
#include "core/chain/solve/unrolled.h"

/* Rough costs in nanoseconds, by which the route is chosen. */
static const double EDGE_COST = 1500, SPARSE_STEP_COST = 60, DENSE_STEP_COST = 1.5, MATRIX_ENTRY_COST = 60,
                    MATRIX_COST = 4000;
static const double ITERATED_EDGE_COST = 10000;
/* A ladder that forgets costs about as much as so many doublings of a block, in time and in memory. */
static const double FORGETTING_DOUBLINGS = 9;
static const double MAX_EDGES = 4e6, MAX_HOPEFUL_EDGES = 4e5, QUICK_SPARSE_STEPS = 3e6;

struct CpSolver {
    CpProcess *process;
    guint n_counters, n_states;
    fmpz *counters;
    guint *states;
    /* The starts at which plays go on: a range of the points, and those of the states that are not settled.
     */
    CpStarts starts;
    guint first_inside;
    guint *moving, *place_of_moving;
    GArray *points; /* those counter values, and the hubs' */

    CpForgetting forgetting;
    CpWalk *walk; /* NULL if there are too many phases */
    CpTail *tail;
    CpUnrolled *unrolled; /* NULL if blocks are cheaper */
    double max_sparse_steps;
    /* Iterating is tried once eliminating has proved slow, and until it has failed. */
    gboolean may_iterate, is_elimination_slow;
};

static const fmpz *highest_point(const CpSolver *solver)
{
    return &g_array_index(solver->points, fmpz, solver->points->len - 1);
}

static double count_doublings(const CpSolver *solver)
{
    const CpProcess *process = solver->process;
    double count = process->is_bounded ? 0 : 10;
    cp_auto_fmpz(length);
    for (const CpStretch *stretch = process->stretches; stretch < process->stretches + process->n_stretches;
         stretch++) {
        fmpz_sub(length, stretch->is_open ? highest_point(solver) : stretch->to, stretch->from);
        const gboolean forgets =
            !stretch->is_periodic && cp_ladder_may_pay(solver->walk, solver->forgetting, length);
        count += 1 + (forgets ? FORGETTING_DOUBLINGS : (double)fmpz_bits(length));
        for (guint r = 0; stretch->is_periodic && r < stretch->n_runs; r++)
            count += (double)fmpz_bits(stretch->runs[r].length);
    }
    return count + solver->points->len;
}

static double cost_of_blocks(const CpSolver *solver)
{
    if (solver->walk == NULL)
        return INFINITY;
    const CpProcess *process = solver->process;
    const double n = cp_walk_width(solver->walk) / 2.0 + 1,
                 wide = n + (process->n_hubs + process->n_sinks + cp_tallies_count(&process->tallies)) / 2.0;
    return count_doublings(solver) *
               (MATRIX_COST + 15 * n * wide * (n * DENSE_STEP_COST + MATRIX_ENTRY_COST)) +
           pow(process->n_hubs, 3) * DENSE_STEP_COST;
}

/* Refuses at once what floats would refuse only after the Booleans had taken their time. */
static gboolean check_room_for_blocks(const CpSolver *solver, GError **error)
{
    const CpProcess *process = solver->process;
    const fmpz *highest = process->is_bounded ? process->bound : highest_point(solver);
    const double n_blocks = CLAMP((double)fmpz_bits(highest) - 4, 4, FORGETTING_DOUBLINGS),
                 width = cp_walk_width(solver->walk);
    const CpPrecision precision = cp_solver_precision(solver, 1);
    CpArith floats = cp_precision_arith(&precision, NULL);
    cp_arith_has_room(&floats, n_blocks * width * width);
    return cp_arith_check(&floats, error);
}

static gboolean choose_route(CpSolver *solver, CpSolverRoute route, const CpControl *control, GError **error)
{
    g_autoptr(GError) too_wide = NULL;
    solver->points = cp_hubs_counters(solver->process, &solver->starts);
    solver->walk = cp_hubs_walk(solver->process, &solver->starts, &too_wide);
    const double budget = cost_of_blocks(solver);
    solver->max_sparse_steps = budget / SPARSE_STEP_COST / 2;
    /* Below a large bound, or none, the start seldom reaches few configurations, so the attempt is short. */
    const CpProcess *process = solver->process;
    const gboolean is_small =
        process->is_bounded && fmpz_get_d(process->bound) * process->n_states < MAX_EDGES;
    const double max_edges =
        is_small ? MIN(budget / EDGE_COST, MAX_EDGES) : MIN(budget / EDGE_COST / 20, MAX_HOPEFUL_EDGES);
    if (route == CP_ROUTE_CHEAPEST)
        solver->unrolled =
            cp_unrolled_new(solver->process, solver->starts.counters, solver->starts.n_counters,
                            solver->moving, solver->starts.n_states, max_edges, control);
    solver->may_iterate =
        solver->unrolled != NULL && solver->unrolled->edges->len * ITERATED_EDGE_COST < budget;
    if (!cp_control_check(control, error))
        return FALSE;
    if (solver->walk == NULL && solver->unrolled == NULL) {
        g_propagate_error(error, g_steal_pointer(&too_wide));
        return FALSE;
    }
    return solver->unrolled != NULL || check_room_for_blocks(solver, error);
}

static void list_starts(CpSolver *solver, const CpModel *model, const CpQuestion *question,
                        const CpQuery *query)
{
    const gboolean from_start = query->counters == NULL;
    solver->n_counters = from_start ? 1 : query->n_counters;
    solver->counters = _fmpz_vec_init(solver->n_counters + 1);
    _fmpz_vec_set(solver->counters, from_start ? question->start_counter : query->counters,
                  solver->n_counters);
    for (guint point = 0; point < solver->n_counters; point++)
        if (cp_process_is_inside(solver->process, solver->counters + point) &&
            solver->starts.n_counters++ == 0)
            solver->first_inside = point;

    solver->n_states = from_start ? 1 : model->n_states;
    solver->states = g_new(guint, solver->n_states);
    solver->moving = g_new(guint, solver->n_states);
    solver->place_of_moving = g_new(guint, solver->n_states);
    for (guint i = 0; i < solver->n_states; i++) {
        solver->states[i] = from_start ? question->start_state : i;
        if (solver->process->settled[solver->states[i]] == CP_NO_INDEX) {
            solver->place_of_moving[solver->starts.n_states] = i;
            solver->moving[solver->starts.n_states++] = solver->states[i];
        }
    }
    solver->starts.counters = solver->counters + solver->first_inside;
    solver->starts.states = solver->moving;
}

static gboolean has_work(const CpSolver *solver)
{
    return solver->starts.n_counters > 0 && solver->starts.n_states > 0;
}

CpSolver *cp_solver_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                        const CpQuery *query, const CpControl *control, GError **error)
{
    CpProcess *process = cp_process_new(model, question, strategy, query->goal, control, error);
    if (process == NULL)
        return NULL;
    g_autoptr(CpSolver) solver = g_new0(CpSolver, 1);
    solver->process = process;
    solver->forgetting = query->route == CP_ROUTE_CHEAPEST ? CP_FORGET_WHERE_IT_PAYS
                         : query->route == CP_ROUTE_BLOCKS ? CP_FORGET_NEVER
                                                           : CP_FORGET_EAGERLY;
    list_starts(solver, model, question, query);
    if (query->route == CP_ROUTE_CHEAPEST && query->goal == CP_GOAL_OBJECTIVE)
        cp_process_lump(process);
    if (query->route == CP_ROUTE_CHEAPEST && solver->n_counters == 1 && solver->starts.n_counters == 1)
        cp_process_scale(process, solver->counters);
    if (has_work(solver) && !choose_route(solver, query->route, control, error))
        return NULL;
    return g_steal_pointer(&solver);
}

void cp_solver_free(CpSolver *solver)
{
    if (solver == NULL)
        return;
    cp_unrolled_free(solver->unrolled);
    cp_tail_free(solver->tail);
    cp_walk_free(solver->walk);
    cp_process_free(solver->process);
    _fmpz_vec_clear(solver->counters, solver->n_counters + 1);
    g_clear_pointer(&solver->points, g_array_unref);
    g_free(solver->states);
    g_free(solver->moving);
    g_free(solver->place_of_moving);
    g_free(solver);
}

CpPrecision cp_solver_precision(const CpSolver *solver, guint digits)
{
    if (!has_work(solver))
        return cp_precision_start(digits, 0, 1);
    if (solver->unrolled != NULL)
        return cp_precision_start(digits, g_bit_storage(solver->unrolled->chain.n_nodes), 8);
    return cp_precision_start(digits, cp_process_counter_bits(solver->process, highest_point(solver)),
                              solver->walk->n_level);
}

/* NULL if the arithmetic fails. */
static CpMatrix *solve_by_blocks(CpSolver *solver, CpArith *arith)
{
    if (!solver->process->is_bounded && solver->tail == NULL)
        solver->tail = cp_tail_new(solver->walk, highest_point(solver), arith);
    if (cp_arith_failure(arith) != CP_FAILURE_NONE)
        return NULL;
    g_autoptr(CpBlocks) blocks = cp_blocks_new(solver->walk, arith);
    cp_blocks_set_forgetting(blocks, solver->forgetting);
    return cp_hubs_solve(solver->walk, blocks, solver->tail, &solver->starts);
}

/* NULL if it turns out dearer than blocks, or the arithmetic fails. */
static CpMatrix *solve_unrolled(CpSolver *solver, CpArith *arith)
{
    const CpUnrolled *unrolled = solver->unrolled;
    const CpSparseChain *chain = &unrolled->chain;
    if (arith->kind == CP_ARITH_BOOLEAN)
        return cp_sparse_reach(arith, chain, unrolled->starts, unrolled->n_starts);
    cp_control_report(arith->control, "Solving the unrolled chain", -1);
    CpMatrix *fates = NULL;
    if (solver->may_iterate && (arith->kind == CP_ARITH_FLOAT || arith->kind == CP_ARITH_BALL)) {
        if (!solver->is_elimination_slow)
            fates = cp_sparse_solve(arith, chain, unrolled->starts, unrolled->n_starts, QUICK_SPARSE_STEPS);
        solver->is_elimination_slow = fates == NULL;
        if (fates == NULL)
            fates = cp_sparse_iterate(arith, chain, unrolled->starts, unrolled->n_starts);
        if (fates != NULL || cp_arith_failure(arith) != CP_FAILURE_NONE)
            return fates;
        solver->may_iterate = FALSE;
    }
    return cp_sparse_solve(arith, chain, unrolled->starts, unrolled->n_starts, solver->max_sparse_steps);
}

/* Copies the fates of the starts at which plays go on into their rows. */
static void record(CpMatrix *result, const CpSolver *solver, const CpMatrix *fates)
{
    for (guint start = 0; start < fates->n_rows; start++) {
        const guint point = solver->first_inside + start / solver->starts.n_states;
        const guint row = point * solver->n_states + solver->place_of_moving[start % solver->starts.n_states];
        cp_window_add(result->arith, cp_matrix_window(result, row, 1, 0, result->n_columns),
                      cp_matrix_window(fates, start, 1, 0, result->n_columns));
    }
    result->error = MAX(result->error, fates->error);
    result->defect = MAX(result->defect, fates->defect);
}

CpMatrix *cp_solver_run(CpSolver *solver, CpArith *arith)
{
    const CpProcess *process = solver->process;
    g_autoptr(CpMatrix) result = cp_matrix_new_tallying(arith, solver->n_counters * solver->n_states,
                                                        process->n_sinks, process->n_sinks, process->tallies);
    for (guint row = 0; row < result->n_rows; row++) {
        const guint sink = cp_process_sink_at(process, solver->states[row % solver->n_states],
                                              solver->counters + row / solver->n_states);
        if (sink != CP_NO_INDEX)
            cp_number_set_one(arith, cp_matrix_at(result, row, sink));
    }
    g_autoptr(CpMatrix) fates = solver->unrolled != NULL ? solve_unrolled(solver, arith) : NULL;
    if (fates == NULL && has_work(solver) && cp_arith_failure(arith) == CP_FAILURE_NONE) {
        g_clear_pointer(&solver->unrolled, cp_unrolled_free);
        fates = solve_by_blocks(solver, arith);
    }
    if (cp_arith_failure(arith) != CP_FAILURE_NONE)
        return NULL;
    if (fates != NULL)
        record(result, solver, fates);
    return g_steal_pointer(&result);
}

gboolean cp_solver_is_doubtful(const CpSolver *solver)
{
    return solver->tail != NULL && solver->tail->is_doubtful;
}
