/* The kinds of line, and the grammar of those that describe the model and its strategies. */
#include "core/document/parser.h"

#include <string.h>

#include "core/document/calculator.h"

static gboolean parse_update(CpParser *parser, CpField *field, gboolean *is_reset)
{
    if (!cp_parser_accept(parser, CP_TOKEN_OPEN_BRACKET))
        return TRUE;
    *is_reset = cp_parser_accept(parser, CP_TOKEN_EQUALS);
    if (*is_reset)
        parser->line->version = 2;
    return cp_parse_expression(parser, field) && cp_parser_expect(parser, CP_TOKEN_CLOSE_BRACKET, "']'");
}

static gboolean parse_family(CpParser *parser, CpFamilySyntax *family)
{
    static const char *const followers[] = {"when", NULL};
    if (!cp_parser_accept_keyword(parser, "for"))
        return TRUE;
    parser->line->version = 2;
    return cp_parse_name(parser, &family->index, "the name of the family's index") &&
           (cp_parser_accept_keyword(parser, "in") ||
            cp_scanner_expected(&parser->scanner, "'in' and the index's range")) &&
           cp_parse_range(parser, &family->range, followers);
}

/* After a name and '(': `min(p, q): bold` is a probability, and `min(3)` a member of a family. */
static gboolean call_is_weight(const CpParser *parser)
{
    g_auto(CpScanner) ahead = parser->scanner;
    cp_scanner_advance(&ahead);
    guint depth = 0;
    do {
        depth += (ahead.token.kind == CP_TOKEN_OPEN) - (ahead.token.kind == CP_TOKEN_CLOSE);
        cp_scanner_advance(&ahead);
    } while (depth > 0 && ahead.token.kind != CP_TOKEN_END);
    return ahead.token.kind == CP_TOKEN_COLON ||
           (ahead.token.kind >= CP_TOKEN_PLUS && ahead.token.kind <= CP_TOKEN_CARET);
}

/* [expr ":"] */
static gboolean parse_weight(CpParser *parser, CpField *probability)
{
    const CpTokenKind first = cp_parser_at(parser);
    gboolean is_weighted = first == CP_TOKEN_NUMBER || first == CP_TOKEN_OPEN || first == CP_TOKEN_PLUS ||
                           first == CP_TOKEN_MINUS;
    if (cp_scanner_at_name(&parser->scanner)) {
        const CpTokenKind next = cp_scanner_peek(&parser->scanner).kind;
        is_weighted = next == CP_TOKEN_COLON || (next >= CP_TOKEN_PLUS && next <= CP_TOKEN_CARET) ||
                      (next == CP_TOKEN_OPEN && call_is_weight(parser));
    }
    return !is_weighted || (cp_parse_expression(parser, probability) &&
                            cp_parser_expect(parser, CP_TOKEN_COLON, "':' after the probability"));
}

/* `inf` may name a constant too, so it means "no end" only where it stands alone. */
static gboolean accept_infinity(CpParser *parser)
{
    if (cp_parser_at_keyword(parser, "inf") && cp_scanner_peek(&parser->scanner).kind == CP_TOKEN_END)
        return cp_parser_accept(parser, CP_TOKEN_WORD);
    return cp_parser_accept(parser, CP_TOKEN_INFINITY);
}

static gboolean parse_sole_expression(CpParser *parser)
{
    return cp_parse_expression(parser, &parser->line->expression);
}

static gboolean parse_header(CpParser *parser)
{
    const CpField *version = &parser->line->expression;
    if (cp_parser_at(parser) != CP_TOKEN_NUMBER)
        return cp_scanner_expected(&parser->scanner, "the format's version, as in 'ocmdp 2'");
    if (!parse_sole_expression(parser))
        return FALSE;
    if (strcmp(version->text, "2") == 0)
        parser->line->version = 2;
    return parser->line->version == 2 || strcmp(version->text, "1") == 0 ||
           cp_scanner_fail(&parser->scanner, version->start,
                           "this Counterpoint reads only versions 1 and 2 of the format: use a newer one");
}

