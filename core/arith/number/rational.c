/* Exact fractions. One that outgrows the budget, or is irrational, becomes "unknown but positive", kept as
 * -1. The answer often does not depend on it: a row with one positive entry is 1 there, whatever it was. */
#include <math.h>

#include "core/arith/number/arith.h"

static gboolean is_unknown(const fmpq *number)
{
    return fmpq_sgn(number) < 0;
}

const fmpq *cp_rational_value(const CpNumber *number)
{
    return is_unknown((const fmpq *)number) ? NULL : (const fmpq *)number;
}

void cp_rational_set_unknown(CpNumber *number)
{
    fmpq_set_si((fmpq *)number, -1, 1);
}

/* Charges for the operation that made this number. */
static void account(CpArith *arith, fmpq *number)
{
    const slong bits = (slong)(fmpz_bits(fmpq_numref(number)) + fmpz_bits(fmpq_denref(number)));
    cp_arith_spend(arith, 40 + 3.0 * bits + 0.05 * bits * sqrt((double)bits));
    if (bits > arith->precision)
        cp_rational_set_unknown((CpNumber *)number);
}

static void init(CpNumber *numbers, gsize count)
{
    for (gsize i = 0; i < count; i++)
        fmpq_init((fmpq *)numbers + i);
}

static void clear(CpNumber *numbers, gsize count)
{
    for (gsize i = 0; i < count; i++)
        fmpq_clear((fmpq *)numbers + i);
}

static gboolean is_zero(const CpNumber *number)
{
    return fmpq_is_zero((const fmpq *)number);
}

static void set_fraction(CpArith *arith, CpNumber *number, const fmpq_t fraction)
{
    fmpq_set((fmpq *)number, fraction);
    account(arith, (fmpq *)number);
}

static void get_ball(const CpArith *arith, arb_t ball, const CpNumber *number)
{
    if (is_unknown((const fmpq *)number))
        arb_unit_interval(ball);
    else
        arb_set_fmpq(ball, (const fmpq *)number, arith->precision);
}

static void add(CpArith *arith, CpNumber *sum, const CpNumber *term)
{
    if (is_zero(term) || cp_arith_failure(arith) != CP_FAILURE_NONE)
        return;
    if (is_unknown((fmpq *)sum) || is_unknown((const fmpq *)term))
        cp_rational_set_unknown(sum);
    else
        fmpq_add((fmpq *)sum, (fmpq *)sum, (const fmpq *)term);
    account(arith, (fmpq *)sum);
}

static void add_multiple(CpArith *arith, fmpq *sums, const fmpq *factor, const fmpq *terms, guint count)
{
    for (guint j = 0; j < count && cp_arith_failure(arith) == CP_FAILURE_NONE; j++) {
        if (fmpq_is_zero(terms + j) || is_unknown(sums + j))
            continue;
        if (is_unknown(factor) || is_unknown(terms + j))
            cp_rational_set_unknown((CpNumber *)(sums + j));
        else
            fmpq_addmul(sums + j, factor, terms + j);
        account(arith, sums + j);
    }
}

static void add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    for (guint i = 0; i < sum.n_rows; i++)
        for (guint k = 0; k < left.n_columns; k++) {
            const fmpq *factor = (const fmpq *)left.first + i * left.stride + k;
            if (fmpq_is_zero(factor))
                continue;
            if (!cp_arith_spend(arith, 4.0 * sum.n_columns))
                return;
            add_multiple(arith, (fmpq *)sum.first + i * sum.stride, factor,
                         (const fmpq *)right.first + k * right.stride, sum.n_columns);
        }
}

static void divide(CpArith *arith, fmpq *entries, guint count, const fmpq_t total)
{
    for (guint j = 0; j < count && cp_arith_failure(arith) == CP_FAILURE_NONE; j++) {
        if (fmpq_is_zero(entries + j))
            continue;
        if (is_unknown(total) || is_unknown(entries + j))
            cp_rational_set_unknown((CpNumber *)(entries + j));
        else
            fmpq_div(entries + j, entries + j, total);
        account(arith, entries + j);
    }
}

static void normalise(CpArith *arith, CpNumber *row, guint n_summed, guint count)
{
    cp_auto_fmpq(total);
    for (guint j = 0; j < n_summed; j++)
        add(arith, (CpNumber *)total, (CpNumber *)((fmpq *)row + j));
    divide(arith, (fmpq *)row, count, total);
}

static void repeat(CpArith *arith, CpNumber *row, guint count, const CpNumber *loop)
{
    cp_auto_fmpq(leaving);
    fmpq_one(leaving);
    fmpq_sub(leaving, leaving, (const fmpq *)loop);
    if (is_unknown((const fmpq *)loop) || fmpq_is_zero(leaving))
        cp_rational_set_unknown((CpNumber *)leaving);
    divide(arith, (fmpq *)row, count, leaving);
}

CpArith cp_arith_rational(slong max_bits, double work, const CpControl *control)
{
    static const CpArithOps ops = {init, clear,       is_zero,   set_fraction,    get_ball,
                                   add,  add_product, normalise, .repeat = repeat};
    return (CpArith){.kind = CP_ARITH_RATIONAL,
                     .ops = &ops,
                     .size = sizeof(fmpq),
                     .precision = max_bits,
                     .work_left = work,
                     .control = control};
}
