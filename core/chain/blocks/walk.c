#include "core/chain/blocks/walk.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/arith/sparse/sparse.h"
#include "core/base/error.h"
#include "core/graph/graph.h"

enum {
    MAX_LEVEL_PHASES = 3000
};

typedef enum {
    ROLE_REACHED = 1,
    ROLE_START = 2,
    ROLE_FROM_ABOVE = 4,
    ROLE_FROM_BELOW = 8,
} Role;

typedef struct {
    guint8 *roles;       /* of each state */
    guint *to_go[2];     /* by direction and state: the most steps that a wide update has left */
    guint64 n_under_way; /* their sum */
} Survey;

static int sign(int number)
{
    return (number > 0) - (number < 0);
}

static Role entry_role(int update)
{
    return update < 0 ? ROLE_FROM_ABOVE : update > 0 ? ROLE_FROM_BELOW : ROLE_REACHED;
}

static void survey_move(Survey *survey, const CpProcess *process, const CpMove *move)
{
    if (move->update < 0 ? process->floor_stays : process->bound_stays)
        survey->roles[move->target] |= entry_role(-move->update);
    survey->roles[move->target] |= ROLE_REACHED | entry_role(move->update);
    guint *to_go = &survey->to_go[move->update > 0 ? CP_JUMP_UP : CP_JUMP_DOWN][move->target];
    const guint steps = (guint)abs(move->update - sign(move->update));
    if (steps > *to_go) {
        survey->n_under_way += steps - *to_go;
        *to_go = steps;
    }
}

static void survey_states(Survey *survey, const CpProcess *process, const guint *starts, guint n_starts)
{
    const guint n = process->n_states;
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    for (guint k = 0; k < process->n_kernels; k++)
        for (guint s = 0; s < n; s++)
            cp_for_moves (move, process->kernels[k], s)
                if (move->target < n)
                    cp_graph_arcs_add(arcs, s, move->target);
    g_auto(CpGraph) graph = {0};
    cp_graph_init(&graph, n, arcs);
    g_autofree guint8 *is_reached = g_new0(guint8, n + 1);
    for (guint i = 0; i < n_starts; i++)
        if (process->settled[starts[i]] == CP_NO_INDEX) {
            survey->roles[starts[i]] = ROLE_REACHED | ROLE_START;
            is_reached[starts[i]] = TRUE;
        }
    cp_graph_reach(is_reached, &graph);
    for (guint k = 0; k < process->n_kernels; k++)
        for (guint s = 0; s < n; s++)
            cp_for_moves (move, process->kernels[k], s)
                if (is_reached[s] && move->target < n)
                    survey_move(survey, process, move);
}

enum {
    RANK_ABOVE,
    RANK_BOTH,
    RANK_BELOW,
    RANK_START,
    RANK_INSIDE,
    N_RANKS
};

static guint rank_of(guint8 roles)
{
    if (roles & ROLE_FROM_ABOVE)
        return roles & ROLE_FROM_BELOW ? RANK_BOTH : RANK_ABOVE;
    return roles & ROLE_FROM_BELOW ? RANK_BELOW : roles & ROLE_START ? RANK_START : RANK_INSIDE;
}

static void order_phases(CpWalk *walk, const Survey *survey)
{
    const guint n_states = walk->process->n_states;
    const gsize n_places = n_states + survey->n_under_way;
    walk->own_place = g_new(guint, n_states + 1);
    walk->index = g_new(guint, n_places + 1);
    walk->phases = g_new(CpPhase, n_places + 1);
    memset(walk->index, 0xff, n_places * sizeof *walk->index);
    for (guint s = 0, place = 0; s < n_states; s++) {
        walk->own_place[s] = place + survey->to_go[CP_JUMP_DOWN][s];
        place = walk->own_place[s] + 1 + survey->to_go[CP_JUMP_UP][s];
    }
    guint ends[N_RANKS];
    for (guint rank = 0; rank < N_RANKS; rank++) {
        for (guint s = 0; s < n_states; s++)
            for (int steps = -(int)survey->to_go[CP_JUMP_DOWN][s]; steps <= (int)survey->to_go[CP_JUMP_UP][s];
                 steps++) {
                if (survey->roles[s] == 0 ||
                    rank_of(steps == 0 ? survey->roles[s] : entry_role(steps)) != rank)
                    continue;
                walk->index[(gssize)walk->own_place[s] + steps] = walk->n_phases;
                walk->phases[walk->n_phases++] = (CpPhase){s, steps};
            }
        ends[rank] = walk->n_phases;
    }
    walk->count[CP_JUMP_DOWN] = ends[RANK_BOTH];
    walk->first[CP_JUMP_UP] = ends[RANK_ABOVE];
    walk->count[CP_JUMP_UP] = ends[RANK_BELOW] - ends[RANK_ABOVE];
    walk->n_level = ends[RANK_START];
}

