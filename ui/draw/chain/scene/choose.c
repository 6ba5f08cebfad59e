#include "ui/draw/chain/scene/choose.h"

#include <math.h>

enum {
    FEW_LANES = 3,
    N_LIKELIEST = 3,
    MAX_SEARCHED = 130, /* columns of a fold: more than a piece of 2^64 values keeps */
    PRECISION = 64,
};

gboolean cp_chain_is_crowded(const CpChainLayout *layout)
{
    return layout->is_thinned && cp_chain_n_arrow_lanes(layout) > FEW_LANES;
}

static gboolean land_together(const CpChainLayout *layout, const CpJump *a, const CpJump *b)
{
    const CpChainSlot *first = cp_chain_slot_of(layout, a->to), *second = cp_chain_slot_of(layout, b->to);
    return first->is_closed && first->first == second->first && a->to.phase == b->to.phase &&
           a->is_reset == b->is_reset;
}

static void add_to_sum(CpChosenJump *chosen, const CpValue *more)
{
    if (chosen->sum == NULL) {
        chosen->sum = cp_value_array_new(1);
        cp_value_set(chosen->sum, chosen->jump.probability);
        chosen->jump.probability = chosen->sum;
    }
    cp_value_add(chosen->sum, more, PRECISION);
}

/* Jumps into one lane of a closed fold become one. An overview's do not, since the least of a sum is no sum.
 */
static GArray *bundle(const CpChainLayout *layout, const GArray *jumps)
{
    GArray *row = g_array_new(FALSE, FALSE, sizeof(CpChosenJump));
    for (guint i = 0; i < jumps->len; i++) {
        const CpJump *jump = &g_array_index(jumps, CpJump, i);
        guint same = cp_chain_slot_of(layout, jump->to)->is_closed && !layout->has_overview ? 0 : row->len;
        while (same < row->len && !land_together(layout, jump, &g_array_index(row, CpChosenJump, same).jump))
            same++;
        if (same < row->len)
            add_to_sum(&g_array_index(row, CpChosenJump, same), jump->probability);
        else
            g_array_append_vals(row, &(CpChosenJump){*jump, NULL}, 1);
    }
    return row;
}

static int compare_likelihood(gconstpointer first, gconstpointer second)
{
    const double a = cp_value_log10(((const CpChosenJump *)first)->jump.probability),
                 b = cp_value_log10(((const CpChosenJump *)second)->jump.probability);
    return (a < b) - (a > b);
}

/* How many places to the right a jump lands, where a fold is one place; 2 for any more than 1. */
static int places_moved(const CpChainLayout *layout, const CpJump *jump)
{
    const CpChainSlot *from = cp_chain_slot_of(layout, jump->from), *to = cp_chain_slot_of(layout, jump->to);
    if (!(to->is_detailed || to->is_closed) || fabs(to->x - from->x) > CP_CHAIN_DENSE_REACH)
        return 2;
    return to->first == from->last + 1 ? 1 : to->last + 1 == from->first ? -1 : 2;
}

/* Of a dense chain: the likeliest few, or among many lanes just the likeliest to a neighbouring column. */
static void thin_out(GArray *chosen, const CpChainLayout *layout, GArray *row)
{
    const gboolean is_crowded = cp_chain_is_crowded(layout);
    g_array_sort(row, compare_likelihood);
    for (guint i = 0, n_left = is_crowded ? 1 : N_LIKELIEST - (layout->is_figure && !layout->is_nested);
         i < row->len; i++) {
        const CpChosenJump *one = &g_array_index(row, CpChosenJump, i);
        if (n_left > 0 && (!is_crowded || places_moved(layout, &one->jump) != 2)) {
            g_array_append_vals(chosen, one, 1);
            n_left--;
        } else if (one->sum != NULL) {
            cp_value_array_free(one->sum, 1);
        }
    }
}

