#include "core/base/decimal.h"

#include <string.h>

/* Numbers from 10^-5 to 10^20 are written out; the others get an exponent. */
enum {
    SMALLEST_PLAIN_EXPONENT = -5,
    LARGEST_PLAIN_EXPONENT = 20
};

/* The text of mantissa * 10^scale. */
static char *layout(const fmpz_t mantissa, const fmpz_t scale, gboolean trim)
{
    g_autofree char *digits = cp_fmpz_text(mantissa);
    gsize length = strlen(digits);
    cp_auto_fmpz(exponent);
    fmpz_add_ui(exponent, scale, length - 1);
    while (trim && length > 1 && digits[length - 1] == '0')
        digits[--length] = '\0';

    GString *text = g_string_new(digits);
    if (fmpz_cmp_si(exponent, SMALLEST_PLAIN_EXPONENT) < 0 ||
        fmpz_cmp_si(exponent, LARGEST_PLAIN_EXPONENT) > 0) {
        g_autofree char *exponent_text = cp_fmpz_text(exponent);
        if (length > 1)
            g_string_insert_c(text, 1, '.');
        g_string_append_printf(text, "e%s", exponent_text);
        return g_string_free(text, FALSE);
    }
    slong point = fmpz_get_si(exponent) + 1;
    for (; point < 1; point++)
        g_string_prepend_c(text, '0');
    while ((slong)text->len < point)
        g_string_append_c(text, '0');
    if ((slong)text->len > point)
        g_string_insert_c(text, point, '.');
    return g_string_free(text, FALSE);
}

static gboolean is_directed(CpRounding rounding)
{
    return rounding == CP_ROUND_DOWN || rounding == CP_ROUND_UP;
}

/* Rounds a ball of about `digits` integer digits, taking the end of it that the direction asks for. */
static void round_ball(fmpz_t integer, const arb_t scaled, CpRounding rounding, slong precision)
{
    cp_auto_arf(end);
    if (rounding == CP_ROUND_DOWN || rounding == CP_ROUND_NEAREST_FROM_BELOW)
        arb_get_lbound_arf(end, scaled, precision);
    else
        arb_get_ubound_arf(end, scaled, precision);
    arf_get_fmpz(integer, end,
                 rounding == CP_ROUND_DOWN ? ARF_RND_FLOOR
                 : rounding == CP_ROUND_UP ? ARF_RND_CEIL
                                           : ARF_RND_NEAR);
}

/* A lower estimate, short by at most 1, of the power of ten that the last of `digits` digits stands for. */
static void estimate_scale(fmpz_t scale, const arb_t number, guint digits, slong precision)
{
    cp_auto_arb(logarithm);
    cp_auto_arf(lowest);
    arb_log_base_ui(logarithm, number, 10, precision);
    arb_get_lbound_arf(lowest, logarithm, precision);
    arf_get_fmpz(scale, lowest, ARF_RND_FLOOR);
    fmpz_sub_ui(scale, scale, digits - 1);
}

static gboolean has_more_digits(const fmpz_t mantissa, guint digits)
{
    cp_auto_fmpz(limit);
    fmpz_ui_pow_ui(limit, 10, digits);
    return fmpz_cmp(mantissa, limit) >= 0;
}

/* How the magnitude of a negative number is rounded. */
static CpRounding mirrored(CpRounding rounding)
{
    static const CpRounding mirror[] = {CP_ROUND_UP, CP_ROUND_DOWN, CP_ROUND_NEAREST_FROM_ABOVE,
                                        CP_ROUND_NEAREST_FROM_BELOW};
    return mirror[rounding];
}

char *cp_decimal_of_float(const arf_t number, guint digits, CpRounding rounding)
{
    if (arf_is_zero(number))
        return g_strdup("0");
    if (arf_sgn(number) < 0) {
        cp_auto_arf(magnitude);
        arf_neg(magnitude, number);
        g_autofree char *text = cp_decimal_of_float(magnitude, digits, mirrored(rounding));
        return g_strconcat("-", text, NULL);
    }
    if (arf_is_inf(number))
        return g_strdup("inf");
    cp_auto_arf(fraction);
    cp_auto_fmpz(scale);
    arf_frexp(fraction, scale, number);
    const slong precision = 4 * (slong)digits + 2 * (slong)fmpz_bits(scale) + 96;

    cp_auto_arb(ball);
    cp_auto_arb(scaled);
    cp_auto_fmpz(mantissa);
    cp_auto_fmpz(shift);
    arb_set_arf(ball, number);
    estimate_scale(scale, ball, digits, precision);
    for (;; fmpz_add_ui(scale, scale, 1)) {
        fmpz_neg(shift, scale);
        arb_set_ui(scaled, 10);
        arb_pow_fmpz(scaled, scaled, shift, precision);
        arb_mul(scaled, scaled, ball, precision);
        round_ball(mantissa, scaled, rounding, precision);
        if (!has_more_digits(mantissa, digits))
            return layout(mantissa, scale, is_directed(rounding));
    }
}

/* Rounds number / 10^scale, and says whether nothing was lost. */
static gboolean round_fraction(fmpz_t mantissa, const fmpq_t number, slong scale, CpRounding rounding)
{
    cp_auto_fmpq(scaled);
    cp_auto_fmpz(remainder);
    fmpq_set_si(scaled, 10, 1);
    fmpq_pow_si(scaled, scaled, -scale);
    fmpq_mul(scaled, scaled, number);
    fmpz_fdiv_qr(mantissa, remainder, fmpq_numref(scaled), fmpq_denref(scaled));
    if (fmpz_is_zero(remainder))
        return TRUE;
    fmpz_mul_2exp(remainder, remainder, 1);
    if (rounding == CP_ROUND_UP || (!is_directed(rounding) && fmpz_cmp(remainder, fmpq_denref(scaled)) >= 0))
        fmpz_add_ui(mantissa, mantissa, 1);
    return FALSE;
}

char *cp_decimal_of_fraction(const fmpq_t number, guint digits, CpRounding rounding)
{
    if (fmpq_is_zero(number))
        return g_strdup("0");
    if (fmpq_sgn(number) < 0) {
        cp_auto_fmpq(magnitude);
        fmpq_neg(magnitude, number);
        g_autofree char *text = cp_decimal_of_fraction(magnitude, digits, mirrored(rounding));
        return g_strconcat("-", text, NULL);
    }
    const slong precision = 128;
    cp_auto_arb(ball);
    cp_auto_fmpz(scale);
    cp_auto_fmpz(mantissa);
    arb_set_fmpq(ball, number, precision);
    estimate_scale(scale, ball, digits, precision);
    for (;; fmpz_add_ui(scale, scale, 1)) {
        const gboolean whole = round_fraction(mantissa, number, fmpz_get_si(scale), rounding);
        if (!has_more_digits(mantissa, digits))
            return layout(mantissa, scale, whole || is_directed(rounding));
    }
}