CpWalk *cp_walk_new(const CpProcess *process, const guint *starts, guint n_starts, GError **error)
{
    g_autofree guint8 *roles = g_new0(guint8, process->n_states + 1);
    g_autofree guint *to_go = g_new0(guint, 2 * process->n_states + 1);
    Survey survey = {roles, {to_go, to_go + process->n_states}, 0};
    survey_states(&survey, process, starts, n_starts);
    guint64 n_level = survey.n_under_way;
    for (guint s = 0; s < process->n_states; s++)
        n_level += rank_of(roles[s]) != RANK_INSIDE;
    if (n_level > MAX_LEVEL_PHASES) {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the states and the steps of wide updates make %" G_GUINT64_FORMAT
                    " phases, and at most %d can be compressed; use fewer, or a smaller bound",
                    n_level, MAX_LEVEL_PHASES);
        return NULL;
    }
    CpWalk *walk = g_new0(CpWalk, 1);
    walk->process = process;
    order_phases(walk, &survey);
    return walk;
}

void cp_walk_free(CpWalk *walk)
{
    if (walk == NULL)
        return;
    g_free(walk->phases);
    g_free(walk->own_place);
    g_free(walk->index);
    g_free(walk);
}

guint cp_walk_column_phase(const CpWalk *walk, guint column)
{
    const guint n_down = walk->count[CP_JUMP_DOWN];
    return column < n_down ? column : column - n_down + walk->first[CP_JUMP_UP];
}

static guint count_sinks(const CpWalk *walk)
{
    return walk->process->n_hubs + walk->process->n_sinks;
}

CpMatrix *cp_walk_new_passage(const CpWalk *walk, CpArith *arith, guint n_rows)
{
    return cp_matrix_new(arith, n_rows, cp_walk_width(walk) + count_sinks(walk), count_sinks(walk));
}

static CpMatrix *new_tallied_passage(const CpWalk *walk, CpArith *arith, guint n_rows)
{
    return cp_matrix_new_tallying(arith, n_rows, cp_walk_width(walk) + count_sinks(walk), count_sinks(walk),
                                  walk->process->tallies);
}

guint cp_walk_move_target(const CpWalk *walk, guint target, int update)
{
    const guint n_states = walk->process->n_states;
    if (target >= n_states)
        return walk->n_phases + cp_walk_width(walk) + target - n_states;
    const guint phase = cp_walk_phase(walk, target, update - sign(update));
    if (update == 0)
        return phase;
    const CpJumpDirection direction = update > 0 ? CP_JUMP_UP : CP_JUMP_DOWN;
    return walk->n_phases + cp_walk_column(walk, direction) + phase - walk->first[direction];
}

CpMatrix *cp_walk_step(const CpWalk *walk, CpArith *arith, guint kernel_index)
{
    const CpKernel *kernel = walk->process->kernels[kernel_index];
    g_autofree guint *first_edge = g_new0(guint, walk->n_phases + 1);
    g_autofree guint *wanted = g_new(guint, walk->n_phases + 1);
    g_autofree CpEdge *edges = g_new(CpEdge, cp_kernel_n_moves(kernel) + walk->n_phases + 1);
    cp_auto_fmpq(one);
    fmpq_one(one);
    guint n_edges = 0;
    for (guint p = 0; p < walk->n_phases; p++) {
        const CpPhase phase = walk->phases[p];
        if (phase.steps_to_go != 0)
            edges[n_edges++] = (CpEdge){cp_walk_move_target(walk, phase.state, phase.steps_to_go), one};
        else
            cp_for_moves (move, kernel, phase.state)
                edges[n_edges++] =
                    (CpEdge){cp_walk_move_target(walk, move->target, move->update), move->probability};
        first_edge[p + 1] = n_edges;
        wanted[p] = p;
    }
    const CpSparseChain level = {walk->n_phases, cp_walk_width(walk) + count_sinks(walk), first_edge, edges,
                                 .tallies = walk->process->tallies};
    CpMatrix *step = cp_sparse_solve(arith, &level, wanted, walk->n_level, INFINITY);
    if (step == NULL)
        return new_tallied_passage(walk, arith, walk->n_level);
    step->n_sinks = count_sinks(walk);
    return step;
}

