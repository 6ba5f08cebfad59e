#include "ui/draw/chain/amounts.h"

#include <math.h>
#include <string.h>

#include "core/text/typeset.h"

enum {
    LABEL_DIGITS = 4,
    FEW_DIGITS = 2, /* of each end of a range, or before an exponent */
};

/* The zeros that pad a rounded whole number would pass for its digits: "3100000" becomes "3.1×10⁶". */
static char *set_decimal(const char *text, guint digits)
{
    const char *number = text + (text[0] == '-');
    const int n_whole = (int)strspn(number, "0123456789");
    if (n_whole <= (int)digits || number[n_whole] != '\0')
        return cp_typeset(text);
    g_autofree char *scientific =
        g_strdup_printf("%.*s%s%.*se%d", (int)(number - text) + 1, text, digits > 1 ? "." : "",
                        (int)digits - 1, number + 1, n_whole - 1);
    return cp_typeset(scientific);
}

/* A short whole part takes less room than an exponent, and so gets all its digits. */
static guint digits_for(const CpValue *value, guint digits)
{
    const double size = fabs(cp_value_double(value)) + 0.5;
    return size >= 10 && size < pow(10, LABEL_DIGITS) ? MAX(digits, (guint)log10(size) + 1) : digits;
}

static char *end_text(const CpValue *end, guint digits)
{
    return cp_value_text(end, digits_for(end, digits));
}

static char *decimal_label(const CpValue *value, guint digits)
{
    if (cp_value_infinity(value) != 0)
        return g_strdup(cp_value_infinity(value) > 0 ? "∞" : "−∞");
    digits = digits_for(value, digits);
    g_autofree char *text = cp_value_counted_text(value, &digits);
    if (text[0] == '[')
        return g_strdup("?");
    return set_decimal(text, digits);
}

char *cp_chain_amount_label(const CpValue *value, guint digits)
{
    g_autofree char *fraction = value->is_exact ? cp_value_exact_text(value) : NULL;
    return fraction != NULL && strlen(fraction) <= digits + 3 ? cp_typeset(fraction)
                                                              : decimal_label(value, digits);
}

char *cp_chain_bound_label(const CpValue *value)
{
    if (!arb_is_finite(value->ball))
        return g_strdup("?");
    g_autofree char *upper = cp_value_upper_text(value, 0);
    g_autofree char *text = set_decimal(upper, FEW_DIGITS);
    return g_strconcat("≤", text, NULL);
}

/* An exponent can be longer than an arrow. */
static gboolean is_beyond_labels(const CpValue *value)
{
    const slong bits_of_10_to_999 = 3319;
    cp_auto_arf(upper);
    cp_value_upper(upper, value);
    return arf_cmp_2exp_si(upper, -bits_of_10_to_999) < 0;
}

static char *probability_label(const CpValue *value)
{
    g_autofree char *label =
        is_beyond_labels(value) ? g_strdup("<1e-999") : cp_value_label(value, LABEL_DIGITS);
    if (label[0] != '<' && strchr(label, 'e') != NULL) {
        g_free(label);
        label = cp_value_text(value, FEW_DIGITS);
    }
    return g_str_has_prefix(label, "1.0") && strchr(label, 'e') == NULL ? g_strdup("≈1") : cp_typeset(label);
}

gboolean cp_chain_round_alike(const CpSpread *spread, guint digits)
{
    g_autofree char *least = end_text(&spread->least, digits), *most = end_text(&spread->most, digits);
    const double number = g_ascii_strtod(least, NULL);
    return g_str_equal(least, most) || (isnormal(number) && number == g_ascii_strtod(most, NULL));
}

/* Of two that round alike, the one whose text claims no more than is known of both: "0.5" would claim too
 * much if it were exact, and "0.5000" if the other has but one certain digit. */
static const CpValue *vaguer_end(const CpSpread *spread, guint digits)
{
    if (spread->least.is_exact != spread->most.is_exact)
        return spread->least.is_exact ? &spread->most : &spread->least;
    g_autofree char *least = end_text(&spread->least, digits), *most = end_text(&spread->most, digits);
    return (strlen(least) > strlen(most)) == spread->least.is_exact ? &spread->least : &spread->most;
}

char *cp_chain_decimal_label(const CpSpread *spread, guint digits)
{
    if (cp_chain_round_alike(spread, digits))
        return decimal_label(vaguer_end(spread, digits), digits);
    guint shown = MIN(digits, FEW_DIGITS);
    while (cp_chain_round_alike(spread, shown))
        shown++;
    g_autofree char *least = decimal_label(&spread->least, shown),
                    *most = decimal_label(&spread->most, shown);
    return g_strconcat(least, g_str_has_prefix(least, "−") ? " … " : "–", most, NULL);
}

char *cp_chain_spread_label(const CpSpread *spread, guint digits)
{
    const gboolean is_one_fraction = spread->least.is_exact && spread->most.is_exact &&
                                     fmpq_equal(spread->least.exact, spread->most.exact);
    return is_one_fraction ? cp_chain_amount_label(&spread->most, digits)
                           : cp_chain_decimal_label(spread, digits);
}

static void take_percent(CpSpread *spread, const CpValue *chance)
{
    const slong precision = 64;
    cp_auto_value(percent);
    cp_value_set(&percent, chance);
    percent.range = CP_RANGE_NON_NEGATIVE;
    arb_mul_ui(percent.ball, percent.ball, 100, precision);
    fmpq_mul_ui(percent.exact, percent.exact, 100);
    cp_spread_take(spread, &percent);
}

/* "41–59%", which fits between two columns where decimals would not. */
static char *percent_label(const CpSpread *chances)
{
    g_auto(CpSpread) spread;
    cp_spread_init(&spread);
    take_percent(&spread, &chances->least);
    take_percent(&spread, &chances->most);
    g_autofree char *range = cp_chain_decimal_label(&spread, LABEL_DIGITS);
    return g_strconcat(range, "%", NULL);
}

static char *chances_label(const CpSpread *spread)
{
    const double small = 1e-3;
    if (is_beyond_labels(&spread->most))
        return probability_label(&spread->most);
    if (cp_chain_round_alike(spread, LABEL_DIGITS)) {
        const CpValue *end = vaguer_end(spread, LABEL_DIGITS);
        return end->is_exact ? cp_chain_spread_label(spread, LABEL_DIGITS) : probability_label(end);
    }
    if (cp_value_double(cp_value_is_zero(&spread->least) ? &spread->most : &spread->least) >= small)
        return percent_label(spread);
    return cp_chain_bound_label(&spread->most);
}

char *cp_chain_chance_label(const CpJump *jump)
{
    return cp_jump_spread(jump) != NULL ? chances_label(cp_jump_spread(jump))
                                        : probability_label(jump->probability);
}
