#include "core/question/question.h"

CpQuestion *cp_question_new(CpMeasure measure)
{
    CpQuestion *question = g_new(CpQuestion, 1);
    *question = (CpQuestion){.measure = measure, .start_state = CP_NO_INDEX};
    fmpq_init(question->discount);
    fmpq_init(question->threshold);
    return question;
}

CpQuestion *cp_question_copy(const CpQuestion *question)
{
    CpQuestion *copy = cp_question_new(question->measure);
    copy->name = g_strdup(question->name);
    copy->goal = cp_event_copy(question->goal);
    copy->barrier = cp_event_copy(question->barrier);
    copy->reward = cp_reward_ref(question->reward);
    copy->is_discounted = question->is_discounted;
    fmpq_set(copy->discount, question->discount);
    copy->start_state = question->start_state;
    fmpz_set(copy->start_counter, question->start_counter);
    copy->direction = question->direction;
    copy->has_threshold = question->has_threshold;
    copy->comparison = question->comparison;
    fmpq_set(copy->threshold, question->threshold);
    return copy;
}

void cp_question_free(CpQuestion *question)
{
    if (question == NULL)
        return;
    g_free(question->name);
    cp_event_free(question->goal);
    cp_event_free(question->barrier);
    cp_reward_unref(question->reward);
    fmpq_clear(question->discount);
    fmpz_clear(question->start_counter);
    fmpq_clear(question->threshold);
    g_free(question);
}

gboolean cp_question_same_value(const CpQuestion *a, const CpQuestion *b)
{
    return a->measure == b->measure && cp_event_equal(a->goal, b->goal) &&
           cp_event_equal(a->barrier, b->barrier) && cp_reward_equal(a->reward, b->reward) &&
           a->is_discounted == b->is_discounted &&
           (!a->is_discounted || fmpq_equal(a->discount, b->discount)) && a->start_state == b->start_state &&
           fmpz_equal(a->start_counter, b->start_counter) && a->direction == b->direction;
}

gboolean cp_question_is_probability(const CpQuestion *question)
{
    return question->measure == CP_MEASURE_REACH || question->measure == CP_MEASURE_AVOID;
}

gboolean cp_question_must_arrive(const CpQuestion *question)
{
    return question->measure == CP_MEASURE_TOTAL && question->goal != NULL && !question->is_discounted;
}

CpRange cp_question_range(const CpQuestion *question)
{
    if (cp_question_is_probability(question))
        return CP_RANGE_PROBABILITY;
    return question->measure == CP_MEASURE_TOTAL && !question->is_discounted ? CP_RANGE_NON_NEGATIVE
                                                                             : CP_RANGE_ANY;
}

gboolean cp_question_passes(const CpQuestion *question, int side)
{
    const CpComparison comparison = question->comparison;
    if (side == 0)
        return comparison == CP_AT_LEAST || comparison == CP_AT_MOST;
    return (side > 0) == (comparison == CP_AT_LEAST || comparison == CP_ABOVE);
}

CpFate cp_question_fate(const CpQuestion *question, guint state, const fmpz_t counter)
{
    if (cp_event_holds(question->goal, state, counter))
        return CP_FATE_GOAL;
    return cp_event_holds(question->barrier, state, counter) ? CP_FATE_BARRIER : CP_FATE_OPEN;
}

gboolean cp_question_is_target(const CpQuestion *question, guint state)
{
    return cp_event_holds_somewhere(question->goal, state);
}
