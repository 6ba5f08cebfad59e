#include "core/text/escape.h"

#include <string.h>

#include "core/text/typeset.h"

typedef struct {
    gunichar character;
    const char *spelling;
} Spelling;

/* Brackets and the star are braced because they would be read as arguments of a preceding \\. */
static const Spelling text_commands[] = {
    {'\\', "\\textbackslash{}"},
    {'{', "\\{"},
    {'}', "\\}"},
    {'$', "\\$"},
    {'&', "\\&"},
    {'#', "\\#"},
    {'%', "\\%"},
    {'_', "\\_"},
    {'^', "\\textasciicircum{}"},
    {'~', "\\textasciitilde{}"},
    {'<', "\\textless{}"},
    {'>', "\\textgreater{}"},
    {'|', "\\textbar{}"},
    {'"', "\\texttt{\\char34}"},
    {'`', "\\textasciigrave{}"},
    {'[', "{[}"},
    {']', "{]}"},
    {'*', "{*}"},
    {u'ß', "\\ss{}"},
    {u'æ', "\\ae{}"},
    {u'Æ', "\\AE{}"},
    {u'œ', "\\oe{}"},
    {u'Œ', "\\OE{}"},
    {u'ø', "\\o{}"},
    {u'Ø', "\\O{}"},
    {u'ł', "\\l{}"},
    {u'Ł', "\\L{}"},
    {u'ı', "\\i{}"},
    {u'–', "\\textendash{}"},
    {u'—', "\\textemdash{}"},
    {u'…', "\\ldots{}"},
    {u'‘', "\\textquoteleft{}"},
    {u'’', "\\textquoteright{}"},
    {u'“', "\\textquotedblleft{}"},
    {u'”', "\\textquotedblright{}"},
    {u'£', "\\pounds{}"},
    {u'€', "\\texteuro{}"},
    {u'§', "\\S{}"},
    {u'°', "\\textdegree{}"},
};

static const Spelling math_commands[] = {
    {u'α', "\\alpha"},      {u'β', "\\beta"},    {u'γ', "\\gamma"},     {u'δ', "\\delta"},
    {u'ε', "\\varepsilon"}, {u'ζ', "\\zeta"},    {u'η', "\\eta"},       {u'θ', "\\theta"},
    {u'ι', "\\iota"},       {u'κ', "\\kappa"},   {u'λ', "\\lambda"},    {u'μ', "\\mu"},
    {u'µ', "\\mu"},         {u'ν', "\\nu"},      {u'ξ', "\\xi"},        {u'ο', "o"},
    {u'π', "\\pi"},         {u'ρ', "\\rho"},     {u'ς', "\\varsigma"},  {u'σ', "\\sigma"},
    {u'τ', "\\tau"},        {u'υ', "\\upsilon"}, {u'φ', "\\varphi"},    {u'χ', "\\chi"},
    {u'ψ', "\\psi"},        {u'ω', "\\omega"},   {u'Γ', "\\Gamma"},     {u'Δ', "\\Delta"},
    {u'Θ', "\\Theta"},      {u'Λ', "\\Lambda"},  {u'Ξ', "\\Xi"},        {u'Π', "\\Pi"},
    {u'Σ', "\\Sigma"},      {u'Υ', "\\Upsilon"}, {u'Φ', "\\Phi"},       {u'Ψ', "\\Psi"},
    {u'Ω', "\\Omega"},      {u'−', "-"},         {u'∞', "\\infty"},     {u'⊥', "\\bot"},
    {u'⊤', "\\top"},        {u'→', "\\to"},      {u'←', "\\leftarrow"}, {u'↑', "\\uparrow"},
    {u'↓', "\\downarrow"},  {u'≤', "\\leq"},     {u'≥', "\\geq"},       {u'≠', "\\neq"},
    {u'≈', "\\approx"},     {u'±', "\\pm"},      {u'×', "\\times"},     {u'·', "\\cdot"},
    {u'√', "\\surd"},       {u'′', "{}'"},       {u'⁻', "{}^-"},        {u'₋', "{}_-"},
    {u'⁺', "{}^+"},         {u'₊', "{}_+"},      {u'ᵏ', "{}^k"},        {u'⋯', "\\cdots"},
    {u'†', "\\dagger"},
};

static const Spelling accents[] = {
    {0x300, "\\`"}, {0x301, "\\'"}, {0x302, "\\^"},  {0x303, "\\~"}, {0x304, "\\="},
    {0x306, "\\u"}, {0x307, "\\."}, {0x308, "\\\""}, {0x30a, "\\r"}, {0x30b, "\\H"},
    {0x30c, "\\v"}, {0x323, "\\d"}, {0x327, "\\c"},
};

