#include "core/synth/long/certify.h"

#include "core/synth/long/fit.h"

enum {
    DEFAULT_BITS = 30,
    LIFT_BITS = 10,  /* an anchor lies this far within the gap above the value that it stands for */
    BONUS_BITS = 22, /* and the bonus of as many steps as there are levels */
    MAX_BONUS_BITS = 224,
    TAIL_SETTLING_BITS = 24,
    LEAST_ANCHOR_BITS = 112,
    FINER_BITS = 50,
    MAX_ANCHORS = 40,
    MAX_TRIES = 16,
    MAX_HINTS = 12,
};

typedef struct {
    CpLongIteration *plain;
    const CpLongGame *game;
    const CpControl *control;
    int bits, level_bits;
    gboolean is_tight, has_one;
    const arf_struct *survival;
    CpReal value; /* of the plain policy at the start */
    CpLongBonus bonus;
    CpReal anchors[MAX_ANCHORS];
    GArray *suspects; /* places at which the last try went wrong */
} Certifier;

static CpReal lifted(const CpReal *value, int bits)
{
    CpReal sum = *value;
    sum.sign = sum.sign != 0;
    sum.exponent -= bits;
    cp_real_add(&sum, &sum, value);
    return sum;
}

/* Where plays can linger, any bonus would add up without end. An anchor just above their value stops it. */
static gboolean add_anchor(Certifier *certifier, const CpReal *value)
{
    CpLongBonus *bonus = &certifier->bonus;
    if (cp_long_is_negligible(value) || cp_long_is_infinite(value) || bonus->n_anchors == MAX_ANCHORS)
        return FALSE;
    CpReal low = lifted(value, certifier->bits + LIFT_BITS + 1);
    for (guint i = 0; i < bonus->n_anchors; i++)
        if (cp_real_compare(&certifier->anchors[i], &low) >= 0 &&
            !cp_real_is_above(&certifier->anchors[i], value, certifier->bits + 3))
            return FALSE;
    CpReal anchor = lifted(value, certifier->bits + LIFT_BITS), one = cp_real_power(0);
    gboolean is_sure =
        cp_question_is_probability(certifier->game->question) && cp_real_compare(&anchor, &one) > 0;
    if (is_sure && certifier->has_one)
        return FALSE;
    certifier->has_one |= is_sure;
    certifier->anchors[bonus->n_anchors++] = is_sure ? one : anchor;
    return TRUE;
}

static gboolean anchor_place(Certifier *certifier, CpLongPlace place)
{
    const CpLongValues *values = certifier->plain->values;
    g_autofree CpLongValue *sample =
        cp_long_sample(values, MIN(place.level, cp_long_horizon(values->blocks) - 1));
    gboolean is_new = FALSE;
    for (guint q = 0; q < certifier->game->n_states; q++)
        if ((place.state == q || place.state == CP_NO_INDEX) && certifier->game->is_in_play[q]) {
            CpReal value = cp_long_values_above(values, &sample[q], CP_LONG_ZERO);
            is_new |= add_anchor(certifier, &value);
        }
    return is_new;
}

/* The tail's bonus is large, so each value that stays level there needs an anchor. */
static void anchor_tail(Certifier *certifier)
{
    const CpLongValues *values = certifier->plain->values;
    const CpLongGame *game = certifier->game;
    CpWide level = cp_long_horizon(values->blocks);
    g_autofree CpLongValue *near = cp_long_sample(values, level / 4 * 3),
                           *far = cp_long_sample(values, level);
    for (guint q = 0; q < game->n_states; q++) {
        CpReal value = cp_long_values_above(values, &far[q], CP_LONG_ZERO);
        CpReal other = cp_long_values_above(values, &near[q], CP_LONG_ZERO);
        cp_real_sub(&other, &other, &value);
        if (game->is_in_play[q] && !cp_real_exceeds(&other, &value, -certifier->bits) &&
            (cp_long_is_infinite(&game->payoffs[game->never]) ||
             cp_real_compare(&value, &game->payoffs[game->never]) >= 0))
            add_anchor(certifier, &value);
    }
}

