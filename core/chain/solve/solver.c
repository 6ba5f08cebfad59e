#include "core/chain/solve/solver.h"

#include <math.h>

#include "core/arith/sparse/iterate.h"
#include "core/chain/process/reduce.h"
#include "core/chain/solve/fates.h"
#include "core/chain/solve/unrolled.h"

/* Rough costs in nanoseconds, by which the route is chosen. */
static const double EDGE_COST = 1500, SPARSE_STEP_COST = 60, DENSE_STEP_COST = 3, MATRIX_ENTRY_COST = 60,
                    MATRIX_COST = 4000;
static const double ITERATED_EDGE_COST = 10000;
static const double MAX_EDGES = 4e6, MAX_HOPEFUL_EDGES = 4e5, QUICK_SPARSE_STEPS = 3e6;

struct CpSolver {
    CpProcess *process;
    guint n_counters, n_states;
    fmpz *counters;
    guint *states;
    /* The starts at which plays go on: a range of the points, and those of the states that are not settled.
     */
    guint first_inside, n_inside, n_moving;
    guint *moving, *place_of_moving;

    CpWalk *walk; /* NULL if there are too many phases */
    CpTail *tail;
    CpUnrolled *unrolled; /* NULL if blocks are cheaper */
    double max_sparse_steps;
    /* Iterating is tried once eliminating has proved slow, and until it has failed. */
    gboolean may_iterate, is_elimination_slow;
};

static double count_doublings(const CpSolver *solver)
{
    const CpProcess *process = solver->process;
    double count = process->is_bounded ? 0 : 10;
    cp_auto_fmpz(length);
    for (const CpStretch *stretch = process->stretches; stretch < process->stretches + process->n_stretches;
         stretch++) {
        fmpz_sub(length, stretch->is_open ? solver->counters + solver->n_counters - 1 : stretch->to,
                 stretch->from);
        count += 1 + (double)fmpz_bits(length);
        for (guint r = 0; stretch->is_periodic && r < stretch->n_runs; r++)
            count += (double)fmpz_bits(stretch->runs[r].length);
    }
    return count + solver->n_inside;
}

static double cost_of_blocks(const CpSolver *solver)
{
    if (solver->walk == NULL)
        return INFINITY;
    const double n = cp_walk_width(solver->walk) / 2.0 + 1, wide = n + solver->process->n_sinks / 2.0;
    return count_doublings(solver) *
           (MATRIX_COST + 15 * n * wide * (n * DENSE_STEP_COST + MATRIX_ENTRY_COST));
}

/* Refuses at once what floats would refuse only after the Booleans had taken their time. */
static gboolean check_room_for_blocks(const CpSolver *solver, GError **error)
{
    const CpProcess *process = solver->process;
    const fmpz *highest = process->is_bounded ? process->bound : solver->counters + solver->n_counters - 1;
    const double n_blocks = MAX((double)fmpz_bits(highest) - 4, 4), width = cp_walk_width(solver->walk);
    const CpPrecision precision = cp_solver_precision(solver, 1);
    CpArith floats = cp_precision_arith(&precision, NULL);
    cp_arith_has_room(&floats, n_blocks * width * width);
    return cp_arith_check(&floats, error);
}

static gboolean choose_route(CpSolver *solver, CpSolverRoute route, const CpControl *control, GError **error)
{
    g_autoptr(GError) too_wide = NULL;
    solver->walk = cp_walk_new(solver->process, solver->moving, solver->n_moving, &too_wide);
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
            cp_unrolled_new(solver->process, solver->counters + solver->first_inside, solver->n_inside,
                            solver->moving, solver->n_moving, max_edges, control);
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
        if (cp_process_is_inside(solver->process, solver->counters + point) && solver->n_inside++ == 0)
            solver->first_inside = point;

    solver->n_states = from_start ? 1 : model->n_states;
    solver->states = g_new(guint, solver->n_states);
    solver->moving = g_new(guint, solver->n_states);
    solver->place_of_moving = g_new(guint, solver->n_states);
    for (guint i = 0; i < solver->n_states; i++) {
        solver->states[i] = from_start ? question->start_state : i;
        if (solver->process->settled[solver->states[i]] == CP_NO_INDEX) {
            solver->place_of_moving[solver->n_moving] = i;
            solver->moving[solver->n_moving++] = solver->states[i];
        }
    }
}

