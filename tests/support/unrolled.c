#include "tests/support/unrolled.h"

typedef struct {
    Unrolled *chain;
    const CpModel *model;
    const CpQuestion *question;
    slong top, counter, node;
    guint state;
} Place;

static gboolean is_within(slong counter, const fmpz_t from, gboolean has_end, const fmpz_t to)
{
    return fmpz_cmp_si(from, counter) <= 0 && (!has_end || fmpz_cmp_si(to, counter) >= 0);
}

static gboolean is_in_event(const Place *place, const CpEvent *event)
{
    for (guint i = 0; event != NULL && i < event->n_parts; i++) {
        const CpCounterSpan *span = &event->parts[i].span;
        if (event->parts[i].states[place->state] &&
            is_within(place->counter, span->from, span->has_end, span->to))
            return TRUE;
    }
    return FALSE;
}

static const CpRule *rule_of(const Place *place, guint action)
{
    const CpAction *owner = &place->model->states[place->state].actions[action];
    for (const CpRule *rule = owner->rules; rule < owner->rules + owner->n_rules; rule++)
        if (is_within(place->counter, rule->from, rule->has_end, rule->to))
            return rule;
    return NULL;
}

static const CpMix *mix_of(const Place *place, const CpStrategy *strategy)
{
    const CpPartition *partition = strategy->partition;
    slong counter = place->counter;
    while (partition->repeats && fmpz_cmp_si(partition->period_end, counter) < 0)
        counter -=
            fmpz_get_si(partition->period_end) + 1 - fmpz_get_si(partition->starts + partition->repeat_index);
    guint row = partition->n_intervals - 1;
    while (fmpz_cmp_si(partition->starts + row, counter) > 0)
        row--;
    return &strategy->mixes[row * strategy->n_states + place->state];
}

/* `time` is how long the step lasts, each moment counted with its discount. */
static void add_earning(const Place *place, guint action, const fmpq_t weight, const fmpq_t time)
{
    const CpReward *reward = place->question->reward;
    cp_auto_fmpz(counter);
    cp_auto_fmpq(amount);
    fmpz_set_si(counter, place->counter);
    for (guint i = 0; reward != NULL && i < reward->n_terms; i++) {
        const CpRewardTerm *term = &reward->terms[i];
        if ((term->state != CP_NO_INDEX && term->state != place->state) ||
            (term->action != CP_NO_INDEX && term->action != action) ||
            !is_within(place->counter, term->span.from, term->span.has_end, term->span.to))
            continue;
        fmpq_poly_evaluate_fmpz(amount, term->amount, counter);
        if (!term->is_once)
            fmpq_mul(amount, amount, time);
        fmpq_addmul(place->chain->earnings + place->node, amount, weight);
    }
}

static void add_rule(const Place *place, guint action, const CpRule *rule, const fmpq_t weight)
{
    const CpModel *model = place->model;
    const CpQuestion *question = place->question;
    cp_auto_fmpq(time);
    cp_auto_fmpq(carried);
    fmpq_set(time, rule->rate);
    if (model->is_continuous && question->is_discounted)
        fmpq_add(time, time, question->discount);
    fmpq_inv(time, time);
    fmpq_mul(carried, rule->rate, time);
    if (!model->is_continuous && question->is_discounted)
        fmpq_set(carried, question->discount);
    fmpq_mul(carried, carried, weight);

    add_earning(place, action, weight, time);
    fmpq_addmul(place->chain->durations + place->node, weight, time);
    for (const CpOutcome *outcome = rule->outcomes; outcome < rule->outcomes + rule->n_outcomes; outcome++) {
        const slong aim = outcome->reset != CP_NO_INDEX ? fmpz_get_si(model->reset_values + outcome->reset)
                                                        : place->counter + outcome->update;
        const slong target = CLAMP(aim, 0, place->top) * model->n_states + outcome->target;
        fmpq_addmul(fmpq_mat_entry(place->chain->steps, place->node, target), carried, outcome->probability);
    }
}

static void add_steps(const Place *place, const CpStrategy *strategy)
{
    guint n_offered = 0, offered = 0;
    for (guint action = 0; action < place->model->states[place->state].n_actions; action++) {
        if (rule_of(place, action) != NULL) {
            n_offered++;
            offered = action;
        }
    }
    const fmpq_t one = {{1, 1}};
    if (n_offered == 0) {
        CpOutcome stay = {.target = place->state, .reset = CP_NO_INDEX, .probability = {*one}};
        add_rule(place, CP_NO_INDEX, &(CpRule){.rate = {*one}, .n_outcomes = 1, .outcomes = &stay}, one);
    } else if (n_offered == 1) {
        add_rule(place, offered, rule_of(place, offered), one);
    } else {
        const CpMix *mix = mix_of(place, strategy);
        g_assert_cmpuint(mix->n_picks, >, 0);
        for (const CpPick *pick = mix->picks; pick < mix->picks + mix->n_picks; pick++)
            add_rule(place, pick->action, rule_of(place, pick->action), pick->probability);
    }
}

void unrolled_init(Unrolled *chain, const CpModel *model, const CpQuestion *question,
                   const CpStrategy *strategy, slong top)
{
    const slong size = chain->size = (top + 1) * model->n_states;
    fmpq_mat_init(chain->steps, size, size);
    chain->earnings = _fmpq_vec_init(size);
    chain->durations = _fmpq_vec_init(size);
    chain->is_goal = g_new(gboolean, size);
    for (slong node = 0; node < size; node++) {
        const Place place = {
            chain, model, question, top, node / model->n_states, node, node % model->n_states};
        const gboolean has_ended =
            (place.counter == 0 && !model->floor_stays) || (place.counter == top && !model->bound_stays);
        chain->is_goal[node] = is_in_event(&place, question->goal);
        if (!has_ended && !chain->is_goal[node] && !is_in_event(&place, question->barrier))
            add_steps(&place, strategy);
    }
}

void unrolled_clear(Unrolled *chain)
{
    fmpq_mat_clear(chain->steps);
    _fmpq_vec_clear(chain->earnings, chain->size);
    _fmpq_vec_clear(chain->durations, chain->size);
    g_free(chain->is_goal);
}
