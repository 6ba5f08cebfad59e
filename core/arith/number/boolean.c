/* Graph analysis: the same computation, remembering only which numbers are positive. */
#include "core/arith/number/arith.h"

static gboolean is_zero(const CpNumber *number)
{
    return *(const guint8 *)number == 0;
}

static void set_fraction(CpArith *arith, CpNumber *number, const fmpq_t fraction)
{
    *(guint8 *)number = !fmpq_is_zero(fraction);
}

static void get_ball(const CpArith *arith, arb_t ball, const CpNumber *number)
{
    (is_zero(number) ? arb_zero : arb_unit_interval)(ball);
}

static void add(CpArith *arith, CpNumber *sum, const CpNumber *term)
{
    *(guint8 *)sum |= *(const guint8 *)term;
}

static void merge_row(guint8 *restrict sum, const guint8 *restrict term, guint count)
{
    enum {
        LANES = 16
    }; /* a fixed count, which the compiler turns into one vector instruction */
    guint j = 0;
    for (; j + LANES <= count; j += LANES)
        for (guint lane = 0; lane < LANES; lane++)
            (sum + j)[lane] |= (term + j)[lane];
    for (; j < count; j++)
        sum[j] |= term[j];
}

static void add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    for (guint i = 0; i < sum.n_rows && cp_arith_spend(arith, left.n_columns * (sum.n_columns / 16.0)); i++) {
        const guint8 *factors = (const guint8 *)left.first + i * left.stride;
        for (guint k = 0; k < left.n_columns; k++)
            if (factors[k])
                merge_row((guint8 *)sum.first + i * sum.stride,
                          (const guint8 *)right.first + k * right.stride, sum.n_columns);
    }
}

static void normalise(CpArith *arith, CpNumber *row, guint n_summed, guint count)
{
    /* Dividing keeps every sign. */
}

static void repeat(CpArith *arith, CpNumber *row, guint count, const CpNumber *loop)
{
    /* Likewise. */
}

CpArith cp_arith_boolean(const CpControl *control)
{
    static const CpArithOps ops = {NULL, NULL,        is_zero,   set_fraction,    get_ball,
                                   add,  add_product, normalise, .repeat = repeat};
    return (CpArith){.kind = CP_ARITH_BOOLEAN, .ops = &ops, .size = 1, .precision = 64, .control = control};
}
