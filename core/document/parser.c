#include "core/document/parser.h"

#include <string.h>

#include "core/document/calculator.h"

void cp_parser_keep(CpParser *parser, CpField *field, guint start, guint end)
{
    *field = (CpField){parser->free_space, start, end};
    memcpy(parser->free_space, parser->scanner.text + start, end - start);
    parser->free_space[end - start] = '\0';
    parser->free_space += end - start + 1;
}

gpointer cp_parser_append(GArray **list, guint size)
{
    if (*list == NULL)
        *list = g_array_new(FALSE, TRUE, size);
    g_array_set_size(*list, (*list)->len + 1);
    return (*list)->data + (gsize)((*list)->len - 1) * size;
}

CpTokenKind cp_parser_at(const CpParser *parser)
{
    return parser->scanner.token.kind;
}

gboolean cp_parser_accept(CpParser *parser, CpTokenKind kind)
{
    return cp_scanner_accept(&parser->scanner, kind);
}

gboolean cp_parser_expect(CpParser *parser, CpTokenKind kind, const char *what)
{
    return cp_parser_accept(parser, kind) || cp_scanner_expected(&parser->scanner, what);
}

gboolean cp_parser_at_keyword(const CpParser *parser, const char *keyword)
{
    return cp_scanner_is_keyword(&parser->scanner, parser->scanner.token, keyword);
}

gboolean cp_parser_accept_keyword(CpParser *parser, const char *keyword)
{
    return cp_parser_at_keyword(parser, keyword) && cp_parser_accept(parser, CP_TOKEN_WORD);
}

gboolean cp_parse_name(CpParser *parser, CpField *field, const char *what)
{
    CpScanner *scanner = &parser->scanner;
    if (!cp_scanner_at_name(scanner))
        return cp_scanner_expected(scanner, what);
    *field = (CpField){parser->free_space, scanner->token.start, scanner->token.end};
    const guint length = cp_scanner_copy_name(scanner, parser->free_space);
    parser->free_space += length + 1;
    cp_scanner_advance(scanner);
    return length > 0 || cp_scanner_fail(scanner, field->start, "a name cannot be empty");
}

gboolean cp_parse_expression(CpParser *parser, CpField *field)
{
    const guint start = parser->scanner.token.start;
    if (!cp_calculator_skip(&parser->scanner))
        return FALSE;
    cp_parser_keep(parser, field, start, parser->scanner.previous_end);
    /* Editors join these texts with "..", which the point of "2." would run into. */
    char *last = parser->free_space - 2;
    if (*last == '.')
        *last = '\0';
    return TRUE;
}

gboolean cp_parser_at_repeat(const CpParser *parser)
{
    return cp_parser_at_keyword(parser, "repeat") &&
           cp_scanner_is_keyword(&parser->scanner, cp_scanner_peek(&parser->scanner), "from");
}

gboolean cp_parser_at_any(const CpParser *parser, const char *const *keywords)
{
    for (; keywords != NULL && *keywords != NULL; keywords++)
        if (cp_parser_at_keyword(parser, *keywords))
            return TRUE;
    return FALSE;
}

gboolean cp_parse_action_name(CpParser *parser, CpField *action, CpMemberSyntax *member, const char *what)
{
    if (!cp_parse_name(parser, action, what))
        return FALSE;
    if (!cp_parser_accept(parser, CP_TOKEN_OPEN))
        return TRUE;
    parser->line->version = 2;
    member->family = *action;
    if (!cp_parse_expression(parser, &member->index) || !cp_parser_expect(parser, CP_TOKEN_CLOSE, "')'"))
        return FALSE;
    *action = (CpField){parser->free_space, member->family.start, parser->scanner.previous_end};
    char *end = g_stpcpy(g_stpcpy(parser->free_space, member->family.text), "(");
    parser->free_space = g_stpcpy(g_stpcpy(end, member->index.text), ")") + 1;
    return TRUE;
}

gboolean cp_parse_configuration(CpParser *parser, CpField *state, CpField *counter)
{
    return cp_parse_name(parser, state, "the name of a state") &&
           (cp_parser_accept_keyword(parser, "at") ||
            cp_scanner_expected(&parser->scanner, "'at' and a counter value")) &&
           cp_parse_expression(parser, counter);
}

static gboolean range_ends_here(CpParser *parser, const char *const *followers)
{
    switch (cp_parser_at(parser)) {
    case CP_TOKEN_END:
    case CP_TOKEN_COLON:
    case CP_TOKEN_COMMA:
    case CP_TOKEN_ARROW:
    case CP_TOKEN_EQUALS:
    case CP_TOKEN_OPEN_BRACKET:
        return TRUE;
    default:
        if (!cp_parser_at_any(parser, followers))
            return cp_parser_at_repeat(parser);
        parser->has_doubted = TRUE;
        const gboolean touches = parser->scanner.token.start == parser->scanner.previous_end;
        return touches == parser->is_retry;
    }
}

gboolean cp_parse_range(CpParser *parser, CpRangeSyntax *range, const char *const *followers)
{
    if (!cp_parse_expression(parser, &range->from))
        return FALSE;
    range->has_dots = cp_parser_accept(parser, CP_TOKEN_DOTS);
    return !range->has_dots || cp_parser_accept(parser, CP_TOKEN_INFINITY) ||
           range_ends_here(parser, followers) || cp_parse_expression(parser, &range->to);
}
