#include "core/model/step.h"

ulong cp_model_lowest(const CpModel *model)
{
    return model->floor_stays ? 0 : 1;
}

gboolean cp_model_highest(fmpz_t highest, const CpModel *model)
{
    if (model->is_bounded)
        fmpz_sub_ui(highest, model->bound, model->bound_stays ? 0 : 1);
    return model->is_bounded;
}

gboolean cp_model_is_past_top(const CpModel *model, const fmpz_t counter)
{
    return model->is_bounded && fmpz_cmp(counter, model->bound) >= (model->bound_stays ? 1 : 0);
}

gboolean cp_model_plays_at(const CpModel *model, const fmpz_t counter)
{
    return fmpz_cmp_ui(counter, cp_model_lowest(model)) >= 0 && !cp_model_is_past_top(model, counter);
}

static CpEnds ends_of(const CpModel *model)
{
    return (CpEnds){model->is_bounded ? model->bound : NULL, model->floor_stays, model->bound_stays};
}

void cp_ends_stop(fmpz_t counter, CpEnds ends)
{
    if (fmpz_sgn(counter) < 0)
        fmpz_zero(counter);
    else if (ends.bound != NULL && fmpz_cmp(counter, ends.bound) > 0)
        fmpz_set(counter, ends.bound);
}

gboolean cp_ends_are_reached(CpEnds ends, const fmpz_t counter)
{
    return (!ends.floor_stays && fmpz_sgn(counter) <= 0) ||
           (ends.bound != NULL && !ends.bound_stays && fmpz_cmp(counter, ends.bound) >= 0);
}

gboolean cp_step_has_ended(const CpModel *model, const fmpz_t counter)
{
    return cp_ends_are_reached(ends_of(model), counter);
}

void cp_step_land(fmpz_t landing, const CpModel *model, const fmpz_t counter, const CpOutcome *outcome)
{
    if (outcome->reset != CP_NO_INDEX)
        fmpz_set(landing, model->reset_values + outcome->reset);
    else
        fmpz_add_si(landing, counter, outcome->update);
    cp_ends_stop(landing, ends_of(model));
}

void cp_foreach_rule_taken(const CpState *state, const CpMix *mix, const fmpz_t counter, CpRuleFunc take,
                           gpointer user_data)
{
    const gboolean has_choice = cp_state_has_choice_at(state, counter);
    for (guint i = 0; i < (has_choice ? mix->n_picks : state->n_actions); i++) {
        const CpPick *pick = has_choice ? &mix->picks[i] : NULL;
        const guint action = has_choice ? pick->action : i;
        const CpRule *rule = cp_action_rule_at(&state->actions[action], counter);
        if (rule != NULL)
            take(action, rule, pick, user_data);
    }
}

void cp_step_worth_init(CpStepWorth *worth)
{
    fmpq_poly_init(worth->earning);
    fmpq_init(worth->duration);
    fmpq_init(worth->survival);
}

void cp_step_worth_clear(CpStepWorth *worth)
{
    fmpq_poly_clear(worth->earning);
    fmpq_clear(worth->duration);
    fmpq_clear(worth->survival);
}

void cp_step_worth(CpStepWorth *worth, const CpModel *model, const CpQuestion *question, guint state,
                   guint action, const fmpz_t counter)
{
    cp_auto_fmpq_poly(once);
    fmpq_poly_zero(worth->earning);
    if (question->reward != NULL)
        cp_reward_at(worth->earning, once, question->reward, state, action, counter);
    fmpq_one(worth->duration);
    fmpq_one(worth->survival);
    if (model->is_continuous) {
        const CpRule *rule =
            action != CP_NO_INDEX ? cp_action_rule_at(&model->states[state].actions[action], counter) : NULL;
        cp_auto_fmpq(rate);
        cp_auto_fmpq(leaving);
        fmpq_set(rate, rule != NULL ? rule->rate : worth->duration);
        fmpq_set(leaving, rate);
        if (question->is_discounted)
            fmpq_add(leaving, leaving, question->discount);
        fmpq_poly_scalar_div_fmpq(worth->earning, worth->earning, leaving);
        fmpq_inv(worth->duration, rate);
        fmpq_div(worth->survival, rate, leaving);
    } else if (question->is_discounted) {
        fmpq_set(worth->survival, question->discount);
    }
    fmpq_poly_add(worth->earning, worth->earning, once);
}

static void add_span_cuts(GArray *cuts, const CpModel *model, const CpCounterSpan *span)
{
    if (!cp_span_holds(span, span->from))
        return;
    cp_auto_fmpz(after);
    fmpz_add_ui(after, span->to, 1);
    const fmpz *ends[] = {span->from, after};
    for (guint i = 0; i < (span->has_end ? 2 : 1); i++)
        if (fmpz_cmp_ui(ends[i], cp_model_lowest(model)) > 0 && !cp_model_is_past_top(model, ends[i]))
            cp_counters_add(cuts, ends[i]);
}

GArray *cp_step_cuts(const CpModel *model, const CpQuestion *question)
{
    GArray *cuts = cp_counters_new();
    for (guint i = 0; i < model->n_guard_cuts; i++)
        cp_counters_add(cuts, model->guard_cuts + i);
    const CpEvent *events[] = {question->goal, question->barrier};
    for (guint e = 0; e < G_N_ELEMENTS(events); e++)
        for (guint i = 0; events[e] != NULL && i < events[e]->n_parts; i++)
            add_span_cuts(cuts, model, &events[e]->parts[i].span);
    for (guint i = 0; question->reward != NULL && i < question->reward->n_terms; i++)
        add_span_cuts(cuts, model, &question->reward->terms[i].span);
    cp_counters_sort(cuts);
    return cuts;
}
