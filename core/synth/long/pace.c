#include "core/synth/long/pace.h"

enum {
    NEAR = 8,           /* changes this close together are one */
    SWING_LENGTH = 8,   /* a shorter change is made in full */
    CREEP_ROUNDS = 2,   /* after so many steps one way, a cut leaps */
    WORTHY_LENGTH = 16, /* a leap that gains fewer levels makes the next one wait longer */
    MAX_PATIENCE = 16,
    HOLD_LENGTH = 1000,
    MAX_RELEASES = 3,
};

/* A run of levels whose moves changed. */
typedef struct {
    CpWide from, end; /* as it was made */
    CpWide wanted;    /* its length in the greedy step */
    int direction;    /* in which its cut moved, or 0 if that is not known */
    gboolean is_swing;
    int streak; /* of rounds in which it crept one way */
} Front;

typedef struct {
    CpLongPace *pace;
    GArray *policy;
    const CpLongValues *values;
    const CpLongGame *game;
} Round;

void cp_long_pace_init(CpLongPace *pace)
{
    *pace = (CpLongPace){.fronts = g_array_new(FALSE, FALSE, sizeof(Front)), .patience = CREEP_ROUNDS};
}

void cp_long_pace_clear(CpLongPace *pace)
{
    g_clear_pointer(&pace->fronts, g_array_unref);
}

static CpWide distance(CpWide a, CpWide b)
{
    return a < b ? b - a : a - b;
}

static CpWide head_of(const Front *front, int direction)
{
    return direction > 0 ? front->end : front->from;
}

static GArray *find_fronts(const CpLongGame *game, const GArray *before, const GArray *after, CpWide horizon)
{
    GArray *fronts = g_array_new(FALSE, FALSE, sizeof(Front));
    CpWide from = 0;
    for (guint i = 0, j = 0; from < horizon;) {
        const CpLongInterval *old = cp_long_interval(before, i), *new = cp_long_interval(after, j);
        CpWide end = MIN(horizon, MIN(old->end, new->end));
        if (!cp_long_same_moves(old->row, new->row)) {
            Front *last = fronts->len > 0 ? &g_array_index(fronts, Front, fronts->len - 1) : NULL;
            if (last != NULL && from - last->end <= NEAR && last->from >= cp_long_zone_at(game, from)->from)
                last->end = end;
            else
                g_array_append_vals(fronts, &(Front){.from = from, .end = end}, 1);
        }
        from = end;
        i += old->end == end;
        j += new->end == end;
    }
    return fronts;
}

/* a * b / c, for a positive c, but at most `most`. */
static CpWide scale(CpWide a, CpWide b, CpWide c, CpWide most)
{
    cp_auto_fmpz(result);
    cp_auto_fmpz(factor);
    cp_wide_to_fmpz(result, a);
    cp_wide_to_fmpz(factor, b);
    fmpz_mul(result, result, factor);
    cp_wide_to_fmpz(factor, c);
    fmpz_cdiv_q(result, result, factor);
    cp_wide_to_fmpz(factor, most);
    return fmpz_cmp(result, factor) < 0 ? cp_wide_from_fmpz(result) : most;
}

/* The greedy step grows in proportion to a cut's distance from its place, so two steps give the place. */
static CpWide swing_step(const Front *front, const Front *last)
{
    CpWide wanted = front->wanted;
    if (last == NULL)
        return wanted / 2;
    CpWide made = last->end - last->from;
    if (last->direction == front->direction)
        return last->wanted > wanted ? scale(made, wanted, last->wanted - wanted, wanted) : wanted;
    /* Across the place the factors are 1 + r and 1 + 1/r. */
    if (last->wanted > made && made > wanted)
        return scale(wanted, last->wanted - made, last->wanted - wanted, wanted);
    return scale(made, wanted, last->wanted + wanted, wanted / 2);
}