/* For each node beside the fold, the likeliest jump to it from the nearest column that has any. */
static void add_exits(GArray *chosen, const CpChainLayout *layout, const CpChainSlot *fold, int way)
{
    const guint edge = way > 0 ? fold->last : fold->first, beside = edge + way;
    if (beside >= layout->n_slots || cp_chain_is_sink(layout->chain, layout->slots[beside].column))
        return;
    const guint target = layout->slots[beside].column;
    const gboolean is_regular = !layout->chain->is_plain && layout->chain->overshoots == NULL;
    g_autofree CpChosenJump *best = g_new0(CpChosenJump, layout->n_lanes);
    for (guint i = 0; i <= MIN(fold->last - fold->first, MAX_SEARCHED); i++) {
        const guint slot = edge - way * i, column = layout->slots[slot].column;
        if (is_regular &&
            layout->chain->columns[column].successor[way > 0 ? CP_JUMP_UP : CP_JUMP_DOWN] != target)
            continue;
        for (guint lane = 0; lane < cp_chain_n_arrow_lanes(layout); lane++) {
            g_autoptr(GArray) jumps =
                cp_chain_diagram_jumps(layout->diagram, layout->scope, cp_chain_crossing(layout, slot, lane));
            for (guint j = 0; j < jumps->len; j++) {
                const CpChosenJump one = {g_array_index(jumps, CpJump, j), NULL};
                CpChosenJump *held = one.jump.to.column == target
                                         ? &best[cp_chain_lane_of(layout, one.jump.to) - layout->lanes]
                                         : NULL;
                if (held != NULL && (held->jump.probability == NULL || (held->jump.from.column == column &&
                                                                        compare_likelihood(&one, held) < 0)))
                    *held = one;
            }
        }
    }
    for (guint lane = 0; lane < layout->n_lanes; lane++)
        if (best[lane].jump.probability != NULL)
            g_array_append_val(chosen, best[lane]);
}

static gboolean leaves_lane(const GArray *chosen, guint phase)
{
    for (guint i = 0; i < chosen->len; i++)
        if (g_array_index(chosen, CpChosenJump, i).jump.from.phase == phase)
            return TRUE;
    return FALSE;
}

/* The likeliest jump out of one lane of a fold, from the first column that has any. A `way` of 1 or -1 takes
 * only moves in that direction, and searches from that side. */
static CpChosenJump find_way_on(const CpChainLayout *layout, const CpChainSlot *fold, guint lane, int way)
{
    CpChosenJump best = {0};
    for (guint i = 0; best.jump.probability == NULL && i <= MIN(fold->last - fold->first, MAX_SEARCHED);
         i++) {
        const CpConfiguration from =
            cp_chain_crossing(layout, way > 0 ? fold->last - i : fold->first + i, lane);
        g_autoptr(GArray) jumps = cp_chain_diagram_jumps(layout->diagram, layout->scope, from);
        for (guint j = 0; j < jumps->len; j++) {
            const CpChosenJump one = {g_array_index(jumps, CpJump, j), NULL};
            const int places = (int)cp_chain_slot_of(layout, one.jump.to)->first - (int)fold->first;
            const gboolean leaves = way != 0 ? places * way > 0 && !one.jump.is_reset
                                             : places != 0 || one.jump.to.phase != from.phase;
            if (leaves && (best.jump.probability == NULL || compare_likelihood(&one, &best) < 0))
                best = one;
        }
    }
    return best;
}

/* Dots with no way on would seem absorbing. One away from the start also shows how the play gets further. */
static void add_way_on(GArray *chosen, const CpChainLayout *layout, const CpChainSlot *fold, guint lane)
{
    CpChosenJump one = find_way_on(layout, fold, lane, fold->column > layout->chain->start_column ? 1 : -1);
    if (one.jump.probability == NULL)
        one = find_way_on(layout, fold, lane, 0);
    if (one.jump.probability != NULL)
        g_array_append_val(chosen, one);
}

GArray *cp_chain_choose_jumps(const CpChainLayout *layout, guint slot)
{
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(CpChosenJump));
    if (layout->slots[slot].is_closed) {
        if (cp_chain_is_crowded(layout))
            return chosen;
        add_exits(chosen, layout, &layout->slots[slot], -1);
        add_exits(chosen, layout, &layout->slots[slot], 1);
        for (const CpJump *loss = layout->last_losses; loss < layout->last_losses + CP_CHAIN_N_SINKS; loss++)
            if (loss->probability != NULL && cp_chain_slot_of(layout, loss->from)->first == slot)
                g_array_append_vals(chosen, &(CpChosenJump){*loss, NULL}, 1);
        for (guint lane = 0; lane < cp_chain_n_arrow_lanes(layout); lane++)
            if (!leaves_lane(chosen, layout->lanes[lane].phase))
                add_way_on(chosen, layout, &layout->slots[slot], lane);
        return chosen;
    }
    for (guint lane = 0; lane < cp_chain_n_arrow_lanes(layout); lane++) {
        g_autoptr(GArray) jumps =
            cp_chain_diagram_jumps(layout->diagram, layout->scope, cp_chain_crossing(layout, slot, lane));
        g_autoptr(GArray) row = bundle(layout, jumps);
        if (layout->is_thinned)
            thin_out(chosen, layout, row);
        else
            g_array_append_vals(chosen, row->data, row->len);
    }
    return chosen;
}
