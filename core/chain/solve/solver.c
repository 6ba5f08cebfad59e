#include "core/chain/solve/solver.h"

#include "core/chain/process/reduce.h"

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
    CpRouter *router; /* NULL where there are none */
};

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
    if (query->route == CP_ROUTE_CHEAPEST && solver->n_counters == 1 && solver->starts.n_counters == 1)
        cp_process_scale(process, solver->counters);
    if (solver->starts.n_counters == 0 || solver->starts.n_states == 0)
        return g_steal_pointer(&solver);
    solver->router = cp_router_new(process, &solver->starts, query->route, control, error);
    return solver->router != NULL ? g_steal_pointer(&solver) : NULL;
}

void cp_solver_free(CpSolver *solver)
{
    if (solver == NULL)
        return;
    cp_router_free(solver->router);
    cp_process_free(solver->process);
    _fmpz_vec_clear(solver->counters, solver->n_counters + 1);
    g_free(solver->states);
    g_free(solver->moving);
    g_free(solver->place_of_moving);
    g_free(solver);
}

CpPrecision cp_solver_precision(const CpSolver *solver, guint digits)
{
    return solver->router != NULL ? cp_router_precision(solver->router, digits)
                                  : cp_precision_start(digits, 0, 1);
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
    g_autoptr(CpMatrix) fates = solver->router != NULL ? cp_router_solve(solver->router, arith) : NULL;
    if (cp_arith_failure(arith) != CP_FAILURE_NONE)
        return NULL;
    if (fates != NULL)
        record(result, solver, fates);
    return g_steal_pointer(&result);
}

gboolean cp_solver_is_doubtful(const CpSolver *solver)
{
    return solver->router != NULL && cp_router_is_doubtful(solver->router);
}
