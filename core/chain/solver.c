#include "core/chain/solver.h"

#include <math.h>

#include "core/chain/sweep.h"
#include "core/chain/unrolled.h"

/* Rough costs in nanoseconds, by which the route is chosen. */
static const double EDGE_COST = 1500, SPARSE_STEP_COST = 60, DENSE_STEP_COST = 3, MATRIX_ENTRY_COST = 60,
                    MATRIX_COST = 4000;
static const double MAX_EDGES = 4e6;

struct CpSolver {
    CpProcess *process;
    CpGoal goal;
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
};

static double count_doublings(const CpSolver *self)
{
    const CpProcess *process = self->process;
    double count = process->is_bounded ? 0 : 10;
    cp_auto_fmpz(length);
    for (const CpStretch *stretch = process->stretches; stretch < process->stretches + process->n_stretches;
         stretch++) {
        fmpz_sub(length, stretch->is_open ? self->counters + self->n_counters - 1 : stretch->to,
                 stretch->from);
        count += 1 + (double)fmpz_bits(length);
        for (guint r = 0; stretch->is_periodic && r < stretch->n_runs; r++)
            count += (double)fmpz_bits(stretch->runs[r].length);
    }
    return count + self->n_inside;
}

static double cost_of_blocks(const CpSolver *self)
{
    if (self->walk == NULL)
        return INFINITY;
    const double n = cp_walk_width(self->walk) / 2.0 + 1, wide = n + self->process->n_sinks / 2.0;
    return count_doublings(self) * (MATRIX_COST + 15 * n * wide * (n * DENSE_STEP_COST + MATRIX_ENTRY_COST));
}

static gboolean choose_route(CpSolver *self, CpSolverRoute route, const CpControl *control, GError **error)
{
    g_autoptr(GError) too_wide = NULL;
    self->walk = cp_walk_new(self->process, self->moving, self->n_moving, &too_wide);
    const double budget = cost_of_blocks(self);
    self->max_sparse_steps = budget / SPARSE_STEP_COST / 2;
    /* Few states with narrow updates are quick by blocks, and unrolling them is seldom even finite. */
    const gboolean is_small = self->process->is_bounded && fmpz_bits(self->process->bound) < 22;
    const double max_edges = MIN(budget / EDGE_COST / (is_small ? 1 : 20), MAX_EDGES);
    if (route == CP_ROUTE_CHEAPEST)
        self->unrolled = cp_unrolled_new(self->process, self->counters + self->first_inside, self->n_inside,
                                         self->moving, self->n_moving, max_edges, control);
    if (!cp_control_check(control, error))
        return FALSE;
    if (self->walk == NULL && self->unrolled == NULL) {
        g_propagate_error(error, g_steal_pointer(&too_wide));
        return FALSE;
    }
    return TRUE;
}

static void list_starts(CpSolver *self, const CpModel *model, const CpQuery *query)
{
    const gboolean from_start = query->counters == NULL;
    self->n_counters = from_start ? 1 : query->n_counters;
    self->counters = _fmpz_vec_init(self->n_counters + 1);
    _fmpz_vec_set(self->counters, from_start ? model->start_counter : query->counters, self->n_counters);
    for (guint point = 0; point < self->n_counters; point++)
        if (cp_process_is_inside(self->process, self->counters + point) && self->n_inside++ == 0)
            self->first_inside = point;

    self->n_states = from_start ? 1 : model->n_states;
    self->states = g_new(guint, self->n_states);
    self->moving = g_new(guint, self->n_states);
    self->place_of_moving = g_new(guint, self->n_states);
    for (guint i = 0; i < self->n_states; i++) {
        self->states[i] = from_start ? model->start_state : i;
        if (self->process->settled[self->states[i]] == CP_NO_INDEX) {
            self->place_of_moving[self->n_moving] = i;
            self->moving[self->n_moving++] = self->states[i];
        }
    }
}

static gboolean has_work(const CpSolver *self)
{
    return self->n_inside > 0 && self->n_moving > 0;
}

CpSolver *cp_solver_new(const CpModel *model, const CpStrategy *strategy, const CpQuery *query,
                        const CpControl *control, GError **error)
{
    CpProcess *process = cp_process_new(model, strategy, query->goal, control, error);
    if (process == NULL)
        return NULL;
    g_autoptr(CpSolver) self = g_new0(CpSolver, 1);
    self->process = process;
    self->goal = query->goal;
    list_starts(self, model, query);
    if (has_work(self) && !choose_route(self, query->route, control, error))
        return NULL;
    return g_steal_pointer(&self);
}