static gboolean parse_words(CpParser *parser)
{
    CpScanner *scanner = &parser->scanner;
    const char *text = scanner->text;
    if (scanner->token.start == scanner->previous_end && text[scanner->token.start] != '\0')
        return cp_scanner_expected(scanner, "a space");
    const char *start = text + scanner->token.start;
    const char *end = start + strlen(start);
    while (end > start && cp_is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    cp_parser_keep(parser, &parser->line->words, start - text, end - text);
    if (end > start)
        scanner->previous_end = end - text;
    scanner->token.kind = CP_TOKEN_END;
    return TRUE;
}

static gboolean parse_constant(CpParser *parser)
{
    return cp_parse_name(parser, &parser->line->constant.name, "the constant's name") &&
           cp_parser_expect(parser, CP_TOKEN_EQUALS, "'='") &&
           cp_parse_expression(parser, &parser->line->constant.value);
}

static gboolean parse_counter(CpParser *parser)
{
    return cp_parse_name(parser, &parser->line->counter.name, "the counter's name") &&
           (!cp_parser_accept_keyword(parser, "offset") ||
            cp_parse_expression(parser, &parser->line->counter.offset));
}

static gboolean parse_state(CpParser *parser)
{
    if (!cp_parse_name(parser, &parser->line->state.name, "the state's name"))
        return FALSE;
    return !cp_parser_accept_keyword(parser, "at") ||
           (cp_parser_expect(parser, CP_TOKEN_OPEN, "a position such as (120, 80)") &&
            cp_parse_expression(parser, &parser->line->state.x) &&
            cp_parser_expect(parser, CP_TOKEN_COMMA, "','") &&
            cp_parse_expression(parser, &parser->line->state.y) &&
            cp_parser_expect(parser, CP_TOKEN_CLOSE, "')'"));
}

static gboolean parse_action(CpParser *parser)
{
    CpLine *line = parser->line;
    if (!cp_parse_name(parser, &line->action.state, "the name of a state") ||
        !cp_parse_name(parser, &line->action.name, "the action's name") ||
        !parse_family(parser, &line->action.family) ||
        !parse_update(parser, &line->action.update, &line->action.is_reset) ||
        (cp_parser_accept_keyword(parser, "when") && !cp_parse_range(parser, &line->action.guard, NULL)) ||
        !cp_parser_expect(parser, CP_TOKEN_ARROW, "'->' and the outcomes"))
        return FALSE;
    do {
        CpOutcomeSyntax *outcome = cp_parser_append(&parser->items, sizeof *outcome);
        if (!parse_weight(parser, &outcome->probability) ||
            !cp_parse_name(parser, &outcome->target, "the name of a state") ||
            !parse_update(parser, &outcome->update, &outcome->is_reset) ||
            !parse_family(parser, &outcome->family))
            return FALSE;
        line->action.n_outcomes++;
    } while (cp_parser_accept(parser, CP_TOKEN_COMMA));
    return TRUE;
}

static gboolean accept_stay_or_end(CpParser *parser)
{
    parser->line->stays = cp_parser_accept_keyword(parser, "stay");
    if (!parser->line->stays && !cp_parser_accept_keyword(parser, "end"))
        return FALSE;
    parser->line->version = 2;
    return TRUE;
}

static gboolean parse_bound(CpParser *parser)
{
    if (accept_infinity(parser))
        return TRUE;
    if (!parse_sole_expression(parser))
        return FALSE;
    accept_stay_or_end(parser);
    return TRUE;
}

static gboolean parse_floor(CpParser *parser)
{
    return accept_stay_or_end(parser) || cp_scanner_expected(&parser->scanner, "'stay' or 'end'");
}

static gboolean parse_time(CpParser *parser)
{
    parser->line->is_continuous = cp_parser_accept_keyword(parser, "continuous");
    return parser->line->is_continuous || cp_parser_accept_keyword(parser, "discrete") ||
           cp_scanner_expected(&parser->scanner, "'discrete' or 'continuous'");
}

static gboolean parse_ask(CpParser *parser)
{
    return cp_parse_name(parser, &parser->line->name, "the name of a question");
}

static gboolean parse_start(CpParser *parser)
{
    return cp_parse_configuration(parser, &parser->line->start.state, &parser->line->start.counter);
}

static gboolean parse_repeat_start(CpParser *parser, CpField *field)
{
    return (cp_parser_accept_keyword(parser, "from") || cp_scanner_expected(&parser->scanner, "'from'")) &&
           cp_parse_expression(parser, field);
}

static gboolean parse_repeat(CpParser *parser)
{
    return parse_repeat_start(parser, &parser->line->expression);
}

static gboolean parse_partition(CpParser *parser)
{
    do {
        if (!cp_parse_range(parser, cp_parser_append(&parser->items, sizeof(CpRangeSyntax)), NULL))
            return FALSE;
        parser->line->partition.n_ranges++;
    } while (cp_parser_accept(parser, CP_TOKEN_COMMA) && !cp_parser_at_repeat(parser));
    return !cp_parser_accept_keyword(parser, "repeat") ||
           parse_repeat_start(parser, &parser->line->partition.repeat_from);
}

static gboolean parse_strategy_name(CpParser *parser)
{
    return cp_parse_name(parser, &parser->line->name, "the name of a strategy");
}

static gboolean parse_choice(CpParser *parser, CpChoiceSyntax *choice)
{
    if (!cp_parse_name(parser, &choice->state, "the name of a state") ||
        !cp_parser_expect(parser, CP_TOKEN_ARROW, "'->' and an action"))
        return FALSE;
    do {
        CpPickSyntax *pick = cp_parser_append(&parser->inner, sizeof *pick);
        if (!parse_weight(parser, &pick->probability) ||
            !cp_parse_action_name(parser, &pick->action, &pick->member, "the name of an action"))
            return FALSE;
        choice->n_picks++;
    } while (cp_parser_accept(parser, CP_TOKEN_COMMA));
    return cp_parser_at(parser) != CP_TOKEN_ARROW ||
           cp_scanner_fail(&parser->scanner, parser->scanner.token.start,
                           "a second '->' in one choice: put ';' between the choices of different states");
}

static gboolean parse_row(CpParser *parser)
{
    if (!cp_parse_range(parser, &parser->line->row.range, NULL) ||
        !cp_parser_expect(parser, CP_TOKEN_COLON, "':' after the row's counter values"))
        return FALSE;
    if (cp_parser_at(parser) == CP_TOKEN_END)
        return TRUE;
    do {
        if (!parse_choice(parser, cp_parser_append(&parser->items, sizeof(CpChoiceSyntax))))
            return FALSE;
        parser->line->row.n_choices++;
    } while (cp_parser_accept(parser, CP_TOKEN_SEMICOLON));
    return TRUE;
}

const CpLineForm cp_row_form = {NULL, CP_LINE_ROW, 1, parse_row};

static const CpLineForm forms[] = {
    {"action", CP_LINE_ACTION, 1, parse_action},
    {"state", CP_LINE_STATE, 1, parse_state},
    {"view", CP_LINE_VIEW, 1, parse_words},
    {"ocmdp", CP_LINE_HEADER, 1, parse_header},
    {"title", CP_LINE_TITLE, 1, parse_words},
    {"note", CP_LINE_NOTE, 1, parse_words},
    {"const", CP_LINE_CONST, 1, parse_constant},
    {"counter", CP_LINE_COUNTER, 1, parse_counter},
    {"bound", CP_LINE_BOUND, 1, parse_bound},
    {"start", CP_LINE_START, 1, parse_start},
    {"threshold", CP_LINE_THRESHOLD, 1, cp_parse_threshold},
    {"objective", CP_LINE_OBJECTIVE, 1, cp_parse_objective},
    {"partition", CP_LINE_PARTITION, 1, parse_partition},
    {"use", CP_LINE_USE, 1, parse_strategy_name},
    {"strategy", CP_LINE_STRATEGY, 1, parse_strategy_name},
    {"repeat", CP_LINE_REPEAT, 1, parse_repeat},
    {"time", CP_LINE_TIME, 2, parse_time},
    {"floor", CP_LINE_FLOOR, 2, parse_floor},
    {"reward", CP_LINE_REWARD, 2, cp_parse_reward},
    {"question", CP_LINE_QUESTION, 2, cp_parse_question},
    {"ask", CP_LINE_ASK, 2, parse_ask},
};

const CpLineForm *cp_line_form_of(const CpScanner *scanner)
{
    for (guint i = 0; i < G_N_ELEMENTS(forms); i++) {
        if (!cp_scanner_is_keyword(scanner, scanner->token, forms[i].keyword))
            continue;
        const gboolean is_call =
            forms[i].kind == CP_LINE_FLOOR && cp_scanner_peek(scanner).kind == CP_TOKEN_OPEN;
        return is_call ? &cp_row_form : &forms[i];
    }
    return &cp_row_form;
}
