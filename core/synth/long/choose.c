#include "core/synth/long/choose.h"

#include <string.h>

enum {
    NOISE_BITS = 250,     /* of a value's size, below which an advantage may be rounding */
    LISTED_MARGIN = 12,   /* levels at each end of an interval that are all looked at */
    MAX_NEW_CUTS = 200,   /* in one interval, in one round */
    MAX_INTERVALS = 3000, /* beyond one for each zone */
    ANCHOR_LOYALTY_BITS = 8,
    SLOPE_LEVELS = 27720, /* a multiple of every period up to 12 */
};

typedef struct {
    const CpLongValues *values, *rival;
    CpLongBlocks *target;
    const CpLongGame *game;
    int bits;
    const GArray *hints;
    const CpControl *control;
    CpWide horizon;
    const CpLongInterval *interval;
    const CpLongZone *zone;
    CpLongCell *cells;
    GArray *chosen;
    guint max_length;
} Scan;

CpWide cp_long_horizon(const CpLongBlocks *blocks)
{
    const CpLongZone *last = cp_long_last_zone(blocks->game);
    if (!blocks->game->has_tail)
        return last->end;
    return blocks->has_bonus ? last->from + (last->end - last->from) / 32 : last->from / 2;
}

void cp_long_run_on(GArray *policy, const CpLongBlocks *blocks)
{
    CpWide horizon = cp_long_horizon(blocks);
    cp_long_policy_paint(policy, blocks->game, horizon, cp_long_last_zone(blocks->game)->end,
                         cp_long_interval(policy, cp_long_policy_locate(policy, horizon - 1))->row, NULL);
}

CpReal cp_long_gain(const CpReal *value)
{
    CpReal gain = *value;
    gain.exponent -= cp_wide_power(CP_LONG_MORTALITY_BITS);
    return gain;
}

gboolean cp_long_far_slope(fmpq_t slope, const CpLongValues *values)
{
    const CpLongGame *game = values->blocks->game;
    const CpWide level = cp_long_horizon(values->blocks) - 1;
    g_autofree CpLongValue *high = cp_long_sample(values, level),
                           *low = cp_long_sample(values, level - SLOPE_LEVELS);
    const CpLongValue *base = &low[game->start.state];
    CpReal rise = cp_long_values_above(values, &high[game->start.state], base->hub);
    cp_real_sub(&rise, &rise, &base->offset);
    if (rise.sign <= 0 || rise.exponent > CP_REAL_BITS || rise.exponent < -CP_REAL_BITS)
        return FALSE;
    cp_auto_arf(exact);
    cp_auto_fmpz(length);
    cp_real_to_arf(exact, &rise);
    arf_get_fmpq(slope, exact);
    fmpz_set_ui(length, (ulong)SLOPE_LEVELS * game->shape.period);
    fmpq_div_fmpz(slope, slope, length);
    return TRUE;
}

static CpReal above_anchor(const Scan *scan, const CpLongValue *value, guint anchor)
{
    if (scan->values->blocks->has_bonus)
        return cp_long_values_above(scan->values, value, CP_LONG_FIRST_ANCHOR + anchor);
    CpReal above = cp_long_values_above(scan->values, value, CP_LONG_ZERO);
    cp_real_sub(&above, &above, &scan->target->bonus.anchors[anchor]);
    return above;
}

/* A play that rises for ever must not be left with less than it earns by never ending. */
static gboolean may_anchor(const Scan *scan, guint anchor)
{
    const CpReal *never = &scan->game->payoffs[scan->game->never];
    return !cp_long_is_tail(scan->game, scan->zone) || cp_long_is_infinite(never) ||
           cp_real_compare(&scan->target->bonus.anchors[anchor], never) >= 0;
}

