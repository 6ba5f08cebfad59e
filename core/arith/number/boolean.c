/* Graph analysis: the same computation, remembering only which numbers are positive. */
#include <string.h>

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

enum {
    WORD_BITS = 64,
    MIN_ROWS_TO_PACK = 8
};

static void add_product_by_terms(CpWindow sum, CpWindow left, CpWindow right)
{
    for (guint i = 0; i < sum.n_rows; i++)
        for (guint k = 0; k < left.n_columns; k++) {
            guint8 *restrict entries = (guint8 *)sum.first + i * sum.stride;
            const guint8 *restrict terms = (const guint8 *)right.first + k * right.stride;
            for (guint j = 0; ((const guint8 *)left.first)[i * left.stride + k] && j < sum.n_columns; j++)
                entries[j] |= terms[j];
        }
}

/* The rows of `right` as bits. A row's sum is done once it has all that any of them has. */
static void add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    if (sum.n_rows < MIN_ROWS_TO_PACK || left.n_columns < MIN_ROWS_TO_PACK / 2) {
        add_product_by_terms(sum, left, right);
        return;
    }
    const gsize n_words = (sum.n_columns + WORD_BITS - 1) / WORD_BITS;
    g_autofree guint64 *bits = g_new0(guint64, (left.n_columns + 2) * n_words);
    guint64 *all = bits + left.n_columns * n_words, *missing = all + n_words;
    for (gsize k = 0; k < left.n_columns; k++) {
        const guint8 *terms = (const guint8 *)right.first + k * right.stride;
        for (guint j = 0; j < sum.n_columns; j++)
            bits[k * n_words + j / WORD_BITS] |= (guint64)terms[j] << (j % WORD_BITS);
        for (gsize w = 0; w < n_words; w++)
            all[w] |= bits[k * n_words + w];
    }
    for (guint i = 0; i < sum.n_rows && cp_arith_spend(arith, (double)left.n_columns * n_words); i++) {
        const guint8 *factors = (const guint8 *)left.first + i * left.stride;
        memcpy(missing, all, n_words * sizeof *all);
        guint64 any_missing = 1;
        for (gsize k = 0; k < left.n_columns && any_missing != 0; k++) {
            if (!factors[k])
                continue;
            any_missing = 0;
            for (gsize w = 0; w < n_words; w++)
                any_missing |= missing[w] &= ~bits[k * n_words + w];
        }
        guint8 *entries = (guint8 *)sum.first + i * sum.stride;
        for (guint j = 0; j < sum.n_columns; j++)
            entries[j] |= ((all[j / WORD_BITS] ^ missing[j / WORD_BITS]) >> (j % WORD_BITS)) & 1;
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
