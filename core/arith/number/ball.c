/* Arb's balls: slower than floats, but with any precision and any exponent, and able to hold "perhaps 0". */
#include "core/arith/number/arith.h"

static void init(CpNumber *numbers, gsize count)
{
    for (gsize i = 0; i < count; i++)
        arb_init((arb_ptr)numbers + i);
}

static void clear(CpNumber *numbers, gsize count)
{
    for (gsize i = 0; i < count; i++)
        arb_clear((arb_ptr)numbers + i);
}

static gboolean is_zero(const CpNumber *number)
{
    return arb_is_zero((arb_srcptr)number);
}

static void set_fraction(CpArith *arith, CpNumber *number, const fmpq_t fraction)
{
    arb_set_fmpq((arb_ptr)number, fraction, arith->precision);
}

static void get_ball(const CpArith *arith, arb_t ball, const CpNumber *number)
{
    arb_set(ball, (arb_srcptr)number);
}

static void add(CpArith *arith, CpNumber *sum, const CpNumber *term)
{
    arb_add((arb_ptr)sum, (arb_ptr)sum, (arb_srcptr)term, arith->precision);
}

static double cost_of_one(const CpArith *arith)
{
    return 30 + arith->precision / 4.0;
}

static void add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    for (guint i = 0; i < sum.n_rows; i++) {
        /* Zeros at either end of a row cost nothing. */
        arb_srcptr factors = (arb_srcptr)left.first + i * left.stride;
        guint first = 0, end = left.n_columns;
        while (first < end && arb_is_zero(factors + first))
            first++;
        while (first < end && arb_is_zero(factors + end - 1))
            end--;
        for (guint j = 0; first < end && j < sum.n_columns; j++) {
            if (!cp_arith_spend(arith, (end - first) * cost_of_one(arith)))
                return;
            arb_ptr entry = (arb_ptr)sum.first + i * sum.stride + j;
            arb_dot(entry, entry, 0, factors + first, 1, (arb_srcptr)right.first + first * right.stride + j,
                    (slong)right.stride, end - first, arith->precision);
        }
    }
}

static void normalise(CpArith *arith, CpNumber *row, guint n_summed, guint count)
{
    arb_ptr entries = (arb_ptr)row;
    cp_auto_arb(total);
    for (guint j = 0; j < n_summed; j++)
        arb_add(total, total, entries + j, arith->precision);
    for (guint j = 0; j < count && cp_arith_spend(arith, 2 * cost_of_one(arith)); j++) {
        if (arb_is_zero(entries + j))
            continue;
        arb_div(entries + j, entries + j, total, arith->precision);
        /* A share lies between 0 and 1, however little precision is left. */
        if (j < n_summed && (!arb_is_finite(entries + j) || mag_cmp_2exp_si(arb_radref(entries + j), -1) > 0))
            arb_unit_interval(entries + j);
    }
}

static void repeat(CpArith *arith, CpNumber *row, guint count, const CpNumber *loop)
{
    arb_ptr entries = (arb_ptr)row;
    cp_auto_arb(leaving);
    arb_sub_ui(leaving, (arb_srcptr)loop, 1, arith->precision);
    arb_neg(leaving, leaving);
    for (guint j = 0; j < count && cp_arith_spend(arith, 2 * cost_of_one(arith)); j++)
        if (!arb_is_zero(entries + j))
            arb_div(entries + j, entries + j, leaving, arith->precision);
}

CpArith cp_arith_ball(slong precision, const CpControl *control)
{
    static const CpArithOps ops = {init, clear,       is_zero,   set_fraction,    get_ball,
                                   add,  add_product, normalise, .repeat = repeat};
    return (CpArith){.kind = CP_ARITH_BALL,
                     .ops = &ops,
                     .size = sizeof(arb_struct),
                     .precision = precision,
                     .control = control};
}