/* Gives the value's distance from the anchor. */
static CpReal choose_anchor(const Scan *scan, CpLongCell *cell, const CpLongValue *value)
{
    CpReal above = above_anchor(scan, value, cell->anchor), least = above;
    guint nearest = may_anchor(scan, cell->anchor) ? cell->anchor : CP_NO_INDEX;
    for (guint anchor = 0; anchor < scan->target->bonus.n_anchors; anchor++) {
        CpReal other = above_anchor(scan, value, anchor);
        if (may_anchor(scan, anchor) &&
            (nearest == CP_NO_INDEX || cp_real_compare_sizes(&other, &least) < 0)) {
            nearest = anchor;
            least = other;
        }
    }
    if (!may_anchor(scan, cell->anchor) || cp_real_exceeds(&above, &least, ANCHOR_LOYALTY_BITS)) {
        cell->anchor = nearest;
        above = least;
    }
    if (above.sign != 0 || cell->side == 0)
        cell->side = above.sign > 0 ? 1 : -1;
    return above;
}

static void choose_move(const Scan *scan, CpLongCell *cell, const CpLongValue *sample, CpLongPlace place,
                        const CpReal *slack, int coarse_bits)
{
    const CpLongMenu *menu = scan->zone->menu;
    guint taken = cell->move;
    if (menu->first[place.state + 1] - menu->first[place.state] == 1)
        return;
    CpReal size, own = {0}, best = *slack;
    if (scan->target->has_bonus)
        own = cp_long_advantage(&size, scan->values, sample, place, &menu->moves[taken]);
    for (guint m = menu->first[place.state]; m < menu->first[place.state + 1]; m++) {
        if (m == taken)
            continue;
        CpReal gain = cp_long_advantage(&size, scan->values, sample, place, &menu->moves[m]);
        cp_real_sub(&gain, &gain, &own);
        if (cp_real_compare(&gain, &best) > 0 &&
            cp_real_exceeds(&gain, &size, -MIN(coarse_bits, NOISE_BITS))) {
            best = gain;
            cell->move = m;
        }
    }
}

static void improve_plain(const Scan *scan, CpLongCell *cell, const CpLongValue *sample, CpLongPlace place)
{
    /* Even with no drift, the levels at this distance are visited too seldom for the losses to add up. */
    CpWide distance = MIN(place.level - scan->zone->from, scan->zone->end - 1 - place.level);
    int bits = scan->bits + 3 * cp_wide_bits(distance);
    CpReal slack = {0};
    if (scan->game->question->measure == CP_MEASURE_AVERAGE) {
        slack = cp_long_values_above(scan->values, &sample[place.state], CP_LONG_ZERO);
        slack = cp_long_gain(&slack);
        cp_real_mul(&slack, &slack, &scan->zone->menu->moves[cell->move].rounded_duration);
        slack.exponent -= bits;
        slack.sign = slack.sign != 0;
        bits = NOISE_BITS;
    }
    choose_move(scan, cell, sample, place, &slack, bits);
}

static const CpLongCell GIVEN_UP = {.move = CP_NO_INDEX};

static void improve_with_bonus(const Scan *scan, CpLongCell *cell, const CpLongValue *sample,
                               CpLongPlace place)
{
    CpReal value = cp_long_values_above(scan->values, &sample[place.state], CP_LONG_ZERO);
    if (cell->move == CP_NO_INDEX || (value.sign > 0 && cp_long_is_infinite(&value))) {
        *cell = GIVEN_UP;
        return;
    }
    CpReal slack = choose_anchor(scan, cell, &sample[place.state]);
    CpReal depth = cp_long_flat_depth(scan->target, cell->anchor);
    if (slack.sign <= 0 && cp_real_compare_sizes(&slack, &depth) < 0)
        slack = depth;
    slack.exponent -= scan->interval->row->bonus_bits + 2;
    slack.sign = slack.sign != 0;
    choose_move(scan, cell, sample, place, &slack, NOISE_BITS);
}

static void add_anchor(const Scan *scan, CpLongCell *cell, const CpLongValue *sample, guint state)
{
    CpReal value = cp_long_values_above(scan->values, &sample[state], CP_LONG_ZERO),
           gain = cp_long_gain(&value);
    gboolean is_charged = scan->target->bonus.is_charged;
    gboolean is_hopeless = is_charged ? scan->target->bonus.counts_ends &&
                                            cp_real_compare(&gain, &scan->target->bonus.charge) > 0
                                      : value.sign > 0 && cp_long_is_infinite(&value);
    if (is_hopeless || !scan->game->is_in_play[state])
        *cell = GIVEN_UP;
    else if (is_charged)
        cell->side = -1;
    else
        choose_anchor(scan, cell, &sample[state]);
}