static gboolean has_work(const CpSolver *solver)
{
    return solver->n_inside > 0 && solver->n_moving > 0;
}

CpSolver *cp_solver_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                        const CpQuery *query, const CpControl *control, GError **error)
{
    CpProcess *process = cp_process_new(model, question, strategy, query->goal, control, error);
    if (process == NULL)
        return NULL;
    g_autoptr(CpSolver) solver = g_new0(CpSolver, 1);
    solver->process = process;
    list_starts(solver, model, question, query);
    if (query->route == CP_ROUTE_CHEAPEST && query->goal == CP_GOAL_OBJECTIVE)
        cp_process_lump(process);
    if (query->route == CP_ROUTE_CHEAPEST && solver->n_counters == 1 && solver->n_inside == 1)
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
    return cp_precision_start(
        digits, cp_process_counter_bits(solver->process, solver->counters + solver->n_counters - 1),
        solver->walk->n_level);
}

typedef struct {
    const CpSolver *solver;
    CpMatrix *result;
} Answer;

/* Copies the sinks of a row, for the moving state `m` at the inside point `point`. */
static void record(const Answer *answer, guint point, guint m, const CpMatrix *source, guint source_row)
{
    const CpSolver *solver = answer->solver;
    CpMatrix *result = answer->result;
    const guint row = (solver->first_inside + point) * solver->n_states + solver->place_of_moving[m];
    for (guint sink = 0; sink < result->n_sinks; sink++)
        cp_matrix_add(result, row, sink, source, source_row, source->n_columns - source->n_sinks + sink);
    result->error = MAX(result->error, source->error);
    result->defect = MAX(result->defect, source->defect);
}

static void record_fate(guint point, const CpMatrix *fate, gpointer user_data)
{
    const Answer *answer = user_data;
    const CpSolver *solver = answer->solver;
    for (guint m = 0; m < solver->n_moving; m++)
        record(answer, point, m, fate, cp_walk_phase(solver->walk, solver->moving[m], 0));
}

static void run_blocks(CpSolver *solver, Answer *answer)
{
    CpArith *arith = answer->result->arith;
    const fmpz *inside = solver->counters + solver->first_inside;
    if (!solver->process->is_bounded && solver->tail == NULL)
        solver->tail = cp_tail_new(solver->walk, inside + solver->n_inside - 1, arith);
    if (cp_arith_failure(arith) != CP_FAILURE_NONE)
        return;
    g_autoptr(CpBlocks) blocks = cp_blocks_new(solver->walk, arith);
    cp_find_fates(solver->walk, blocks, solver->tail, inside, solver->n_inside, record_fate, answer);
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
    if (solver->may_iterate && arith->kind != CP_ARITH_RATIONAL) {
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

static gboolean run_unrolled(CpSolver *solver, const Answer *answer)
{
    CpArith *arith = answer->result->arith;
    g_autoptr(CpMatrix) fates = solve_unrolled(solver, arith);
    for (guint start = 0; fates != NULL && start < fates->n_rows; start++)
        record(answer, start / solver->n_moving, start % solver->n_moving, fates, start);
    return fates != NULL || cp_arith_failure(arith) != CP_FAILURE_NONE;
}

CpMatrix *cp_solver_run(CpSolver *solver, CpArith *arith)
{
    const guint n_sinks = solver->process->n_sinks;
    g_autoptr(CpMatrix) result =
        cp_matrix_new(arith, solver->n_counters * solver->n_states, n_sinks, n_sinks);
    for (guint row = 0; row < result->n_rows; row++) {
        const guint sink = cp_process_sink_at(solver->process, solver->states[row % solver->n_states],
                                              solver->counters + row / solver->n_states);
        if (sink != CP_NO_INDEX)
            cp_number_set_one(arith, cp_matrix_at(result, row, sink));
    }
    Answer answer = {solver, result};
    if (solver->unrolled != NULL && !run_unrolled(solver, &answer))
        g_clear_pointer(&solver->unrolled, cp_unrolled_free);
    if (solver->unrolled == NULL && has_work(solver))
        run_blocks(solver, &answer);
    return cp_arith_failure(arith) == CP_FAILURE_NONE ? g_steal_pointer(&result) : NULL;
}

gboolean cp_solver_is_doubtful(const CpSolver *solver)
{
    return solver->tail != NULL && solver->tail->is_doubtful;
}