void cp_solver_free(CpSolver *self)
{
    if (self == NULL)
        return;
    cp_unrolled_free(self->unrolled);
    cp_tail_free(self->tail);
    cp_walk_free(self->walk);
    cp_process_free(self->process);
    _fmpz_vec_clear(self->counters, self->n_counters + 1);
    g_free(self->states);
    g_free(self->moving);
    g_free(self->place_of_moving);
    g_free(self);
}

CpPrecision cp_solver_precision(const CpSolver *self, guint digits)
{
    if (!has_work(self))
        return cp_precision_start(digits, 0, 1);
    if (self->unrolled != NULL)
        return cp_precision_start(digits, g_bit_storage(self->unrolled->chain.n_nodes), 8);
    return cp_precision_start(digits,
                              cp_process_counter_bits(self->process, self->counters + self->n_counters - 1),
                              self->walk->n_level);
}

typedef struct {
    const CpSolver *solver;
    CpMatrix *result;
} Answer;

/* Copies the sinks of a row, for the moving state `m` at the inside point `point`. */
static void record(const Answer *answer, guint point, guint m, const CpMatrix *source, guint source_row)
{
    const CpSolver *self = answer->solver;
    CpMatrix *result = answer->result;
    const guint row = (self->first_inside + point) * self->n_states + self->place_of_moving[m];
    for (guint sink = 0; sink < result->n_sinks; sink++)
        cp_matrix_add(result, row, sink, source, source_row, source->n_columns - source->n_sinks + sink);
    result->error = MAX(result->error, source->error);
    result->defect = MAX(result->defect, source->defect);
}

static void record_fate(guint point, const CpMatrix *fate, gpointer user_data)
{
    const Answer *answer = user_data;
    const CpSolver *self = answer->solver;
    for (guint m = 0; m < self->n_moving; m++)
        record(answer, point, m, fate, cp_walk_phase(self->walk, self->moving[m], 0));
}

static void run_blocks(CpSolver *self, Answer *answer)
{
    CpArith *arith = answer->result->arith;
    const fmpz *inside = self->counters + self->first_inside;
    if (!self->process->is_bounded && self->tail == NULL)
        self->tail = cp_tail_new(self->walk, inside + self->n_inside - 1, arith);
    if (cp_arith_failure(arith) != CP_FAILURE_NONE)
        return;
    g_autoptr(CpBlocks) blocks = cp_blocks_new(self->walk, arith);
    cp_sweep(self->walk, blocks, self->tail, inside, self->n_inside, record_fate, answer);
}

/* FALSE if it turns out dearer than blocks. */
static gboolean run_unrolled(const CpSolver *self, const Answer *answer)
{
    CpArith *arith = answer->result->arith;
    const CpUnrolled *unrolled = self->unrolled;
    const CpSparseChain *chain = &unrolled->chain;
    if (self->goal == CP_GOAL_CELLS && unrolled->n_starts == 1) {
        /* Every node is reached, so every sink with an edge is. */
        for (guint e = 0; e < chain->first_edge[chain->n_nodes]; e++)
            if (chain->edges[e].target >= chain->n_nodes)
                cp_number_set_one(arith,
                                  cp_matrix_at(answer->result, 0, chain->edges[e].target - chain->n_nodes));
        return TRUE;
    }
    cp_control_report(arith->control, "Solving the unrolled chain", -1);
    g_autoptr(CpMatrix) fates =
        cp_sparse_solve(arith, chain, unrolled->starts, unrolled->n_starts, self->max_sparse_steps);
    for (guint start = 0; fates != NULL && start < unrolled->n_starts; start++)
        record(answer, start / self->n_moving, start % self->n_moving, fates, start);
    return fates != NULL || cp_arith_failure(arith) != CP_FAILURE_NONE;
}

CpMatrix *cp_solver_run(CpSolver *self, CpArith *arith)
{
    const guint n_sinks = self->process->n_sinks;
    g_autoptr(CpMatrix) result = cp_matrix_new(arith, self->n_counters * self->n_states, n_sinks, n_sinks);
    for (guint row = 0; row < result->n_rows; row++) {
        const guint sink = cp_process_sink_at(self->process, self->states[row % self->n_states],
                                              self->counters + row / self->n_states);
        if (sink != CP_NO_INDEX)
            cp_number_set_one(arith, cp_matrix_at(result, row, sink));
    }
    Answer answer = {self, result};
    if (self->unrolled != NULL && !run_unrolled(self, &answer))
        g_clear_pointer(&self->unrolled, cp_unrolled_free);
    if (self->unrolled == NULL && has_work(self))
        run_blocks(self, &answer);
    return cp_arith_failure(arith) == CP_FAILURE_NONE ? g_steal_pointer(&result) : NULL;
}

gboolean cp_solver_is_doubtful(const CpSolver *self)
{
    return self->tail != NULL && self->tail->is_doubtful;
}
