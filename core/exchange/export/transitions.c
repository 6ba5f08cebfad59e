#include "core/exchange/export/transitions.h"

#include "core/model/step.h"

/* The share is one of time. A mix of rates so becomes one rate with the same mean stay and the same jumps,
 * which is all that probabilities, totals and averages depend on. */
typedef struct {
    guint action;
    const CpRule *rule;
    fmpq_t share;
} Share;

static void clear_share(gpointer share)
{
    fmpq_clear(((Share *)share)->share);
}

void cp_choice_taken_init(CpChoiceTaken *choice, const CpCheckerPlan *plan, guint state)
{
    *choice = (CpChoiceTaken){plan, state, g_array_new(FALSE, FALSE, sizeof(Share))};
    g_array_set_clear_func(choice->shares, clear_share);
}

void cp_choice_taken_clear(CpChoiceTaken *choice)
{
    g_array_unref(choice->shares);
}

static Share *share_at(const CpChoiceTaken *choice, guint index)
{
    return &g_array_index(choice->shares, Share, index);
}

void cp_choice_take_rule(CpChoiceTaken *choice, guint action, const CpRule *rule)
{
    Share share = {.action = action, .rule = rule};
    fmpq_init(share.share);
    fmpq_one(share.share);
    g_array_append_val(choice->shares, share);
}

static void take_pick(guint action, const CpRule *rule, const CpPick *pick, gpointer data)
{
    CpChoiceTaken *choice = data;
    cp_choice_take_rule(choice, action, rule);
    if (pick == NULL)
        return;
    fmpq *share = share_at(choice, choice->shares->len - 1)->share;
    fmpq_add(share, rule->rate, choice->plan->stop_rate);
    fmpq_div(share, pick->probability, share);
}

gboolean cp_choice_take_mix(CpChoiceTaken *choice, const fmpz_t counter, const CpMix *mix)
{
    const CpState *state = &choice->plan->model->states[choice->state];
    cp_foreach_rule_taken(state, mix, counter, take_pick, choice);
    cp_auto_fmpq(total);
    for (guint i = 0; i < choice->shares->len; i++)
        fmpq_add(total, total, share_at(choice, i)->share);
    for (guint i = 0; i < choice->shares->len; i++)
        fmpq_div(share_at(choice, i)->share, share_at(choice, i)->share, total);
    return !cp_state_has_choice_at(state, counter) ||
           (choice->shares->len > 0 && choice->shares->len == mix->n_picks);
}

static void clear_outcome(gpointer outcome)
{
    fmpq_clear(((CpOutcome *)outcome)->probability);
}

static void append(GArray *outcomes, guint target, int update, guint reset, const fmpq_t weight)
{
    CpOutcome outcome = {.target = target, .update = update, .reset = reset};
    fmpq_init(outcome.probability);
    fmpq_set(outcome.probability, weight);
    g_array_append_val(outcomes, outcome);
}

/* Scales the outcomes, where it must, and adds the one that stands for the discount. */
static void add_stop(GArray *outcomes, const CpCheckerPlan *plan)
{
    cp_auto_fmpq(weight);
    fmpq_set(weight, plan->stop_rate);
    if (plan->is_uniformised)
        fmpq_div(weight, weight, plan->rate);
    if (!plan->model->is_continuous) {
        const fmpq *discount = cp_checker_question(plan, 0)->question->discount;
        for (CpOutcome *outcome = (CpOutcome *)outcomes->data;
             outcome < (CpOutcome *)outcomes->data + outcomes->len; outcome++)
            fmpq_mul(outcome->probability, outcome->probability, discount);
        fmpq_one(weight);
        fmpq_sub(weight, weight, discount);
    }
    append(outcomes, plan->stop, 0, CP_NO_INDEX, weight);
}

GArray *cp_choice_outcomes(const CpChoiceTaken *choice)
{
    GArray *outcomes = g_array_new(FALSE, FALSE, sizeof(CpOutcome));
    g_array_set_clear_func(outcomes, clear_outcome);
    cp_auto_fmpq(scale);
    cp_auto_fmpq(weight);
    cp_auto_fmpq(rest);
    fmpq_one(rest);
    fmpq_div(weight, choice->plan->stop_rate, choice->plan->rate);
    fmpq_sub(rest, rest, weight);
    for (guint i = 0; i < choice->shares->len; i++) {
        const CpRule *rule = share_at(choice, i)->rule;
        fmpq_mul(scale, share_at(choice, i)->share, rule->rate);
        if (choice->plan->is_uniformised)
            fmpq_div(scale, scale, choice->plan->rate);
        fmpq_sub(rest, rest, scale);
        for (guint k = 0; k < rule->n_outcomes; k++) {
            fmpq_mul(weight, scale, rule->outcomes[k].probability);
            append(outcomes, rule->outcomes[k].target, rule->outcomes[k].update, rule->outcomes[k].reset,
                   weight);
        }
    }
    if (outcomes->len == 0 || (choice->plan->is_uniformised && !fmpq_is_zero(rest)))
        append(outcomes, choice->state, 0, CP_NO_INDEX, rest);
    if (choice->plan->stop != CP_NO_INDEX)
        add_stop(outcomes, choice->plan);
    return outcomes;
}

static gint compare_outcomes(gconstpointer first, gconstpointer second)
{
    const CpOutcome *a = first, *b = second;
    if (a->target != b->target)
        return a->target < b->target ? -1 : 1;
    return a->reset != b->reset ? (a->reset < b->reset ? -1 : 1) : a->update - b->update;
}

void cp_outcomes_merge(GArray *outcomes)
{
    g_array_sort(outcomes, compare_outcomes);
    CpOutcome *all = (CpOutcome *)outcomes->data;
    guint last = 0;
    for (guint i = 1; i < outcomes->len; i++) {
        if (compare_outcomes(&all[last], &all[i]) == 0) {
            fmpq_add(all[last].probability, all[last].probability, all[i].probability);
        } else {
            const CpOutcome spent = all[++last];
            all[last] = all[i];
            all[i] = spent;
        }
    }
    g_array_set_size(outcomes, MIN(outcomes->len, last + 1));
}

void cp_choice_earning(fmpq_poly_t earning, const CpChoiceTaken *choice, const CpCheckerReward *reward,
                       const fmpz_t counter)
{
    cp_auto_fmpq_poly(per_time);
    cp_auto_fmpq_poly(once);
    cp_auto_fmpq(leaving);
    fmpq_poly_zero(earning);
    if (cp_step_has_ended(choice->plan->model, counter) || choice->state == choice->plan->stop)
        return;
    if (choice->shares->len == 0)
        cp_reward_at(earning, once, reward->reward, choice->state, CP_NO_INDEX, counter);
    for (guint i = 0; i < choice->shares->len; i++) {
        const Share *share = share_at(choice, i);
        cp_reward_at(per_time, once, reward->reward, choice->state, share->action, counter);
        fmpq_add(leaving, share->rule->rate, choice->plan->stop_rate);
        fmpq_poly_scalar_mul_fmpq(once, once, leaving);
        fmpq_poly_add(per_time, per_time, once);
        fmpq_poly_scalar_mul_fmpq(per_time, per_time, share->share);
        fmpq_poly_add(earning, earning, per_time);
    }
    if (choice->plan->is_uniformised && !reward->is_for_averages)
        fmpq_poly_scalar_div_fmpq(earning, earning, choice->plan->rate);
}