CpMatrix *cp_walk_end(const CpWalk *walk, CpArith *arith, CpJumpDirection direction)
{
    const CpProcess *process = walk->process;
    const guint *sinks = direction == CP_JUMP_UP ? process->at_ceiling : process->at_floor;
    const gboolean stays = direction == CP_JUMP_UP ? process->bound_stays : process->floor_stays;
    CpMatrix *end = new_tallied_passage(walk, arith, walk->count[direction]);
    for (guint i = 0; i < end->n_rows; i++) {
        const guint state = walk->phases[walk->first[direction] + i].state;
        const guint target = stays ? state : cp_process_sink_target(process, sinks[state]);
        const guint column =
            cp_walk_move_target(walk, target, direction == CP_JUMP_UP ? -1 : 1) - walk->n_phases;
        cp_number_set_one(arith, cp_matrix_at(end, i, column));
    }
    return end;
}

/* The columns for a direction stay, moved right by `shift`. */
static CpRoute staying(const CpWalk *walk, CpJumpDirection direction, guint shift)
{
    const guint column = cp_walk_column(walk, direction);
    return (CpRoute){.column = column, .count = walk->count[direction], .to = {shift + column}};
}

/* They go on by `next`, whose own columns stay, moved right by `shift`. */
static CpRoute going_on(const CpWalk *walk, CpJumpDirection direction, const CpMatrix *next, guint next_row,
                        guint shift)
{
    const guint n_down = walk->count[CP_JUMP_DOWN];
    return (CpRoute){cp_walk_column(walk, direction), walk->count[direction], next, next_row, n_down,
                     {shift, shift + n_down}};
}

CpMatrix *cp_walk_continue(const CpWalk *walk, CpJumpDirection direction, const CpMatrix *near,
                           const CpMatrix *next, guint next_row)
{
    const CpRoute routes[] = {staying(walk, cp_opposite(direction), 0),
                              going_on(walk, direction, next, next_row, 0)};
    return cp_matrix_route(near, cp_walk_width(walk), routes, G_N_ELEMENTS(routes));
}

CpMatrix *cp_walk_follow(const CpWalk *walk, const CpWalk *onward, const CpMatrix *arrivals,
                         const CpMatrix *step)
{
    const guint width = cp_walk_width(onward);
    const CpRoute routes[] = {
        {0, walk->count[CP_JUMP_DOWN], step, 0, width, {0}},
        {walk->count[CP_JUMP_DOWN], walk->count[CP_JUMP_UP], step, walk->first[CP_JUMP_UP], width, {0}}};
    CpMatrix *result = cp_matrix_route(arrivals, width, routes, G_N_ELEMENTS(routes));
    result->error -= step->error; /* both routes lead into one copy of its rows */
    return result;
}

CpMatrix *cp_walk_cross(const CpWalk *walk, CpJumpDirection direction, const CpMatrix *near,
                        const CpMatrix *inner, const CpMatrix *far)
{
    const guint n_loop = walk->count[direction];
    CpRoute routes[] = {staying(walk, direction, n_loop),
                        going_on(walk, cp_opposite(direction), inner, 0, n_loop)};
    routes[1].to[direction] = 0;
    g_autoptr(CpMatrix) settled =
        cp_matrix_absorb(cp_matrix_route(far, n_loop + cp_walk_width(walk), routes, G_N_ELEMENTS(routes)));
    return cp_walk_continue(walk, direction, near, settled, 0);
}

static CpMatrix *leap(const CpWalk *walk, const CpMatrix *step, const CpMatrix *below, const CpMatrix *above,
                      guint above_row)
{
    const guint n_loop = walk->n_level;
    CpRoute routes[] = {going_on(walk, CP_JUMP_DOWN, below, 0, n_loop),
                        going_on(walk, CP_JUMP_UP, above, above_row, n_loop)};
    routes[CP_JUMP_DOWN].to[CP_JUMP_UP] = walk->first[CP_JUMP_UP];
    routes[CP_JUMP_UP].to[CP_JUMP_DOWN] = walk->first[CP_JUMP_DOWN];
    return cp_matrix_absorb(
        cp_matrix_route(step, n_loop + cp_walk_width(walk), routes, G_N_ELEMENTS(routes)));
}

CpMatrix *cp_walk_leap(const CpWalk *walk, const CpMatrix *step, const CpMatrix *below, const CpMatrix *above)
{
    return leap(walk, step, below, above, 0);
}

CpMatrix *cp_walk_double(const CpWalk *walk, const CpMatrix *step, const fmpz_t jump)
{
    g_autoptr(CpMatrix) own_middle = NULL, own_above = NULL;
    const CpMatrix *middle = cp_matrix_shift(&own_middle, step, jump);
    return leap(walk, middle, step, cp_matrix_shift(&own_above, middle, jump), walk->first[CP_JUMP_UP]);
}
