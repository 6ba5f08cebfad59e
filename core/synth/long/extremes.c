#include "core/synth/long/extremes.h"

#include "core/question/polynomial.h"

gboolean cp_long_never_earns(const CpLongGame *game)
{
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    cp_auto_fmpz(place);
    cp_auto_fmpq_poly(cost);
    for (const CpLongZone *zone = game->zones; zone < game->zones + game->n_zones; zone++) {
        cp_wide_to_fmpz(from, zone->from);
        cp_wide_to_fmpz(to, zone->end - 1);
        for (guint m = 0; m < zone->menu->n_moves; m++) {
            fmpq_poly_neg(cost, zone->menu->moves[m].earning);
            if (cp_polynomial_first_negative(place, cost, from, cp_long_is_tail(game, zone) ? NULL : to))
                return FALSE;
        }
    }
    return TRUE;
}

static CpQuestion *with_measure(const CpQuestion *question, CpMeasure measure)
{
    CpQuestion *other = cp_question_copy(question);
    other->measure = measure;
    if (cp_question_is_probability(other))
        g_clear_pointer(&other->reward, cp_reward_unref);
    return other;
}

CpQuestion *cp_long_ask_time(const CpQuestion *question)
{
    g_auto(CpRewardTerm) term;
    cp_reward_term_init(&term);
    fmpq_poly_one(term.amount);
    CpQuestion *other = with_measure(question, CP_MEASURE_TOTAL);
    other->reward = cp_reward_new("time", &term, 1);
    other->direction = CP_MAXIMISE;
    return other;
}

CpQuestion *cp_long_ask_total(const CpQuestion *question)
{
    return with_measure(question, CP_MEASURE_TOTAL);
}

CpQuestion *cp_long_ask_miss(const CpQuestion *question)
{
    return with_measure(question, CP_MEASURE_AVOID);
}

CpQuestion *cp_long_ask_complement(const CpQuestion *question)
{
    CpQuestion *other =
        with_measure(question, question->measure == CP_MEASURE_REACH ? CP_MEASURE_AVOID : CP_MEASURE_REACH);
    other->direction = question->direction == CP_MAXIMISE ? CP_MINIMISE : CP_MAXIMISE;
    return other;
}

CpQuestion *cp_long_ask_discounted(const CpQuestion *question)
{
    CpQuestion *other = cp_question_copy(question);
    other->is_discounted = TRUE;
    fmpq_set_si(other->discount, 1, 2);
    return other;
}

CpQuestion *cp_long_ask_survival(const CpModel *model, const CpQuestion *question, CpDirection direction)
{
    gboolean top_ends = model->is_bounded && !model->bound_stays;
    if (model->floor_stays && !top_ends)
        return NULL;
    CpQuestion *other = with_measure(question, CP_MEASURE_AVOID);
    other->direction = direction;
    other->goal = cp_event_new(model->n_states);
    cp_auto_fmpz(zero);
    if (!model->floor_stays)
        cp_event_add(other->goal, NULL, zero, zero);
    if (top_ends)
        cp_event_add(other->goal, NULL, model->bound, model->bound);
    return other;
}
