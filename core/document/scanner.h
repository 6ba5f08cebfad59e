/* The tokens of one line, and the first thing found wrong in it. */
#pragma once

#include <glib.h>

typedef enum {
    CP_TOKEN_END, /* of the line, or where its comment begins */
    CP_TOKEN_WORD,
    CP_TOKEN_QUOTED,
    CP_TOKEN_NUMBER,
    CP_TOKEN_INFINITY,
    CP_TOKEN_ARROW,
    CP_TOKEN_DOTS,
    CP_TOKEN_PLUS,
    CP_TOKEN_MINUS,
    CP_TOKEN_STAR,
    CP_TOKEN_SLASH,
    CP_TOKEN_CARET,
    CP_TOKEN_OPEN,
    CP_TOKEN_CLOSE,
    CP_TOKEN_OPEN_BRACKET,
    CP_TOKEN_CLOSE_BRACKET,
    CP_TOKEN_COLON,
    CP_TOKEN_SEMICOLON,
    CP_TOKEN_COMMA,
    CP_TOKEN_EQUALS,
    CP_TOKEN_AT_LEAST,
    CP_TOKEN_ABOVE,
    CP_TOKEN_AT_MOST,
    CP_TOKEN_BELOW,
    CP_TOKEN_UNCLOSED_QUOTE,
    CP_TOKEN_LONG_NAME,
    CP_TOKEN_STRAY,
} CpTokenKind;

typedef struct {
    CpTokenKind kind;
    guint start, end;
} CpToken;

typedef struct {
    const char *text; /* valid UTF-8 */
    CpToken token;
    guint previous_end;
    guint digit_comma; /* the last comma passed that stands between a number and a digit, or 0 */
    guint n_calls;     /* of functions, passed so far */
    char *message;     /* of the first failure, or NULL */
    guint failure_offset;
} CpScanner;

void cp_scanner_init(CpScanner *scanner, const char *text);
void cp_scanner_clear(CpScanner *scanner);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpScanner, cp_scanner_clear)

void cp_scanner_advance(CpScanner *scanner);
/* The token after the present one. */
CpToken cp_scanner_peek(const CpScanner *scanner);
/* Passes the token if it is of this kind. */
gboolean cp_scanner_accept(CpScanner *scanner, CpTokenKind kind);

gboolean cp_scanner_at_name(const CpScanner *scanner);
gboolean cp_scanner_is_keyword(const CpScanner *scanner, CpToken token, const char *keyword);
/* Writes the name at hand, without quotes and escapes, and gives its length. That is at most
 * CP_MAX_NAME_BYTES and at most the token's, and a zero byte follows. */
guint cp_scanner_copy_name(const CpScanner *scanner, char *name);

/* Both record a failure, unless there is one already, and return FALSE. */
gboolean cp_scanner_fail(CpScanner *scanner, guint offset, const char *format, ...) G_GNUC_PRINTF(3, 4);
gboolean cp_scanner_expected(CpScanner *scanner, const char *what);

/* Spaces of every kind, and the invisible marks that come with pasted text. */
gboolean cp_is_blank(gunichar character);