static void place_anchors(Certifier *certifier)
{
    const CpLongGame *game = certifier->game;
    const CpLongValues *values = certifier->plain->values;
    const CpReal *never = &game->payoffs[game->never];
    CpLongBonus *bonus = &certifier->bonus;
    bonus->anchors = certifier->anchors;
    bonus->n_anchors = 1;
    /* A value of 0 that is a debt needs a bonus too. */
    if (never->sign > 0)
        certifier->anchors[0] = cp_real_power(-cp_wide_power(LEAST_ANCHOR_BITS));
    if (never->sign > 0 && !cp_long_is_infinite(never))
        add_anchor(certifier, never);
    if (bonus->is_charged || game->question->is_discounted)
        return;
    for (guint hub = 0; hub < values->n_hubs; hub++)
        if (values->hubs[hub].is_well && values->hubs[hub].place.level < cp_long_horizon(values->blocks))
            anchor_place(certifier, values->hubs[hub].place);
    if (game->has_tail)
        anchor_tail(certifier);
}

static void suspect_wells(const Certifier *certifier, const CpLongValues *values)
{
    for (guint hub = 0; hub < values->n_hubs; hub++)
        if (values->hubs[hub].is_well)
            g_array_append_val(certifier->suspects, values->hubs[hub].place);
}

static gboolean is_loose(const Certifier *certifier, const CpLongValues *values)
{
    CpReal value = cp_long_value_at(values, certifier->game->start);
    if (value.sign > 0 && cp_long_is_infinite(&value))
        return TRUE;
    return certifier->is_tight && !certifier->bonus.is_charged &&
           cp_real_is_above(&value, &certifier->value, certifier->bits + 1);
}

static gboolean converge(const Certifier *certifier, CpLongIteration *iteration, CpLongProgress progress)
{
    while (progress == CP_LONG_IMPROVED && !is_loose(certifier, iteration->values))
        progress = cp_long_iteration_step(iteration, certifier->control);
    if (progress == CP_LONG_DIVERGED)
        g_array_append_val(certifier->suspects, iteration->trouble);
    else if (progress == CP_LONG_IMPROVED)
        suspect_wells(certifier, iteration->values);
    return progress == CP_LONG_CONVERGED;
}

typedef enum {
    TRY_PROVED,
    TRY_INFLATED, /* the bonus added up */
    TRY_FAILED,
} Try;

static Try try_bonus(arf_t limit, const Certifier *certifier, CpLongIteration *iteration)
{
    const CpControl *control = certifier->control;
    GArray *policy = cp_long_choose_anchors(certifier->plain->values, iteration->blocks, control);
    if (policy == NULL)
        return TRY_FAILED;
    CpLongProgress progress = cp_long_iteration_start(iteration, policy, control);
    cp_auto_arf(proved);
    while (iteration->hints->len < MAX_HINTS) {
        guint n_rounds = iteration->n_rounds;
        if (!converge(certifier, iteration, progress))
            return iteration->values == NULL || is_loose(certifier, iteration->values) ? TRY_INFLATED
                                                                                       : TRY_FAILED;
        if (iteration->hints->len > 0 && iteration->n_rounds == n_rounds + 1)
            break;
        g_autoptr(CpLongCeiling) ceiling = cp_long_fit(iteration->values, control);
        CpWide doubt = 0;
        if (ceiling == NULL)
            break;
        if (cp_long_ceiling_check(proved, ceiling, &doubt, control)) {
            if (certifier->survival != NULL)
                arf_mul(proved, arb_midref(ceiling->charge), certifier->survival, CP_LONG_PRECISION,
                        ARF_RND_CEIL);
            arf_min(limit, limit, proved);
            return TRY_PROVED;
        }
        /* The greedy step may have missed a gain between its samples. */
        g_array_append_val(iteration->hints, doubt);
    }
    suspect_wells(certifier, iteration->values);
    return TRY_FAILED;
}

