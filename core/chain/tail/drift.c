#include "core/chain/tail/drift.h"

#include <string.h>

#include "core/chain/blocks/blocks.h"
#include "core/graph/graph.h"

/* Gives what each arc adds to the counter. */
static GArray *init_phase_graph(CpGraph *graph, const CpWalk *walk, const CpMatrix *step)
{
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    GArray *shifts = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint p = 0; p < walk->n_level; p++)
        for (guint column = 0; column < cp_walk_width(walk); column++)
            if (!cp_matrix_is_zero(step, p, column)) {
                cp_graph_arcs_add(arcs, p, cp_walk_column_phase(walk, column));
                g_array_append_vals(shifts,
                                    &(int){cp_walk_column_direction(walk, column) == CP_JUMP_UP ? 1 : -1}, 1);
            }
    cp_graph_init(graph, walk->n_level, arcs);
    return shifts;
}

static void find_reach(CpDrift *drift, const CpGraph *graph, const CpGraph *members, CpArith *arith)
{
    const gsize n = drift->n_phases;
    for (guint c = 0; c < members->n_nodes && cp_arith_spend(arith, graph->first[n]); c++) {
        const guint leader = members->targets[members->first[c]];
        guint8 *reached = drift->reaches + leader * n;
        reached[leader] = TRUE;
        cp_graph_reach(reached, graph);
        cp_for_targets (p, members, c) {
            drift->leader[p] = leader;
            memmove(drift->reaches + p * n, reached, n);
        }
    }
}

static gboolean has_mass(const CpMatrix *step, const CpGraph *members, guint component, guint column,
                         guint count)
{
    cp_for_targets (p, members, component)
        for (guint j = column; j < column + count; j++)
            if (!cp_matrix_is_zero(step, p, j))
                return TRUE;
    return FALSE;
}

static void find_classes(CpDrift *drift, const CpWalk *walk, const CpMatrix *step)
{
    g_auto(CpGraph) graph = {0};
    g_auto(CpGraph) members = {0};
    g_autoptr(GArray) shifts = init_phase_graph(&graph, walk, step);
    g_autofree guint *component_of = g_new(guint, drift->n_phases + 1);
    const guint n_components = cp_graph_components(component_of, &graph), n_down = walk->count[CP_JUMP_DOWN];
    g_autofree guint8 *is_closed = cp_graph_closed_components(&graph, component_of, n_components);
    g_autofree gulong *periods =
        cp_graph_periods(&graph, (const int *)shifts->data, component_of, n_components);
    cp_graph_init_members(&members, n_components, component_of, drift->n_phases);
    find_reach(drift, &graph, &members, step->arith);
    drift->classes = g_new0(CpPhaseClass, n_components + 1);
    for (guint c = 0; c < n_components; c++) {
        if (!is_closed[c] || has_mass(step, &members, c, cp_walk_width(walk), step->n_sinks) ||
            !has_mass(step, &members, c, n_down, walk->count[CP_JUMP_UP]))
            continue;
        CpPhaseClass *group = &drift->classes[drift->n_classes++];
        group->leader = members.targets[members.first[c]];
        group->members =
            g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(guint)), members.targets + members.first[c],
                                members.first[c + 1] - members.first[c]);
        group->is_confined = periods[c] == 0;
        group->trend = group->is_confined                       ? CP_TREND_LEVEL
                       : has_mass(step, &members, c, 0, n_down) ? CP_TREND_UNSURE
                                                                : CP_TREND_RISING;
    }
}

CpTrend cp_compare_entries(const CpMatrix *matrix, guint row, guint column, guint other_column)
{
    const CpNumber *a = cp_matrix_at(matrix, row, column), *b = cp_matrix_at(matrix, row, other_column);
    if (cp_arith_failure(matrix->arith) != CP_FAILURE_NONE)
        return CP_TREND_UNSURE;
    if (matrix->arith->kind == CP_ARITH_BALL)
        return arb_gt((arb_srcptr)a, (arb_srcptr)b)   ? CP_TREND_RISING
               : arb_lt((arb_srcptr)a, (arb_srcptr)b) ? CP_TREND_FALLING
               : arb_eq((arb_srcptr)a, (arb_srcptr)b) ? CP_TREND_LEVEL
                                                      : CP_TREND_UNSURE;
    if (cp_rational_value(a) == NULL || cp_rational_value(b) == NULL)
        return CP_TREND_UNSURE;
    const int order = fmpq_cmp(cp_rational_value(a), cp_rational_value(b));
    return order > 0 ? CP_TREND_RISING : order < 0 ? CP_TREND_FALLING : CP_TREND_LEVEL;
}

CpMatrix *cp_class_chain(const CpWalk *walk, const CpMatrix *step, const CpPhaseClass *group,
                         CpTallies tallies, gboolean stops)
{
    const guint n = group->members->len;
    g_autofree guint *place = g_new0(guint, walk->n_level);
    for (guint m = 0; m < n; m++)
        place[cp_class_member(group, m)] = m == 0 && stops ? n : m;
    CpMatrix *chain = cp_matrix_new_tallying(step->arith, n, n + 1, 1, tallies);
    for (guint m = 0; m < n; m++)
        for (guint column = 0; column < cp_walk_width(walk); column++)
            if (!cp_matrix_is_zero(step, cp_class_member(group, m), column))
                cp_matrix_add(chain, m, place[cp_walk_column_phase(walk, column)], step,
                              cp_class_member(group, m), column);
    return chain;
}