static void damp_swing(const Round *round, Front *front)
{
    CpWide reach = NEAR + front->wanted / 8;
    for (guint hub = 0; front->wanted >= SWING_LENGTH && hub < round->values->n_hubs; hub++) {
        const CpLongHub *well = &round->values->hubs[hub];
        CpWide below = distance(well->place.level, front->from),
               above = distance(well->place.level, front->end);
        if (well->is_well && MIN(below, above) <= reach) {
            reach = MIN(below, above);
            front->direction = below <= above ? 1 : -1;
        }
    }
    if (front->direction == 0)
        return;
    const Front *last = NULL;
    for (guint i = 0; i < round->pace->fronts->len; i++) {
        const Front *other = &g_array_index(round->pace->fronts, Front, i);
        if (other->is_swing && distance(head_of(other, other->direction),
                                        head_of(front, -front->direction)) <= NEAR + front->wanted / 8)
            last = other;
    }
    /* Steps that do not shrink are no swing. */
    if (last != NULL && last->direction == front->direction && front->wanted >= last->wanted - NEAR / 2) {
        front->direction = 0;
        return;
    }
    CpWide spared = front->wanted - MAX(swing_step(front, last), 1);
    CpWide from = front->direction > 0 ? front->end - spared : front->from;
    cp_long_policy_paint(round->policy, round->game, from, from + spared, NULL, round->values->policy);
    *(front->direction > 0 ? &front->end : &front->from) -= front->direction * spared;
    front->is_swing = TRUE;
}

static void follow(Front *front, const GArray *fronts)
{
    for (guint i = 0; front->streak == 0 && i < fronts->len; i++) {
        const Front *last = &g_array_index(fronts, Front, i);
        if (last->from > front->end + NEAR || front->from > last->end + NEAR)
            continue;
        CpWide shift = (front->from - last->from) + (front->end - last->end);
        front->direction = shift > 0 ? 1 : shift < 0 ? -1 : last->direction;
        /* Steps that shrink fast need no help. */
        gboolean goes_on = front->direction == last->direction && 3 * (front->wanted + 2) >= 2 * last->wanted;
        front->streak = front->direction == 0 ? 0 : goes_on ? last->streak + 1 : 1;
    }
}

/* Where a cut that would rise for ever is held. */
static CpWide ceiling_of(const Round *round, const CpLongZone *zone)
{
    const CpLongBlocks *blocks = round->values->blocks;
    CpWide horizon = cp_long_horizon(blocks);
    return MIN(zone->end, blocks->game->has_tail && !blocks->has_bonus ? horizon / 2 : horizon);
}

/* The row that gains ground: that of the longest interval in the front or just behind it. */
static const CpLongInterval *leader_of(const Round *round, const Front *front, const CpLongZone *zone)
{
    CpWide from = MAX(front->from - (front->direction > 0), zone->from);
    CpWide end = MIN(front->end + (front->direction < 0), zone->end);
    const GArray *before = round->values->policy;
    CpWide head = head_of(front, front->direction) - (front->direction > 0);
    const CpLongRow *loser = cp_long_interval(before, cp_long_policy_locate(before, head))->row;
    const CpLongInterval *leader = NULL;
    for (guint i = cp_long_policy_locate(round->policy, from);
         i <= cp_long_policy_locate(round->policy, end - 1); i++) {
        const CpLongInterval *own = cp_long_interval(round->policy, i);
        if (!cp_long_same_moves(own->row, loser) &&
            (leader == NULL || own->end - own->from > leader->end - leader->from))
            leader = own;
    }
    return leader;
}

static GArray *leap(const Round *round, Front *front)
{
    const CpLongZone *zone = cp_long_zone_at(round->game, front->from);
    const CpLongInterval *leader = leader_of(round, front, zone);
    front->streak = 0;
    if (leader == NULL)
        return NULL;
    CpWide from = front->direction > 0 ? leader->end : zone->from;
    CpWide end = front->direction > 0 ? ceiling_of(round, zone) : leader->from;
    CpLongPace *pace = round->pace;
    CpWide head = head_of(front, front->direction);
    if (pace->stride > 0 && front->direction > 0)
        end = MIN(end, head + pace->stride);
    else if (pace->stride > 0)
        from = MAX(from, head - pace->stride);
    pace->crept = front->wanted;
    pace->offered = front->direction > 0 ? end - head : head - from;
    if (from >= end || pace->offered <= 0)
        return NULL;
    GArray *bold = g_array_copy(round->policy);
    cp_long_policy_paint(bold, round->game, from, end, leader->row, NULL);
    return bold;
}

