#include "core/document/scanner.h"

#include <string.h>

#include "core/document/limits.h"

enum {
    END_OF_FILE_MARK = 0x1a,
    TIMES_SIGN = 0xd7,
    ZERO_WIDTH_SPACE = 0x200b,
    EN_DASH = 0x2013,
    ELLIPSIS = 0x2026,
    RIGHT_ARROW = 0x2192,
    MINUS_SIGN = 0x2212,
    INFINITY_SIGN = 0x221e,
    AT_MOST_SIGN = 0x2264,
    AT_LEAST_SIGN = 0x2265,
    BYTE_ORDER_MARK = 0xfeff,
    LONGEST_QUOTATION = 40,
};

gboolean cp_is_blank(gunichar character)
{
    if (character < 0x80)
        return g_ascii_isspace(character) || character == '\v' || character == END_OF_FILE_MARK;
    return g_unichar_isspace(character) || character == ZERO_WIDTH_SPACE || character == BYTE_ORDER_MARK;
}

static gunichar character_at(const char *place)
{
    return (guchar)*place < 0x80 ? (gunichar)*place : g_utf8_get_char(place);
}

static gboolean starts_word(gunichar character)
{
    if (character < 0x80)
        return g_ascii_isalpha(character) || character == '_' || character == '\'';
    return g_unichar_isalpha(character);
}

static gboolean continues_word(gunichar character)
{
    if (character < 0x80)
        return starts_word(character) || g_ascii_isdigit(character);
    return g_unichar_isalnum(character) || g_unichar_ismark(character);
}

static const char *skip_digits(const char *place)
{
    while (g_ascii_isdigit(*place))
        place++;
    return place;
}

static const char *skip_number(const char *place)
{
    place = skip_digits(place);
    if (place[0] == '.' && place[1] != '.')
        place = skip_digits(place + 1);
    if (*place != 'e' && *place != 'E')
        return place;
    const char *exponent = place + 1;
    if (*exponent == '+' || *exponent == '-' || character_at(exponent) == MINUS_SIGN)
        exponent = g_utf8_next_char(exponent);
    return g_ascii_isdigit(*exponent) ? skip_digits(exponent) : place;
}

static gboolean is_escape(const char *place)
{
    return place[0] == '\\' && (place[1] == '"' || place[1] == '\\');
}

/* `*place` is just past the opening quote. */
static CpTokenKind scan_quoted(const char **place)
{
    guint length = 0;
    for (; **place != '"'; length++) {
        if (**place == '\0')
            return CP_TOKEN_UNCLOSED_QUOTE;
        *place += is_escape(*place) ? 2 : 1;
    }
    ++*place;
    return length > CP_MAX_NAME_BYTES ? CP_TOKEN_LONG_NAME : CP_TOKEN_QUOTED;
}

/* `*place` is just past the character. */
static CpTokenKind scan_symbol(gunichar character, const char **place)
{
    switch (character) {
    case '-':
    case MINUS_SIGN:
    case EN_DASH:
        if (**place != '>')
            return CP_TOKEN_MINUS;
        ++*place;
        return CP_TOKEN_ARROW;
    case '.':
        if (**place != '.')
            return CP_TOKEN_STRAY;
        ++*place;
        return CP_TOKEN_DOTS;
    case '<':
    case '>':
        if (**place != '=')
            return character == '<' ? CP_TOKEN_BELOW : CP_TOKEN_ABOVE;
        ++*place;
        return character == '<' ? CP_TOKEN_AT_MOST : CP_TOKEN_AT_LEAST;
    case AT_MOST_SIGN:
        return CP_TOKEN_AT_MOST;
    case AT_LEAST_SIGN:
        return CP_TOKEN_AT_LEAST;
    case '"':
        return scan_quoted(place);
    case ELLIPSIS:
        return CP_TOKEN_DOTS;
    case RIGHT_ARROW:
        return CP_TOKEN_ARROW;
    case INFINITY_SIGN:
        return CP_TOKEN_INFINITY;
    case TIMES_SIGN:
        return CP_TOKEN_STAR;
    default: {
        static const char symbols[] = "+*/^()[]:;,=";
        static const CpTokenKind kinds[] = {CP_TOKEN_PLUS,         CP_TOKEN_STAR,          CP_TOKEN_SLASH,
                                            CP_TOKEN_CARET,        CP_TOKEN_OPEN,          CP_TOKEN_CLOSE,
                                            CP_TOKEN_OPEN_BRACKET, CP_TOKEN_CLOSE_BRACKET, CP_TOKEN_COLON,
                                            CP_TOKEN_SEMICOLON,    CP_TOKEN_COMMA,         CP_TOKEN_EQUALS};
        const char *symbol = character < 0x80 ? strchr(symbols, (int)character) : NULL;
        return symbol != NULL ? kinds[symbol - symbols] : CP_TOKEN_STRAY;
    }
    }
}

static CpToken scan(const char *text, guint offset)
{
    const char *start = text + offset;
    start += *start == ' ';
    while (!g_ascii_isgraph(*start) && cp_is_blank(character_at(start)))
        start = g_utf8_next_char(start);

    const gunichar first = character_at(start);
    const char *end = start;
    CpTokenKind kind = CP_TOKEN_END;
    if (g_ascii_isdigit(start[0]) || (first == '.' && g_ascii_isdigit(start[1]))) {
        kind = CP_TOKEN_NUMBER;
        end = skip_number(start);
    } else if (starts_word(first)) {
        while (g_ascii_isalnum(*end))
            end++;
        while (continues_word(character_at(end)))
            end = g_utf8_next_char(end);
        kind = end - start > CP_MAX_NAME_BYTES ? CP_TOKEN_LONG_NAME : CP_TOKEN_WORD;
    } else if (first != '\0' && first != '#') {
        end = g_utf8_next_char(start);
        kind = scan_symbol(first, &end);
    }
    return (CpToken){kind, start - text, end - text};
}