CpMatrix *cp_class_count_steps(const CpWalk *walk, const CpMatrix *step, const CpPhaseClass *group)
{
    CpMatrix *chain = cp_class_chain(walk, step, group, cp_tallies_of_total(1, 1), TRUE);
    for (guint m = 0; m < chain->n_rows; m++)
        for (guint column = 0; column < cp_walk_width(walk); column++) {
            const CpTallySeries series =
                cp_walk_column_direction(walk, column) == CP_JUMP_UP ? CP_TALLY_GAINED : CP_TALLY_PAID;
            cp_matrix_add(chain, m, cp_matrix_tally(chain, series, 0), step, cp_class_member(group, m),
                          column);
        }
    return chain;
}

static CpTrend lean(const CpMatrix *counts, guint row)
{
    return cp_compare_entries(counts, row, cp_matrix_tally(counts, CP_TALLY_GAINED, 0),
                              cp_matrix_tally(counts, CP_TALLY_PAID, 0));
}

/* The drift has the sign of the steps up less the steps down, between two visits to the class's first phase.
 */
static CpTrend measure(const CpWalk *walk, const CpMatrix *step, const CpPhaseClass *group)
{
    g_autoptr(CpMatrix) counts = cp_class_count_steps(walk, step, group);
    /* Where no two phases lean opposite ways, there is nothing to solve. */
    CpTrend trend = CP_TREND_LEVEL;
    for (guint m = 0; m < counts->n_rows && trend != CP_TREND_UNSURE; m++) {
        const CpTrend own = lean(counts, m);
        if (own != CP_TREND_LEVEL && own != trend)
            trend = trend == CP_TREND_LEVEL ? own : CP_TREND_UNSURE;
    }
    if (trend != CP_TREND_UNSURE)
        return trend;
    counts = cp_matrix_absorb(counts);
    return lean(counts, 0);
}

static gboolean is_measured(const CpDrift *drift)
{
    for (guint c = 0; c < drift->n_classes; c++)
        if (drift->classes[c].trend == CP_TREND_UNSURE)
            return FALSE;
    return TRUE;
}

static gboolean measure_classes(const CpWalk *walk, const CpMatrix *step, gpointer user_data)
{
    const CpDrift *drift = user_data;
    for (CpPhaseClass *group = drift->classes; group < drift->classes + drift->n_classes; group++)
        if (group->trend == CP_TREND_UNSURE)
            group->trend = measure(walk, step, group);
    return is_measured(drift);
}

void cp_decide_by_step(const CpWalk *walk, const fmpz_t counter, const fmpz_t period, CpArith *arith,
                       CpDecideFunc decide, gpointer user_data)
{
    const CpControl *control = arith->control;
    const slong length = (slong)fmpz_bits(period);
    CpArith attempts[] = {
        cp_arith_rational(2000, 2e7, control),
        cp_arith_float(100 + 2 * length, control),
        cp_arith_rational(1 << 19, 1e10, control),
        cp_arith_ball(2000 + 8 * length, control),
    };
    gboolean is_decided = FALSE;
    for (guint a = 0; a < G_N_ELEMENTS(attempts) && !is_decided && cp_arith_failure(arith) == CP_FAILURE_NONE;
         a++) {
        CpArith balls = cp_arith_ball(attempts[a].precision, control);
        g_autoptr(CpBlocks) blocks = cp_blocks_new(walk, &attempts[a]);
        g_autoptr(CpMatrix) step = cp_blocks_period_step(blocks, counter, period);
        if (attempts[a].kind == CP_ARITH_FLOAT)
            cp_matrix_replace(&step, cp_matrix_to_balls(step, &balls));
        is_decided = cp_arith_failure(&attempts[a]) == CP_FAILURE_NONE && decide(walk, step, user_data);
        if (cp_control_stopped(control))
            cp_arith_fail(arith, CP_FAILURE_STOPPED);
    }
}

CpDrift *cp_drift_new(const CpWalk *walk, const CpMatrix *step, const fmpz_t counter, const fmpz_t period)
{
    const guint n = walk->n_level;
    CpDrift *drift = g_new(CpDrift, 1);
    *drift = (CpDrift){.n_phases = n,
                       .reaches = g_new0(guint8, (gsize)n * n + 1),
                       .leader = g_new0(guint, n + 1),
                       .trend = g_new0(CpTrend, n + 1)};
    find_classes(drift, walk, step);
    if (!is_measured(drift))
        cp_decide_by_step(walk, counter, period, step->arith, measure_classes, drift);
    for (guint c = 0; c < drift->n_classes; c++)
        for (guint p = 0; p < n; p++)
            if (cp_drift_reaches(drift, p, drift->classes[c].leader))
                drift->trend[p] = MAX(drift->trend[p], drift->classes[c].trend);
    if (cp_arith_failure(step->arith) != CP_FAILURE_NONE)
        g_clear_pointer(&drift, cp_drift_free);
    return drift;
}

void cp_drift_free(CpDrift *drift)
{
    if (drift == NULL)
        return;
    for (guint c = 0; c < drift->n_classes; c++)
        g_array_unref(drift->classes[c].members);
    g_free(drift->classes);
    g_free(drift->reaches);
    g_free(drift->leader);
    g_free(drift->trend);
    g_free(drift);
}
