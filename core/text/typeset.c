#include "core/text/typeset.h"

#include <string.h>

static const gunichar RAISED[] = U"⁰¹²³⁴⁵⁶⁷⁸⁹";
static const char DIGITS[] = "0123456789";

int cp_raised_digit(gunichar character)
{
    for (int digit = 0; digit < 10; digit++)
        if (RAISED[digit] == character)
            return digit;
    return -1;
}

/* The length of the exponent, with its sign, that follows a '^' or a decimal's 'e' here; else 0. */
static int exponent_length(const char *text, const char *at)
{
    if (*at != '^' && (*at != 'e' || at == text || !g_ascii_isdigit(at[-1])))
        return 0;
    const int has_sign = at[1] == '-' || at[1] == '+';
    return has_sign + (int)strspn(at + 1 + has_sign, DIGITS);
}

char *cp_typeset(const char *text)
{
    GString *out = g_string_new(NULL);
    for (const char *at = text; *at; at++) {
        int length = exponent_length(text, at);
        if (length > 0 && *at == 'e' && at[-1] == '1' && (at - 1 == text || !strchr(".0123456789", at[-2])))
            g_string_append_c(out, '0');
        else if (length > 0)
            g_string_append(out, *at == 'e' ? "×10" : "");
        else if (*at == '*' || *at == '-')
            g_string_append(out, *at == '*' ? "×" : "−");
        else
            g_string_append_c(out, *at);
        for (; length > 0; length--)
            if (*++at != '+')
                g_string_append_unichar(out, *at == '-' ? U'⁻' : RAISED[*at - '0']);
    }
    return g_string_free(out, FALSE);
}

char *cp_typeset_formula(const char *text)
{
    GString *out = g_string_new(NULL);
    for (const char *at = text; *at; at++) {
        const gsize n_digits = *at == '^' ? strspn(at + 1, DIGITS) : 0;
        const char *after = at + 1 + n_digits;
        /* In 2^3^2, 2^1.5 and 2^1e3 the exponent goes on. */
        if (n_digits > 0 && *after != '^' && !g_ascii_isalpha(*after) && (*after != '.' || after[1] == '.')) {
            while (at + 1 < after)
                g_string_append_unichar(out, RAISED[*++at - '0']);
        } else if (g_str_has_prefix(at, "..")) {
            g_string_append(out, "…");
            at++;
        } else if (*at == '*') {
            g_string_append(out, "×");
        } else {
            g_string_append_c(out, *at);
        }
    }
    return g_string_free(out, FALSE);
}

static const char *append_fraction(GString *out, const char *text)
{
    const int above = (int)strspn(text, DIGITS);
    if (above == 0 || text[above] != '/')
        return text;
    const int below = (int)strspn(text + above + 1, DIGITS);
    g_string_append_printf(out, "\\frac{%.*s}{%.*s}", above, text, below, text + above + 1);
    return text + above + 1 + below;
}

char *cp_typeset_latex(const char *text)
{
    static const char *const signs[][2] = {
        {"×", "{\\times}"}, {"−", "{-}"},     {"*", " \\cdot "},  {"≈", "{\\approx}"}, {"…", "\\ldots "},
        {"∞", "\\infty "},  {"⊥", "\\bot "},  {"|", "\\mid "},    {" to ", "\\to "},   {"+", "{+}"},
        {"%", "\\%"},       {"≤", "{\\leq}"}, {"–", "\\mbox{--}"}};
    GString *out = g_string_new(NULL);
    for (const char *at = append_fraction(out, text); *at;) {
        const int length = exponent_length(text, at);
        guint sign = 0;
        while (sign < G_N_ELEMENTS(signs) && !g_str_has_prefix(at, signs[sign][0]))
            sign++;
        if (sign < G_N_ELEMENTS(signs)) {
            g_string_append(out, signs[sign][1]);
            at += strlen(signs[sign][0]);
        } else if (g_str_has_prefix(at, "^(") && strchr(at, ')') != NULL) {
            g_autofree char *exponent = g_strndup(at + strlen("^("), strcspn(at + strlen("^("), ")"));
            g_autofree char *inner = cp_typeset_latex(exponent);
            g_string_append_printf(out, "^{%s}", inner);
            at = strchr(at, ')') + 1;
        } else if (length > 0) {
            g_string_append_printf(out, "%s^{%.*s}", *at == 'e' ? "\\cdot 10" : "", length, at + 1);
            at += 1 + length;
        } else if (cp_raised_digit(g_utf8_get_char(at)) >= 0 || g_str_has_prefix(at, "⁻")) {
            g_string_append(out, "^{");
            for (int digit; (digit = cp_raised_digit(g_utf8_get_char(at))) >= 0 || g_str_has_prefix(at, "⁻");
                 at = g_utf8_next_char(at))
                g_string_append_c(out, digit >= 0 ? DIGITS[digit] : '-');
            g_string_append_c(out, '}');
        } else {
            g_string_append_len(out, at, g_utf8_next_char(at) - at);
            at = g_utf8_next_char(at);
        }
    }
    return g_string_free(out, FALSE);
}
