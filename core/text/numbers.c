#include "core/text/numbers.h"

#include <math.h>

#include "core/base/decimal.h"
#include "core/text/typeset.h"

enum {
    MAX_EXACT_LENGTH = 11,
    MAX_COUNTER_LENGTH = 102,
    MAX_PLAIN_DIGITS = 6,
    ROUNDED_DIGITS = 4,
};

/* Replaces `*best` if the number is a multiple of a power of the base, give or take a little, and that is
 * much shorter to write. */
static void try_power(char **best, const fmpz_t number, ulong base, ulong modulus)
{
    slong rest = (slong)fmpz_fdiv_ui(number, modulus);
    if (rest > (slong)modulus / 2)
        rest -= (slong)modulus;
    cp_auto_fmpz(factor);
    cp_auto_fmpz(radix);
    fmpz_sub_si(factor, number, rest);
    fmpz_set_ui(radix, base);
    const slong exponent = fmpz_remove(factor, factor, radix);
    if (fmpz_bits(factor) > (base == 2 ? 4 : 14))
        return;

    GString *text = g_string_new(fmpz_sgn(factor) < 0 ? "-" : "");
    if (!fmpz_is_pm1(factor))
        g_string_append_printf(text, "%ld*", (long)ABS(fmpz_get_si(factor)));
    g_string_append_printf(text, "%lu^%ld", (unsigned long)base, (long)exponent);
    if (rest != 0)
        g_string_append_printf(text, "%+ld", (long)rest);
    if (text->len + 1 < strlen(*best)) {
        g_free(*best);
        *best = g_strdup(text->str);
    }
    g_string_free(text, TRUE);
}

char *cp_expression_of_integer(const fmpz_t number)
{
    char *best = cp_fmpz_text(number);
    if (fmpz_bits(number) >= 20) {
        try_power(&best, number, 10, 100000);
        try_power(&best, number, 2, 1 << 16);
    }
    return best;
}

/* "123500000" as "1.235e8". */
static char *with_exponent(const char *decimal)
{
    const int n_whole = (int)strspn(decimal, "0123456789");
    if (n_whole <= MAX_PLAIN_DIGITS)
        return g_strdup(decimal);
    int length = ROUNDED_DIGITS;
    while (decimal[length - 1] == '0')
        length--;
    return g_strdup_printf("%c%s%.*se%d", *decimal, length > 1 ? "." : "", length - 1, decimal + 1,
                           n_whole - 1);
}

static char *rounded_label(const fmpq_t number)
{
    cp_auto_fmpq(size);
    fmpq_abs(size, number);
    g_autofree char *decimal = cp_decimal_of_fraction(size, ROUNDED_DIGITS, CP_ROUND_NEAREST_FROM_BELOW);
    g_autofree char *shorter = with_exponent(decimal);
    g_autofree char *text = cp_typeset(shorter);
    g_autofree char *below = cp_decimal_of_fraction(size, ROUNDED_DIGITS, CP_ROUND_DOWN);
    g_autofree char *above = cp_decimal_of_fraction(size, ROUNDED_DIGITS, CP_ROUND_UP);
    return g_strconcat(g_str_equal(below, above) ? "" : "≈", fmpq_sgn(number) < 0 ? "−" : "", text, NULL);
}

char *cp_integer_label(const fmpz_t number)
{
    g_autofree char *text = cp_expression_of_integer(number);
    if (strlen(text) <= MAX_EXACT_LENGTH)
        return cp_typeset(text);
    cp_auto_fmpq(fraction);
    fmpz_set(fmpq_numref(fraction), number);
    return rounded_label(fraction);
}

char *cp_fraction_label(const fmpq_t number)
{
    if (fmpz_is_one(fmpq_denref(number)))
        return cp_integer_label(fmpq_numref(number));
    g_autofree char *rounded = rounded_label(number);
    g_autofree char *text = cp_fmpq_text(number);
    return g_str_has_prefix(rounded, "≈") && strlen(text) <= MAX_EXACT_LENGTH ? cp_typeset(text)
                                                                              : g_steal_pointer(&rounded);
}

char *cp_expression_of_fraction(const fmpq_t number)
{
    enum {
        MOST_PLACES = 9
    };
    if (fmpz_is_one(fmpq_denref(number)))
        return cp_expression_of_integer(fmpq_numref(number));
    cp_auto_fmpq(scaled);
    fmpq_abs(scaled, number);
    int places = 0;
    for (; places < MOST_PLACES && !fmpz_is_one(fmpq_denref(scaled)); places++)
        fmpq_mul_ui(scaled, scaled, 10);
    if (!fmpz_is_one(fmpq_denref(scaled)))
        return cp_fmpq_text(number);
    g_autofree char *digits = cp_fmpz_text(fmpq_numref(scaled));
    GString *text = g_string_new(digits);
    while ((int)text->len <= places)
        g_string_prepend_c(text, '0');
    g_string_insert_c(text, (gssize)text->len - places, '.');
    return g_string_free(g_string_prepend(text, fmpq_sgn(number) < 0 ? "-" : ""), FALSE);
}

