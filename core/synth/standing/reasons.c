#include "core/synth/standing/reasons.h"

#include <stdlib.h>

#include "core/chain/solve/evaluate.h"
#include "core/model/step.h"

/* Actions are told apart by more digits than are shown. */
enum {
    EXTRA_DIGITS = 15
};

static void list_actions(CpReason *reason, const CpModel *model, const CpQuestion *question)
{
    if (cp_step_has_ended(model, reason->counter) ||
        cp_question_fate(question, reason->state, reason->counter) != CP_FATE_OPEN)
        return;
    const CpState *state = &model->states[reason->state];
    reason->actions = g_new0(CpActionReason, cp_state_n_offered(state, reason->counter));
    for (guint action = 0; action < state->n_actions; action++) {
        if (cp_action_rule_at(&state->actions[action], reason->counter) == NULL)
            continue;
        CpActionReason *offered = &reason->actions[reason->n_actions++];
        offered->action = action;
        cp_value_init(&offered->value);
        cp_value_forget(&offered->value, cp_question_range(question));
    }
}

CpReasons *cp_reasons_new(const CpModel *model, const CpQuestion *question, const fmpz *counters,
                          guint n_counters)
{
    CpReasons *reasons = g_new(CpReasons, 1);
    const gsize count = (gsize)n_counters * model->n_states;
    *reasons = (CpReasons){n_counters, model->n_states, g_new0(CpReason, count)};
    for (gsize i = 0; i < count; i++) {
        CpReason *reason = &reasons->at[i];
        reason->state = i % model->n_states;
        fmpz_init_set(reason->counter, counters + i / model->n_states);
        cp_value_init(&reason->value);
        cp_value_forget(&reason->value, cp_question_range(question));
        list_actions(reason, model, question);
    }
    return reasons;
}

void cp_reasons_free(CpReasons *reasons)
{
    if (reasons == NULL)
        return;
    for (gsize i = 0; i < (gsize)reasons->n_points * reasons->n_states; i++) {
        CpReason *reason = &reasons->at[i];
        for (guint a = 0; a < reason->n_actions; a++)
            cp_value_clear(&reason->actions[a].value);
        g_free(reason->actions);
        cp_value_clear(&reason->value);
        fmpz_clear(reason->counter);
    }
    g_free(reasons->at);
    g_free(reasons);
}

/* A strategy's values at the points and wherever one step leads from them. */
typedef struct {
    guint n_states;
    GArray *counters;
    CpValue *values;
} Table;

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    CpValueFunc value_of;
    gpointer user_data;
    slong precision;
} Sight;

static const CpRule *rule_of(const CpModel *model, const CpReason *reason, const CpActionReason *offered)
{
    return cp_action_rule_at(&model->states[reason->state].actions[offered->action], reason->counter);
}

static GArray *list_landings(const CpModel *model, const CpReasons *reasons)
{
    GArray *counters = cp_counters_new();
    cp_auto_fmpz(landing);
    for (gsize i = 0; i < (gsize)reasons->n_points * reasons->n_states; i++) {
        const CpReason *reason = &reasons->at[i];
        cp_counters_add(counters, reason->counter);
        for (guint a = 0; a < reason->n_actions; a++) {
            const CpRule *rule = rule_of(model, reason, &reason->actions[a]);
            for (guint o = 0; o < rule->n_outcomes; o++) {
                cp_step_land(landing, model, reason->counter, &rule->outcomes[o]);
                cp_counters_add(counters, landing);
            }
        }
    }
    cp_counters_sort(counters);
    return counters;
}

static const CpValue *look_up(guint state, const fmpz_t counter, gpointer user_data)
{
    const Table *table = user_data;
    const gsize point =
        cp_last_up_to((const fmpz *)table->counters->data, sizeof(fmpz), table->counters->len, counter);
    return &table->values[point * table->n_states + state];
}