/* Hubs at one place and of one value are the same, and then the offsets tell however small they are. */
static gboolean beats_rival(const Scan *scan, const CpLongValue *own, const CpLongValue *other)
{
    const CpLongValues *values = scan->values, *rival = scan->rival;
    CpReal lead = {0}, size = own->size, one = cp_real_power(0);
    cp_real_add_size(&size, &one, &other->size);
    if (MAX(own->hub, other->hub) < values->blocks->n_fixed) {
        lead = values->gaps[own->hub * values->n_hubs + other->hub];
        cp_real_add_size(&size, &one, &lead);
    } else {
        const CpReal *base = &values->gaps[own->hub * values->n_hubs + CP_LONG_ZERO];
        const CpLongPlace *here = &values->hubs[own->hub].place, *there = &rival->hubs[other->hub].place;
        cp_real_sub(&lead, base, &rival->gaps[other->hub * rival->n_hubs + CP_LONG_ZERO]);
        if (here->state == there->state && here->level == there->level &&
            !cp_real_exceeds(&lead, base, -NOISE_BITS))
            lead.sign = 0;
        else
            cp_real_add_size(&size, &one, base);
    }
    cp_real_add(&lead, &lead, &own->offset);
    cp_real_sub(&lead, &lead, &other->offset);
    return lead.sign > 0 && cp_real_exceeds(&lead, &size, -NOISE_BITS);
}

/* With a rival, a second span follows the first. */
static CpLongRow *choose_row(const Scan *scan, const CpLongSpan *span)
{
    g_autofree CpLongValue *sample = cp_long_span_sample(span);
    memcpy(scan->cells, span->row->cells, scan->game->n_states * sizeof *scan->cells);
    g_autofree CpLongValue *other = scan->rival != NULL ? cp_long_span_sample(&span[1]) : NULL;
    for (guint q = 0; q < scan->game->n_states; q++)
        if (other != NULL)
            scan->cells[q] = span[!beats_rival(scan, &sample[q], &other[q])].row->cells[q];
        else if (scan->target != scan->values->blocks)
            add_anchor(scan, &scan->cells[q], sample, q);
        else if (scan->target->has_bonus)
            improve_with_bonus(scan, &scan->cells[q], sample, (CpLongPlace){q, span->from});
        else
            improve_plain(scan, &scan->cells[q], sample, (CpLongPlace){q, span->from});
    return cp_long_row(scan->target, scan->zone, scan->cells);
}

static gboolean is_worth_splitting(const Scan *scan, CpWide from, CpWide end)
{
    CpWide distance = MIN(from - scan->interval->from, scan->interval->end - end);
    if (distance < LISTED_MARGIN || end - from > distance)
        return TRUE;
    for (guint i = 0; scan->hints != NULL && i < scan->hints->len; i++) {
        CpWide hint = g_array_index(scan->hints, CpWide, i);
        if (from <= hint && hint < end)
            return TRUE;
    }
    return FALSE;
}

/* `first` is the choice at its first level, and `next` that just above its last. */
static void visit(Scan *scan, const CpLongSpan *span, CpLongRow *first, const CpLongRow *next)
{
    CpWide end = span->from + span->block->length;
    if (span->from >= scan->horizon)
        return;
    gboolean is_ragged = scan->chosen->len > scan->max_length;
    if (is_ragged && first != next && scan->target == scan->values->blocks)
        first = scan->interval->row;
    if (span->block->length == 1 || cp_control_stopped(scan->control) ||
        ((first == next || is_ragged) && !is_worth_splitting(scan, span->from, end))) {
        cp_long_policy_extend(scan->chosen, scan->game, end, first);
        return;
    }
    CpLongSpan lower[2], upper[2];
    g_autofree CpLongValue *seam = cp_long_span_split(span, lower, upper);
    g_autofree CpLongValue *other =
        scan->rival != NULL ? cp_long_span_split(&span[1], &lower[1], &upper[1]) : NULL;
    CpLongRow *middle = choose_row(scan, upper);
    visit(scan, lower, first, middle);
    visit(scan, upper, middle, next);
}