char *cp_fraction_text(const fmpq_t number)
{
    if (!fmpz_is_one(fmpq_denref(number)) || fmpz_sizeinbase(fmpq_numref(number), 10) > MAX_COUNTER_LENGTH)
        return cp_fraction_label(number);
    g_autofree char *text = cp_expression_of_integer(fmpq_numref(number));
    return cp_typeset(text);
}

char *cp_tick_label(double number, int digits)
{
    char format[8], buffer[G_ASCII_DTOSTR_BUF_SIZE];
    const gboolean is_plain = number == 0 || (fabs(number) >= 1e-4 && fabs(number) < 1e6);
    g_snprintf(format, sizeof format, is_plain ? "%%.%dg" : "%%.%de", MAX(digits, 6) - !is_plain);
    g_ascii_formatd(buffer, sizeof buffer, format, number);
    char *exponent = strchr(buffer, 'e');
    if (!exponent)
        return cp_typeset(buffer);
    int length = (int)(exponent - buffer);
    while (buffer[length - 1] == '0')
        length--;
    length -= buffer[length - 1] == '.';
    g_autofree char *text =
        g_strdup_printf("%.*se%d", length, buffer, (int)g_ascii_strtoll(exponent + 1, NULL, 10));
    return cp_typeset(text);
}

char *cp_power_label(double exponent)
{
    static const char *const plain[] = {"0.01", "0.1", "1", "10", "100", "1000"};
    exponent = round(exponent);
    if (exponent >= -2 && exponent <= 3)
        return g_strdup(plain[(int)exponent + 2]);
    char buffer[G_ASCII_DTOSTR_BUF_SIZE];
    if (fabs(exponent) < 1e6) {
        g_snprintf(buffer, sizeof buffer, "10^%d", (int)exponent);
        return cp_typeset(buffer);
    }
    g_autofree char *text = cp_tick_label(exponent, 6);
    return g_strdup_printf("10^(%s)", text);
}

/* Spells the nearest number of three significant digits, and sets `rest` to what that leaves. */
static char *spell_round(fmpz_t rest, const fmpz_t number, gsize n_digits)
{
    cp_auto_fmpz(unit);
    cp_auto_fmpz(leading);
    fmpz_set_ui(unit, 10);
    fmpz_pow_ui(unit, unit, n_digits - 3);
    fmpz_fdiv_q_2exp(leading, unit, 1);
    fmpz_add(leading, leading, number);
    fmpz_fdiv_q(leading, leading, unit);
    fmpz_set(rest, number);
    fmpz_submul(rest, leading, unit);
    const gboolean carries = fmpz_equal_ui(leading, 1000);
    char mantissa[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(mantissa, sizeof mantissa, "%g", carries ? 1 : fmpz_get_d(leading) / 100);
    return g_strdup_printf("%se%d", mantissa, (int)n_digits - !carries);
}

static gboolean is_within(const fmpz_t number, slong limit)
{
    return fmpz_cmp_si(number, -limit) > 0 && fmpz_cmp_si(number, limit) < 0;
}

static char *with_rest(const char *text, const fmpz_t rest)
{
    return fmpz_is_zero(rest) ? g_strdup(text) : g_strdup_printf("%s%+d", text, (int)fmpz_get_si(rest));
}

static char *spell_briefly(const fmpz_t number)
{
    g_autofree char *digits = cp_fmpz_text(number);
    const gsize n_digits = strlen(digits);
    if (digits[0] == '-' || n_digits <= MAX_PLAIN_DIGITS)
        return g_steal_pointer(&digits);

    cp_auto_fmpz(rest);
    g_autofree char *round = spell_round(rest, number, n_digits);
    if (is_within(rest, n_digits > 9 ? 1000 : 10))
        return with_rest(round, rest);
    if (n_digits > 9 && fmpz_val2(rest) + 1 == fmpz_bits(rest))
        return g_strdup_printf("%s%c2^%d", round, fmpz_sgn(rest) > 0 ? '+' : '-', (int)fmpz_val2(rest));
    for (gsize exponent = fmpz_bits(number) - 1; exponent <= fmpz_bits(number); exponent++) {
        fmpz_one(rest);
        fmpz_mul_2exp(rest, rest, exponent);
        fmpz_sub(rest, number, rest);
        g_autofree char *power = g_strdup_printf("2^%d", (int)exponent);
        if (is_within(rest, 100))
            return with_rest(power, rest);
    }
    if (n_digits <= 9)
        return g_steal_pointer(&digits);
    fmpz_fdiv_q_2exp(rest, number, fmpz_val2(number));
    return is_within(rest, 100) ? g_strdup_printf("%d*2^%d", (int)fmpz_get_si(rest), (int)fmpz_val2(number))
                                : g_strconcat("≈", round, NULL);
}

char *cp_rough_label(const fmpz_t number)
{
    cp_auto_fmpz(rest);
    g_autofree char *digits = cp_fmpz_text(number);
    g_autofree char *round = spell_round(rest, number, strlen(digits));
    g_autofree char *text = cp_typeset(round);
    return g_strconcat(fmpz_is_zero(rest) ? "= " : "≈ ", text, NULL);
}

char *cp_binary_label(const fmpz_t number)
{
    g_autofree char *text = spell_briefly(number);
    return cp_typeset(text);
}