static void look_ahead(CpActionReason *offered, const Sight *sight, const CpReason *reason)
{
    g_auto(CpStepWorth) worth;
    cp_step_worth_init(&worth);
    cp_step_worth(&worth, sight->model, sight->question, reason->state, offered->action, reason->counter);
    cp_auto_fmpq(exact);
    cp_auto_fmpq(weight);
    cp_auto_fmpz(landing);
    cp_auto_arb(sum);
    cp_auto_arb(rounded);
    if (sight->question->measure == CP_MEASURE_TOTAL)
        fmpq_poly_evaluate_fmpz(exact, worth.earning, reason->counter);
    arb_set_fmpq(sum, exact, sight->precision);
    gboolean is_exact = TRUE, rises = FALSE, falls = FALSE;
    const CpRule *rule = rule_of(sight->model, reason, offered);
    for (guint o = 0; o < rule->n_outcomes; o++) {
        cp_step_land(landing, sight->model, reason->counter, &rule->outcomes[o]);
        const CpValue *next = sight->value_of(rule->outcomes[o].target, landing, sight->user_data);
        rises = rises || cp_value_infinity(next) > 0;
        falls = falls || cp_value_infinity(next) < 0;
        fmpq_mul(weight, worth.survival, rule->outcomes[o].probability);
        arb_set_fmpq(rounded, weight, sight->precision);
        arb_addmul(sum, rounded, next->ball, sight->precision);
        if ((is_exact = is_exact && next->is_exact))
            fmpq_addmul(exact, weight, next->exact);
    }
    if (rises != falls)
        cp_value_set_infinite(&offered->value, rises ? 1 : -1);
    else if (is_exact)
        cp_value_set_exact(&offered->value, exact, sight->precision);
    else if (!rises)
        cp_value_set_ball(&offered->value, sum);
}

void cp_reason_look_ahead(CpReason *reason, const CpModel *model, const CpQuestion *question, guint digits,
                          CpValueFunc value_of, gpointer user_data)
{
    const Sight sight = {model, question, value_of, user_data, cp_digits_precision(digits + EXTRA_DIGITS)};
    const gboolean maximise = question->direction == CP_MAXIMISE;
    cp_value_set(&reason->value, value_of(reason->state, reason->counter, user_data));
    const CpValue *best = &reason->value;
    reason->ties_are_exact = question->measure != CP_MEASURE_AVERAGE;
    for (guint a = 0; a < reason->n_actions; a++) {
        const CpValue *value = &reason->actions[a].value;
        look_ahead(&reason->actions[a], &sight, reason);
        reason->ties_are_exact = reason->ties_are_exact && cp_value_is_settled(value);
        if (maximise ? cp_value_is_below(best, value) : cp_value_is_below(value, best))
            best = value;
    }
    for (guint a = 0; a < reason->n_actions; a++) {
        CpActionReason *offered = &reason->actions[a];
        offered->is_tied =
            !(maximise ? cp_value_is_below(&offered->value, best) : cp_value_is_below(best, &offered->value));
    }
}

CpReasons *cp_reasons_of_strategy(const CpModel *model, const CpQuestion *question,
                                  const CpStrategy *strategy, const fmpz *counters, guint n_counters,
                                  guint digits, const CpControl *control, GError **error)
{
    g_autoptr(CpReasons) reasons = cp_reasons_new(model, question, counters, n_counters);
    g_autoptr(GArray) landings = list_landings(model, reasons);
    const gsize n_values = (gsize)landings->len * model->n_states;
    Table table = {model->n_states, landings, cp_value_array_new(n_values)};
    const gboolean has_values =
        cp_evaluate_at(table.values, model, question, strategy, (const fmpz *)landings->data, landings->len,
                       digits + EXTRA_DIGITS, control, error);
    for (gsize i = 0; has_values && i < (gsize)n_counters * model->n_states; i++)
        cp_reason_look_ahead(&reasons->at[i], model, question, digits, look_up, &table);
    cp_value_array_free(table.values, n_values);
    return has_values ? g_steal_pointer(&reasons) : NULL;
}
