/* The words and signs of the PRISM language, and a cursor over them for the parsers. */
#pragma once

#include "core/exchange/prism/language/context.h"

typedef enum {
    CP_TOKEN_END,
    CP_TOKEN_WORD,
    CP_TOKEN_NUMBER,
    CP_TOKEN_STRING, /* its text is without the quotes */
    CP_TOKEN_SIGN,
} CpPrismTokenKind;

typedef struct {
    CpPrismTokenKind kind;
    const char *text;
    CpPrismPlace place;
} CpPrismToken;

/* After a failure it stands at the end for good, so that every loop over it ends. */
typedef struct {
    CpPrismContext *context;
    GArray *tokens;
    guint next;
    guint depth; /* of the expression being read */
    guint end;   /* the token after the property being read */
    /* From the comments `// property: ...` and `// counter: ...`, or NULL. */
    const char *property, *counter;
} CpPrismCursor;

/* `text` is UTF-8, and begins at `start`. */
void cp_prism_cursor_init(CpPrismCursor *cursor, CpPrismContext *context, const char *text,
                          CpPrismPlace start);

const CpPrismToken *cp_prism_peek(const CpPrismCursor *cursor, guint ahead);
const CpPrismToken *cp_prism_take(CpPrismCursor *cursor);

/* Keywords match in any case, and are keywords only where one is asked for. */
gboolean cp_prism_sees(const CpPrismCursor *cursor, guint ahead, const char *text);
gboolean cp_prism_accept(CpPrismCursor *cursor, const char *text);
void cp_prism_expect(CpPrismCursor *cursor, const char *text);
const char *cp_prism_expect_kind(CpPrismCursor *cursor, CpPrismTokenKind kind, const char *what);
void cp_prism_fail_expecting(CpPrismCursor *cursor, const char *what);
