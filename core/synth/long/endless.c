#include "core/synth/long/endless.h"

#include <string.h>

#include "core/synth/long/sketch.h"

static gboolean only_steps(const CpLongMove *move)
{
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++)
        if (edge->kind != CP_LONG_STEP)
            return FALSE;
    return TRUE;
}

static gboolean may_shift(const CpLongMove *move)
{
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++)
        if (edge->shift != 0)
            return TRUE;
    return FALSE;
}

/* The sign of the mean shift. */
static int drift_of(const CpLongMove *move)
{
    cp_auto_fmpq(drift);
    cp_auto_fmpq(term);
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++) {
        fmpq_mul_si(term, edge->weight, edge->shift);
        fmpq_add(drift, drift, term);
    }
    return fmpq_sgn(drift);
}

static gboolean keeps_level(const CpLongMove *move, const guint8 *is_lost)
{
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++)
        if (edge->kind != CP_LONG_STEP || !is_lost[edge->target])
            return FALSE;
    return drift_of(move) >= 0;
}

/* Where no move lowers the counter on average, a play takes an infinite expected time to come down. If it
 * cannot idle there, that is an infinite cost. */
static void lose_top(guint8 *is_usable, const CpLongSketch *sketch, const guint8 *can_idle)
{
    const CpChoiceGraph *graph = &sketch->graph;
    const CpLongMenu *menu = cp_long_last_zone(sketch->game)->menu;
    guint n = sketch->game->n_states, first = graph->n_nodes - n;
    g_autofree guint8 *is_lost = g_new(guint8, n);
    for (guint q = 0; q < n; q++)
        is_lost[q] = !can_idle[first + q];
    for (gboolean shrinks = TRUE; shrinks;) {
        shrinks = FALSE;
        for (guint q = 0; q < n; q++)
            for (guint m = menu->first[q]; is_lost[q] && m < menu->first[q + 1]; m++)
                if (!keeps_level(&menu->moves[m], is_lost)) {
                    is_lost[q] = FALSE;
                    shrinks = TRUE;
                }
    }
    for (guint choice = graph->first_choice[first]; choice < graph->n_choices; choice++)
        is_usable[choice] = !is_lost[graph->node_of[choice] - first];
}

gboolean cp_long_is_endless(const CpLongGame *game, const CpControl *control)
{
    g_autoptr(CpLongSketch) sketch = cp_long_sketch_new(game, control);
    if (sketch == NULL)
        return FALSE;
    const CpChoiceGraph *graph = &sketch->graph;
    g_autofree guint *group_of = g_new(guint, graph->n_nodes);
    g_autofree guint8 *can_idle = g_new0(guint8, graph->n_nodes), *is_finite = g_new0(guint8, graph->n_nodes);
    g_autofree guint8 *is_usable = g_new(guint8, graph->n_choices);
    cp_end_components(group_of, sketch->is_free->data, graph, control);
    for (guint choice = 0; choice < graph->n_choices; choice++) {
        is_usable[choice] = TRUE;
        can_idle[graph->node_of[choice]] |= sketch->is_free->data[choice];
    }
    if (game->has_tail)
        lose_top(is_usable, sketch, can_idle);
    for (guint node = 0; game->never == CP_LONG_ZERO && node < graph->n_nodes; node++)
        is_finite[node] = can_idle[node];
    is_finite[CP_LONG_ZERO] = TRUE;
    return cp_choices_can_reach_surely(is_finite, NULL, graph, is_usable, control) &&
           !cp_control_stopped(control) && !is_finite[sketch->start];
}

/* In an end component none of whose moves raises the level on average, the level of a play that stays
 * converges, since it cannot fall below 0. So in the end that play takes only moves that never shift it. */
static void drop_passing_moves(guint8 *is_inner, const CpLongSketch *sketch, const guint *group_of)
{
    const CpChoiceGraph *graph = &sketch->graph;
    g_autofree guint8 *may_rise = g_new0(guint8, graph->n_nodes);
    for (guint choice = 0; choice < graph->n_choices; choice++) {
        const CpLongMove *move = sketch->moves->pdata[choice];
        if (is_inner[choice] && (!only_steps(move) || drift_of(move) > 0))
            may_rise[group_of[graph->node_of[choice]]] = TRUE;
    }
    for (guint choice = 0; choice < graph->n_choices; choice++)
        if (!may_rise[group_of[graph->node_of[choice]]] && may_shift(sketch->moves->pdata[choice]))
            is_inner[choice] = FALSE;
}

gboolean cp_long_always_arrives(const CpLongGame *game, const CpControl *control)
{
    g_autoptr(CpLongSketch) sketch = cp_long_sketch_new(game, control);
    if (sketch == NULL)
        return FALSE;
    const CpChoiceGraph *graph = &sketch->graph;
    g_autofree guint *group_of = g_new(guint, graph->n_nodes);
    g_autofree guint8 *is_inner = memset(g_malloc(graph->n_choices), TRUE, graph->n_choices);
    cp_end_components(group_of, is_inner, graph, control);
    drop_passing_moves(is_inner, sketch, group_of);
    cp_end_components(group_of, is_inner, graph, control);
    g_autofree guint8 *may_miss = g_new0(guint8, graph->n_nodes);
    for (guint choice = 0; choice < graph->n_choices; choice++)
        may_miss[graph->node_of[choice]] |= is_inner[choice];
    may_miss[game->never] = TRUE;
    cp_choices_can_reach(may_miss, NULL, graph, NULL);
    return !cp_control_stopped(control) && !may_miss[sketch->start];
}
