#include "core/base/value.h"

#include <math.h>
#include <string.h>

#include "core/base/decimal.h"

enum {
    GUARD_DIGITS = 2,          /* printed beyond those asked for, so that rounding outwards costs none */
    SHORT_FRACTION_BITS = 1400 /* numerator and denominator together: some 420 digits */
};

void cp_value_init(CpValue *value)
{
    arb_init(value->ball);
    fmpq_init(value->exact);
    cp_value_forget(value, CP_RANGE_PROBABILITY);
}

void cp_value_forget(CpValue *value, CpRange range)
{
    (range == CP_RANGE_PROBABILITY ? arb_unit_interval : arb_zero_pm_inf)(value->ball);
    value->is_exact = FALSE;
    value->range = range;
}

void cp_value_clear(CpValue *value)
{
    arb_clear(value->ball);
    fmpq_clear(value->exact);
}

CpValue *cp_value_array_new(gsize count)
{
    CpValue *values = g_new(CpValue, MAX(count, 1));
    for (gsize i = 0; i < count; i++)
        cp_value_init(&values[i]);
    return values;
}

void cp_value_array_free(CpValue *values, gsize count)
{
    for (gsize i = 0; values != NULL && i < count; i++)
        cp_value_clear(&values[i]);
    g_free(values);
}

void cp_value_set(CpValue *value, const CpValue *other)
{
    arb_set(value->ball, other->ball);
    value->is_exact = other->is_exact;
    fmpq_set(value->exact, other->exact);
    value->range = other->range;
}

void cp_value_set_ball(CpValue *value, const arb_t ball)
{
    value->is_exact = FALSE;
    if (!arb_is_finite(ball)) {
        cp_value_forget(value, value->range);
        return;
    }
    arb_set(value->ball, ball);
    const arf_struct *middle = arb_midref(ball);
    const gboolean is_short = arf_is_zero(middle) || (arf_cmpabs_2exp_si(middle, -SHORT_FRACTION_BITS) > 0 &&
                                                      arf_cmpabs_2exp_si(middle, SHORT_FRACTION_BITS) < 0);
    if (arb_is_exact(ball) && is_short) {
        value->is_exact = TRUE;
        arf_get_fmpq(value->exact, middle);
    }
}

void cp_value_set_exact(CpValue *value, const fmpq_t exact, slong precision)
{
    arb_set_fmpq(value->ball, exact, precision);
    value->is_exact = TRUE;
    fmpq_set(value->exact, exact);
}

void cp_value_set_infinite(CpValue *value, int sign)
{
    (sign > 0 ? arb_pos_inf : arb_neg_inf)(value->ball);
    value->is_exact = FALSE;
}

void cp_value_add(CpValue *sum, const CpValue *more, slong precision)
{
    if (sum->is_exact && more->is_exact) {
        fmpq_add(sum->exact, sum->exact, more->exact);
        cp_value_set_exact(sum, sum->exact, precision);
    } else {
        arb_add(sum->ball, sum->ball, more->ball, precision);
        cp_value_set_ball(sum, sum->ball);
    }
}

int cp_value_infinity(const CpValue *value)
{
    return arf_is_inf(arb_midref(value->ball)) ? arf_sgn(arb_midref(value->ball)) : 0;
}

gboolean cp_value_is_settled(const CpValue *value)
{
    return value->is_exact || cp_value_infinity(value) != 0;
}

static slong bound_precision(const CpValue *value)
{
    return MAX(arb_bits(value->ball), MIN(arb_rel_accuracy_bits(value->ball), 1 << 22)) + 64;
}

void cp_value_lower(arf_t lower, const CpValue *value)
{
    arb_get_lbound_arf(lower, value->ball,
                       arb_is_exact(value->ball) ? ARF_PREC_EXACT : bound_precision(value));
    if (value->range != CP_RANGE_ANY && arf_sgn(lower) < 0)
        arf_zero(lower);
}

void cp_value_upper(arf_t upper, const CpValue *value)
{
    arb_get_ubound_arf(upper, value->ball,
                       arb_is_exact(value->ball) ? ARF_PREC_EXACT : bound_precision(value));
    if (value->range == CP_RANGE_PROBABILITY && arf_cmp_si(upper, 1) > 0)
        arf_one(upper);
}

gboolean cp_value_is_zero(const CpValue *value)
{
    return arb_is_zero(value->ball);
}

gboolean cp_value_is_below(const CpValue *a, const CpValue *b)
{
    if (a->is_exact && b->is_exact)
        return fmpq_cmp(a->exact, b->exact) < 0;
    cp_auto_arf(upper);
    cp_auto_arf(lower);
    cp_value_upper(upper, a);
    cp_value_lower(lower, b);
    return arf_cmp(upper, lower) < 0;
}

