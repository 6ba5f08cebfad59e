#include "core/document/line.h"

#include <string.h>

#include "core/document/calculator.h"
#include "core/document/limits.h"

/* A line is one block: this, then its text, then the texts of its fields. */
typedef struct {
    CpLine line;
    gpointer items; /* its outcomes, targets, ranges or choices */
    gpointer picks;
} Storage;

typedef struct {
    CpScanner scanner;
    CpLine *line;
    char *free_space;
    GArray *items, *picks;
} Parser;

static void keep_field(Parser *parser, CpField *field, guint start, guint end)
{
    *field = (CpField){parser->free_space, start, end};
    memcpy(parser->free_space, parser->scanner.text + start, end - start);
    parser->free_space[end - start] = '\0';
    parser->free_space += end - start + 1;
}

/* Gives a new element, zeroed, at the end of a list. */
static gpointer append(GArray **list, guint size)
{
    if (*list == NULL)
        *list = g_array_new(FALSE, TRUE, size);
    g_array_set_size(*list, (*list)->len + 1);
    return (*list)->data + (gsize)((*list)->len - 1) * size;
}

static CpTokenKind at(const Parser *parser)
{
    return parser->scanner.token.kind;
}

static gboolean accept(Parser *parser, CpTokenKind kind)
{
    return cp_scanner_accept(&parser->scanner, kind);
}

static gboolean expect(Parser *parser, CpTokenKind kind, const char *what)
{
    return accept(parser, kind) || cp_scanner_expected(&parser->scanner, what);
}

static gboolean at_keyword(const Parser *parser, const char *keyword)
{
    return cp_scanner_is_keyword(&parser->scanner, parser->scanner.token, keyword);
}

static gboolean accept_keyword(Parser *parser, const char *keyword)
{
    return at_keyword(parser, keyword) && accept(parser, CP_TOKEN_WORD);
}

/* `inf` may name a constant too, so it means "no end" only where it stands alone. */
static gboolean accept_infinity(Parser *parser)
{
    if (at_keyword(parser, "inf") && cp_scanner_peek(&parser->scanner).kind == CP_TOKEN_END)
        return accept(parser, CP_TOKEN_WORD);
    return accept(parser, CP_TOKEN_INFINITY);
}

static gboolean parse_name(Parser *parser, CpField *field, const char *what)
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

static gboolean parse_expression(Parser *parser, CpField *field)
{
    const guint start = parser->scanner.token.start;
    if (!cp_calculator_skip(&parser->scanner))
        return FALSE;
    keep_field(parser, field, start, parser->scanner.previous_end);
    /* Editors join these texts with "..", which the point of "2." would run into. */
    char *last = parser->free_space - 2;
    if (*last == '.')
        *last = '\0';
    return TRUE;
}

static gboolean parse_update(Parser *parser, CpField *field)
{
    return !accept(parser, CP_TOKEN_OPEN_BRACKET) ||
           (parse_expression(parser, field) && expect(parser, CP_TOKEN_CLOSE_BRACKET, "']'"));
}

static gboolean at_repeat(const Parser *parser)
{
    return at_keyword(parser, "repeat") &&
           cp_scanner_is_keyword(&parser->scanner, cp_scanner_peek(&parser->scanner), "from");
}

static gboolean parse_range(Parser *parser, CpRangeSyntax *range)
{
    if (!parse_expression(parser, &range->from))
        return FALSE;
    range->has_dots = accept(parser, CP_TOKEN_DOTS);
    if (!range->has_dots || accept(parser, CP_TOKEN_INFINITY))
        return TRUE;
    const CpTokenKind next = at(parser);
    return next == CP_TOKEN_END || next == CP_TOKEN_COLON || next == CP_TOKEN_COMMA ||
           next == CP_TOKEN_ARROW || at_repeat(parser) || parse_expression(parser, &range->to);
}

/* [expr ":"] name */
static gboolean parse_weighted(Parser *parser, CpField *probability, CpField *name, const char *what)
{
    const CpTokenKind first = at(parser);
    gboolean is_weighted = first == CP_TOKEN_NUMBER || first == CP_TOKEN_OPEN || first == CP_TOKEN_PLUS ||
                           first == CP_TOKEN_MINUS;
    if (cp_scanner_at_name(&parser->scanner)) {
        const CpTokenKind next = cp_scanner_peek(&parser->scanner).kind;
        is_weighted = next == CP_TOKEN_COLON || (next >= CP_TOKEN_PLUS && next <= CP_TOKEN_CARET);
    }
    if (is_weighted && !(parse_expression(parser, probability) &&
                         expect(parser, CP_TOKEN_COLON, "':' after the probability")))
        return FALSE;
    return parse_name(parser, name, what);
}

static gboolean parse_sole_expression(Parser *parser)
{
    return parse_expression(parser, &parser->line->expression);
}

