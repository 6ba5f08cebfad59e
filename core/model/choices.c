#include "core/model/choices.h"

#include "core/model/step.h"

gboolean cp_rule_is_empty(const CpRule *rule)
{
    return rule->has_end && fmpz_cmp(rule->to, rule->from) < 0;
}

/* The first rule whose guard does not end below the counter value; it may be empty, or past the last. */
static guint first_rule_from(const CpAction *action, const fmpz_t counter)
{
    guint low = 0, high = action->n_rules;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        const CpRule *rule = &action->rules[middle];
        if (!cp_rule_is_empty(rule) && rule->has_end && fmpz_cmp(rule->to, counter) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const CpRule *cp_action_rule_at(const CpAction *action, const fmpz_t counter)
{
    const guint index = first_rule_from(action, counter);
    if (index == action->n_rules)
        return NULL;
    const CpRule *rule = &action->rules[index];
    return !cp_rule_is_empty(rule) && fmpz_cmp(rule->from, counter) <= 0 ? rule : NULL;
}

guint cp_state_n_offered(const CpState *state, const fmpz_t counter)
{
    guint count = 0;
    for (guint i = 0; i < state->n_actions; i++)
        count += cp_action_rule_at(&state->actions[i], counter) != NULL;
    return count;
}

/* Raises the counter to the least value at or above it that some pass of the interval holds. */
static gboolean advance_to_interval(fmpz_t counter, const CpPartition *partition, guint interval)
{
    const fmpz *start = partition->starts + interval;
    cp_auto_fmpz(end);
    cp_raise_to(counter, start);
    if (!cp_partition_end(end, partition, interval) || fmpz_cmp(counter, end) <= 0)
        return TRUE;
    if (!partition->repeats || interval < partition->repeat_index)
        return FALSE;
    cp_auto_fmpz(period);
    cp_auto_fmpz(pass_start);
    cp_partition_period(period, partition);
    fmpz_sub(pass_start, counter, end);
    fmpz_cdiv_q(pass_start, pass_start, period);
    fmpz_mul(pass_start, pass_start, period);
    fmpz_add(pass_start, pass_start, start);
    cp_raise_to(counter, pass_start);
    return TRUE;
}

/* The first span that does not end below the counter value, or NULL. */
static const CpCounterSpan *first_span_from(const CpState *state, const fmpz_t counter)
{
    guint low = 0, high = state->n_choice_spans;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        const CpCounterSpan *span = &state->choice_spans[middle];
        if (span->has_end && fmpz_cmp(span->to, counter) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < state->n_choice_spans ? &state->choice_spans[low] : NULL;
}

gboolean cp_state_has_choice_at(const CpState *state, const fmpz_t counter)
{
    const CpCounterSpan *span = first_span_from(state, counter);
    return span != NULL && fmpz_cmp(span->from, counter) <= 0;
}

gboolean cp_state_has_choice_under(const CpState *state, const CpRule *rule)
{
    const CpCounterSpan *span = first_span_from(state, rule->from);
    return span != NULL && (!rule->has_end || fmpz_cmp(span->from, rule->to) <= 0);
}

/* Raises the counter to the least value at or above it, in the interval, where the state has a choice. */
static gboolean advance_to_choice(fmpz_t counter, const CpState *state, const CpPartition *partition,
                                  guint interval)
{
    while (advance_to_interval(counter, partition, interval)) {
        const CpCounterSpan *span = first_span_from(state, counter);
        if (span == NULL)
            return FALSE;
        if (fmpz_cmp(span->from, counter) <= 0)
            return TRUE;
        fmpz_set(counter, span->from);
    }
    return FALSE;
}

gboolean cp_model_cell_has_choice(const CpModel *model, const CpPartition *partition, guint interval,
                                  guint state)
{
    cp_auto_fmpz(counter);
    return advance_to_choice(counter, &model->states[state], partition, interval);
}

gboolean cp_model_cell_allows(const CpModel *model, const CpPartition *partition, guint interval, guint state,
                              guint action)
{
    const CpState *owner = &model->states[state];
    cp_auto_fmpz(counter);
    while (advance_to_choice(counter, owner, partition, interval)) {
        const CpRule *rule = cp_action_rule_at(&owner->actions[action], counter);
        if (rule == NULL || !rule->has_end)
            return rule != NULL;
        fmpz_add_ui(counter, rule->to, 1);
    }
    return TRUE;
}

CpCellKind cp_model_cell(gboolean *allowed, const CpModel *model, const CpPartition *partition,
                         guint interval, guint state)
{
    const gboolean has_choice = cp_model_cell_has_choice(model, partition, interval, state);
    CpCellKind kind = has_choice ? CP_CELL_CONFLICT : CP_CELL_NO_CHOICE;
    for (guint action = 0; action < model->states[state].n_actions; action++) {
        allowed[action] = has_choice && cp_model_cell_allows(model, partition, interval, state, action);
        if (allowed[action])
            kind = CP_CELL_OPEN;
    }
    return kind;
}

gboolean cp_model_cell_overrules(const CpModel *model, const CpStrategy *strategy, guint interval,
                                 guint state)
{
    const CpMix *mix = cp_strategy_mix(strategy, interval, state);
    cp_auto_fmpz(counter);
    for (guint i = 0; i < mix->n_picks; i++) {
        fmpz_zero(counter);
        while (advance_to_interval(counter, strategy->partition, interval) &&
               !cp_step_has_ended(model, counter)) {
            const CpRule *rule =
                cp_action_rule_at(&model->states[state].actions[mix->picks[i].action], counter);
            if (rule == NULL)
                return TRUE;
            if (!rule->has_end)
                break;
            fmpz_add_ui(counter, rule->to, 1);
        }
    }
    return FALSE;
}

gboolean cp_model_state_has_choice(const CpModel *model, guint state)
{
    return model->states[state].n_choice_spans > 0;
}

gboolean cp_model_interval_end(fmpz_t end, const CpModel *model, const CpPartition *partition, guint interval)
{
    const gboolean has_end = cp_partition_end(end, partition, interval);
    cp_auto_fmpz(highest);
    if (cp_model_highest(highest, model) && (!has_end || fmpz_cmp(end, highest) > 0))
        fmpz_set(end, highest);
    return has_end || model->is_bounded;
}

gboolean cp_model_has_choice(const CpModel *model)
{
    for (guint s = 0; s < model->n_states; s++) {
        if (cp_model_state_has_choice(model, s))
            return TRUE;
    }
    return FALSE;
}