static const char *spelling_of(const Spelling *table, gsize count, gunichar character)
{
    for (gsize i = 0; i < count; i++)
        if (table[i].character == character)
            return table[i].spelling;
    return NULL;
}

static gboolean append_accented(GString *out, gunichar character)
{
    gunichar letter, mark;
    if (!g_unichar_decompose(character, &letter, &mark) || letter >= 0x80 || !g_ascii_isalpha(letter))
        return FALSE;
    const char *accent = spelling_of(accents, G_N_ELEMENTS(accents), mark);
    if (accent != NULL)
        g_string_append_printf(out, "%s{%c}", accent, (char)letter);
    return accent != NULL;
}

static gboolean append_script_digit(GString *out, gunichar character)
{
    const int raised = cp_raised_digit(character);
    if (raised < 0 && (character < u'₀' || character > u'₉'))
        return FALSE;
    g_string_append_printf(out, "\\ensuremath{{}%c%d}", raised < 0 ? '_' : '^',
                           raised < 0 ? (int)character - u'₀' : raised);
    return TRUE;
}

/* FALSE for a character that pdfTeX's standard fonts cannot set. */
static gboolean append_latex(GString *out, gunichar character, gunichar next)
{
    const char *text = spelling_of(text_commands, G_N_ELEMENTS(text_commands), character);
    const char *math = spelling_of(math_commands, G_N_ELEMENTS(math_commands), character);
    if (text != NULL) {
        g_string_append(out, text);
    } else if (math != NULL) {
        g_string_append_printf(out, "\\ensuremath{%s}", math);
    } else if (g_unichar_iscntrl(character) || g_unichar_isspace(character)) {
        g_string_append_c(out, ' ');
    } else if (character < 0x80) {
        g_string_append_c(out, (char)character);
        /* A pair of these would be set as one ligature. */
        if (character == next && strchr("-',", (int)character) != NULL)
            g_string_append(out, "{}");
    } else {
        return append_accented(out, character) || append_script_digit(out, character);
    }
    return TRUE;
}

static void flush_foreign(GString *out, GString *foreign)
{
    if (foreign->len == 0)
        return;
    g_string_append_printf(out, "{\\ifdefined\\Umathcode{}%s\\else", foreign->str);
    for (const char *at = foreign->str; *at != '\0'; at = g_utf8_next_char(at))
        g_string_append_printf(out, "%sU+%04X", at == foreign->str ? "[" : " ", g_utf8_get_char(at));
    g_string_append(out, "]\\fi}");
    g_string_truncate(foreign, 0);
}

char *cp_escape_latex(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *composed = g_utf8_normalize(valid, -1, G_NORMALIZE_NFC);
    g_autoptr(GString) foreign = g_string_new(NULL);
    g_autoptr(GString) piece = g_string_new(NULL);
    GString *out = g_string_new(NULL);
    for (const char *at = composed; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (append_latex(g_string_truncate(piece, 0), character, g_utf8_get_char(g_utf8_next_char(at)))) {
            flush_foreign(out, foreign);
            g_string_append(out, piece->str);
        } else {
            g_string_append_unichar(foreign, character);
        }
    }
    flush_foreign(out, foreign);
    return g_string_free(out, FALSE);
}

char *cp_escape_csv(const char *text)
{
    const char first = text[strspn(text, " ")];
    const gboolean is_formula = first != '\0' && strchr("=+-@\t\r", first) != NULL;
    GString *out = g_string_new(text);
    if (is_formula)
        g_string_prepend_c(out, '\'');
    /* The semicolon and the tab separate fields where the decimal sign is a comma. */
    if (is_formula || strpbrk(text, "\",;\t\r\n") != NULL) {
        g_string_replace(out, "\"", "\"\"", 0);
        g_string_append_c(g_string_prepend_c(out, '"'), '"');
    }
    return g_string_free(out, FALSE);
}

char *cp_escape_dot(const char *text)
{
    GString *out = g_string_new("\"");
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_printf(out, "\\%c", *at);
        else if (*at == '&') /* Graphviz reads HTML entities in plain labels too. */
            g_string_append(out, "&amp;");
        else if (*at == '\n')
            g_string_append(out, "\\n");
        else
            g_string_append_c(out, g_ascii_iscntrl(*at) ? ' ' : *at);
    }
    return g_string_free(g_string_append_c(out, '"'), FALSE);
}
