#include "core/explore/why.h"

#include <math.h>

#include "core/base/error.h"
#include "core/explore/curve.h"
#include "core/explore/inspect.h"
#include "core/model/choices.h"
#include "core/model/step.h"
#include "core/synth/best/best.h"

enum {
    SHORTFALL_DIGITS = 60, /* the difference between two actions may be 10^-40 */
    MOST_UNSAMPLED = 400,
    MOST_TIES = 8,
    ESTIMATE_BITS = 20,
};

const char *cp_state_family(const CpState *state)
{
    for (guint a = 1; a < state->n_actions; a++)
        if (g_strcmp0(state->actions[a].family, state->actions[0].family) != 0)
            return NULL;
    return state->n_actions > 0 ? state->actions[0].family : NULL;
}

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    const CpStrategy *strategy;
    const CpState *state;
    const CpSink *sink;
} Teller;

static CpSample *sample_at(const Teller *teller, const CpReason *reason, const char *series)
{
    CpSample *sample = cp_sample_new(series);
    fmpz_add(fmpq_numref(sample->x), reason->counter, teller->model->counter_offset);
    sample->is_unfinished = !reason->is_optimal;
    return sample;
}

static void tell(const Teller *teller, CpSample *sample)
{
    teller->sink->take(sample, teller->sink->user_data);
}

static void tell_optimum(const Teller *teller, const CpReason *reason)
{
    CpSample *sample = sample_at(teller, reason, CP_SERIES_OPTIMUM);
    cp_value_set(&sample->value, &reason->value);
    tell(teller, sample);
}

/* Whether the strategy plays this action here, and no other. */
static gboolean is_played(const Teller *teller, const CpReason *reason, guint action)
{
    const CpStrategy *strategy = teller->strategy;
    const CpMix *mix =
        cp_strategy_mix(strategy, cp_partition_locate(strategy->partition, reason->counter), reason->state);
    return mix->n_picks == 1 && mix->picks[0].action == action;
}

static void set_shortfall(CpSample *sample, const Teller *teller, const CpReason *reason,
                          const CpActionReason *action)
{
    const gboolean maximises = teller->question->direction == CP_MAXIMISE;
    const CpValue *more = maximises ? &reason->value : &action->value,
                  *less = maximises ? &action->value : &reason->value;
    const slong precision = cp_digits_precision(SHORTFALL_DIGITS);
    cp_auto_fmpq(exact);
    cp_auto_arb(ball);
    cp_value_forget(&sample->value, CP_RANGE_NON_NEGATIVE);
    /* To take the strategy's own action once, and then follow it, is to follow it. */
    if (action->is_tied && (reason->ties_are_exact || is_played(teller, reason, action->action))) {
        cp_value_set_exact(&sample->value, exact, precision);
    } else if (action->has_bias) {
        arb_set_d(ball, fabs(action->bias));
        mag_set_d(arb_radref(ball), ldexp(fabs(action->bias), -ESTIMATE_BITS));
        cp_value_set_ball(&sample->value, ball);
        sample->note = g_strdup("an estimate");
    } else if (cp_value_infinity(more) != cp_value_infinity(less)) {
        if (!action->is_tied)
            cp_value_set_infinite(&sample->value, 1);
    } else if (more->is_exact && less->is_exact) {
        fmpq_sub(exact, more->exact, less->exact);
        cp_value_set_exact(&sample->value, exact, precision);
    } else if (cp_value_infinity(more) == 0) {
        arb_sub(ball, more->ball, less->ball, precision);
        cp_value_set_ball(&sample->value, ball);
    }
}

static void tell_actions(const Teller *teller, const CpReason *reason, const gboolean *is_shown,
                         gboolean as_shortfalls)
{
    for (guint i = 0; i < reason->n_actions; i++) {
        const CpActionReason *action = &reason->actions[i];
        if (!is_shown[action->action])
            continue;
        CpSample *sample = sample_at(teller, reason, teller->state->actions[action->action].name);
        if (as_shortfalls)
            set_shortfall(sample, teller, reason, action);
        else
            cp_value_set(&sample->value, &action->value);
        if (action->is_tied && !sample->note)
            sample->note = g_strdup("(best)");
        tell(teller, sample);
    }
}

/* What the strategy plays if that is among the best here, else the first that is; CP_NO_INDEX for none. */
static guint chosen_action(const Teller *teller, const CpReason *reason)
{
    guint first = CP_NO_INDEX;
    for (guint i = 0; i < reason->n_actions; i++) {
        if (!reason->actions[i].is_tied)
            continue;
        if (is_played(teller, reason, reason->actions[i].action))
            return reason->actions[i].action;
        first = MIN(first, reason->actions[i].action);
    }
    return first;
}

static void tell_choice(const Teller *teller, const CpReason *reason, gboolean by_index, guint action,
                        const char *series)
{
    const CpAction *named = &teller->state->actions[action];
    CpSample *sample = sample_at(teller, reason, series);
    cp_auto_fmpq(height);
    fmpq_set_si(height, action + 1, 1);
    if (by_index)
        fmpz_set(fmpq_numref(height), named->index);
    cp_value_forget(&sample->value, CP_RANGE_ANY);
    cp_value_set_exact(&sample->value, height, cp_digits_precision(teller->sink->digits));
    sample->note = g_strconcat(
        named->name,
        reason->ties_are_exact || !g_str_equal(series, CP_SERIES_TIED) ? "" : ", or too close to tell", NULL);
    tell(teller, sample);
}

