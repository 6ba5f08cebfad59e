#include "core/exchange/prism/language/lexer.h"

#include <string.h>

typedef struct {
    CpPrismCursor *cursor;
    const char *at;
    CpPrismPlace place;
} Lexer;

/* Longest first, with what word processors and PDF files make of them. */
static const struct {
    const char *typed, *sign;
} long_signs[] = {
    {"<=>", "<=>"}, {"->", "->"}, {"=>", "=>"}, {"<=", "<="}, {">=", ">="}, {"!=", "!="},
    {"..", ".."},   {"−>", "->"}, {"–>", "->"}, {"→", "->"},  {"−", "-"},   {"–", "-"},
    {"’", "'"},     {"′", "'"},   {"≤", "<="},  {"≥", ">="},  {"≠", "!="},
};

static gboolean is_line_end(char byte)
{
    return byte == '\n' || byte == '\r' || byte == '\0';
}

static void advance_to(Lexer *lexer, const char *end)
{
    for (; lexer->at < end; lexer->at = g_utf8_next_char(lexer->at)) {
        const gboolean ends_line = *lexer->at == '\n' || (*lexer->at == '\r' && lexer->at[1] != '\n');
        if (ends_line && lexer->place.option == NULL) {
            lexer->place.line++;
            lexer->place.column = 1;
        } else {
            lexer->place.column++;
        }
    }
}

static void read_hint(Lexer *lexer, const char **hint, const char *word, const char *end)
{
    const char *start = lexer->at + 2 + strspn(lexer->at + 2, " \t");
    if (*hint != NULL || strncmp(start, word, strlen(word)) != 0)
        return;
    start += strlen(word);
    *hint = cp_prism_keep(lexer->cursor->context, g_strstrip(g_strndup(start, end - start)));
}

static gboolean skip_blank(Lexer *lexer)
{
    const gunichar character = g_utf8_get_char(lexer->at);
    const char *end = g_utf8_next_char(lexer->at);
    if (character == '/' && *end == '/') {
        end += strcspn(end, "\r\n");
        read_hint(lexer, &lexer->cursor->property, "property:", end);
        read_hint(lexer, &lexer->cursor->counter, "counter:", end);
    } else if (character == '/' && *end == '*') {
        end = strstr(end + 1, "*/");
        if (end == NULL) {
            cp_prism_fail(lexer->cursor->context, lexer->place, "this comment is never closed; add */");
            return FALSE;
        }
        end += 2;
    } else if (!g_unichar_isspace(character) && g_unichar_type(character) != G_UNICODE_FORMAT &&
               character != '\v' && character != 0x1a /* the end-of-file mark of DOS */) {
        return FALSE;
    }
    advance_to(lexer, end);
    return TRUE;
}

static void add_token(Lexer *lexer, CpPrismTokenKind kind, const char *text, gssize length, const char *end)
{
    const CpPrismToken token = {
        kind, g_string_chunk_insert_len(lexer->cursor->context->strings, text, length), lexer->place};
    g_array_append_val(lexer->cursor->tokens, token);
    advance_to(lexer, end);
}

static const char *skip_digits(const char *at)
{
    return at + strspn(at, "0123456789");
}

static const char *number_end(const char *at)
{
    at = skip_digits(at);
    if (at[0] == '.' && g_ascii_isdigit(at[1]))
        at = skip_digits(at + 1);
    if (g_ascii_tolower(at[0]) == 'e') {
        const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
        if (g_ascii_isdigit(*exponent))
            at = skip_digits(exponent);
    }
    return at;
}

static gboolean is_word_character(const char *at)
{
    return *at == '_' || g_unichar_isalnum(g_utf8_get_char(at));
}

static gboolean is_quote(const char *at)
{
    const gunichar character = g_utf8_get_char(at);
    return character == '"' || character == u'“' || character == u'”';
}

static void read_string(Lexer *lexer)
{
    const char *start = g_utf8_next_char(lexer->at);
    const char *end = start;
    while (!is_line_end(*end) && !is_quote(end))
        end = g_utf8_next_char(end);
    if (is_line_end(*end))
        cp_prism_fail(lexer->cursor->context, lexer->place, "this quotation mark is never closed");
    else
        add_token(lexer, CP_TOKEN_STRING, start, end - start, g_utf8_next_char(end));
}

static void read_sign(Lexer *lexer)
{
    const char *at = lexer->at;
    for (gsize i = 0; i < G_N_ELEMENTS(long_signs); i++) {
        const gsize length = strlen(long_signs[i].typed);
        if (*at == *long_signs[i].typed && strncmp(at, long_signs[i].typed, length) == 0) {
            add_token(lexer, CP_TOKEN_SIGN, long_signs[i].sign, -1, at + length);
            return;
        }
    }
    const gunichar character = g_utf8_get_char(at);
    if (strchr("()[]{}<>=!&|+-*/^?:;,'", *at) != NULL)
        add_token(lexer, CP_TOKEN_SIGN, at, 1, at + 1);
    else if (character == 0xfffd)
        cp_prism_fail(lexer->cursor->context, lexer->place, "this is not UTF-8; save the file as UTF-8");
    else if (g_unichar_isgraph(character))
        cp_prism_fail(lexer->cursor->context, lexer->place, "the PRISM language has no '%.*s'",
                      (int)(g_utf8_next_char(at) - at), at);
    else
        cp_prism_fail(lexer->cursor->context, lexer->place, "the PRISM language has no character U+%04X",
                      character);
}

