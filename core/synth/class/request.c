#include "core/synth/class/request.h"

CpSynthesis *cp_synthesis_blank(void)
{
    CpSynthesis *synthesis = g_new0(CpSynthesis, 1);
    cp_value_init(&synthesis->value);
    cp_value_init(&synthesis->limit);
    return synthesis;
}

CpSynthesis *cp_synthesis_copy(const CpSynthesis *synthesis)
{
    CpSynthesis *copy = g_memdup2(synthesis, sizeof *synthesis);
    const CpStrategy *strategy = synthesis->strategy;
    if (strategy != NULL) {
        const gsize n_cells = (gsize)strategy->partition->n_intervals * strategy->n_states;
        copy->strategy = cp_strategy_copy(strategy);
        copy->reached = g_memdup2(synthesis->reached, sizeof(gboolean) * n_cells);
    }
    cp_value_init(&copy->value);
    cp_value_init(&copy->limit);
    cp_value_set(&copy->value, &synthesis->value);
    cp_value_set(&copy->limit, &synthesis->limit);
    copy->reason = g_strdup(synthesis->reason);
    if (synthesis->best_of_all != NULL)
        copy->best_of_all = cp_synthesis_copy(synthesis->best_of_all);
    return copy;
}

void cp_synthesis_free(CpSynthesis *synthesis)
{
    if (synthesis == NULL)
        return;
    g_clear_pointer(&synthesis->strategy, cp_strategy_free);
    g_free(synthesis->reached);
    cp_value_clear(&synthesis->value);
    cp_value_clear(&synthesis->limit);
    g_free(synthesis->reason);
    cp_synthesis_free(synthesis->best_of_all);
    g_free(synthesis);
}

char *cp_synthesis_limit_text(const CpSynthesis *synthesis, const CpQuestion *question, guint digits)
{
    return (question->direction == CP_MAXIMISE ? cp_value_upper_text : cp_value_lower_text)(&synthesis->limit,
                                                                                            digits);
}

gboolean cp_synthesis_cost(CpValue *cost, const CpSynthesis *synthesis, const CpQuestion *question)
{
    const CpSynthesis *best = synthesis->best_of_all;
    if (best == NULL || !best->optimal || synthesis->strategy == NULL ||
        synthesis->verdict != CP_VERDICT_NONE)
        return FALSE;
    const CpValue *more = question->direction == CP_MAXIMISE ? &best->value : &synthesis->value;
    const CpValue *less = question->direction == CP_MAXIMISE ? &synthesis->value : &best->value;
    const slong precision = MAX(arb_bits(more->ball), arb_bits(less->ball)) + FLINT_BITS;
    cp_auto_fmpq(exact);
    cp_auto_arb(ball);
    cp_value_forget(cost, CP_RANGE_NON_NEGATIVE);
    if (cp_value_infinity(more) != cp_value_infinity(less)) {
        cp_value_set_infinite(cost, 1);
    } else if (cp_value_infinity(more) != 0) {
        cp_value_set_exact(cost, exact, precision);
    } else if (more->is_exact && less->is_exact && best->limit.is_exact &&
               fmpq_equal(best->limit.exact, best->value.exact)) {
        fmpq_sub(exact, more->exact, less->exact);
        cp_value_set_exact(cost, exact, precision);
    } else {
        arb_union(ball, best->value.ball, best->limit.ball, precision);
        arb_sub(ball, ball, synthesis->value.ball, precision);
        if (question->direction == CP_MINIMISE)
            arb_neg(ball, ball);
        cp_value_set_ball(cost, ball);
    }
    return TRUE;
}