static void tell_choices(const Teller *teller, const CpReason *reason, gboolean by_index)
{
    const guint chosen = reason->n_actions > 0 ? chosen_action(teller, reason) : CP_NO_INDEX;
    if (chosen != CP_NO_INDEX)
        tell_choice(teller, reason, by_index, chosen, CP_SERIES_OPTIMUM);
    for (guint i = 0, n_ties = 0; i < reason->n_actions && n_ties < MOST_TIES; i++) {
        if (!reason->actions[i].is_tied || reason->actions[i].action == chosen)
            continue;
        tell_choice(teller, reason, by_index, reason->actions[i].action, CP_SERIES_TIED);
        n_ties++;
    }
}

/* By action: whether it is among those that are best most often. */
static gboolean *choose_actions(const CpReasons *reasons, const CpState *state, guint index)
{
    g_autofree guint *wins = g_new0(guint, state->n_actions);
    for (guint point = 0; point < reasons->n_points; point++) {
        const CpReason *reason = &reasons->at[(gsize)point * reasons->n_states + index];
        for (guint i = 0; i < reason->n_actions; i++)
            wins[reason->actions[i].action] += reason->actions[i].is_tied;
    }
    gboolean *is_shown = g_new0(gboolean, state->n_actions);
    for (guint round = 0; round < MIN(state->n_actions, CP_WHY_MOST_ACTIONS); round++) {
        guint best = CP_NO_INDEX;
        for (guint a = 0; a < state->n_actions; a++)
            if (!is_shown[a] && (best == CP_NO_INDEX || wins[a] > wins[best]))
                best = a;
        is_shown[best] = TRUE;
    }
    return is_shown;
}

static GArray *choose_counters(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                               gboolean is_logarithmic)
{
    cp_auto_fmpz(extent);
    cp_auto_fmpz(counter);
    cp_counter_extent(extent, model, question, strategy->partition);
    GArray *counters = cp_curve_counters(model, question, strategy->partition, extent, is_logarithmic);
    for (fmpz_one(counter); fmpz_cmp_ui(extent, MOST_UNSAMPLED) <= 0 && fmpz_cmp(counter, extent) < 0;
         fmpz_add_ui(counter, counter, 1))
        cp_counters_add(counters, counter);
    cp_counters_sort(counters);
    return counters;
}

static CpStanding *find_best(const CpModel *model, const CpQuestion *question, const CpWhy *why,
                             const CpSink *sink, GError **error)
{
    const CpControl control = cp_control_within(sink->control, why->seconds > 0 ? why->seconds : INFINITY);
    g_autoptr(CpStanding) best = cp_best(
        model, question, &(CpBestOptions){.digits = sink->digits, .z3_helper = why->z3_helper}, &control);
    if (!cp_control_check(sink->control, error))
        return NULL;
    if (best->strategy)
        return g_steal_pointer(&best);
    g_set_error(error, CP_ERROR, CP_ERROR_LIMIT, "No best strategy was found: %s.",
                best->obstacle ? best->obstacle : "the time ran out");
    return NULL;
}

gboolean cp_explore_why(const CpModel *model, const CpQuestion *question, const CpWhy *why,
                        const CpSink *sink, GError **error)
{
    g_autoptr(CpStanding) best = find_best(model, question, why, sink, error);
    if (!best)
        return FALSE;
    const gboolean as_shortfalls = why->view == CP_WHY_SHORTFALLS || question->measure == CP_MEASURE_AVERAGE;
    g_autoptr(GArray) counters = choose_counters(model, question, best->strategy, why->is_logarithmic);
    g_autoptr(CpReasons) reasons = cp_best_reasons(
        model, question, best->strategy, best->is_best_everywhere, (const fmpz *)counters->data,
        counters->len,
        why->view == CP_WHY_SHORTFALLS || why->view == CP_WHY_BEST_CHOICE ? SHORTFALL_DIGITS : sink->digits,
        sink->control, error);
    if (!reasons)
        return FALSE;

    const Teller teller = {model, question, best->strategy, &model->states[why->state], sink};
    g_autofree gboolean *is_shown = choose_actions(reasons, teller.state, why->state);
    const gboolean by_index = cp_state_family(teller.state) != NULL;
    for (guint point = 0; point < reasons->n_points; point++) {
        const CpReason *reason = &reasons->at[(gsize)point * reasons->n_states + why->state];
        if (why->view == CP_WHY_BEST_VALUE || (why->view == CP_WHY_ACTIONS && !as_shortfalls))
            tell_optimum(&teller, reason);
        if (why->view == CP_WHY_BEST_CHOICE)
            tell_choices(&teller, reason, by_index);
        else if (why->view != CP_WHY_BEST_VALUE)
            tell_actions(&teller, reason, is_shown, as_shortfalls);
    }
    return TRUE;
}