/* The game's own values are not to be trusted past its horizon, so the last sample before it gives the
 * anchors. */
static void anchor_tail(Scan *scan)
{
    const CpLongGame *game = scan->game;
    const GArray *policy = scan->values->policy;
    g_autofree CpLongValue *sample = cp_long_sample(scan->values, scan->horizon - 1);
    CpLongRow *last = cp_long_interval(scan->chosen, scan->chosen->len - 1)->row;
    cp_long_policy_extend(scan->chosen, game, cp_long_last_zone(game)->from, last);
    scan->zone = cp_long_last_zone(game);
    memcpy(scan->cells, cp_long_interval(policy, policy->len - 1)->row->cells,
           game->n_states * sizeof *scan->cells);
    for (guint q = 0; q < game->n_states; q++)
        add_anchor(scan, &scan->cells[q], sample, q);
    cp_long_policy_extend(scan->chosen, game, scan->zone->end,
                          cp_long_row(scan->target, scan->zone, scan->cells));
}

static GArray *run(Scan *scan)
{
    const CpLongGame *game = scan->game = scan->target->game;
    g_autofree CpLongCell *cells = scan->cells = g_new(CpLongCell, game->n_states);
    g_autoptr(GArray) chosen = scan->chosen = cp_long_policy_new();
    scan->horizon = cp_long_horizon(scan->values->blocks);
    for (guint i = 0; i < scan->values->policy->len; i++) {
        scan->interval = cp_long_interval(scan->values->policy, i);
        if (scan->interval->from >= scan->horizon)
            break;
        scan->zone = cp_long_zone_at(game, scan->interval->from);
        scan->max_length = chosen->len + MAX_NEW_CUTS;
        CpLongSpan spans[] = {cp_long_span(scan->values, i),
                              cp_long_span(scan->rival != NULL ? scan->rival : scan->values, i)};
        if (scan->rival != NULL && spans[0].row == spans[1].row)
            cp_long_policy_extend(chosen, game, scan->interval->end, scan->interval->row);
        else
            visit(scan, spans, choose_row(scan, spans), NULL);
        if (chosen->len > game->n_zones + MAX_INTERVALS || cp_control_stopped(scan->control))
            return NULL;
    }
    if (game->has_tail && scan->target != scan->values->blocks)
        anchor_tail(scan);
    cp_long_policy_extend(chosen, game, cp_long_last_zone(game)->end,
                          cp_long_interval(chosen, chosen->len - 1)->row);
    return g_steal_pointer(&chosen);
}

GArray *cp_long_choose(const CpLongValues *values, int bits, const GArray *hints, const CpControl *control)
{
    return run(&(Scan){
        .values = values, .target = values->blocks, .bits = bits, .hints = hints, .control = control});
}

GArray *cp_long_choose_better(const CpLongValues *values, const CpLongValues *rival, const CpControl *control)
{
    return run(&(Scan){.values = values, .rival = rival, .target = values->blocks, .control = control});
}

GArray *cp_long_choose_anchors(const CpLongValues *values, CpLongBlocks *with_bonus, const CpControl *control)
{
    return run(&(Scan){.values = values, .target = with_bonus, .control = control});
}

GArray *cp_long_drop_anchors(const GArray *policy, CpLongBlocks *plain, const GArray *fallback)
{
    const CpLongGame *game = plain->game;
    GArray *dropped = cp_long_policy_new();
    g_autofree CpLongCell *cells = g_new0(CpLongCell, game->n_states);
    CpWide from = 0;
    for (CpWide horizon = cp_long_horizon(plain); from < horizon;) {
        const CpLongInterval *own = cp_long_interval(policy, cp_long_policy_locate(policy, from));
        const CpLongInterval *spare = cp_long_interval(fallback, cp_long_policy_locate(fallback, from));
        for (guint q = 0; q < game->n_states; q++)
            cells[q].move = (own->row->cells[q].move != CP_NO_INDEX ? own : spare)->row->cells[q].move;
        CpLongRow *row = cp_long_row(plain, cp_long_zone_at(game, from), cells);
        from = MIN(own->end, spare->end);
        cp_long_policy_extend(dropped, game, from < horizon ? from : cp_long_last_zone(game)->end, row);
    }
    return dropped;
}
