#include "core/explore/labels.h"

#include <math.h>

#include "core/base/decimal.h"
#include "core/model/choices.h"

enum {
    MAX_EXACT_LENGTH = 11,
    MAX_COUNTER_LENGTH = 102,
    MAX_PLAIN_DIGITS = 6,
    ROUNDED_DIGITS = 4,
};

/* Sets an expression or a decimal as print does: "3*10^17-1" and "3e-17" get signs and raised exponents. */
static char *typeset(const char *text)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    GString *out = g_string_new(NULL);
    gboolean in_exponent = FALSE;
    for (const char *c = text; *c; c++) {
        const gboolean is_exponent_sign = c > text && (c[-1] == '^' || c[-1] == 'e') && !g_ascii_isdigit(*c);
        in_exponent &= g_ascii_isdigit(*c) || is_exponent_sign;
        if (*c == '^' || *c == 'e') {
            g_string_append(out, *c == 'e' ? "×10" : "");
            in_exponent = TRUE;
        } else if (in_exponent) {
            g_string_append(out, *c == '-' ? "⁻" : *c == '+' ? "" : raised[*c - '0']);
        } else if (*c == '*' || *c == '-') {
            g_string_append(out, *c == '*' ? "×" : "−");
        } else {
            g_string_append_c(out, *c);
        }
    }
    const gsize sign = *text == '-' ? strlen("−") : 0;
    if (g_str_has_prefix(out->str + sign, "1×10"))
        g_string_erase(out, (gssize)sign, strlen("1×"));
    return g_string_free(out, FALSE);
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
    g_autofree char *text = typeset(shorter);
    cp_auto_fmpq(read);
    const gboolean is_exact =
        cp_expression_evaluate(read, decimal, NULL, NULL, NULL) && fmpq_equal(read, size);
    return g_strconcat(is_exact ? "" : "≈", fmpq_sgn(number) < 0 ? "−" : "", text, NULL);
}

char *cp_integer_label(const fmpz_t number)
{
    g_autofree char *text = cp_expression_of_integer(number);
    if (strlen(text) <= MAX_EXACT_LENGTH)
        return typeset(text);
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
    return g_str_has_prefix(rounded, "≈") && strlen(text) <= MAX_EXACT_LENGTH ? typeset(text)
                                                                              : g_steal_pointer(&rounded);
}

char *cp_fraction_text(const fmpq_t number)
{
    if (!fmpz_is_one(fmpq_denref(number)) || fmpz_sizeinbase(fmpq_numref(number), 10) > MAX_COUNTER_LENGTH)
        return cp_fraction_label(number);
    g_autofree char *text = cp_expression_of_integer(fmpq_numref(number));
    return typeset(text);
}

char *cp_tick_label(double number, int digits)
{
    char format[8], buffer[G_ASCII_DTOSTR_BUF_SIZE];
    const gboolean is_plain = number == 0 || (fabs(number) >= 1e-4 && fabs(number) < 1e6);
    g_snprintf(format, sizeof format, is_plain ? "%%.%dg" : "%%.%de", MAX(digits, 6) - !is_plain);
    g_ascii_formatd(buffer, sizeof buffer, format, number);
    char *exponent = strchr(buffer, 'e');
    if (!exponent)
        return typeset(buffer);
    int length = (int)(exponent - buffer);
    while (buffer[length - 1] == '0')
        length--;
    length -= buffer[length - 1] == '.';
    g_autofree char *text =
        g_strdup_printf("%.*se%d", length, buffer, (int)g_ascii_strtoll(exponent + 1, NULL, 10));
    return typeset(text);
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
        return typeset(buffer);
    }
    g_autofree char *text = cp_tick_label(exponent, 6);
    return g_strdup_printf("10^(%s)", text);
}

char *cp_counter_label(const CpModel *model, const fmpz_t counter)
{
    cp_auto_fmpz(shifted);
    fmpz_add(shifted, counter, model->counter_offset);
    return cp_integer_label(shifted);
}

char *cp_counter_text(const CpModel *model, const fmpz_t counter)
{
    cp_auto_fmpq(shifted);
    fmpz_add(fmpq_numref(shifted), counter, model->counter_offset);
    return cp_fraction_text(shifted);
}

char *cp_interval_label(const CpModel *model, const CpPartition *partition, guint interval)
{
    g_autofree char *from = cp_counter_text(model, partition->starts + interval);
    cp_auto_fmpz(end);
    if (!cp_model_interval_end(end, model, partition, interval))
        return g_strconcat(from, "…∞", NULL);
    if (fmpz_cmp(end, partition->starts + interval) <= 0)
        return g_steal_pointer(&from);
    g_autofree char *to = cp_counter_text(model, end);
    return g_strconcat(from, "…", to, NULL);
}

char *cp_mix_label(const CpState *state, const CpMix *mix)
{
    GString *out = g_string_new(NULL);
    for (guint i = 0; i < mix->n_picks; i++) {
        g_string_append_printf(out, "%s%s", i > 0 ? ", " : "", state->actions[mix->picks[i].action].name);
        if (mix->n_picks > 1) {
            g_autofree char *exact = cp_fmpq_text(mix->picks[i].probability);
            g_autofree char *label = cp_fraction_label(mix->picks[i].probability);
            g_string_append_printf(out, " %s", strlen(exact) <= 5 ? exact : label);
        }
    }
    return g_string_free(out, FALSE);
}

void cp_roundest_between(fmpz_t roundest, const fmpz_t low, const fmpz_t high)
{
    cp_auto_fmpz(best);
    cp_auto_fmpz(step);
    cp_auto_fmpz(candidate);
    fmpz_set(best, low);
    fmpz_one(step);
    for (gboolean by_five = TRUE; !fmpz_is_zero(best); by_five = !by_five) {
        fmpz_mul_ui(step, step, by_five ? 5 : 2);
        fmpz_cdiv_q(candidate, low, step);
        fmpz_mul(candidate, candidate, step);
        if (fmpz_cmp(candidate, high) > 0)
            break;
        fmpz_set(best, candidate);
    }
    fmpz_set(roundest, best);
}
