#include "core/explore/labels.h"

#include <math.h>

#include "core/base/decimal.h"

enum {
    MAX_EXACT_LENGTH = 11,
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
    if (g_str_has_prefix(out->str, "1×10"))
        g_string_erase(out, 0, strlen("1×"));
    return g_string_free(out, FALSE);
}

static char *rounded_label(const fmpq_t number)
{
    cp_auto_fmpq(size);
    fmpq_abs(size, number);
    g_autofree char *decimal = cp_decimal_of_fraction(size, ROUNDED_DIGITS, CP_ROUND_NEAREST_FROM_BELOW);
    g_autofree char *text = typeset(decimal);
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
    g_autofree char *text = typeset(g_ascii_formatd(buffer, sizeof buffer, "%.4g", fabs(exponent)));
    g_autoptr(GString) label = g_string_new(text);
    g_string_replace(label, "10⁰", "10", 1);
    return g_strdup_printf("10^(%s%s)", exponent < 0 ? "−" : "", label->str);
}

char *cp_counter_label(const CpModel *model, const fmpz_t counter)
{
    cp_auto_fmpz(shifted);
    fmpz_add(shifted, counter, model->counter_offset);
    return cp_integer_label(shifted);
}

char *cp_counter_text(const CpModel *model, const fmpz_t counter)
{
    cp_auto_fmpz(shifted);
    fmpz_add(shifted, counter, model->counter_offset);
    g_autofree char *text = cp_expression_of_integer(shifted);
    return typeset(text);
}

char *cp_interval_label(const CpModel *model, const CpPartition *partition, guint interval)
{
    g_autofree char *from = cp_counter_text(model, partition->starts + interval);
    cp_auto_fmpz(end);
    const gboolean has_end = cp_partition_end(end, partition, interval);
    if (!has_end && !model->is_bounded)
        return g_strconcat(from, "…∞", NULL);
    if (model->is_bounded && (!has_end || fmpz_cmp(end, model->bound) >= 0))
        fmpz_sub_ui(end, model->bound, 1);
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