static gboolean hold(const Round *round, Front *front, CpLongInterval *released)
{
    const CpLongZone *zone = cp_long_zone_at(round->game, front->from);
    CpWide ceiling = ceiling_of(round, zone);
    if (round->values->blocks->has_bonus || ceiling == zone->end ||
        distance(front->from, ceiling) > HOLD_LENGTH || front->wanted > HOLD_LENGTH)
        return FALSE;
    front->direction = 1;
    const CpLongInterval *leader = leader_of(round, front, zone);
    if (leader != NULL && round->pace->n_releases++ < MAX_RELEASES)
        *released = *leader;
    cp_long_policy_paint(round->policy, round->game, front->from, front->end, NULL, round->values->policy);

    return TRUE;
}

GArray *cp_long_pace(CpLongPace *pace, GArray *greedy, const CpLongValues *values)
{
    Round round = {pace, greedy, values, values->blocks->game};
    GArray *fronts = find_fronts(round.game, values->policy, greedy, cp_long_horizon(values->blocks));
    Front *creeper = NULL;
    CpLongInterval released = {0};

    for (guint i = 0; i < fronts->len; i++) {
        Front *front = &g_array_index(fronts, Front, i);
        front->wanted = front->end - front->from;
        if (hold(&round, front, &released))
            continue;
        damp_swing(&round, front);
        if (!front->is_swing)
            follow(front, pace->fronts);
        if (front->streak >= pace->patience && (creeper == NULL || front->streak > creeper->streak))
            creeper = front;
    }
    cp_long_run_on(greedy, values->blocks);
    GArray *bold = released.row != NULL ? g_array_copy(greedy)
                   : creeper != NULL    ? leap(&round, creeper)
                                        : NULL;
    if (released.row != NULL)
        cp_long_policy_paint(bold, round.game, released.from, cp_long_horizon(values->blocks), released.row,
                             NULL);
    if (bold != NULL)
        cp_long_run_on(bold, values->blocks);
    g_array_unref(pace->fronts);
    pace->fronts = fronts;
    return bold;
}

void cp_long_pace_review(CpLongPace *pace, const GArray *greedy, const GArray *taken,
                         const CpLongBlocks *blocks)
{
    g_autoptr(GArray) fronts = find_fronts(blocks->game, greedy, taken, cp_long_horizon(blocks));
    CpWide length = 0;
    for (guint i = 0; i < fronts->len; i++)
        length += g_array_index(fronts, Front, i).end - g_array_index(fronts, Front, i).from;
    /* A row that leads plays the way of the leap may gain over a short one only. */
    gboolean is_worthy = length > pace->crept + WORTHY_LENGTH || length >= pace->offered;
    if (!is_worthy)
        pace->stride =
            pace->stride == 0 ? 2 * (pace->crept + WORTHY_LENGTH) : MAX(pace->stride / 16, pace->crept);
    else if (pace->stride > 0)
        pace->stride =
            2 * length > pace->offered ? MIN(pace->offered, cp_long_horizon(blocks)) * 256 : pace->stride;
    pace->patience = is_worthy ? CREEP_ROUNDS : MIN(pace->patience + 1, MAX_PATIENCE);
}

gboolean cp_long_is_receding(const CpLongValues *values, int bits, const CpControl *control)
{
    const CpLongGame *game = values->blocks->game;
    CpWide ceiling = cp_long_horizon(values->blocks) / 2;
    const CpLongInterval *held =
        cp_long_interval(values->policy, cp_long_policy_locate(values->policy, ceiling / 2));
    if (!game->has_tail || distance(held->end, ceiling) > HOLD_LENGTH)
        return FALSE;
    g_autoptr(GArray) for_ever = g_array_copy(values->policy);
    cp_long_policy_paint(for_ever, game, held->end, cp_long_last_zone(game)->end, held->row, NULL);
    CpLongPlace trouble;
    g_autoptr(CpLongValues) other = cp_long_values_new(values->blocks, for_ever, &trouble, control);
    if (other == NULL)
        return FALSE;
    CpReal with_cut = cp_long_value_at(values, game->start), without = cp_long_value_at(other, game->start);
    return cp_real_is_above(&with_cut, &without, bits);
}