slong cp_digits_precision(guint digits)
{
    return (slong)ceil(digits * (G_LN10 / G_LN2)) + 8;
}

gboolean cp_value_has_digits(const CpValue *value, guint digits)
{
    return cp_value_is_settled(value) || arb_rel_accuracy_bits(value->ball) >= cp_digits_precision(digits);
}

static char *bound_text(const CpValue *value, guint digits, CpRounding rounding)
{
    if (value->is_exact)
        return cp_decimal_of_fraction(value->exact, digits, rounding);
    cp_auto_arf(bound);
    const gboolean lower = rounding == CP_ROUND_DOWN;
    (lower ? cp_value_lower : cp_value_upper)(bound, value);
    return cp_decimal_of_float(bound, digits, rounding);
}

char *cp_value_lower_text(const CpValue *value, guint digits)
{
    return bound_text(value, digits + GUARD_DIGITS, CP_ROUND_DOWN);
}

char *cp_value_upper_text(const CpValue *value, guint digits)
{
    return bound_text(value, digits + GUARD_DIGITS, CP_ROUND_UP);
}

char *cp_value_exact_text(const CpValue *value)
{
    if (cp_value_infinity(value) != 0)
        return cp_value_lower_text(value, 1);
    if (!value->is_exact)
        return NULL;
    const ulong bits = fmpz_bits(fmpq_numref(value->exact)) + fmpz_bits(fmpq_denref(value->exact));
    return bits <= SHORT_FRACTION_BITS ? cp_fmpq_text(value->exact) : NULL;
}

/* A rounded decimal keeps its trailing zeros: "1.000" says four digits, where "1" would claim exactness. */
static char *rounded_text(const CpValue *value, guint *digits)
{
    cp_auto_arf(lower);
    cp_auto_arf(upper);
    cp_value_lower(lower, value);
    cp_value_upper(upper, value);
    const slong accuracy = MAX(arb_rel_accuracy_bits(value->ball), 0);
    const gboolean has_sign = arf_sgn(lower) > 0 || arf_sgn(upper) < 0;
    for (guint shown = MIN(*digits, accuracy / 3 + 2); shown > 0 && has_sign; shown--) {
        g_autofree char *from_below = cp_decimal_of_float(lower, shown, CP_ROUND_NEAREST_FROM_BELOW);
        g_autofree char *from_above = cp_decimal_of_float(upper, shown, CP_ROUND_NEAREST_FROM_ABOVE);
        if (strcmp(from_below, from_above) == 0) {
            *digits = shown;
            return g_steal_pointer(&from_below);
        }
    }
    return NULL;
}

char *cp_value_text(const CpValue *value, guint digits)
{
    return cp_value_counted_text(value, &digits);
}

char *cp_value_counted_text(const CpValue *value, guint *digits)
{
    if (value->is_exact)
        return cp_decimal_of_fraction(value->exact, *digits, CP_ROUND_NEAREST_FROM_BELOW);
    char *rounded = rounded_text(value, digits);
    if (rounded != NULL)
        return rounded;
    g_autofree char *lower = cp_value_lower_text(value, 1);
    g_autofree char *upper = cp_value_upper_text(value, 1);
    return g_strdup_printf("[%s, %s]", lower, upper);
}

char *cp_value_label(const CpValue *value, guint digits)
{
    g_autofree char *fraction = cp_value_exact_text(value);
    if (fraction != NULL && strlen(fraction) <= digits + 3)
        return g_steal_pointer(&fraction);
    return cp_value_text(value, digits);
}

double cp_value_double(const CpValue *value)
{
    const double middle = arf_get_d(arb_midref(value->ball), ARF_RND_NEAR);
    return CLAMP(middle, value->range == CP_RANGE_ANY ? -INFINITY : 0.0,
                 value->range == CP_RANGE_PROBABILITY ? 1.0 : INFINITY);
}

double cp_value_log10(const CpValue *value)
{
    const int sign = arf_sgn(arb_midref(value->ball));
    if (sign == 0 || (sign < 0 && value->range != CP_RANGE_ANY))
        return -INFINITY;
    if (cp_value_infinity(value) != 0)
        return INFINITY;
    cp_auto_arf(mantissa);
    cp_auto_fmpz(exponent);
    arf_frexp(mantissa, exponent, arb_midref(value->ball));
    return log10(sign * arf_get_d(mantissa, ARF_RND_NEAR)) + fmpz_get_d(exponent) * (G_LN2 / G_LN10);
}
