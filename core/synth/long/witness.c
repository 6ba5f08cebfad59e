#include "core/synth/long/witness.h"

#include <flint/ulong_extras.h>

#include "core/graph/graph.h"
#include "core/model/step.h"
#include "core/synth/listed/merge.h"

enum {
    LONG_LENGTH = 100
};

static guint action_of(const CpLongRow *row, guint state)
{
    return row->menu->moves[row->cells[state].move].action;
}

static gboolean depends_on_period(const CpLongGame *game, const CpLongRow *row)
{
    for (guint q = 0; q < game->n_states; q++)
        if (action_of(row, q) != action_of(row, q - q % game->shape.period))
            return TRUE;
    return FALSE;
}

/* `offset` is CP_NO_INDEX for the first at which each state is in play. */
static void advance(CpMerger *merger, const CpLongGame *game, const CpLongRow *row, CpWide from, guint offset)
{
    const CpModel *model = game->model;
    guint period = game->shape.period;
    cp_auto_fmpz(counter);
    cp_wide_to_fmpz(counter, from);
    if (!cp_model_plays_at(model, counter))
        return;
    for (guint state = 0; state < model->n_states; state++) {
        guint own = offset != CP_NO_INDEX ? offset : 0;
        while (offset == CP_NO_INDEX && own + 1 < period && !game->is_in_play[state * period + own])
            own++;
        guint action = action_of(row, state * period + own);
        if (action == CP_NO_INDEX)
            cp_merger_allow_offered(merger, state, counter);
        else if (cp_state_has_choice_at(&model->states[state], counter))
            cp_merger_allow(merger, state, action);
    }
    cp_merger_advance(merger, counter);
}

static CpStrategy *merge(const CpLongGame *game, const GArray *policy, guint n_intervals)
{
    guint period = game->shape.period;
    g_autoptr(CpMerger) merger = cp_merger_new(game->model);
    for (guint i = 0; i < n_intervals; i++) {
        const CpLongInterval *interval = cp_long_interval(policy, i);
        if (interval->end - interval->from >= LONG_LENGTH)
            advance(merger, game, interval->row, interval->from * period, CP_NO_INDEX);
        else
            for (CpWide counter = interval->from * period; counter < interval->end * period; counter++)
                advance(merger, game, interval->row, counter, (guint)(counter % period));
    }
    cp_merger_close(merger);
    return cp_merger_strategy(merger);
}

static CpStrategy *repeat(const CpLongGame *game, const GArray *policy, guint index)
{
    const CpModel *model = game->model;
    const CpLongInterval *interval = cp_long_interval(policy, index);
    guint period = game->shape.period;
    g_autoptr(CpStrategy) below = merge(game, policy, index);
    guint n_below = below->partition->n_intervals;
    g_autoptr(CpPartition) partition = cp_model_partition_new(model, n_below + period);
    _fmpz_vec_set(partition->starts, below->partition->starts, n_below);
    for (guint r = 0; r < period; r++)
        cp_wide_to_fmpz(partition->starts + n_below + r, interval->from * period + r);
    partition->repeats = TRUE;
    partition->repeat_index = n_below;
    fmpz_set(partition->period_end, partition->starts + n_below + period - 1);
    g_autoptr(CpStrategy) strategy = cp_strategy_new(partition, model->n_states);
    for (guint state = 0; state < model->n_states; state++) {
        for (guint i = 0; i < n_below; i++) {
            const CpMix *mix = cp_strategy_mix(below, i, state);
            if (mix->n_picks > 0)
                cp_strategy_set_pure(strategy, i, state, mix->picks[0].action);
        }
        for (guint r = 0; r < period; r++) {
            guint action = action_of(interval->row, state * period + r);
            action = action != CP_NO_INDEX ? action : 0;
            if (!cp_model_cell_has_choice(model, partition, n_below + r, state))
                continue;
            if (!cp_model_cell_allows(model, partition, n_below + r, state, action))
                return NULL;
            cp_strategy_set_pure(strategy, n_below + r, state, action);
        }
    }
    return g_steal_pointer(&strategy);
}

CpStrategy *cp_long_witness(const CpLongGame *game, const GArray *policy, gboolean repeats)
{
    if (!repeats)
        return merge(game, policy, policy->len);
    guint longest = CP_NO_INDEX;
    CpWide length = LONG_LENGTH - 1;
    for (guint i = 0; i < policy->len; i++) {
        const CpLongInterval *interval = cp_long_interval(policy, i);
        if (interval->end - interval->from > length && depends_on_period(game, interval->row) &&
            !cp_long_is_tail(game, cp_long_zone_at(game, interval->from))) {
            longest = i;
            length = interval->end - interval->from;
        }
    }
    return longest != CP_NO_INDEX ? repeat(game, policy, longest) : NULL;
}

/* In each strongly connected set of states, the greatest divisor of what the cycles add to the level. */
static ulong row_period(const CpLongGame *game, const CpLongRow *row)
{
    guint n = game->n_states;
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    g_autoptr(GArray) shifts = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint q = 0; q < n; q++) {
        const CpLongMove *move = &row->menu->moves[row->cells[q].move];
        for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++)
            if (edge->kind == CP_LONG_STEP) {
                cp_graph_arcs_add(arcs, q, edge->target);
                g_array_append_val(shifts, edge->shift);
            }
    }
    g_auto(CpGraph) graph;
    cp_graph_init(&graph, n, arcs);
    g_autofree guint *component_of = g_new(guint, n);
    const guint n_components = cp_graph_components(component_of, &graph);
    g_autofree gulong *divisors =
        cp_graph_periods(&graph, (const int *)shifts->data, component_of, n_components);
    ulong period = 1;
    for (guint c = 0; c < n_components && period < G_MAXUINT16; c++)
        period = divisors[c] > 0 ? period / n_gcd(period, divisors[c]) * divisors[c] : period;
    return period;
}

guint cp_long_period(const CpLongGame *game, const GArray *policy, guint most)
{
    ulong period = 1;
    for (guint i = 0; i < policy->len && period <= most; i++) {
        const CpLongInterval *interval = cp_long_interval(policy, i);
        ulong own = interval->end - interval->from >= LONG_LENGTH ? row_period(game, interval->row) : 1;
        period = period / n_gcd(period, own) * own;
    }
    return period <= most ? period : 0;
}

guint cp_long_pattern(const GArray *policy, guint most)
{
    CpWide from = 0, end = 0, start = 0;
    for (guint i = 0; i < policy->len; i++) {
        const CpLongInterval *interval = cp_long_interval(policy, i);
        if (interval->end - interval->from > most) {
            start = interval->end;
        } else if (interval->end - start > end - from) {
            from = start;
            end = interval->end;
        }
    }
    /* The beginning has yet to settle, and the end is still on the move. */
    CpWide first = from + (end - from) / 3, last = from + (end - from) / 3 * 2;
    for (guint period = 2; end - from >= LONG_LENGTH && period <= most; period++) {
        CpWide level = first;
        while (
            level < last &&
            cp_long_same_moves(cp_long_interval(policy, cp_long_policy_locate(policy, level))->row,
                               cp_long_interval(policy, cp_long_policy_locate(policy, level + period))->row))
            level++;
        if (level == last)
            return period;
    }
    return 1;
}