static gboolean is_better_at(const Certifier *certifier, const CpLongValues *values, CpLongPlace place)
{
    const CpLongValues *known = certifier->plain->values;
    place.level = MIN(place.level, cp_long_horizon(known->blocks) - 1);
    g_autofree CpLongValue *new = cp_long_sample(values, place.level),
                           *old = cp_long_sample(known, place.level);
    for (guint q = 0; q < certifier->game->n_states; q++) {
        CpReal after = cp_long_values_above(values, &new[q], CP_LONG_ZERO);
        CpReal before = cp_long_values_above(known, &old[q], CP_LONG_ZERO);
        gboolean is_same = (cp_long_is_negligible(&after) && cp_long_is_negligible(&before)) ||
                           (!certifier->bonus.is_charged && after.sign == before.sign &&
                            cp_long_is_infinite(&after) && cp_long_is_infinite(&before));
        if (!is_same && cp_real_is_above(&after, &before, certifier->bits + LIFT_BITS + 2))
            return TRUE;
    }
    return FALSE;
}

/* Takes the policy. */
static gboolean is_outdone_by(const Certifier *certifier, GArray *rival)
{
    CpLongIteration *plain = certifier->plain;
    g_autoptr(GArray) policy = rival;
    CpLongPlace trouble;
    g_autoptr(CpLongValues) values = cp_long_values_new(plain->blocks, policy, &trouble, certifier->control);
    gboolean is_better = values != NULL && is_better_at(certifier, values, certifier->game->start);
    for (guint i = 0; values != NULL && !is_better && i < certifier->suspects->len; i++)
        is_better = is_better_at(certifier, values, g_array_index(certifier->suspects, CpLongPlace, i));
    if (!is_better)
        return FALSE;
    /* Small gains add up here, so fewer are passed over from now on. */
    plain->bits += FINER_BITS;
    cp_long_iteration_start(plain, g_steal_pointer(&policy), certifier->control);
    return TRUE;
}

/* A bonus finds where plays can linger, and from there gains may show that were too small to see. It also
 * finds a row that gains only if it is kept to for ever. */
static gboolean is_outdone(const Certifier *certifier, const GArray *with_bonus)
{
    const CpLongGame *game = certifier->game;
    CpLongIteration *plain = certifier->plain;
    if (is_outdone_by(certifier, cp_long_drop_anchors(with_bonus, plain->blocks, plain->policy)))
        return TRUE;
    if (!game->has_tail)
        return FALSE;
    const CpLongZone *open = cp_long_last_zone(game) - 1;
    g_autoptr(GArray) far = g_array_copy((GArray *)with_bonus);
    cp_long_policy_paint(far, game, open->from, open->end, cp_long_interval(far, far->len - 1)->row, NULL);
    g_array_append_vals(certifier->suspects, &(CpLongPlace){CP_NO_INDEX, open->end}, 1);
    gboolean is_better = is_outdone_by(certifier, cp_long_drop_anchors(far, plain->blocks, plain->policy)) ||
                         is_outdone_by(certifier, cp_long_policy_rising(plain->policy, plain->blocks));
    g_array_set_size(certifier->suspects, certifier->suspects->len - 1);
    return is_better;
}

/* Plays that linger at one anchor may leave for others, and gain by what those were lifted. */
static gboolean raise_anchors(Certifier *certifier)
{
    const CpLongValues *values = certifier->plain->values;
    gboolean is_raised = FALSE;
    for (guint i = 0; i < certifier->suspects->len; i++) {
        CpLongPlace place = g_array_index(certifier->suspects, CpLongPlace, i);
        place.level = MIN(place.level, cp_long_horizon(values->blocks) - 1);
        CpReal value = place.state != CP_NO_INDEX ? cp_long_value_at(values, place) : (CpReal){0};
        for (CpReal *anchor = certifier->anchors; anchor < certifier->anchors + certifier->bonus.n_anchors;
             anchor++)
            if (value.sign != 0 && cp_real_compare(anchor, &value) > 0 &&
                !cp_real_is_above(anchor, &value, certifier->bits + 6)) {
                cp_real_sub(anchor, anchor, &value);
                anchor->exponent += 2;
                cp_real_add(anchor, anchor, &value);
                is_raised = TRUE;
            }
    }
    return is_raised;
}