static void read_token(Lexer *lexer)
{
    const char *start = lexer->at;
    const char *end = start;
    if (g_ascii_isdigit(start[0]) || (start[0] == '.' && g_ascii_isdigit(start[1]))) {
        end = number_end(start);
        add_token(lexer, CP_TOKEN_NUMBER, start, end - start, end);
    } else if (is_word_character(start)) {
        while (is_word_character(end))
            end = g_utf8_next_char(end);
        add_token(lexer, CP_TOKEN_WORD, start, end - start, end);
    } else if (is_quote(start)) {
        read_string(lexer);
    } else {
        read_sign(lexer);
    }
}

void cp_prism_cursor_init(CpPrismCursor *cursor, CpPrismContext *context, const char *text,
                          CpPrismPlace start)
{
    GArray *tokens = g_array_new(FALSE, FALSE, sizeof(CpPrismToken));
    *cursor = (CpPrismCursor){.context = context,
                              .tokens = cp_prism_own(context, tokens, (GDestroyNotify)g_array_unref)};
    Lexer lexer = {cursor, text, start};
    /* Blanks are free, so that only the size of the file limits them. */
    for (guint round = 0; *lexer.at != '\0' && cp_prism_charge(context, lexer.place, round % 16 == 0);
         round++) {
        if (skip_blank(&lexer))
            continue;
        if (tokens->len >= CP_PRISM_MAX_TOKENS)
            cp_prism_fail_limit(context, lexer.place, "words and signs", CP_PRISM_MAX_TOKENS);
        else
            read_token(&lexer);
    }
    add_token(&lexer, CP_TOKEN_END, "", 0, lexer.at);
}

const CpPrismToken *cp_prism_peek(const CpPrismCursor *cursor, guint ahead)
{
    const guint last = cursor->tokens->len - 1;
    const guint index = cp_prism_ok(cursor->context) ? MIN(cursor->next + ahead, last) : last;
    return &g_array_index(cursor->tokens, CpPrismToken, index);
}

const CpPrismToken *cp_prism_take(CpPrismCursor *cursor)
{
    const CpPrismToken *token = cp_prism_peek(cursor, 0);
    cursor->next += token->kind != CP_TOKEN_END;
    cp_prism_charge(cursor->context, token->place, 1);
    return token;
}

gboolean cp_prism_sees(const CpPrismCursor *cursor, guint ahead, const char *text)
{
    const CpPrismToken *token = cp_prism_peek(cursor, ahead);
    return token->kind != CP_TOKEN_STRING && g_ascii_strcasecmp(token->text, text) == 0;
}

gboolean cp_prism_accept(CpPrismCursor *cursor, const char *text)
{
    const gboolean seen = cp_prism_sees(cursor, 0, text);
    if (seen)
        cp_prism_take(cursor);
    return seen;
}

static gboolean sees_decimal_comma(const CpPrismCursor *cursor)
{
    if (cursor->next == 0 || !cp_prism_sees(cursor, 0, ","))
        return FALSE;
    const CpPrismToken *comma = cp_prism_peek(cursor, 0);
    return comma[-1].kind == CP_TOKEN_NUMBER && comma[1].kind == CP_TOKEN_NUMBER &&
           comma[1].place.column == comma->place.column + 1;
}

void cp_prism_fail_expecting(CpPrismCursor *cursor, const char *what)
{
    const CpPrismToken *token = cp_prism_peek(cursor, 0);
    if (sees_decimal_comma(cursor)) {
        cp_prism_fail(cursor->context, token->place, "this looks like a decimal comma; write %.20s.%.20s",
                      token[-1].text, token[1].text);
    } else if (token->kind == CP_TOKEN_END) {
        cp_prism_fail(cursor->context, token->place, "expected %s, but the text ends here", what);
    } else {
        g_autofree char *shown = g_utf8_substring(token->text, 0, MIN(g_utf8_strlen(token->text, -1), 40));
        cp_prism_fail(cursor->context, token->place, "expected %s, but found '%s'", what, shown);
    }
}

void cp_prism_expect(CpPrismCursor *cursor, const char *text)
{
    if (!cp_prism_accept(cursor, text))
        cp_prism_fail_expecting(cursor, cp_prism_format(cursor->context, "'%s'", text));
}

const char *cp_prism_expect_kind(CpPrismCursor *cursor, CpPrismTokenKind kind, const char *what)
{
    if (cp_prism_peek(cursor, 0)->kind != kind)
        cp_prism_fail_expecting(cursor, what);
    return cp_prism_take(cursor)->text;
}
