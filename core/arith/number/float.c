/* Non-negative floats of a few machine words, with a 128-bit exponent and no radius: an order of magnitude
 * faster than balls. Every operation rounds down, by less than 2^-precision of its result; matrix.h tells how
 * that becomes an enclosure. */
#include <stdlib.h>

#include "core/arith/number/float-private.h"

static gboolean is_zero(const CpNumber *number)
{
    return ((const Float *)number)->limbs[0] == 0;
}

static void add(CpArith *arith, CpNumber *sum, const CpNumber *term)
{
    add_float((Float *)sum, (const Float *)term, limbs_of(arith));
}

/* GMP's words have 64 bits and rise; a float's limbs fall. Both arrays hold the same n * LIMB_BITS bits. */
static void limbs_to_words(mp_limb_t *words, const Limb *limbs, guint n)
{
    memset(words, 0, (n + 1) * sizeof *words);
    for (guint i = 0; i < n; i++) {
        const guint bit = (n - 1 - i) * LIMB_BITS;
        const Product placed = (Product)limbs[i] << (bit % 64);
        words[bit / 64] |= (mp_limb_t)placed;
        words[bit / 64 + 1] |= (mp_limb_t)(placed >> 64);
    }
}

static void words_to_limbs(Limb *limbs, const mp_limb_t *words, guint n)
{
    for (guint i = 0; i < n; i++) {
        const guint bit = (n - 1 - i) * LIMB_BITS;
        limbs[i] = (Limb)((((Product)words[bit / 64 + 1] << 64) | words[bit / 64]) >> (bit % 64)) & LIMB_MASK;
    }
}

/* (2^(2b - 1) - 1) / mantissa has exactly b bits, for a mantissa of b bits. */
static void invert(Float *x, guint n)
{
    mp_limb_t divisor[MAX_LIMBS + 1], dividend[2 * MAX_LIMBS], quotient[MAX_LIMBS + 3] = {0}, rest[MAX_LIMBS];
    const guint ones = 2 * n * LIMB_BITS - 1;
    limbs_to_words(divisor, x->limbs, n);
    memset(dividend, 0xff, ones / 64 * sizeof *dividend);
    dividend[ones / 64] = ((mp_limb_t)1 << (ones % 64)) - 1;
    mpn_tdiv_qr(quotient, rest, 0, dividend, ones / 64 + 1, divisor, (n * LIMB_BITS + 63) / 64);
    words_to_limbs(x->limbs, quotient, n);
    x->exponent = 1 - x->exponent;
}

KERNEL void normalise_with(CpArith *arith, CpNumber *row, guint n_summed, guint count, guint n)
{
    FloatStorage storage = {.room = {0}};
    Float *total = (Float *)&storage;
    for (guint j = 0; j < n_summed; j++)
        add_float(total, float_at(row, j, n), n);
    invert(total, n);
    for (guint j = 0; j < count; j++)
        if (float_at(row, j, n)->limbs[0] != 0)
            multiply(arith, float_at(row, j, n), float_at(row, j, n), total, n);
}

static void normalise(CpArith *arith, CpNumber *row, guint n_summed, guint count)
{
    if (limbs_of(arith) == 3)
        normalise_with(arith, row, n_summed, count, 3);
    else
        normalise_with(arith, row, n_summed, count, limbs_of(arith));
}

void cp_float_set(CpArith *arith, CpNumber *number, const arf_t value)
{
    Float *x = (Float *)number;
    const guint n = limbs_of(arith);
    cp_auto_arf(mantissa);
    cp_auto_fmpz(exponent);
    cp_auto_fmpz(part);
    arf_frexp(mantissa, exponent, value);
    if (fmpz_bits(exponent) > EXPONENT_BITS) {
        cp_arith_fail(arith, CP_FAILURE_UNFIT);
        fmpz_zero(exponent);
    }
    mp_limb_t words[MAX_LIMBS + 1];
    arf_get_fmpz_fixed_si(part, mantissa, -(slong)n * LIMB_BITS);
    fmpz_get_ui_array(words, n + 1, part);
    words_to_limbs(x->limbs, words, n);
    fmpz_abs(part, exponent);
    fmpz_get_ui_array(words, 2, part);
    x->exponent = fmpz_sgn(exponent) * (Exponent)(((Product)words[1] << 64) | words[0]);
}

/* By long division, once the quotient is scaled to lie from 1/2 to below 1. */
static void set_short_fraction(Float *x, Limb numerator, Limb denominator, guint n)
{
    int exponent = __builtin_clzll(denominator) - __builtin_clzll(numerator);
    *(exponent > 0 ? &denominator : &numerator) <<= abs(exponent);
    if (numerator >= denominator) {
        denominator <<= 1;
        exponent++;
    }
    x->exponent = exponent;
    for (guint i = 0; i < n; i++) {
        const Product dividend = (Product)numerator << LIMB_BITS;
        x->limbs[i] = (Limb)(dividend / denominator);
        numerator = (Limb)(dividend - (Product)x->limbs[i] * denominator);
    }
}

static void set_fraction(CpArith *arith, CpNumber *number, const fmpq_t fraction)
{
    Float *x = (Float *)number;
    if (fmpq_is_zero(fraction) || fmpq_is_one(fraction)) {
        memset(x, 0, arith->size);
        x->exponent = 1;
        x->limbs[0] = (Limb)fmpq_is_one(fraction) << (LIMB_BITS - 1);
        return;
    }
    if (fmpz_bits(fmpq_numref(fraction)) < LIMB_BITS && fmpz_bits(fmpq_denref(fraction)) < LIMB_BITS) {
        set_short_fraction(x, fmpz_get_ui(fmpq_numref(fraction)), fmpz_get_ui(fmpq_denref(fraction)),
                           limbs_of(arith));
        return;
    }
    cp_auto_arf(value);
    arf_set_fmpq(value, fraction, (slong)limbs_of(arith) * LIMB_BITS, ARF_RND_DOWN);
    cp_float_set(arith, number, value);
}

static void get_ball(const CpArith *arith, arb_t ball, const CpNumber *number)
{
    const Float *x = (const Float *)number;
    const guint n = limbs_of(arith);
    cp_auto_fmpz(mantissa);
    cp_auto_fmpz(exponent);
    mp_limb_t words[MAX_LIMBS + 1];
    limbs_to_words(words, x->limbs, n);
    fmpz_set_ui_array(mantissa, words, n + 1);
    const Product shift = (Product)(x->exponent - (Exponent)n * LIMB_BITS);
    fmpz_set_signed_uiui(exponent, (mp_limb_t)(shift >> 64), (mp_limb_t)shift);
    arb_set_fmpz_2exp(ball, mantissa, exponent);
}

CpArith cp_arith_float(slong precision, const CpControl *control)
{
    static const CpArithOps ops = {
        NULL, NULL, is_zero, set_fraction, get_ball, add, cp_float_add_product, normalise, .repeat = NULL};
    const slong n_limbs = CLAMP((precision + GUARD_BITS + LIMB_BITS - 1) / LIMB_BITS, 2, MAX_LIMBS);
    return (CpArith){.kind = CP_ARITH_FLOAT,
                     .multiplier = cp_multiplier_best(),
                     .ops = &ops,
                     .size = sizeof(Float) + n_limbs * sizeof(Limb),
                     .precision = n_limbs * LIMB_BITS - GUARD_BITS,
                     .control = control};
}
