#include "core/synth/long/policy.h"

GArray *cp_long_policy_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(CpLongInterval));
}

GArray *cp_long_policy_first(CpLongBlocks *blocks)
{
    const CpLongGame *game = blocks->game;
    GArray *policy = cp_long_policy_new();
    g_autofree CpLongCell *cells = g_new0(CpLongCell, game->n_states);
    for (const CpLongZone *zone = game->zones; zone < game->zones + game->n_zones; zone++) {
        for (guint q = 0; q < game->n_states; q++)
            cells[q].move = zone->menu->first[q];
        cp_long_policy_extend(policy, game, zone->end, cp_long_row(blocks, zone, cells));
    }
    return policy;
}

/* A reset or an end counts as the longest fall. */
static double rise_of(const CpLongGame *game, const CpLongMove *move)
{
    double rise = 0;
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++)
        rise += fmpq_get_d(edge->weight) * (edge->kind == CP_LONG_STEP ? edge->shift : -game->max_fall - 1);
    return rise;
}

GArray *cp_long_policy_rising(const GArray *policy, CpLongBlocks *blocks)
{
    const CpLongGame *game = blocks->game;
    const CpLongZone *tail = cp_long_last_zone(game), *open = tail - 1;
    const CpLongMenu *menu = open->menu;
    g_autofree CpLongCell *cells = g_new0(CpLongCell, game->n_states);
    for (guint q = 0; q < game->n_states; q++)
        for (guint m = cells[q].move = menu->first[q]; m < menu->first[q + 1]; m++)
            if (rise_of(game, &menu->moves[m]) > rise_of(game, &menu->moves[cells[q].move]))
                cells[q].move = m;
    GArray *rising = g_array_copy((GArray *)policy);
    cp_long_policy_paint(rising, game, open->from, tail->end, cp_long_row(blocks, open, cells), NULL);
    return rising;
}

guint cp_long_policy_locate(const GArray *policy, CpWide level)
{
    return cp_wide_last_up_to(&cp_long_interval(policy, 0)->from, sizeof(CpLongInterval), policy->len, level);
}

gboolean cp_long_policy_equal(const GArray *a, const GArray *b)
{
    for (guint i = 0; a->len == b->len && i < a->len; i++)
        if (cp_long_interval(a, i)->end != cp_long_interval(b, i)->end ||
            cp_long_interval(a, i)->row != cp_long_interval(b, i)->row)
            return FALSE;
    return a->len == b->len;
}

static CpWide end_of(const GArray *policy)
{
    return policy->len > 0 ? cp_long_interval(policy, policy->len - 1)->end : 0;
}

void cp_long_policy_extend(GArray *policy, const CpLongGame *game, CpWide end, CpLongRow *row)
{
    for (CpWide from = end_of(policy); from < end; from = end_of(policy)) {
        const CpLongZone *zone = cp_long_zone_at(game, from);
        CpLongInterval interval = {from, MIN(end, zone->end), row};
        if (from > zone->from && cp_long_interval(policy, policy->len - 1)->row == row)
            cp_long_interval(policy, policy->len - 1)->end = interval.end;
        else
            g_array_append_val(policy, interval);
    }
}

/* Carries a policy on up to `end` as another does. */
static void follow(GArray *policy, const CpLongGame *game, CpWide end, const GArray *other)
{
    for (guint i = cp_long_policy_locate(other, end_of(policy)); end_of(policy) < end; i++)
        cp_long_policy_extend(policy, game, MIN(end, cp_long_interval(other, i)->end),
                              cp_long_interval(other, i)->row);
}

void cp_long_policy_paint(GArray *policy, const CpLongGame *game, CpWide from, CpWide end, CpLongRow *row,
                          const GArray *other)
{
    g_assert(row != NULL || other != NULL);
    g_autoptr(GArray) old = g_array_copy(policy);
    g_array_set_size(policy, 0);
    follow(policy, game, from, old);
    if (row != NULL)
        cp_long_policy_extend(policy, game, end, row);
    else
        follow(policy, game, end, other);
    follow(policy, game, end_of(old), old);
}

GArray *cp_long_policy_align(const GArray *policy, const GArray *other)
{
    GArray *aligned = cp_long_policy_new();
    for (guint i = 0, j = 0; i < policy->len;) {
        const CpLongInterval *own = cp_long_interval(policy, i), *guide = cp_long_interval(other, j);
        CpLongInterval part = {end_of(aligned), MIN(own->end, guide->end), own->row};
        g_array_append_val(aligned, part);
        i += own->end == part.end;
        j += guide->end == part.end;
    }
    return aligned;
}