/* Whether there is anything left to try. */
static gboolean amend(Certifier *certifier)
{
    gboolean is_new = FALSE;
    for (guint i = 0; !certifier->bonus.is_charged && i < certifier->suspects->len; i++)
        is_new |= anchor_place(certifier, g_array_index(certifier->suspects, CpLongPlace, i));
    if (is_new)
        return TRUE;
    /* With no drift a play takes as many steps as the square of the levels. */
    int least = MIN(certifier->bits + BONUS_BITS + 2 * certifier->level_bits + 16, MAX_BONUS_BITS);
    if (certifier->bonus.bits >= least)
        return raise_anchors(certifier);
    certifier->bonus.bits = least;
    return TRUE;
}

CpLongProof cp_long_certify(arf_t limit, CpLongIteration *plain, const CpLongAim *aim,
                            const CpControl *control)
{
    const CpLongGame *game = plain->blocks->game;
    g_autoptr(GArray) suspects = g_array_new(FALSE, FALSE, sizeof(CpLongPlace));
    Certifier certifier = {.plain = plain,
                           .game = game,
                           .control = control,
                           .bits = aim->bits > 0 ? aim->bits : DEFAULT_BITS,
                           .survival = aim->survival,
                           .level_bits = cp_wide_bits(cp_long_horizon(plain->blocks)),
                           .is_tight = aim->bits > 0,
                           .value = cp_long_value_at(plain->values, game->start),
                           .suspects = suspects};
    certifier.bonus.bits = MIN(certifier.bits + BONUS_BITS + certifier.level_bits, MAX_BONUS_BITS);
    certifier.bonus.tail_bits = game->shape.tail_bits - TAIL_SETTLING_BITS;
    if (game->question->measure == CP_MEASURE_AVERAGE) {
        CpReal gain = cp_long_gain(&certifier.value);
        certifier.bonus.is_charged = TRUE;
        /* The charge has the slack of a step, so the bonus need not shrink with the number of levels. */
        certifier.bonus.bits = game->has_tail ? certifier.bonus.tail_bits : certifier.bonus.bits;
        CpReal share = aim->survival != NULL ? cp_real_from_arf(aim->survival) : cp_real_power(0);
        cp_real_invert(&share, &share);
        cp_real_mul(&gain, &gain, &share);
        certifier.bonus.charge = lifted(&gain, certifier.bits + (aim->survival != NULL ? 2 : LIFT_BITS));
        certifier.bonus.counts_ends = aim->survival == NULL;
    }
    certifier.bonus.flattens = cp_question_is_probability(game->question);
    place_anchors(&certifier);
    for (guint n_tries = 0; n_tries < MAX_TRIES && !cp_control_stopped(control); n_tries++) {
        g_array_set_size(suspects, 0);
        g_autoptr(CpLongIteration) iteration =
            cp_long_iteration_new(cp_long_blocks_new(game, &certifier.bonus), 0);
        Try try = try_bonus(limit, &certifier, iteration);
        if (try == TRY_PROVED)
            return CP_LONG_PROVED;
        if (iteration->policy != NULL && is_outdone(&certifier, iteration->policy))
            return CP_LONG_OUTDONE;
        if (try == TRY_FAILED && certifier.bonus.flattens && certifier.bonus.n_anchors > 1)
            certifier.bonus.flattens = FALSE;
        else if (try == TRY_FAILED || !amend(&certifier))
            break;
    }
    return CP_LONG_UNPROVED;
}