void cp_scanner_init(CpScanner *scanner, const char *text)
{
    *scanner = (CpScanner){.text = text, .token = scan(text, 0)};
}

void cp_scanner_clear(CpScanner *scanner)
{
    g_clear_pointer(&scanner->message, g_free);
}

void cp_scanner_advance(CpScanner *scanner)
{
    const char *after = scanner->text + scanner->token.end;
    if (scanner->token.kind == CP_TOKEN_NUMBER && after[0] == ',' && g_ascii_isdigit(after[1]))
        scanner->digit_comma = scanner->token.end;
    scanner->previous_end = scanner->token.end;
    scanner->token = cp_scanner_peek(scanner);
}

CpToken cp_scanner_peek(const CpScanner *scanner)
{
    return scan(scanner->text, scanner->token.end);
}

gboolean cp_scanner_accept(CpScanner *scanner, CpTokenKind kind)
{
    if (scanner->token.kind != kind)
        return FALSE;
    cp_scanner_advance(scanner);
    return TRUE;
}

gboolean cp_scanner_at_name(const CpScanner *scanner)
{
    return scanner->token.kind == CP_TOKEN_WORD || scanner->token.kind == CP_TOKEN_QUOTED;
}

gboolean cp_scanner_is_keyword(const CpScanner *scanner, CpToken token, const char *keyword)
{
    const gsize length = token.end - token.start;
    return token.kind == CP_TOKEN_WORD && strlen(keyword) == length &&
           g_ascii_strncasecmp(scanner->text + token.start, keyword, length) == 0;
}

guint cp_scanner_copy_name(const CpScanner *scanner, char *name)
{
    const guint quotes = scanner->token.kind == CP_TOKEN_QUOTED;
    const char *end = scanner->text + scanner->token.end - quotes;
    guint length = 0;
    for (const char *place = scanner->text + scanner->token.start + quotes; place < end; place++) {
        if (is_escape(place))
            place++;
        name[length++] = *place;
    }
    name[length] = '\0';
    return length;
}

gboolean cp_scanner_fail(CpScanner *scanner, guint offset, const char *format, ...)
{
    if (scanner->message != NULL)
        return FALSE;
    va_list arguments;
    va_start(arguments, format);
    scanner->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    scanner->failure_offset = offset;
    return FALSE;
}

static gboolean fail_on_stray(CpScanner *scanner, const char *what)
{
    const guint offset = scanner->token.start;
    const char *start = scanner->text + offset;
    const gunichar character = character_at(start);
    if (character == '%')
        return cp_scanner_fail(scanner, offset, "there are no percentages: write 25%% as 0.25 or 25/100");
    if (character == '\033')
        return cp_scanner_fail(scanner, offset, "this is a terminal's colour code: remove it");
    const GUnicodeType type = g_unichar_type(character);
    if (type == G_UNICODE_INITIAL_PUNCTUATION || type == G_UNICODE_FINAL_PUNCTUATION)
        return cp_scanner_fail(scanner, offset, "this is a curly quote: type a straight one, \" or '");
    if (!g_unichar_isgraph(character) || g_unichar_ismark(character))
        return cp_scanner_fail(scanner, offset, "expected %s, but found the invisible character U+%04X", what,
                               character);
    return cp_scanner_fail(scanner, offset,
                           "expected %s, but found '%.*s' (a name with such a character needs double quotes)",
                           what, (int)(scanner->token.end - offset), start);
}

gboolean cp_scanner_expected(CpScanner *scanner, const char *what)
{
    const CpToken token = scanner->token;
    const char *start = scanner->text + token.start;
    if (token.kind == CP_TOKEN_COMMA && scanner->digit_comma > 0)
        return cp_scanner_fail(scanner, scanner->digit_comma,
                               "a number cannot hold a comma: write 0.25 with a decimal point, and 1000 "
                               "with no separator");
    switch (token.kind) {
    case CP_TOKEN_END:
        return cp_scanner_fail(scanner, scanner->previous_end, "expected %s, but nothing follows", what);
    case CP_TOKEN_UNCLOSED_QUOTE:
        return cp_scanner_fail(scanner, token.start, "this quote is never closed: end the name with \"");
    case CP_TOKEN_LONG_NAME:
        return cp_scanner_fail(scanner, token.start, "this name is past the limit of %d bytes: shorten it",
                               CP_MAX_NAME_BYTES);
    case CP_TOKEN_AT_LEAST:
    case CP_TOKEN_ABOVE:
    case CP_TOKEN_AT_MOST:
    case CP_TOKEN_BELOW:
    case CP_TOKEN_STRAY:
        return fail_on_stray(scanner, what);
    default: {
        const glong length = g_utf8_strlen(start, token.end - token.start);
        g_autofree char *found = g_utf8_substring(start, 0, MIN(length, LONGEST_QUOTATION));
        return cp_scanner_fail(scanner, token.start, "expected %s, but found '%s%s'", what, found,
                               length > LONGEST_QUOTATION ? "…" : "");
    }
    }
}
