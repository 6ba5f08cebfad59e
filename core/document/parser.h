/* What the parsers of the kinds of line share. Nothing outside core/document includes this. */
#pragma once

#include "core/document/line.h"
#include "core/document/scanner.h"

typedef struct {
    CpScanner scanner;
    CpLine *line;
    char *free_space;      /* for the texts of fields */
    GArray *items, *inner; /* the line's list, and a second one: mostly the items' own lists, end to end */
    gboolean has_doubted;  /* see cp_parse_range() */
    gboolean is_retry;
} CpParser;

/* Makes a field of some bytes of the line. */
void cp_parser_keep(CpParser *parser, CpField *field, guint start, guint end);
/* Gives a new element, zeroed, at the end of a list. */
gpointer cp_parser_append(GArray **list, guint size);

CpTokenKind cp_parser_at(const CpParser *parser);
gboolean cp_parser_accept(CpParser *parser, CpTokenKind kind);
gboolean cp_parser_expect(CpParser *parser, CpTokenKind kind, const char *what);
gboolean cp_parser_at_keyword(const CpParser *parser, const char *keyword);
/* `keywords` ends with NULL, or is NULL. */
gboolean cp_parser_at_any(const CpParser *parser, const char *const *keywords);
gboolean cp_parser_accept_keyword(CpParser *parser, const char *keyword);
gboolean cp_parser_at_repeat(const CpParser *parser);

/* These record a failure in the scanner and return FALSE on bad syntax. */
gboolean cp_parse_name(CpParser *parser, CpField *field, const char *what);
/* A name, or a member of a family such as stake(3). */
gboolean cp_parse_action_name(CpParser *parser, CpField *action, CpMemberSyntax *member, const char *what);
gboolean cp_parse_expression(CpParser *parser, CpField *field);
/* name "at" expr */
gboolean cp_parse_configuration(CpParser *parser, CpField *state, CpField *counter);
/* `followers` are the keywords that may come after the range. One that stands after the dots could be a
 * constant instead, and is taken for one if it touches them. If the line then fails, it is retried with the
 * other reading. */
gboolean cp_parse_range(CpParser *parser, CpRangeSyntax *range, const char *const *followers);

/* Reads what follows a line's keyword. */
typedef struct {
    const char *keyword; /* NULL for a strategy's row */
    CpLineKind kind;
    guint version;
    gboolean (*parse)(CpParser *parser);
} CpLineForm;

extern const CpLineForm cp_row_form;
/* By the line's first word. */
const CpLineForm *cp_line_form_of(const CpScanner *scanner);

/* In parse-question.c. */
gboolean cp_parse_objective(CpParser *parser);
gboolean cp_parse_threshold(CpParser *parser);
gboolean cp_parse_reward(CpParser *parser);
gboolean cp_parse_question(CpParser *parser);
