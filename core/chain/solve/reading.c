#include "core/chain/solve/reading.h"

guint cp_probability_column(const CpQuestion *question, const CpMatrix *fate, gboolean is_complement)
{
    return cp_matrix_n_outcomes(fate) - ((question->measure == CP_MEASURE_REACH) != is_complement ? 2 : 1);
}

CpTallySeries cp_gained_series(const CpQuestion *question)
{
    return question->measure == CP_MEASURE_AVERAGE ? CP_TALLY_RATE_GAINED : CP_TALLY_GAINED;
}

static gboolean has_any(const CpMatrix *fate, guint row, CpTallySeries series)
{
    return cp_series_length(&fate->tallies, series) > 0 &&
           !cp_matrix_is_zero(fate, row, cp_matrix_tally(fate, series, 0));
}

const char *cp_read_support(CpValue *value, const CpQuestion *question, const CpMatrix *fate, guint row,
                            gboolean is_doubtful)
{
    if (cp_question_is_probability(question)) {
        cp_read_fate(value, question, fate, row, fate->arith->precision);
        return NULL;
    }
    const gboolean is_total = question->measure == CP_MEASURE_TOTAL;
    const gboolean misses_goal = question->goal != NULL && !question->is_discounted &&
                                 !cp_matrix_is_zero(fate, row, cp_matrix_n_outcomes(fate) - 1);
    const gboolean rises = has_any(fate, row, CP_TALLY_INFINITE) || (misses_goal && !is_doubtful);
    const gboolean falls = has_any(fate, row, CP_TALLY_MINUS_INFINITE);
    const gboolean is_unsettled = has_any(fate, row, CP_TALLY_UNSETTLED);
    if (is_total && !rises && (is_unsettled || misses_goal))
        return "the drift is too close to 0 to tell whether the total is finite";
    if (!is_total && is_unsettled)
        return "far up the counter, the drift or the reward's highest power averages to 0 or too nearly so, "
               "and the long-run average need not exist";
    if (rises && falls)
        return "some plays earn without limit and others pay without limit, so the average is not defined";
    const CpTallySeries gained = cp_gained_series(question);
    cp_auto_fmpq(zero);
    if (rises || falls)
        cp_value_set_infinite(value, rises ? 1 : -1);
    else if (!has_any(fate, row, gained) && !has_any(fate, row, gained + 1))
        cp_value_set_exact(value, zero, fate->arith->precision);
    return NULL;
}

static void read_fractions(CpValue *value, const CpMatrix *fate, guint row, CpTallySeries gained,
                           slong precision)
{
    cp_auto_fmpq(balance);
    for (CpTallySeries series = gained; series <= gained + 1; series++) {
        if (!has_any(fate, row, series))
            continue;
        const fmpq *part = cp_rational_value(cp_matrix_at(fate, row, cp_matrix_tally(fate, series, 0)));
        if (part == NULL)
            return;
        (series == gained ? fmpq_add : fmpq_sub)(balance, balance, part);
    }
    cp_value_set_exact(value, balance, precision);
}

void cp_read_tallies(CpValue *value, const CpMatrix *fate, guint row, CpTallySeries gained, slong precision)
{
    if (cp_value_is_settled(value) || fate->arith->kind == CP_ARITH_BOOLEAN)
        return;
    if (fate->arith->kind == CP_ARITH_RATIONAL) {
        read_fractions(value, fate, row, gained, precision);
        return;
    }
    cp_auto_arb(balance);
    cp_auto_arb(part);
    for (CpTallySeries series = gained; series <= gained + 1; series++)
        if (has_any(fate, row, series)) {
            cp_matrix_get_ball(part, fate, row, cp_matrix_tally(fate, series, 0));
            (series == gained ? arb_add : arb_sub)(balance, balance, part, fate->arith->precision + 64);
        }
    if (arb_is_finite(balance) && mag_cmp(arb_radref(balance), arb_radref(value->ball)) < 0)
        cp_value_set_ball(value, balance);
}

void cp_read_fate(CpValue *value, const CpQuestion *question, const CpMatrix *fate, guint row,
                  slong precision)
{
    if (cp_question_is_probability(question))
        cp_matrix_narrow_value(value, fate, row, cp_probability_column(question, fate, FALSE), precision);
    else
        cp_read_tallies(value, fate, row, cp_gained_series(question), precision);
}
