#include "core/synth/long/pace.h"

enum {
    NEAR = 8,         /* changes this close together are one */
    SWING_LENGTH = 8, /* a shorter change is made in full */
    CREEP_ROUNDS = 2, /* after so many steps one way, a cut leaps */
    HOLD_LENGTH = 1000,
};

/* A run of levels whose moves changed. */
typedef struct {
    CpWide from, end; /* as it was made */
    CpWide wanted;    /* its length in the greedy step */
    int direction;    /* in which its cut moved, or 0 if that is not known */
    gboolean is_swing;
    int rounds; /* of creeping */
    CpWide leap;
    gboolean is_bracketed;
    CpWide behind, ahead; /* the cut's place lies between them */
} Front;

typedef struct {
    CpLongPace *pace;
    GArray *policy;
    const CpLongValues *values;
    const CpLongGame *game;
} Round;

void cp_long_pace_init(CpLongPace *pace)
{
    *pace = (CpLongPace){.fronts = g_array_new(FALSE, FALSE, sizeof(Front))};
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

static GArray *find_fronts(const CpLongGame *game, const GArray *before, const GArray *after)
{
    GArray *fronts = g_array_new(FALSE, FALSE, sizeof(Front));
    CpWide from = 0;
    for (guint i = 0, j = 0; i < before->len && j < after->len;) {
        const CpLongInterval *old = cp_long_interval(before, i), *new = cp_long_interval(after, j);
        CpWide end = MIN(old->end, new->end);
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

static gboolean damp_swing(const Round *round, Front *front)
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
        return FALSE;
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
        return FALSE;
    }
    CpWide spared = front->wanted - MAX(swing_step(front, last), 1);
    CpWide from = front->direction > 0 ? front->end - spared : front->from;
    cp_long_policy_paint(round->policy, round->game, from, from + spared, NULL, round->values->policy);
    *(front->direction > 0 ? &front->end : &front->from) -= front->direction * spared;
    front->is_swing = TRUE;
    return TRUE;
}

/* Whether it goes on from an earlier front, or takes back part of a leap. */
static gboolean follows(Front *front, const Front *last)
{
    for (int direction = -1; direction <= 1; direction += 2) {
        CpWide head = head_of(front, direction), foot = head_of(front, -direction);
        gboolean goes_on = (head - head_of(last, direction)) * direction > 0 &&
                           (foot - head_of(last, direction)) * direction <= NEAR &&
                           (foot - head_of(last, -direction)) * direction > 0 &&
                           last->direction != -direction;
        if (goes_on && (last->leap > 0 || 3 * front->wanted >= 2 * last->wanted)) {
            *front = (Front){front->from,      front->end, front->wanted,      direction, FALSE,
                             last->rounds + 1, last->leap, last->is_bracketed, head,      last->ahead};
            return TRUE;
        }
    }
    if (last->leap == 0 || distance(head_of(front, last->direction), head_of(last, last->direction)) > NEAR)
        return FALSE;
    *front = (Front){front->from,      front->end, front->wanted,
                     -last->direction, FALSE,      last->rounds,
                     last->leap,       TRUE,       head_of(front, -last->direction),
                     last->behind};
    return TRUE;
}

/* Where a cut that would rise for ever is held. */
static CpWide ceiling_of(const Round *round, const CpLongZone *zone)
{
    const CpLongBlocks *blocks = round->values->blocks;
    return blocks->game->has_tail && !blocks->has_bonus ? MIN(zone->end, cp_long_horizon(blocks) / 2)
                                                        : zone->end;
}

static void leap(const Round *round, Front *front)
{
    gboolean creeps = FALSE;
    for (guint i = 0; !creeps && i < round->pace->fronts->len; i++)
        creeps = follows(front, &g_array_index(round->pace->fronts, Front, i));
    if (!creeps || front->rounds < CREEP_ROUNDS)
        return;
    const CpLongZone *zone = cp_long_zone_at(round->game, front->from);
    int direction = front->direction;
    CpWide head = head_of(front, direction);
    CpWide room = front->is_bracketed ? (front->ahead - head) * direction / 2
                  : direction > 0     ? ceiling_of(round, zone) - head
                                      : head - zone->from;
    CpWide longer = MAX(front->leap, front->wanted);
    int growth = front->is_bracketed ? 1 : MIN(2 * (front->rounds - CREEP_ROUNDS) + 1, 16);
    front->leap = MAX(MIN(longer << growth, room), 0);
    if (front->leap == 0) {
        front->rounds = 0;
        front->is_bracketed = FALSE;
        return;
    }
    CpWide foot = direction > 0 ? front->from : front->end - 1;
    CpLongRow *row = cp_long_interval(round->policy, cp_long_policy_locate(round->policy, foot))->row;
    *(direction > 0 ? &front->end : &front->from) += direction * front->leap;
    cp_long_policy_paint(round->policy, round->game, front->from, front->end, row, NULL);
    round->pace->has_leapt = TRUE;
}

static gboolean hold(const Round *round, const Front *front)
{
    const CpLongZone *zone = cp_long_zone_at(round->game, front->from);
    CpWide ceiling = ceiling_of(round, zone);
    if (ceiling == zone->end || distance(front->from, ceiling) > HOLD_LENGTH || front->wanted > HOLD_LENGTH)
        return FALSE;
    cp_long_policy_paint(round->policy, round->game, front->from, front->end, NULL, round->values->policy);
    round->pace->is_receding = TRUE;
    return TRUE;
}

void cp_long_pace(CpLongPace *pace, GArray *greedy, const CpLongValues *values)
{
    Round round = {pace, greedy, values, values->blocks->game};
    GArray *fronts = find_fronts(round.game, values->policy, greedy);
    pace->has_leapt = pace->is_receding = FALSE;
    for (guint i = 0; i < fronts->len; i++) {
        Front *front = &g_array_index(fronts, Front, i);
        front->wanted = front->end - front->from;
        if (!hold(&round, front) && !damp_swing(&round, front))
            leap(&round, front);
    }
    g_array_unref(pace->fronts);
    pace->fronts = fronts;
}
