#include "core/exchange/prism/language/inexact.h"

#include "core/base/decimal.h"
#include "core/document/expression.h"

enum {
    SPARE_BITS = 256,
    MOST_BITS = 10000, /* of a result's exponent, and of a power that is tried exactly */
};

static gboolean round_ball(fmpq_t number, arb_t ball)
{
    if (!arb_is_finite(ball) || arf_cmpabs_2exp_si(arb_midref(ball), MOST_BITS) > 0 ||
        arf_cmpabs_2exp_si(arb_midref(ball), -MOST_BITS) < 0)
        return FALSE;
    const gboolean is_negative = arf_sgn(arb_midref(ball)) < 0;
    arf_abs(arb_midref(ball), arb_midref(ball));
    g_autofree char *text =
        cp_decimal_of_float(arb_midref(ball), CP_PRISM_DIGITS_KEPT, CP_ROUND_NEAREST_FROM_BELOW);
    if (!cp_expression_evaluate(number, text, NULL, NULL, NULL))
        return FALSE;
    if (is_negative)
        fmpq_neg(number, number);
    return TRUE;
}

static gboolean take_root(fmpz_t root, const fmpz_t number, slong degree)
{
    cp_auto_fmpz(power);
    fmpz_root(root, number, degree);
    fmpz_pow_ui(power, root, degree);
    return fmpz_equal(power, number);
}

/* For a positive number. */
static gboolean exact_power(fmpq_t power, const fmpq_t number, const fmpq_t exponent)
{
    cp_auto_fmpq(root);
    if (fmpq_height_bits(exponent) > 16)
        return FALSE;
    const slong degree = fmpz_get_si(fmpq_denref(exponent)), times = fmpz_get_si(fmpq_numref(exponent));
    if (!take_root(fmpq_numref(root), fmpq_numref(number), degree) ||
        !take_root(fmpq_denref(root), fmpq_denref(number), degree) ||
        fmpq_height_bits(root) * ABS(times) > MOST_BITS)
        return FALSE;
    fmpq_pow_si(power, root, times);
    return TRUE;
}

gboolean cp_prism_power(fmpq_t number, const fmpq_t exponent, gboolean *is_exact)
{
    *is_exact = TRUE;
    if (fmpq_sgn(number) <= 0)
        return fmpq_is_zero(number) && fmpq_sgn(exponent) > 0;
    if (fmpq_is_one(number) || exact_power(number, number, exponent))
        return TRUE;
    *is_exact = FALSE;
    const slong precision = SPARE_BITS + (slong)fmpq_height_bits(exponent);
    cp_auto_arb(ball);
    cp_auto_arb(power);
    arb_set_fmpq(ball, number, precision);
    arb_set_fmpq(power, exponent, precision);
    arb_pow(ball, ball, power, precision);
    return round_ball(number, ball);
}

gboolean cp_prism_logarithm(fmpq_t number, const fmpq_t base, gboolean *is_exact)
{
    if (fmpq_sgn(number) <= 0 || fmpq_sgn(base) <= 0 || fmpq_is_one(base))
        return FALSE;
    *is_exact = fmpq_is_one(number);
    if (*is_exact) {
        fmpq_zero(number);
        return TRUE;
    }
    const slong precision = SPARE_BITS + (slong)MAX(fmpq_height_bits(number), fmpq_height_bits(base));
    cp_auto_arb(ball);
    cp_auto_arb(unit);
    arb_set_fmpq(ball, number, precision);
    arb_log(ball, ball, precision);
    arb_set_fmpq(unit, base, precision);
    arb_log(unit, unit, precision);
    arb_div(ball, ball, unit, precision);
    cp_auto_fmpq(rounded);
    cp_auto_fmpq(power);
    if (!round_ball(rounded, ball))
        return FALSE;
    *is_exact = exact_power(power, base, rounded) && fmpq_equal(power, number);
    fmpq_set(number, rounded);
    return TRUE;
}