static gboolean parse_header(Parser *parser)
{
    const CpField *version = &parser->line->expression;
    if (at(parser) != CP_TOKEN_NUMBER)
        return cp_scanner_expected(&parser->scanner, "the format's version, as in 'ocmdp 1'");
    if (!parse_sole_expression(parser))
        return FALSE;
    return strcmp(version->text, "1") == 0 ||
           cp_scanner_fail(&parser->scanner, version->start,
                           "this Counterpoint reads only version 1 of the format: use a newer one");
}

static gboolean parse_words(Parser *parser)
{
    CpScanner *scanner = &parser->scanner;
    const char *text = scanner->text;
    if (scanner->token.start == scanner->previous_end && text[scanner->token.start] != '\0')
        return cp_scanner_expected(scanner, "a space");
    const char *start = text + scanner->token.start;
    const char *end = start + strlen(start);
    while (end > start && cp_is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    keep_field(parser, &parser->line->words, start - text, end - text);
    if (end > start)
        scanner->previous_end = end - text;
    scanner->token.kind = CP_TOKEN_END;
    return TRUE;
}

static gboolean parse_constant(Parser *parser)
{
    return parse_name(parser, &parser->line->constant.name, "the constant's name") &&
           expect(parser, CP_TOKEN_EQUALS, "'='") && parse_expression(parser, &parser->line->constant.value);
}

static gboolean parse_counter(Parser *parser)
{
    return parse_name(parser, &parser->line->counter.name, "the counter's name") &&
           (!accept_keyword(parser, "offset") || parse_expression(parser, &parser->line->counter.offset));
}

static gboolean parse_state(Parser *parser)
{
    if (!parse_name(parser, &parser->line->state.name, "the state's name"))
        return FALSE;
    return !accept_keyword(parser, "at") ||
           (expect(parser, CP_TOKEN_OPEN, "a position such as (120, 80)") &&
            parse_expression(parser, &parser->line->state.x) && expect(parser, CP_TOKEN_COMMA, "','") &&
            parse_expression(parser, &parser->line->state.y) && expect(parser, CP_TOKEN_CLOSE, "')'"));
}

static gboolean parse_action(Parser *parser)
{
    CpLine *line = parser->line;
    if (!parse_name(parser, &line->action.state, "the name of a state") ||
        !parse_name(parser, &line->action.name, "the action's name") ||
        !parse_update(parser, &line->action.update) ||
        (accept_keyword(parser, "when") && !parse_range(parser, &line->action.guard)) ||
        !expect(parser, CP_TOKEN_ARROW, "'->' and the outcomes"))
        return FALSE;
    do {
        CpOutcomeSyntax *outcome = append(&parser->items, sizeof *outcome);
        if (!parse_weighted(parser, &outcome->probability, &outcome->target, "the name of a state") ||
            !parse_update(parser, &outcome->update))
            return FALSE;
        line->action.n_outcomes++;
    } while (accept(parser, CP_TOKEN_COMMA));
    return TRUE;
}

static gboolean parse_bound(Parser *parser)
{
    return accept_infinity(parser) || parse_sole_expression(parser);
}

static gboolean parse_start(Parser *parser)
{
    return parse_name(parser, &parser->line->start.state, "the name of a state") &&
           (accept_keyword(parser, "at") ||
            cp_scanner_expected(&parser->scanner, "'at' and a counter value")) &&
           parse_expression(parser, &parser->line->start.counter);
}

static gboolean parse_objective(Parser *parser)
{
    CpLine *line = parser->line;
    if (accept_keyword(parser, "min"))
        line->objective.direction = CP_MINIMISE;
    else if (!accept_keyword(parser, "max"))
        return cp_scanner_expected(&parser->scanner, "'max' or 'min'");
    if (accept_keyword(parser, "reach"))
        line->objective.kind = CP_OBJECTIVE_REACH;
    else if (accept_keyword(parser, "top"))
        line->objective.kind = CP_OBJECTIVE_TOP;
    else if (!accept_keyword(parser, "terminate"))
        return cp_scanner_expected(&parser->scanner, "'terminate', 'reach' or 'top'");
    if (accept(parser, CP_TOKEN_STAR))
        return TRUE;
    do {
        if (!parse_name(parser, append(&parser->items, sizeof(CpField)), "a target state, or * for all"))
            return FALSE;
        line->objective.n_targets++;
    } while (accept(parser, CP_TOKEN_COMMA) || at(parser) != CP_TOKEN_END);
    return TRUE;
}

static gboolean parse_repeat_start(Parser *parser, CpField *field)
{
    return (accept_keyword(parser, "from") || cp_scanner_expected(&parser->scanner, "'from'")) &&
           parse_expression(parser, field);
}

static gboolean parse_repeat(Parser *parser)
{
    return parse_repeat_start(parser, &parser->line->expression);
}

static gboolean parse_partition(Parser *parser)
{
    do {
        if (!parse_range(parser, append(&parser->items, sizeof(CpRangeSyntax))))
            return FALSE;
        parser->line->partition.n_ranges++;
    } while (accept(parser, CP_TOKEN_COMMA) && !at_repeat(parser));
    return !accept_keyword(parser, "repeat") ||
           parse_repeat_start(parser, &parser->line->partition.repeat_from);
}

static gboolean parse_strategy_name(Parser *parser)
{
    return parse_name(parser, &parser->line->name, "the name of a strategy");
}

static gboolean parse_choice(Parser *parser, CpChoiceSyntax *choice)
{
    if (!parse_name(parser, &choice->state, "the name of a state") ||
        !expect(parser, CP_TOKEN_ARROW, "'->' and an action"))
        return FALSE;
    do {
        CpPickSyntax *pick = append(&parser->picks, sizeof *pick);
        if (!parse_weighted(parser, &pick->probability, &pick->action, "the name of an action"))
            return FALSE;
        choice->n_picks++;
    } while (accept(parser, CP_TOKEN_COMMA));
    return at(parser) != CP_TOKEN_ARROW ||
           cp_scanner_fail(&parser->scanner, parser->scanner.token.start,
                           "a second '->' in one choice: put ';' between the choices of different states");
}

static gboolean parse_row(Parser *parser)
{
    if (!parse_range(parser, &parser->line->row.range) ||
        !expect(parser, CP_TOKEN_COLON, "':' after the row's counter values"))
        return FALSE;
    if (at(parser) == CP_TOKEN_END)
        return TRUE;
    do {
        if (!parse_choice(parser, append(&parser->items, sizeof(CpChoiceSyntax))))
            return FALSE;
        parser->line->row.n_choices++;
    } while (accept(parser, CP_TOKEN_SEMICOLON));
    return TRUE;
}

typedef struct {
    const char *keyword;
    CpLineKind kind;
    gboolean (*parse)(Parser *parser);
} Form;

static const Form row_form = {NULL, CP_LINE_ROW, parse_row};
static const Form forms[] = {
    {"action", CP_LINE_ACTION, parse_action},
    {"state", CP_LINE_STATE, parse_state},
    {"view", CP_LINE_VIEW, parse_words},
    {"ocmdp", CP_LINE_HEADER, parse_header},
    {"title", CP_LINE_TITLE, parse_words},
    {"note", CP_LINE_NOTE, parse_words},
    {"const", CP_LINE_CONST, parse_constant},
    {"counter", CP_LINE_COUNTER, parse_counter},
    {"bound", CP_LINE_BOUND, parse_bound},
    {"start", CP_LINE_START, parse_start},
    {"threshold", CP_LINE_THRESHOLD, parse_sole_expression},
    {"objective", CP_LINE_OBJECTIVE, parse_objective},
    {"partition", CP_LINE_PARTITION, parse_partition},
    {"use", CP_LINE_USE, parse_strategy_name},
    {"strategy", CP_LINE_STRATEGY, parse_strategy_name},
    {"repeat", CP_LINE_REPEAT, parse_repeat},
};

static const Form *form_of(const CpScanner *scanner)
{
    for (guint i = 0; i < G_N_ELEMENTS(forms); i++)
        if (cp_scanner_is_keyword(scanner, scanner->token, forms[i].keyword))
            return &forms[i];
    return &row_form;
}

/* Hands the lists over to the line, and points the line at them. */
static void attach_lists(Storage *storage, Parser *parser)
{
    storage->items = parser->items != NULL ? g_array_free(parser->items, FALSE) : NULL;
    storage->picks = parser->picks != NULL ? g_array_free(parser->picks, FALSE) : NULL;
    CpLine *line = &storage->line;
    if (line->kind == CP_LINE_ACTION)
        line->action.outcomes = storage->items;
    if (line->kind == CP_LINE_OBJECTIVE)
        line->objective.targets = storage->items;
    if (line->kind == CP_LINE_PARTITION)
        line->partition.ranges = storage->items;
    if (line->kind != CP_LINE_ROW || storage->items == NULL)
        return;
    CpChoiceSyntax *choices = storage->items;
    const CpPickSyntax *picks = storage->picks;
    for (guint i = 0; i < line->row.n_choices; i++) {
        choices[i].picks = picks;
        picks += choices[i].n_picks;
    }
    line->row.choices = choices;
}

/* On failure `*outcome` holds the message. */
static const CpLine *parse_as(const Form *form, const char *text, CpLineId id, CpScanner *outcome)
{
    Parser parser = {0};
    cp_scanner_init(&parser.scanner, text);
    /* Fields do not overlap, so with their zero bytes they take at most twice the line. */
    const gsize size = strlen(text) + 1;
    Storage *storage = g_atomic_rc_box_alloc(sizeof(Storage) + (at(&parser) == CP_TOKEN_END ? 1 : 3) * size);
    char *copy = memcpy(storage + 1, text, size);
    memset(storage, 0, sizeof *storage);
    storage->line.id = id;
    storage->line.text = copy;

    parser.line = &storage->line;
    parser.free_space = copy + size;
    if (at(&parser) != CP_TOKEN_END) {
        storage->line.kind = form->kind;
        if (form->keyword != NULL)
            cp_scanner_advance(&parser.scanner);
        if (form->parse(&parser) && at(&parser) != CP_TOKEN_END)
            cp_scanner_expected(&parser.scanner, "the end of the line");
    }
    storage->line.code_end = parser.scanner.previous_end;
    attach_lists(storage, &parser);
    *outcome = parser.scanner;
    if (outcome->message == NULL)
        return &storage->line;
    cp_line_unref(&storage->line);
    return NULL;
}

static const CpLine *parse_any(const char *text, CpLineId id, CpScanner *outcome)
{
    g_auto(CpScanner) start;
    cp_scanner_init(&start, text);
    const Form *form = form_of(&start);
    const CpLine *line = parse_as(form, text, id, outcome);
    if (line != NULL)
        return line;
    if (form != &row_form) {
        /* A row may begin with a constant that is named like a keyword. */
        g_auto(CpScanner) as_row;
        return parse_as(&row_form, text, id, &as_row);
    }
    const CpToken second = cp_scanner_peek(&start);
    if (outcome->failure_offset <= second.start && start.token.kind != CP_TOKEN_NUMBER) {
        cp_scanner_clear(outcome);
        outcome->token = start.token;
        cp_scanner_expected(outcome, "a keyword (such as state, action or strategy), a strategy's row, or # "
                                     "and a comment");
    }
    return NULL;
}

static guint column_of(const char *text, guint offset)
{
    return g_utf8_strlen(text, offset) + 1;
}

const CpLine *cp_line_parse(const char *text, CpLineId id, guint number, CpFaults *faults)
{
    g_auto(CpScanner) outcome = {0};
    const gsize length = strcspn(text, "\r\n");
    const char *valid_end = NULL;
    const CpLine *line = NULL;
    if (length > CP_MAX_LINE_BYTES)
        cp_scanner_fail(&outcome, 0, "this line is past the limit of %d MiB", CP_MAX_LINE_BYTES >> 20);
    else if (!g_utf8_validate_len(text, length, &valid_end))
        cp_scanner_fail(&outcome, valid_end - text, "this is not UTF-8 text");
    else if (text[length] != '\0')
        cp_scanner_fail(&outcome, length, "a line break cannot stand here");
    else
        line = parse_any(text, id, &outcome);
    if (line == NULL && faults != NULL)
        cp_faults_add(faults, CP_FAULT_ERROR, id, number, column_of(text, outcome.failure_offset), "%s",
                      outcome.message);
    return line;
}

const CpLine *cp_line_ref(const CpLine *line)
{
    return g_atomic_rc_box_acquire((gpointer)line);
}

static void storage_clear(gpointer data)
{
    Storage *storage = data;
    g_free(storage->items);
    g_free(storage->picks);
}

void cp_line_unref(const CpLine *line)
{
    if (line != NULL)
        g_atomic_rc_box_release_full((gpointer)line, storage_clear);
}

guint cp_line_column(const CpLine *line, guint offset)
{
    return column_of(line->text, offset);
}

char *cp_name_quote(const char *name)
{
    if (g_utf8_validate(name, -1, NULL)) {
        g_auto(CpScanner) scanner;
        cp_scanner_init(&scanner, name);
        if (scanner.token.kind == CP_TOKEN_WORD && scanner.token.start == 0 &&
            name[scanner.token.end] == '\0')
            return g_strdup(name);
    }
    GString *quoted = g_string_new("\"");
    for (; *name != '\0'; name++) {
        if (*name == '"' || *name == '\\')
            g_string_append_c(quoted, '\\');
        g_string_append_c(quoted, *name);
    }
    g_string_append_c(quoted, '"');
    return g_string_free(quoted, FALSE);
}

void cp_append_name(GString *text, const char *name)
{
    g_autofree char *quoted = cp_name_quote(name);
    g_string_append(text, quoted);
}

const char *cp_objective_keyword(CpObjective objective)
{
    static const char *const keywords[] = {
        [CP_OBJECTIVE_TERMINATE] = "terminate", [CP_OBJECTIVE_REACH] = "reach", [CP_OBJECTIVE_TOP] = "top"};
    return keywords[objective];
}
